//! The task `stream`: a table replayed through windows. The Stream screen counts with the same code.

mod clock;
pub mod counter;
pub mod events;
mod figures;
mod replay;
mod report;
pub mod suggest;
mod tables;
#[cfg(test)]
mod tests;

use kindling_recipe::progress::Watcher;
use kindling_recipe::settings::Values;
use kindling_recipe::tasks::Suggestion;
use kindling_recipe::tasks::stream::Stream;
use kindling_recipe::{Result, ensure};
use kindling_runtime::{Analysis, JobInfo, Origin, Outcome, Outline, Runner, Study};
use kindling_table::Table;

use self::clock::WindowClock;
use self::counter::WindowCounter;
use self::events::Events;
use self::replay::Replay;

pub const RUNNER: Runner = Runner::of::<StreamAnalysis>(None);

pub(crate) struct StreamAnalysis {
    table: Table,
    settings: Stream,
}

/// With the window's length filled in.
pub(crate) fn settings(study: &Study) -> Result<Stream> {
    let mut settings: Stream = study.recipe.settings()?;
    ensure!(study.table.rows() > 0, "The table has no rows to replay.");
    let span = suggest::span(&study.table, &settings)?;
    settings.window_seconds.get_or_insert(suggest::window_for(span).max(settings.slide_seconds.unwrap_or(0.0)));
    Ok(settings)
}

impl Analysis for StreamAnalysis {
    type JobResult = ();

    fn suggest(table: &Table) -> Suggestion {
        suggest::suggest(table)
    }

    fn outline(study: &Study) -> Result<Outline> {
        let Self { table, settings } = Self::prepare(study)?;
        Events::new(&table.take(&[]), &settings, 0)?;
        WindowCounter::new(&settings)?;
        WindowClock::new(&table.take(&[]), &settings)?;
        Ok(Outline { rounds: Vec::new(), conclusion: JobInfo::new("Replaying the events", 1.0) })
    }

    fn prepare(study: &Study) -> Result<Self> {
        Ok(Self { table: study.table.clone(), settings: settings(study)? })
    }

    fn work(&mut self, _: Vec<Vec<()>>, _: usize, _: Watcher) -> Result<()> {
        Ok(())
    }

    fn conclude(&mut self, _: Vec<Vec<()>>, watch: Watcher) -> Result<Outcome> {
        let (Self { table, settings }, replay) = (&*self, Replay::of(&self.table, &self.settings, watch)?);
        ensure!(!replay.lines.is_empty(), "No event passes the filter. Change “Filter value”, or clear “Filter on”.");
        tables::add(Outcome::new(report::write(&replay, settings)), &replay, table, settings)
    }

    fn settle(study: &Study, _: &Values, origin: &mut Origin) -> Result<()> {
        let settings = settings(study)?;
        origin.choose("window_seconds", settings.window_seconds.map(Into::into).as_ref());
        origin.set_detail("clock_lead", WindowClock::new(&study.table, &settings)?.steady_lead());
        Ok(())
    }
}
