//! Instants, the periods that they fall in, and how both are spelt.
//!
//! Statistics and learners take a time as a plain number, which is seconds since 1970: in UTC to put times in order,
//! and on the local clock to find their calendar.

mod duration;
mod instant;
mod parse;
mod period;
#[cfg(test)]
mod tests;
mod zone;

pub use duration::{DAY, HOUR, MINUTE, WEEK, YEAR, clock_text, parse_duration};
pub use instant::{DateStyle, Instant, date_text};
pub use jiff::civil::Weekday;
pub use jiff::tz::Offset;
pub use parse::{
    ClockFields, Count, ParsedDate, ParsedPeriod, is_compact_date, parse_clock, parse_count, parse_date, parse_iso,
    parse_period,
};
pub use period::{Frequency, Period};
pub use zone::Zone;
