//! Label spreading (Zhou et al., 2004): labels flow from row to row over a graph of nearest neighbours.

mod neighbours;

use kindling_numeric::kernels::add_scaled;
use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::words::plural;
use kindling_recipe::{Result, ensure};

use self::neighbours::{NEIGHBOURS, nearest};
use crate::Rows;
use crate::design::Design;
use crate::fitted::within_memory;

/// How much of a row's label distribution comes from its neighbours. The rest is its own label.
const ALPHA: f32 = 0.95;
const ROUNDS: u32 = 60;
/// The part of the work that is finding neighbours.
const NEIGHBOUR_WORK: f64 = 0.8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SpreadLabel {
    pub label: u32,
    /// Its share of all that reached the row, from 0 to 1.
    pub confidence: f64,
}

/// A label for each row: its own with confidence 1, the one that reached it most, or `None` if none reached it.
///
/// `labels` and `weights` have an entry for each of the rows. A labelled row sends its label as strongly as it weighs.
/// The work grows in step with the data, not with its square.
pub fn spread_labels(
    rows: Rows,
    labels: &[Option<u32>],
    weights: Option<&[f64]>,
    seed: u64,
    watch: Watcher,
) -> Result<Vec<Option<SpreadLabel>>> {
    rows.check()?;
    let is_matched = labels.len() == rows.len() && weights.is_none_or(|weights| weights.len() == rows.len());
    ensure!(is_matched, "The labels or the weights do not match the {} of the data.", plural(rows.len(), "row"));
    let heaviest = weights.map_or(1.0, |weights| weights.iter().copied().fold(0.0, f64::max));
    let strength = |row: usize| weights.map_or(1.0, |weights| (weights[row] / heaviest) as f32);
    let mut classes: Vec<u32> = labels.iter().flatten().copied().collect();
    classes.sort_unstable();
    classes.dedup();
    ensure!(!classes.is_empty(), "No row has a label, so there is none to spread. Label a few rows of each class.");
    ensure!((0..rows.len()).all(|row| strength(row) >= 0.0), "Row weights are numbers from 0 up, and not all 0.");
    within_memory("Spreading labels", rows.len() as u64 * (8 * classes.len() as u64 + 24 * NEIGHBOURS as u64))?;

    let matrix = Design::fit(rows, &vec![1.0; rows.len()], 1).encoder().matrix(rows, 4)?;
    let edges = normalised(nearest(&matrix, seed, |done| watch(Progress::Share(done * NEIGHBOUR_WORK))), rows.len());
    let place =
        |(row, label): (usize, &Option<u32>)| Some(row * classes.len() + classes.binary_search(label.as_ref()?).ok()?);
    let sources: Vec<usize> = labels.iter().enumerate().filter_map(place).collect();

    let width = classes.len();
    let (mut beliefs, mut next) = (vec![0.0; rows.len() * width], vec![0.0; rows.len() * width]);
    for round in 1..=ROUNDS {
        next.fill(0.0);
        sources.iter().for_each(|&place| next[place] = strength(place / width));
        for &(a, b, closeness) in &edges {
            let (a, b) = (a as usize * width, b as usize * width);
            add_scaled(&mut next[a..a + width], &beliefs[b..b + width], ALPHA * closeness);
            add_scaled(&mut next[b..b + width], &beliefs[a..a + width], ALPHA * closeness);
        }
        std::mem::swap(&mut beliefs, &mut next);
        watch(Progress::Share(NEIGHBOUR_WORK + (1.0 - NEIGHBOUR_WORK) * f64::from(round) / f64::from(ROUNDS)));
    }

    let verdict = |(own, beliefs): (&Option<u32>, &[f32])| {
        own.map(|label| SpreadLabel { label, confidence: 1.0 }).or_else(|| {
            let total: f64 = beliefs.iter().map(|&belief| f64::from(belief)).sum();
            let (&belief, &label) = beliefs.iter().zip(&classes).max_by(|a, b| a.0.total_cmp(b.0))?;
            (total > 0.0).then(|| SpreadLabel { label, confidence: f64::from(belief) / total })
        })
    };
    Ok(labels.iter().zip(beliefs.chunks(width)).map(verdict).collect())
}

/// Each edge once, with a weight that is lower between rows with many edges.
fn normalised(mut pairs: Vec<(u32, u32)>, rows: usize) -> Vec<(u32, u32, f32)> {
    pairs.iter_mut().for_each(|(a, b)| (*a, *b) = (*a.min(b), *a.max(b)));
    pairs.sort_unstable();
    pairs.dedup();
    let mut degrees = vec![0.0f32; rows];
    pairs.iter().flat_map(|&(a, b)| [a, b]).for_each(|row| degrees[row as usize] += 1.0);
    pairs.into_iter().map(|(a, b)| (a, b, 1.0 / (degrees[a as usize] * degrees[b as usize]).sqrt())).collect()
}
