//! Learning algorithms on arrays. No files, no column names, no browser.

mod average;
mod baseline;
mod dataset;
pub mod decompose;
mod design;
mod explain;
mod features;
mod fitted;
mod kernels;
mod linear;
mod loss;
pub mod metrics;
pub mod packed;
pub mod random;
mod trees;

pub use dataset::{Dataset, Targets};
pub use explain::{Coefficient, Contributions, Drawing, Link, Question, Round};
pub use features::{ColumnKind, Features, Row, Rows, SparseRows};
pub use fitted::{Fitted, Size};
