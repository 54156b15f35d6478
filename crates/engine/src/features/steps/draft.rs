//! What one step does to the columns, gathered before any of it is run.

use std::collections::{HashMap, HashSet};

use kindling_recipe::Result;
use kindling_recipe::read::ColumnType;
use kindling_table::Column;

use super::{Builder, Slot};
use crate::features::Field;
use crate::features::stage::{Operation, Stage};

pub(super) struct Draft<'a> {
    pub before: &'a Builder<'a>,
    /// The columns that the step applies to.
    pub chosen: Vec<Slot>,
    stages: Vec<Stage>,
    /// By name: what takes a column's place, if anything.
    replaced: HashMap<String, Option<Slot>>,
    added: Vec<Slot>,
    /// Every name so far, so that no new column hides one that a later stage reads.
    names: HashSet<String>,
    dense_columns: usize,
}

impl<'a> Draft<'a> {
    pub(super) fn new(before: &'a Builder<'a>, chosen: Vec<Slot>) -> Self {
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

    /// Where a changed column is written.
    pub(super) fn change(&mut self, slot: &Slot, how: &str, kind: ColumnType, keep_original: bool) -> Field {
        if keep_original {
            return self.add(&format!("{} ({how})", slot.field.name), kind);
        }
        let field = Field { name: slot.field.name.clone(), kind };
        let changed = Slot { field: field.clone(), title: format!("{} ({how})", slot.title), learnt: true };
        self.replaced.insert(field.name.clone(), Some(changed));
        field
    }

    /// A new column to learn from.
    pub(super) fn add(&mut self, name: &str, kind: ColumnType) -> Field {
        let field = self.add_hidden(name, kind);
        self.added.push(Slot { field: field.clone(), title: field.name.clone(), learnt: true });
        field
    }

    /// A new column for the step's own use. A name that is taken gets a number.
    pub(super) fn add_hidden(&mut self, name: &str, kind: ColumnType) -> Field {
        let (mut unique, mut copy) = (name.to_owned(), 1);
        while !self.names.insert(unique.clone()) {
            copy += 1;
            unique = format!("{name} ({copy})");
        }
        Field { name: unique, kind }
    }

    pub(super) fn push(&mut self, reads: &[Column], operation: Operation, writes: Vec<Field>) {
        if !operation.gives_sparse(reads) {
            self.dense_columns += writes.len();
        }
        self.stages.push(Stage { reads: reads.iter().map(|column| column.name().into()).collect(), operation, writes });
    }

    /// The stages to run, and the columns after them. New ones follow the last that was chosen.
    pub(super) fn finish(mut self) -> Result<(Vec<Stage>, Vec<Slot>)> {
        self.before.frame.check_room(self.dense_columns)?;
        let chosen: HashSet<&String> = self.chosen.iter().map(|slot| &slot.field.name).collect();
        let last = self.before.slots.iter().rposition(|slot| chosen.contains(&slot.field.name));
        let mut slots = Vec::new();
        for (place, slot) in self.before.slots.iter().enumerate() {
            slots.extend(self.replaced.remove(&slot.field.name).unwrap_or_else(|| Some(slot.clone())));
            if Some(place) == last {
                slots.append(&mut self.added);
            }
        }
        Ok((self.stages, slots))
    }
}
