//! The task `stream`: a table replayed through windows. The Stream screen counts with the same code.

pub(crate) mod counter;
pub(crate) mod events;
mod replay;
mod report;
pub(crate) mod suggest;
#[cfg(test)]
mod tests;

use kindling_recipe::progress::Watcher;
use kindling_recipe::tasks::Suggestion;
use kindling_recipe::tasks::stream::Stream;
use kindling_recipe::{Result, ensure};
use kindling_table::Table;

use self::counter::Counter;
use self::events::Events;
use self::replay::Replay;
use crate::analysis::{Analysis, Errand, Outline};
use crate::{Outcome, Study};

pub(crate) struct Windowing {
    table: Table,
    settings: Stream,
}

impl Analysis for Windowing {
    type Finding = ();

    fn suggest(table: &Table) -> Suggestion {
        suggest::suggest(table)
    }

    fn outline(study: &Study) -> Result<Outline> {
        let Self { table, settings } = Self::prepare(study)?;
        Events::new(&table.take(&[]), &settings, 0)?;
        Counter::new(&settings)?;
        Ok(Outline { rounds: Vec::new(), conclusion: Errand::new("Replaying the events", 1.0) })
    }

    fn prepare(study: &Study) -> Result<Self> {
        let (table, mut settings) = (study.table.clone(), study.recipe.settings::<Stream>()?);
        ensure!(table.rows() > 0, "The table has no rows to replay.");
        let span = suggest::span(&table, &settings)?;
        settings.window_seconds.get_or_insert(suggest::window_for(span).max(settings.slide_seconds.unwrap_or(0.0)));
        Ok(Self { table, settings })
    }

    fn work(&mut self, _: Vec<Vec<()>>, _: usize, _: Watcher) -> Result<()> {
        Ok(())
    }

    fn conclude(&mut self, _: Vec<Vec<()>>, watch: Watcher) -> Result<Outcome> {
        report::outcome(Replay::of(&self.table, &self.settings, watch)?, &self.table, &self.settings)
    }
}
