//! What one step does to the columns, gathered before any of it is run.

use std::collections::{HashMap, HashSet};

use kindling_recipe::read::ColumnType;
use kindling_recipe::words::{count, number};
use kindling_recipe::{Result, ensure};
use kindling_table::Column;

use super::{PipelineBuilder, Slot};
use crate::ColumnSpec;
use crate::reading::{TextPipeline, TextRows};
use crate::stage::{Operation, Stage};

/// The most columns that one step may make out of fewer.
const MAX_NEW_COLUMNS: usize = 10_000;

pub(super) struct StepBuilder<'a> {
    pub before: &'a PipelineBuilder<'a>,
    /// The columns that the step applies to.
    pub chosen: Vec<Slot>,
    stages: Vec<Stage>,
    /// By name: what takes a column's place.
    replaced: HashMap<String, Slot>,
    added: Vec<Slot>,
    /// Every name so far, so that no new column hides one that a later stage reads.
    names: HashSet<String>,
    dense_columns: usize,
}

impl<'a> StepBuilder<'a> {
    pub(super) fn new(before: &'a PipelineBuilder<'a>, chosen: Vec<Slot>) -> Self {
        let given = before.training.table.columns().iter().map(|column| column.name().to_owned());
        let made = before.stages.iter().flat_map(|stage| &stage.writes).map(|field| field.name.clone());
        let names = given.chain(made).collect();
        Self {
            before,
            chosen,
            stages: Vec::new(),
            replaced: HashMap::new(),
            added: Vec::new(),
            names,
            dense_columns: 0,
        }
    }

    /// The training rows of the chosen columns.
    pub(super) fn columns(&self) -> Result<Vec<Column>> {
        self.chosen.iter().map(|slot| self.before.frame.column(&slot.field.name)).collect()
    }

    /// Refuses an explosion of columns before any is made. `remedy` is a sentence.
    pub(super) fn allow(&self, new_columns: f64, remedy: &str) -> Result<()> {
        ensure!(
            new_columns <= MAX_NEW_COLUMNS as f64,
            "It would make {} columns, and a step may make {}. {remedy}",
            number(new_columns),
            count(MAX_NEW_COLUMNS)
        );
        Ok(())
    }

    /// Says whether a column is learnt from. Either way, later steps can name it.
    pub(super) fn set_learnt(&mut self, slot: &Slot, learnt: bool) {
        self.replaced.entry(slot.field.name.clone()).or_insert_with(|| Slot { learnt, ..slot.clone() });
    }

    /// Stops learning from the chosen columns, unless they are kept.
    pub(super) fn retire_originals(&mut self, keep_originals: bool) {
        if !keep_originals {
            self.chosen.clone().iter().for_each(|slot| self.set_learnt(slot, false));
        }
    }

    /// Adds the numbers that one operation makes from all the chosen columns: "stem 1", "stem 2" and so on.
    pub(super) fn add_series(&mut self, reads: &[Column], operation: Operation, stem: &str, count: usize) {
        let writes = (1..=count).map(|place| self.add(&format!("{stem} {place}"), ColumnType::Number)).collect();
        self.push(reads, operation, writes);
    }

    /// Fits an operation to each chosen column. Its result takes the column's place and name or, if the originals are
    /// kept, is added as "name (how)". `None` leaves a column alone.
    pub(super) fn change_each(
        &mut self,
        how: &str,
        keep_originals: bool,
        mut fit: impl FnMut(&Column) -> Result<Option<(Operation, ColumnType)>>,
    ) -> Result<()> {
        for slot in self.chosen.clone() {
            let column = self.before.frame.column(&slot.field.name)?;
            if let Some((operation, kind)) = fit(&column)? {
                let writes = vec![self.change(&slot, how, kind, keep_originals)];
                self.push(&[column], operation, writes);
            }
        }
        Ok(())
    }

    /// Says anew how each chosen text is read: in its place, or beside it as "name (how)".
    pub(super) fn read_each(
        &mut self,
        beside: Option<&str>,
        read: impl Fn(TextRows) -> Result<TextPipeline>,
    ) -> Result<()> {
        for slot in self.chosen.clone() {
            let reading = self.before.with_texts(&slot, &read)?;
            self.set_reading(&slot, reading, beside);
        }
        Ok(())
    }

    pub(super) fn set_reading(&mut self, slot: &Slot, reading: TextPipeline, beside: Option<&str>) {
        let (name, read) =
            (slot.field.name.clone(), Slot { learnt: true, reading: Some(reading.into()), ..slot.clone() });
        let Some(how) = beside else {
            self.replaced.insert(name, read);
            return;
        };
        let field = self.add_hidden(&format!("{name} ({how})"), slot.field.kind);
        self.stages.push(Stage { reads: vec![name], operation: Operation::Copy, writes: vec![field.clone()] });
        self.added.push(Slot { title: field.name.clone(), field, ..read });
    }

    /// Where a changed column is written.
    pub(super) fn change(&mut self, slot: &Slot, how: &str, kind: ColumnType, keep_original: bool) -> ColumnSpec {
        if keep_original {
            return self.add(&format!("{} ({how})", slot.field.name), kind);
        }
        let field = ColumnSpec { name: slot.field.name.clone(), kind };
        let changed = Slot::new(field.clone(), format!("{} ({how})", slot.title), true);
        self.replaced.insert(field.name.clone(), changed);
        field
    }

    /// A new column to learn from.
    pub(super) fn add(&mut self, name: &str, kind: ColumnType) -> ColumnSpec {
        let field = self.add_hidden(name, kind);
        self.added.push(Slot::new(field.clone(), field.name.clone(), true));
        field
    }

    /// A new column for the step's own use. A name that is taken gets a number.
    pub(super) fn add_hidden(&mut self, name: &str, kind: ColumnType) -> ColumnSpec {
        let (mut unique, mut copy) = (name.to_owned(), 1);
        while !self.names.insert(unique.clone()) {
            copy += 1;
            unique = format!("{name} ({copy})");
        }
        ColumnSpec { name: unique, kind }
    }

    pub(super) fn push(&mut self, reads: &[Column], operation: Operation, writes: Vec<ColumnSpec>) {
        let sparse = operation.gives_sparse(reads);
        self.push_stage(Stage { reads: reads.iter().map(|c| c.name().into()).collect(), operation, writes }, sparse);
    }

    pub(super) fn push_stage(&mut self, stage: Stage, sparse: bool) {
        self.dense_columns += if sparse { 0 } else { stage.writes.len() };
        self.stages.push(stage);
    }

    /// The stages to run, and the columns after them. New ones follow the last that was chosen.
    pub(super) fn finish(mut self) -> Result<(Vec<Stage>, Vec<Slot>)> {
        self.before.frame.check_room(self.dense_columns)?;
        let chosen: HashSet<&String> = self.chosen.iter().map(|slot| &slot.field.name).collect();
        let last = self.before.slots.iter().rposition(|slot| chosen.contains(&slot.field.name));
        let mut slots = Vec::new();
        for (place, slot) in self.before.slots.iter().enumerate() {
            slots.push(self.replaced.remove(&slot.field.name).unwrap_or_else(|| slot.clone()));
            if Some(place) == last {
                slots.append(&mut self.added);
            }
        }
        Ok((self.stages, slots))
    }
}
