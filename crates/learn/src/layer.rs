//! The weights of a linear map, and the loops that apply and train them.

use kindling_numeric::kernels::{LANES, add_scaled, store, vectors};
use kindling_numeric::packed;
use serde::{Deserialize, Serialize};
use wide::f32x4;

use crate::Row;
use crate::design::Input;

/// The values that a [`Layer`] weighs.
pub(crate) trait Terms: Copy {
    fn for_each(self, visit: impl FnMut(usize, f32));

    fn dot(self, weights: &[f32]) -> f32 {
        let mut sum = 0.0;
        self.for_each(|term, value| sum += value * weights[term]);
        sum
    }
}

impl Terms for Input<'_> {
    #[inline(always)]
    fn for_each(self, visit: impl FnMut(usize, f32)) {
        Input::for_each(self, visit);
    }

    #[inline]
    fn dot(self, weights: &[f32]) -> f32 {
        Input::dot(self, weights)
    }
}

impl Terms for Row<'_> {
    #[inline(always)]
    fn for_each(self, mut visit: impl FnMut(usize, f32)) {
        match self {
            Self::Dense(values) => values.iter().enumerate().for_each(|(term, &value)| visit(term, value)),
            Self::Sparse { columns, values } => {
                columns.iter().zip(values).for_each(|(&term, &value)| visit(term as usize, value));
            }
        }
    }
}

/// Calls a method for each block of outputs, with as many vectors as stay in registers while a row goes by.
macro_rules! by_blocks {
    ($layer:ident.$method:ident($($argument:expr),+)) => {
        let mut from = 0;
        while from < $layer.stride() {
            from += match ($layer.stride() - from) / LANES {
                1 => $layer.$method::<1>(from, $($argument),+),
                2 => $layer.$method::<2>(from, $($argument),+),
                3 => $layer.$method::<3>(from, $($argument),+),
                4..8 => $layer.$method::<4>(from, $($argument),+),
                _ => $layer.$method::<8>(from, $($argument),+),
            };
        }
    };
}

/// A row of weights for each input, then a row of biases. An input of 0 costs nothing: its row is not read.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Layer {
    #[serde(rename = "outputs")]
    outputs: u32,
    #[serde(rename = "weights", with = "packed")]
    pub weights: Vec<f32>,
}

impl Layer {
    pub(crate) fn zeros(inputs: usize, outputs: usize) -> Self {
        let mut layer = Self { outputs: outputs as u32, weights: Vec::new() };
        layer.weights = vec![0.0; (inputs + 1) * layer.stride()];
        layer
    }

    pub(crate) fn zeroed(&self) -> Self {
        Self::zeros(self.inputs(), self.outputs())
    }

    /// Each output's weights are one of these vectors of `inputs` numbers. There are at least two outputs.
    pub(crate) fn of_vectors(vectors: &[f32], inputs: usize) -> Self {
        let mut layer = Self::zeros(inputs, (vectors.len() / inputs).max(2));
        let stride = layer.stride();
        for (output, vector) in vectors.chunks_exact(inputs).enumerate() {
            layer.weights[output..].iter_mut().step_by(stride).zip(vector).for_each(|(weight, &value)| *weight = value);
        }
        layer
    }

    /// Whether a loaded layer is whole, and takes this many inputs.
    pub(crate) fn takes(&self, inputs: usize) -> bool {
        (1..=self.weights.len()).contains(&self.outputs())
            && self.stride().checked_mul(inputs + 1) == Some(self.weights.len())
            && self.weights.iter().all(|weight| weight.is_finite())
    }

    pub(crate) fn inputs(&self) -> usize {
        self.weights.len() / self.stride() - 1
    }

    pub(crate) fn outputs(&self) -> usize {
        self.outputs as usize
    }

    /// The length of a row, and of the slices that the methods take: the outputs, padded to whole vectors.
    #[inline]
    pub(crate) fn stride(&self) -> usize {
        if self.outputs == 1 { 1 } else { self.outputs().next_multiple_of(LANES) }
    }

    #[inline]
    pub(crate) fn row(&self, input: usize) -> &[f32] {
        &self.weights[input * self.stride()..][..self.stride()]
    }

