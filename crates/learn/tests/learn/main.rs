//! The learners, through the crate's public interface.

mod conformance;
mod damage;
mod data;
mod ensembles;
mod linear;
mod neural;
mod patterns;
mod problem;
mod spreading;
mod trees;
