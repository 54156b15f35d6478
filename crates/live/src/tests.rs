mod checkpoints;
mod models;
mod sources;

use kindling_recipe::live::{Command, Frame, Injection, PanelContent, ProjectItems, Tick};
use kindling_recipe::report::{Block, Figure, Mark, Series};
use kindling_runtime::SavedModel;
use kindling_table::Table;

use super::{LiveStream, StreamInputs};

const NOW: i64 = 1_800_000_000_000;

/// Drives a stream as the screen does. Its project has table 1 and model 2.
#[derive(Default)]
struct Screen {
    stream: LiveStream,
    table: Option<Table>,
    model: Option<SavedModel>,
    last: Option<Frame>,
}

impl Screen {
    fn playing(settings: &[(&str, &str)]) -> Self {
        Self::default().play(settings)
    }

    /// A row each second, for 100 seconds.
    fn with_timed_table() -> Self {
        let rows: String = (0..100).map(|row| format!("2024-01-01T00:{:02}:{:02},a\n", row / 60, row % 60)).collect();
        Self { table: Some(kindling_testing::table(&format!("when,kind\n{rows}"))), ..Self::default() }
    }

    fn play(mut self, settings: &[(&str, &str)]) -> Self {
        self.open(None);
        settings.iter().for_each(|(key, value)| self.set(key, value));
        self.send(Command::Play);
        self
    }

    fn open(&mut self, checkpoint: Option<Vec<u8>>) {
        self.stream = LiveStream::default();
        let items = ProjectItems { tables: vec![(1, "own.csv".into())], models: vec![(2, "Own".into())] };
        self.send_with(Command::Open(items), checkpoint);
    }

    fn try_set(&mut self, key: &str, value: &str) {
        self.send(Command::Set { key: key.into(), value: value.into() });
    }

    fn set(&mut self, key: &str, value: &str) {
        self.try_set(key, value);
        assert_eq!(self.note(), "");
        self.send(Command::Refresh);
    }

    fn send(&mut self, command: Command) -> Option<Vec<u8>> {
        self.send_with(command, None)
    }

    fn send_with(&mut self, command: Command, file: Option<Vec<u8>>) -> Option<Vec<u8>> {
        let inputs = StreamInputs { table: self.table.as_ref(), model: self.model.as_ref() };
        let (frame, file) = self.stream.answer(command, inputs, file).unwrap();
        self.last = Some(frame);
        file
    }

    fn run(&mut self, seconds: usize) {
        (0..seconds).for_each(|_| drop(self.send(Command::Tick(Tick { elapsed: 1.0, ..Tick::default() }))));
    }

    fn type_event(&mut self, text: &str) {
        self.send(Command::Send { text: text.into(), now: NOW });
    }

    /// Takes exactly this many events, in batches of this size.
    fn take(&mut self, events: usize, size: usize) {
        let inputs = StreamInputs { table: self.table.as_ref(), model: self.model.as_ref() };
        for first in (0..events).step_by(size) {
            self.stream.0.as_mut().unwrap().pull(f64::MAX, size.min(events - first), 0.0, inputs).unwrap();
        }
        self.send(Command::Refresh);
    }

    fn frame(&self) -> &Frame {
        self.last.as_ref().unwrap()
    }

    fn note(&self) -> &str {
        self.frame().note.as_deref().unwrap_or_default()
    }

    fn stat(&self, label: &str) -> &str {
        &self.frame().stats.iter().find(|stat| stat.label == label).unwrap().value
    }

    fn panel(&self, key: &str) -> &PanelContent {
        let found = self.frame().panels.iter().find(|panel| panel.key == key);
        &found.unwrap_or_else(|| panic!("no panel {key} in {:?}", self.frame())).content
    }

    fn caption(&self, key: &str) -> &str {
        let (PanelContent::Block(Block { caption, .. }) | PanelContent::List { caption, .. }) = self.panel(key);
        caption
    }

