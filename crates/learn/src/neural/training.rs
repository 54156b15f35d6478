//! Trains one network, epoch by epoch.

use kindling_numeric::random::{Random, seeded};
use kindling_recipe::learners::NeuralNetSettings;
use kindling_recipe::words::number;
use kindling_recipe::{Result, ensure};
use rand::seq::SliceRandom;

use super::adam::Adam;
use super::network::{Activations, Perceptron};
use crate::design::Matrix;
use crate::layer::Layer;
use crate::loss::EncodedDataset;

/// How often in an epoch the weights are added to their average.
const SNAPSHOTS: usize = 16;
/// The average leans towards about the last 1 in this many snapshots.
const RECENCY: f32 = 6.0;
/// A loss this many times that of knowing nothing is running away.
const DIVERGED: f64 = 10.0;

pub(super) struct Trainer<'a> {
    examples: &'a EncodedDataset,
    settings: &'a NeuralNetSettings,
    rows: Vec<u32>,
    batch: usize,
    worst_loss: f64,
    network: Perceptron,
    /// The model is this running average of the weights (Shamir and Zhang, 2013). It cancels the jitter of the steps,
    /// as a falling learning rate would, but need not know when training will end.
    pub average: Perceptron,
    snapshots: f32,
    adam: Adam,
    random: Random,
}

impl<'a> Trainer<'a> {
    pub(super) fn new(
        examples: &'a EncodedDataset,
        rows: Vec<u32>,
        settings: &'a NeuralNetSettings,
        seed: u64,
    ) -> Self {
        let (matrix, mut random) = (&examples.matrix, seeded(seed));
        let size = rows.iter().map(|&row| matrix.row(row as usize).squared_length()).sum::<f64>() / rows.len() as f64;
        let mut network =
            Perceptron::new(matrix.width(), size, &settings.layers, &examples.prior, settings.activation, &mut random);
        scale_down_rare_terms(&mut network.layers[0], matrix, &rows);
        let batch = settings.batch_rows.map_or((rows.len() / 32).clamp(8, 128), |batch| batch as usize).min(rows.len());
        let worst_loss = DIVERGED * (examples.mean_loss(&rows, examples.prior.repeat(rows.len())) + 0.1);
        let (average, adam) = (network.clone(), Adam::new(&network.layers, settings));
        Self { examples, settings, rows, batch, worst_loss, network, average, snapshots: 0.0, adam, random }
    }

    pub(super) fn steps_per_epoch(&self) -> usize {
        self.rows.len().div_ceil(self.batch)
    }

    /// Returns the mean loss of the rows as they were met. Reports the share of the epoch that is done.
    pub(super) fn epoch(&mut self, mut report: impl FnMut(f64)) -> Result<f64> {
        let EncodedDataset { matrix, targets, weights, loss, .. } = self.examples;
        let (mut activations, mut scores) = (Activations::new(&self.network, self.settings.dropout), Vec::new());
        let (steps, mut total) = (self.steps_per_epoch(), 0.0);
        self.rows.shuffle(&mut self.random);
        for (step, batch) in (1..).zip(self.rows.chunks(self.batch)) {
            for row in batch.iter().map(|&row| row as usize) {
                let input = matrix.row(row);
                scores.clear();
                scores.extend(self.network.forward(input, &mut activations, Some(&mut self.random)));
                total += weights[row] * loss.at(&mut scores, targets[row]);
                scores.iter_mut().for_each(|slope| *slope *= weights[row] / self.batch as f64);
                self.network.backward(input, &mut activations, &scores, &mut self.adam.gradients);
                self.adam.touch(input);
            }
            self.adam.step(&mut self.network.layers);
            if (steps - step).is_multiple_of(steps.div_ceil(SNAPSHOTS)) {
                blend(&mut self.average, &self.network, RECENCY / (RECENCY + self.snapshots));
                self.snapshots += 1.0;
                report(step as f64 / steps as f64);
            }
        }
        let mean = total / self.examples.weight_of(&self.rows);
        let is_finite = self.average.joins(matrix.width(), self.examples.prior.len());
        ensure!(
            mean <= self.worst_loss && is_finite,
            "The neural net diverged: its errors grew instead of shrinking. Lower Learning rate (“learning_rate”) from \
             {} to a tenth of that or less.",
            number(self.settings.learning_rate)
        );
        Ok(mean)
    }

    /// The averaged network's mean loss on some rows.
    pub(super) fn loss_on(&self, rows: &[u32]) -> f64 {
        let (mut activations, mut scores) = (Activations::new(&self.average, 0.0), Vec::new());
        for &row in rows {
            scores.extend(self.average.forward(self.examples.matrix.row(row as usize), &mut activations, None));
        }
        self.examples.mean_loss(rows, scores)
    }
}

/// A rare term gets too few steps to outgrow its random start, which would stay in the model as noise.
fn scale_down_rare_terms(first: &mut Layer, matrix: &Matrix, rows: &[u32]) {
    let mut counts = vec![0u32; matrix.width()];
    rows.iter().for_each(|&row| matrix.row(row as usize).for_each(|term, _| counts[term] += 1));
    let enough = (rows.len() as f32 / 10.0).min(100.0);
    for (term, &count) in counts.iter().enumerate() {
        let share = (count as f32 / enough).min(1.0);
        first.row_mut(term).iter_mut().for_each(|weight| *weight *= share);
    }
}

fn blend(average: &mut Perceptron, latest: &Perceptron, share: f32) {
    for (average, latest) in average.layers.iter_mut().zip(&latest.layers) {
        average.weights.iter_mut().zip(&latest.weights).for_each(|(mean, weight)| *mean += share * (weight - *mean));
    }
}
