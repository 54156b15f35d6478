//! Columns of words, of which there may be 100,000s. They keep their proportions, so that weights such as IDF count.

use kindling_numeric::packed;
use serde::{Deserialize, Serialize};

use super::Entry;
use crate::Rows;

const LEFT_OUT: u32 = u32::MAX;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct WordEncoding {
    /// For each column, its place among those that are used.
    #[serde(rename = "places", with = "packed")]
    places: Vec<u32>,
    #[serde(rename = "used")]
    pub used: u32,
    /// The typical length of a row, so that all words together weigh as one standardised number does.
    #[serde(rename = "unit")]
    pub unit: f32,
}

impl WordEncoding {
    /// Uses the `limit` commonest.
    pub(super) fn fit(rows: Rows, limit: usize) -> Self {
        let (mut used, first) = (0, rows.features().first_word());
        let place = |is_used| {
            used += u32::from(is_used);
            if is_used { used - 1 } else { LEFT_OUT }
        };
        let places: Vec<u32> = rows.commonest_words(limit).into_iter().map(place).collect();
        let squares = rows.iter().flat_map(|row| row.split(first).1).map(|(_, value)| f64::from(value * value));
        let unit = if used > 0 { (squares.sum::<f64>() / rows.len() as f64).sqrt() as f32 } else { 1.0 };
        Self { places, used, unit: if unit.is_normal() { unit } else { 1.0 } }
    }

    pub(super) fn columns(&self) -> usize {
        self.places.len()
    }

    pub(super) fn is_valid(&self) -> bool {
        let places = self.used_columns().map(|(_, place)| place);
        places.eq(0..self.used) && (self.used == 0 || self.unit.is_normal())
    }

    /// With their places.
    pub(super) fn used_columns(&self) -> impl Iterator<Item = (usize, u32)> {
        self.places.iter().copied().enumerate().filter(|&(_, place)| place != LEFT_OUT)
    }

    #[inline]
    pub(super) fn encode(&self, cells: impl Iterator<Item = (usize, f32)>, first_term: u32, entries: &mut Vec<Entry>) {
        let factor = self.unit.recip();
        for (column, value) in cells {
            if self.places[column] != LEFT_OUT {
                entries.push(Entry { term: first_term + self.places[column], value: value * factor });
            }
        }
    }
}
