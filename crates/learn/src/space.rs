//! Rows as points between which distance makes sense: gaps filled, categories one-hot, numbers on chosen scales.

use kindling_recipe::Result;
use ndarray::Array2;
use serde::{Deserialize, Serialize};

use crate::design::{NumberProfile, Profile, for_each_cell, level_of};
use crate::fitted::{ensure_valid, within_memory};
use crate::view::{InputTerm, InputTerms};
use crate::{ColumnKind, Features, Row, Rows, SparseRows};

/// A column in which a smaller share of cells differs from the usual value is scaled as if this share did. Those cells
/// then lie about 10 units out, however few they are.
const MIN_VARYING_SHARE: f64 = 0.01;
/// Coordinates are cut off here, so that sums of their squares stay finite in `f32`.
const MAX_COORDINATE: f64 = 1e15;
/// If the widest column's reach is outside this, all columns are rescaled alike.
const SAFE_RANGE: std::ops::Range<f64> = 1e-9..1e12;
const MAX_SPARSE_DENSITY: f64 = 1.0 / 3.0;

/// How a column of numbers is scaled.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ColumnScaling {
    /// To a variance of 1.
    Standard,
    /// Together with the other columns of this family, such as the words of a text, to a total variance of 1.
    Shared(usize),
    /// Times this.
    Factor(f64),
    Unused,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct FeatureSpace {
    #[serde(rename = "columns")]
    columns: Vec<ColumnMapping>,
    #[serde(rename = "sparse")]
    sparse: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
enum ColumnMapping {
    #[serde(rename = "fixed")]
    Fixed(f64),
    /// The origin, the factor and the mean: a cell lies at `(cell - origin) * factor`, and a missing one at the mean.
    #[serde(rename = "number")]
    Number(f64, f64, f64),
    /// An axis for each of these rising codes. A missing cell is 0 on all.
    #[serde(rename = "one_hot")]
    OneHot(Vec<u32>),
}

/// What a coordinate stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SpaceAxis {
    pub column: usize,
    /// The code of a category.
    pub level: Option<u32>,
}

impl FeatureSpace {
    /// `units` has one for each column. If `centred`, numbers are measured from their mean, but for those that are
    /// often 0, which stay sparse. Also gives the columns that are nearly constant.
    pub fn fit(rows: Rows, units: &[ColumnScaling], centred: bool) -> (Self, Vec<usize>) {
        let profiles = Profile::of_columns(rows, &vec![1.0; rows.len()]);
        let numbers = || {
            let all = profiles.iter().zip(units).enumerate();
            all.filter_map(|(column, (profile, &unit))| match profile {
                Profile::Number(number) if number.varies() && unit != ColumnScaling::Unused => {
                    Some((column, number, unit))
                }
                _ => None,
            })
        };
        let mut shared = std::collections::BTreeMap::<usize, f64>::new();
        for (_, number, unit) in numbers() {
            if let ColumnScaling::Shared(family) = unit {
                *shared.entry(family).or_default() += number.variance;
            }
        }
        let unusual = |number: &NumberProfile| number.usual.map_or(1.0, |(_, share)| share);
        let factor = |number: &NumberProfile, unit| match unit {
            ColumnScaling::Standard => {
                (number.variance * (MIN_VARYING_SHARE / unusual(number)).max(1.0)).sqrt().recip()
            }
            ColumnScaling::Shared(family) => shared[&family].sqrt().recip(),
            ColumnScaling::Factor(factor) => factor,
            ColumnScaling::Unused => 0.0,
        };
        let is_often_zero = |number: &NumberProfile| number.usual.is_some_and(|(value, _)| value == 0.0);
        let origin = |number: &NumberProfile| if centred && !is_often_zero(number) { number.mean } else { 0.0 };
        let reach = |n: &NumberProfile, unit| (n.variance.sqrt() + (n.mean - origin(n)).abs()) * factor(n, unit);
        let widest = numbers().map(|(_, number, unit)| reach(number, unit)).fold(f64::MIN_POSITIVE, f64::max);
        let common = if SAFE_RANGE.contains(&widest) { 1.0 } else { widest.min(f64::MAX).recip() };

        let mut filled = 0.0;
        let place = |(profile, &unit): (&Profile, &ColumnScaling)| match profile {
            Profile::Category { levels, .. } if levels.len() > 1 && unit != ColumnScaling::Unused => {
                filled += 1.0;
                ColumnMapping::OneHot(levels.clone())
            }
            Profile::Category { .. } => ColumnMapping::Fixed(0.0),
            Profile::Number(number) if number.varies() && unit != ColumnScaling::Unused => {
                filled += if is_often_zero(number) { unusual(number) } else { 1.0 };
                let factor = (factor(number, unit) * common).clamp(f64::MIN_POSITIVE, f64::MAX);
                ColumnMapping::Number(origin(number), factor, number.mean)
            }
            Profile::Number(number) => ColumnMapping::Fixed(number.mean),
        };
        let mut space = Self { columns: profiles.iter().zip(units).map(place).collect(), sparse: false };
        space.sparse = filled < MAX_SPARSE_DENSITY * space.width() as f64;
        let nearly_constant = numbers()
            .filter(|&(_, number, unit)| unit == ColumnScaling::Standard && unusual(number) < MIN_VARYING_SHARE);
        (space, nearly_constant.map(|(column, ..)| column).collect())
    }

