//! Shapley values of a prediction: path-dependent TreeSHAP (Lundberg, Erion and Lee, 2018).
//!
//! A leaf's share of the expected value is a product with a factor for each column on its path: 1 or 0 if the column
//! is known, as the row passes its questions or not, and otherwise the share of training rows that did. The Shapley
//! values of a product are integrals of polynomials over [0, 1] (Owen, 1972), which Gauss-Legendre quadrature gives
//! exactly. Unlike unwinding the polynomials, that loses no precision in deep trees.

use ndarray::{Array2, Axis};

use super::ensemble::Ensemble;
use super::tree::{MAX_DEPTH, NodeKind, Tree};
use crate::{ColumnKind, Contributions, LinkFunction, Row};

pub(super) fn contributions(ensemble: &Ensemble, row: Row, kinds: &[ColumnKind]) -> Contributions {
    let bin = |(column, &kind)| ensemble.binning.column(column, kind).of(row.get(column));
    let mut walk = Walk {
        bins: kinds.iter().enumerate().map(bin).collect(),
        quadratures: (0..=MAX_DEPTH / 2).map(gauss_legendre).collect(),
        path: Vec::new(),
        values: Array2::zeros((kinds.len(), ensemble.base.len())),
    };
    let (mut base, scale) = (ensemble.base.clone(), ensemble.scale_of_each());
    for tree in &ensemble.trees {
        walk.descend(tree, 0);
        let own = base.iter_mut().skip(tree.first_output as usize);
        own.zip(tree.mean_leaf_value(0)).for_each(|(base, mean)| *base += scale * mean);
    }
    let mut values = walk.values * scale;
    if ensemble.link == LinkFunction::Softmax {
        // Only differences between scores matter. Centred, what speaks for one class speaks against the others.
        for mut column in values.axis_iter_mut(Axis(0)) {
            column -= column.iter().sum::<f64>() / base.len() as f64;
        }
    }
    Contributions { base, values, link: ensemble.link }
}

/// One column's factor in the chance of reaching a node.
#[derive(Clone, Copy)]
struct Factor {
    column: usize,
    known: f64,
    unknown: f64,
}

impl Factor {
    /// The factor when the column is known with this probability. Above 0 for any below 1.
    fn at(self, probability: f64) -> f64 {
        self.unknown + probability * (self.known - self.unknown)
    }
}

struct Walk {
    bins: Vec<u8>,
    /// By their number of points.
    quadratures: Vec<Vec<(f64, f64)>>,
    path: Vec<Factor>,
    values: Array2<f64>,
}

impl Walk {
    fn descend(&mut self, tree: &Tree, node: usize) {
        let (column, rule, left) = match &tree.nodes[node].kind {
            NodeKind::Leaf { leaf_value } => {
                return self.credit(tree.first_output as usize, tree.leaf_value(*leaf_value));
            }
            NodeKind::Split { column, rule, left } => (*column as usize, rule, *left as usize),
        };
        let length = self.path.len();
        let at = self.path.iter().position(|factor| factor.column == column).unwrap_or(length);
        if at == length {
            self.path.push(Factor { column, known: 1.0, unknown: 1.0 });
        }
        let above = self.path[at];
        let taken = left + usize::from(!rule.sends_left(self.bins[column]));
        for child in [left, left + 1] {
            let share = f64::from(tree.nodes[child].rows) / f64::from(tree.nodes[node].rows);
            let known = if child == taken { above.known } else { 0.0 };
            self.path[at] = Factor { column, known, unknown: above.unknown * share };
            self.descend(tree, child);
        }
        self.path[at] = above;
        self.path.truncate(length);
    }

    fn credit(&mut self, first_output: usize, leaf_value: &[f32]) {
        let mut integrals = [0.0; MAX_DEPTH as usize];
        for &(point, weight) in &self.quadratures[self.path.len().div_ceil(2)] {
            let product = weight * self.path.iter().map(|factor| factor.at(point)).product::<f64>();
            integrals.iter_mut().zip(&self.path).for_each(|(sum, factor)| *sum += product / factor.at(point));
        }
        for (output, &value) in (first_output..).zip(leaf_value).filter(|&(_, &value)| value != 0.0) {
            for (factor, integral) in self.path.iter().zip(integrals) {
                self.values[[factor.column, output]] += f64::from(value) * (factor.known - factor.unknown) * integral;
            }
        }
    }
}

/// The points in (0, 1) and weights that integrate every polynomial of degree below `2 * points` exactly.
fn gauss_legendre(points: u32) -> Vec<(f64, f64)> {
    let n = f64::from(points);
    let value_and_slope = |x: f64| {
        let step = |(before, now), k: f64| (now, ((2.0 * k - 1.0) * x * now - (k - 1.0) * before) / k);
        let (before, value) = (1..=points).map(f64::from).fold((0.0, 1.0), step);
        (value, n * (x * value - before) / (x * x - 1.0))
    };
    let root = |which: u32| {
        let mut x = libm::cos(std::f64::consts::PI * (f64::from(which) + 0.75) / (n + 0.5));
        for _ in 0..5 {
            let (value, slope) = value_and_slope(x);
            x -= value / slope;
        }
        let (_, slope) = value_and_slope(x);
        ((1.0 - x) / 2.0, 1.0 / ((1.0 - x * x) * slope * slope))
    };
    (0..points).map(root).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quadrature_is_exact_up_to_its_degree() {
        for points in 1..=MAX_DEPTH / 2 {
            for degree in 0..2 * points as i32 {
                let integral: f64 = gauss_legendre(points).iter().map(|(x, weight)| weight * x.powi(degree)).sum();
                assert!((integral * f64::from(degree + 1) - 1.0).abs() < 1e-12, "{points} points, degree {degree}");
            }
        }
    }
}
