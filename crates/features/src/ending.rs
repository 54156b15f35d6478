//! The default ending: how each column that is left after the steps becomes features.

use kindling_learn::ColumnKind;
use kindling_recipe::read::ColumnType;
use kindling_recipe::words::number;
use kindling_table::Column;
use kindling_time::{DAY, date_text};
use serde::{Deserialize, Serialize};

use super::dates::{DatePart, local_times};
use super::labels;
use crate::cells::{sample, stored};

/// The most levels that a category keeps to themselves. Rarer labels share one more.
const MAX_LEVELS: usize = 250;
/// With more labels than this, those that have a single row are pooled too.
const FEW_LEVELS: usize = 32;
/// The most pooled labels that a model remembers. Still rarer ones count as unseen.
const MAX_POOLED: usize = 10_000;
const POOLED_NAME: &str = "(a rare value)";

/// Cells are held within this size, so that their squares fit `f32`.
pub const MAX_CELL: f64 = 1e18;
/// Columns whose usual size is outside this are rescaled.
const SAFE_RANGE: std::ops::Range<f64> = 1e-9..1e12;
/// Numbers that lie this many times their spread from 0 keep under four digits of it in `f32`.
const FAR_FROM_ZERO: f64 = 2048.0;
const SAMPLE_ROWS: usize = 255;

/// One column of what learners read.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Feature {
    /// The column that it reads.
    #[serde(rename = "column")]
    pub column: String,
    #[serde(rename = "name")]
    name: String,
    #[serde(rename = "encoding")]
    pub encoding: Encoding,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Encoding {
    #[serde(rename = "number")]
    Number,
    /// A number that `f32` would blur or lose: the cell is `(value - origin) * scale`.
    #[serde(rename = "shifted")]
    Shifted {
        #[serde(rename = "origin")]
        origin: f64,
        #[serde(rename = "scale")]
        scale: f64,
    },
    /// Days since `origin`.
    #[serde(rename = "trend")]
    Trend {
        #[serde(rename = "origin")]
        origin: f64,
    },
    #[serde(rename = "date_part")]
    DatePart(DatePart),
    /// A cell is a place in `levels`, or the one after them for any of `pooled`.
    #[serde(rename = "category")]
    Category {
        #[serde(rename = "levels")]
        levels: Vec<String>,
        #[serde(rename = "pooled")]
        pooled: Vec<String>,
    },
}

impl Feature {
    /// The features of these rows of a column: several for a date, none if it has no labels or its dates are all one.
    pub(super) fn fit(column: &Column, rows: &[u32], title: &str) -> Vec<Self> {
        let feature = |name: String, encoding| Self { column: column.name().into(), name, encoding };
        match column.kind() {
            ColumnType::Number => vec![feature(title.into(), Encoding::for_numbers(column, rows))],
            ColumnType::Date => {
                let dates = local_times(column, rows).filter(|date| !date.is_nan());
                let origin = dates.clone().fold(f64::MAX, f64::min);
                let trend = varies(dates.clone()).then(|| feature(title.into(), Encoding::Trend { origin }));
                let parts = DatePart::ALL.into_iter().filter(|part| varies(dates.clone().map(|date| part.of(date))));
                let parts = parts.map(|part| feature(format!("{title} ({})", part.name()), Encoding::DatePart(part)));
                trend.into_iter().chain(parts).collect()
            }
            _ => Encoding::for_labels(column, rows).map(|found| feature(title.into(), found)).into_iter().collect(),
        }
    }

    /// The cells `(value - origin) * scale` of a column of numbers.
    pub(super) fn shifted(column: &Column, origin: f64, scale: f64) -> Self {
        Self { column: column.name().into(), name: column.name().into(), encoding: Encoding::Shifted { origin, scale } }
    }

    pub(super) fn number(column: &str, name: String) -> Self {
        Self { column: column.into(), name, encoding: Encoding::Number }
    }

    /// "age", "ordered (month)".
    pub fn name(&self) -> &str {
        &self.name
    }

    /// A category's names by code. A number has none.
    pub fn levels(&self) -> Vec<String> {
        match &self.encoding {
            Encoding::Category { levels, pooled } => {
                levels.iter().cloned().chain(pooled.first().map(|_| POOLED_NAME.into())).collect()
            }
            Encoding::DatePart(part) => part.levels(),
            _ => Vec::new(),
        }
    }

    pub(super) fn kind(&self) -> ColumnKind {
        match self.levels().len() as u32 {
            0 => ColumnKind::Number,
            levels => ColumnKind::Category { levels },
        }
    }

    /// A cell or a split point as the person knows it: a number, a date or a label.
    pub fn describe(&self, value: f32) -> String {
        let value = f64::from(value);
        match self.encoding {
            _ if value.is_nan() => "missing".into(),
            // Four digits would show every value of such a column alike.
            Encoding::Shifted { origin, scale } if origin != 0.0 => {
                format!("{:.11e}", value / scale + origin).parse().unwrap_or(origin).to_string()
            }
            Encoding::Shifted { scale, .. } => number(value / scale),
            Encoding::Trend { origin } => date_text((origin + value * DAY).round()),
            _ => self.levels().into_iter().nth(value as usize).unwrap_or_else(|| number(value)),
        }
    }

