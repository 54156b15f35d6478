//! From tables to a table: steps that come before a task.

mod sql;

pub use sql::{Meaning, calculate, query};