    /// How many coordinates a point has.
    pub fn width(&self) -> usize {
        self.columns.iter().map(ColumnMapping::width).sum()
    }

    /// By rising column.
    pub fn axes(&self) -> Vec<SpaceAxis> {
        let mut axes = Vec::new();
        for (column, mapping) in self.columns.iter().enumerate() {
            match mapping {
                ColumnMapping::Fixed(_) => {}
                ColumnMapping::Number(..) => axes.push(SpaceAxis { column, level: None }),
                ColumnMapping::OneHot(levels) => {
                    axes.extend(levels.iter().map(|&code| SpaceAxis { column, level: Some(code) }))
                }
            }
        }
        axes
    }

    /// One for each axis.
    pub fn view(&self) -> InputTerms {
        let term = |SpaceAxis { column, level }| match self.columns[column] {
            ColumnMapping::Number(origin, factor, mean) => (column, InputTerm::Number { origin, factor, mean }),
            _ => (column, InputTerm::Level(level.unwrap_or_default())),
        };
        InputTerms { terms: self.axes().into_iter().map(term).collect(), largest: MAX_COORDINATE }
    }

    /// Columns of numbers in which nothing is missing.
    pub fn place(&self, rows: Rows) -> Result<Features> {
        let (width, mapper) = (self.width(), RowMapper::new(&self.columns));
        let kinds = vec![ColumnKind::Number; width];
        if !self.sparse {
            within_memory("This table", 4 * rows.len() as u64 * width as u64)?;
            let mut cells = Array2::zeros((rows.len(), width));
            for (row, mut point) in rows.iter().zip(cells.rows_mut()) {
                mapper.for_each(row, |axis, value| point[axis as usize] = value);
            }
            return Features::dense(cells, kinds);
        }
        let mut cells = SparseRows { starts: vec![0], columns: Vec::new(), values: Vec::new() };
        for row in rows.iter() {
            within_memory("This table", 12 * cells.values.len() as u64)?;
            mapper.for_each(row, |axis, value| {
                cells.columns.push(axis);
                cells.values.push(value);
            });
            cells.starts.push(cells.values.len() as u32);
        }
        Features::sparse(cells, kinds)
    }

    /// The cell that a point has in each column. For a category it is the code that the point is nearest to.
    pub fn restore(&self, point: &[f32]) -> Vec<f64> {
        let mut rest = point;
        let cell = |mapping: &ColumnMapping| {
            let own;
            (own, rest) = rest.split_at(mapping.width());
            match mapping {
                ColumnMapping::Fixed(value) => *value,
                ColumnMapping::Number(origin, factor, _) => f64::from(own[0]) / factor + origin,
                ColumnMapping::OneHot(levels) => {
                    own.iter().zip(levels).max_by(|a, b| a.0.total_cmp(b.0)).map_or(0.0, |(_, &code)| code.into())
                }
            }
        };
        self.columns.iter().map(cell).collect()
    }

