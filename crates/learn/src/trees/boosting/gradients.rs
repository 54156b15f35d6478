//! Derivatives as integers (compare Shi et al., 2022). Their sums are exact, so subtracting histograms loses nothing,
//! and the order of adding, dense or sparse, cannot change a tree.

use wide::i32x4;

/// The sizes of all rows' derivatives add up to this, which leaves room in an `i32` for rounding.
const FULL_SCALE: f64 = (1 << 30) as f64;

/// The derivatives and the number of some rows, in one SIMD register.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct GradStats(i32x4);

impl GradStats {
    #[inline]
    pub fn gradient(self) -> i32 {
        self.0.to_array()[0]
    }

    #[inline]
    pub fn hessian(self) -> i32 {
        self.0.to_array()[1]
    }

    #[inline]
    pub fn rows(self) -> i32 {
        self.0.to_array()[2]
    }
}

impl std::ops::Add for GradStats {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl std::ops::Sub for GradStats {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl std::iter::Sum for GradStats {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::default(), |all, part| all + part)
    }
}

#[derive(Default)]
pub(super) struct Gradients {
    exact: Vec<[f32; 2]>,
    rounded: Vec<[i32; 2]>,
    /// What 1 stands for in a gradient and in a hessian.
    pub units: [f64; 2],
}

impl Gradients {
    /// Takes each row's gradient and hessian.
    #[inline]
    pub fn set(&mut self, derivatives: impl Iterator<Item = (f32, f32)>) {
        self.exact.clear();
        self.exact.extend(derivatives.map(<[f32; 2]>::from));
        self.round();
    }

    fn round(&mut self) {
        // Adding this rounds to a whole number and leaves it in the lowest bits; unlike a cast, it vectorises.
        const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;
        let mut sizes = [[0.0; 2]; 4];
        let mut add = |rows: &[[f32; 2]]| {
            let values = sizes.as_flattened_mut().iter_mut().zip(rows.as_flattened());
            values.for_each(|(size, value)| *size += f64::from(value.abs()));
        };
        let (fours, rest) = self.exact.as_chunks::<4>();
        fours.iter().for_each(|rows| add(rows));
        add(rest);
        self.units = [0, 1].map(|kind| sizes.iter().map(|size| size[kind]).sum::<f64>().max(1e-30) / FULL_SCALE);
        let scales = self.units.map(f64::recip);
        let round = |value: f32, scale: f64| (f64::from(value) * scale + ROUNDER).to_bits() as i32;
        self.rounded.clear();
        self.rounded.extend(self.exact.iter().map(|row| [round(row[0], scales[0]), round(row[1], scales[1])]));
    }

    #[inline]
    pub fn of(&self, row: u32) -> GradStats {
        let [gradient, hessian] = self.rounded[row as usize];
        GradStats(i32x4::from_array([gradient, hessian, 1, 0]))
    }
}
