use ColumnType::{Category, Date, Id, Number, Text};
use kindling_table::{Cell, ColumnBuilder, Expected, parse_cell};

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
fn numbers_become_dates_only_on_request() {
    let text = "date,timestamp,year\n45381,86400000.5e1,1999\n";
    assert_eq!(csv(text).notes("day numbers").kinds(), [Number; 3]);
    csv_with(text, r#"{"types": {"date": "date", "timestamp": "date", "year": "date"}}"#)
        .is("date,timestamp,year\n2024-03-30,1997-05-19T00:00:05,1999-01-01\n");
}

#[test]
fn a_surprise_in_the_last_row_loses_nothing() {
    let rows = "1.50,7,01/02/2024\n".repeat(5000);
    let text = format!("a,b,c\n{rows}lots,007,soon\n");
    let found = csv(&text);
    assert!(found.doubts(&["“a”", "“lots”", "5,001"]).doubts(&["“c”", "“soon”"]).csv() == text);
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
fn labels_that_differ_in_case_or_spaces_are_one() {
    csv("n,c\n1,yes \n2,Yes\n3,Yes\n4,No\n").is("n,c\n1,Yes\n2,Yes\n3,Yes\n4,No\n").notes("letter case");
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