    /// How much the cell grows for one unit of the column (for a date, a day).
    pub fn per_unit(&self) -> f64 {
        if let Encoding::Shifted { scale, .. } = self.encoding { scale } else { 1.0 }
    }

    /// The number that a cell stands for, in the column's own units. For a date it stays a count of days.
    pub fn value(&self, cell: f64) -> f64 {
        if let Encoding::Shifted { origin, scale } = self.encoding { cell / scale + origin } else { cell }
    }

    pub fn is_moment(&self) -> bool {
        matches!(self.encoding, Encoding::Trend { .. })
    }

    pub fn is_date_part(&self) -> bool {
        matches!(self.encoding, Encoding::DatePart(_))
    }

    /// Every label that it knows, if it reads labels.
    pub(super) fn known_labels(&self) -> Option<impl Iterator<Item = &String>> {
        let Encoding::Category { levels, pooled } = &self.encoding else { return None };
        Some(levels.iter().chain(pooled))
    }

    pub(super) fn cells(&self, column: &Column, rows: &[u32]) -> Vec<f32> {
        let numbers = || column.numbers_at(rows).into_iter();
        match &self.encoding {
            Encoding::Number => numbers().map(narrow).collect(),
            Encoding::Shifted { origin, scale } => numbers().map(|value| narrow((value - origin) * scale)).collect(),
            Encoding::Trend { origin } => local_times(column, rows).map(|date| narrow((date - origin) / DAY)).collect(),
            Encoding::DatePart(part) => {
                local_times(column, rows).map(|date| part.of(date).map_or(f32::NAN, f32::from)).collect()
            }
            Encoding::Category { levels, pooled } => {
                let code = |place: Option<u32>| place.map_or(f32::NAN, |place| place.min(levels.len() as u32) as f32);
                labels::places(levels.iter().chain(pooled), column, rows).into_iter().map(code).collect()
            }
        }
    }

    /// The place and value of each cell that is not 0. A sparse column must hold just these rows.
    pub(super) fn nonzeros(&self, column: &Column, rows: &[u32]) -> Vec<(u32, f32)> {
        let scale = match self.encoding {
            Encoding::Number => Some(1.0),
            Encoding::Shifted { origin: 0.0, scale } => Some(scale),
            _ => None,
        };
        match scale.filter(|_| column.nonzeros().is_some()) {
            Some(scale) => stored(column).map(|(place, value)| (place as u32, narrow(value * scale))).collect(),
            None => (0..).zip(self.cells(column, rows)).filter(|&(_, cell)| cell != 0.0).collect(),
        }
    }
}

impl Encoding {
    /// Judged by the middle of a sample, so that one wild value does not blur the rest.
    fn for_numbers(column: &Column, rows: &[u32]) -> Self {
        let mut values: Vec<f64> = match column.nonzeros() {
            Some(nonzeros) => nonzeros.values.iter().copied().take(SAMPLE_ROWS).collect(),
            None => column.numbers_at(&sample(rows, SAMPLE_ROWS)),
        };
        values.retain(|value| value.abs() > 0.0);
        let Some(middle) = median(&mut values) else { return Self::Number };
        let mut distances: Vec<f64> = values.iter().map(|value| (value - middle).abs()).filter(|&d| d > 0.0).collect();
        let spread = median(&mut distances).unwrap_or(middle.abs());
        let is_offset = column.nonzeros().is_none() && middle.abs() > FAR_FROM_ZERO * spread;
        let (origin, size) = if is_offset { (middle, spread) } else { (0.0, middle.abs().max(spread)) };
        // A power of two rescales without rounding.
        let scale =
            if SAFE_RANGE.contains(&size) { 1.0 } else { libm::scalbn(1.0, -libm::ilogb(size).clamp(-1000, 1000)) };
        if is_offset || scale != 1.0 { Self::Shifted { origin, scale } } else { Self::Number }
    }

    fn for_labels(column: &Column, rows: &[u32]) -> Option<Self> {
        let counted = labels::counted(column, rows);
        let min_rows = if counted.len() > FEW_LEVELS { 2 } else { 1 };
        let own = counted.iter().take(MAX_LEVELS).take_while(|&&(_, rows)| rows >= min_rows).count();
        let mut levels: Vec<String> = counted.into_iter().take(own + MAX_POOLED).map(|(label, _)| label).collect();
        (!levels.is_empty()).then(|| Self::Category { pooled: levels.split_off(own), levels })
    }
}

fn narrow(value: f64) -> f32 {
    value.clamp(-MAX_CELL, MAX_CELL) as f32
}

fn median(values: &mut [f64]) -> Option<f64> {
    (!values.is_empty()).then(|| *values.select_nth_unstable_by((values.len() - 1) / 2, f64::total_cmp).1)
}

fn varies<T: PartialEq>(mut values: impl Iterator<Item = T>) -> bool {
    values.next().is_some_and(|first| values.any(|value| value != first))
}
