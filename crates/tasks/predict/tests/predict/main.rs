//! Supervised runs from end to end, on tables that are made up from seeds.

mod advice;
mod bad_input;
mod guards;
mod honesty;
mod plans;
mod reports;
mod support;
