//! What the names of files say about how they belong together.

use std::collections::BTreeMap;

use super::input::{extension, file_name};

const TEXT_EXTENSIONS: [&str; 8] = ["", "txt", "text", "md", "eml", "html", "htm", "rst"];
/// More text files than this are documents, whatever is in them.
const MAX_TABLES: usize = 20;

/// Which of the files that were dropped together make one table: a folder of documents, or images with their labels.
/// Hidden files are in no group.
pub fn group_files(names: &[String]) -> Vec<Vec<usize>> {
    let mut folders: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
    for (index, name) in names.iter().enumerate().filter(|(_, name)| names.len() == 1 || !is_hidden(name)) {
        folders.entry(name.trim_start_matches('/').split_once('/').map_or("", |(top, _)| top)).or_default().push(index);
    }
    let mut groups: Vec<Vec<usize>> = Vec::new();
    let mut labels = Vec::new();
    for (top, members) in folders {
        let texts = members.iter().filter(|&&index| is_text(&names[index])).count();
        if texts * 2 > members.len() && (!top.is_empty() || texts > MAX_TABLES) {
            let is_flat = members.iter().all(|&index| folder(&names[index]).trim_start_matches('/') == top);
            if is_flat && !top.is_empty() && texts == members.len() {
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
    // Mail archives end their names with numbers or checksums.
    let is_serial = extension.bytes().all(|byte| byte.is_ascii_digit()) || extension.len() > 8;
    (TEXT_EXTENSIONS.contains(&extension.as_str()) || is_serial) && idx_key(path).is_none()
}

/// It describes the data beside it.
pub(super) fn is_description(path: &str) -> bool {
    let name = file_name(path).to_lowercase();
    ["readme", "license", "licence"].iter().any(|word| name.contains(word))
        || ["names", "md", "pdf", "doc", "docx", "html", "png", "jpg"].contains(&extension(path).as_str())
}

/// Whether these files are documents. `looks_like_table` is asked only if the names leave it open.
pub(super) fn are_documents(names: &[&str], looks_like_table: impl FnOnce() -> bool) -> bool {
    let texts: Vec<&str> = names.iter().copied().filter(|name| is_text(name)).collect();
    texts.len() * 2 > names.len() && (texts.len() > MAX_TABLES || !looks_like_table())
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
