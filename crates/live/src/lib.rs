//! The running stream behind the Stream screen. It answers each command, a tick among them, with a frame: every
//! word and figure that the screen shows.
//!
//! It has no clock and holds no table or model. All the rest is in its checkpoint.

mod collection;
mod form;
mod history;
mod intake;
mod learner;
mod lines;
mod log;
mod pacer;
mod panel;
mod paths;
mod posts;
mod processor;
mod scorer;
mod setup;
mod source;
#[cfg(test)]
mod tests;
mod view;

use kindling_recipe::live::{Command, Frame, Injection, ProjectItems};
use kindling_recipe::{Error, Result, bail};
use kindling_runtime::{SavedModel, decode, encode};

use kindling_table::Table;
use serde::{Deserialize, Serialize};

use self::collection::Collection;
use self::log::Log;
use self::pacer::Pacer;
use self::processor::Processor;
use self::setup::{Change, Setup};
use self::source::StreamSource;

/// A checkpoint of another version is set aside.
const VERSION: u32 = 1;
const REJECTS_KEPT: usize = 50;

/// The table and the saved model that the last frame asked for.
#[derive(Clone, Copy, Default)]
pub struct StreamInputs<'a> {
    pub table: Option<&'a Table>,
    pub model: Option<&'a SavedModel>,
}

/// A stream, once it has been opened.
#[derive(Default)]
pub struct LiveStream(Option<StreamState>);

impl LiveStream {
    /// Takes a command and gives a frame. A file is a checkpoint, or the events that were collected.
    pub fn answer(
        &mut self,
        command: Command,
        inputs: StreamInputs,
        file: Option<Vec<u8>>,
    ) -> Result<(Frame, Option<Vec<u8>>)> {
        if let Command::Open(_) = command {
            self.0 = Some(StreamState::open(file));
        }
        let Some(live) = &mut self.0 else { bail!("The stream's worker was lost.") };
        let (was_ready, is_tick) = (live.processor.is_some(), matches!(command, Command::Tick(_)));
        let file = live.execute(command, inputs).unwrap_or_else(|error| {
            (live.note, live.playing) = (Some(error.message), live.playing && !is_tick);
            None
        });
        let with_form = !is_tick || was_ready != live.processor.is_some() || std::mem::take(&mut live.has_new_columns);
        Ok((live.frame(with_form), file))
    }
}

#[derive(Serialize, Deserialize)]
struct StreamState {
    #[serde(rename = "setup")]
    setup: Setup,
    #[serde(rename = "playing")]
    playing: bool,
    /// `None` until it has the table that it needs.
    #[serde(rename = "source")]
    source: Option<StreamSource>,
    /// `None` until the source's columns are known, and while the settings cannot work.
    #[serde(rename = "work")]
    processor: Option<Processor>,
    #[serde(rename = "rejects")]
    rejects: Log,
    /// Lines of a feed that were thrown away unread.
    #[serde(rename = "dropped")]
    dropped: u64,
    #[serde(rename = "collection")]
    collection: Option<Collection>,
    #[serde(skip)]
    items: ProjectItems,
    #[serde(skip)]
    pacer: Pacer,
    /// Why the settings cannot work.
    #[serde(skip)]
    problem: Option<String>,
    /// What went wrong with the last command. It is said once.
    #[serde(skip)]
    note: Option<String>,
    #[serde(skip)]
    has_new_columns: bool,
}

impl StreamState {
    fn new(setup: Setup, items: ProjectItems) -> Self {
        let (playing, source, processor, dropped, collection, pacer, problem, note, has_new_columns) =
            Default::default();
        let rejects = Log::new(REJECTS_KEPT);
        Self {
            setup,
            playing,
            source,
            processor,
            rejects,
            dropped,
            collection,
            items,
            pacer,
            problem,
            note,
            has_new_columns,
        }
    }

    fn open(checkpoint: Option<Vec<u8>>) -> Self {
        let fresh = Self::new(Setup::default(), ProjectItems::default());
        match checkpoint.map(|bytes| decode::<(u32, Self)>(&bytes)) {
            None => fresh,
            // Nothing is connected to without being asked.
            Some(Ok((VERSION, live))) => Self { playing: live.playing && !live.setup.is_feed(), ..live },
            Some(_) => Self {
                note: Some("The last checkpoint could not be read, so the stream starts afresh.".into()),
                ..fresh
            },
        }
    }

