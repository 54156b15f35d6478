//! Stored names are written out in `#[serde(rename)]`, so that renaming a field or a variant cannot change a file.

use std::fs;
use std::path::{Path, PathBuf};

use ciborium::Value;

const HEADER_BYTES: usize = 32;
/// The keys below these are data, or those of serde's own ranges.
const FREE_KEYS: [&str; 4] = ["types", "memory", "chosen", "lengths"];

fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let all = paths.flat_map(|path| if path.is_dir() { files(&path, extension) } else { vec![path] });
    all.filter(|path| path.extension().is_some_and(|own| own == extension)).collect()
}

/// The top-level items of all crates. rustfmt ends each with a brace at the start of a line.
fn items() -> Vec<String> {
    let sources = files(Path::new(".."), "rs").into_iter().map(|path| fs::read_to_string(path).unwrap());
    sources.flat_map(|source| source.split("\n}\n").map(String::from).collect::<Vec<_>>()).collect()
}

#[test]
fn a_type_that_names_one_member_names_them_all() {
    let items = items();
    let types = items.iter().filter_map(|item| item.rsplit_once("\n#[derive(")?.1.split_once(" {\n"));
    let stored: Vec<_> = types.filter(|(_, body)| body.contains("#[serde(rename = ")).collect();
    assert!(stored.len() > 100, "{}", stored.len());
    for (head, body) in stored {
        let is_member = |line: &&str| line.trim_start().starts_with(char::is_alphabetic);
        let named = ["(rename = ", "(skip)", "(flatten)"].map(|attribute| body.matches(attribute).count());
        assert_eq!(body.lines().filter(is_member).count(), named.iter().sum(), "{head}");
    }
}

fn check_keys(value: &Value, items: &[String]) {
    if let Value::Map(entries) = value {
        let keys: Vec<&str> = entries.iter().map(|(key, _)| key.as_text().unwrap()).collect();
        let spellings: Vec<_> = keys.iter().map(|key| [format!("rename = {key:?}"), format!("{key:?} => ")]).collect();
        let names_all = |item: &String| spellings.iter().all(|ways| ways.iter().any(|way| item.contains(way)));
        assert!(items.iter().any(names_all), "no type names all of {keys:?}");
        let below = entries.iter().zip(keys).filter(|(_, key)| !FREE_KEYS.contains(key));
        below.for_each(|((_, value), _)| check_keys(value, items));
    }
    value.as_array().into_iter().flatten().for_each(|item| check_keys(item, items));
}

#[test]
fn one_type_names_all_the_keys_of_each_stored_map() {
    let (mut items, fixtures) = (items(), files(Path::new(".."), "kindling"));
    items.retain(|item| item.contains("#[serde(rename = ") || item.contains("\nlearners! {"));
    assert!(fixtures.len() > 50, "{}", fixtures.len());
    for path in fixtures {
        let by_kind: Value = ciborium::from_reader(&fs::read(path).unwrap()[HEADER_BYTES..]).unwrap();
        check_keys(&by_kind.as_map().unwrap()[0].1, &items);
    }
}
