//! Growing one tree of random splits.

use kindling_numeric::random::{Random, seeded};
use rand::RngExt;

use super::{IsolationSettings, IsolationTree, Node, average_path_length};
use crate::Features;

pub(super) struct TreeBuilder<'a> {
    data: &'a Features,
    feature_groups: &'a [Vec<u32>],
    settings: &'a IsolationSettings,
    random: Random,
    /// All the rows. Each sample is shuffled to the front.
    rows: Vec<u32>,
    /// The feature groups that this tree may split on.
    allowed: Vec<Vec<u32>>,
    /// The cells of a node's rows in the column that was last looked at.
    values: Vec<f32>,
}

impl<'a> TreeBuilder<'a> {
    pub(super) fn new(data: &'a Features, feature_groups: &'a [Vec<u32>], settings: &'a IsolationSettings) -> Self {
        let (rows, random) = ((0..data.rows() as u32).collect(), seeded(settings.seed));
        Self { data, feature_groups, settings, random, rows, allowed: Vec::new(), values: Vec::new() }
    }

    pub(super) fn grow(&mut self, size: u32) -> IsolationTree {
        let draw = |place| match self.settings.bootstrap {
            true => self.random.random_range(0..self.rows.len() as u32),
            false => *draw_into(&mut self.rows, place, &mut self.random),
        };
        let mut sample: Vec<u32> = (0..size as usize).map(draw).collect();
        self.allow_feature_groups(&sample);
        let mut tree = IsolationTree { nodes: vec![leaf(0, 0, sample.len())], depth: 0 };
        self.split(&mut tree, 0, &mut sample, 0, self.settings.depth(size));
        tree
    }

    fn allow_feature_groups(&mut self, sample: &[u32]) {
        // Most columns of sparse data are zero throughout a sample.
        let mut is_stored = vec![!self.data.is_sparse(); self.data.columns()];
        if self.data.is_sparse() {
            let cells = sample.iter().flat_map(|&row| self.data.row(row as usize).stored());
            cells.for_each(|(column, _)| is_stored[column] = true);
        }
        let mut feature_groups: Vec<&Vec<u32>> = self.feature_groups.iter().collect();
        let wanted = ((feature_groups.len() as f64 * self.settings.feature_share).round() as usize).max(1);
        let draw = |place| {
            let feature_group = draw_into(&mut feature_groups, place, &mut self.random);
            feature_group.iter().copied().filter(|&column| is_stored[column as usize]).collect::<Vec<_>>()
        };
        self.allowed = (0..wanted.min(self.feature_groups.len()))
            .map(draw)
            .filter(|feature_group| !feature_group.is_empty())
            .collect();
    }

    fn split(&mut self, tree: &mut IsolationTree, place: usize, rows: &mut [u32], depth: u32, max_depth: u32) {
        tree.depth = tree.depth.max(depth);
        if rows.len() < 2 || depth == max_depth {
            return;
        }
        let Some((column, low, high)) = self.draw_varied_column(rows) else { return };
        let threshold = f64::from(low) + self.random.random::<f64>() * (f64::from(high) - f64::from(low));
        let threshold = (threshold as f32).min(high.next_down());
        let mut lows = 0;
        for (row, &value) in self.values.iter().enumerate() {
            rows.swap(lows, row);
            lows += usize::from(value <= threshold || value.is_nan());
        }
        let first = tree.nodes.len();
        tree.nodes[place] = Node { column, threshold, low: first as u32, ..tree.nodes[place] };
        tree.nodes.extend([leaf(first, depth + 1, lows), leaf(first + 1, depth + 1, rows.len() - lows)]);
        let (low_rows, high_rows) = rows.split_at_mut(lows);
        self.split(tree, first, low_rows, depth + 1, max_depth);
        self.split(tree, first + 1, high_rows, depth + 1, max_depth);
    }

    /// One in which the rows differ, with its least and greatest value.
    fn draw_varied_column(&mut self, rows: &[u32]) -> Option<(u32, f32, f32)> {
        for tried in 0..self.allowed.len() {
            let feature_group = draw_into(&mut self.allowed, tried, &mut self.random);
            for tried in 0..feature_group.len() {
                let column = *draw_into(feature_group, tried, &mut self.random);
                self.values.clear();
                self.values.extend(rows.iter().map(|&row| self.data.row(row as usize).get(column as usize)));
                let (mut low, mut high) = (f32::INFINITY, f32::NEG_INFINITY);
                for &value in &self.values {
                    (low, high) = (if value < low { value } else { low }, if value > high { value } else { high });
                }
                if low < high {
                    return Some((column, low, high));
                }
            }
        }
        None
    }
}

fn leaf(place: usize, depth: u32, rows: usize) -> Node {
    Node {
        column: 0,
        threshold: f32::INFINITY,
        low: place as u32,
        length: depth as f32 + average_path_length(rows as u32),
    }
}

/// One step of a Fisher-Yates shuffle: moves a random item from `place` onwards to `place`.
fn draw_into<'a, T>(items: &'a mut [T], place: usize, random: &mut Random) -> &'a mut T {
    items.swap(place, random.random_range(place as u32..items.len() as u32) as usize);
    &mut items[place]
}
