//! A multilayer perceptron on the terms of a [`Design`].

mod adam;
mod network;
mod training;

use kindling_recipe::Result;
use kindling_recipe::learners::NeuralNetSettings;
use kindling_recipe::progress::{Progress, Watcher, stop_requested};
use kindling_recipe::settings::Values;
use ndarray::Array2;
use serde::{Deserialize, Serialize};

use self::network::{Activations, Perceptron};
use self::training::Trainer;
use crate::design::{Design, InputBuffer};
use crate::fitted::{Fit, Predict, by_rows, ensure_valid};
use crate::layer::Layer;
use crate::loss::{EncodedDataset, Loss, TargetEncoding};
use crate::profile::{DataShape, LearnerProfile, Priority, SearchContext};
use crate::view::{DenseLayer, LearnerView};
use crate::{ColumnKind, DataSize, Dataset, RoundLoss, Rows};

/// The weight, its average and the best average so far; its derivative, and Adam's two means.
const BYTES_PER_WEIGHT: u64 = 6 * 4;
const MAX_EPOCHS: u32 = 200;
/// With fewer rows than this none can be spared to say when to stop, and there are `FIXED_EPOCHS`.
const MIN_TO_SPLIT: usize = 15;
const FIXED_EPOCHS: u32 = 60;
/// Up to this many rows, those that were held out matter, so training is repeated with them.
const FEW_ROWS: usize = 5_000;
/// Patience lasts at least this many steps, since an epoch over few rows changes little.
const MIN_PATIENCE: usize = 200;
/// When training will stop cannot be known, so the progress bar is halfway after this many epochs, and then slows.
const HALFWAY_EPOCHS: f64 = 8.0;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct NeuralNet {
    #[serde(rename = "design")]
    design: Design,
    #[serde(rename = "answer")]
    encoding: TargetEncoding,
    #[serde(rename = "network")]
    network: Perceptron,
    #[serde(rename = "chosen_passes")]
    chosen_epochs: Option<u32>,
    #[serde(rename = "history")]
    history: Vec<RoundLoss>,
}

impl LearnerProfile for NeuralNetSettings {
    fn cost(&self, shape: DataShape, rows: f64) -> f64 {
        let inputs = if shape.cells < shape.columns { shape.cells } else { shape.width + 4.0 * shape.term_cells };
        let layers = self.layers.iter().copied().map(f64::from);
        let (weights, last) = layers.fold((0.0, inputs), |(sum, from), to| (sum + from * to, to));
        let examples = self.passes.map_or((30.0 * rows).max(50_000.0), |passes| f64::from(passes) * rows);
        examples * (weights + last * shape.outputs) * 0.4
    }

    fn proposals(&self, context: SearchContext) -> Vec<(Priority, Values)> {
        let proposal = (Priority::Later(if context.has_pixels { 0 } else { 40 }), Values::new());
        (!context.is_text_alone || context.is_thorough).then_some(proposal).into_iter().collect()
    }
}

impl Fit for NeuralNet {
    type Settings = NeuralNetSettings;

    fn fit(data: &Dataset, settings: &NeuralNetSettings, seed: u64, watch: Watcher) -> Result<Self> {
        let encoding = TargetEncoding::of(data);
        let loss = if data.classes().is_some() { Loss::Log } else { Loss::Squares { epsilon: 0.0 } };
        let first_units = settings.layers.first().map_or(encoding.scores(), |&units| units as usize);
        let (design, examples) = EncodedDataset::new(data, encoding, loss, first_units, BYTES_PER_WEIGHT)?;
        let start = |rows| Trainer::new(&examples, rows, settings, seed);
        let all_rows = || (0..data.len() as u32).collect();
        let mut curve = LearningCurve { encoding, rounds: Vec::new(), done: 0.0, watch };

        let is_small = data.len() <= FEW_ROWS;
        let should_split = settings.passes.is_none() && data.len() >= MIN_TO_SPLIT;
        let split = should_split.then(|| data.folds(if is_small { 5 } else { 10 }, seed).pop()).flatten();
        let (network, passes) = match split {
            None => {
                let passes = settings.passes.unwrap_or(FIXED_EPOCHS);
                (train(start(all_rows()), passes, &mut curve)?, passes)
            }
            Some((fitted, validation_rows)) => {
                let share = if is_small { 0.6 } else { 1.0 };
                let (best, passes) =
                    train_with_early_stopping(start(fitted), &validation_rows, settings.patience, share, &mut curve)?;
                (if is_small { train(start(all_rows()), passes, &mut curve)? } else { best }, passes)
            }
        };
        let chosen_epochs = settings.passes.is_none().then_some(passes);
        Ok(Self { design, encoding, network, chosen_epochs, history: curve.rounds })
    }

