//! What to beware of.

use kindling_recipe::report::{Action, Remedy, Warning};
use kindling_recipe::tasks::forecast::{Fill, Method, Total};
use kindling_recipe::words::{count, list, number, percent, plural, quoted};
use kindling_series::{MIN_STEPS, Parts, Rhythm};

use super::Forecasting;
use super::history::Histories;
use super::model::{Forecaster, Track};

const MANY_GAPS: f64 = 0.2;

fn amend(label: &str, key: &str, value: serde_json::Value) -> Option<Remedy> {
    Some(Remedy { label: label.into(), action: Action::Amend([(key.into(), value)].into()) })
}

/// Whether outliers are most of what the trend and seasons do not explain.
fn is_shaken(parts: &Parts) -> bool {
    let square = |at: usize| parts.remainder[at] * parts.remainder[at];
    parts.outliers().into_iter().map(square).sum::<f64>() > 0.6 * (0..parts.remainder.len()).map(square).sum::<f64>()
}

pub(super) fn all(task: &Forecasting, model: &Forecaster, parts: &[Parts]) -> Vec<Warning> {
    let (Histories { grid, tidying, .. }, settings, value) = (&task.histories, &task.settings, quoted(&model.value));
    let mut warnings = Vec::new();
    let mut warn =
        |code, title: &str, message, remedy| warnings.push(Warning { remedy, ..Warning::new(code, title, message) });
    // "“sales” of “Oslo” and “Rome”", if it holds for any series.
    let whose = |holds: &dyn Fn(&Track, &Parts) -> bool| {
        let found = model.tracks.iter().zip(parts).filter(|(track, parts)| holds(track, parts));
        let names = Some(list(found.map(|(track, _)| quoted(track.name())))).filter(|names| !names.is_empty())?;
        Some(if model.key.is_some() { format!("{value} of {names}") } else { value.clone() })
    };

    if !tidying.too_short.is_empty() {
        let names = list(tidying.too_short.iter().map(|key| quoted(key)));
        let message = format!("There is no forecast for {names}: a series needs {MIN_STEPS} values.");
        warn("series_left_out", "Some series are too short.", message, None);
    }
    if tidying.strays > 0 {
        let (rows, time) = (plural(tidying.strays, "row"), quoted(&model.time));
        let message =
            format!("In {rows}, {time} is far from all other times. Such a row is left out as a likely slip.");
        warn("stray_times", "Some times look wrong.", message, None);
    }
    if settings.total.is_none() && !tidying.was_even && tidying.shared > 0 && task.histories.total != Total::Count {
        let (done, label, other) = match task.histories.total {
            Total::Mean => ("averaged, as suits readings such as temperatures", "Add them up", Total::Sum),
            _ => ("added up, as suits amounts such as sales", "Average them", Total::Mean),
        };
        let message = format!("The values of {value} in each {} were {done}.", grid.each());
        warn("resampled", "Several rows make a step.", message, amend(label, "total", other.key().into()));
    }
    let steps: usize = model.tracks.iter().map(|track| track.history.values.len()).sum();
    let gaps = tidying.gaps as f64 / steps as f64;
    if gaps > MANY_GAPS && task.histories.fill != Fill::Zero {
        let message =
            format!("{value} was filled in for {} of the steps. A lower “Frequency” may suit it.", percent(gaps));
        warn("many_gaps", "Much is filled in.", message, amend("Count gaps as zero", "fill", Fill::Zero.key().into()));
    }
    if let Some(whose) = whose(&|track, _| track.history.is_constant()) {
        let message = format!("{whose} is the same at every step, so its forecast is that value, without a band.");
        warn("constant_series", "The value never changes.", message, None);
    }
    if let Some(whose) = whose(&|track, _| track.tested_steps() < model.horizon) {
        let message = format!(
            "The past of {whose} is too short to test {} ahead, so the last steps are less sure.",
            grid.span(model.horizon)
        );
        let tested = Some(model.tracks[0].tested_steps()).filter(|tested| (1..model.horizon).contains(tested));
        let remedy = tested.and_then(|steps| amend(&format!("Forecast {}", grid.span(steps)), "horizon", steps.into()));
        warn("long_horizon", "That is far ahead for so little past.", message, remedy);
    }
    let longest = task.histories.longest();
    let expected = if settings.seasons.is_empty() {
        grid.likely_seasons().into_iter().take(1).collect()
    } else {
        settings.seasons.clone()
    };
    if let Some(&season) = expected.iter().find(|&&season| !Rhythm::fits(season, longest) && season <= 10_080.0) {
        let message = format!(
            "{value} has {}, and a season of {} shows only once it has come twice.",
            plural(longest, "step"),
            number(season)
        );
        warn("short_series", "The past is too short for a season.", message, None);
    }
    if let Some(whose) = whose(&|_, parts| !settings.drop_outliers && is_shaken(parts)) {
        let message = format!(
            "A few values of {whose} are far from the rest. If they will not come again, they mislead the forecast."
        );
        warn("outliers", "There are outliers.", message, amend("Leave them out", "drop_outliers", true.into()));
    }
    if let Some(method) = settings.method
        && let Some(whose) = whose(&|track, _| track.used().all(|score| score.method != method))
    {
        let needs = if method == Method::Trees { "a longer past" } else { "a season or a cycle" };
        let message = format!("{} needs {needs}, so {whose} has the naive forecast.", method.label());
        warn(
            "method_unsuited",
            "The method does not suit.",
            message,
            amend("Compare all methods", "method", serde_json::Value::Null),
        );
    }
    let unbeaten =
        model.tracks.iter().filter(|track| !track.history.is_constant() && track.outlook.mae >= track.naive_mae());
    if settings.method != Some(Method::Naive) && 2 * unbeaten.clone().count() > model.tracks.len() {
        let series =
            if model.key.is_some() { format!(" for {} series", count(unbeaten.count())) } else { String::new() };
        let message = format!(
            "In backtests of {value}, repeating the last value or season was as good{series}. Go by the bands."
        );
        warn("no_better_than_baseline", "It is no better than a naive forecast.", message, None);
    }
    warnings
}
