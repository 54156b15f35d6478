//! Summaries of a column's values, shared by the grid, the charts and SQL.

mod bins;

use std::borrow::Cow;

use foldhash::HashMap;

pub(crate) use self::bins::Bins;
use crate::Column;

/// The numbers or dates that are not missing.
pub(crate) fn present(column: &Column) -> Vec<f64> {
    let mut values = column.in_local_time().numbers();
    values.retain(|value| value.is_finite());
    values
}

/// The least and the greatest.
pub(crate) fn range(values: &[f64]) -> Option<(f64, f64)> {
    let first = *values.first()?;
    Some(values.iter().fold((first, first), |(low, high), &value| (low.min(value), high.max(value))))
}

/// Interpolated between neighbours (Hyndman and Fan, 1996, type 7). `sorted` must not be empty.
pub fn quantile(sorted: &[f64], share: f64) -> f64 {
    let place = share * (sorted.len() - 1) as f64;
    let (below, above) = (sorted[place.floor() as usize], sorted[place.ceil() as usize]);
    // By halves, because the whole difference may overflow.
    let half_step = (above / 2.0 - below / 2.0) * place.fract();
    below + half_step + half_step
}

/// Each text with its number of rows: the commonest first, and equals in order of appearance.
pub(crate) fn label_counts(column: &Column) -> Vec<(Cow<'_, str>, usize)> {
    let mut counts: Vec<(Cow<str>, usize)> = Vec::new();
    if let Some(categories) = column.categories() {
        counts.extend(categories.levels().iter().map(|level| (level.into(), 0)));
        categories.codes().flatten().for_each(|code| counts[code as usize].1 += 1);
    } else {
        let mut places = HashMap::default();
        for text in (0..column.len()).filter_map(|row| column.text(row)) {
            let place = *places.entry(text).or_insert_with_key(|text| {
                counts.push((text.clone(), 0));
                counts.len() - 1
            });
            counts[place].1 += 1;
        }
    }
    counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    counts
}

/// Those of a sample, corrected for its size (Joanes and Gill, 1998: G1 and G2). `None` where there is no answer.
pub struct Moments {
    pub mean: f64,
    pub deviation: Option<f64>,
    pub skewness: Option<f64>,
    /// In excess of a normal distribution's.
    pub kurtosis: Option<f64>,
}

impl Moments {
    pub fn of(values: &[f64]) -> Option<Self> {
        let (low, high) = range(values)?;
        let n = values.len() as f64;
        // Measured from the middle in half ranges, so that no power overflows and a constant has no spread at all.
        let (middle, unit) = (low / 2.0 + high / 2.0, (high / 2.0 - low / 2.0).max(f64::MIN_POSITIVE));
        let scaled = || values.iter().map(|value| (value - middle) / unit);
        let centre = scaled().sum::<f64>() / n;
        let [squares, cubes, fourths] = scaled().fold([0.0; 3], |[squares, cubes, fourths], value| {
            let (gap, square) = (value - centre, (value - centre) * (value - centre));
            [squares + square, cubes + square * gap, fourths + square * square]
        });
        let variance = squares / (n - 1.0);
        let skewness = n / ((n - 1.0) * (n - 2.0)) * cubes / (variance * variance.sqrt());
        let peakedness = n * (n + 1.0) / (n - 1.0) * fourths / (variance * variance);
        let kurtosis = (peakedness - 3.0 * (n - 1.0) * (n - 1.0)) / ((n - 2.0) * (n - 3.0));
        let given = |fewest: usize, value: f64| (values.len() >= fewest && value.is_finite()).then_some(value);
        Some(Self {
            // The plain sum is exact for whole numbers, so a mean of zero is shown as zero.
            mean: given(1, values.iter().sum::<f64>() / n).unwrap_or(middle + centre * unit).clamp(low, high),
            deviation: given(2, variance.sqrt() * unit),
            skewness: given(3, skewness),
            kurtosis: given(4, kurtosis),
        })
    }
}
