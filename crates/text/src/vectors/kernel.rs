//! One step of negative sampling: an input vector against a group of output vectors.
//!
//! A group is taken in one sweep, so the input is read once for all of it and the sums stay in registers.

use wide::f32x4;

use super::Vectors;

/// The word that is there and five that are not, as is usual. With more, registers would run out.
pub(super) const GROUP: usize = 6;

/// An array of the expression's values for each place in a group. It is written out, as the loops that use it are
/// several times slower whenever the compiler does not unroll an iterator.
macro_rules! each_of_group {
    (|$place:ident| $value:expr) => { each_of_group!($place, $value, 0 1 2 3 4 5) };
    ($place:ident, $value:expr, $($each:literal)+) => { [$({ let $place = $each; $value }),+] };
}

/// Past this, the logistic function counts as 0 or 1.
const MAX_LOGIT: f32 = 8.0;
const STEPS: usize = 1024;

/// Rows of the output vectors, and what each should answer.
#[derive(Clone, Copy)]
pub(super) struct SampleGroup {
    /// They all differ.
    pub rows: [usize; GROUP],
    /// 1 for the word that is there, 0 for one that was drawn at random.
    pub labels: [f32; GROUP],
    /// 0 for a row that only fills the group, otherwise 1.
    pub weights: [f32; GROUP],
}

/// The logistic function, as a table.
pub(super) struct SigmoidTable([f32; STEPS]);

impl SigmoidTable {
    pub(super) fn new() -> Self {
        Self(std::array::from_fn(|step| match step {
            0 => 0.0,
            _ if step == STEPS - 1 => 1.0,
            _ => 1.0 / (1.0 + libm::expf(MAX_LOGIT - (step as f32 + 0.5) * (2.0 * MAX_LOGIT / STEPS as f32))),
        }))
    }

    /// By how much each answer falls short of its label.
    #[inline(always)]
    fn errors(&self, input: &[f32x4], [a, b, c, d, e, f]: [&[f32x4]; GROUP], targets: &SampleGroup) -> [f32; GROUP] {
        let n = input.len();
        let (outputs, mut sums) = ([&a[..n], &b[..n], &c[..n], &d[..n], &e[..n], &f[..n]], [f32x4::ZERO; GROUP]);
        for at in 0..n {
            each_of_group!(|place| sums[place] += input[at] * outputs[place][at]);
        }
        each_of_group!(|place| (targets.labels[place] - self.of(sums[place])) * targets.weights[place])
    }

    /// Of the sum of the lanes.
    #[inline(always)]
    fn of(&self, lanes: f32x4) -> f32 {
        let [w, x, y, z] = lanes.to_array();
        let step = (((w + y) + (x + z) + MAX_LOGIT) * (STEPS as f32 / (2.0 * MAX_LOGIT))) as i32;
        self.0[(step.max(0) as usize).min(STEPS - 1)]
    }

    /// Moves the input and the outputs, and returns the sum of the squared errors.
    pub(super) fn learn(
        &self,
        input: &mut [f32x4],
        [a, b, c, d, e, f]: &mut [&mut [f32x4]; GROUP],
        targets: &SampleGroup,
        rate: f32,
    ) -> f32 {
        let n = input.len();
        let outputs = [&mut a[..n], &mut b[..n], &mut c[..n], &mut d[..n], &mut e[..n], &mut f[..n]];
        let errors = self.errors(input, each_of_group!(|place| &*outputs[place]), targets);
        let pulls = each_of_group!(|place| f32x4::splat(errors[place] * rate));
        for at in 0..n {
            let (before, mut after) = (input[at], input[at]);
            each_of_group!(|place| {
                after += pulls[place] * outputs[place][at];
                outputs[place][at] += pulls[place] * before;
            });
            input[at] = after;
        }
        let mut squares = 0.0;
        each_of_group!(|place| squares += errors[place] * errors[place]);
        squares
    }

