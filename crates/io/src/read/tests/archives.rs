use std::io::{Cursor, Write};

use kindling_recipe::ErrorKind;

use super::*;
use crate::group_files;

const TABLE: &str = "a,b\n1,x\n2,y\n";

pub(super) fn gzip(content: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    encoder.write_all(content.as_ref()).unwrap();
    encoder.finish().unwrap()
}

pub(super) fn bzip2(content: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    encoder.write_all(content.as_ref()).unwrap();
    encoder.finish().unwrap()
}

pub(super) fn zip(files: &[(&str, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, content) in files {
        writer.start_file(*name, stored).unwrap();
        writer.write_all(content.as_ref()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

#[test]
fn packing_changes_nothing() {
    for packed in [
        gzip(TABLE),
        [gzip(&TABLE[..6]), gzip(&TABLE[6..])].concat(),
        [bzip2(&TABLE[..6]), bzip2(&TABLE[6..])].concat(),
        zip(&[("t.csv", TABLE), ("__MACOSX/._t.csv", "\0\0"), (".DS_Store", "\0")]),
        zip(&[("t.csv", TABLE), ("README.txt", "A long description of what is in the table.")]),
        gzip(zip(&[("t.csv.bz2", bzip2(TABLE))])),
    ] {
        csv(packed).is(TABLE).is_sure();
    }
}

#[test]
fn damaged_or_endless_packing_is_refused() {
    let packed = gzip(TABLE);
    assert!(refusal("a.gz", &packed[..packed.len() - 9]).message.contains("cut short"));
    let mut changed = zip(&[("t.csv", TABLE)]);
    let at = changed.windows(3).position(|bytes| bytes == b"1,x").unwrap();
    changed[at] = b'7';
    assert!(refusal("a.zip", &changed).message.contains("damaged"));
    assert!(refusal("a.zip", &changed[..40]).message.contains("damaged"));
    assert_eq!(refusal("a.gz", gzip(gzip(gzip(gzip(TABLE))))).kind, ErrorKind::TooLarge);
}

#[test]
fn a_zip_of_tables_offers_them_as_sheets() {
    let packed = zip(&[("data/small.csv", "c\n1\n"), ("data/large.csv", TABLE)]);
    assert_eq!(csv(&packed).is(TABLE).doubts(&["“small.csv”"]).reading.sheets, ["large.csv", "small.csv"]);
    csv_with(&packed, r#"{"sheet": "small.csv"}"#).is("c\n1\n").is_sure();
    assert!(attempt("a.zip", &packed, r#"{"sheet": "smal.csv"}"#).err().unwrap().message.contains("Did you mean"));
}

#[test]
fn subfolders_are_labels() {
    let files =
        [("r/pos/1.txt", "Good\nfilm\n"), ("r/pos/2.txt", "NA"), ("r/neg/1.txt", "Dull"), ("r/README", "About")];
    let wanted = "file,text,label\nneg/1.txt,Dull,neg\npos/1.txt,\"Good\nfilm\",pos\npos/2.txt,NA,pos\n";
    csv(zip(&files)).is(wanted).notes("README");
    let files = files.map(|(name, text)| Bytes::new(name, text));
    let (table, reading) = read(&files.each_ref().map(|file| file as _), &ReadOptions::default(), &mut |_| {}).unwrap();
    Outcome { table, reading }.is(wanted);
}

#[test]
fn dropped_files_are_grouped() {
    let groups = |names: &str| group_files(&names.split(' ').map(String::from).collect::<Vec<_>>());
    assert_eq!(groups("a.csv b.txt d/c.csv d/e.csv d/.DS_Store"), [[0], [1], [2], [3]]);
    assert_eq!(groups("r/pos/1.txt a.csv r/neg/1.txt"), [vec![0, 2], vec![1]]);
    assert_eq!(groups("pos/1.txt neg/1.txt"), [[1, 0]]);
    let mnist = "train-images-idx3-ubyte.gz t10k-images-idx3-ubyte train-labels-idx1-ubyte.gz t10k-labels-idx1-ubyte";
    assert_eq!(groups(mnist), [[0, 2], [1, 3]]);
}
