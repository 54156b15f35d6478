//! Alternating least squares, for ratings with biases (Koren, Bell and Volinsky, 2009) and for implicit feedback (Hu,
//! Koren and Volinsky, 2008).

use kindling_numeric::kernels::{add_scaled, dot};
use kindling_numeric::random::seeded;
use kindling_recipe::progress::{Progress, Watcher};
use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::content::infer_rows;
use super::csr::CsrMatrix;
use super::factors::{Factors, LANES};
use super::solver::Solver;

const STEPS_PER_ROUND: usize = 3;
const MAX_RANK: u32 = 1024;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct AlsSettings {
    #[serde(rename = "rank")]
    pub rank: u32,
    /// The penalty on the square of each factor. Above zero.
    #[serde(rename = "regularization")]
    pub regularization: f32,
    /// `None` for ratings, which should have mean 0 and spread 1. For implicit feedback a value's sign says whether the
    /// item is wanted, and that counts 1 + alpha × |value| times as much as an absent pair.
    #[serde(rename = "alpha")]
    pub alpha: Option<f32>,
    #[serde(rename = "non_negative")]
    pub non_negative: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Side {
    Users,
    Items,
}

/// With ratings a user is [factors, bias, 1] and an item [factors, 1, bias], so that a product holds both biases.
impl AlsSettings {
    fn width(&self) -> usize {
        (self.rank as usize + if self.alpha.is_none() { 2 } else { 0 }).next_multiple_of(LANES)
    }

    pub(super) fn constant(&self, side: Side) -> Option<usize> {
        self.alpha.is_none().then_some(self.rank as usize + usize::from(matches!(side, Side::Users)))
    }

    /// The vector of one about whom nothing is known.
    fn blank(&self, side: Side) -> Vec<f32> {
        (0..self.width()).map(|at| f32::from(Some(at) == self.constant(side))).collect()
    }
}

/// The largest singular value of a matrix with this many entries of pure noise (Bai and Yin, 1988). The penalty removes
/// every pattern that is weaker than itself (Mazumder, Hastie and Tibshirani, 2010), so this is its natural scale.
pub fn noise_level(entries: usize, users: usize, items: usize) -> f64 {
    [users, items].iter().map(|&count| (entries as f64 / count.max(1) as f64).sqrt()).sum()
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Als {
    #[serde(rename = "settings")]
    pub settings: AlsSettings,
    #[serde(rename = "users")]
    pub users: Factors,
    #[serde(rename = "items")]
    pub items: Factors,
}

impl Als {
    /// `feedback` has a row for each user and a column for each item.
    pub fn fit(feedback: &CsrMatrix, settings: AlsSettings, rounds: u32, seed: u64, watch: Watcher) -> Self {
        let by_item = feedback.transposed();
        let mut users = Factors::repeat(&settings.blank(Side::Users), feedback.rows());
        let mut items = Factors::repeat(&settings.blank(Side::Items), by_item.rows());
        let (mut random, low) = (seeded(seed), if settings.non_negative { 0.0 } else { -0.1 });
        for item in (0..by_item.rows()).filter(|&item| by_item.entries(item).len() > 0) {
            items.row_mut(item as u32)[..settings.rank as usize].fill_with(|| random.random_range(low..0.1));
        }
        let mut halves = 0;
        let mut update = |side, own: &mut Factors, others: &Factors, lists: &CsrMatrix| {
            let mut solver = Solver::new(&settings, side, others);
            for row in (0..lists.rows()).filter(|&row| lists.entries(row).len() > 0) {
                solver.improve(own.row_mut(row as u32), lists.row(row), STEPS_PER_ROUND);
            }
            halves += 1;
            watch(Progress::Share(f64::from(halves) / f64::from(2 * rounds)));
        };
        for _ in 0..rounds {
            update(Side::Users, &mut users, &items, feedback);
            update(Side::Items, &mut items, &users, &by_item);
        }
        if settings.alpha.is_some() {
            // A trace of the average taste orders the items for a user of whom nothing could be learnt.
            let average = users.mean(|_| 1.0);
            (0..feedback.rows() as u32).for_each(|user| add_scaled(users.row_mut(user), &average, 1e-3));
        }
        Self { settings, users, items }
    }

    /// Gives each item without feedback the vector that its words suggest. `counts` is how much each item had.
    pub fn infer_cold_items(&mut self, words: &CsrMatrix, counts: &[u32]) {
        let non_negative = if self.settings.non_negative { self.settings.rank as usize } else { 0 };
        infer_rows(&mut self.items, words, counts, non_negative);
    }

    /// The vector of a user who gave this feedback, with the items as they are.
    pub fn fold_in(&self, feedback: &[(u32, f32)]) -> Vec<f32> {
        let (items, values): (Vec<u32>, Vec<f32>) = feedback.iter().copied().unzip();
        let mut user = self.settings.blank(Side::Users);
        let steps = user.len().max(16);
        Solver::new(&self.settings, Side::Users, &self.items).improve(&mut user, (&items, &values), steps);
        user
    }

    /// What stands in for an unknown user and an unknown item: no taste and no bias, or the average user's taste.
    pub fn cold_start_vectors(&self) -> [Vec<f32>; 2] {
        let user =
            if self.settings.alpha.is_some() { self.users.mean(|_| 1.0) } else { self.settings.blank(Side::Users) };
        [user, self.settings.blank(Side::Items)]
    }

    pub fn predict(&self, user: u32, item: u32) -> f32 {
        dot(self.users.row(user), self.items.row(item))
    }

    /// The items' factors at length 1, without their biases.
    pub fn item_directions(&self) -> Factors {
        self.items.directions(self.settings.rank as usize)
    }

    /// Whether a loaded model is whole, and of this size.
    pub fn fits(&self, users: usize, items: usize) -> bool {
        let AlsSettings { rank, regularization, alpha, .. } = self.settings;
        (1..=MAX_RANK).contains(&rank)
            && (1e-6..1e9).contains(&regularization)
            && alpha.is_none_or(|alpha| (0.0..1e9).contains(&alpha))
            && self.users.fits(users, self.settings.width())
            && self.items.fits(items, self.settings.width())
    }
}
