//! Predicting a column: classification and regression.
//!
//! A [`problem::Problem`] settles the rows, columns and folds. The [`Contest`] enters candidates and picks a winner,
//! and the [`Workshop`] does its jobs: trials, checks on the data, judging, explaining, and the final fit.

mod advice;
mod association;
mod automatic;
mod candidate;
mod contest;
mod entrant;
mod explain;
mod folds;
mod guards;
mod jobs;
mod judge;
mod labelled;
mod prepared;
mod problem;
mod report;
mod selection;
mod splits;
mod sums;
mod target;
mod work;
mod workshop;

pub use advice::advise;
pub(crate) use contest::Contest;
pub(crate) use workshop::Workshop;
