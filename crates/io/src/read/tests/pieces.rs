//! A file that is read in pieces gives the rows that it gives whole.

use kindling_recipe::read::{ReadOptions, Reading};
use kindling_table::Expected;

use crate::{Bytes, CsvStyle, Pieces, read, read_in_pieces};

/// Long rows, so that few of them fill the reader's buffer.
fn rows(count: usize) -> impl Iterator<Item = String> {
    (0..count).map(|row| format!("{row},\"say \"\"{}\"\"\nagain\",{}\n", "la ".repeat(300), row % 7))
}

/// The CSV of all the pieces, how many there were, and the reading.
fn in_pieces(file: &Bytes, options: &ReadOptions, most: usize) -> (Vec<u8>, usize, Reading) {
    let mut tables = Vec::new();
    let take = |table, _| {
        tables.push(table);
        Ok(tables.len() < most)
    };
    let (rest, reading) =
        read_in_pieces(&[file], options, &Expected::default(), &Pieces::new(1, take), &mut |_| {}).unwrap();
    let mut csv = Vec::new();
    crate::write_csv(&tables[0], &mut csv, CsvStyle::Exact).unwrap();
    tables[1..].iter().chain([&rest]).for_each(|table| crate::append_csv(table, &mut csv).unwrap());
    (csv, tables.len(), reading)
}

fn assert_as_whole(file: &Bytes, options: &ReadOptions) {
    let (table, whole_reading) = read(&[file], options, &mut |_| {}).unwrap();
    let mut whole = Vec::new();
    crate::write_csv(&table, &mut whole, CsvStyle::Exact).unwrap();
    let (csv, pieces, reading) = in_pieces(file, options, usize::MAX);
    assert!(pieces >= 2 && csv == whole, "{pieces} pieces");
    assert_eq!(reading.notes, whole_reading.notes);
}

#[test]
fn titles_quotes_and_totals_are_read_as_in_the_whole() {
    let file = Bytes::new("a.csv", format!("Sales\n\nid,words,kind\n{}Total,,9\n", rows(1800).collect::<String>()));
    assert_as_whole(&file, &ReadOptions::default());
    assert_as_whole(&file, &ReadOptions { max_rows: Some(1500), ..ReadOptions::default() });
}

#[test]
fn lines_are_read_as_in_the_whole() {
    let lines = (0..2500).map(|row| format!("Line {row} goes{}.\n", " on and on".repeat(40 + row % 50)));
    let file = Bytes::new("a.txt", lines.collect::<String>());
    let options = ReadOptions { format: Some(kindling_recipe::read::Format::Lines), ..ReadOptions::default() };
    assert_as_whole(&file, &options);
    assert_as_whole(&file, &ReadOptions { max_rows: Some(2000), ..options });
}

#[test]
fn reading_ends_when_no_more_is_wanted() {
    let file = Bytes::new("a.csv", format!("id,words,kind\n{}", rows(1800).collect::<String>()));
    let (csv, pieces, _) = in_pieces(&file, &ReadOptions::default(), 1);
    assert!(pieces == 1 && csv.len() < 600_000);
}
