//! Lags, differences and rolling means: the steps that look at earlier rows.
//!
//! A pipeline works row by row. So these columns are added to the whole table first, and it reads them as inputs.

mod lookback;
pub(super) mod preview;

use kindling_recipe::read::ColumnType;
use kindling_recipe::report::Warning;
use kindling_recipe::settings::ColumnName;
use kindling_recipe::steps::Step;
use kindling_recipe::words::{plural, quoted, quoted_list};
use kindling_recipe::{Catalogue, Part, Recipe, Result, bail, ensure};
use kindling_table::{Column, Expected, Table};
use serde::{Deserialize, Serialize};

use self::lookback::{LagColumns, LagKind};
use super::ColumnSpec;
use crate::cells::is_measured;
use crate::checks::{check_memory, ensure_valid};

const MAX_COLUMNS: usize = 1000;

/// How the columns are made, with the last values that training had.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct LagFeatures(Vec<LagColumns>);

pub fn looks_back(step: &Step) -> bool {
    matches!(step, Step::Lag(_) | Step::Difference(_) | Step::RollingMean(_))
}

impl LagFeatures {
    /// For a recipe's steps, with every value that a search may give them.
    pub fn of(recipe: &Recipe, table: &Table) -> Result<Self> {
        let mut all = Vec::new();
        for (place, part) in recipe.features.iter().enumerate() {
            let Some(step) = Step::from_part(part).ok().filter(looks_back) else { continue };
            let mut add = || {
                ensure!(part.search.keys().all(|key| key == "steps"), "Only its steps can be searched.");
                let searched = part.search.values().flatten().map(|steps| part.clone().with("steps", steps.clone()));
                for part in [part.clone()].into_iter().chain(searched) {
                    all.extend(Self::of_step(&Step::from_part(&part)?, &part.columns, table, &recipe.target)?.0);
                }
                Ok(())
            };
            add().map_err(|error| error.within(format!("Step {}, {}", place + 1, step.label())))?;
        }
        let past = Self(all);
        ensure!(
            past.names().count() <= MAX_COLUMNS,
            "Steps can make {} from earlier rows.",
            plural(MAX_COLUMNS, "column")
        );
        Ok(past)
    }

    /// `target` is empty if the task has none.
    pub(super) fn of_step(step: &Step, named: &[String], table: &Table, target: &str) -> Result<Self> {
        let (look, steps, time, key): (fn(u32) -> LagKind, _, _, _) = match step {
            Step::Lag(own) => (LagKind::Lag, &own.steps, &own.time, &own.key),
            Step::Difference(own) => (LagKind::Change, &own.steps, &own.time, &own.key),
            Step::RollingMean(own) => (LagKind::Mean, &own.steps, &own.time, &own.key),
            _ => return Ok(Self::default()),
        };
        ensure!(!target.is_empty(), "It is only for predicting a column. Remove it.");
        ensure!(!steps.is_empty(), "It needs a number of steps, such as 1.");
        let field = |column: &Column| ColumnSpec { name: column.name().into(), kind: column.kind() };
        let find = |name: &Option<ColumnName>| name.as_ref().map(|name| table.column(&name.0).map(field)).transpose();
        let first_date = table.columns().iter().find(|column| column.kind() == ColumnType::Date);
        let (time, key) = (find(time)?.or(first_date.map(field)), find(key)?);
        for role in time.iter().chain(&key) {
            ensure!(
                role.name != target,
                "{} is the column to predict, so it cannot order or group the rows.",
                quoted(target)
            );
        }
        if let Some(time) = time.as_ref().filter(|time| !is_measured(time.kind)) {
            bail!("{} cannot put the rows in time order: it holds neither dates nor numbers.", quoted(&time.name));
        }
        let lookback = |name: &str| {
            let is_number = table.column(name)?.kind() == ColumnType::Number;
            ensure!(is_number, "It needs numbers, and {} has none. Tick the columns that it applies to.", quoted(name));
            Ok(LagColumns::new(name, name == target, time.clone(), key.clone(), steps.iter().copied().map(look)))
        };
        let names = named.iter().map(String::as_str).chain(named.is_empty().then_some(target));
        names.map(lookback).collect::<Result<_>>().map(Self)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Of the columns that it makes.
    pub fn names(&self) -> impl Iterator<Item = &String> {
        self.0.iter().flat_map(|lookback| lookback.made.iter().map(|(name, _)| name))
    }

    /// The columns that those are made from.
    pub fn sources(&self) -> Vec<ColumnSpec> {
        let mut sources: Vec<ColumnSpec> = self.0.iter().flat_map(LagColumns::sources).collect();
        sources.sort_by(|a, b| a.name.cmp(&b.name));
        sources.dedup();
        sources
    }

    pub fn time(&self) -> Option<ColumnName> {
        self.0.iter().find_map(|lookback| Some(ColumnName(lookback.time.as_ref()?.name.clone())))
    }

    /// Keeps the last values of the table, for the first rows of one that carries on from it.
    pub fn with_history(mut self, table: &Table) -> Result<Self> {
        self.0.iter_mut().try_for_each(|lookback| lookback.keep_history(table))?;
        Ok(self)
    }

    /// Only as far as a pipeline reads it.
    pub fn read_by(mut self, inputs: &[ColumnSpec]) -> Self {
        self.0.retain_mut(|lookback| {
            lookback.made.retain(|(name, _)| inputs.iter().any(|input| input.name == *name));
            !lookback.made.is_empty()
        });
        self
    }

    /// The table with the columns that it does not have yet.
    pub fn extend(&self, table: &Table, expected: &Expected) -> Result<Table> {
        let (rows, new) = (table.rows(), self.names().count());
        check_memory(8 * rows as u64 * new as u64, || {
            format!("{} of {}", plural(new, "new column"), plural(rows, "row"))
        })?;
        let mut table = table.clone();
        for lookback in self.0.iter() {
            if lookback.made.iter().any(|(name, _)| table.position(name).is_none()) {
                let mut made = lookback.columns(&table, expected)?;
                made.retain(|column| table.position(column.name()).is_none());
                table = Table::new([table.columns(), &made].concat())?;
            }
        }
        Ok(table)
    }

    /// Says how many rows of an extended table lack earlier values.
    pub fn warning(&self, table: &Table) -> Option<Warning> {
        let made: Vec<&Column> =
            self.names().filter_map(|name| table.column(name).ok()).filter(|own| own.missing() > 0).collect();
        let lacking = (0..table.rows()).filter(|&row| made.iter().any(|column| column.is_missing(row))).count();
        let message = format!(
            "In {}, {} cannot be worked out, and counts as missing. Give the file the rows before them, with their \
             values.",
            plural(lacking, "row"),
            quoted_list(made.iter().map(|column| column.name()))
        );
        (lacking > 0).then(|| Warning::new("no_earlier_values", "Some rows lack earlier values.", message))
    }

    pub fn validate(&self) -> Result<()> {
        ensure_valid(self.names().count() <= MAX_COLUMNS && self.0.iter().all(LagColumns::is_valid))
    }
}

/// Whether a recipe's step is one of these.
pub(super) fn is_lookback(part: &Part) -> bool {
    Step::from_part(part).is_ok_and(|step| looks_back(&step))
}
