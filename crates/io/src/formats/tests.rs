//! The fixtures are made by `tests/fixtures/make.py`.

use std::io::{Cursor, Read, Write};

use kindling_recipe::ErrorKind;
use kindling_recipe::read::ColumnType::{self, Category, Date, Id, Number};
use kindling_recipe::read::ReadOptions;
use kindling_table::samples::kinds;
use kindling_table::{Expected, Rules};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::*;
use crate::{Bytes, CsvStyle, to_csv};

fn csv(table: &Table) -> String {
    to_csv(table, CsvStyle::Exact)
}

const WORKBOOKS: [&str; 3] = ["sales.xlsx", "sales.xls", "sales.ods"];
const PARQUET: [&str; 7] = [
    "none.parquet",
    "snappy.parquet",
    "gzip.parquet",
    "brotli.parquet",
    "lz4.parquet",
    "zstd.parquet",
    "delta.parquet",
];

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/fixtures/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn read_with(name: &str, content: impl Into<Vec<u8>>, options: ReadOptions) -> Result<(Table, Reading)> {
    crate::read(&[&Bytes::new(name, content)], &options, &mut |_| {})
}

fn open(name: &str, content: impl Into<Vec<u8>>) -> Result<Table> {
    Ok(read_with(name, content, ReadOptions::default())?.0)
}

fn sheet(name: &str) -> ReadOptions {
    ReadOptions { sheet: Some(name.into()), ..ReadOptions::default() }
}

fn assert_refused(name: &str, content: impl Into<Vec<u8>>, wanted: &str) {
    let message = open(name, content).unwrap_err().message;
    assert!(message.contains(wanted), "{message}");
}

fn idx(kind: u8, sizes: &[u32], values: &[u8]) -> Vec<u8> {
    let sizes = sizes.iter().map(|size| size.to_be_bytes());
    [[0, 0, kind, sizes.len() as u8]].into_iter().chain(sizes).flatten().chain(values.iter().copied()).collect()
}

