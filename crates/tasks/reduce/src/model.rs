//! The saved model: it gives new rows their components.

use kindling_features::checks::check_memory;
use kindling_learn::Features;
use kindling_learn::decompose::Components;
use kindling_recipe::model::ModelCard;
use kindling_recipe::report::Report;
use kindling_recipe::tasks::reduce::ReduceMethod;
use kindling_recipe::tools::{Answer, Form};
use kindling_recipe::words::{percent, plural};
use kindling_recipe::{Result, Task};
use kindling_runtime::{Answering, ModelView, Stored, TaskModel, ToolInputs};
use kindling_table::{Column, Expected, Table};
use kindling_task_common::unlabelled::{PointEncoder, rounded};
use serde::{Deserialize, Serialize};

use super::tools;

/// A number takes about this much as a cell, and then as text.
const BYTES_A_CELL: u64 = 32;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct ReduceModel {
    #[serde(rename = "method")]
    pub(super) method: ReduceMethod,
    #[serde(rename = "rows")]
    pub(super) rows: u32,
    #[serde(rename = "encoder")]
    pub encoder: PointEncoder,
    #[serde(rename = "components")]
    pub components: Components,
    /// The column by which the map is coloured at first, or nothing.
    #[serde(rename = "colour")]
    pub(super) colour: String,
}

impl ReduceModel {
    /// "Component 1 (73%)".
    pub(super) fn title(&self, place: usize) -> String {
        format!("Component {} ({})", place + 1, percent(self.components.shares()[place]))
    }

    pub(super) fn check_room(&self, rows: usize) -> Result<()> {
        let count = self.components.count();
        let what = || format!("{} of {}", plural(count, "component"), plural(rows, "row"));
        check_memory(BYTES_A_CELL * rows as u64 * count as u64, what)
    }

    /// From the components of one row after another.
    pub(super) fn tabulate(&self, places: &[f32]) -> Result<Table> {
        let count = self.components.count();
        let values = |first| places.iter().skip(first).step_by(count).map(|&value| rounded(value.into())).collect();
        Table::new((0..count).map(|place| Column::from_numbers(column_name(place), values(place))).collect())
    }
}

pub(super) fn column_name(place: usize) -> String {
    format!("component_{}", place + 1)
}

impl Stored for ReduceModel {
    const KIND: &'static str = "reducer";
}

impl TaskModel for ReduceModel {
    fn view(&self) -> Option<ModelView<'_>> {
        Some(self.encoder.view(Answering::Project { space: &self.encoder.space, components: &self.components }))
    }

    fn validate(&self) -> Result<()> {
        self.encoder.validate()?;
        self.components.validate(self.encoder.width())
    }

    fn card(&self) -> ModelCard {
        let scoring =
            format!("{} Each row gets its {}.", self.encoder.needs(), plural(self.components.count(), "component"));
        ModelCard::new(Task::Reduce, self.method.label(), self.rows as usize, scoring, tools::declare(self))
    }

    fn expected(&self) -> Expected {
        self.encoder.expected()
    }

    fn scores_rows_alone(&self) -> bool {
        true
    }

    fn score(&self, table: &Table) -> Result<(Table, Report)> {
        self.check_room(table.rows())?;
        let mut places = Vec::new();
        let warnings =
            self.encoder.encode_all(table, |points: &Features| places.extend(self.components.project(points.all())))?;
        let verdict =
            format!("Worked out {} for {}", plural(self.components.count(), "component"), plural(table.rows(), "row"));
        Ok((self.tabulate(&places)?, Report { verdict, warnings, ..Report::default() }))
    }

    fn ask(&self, tool: &str, form: &Form, sources: ToolInputs) -> Result<Answer> {
        tools::ask(self, tool, form, sources)
    }
}
