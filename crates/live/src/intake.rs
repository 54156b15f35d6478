//! Takes micro-batches from the source to the processor.

use kindling_recipe::live::Tick;
use kindling_recipe::{Result, bail};
use kindling_stream::Millis;
use kindling_table::Table;

use super::lines::LineParser;
use super::source::StreamSource;
use super::{StreamInputs, StreamState};

/// The simulator's first moments pass at once, so that the charts open with something to see.
const HEAD_START_WINDOWS: f64 = 5.0;
const HEAD_START_EVENTS: usize = 25_000;
const LONGEST_GREETING: u64 = 3;

impl StreamState {
    pub(super) fn tick(&mut self, tick: Tick, inputs: StreamInputs) -> Result<()> {
        self.pacer.measure(&tick);
        let Some(source) = &self.source else { return Ok(()) };
        let Some(clock) = source.clock() else {
            self.dropped += tick.dropped;
            self.pacer.received(tick.lines.len(), tick.waiting);
            return self.receive(&tick.lines, tick.now, false, tick.elapsed, inputs);
        };
        if clock == 0.0 && matches!(source, StreamSource::Simulator(_)) {
            let until = HEAD_START_WINDOWS * self.setup.window_seconds();
            return self.pull(until, HEAD_START_EVENTS, f64::MAX, inputs).map(drop);
        }
        let (until, most) = self.pacer.due(clock, tick.elapsed, self.setup.controls.speed);
        let events = self.pull(until, most, tick.elapsed, inputs)?;
        let reached = self.source.as_ref().and_then(StreamSource::clock).unwrap_or(clock);
        self.pacer.pulled(events, clock..reached, self.setup.controls.speed);
        Ok(())
    }

    /// Takes the events that a simulator or a replay has due, and says how many they were.
    pub(super) fn pull(&mut self, until: f64, most: usize, elapsed: f64, inputs: StreamInputs) -> Result<usize> {
        let (Some(source), Some(_)) = (&mut self.source, &self.processor) else { return Ok(0) };
        let Some(batch) = source.pull(until, most, &self.setup, inputs)? else { return Ok(0) };
        let has_ended = source.has_ended();
        self.process(&batch, false, elapsed, inputs)?;
        if has_ended {
            self.playing = false;
            self.processor.iter_mut().for_each(|processor| processor.finish(&self.setup));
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
        inputs: StreamInputs,
    ) -> Result<()> {
        let Some(source) = &mut self.source else { return Ok(()) };
        if source.has_ended() {
            bail!("The replay has ended and its windows are closed. Press Reset to send events into it.");
        }
        let latest = self.processor.as_ref().and_then(|processor| processor.counter.windows.latest());
        let read = source.read(lines, typed, (now, latest), &self.setup)?;
        self.has_new_columns |= read.new_columns > 0;
        if self.setup.is_feed() && 2 * read.new_columns >= read.batch.columns().len() && self.forget_greeting() {
            return self.receive(lines, now, typed, elapsed, inputs);
        }
        for (line, fault) in read.rejects {
            let stop = if fault.ends_with('?') { "" } else { "." };
            self.note = typed.then(|| format!("That event was rejected. {fault}{stop}"));
            self.rejects.add(fault, line);
        }
        self.prepare(inputs);
        self.process(&read.batch, typed, elapsed, inputs)?;
        if let Some(processor) = self.processor.as_mut().filter(|_| self.setup.is_timed_by_arrival()) {
            processor.advance(now, &self.setup);
        }
        Ok(())
    }

    /// A feed may open with a message or two that are unlike its events, and should not decide what the columns mean.
    fn forget_greeting(&mut self) -> bool {
        let Some(processor) = self.processor.take_if(|processor| processor.counter.counts.events <= LONGEST_GREETING)
        else {
            return false;
        };
        (self.source, self.setup.guessed) = (Some(StreamSource::Lines(LineParser::default())), false);
        for _ in 0..processor.counter.counts.events {
            self.rejects.add("Taken for a greeting".into(), "An opening message, unlike those after it".into());
        }
        true
    }

    fn process(&mut self, batch: &Table, typed: bool, elapsed: f64, inputs: StreamInputs) -> Result<()> {
        let Some(processor) = &mut self.processor else {
            self.dropped += batch.rows() as u64;
            return Ok(());
        };
        processor.pass(elapsed);
        processor.process(batch, typed, &self.setup, inputs.model, &mut self.rejects)?;
        self.collection.iter_mut().try_for_each(|collection| collection.add(batch))?;
        processor.check_size()
    }
}