    /// Moves the input alone.
    pub(super) fn follow(&self, input: &mut [f32x4], outputs: &Vectors, targets: &SampleGroup, rate: f32) {
        let n = input.len();
        let outputs = each_of_group!(|place| &outputs.lanes(targets.rows[place])[..n]);
        let errors = self.errors(input, outputs, targets);
        let pulls = each_of_group!(|place| f32x4::splat(errors[place] * rate));
        for at in 0..n {
            let mut after = input[at];
            each_of_group!(|place| after += pulls[place] * outputs[place][at]);
            input[at] = after;
        }
    }
}

#[inline]
pub(super) fn add(sums: &mut [f32x4], values: &[f32x4]) {
    sums.iter_mut().zip(values).for_each(|(sum, &value)| *sum += value);
}

/// The hidden layer of CBOW and DM: the mean of some vectors, each of which then moves as the mean was moved.
pub(super) struct Mean {
    pub moved: Vec<f32x4>,
    start: Vec<f32x4>,
}

impl Mean {
    pub(super) fn new(width: usize) -> Self {
        Self { moved: vec![f32x4::ZERO; width], start: vec![f32x4::ZERO; width] }
    }

    /// There is at least one vector.
    #[inline]
    pub(super) fn set<'a>(&mut self, vectors: impl Iterator<Item = &'a [f32x4]>) {
        self.start.fill(f32x4::ZERO);
        let count = vectors.map(|vector| add(&mut self.start, vector)).count();
        let share = f32x4::splat(1.0 / count as f32);
        for (start, moved) in self.start.iter_mut().zip(&mut self.moved) {
            *start *= share;
            *moved = *start;
        }
    }

    /// How far it was moved. It must be set again after this.
    #[inline]
    pub(super) fn change(&mut self) -> &[f32x4] {
        self.moved.iter_mut().zip(&self.start).for_each(|(moved, &start)| *moved -= start);
        &self.moved
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_step_follows_the_gradient_of_the_logistic_loss() {
        let wave = |row: usize| {
            [0, 1].map(|lane| {
                f32x4::from_array([0, 1, 2, 3].map(|at| libm::sinf((row * 8 + lane * 4 + at) as f32) / 2.0))
            })
        };
        let numbers = |lanes: &[f32x4]| bytemuck::cast_slice::<_, f32>(lanes).to_vec();
        let (start, before) = (wave(9), [0, 1, 2, 3, 4, 5].map(wave));
        let targets = SampleGroup {
            rows: [0, 1, 2, 3, 4, 5],
            labels: [1.0, 0.0, 0.0, 0.0, 0.0, 0.0],
            weights: [1.0, 1.0, 1.0, 1.0, 1.0, 0.0],
        };
        let (mut input, mut follower, mut after) = (start, start, before);
        SigmoidTable::new().learn(&mut input, &mut after.each_mut().map(|row| &mut row[..]), &targets, 0.1);
        let mut fixed = Vectors::zeros(GROUP, 8);
        (0..GROUP).for_each(|row| fixed.lanes_mut(row).copy_from_slice(&before[row]));
        SigmoidTable::new().follow(&mut follower, &fixed, &targets, 0.1);
        assert_eq!((input, after[5]), (follower, before[5]));

        let (start, mut wanted) = (numbers(&start), numbers(&start));
        for place in 0..5 {
            let (output, moved) = (numbers(&before[place]), numbers(&after[place]));
            let answer = 1.0 / (1.0 + libm::expf(-kindling_numeric::kernels::dot(&start, &output)));
            let pull = 0.1 * (targets.labels[place] - answer);
            for at in 0..8 {
                wanted[at] += pull * output[at];
                assert!((moved[at] - output[at] - pull * start[at]).abs() < 2e-4);
            }
        }
        assert!(numbers(&input).iter().zip(wanted).all(|(got, wanted)| (got - wanted).abs() < 5e-4));
    }
}
