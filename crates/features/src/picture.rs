//! Columns that are the pixels of a square picture.

use std::collections::BTreeMap;

use kindling_recipe::model::ImageInputs;
use kindling_recipe::read::ColumnType;
use kindling_table::{Column, Table};

use crate::cells::{every_row, sample};

const SIDES: std::ops::RangeInclusive<usize> = 5..=256;
const SAMPLE_ROWS: usize = 100;
/// In a picture, a pixel differs from the one below it by at most this share of how it differs from one far along its
/// line. Unrelated columns give about 1, and a smooth series more.
const SMOOTHNESS: f64 = 0.8;

/// Finds a square number of columns, named alike but for their digits, whose rows look like pictures.
pub fn find_picture(table: &Table, target: &str) -> Option<ImageInputs> {
    let mut families = BTreeMap::<String, Vec<&Column>>::new();
    for column in table.columns().iter().filter(|c| c.kind() == ColumnType::Number && c.name() != target) {
        families.entry(column.name().replace(|c: char| c.is_ascii_digit(), "")).or_default().push(column);
    }
    let columns = families.into_values().max_by_key(Vec::len)?;
    let side = columns.len().isqrt();
    if side * side != columns.len() || !SIDES.contains(&side) {
        return None;
    }
    let picture = |&row: &u32| columns.iter().map(|column| column.number(row as usize)).collect();
    let pictures: Vec<Vec<f64>> = sample(&every_row(table.rows()), SAMPLE_ROWS).iter().map(picture).collect();
    let difference = |apart: usize| {
        mean(pictures.iter().flat_map(|pixels| pixels.iter().zip(&pixels[apart..]).map(|(a, b)| (a - b).abs())))
    };
    let smooth = difference(side) < SMOOTHNESS * difference(side / 2);

    let low = pictures.iter().flatten().copied().fold(f64::MAX, f64::min);
    let high = pictures.iter().flatten().copied().fold(f64::MIN, f64::max);
    let margin = mean(pictures.iter().flat_map(|pixels| pixels.iter().step_by(side).copied()));
    let (paper, ink) = if margin - low <= high - margin { (low, high) } else { (high, low) };
    smooth.then(|| ImageInputs {
        side,
        columns: columns.iter().map(|column| column.name().into()).collect(),
        paper,
        ink,
    })
}

/// One row's picture, from 0 (background) to 255 (full ink).
pub fn pixels(picture: &ImageInputs, table: &Table, row: usize) -> Vec<u8> {
    let value = |name: &String| table.position(name).map_or(picture.paper, |at| table.columns()[at].number(row));
    picture.columns.iter().map(|name| shade(picture, value(name))).collect()
}

pub fn shade(picture: &ImageInputs, value: f64) -> u8 {
    ((value - picture.paper) / (picture.ink - picture.paper) * 255.0).round() as u8
}

pub fn is_valid(picture: &ImageInputs) -> bool {
    let ImageInputs { side, columns, paper, ink } = picture;
    SIDES.contains(side) && side * side == columns.len() && paper.is_finite() && ink.is_finite()
}

/// Of the values that are not missing.
fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) =
        values.filter(|value| !value.is_nan()).fold((0.0, 0.0), |(sum, n), value| (sum + value, n + 1.0));
    sum / count
}
