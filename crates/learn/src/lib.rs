//! Learning algorithms on arrays. No files, no column names, no browser.

mod baseline;
mod bayes;
pub mod cluster;
mod dataset;
pub mod decompose;
mod design;
mod ensemble;
mod explain;
mod features;
mod fitted;
pub mod isolation;
pub mod kernels;
mod linear;
mod loss;
pub mod metrics;
mod neural;
pub mod packed;
pub mod patterns;
pub mod profile;
pub mod random;
pub mod recommend;
pub mod space;
mod spreading;
mod trees;
pub mod view;

pub use dataset::{Dataset, Targets};
pub use ensemble::{Member, best_weights};
pub use explain::{Coefficient, Contributions, Drawing, Link, Question, Round};
pub use features::{ColumnKind, Features, Row, Rows, SparseRows};
pub use fitted::{Fitted, Size, sound};
pub use spreading::{SpreadLabel, spread_labels};
