//! What a cell's number format says that its number is.

use kindling_table::Cell;
use kindling_time::{DAY, clock_text};

/// A larger number that is shown as a time of day is a date as well.
const MAX_CLOCK_DAYS: f64 = 366.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum NumberFormat {
    /// The library takes some of these for dates, for the letters of "EUR" or "kg".
    Amount,
    Percent,
    /// A code with zeros in front, of this many digits.
    Padded(u8),
    /// A time of day or a duration.
    Clock {
        has_fraction: bool,
    },
}

impl NumberFormat {
    /// `None` for dates, text, and the general format.
    pub fn of(code: &str) -> Option<Self> {
        let symbols = symbols(code);
        if symbols.contains('%') {
            Some(Self::Percent)
        } else if (2..=20).contains(&code.len()) && code.bytes().all(|symbol| symbol == b'0') {
            Some(Self::Padded(code.len() as u8))
        } else if symbols.split("s.0").next()?.contains(['0', '#', '?']) {
            Some(Self::Amount)
        } else if symbols.contains(['h', 's']) && !symbols.contains(['y', 'd']) {
            Some(Self::Clock { has_fraction: symbols.contains("s.0") })
        } else {
            None
        }
    }

    /// One of those that a workbook need not spell out (ECMA-376, 18.8.30).
    pub fn built_in(id: u32) -> Option<Self> {
        match id {
            9 | 10 => Some(Self::Percent),
            18..=21 | 45 | 46 | 47 => Some(Self::Clock { has_fraction: id == 47 }),
            _ => None,
        }
    }

    /// `None` if the number does not suit it. `room` holds the cell's text if it has to be written.
    pub fn cell(self, number: f64, room: &mut String) -> Option<Cell<'_>> {
        *room = match self {
            Self::Amount => return Some(Cell::Number(number)),
            Self::Percent => return Some(Cell::Percent(number)),
            Self::Padded(digits) if (0.0..1e15).contains(&number) && number.fract() == 0.0 => {
                format!("{number:0width$}", width = digits.into())
            }
            Self::Clock { has_fraction } if number.abs() < MAX_CLOCK_DAYS => {
                let per_second = if has_fraction { 1e3 } else { 1.0 };
                clock_text((number * DAY * per_second).round() / per_second)
            }
            _ => return None,
        };
        Some(Cell::Text(room))
    }
}

/// Those of the format for positive numbers, in lower case, without the text that it only shows, its colour or its locale.
fn symbols(code: &str) -> String {
    let (mut symbols, mut letters) = (String::new(), code.chars().map(|letter| letter.to_ascii_lowercase()));
    while let Some(letter) = letters.next() {
        match letter {
            ';' => break,
            '\\' | '_' | '*' => drop(letters.next()),
            '"' => drop(letters.find(|&letter| letter == '"')),
            '[' => {
                let inside: String = letters.by_ref().take_while(|&letter| letter != ']').collect();
                symbols += if inside.chars().all(|letter| "hms".contains(letter)) { &inside } else { "" };
            }
            _ => symbols.push(letter),
        }
    }
    symbols
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_is_what_its_format_shows() {
        for (code, number, wanted) in [
            ("0.0%;[Red]-0.0%", 0.07, Some("7%")),
            (r#"0" %""#, 7.0, Some("7")),
            ("#,##0.00 EUR", 1234.5, Some("1234.5")),
            ("[$Rs.-4009] #,##0", 12.0, Some("12")),
            ("00000", 501.0, Some("00501")),
            ("00000", 0.5, None),
            ("mm:ss.00", 61.62 / DAY, Some("00:01:01.62")),
            ("[$-409]h:mm AM/PM", 0.395_833, Some("09:30:00")),
            ("[h]:mm", 1.0625, Some("25:30:00")),
            ("h:mm", 45_000.5, None),
            ("yyyy-mm-dd hh:mm:ss.000", 1.5, None),
            ("mmm-yy", 1.5, None),
            ("General", 1.5, None),
            ("[\"", 1.5, None),
        ] {
            let found =
                NumberFormat::of(code).and_then(|format| Some(format.cell(number, &mut String::new())?.to_text()));
            assert_eq!(found.as_deref(), wanted, "{code}");
        }
    }
}
