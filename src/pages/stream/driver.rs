//! Sends commands and ticks to the worker one at a time, keeps checkpoints, and starts again from one after a failure.

use std::sync::LazyLock;

use futures::StreamExt;
use futures::channel::mpsc::UnboundedReceiver;
use futures::future::{self, Either};
use futures::lock::Mutex;
use gloo::timers::future::TimeoutFuture;
use js_sys::Date;
use kindling_recipe::live::{Command, ProjectItems, Tick};
use kindling_recipe::{Error, Result};
use leptos::prelude::*;
use wasm_bindgen::prelude::wasm_bindgen;
use web_sys::Blob;

use super::feed::Feed;
use super::{Frame, StreamSignals};
use crate::project::{BlobKey, storage};
use crate::session::{OpenProject, Upload, session};
use crate::workers::{Model, ask_stream, stop_stream};

const TICK_MS: f64 = 30.0;
/// After a longer pause, as when the device slept, the stream does not try to catch up.
const MAX_TICK_MS: f64 = 2000.0;
/// Nobody reads faster, and drawing takes a core from the worker.
const REDRAW_MS: f64 = 200.0;
const CHECKPOINT_MS: f64 = 2000.0;
/// Of the worker's time.
const MAX_CHECKPOINT_SHARE: f64 = 0.05;
const MAX_RECOVERIES: u32 = 3;

/// A screen waits for the one before it to store its last checkpoint and stop the worker.
static WORKER_LOCK: LazyLock<Mutex<()>> = LazyLock::new(Mutex::default);

#[wasm_bindgen(js_namespace = performance)]
extern "C" {
    fn now() -> f64;
}

pub struct Driver {
    project: OpenProject,
    screen: StreamSignals,
    preset: Vec<Command>,
    items: ProjectItems,
    /// The newest, which may not be on screen yet.
    frame: Option<Frame>,
    /// Kept here too, for a browser that refuses to store it.
    checkpoint: Option<Blob>,
    model: Option<(BlobKey, Model)>,
    feed: Option<Feed>,
    clock: Clock,
    /// Since the last checkpoint.
    recoveries: u32,
}

/// In milliseconds.
#[derive(Default)]
struct Clock {
    last_tick: f64,
    tick_took: f64,
    redraw_due: f64,
    checkpoint_due: f64,
}

impl Driver {
    /// `preset` is sent if the stream has never run.
    pub fn new(project: OpenProject, screen: StreamSignals, preset: Vec<Command>) -> Self {
        let (items, frame, checkpoint, model, feed, clock, recoveries) = Default::default();
        Self { project, screen, preset, items, frame, checkpoint, model, feed, clock, recoveries }
    }

    /// Runs until the screen is left.
    pub async fn run(mut self, mut commands: UnboundedReceiver<Command>) {
        let _lock = WORKER_LOCK.lock().await;
        loop {
            let tick_due = match self.is_playing() {
                true => Either::Left(TimeoutFuture::new((self.clock.last_tick + TICK_MS - now()) as u32)),
                false => Either::Right(future::pending()),
            };
            let outcome = match future::select(commands.next(), tick_due).await {
                Either::Left((Some(command), _)) => self.handle(command).await,
                Either::Left((None, _)) => break,
                Either::Right(_) => self.tick().await,
            };
            if let Err(cause) = outcome {
                self.recover(cause).await;
            }
            self.follow_feed();
        }
        self.feed = None;
        if self.is_playing() {
            // If it fails, the checkpoint before it stands.
            drop(self.save().await);
        }
        stop_stream();
    }

    fn is_playing(&self) -> bool {
        self.frame.as_ref().is_some_and(|frame| frame.playing)
    }

    async fn handle(&mut self, command: Command) -> Result<()> {
        match command {
            Command::Open(items) => {
                self.items = items;
                self.checkpoint = storage::checkpoint(&self.project.id.get_untracked(), None).await.ok().flatten();
                self.open().await?;
                if self.checkpoint.is_none() {
                    for command in std::mem::take(&mut self.preset) {
                        self.reconfigure(command, None).await?;
                    }
                }
            }
            Command::Update(ref items) => {
                self.items = items.clone();
                self.reconfigure(command, None).await?;
            }
            command => {
                self.screen.note.try_set(None);
                self.recoveries = 0;
                let collected = match command {
                    Command::Set { .. } => self.reconfigure(command, None).await.map(|()| None)?,
                    command => self.ask(command).await?,
                };
                self.show();
                self.save().await?;
                if let Some(csv) = collected {
                    session().add_table(self.project, Upload::new(&[&("events.csv".into(), csv)]));
                }
            }
        }
        Ok(())
    }

    async fn open(&mut self) -> Result<()> {
        self.reconfigure(Command::Open(self.items.clone()), self.checkpoint.clone()).await
    }

