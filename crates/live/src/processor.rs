//! What is done with each micro-batch: windows, users' paths, texts, and the model.

use kindling_recipe::live::LogEntry;
use kindling_recipe::words::count;
use kindling_recipe::{Result, ensure};
use kindling_runtime::SavedModel;
use kindling_stream::{Arrival, ClosedWindow, Millis, WindowShape};
use kindling_table::{Column, Table};
use kindling_task_sequences::SequenceModel;
use kindling_task_stream::counter::{Disposition, WindowCounter, duration};
use kindling_task_stream::events::{Events, named};
use serde::{Deserialize, Serialize};

use super::history::History;
use super::lines::ARRIVED;
use super::log::{Log, clock_text};
use super::paths::UserPaths;
use super::posts::TextTrends;
use super::scorer::{AcceptedEvent, Scorer, ScoringContext};
use super::setup::Setup;

/// Each closing window is summed from its panes while the stream waits.
const MAX_OVERLAP: Millis = 120;
const MAX_HELD: usize = 2_000_000;
const DESCRIBED_COLUMNS: usize = 8;

#[derive(Serialize, Deserialize)]
pub(super) struct Processor {
    #[serde(rename = "counter")]
    pub counter: WindowCounter,
    #[serde(rename = "history")]
    pub history: History,
    #[serde(rename = "paths")]
    pub paths: Option<UserPaths>,
    #[serde(rename = "posts")]
    pub posts: Option<TextTrends>,
    /// `None` until the model is chosen.
    #[serde(rename = "scorer")]
    pub scorer: Option<Scorer>,
    #[serde(rename = "events")]
    pub events: Log,
    #[serde(rename = "typed")]
    pub typed: Log,
    #[serde(rename = "late")]
    pub late: Log,
    #[serde(rename = "odd")]
    pub odd: Log,
}

impl Processor {
    pub fn new(setup: &Setup, sample: &Table) -> Result<Self> {
        let (settings, controls) = (setup.counting(), &setup.controls);
        Events::new(&sample.take(&[]), &settings, 0)?;
        let counter = WindowCounter::new(&settings)?;
        if let WindowShape::Sliding { length, slide } = counter.shape {
            ensure!(
                length <= slide * MAX_OVERLAP,
                "Here, at most {MAX_OVERLAP} windows can overlap. Make “Slide” longer."
            );
        }
        named(sample, &controls.item)?;
        Ok(Self {
            history: History::new(counter.shape, &settings),
            paths: named(sample, &controls.user)?.map(|_| UserPaths::new(setup.expiry())),
            posts: named(sample, &controls.text)?.map(|_| TextTrends::new(counter.shape, counter.lateness)),
            counter,
            scorer: None,
            events: Log::new(8),
            typed: Log::new(3),
            late: Log::new(4),
            odd: Log::new(4),
        })
    }

    pub fn choose_model(&mut self, setup: &Setup, sample: &Table, model: Option<&SavedModel>) {
        self.scorer = Some(Scorer::new(setup, sample, model));
        let saved = model.filter(|_| setup.saved_model().is_some()).and_then(SavedModel::downcast::<SequenceModel>);
        self.paths.iter_mut().for_each(|paths| paths.match_saved(saved.map(|model| &model.saved)));
    }

    /// Real time passes.
    pub fn pass(&mut self, elapsed: f64) {
        let matches = self.paths.as_mut().map(|paths| &mut paths.matches);
        [&mut self.events, &mut self.late, &mut self.odd].into_iter().chain(matches).for_each(|log| log.pass(elapsed));
    }

