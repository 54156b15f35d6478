//! Randomness that is the same on every platform. Draw `u32`s rather than `usize`s.

use rand::{Rng, SeedableRng};

pub type Random = rand_xoshiro::Xoshiro256PlusPlus;

pub fn seeded(seed: u64) -> Random {
    Random::seed_from_u64(seed)
}

/// The seed of one part of a job, such as a fold or a tree, unrelated to those of its other parts.
pub fn child_seed(seed: u64, part: u64) -> u64 {
    seeded(seeded(seed).next_u64() ^ part).next_u64()
}

/// The finaliser of SplitMix64 (Steele, Lea and Flood, 2014). Saved models hold its results, so it must never change.
#[inline]
pub fn scramble(bits: u64) -> u64 {
    let bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}
