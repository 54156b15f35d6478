//! Adam (Kingma and Ba, 2015). In the first layer it steps only the terms that a batch has, so wide sparse data is cheap.

use kindling_numeric::kernels::without_dust;
use kindling_recipe::learners::NeuralNetSettings;

use crate::design::Input;
use crate::layer::Layer;

/// How much of the running mean of the derivatives, and of their squares, is kept at each step.
const BETA_1: f32 = 0.9;
const BETA_2: f32 = 0.999;
const EPSILON: f32 = 1e-16;

pub(super) struct Adam {
    /// Of the batch so far.
    pub gradients: Vec<Layer>,
    means: Vec<Layer>,
    squares: Vec<Layer>,
    /// For each term, whether the batch has it.
    touched: Vec<bool>,
    /// What is left of the running means' start at 0.
    beta_powers: (f32, f32),
    step: Step,
}

#[derive(Clone, Copy)]
struct Step {
    rate: f32,
    l1: f32,
    l2: f32,
}

impl Adam {
    pub(super) fn new(layers: &[Layer], settings: &NeuralNetSettings) -> Self {
        let zeros = || layers.iter().map(Layer::zeroed).collect();
        let (l1, l2) = (settings.penalty * settings.l1_share, settings.penalty * (1.0 - settings.l1_share));
        let step = Step { rate: settings.learning_rate as f32, l1: l1 as f32, l2: l2 as f32 };
        let touched = vec![false; layers[0].inputs()];
        Self { gradients: zeros(), means: zeros(), squares: zeros(), touched, beta_powers: (1.0, 1.0), step }
    }

    pub(super) fn touch(&mut self, input: Input) {
        input.for_each(|term, _| self.touched[term] = true);
    }

    /// Moves the layers against the batch's gradient, and starts a new batch.
    pub(super) fn step(&mut self, layers: &mut [Layer]) {
        self.beta_powers = (without_dust(self.beta_powers.0 * BETA_1), without_dust(self.beta_powers.1 * BETA_2));
        let rate = self.step.rate * (1.0 - self.beta_powers.1).sqrt() / (1.0 - self.beta_powers.0);
        let (for_weights, for_biases) = (Step { rate, ..self.step }, Step { rate, l1: 0.0, l2: 0.0 });
        for (at, layer) in layers.iter_mut().enumerate() {
            let biases = layer.inputs();
            let is_due = |&row: &usize| at > 0 || row == biases || self.touched[row];
            for row in (0..=biases).filter(is_due) {
                let step = if row == biases { for_biases } else { for_weights };
                let (means, squares) = (self.means[at].row_mut(row), self.squares[at].row_mut(row));
                step.apply(layer.row_mut(row), self.gradients[at].row_mut(row), means, squares);
            }
        }
        self.touched.fill(false);
    }
}

impl Step {
    fn apply(self, weights: &mut [f32], derivatives: &mut [f32], means: &mut [f32], squares: &mut [f32]) {
        for (((weight, slope), mean), square) in weights.iter_mut().zip(derivatives).zip(means).zip(squares) {
            let sign = f32::from(*weight > 0.0) - f32::from(*weight < 0.0);
            let slope = without_dust(std::mem::take(slope) + self.l2 * *weight + self.l1 * sign);
            *mean = without_dust(BETA_1 * *mean + (1.0 - BETA_1) * slope);
            *square = BETA_2 * *square + (1.0 - BETA_2) * (slope * slope + EPSILON);
            *weight = without_dust(*weight - self.rate * *mean / square.sqrt());
        }
    }
}
