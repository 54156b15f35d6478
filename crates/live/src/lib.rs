//! The running stream behind the Stream screen. It answers each command, a tick among them, with a frame: every
//! word and figure that the screen shows.
//!
//! It has no clock and holds no table or model. All the rest is in its checkpoint.

mod collection;
mod command;
mod form;
mod frame;
mod history;
mod intake;
mod lines;
mod log;
mod pace;
mod paths;
mod posts;
mod pupil;
mod scorer;
mod setup;
mod source;
#[cfg(test)]
mod tests;
mod view;
mod work;

use kindling_recipe::{Error, Result, bail};
use kindling_runtime::{SavedModel, decode, encode};
use kindling_stream::Injection;
use kindling_table::Table;
use serde::{Deserialize, Serialize};

use self::collection::Collection;
use self::command::{Catalogue, Command};
use self::log::Log;
use self::pace::Pace;
use self::setup::{Change, Setup};
use self::source::Source;
use self::work::Work;

/// A checkpoint of another version is set aside.
const VERSION: u32 = 1;
const REJECTS_KEPT: usize = 50;

/// The table and the saved model that the last frame asked for.
#[derive(Clone, Copy, Default)]
pub struct Supplies<'a> {
    pub table: Option<&'a Table>,
    pub model: Option<&'a SavedModel>,
}

/// A stream, once it has been opened.
#[derive(Default)]
pub struct LiveStream(Option<Live>);

impl LiveStream {
    /// Takes a command and gives a frame, both as JSON. A file is a checkpoint, or the events that were collected.
    pub fn answer(
        &mut self,
        command: &str,
        supplies: Supplies,
        file: Option<Vec<u8>>,
    ) -> Result<(String, Option<Vec<u8>>)> {
        let unfit = |error: serde_json::Error| Error::new(format!("The page and its engine disagree ({error})."));
        let command: Command = serde_json::from_str(command).map_err(unfit)?;
        if let Command::Open(_) = command {
            self.0 = Some(Live::open(file));
        }
        let Some(live) = &mut self.0 else { bail!("The stream's worker was lost.") };
        let (was_ready, is_tick) = (live.work.is_some(), matches!(command, Command::Tick(_)));
        let file = live.obey(command, supplies).unwrap_or_else(|error| {
            (live.note, live.playing) = (Some(error.message), live.playing && !is_tick);
            None
        });
        let with_form = !is_tick || was_ready != live.work.is_some() || std::mem::take(&mut live.has_new_columns);
        Ok((serde_json::to_string(&live.frame(with_form)).map_err(unfit)?, file))
    }
}

#[derive(Serialize, Deserialize)]
struct Live {
    setup: Setup,
    playing: bool,
    /// `None` until it has the table that it needs.
    source: Option<Source>,
    /// `None` until the source's columns are known, and while the settings cannot work.
    work: Option<Work>,
    rejects: Log,
    /// Lines of a feed that were thrown away unread.
    dropped: u64,
    collection: Option<Collection>,
    #[serde(skip)]
    catalogue: Catalogue,
    #[serde(skip)]
    pace: Pace,
    /// Why the settings cannot work.
    #[serde(skip)]
    problem: Option<String>,
    /// What went wrong with the last command. It is said once.
    #[serde(skip)]
    note: Option<String>,
    #[serde(skip)]
    has_new_columns: bool,
}

impl Live {
    fn new(setup: Setup, catalogue: Catalogue) -> Self {
        let (playing, source, work, dropped, collection, pace, problem, note, has_new_columns) = Default::default();
        let rejects = Log::new(REJECTS_KEPT);
        Self {
            setup,
            playing,
            source,
            work,
            rejects,
            dropped,
            collection,
            catalogue,
            pace,
            problem,
            note,
            has_new_columns,
        }
    }

    fn open(checkpoint: Option<Vec<u8>>) -> Self {
        let fresh = Self::new(Setup::default(), Catalogue::default());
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

    fn obey(&mut self, command: Command, supplies: Supplies) -> Result<Option<Vec<u8>>> {
        match command {
            Command::Open(catalogue) | Command::Offer(catalogue) => return self.offer(catalogue).map(|()| None),
            // The supplies are those of the old settings.
            Command::Set { key, value } => return self.set(&key, &value).map(|()| None),
            Command::Checkpoint => return encode(&(VERSION, &*self)).map(Some),
            Command::Collected => return Ok(self.collection.take().map(Collection::into_csv)),
            Command::Reset => {
                self.restart();
                self.playing = false;
            }
            _ => {}
        }
        self.prepare(supplies);
        match command {
            Command::Play => self.play(supplies)?,
            Command::Pause => self.playing = false,
            Command::Tick(tick) if self.playing => self.tick(tick, supplies)?,
            Command::Step => {
                self.playing = false;
                self.pull(f64::MAX, 1, f64::MAX, supplies)?;
            }
            Command::Inject(injection) => self.inject(injection),
            Command::Retrain => self.work.iter_mut().for_each(Work::retrain),
            Command::Send { text, now } => self.receive(&[text], now, true, f64::MAX, supplies)?,
            Command::Collect => self.collection = Some(Collection::new(self.setup.controls.collect as usize)),
            _ => {}
        }
        Ok(None)
    }

    fn offer(&mut self, catalogue: Catalogue) -> Result<()> {
        self.catalogue = catalogue;
        if self.setup.table().is_some_and(|id| self.catalogue.table(id).is_none()) {
            self.setup = Setup::default();
            self.restart();
            self.playing = false;
            bail!("The stream's table is no longer in the project, so it starts afresh.");
        }
        if self.setup.saved_model().is_some_and(|id| self.catalogue.model(id).is_none()) {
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
            Change::Counting if matches!(self.source, Some(Source::Lines(_))) => self.work = None,
            Change::Counting => self.restart(),
            Change::Model => self.work.iter_mut().for_each(|work| work.scorer = None),
            Change::Nothing => {}
        }
        Ok(())
    }

    fn restart(&mut self) {
        let fresh = Self::new(self.setup.clone(), std::mem::take(&mut self.catalogue));
        *self = Self { playing: self.playing, ..fresh };
    }

    /// Makes whatever is missing and can be made now.
    fn prepare(&mut self, supplies: Supplies) {
        let mut prepare = || {
            if self.source.as_ref().is_none_or(|source| !source.fits(supplies)) {
                (self.source, self.work) = (None, None);
                self.source = Some(Source::new(&self.setup, supplies)?);
            }
            let Some(source) = &mut self.source else { return Ok(()) };
            source.tune(&self.setup);
            if self.work.as_ref().is_some_and(|work| work.scorer.is_some()) {
                return Ok(());
            }
            let Some(sample) = source.sample(supplies)? else { return Ok(()) };
            self.setup.guess(&sample);
            let work = match &mut self.work {
                Some(work) => work,
                None => self.work.insert(Work::new(&self.setup, &sample)?),
            };
            work.choose_model(&self.setup, &sample, supplies.model);
            Ok(())
        };
        self.problem = prepare().err().map(|error: Error| error.message);
    }

    fn play(&mut self, supplies: Supplies) -> Result<()> {
        self.setup.check_address()?;
        if self.source.as_ref().is_some_and(Source::has_ended) {
            self.restart();
            self.prepare(supplies);
        }
        (self.playing, self.pace) = (true, Pace::default());
        Ok(())
    }

    fn inject(&mut self, injection: Injection) {
        if let Some(Source::Simulator(simulator)) = &mut self.source {
            simulator.inject(injection);
        }
    }
}
