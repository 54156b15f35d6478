//! Fits a recipe's steps, one after another, into stages.

mod draft;
mod scale;

use std::collections::{HashMap, HashSet};

use kindling_recipe::read::ColumnType;
use kindling_recipe::steps::Step;
use kindling_recipe::words::{did_you_mean, quoted};
use kindling_recipe::{Catalogue, Part, Result, bail, ensure};
use kindling_table::{Column, Table};

use self::draft::Draft;
use super::frame::Frame;
use super::stage::Stage;
use super::{Field, Training};

/// A column that the next step can name.
#[derive(Clone)]
pub(super) struct Slot {
    pub field: Field,
    /// The name with what was done to it in place: "age (scaled)".
    pub title: String,
    /// Whether the model learns from it, unless a later step replaces it.
    pub learnt: bool,
}

/// A pipeline in the making.
pub(super) struct Builder<'a> {
    training: Training<'a>,
    pub frame: Frame<'a>,
    pub slots: Vec<Slot>,
    pub stages: Vec<Stage>,
}

/// The columns of the table that the steps name.
pub fn columns_used(steps: &[Part], table: &Table) -> Vec<String> {
    let named: HashSet<&str> = steps.iter().flat_map(|step| &step.columns).map(String::as_str).collect();
    table.columns().iter().map(Column::name).filter(|name| named.contains(name)).map(String::from).collect()
}

impl<'a> Builder<'a> {
    pub(super) fn after(steps: &[Part], training: &Training<'a>) -> Result<Self> {
        ensure!(!training.rows.is_empty(), "There are no rows to learn from.");
        let learnt = training.inputs.iter().map(|name| training.table.column(name).map(Column::name));
        let learnt: HashSet<&str> = learnt.collect::<Result<_>>()?;
        let slot = |column: &Column| Slot {
            field: Field { name: column.name().into(), kind: column.kind() },
            title: column.name().into(),
            learnt: learnt.contains(column.name()),
        };
        let slots = training.table.columns().iter().filter(|column| column.name() != training.target).map(slot);
        let frame = Frame::new(training.table, training.rows);
        let mut builder = Self { training: *training, frame, slots: slots.collect(), stages: Vec::new() };
        for (place, step) in steps.iter().enumerate() {
            builder.add(place, step)?;
        }
        Ok(builder)
    }

    /// Fits and runs one more step.
    pub(super) fn add(&mut self, place: usize, part: &Part) -> Result<()> {
        let step = Step::from_part(part).map_err(|error| error.within(format!("Step {}", place + 1)))?;
        self.fit(&step, &part.columns).map_err(|error| error.within(format!("Step {}, {}", place + 1, step.label())))
    }

    fn fit(&mut self, step: &Step, named: &[String]) -> Result<()> {
        let mut draft = Draft::new(self, self.choose(step, named)?);
        match step {
            Step::MaxAbsScale(settings) => scale::max_abs(&mut draft, settings),
            _ => bail!("This step is not available."),
        }?;
        let (stages, slots) = draft.finish()?;
        stages.iter().try_for_each(|stage| self.frame.run(stage))?;
        self.stages.extend(stages);
        self.slots = slots;
        Ok(())
    }

    /// The named columns, or else all that are learnt from and suit the step.
    fn choose(&self, _step: &Step, named: &[String]) -> Result<Vec<Slot>> {
        if named.is_empty() {
            return Ok(self.slots.iter().filter(|s| s.learnt && s.field.kind == ColumnType::Number).cloned().collect());
        }
        let slots: HashMap<&str, &Slot> = self.slots.iter().map(|slot| (slot.field.name.as_str(), slot)).collect();
        let find = |name: &String| match slots.get(name.as_str()) {
            Some(&slot) => Ok(slot.clone()),
            None => bail!(
                "There is no column {}.{}",
                quoted(name),
                did_you_mean(name, self.slots.iter().map(|s| &*s.field.name))
            ),
        };
        named.iter().map(find).collect()
    }
}