    pub fn process(
        &mut self,
        batch: &Table,
        typed: bool,
        setup: &Setup,
        model: Option<&SavedModel>,
        rejects: &mut Log,
    ) -> Result<()> {
        let (settings, roles) = (setup.counting(), ColumnRoles::new(batch, setup)?);
        let events = Events::new(batch, &settings, self.counter.counts.events)?;
        let (mut seen, mut closed) = (Vec::with_capacity(batch.rows()), Vec::new());
        for row in 0..batch.rows() {
            let (time, arrival) = match self.counter.take(&events, row, &mut closed) {
                Disposition::Arrived(time, arrival) => (time, arrival),
                Disposition::FilteredOut => continue,
                Disposition::Rejected => {
                    rejects.add(events.fault(row), roles.describe(row));
                    continue;
                }
            };
            let delay = self.counter.delay(time);
            let (now, head) = (time + delay, || roles.head(row, time));
            if arrival != Arrival::InTime {
                let missed = if arrival == Arrival::TooLate { "not counted" } else { "missed a window" };
                let late = || {
                    LogEntry::new(
                        format!("{} · {} late, {missed}", head(), duration(delay / 100 * 100)),
                        roles.describe(row),
                    )
                };
                self.late.sample(late);
            }
            let text = |column: Option<&'_ Column>| column.and_then(|column| column.text(row)).map(String::from);
            if let Some((posts, text)) = self.posts.as_mut().zip(text(roles.text)) {
                posts.add(&text, time, now, setup.window());
            }
            let user = self.paths.as_mut().zip(roles.user.and_then(|user| user.text(row)));
            let item = roles.item.and_then(|item| item.text(row));
            let before = user.map(|(paths, user)| paths.step(&user, item.as_deref(), now, setup, head));
            seen.push(AcceptedEvent { row, time, now, before: before.unwrap_or_default() });
        }
        self.chart(closed, setup);

        let context = ScoringContext { setup, model, paths: self.paths.as_ref(), step: self.history.step() };
        let scored = self.scorer.as_mut().map(|scorer| scorer.score(batch, &seen, context)).unwrap_or_default();
        for (place, &AcceptedEvent { row, time, .. }) in seen.iter().enumerate() {
            let verdict = scored.get(place);
            let entry = || {
                let entry = LogEntry::new(roles.head(row, time), roles.describe(row));
                verdict.into_iter().fold(entry, |entry, verdict| verdict.beside(entry))
            };
            if typed {
                self.typed.show(entry())
            } else {
                self.events.sample(entry)
            }
            if verdict.is_some_and(|verdict| verdict.is_odd()) {
                self.odd.sample(entry);
            }
        }
        Ok(())
    }

    /// Time passes without an event.
    pub fn advance(&mut self, now: Millis, setup: &Setup) {
        let mut closed = Vec::new();
        self.counter.windows.advance(now, &mut closed);
        self.chart(closed, setup);
        let now = self.counter.windows.latest().unwrap_or(now);
        self.paths.iter_mut().for_each(|paths| paths.advance(now, setup));
        self.posts.iter_mut().for_each(|posts| posts.advance(now, setup.window()));
    }

    pub fn finish(&mut self, setup: &Setup) {
        let mut closed = Vec::new();
        self.counter.windows.finish(&mut closed);
        self.chart(closed, setup);
    }

    pub fn retrain(&mut self) {
        self.scorer.iter_mut().zip(self.counter.windows.latest()).for_each(|(scorer, now)| scorer.retrain(now));
    }

    pub fn check_size(&self) -> Result<()> {
        ensure!(
            self.counter.windows.held() + self.posts.as_ref().map_or(0, |posts| posts.tags.held()) <= MAX_HELD,
            "The open windows hold over {} totals, so the stream was paused. Shorten “Window” or “Lateness”, or \
             count by a column with fewer values.",
            count(MAX_HELD)
        );
        Ok(())
    }

    fn chart(&mut self, closed: Vec<ClosedWindow>, setup: &Setup) {
        let settings = setup.counting();
        closed.into_iter().for_each(|window| self.history.add(window, &settings));
    }
}

/// A batch's columns, by what they mean.
struct ColumnRoles<'a> {
    user: Option<&'a Column>,
    item: Option<&'a Column>,
    text: Option<&'a Column>,
    /// All but the user and the time.
    others: Vec<&'a Column>,
    window: Millis,
}

impl<'a> ColumnRoles<'a> {
    fn new(batch: &'a Table, setup: &Setup) -> Result<Self> {
        let [user, item, text] =
            [&setup.controls.user, &setup.controls.item, &setup.controls.text].map(|role| named(batch, role));
        let in_head =
            [&setup.controls.user, &setup.stream.time].into_iter().flatten().map(|role| &*role.0).chain([ARRIVED]);
        let others = batch.columns().iter().filter(|column| in_head.clone().all(|name| name != column.name()));
        let mut others: Vec<_> = others.collect();
        let text = text?;
        others.sort_by_key(|column| text.is_none_or(|text| text.name() != column.name()));
        Ok(Self { user: user?, item: item?, text, others, window: setup.window() })
    }

    /// "12:05:09 · visitor 8272".
    fn head(&self, row: usize, time: Millis) -> String {
        let who = self.user.and_then(|user| Some(format!(" · {} {}", user.name(), user.text(row)?)));
        clock_text(time, self.window) + &who.unwrap_or_default()
    }

    fn describe(&self, row: usize) -> String {
        let cell = |column: &&Column| {
            let speaks_for_itself = self.text.is_some_and(|text| text.name() == column.name());
            column
                .text(row)
                .map(|text| if speaks_for_itself { text.into() } else { format!("{}: {text}", column.name()) })
        };
        self.others.iter().filter_map(cell).take(DESCRIBED_COLUMNS).collect::<Vec<_>>().join(" · ")
    }
}