    #[inline]
    pub(crate) fn row_mut(&mut self, input: usize) -> &mut [f32] {
        let stride = self.stride();
        &mut self.weights[input * stride..][..stride]
    }

    /// Sets `sums` to the biases plus each input's weights times its value.
    pub(crate) fn apply(&self, input: impl Terms, sums: &mut [f32]) {
        let biases = &self.weights[self.weights.len() - self.stride()..];
        if let [bias] = biases {
            sums[0] = bias + input.dot(&self.weights);
        } else {
            by_blocks!(self.apply_block(input, biases, sums));
        }
    }

    /// Sets `squares` to the squared distance from a point to each output's weights. It needs two outputs or more.
    pub(crate) fn measure(&self, point: &[f32], squares: &mut [f32]) {
        by_blocks!(self.measure_block(point, squares));
    }

    /// Treats this layer as a gradient, and adds that of one row whose sums have these slopes.
    pub(crate) fn accumulate(&mut self, input: Input, slopes: &[f32]) {
        let biases = self.weights.len() - self.stride();
        add_scaled(&mut self.weights[biases..], slopes, 1.0);
        if let [slope] = slopes {
            input.add_to(&mut self.weights, *slope);
        } else {
            by_blocks!(self.accumulate_block(input, slopes));
        }
    }

    fn apply_block<const N: usize>(&self, from: usize, input: impl Terms, biases: &[f32], sums: &mut [f32]) -> usize {
        let (weights, stride) = (&self.weights[from..], self.stride());
        let mut block = vectors::<N>(&biases[from..]);
        // Called from two loops, so it would not be inlined unasked, and the block would leave the registers.
        input.for_each(
            #[inline(always)]
            |term, value| {
                let (row, value) =
                    (vectors::<N>(&weights[term * stride..term * stride + N * LANES]), f32x4::splat(value));
                block = std::array::from_fn(|at| block[at] + value * row[at]);
            },
        );
        store(block, &mut sums[from..]);
        N * LANES
    }

    fn measure_block<const N: usize>(&self, from: usize, point: &[f32], squares: &mut [f32]) -> usize {
        let mut block = [f32x4::ZERO; N];
        for (weights, &value) in self.weights.chunks_exact(self.stride()).zip(point) {
            let (row, value) = (vectors::<N>(&weights[from..from + N * LANES]), f32x4::splat(value));
            block = std::array::from_fn(|at| block[at] + (row[at] - value) * (row[at] - value));
        }
        store(block, &mut squares[from..]);
        N * LANES
    }

    fn accumulate_block<const N: usize>(&mut self, from: usize, input: Input, slopes: &[f32]) -> usize {
        let stride = self.stride();
        let (weights, slopes) = (&mut self.weights[from..], vectors::<N>(&slopes[from..]));
        input.for_each(|term, value| {
            let row = &mut weights[term * stride..term * stride + N * LANES];
            let (old, value) = (vectors::<N>(row), f32x4::splat(value));
            store::<N>(std::array::from_fn(|at| old[at] + value * slopes[at]), row);
        });
        N * LANES
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::design::Entry;

    #[test]
    fn layers_of_every_width_agree_with_plain_loops() {
        let dense = [1.0, -2.0, 3.0, 0.5, 4.0, -1.0, 2.0, 6.0, 7.0];
        let entries = [(9, 2.0), (11, -3.0), (12, 5.0)].map(|(term, value)| Entry { term, value });
        let input = Input { dense: &dense, entries: &entries };
        for outputs in 1..70 {
            let mut layer = Layer::zeros(13, outputs);
            let slopes: Vec<f32> = (1..=layer.stride()).map(|output| output as f32).collect();
            layer.accumulate(input, &slopes);
            assert_eq!((layer.row(10)[outputs - 1], layer.row(11)[outputs - 1]), (0.0, -3.0 * outputs as f32));
            let mut sums = vec![0.0; layer.stride()];
            layer.apply(input, &mut sums);
            let wanted: Vec<f32> = slopes.iter().map(|slope| slope * (input.squared_length() as f32 + 1.0)).collect();
            assert_eq!(sums, wanted);
        }
    }
}
