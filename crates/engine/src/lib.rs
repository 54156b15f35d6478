//! From a recipe and a table to a model and a report.

mod evaluate;
