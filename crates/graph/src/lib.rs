//! Algorithms on networks whose nodes are numbered from 0. Measures mean what they mean in NetworkX.

pub mod communities;
mod graph;
pub mod labels;
pub mod layout;
pub mod links;
pub mod paths;
pub mod ranks;
pub mod structure;
mod tally;
#[cfg(test)]
mod tests;

pub use graph::{Edges, Graph, NONE};
pub use tally::Tally;