    /// Checks a loaded space against the columns that it will be given.
    pub fn validate(&self, kinds: &[ColumnKind]) -> Result<()> {
        let fits = |(mapping, kind): (&ColumnMapping, &ColumnKind)| match (mapping, *kind) {
            (ColumnMapping::Fixed(value), _) => value.is_finite(),
            (&ColumnMapping::Number(origin, factor, mean), ColumnKind::Number) => {
                factor > 0.0 && [origin, factor, mean].iter().all(|number| number.is_finite())
            }
            (ColumnMapping::OneHot(codes), ColumnKind::Category { levels }) => codes.iter().all(|&code| code < levels),
            _ => false,
        };
        ensure_valid(self.columns.len() == kinds.len() && self.columns.iter().zip(kinds).all(fits) && self.width() > 0)
    }
}

impl ColumnMapping {
    fn width(&self) -> usize {
        match self {
            Self::Fixed(_) => 0,
            Self::Number(..) => 1,
            Self::OneHot(levels) => levels.len(),
        }
    }
}

struct RowMapper<'a> {
    columns: &'a [ColumnMapping],
    /// Each column's first axis.
    firsts: Vec<u32>,
    /// The columns in which even a 0 gives a coordinate.
    always: Vec<usize>,
}

impl<'a> RowMapper<'a> {
    fn new(columns: &'a [ColumnMapping]) -> Self {
        let claim =
            |next: &mut u32, mapping: &ColumnMapping| Some(std::mem::replace(next, *next + mapping.width() as u32));
        let speaks =
            |column: &usize| !matches!(columns[*column], ColumnMapping::Fixed(_) | ColumnMapping::Number(0.0, ..));
        let always = (0..columns.len()).filter(speaks).collect();
        Self { columns, firsts: columns.iter().scan(0, claim).collect(), always }
    }

    #[inline]
    fn for_each(&self, row: Row, mut visit: impl FnMut(u32, f32)) {
        for_each_cell(row, &self.always, |column, cell| match &self.columns[column] {
            ColumnMapping::Fixed(_) => {}
            &ColumnMapping::Number(origin, factor, mean) => {
                let filled = if cell.is_nan() { mean } else { cell.into() };
                visit(self.firsts[column], ((filled - origin) * factor).clamp(-MAX_COORDINATE, MAX_COORDINATE) as f32);
            }
            ColumnMapping::OneHot(levels) => {
                if let Some(level) = level_of(levels, cell) {
                    visit(self.firsts[column] + level as u32, 1.0);
                }
            }
        });
    }
}

#[cfg(test)]
mod tests {
    use ndarray::array;

    use super::*;

    fn placed(cells: Array2<f32>, kinds: Vec<ColumnKind>, units: &[ColumnScaling]) -> (FeatureSpace, Features) {
        let features = Features::dense(cells, kinds).unwrap();
        let space = FeatureSpace::fit(features.all(), units, true).0;
        let points = space.place(features.all()).unwrap();
        (space, points)
    }

    #[test]
    fn gaps_are_filled_categories_spread_and_constants_dropped() {
        let cells = array![[7.0, 10.0, 5.0], [0.0, f32::NAN, 5.0], [f32::NAN, 30.0, 5.0]];
        let kinds = vec![ColumnKind::Category { levels: 9 }, ColumnKind::Number, ColumnKind::Number];
        let (space, points) = placed(cells, kinds, &[ColumnScaling::Standard; 3]);
        let points: Vec<[f32; 3]> = points.all().iter().map(|row| [0, 1, 2].map(|axis| row.get(axis))).collect();
        assert_eq!(points, [[0.0, 1.0, -1.0], [1.0, 0.0, 0.0], [0.0, 0.0, 1.0]]);
        assert_eq!(space.restore(&points[0]), [7.0, 10.0, 5.0]);
    }

    #[test]
    fn rare_cells_stay_sparse_and_are_not_blown_up() {
        let cells = Array2::from_shape_fn((10_000, 3), |(row, column)| if row == column { 200.0 } else { 0.0 });
        let (_, points) = placed(
            cells,
            vec![ColumnKind::Number; 3],
            &[ColumnScaling::Standard, ColumnScaling::Unused, ColumnScaling::Factor(0.5)],
        );
        assert_eq!((points.stored(), points.row(2).get(1)), (2, 100.0));
        assert!((points.row(0).get(0) - 10.0).abs() < 0.01);
    }
}
