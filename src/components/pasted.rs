//! Pasted prose, which the reader of tables would cut at its commas.

/// A line of fewer bytes was ended on purpose. A longer one may only be wrapped.
const SHORT_LINE: usize = 40;

/// As CSV with a row for each paragraph, or `None` if it may be a table.
pub fn prose_as_csv(text: &str) -> Option<String> {
    let lines = || text.split('\n').map(str::trim);
    let ends_sentence = |line: &str| line.trim_end_matches(['"', '”', ')']).ends_with(['.', '!', '?']);
    let first = lines().find(|line| !line.is_empty())?;
    let separates = |three: &[u8]| {
        b",;|".contains(&three[1]) && three[2] != b' ' && !(three[0].is_ascii_digit() && three[2].is_ascii_digit())
    };
    let is_prose = first.contains(' ')
        && !first.contains('\t')
        && !first.as_bytes().windows(3).any(separates)
        && text.split(' ').count() > 3 * text.split([',', ';', '|']).count()
        && (first == text.trim() || lines().any(ends_sentence));
    let (mut csv, mut paragraph) = (is_prose.then(|| "text\n".to_owned())?, String::new());
    for line in lines().chain([""]) {
        paragraph.extend([line, " "]);
        if (line.len() < SHORT_LINE || ends_sentence(line)) && !paragraph.trim().is_empty() {
            csv.extend(["\"", &std::mem::take(&mut paragraph).trim().replace('"', "\"\""), "\"\n"]);
        }
    }
    Some(csv)
}
