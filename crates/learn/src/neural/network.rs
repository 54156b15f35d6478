//! Layers, and one row's way forward and back through them.

use kindling_numeric::kernels::{dot, without_dust};
use kindling_numeric::random::Random;
use kindling_recipe::learners::Activation;
use rand::{Rng, RngExt};
use serde::{Deserialize, Serialize};

use crate::design::{Entry, Input};
use crate::layer::Layer;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Perceptron {
    /// The hidden layers, then the one that gives the scores.
    #[serde(rename = "layers")]
    pub layers: Vec<Layer>,
    #[serde(rename = "activation")]
    pub activation: Activation,
}

/// What a row leaves in each layer on its way forward.
pub(super) struct Activations {
    /// Each unit's sum. The way back replaces it by the derivative of the loss along it.
    sums: Vec<Vec<f32>>,
    /// The hidden units whose output is not 0. The others cost nothing in either direction.
    active: Vec<Vec<Entry>>,
    /// The share of hidden units that are not dropped.
    kept: f32,
}

impl Activations {
    pub(super) fn new(network: &Perceptron, dropout: f64) -> Self {
        let sums = network.layers.iter().map(|layer| vec![0.0; layer.stride()]).collect();
        Self { sums, active: vec![Vec::new(); network.layers.len() - 1], kept: 1.0 - dropout as f32 }
    }
}

impl Perceptron {
    /// Random hidden layers that pass on the size of their inputs (He et al., 2015), under a last layer that starts by
    /// giving the `prior`. `input_size` is the mean squared length of an input.
    pub(super) fn new(
        inputs: usize,
        input_size: f64,
        hidden: &[u32],
        prior: &[f64],
        activation: Activation,
        random: &mut Random,
    ) -> Self {
        let (mut layers, mut inputs, mut input_size) = (Vec::new(), inputs, input_size.max(1.0) as f32);
        for &units in hidden {
            let mut layer = Layer::zeros(inputs, units as usize);
            let limit = (3.0 / input_size).sqrt();
            for input in 0..inputs {
                layer.row_mut(input)[..units as usize].fill_with(|| limit * (2.0 * random.random::<f32>() - 1.0));
            }
            layers.push(layer);
            (inputs, input_size) = (units as usize, units as f32 / 2.0);
        }
        let mut last = Layer::zeros(inputs, prior.len());
        last.row_mut(inputs).iter_mut().zip(prior).for_each(|(bias, &score)| *bias = score as f32);
        layers.push(last);
        Self { layers, activation }
    }

    /// Whether a loaded network's layers fit together.
    pub(super) fn joins(&self, inputs: usize, scores: usize) -> bool {
        let outputs = self.layers.iter().try_fold(inputs, |inputs, layer| layer.takes(inputs).then(|| layer.outputs()));
        !self.layers.is_empty() && outputs == Some(scores)
    }

