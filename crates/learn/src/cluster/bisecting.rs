//! Bisecting k-means (Steinbach, Karypis and Kumar, 2000): the group with the most spread is cut in two, again and again.

use serde::{Deserialize, Serialize};

use super::centres::ClusterSums;
use super::{Centres, Clustering, Fit, Observer, Rule, Run};
use crate::Rows;

/// Each cut is the best of this many.
const TRIALS: usize = 3;

/// Rows of `group` that are nearer the second centre leave it for a new group.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Bisection {
    #[serde(rename = "group")]
    pub group: u32,
    #[serde(rename = "centres")]
    pub centres: Centres,
}

impl Bisection {
    pub(super) fn is_sound(&self, width: usize) -> bool {
        self.centres.is_sound(width) && self.centres.count() == 2
    }
}

impl Run<'_> {
    pub(super) fn bisect(&mut self, rows: Rows, k: usize, observe: Observer) -> Fit {
        let (mut groups, mut splits) = (vec![0; rows.len()], Vec::new());
        let (mut iterations, mut settled) = (0, true);
        let mut centres = ClusterSums::of(rows, &groups, 1).means(self.spherical);
        let mut calculator = centres.distance_calculator();
        // Each group's squares, and whether it may be cut.
        let mut spreads = vec![(rows.iter().map(|row| f64::from(calculator.nearest(row).1)).sum::<f64>(), true)];
        observe(&centres, &groups);
        while spreads.len() < k {
            let open = (0..spreads.len()).filter(|&group| spreads[group].1);
            let Some(widest) = open.max_by(|&a, &b| spreads[a].0.total_cmp(&spreads[b].0)) else { break };
            let positions: Vec<usize> = (0..rows.len()).filter(|&at| groups[at] as usize == widest).collect();
            let members: Vec<u32> = positions.iter().map(|&at| rows.index(at)).collect();
            let members = rows.features().select(&members);
            let trials = (0..TRIALS).map(|_| self.k_means(members, 2, &mut |_, _| {}).0);
            let Some(cut) = trials.min_by(|a, b| a.loss.total_cmp(&b.loss)) else { break };
            let sides = cut.clustering.assign(members);
            if sides.iter().all(|side| side.group == sides[0].group) {
                spreads[widest].1 = false;
                continue;
            }

            let halves = [widest, spreads.len()];
            spreads[widest].0 = 0.0;
            spreads.push((0.0, true));
            for (&at, side) in positions.iter().zip(sides) {
                groups[at] = halves[side.group as usize] as u32;
                spreads[groups[at] as usize].0 += f64::from(side.square);
            }
            let (mut all, new): (Vec<&[f32]>, Vec<&[f32]>) =
                (centres.iter().collect(), cut.clustering.centres.iter().collect());
            all[widest] = new[0];
            all.push(new[1]);
            centres = Centres::new(rows.features().columns(), all.concat());
            observe(&centres, &groups);
            (iterations, settled) = (iterations + cut.iterations, settled && cut.settled);
            splits.push(Bisection { group: widest as u32, centres: cut.clustering.centres });
        }
        let loss = spreads.iter().map(|spread| spread.0).sum();
        Fit { clustering: Clustering { centres, rule: Rule::Splits(splits) }, loss, iterations, settled }
    }
}

/// Each row's group.
pub(super) fn descend(splits: &[Bisection], rows: Rows) -> impl Iterator<Item = u32> {
    let mut gauges: Vec<_> = splits.iter().map(|split| split.centres.distance_calculator()).collect();
    rows.iter().map(move |row| {
        (1..).zip(splits).zip(&mut gauges).fold(0, |group, ((new, split), calculator)| {
            if split.group == group && calculator.nearest(row).0 == 1 { new } else { group }
        })
    })
}
