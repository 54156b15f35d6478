//! What the tree learners cost, and how automatic mode tries them.

use kindling_recipe::learners::{BoostedTreesSettings, DecisionTreeSettings, RandomForestSettings};
use kindling_recipe::settings::Values;
use kindling_recipe::words::rounded;
use serde_json::Value;

use crate::profile::{DataShape, LearnerProfile, Priority, SearchContext, Tags, inner_fits};

fn depth(rows: f64) -> f64 {
    libm::log2(rows.max(2.0))
}

/// With its defaults, on anything but text alone.
fn on_tables(context: SearchContext, place: u8) -> Vec<(Priority, Values)> {
    (!context.is_text_alone).then(|| (Priority::Later(place), Values::new())).into_iter().collect()
}

impl LearnerProfile for DecisionTreeSettings {
    fn cost(&self, shape: DataShape, rows: f64) -> f64 {
        inner_fits(self.pruning, rows) * rows * depth(rows) * (10.0 + 3.0 * shape.cells)
    }

    fn proposals(&self, context: SearchContext) -> Vec<(Priority, Values)> {
        on_tables(context, 60)
    }
}

impl LearnerProfile for RandomForestSettings {
    fn tags(&self) -> Tags {
        Tags { is_fixed: true, interpolates: true, ..Tags::default() }
    }

    fn cost(&self, shape: DataShape, rows: f64) -> f64 {
        let columns = shape.columns + shape.common_terms();
        let asked = if shape.outputs > 1.0 { columns.sqrt() } else { columns / 3.0 };
        f64::from(self.trees) * rows * depth(rows) * (10.0 + 4.0 * asked)
    }

    fn proposals(&self, context: SearchContext) -> Vec<(Priority, Values)> {
        on_tables(context, 10)
    }
}

impl LearnerProfile for BoostedTreesSettings {
    fn tags(&self) -> Tags {
        Tags { is_tunable: true, ..Tags::default() }
    }

    fn cost(&self, shape: DataShape, rows: f64) -> f64 {
        let leaves = f64::from(self.leaves).min(rows / 20.0).max(2.0);
        let rate = self.learning_rate.unwrap_or(if rows * shape.scores() < 1e5 { 0.05 } else { 0.1 });
        let rounds = self.trees.map_or(40.0 + (depth(rows) - 4.0).max(2.0) * 1.5 / rate, f64::from);
        let bins = f64::from(self.bins).min(rows / 2.0).min(100.0);
        // Every column is summed, sampled or not. Only on a wide table does that outweigh the rest.
        let summed = if shape.is_wide() { 1.0 } else { self.column_sample };
        let slots = shape.columns.min(shape.cells * 4.0) * bins + shape.common_terms() * 10.0;
        let tree = rows * (20.0 + libm::log2(leaves) * (3.0 + 0.4 * shape.cells * summed))
            + leaves * slots * (5.0 * self.column_sample + summed);
        inner_fits(self.trees, rows) * rounds * shape.scores() * tree
    }

    /// The defaults, and then very different trees. On a wide table they all look at only some of the columns.
    fn proposals(&self, SearchContext { shape, is_text_alone, .. }: SearchContext) -> Vec<(Priority, Values)> {
        if is_text_alone {
            return Vec::new();
        }
        let mut first = Values::new();
        if shape.is_wide() {
            let share = rounded((DataShape::WIDE / shape.scores() / shape.cells).clamp(0.05, 1.0), 1);
            first.extend(
                [("column_sample", share), ("learning_rate", 0.15)].map(|(key, value)| (key.into(), value.into())),
            );
            first.extend([("bins", 32), ("leaves", 16)].map(|(key, value)| (key.into(), value.into())));
        }
        let variant = |(place, leaves, leaf_rows, columns, rows): (u8, u32, u32, f64, f64)| {
            let mut values = first.clone();
            values.extend([("leaves".into(), leaves.into()), ("min_leaf_rows".into(), leaf_rows.into())]);
            values.extend((rows < 1.0).then(|| ("row_sample".into(), rows.into())));
            values.entry("column_sample".into()).or_insert(columns.into());
            (Priority::Later(place), values)
        };
        let variants = [(20, 12, 5, 0.5, 1.0), (30, 64, 5, 0.8, 0.8), (80, 4, 10, 0.8, 0.6)].map(variant);
        [(Priority::First, first)].into_iter().chain(variants).collect()
    }

    fn neighbours(&self, rows: usize) -> Vec<(&'static str, Value)> {
        // Few rows cannot fill many leaves, so a larger limit would change nothing.
        let max_leaves = (rows as f64 / 15.0).clamp(4.0, 512.0);
        let (leaves, leaf_rows) = (f64::from(self.leaves), f64::from(self.min_leaf_rows.unwrap_or(20)));
        let step = |(key, now, factor, low, high): (&'static str, f64, f64, f64, f64)| {
            let next = rounded((now * factor).clamp(low, high), 3);
            let is_count = matches!(key, "leaves" | "min_leaf_rows");
            let value = if is_count { Value::from(next.round() as u32) } else { Value::from(next) };
            (value.as_f64() != Some(now)).then_some((key, value))
        };
        let steps = [
            ("leaves", leaves, 2.0, 2.0, max_leaves),
            ("column_sample", self.column_sample, 0.6, 0.05, 1.0),
            ("leaves", leaves, 0.5, 2.0, max_leaves / 2.0),
            ("learning_rate", self.learning_rate.unwrap_or(0.05), 0.5, 0.01, 1.0),
            ("l2", self.l2, 10.0, 0.0, 100.0),
            ("row_sample", self.row_sample, 0.7, 0.3, 1.0),
            ("min_leaf_rows", leaf_rows, 3.0, 1.0, 500.0),
            ("min_leaf_rows", leaf_rows, 0.3, 1.0, 500.0),
            ("column_sample", self.column_sample, 1.5, 0.05, 1.0),
        ];
        steps.into_iter().filter_map(step).collect()
    }
}
