//! The learners, through the crate's public interface.

mod conformance;
mod damage;
mod data;
mod problem;
mod trees;
