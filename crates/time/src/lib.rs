//! Instants, the periods that they fall in, and how both are spelt.
//!
//! Statistics and learners take a time as a plain number, which is always seconds since 1970 in UTC.

mod duration;
mod instant;
mod parse;
mod period;
#[cfg(test)]
mod tests;

pub use duration::{DAY, HOUR, MINUTE, WEEK, YEAR, clock_text, parse_duration};
pub use instant::{DateStyle, Instant, date_text};
pub use jiff::civil::Weekday;
pub use jiff::tz::Offset;
pub use parse::{ParsedDate, is_compact_date, parse_count, parse_date, parse_iso};
pub use period::{Frequency, Period};
