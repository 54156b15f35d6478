//! A saved forecast: each series' past, and its steps to come.

use std::collections::HashMap;

use kindling_features::cells::conform;
use kindling_features::checks::sound;
use kindling_recipe::model::ModelCard;
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::{Report, Warning};
use kindling_recipe::tasks::forecast::Transform;
use kindling_recipe::tools::{Answer, Form};
use kindling_recipe::words::{count, number, percent, plural, quoted};
use kindling_recipe::{Result, Task};
use kindling_runtime::{Stored, TaskModel, ToolInputs};
use kindling_series::numbers::mean;
use kindling_series::{MIN_STEPS, Outlook, Parts, Rescale, Step};
use kindling_table::{Column, Expected, Table};
use kindling_time::Period;
use serde::{Deserialize, Serialize};

use super::grid::{Clock, Grid};
use super::history::History;
use super::{tables, tools};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Forecaster {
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
    /// Whether a step is one row, so that a row's value can be compared with its forecast.
    #[serde(rename = "rows_are_steps")]
    pub(super) rows_are_steps: bool,
    /// How many steps were asked for. The outlooks go further.
    #[serde(rename = "horizon")]
    pub(super) horizon: usize,
    #[serde(rename = "tracks")]
    pub(super) tracks: Vec<Track>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Track {
    #[serde(rename = "history")]
    pub history: History,
    #[serde(rename = "outlook")]
    pub outlook: Outlook,
}

impl Track {
    pub(super) fn name(&self) -> &str {
        if self.history.key.is_empty() { "(missing)" } else { &self.history.key }
    }

    /// On the scale on which it was modelled.
    pub(super) fn parts(&self) -> Parts {
        Parts::of(&self.outlook.transform.of_all(&self.history.values), &self.outlook.rhythm)
    }

    fn is_sound(&self, horizon: usize) -> bool {
        let (History { first, values, filled, .. }, outlook) = (&self.history, &self.outlook);
        let least = if outlook.transform == Transform::Log { 0.0 } else { -1e120 };
        values.len() >= MIN_STEPS
            && (-Period::MAX_INDEX..=Period::MAX_INDEX).contains(first)
            && values.iter().all(|&value| value > least && value < 1e120)
            && filled.iter().all(|&place| (place as usize) < values.len())
            && (1..=outlook.steps.len()).contains(&horizon)
            && outlook.rhythm == outlook.rhythm.within(values.len())
            && outlook.rhythm.seasons.len() <= 8
            && outlook.backtests.iter().all(|(origin, _)| (1..values.len()).contains(origin))
    }
}

impl Forecaster {
    /// For each row its forecast, or why it has none.
    fn look_up(&self, table: &Table) -> Result<Vec<std::result::Result<Step, &'static str>>> {
        let kind = if self.grid.clock == Clock::Dates { ColumnType::Date } else { ColumnType::Number };
        let times = conform(table.column(&self.time)?, kind, &self.expected);
        let keys = self.key.as_ref().map(|name| table.column(name)).transpose()?;
        let tracks: HashMap<&str, &Track> = self.tracks.iter().map(|track| (&*track.history.key, track)).collect();
        let of_row = |row: usize| {
            let track =
                tracks.get(&*keys.and_then(|keys| keys.text(row)).unwrap_or_default()).ok_or("unknown series")?;
            let time = Some(times.number(row)).filter(|time| !time.is_nan()).ok_or("no time")?;
            let ahead = self.grid.step_of(time) - track.history.end();
            let step = usize::try_from(ahead).ok().and_then(|ahead| track.outlook.steps.get(ahead));
            step.copied().ok_or(if ahead < 0 { "in the past" } else { "too far ahead" })
        };
        Ok((0..table.rows()).map(of_row).collect())
    }

    /// How the forecasts compare with what happened, if the table says.
    fn compare(&self, table: &Table, steps: &[Option<Step>], report: &mut Report) {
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

impl Stored for Forecaster {
    const KIND: &'static str = "forecaster";
}

impl TaskModel for Forecaster {
    fn validate(&self) -> Result<()> {
        sound(
            self.grid.frequency.is_valid()
                && !self.tracks.is_empty()
                && self.tracks.iter().all(|own| own.is_sound(self.horizon)),
        )
    }

    fn card(&self) -> ModelCard {
        let (history, reach) = (&self.tracks[0].history, self.tracks[0].outlook.steps.len());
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
        let steps: Vec<Option<Step>> = found.iter().map(|found| found.ok()).collect();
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
