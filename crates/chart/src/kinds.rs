//! The figures that are drawn whole.

pub mod bars;
pub mod distributions;
pub mod flow;
pub mod forecast;
pub mod grids;
pub mod networks;
pub mod plots;
pub mod tree;