    /// The row's scores. With `dropping`, hidden units are left out at random (Srivastava et al., 2014).
    pub(super) fn forward<'t>(
        &self,
        input: Input,
        activations: &'t mut Activations,
        mut dropping: Option<&mut Random>,
    ) -> impl Iterator<Item = f64> + use<'t> {
        self.layers[0].apply(input, &mut activations.sums[0]);
        for (below, active) in activations.active.iter_mut().enumerate() {
            let sums = &mut activations.sums[below][..self.layers[below].outputs()];
            match self.activation {
                Activation::Relu => sums.iter_mut().for_each(|sum| *sum = if *sum < 0.0 { 0.0 } else { *sum }),
                Activation::Tanh => sums.iter_mut().for_each(|sum| *sum = libm::tanhf(*sum)),
                Activation::Sigmoid => sums.iter_mut().for_each(|sum| *sum = 0.5 + 0.5 * libm::tanhf(*sum / 2.0)),
            }
            if let Some(random) = dropping.as_deref_mut().filter(|_| activations.kept < 1.0) {
                apply_dropout(sums, activations.kept, random);
            }
            list_active(sums, active);
            self.layers[below + 1].apply(Input { dense: &[], entries: active }, &mut activations.sums[below + 1]);
        }
        let last = self.layers.len() - 1;
        activations.sums[last][..self.layers[last].outputs()].iter().map(|&score| score.into())
    }

    /// Adds to `gradients` that of the row which last went forward, given the derivatives of its loss along its scores.
    pub(super) fn backward(
        &self,
        input: Input,
        activations: &mut Activations,
        deltas: &[f64],
        gradients: &mut [Layer],
    ) {
        let last = self.layers.len() - 1;
        activations.sums[last].iter_mut().zip(deltas).for_each(|(sum, &slope)| *sum = without_dust(slope as f32));
        for (below, active) in activations.active.iter().enumerate().rev() {
            let (lower, upper) = activations.sums.split_at_mut(below + 1);
            let (slopes_below, deltas) = (&mut lower[below], &upper[0]);
            gradients[below + 1].accumulate(Input { dense: &[], entries: active }, deltas);
            slopes_below.fill(0.0);
            for unit in active {
                let output = unit.value * activations.kept;
                let steepness = match self.activation {
                    Activation::Relu => 1.0,
                    Activation::Tanh => 1.0 - output * output,
                    Activation::Sigmoid => output * (1.0 - output),
                };
                let pull = dot(self.layers[below + 1].row(unit.term as usize), deltas);
                slopes_below[unit.term as usize] = pull * (steepness / activations.kept);
            }
        }
        gradients[0].accumulate(input, &activations.sums[0]);
    }
}

/// The units that stay are scaled up, so that nothing need change when none is dropped.
fn apply_dropout(outputs: &mut [f32], kept: f32, random: &mut Random) {
    let (limit, boost) = ((kept * 65_536.0) as u32, 1.0 / kept);
    for four in outputs.chunks_mut(4) {
        let bits = random.next_u64();
        for (at, output) in four.iter_mut().enumerate() {
            *output *= boost * f32::from(u32::from((bits >> (16 * at)) as u16) < limit);
        }
    }
}

/// Without a branch, since which units are active cannot be foreseen.
fn list_active(outputs: &[f32], active: &mut Vec<Entry>) {
    active.resize(outputs.len(), Entry::default());
    let mut count = 0;
    for (term, &value) in (0..).zip(outputs) {
        active[count] = Entry { term, value };
        count += usize::from(value != 0.0);
    }
    active.truncate(count);
}

#[cfg(test)]
mod tests {
    use kindling_numeric::random::seeded;

    use super::*;

    #[test]
    fn gradients_match_finite_differences_with_dropout() {
        let input = Input { dense: &[0.5, -1.0], entries: &[Entry { term: 3, value: 2.0 }] };
        for &activation in Activation::ALL {
            let mut network = Perceptron::new(4, 5.0, &[9, 6], &[0.0; 3], activation, &mut seeded(1));
            (0..6).for_each(|unit| network.layers[2].row_mut(unit)[..2].copy_from_slice(&[0.3 * unit as f32, -0.4]));
            let mut activations = Activations::new(&network, 0.2);
            let loss = |network: &Perceptron, activations: &mut Activations| -> f64 {
                let scores = network.forward(input, activations, Some(&mut seeded(2)));
                scores.zip([1.0, -2.0, 0.5]).map(|(score, slope)| score * slope).sum()
            };
            let before = loss(&network, &mut activations);
            let mut gradients: Vec<_> = network.layers.iter().map(Layer::zeroed).collect();
            network.backward(input, &mut activations, &[1.0, -2.0, 0.5], &mut gradients);
            assert!(gradients[0].weights.iter().any(|slope| slope.abs() > 0.01));
            for (layer, gradient) in gradients.iter().enumerate() {
                for (at, &slope) in gradient.weights.iter().enumerate() {
                    let mut moved = network.clone();
                    moved.layers[layer].weights[at] += 1e-3;
                    let found = (loss(&moved, &mut activations) - before) / 1e-3;
                    assert!((found - f64::from(slope)).abs() < 0.02, "{activation:?}, layer {layer}: {found}, {slope}");
                }
            }
        }
    }
}
