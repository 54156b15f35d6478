//! What the pipeline editor shows. The steps are fitted on a sample, so that it is instant.

mod texts;

use std::collections::HashSet;

use kindling_recipe::read::{ColumnInfo, ColumnType};
use kindling_recipe::report::{Block, Figure, Heading, TextRow, TextTable};
use kindling_recipe::words::{count, number, plural, rounded};
use kindling_recipe::{Part, Recipe, Result, ensure};
use kindling_table::{Column, Expected, Table};

use super::TrainingRows;
use super::frame::WorkingFrame;
use super::past::{self, LagFeatures, is_lookback};
use super::steps::{PipelineBuilder, Slot};
use crate::cells::{every_row, sample};
use crate::columns::input_columns;

const SAMPLE_CELLS: usize = 200_000;
const MIN_ROWS: usize = 200;
const MAX_ROWS: usize = 2000;
const SHOWN_ROWS: usize = 8;
const SHOWN_COLUMNS: usize = 12;
const LONGEST_CELL: usize = 60;

/// "Before" and "After": a few rows of the columns that the step at this place reads, and of those that it leaves.
pub fn preview(recipe: &Recipe, table: &Table, step: usize) -> Result<Vec<Block>> {
    ensure!(step < recipe.features.len(), "There is no step {}.", count(step.saturating_add(1)));
    if is_lookback(&recipe.features[step]) {
        return past::preview::blocks(recipe, table, step);
    }
    before_step(recipe, table, step, |mut builder| {
        let earlier = builder.slots.clone();
        let unchanged = builder.frame.clone();
        let chosen = builder.add(step, &with_fewer_epochs(&recipe.features[step]))?;
        let names: HashSet<&String> = chosen.iter().map(|slot| &slot.field.name).collect();
        let earlier: HashSet<&String> = earlier.iter().map(|slot| &slot.field.name).collect();
        let is_result =
            |slot: &&Slot| slot.learnt && (names.contains(&slot.field.name) || !earlier.contains(&slot.field.name));
        let results: Vec<&Slot> = builder.slots.iter().filter(is_result).collect();
        let fitted_on = builder.frame.rows().len();
        let sampled = format!(" This preview is fitted on {} of the rows.", count(fitted_on));
        let note = if fitted_on < table.rows() { &sampled } else { "" };

        // A reading that is added beside its original comes after it.
        let result = results.iter().take(2).rfind(|slot| !names.contains(&slot.field.name)).or(results.first());
        if let (Some(read), Some(result)) = (chosen.first().filter(|_| results.iter().all(|s| s.is_text())), result) {
            let place = texts::example(&unchanged, read)?;
            let before = texts::document("Before", &unchanged, read, place)?;
            let after = texts::document("After", &builder.frame, result, place)?;
            return Ok([before, after].into_iter().chain(texts::vocabulary(result, note)).collect());
        }
        let (before, after) =
            (columns_of(&unchanged, chosen.iter())?, columns_of(&builder.frame, results.into_iter())?);
        let rows = rows_to_show(&before);
        Ok(vec![block("Before", &before, &rows, ""), block("After", &after, &rows, note)])
    })
}

/// The columns that the step at this place can name. For one that a step made, `missing` is estimated.
pub fn columns_before(recipe: &Recipe, table: &Table, step: usize) -> Result<Vec<ColumnInfo>> {
    if recipe.features.get(step).is_some_and(is_lookback) {
        return Ok(past::preview::columns(table));
    }
    before_step(recipe, table, step, |builder| {
        let table = builder.frame.table();
        let made: HashSet<&String> = builder.stages.iter().flat_map(|stage| &stage.writes).map(|f| &f.name).collect();
        let info = |slot: &Slot| {
            let name = &slot.field.name;
            let column = if made.contains(name) { builder.frame.column(name)? } else { table.column(name)?.clone() };
            let missing = (column.missing() as u64 * table.rows() as u64 / column.len() as u64) as usize;
            Ok(ColumnInfo { name: name.clone(), kind: slot.field.kind, missing })
        };
        builder.slots.iter().map(info).collect()
    })
}

