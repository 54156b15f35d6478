//! The frame that shows a stream as it stands.

use kindling_recipe::read::ColumnType;
use kindling_recipe::report::Stat;
use kindling_recipe::words::{count, number, plural};
use kindling_stream::Injection;
use kindling_task_stream::counter::{Tally, duration};

use super::Live;
use super::command::Command;
use super::form::form;
use super::frame::{Button, Content, Frame, Panel};
use super::source::Source;
use super::work::Work;

impl Live {
    pub(super) fn frame(&mut self, with_form: bool) -> Frame {
        let setup = &self.setup;
        let table = setup.table().and_then(|id| self.catalogue.table(id));
        let (title, origin) = match (&*setup.controls.source, table) {
            ("clicks", None) => ("News site visitors".into(), "Simulated"),
            ("clicks", Some(table)) => (format!("Visitors like those of {table}"), "Simulated"),
            ("posts", _) => ("Short posts".into(), "Simulated"),
            ("payments", _) => ("Card payments".into(), "Simulated"),
            ("hand", _) => ("Your own events".into(), "Typed"),
            ("feed", _) => ("A live feed".into(), "Real"),
            _ => (table.unwrap_or_default().into(), "Replayed"),
        };
        let status = match () {
            () if self.playing => "Running",
            () if self.source.as_ref().is_some_and(Source::has_ended) => "Ended",
            () if self.tally().events == 0 => "Ready",
            () => "Paused",
        };
        let fields = || self.source.iter().flat_map(Source::fields);
        Frame {
            title,
            lead: self.lead(),
            origin,
            status,
            playing: self.playing,
            buttons: self.buttons(),
            form: with_form.then(|| form(setup, &self.catalogue, &fields().map(|(name, _)| name).collect::<Vec<_>>())),
            problem: self.problem.clone(),
            stats: self.stats(),
            panels: self.panels(),
            example: self.example(fields()),
            table: setup.table(),
            model: setup.saved_model(),
            feed: (self.playing && setup.is_feed()).then(|| setup.controls.address.clone()),
            appetite: self.pace.appetite(),
            note: self.note.take(),
        }
    }

