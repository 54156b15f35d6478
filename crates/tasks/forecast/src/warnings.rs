//! What to beware of.

use kindling_recipe::report::{Remedy, Warning};
use kindling_recipe::tasks::forecast::{Fill, ForecastMethod, Total};
use kindling_recipe::words::{count, list, number, percent, plural, quoted};
use kindling_series::{MIN_STEPS, Seasonality, SeriesComponents};

use super::ForecastAnalysis;
use super::history::Histories;
use super::model::{ForecastModel, SeriesForecast};

const MANY_GAPS: f64 = 0.2;

fn amend(label: &str, key: &str, value: serde_json::Value) -> Option<Remedy> {
    Some(Remedy::amend(label, [(key, value)]))
}

/// Whether outliers are most of what the trend and seasons do not explain.
fn has_large_outliers(parts: &SeriesComponents) -> bool {
    let square = |at: usize| parts.remainder[at] * parts.remainder[at];
    parts.outliers().into_iter().map(square).sum::<f64>() > 0.6 * (0..parts.remainder.len()).map(square).sum::<f64>()
}

pub(super) fn all(task: &ForecastAnalysis, model: &ForecastModel, parts: &[SeriesComponents]) -> Vec<Warning> {
    let (Histories { grid, cleaning, .. }, settings, value) = (&task.histories, &task.settings, quoted(&model.value));
    let mut warnings = Vec::new();
    let mut warn =
        |code, title: &str, message, remedy| warnings.push(Warning::new(code, title, message).with_remedy(remedy));
    // "“sales” of “Oslo” and “Rome”", if it holds for any series.
    let whose = |holds: &dyn Fn(&SeriesForecast, &SeriesComponents) -> bool| {
        let found = model.all_series.iter().zip(parts).filter(|(series, parts)| holds(series, parts));
        let names = Some(list(found.map(|(series, _)| quoted(series.name())))).filter(|names| !names.is_empty())?;
        Some(if model.key.is_some() { format!("{value} of {names}") } else { value.clone() })
    };

    if !cleaning.too_short.is_empty() {
        let names = list(cleaning.too_short.iter().map(|key| quoted(key)));
        let message = format!("There is no forecast for {names}: a series needs {MIN_STEPS} values.");
        warn("series_left_out", "Some series are too short.", message, None);
    }
    if cleaning.stray_times > 0 {
        let (rows, time) = (plural(cleaning.stray_times, "row"), quoted(&model.time));
        let message =
            format!("In {rows}, {time} is far from all other times. Such a row is left out as a likely slip.");
        warn("stray_times", "Some times look wrong.", message, None);
    }
    if settings.total.is_none() && !cleaning.was_even && cleaning.shared > 0 && task.histories.total != Total::Count {
        let (done, label, other) = match task.histories.total {
            Total::Mean => ("averaged, as suits readings such as temperatures", "Add them up", Total::Sum),
            _ => ("added up, as suits amounts such as sales", "Average them", Total::Mean),
        };
        let message = format!("The values of {value} in each {} were {done}.", grid.each());
        warn("resampled", "Several rows make a step.", message, amend(label, "total", other.key().into()));
    }
    let steps: usize = model.all_series.iter().map(|series| series.history.values.len()).sum();
    let gaps = cleaning.gaps as f64 / steps as f64;
    if gaps > MANY_GAPS && task.histories.fill != Fill::Zero {
        let message =
            format!("{value} was filled in for {} of the steps. A lower “Frequency” may suit it.", percent(gaps));
        warn("many_gaps", "Much is filled in.", message, amend("Count gaps as zero", "fill", Fill::Zero.key().into()));
    }
    if let Some(whose) = whose(&|series, _| series.history.is_constant()) {
        let message = format!("{whose} is the same at every step, so its forecast is that value, without a band.");
        warn("constant_series", "The value never changes.", message, None);
    }
    if let Some(whose) = whose(&|series, _| series.tested_steps() < model.horizon) {
        let message = format!(
            "The past of {whose} is too short to test {} ahead, so the last steps are less sure.",
            grid.span(model.horizon)
        );
        let tested = Some(model.all_series[0].tested_steps()).filter(|tested| (1..model.horizon).contains(tested));
        let remedy = tested.and_then(|steps| amend(&format!("Forecast {}", grid.span(steps)), "horizon", steps.into()));
        warn("long_horizon", "That is far ahead for so little past.", message, remedy);
    }
    let longest = task.histories.longest();
    let expected = if settings.seasons.is_empty() {
        grid.likely_seasons().into_iter().take(1).collect()
    } else {
        settings.seasons.clone()
    };
    if let Some(&season) = expected.iter().find(|&&season| !Seasonality::fits(season, longest) && season <= 10_080.0) {
        let message = format!(
            "{value} has {}, and a season of {} shows only once it has come twice.",
            plural(longest, "step"),
            number(season)
        );
        warn("short_series", "The past is too short for a season.", message, None);
    }
    if let Some(whose) = whose(&|_, parts| !settings.drop_outliers && has_large_outliers(parts)) {
        let message = format!(
            "A few values of {whose} are far from the rest. If they will not come again, they mislead the forecast."
        );
        warn("outliers", "There are outliers.", message, amend("Leave them out", "drop_outliers", true.into()));
    }
    if let Some(method) = settings.method
        && let Some(whose) = whose(&|series, _| series.used().all(|score| score.method != method))
    {
        let needs = if method == ForecastMethod::Trees { "a longer past" } else { "a season or a cycle" };
        let message = format!("{} needs {needs}, so {whose} has the naive forecast.", method.label());
        warn(
            "method_unsuited",
            "The method does not suit.",
            message,
            amend("Compare all methods", "method", serde_json::Value::Null),
        );
    }
    let unbeaten = model
        .all_series
        .iter()
        .filter(|series| !series.history.is_constant() && series.forecast.mae >= series.naive_mae());
    if settings.method != Some(ForecastMethod::Naive) && 2 * unbeaten.clone().count() > model.all_series.len() {
        let which =
            if model.key.is_some() { format!(" for {} series", count(unbeaten.count())) } else { String::new() };
        let message =
            format!("In backtests of {value}, repeating the last value or season was as good{which}. Go by the bands.");
        warn("no_better_than_baseline", "It is no better than a naive forecast.", message, None);
    }
    warnings
}
