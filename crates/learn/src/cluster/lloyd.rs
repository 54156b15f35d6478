//! Lloyd's iterations. A row is measured again only when the centres have moved enough to change its nearest
//! (Hamerly, 2010), and only rows that change their group touch the sums.

use super::centres::{ClusterSums, two_smallest};
use super::{Centres, Clustering, Fit, Observer, Rule, Run};
use crate::Rows;

/// A run has settled when the centres' squared moves come to this share of a column's variance within the groups.
const TOLERANCE: f64 = 1e-4;

impl Run<'_> {
    /// Also gives each row's group.
    pub(super) fn k_means(&mut self, rows: Rows, k: usize, observe: Observer) -> (Fit, Vec<u32>) {
        let start = self.init(rows, k);
        self.improve(rows, start, observe)
    }

    pub(super) fn improve(&self, rows: Rows, mut centres: Centres, observe: Observer) -> (Fit, Vec<u32>) {
        let (mut groups, mut margins) = (vec![0; rows.len()], vec![0.0; rows.len()]);
        let mut calculator = centres.distance_calculator();
        let mut first_squares = 0.0;
        for ((row, group), margin) in rows.iter().zip(&mut groups).zip(&mut margins) {
            let (nearest, squares) = two_smallest(calculator.squares(row));
            (*group, *margin) = (nearest, margin_of(squares));
            first_squares += f64::from(squares[0]);
        }
        let negligible = TOLERANCE * first_squares / rows.len() as f64 / rows.features().columns() as f64;
        let mut sums = ClusterSums::of(rows, &groups, centres.count());
        observe(&centres, &groups);

        let (mut iterations, mut settled) = (0, false);
        while !settled && iterations < self.settings.iterations {
            if sums.sizes.contains(&0) {
                relocate_empty_clusters(rows, &centres, &mut groups, &mut sums);
                margins.fill(0.0);
            }
            let moved = sums.means(self.spherical);
            let steps: Vec<f32> = centres.iter().zip(moved.iter()).map(|(from, to)| distance(from, to)).collect();
            let losses = margin_decreases(&steps);
            (calculator, centres) = (moved.distance_calculator(), moved);
            let mut changed = false;
            for (position, (group, margin)) in groups.iter_mut().zip(&mut margins).enumerate() {
                *margin -= losses[*group as usize];
                if *margin > 0.0 {
                    continue;
                }
                let (nearest, squares) = two_smallest(calculator.squares(rows.row(position)));
                if nearest != *group {
                    sums.transfer(rows.row(position), *group, nearest);
                    changed = true;
                }
                (*group, *margin) = (nearest, margin_of(squares));
            }
            observe(&centres, &groups);
            iterations += 1;
            settled = !changed || steps.iter().map(|&step| f64::from(step * step)).sum::<f64>() <= negligible;
        }
        let loss = rows.iter().map(|row| f64::from(calculator.nearest(row).1)).sum();
        (Fit { clustering: Clustering { centres, rule: Rule::Nearest }, loss, iterations, settled }, groups)
    }
}

/// How much nearer the nearest centre is than the next.
fn margin_of([nearest, next]: [f32; 2]) -> f32 {
    next.sqrt() - nearest.sqrt()
}

/// For each group, the most that its rows' margins can have shrunk: its own centre's step and the longest other.
fn margin_decreases(steps: &[f32]) -> Vec<f32> {
    let (longest, [first, second]) = two_smallest(&steps.iter().map(|step| -step).collect::<Vec<_>>());
    (0..).zip(steps).map(|(group, step)| step - if group == longest { second.min(0.0) } else { first }).collect()
}

fn distance(from: &[f32], to: &[f32]) -> f32 {
    from.iter().zip(to).map(|(a, b)| (a - b) * (a - b)).sum::<f32>().sqrt()
}

/// Gives each emptied group one of the rows that lie furthest from their centres.
fn relocate_empty_clusters(rows: Rows, centres: &Centres, groups: &mut [u32], sums: &mut ClusterSums) {
    let mut calculator = centres.distance_calculator();
    let mut squares: Vec<f32> = rows.iter().map(|row| calculator.nearest(row).1).collect();
    while let Some(empty) = sums.sizes.iter().position(|&size| size == 0) {
        let spare = (0..rows.len()).filter(|&at| sums.sizes[groups[at] as usize] > 1);
        let Some(furthest) = spare.max_by(|&a, &b| squares[a].total_cmp(&squares[b])) else { return };
        sums.transfer(rows.row(furthest), groups[furthest], empty as u32);
        groups[furthest] = empty as u32;
        // Or the next empty group might get a copy of the same row.
        let mut calculator = Centres::of_rows(rows, &[furthest]).distance_calculator();
        rows.iter().zip(&mut squares).for_each(|(row, square)| *square = square.min(calculator.nearest(row).1));
    }
}