    fn lead(&self) -> &'static str {
        match &*self.setup.controls.source {
            "clicks" => {
                "Made-up visitors click from page to page. Their clicks are counted as they come, and a model guesses \
                 each next page. Press Drift to change their habits, and watch the model fail and recover."
            }
            "posts" => {
                "Made-up people write posts. Topics and hashtags are counted as they come, and a model guesses each \
                 post's mood. Press Drift to change their slang, or Anomaly for a flood of one hashtag."
            }
            "payments" => {
                "Made-up people pay by card. A model learns what usual payments are like, and points out the odd ones. \
                 Press Anomaly to steal a card."
            }
            "hand" => "The only events are those that you type. They are counted by this device's clock.",
            "feed" => "Events from the address that you give are counted as they arrive.",
            _ => "The table's rows arrive one after another, as if they were happening now.",
        }
    }

    fn tally(&self) -> Tally {
        self.work.as_ref().map(|work| work.counter.tally).unwrap_or_default()
    }

    fn buttons(&self) -> Vec<Button> {
        let mut buttons = Vec::new();
        if self.setup.is_simulated() {
            let anomaly = match &*self.setup.controls.source {
                "clicks" => "A bot hammers one page for three seconds.",
                "posts" => "One hashtag floods in for three seconds.",
                _ => "A stolen card is used for three seconds.",
            };
            buttons.extend([
                Button::new("Burst", "Four times the events for four seconds.", Command::Inject(Injection::Burst)),
                Button::new("Drift", "People change their habits from now on.", Command::Inject(Injection::Drift)),
                Button::new("Anomaly", anomaly, Command::Inject(Injection::Anomaly)),
            ]);
        }
        if self.setup.is_simulated() || self.setup.replayed_table().is_some() {
            buttons.push(Button::new("Step", "Pauses, and takes one event.", Command::Step));
        }
        let (label, command) = match (self.playing, self.setup.is_feed()) {
            (true, true) => ("Disconnect", Command::Pause),
            (true, false) => ("Pause", Command::Pause),
            (false, true) => ("Connect", Command::Play),
            (false, false) => ("Play", Command::Play),
        };
        buttons.push(Button::new("Reset", "Forgets every event, and starts from the first.", Command::Reset));
        buttons.push(Button { primary: true, ..Button::new(label, "", command) });
        buttons
    }

    fn stats(&self) -> Vec<Stat> {
        let stat =
            |label: &str, value: u64, help: String| Stat { label: label.into(), value: number(value as f64), help };
        let Tally { events, filtered_out, partly_late, too_late, .. } = self.tally();
        let notes = [
            self.playing.then(|| self.pace.throughput()),
            match &self.source {
                Some(Source::Replay(replay)) => Some(format!("of {}", plural(replay.rows, "row"))),
                _ => None,
            },
            (filtered_out > 0).then(|| format!("{} filtered out", number(filtered_out as f64))),
        ];
        let notes: Vec<_> = notes.into_iter().flatten().collect();
        let mut stats = vec![stat("Events", events, if notes.is_empty() { "so far".into() } else { notes.join(", ") })];
        if let (Some(Work { paths: Some(paths), .. }), Some(user)) = (&self.work, &self.setup.controls.user) {
            let evicted =
                (paths.users.evicted > 0).then(|| format!(", {} sooner for room", number(paths.users.evicted as f64)));
            let help =
                format!("forgotten after {} of silence{}", duration(self.setup.expiry()), evicted.unwrap_or_default());
            let noun = if self.setup.is_simulated() { &*user.0 } else { "user" };
            stats.push(stat(&format!("Active {noun}s"), paths.users.states().len() as u64, help));
        }
        let backlog = if self.playing { self.pace.backlog() } else { "not running".into() };
        stats.push(Stat { label: "Batch time".into(), value: self.pace.batch_time(), help: backlog });
        let in_part = format!("{} more were late, but count in part", number(partly_late as f64));
        stats.push(stat("Too late to count", too_late, in_part));
        if self.setup.is_feed() {
            stats.push(stat("Dropped", self.dropped, "the oldest go when too many wait".into()));
        }
        stats
    }

    fn panels(&self) -> Vec<Panel> {
        let mut panels = Vec::new();
        if let Some(work) = &self.work {
            let saved = self.setup.saved_model().and_then(|id| self.catalogue.model(id));
            panels.extend(work.history.panels(&work.counter, &self.setup.counting()));
            panels.extend(work.scorer.iter().flat_map(|scorer| scorer.panels(&self.setup, saved)));
            if work.scorer.as_ref().is_some_and(|scorer| scorer.seeks_oddness()) {
                let odd = Panel::new("odd", "Odd events", work.odd.content(), "None so far.");
                panels.push(odd.captioned(format!("{} so far.", number(work.odd.count as f64))));
            }
            panels.extend(
                work.paths.iter().filter(|_| self.setup.controls.item.is_some()).flat_map(|paths| paths.panels()),
            );
            panels.extend(work.posts.iter().flat_map(|posts| posts.panels()));
            let waits = duration(work.counter.lateness);
            let waits = format!("They were held up on their way. A window waits {waits} for them, and then closes.");
            panels.push(Panel::new("late", "Late events", work.late.content(), "None so far.").captioned(waits));
        }
        if self.rejects.count > 0 || self.setup.is_feed() {
            let rejects = Panel::new("rejects", "Rejected", self.rejects.content(), "None so far.");
            panels.push(
                rejects.captioned(format!("{} could not be read.", plural(self.rejects.count as usize, "event"))),
            );
        }
        panels.extend(self.feed_panels());
        panels
    }

    fn feed_panels(&self) -> Vec<Panel> {
        let empty = match &*self.setup.controls.source {
            "hand" => "Press Play to start the clock, and send an event below.",
            "feed" if self.playing => "Waiting for the first event.",
            "feed" => "Type the feed's address and press Connect. Kindling only listens: it sends none of your data.",
            _ if self.playing => "None yet.",
            _ => "Press Play to start the events.",
        };
        let content = self.work.as_ref().map_or(Content::Entries(Vec::new()), |work| work.events.content());
        let help = "Keeps the next events as a table of this project, to train any task on.";
        let (button, caption) = match &self.collection {
            None => (
                Some(Button::new("Collect", help, Command::Collect)),
                "A few of them, with the model's answer to each.".into(),
            ),
            Some(collection) => (
                (collection.rows > 0).then(|| Button {
                    primary: collection.rows == collection.wanted,
                    ..Button::new("Keep as a table", "Adds them to the project, and opens them.", Command::Collected)
                }),
                format!("Collected {} of {}.", count(collection.rows), plural(collection.wanted, "event")),
            ),
        };
        let typed = self.work.iter().filter(|work| work.typed.count > 0);
        let typed = typed.map(|work| Panel::new("typed", "Sent by you", work.typed.content(), ""));
        [Panel { button, ..Panel::new("events", "Events", content, empty).captioned(caption) }]
            .into_iter()
            .chain(typed)
            .collect()
    }

    fn example(&self, fields: impl Iterator<Item = (String, ColumnType)>) -> String {
        let controls = &self.setup.controls;
        let mut numbers = fields.filter(|(_, kind)| *kind == ColumnType::Number).map(|(name, _)| name);
        match () {
            () if controls.text.is_some() => "What a lovely day #sun".into(),
            () if controls.user.is_some() && controls.item.is_some() => "Who: which pages, as in 137: 1 2 5".into(),
            () => format!("{}=900", numbers.next().unwrap_or("amount".into())),
        }
    }
}
