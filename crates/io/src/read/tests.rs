mod archives;
mod dialects;
mod folders;
mod items;
mod layouts;
mod mutations;
mod pieces;
mod reports;
mod round_trip;
mod spellings;
mod values;

use kindling_recipe::read::{ColumnType, ReadOptions, Reading};
use kindling_recipe::{Error, Result};
use kindling_table::{Expected, Table};

use crate::{Bytes, CsvStyle, read};

struct Outcome {
    table: Table,
    reading: Reading,
}

impl Outcome {
    fn csv(&self) -> String {
        String::from_utf8(written(&self.table, CsvStyle::Exact)).unwrap()
    }

    fn kinds(&self) -> Vec<ColumnType> {
        self.table.columns().iter().map(|column| column.kind()).collect()
    }

    #[track_caller]
    fn is(&self, csv: &str) -> &Self {
        assert_eq!(self.csv(), csv, "{:?}", self.reading);
        self
    }

    #[track_caller]
    fn is_sure(&self) -> &Self {
        assert_eq!(self.reading.doubts, [""; 0]);
        self
    }

    #[track_caller]
    fn notes(&self, words: &str) -> &Self {
        assert!(self.reading.notes.iter().any(|note| note.contains(words)), "{:?}", self.reading);
        self
    }

    /// In the summary.
    #[track_caller]
    fn says(&self, words: &str) -> &Self {
        assert!(self.reading.summary.contains(words), "{:?}", self.reading);
        self
    }

    /// As JSON, once the button with this label has been clicked.
    #[track_caller]
    fn options_after(&self, label: &str) -> String {
        let offer = self.reading.overrides.iter().find(|offer| offer.label == label).expect("it is offered");
        serde_json::to_string(&offer.applied_to(ReadOptions::default())).unwrap()
    }

    #[track_caller]
    fn doubts(&self, words: &[&str]) -> &Self {
        let has_all = |doubt: &String| words.iter().all(|word| doubt.contains(word));
        assert!(self.reading.doubts.iter().any(has_all), "{:?}", self.reading);
        self
    }
}

fn written(table: &Table, style: CsvStyle) -> Vec<u8> {
    crate::to_csv(table, style).into_bytes()
}

/// `options` is JSON, as a recipe has it.
fn attempt(name: &str, content: impl AsRef<[u8]>, options: &str) -> Result<Outcome> {
    let options: ReadOptions = serde_json::from_str(options).unwrap();
    let (table, reading) = read(&[&Bytes::new(name, content.as_ref())], &options, &mut |_| {})?;
    Ok(Outcome { table, reading })
}

#[track_caller]
fn csv(content: impl AsRef<[u8]>) -> Outcome {
    csv_with(content, "{}")
}

#[track_caller]
fn csv_with(content: impl AsRef<[u8]>, options: &str) -> Outcome {
    attempt("a.csv", content, options).unwrap()
}

#[track_caller]
fn refusal(name: &str, content: impl AsRef<[u8]>) -> Error {
    attempt(name, content, "{}").err().expect("it was read")
}
