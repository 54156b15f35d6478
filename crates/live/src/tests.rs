mod models;
mod sources;

use kindling_runtime::SavedModel;
use kindling_table::Table;
use serde_json::{Value, json};

use super::{LiveStream, Supplies};

const NOW: i64 = 1_800_000_000_000;

/// Drives a stream as the screen does. Its project has table 1 and model 2.
#[derive(Default)]
struct Screen {
    stream: LiveStream,
    table: Option<Table>,
    model: Option<SavedModel>,
    frame: Value,
}

impl Screen {
    fn playing(settings: &[(&str, &str)]) -> Self {
        Self::default().play(settings)
    }

    fn play(mut self, settings: &[(&str, &str)]) -> Self {
        self.open(None);
        settings.iter().for_each(|(key, value)| self.set(key, value));
        self.send(json!("play"));
        self
    }

    fn open(&mut self, checkpoint: Option<Vec<u8>>) {
        self.stream = LiveStream::default();
        self.send_with(json!({"open": {"tables": [[1, "own.csv"]], "models": [[2, "Own"]]}}), checkpoint);
    }

    fn set(&mut self, key: &str, value: &str) {
        self.send(json!({"set": {"key": key, "value": value}}));
        assert_eq!(self.frame["note"], Value::Null);
        self.send(json!("look"));
    }

    fn send(&mut self, command: Value) -> Option<Vec<u8>> {
        self.send_with(command, None)
    }

    fn send_with(&mut self, command: Value, file: Option<Vec<u8>>) -> Option<Vec<u8>> {
        let supplies = Supplies { table: self.table.as_ref(), model: self.model.as_ref() };
        let (frame, file) = self.stream.answer(&command.to_string(), supplies, file).unwrap();
        self.frame = serde_json::from_str(&frame).unwrap();
        file
    }

    fn run(&mut self, seconds: usize) {
        (0..seconds).for_each(|_| drop(self.send(json!({"tick": {"elapsed": 1.0}}))));
    }

    fn type_event(&mut self, text: &str) {
        self.send(json!({"send": {"text": text, "now": NOW}}));
    }

    /// Takes exactly this many events, in batches of this size.
    fn take(&mut self, events: usize, size: usize) {
        let supplies = Supplies { table: self.table.as_ref(), model: self.model.as_ref() };
        for first in (0..events).step_by(size) {
            self.stream.0.as_mut().unwrap().pull(f64::MAX, size.min(events - first), 0.0, supplies).unwrap();
        }
        self.send(json!("look"));
    }

    fn stat(&self, label: &str) -> &str {
        self.frame["stats"].as_array().unwrap().iter().find(|stat| stat["label"] == label).unwrap()["value"]
            .as_str()
            .unwrap()
    }

    fn panel(&self, key: &str) -> &Value {
        let found = self.frame["panels"].as_array().unwrap().iter().find(|panel| panel["key"] == key);
        found.unwrap_or_else(|| panic!("no panel {key} in {}", self.frame))
    }

    /// The labels of a panel's bars, or the texts of its entries.
    fn listed(&self, key: &str) -> Vec<&str> {
        let content = &self.panel(key)["content"];
        let bars = content["bars"].as_array().into_iter().flatten().map(|bar| &bar[0]);
        let entries = content["entries"].as_array().into_iter().flatten().map(|entry| &entry["text"]);
        bars.chain(entries).map(|text| text.as_str().unwrap()).collect()
    }

    fn line(&self, key: &str) -> Vec<f64> {
        self.panel(key)["content"]["chart"]["series"][0][1]
            .as_array()
            .unwrap()
            .iter()
            .filter_map(Value::as_f64)
            .collect()
    }

    fn marks(&self) -> Vec<&str> {
        self.panel("model")["content"]["chart"]["marks"]
            .as_array()
            .unwrap()
            .iter()
            .map(|mark| mark[1].as_str().unwrap())
            .collect()
    }
}

#[test]
fn a_stream_resumed_from_checkpoints_shows_just_what_an_unbroken_one_does() {
    for (source, window) in [("clicks", "1/5"), ("clicks", "session/1"), ("posts", "1/1"), ("payments", "1/5")] {
        let frames = [(6_000, false), (1_700, true)].map(|(size, is_broken)| {
            let mut screen = Screen::playing(&[("source", source), ("window", window), ("late_percent", "5")]);
            for _ in 0..2 {
                screen.take(6_000, size);
                screen.send(json!({"inject": "drift"}));
                if is_broken {
                    let checkpoint = screen.send(json!("checkpoint"));
                    screen.take(100, 100);
                    screen.open(checkpoint);
                    screen.send(json!("look"));
                }
            }
            assert_eq!(screen.stat("Events"), "12,000");
            screen.frame
        });
        assert_eq!(frames[0], frames[1], "{source}");
    }
}

#[test]
fn a_damaged_checkpoint_or_a_lost_table_starts_afresh_and_says_so() {
    let mut screen = Screen::playing(&[]);
    screen.open(Some(vec![1, 2, 3]));
    assert!(screen.frame["note"].as_str().unwrap().contains("could not be read"));
    screen.send(json!({"set": {"key": "source", "value": "1"}}));
    screen.send(json!({"offer": {"tables": [], "models": []}}));
    assert!(screen.frame["note"].as_str().unwrap().contains("no longer in the project"));
    assert!(LiveStream::default().answer("\"look\"", Supplies::default(), None).is_err());
}

#[test]
fn settings_that_cannot_work_hold_the_stream_until_they_are_mended() {
    let mut screen = Screen::playing(&[("slide_seconds", "9")]);
    screen.run(1);
    assert!(screen.frame["problem"].as_str().unwrap().contains("Slide") && screen.stat("Events") == "0");
    screen.send(json!({"set": {"key": "slide_seconds", "value": "soon"}}));
    assert!(screen.frame["note"].as_str().unwrap().contains("not a number"));
    [("slide_seconds", "5"), ("filter", "page"), ("filter_value", "news")]
        .iter()
        .for_each(|(key, value)| screen.set(key, value));
    screen.take(9_000, 9_000);
    assert_eq!(screen.listed("top"), ["news"]);
}

#[test]
fn a_source_that_is_too_fast_is_slowed_and_says_so() {
    let mut screen = Screen::playing(&[("model", "none"), ("user", ""), ("speed", "100")]);
    (0..6).for_each(|_| drop(screen.send(json!({"tick": {"elapsed": 0.5, "took": 0.5}}))));
    assert!(screen.frame["stats"][1]["help"].as_str().unwrap().starts_with("source slowed to"));
}

#[test]
fn collected_events_are_one_table() {
    let mut screen = Screen::playing(&[("source", "posts"), ("collect", "250")]);
    screen.send(json!("collect"));
    screen.take(400, 100);
    let table = kindling_testing::table(&String::from_utf8(screen.send(json!("collected")).unwrap()).unwrap());
    assert_eq!((table.rows(), table.columns().len(), table.column("time").unwrap().missing()), (250, 5, 0));
}
