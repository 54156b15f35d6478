//! Learning algorithms on arrays. No files, no column names, no browser.

mod baseline;
mod bayes;
pub mod cluster;
mod dataset;
pub mod decompose;
mod design;
mod ensemble;
mod explain;
mod fitted;
pub mod isolation;
mod layer;
mod linear;
mod loss;
mod neural;
pub mod patterns;
pub mod profile;
pub mod recommend;
pub mod space;
mod spreading;
mod trees;
pub mod view;

pub use dataset::{Dataset, Targets};
pub use ensemble::{StackMember, best_weights};
pub use explain::{Coefficient, Contributions, LinkFunction, RoundLoss, SplitCondition, TreeOutline};
pub use fitted::{DataSize, Fitted, ensure_valid};
pub use kindling_numeric::arrays::{ColumnKind, Features, Row, Rows, SparseRows};
pub use spreading::{SpreadLabel, spread_labels};