    fn bars(&self, key: &str) -> &[(String, f64)] {
        let PanelContent::Block(Block { figure: Figure::Bars(bars), .. }) = self.panel(key) else {
            panic!("no bars in {key}")
        };
        &bars.bars
    }

    /// The labels of a panel's bars, or the texts of its entries.
    fn listed(&self, key: &str) -> Vec<&str> {
        match self.panel(key) {
            PanelContent::List { entries, .. } => entries.iter().map(|entry| &*entry.text).collect(),
            PanelContent::Block(_) => self.bars(key).iter().map(|(label, _)| &**label).collect(),
        }
    }

    fn series(&self, key: &str) -> &[Series] {
        let PanelContent::Block(Block { figure: Figure::Plot(plot), .. }) = self.panel(key) else {
            panic!("no plot in {key}")
        };
        &plot.series
    }

    fn line(&self, key: &str) -> Vec<f64> {
        self.series(key)[0].points.iter().map(|[_, y]| *y).collect()
    }

    fn marks(&self) -> Vec<&str> {
        self.series("model").iter().filter(|series| series.mark == Mark::Event).map(|series| &*series.name).collect()
    }
}

#[test]
fn a_stream_resumed_from_checkpoints_shows_just_what_an_unbroken_one_does() {
    for (source, window) in [("clicks", "1/5"), ("clicks", "session/1"), ("posts", "1/1"), ("payments", "1/5")] {
        let frames = [(6_000, false), (1_700, true)].map(|(size, is_broken)| {
            let mut screen = Screen::playing(&[("source", source), ("window", window), ("late_percent", "5")]);
            for _ in 0..2 {
                screen.take(6_000, size);
                screen.send(Command::Inject(Injection::Drift));
                if is_broken {
                    let checkpoint = screen.send(Command::Checkpoint);
                    screen.take(100, 100);
                    screen.open(checkpoint);
                    screen.send(Command::Refresh);
                }
            }
            assert_eq!(screen.stat("Events"), "12,000");
            screen.last
        });
        assert_eq!(frames[0], frames[1], "{source}");
    }
}

#[test]
fn a_damaged_checkpoint_or_a_lost_table_starts_afresh_and_says_so() {
    let mut screen = Screen::playing(&[]);
    screen.open(Some(vec![1, 2, 3]));
    assert!(screen.note().contains("could not be read"));
    screen.try_set("source", "1");
    screen.send(Command::Update(ProjectItems::default()));
    assert!(screen.note().contains("no longer in the project"));
    assert!(LiveStream::default().answer(Command::Refresh, StreamInputs::default(), None).is_err());
}

#[test]
fn settings_that_cannot_work_hold_the_stream_until_they_are_mended() {
    let mut screen = Screen::playing(&[("slide_seconds", "9")]);
    screen.run(1);
    assert!(screen.frame().problem.as_ref().unwrap().contains("Slide") && screen.stat("Events") == "0");
    screen.try_set("slide_seconds", "soon");
    assert!(screen.note().contains("not a number"));
    [("slide_seconds", "5"), ("filter", "page"), ("filter_value", "news")]
        .iter()
        .for_each(|(key, value)| screen.set(key, value));
    screen.take(9_000, 9_000);
    assert_eq!(screen.listed("top"), ["news"]);
}

#[test]
fn a_source_that_is_too_fast_is_slowed_and_says_so() {
    let mut screen = Screen::playing(&[("model", "none"), ("user", ""), ("speed", "100")]);
    (0..6).for_each(|_| drop(screen.send(Command::Tick(Tick { elapsed: 0.5, took: 0.5, ..Tick::default() }))));
    assert!(screen.frame().stats[1].help.starts_with("source slowed to"));
}

#[test]
fn collected_events_are_one_table() {
    let mut screen = Screen::playing(&[("source", "posts"), ("collect", "250")]);
    screen.send(Command::Collect);
    screen.take(400, 100);
    let table = kindling_testing::table(&String::from_utf8(screen.send(Command::TakeCollected).unwrap()).unwrap());
    assert_eq!((table.rows(), table.columns().len(), table.column("time").unwrap().missing()), (250, 5, 0));
}