    fn execute(&mut self, command: Command, inputs: StreamInputs) -> Result<Option<Vec<u8>>> {
        match command {
            Command::Open(items) | Command::Update(items) => return self.update(items).map(|()| None),
            // The inputs are those of the old settings.
            Command::Set { key, value } => return self.set(&key, &value).map(|()| None),
            Command::Checkpoint => return encode(&(VERSION, &*self)).map(Some),
            Command::TakeCollected => return Ok(self.collection.take().map(Collection::into_csv)),
            Command::Reset => {
                self.restart();
                self.playing = false;
            }
            _ => {}
        }
        self.prepare(inputs);
        match command {
            Command::Play => self.play(inputs)?,
            Command::Pause => self.playing = false,
            Command::Tick(tick) if self.playing => self.tick(tick, inputs)?,
            Command::Step => {
                self.playing = false;
                self.pull(f64::MAX, 1, f64::MAX, inputs)?;
            }
            Command::Inject(injection) => self.inject(injection),
            Command::Retrain => self.processor.iter_mut().for_each(Processor::retrain),
            Command::Send { text, now } => self.receive(&[text], now, true, f64::MAX, inputs)?,
            Command::Collect => self.collection = Some(Collection::new(self.setup.controls.collect as usize)),
            _ => {}
        }
        Ok(None)
    }

    fn update(&mut self, items: ProjectItems) -> Result<()> {
        self.items = items;
        if self.setup.table().is_some_and(|id| self.items.table(id).is_none()) {
            self.setup = Setup::default();
            self.restart();
            self.playing = false;
            bail!("The stream's table is no longer in the project, so it starts afresh.");
        }
        if self.setup.saved_model().is_some_and(|id| self.items.model(id).is_none()) {
            self.set("model", "none")?;
            bail!("The stream's model is no longer in the project.");
        }
        Ok(())
    }

    fn set(&mut self, key: &str, value: &str) -> Result<()> {
        match self.setup.set(key, value)? {
            Change::Source => {
                self.restart();
                self.playing &= !self.setup.is_feed();
            }
            // A feed's columns are kept, to choose from.
            Change::Counting if matches!(self.source, Some(StreamSource::Lines(_))) => self.processor = None,
            Change::Counting => self.restart(),
            Change::Model => self.processor.iter_mut().for_each(|processor| processor.scorer = None),
            Change::Nothing => {}
        }
        Ok(())
    }

    fn restart(&mut self) {
        let fresh = Self::new(self.setup.clone(), std::mem::take(&mut self.items));
        *self = Self { playing: self.playing, ..fresh };
    }

    /// Makes whatever is missing and can be made now.
    fn prepare(&mut self, inputs: StreamInputs) {
        let mut prepare = || {
            if self.source.as_ref().is_none_or(|source| !source.fits(inputs)) {
                (self.source, self.processor) = (None, None);
                self.source = Some(StreamSource::new(&self.setup, inputs)?);
            }
            let Some(source) = &mut self.source else { return Ok(()) };
            source.tune(&self.setup);
            if self.processor.as_ref().is_some_and(|processor| processor.scorer.is_some()) {
                return Ok(());
            }
            let Some(sample) = source.sample(inputs)? else { return Ok(()) };
            self.setup.guess(&sample);
            let processor = match &mut self.processor {
                Some(processor) => processor,
                None => self.processor.insert(Processor::new(&self.setup, &sample)?),
            };
            processor.choose_model(&self.setup, &sample, inputs.model);
            Ok(())
        };
        self.problem = prepare().err().map(|error: Error| error.message);
    }

    fn play(&mut self, inputs: StreamInputs) -> Result<()> {
        self.setup.check_address()?;
        if self.source.as_ref().is_some_and(StreamSource::has_ended) {
            self.restart();
            self.prepare(inputs);
        }
        (self.playing, self.pacer) = (true, Pacer::default());
        Ok(())
    }

    fn inject(&mut self, injection: Injection) {
        if let Some(StreamSource::Simulator(simulator)) = &mut self.source {
            simulator.inject(injection);
        }
    }
}
