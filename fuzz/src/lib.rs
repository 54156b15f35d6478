//! What the fuzz targets share. `scripts/fuzz` runs them.

mod memory;
mod mutate;
pub mod samples;

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering};

use serde::Serialize;
use serde::de::DeserializeOwned;

pub use self::mutate::{Donors, Mutator};
pub use serde_bytes::ByteBuf;

/// One input of a target. libFuzzer sees it as CBOR, and leaves all changes to [`Case::mutate`].
pub trait Case: Clone + Serialize + DeserializeOwned {
    /// Sound inputs to start from, with the values that may be grafted onto them.
    fn seeds(donors: &mut Donors) -> Vec<Self>;

    fn mutate(&mut self, mutator: &mut Mutator);

    /// Uses it as the product would. Returns whether it was accepted: an error is fine, and a panic is a fault.
    fn run(&self) -> bool;
}

/// Makes a fuzz target of a [`Case`].
#[macro_export]
macro_rules! target {
    ($case:ty) => {
        static TARGET: $crate::Target<$case> = $crate::Target::new();
        libfuzzer_sys::fuzz_target!(init: TARGET.prepare(), |input: &[u8]| { TARGET.run(input) });
        libfuzzer_sys::fuzz_mutator!(|input: &mut [u8], size: usize, most: usize, seed: u32| {
            TARGET.mutate(input, size, most, seed)
        });
    };
}

#[derive(Default)]
pub struct Target<C> {
    start: OnceLock<Start<C>>,
    made: AtomicU32,
}

struct Start<C> {
    seeds: Vec<C>,
    donors: Donors,
    /// Coverage varies with the seeds of hash tables and with addresses. So a run that must repeat does not follow it:
    /// its nth input depends on n alone.
    repeats: bool,
}

impl<C: Case> Target<C> {
    pub const fn new() -> Self {
        Self { start: OnceLock::new(), made: AtomicU32::new(0) }
    }

    pub fn prepare(&self) {
        let mut donors = Donors::default();
        let seeds = C::seeds(&mut donors);
        // Damage to what is refused anyway would test little.
        let refused: Vec<usize> = (0..seeds.len()).filter(|&place| !seeds[place].run()).collect();
        assert!(refused.is_empty(), "the seeds {refused:?} are refused");
        self.start.get_or_init(|| Start { seeds, donors, repeats: std::env::var_os("FUZZ_REPEATABLY").is_some() });
    }

    pub fn run(&self, input: &[u8]) {
        if let Ok(case) = ciborium::from_reader::<C, _>(input) {
            case.run();
        }
    }

    pub fn mutate(&self, input: &mut [u8], size: usize, most: usize, seed: u32) -> usize {
        let Start { seeds, donors, repeats } = self.start.get().unwrap();
        let number = self.made.fetch_add(1, Ordering::Relaxed);
        let mut mutator = Mutator::new(if *repeats { number } else { seed }, donors, !repeats);
        let goes_on = !repeats && number as usize >= seeds.len() && !mutator.one_in(10);
        let given = goes_on.then(|| ciborium::from_reader(&input[..size]).ok()).flatten();
        let mut case: C = given.unwrap_or_else(|| seeds[number as usize % seeds.len()].clone());
        for _ in 0..mutator.pick(&[1, 1, 1, 2, 3]) {
            case.mutate(&mut mutator);
        }
        let made = cbor(&case);
        let size = made.len().min(most);
        input[..size].copy_from_slice(&made[..size]);
        size
    }
}

pub fn cbor(value: &impl Serialize) -> Vec<u8> {
    let mut bytes = Vec::new();
    ciborium::into_writer(value, &mut bytes).unwrap();
    bytes
}
