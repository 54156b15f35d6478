//! Dates and times as ISO 8601 spells them, which are by far the commonest.

use jiff::tz::Offset;

use super::{ParsedDate, decimals};
use crate::Instant;

/// "2024-03-05", perhaps with "T14:07:00", a fraction of a second and "Z". [`super::parse_date`] knows the rest.
#[inline(always)]
pub fn parse_iso(text: &[u8]) -> Option<ParsedDate> {
    let (&[y1, y2, y3, y4, b'-', m1, m2, b'-', d1, d2], rest) = text.split_first_chunk()? else { return None };
    let day = Instant::from_date(number(&[y1, y2, y3, y4])?, number(&[m1, m2])?, number(&[d1, d2])?)?;
    let (h1, h2, m1, m2, s1, s2, rest) = match *rest {
        [] => return Some(day.into()),
        [b'T' | b' ', h1, h2, b':', m1, m2, b':', s1, s2, ref rest @ ..] => (h1, h2, m1, m2, s1, s2, rest),
        _ => return None,
    };
    let (hour @ ..24, minute @ ..60, second @ ..60) = (number(&[h1, h2])?, number(&[m1, m2])?, number(&[s1, s2])?)
    else {
        return None;
    };
    let fraction = match rest.strip_suffix(b"Z").unwrap_or(rest) {
        [] => 0.0,
        [b'.', digits @ ..] if (1..=9).contains(&digits.len()) => decimals(number(digits)?, digits.len()),
        _ => return None,
    };
    let seconds = day.seconds() + (f64::from(hour * 3600 + minute * 60) + (f64::from(second) + fraction));
    Some(Instant::from_seconds(seconds)?.with_offset(rest.ends_with(b"Z").then_some(Offset::UTC)).into())
}

#[inline(always)]
fn number(digits: &[u8]) -> Option<i32> {
    digits.iter().try_fold(0, |value, &digit| digit.is_ascii_digit().then(|| value * 10 + i32::from(digit - b'0')))
}
