//! The silhouette (Rousseeuw, 1987): how much nearer a row is to its own group than to the next, from -1 to 1.

use super::Centres;
use super::centres::ClusterSums;
use crate::Rows;

/// Rows are measured against this many others at a time.
const BLOCK: usize = 32;

/// One for each row, by Euclidean distances. It measures every pair, so give it a sample.
pub fn silhouettes(rows: Rows, groups: &[u32], k: usize) -> Vec<f64> {
    let (mut totals, mut sizes) = (vec![0.0; rows.len() * k], vec![0; k]);
    groups.iter().for_each(|&group| sizes[group as usize] += 1);
    for block in (0..rows.len()).collect::<Vec<_>>().chunks(BLOCK) {
        let mut calculator = Centres::of_rows(rows, block).distance_calculator();
        for later in block[0] + 1..rows.len() {
            for (&earlier, square) in
                block.iter().zip(calculator.squares(rows.row(later))).filter(|pair| *pair.0 < later)
            {
                let distance = f64::from(square.sqrt());
                totals[later * k + groups[earlier] as usize] += distance;
                totals[earlier * k + groups[later] as usize] += distance;
            }
        }
    }
    totals.chunks_exact(k).zip(groups).map(|(totals, &own)| silhouette(|group| totals[group], own, &sizes)).collect()
}

/// One for each row, by squared distances, as Spark has it. Their sum over a group follows from the distance to its
/// mean, so this takes linear time.
pub fn squared_silhouettes(rows: Rows, groups: &[u32], k: usize) -> Vec<f64> {
    let sums = ClusterSums::of(rows, groups, k);
    let (mut calculator, mut within) = (sums.means(false).distance_calculator(), vec![0.0; k]);
    for (row, &group) in rows.iter().zip(groups) {
        within[group as usize] += f64::from(calculator.squares(row)[group as usize]);
    }
    let of_row = |(row, &own)| {
        let squares = calculator.squares(row);
        silhouette(|group| f64::from(sums.sizes[group]) * f64::from(squares[group]) + within[group], own, &sums.sizes)
    };
    rows.iter().zip(groups).map(of_row).collect()
}

/// From the sum of a row's distances to each group's rows. A row that is alone, or has no other group, scores 0.
fn silhouette(total: impl Fn(usize) -> f64, own: u32, sizes: &[u32]) -> f64 {
    let own = own as usize;
    let others = (0..sizes.len()).filter(|&group| group != own && sizes[group] > 0);
    let outside = others.map(|group| total(group) / f64::from(sizes[group])).fold(f64::INFINITY, f64::min);
    let inside = total(own) / f64::from(sizes[own] - 1);
    let score = (outside - inside) / outside.max(inside);
    if sizes[own] > 1 && score.is_finite() { score } else { 0.0 }
}
