//! What several tasks share, so that none imports another.

pub mod evaluate;
pub mod items;
pub mod patterns;
pub mod unlabelled;
