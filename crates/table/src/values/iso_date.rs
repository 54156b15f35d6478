//! Dates and times as ISO 8601 spells them, which are by far the commonest.

use super::POWERS_OF_TEN;
use super::date_spelling::Moment;

/// "2024-03-05", perhaps with "T14:07:00", a fraction of a second and "Z". [`super::parse_date`] knows the rest.
#[inline(always)]
pub(crate) fn parse_iso(text: &[u8]) -> Option<Moment> {
    let (&[y1, y2, y3, y4, b'-', m1, m2, b'-', d1, d2], rest) = text.split_first_chunk()? else { return None };
    let day = midnight(number(&[y1, y2, y3, y4])?, number(&[m1, m2])?, number(&[d1, d2])?)?;
    let (h1, h2, m1, m2, s1, s2, rest) = match *rest {
        [] => return Some(day),
        [b'T' | b' ', h1, h2, b':', m1, m2, b':', s1, s2, ref rest @ ..] => (h1, h2, m1, m2, s1, s2, rest),
        _ => return None,
    };
    let (hour @ ..24, minute @ ..60, second @ ..60) = (number(&[h1, h2])?, number(&[m1, m2])?, number(&[s1, s2])?)
    else {
        return None;
    };
    let fraction = match rest.strip_suffix(b"Z").unwrap_or(rest) {
        [] => 0.0,
        [b'.', digits @ ..] if (1..=9).contains(&digits.len()) => {
            f64::from(number(digits)?) / POWERS_OF_TEN[digits.len()]
        }
        _ => return None,
    };
    let seconds = day.seconds + (f64::from(hour * 3600 + minute * 60) + (f64::from(second) + fraction));
    super::is_date(seconds).then_some(Moment { seconds, has_zone: rest.last() == Some(&b'Z'), ..day })
}

#[inline(always)]
fn number(digits: &[u8]) -> Option<i32> {
    digits.iter().try_fold(0, |value, &digit| digit.is_ascii_digit().then(|| value * 10 + i32::from(digit - b'0')))
}

/// Years are counted from March, so that the leap day comes last (Hinnant, 2013).
#[inline(always)]
pub(super) fn midnight(year: i32, month: i32, day: i32) -> Option<Moment> {
    const LENGTHS: [i32; 12] = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
    let is_leap_day = || (month, day) == (2, 29) && year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    let length = *LENGTHS.get(usize::try_from(month - 1).ok()?)?;
    if !(1..=9999).contains(&year) || !((1..=length).contains(&day) || is_leap_day()) {
        return None;
    }
    let (year, month) = ((year - i32::from(month < 3)) as u32, (month as u32 + 9) % 12);
    let days = (year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5) as i32 + day - 719_469;
    let seconds = f64::from(days) * 86_400.0;
    super::is_date(seconds).then_some(Moment { seconds, has_zone: false, needs_order: false, short_year: false })
}

#[cfg(test)]
mod tests {
    use jiff::civil::Date;
    use kindling_recipe::read::DateOrder;

    use super::super::parse_date;
    use super::*;

    #[test]
    fn days_are_those_of_the_calendar() {
        for year in [1, 4, 100, 400, 1582, 1899, 1900, 1969, 1970, 2000, 2023, 2024, 2100, 9998] {
            for (month, day) in (0..14).flat_map(|month| (0..33).map(move |day| (month, day))) {
                let since_1970 = |date: Date| date.duration_since(Date::constant(1970, 1, 1)).as_secs() as f64;
                let found = midnight(year.into(), month.into(), day.into()).map(|moment| moment.seconds);
                assert_eq!(found, Date::new(year, month, day).ok().map(since_1970), "{year}-{month}-{day}");
            }
        }
    }

    #[test]
    fn times_are_those_of_other_spellings() {
        for time in ["", "T00:00:00", " 23:59:59.999", "T14:07:09.123456789", "T14:07:09Z", "T14:07:09.5Z"] {
            let other = parse_date(&format!("2024/02/29{time}"), DateOrder::DayFirst);
            assert!(other.is_some());
            assert_eq!(parse_iso(format!("2024-02-29{time}").as_bytes()), other, "{time}");
        }
    }
}
