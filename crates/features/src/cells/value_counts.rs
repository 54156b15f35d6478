use kindling_table::Column;

use super::stored;

/// The distinct numbers of a column, rising, each with how many rows have it.
pub struct ValueCounts(pub Vec<(f64, usize)>);

impl ValueCounts {
    pub fn of(column: &Column) -> Self {
        let mut values: Vec<f64> = stored(column).map(|(_, value)| value).filter(|value| value.abs() > 0.0).collect();
        values.sort_unstable_by(f64::total_cmp);
        let mut counts: Vec<_> = values.chunk_by(|a, b| a == b).map(|same| (same[0], same.len())).collect();
        let zeros = column.len() - column.missing() - values.len();
        if zeros > 0 {
            counts.insert(counts.partition_point(|&(value, _)| value < 0.0), (0.0, zeros));
        }
        Self(counts)
    }

    pub fn rows(&self) -> usize {
        self.0.iter().map(|(_, rows)| rows).sum()
    }

    /// The smallest value with at least `part` in `parts` of the rows at or below it, as Spark's exact quantile is.
    pub fn quantile(&self, part: u32, parts: u32) -> Option<f64> {
        let rank = (self.rows() as u64 * u64::from(part)).div_ceil(parts.into());
        let mut seen = 0;
        let reaches = |&&(_, rows): &&(f64, usize)| {
            seen += rows as u64;
            seen >= rank
        };
        self.0.iter().find(reaches).map(|&(value, _)| value)
    }

    /// The distinct values that cut the rows into `parts` equal parts.
    pub fn cuts(&self, parts: u32) -> Vec<f64> {
        let mut cuts: Vec<f64> = (1..parts).filter_map(|part| self.quantile(part, parts)).collect();
        cuts.dedup();
        cuts
    }
}
