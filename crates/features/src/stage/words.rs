//! Operations that read or write labels.

use std::borrow::Cow;

use kindling_recipe::read::ColumnType;
use kindling_recipe::words::number;
use kindling_table::Column;

use crate::cells::every_row;
use crate::labels::places;

/// A column of categories with as many rows as `like`.
pub(super) fn categories<'a>(like: &Column, label: impl Fn(usize) -> Option<Cow<'a, str>>) -> Column {
    let labels: Vec<_> = (0..like.len()).map(label).collect();
    Column::from_texts("", ColumnType::Category, labels.iter().map(Option::as_deref))
}

/// One more than there are cuts.
pub fn range_names(cuts: &[f64]) -> Vec<String> {
    let mut shown: Vec<String> = cuts.iter().copied().map(number).collect();
    if shown.windows(2).any(|pair| pair[0] == pair[1]) {
        shown = cuts.iter().map(f64::to_string).collect();
    }
    let name = |place: usize| match (place.checked_sub(1).map(|before| &shown[before]), shown.get(place)) {
        (Some(from), Some(to)) => format!("{from} to under {to}"),
        (Some(from), None) => format!("{from} or more"),
        (None, Some(to)) => format!("under {to}"),
        (None, None) => "any".into(),
    };
    (0..=cuts.len()).map(name).collect()
}

pub(super) fn bucket(column: &Column, cuts: &[f64]) -> Column {
    let names = range_names(cuts);
    categories(column, |row| {
        let value = Some(column.number(row)).filter(|value| !value.is_nan())?;
        Some(Cow::from(&names[cuts.partition_point(|&cut| cut <= value)]))
    })
}

pub(super) fn index(column: &Column, labels: &[String]) -> Column {
    let places = places(labels, column, &every_row(column.len()));
    Column::from_numbers("", places.into_iter().map(|place| place.map_or(f64::NAN, f64::from)).collect())
}

/// A number that is no label's place becomes missing.
pub(super) fn label(column: &Column, labels: &[String]) -> Column {
    categories(column, |row| {
        let place = Some(column.number(row)).filter(|place| *place >= 0.0 && place.fract() == 0.0)?;
        labels.get(place as usize).map(Cow::from)
    })
}

pub(super) fn one_hot(column: &Column, labels: &[String], columns: usize) -> Vec<Column> {
    let mut rows_of = vec![Vec::new(); columns];
    for (row, place) in (0..).zip(places(labels, column, &every_row(column.len()))) {
        if let Some(rows) = place.and_then(|place| rows_of.get_mut(place as usize)) {
            rows.push(row);
        }
    }
    let indicator = |rows: Vec<u32>| {
        let ones = vec![1.0; rows.len()];
        Column::from_sparse("", column.len(), rows, ones)
    };
    rows_of.into_iter().map(indicator).collect()
}

pub(super) fn split(column: &Column, separator: &str, parts: usize) -> Vec<Column> {
    let texts: Vec<_> = (0..column.len()).map(|row| column.text(row).unwrap_or_default()).collect();
    let rows: Vec<_> = texts.iter().map(|text| split_text(text, separator, parts)).collect();
    (0..parts).map(|part| categories(column, |row| rows[row].get(part).map(|&text| text.into()))).collect()
}

/// At most `parts` parts, of which the last takes the rest. Spaces around a part do not count.
pub fn split_text<'a>(text: &'a str, separator: &str, parts: usize) -> Vec<&'a str> {
    let (mut found, mut rest) = (Vec::new(), text);
    while found.len() + 1 < parts {
        let cut =
            if separator == " " { rest.trim().split_once(char::is_whitespace) } else { rest.split_once(separator) };
        let Some((part, after)) = cut else { break };
        found.push(part.trim());
        rest = after;
    }
    found.push(rest.trim());
    found
}
