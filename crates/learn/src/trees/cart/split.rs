//! Finds a node's best split, one column at a time. Most nodes are small, so the work follows the bins and classes
//! that a node has, not all that there are.

use wide::f64x2;

use super::{Sample, TrainingSet};
use crate::trees::binned::{Cells, partition};
use crate::trees::by_row::gather;
use crate::trees::rule::{BinSet, Prefix, SplitRule};

/// With many classes, levels are ordered by only this many of the commonest.
const MAX_ORDERS: usize = 8;
/// A node within both of these is read row by row: its rows then stay in the cache for its whole branch.
const CACHED_ROWS: usize = 1500;
const CACHED_BYTES: usize = 1 << 20;

/// A sum for each bin. The few spare places keep the lanes from competing for the same lines of the cache.
type Lane = [f64; 256 + 8];

pub(super) enum Found {
    Better(SplitRule),
    NoBetter,
    /// The column can split neither this node nor any below it.
    Exhausted,
}

pub(super) struct Splitter<'a> {
    training: &'a TrainingSet,
    min_leaf_rows: f64,
    /// The node's samples, each with its output's lane in place of the output.
    samples: Vec<Sample>,
    /// Where each row of the data last was among a node's rows.
    places: Vec<u32>,
    lane_of: Vec<u32>,
    /// The node's rows and weight, and its amount in each lane.
    size: f64x2,
    totals: Vec<f64>,
    unsplit: f64,
    best: f64,
    /// One column's bin for each of the node's rows.
    bins: Vec<u8>,
    /// The places and bins of the node's cells that are not in the bin of 0.
    entries: Vec<(u32, u8)>,
    occupied: Vec<u8>,
    /// The histogram, which is all zeros between columns.
    sizes: Box<[f64x2; 256]>,
    lanes: Vec<Lane>,
    /// For each prefix, the sum over the lanes of a term for the left side and one for the right.
    terms: Box<[f64x2; 256]>,
}

impl<'a> Splitter<'a> {
    pub fn new(training: &'a TrainingSet, min_leaf_rows: u32) -> Self {
        let (rows, outputs) = (training.binned.rows, training.outputs);
        Self {
            training,
            min_leaf_rows: min_leaf_rows.into(),
            samples: Vec::new(),
            places: vec![0; rows],
            lane_of: vec![0; outputs],
            size: f64x2::ZERO,
            totals: Vec::new(),
            unsplit: 0.0,
            best: 0.0,
            bins: Vec::new(),
            entries: vec![(0, 0); rows + 1],
            occupied: Vec::new(),
            sizes: Box::new([f64x2::ZERO; 256]),
            lanes: vec![[0.0; _]; outputs],
            terms: Box::new([f64x2::ZERO; 256]),
        }
    }

    /// Starts on a node.
    pub fn enter(&mut self, rows: &[u32], samples: &[Sample], weight: f64, amounts: &[f64]) {
        self.totals.clear();
        for (lane, &amount) in self.lane_of.iter_mut().zip(amounts) {
            if amount > 0.0 || amounts.len() == 1 {
                *lane = self.totals.len() as u32;
                self.totals.push(amount);
            }
        }
        self.samples.clear();
        self.samples.extend((0..).zip(rows).map(|(place, &row)| {
            self.places[row as usize] = place;
            let sample = samples[row as usize];
            Sample { output: self.lane_of[sample.output as usize], ..sample }
        }));
        self.size = f64x2::from_array([rows.len() as f64, weight]);
        self.unsplit = match self.training.by_entropy {
            true => self.totals.iter().map(|&total| x_ln_x(total)).sum::<f64>() - x_ln_x(weight),
            false => self.totals.iter().map(|total| total * total).sum::<f64>() / weight,
        };
        // Even a split that gains nothing is taken, since the next may: think of exclusive or.
        self.best = f64::NEG_INFINITY;
    }

    /// By how much the best split so far lowers the weighted impurity.
    pub fn gain(&self) -> f64 {
        (self.best - self.unsplit).max(0.0)
    }

    pub fn search_column(&mut self, index: usize, rows: &[u32]) -> Found {
        let column = &self.training.binned.columns[index];
        let entries = self.list_entries(index, rows);
        if (entries as f64) < self.min_leaf_rows {
            return Found::Exhausted;
        }
        let mut occupied = std::mem::take(&mut self.occupied);
        self.fill(entries, column.zero, &mut occupied);
        let finding = match occupied.len() {
            1 => Found::Exhausted,
            _ if column.is_category => self.split_levels(&occupied).map_or(Found::NoBetter, Found::Better),
            _ => SplitRule::for_numbers(&occupied, |order| self.improve(order)).map_or(Found::NoBetter, Found::Better),
        };
        occupied.iter().for_each(|&bin| self.sizes[usize::from(bin)] = f64x2::ZERO);
        for lane in &mut self.lanes[..self.totals.len()] {
            occupied.iter().for_each(|&bin| lane[usize::from(bin)] = 0.0);
        }
        self.occupied = occupied;
        finding
    }

    /// As [`Column::partition`](crate::trees::binned::Column::partition), but from the copy that is in the cache.
    pub fn partition(&mut self, index: usize, rule: &SplitRule, rows: &mut [u32], spare: &mut [u32]) -> usize {
        let column = &self.training.binned.columns[index];
        let Cells::Dense(cells) = &column.cells else { return column.partition(rule, rows, spare) };
        self.gather(index, cells, rows);
        let mut bins = self.bins.iter();
        partition(rows, spare, |_| bins.next().is_some_and(|&bin| rule.sends_left(bin)))
    }

