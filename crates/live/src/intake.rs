//! Takes micro-batches from the source to the work.

use kindling_recipe::{Result, bail};
use kindling_stream::Millis;
use kindling_table::Table;

use super::command::Tick;
use super::lines::Lines;
use super::source::Source;
use super::{Live, Supplies};

/// The simulator's first moments pass at once, so that the charts open with something to see.
const HEAD_START_WINDOWS: f64 = 5.0;
const HEAD_START_EVENTS: usize = 25_000;
const LONGEST_GREETING: u64 = 3;

impl Live {
    pub(super) fn tick(&mut self, tick: Tick, supplies: Supplies) -> Result<()> {
        self.pace.measure(&tick);
        let Some(source) = &self.source else { return Ok(()) };
        let Some(clock) = source.clock() else {
            self.dropped += tick.dropped;
            self.pace.received(tick.lines.len(), tick.waiting);
            return self.receive(&tick.lines, tick.now, false, tick.elapsed, supplies);
        };
        if clock == 0.0 && matches!(source, Source::Simulator(_)) {
            let until = HEAD_START_WINDOWS * self.setup.window_seconds();
            return self.pull(until, HEAD_START_EVENTS, f64::MAX, supplies).map(drop);
        }
        let (until, most) = self.pace.due(clock, tick.elapsed, self.setup.controls.speed);
        let events = self.pull(until, most, tick.elapsed, supplies)?;
        let reached = self.source.as_ref().and_then(Source::clock).unwrap_or(clock);
        self.pace.pulled(events, clock..reached, self.setup.controls.speed);
        Ok(())
    }

    /// Takes the events that a simulator or a replay has due, and says how many they were.
    pub(super) fn pull(&mut self, until: f64, most: usize, elapsed: f64, supplies: Supplies) -> Result<usize> {
        let (Some(source), Some(_)) = (&mut self.source, &self.work) else { return Ok(0) };
        let Some(batch) = source.pull(until, most, &self.setup, supplies)? else { return Ok(0) };
        let has_ended = source.has_ended();
        self.process(&batch, false, elapsed, supplies)?;
        if has_ended {
            self.playing = false;
            self.work.iter_mut().for_each(|work| work.finish(&self.setup));
        }
        Ok(batch.rows())
    }

    /// Takes lines from a feed, or one that was typed.
    pub(super) fn receive(
        &mut self,
        lines: &[String],
        now: Millis,
        typed: bool,
        elapsed: f64,
        supplies: Supplies,
    ) -> Result<()> {
        let Some(source) = &mut self.source else { return Ok(()) };
        if source.has_ended() {
            bail!("The replay has ended and its windows are closed. Press Reset to send events into it.");
        }
        let latest = self.work.as_ref().and_then(|work| work.counter.windows.latest());
        let read = source.read(lines, typed, (now, latest), &self.setup)?;
        self.has_new_columns |= read.new_columns > 0;
        if self.setup.is_feed() && 2 * read.new_columns >= read.batch.columns().len() && self.forget_greeting() {
            return self.receive(lines, now, typed, elapsed, supplies);
        }
        for (line, fault) in read.rejects {
            let stop = if fault.ends_with('?') { "" } else { "." };
            self.note = typed.then(|| format!("That event was rejected. {fault}{stop}"));
            self.rejects.add(fault, line);
        }
        self.prepare(supplies);
        self.process(&read.batch, typed, elapsed, supplies)?;
        if let Some(work) = self.work.as_mut().filter(|_| self.setup.is_timed_by_arrival()) {
            work.advance(now, &self.setup);
        }
        Ok(())
    }

    /// A feed may open with a message or two that are unlike its events, and should not decide what the columns mean.
    fn forget_greeting(&mut self) -> bool {
        let Some(work) = self.work.take_if(|work| work.counter.tally.events <= LONGEST_GREETING) else { return false };
        (self.source, self.setup.guessed) = (Some(Source::Lines(Lines::default())), false);
        for _ in 0..work.counter.tally.events {
            self.rejects.add("Taken for a greeting".into(), "An opening message, unlike those after it".into());
        }
        true
    }

    fn process(&mut self, batch: &Table, typed: bool, elapsed: f64, supplies: Supplies) -> Result<()> {
        let Some(work) = &mut self.work else {
            self.dropped += batch.rows() as u64;
            return Ok(());
        };
        work.pass(elapsed);
        work.process(batch, typed, &self.setup, supplies.model, &mut self.rejects)?;
        self.collection.iter_mut().try_for_each(|collection| collection.add(batch))?;
        work.check_size()
    }
}
