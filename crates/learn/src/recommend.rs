//! Recommending items to users: matrix factorisation, the best items of each, and items that are alike.

mod als;
mod content;
mod factors;
mod lists;
mod quality;
mod solver;
#[cfg(test)]
mod tests;
mod together;
mod top;

pub use als::{Als, AlsSettings, noise_level};
pub use content::{likeness, weigh_words};
pub use factors::Factors;
pub use lists::Lists;
pub use quality::ListQuality;
pub use together::chosen_together;
pub use top::{best, best_products};
