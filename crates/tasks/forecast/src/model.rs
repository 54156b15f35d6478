//! A saved forecast: each series' past, and its steps to come.

use kindling_features::cells::conform;
use kindling_features::checks::ensure_valid;
use kindling_recipe::model::ModelCard;
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::{Report, Warning};
use kindling_recipe::tasks::forecast::Transform;
use kindling_recipe::tools::{Answer, Form};
use kindling_recipe::words::{count, number, percent, plural, quoted};
use kindling_recipe::{Result, Task};
use kindling_runtime::{Stored, TaskModel, ToolInputs};
use kindling_series::numbers::mean;
use kindling_series::{Forecast, ForecastStep, MIN_STEPS, Rescale, SeriesComponents};
use kindling_table::spellings::LabelIndex;
use kindling_table::{Column, Expected, Table};
use kindling_time::{DateStyle, Period};
use serde::{Deserialize, Serialize};

use super::grid::{Clock, Grid};
use super::history::History;
use super::{tables, tools};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct ForecastModel {
    #[serde(rename = "time")]
    pub(super) time: String,
    #[serde(rename = "value")]
    pub(super) value: String,
    #[serde(rename = "key")]
    pub(super) key: Option<String>,
    #[serde(rename = "rows")]
    pub(super) rows: usize,
    #[serde(rename = "expected")]
    pub(super) expected: Expected,
    #[serde(rename = "grid")]
    pub(super) grid: Grid,
    /// How the times are written, if they are fiscal periods.
    #[serde(rename = "fiscal", default, skip_serializing_if = "Option::is_none")]
    pub(super) fiscal: Option<DateStyle>,
    /// Whether a step is one row, so that a row's value can be compared with its forecast.
    #[serde(rename = "rows_are_steps")]
    pub(super) rows_are_steps: bool,
    /// How many steps were asked for. The forecasts go further.
    #[serde(rename = "horizon")]
    pub(super) horizon: usize,
    #[serde(rename = "tracks")]
    pub(super) all_series: Vec<SeriesForecast>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct SeriesForecast {
    #[serde(rename = "history")]
    pub history: History,
    #[serde(rename = "outlook")]
    pub forecast: Forecast,
}

impl SeriesForecast {
    pub(super) fn name(&self) -> &str {
        if self.history.key.is_empty() { "(missing)" } else { &self.history.key }
    }

    /// On the scale on which it was modelled.
    pub(super) fn parts(&self) -> SeriesComponents {
        SeriesComponents::of(&self.forecast.transform.of_all(&self.history.values), &self.forecast.seasonality)
    }

    fn is_valid(&self, horizon: usize) -> bool {
        let (History { first, values, filled, .. }, forecast) = (&self.history, &self.forecast);
        let least = if forecast.transform == Transform::Log { 0.0 } else { -1e120 };
        values.len() >= MIN_STEPS
            && (-Period::MAX_INDEX..=Period::MAX_INDEX).contains(first)
            && values.iter().all(|&value| value > least && value < 1e120)
            && filled.iter().all(|&place| (place as usize) < values.len())
            && (1..=forecast.steps.len()).contains(&horizon)
            && forecast.seasonality == forecast.seasonality.within(values.len())
            && forecast.seasonality.seasons.len() <= 8
            && forecast.backtests.iter().all(|(origin, _)| (1..values.len()).contains(origin))
    }
}

impl ForecastModel {
    /// For each row its forecast, or why it has none.
    fn look_up(&self, table: &Table) -> Result<Vec<std::result::Result<ForecastStep, &'static str>>> {
        let kind = if self.grid.clock == Clock::Dates { ColumnType::Date } else { ColumnType::Number };
        let times = conform(table.column(&self.time)?, kind, &self.expected);
        let keys = self.key.as_ref().map(|name| table.column(name)).transpose()?;
        let index = LabelIndex::new(self.all_series.iter().map(|series| &*series.history.key));
        let of_row = |row: usize| {
            let place =
                index.find(&keys.and_then(|keys| keys.text(row)).unwrap_or_default()).ok_or("unknown series")?;
            let series = &self.all_series[place as usize];
            let time = Some(times.local_number(row)).filter(|time| !time.is_nan()).ok_or("no time")?;
            let ahead = self.grid.step_of(time) - series.history.end();
            let step = usize::try_from(ahead).ok().and_then(|ahead| series.forecast.steps.get(ahead));
            step.copied().ok_or(if ahead < 0 { "in the past" } else { "too far ahead" })
        };
        Ok((0..table.rows()).map(of_row).collect())
    }

    /// How the forecasts compare with what happened, if the table says.
    fn compare(&self, table: &Table, steps: &[Option<ForecastStep>], report: &mut Report) {
        let Some(values) = table.column(&self.value).ok().filter(|_| self.rows_are_steps) else { return };
        let values = conform(values, ColumnType::Number, &self.expected).numbers();
        let pairs = steps.iter().zip(values).filter_map(|(step, value)| step.zip(value.is_finite().then_some(value)));
        let (errors, inside): (Vec<f64>, Vec<f64>) = pairs
            .map(|(step, value)| ((value - step[2]).abs(), f64::from((step[0]..=step[4]).contains(&value))))
            .unzip();
        if !errors.is_empty() {
            let (mae, inside) = (mean(&errors), mean(&inside));
            report.detail = format!(
                "It is off by {} on average, and {} of the values lie in the 95% band.",
                number(mae),
                percent(inside)
            );
            report.metrics.extend([("mae".into(), mae.into()), ("coverage_95".into(), inside.into())]);
        }
    }
}

