//! What one cell says: a number, a date, or that it is missing.

mod date;
mod number;

pub use date::date_text;
pub(crate) use date::{DateStyle, is_date, write_date};
pub(crate) use number::{Number, POWERS_OF_TEN};
