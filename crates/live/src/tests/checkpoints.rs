//! The fixtures were written by release 0.1. Never rewrite one.

use std::fs::File;
use std::io::Read;

use flate2::read::GzDecoder;
use kindling_recipe::live::{Command, Tick};

use super::{NOW, Screen};

#[test]
fn a_released_checkpoint_opens_and_goes_on() {
    for (name, events, panels) in [
        ("clicks", 264, "windows top model matches sequences itemsets late events"),
        ("posts", 14, "windows top model answers hashtags topics late events"),
        ("payments", 231, "windows top model groups caught odd late events"),
        ("regression", 24, "windows top model late events"),
        ("replay", 30, "windows top late events"),
        ("feed", 2, "windows top model groups caught odd late rejects events"),
    ] {
        let mut checkpoint = Vec::new();
        let file = File::open(format!("{}/fixtures/{name}.checkpoint.gz", env!("CARGO_MANIFEST_DIR"))).unwrap();
        GzDecoder::new(file).read_to_end(&mut checkpoint).unwrap();
        let mut screen = Screen::with_timed_table();
        screen.open(Some(checkpoint));
        assert_eq!((screen.note(), screen.stat("Events")), ("", &*events.to_string()), "{name}");
        let keys: Vec<_> = screen.frame().panels.iter().map(|panel| &*panel.key).collect();
        assert_eq!(keys.join(" "), panels, "{name}");
        assert!(screen.caption("events").starts_with(&format!("Collected {events} of")), "{name}");

        screen.send(Command::Play);
        let lines = vec![r#"{"shop": "a", "price": 1}"#.into()];
        screen.send(Command::Tick(Tick { elapsed: 3.0, now: NOW, lines, ..Tick::default() }));
        assert!(screen.stat("Events").parse::<u32>().unwrap() > events, "{name}");
    }
}
