//! The outcome of a forecast.

use kindling_recipe::Result;
use kindling_recipe::report::{Block, Figure, Heading, Passage, Report, Section, TextTable};
use kindling_recipe::tasks::forecast::Transform;
use kindling_recipe::words::{count, number, percent, quoted};
use kindling_runtime::Outcome;
use kindling_series::numbers::mean;
use kindling_series::{Forecast, SeriesComponents};
use kindling_table::{Column, Expected};
use serde_json::{Value, json};

use super::figures::SeriesView;
use super::model::{ForecastModel, SeriesForecast};
use super::tools::{BACKTESTS, FORECAST, PATTERNS};
use super::{ForecastAnalysis, cleaning, tables, warnings};

const PREPARED: &str = "Prepared data";
const MAX_LISTED: usize = 50;

pub(super) fn conclude(task: &ForecastAnalysis, forecasts: Vec<Forecast>) -> Result<Outcome> {
    let model = model(task, forecasts);
    let parts: Vec<SeriesComponents> = model.all_series.iter().map(SeriesForecast::parts).collect();
    let (first, done) =
        (SeriesView { model: &model, series: &model.all_series[0] }, cleaning::sentences(&task.histories));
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

fn model(task: &ForecastAnalysis, forecasts: Vec<Forecast>) -> ForecastModel {
    let ForecastAnalysis { source, histories, .. } = task;
    let read = [Some(&source.time), source.value.as_ref(), source.key.as_ref()].into_iter().flatten();
    let types = read.map(|column| (column.name().into(), column.kind())).collect();
    ForecastModel {
        time: source.time.name().into(),
        value: source.value_name().into(),
        key: source.key.as_ref().map(Column::name).map(String::from),
        rows: source.time.len(),
        expected: Expected { types, ..task.expected.clone() },
        grid: histories.grid,
        fiscal: source.time.date_style().filter(|style| style.is_fiscal()),
        rows_are_steps: histories.cleaning.shared * 10 < histories.longest(),
        horizon: task.horizon,
        all_series: histories
            .all
            .iter()
            .cloned()
            .zip(forecasts)
            .map(|(history, forecast)| SeriesForecast { history, forecast })
            .collect(),
    }
}

fn verdict(model: &ForecastModel) -> String {
    let (value, SeriesForecast { history, forecast }) = (quoted(&model.value), &model.all_series[0]);
    if model.key.is_some() {
        let (span, series) = (model.grid.span(model.horizon), count(model.all_series.len()));
        return format!("The next {span} of {value}, for {series} series");
    }
    let when = model.grid.spell(history.end() + model.horizon as i64 - 1);
    format!("For {when}, expect {value} to be about {}", number(forecast.steps[model.horizon - 1][2]))
}

fn average(model: &ForecastModel, of: fn(&SeriesForecast) -> f64) -> f64 {
    mean(&model.all_series.iter().map(of).collect::<Vec<_>>())
}

fn accuracy(model: &ForecastModel) -> String {
    let (own, naive) = (average(model, |series| series.forecast.mae), average(model, SeriesForecast::naive_mae));
    let gain = if own < naive {
        format!(", {} less than a naive forecast", percent(1.0 - own / naive))
    } else {
        String::new()
    };
    format!("In backtests it was off by {} on average{gain}.", number(own))
}

fn metrics(task: &ForecastAnalysis, model: &ForecastModel) -> Vec<(&'static str, Value)> {
    let mut metrics = vec![
        ("series", json!(model.all_series.len())),
        ("horizon", json!(model.horizon)),
        ("step", json!(model.grid.span(1))),
        ("gaps", json!(task.histories.cleaning.gaps)),
        ("mae", json!(average(model, |series| series.forecast.mae))),
        ("rmse", json!(average(model, |series| series.forecast.rmse))),
        ("naive_mae", json!(average(model, SeriesForecast::naive_mae))),
        ("coverage_80", json!(average(model, |series| series.forecast.coverage[0]))),
        ("coverage_95", json!(average(model, |series| series.forecast.coverage[1]))),
    ];
    if let [series] = &model.all_series[..] {
        let weights = series.used().map(|score| (score.method.key().into(), json!(score.weight))).collect();
        metrics.extend([
            ("seasons", json!(series.forecast.seasonality.seasons)),
            ("cycle", json!(series.forecast.seasonality.cycle)),
            ("log", json!(series.forecast.transform == Transform::Log)),
            ("weights", Value::Object(weights)),
        ]);
    }
    metrics
}

fn overview(model: &ForecastModel) -> Block {
    let headings = vec![
        Heading::text(model.key.clone().unwrap_or_default()),
        Heading::number("Last value", "The latest that is known."),
        Heading::number(format!("In {}", model.grid.span(model.horizon)), "The forecast for the last step."),
        Heading::number("Error", "The mean absolute error in backtests."),
        Heading::number("Naive error", "That of repeating the last value or season."),
        Heading::text("Methods"),
    ];
    let row = |series: &SeriesForecast| {
        let SeriesForecast { history, forecast } = series;
        let numbers = [
            history.values[history.values.len() - 1],
            forecast.steps[model.horizon - 1][2],
            forecast.mae,
            series.naive_mae(),
        ];
        [series.name().into()]
            .into_iter()
            .chain(numbers.map(number))
            .chain([series.methods()])
            .collect::<Vec<_>>()
            .into()
    };
    let caption =
        if model.all_series.len() > MAX_LISTED { format!("The largest {MAX_LISTED}.") } else { String::new() };
    let rows = model.all_series.iter().take(MAX_LISTED).map(row).collect();
    Block::new("All series", caption, Figure::Table(TextTable { headings, rows }))
}