    fn memory(settings: &NeuralNetSettings, size: DataSize) -> u64 {
        let widths = || settings.layers.iter().map(|&units| u64::from(units));
        let layers = [size.columns].into_iter().chain(widths()).zip(widths().chain([size.outputs]));
        let weights: u64 = layers.map(|(inputs, outputs)| (inputs + 1) * (outputs + 3)).sum();
        8 * size.cells + (48 + 8 * size.outputs) * size.rows + BYTES_PER_WEIGHT * weights
    }
}

/// The learning curve and the progress bar.
struct LearningCurve<'a> {
    encoding: TargetEncoding,
    rounds: Vec<RoundLoss>,
    done: f64,
    watch: Watcher<'a>,
}

impl LearningCurve<'_> {
    fn add(&mut self, training: f64, validation: Option<f64>) {
        let (training, validation) = (self.encoding.shown(training), validation.map(|loss| self.encoding.shown(loss)));
        self.rounds.push(RoundLoss { training, validation });
        (self.watch)(Progress::Round { round: self.rounds.len() as u32, training, validation });
    }

    fn advance(&mut self, done: f64) {
        self.done = done.clamp(self.done, 1.0);
        (self.watch)(Progress::Share(self.done));
    }
}

/// A curve that was drawn already, with rows held out, is left as it is.
fn train(mut training: Trainer, passes: u32, curve: &mut LearningCurve) -> Result<Perceptron> {
    let (from, draws) = (curve.done, curve.rounds.is_empty());
    for epoch in 0..passes {
        let loss = training
            .epoch(|done| curve.advance(from + (1.0 - from) * (f64::from(epoch) + done) / f64::from(passes)))?;
        if draws {
            curve.add(loss, None);
            if stop_requested() {
                break;
            }
        }
    }
    Ok(training.average)
}

/// The network that did best on the rows held out, and its epoch. Takes the progress bar up to `end`.
fn train_with_early_stopping(
    mut training: Trainer,
    validation_rows: &[u32],
    patience: u32,
    end: f64,
    curve: &mut LearningCurve,
) -> Result<(Perceptron, u32)> {
    let patience = patience.max(MIN_PATIENCE.div_ceil(training.steps_per_epoch()) as u32);
    let (mut best, mut least) = ((training.average.clone(), 1), f64::INFINITY);
    let (mut last_gain, mut to_beat) = (0, f64::INFINITY);
    for epoch in 1..=MAX_EPOCHS {
        let training_loss = training.epoch(|done| {
            let passes = f64::from(epoch - 1) + done;
            curve.advance(end * passes / (passes + HALFWAY_EPOCHS));
        })?;
        let loss = training.loss_on(validation_rows);
        curve.add(training_loss, Some(loss).filter(|loss| loss.is_finite()));
        if loss < least {
            best.0.clone_from(&training.average);
            (best.1, least) = (epoch, loss);
        }
        if loss < to_beat {
            (last_gain, to_beat) = (epoch, loss * 0.999 - 1e-5);
        } else if epoch >= last_gain + patience {
            break;
        }
        if stop_requested() {
            break;
        }
    }
    Ok(best)
}

impl Predict for NeuralNet {
    fn predict(&self, rows: Rows) -> Result<Array2<f64>> {
        let (encoder, mut buffer) = (self.design.encoder(), InputBuffer::default());
        let mut activations = Activations::new(&self.network, 0.0);
        Ok(by_rows(rows, self.encoding.outputs(), |row, prediction| {
            self.encoding
                .predict(self.network.forward(encoder.encode(row, &mut buffer), &mut activations, None), prediction);
        }))
    }

    fn view(&self, _: &[ColumnKind]) -> LearnerView<'_> {
        let dense = |layer: &Layer| {
            let row = |input| layer.row(input)[..layer.outputs()].iter().copied().map(f64::from);
            DenseLayer { weights: (0..layer.inputs()).flat_map(row).collect(), biases: row(layer.inputs()).collect() }
        };
        let mut layers: Vec<DenseLayer> = self.network.layers.iter().map(dense).collect();
        let last = layers.pop().map(|last| self.encoding.last_layer(last));
        layers.extend(last);
        LearnerView::Network {
            terms: self.design.view(),
            layers,
            activation: self.network.activation,
            link: self.encoding.link(),
        }
    }

    fn validate(&self, kinds: &[ColumnKind], outputs: usize) -> Result<()> {
        self.design.validate(kinds)?;
        ensure_valid(
            self.encoding.has_outputs(outputs) && self.network.joins(self.design.width(), self.encoding.scores()),
        )
    }

    fn chosen(&self) -> Values {
        self.chosen_epochs.map(|epochs| ("passes".into(), epochs.into())).into_iter().collect()
    }

    fn history(&self) -> &[RoundLoss] {
        &self.history
    }
}
