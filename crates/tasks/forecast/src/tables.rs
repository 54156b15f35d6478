//! The result files.

use kindling_recipe::Result;
use kindling_recipe::read::ColumnType;
use kindling_recipe::words::rounded;
use kindling_series::{ForecastStep, Rescale, SeriesComponents};
use kindling_table::{Column, Table};

use super::model::{ForecastModel, SeriesForecast};

const DIGITS: usize = 8;

/// The forecast under this name, and its bands.
pub(super) fn step_columns(name: &str, steps: &[Option<ForecastStep>]) -> Vec<Column> {
    let column = |(name, place): (&str, usize)| {
        let cell = |step: &Option<ForecastStep>| step.map_or(f64::NAN, |step| rounded(step[place], DIGITS + 2));
        Column::from_numbers(name, steps.iter().map(cell).collect())
    };
    [(name, 2), ("lower", 0), ("upper", 4), ("lower_80", 1), ("upper_80", 3)].map(column).into()
}

/// Puts the key and the time before `columns`. `steps` gives a series' first step and how many it has.
fn labelled(
    model: &ForecastModel,
    steps: &dyn Fn(&SeriesForecast) -> (i64, usize),
    columns: Vec<Column>,
) -> Result<Table> {
    let rows = || {
        model.all_series.iter().flat_map(|series| (steps(series).0..).take(steps(series).1).map(move |at| (series, at)))
    };
    let free = |name: &str, role: &str| match columns.iter().any(|column| column.name() == name) {
        true => format!("{name} ({role})"),
        false => name.into(),
    };
    let keys = || rows().map(|(series, _)| Some(&*series.history.key));
    let key = model.key.as_ref().map(|name| Column::from_texts(free(name, "key"), ColumnType::Category, keys()));
    let time = model.grid.column(&free(&model.time, "time"), rows().map(|(_, step)| step));
    let time = model.fiscal.map(|style| time.with_date_style(style)).unwrap_or(time);
    Table::new(key.into_iter().chain([time]).chain(columns).collect())
}

pub(super) fn forecast(model: &ForecastModel) -> Result<Table> {
    let steps = model.all_series.iter().flat_map(|series| &series.forecast.steps[..model.horizon]).copied().map(Some);
    let columns = step_columns("forecast", &steps.collect::<Vec<_>>());
    labelled(model, &|series| (series.history.end(), model.horizon), columns)
}

/// The past on even steps, with parts that add up to it even where they were found in its logarithms.
pub(super) fn series(model: &ForecastModel, parts: &[SeriesComponents]) -> Result<Table> {
    let (mut numbers, mut notes) = ([const { Vec::new() }; 4], Vec::new());
    for (SeriesForecast { history, forecast }, parts) in model.all_series.iter().zip(parts) {
        let outliers = parts.outliers();
        for (at, &value) in history.values.iter().enumerate() {
            let trend = forecast.transform.undo(parts.trend[at] + parts.cycle.as_ref().map_or(0.0, |cycle| cycle[at]));
            let explained = forecast.transform.undo(forecast.transform.of(value) - parts.remainder[at]);
            let season = if parts.seasons.is_empty() { 0.0 } else { explained - trend };
            let cells = [(value, DIGITS + 4), (trend, DIGITS), (season, DIGITS), (value - explained, DIGITS)];
            numbers.iter_mut().zip(cells).for_each(|(column, (cell, digits))| column.push(rounded(cell, digits)));
            let note = if outliers.binary_search(&at).is_ok() { "outlier" } else { "known" };
            notes.push(Some(if history.is_filled(at) { "filled" } else { note }));
        }
    }
    let named = ["value", "trend", "season", "remainder"].into_iter().zip(numbers);
    let mut columns: Vec<Column> = named.map(|(name, cells)| Column::from_numbers(name, cells)).collect();
    columns.push(Column::from_texts("note", ColumnType::Category, notes));
    labelled(model, &|series| (series.history.first, series.history.values.len()), columns)
}