    /// A command after which another table or model may be needed.
    async fn reconfigure(&mut self, command: Command, file: Option<Blob>) -> Result<()> {
        self.ask_without_inputs(command, file).await?;
        self.ask(Command::Refresh).await?;
        self.show();
        Ok(())
    }

    async fn tick(&mut self) -> Result<()> {
        let start = now();
        let elapsed = (start - std::mem::replace(&mut self.clock.last_tick, start)).min(MAX_TICK_MS) / 1000.0;
        let received = self.feed.as_ref().zip(self.frame.as_ref()).map(|(feed, frame)| feed.take(frame.batch_size));
        let took = self.clock.tick_took / 1000.0;
        self.ask(Command::Tick(Tick { elapsed, took, now: Date::now() as i64, ..received.unwrap_or_default() }))
            .await?;
        self.clock.tick_took = now() - start;
        let has_new_form = self.frame.as_ref().is_some_and(|frame| frame.form.is_some());
        if start >= self.clock.redraw_due || has_new_form || !self.is_playing() {
            self.show();
        }
        if start >= self.clock.checkpoint_due || !self.is_playing() {
            self.save().await?;
        }
        Ok(())
    }

    async fn save(&mut self) -> Result<()> {
        let start = now();
        self.checkpoint = self.ask_without_inputs(Command::Checkpoint, None).await?;
        self.clock.checkpoint_due = start + CHECKPOINT_MS.max((now() - start) / MAX_CHECKPOINT_SHARE);
        self.recoveries = 0;
        let events = self.frame.as_ref().and_then(|frame| frame.stats.first()).map_or("0", |events| &events.value);
        let stored = storage::checkpoint(&self.project.id.get_untracked(), self.checkpoint.clone()).await;
        self.screen.checkpoint.try_set(match stored {
            Ok(_) => format!("Checkpoint at event {events}: a reload goes on from there."),
            Err(_) => "This browser does not store checkpoints, so a reload starts afresh.".into(),
        });
        Ok(())
    }

    async fn recover(&mut self, mut cause: Error) {
        while self.recoveries < MAX_RECOVERIES {
            self.recoveries += 1;
            match self.open().await {
                Ok(()) => return self.note(format!("The stream has gone on from the last checkpoint. {cause}")),
                Err(next) => cause = next,
            }
        }
        // Without its table and model, and paused, it can at least be given other settings.
        if self.ask_without_inputs(Command::Open(self.items.clone()), self.checkpoint.clone()).await.is_ok() {
            drop(self.ask_without_inputs(Command::Pause, None).await);
        }
        self.frame.iter_mut().for_each(|frame| frame.playing = false);
        self.show();
        self.note(format!("The stream has stopped. {cause}"));
    }

    /// With the table and the model that the last frame asked for.
    async fn ask(&mut self, command: Command) -> Result<Option<Blob>> {
        let (table, model) = self.frame.as_ref().map(|frame| (frame.table, frame.model)).unwrap_or_default();
        let (table, model) =
            (table.and_then(|id| untrack(|| self.project.table(id))), model.and_then(|id| self.model(id)));
        Ok(self.receive(ask_stream(command, table, model, None).await?))
    }

    async fn ask_without_inputs(&mut self, command: Command, file: Option<Blob>) -> Result<Option<Blob>> {
        Ok(self.receive(ask_stream(command, None, None, file).await?))
    }

    fn receive(&mut self, (mut frame, file): (Frame, Option<Blob>)) -> Option<Blob> {
        if !self.is_playing() {
            self.clock.last_tick = now();
        }
        frame.note.take().into_iter().for_each(|note| self.note(note));
        self.frame = Some(frame);
        file
    }

    /// The same one from tick to tick, so that the worker opens it once.
    fn model(&mut self, run: u32) -> Option<Model> {
        let key = self.project.peek(|project| project.run(run)?.model.clone())?;
        let file = self.project.peek(|project| project.blob(&key))?;
        self.model.take_if(|(known, _)| *known != key);
        Some(self.model.get_or_insert_with(|| (key, Model::new(file))).1.clone())
    }

    fn show(&mut self) {
        if let Some(form) = self.frame.as_mut().and_then(|frame| frame.form.take()) {
            self.screen.form.try_set(form);
        }
        self.screen.frame.try_set(self.frame.clone());
        self.clock.redraw_due = now() + REDRAW_MS;
    }

    fn note(&self, text: String) {
        self.screen.note.try_set(Some(text));
    }

    fn follow_feed(&mut self) {
        let address = self.frame.as_ref().filter(|frame| frame.playing).and_then(|frame| frame.feed.as_ref());
        if self.feed.as_ref().map(|feed| &feed.address) != address {
            self.screen.connection.try_set(None);
            self.feed = address.map(|address| Feed::connect(address.clone(), self.screen.connection));
        }
    }
}
