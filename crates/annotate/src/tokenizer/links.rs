//! Web addresses, e-mail addresses and the names of files.

use super::{is_among, run};

/// How far to look for an "@" or an ending. It keeps the time linear in text without spaces.
const LONGEST_HOST: usize = 80;
const ENDINGS: &[&str] = &[
    "com", "org", "net", "edu", "gov", "io", "uk", "de", "csv", "doc", "docx", "gif", "htm", "html", "jpg", "pdf",
    "png", "ppt", "txt", "xls", "xlsx", "zip",
];

/// The length of the link that starts here, if one does. Its first word ends at `word_end`.
pub(super) fn link(rest: &str, word_end: usize) -> Option<usize> {
    let after = &rest[word_end..];
    if after.starts_with("://") || rest.starts_with("www.") || rest.starts_with("mailto:") {
        return Some(address(rest).max(word_end));
    }
    if !after.starts_with(['.', '@', '-', '+']) {
        return None;
    }
    let near = &rest[..rest.floor_char_boundary(LONGEST_HOST)];
    let host = near[..run(near, 0, |c| c.is_ascii_alphanumeric() || "._-+@".contains(c))].trim_end_matches(['.', '-']);
    let is_mail = host.split_once('@').is_some_and(|(_, domain)| domain.starts_with(char::is_alphanumeric));
    if !(is_mail || host.rsplit_once('.').is_some_and(|(_, ending)| is_among(ending, ENDINGS))) {
        return None;
    }
    Some(if !is_mail && rest[host.len()..].starts_with('/') { address(rest) } else { host.len() })
}

/// Up to a space, without the punctuation of the sentence around it.
fn address(rest: &str) -> usize {
    let end = run(rest, 0, |c| (c.is_ascii_graphic() && !"<>\"[]".contains(c)) || c.is_alphanumeric());
    rest[..end].trim_end_matches(['.', ',', ';', ':', '!', '?', ')', '\'']).len()
}
