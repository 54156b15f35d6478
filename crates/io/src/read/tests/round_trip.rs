//! Random tables, written in random dialects, must come back unchanged.

use kindling_table::Column;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::archives::gzip;
use super::*;

const WORDS: &[&str] =
    &["tea", "Größe", "a,b", "x;y", "p|q", "5\"", "\"so\"", "it's", "=1+1", "#tag", "two\nlines", "好"];

struct Style {
    separator: char,
    line_end: &'static str,
    always_quote: bool,
    decimal_comma: bool,
    grouped: bool,
    date: &'static str,
    missing: &'static str,
}

fn pick<T: Copy>(random: &mut Random, options: &[T]) -> T {
    *options.choose(random).unwrap()
}

impl Style {
    fn random(random: &mut Random) -> Self {
        Self {
            separator: pick(random, &[',', ';', '\t', '|']),
            line_end: pick(random, &["\n", "\r\n", "\r"]),
            always_quote: random.random_bool(0.3),
            decimal_comma: random.random(),
            grouped: random.random(),
            date: pick(random, &["%Y-%m-%d", "%d.%m.%Y", "%m/%d/%Y", "%d/%m/%Y", "%-d %b %Y", "%B %-d, %Y"]),
            missing: pick(random, &["", "NA", "null", "?", "#N/A"]),
        }
    }

    fn spell(&self, kind: ColumnType, clean: &str) -> String {
        match (kind, clean.split_once('.')) {
            (ColumnType::Text, _) => clean.into(),
            _ if clean.is_empty() => self.missing.into(),
            (ColumnType::Date, _) => clean.parse::<jiff::civil::Date>().unwrap().strftime(self.date).to_string(),
            (ColumnType::Number, Some((whole, fraction))) => {
                let (decimal, group) = if self.decimal_comma { (",", ".") } else { (".", ",") };
                let digits = kindling_recipe::words::count(whole.trim_start_matches('-').parse().unwrap());
                let sign = if whole.starts_with('-') { "-" } else { "" };
                format!("{sign}{}{decimal}{fraction}", digits.replace(',', if self.grouped { group } else { "" }))
            }
            _ => clean.into(),
        }
    }

    fn line(&self, cells: impl Iterator<Item = String>) -> String {
        let quote = |cell: String| match self.always_quote || cell.contains([self.separator, '"', '\n']) {
            true => format!("\"{}\"", cell.replace('"', "\"\"")),
            false => cell,
        };
        cells.map(quote).collect::<Vec<_>>().join(&self.separator.to_string()) + self.line_end
    }
}

/// As `convert` writes it. The first row is whole, and its day is past the 12th, so that the file has one meaning.
fn random_cell(random: &mut Random, kind: ColumnType, row: usize) -> String {
    match kind {
        _ if row > 0 && random.random_bool(0.1) => String::new(),
        ColumnType::Number => format!("{:.2}", f64::from(random.random_range(-9_999_999..9_999_999)) / 100.0),
        ColumnType::Date => {
            let day = random.random_range(if row == 0 { 13 } else { 1 }..=28);
            format!("{}-{:02}-{day:02}", random.random_range(1900..2100), random.random_range(1..=12))
        }
        ColumnType::Category => pick(random, WORDS).into(),
        ColumnType::Text => format!("{} {row}", (0..6).map(|_| pick(random, WORDS)).collect::<Vec<_>>().join(" ")),
        ColumnType::Id => format!("{:020}", random.random::<u32>()),
    }
}

#[test]
fn random_tables_come_back_from_random_dialects() {
    for seed in 0..400 {
        let random = &mut Random::seed_from_u64(seed);
        let rows = pick(random, &[1, 2, 5, 20, 20, 50, 50, 350]);
        let mut columns =
            vec![("n".to_owned(), ColumnType::Number, (0..rows).map(|row| (row * 3).to_string()).collect())];
        for position in 0..random.random_range(1..6) {
            let kind = pick(random, ColumnType::ALL);
            let cells: Vec<String> = (0..rows).map(|row| random_cell(random, kind, row)).collect();
            columns.push((format!("{} {position}", pick(random, &WORDS[..9])), kind, cells));
        }

        let style = Style::random(random);
        let mut text =
            pick(random, &["", "", "Quarterly report\n\n", "# exported by a program\n"]).replace('\n', style.line_end);
        text += &style.line(columns.iter().map(|(name, ..)| name.clone()));
        for row in 0..rows {
            text += &style.line(columns.iter().map(|(_, kind, cells)| style.spell(*kind, &cells[row])));
        }
        let marked = format!("\u{feff}{text}");
        let bytes = match random.random_range(0..5) {
            0 => marked.into_bytes(),
            1 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            2 => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            3 => gzip(&text),
            _ => text.clone().into_bytes(),
        };

        let found = csv(bytes);
        assert_eq!(found.table.columns().len(), columns.len(), "seed {seed}: {text:.300} {:?}", found.reading);
        for (column, (name, kind, cells)) in found.table.columns().iter().zip(&columns) {
            let texts: Vec<_> =
                (0..column.len()).map(|row| column.text(row).unwrap_or_default().into_owned()).collect();
            assert_eq!((column.name(), &texts), (name.as_str(), cells), "seed {seed}: {text:.300} {:?}", found.reading);
            assert!(column.kind() == *kind || rows < 20, "seed {seed}: {name} is {:?}", column.kind());
        }
        for style in [CsvStyle::Exact, CsvStyle::Spreadsheet] {
            assert_eq!(csv(written(&found.table, style)).csv(), found.csv(), "seed {seed}");
        }
        assert_copies_are_equal(&found.table);
    }
}

fn assert_copies_are_equal(table: &Table) {
    let mut snapshot = Vec::new();
    table.write_snapshot(&mut snapshot).unwrap();
    assert!(Table::read_snapshot(&snapshot[..snapshot.len() - 1]).is_err());
    let backwards: Vec<u32> = (0..table.rows() as u32).rev().collect();
    let copy = Table::read_snapshot(&snapshot[..]).unwrap().take(&backwards).take(&backwards);
    assert_eq!(copy.info(Reading::default()), table.info(Reading::default()));
    assert_eq!(written(&copy, CsvStyle::Exact), written(table, CsvStyle::Exact));
}

#[test]
fn made_columns_are_copied_too() {
    let columns = vec![
        Column::from_sparse("sparse", 3, vec![0, 2], vec![0.5, f64::NAN]),
        Column::from_numbers("floats", vec![0.1, f64::INFINITY, 1e20]),
        Column::from_dates("times", vec![0.0, 1e300, 61.5]),
    ];
    let table = Table::new(columns).unwrap();
    let wanted = "sparse,floats,times\n0.5,0.1,1970-01-01T00:00:00\n0,,\n,1e20,1970-01-01T00:01:01.5\n";
    assert_eq!(written(&table, CsvStyle::Exact), wanted.as_bytes());
    assert_copies_are_equal(&table);
    assert!(table.column("flots").unwrap_err().message.contains("“floats”?"));
}
