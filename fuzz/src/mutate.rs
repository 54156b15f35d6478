//! Changes to bytes, and to the values of JSON and CBOR.

mod bytes;
mod values;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

pub use self::values::Donors;

pub struct Mutator<'a> {
    random: Xoshiro256PlusPlus,
    donors: &'a Donors,
    /// Whether libFuzzer's own changes are used too. They depend on the run so far.
    is_guided: bool,
}

impl<'a> Mutator<'a> {
    pub(crate) fn new(seed: u32, donors: &'a Donors, is_guided: bool) -> Self {
        Self { random: Xoshiro256PlusPlus::seed_from_u64(seed.into()), donors, is_guided }
    }

    /// 0 if `count` is.
    pub fn below(&mut self, count: usize) -> usize {
        self.random.random_range(0..count.max(1) as u64) as usize
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }
}
