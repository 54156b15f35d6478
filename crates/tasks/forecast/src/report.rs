//! The outcome of a forecast.

use kindling_recipe::Result;
use kindling_recipe::report::{Block, Figure, Heading, Passage, Report, Section, TextTable};
use kindling_recipe::tasks::forecast::Transform;
use kindling_recipe::words::{count, number, percent, quoted};
use kindling_runtime::Outcome;
use kindling_series::numbers::mean;
use kindling_series::{Outlook, Parts};
use kindling_table::{Column, Expected};
use serde_json::{Value, json};

use super::figures::View;
use super::model::{Forecaster, Track};
use super::tools::{BACKTESTS, FORECAST, PATTERNS};
use super::{Forecasting, tables, tidying, warnings};

const PREPARED: &str = "Prepared data";
const MAX_LISTED: usize = 50;

pub(super) fn conclude(task: &Forecasting, outlooks: Vec<Outlook>) -> Result<Outcome> {
    let model = model(task, outlooks);
    let parts: Vec<Parts> = model.tracks.iter().map(Track::parts).collect();
    let (first, done) = (View { model: &model, track: &model.tracks[0] }, tidying::sentences(&task.histories));
    let passage =
        |(title, text): &(&str, String)| Passage { title: (*title).into(), pieces: vec![(text.clone(), 0.0)] };
    let prepared = Block::new("What was done to the rows", "", Figure::Passages(done.iter().map(passage).collect()));
    // With a key, the model's tools draw whichever series is chosen.
    let blocks = match model.key {
        None => [first.forecast(), first.patterns(&parts[0]), first.backtests(), vec![prepared]],
        Some(_) => [vec![overview(&model)], Vec::new(), Vec::new(), vec![prepared]],
    };
    let sections = [FORECAST, PATTERNS, BACKTESTS, PREPARED].into_iter().zip(blocks);
    let done = done.iter().take(3).map(|(_, sentence)| &**sentence).collect::<Vec<_>>().join(" ");
    let report = Report {
        verdict: verdict(&model),
        detail: format!("{} {done}", accuracy(&model)),
        metrics: metrics(task, &model).into_iter().map(|(key, value)| (key.into(), value)).collect(),
        warnings: warnings::all(task, &model, &parts),
        sections: sections.map(|(title, blocks)| Section { title: title.into(), blocks }).collect(),
    };
    let forecast = ["forecast.csv", FORECAST, "A row for each step. “lower” and “upper” are the ends of the 95% band."];
    let series = ["series.csv", PREPARED, "The past on even steps, with its trend, seasons and remainder."];
    Outcome::new(report)
        .with_table(forecast, tables::forecast(&model)?)
        .with_table(series, tables::series(&model, &parts)?)
        .with_model(model)
}

fn model(task: &Forecasting, outlooks: Vec<Outlook>) -> Forecaster {
    let Forecasting { source, histories, .. } = task;
    let read = [Some(&source.time), source.value.as_ref(), source.key.as_ref()].into_iter().flatten();
    let types = read.map(|column| (column.name().into(), column.kind())).collect();
    Forecaster {
        time: source.time.name().into(),
        value: source.value_name().into(),
        key: source.key.as_ref().map(Column::name).map(String::from),
        rows: source.time.len(),
        expected: Expected { types, ..task.expected.clone() },
        grid: histories.grid,
        rows_are_steps: histories.tidying.shared * 10 < histories.longest(),
        horizon: task.horizon,
        tracks: histories
            .all
            .iter()
            .cloned()
            .zip(outlooks)
            .map(|(history, outlook)| Track { history, outlook })
            .collect(),
    }
}

fn verdict(model: &Forecaster) -> String {
    let (value, Track { history, outlook }) = (quoted(&model.value), &model.tracks[0]);
    if model.key.is_some() {
        let (span, series) = (model.grid.span(model.horizon), count(model.tracks.len()));
        return format!("The next {span} of {value}, for {series} series");
    }
    let when = model.grid.spell(history.end() + model.horizon as i64 - 1);
    format!("For {when}, expect {value} to be about {}", number(outlook.steps[model.horizon - 1][2]))
}

fn average(model: &Forecaster, of: fn(&Track) -> f64) -> f64 {
    mean(&model.tracks.iter().map(of).collect::<Vec<_>>())
}

fn accuracy(model: &Forecaster) -> String {
    let (own, naive) = (average(model, |track| track.outlook.mae), average(model, Track::naive_mae));
    let gain = if own < naive {
        format!(", {} less than a naive forecast", percent(1.0 - own / naive))
    } else {
        String::new()
    };
    format!("In backtests it was off by {} on average{gain}.", number(own))
}

fn metrics(task: &Forecasting, model: &Forecaster) -> Vec<(&'static str, Value)> {
    let mut metrics = vec![
        ("series", json!(model.tracks.len())),
        ("horizon", json!(model.horizon)),
        ("step", json!(model.grid.span(1))),
        ("gaps", json!(task.histories.tidying.gaps)),
        ("mae", json!(average(model, |track| track.outlook.mae))),
        ("rmse", json!(average(model, |track| track.outlook.rmse))),
        ("naive_mae", json!(average(model, Track::naive_mae))),
        ("coverage_80", json!(average(model, |track| track.outlook.coverage[0]))),
        ("coverage_95", json!(average(model, |track| track.outlook.coverage[1]))),
    ];
    if let [track] = &model.tracks[..] {
        let weights = track.used().map(|score| (score.method.key().into(), json!(score.weight))).collect();
        metrics.extend([
            ("seasons", json!(track.outlook.rhythm.seasons)),
            ("cycle", json!(track.outlook.rhythm.cycle)),
            ("log", json!(track.outlook.transform == Transform::Log)),
            ("weights", Value::Object(weights)),
        ]);
    }
    metrics
}

fn overview(model: &Forecaster) -> Block {
    let headings = vec![
        Heading::text(model.key.clone().unwrap_or_default()),
        Heading::number("Last value", "The latest that is known."),
        Heading::number(format!("In {}", model.grid.span(model.horizon)), "The forecast for the last step."),
        Heading::number("Error", "The mean absolute error in backtests."),
        Heading::number("Naive error", "That of repeating the last value or season."),
        Heading::text("Methods"),
    ];
    let row = |track: &Track| {
        let Track { history, outlook } = track;
        let numbers = [
            history.values[history.values.len() - 1],
            outlook.steps[model.horizon - 1][2],
            outlook.mae,
            track.naive_mae(),
        ];
        [track.name().into()].into_iter().chain(numbers.map(number)).chain([track.methods()]).collect::<Vec<_>>().into()
    };
    let caption = if model.tracks.len() > MAX_LISTED { format!("The largest {MAX_LISTED}.") } else { String::new() };
    let rows = model.tracks.iter().take(MAX_LISTED).map(row).collect();
    Block::new("All series", caption, Figure::Table(TextTable { headings, rows }))
}
