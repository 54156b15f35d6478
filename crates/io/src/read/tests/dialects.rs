use encoding_rs::{GBK, SHIFT_JIS, WINDOWS_1252};
use kindling_recipe::ErrorKind;
use kindling_recipe::progress::Progress;
use kindling_recipe::read::Format;
use kindling_table::limits::{MAX_COLUMNS, MAX_ROW_BYTES};

use super::*;

#[test]
fn separators_are_found() {
    for text in [
        "a;b\r\n1;x\r\n2;y",
        "a\tb\r1\tx\r2\ty\r",
        "a | b\n1 | x\n2 | y\n",
        "  a   b\n  1   x \n  2\ty\n",
        "sep=~\na~b\n1~x\n2~y\n",
        "a, b\n1, \"x\"\n2, y\n",
        "a,b,\n1,x,\n2,y,\n",
        "'a','b'\n1,'x'\n2,'y'\n",
        "| a | b |\n|---|---|\n| 1 | x |\n| 2 | y |\n",
        "```csv\na,b\n1,x\n2,y\n```\n",
    ] {
        csv(text).is("a,b\n1,x\n2,y\n").is_sure();
    }
    csv_with("a；b\n1；，\n", r#"{"separator": "；"}"#).is("a,b\n1,，\n");
}

#[test]
fn other_marks_inside_cells_are_not_separators() {
    csv("1,5;2,5\n3,5;4,5\n").is("column_1,column_2\n1.5,2.5\n3.5,4.5\n");
    csv("id,tags\n1,a|b\n2,c|d\n").is("id,tags\n1,\"a|b\"\n2,\"c|d\"\n");
    csv("weight\n1,5\n2,25\n").is("weight\n1.5\n2.25\n");
    csv("name\nAnn Lee\nBo Ek\n").is("name\nAnn Lee\nBo Ek\n");
    csv("2024-01-01 10:00\n2024-01-02 11:00\n").is("column_1\n2024-01-01T10:00:00\n2024-01-02T11:00:00\n");
}

#[test]
fn stray_quotes_swallow_nothing() {
    csv("n,s\n1,5\" nail\n2,\"Hi\" she said\n3,\"a \"big\", one\"\n4,\"a \\\"b\\\" c\"\n")
        .is("n,s\n1,\"5\"\" nail\"\n2,\"\"\"Hi\"\" she said\"\n3,\"a \"\"big\"\", one\"\n4,\"a \"\"b\"\" c\"\n");
    csv("n,s\n1,\"open\n2,b\n3,c\n").is("n,s\n1,\"\"\"open\"\n2,b\n3,c\n").doubts(&["line 2", "never closed"]);
    let tabs = csv("n\ts\n1\t\"open\n2\tb\n3\tshut\"\n4\td\n5\te\n");
    assert_eq!(tabs.doubts(&["line 2"]).table.rows(), 5);
    let commas = csv("n,s\n1,\"open\n2,b\n3,shut\"\n4,d\n5,e\n");
    assert_eq!(commas.doubts(&["line 2", "stray quote"]).table.rows(), 3);
}

#[test]
fn code_pages_are_guessed_aloud() {
    for (encoding, text) in [
        (WINDOWS_1252, "Ort,Größe\nKöln,1\nZürich,2\n"),
        (GBK, "城市,人口数量\n北京市,1\n上海市,2\n"),
        (SHIFT_JIS, "都市,人口\nとうきょう,1\nおおさか,2\n"),
    ] {
        csv(encoding.encode(text).0).is(text).doubts(&["encoding"]);
        csv_with(encoding.encode(text).0, &format!(r#"{{"encoding": "{}"}}"#, encoding.name())).is(text).is_sure();
    }
}

#[test]
fn what_no_guess_can_read_is_refused_or_doubted() {
    let unmarked: Vec<u8> = "a,b\n1,é\n".encode_utf16().flat_map(u16::to_be_bytes).collect();
    assert!(refusal("a.csv", unmarked.clone()).message.contains("UTF-16 without a byte-order mark"));
    csv_with(unmarked, r#"{"encoding": "utf-16be"}"#).is("a,b\n1,é\n");
    let mixed = ["n,s\n1,éèêë\n2,ö\n3,caf".as_bytes(), b"\xe9\n"].concat();
    csv(mixed).is("n,s\n1,éèêë\n2,ö\n3,caf�\n").doubts(&["caf�"]);
}

#[test]
fn rows_and_characters_survive_the_edges_of_chunks() {
    let clean = format!("n,s\n{}", "1,\"é\r\n€, 😀\"\n".repeat(60_000));
    for shift in 0..4 {
        assert!(csv(" ".repeat(shift) + &clean.replace("\"\n", "\"\r\n")).csv() == clean);
    }
    let late = format!("n,s\n{}2,Größe\n", "1,a plain row of text\n".repeat(40_000));
    assert!(csv(WINDOWS_1252.encode(&late).0).doubts(&["Größe"]).csv() == late);
}

#[test]
fn prose_is_a_row_for_each_line() {
    let found = attempt("a.txt", "It was fine, really.\n\n\"No\" he said\nGood\nOne, two, three more\n", "{}").unwrap();
    assert_eq!((found.table.rows(), found.reading.used.format), (4, Some(Format::Lines)));
    csv_with("1,2\n3,4\n", r#"{"format": "lines"}"#).is("text\n\"1,2\"\n\"3,4\"\n");
}

#[test]
fn bad_input_is_named() {
    for (content, words) in [
        (&b""[..], "“a.csv”: It is empty"),
        (b"\xef\xbb\xbf \r\n", "empty"),
        (b",,\n,,\n", "empty"),
        (b"age,city\n", "a header (“age” and “city”) but no rows"),
        (b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\x03\x01", "binary"),
        (b"<!DOCTYPE html>\n<p>a,b", "web page"),
    ] {
        let message = refusal("a.csv", content).message;
        assert!(message.contains(words), "{message}");
    }
    assert!(attempt("a.csv", "a\n1\n", r#"{"encoding": "klingon"}"#).is_err());
}

#[test]
fn limits_refuse() {
    let wide = "1,".repeat(MAX_COLUMNS) + "1\n";
    let open_quote = format!("a,b\n1,2\n3,\"{}", "4,and text\n".repeat(MAX_ROW_BYTES / 10));
    for content in [wide, open_quote] {
        assert_eq!(refusal("a.csv", content).kind, ErrorKind::TooLarge);
    }
}

/// Claims to be a terabyte.
struct Vast(Bytes);

impl crate::ByteSource for Vast {
    fn name(&self) -> &str {
        "vast.csv"
    }

    fn size(&self) -> u64 {
        1 << 40
    }

    fn open(&self) -> std::io::Result<Box<dyn crate::ReadSeek + '_>> {
        self.0.open()
    }
}

#[test]
fn a_sample_reads_only_the_start_of_any_file() {
    let file = Vast(Bytes::new("", "1,2\n".repeat(1_000_000)));
    assert_eq!(read(&[&file], &ReadOptions::default(), &mut |_| {}).unwrap_err().kind, ErrorKind::TooLarge);
    let mut furthest = 0.0_f64;
    let mut watch = |progress| match progress {
        Progress::Share(share) if share < 0.5 => furthest = furthest.max(share),
        _ => {}
    };
    let (table, _) = read(&[&file], &ReadOptions { max_rows: Some(1000), ..Default::default() }, &mut watch).unwrap();
    assert_eq!(table.rows(), 1000);
    assert!(furthest * 2_f64.powi(40) < 1e6, "{furthest}");
}
