use ColumnType::{Category, Date, Id, Number, Text};
use kindling_table::{Cell, ColumnBuilder, Expected, Rules, parse_cell};

use super::*;
use crate::read_like;

#[test]
fn numbers_keep_their_spelling() {
    let text = "a,b,c,d\n1.0,89.50,+1,0.1234567890123456\n2.0,3.1,-1,1e-9\n";
    assert_eq!(csv(text).is(text).kinds(), [Number; 4]);
}

#[test]
fn signs_and_groups_are_taken_off() {
    csv("pay,rate\n\"$1,200.50\",12%\n($3.00),7.5%\n")
        .is("pay,rate\n1200.50,12\n-3.00,7.5\n")
        .notes("$")
        .notes("12%")
        .is_sure();
    csv("pay,n\n$1,1\n€2,2\n").doubts(&["“pay”", "same currency"]);
}

#[test]
fn an_unclear_decimal_mark_is_settled_by_other_columns_or_doubted() {
    csv("a;b\n1.234;0,5\n2.500;1\n").is("a,b\n1234,0.5\n2500,1\n").is_sure();
    csv("a;b\n1.234;0.5\n2.500;1\n").is("a,b\n1.234,0.5\n2.500,1\n").is_sure();
    let unclear = "a\tb\n1.234\t1\n2.500\t2\n";
    csv(unclear).is("a,b\n1.234,1\n2.500,2\n").doubts(&["“a”", "“1.234”", "decimal mark to comma"]);
    csv_with(unclear, r#"{"decimal": "comma"}"#).is("a,b\n1234,1\n2500,2\n").is_sure();
    assert_eq!(csv("a;b\n1,5;1\n2.5;2\n").doubts(&["two ways"]).kinds(), [Category, Number]);
}

#[test]
fn the_whole_column_decides_the_date_order() {
    csv("d,n\n01/02/2024,1\n13/02/2024,2\n").is("d,n\n2024-02-01,1\n2024-02-13,2\n").is_sure();
    csv("d,e\n01/02/2024,02/13/2024\n").is("d,e\n2024-01-02,2024-02-13\n").is_sure();
    let unclear = "d,n\n01/02/2024,1\n";
    csv(unclear).doubts(&["“d”", "“01/02/2024”", "date order to day first"]);
    csv_with(unclear, r#"{"date_order": "day_first"}"#).is("d,n\n2024-02-01,1\n").is_sure();
    assert_eq!(csv("d,n\n13/02/2024,1\n02/13/2024,2\n").doubts(&["two ways"]).kinds(), [Category, Number]);
}

#[test]
fn numbers_that_may_be_anything_become_dates_only_on_request() {
    let text = "date,size,year\n45381,86400000.5e1,1999\n";
    assert_eq!(csv(text).notes("day numbers").kinds(), [Number; 3]);
    csv_with(text, r#"{"types": {"date": "date", "size": "date", "year": "date"}}"#)
        .is("date,size,year\n2024-03-30,1997-05-19T00:00:05,1999-01-01\n");
}

#[test]
fn a_surprise_in_the_last_row_is_named() {
    let rows = "1.50,7,01/02/2024\n".repeat(5000);
    let text = format!("a,b,c\n{rows}lots,007,soon\n");
    let found = csv(&text);
    assert!(found.doubts(&["“a”", "“lots”", "5,001"]).doubts(&["“c”", "“soon”"]).csv() == text.replace("lots", ""));
    let forced = csv_with(&text, r#"{"types": {"a": "number", "b": "number", "z": "id"}}"#);
    assert!(forced.doubts(&["“lots”", "missing"]).doubts(&["“z”"]).csv().ends_with("\n,7,soon\n"));
}

#[test]
fn missing_depends_on_the_column() {
    csv("n,sex,region,level,said\nNA,NA,NA,None,NA\n-,male,EU,Mild,what a fine day it is today\n1,?,APAC,-,?\n")
        .is("n,sex,region,level,said\n,,NA,None,NA\n,male,EU,Mild,what a fine day it is today\n1,,APAC,-,?\n")
        .notes("“NA” is kept")
        .notes("“?” is read as missing");
}

#[test]
fn labels_keep_their_letter_case() {
    csv("n,c\n1,yes \n2,Yes\n3,Yes\n4,yes\n").is("n,c\n1,yes\n2,Yes\n3,Yes\n4,yes\n").notes("letter case");
}

/// A column of these cells beside another.
fn one_column(name: &str, cells: &str) -> String {
    format!("{name}\tother\n{}", cells.split('|').map(|cell| format!("{cell}\tx\n")).collect::<String>())
}

fn read_back(found: &Outcome) -> (ColumnType, String) {
    let column = &found.table.columns()[0];
    (column.kind(), (0..column.len()).map(|row| column.text(row).unwrap_or_default()).collect::<Vec<_>>().join("|"))
}

#[test]
fn what_could_mean_two_things_is_settled_by_its_column_and_its_name() {
    for (name, cells, kind, wanted) in [
        ("a", "1.1|1.10|1.2|1.1", Category, "1.1|1.10|1.2|1.1"),
        ("a", "1.5|1.50|2.25|1.1", Number, "1.5|1.50|2.25|1.1"),
        ("a", "12E3|12E3|14|15", Category, "12E3|12E3|14|15"),
        ("a", "1e3|1.2E+04", Number, "1000|12000"),
        ("a", "(3.50)|-|12", Number, "-3.50|0|12"),
        ("a", "3.50|-|12", Number, "3.50||12"),
        ("a", "1.5|2|TBD|3|4", Number, "1.5|2||3|4"),
        ("a", "2|4|4|2|4|more", Category, "2|4|4|2|4|more"),
        ("a", "1.5|2|2|C17|3|4", Category, "1.5|2|2|C17|3|4"),
        ("a", "<0.6|1.2|3", Number, "0.6|1.2|3"),
        ("a", "<30|>30|<30", Category, "<30|>30|<30"),
        ("month", "202401|202402", Date, "2024-01-01|2024-02-01"),
        ("a", "202401|202402", Number, "202401|202402"),
        ("a", "202401150001|202401150002|202401150003", Number, "202401150001|202401150002|202401150003"),
        ("elapsed_time", "1200000000|300000000", Number, "1200000000|300000000"),
        ("a", "Jan-01|Jan-02|Jan-02", Category, "Jan-01|Jan-02|Jan-02"),
        ("a", "2010-11|2011-12|2012-13", Date, "2010/11|2011/12|2012/13"),
        ("a", "2010-11|2010-12", Date, "2010-11-01|2010-12-01"),
        ("month", "01/01/2024|01/02/2024", Date, "2024-01-01|2024-02-01"),
        ("a", "01/01/2024|01/02/2024", Date, "2024-01-01|2024-01-02"),
        ("a", "59:30|1:02:10", Number, "00:59:30|01:02:10"),
        ("a", "09:30|14:00", Number, "09:30|14:00"),
        ("start time", "0930|1415", Number, "09:30:00|14:15:00"),
        ("a", "5m|10m|5m", Category, "5m|10m|5m"),
        ("a", "2024-01-01|9999-12-31", Date, "2024-01-01|9999-12-31"),
    ] {
        assert_eq!(read_back(&csv(one_column(name, cells))), (kind, wanted.into()), "{name}: {cells}");
    }
    csv(one_column("lead", "<0.6|1.2|3")).doubts(&["“lead”", "“<0.6”"]);
    csv(one_column("a", "01/11/2023|01/12/2023|01/01/2024|01/02/2024")).is_sure();
}

fn read_as(expected: &Expected, cells: &str) -> Outcome {
    let file = Bytes::new("new.csv", one_column("a", cells));
    let (table, reading) = read_like(&[&file], &ReadOptions::default(), expected, &mut |_| {}).unwrap();
    Outcome { table, reading }
}

#[test]
fn a_few_new_rows_have_the_units_of_the_old() {
    let after = |old: &str, new: &str| {
        let old = csv(one_column("a", old));
        read_as(&Expected::new(&old.table, &old.reading), new)
    };
    assert_eq!(read_back(&after("(1.50)|2", "-|3")).1, "0|3");
    assert_eq!(read_back(&after("59:30|1:02:10", "45:00")).1, "00:45:00");
    after("15%|20%", "0.15").doubts(&["“a”", "percentages"]);
    after("0.15|0.2", "15%").doubts(&["“a”", "no percent signs"]);
    after("15%|20%", "12|0.5").is_sure();
}

#[test]
fn a_model_that_names_no_rules_reads_by_the_first() {
    for (kind, cells, wanted) in [
        ("number", "(1.5)|-|<2|3", "-1.5|||3"),
        ("date", "2024-01-01T02:00:00+09:00", "2023-12-31T17:00:00Z"),
        ("category", "rome|Rome|Rome", "Rome|Rome|Rome"),
    ] {
        let expected: Expected = serde_json::from_value(serde_json::json!({"types": {"a": kind}})).unwrap();
        assert_eq!((expected.rules, read_back(&read_as(&expected, cells)).1), (Rules::First, wanted.into()));
    }
}

#[test]
fn identifiers_categories_and_text_are_told_apart() {
    let row = |i: u64| {
        format!("{i},u{i},{:05},{},0{},note number {i} here,第{i}部电影真的非常好看\n", i * 7, u64::MAX - i, i % 3)
    };
    let text = format!("row,user,zip,account,month,note,review\n{}", (0..30).map(row).collect::<String>());
    assert_eq!(csv(&text).is(&text).kinds(), [Number, Id, Id, Id, Category, Text, Text]);
}

#[test]
fn new_rows_are_read_as_the_old_were_unless_they_prove_otherwise() {
    let old = csv("size;day;zip;region\n1,5;13/02/2024;007;NA\n2;14/02/2024;007;EU\n");
    let expected = Expected::new(&old.table, &old.reading);
    let new = |text: &str| {
        let file = Bytes::new("new.csv", format!("size\tday\tzip\tregion\n{text}\n"));
        let (table, reading) = read_like(&[&file], &ReadOptions::default(), &expected, &mut |_| {}).unwrap();
        Outcome { table, reading }
    };
    let same = new("1.234\t01/02/2024\t501\tNA");
    assert_eq!(
        same.is("size,day,zip,region\n1234,2024-02-01,501,NA\n").is_sure().kinds(),
        [Number, Date, Category, Category]
    );
    new("1.5\t02/13/2024\t501\tEU").is("size,day,zip,region\n1.5,2024-02-13,501,EU\n");
    assert_eq!(["1.234", "1.5", "x"].map(|text| parse_cell(text, Number, &expected)), [Some(1234.0), Some(1.5), None]);
}

#[test]
fn true_numbers_are_not_subject_to_the_decimal_mark() {
    let mut builder = ColumnBuilder::default();
    [Cell::Number(1.234), Cell::Text("2,5"), Cell::Empty].into_iter().for_each(|cell| builder.push(cell));
    let column = builder.finish("a");
    assert_eq!((column.number(0), column.number(1), column.missing()), (1.234, 2.5, 1));
}

#[test]
fn a_download_cannot_run_in_a_spreadsheet() {
    let found = csv("=a,n\n=1+1,-2\n-x,3\n'@b,4\n");
    let download = written(&found.table, CsvStyle::Spreadsheet);
    assert_eq!(str::from_utf8(&download), Ok("\u{feff}\"'=a\",n\r\n\"'=1+1\",-2\r\n\"'-x\",3\r\n\"''@b\",4\r\n"));
    csv(download).is(&found.csv());
}

#[test]
fn a_choice_of_type_is_in_the_summary_and_can_be_undone() {
    for (name, cells) in
        [("month", "202401|202402"), ("a", "2024-Q1|2024-Q2"), ("a", "1.5|2|TBD|3|4"), ("a", "<1|1.5|2")]
    {
        let found = csv(one_column(name, cells));
        let Reading { summary, doubts, overrides, .. } = &found.reading;
        assert!(summary.contains(&format!("“{name}”")) || !doubts.is_empty(), "{summary}");
        let undo = overrides.iter().find(|offer| offer.read.types.contains_key(name)).unwrap();
        let undone = csv_with(one_column(name, cells), &serde_json::to_string(&undo.read).unwrap());
        assert_eq!(read_back(undone.is_sure()).1, cells);
    }
}
