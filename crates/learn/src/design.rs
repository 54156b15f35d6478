//! Turns columns into the *terms* that a weighted sum can use: imputed, scaled and one-hot.
//!
//! A column that is mostly one value is measured from that value, so most of its cells cost nothing. Its unit is the
//! typical size of the other cells, not the standard deviation, which would blow a nearly constant column up.

mod encoder;
mod matrix;
mod profile;
mod words;

use kindling_recipe::Result;
use serde::{Deserialize, Serialize};

pub(crate) use matrix::{Entry, Input, InputBuffer, Matrix};
pub(crate) use profile::{NumberProfile, Profile, for_each_cell, level_of};

use self::words::WordEncoding;
use crate::fitted::ensure_valid;
use crate::view;
use crate::{ColumnKind, Rows};

/// Terms are cut off here, so that sums of them stay finite in `f32`.
const MAX_TERM_VALUE: f64 = 1e9;
/// The most weights that a model spends on words.
const MAX_WORD_WEIGHTS: usize = 1 << 20;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Design {
    /// Those before the words.
    #[serde(rename = "columns")]
    columns: Vec<ColumnEncoding>,
    #[serde(rename = "words", default)]
    words: WordEncoding,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct ColumnEncoding {
    #[serde(rename = "form")]
    form: Transform,
    /// Some cells were missing in training, so a last term says when one is.
    #[serde(rename = "flags_missing")]
    flags_missing: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
enum Transform {
    #[serde(rename = "constant")]
    Constant,
    /// The term is `(cell - origin) / unit`, and a missing cell counts as `mean`. A dense term is seldom 0.
    #[serde(rename = "number")]
    Number {
        #[serde(rename = "origin")]
        origin: f64,
        #[serde(rename = "unit")]
        unit: f64,
        #[serde(rename = "mean")]
        mean: f64,
        #[serde(rename = "dense")]
        dense: bool,
    },
    /// A term for each level that was seen, by rising code.
    #[serde(rename = "one_hot")]
    OneHot(Vec<u32>),
}

impl ColumnEncoding {
    fn new(profile: Profile) -> Self {
        let flags_missing = profile.is_partly_missing();
        let form = match profile {
            Profile::Category { levels, .. } if levels.len() > 1 => Transform::OneHot(levels),
            Profile::Number(number) if number.varies() => {
                let mean = number.mean;
                let (origin, other_share) = number.usual.unwrap_or((mean, 1.0));
                let unit = ((number.variance + (mean - origin) * (mean - origin)) / other_share).sqrt();
                Transform::Number { origin, unit, mean, dense: number.usual.is_none() }
            }
            _ => Transform::Constant,
        };
        Self { form, flags_missing }
    }

    fn is_dense(&self) -> bool {
        matches!(self.form, Transform::Number { dense: true, .. })
    }

    /// How many terms its values have.
    fn width(&self) -> usize {
        match &self.form {
            Transform::Constant => 0,
            Transform::Number { .. } => 1,
            Transform::OneHot(levels) => levels.len(),
        }
    }

    fn is_zero_at_zero(&self) -> bool {
        matches!(self.form, Transform::Constant | Transform::Number { origin: 0.0, .. })
    }
}

/// What a term stands for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Term {
    pub index: usize,
    pub column: usize,
    pub role: TermKind,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum TermKind {
    Number { unit: f64 },
    Level(u32),
    Missing,
}

impl Design {
    /// `weights` has one above 0 for each row. The model will have `fan_out` weights for each term.
    pub(crate) fn fit(rows: Rows, weights: &[f64], fan_out: usize) -> Self {
        let profiles = Profile::of_first(rows.features().first_word(), rows, weights);
        let words = WordEncoding::fit(rows, MAX_WORD_WEIGHTS / fan_out);
        Self { columns: profiles.into_iter().map(ColumnEncoding::new).collect(), words }
    }

    pub(crate) fn width(&self) -> usize {
        let terms = self.columns.iter().map(|column| column.width() + usize::from(column.flags_missing));
        terms.sum::<usize>() + self.words.used as usize
    }

    pub(crate) fn validate(&self, kinds: &[ColumnKind]) -> Result<()> {
        let is_valid = |column: &ColumnEncoding| match column.form {
            Transform::Number { origin, unit, mean, .. } => unit > 0.0 && (origin + unit + mean).is_finite(),
            _ => true,
        };
        let has_own_levels = |(column, kind): (&ColumnEncoding, &ColumnKind)| match (&column.form, *kind) {
            (Transform::OneHot(codes), ColumnKind::Category { levels }) => codes.iter().all(|&code| code < levels),
            (Transform::OneHot(_), ColumnKind::Number) => false,
            _ => true,
        };
        ensure_valid(self.columns.len() + self.words.columns() == kinds.len())?;
        ensure_valid(self.columns.iter().all(is_valid) && self.words.is_valid())?;
        ensure_valid(self.columns.iter().zip(kinds).all(has_own_levels))
    }

    /// In the order of their numbers.
    pub(crate) fn view(&self) -> view::InputTerms {
        let mut terms = self.encoder().terms();
        terms.sort_unstable_by_key(|term| term.index);
        let view = |Term { column, role, .. }| match (role, self.columns.get(column).map(|encoding| &encoding.form)) {
            (TermKind::Number { unit }, Some(&Transform::Number { origin, mean, .. })) => {
                (column, view::InputTerm::Number { origin, factor: unit.recip(), mean })
            }
            (TermKind::Number { unit }, _) => {
                (column, view::InputTerm::Number { origin: 0.0, factor: unit.recip(), mean: 0.0 })
            }
            (TermKind::Level(code), _) => (column, view::InputTerm::Level(code)),
            (TermKind::Missing, _) => (column, view::InputTerm::Missing),
        };
        view::InputTerms { terms: terms.into_iter().map(view).collect(), largest: MAX_TERM_VALUE }
    }
}

#[cfg(test)]
mod tests {
    use ndarray::{Array2, array};

    use super::*;
    use crate::Features;

    const MISSING: f32 = f32::NAN;

    /// Every term of every row, with the terms by rising column.
    fn encoded(cells: Array2<f32>, kinds: Vec<ColumnKind>) -> Vec<Vec<f32>> {
        let features = Features::dense(cells, kinds).unwrap();
        let design = Design::fit(features.all(), &vec![1.0; features.rows()], 1);
        let encoder = design.encoder();
        let matrix = encoder.matrix(features.all(), 0).unwrap();
        let spread = |row| {
            let mut values = vec![0.0; design.width()];
            matrix.row(row).add_to(&mut values, 1.0);
            encoder.terms().iter().map(|term| values[term.index]).collect()
        };
        (0..features.rows()).map(spread).collect()
    }

    #[test]
    fn numbers_are_standardised_and_categories_one_hot_with_missing_flags() {
        let cells = array![[7.0, 10.0, 5.0], [0.0, MISSING, 5.0], [MISSING, 30.0, 5.0]];
        let kinds = vec![ColumnKind::Category { levels: 9 }, ColumnKind::Number, ColumnKind::Number];
        let wanted = [[0.0, 1.0, 0.0, -1.0, 0.0], [1.0, 0.0, 0.0, 0.0, 1.0], [0.0, 0.0, 1.0, 1.0, 0.0]];
        assert_eq!(encoded(cells, kinds), wanted);
    }

    #[test]
    fn a_nearly_constant_column_is_not_blown_up_whatever_its_usual_value() {
        let cells =
            Array2::from_shape_fn((100, 2), |(row, column)| if row == 0 { 200.0 } else { 255.0 * column as f32 });
        let rows = encoded(cells, vec![ColumnKind::Number; 2]);
        assert_eq!(rows[..2], [[1.0, -1.0], [0.0, 0.0]]);
    }
}
