//! What the names of files say about how they belong together.

use std::collections::BTreeMap;

use super::input::{extension, file_name};

const TEXT_EXTENSIONS: [&str; 8] = ["", "txt", "text", "md", "eml", "html", "htm", "rst"];
/// More text files than this are documents, whatever is in them.
const MAX_TABLES: usize = 20;
/// So many text files without a folder may be notes.
const MIN_LOOSE_TEXTS: usize = 3;
/// Any other ending of over four letters is part of a name.
const LONG_EXTENSIONS: &str = "parquet jsonl ndjson geojson libsvm svmlight names feather arrow sqlite pickle ipynb \
                               numbers pages metadata kindling";
const PART_EXTENSIONS: [&str; 7] = ["", "parquet", "csv", "tsv", "json", "jsonl", "ndjson"];

/// Which of the files that were dropped together make one table: a folder of parts or of documents, or images
/// with their labels. Hidden files are in no group.
pub fn group_files(names: &[String]) -> Vec<Vec<usize>> {
    let visible = || names.iter().enumerate().filter(|(_, name)| names.len() == 1 || !is_hidden(name));
    let mut tables: BTreeMap<&str, Vec<usize>> =
        visible().filter(|(_, name)| is_part(name)).map(|(_, name)| (table_folder(name), Vec::new())).collect();
    let mut folders: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
    for (index, name) in visible() {
        let top = name.trim_start_matches('/').split_once('/').map_or("", |(top, _)| top);
        match tables.get_mut(table_folder(name)).filter(|_| is_part(name) || is_marker(name)) {
            Some(members) => members.push(index),
            None => folders.entry(top).or_default().push(index),
        }
    }
    let mut groups: Vec<Vec<usize>> = tables.into_values().collect();
    let mut labels = Vec::new();
    for (top, mut members) in folders {
        let texts = members.iter().filter(|&&index| is_text(&names[index])).count();
        if top.is_empty() && texts >= MIN_LOOSE_TEXTS {
            groups.push(members.extract_if(.., |index| is_text(&names[*index])).collect());
        } else if !top.is_empty() && is_mostly_text(members.iter().map(|&index| names[index].as_str())) {
            let is_flat = members.iter().all(|&index| folder(&names[index]).trim_start_matches('/') == top);
            if is_flat && texts == members.len() {
                labels.push(members)
            } else {
                groups.push(members)
            }
            continue;
        }
        let mut pairs: BTreeMap<String, Vec<usize>> = BTreeMap::new();
        for index in members {
            match idx_key(&names[index]) {
                Some(key) => pairs.entry(key).or_default().push(index),
                None => groups.push(vec![index]),
            }
        }
        groups.extend(pairs.into_values());
    }
    // "pos" and "neg" dropped side by side are one table, as if their parent had been dropped.
    groups.extend(Some(labels.concat()).filter(|all| !all.is_empty()));
    groups.sort();
    groups
}

pub(super) fn is_hidden(path: &str) -> bool {
    let is_hidden = |part: &str| (part.starts_with('.') && part != "." && part != "..") || part.starts_with("~$");
    path.split('/').any(|part| is_hidden(part) || ["__MACOSX", "Thumbs.db", "desktop.ini"].contains(&part))
}

pub(super) fn is_text(path: &str) -> bool {
    let extension = extension(path.strip_suffix(".gz").unwrap_or(path));
    // Mail archives end their names with numbers or checksums, and "Letter to Mr. Smith" has no ending.
    let is_name = extension.bytes().all(|byte| byte.is_ascii_digit())
        || extension.contains(' ')
        || (extension.len() > 4 && !LONG_EXTENSIONS.split(' ').any(|known| known == extension));
    (TEXT_EXTENSIONS.contains(&extension.as_str()) || is_name) && idx_key(path).is_none()
}

/// PDFs count for neither side: they may be documents too, or describe a table.
fn is_mostly_text<'a>(paths: impl Iterator<Item = &'a str>) -> bool {
    let (texts, others): (Vec<_>, Vec<_>) =
        paths.filter(|path| extension(path) != "pdf").partition(|path| is_text(path));
    texts.len() > others.len()
}

/// One file of a table that Spark, Hive, Athena or the like wrote as many.
pub(super) fn is_part(path: &str) -> bool {
    let name = file_name(path);
    let shape: String = name.chars().take(22).map(|sign| if sign.is_ascii_digit() { '0' } else { sign }).collect();
    let starts = |starts: &[&str]| starts.iter().any(|start| shape.starts_with(start));
    let extension = extension(name.trim_end_matches(".gz").trim_end_matches(".bz2"));
    let is_table = PART_EXTENSIONS.contains(&extension.as_str());
    // "part-1.txt" is a chapter, and "000001_2.txt" a review.
    let is_numbered = starts(&["part-00000", "part-r-00000", "part-m-00000", "00000000_000000_00000_"])
        || (extension.is_empty() && shape == "000000_0")
        || (is_table && !extension.is_empty() && (starts(&["part-0", "part.0"]) || name.contains("-part-")))
        || (extension == "parquet" && starts(&["data_0", "0000_part_00"]));
    !is_marker(path) && (is_numbered || (is_table && file_name(folder(path)).contains('=')))
}

/// What such programs leave beside the parts: "_SUCCESS", "_delta_log/0.json".
pub(super) fn is_marker(path: &str) -> bool {
    let name = file_name(path);
    path.split('/').any(is_marker_folder)
        || (name.starts_with('_') && !name.contains('.'))
        || [".metadata", "-manifest.csv", ".crc", "$folder$"].iter().any(|end| name.ends_with(end))
}

fn is_marker_folder(name: &str) -> bool {
    ["_delta_log", "_temporary", "_spark_metadata", "_change_data", "_symlink_format_manifest"].contains(&name)
}

/// The folder of the table that a part or marker belongs to: the one above those such as "country=DE".
pub(super) fn table_folder(path: &str) -> &str {
    let (mut place, is_inner) = (folder(path), |name: &str| name.contains('='));
    while is_inner(file_name(place)) || place.split('/').any(is_marker_folder) {
        place = folder(place);
    }
    place
}

/// It describes the data beside it.
pub(super) fn is_description(path: &str) -> bool {
    let name = file_name(path).to_lowercase();
    ["readme", "license", "licence"].iter().any(|word| name.contains(word))
        || ["names", "md", "pdf", "doc", "docx", "html", "png", "jpg"].contains(&extension(path).as_str())
}

/// Whether these files are documents. `looks_like_table` is asked only if the names leave it open.
pub(super) fn are_documents(names: &[&str], looks_like_table: impl FnOnce() -> bool) -> bool {
    let texts = names.iter().filter(|name| is_text(name)).count();
    is_mostly_text(names.iter().copied()) && (texts > MAX_TABLES || !looks_like_table())
}

/// What "train-images-idx3-ubyte" and "train-labels-idx1-ubyte" have in common.
pub(super) fn idx_key(path: &str) -> Option<String> {
    let name = file_name(path);
    let start = name.find("images").or(name.find("labels")).filter(|_| name.contains("idx"))?;
    Some(format!("{}/{}", folder(path), &name[..start]))
}

pub(super) fn folder(path: &str) -> &str {
    path.rsplit_once('/').map_or("", |(folder, _)| folder)
}
