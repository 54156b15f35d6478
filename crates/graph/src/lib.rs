//! Algorithms on networks whose nodes are numbered from 0. Measures mean what they mean in NetworkX.

mod accumulator;
pub mod centrality;
pub mod communities;
mod graph;
pub mod labels;
pub mod layout;
pub mod links;
pub mod paths;
pub mod structure;
#[cfg(test)]
mod tests;

pub use accumulator::SparseAccumulator;
pub use graph::{Edges, Graph, NONE};
