use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::archives::{bzip2, gzip, zip};
use super::*;

#[test]
fn damaged_files_give_a_table_or_an_error() {
    let messy = "Title\n# note\n\nday;size;\"na\"\"me\";zip\n;kg;;\n30.03.2024 1:05 PM;1.204,5 €;\"Köln\nx\";007\n\
                 5 Mar 24;(3,5);'y';NA\nTotal;7;;\n\nSource: us\n";
    let seeds = [
        messy.as_bytes().to_vec(),
        b"a,b\r\n1e5,2024-01-01T00:00:00.5+01:00\r\n-.5,20240102\r\n".to_vec(),
        b"sep=|\n1 2 3\n4\t5 \"6\"\n".to_vec(),
        "\u{feff}a\tb\n1\t\"'=é\"\n".encode_utf16().flat_map(u16::to_le_bytes).collect(),
        gzip(messy),
        bzip2(messy),
        zip(&[("p/1.txt", "one"), ("n/2.txt", "two"), ("t.csv", messy)]),
    ];
    let options = [
        "{}",
        "{}",
        r#"{"header_row": 0, "max_rows": 1}"#,
        r#"{"header_row": 2, "separator": "€"}"#,
        r#"{"separator": " ", "encoding": "gbk"}"#,
        r#"{"types": {"a": "date", "b": "number", "day": "date", "zip": "id"}, "decimal": "comma"}"#,
        r#"{"format": "documents"}"#,
    ];
    let pieces = ["\"", "\n", "\r", ",", ";", "\t", " ", "#", "=", "€", "\0", "-", ":", "9999999999", "\u{feff}", "'"];
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut tables = 0;
    for _ in 0..3000 {
        let mut bytes = seeds.choose(&mut random).unwrap().clone();
        for _ in 0..random.random_range(1..6) {
            let start = random.random_range(0..=bytes.len());
            let end = bytes.len().min(start + [0, 1, 1, 4, 40].choose(&mut random).unwrap());
            match random.random_range(0..3) {
                0 => bytes[start..end].fill_with(|| random.random()),
                1 => drop(bytes.drain(start..end)),
                _ => drop(bytes.splice(start..end, pieces.choose(&mut random).unwrap().bytes())),
            }
        }
        if let Ok(found) =
            attempt(["a.csv", "a"].choose(&mut random).unwrap(), &bytes, options.choose(&mut random).unwrap())
        {
            assert!(found.csv().lines().count() > found.table.rows());
            tables += 1;
        }
    }
    assert!(tables > 1000, "{tables}");
}