    fn gather(&mut self, index: usize, cells: &[u8], rows: &[u32]) {
        let TrainingSet { by_row, place_in_row, .. } = self.training;
        if rows.len() <= CACHED_ROWS && rows.len() * by_row.width() <= CACHED_BYTES {
            by_row.gather_column(place_in_row[index] as usize, rows, &mut self.bins);
        } else {
            gather(cells, 1, rows, &mut self.bins);
        }
    }

    /// Each cell is written and only some are counted, because a branch here could not be predicted.
    fn list_entries(&mut self, index: usize, rows: &[u32]) -> usize {
        let (column, mut found) = (&self.training.binned.columns[index], 0);
        match &column.cells {
            Cells::Dense(cells) => {
                self.gather(index, cells, rows);
                let entries = &mut self.entries[..];
                for (place, &bin) in self.bins.iter().enumerate() {
                    entries[found] = (place as u32, bin);
                    found += usize::from(bin != column.zero);
                }
            }
            Cells::Sparse(cells) => {
                for &(row, bin) in cells {
                    let place = self.places[row as usize];
                    self.entries[found] = (place, bin);
                    found += usize::from(rows[(place as usize).min(rows.len() - 1)] == row);
                }
            }
        }
        found
    }

    /// Fills the histogram and lists its rising bins. The bin of 0 gets what the entries leave of the totals.
    fn fill(&mut self, entries: usize, zero: u8, occupied: &mut Vec<u8>) {
        let (mut seen, mut rest) = (BinSet::default(), self.size);
        let lanes = &mut self.lanes[..self.totals.len()];
        let has_zeros = entries < self.samples.len();
        if has_zeros {
            seen.insert(zero);
            lanes.iter_mut().zip(&self.totals).for_each(|(lane, &total)| lane[usize::from(zero)] = total);
        }
        for &(place, bin) in &self.entries[..entries] {
            let sample = self.samples[place as usize];
            let (size, lane) = (f64x2::from_array([1.0, sample.weight]), &mut lanes[sample.output as usize]);
            seen.insert(bin);
            self.sizes[usize::from(bin)] += size;
            lane[usize::from(bin)] += sample.amount;
            if has_zeros {
                rest -= size;
                lane[usize::from(zero)] -= sample.amount;
            }
        }
        if has_zeros {
            self.sizes[usize::from(zero)] = rest;
        }
        occupied.clear();
        seen.list_into(occupied);
    }

    /// For a number or two classes, the best set of levels is a prefix in the order of their means (Fisher, 1958).
    /// With more classes, each gives an order to try.
    fn split_levels(&mut self, occupied: &[u8]) -> Option<SplitRule> {
        let mut lanes: Vec<usize> = (0..self.totals.len()).collect();
        lanes.sort_by(|&a, &b| self.totals[b].total_cmp(&self.totals[a]));
        lanes.truncate(if lanes.len() == 2 || occupied.len() == 2 { 1 } else { MAX_ORDERS });
        let (mut order, mut best) = (occupied.to_vec(), None);
        for lane in lanes {
            let mean = |bin: u8| self.lanes[lane][usize::from(bin)] / self.sizes[usize::from(bin)].to_array()[1];
            order.sort_by(|&a, &b| mean(a).total_cmp(&mean(b)));
            if let Some(prefix) = self.improve(&order[..order.len() - 1]) {
                best = Some(SplitRule::for_levels(occupied, &order, &prefix));
            }
        }
        best
    }

    /// The best prefix of `order` to send left, if it beats the best split so far.
    fn improve(&mut self, order: &[u8]) -> Option<Prefix> {
        if self.training.by_entropy {
            let both = |sides: f64x2| f64x2::from_array(sides.to_array().map(x_ln_x));
            self.scan(order, both, |terms, weights| terms - both(weights))
        } else {
            // Gini impurity is the variance of the classes' indicators, so one formula serves both.
            self.scan(order, |amounts| amounts * amounts, |terms, weights| terms / weights)
        }
    }

    /// Works on both sides at once: a side's score comes from its weight and the sum of a `term` of each amount.
    #[inline]
    fn scan(
        &mut self,
        order: &[u8],
        term: impl Fn(f64x2) -> f64x2,
        score: impl Fn(f64x2, f64x2) -> f64x2,
    ) -> Option<Prefix> {
        let leftwards = f64x2::from_array([1.0, -1.0]);
        for (lane, &total) in self.lanes.iter().zip(&self.totals) {
            let mut amounts = f64x2::from_array([0.0, total]);
            for (terms, &bin) in self.terms.iter_mut().zip(order) {
                amounts += leftwards * lane[usize::from(bin)];
                *terms += term(amounts);
            }
        }
        let (mut left, mut best) = (f64x2::ZERO, None);
        for (at, (terms, &bin)) in self.terms.iter_mut().zip(order).enumerate() {
            left += self.sizes[usize::from(bin)];
            let ([left_rows, left_weight], [right_rows, right_weight]) =
                (left.to_array(), (self.size - left).to_array());
            let [left_score, right_score] =
                score(std::mem::take(terms), f64x2::from_array([left_weight, right_weight])).to_array();
            let both = left_score + right_score;
            if both > self.best && left_rows >= self.min_leaf_rows && right_rows >= self.min_leaf_rows {
                self.best = both;
                best = Some(Prefix { len: at + 1, is_larger: left_weight > right_weight });
            }
        }
        best
    }
}

pub(super) fn x_ln_x(x: f64) -> f64 {
    if x > 0.0 { x * libm::log(x) } else { 0.0 }
}
