//! The frame that shows a stream as it stands.

use kindling_recipe::live::{Command, CommandButton, Frame, Injection, Panel};
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::Stat;
use kindling_recipe::words::{count, number, plural};

use kindling_task_stream::counter::{EventCounts, duration};

use super::StreamState;
use super::form::form;
use super::panel::PanelText;
use super::processor::Processor;
use super::source::StreamSource;

impl StreamState {
    pub(super) fn frame(&mut self, with_form: bool) -> Frame {
        let setup = &self.setup;
        let table = setup.table().and_then(|id| self.items.table(id));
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
            () if self.source.as_ref().is_some_and(StreamSource::has_ended) => "Ended",
            () if self.counts().events == 0 => "Ready",
            () => "Paused",
        };
        let fields = || self.source.iter().flat_map(StreamSource::fields);
        Frame {
            title,
            lead: self.lead().into(),
            origin: origin.into(),
            status: status.into(),
            playing: self.playing,
            buttons: self.buttons(),
            form: with_form.then(|| form(setup, &self.items, &fields().map(|(name, _)| name).collect::<Vec<_>>())),
            problem: self.problem.clone(),
            stats: self.stats(),
            panels: self.panels(),
            example: self.example(fields()),
            table: setup.table(),
            model: setup.saved_model(),
            feed: (self.playing && setup.is_feed()).then(|| setup.controls.address.clone()),
            batch_size: self.pacer.batch_size(),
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

    fn counts(&self) -> EventCounts {
        self.processor.as_ref().map(|processor| processor.counter.counts).unwrap_or_default()
    }

    fn buttons(&self) -> Vec<CommandButton> {
        let mut buttons = Vec::new();
        if self.setup.is_simulated() {
            let anomaly = match &*self.setup.controls.source {
                "clicks" => "A bot hammers one page for three seconds.",
                "posts" => "One hashtag floods in for three seconds.",
                _ => "A stolen card is used for three seconds.",
            };
            buttons.extend([
                CommandButton::new(
                    "Burst",
                    "Four times the events for four seconds.",
                    Command::Inject(Injection::Burst),
                ),
                CommandButton::new(
                    "Drift",
                    "People change their habits from now on.",
                    Command::Inject(Injection::Drift),
                ),
                CommandButton::new("Anomaly", anomaly, Command::Inject(Injection::Anomaly)),
            ]);
        }
        if self.setup.is_simulated() || self.setup.replayed_table().is_some() {
            buttons.push(CommandButton::new("Step", "Pauses, and takes one event.", Command::Step));
        }
        let (label, command) = match (self.playing, self.setup.is_feed()) {
            (true, true) => ("Disconnect", Command::Pause),
            (true, false) => ("Pause", Command::Pause),
            (false, true) => ("Connect", Command::Play),
            (false, false) => ("Play", Command::Play),
        };
        buttons.push(CommandButton::new("Reset", "Forgets every event, and starts from the first.", Command::Reset));
        buttons.push(CommandButton { primary: true, ..CommandButton::new(label, "", command) });
        buttons
    }

    fn stats(&self) -> Vec<Stat> {
        let stat =
            |label: &str, value: u64, help: String| Stat { label: label.into(), value: number(value as f64), help };
        let EventCounts { events, filtered_out, partly_late, too_late, .. } = self.counts();
        let notes = [
            self.playing.then(|| self.pacer.throughput()),
            match &self.source {
                Some(StreamSource::Replay(replay)) => Some(format!("of {}", plural(replay.rows, "row"))),
                _ => None,
            },
            (filtered_out > 0).then(|| format!("{} filtered out", number(filtered_out as f64))),
        ];
        let notes: Vec<_> = notes.into_iter().flatten().collect();
        let mut stats = vec![stat("Events", events, if notes.is_empty() { "so far".into() } else { notes.join(", ") })];
        if let (Some(Processor { paths: Some(paths), .. }), Some(user)) = (&self.processor, &self.setup.controls.user) {
            let evicted =
                (paths.users.evicted > 0).then(|| format!(", {} sooner for room", number(paths.users.evicted as f64)));
            let help =
                format!("forgotten after {} of silence{}", duration(self.setup.expiry()), evicted.unwrap_or_default());
            let noun = if self.setup.is_simulated() { &*user.0 } else { "user" };
            stats.push(stat(&format!("Active {noun}s"), paths.users.states().len() as u64, help));
        }
        let backlog = if self.playing { self.pacer.backlog() } else { "not running".into() };
        stats.push(Stat { label: "Batch time".into(), value: self.pacer.batch_time(), help: backlog });
        let in_part = format!("{} more were late, but count in part", number(partly_late as f64));
        stats.push(stat("Too late to count", too_late, in_part));
        if self.setup.is_feed() {
            stats.push(stat("Dropped", self.dropped, "the oldest go when too many wait".into()));
        }
        stats
    }

    fn panels(&self) -> Vec<Panel> {
        let (mut panels, empty) = (Vec::new(), "None so far.");
        if let Some(processor) = &self.processor {
            let saved = self.setup.saved_model().and_then(|id| self.items.model(id));
            panels.extend(processor.history.panels(&processor.counter, &self.setup.counting()));
            panels.extend(processor.scorer.iter().flat_map(|scorer| scorer.panels(&self.setup, saved)));
            if processor.scorer.as_ref().is_some_and(|scorer| scorer.seeks_oddness()) {
                let caption = &format!("{} so far.", number(processor.odd.count as f64));
                panels
                    .push(PanelText { key: "odd", title: "Odd events", caption, empty }.list(processor.odd.entries()));
            }
            panels.extend(
                processor.paths.iter().filter(|_| self.setup.controls.item.is_some()).flat_map(|paths| paths.panels()),
            );
            panels.extend(processor.posts.iter().flat_map(|posts| posts.panels()));
            let waits = duration(processor.counter.lateness);
            let caption = &format!("They were held up on their way. A window waits {waits} for them, and then closes.");
            panels.push(PanelText { key: "late", title: "Late events", caption, empty }.list(processor.late.entries()));
        }
        if self.rejects.count > 0 || self.setup.is_feed() {
            let caption = &format!("{} could not be read.", plural(self.rejects.count as usize, "event"));
            panels.push(PanelText { key: "rejects", title: "Rejected", caption, empty }.list(self.rejects.entries()));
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
        let entries = self.processor.as_ref().map(|processor| processor.events.entries()).unwrap_or_default();
        let help = "Keeps the next events as a table of this project, to train any task on.";
        let (button, caption) = match &self.collection {
            None => (
                Some(CommandButton::new("Collect", help, Command::Collect)),
                "A few of them, with the model's answer to each.".to_string(),
            ),
            Some(collection) => (
                (collection.rows > 0).then(|| CommandButton {
                    primary: collection.rows == collection.wanted,
                    ..CommandButton::new(
                        "Keep as a table",
                        "Adds them to the project, and opens them.",
                        Command::TakeCollected,
                    )
                }),
                format!("Collected {} of {}.", count(collection.rows), plural(collection.wanted, "event")),
            ),
        };
        let typed = self.processor.iter().filter(|processor| processor.typed.count > 0);
        let text = || PanelText { key: "typed", title: "Sent by you", caption: "", empty: "" };
        let typed = typed.map(|processor| text().list(processor.typed.entries()));
        let events = PanelText { key: "events", title: "Events", caption: &caption, empty }.list(entries);
        [Panel { button, ..events }].into_iter().chain(typed).collect()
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