/// A file of each kind, with at least three rows.
fn one_of_each() -> Vec<(&'static str, Vec<u8>)> {
    let mut files: Vec<_> = WORKBOOKS.into_iter().chain(PARQUET).map(|name| (name, fixture(name))).collect();
    files.extend([
        ("a.json", br#"{"n": 3, "rows": [{"a": 1, "b": {"c": "x\n"}}, {"a": 2.5, "d": [1, {}]}, {"a": null}]}"#.into()),
        ("a.json", br#"{"a": [1, 2, 3], "b": ["x", "y", null]}"#.into()),
        ("a.json", br#"[["a", "b"], [1, 2], [3, 4], [5, 6]]"#.into()),
        ("a.jsonl", b"{\"a\": 1}\n{\"a\": 2}\n{\"a\": 3}\n".into()),
        ("a.libsvm", b"1 1:0.5 3:2\n0 2:1\n1 qid:4 3:7 # note\n".into()),
        ("images-idx3", idx(8, &[3, 1, 2], &[0, 255, 1, 2, 3, 4])),
    ]);
    files
}

#[test]
fn every_kind_of_workbook_gives_the_same_table() {
    for name in WORKBOOKS {
        let (table, reading) = read_with(name, fixture(name), ReadOptions::default()).unwrap();
        let wanted = "region,day,amount,paid,zip,opens\n\
                      North,2024-03-30,1.234,true,00501,09:30:00\n\
                      North,2024-04-01,,false,02134,13:00:05\n\
                      Süd & Co,1999-12-31,1200,true,10001,\n";
        assert_eq!((csv(&table).as_str(), &kinds(&table)[1..3]), (wanted, &[Date, Number][..]), "{name}");
        assert_eq!((reading.used.sheet.as_deref(), reading.used.header_row), (Some("Sales"), Some(3)));
        assert_eq!(reading.sheets, ["Sheet", "Sales", "Far"]);
    }
}

#[test]
fn a_sheet_can_be_chosen_and_a_far_away_cell_takes_no_room() {
    for name in WORKBOOKS {
        let far = read_with(name, fixture(name), sheet("Far")).unwrap().0;
        assert!(far.rows() <= 3 && far.columns().len() <= 3 && far.column("y").unwrap().number(1) == 4.0, "{name}");
        let refusal = |chosen| read_with(name, fixture(name), sheet(chosen)).unwrap_err().message;
        assert!(refusal("Sheet").contains("“Sheet” is empty") && refusal("Sale").contains("“Sales” and “Far”"));
    }
}

#[test]
fn parquet_keeps_its_values_under_every_compression_and_encoding() {
    let wanted = r#"count,id,share,price,paid,zip,day,at,opens,tags,grid,home.city,home.pets.age
1,9007199254740993,0.1,1.234,true,00501,2024-03-30,2024-03-30T14:05:00,09:30:00,"[""a"",null]","[[1,2],[],null]",Köln,[3]
,9007199254740992,,-20.5,false,,1900-01-01,,,[],,,
4000000000,,-2.5,,,10001,,1969-12-31T23:59:59.5,00:00:01,,[[3]],,[]
"#;
    for name in PARQUET {
        let table = open("data", fixture(name)).unwrap();
        assert_eq!(csv(&table), wanted, "{name}");
        assert_eq!([0, 1, 3, 6, 7].map(|place| kinds(&table)[place]), [Number, Id, Number, Date, Date]);
    }
}

#[test]
fn pandas_row_numbers_are_left_out_and_its_periods_are_dates() {
    let table = open("data", fixture("pandas.parquet")).unwrap();
    assert_eq!(csv(&table), "quarter,week,sales\n2023-04-01,2024-03-25,3\n2023-07-01,2024-04-01,5\n");
    let options = ReadOptions { index: Some(kindling_recipe::read::Inclusion::Keep), ..ReadOptions::default() };
    assert_eq!(read_with("data", fixture("pandas.parquet"), options).unwrap().0.columns().len(), 4);
}

#[test]
fn a_number_is_what_its_file_declares_unless_the_model_is_older_than_that() {
    let by_first_rules = |name: &str| {
        let expected = Expected { rules: Rules::First, ..Expected::default() };
        let file = Bytes::new(name, fixture(name));
        crate::read_like(&[&file], &ReadOptions::default(), &expected, &mut |_| {}).unwrap().0
    };
    for name in ["formats.xlsx", "formats.xls", "formats.ods"] {
        let wanted = "share,pay,zip,lap\n7,1234.5,00501,00:01:01.62\n12.5,20,02134,00:00:59.5\n";
        assert_eq!(csv(&open(name, fixture(name)).unwrap()), wanted, "{name}");
        let first_row = [0, 2, 3].map(|place| by_first_rules(name).columns()[place].text(0).unwrap().into_owned());
        assert_eq!(first_row, ["0.07", "501", "00:01:02"], "{name}");
    }
    let wanted = "code,wait,short,at\n\"1,234\",24:00:01.5,24:00:01.5,2024-01-01T01:00:00+01:00\n\
                  12,-00:01:00,-00:01:00,2024-07-01T02:00:00+02:00\n";
    assert_eq!(csv(&open("data", fixture("declared.parquet")).unwrap()), wanted);
    assert!(csv(&by_first_rules("declared.parquet")).ends_with(",-60000000000,-60000,2024-07-01\n"));
}

#[test]
fn every_layout_of_json_gives_the_same_table() {
    for json in [
        r#"[{"a": 1, "b": "x"}, {"b": "y", "a": 2.5}]"#,
        "\u{feff}{\"a\": 1, \"b\": \"x\"}\r\n\r\n{\"a\": 25e-1, \"b\": \"y\"}",
        r#"{"a": [1, 2.5], "b": ["x", "y"]}"#,
        r#"{"a": {"0": 1, "1": 2.5}, "b": {"0": "x", "1": "y"}}"#,
        r#"{"meta": {"tags": [{}]}, "reply": {"count": 2, "rows": [{"a": 1, "b": "x"}, {"a": 2.5, "b": "y"}]}}"#,
        r#"{"columns": ["a", "b"], "index": [0, 1], "data": [[1, "x"], [2.5, "y"]]}"#,
        r#"[["a", "b"], [1, "x"], [2.5, "y"]]"#,
    ] {
        assert_eq!(csv(&open("data", json).unwrap()), "a,b\n1,x\n2.5,y\n", "{json}");
    }
    assert_eq!(csv(&open("a.json", r#"{"ann": {"a": 1}, "ben": {"a": 2}}"#).unwrap()), "_key,a\nann,1\nben,2\n");
    assert_eq!(csv(&open("a.json", "[1, 2]").unwrap()), "value\n1\n2\n");
    assert_eq!(csv(&open("a.json", "[1, 2]\n[3, 4]").unwrap()), "column_1,column_2\n1,2\n3,4\n");
}

#[test]
fn json_is_flattened_and_stays_exact() {
    let json = r#"[{"id": 123456789012345678901, "at": null, "x": NaN},
                   {"id": 9007199254740993, "at": {"geo": {"lat": 1.234}}, "tags": [ "é\"", {"k" : 1.50} ], "x": 1},
                   {"tags": [], "text": "\u00e9\ud83d\ude00"}]"#;
    let wanted = r#"id,x,at.geo.lat,tags,text
123456789012345678901,,,,
9007199254740993,1,1.234,"[""é\"""",{""k"":1.50}]",
,,,[],é😀
"#;
    assert_eq!(csv(&open("a.json", json).unwrap()), wanted);
    let utf16: Vec<u8> = format!("\u{feff}{json}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(csv(&open("a.json", utf16).unwrap()), wanted);
}

#[test]
fn one_of_several_json_lists_can_be_chosen() {
    let json = r#"{"few": [{"a": 1}], "many": [{"b": 1}, {"b": 2}]}"#;
    let (table, reading) = read_with("a.json", json, ReadOptions::default()).unwrap();
    assert_eq!((csv(&table).as_str(), reading.sheets), ("b\n1\n2\n", vec!["many".into(), "few".into()]));
    assert_eq!(csv(&read_with("a.json", json, sheet("few")).unwrap().0), "a\n1\n");
}

#[test]
fn broken_json_is_explained() {
    assert_refused("a.json", "[{\"a\": 1},\n{\"a\": 2 \"b\": 3}]", "line 2: a comma or a closing bracket is missing");
    assert_refused("a.json", "[{\"a\": 1}, {\"a\": \"x", "cut off");
    assert_refused("a.json", "[{\"a\": yes}]", "“yes” is not a number");
    assert_refused("a.json", "[{'a': 1}]", "double quotes");
    assert_refused("a.json", "[".repeat(100_000), "nested more than 64 deep");
    assert_refused("a.json", "{\"a\":".repeat(100_000), "nested more than 64 deep");
    assert_refused("a.json", "[]", "no rows");
}

#[test]
fn libsvm_stays_sparse_and_has_the_features_that_a_model_expects() {
    let file = Bytes::new("a9a", "+1 1:0.5 3:2 # note\n\n-1 3:0\n-1\n");
    let expected = Expected { types: [("feature_9".into(), Number)].into(), ..Expected::default() };
    let (table, _) = crate::read_like(&[&file], &ReadOptions::default(), &expected, &mut |_| {}).unwrap();
    assert_eq!(csv(&table), "label,feature_1,feature_2,feature_3,feature_9\n+1,0.5,0,2,0\n-1,0,0,0,0\n-1,0,0,0,0\n");
    assert_eq!(table.columns()[3].nonzeros().unwrap().rows, [0]);
    assert_eq!(open("far", "1 4000000000:1\n0 7:1\n").unwrap().columns().len(), 3);
    assert_refused("a.libsvm", "1 1:2\n1 2:x\n", "Line 2 is not LIBSVM: “2:x”");
    assert_refused("a.libsvm", "1 1:2 1:3\n", "given twice");
    let as_dates = ReadOptions { types: [("feature_1".into(), Date)].into(), ..ReadOptions::default() };
    assert!(read_with("a.libsvm", "1 1:0.5\n0 1:2\n", as_dates).unwrap_err().message.contains("“feature_1”"));
}

#[test]
fn text_that_only_resembles_a_format_is_text() {
    for text in ["[2024-01-02] started\n[2024-01-03] stopped\n", "1 09:30 17:05\n2 10:15 18:00\n", "PAR1,PAR2\n1,2\n"] {
        let format = read_with("a.txt", text, ReadOptions::default()).unwrap().1.used.format;
        assert!(matches!(format, Some(Format::Delimited | Format::Lines)), "{text}");
    }
    assert_eq!(csv(&open("export.xls", "a,b\n1,2\n").unwrap()), "a,b\n1,2\n");
}

#[test]
fn idx_images_get_their_labels() {
    let images = Bytes::new("t-images-idx3-ubyte", idx(8, &[2, 1, 2], &[0, 255, 1, 2]));
    let with = |labels: &[u8]| {
        let labels = Bytes::new("t-labels-idx1-ubyte", idx(8, &[labels.len() as u32], labels));
        crate::read(&[&labels, &images], &ReadOptions::default(), &mut |_| {}).map(|(table, _)| table)
    };
    let table = with(&[7, 3]).unwrap();
    assert_eq!((csv(&table).as_str(), kinds(&table)[2]), ("pixel_1,pixel_2,label\n0,255,7\n1,2,3\n", Category));
    assert!(with(&[7]).unwrap_err().message.contains("2 images but 1 label"));
    assert_eq!(csv(&open("signed", idx(0x0b, &[1, 1], &[0xff, 0xfe])).unwrap()), "pixel_1\n-2\n");
    assert_refused("short", idx(8, &[2, 2], &[1, 2, 3]), "cut short");
    assert_eq!(open("huge", idx(8, &[u32::MAX, 28, 28], &[])).unwrap_err().kind, ErrorKind::TooLarge);
}

#[test]
fn every_format_can_be_packed_sampled_and_retyped() {
    for (name, content) in one_of_each() {
        let whole = open(name, content.clone()).unwrap();
        let first = whole.columns()[0].name();
        let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        packed.write_all(&content).unwrap();
        let types = [(first.to_owned(), ColumnType::Text)].into();
        let options = ReadOptions { max_rows: Some(2), types, ..ReadOptions::default() };
        let (sample, _) = read_with(&format!("{name}.gz"), packed.finish().unwrap(), options).unwrap();
        assert_eq!((sample.rows(), sample.columns()[0].kind()), (2, ColumnType::Text), "{name}");
        assert_eq!(sample.columns()[0].text(0), whole.columns()[0].text(0), "{name}");
    }
}

#[test]
fn a_file_that_is_cut_off_is_refused() {
    for (name, content) in one_of_each().into_iter().filter(|(name, _)| *name != "a.libsvm") {
        assert!(open(name, &content[..content.len() * 2 / 3 + 1]).is_err(), "{name}");
    }
}

fn mutated(content: &[u8], generator: &mut Xoshiro256PlusPlus) -> Vec<u8> {
    let mut content = content.to_vec();
    for _ in 0..generator.random_range(1..4) {
        let at = generator.random_range(0..content.len() as u32) as usize;
        let choices = [
            generator.random(),
            content[at] ^ 1 << generator.random_range(0..8),
            0xff,
            generator.random_range(0..20),
            b'9',
        ];
        content[at] = choices[generator.random_range(0..5_u32) as usize];
    }
    content
}

/// Damages what is in a zip, which its checksums would otherwise guard.
fn mutated_within(content: &[u8], generator: &mut Xoshiro256PlusPlus) -> Vec<u8> {
    let mut zip = zip::ZipArchive::new(Cursor::new(content)).unwrap();
    let mut copy = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let damaged = generator.random_range(0..zip.len() as u32) as usize;
    for index in 0..zip.len() {
        let (mut entry, mut bytes) = (zip.by_index(index).unwrap(), Vec::new());
        entry.read_to_end(&mut bytes).unwrap();
        let stored = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
        copy.start_file(entry.name().unwrap(), stored).unwrap();
        copy.write_all(&if index == damaged { mutated(&bytes, generator) } else { bytes }).unwrap();
    }
    copy.finish().unwrap().into_inner()
}

#[test]
fn damage_gives_a_table_or_a_message_but_no_panic() {
    let mut generator = Xoshiro256PlusPlus::seed_from_u64(1);
    for (name, content) in one_of_each() {
        let damage = if content.starts_with(b"PK") { mutated_within } else { mutated };
        let refused = (0..250).filter(|_| open(name, damage(&content, &mut generator)).is_err()).count();
        assert!(refused > 0, "{name}");
    }
}