fn before_step<T>(
    recipe: &Recipe,
    table: &Table,
    step: usize,
    then: impl FnOnce(PipelineBuilder) -> Result<T>,
) -> Result<T> {
    let inputs = input_columns(recipe, table)?;
    let earlier =
        Recipe { features: recipe.features.iter().take(step).map(with_fewer_epochs).collect(), ..recipe.clone() };
    let table = &LagFeatures::of(&earlier, table)?.extend(table, &Expected::default())?;
    let rows = sample(&every_row(table.rows()), (SAMPLE_CELLS / inputs.len().max(1)).clamp(MIN_ROWS, MAX_ROWS));
    let seed = recipe.seed();
    let training =
        TrainingRows { table, inputs: &inputs, rows: &rows, target: &recipe.target, task: recipe.task, seed };
    then(PipelineBuilder::after(&earlier.features, &training)?)
}

/// Even on a sample, all the passes of word2vec would take seconds.
fn with_fewer_epochs(step: &Part) -> Part {
    if step.kind == "document_vectors" { step.clone().with("passes", 1) } else { step.clone() }
}

fn columns_of<'a>(frame: &WorkingFrame, slots: impl Iterator<Item = &'a Slot>) -> Result<Vec<Column>> {
    slots.map(|slot| frame.column(&slot.field.name)).collect()
}

/// A spread of rows, with a few that have gaps, since what becomes of those is worth seeing.
fn rows_to_show(columns: &[Column]) -> Vec<u32> {
    let gappy: Vec<&Column> = columns.iter().filter(|column| column.missing() > 0).take(SHOWN_COLUMNS).collect();
    let has_gap = |row: &u32| gappy.iter().any(|column| column.is_missing(*row as usize));
    let (with, without): (Vec<u32>, Vec<u32>) =
        every_row(columns.first().map_or(0, Column::len)).into_iter().partition(has_gap);
    let mut rows = sample(&with, SHOWN_ROWS.saturating_sub(without.len()).max(2));
    rows.extend(sample(&without, SHOWN_ROWS - rows.len()));
    rows.sort_unstable();
    rows
}

pub(super) fn block(title: &str, columns: &[Column], rows: &[u32], note: &str) -> Block {
    let cells = |column: &Column| rows.iter().map(|&row| cell(column, row as usize)).collect::<Vec<_>>();
    let mut shown: Vec<(usize, Vec<String>)> = columns.iter().map(cells).enumerate().collect();
    // Of many columns, those that differ from row to row say most.
    shown.sort_by_key(|(_, cells)| cells.iter().all(|cell| *cell == cells[0]));
    shown.truncate(SHOWN_COLUMNS);
    shown.sort();
    let heading =
        |column: &Column| Heading { numeric: column.kind() == ColumnType::Number, ..Heading::text(column.name()) };
    let row = |row: usize| TextRow::from(shown.iter().map(|(_, cells)| cells[row].clone()).collect::<Vec<_>>());
    let table = TextTable {
        headings: shown.iter().map(|&(place, _)| heading(&columns[place])).collect(),
        rows: (0..rows.len()).map(row).collect(),
    };
    let part = if shown.len() < columns.len() { format!("{} of ", shown.len()) } else { String::new() };
    Block::new(title, format!("{part}{}.{note}", plural(columns.len(), "column")), Figure::Table(table))
}

fn cell(column: &Column, row: usize) -> String {
    let text = column.text(row).unwrap_or_default();
    match column.kind() {
        ColumnType::Number if text.len() > 8 => match column.number(row) {
            value if (1e-3..1e6).contains(&value.abs()) => rounded(value, 6).to_string(),
            value => number(value),
        },
        _ => text.chars().take(LONGEST_CELL).collect(),
    }
}
