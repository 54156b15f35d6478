//! Files of every format are packed, read with any options, and shown.
#![no_main]

use std::io::{Cursor, Read, Write};

use kindling_fuzz::{ByteBuf, Case, Donors, Mutator, samples};
use kindling_io::{ByteSource, Bytes, CsvStyle, Pieces};
use kindling_recipe::explore::Question;
use kindling_recipe::read::{ColumnType, DateOrder, DecimalMark, Format, ReadOptions};
use kindling_table::{Expected, Table};
use serde::{Deserialize, Serialize};

kindling_fuzz::target!(Dropped);

#[derive(Clone, Serialize, Deserialize)]
struct Dropped {
    files: Vec<(String, ByteBuf)>,
    /// Done after the files are changed, so that its checksums are right.
    packing: Vec<Packing>,
    options: ReadOptions,
    in_pieces: bool,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
enum Packing {
    Gzip,
    Bzip2,
    Zip,
}

const TEXTS: &[(&str, &str)] = &[
    (
        "messy.csv",
        "Title\n# note\n\nday;size;\"na\"\"me\";zip\n;kg;;\n30.03.2024 1:05 PM;1.204,5 €;\"Köln\nx\";007\n\
         5 Mar 24;(3,5);'y';NA\nTotal;7;;\n\nSource: us\n",
    ),
    ("iso.csv", "a,b,c\r\n1e5,2024-01-01T00:00:00.5+01:00,12%\r\n-.5,20240102,$3\r\n12345678901234567,Jan 2024,\r\n"),
    ("dates.tsv", "a\tb\tc\n12/31/2024\t2024-Q1\t09:30\n1/2/24 17:05:01\t2024-W05\tMon, 5 Feb 2024 10:00:00 GMT\n"),
    ("spaces.txt", "sep=|\n1 2 3\n4\t5 \"6\"\n"),
    ("lines.txt", "A first sentence, which is long enough.\nAnd here is another one.\n"),
    ("baskets.txt", "milk,bread,eggs\nbread\ntea,milk\nmilk,bread,eggs,jam\n"),
    ("paths.txt", "@ITEM=1=home\n@ITEM=2=cart\n1 -1 2 3 -1 -2\n2 -1 1 -1 -2\n"),
    ("named.seq", "% Categories:\n\nhome news tech\n\n% Sequences:\n\n1 1\n2\n3 2 2 1\n"),
    (
        "wrapped.json",
        r#"{"n": 3, "rows": [{"a": 1, "b": {"c": "\u00e9\n"}}, {"a": 2.5e3, "d": [1, {}]}, {"a": null}]}"#,
    ),
    ("columns.json", r#"{"a": [1, 2, NaN], "b": {"0": "x", "1": true, "2": null}}"#),
    ("keyed.json", r#"{"ann": {"a": 1}, "ben": {"a": "\ud83d\ude00"}}"#),
    ("lists.json", r#"{"columns": ["a", "b"], "data": [[1, "x"], [2.5, "y"]]}"#),
    ("lines.jsonl", "{\"a\": 1}\n{\"a\": \"2024-01-01\"}\n"),
    ("a.libsvm", "+1 1:0.5 3:2\n0,2 2:1\n1 qid:4 3:7 # note\n"),
    ("a.vec", "3 2\nthe 0.5 -1.25\n, 1e-3 2.5\nand 0.1 0.2\n"),
];

impl Case for Dropped {
    fn seeds(_: &mut Donors) -> Vec<Self> {
        let file = |name: &str, content: &[u8]| (name.to_owned(), ByteBuf::from(content));
        let of = |files, packing: &[Packing]| Self {
            files,
            packing: packing.into(),
            options: ReadOptions::default(),
            in_pieces: false,
        };
        let messy = TEXTS[0].1;
        let mut files: Vec<_> = TEXTS.iter().map(|(name, text)| file(name, text.as_bytes())).collect();
        files.push(file("long.csv", &samples::csv(40)));
        files.push(file(
            "wide.csv",
            &format!("\u{feff}{messy}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
        ));
        files.push(file("old.csv", b"name;price\nK\xf6ln;3\x80\n"));
        for packing in [Packing::Gzip, Packing::Bzip2, Packing::Zip] {
            files.extend(packing.apply(&[file("messy.csv", messy.as_bytes())]));
        }
        let mut seeds = Vec::new();
        for ending in [".parquet", ".xls", ".xlsx", ".ods"] {
            for (name, content) in samples::fixtures("crates/io/tests/fixtures", ending) {
                seeds.extend(content.starts_with(b"PK").then(|| of(unzipped(&content), &[Packing::Zip])));
                files.push(file(&name, &content));
            }
        }
        seeds.extend(files.into_iter().map(|file| of(vec![file], &[])));
        let images = file("t-images-idx3-ubyte", b"\0\0\x08\x03\0\0\0\x02\0\0\0\x01\0\0\0\x02\0\xff\x01\x02");
        seeds.push(of(vec![images, file("t-labels-idx1-ubyte", b"\0\0\x08\x01\0\0\0\x02\x07\x03")], &[]));
        seeds.push(of(vec![file("all/good/1.txt", b"One text"), file("all/bad/2.txt", b"Another")], &[Packing::Zip]));
        seeds.push(of(vec![file("a.csv", b"a,b\n1,2\n"), file("b.csv", messy.as_bytes())], &[Packing::Zip]));
        seeds
    }

    fn mutate(&mut self, mutator: &mut Mutator) {
        let place = mutator.below(self.files.len());
        let ((name, content), options) = (&mut self.files[place], &mut self.options);
        match mutator.below(70) {
            0 => options.format = Some(mutator.pick(Format::ALL)),
            1 => options.sheet = Some(mutator.pick(&["Sales", "Far", "Sheet", "rows", "a.csv", "a.csv/x", ""]).into()),
            2 => {
                options.encoding =
                    Some(mutator.pick(&["utf-8", "utf-16be", "gbk", "iso-2022-jp", "replacement", ""]).into())
            }
            3 => options.separator = Some(mutator.pick(&[',', ';', ' ', '\t', '"', '\n', '1', '€'])),
            4 => options.header_row = Some(mutator.edge() as u32),
            5 => options.max_rows = Some(mutator.edge() as u32),
            6 => options.decimal = Some(mutator.pick(DecimalMark::ALL)),
            7 => options.date_order = Some(mutator.pick(DateOrder::ALL)),
            8 | 9 => {
                let names =
                    ["a", "b", "day", "size", "zip", "label", "text", "items", "column_1", "feature_1", "pixel_1"];
                options.types.extend(names.map(|name| (name.into(), mutator.pick(ColumnType::ALL))));
            }
            10 => self.packing.push(mutator.pick(&[
                Packing::Gzip,
                Packing::Gzip,
                Packing::Zip,
                Packing::Zip,
                Packing::Bzip2,
            ])),
            11 => self.in_pieces ^= true,
            12 => {
                *name = mutator.pick(&["", "a", "é/.gz", "a.json", "a.csv", "a.vec", "a/b/c.txt", "content.xml"]).into()
            }
            _ => mutator.bytes(content),
        }
    }

    fn run(&self) -> bool {
        let files = self.packing.iter().take(5).fold(self.files.clone(), |files, packing| packing.apply(&files));
        let files: Vec<_> = files.into_iter().map(|(name, content)| Bytes::new(name, content.into_vec())).collect();
        let sources: Vec<&dyn ByteSource> = files.iter().map(|file| file as _).collect();
        let read = if self.in_pieces {
            let pieces = Pieces::new(200, |_, _| Ok(true));
            kindling_io::read_in_pieces(&sources, &self.options, &Expected::default(), &pieces, &mut |_| {})
        } else {
            kindling_io::read(&sources, &self.options, &mut |_| {})
        };
        read.map(|(table, _)| show(&table)).is_ok()
    }
}

/// What the page does with a table before it is asked for anything.
fn show(table: &Table) {
    let rows: Vec<u32> = (0..table.rows().min(50) as u32).collect();
    let table = Table::new(table.columns().iter().take(14).map(|column| column.take(&rows)).collect()).unwrap();
    let mut snapshot = Vec::new();
    table.write_snapshot(&mut snapshot).unwrap();
    let table = Table::read_snapshot(&snapshot[..]).unwrap();
    kindling_io::write_csv(&table, &mut Vec::new(), CsvStyle::Spreadsheet).unwrap();
    kindling_table::window(&table, None, 0..table.rows(), 0..table.columns().len());
    for (place, column) in table.columns().iter().enumerate() {
        let _ = (kindling_table::glance(column), kindling_table::answer(&table, &Question::Column(place)));
    }
    let _ = (kindling::bindings::suggest(&table), kindling::bindings::advise(&table, None, None));
}

impl Packing {
    fn apply(self, files: &[(String, ByteBuf)]) -> Vec<(String, ByteBuf)> {
        let each = |ending: &str, pack: fn(&[u8]) -> Box<dyn Read + '_>| {
            let packed = |(name, content): &(String, ByteBuf)| (format!("{name}.{ending}"), all_of(pack(content)));
            files.iter().map(packed).collect()
        };
        match self {
            Self::Gzip => {
                each("gz", |bytes| Box::new(flate2::read::GzEncoder::new(bytes, flate2::Compression::fast())))
            }
            Self::Bzip2 => {
                each("bz2", |bytes| Box::new(bzip2::read::BzEncoder::new(bytes, bzip2::Compression::fast())))
            }
            Self::Zip => {
                let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
                let stored =
                    zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
                for (name, content) in files {
                    if zip.start_file(name, stored).is_ok() {
                        zip.write_all(content).unwrap();
                    }
                }
                vec![("all.zip".into(), zip.finish().unwrap().into_inner().into())]
            }
        }
    }
}

fn unzipped(content: &[u8]) -> Vec<(String, ByteBuf)> {
    let mut zip = zip::ZipArchive::new(Cursor::new(content)).unwrap();
    let entries = 0..zip.len();
    let file = |index| {
        let entry = zip.by_index(index).unwrap();
        (entry.name().unwrap().into_owned(), all_of(entry))
    };
    entries.map(file).collect()
}

fn all_of(mut reader: impl Read) -> ByteBuf {
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes).unwrap();
    bytes.into()
}
