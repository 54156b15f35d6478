//! What the algorithms share: arrays, loops over them, randomness and measures of quality.
//!
//! Every sum is taken in a fixed order, so that each platform gives the same bits.

pub mod arrays;
pub mod kernels;
pub mod linalg;
pub mod metrics;
pub mod packed;
pub mod random;
