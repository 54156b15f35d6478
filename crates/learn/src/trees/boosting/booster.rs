//! The scores of every row, round after round.

use kindling_numeric::random::{Random, seeded};
use rand::RngExt;

use super::grow::TreeGrower;
use super::objective::{MeanLoss, Objective};
use crate::trees::tree::Tree;

/// The loss on the fitted rows is only drawn, so an even sample of them will do.
const CURVE_ROWS: usize = 2000;

pub(super) struct Booster<'a> {
    objective: &'a Objective,
    fitted: Vec<u32>,
    held_out: Vec<u32>,
    /// For each tree of a round, a number for every row.
    scores: Vec<Vec<f32>>,
    predictions: Vec<Vec<f32>>,
    random: Random,
}

impl<'a> Booster<'a> {
    /// Both lists of rows rise.
    pub fn new(objective: &'a Objective, fitted: Vec<u32>, held_out: Vec<u32>, seed: u64) -> Self {
        let scores: Vec<_> = objective.first_scores.iter().map(|&score| vec![score; objective.rows()]).collect();
        let mut predictions = scores.clone();
        objective.predict(&scores, &mut predictions);
        Self { objective, fitted, held_out, scores, predictions, random: seeded(seed) }
    }

    pub fn round(&mut self, grower: &mut TreeGrower) -> Vec<Tree> {
        let sample = self.sample_rows(grower.settings.row_sample);
        let (drawn, passed_over) = sample.as_ref().map_or((&self.fitted, &[][..]), |(drawn, rest)| (drawn, rest));
        let mut trees = Vec::new();
        for (at, (scores, predictions)) in self.scores.iter_mut().zip(&self.predictions).enumerate() {
            self.objective.derive(at, predictions, &mut grower.gradients);
            let tree = grower.grow(drawn, self.objective.output_of(at), scores, &mut self.random);
            grower.apply(&tree, passed_over, scores);
            grower.apply(&tree, &self.held_out, scores);
            trees.push(tree);
        }
        self.objective.predict(&self.scores, &mut self.predictions);
        trees
    }

    /// The rows drawn and the others, or `None` to use them all.
    fn sample_rows(&mut self, share: f64) -> Option<(Vec<u32>, Vec<u32>)> {
        let sample = (share < 1.0).then(|| self.fitted.iter().partition(|_| self.random.random::<f64>() < share));
        sample.filter(|(drawn, _): &(Vec<u32>, _)| !drawn.is_empty())
    }

    pub fn training_loss(&self) -> MeanLoss {
        // An odd step does not fall in with rows that alternate.
        let step = (self.fitted.len() / CURVE_ROWS) | 1;
        self.objective.loss(&self.predictions, self.fitted.iter().copied().step_by(step))
    }

    pub fn validation_loss(&self) -> MeanLoss {
        self.objective.loss(&self.predictions, self.held_out.iter().copied())
    }
}
