//! Equal ranges with round edges.

use kindling_recipe::read::ColumnType;
use kindling_time::DAY;

/// Each holds its lower edge but not its upper one; the last holds both.
pub(crate) struct Bins {
    pub edges: Vec<f64>,
    pub counts: Vec<usize>,
    /// 1 if the values are all whole numbers, or a day if they are whole days. Every bin then spans as many of them.
    pub grain: Option<f64>,
}

impl Bins {
    /// At most `most` bins, which must be three or more.
    pub fn of(values: &[f64], kind: ColumnType, most: usize) -> Option<Self> {
        let unit = if kind == ColumnType::Date { DAY } else { 1.0 };
        let (low, high) = super::range(values)?;
        let whole = low.abs().max(high.abs()) < 1e15 && values.iter().all(|value| (value / unit).fract() == 0.0);
        let edges = round_edges(low / unit, high / unit, whole, most)
            .map(|edges| edges.iter().map(|edge| edge * unit).collect());
        let edges: Vec<f64> = edges.unwrap_or_else(|| vec![low, high]);
        let inner_edges = &edges[1..edges.len() - 1];
        let mut counts = vec![0; edges.len() - 1];
        values.iter().for_each(|value| counts[inner_edges.partition_point(|edge| edge <= value)] += 1);
        Some(Self { edges, counts, grain: whole.then_some(unit) })
    }
}

/// Multiples of the least round step that fits. `None` if floats cannot tell such edges apart.
fn round_edges(low: f64, high: f64, whole: bool, most: usize) -> Option<Vec<f64>> {
    let least_step = ((high - low) / most as f64).max(if whole { 1.0 } else { 0.0 });
    let power = libm::floor(libm::log10(least_step));
    // Dividing by a power of ten gives 0.3, where multiplying by its inverse gives 0.30000000000000004.
    let scaled = |x: f64| if power < 0.0 { x / libm::pow(10.0, -power) } else { x * libm::pow(10.0, power) };
    let steps = [1.0, 2.0, 2.5, 4.0, 5.0, 10.0, 20.0].into_iter();
    steps.filter(|&step| !whole || scaled(step).fract() == 0.0).find_map(|step| {
        let first = (low / scaled(step)).floor();
        let last = if whole { (high / scaled(step)).floor() + 1.0 } else { (high / scaled(step)).ceil() };
        let count = Some(last - first).filter(|count| (1.0..=most as f64).contains(count))?;
        let edges: Vec<_> = (0..=count as usize).map(|place| scaled((first + place as f64) * step)).collect();
        (edges.iter().all(|edge| edge.is_finite()) && edges.is_sorted_by(|a, b| a < b)).then_some(edges)
    })
}
