//! Recommending items to users: matrix factorisation, the best items of each, and items that are alike.

mod als;
mod content;
mod csr;
mod factors;
mod metrics;
mod similarity;
mod solver;
#[cfg(test)]
mod tests;
mod top;

pub use als::{Als, AlsSettings, noise_level};
pub use content::{content_similarity, tf_idf};
pub use csr::CsrMatrix;
pub use factors::Factors;
pub use metrics::RankingMetrics;
pub use similarity::item_similarities;
pub use top::{top_k, top_k_products};