impl Stored for ForecastModel {
    const KIND: &'static str = "forecaster";
}

impl TaskModel for ForecastModel {
    fn validate(&self) -> Result<()> {
        ensure_valid(
            self.grid.frequency.is_valid()
                && !self.all_series.is_empty()
                && self.all_series.iter().all(|own| own.is_valid(self.horizon)),
        )
    }

    fn card(&self) -> ModelCard {
        let (history, reach) = (&self.all_series[0].history, self.all_series[0].forecast.steps.len());
        let scoring = format!(
            "It needs {}{}. Each row from {} to {} gets its forecast and bands.",
            quoted(&self.time),
            self.key.as_ref().map(|key| format!(" and {}", quoted(key))).unwrap_or_default(),
            self.grid.spell(history.end()),
            self.grid.spell(history.end() + reach as i64 - 1)
        );
        ModelCard::new(Task::Forecast, "A forecast", self.rows, scoring, tools::declare(self))
    }

    fn expected(&self) -> Expected {
        self.expected.clone()
    }

    fn score(&self, table: &Table) -> Result<(Table, Report)> {
        let found = self.look_up(table)?;
        let steps: Vec<Option<ForecastStep>> = found.iter().map(|found| found.ok()).collect();
        let answered = steps.iter().flatten().count();
        let verdict =
            format!("Forecast {} for {} of {}", quoted(&self.value), count(answered), plural(steps.len(), "row"));
        let mut report = Report { verdict, ..Report::default() };
        self.compare(table, &steps, &mut report);
        if answered < steps.len() {
            let rows = plural(steps.len() - answered, "row");
            let message = format!("There is no forecast for {rows}: “status” says why. {}", self.card().scoring);
            report.warnings.push(Warning::new("no_forecast", "Some rows have no forecast.", message));
        }
        let mut columns = tables::step_columns("prediction", &steps);
        let statuses = found.iter().map(|found| Some(found.err().unwrap_or("forecast")));
        columns.push(Column::from_texts("status", ColumnType::Category, statuses));
        Ok((Table::new(columns)?, report))
    }

    fn ask(&self, tool: &str, form: &Form, _: ToolInputs) -> Result<Answer> {
        tools::ask(self, tool, form)
    }
}
