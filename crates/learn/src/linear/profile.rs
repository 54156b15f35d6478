//! What the linear learners cost, and how automatic mode tries them.

use kindling_recipe::learners::{LinearSettings, LinearSvmSettings, LogisticSettings};
use kindling_recipe::settings::Values;

use crate::profile::{DataShape, LearnerProfile, Priority, SearchContext, inner_fits};

macro_rules! profiles {
    ($($settings:ty: $priority:expr,)+) => {$(
        impl LearnerProfile for $settings {
            fn cost(&self, shape: DataShape, rows: f64) -> f64 {
                let pass = rows * (20.0 + 0.4 * shape.cells) * shape.scores() + rows * shape.term_cells + 40.0 * shape.terms;
                inner_fits(self.penalty, rows) * 100.0 * pass
            }

            fn proposals(&self, context: SearchContext) -> Vec<(Priority, Values)> {
                vec![($priority(context.shape), Values::new())]
            }
        }
    )+};
}

profiles! {
    LogisticSettings: |_| Priority::Always,
    LinearSettings: |_| Priority::Always,
    LinearSvmSettings: |shape: DataShape| Priority::Later(if shape.terms > 0.0 { 5 } else { 70 }),
}
