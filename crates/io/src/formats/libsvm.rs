//! LIBSVM's lines of `label index:value ...`, kept sparse.

use std::collections::BTreeMap;

use foldhash::HashMap;
use kindling_recipe::progress::Watcher;
use kindling_recipe::read::Reading;
use kindling_recipe::words::{self, quoted};
use kindling_recipe::{Error, Result};
use kindling_table::limits::{MAX_CELLS, MAX_COLUMNS, READ_A_SAMPLE, check_shape};
use kindling_table::{Cell, Column, Expected, Table};

use super::as_chosen;
use super::fields::Fields;
use super::utf8::Utf8;
use crate::read::Input;
use crate::request::ReadRequest;

/// A value with its row takes several times the room of a dense cell.
const MAX_VALUES: usize = MAX_CELLS as usize / 5;
const PREFIX: &str = "feature_";

/// Whether the first lines of a file are of this form. The last of them may be cut short.
pub(super) fn recognises(start: &str) -> bool {
    let whole = start.rsplit_once('\n').or(start.rsplit_once(' ')).map_or(start, |(whole, _)| whole);
    let mut has_pairs = false;
    let all_fit = whole.lines().all(|line| {
        let mut words = words_of(line);
        let is_label = |label: &str| label.split(',').all(|part| part.parse::<f64>().is_ok());
        let mut pairs = words.clone().skip(1).filter(|word| !word.starts_with("qid:")).map(pair);
        // Times of day, as in "1 09:30 17:05", are told apart by their leading zeros.
        let is_padded = |word: &str| word.split(':').any(|part| matches!(part.as_bytes(), [b'0', b'0'..=b'9', ..]));
        words.next().is_none_or(is_label)
            && !words.any(is_padded)
            && pairs.all(|pair| {
                has_pairs = true;
                pair.is_some()
            })
    });
    all_fit && has_pairs
}

fn words_of(line: &str) -> impl Iterator<Item = &str> + Clone {
    line.split('#').next().unwrap_or_default().split_ascii_whitespace()
}

fn pair(word: &str) -> Option<(u32, f64)> {
    let (index, value) = word.split_once(':')?;
    Some((index.parse().ok()?, value.parse().ok()?))
}

#[derive(Default)]
struct Sparse {
    rows: Vec<u32>,
    values: Vec<f64>,
}

pub(super) fn read(file: &Input, request: ReadRequest, reading: &mut Reading, watch: Watcher) -> Result<Table> {
    let (mut fields, mut features) = (Fields::default(), HashMap::<u32, Sparse>::default());
    let (mut rows, mut values) = (0, 0);
    let (mut input, mut line) = (Utf8::new(file, request, watch)?, Vec::new());
    for number in 1.. {
        if input.ahead()?.is_empty() || rows == request.max_rows() {
            break;
        }
        line.clear();
        input.take_until(&mut line, |bytes| memchr::memchr(b'\n', bytes).map(|end| end + 1))?;
        let mistake = |what: String| Error::unreadable(format!("Line {} is not LIBSVM: {what}.", words::count(number)));
        let line = String::from_utf8_lossy(&line);
        let mut words = words_of(&line).peekable();
        if words.peek().is_none() {
            continue;
        }
        // Several labels, as in "1,2", must not be taken for a number with a decimal comma.
        let label = words.next_if(|word| !word.contains(':')).unwrap_or_default().replace(',', "|");
        fields.set("label", rows, Cell::Text(&label))?;
        if let Some(query) = words.next_if(|word| word.starts_with("qid:")) {
            fields.set("qid", rows, Cell::Text(&query["qid:".len()..]))?;
        }
        for word in words {
            let (index, value) = pair(word).ok_or_else(|| mistake(format!("{} is not like 3:0.5", quoted(word))))?;
            let feature = features.entry(index).or_default();
            if feature.rows.last() == Some(&(rows as u32)) {
                return Err(mistake(format!("feature {index} is given twice")));
            }
            if value != 0.0 {
                feature.rows.push(rows as u32);
                feature.values.push(value);
                values += 1;
            }
        }
        check_shape(0, features.len() + 1)?;
        if values > MAX_VALUES {
            return Err(Error::too_large(format!(
                "It has more than {} values, the limit. {READ_A_SAMPLE}",
                words::count(MAX_VALUES)
            )));
        }
        rows += 1;
    }
    drop(input);
    reading.summary = "Read as LIBSVM and kept sparse".into();
    let labels = fields.finish(rows, request, reading, watch)?;
    let features = with_absent(features.into_iter().collect(), request.expected);
    let column = |(index, Sparse { rows: filled, values })| {
        Column::from_sparse(format!("{PREFIX}{index}"), rows, filled, values)
    };
    let features = features.into_iter().map(|feature| as_chosen(column(feature), request));
    Table::new(labels.columns().iter().cloned().map(Ok).chain(features).collect::<Result<_>>()?)
}

/// A feature that a file never mentions is zero throughout. It is there if a model expects it, or if a later one is.
fn with_absent(mut features: BTreeMap<u32, Sparse>, expected: &Expected) -> BTreeMap<u32, Sparse> {
    let last = features.keys().next_back().copied().filter(|&last| (last as usize) < MAX_COLUMNS).unwrap_or(0);
    let expected = expected.types.keys().filter_map(|name| name.strip_prefix(PREFIX)?.parse().ok());
    for index in (1..=last).chain(expected) {
        features.entry(index).or_default();
    }
    features
}
