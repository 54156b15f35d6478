//! What pandas notes in a file's metadata. A period is stored as its number, counted from 1970.

use std::collections::BTreeMap;

use kindling_table::Cell;
use kindling_time::{DAY, HOUR, Instant, MINUTE};
use parquet::file::metadata::FileMetaData;
use serde_json::Value;

const MONTHS: [&str; 12] = ["JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"];
const WEEKDAYS: [&str; 7] = ["SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT"];

/// NumPy's name for the type of each column.
pub(super) fn types(metadata: &FileMetaData) -> BTreeMap<String, String> {
    let noted = metadata.key_value_metadata().into_iter().flatten().find(|entry| entry.key == "pandas");
    let noted: Value = noted.and_then(|entry| serde_json::from_str(entry.value.as_ref()?).ok()).unwrap_or_default();
    let entry = |column: &Value| Some((column["field_name"].as_str()?.into(), column["numpy_type"].as_str()?.into()));
    noted["columns"].as_array().into_iter().flatten().filter_map(entry).collect()
}

#[derive(Clone, Copy)]
pub(super) enum Periods {
    /// So many months long. Period 0 starts in the month `first`, counted from January 1970.
    Months {
        length: f64,
        first: f64,
    },
    Seconds {
        length: f64,
        first: f64,
    },
    BusinessDays,
}

impl Periods {
    /// From a type such as "period[Q-MAR]", where the fiscal year ends in March.
    pub fn of(numpy_type: &str) -> Option<Self> {
        let code = numpy_type.strip_prefix("period[")?.strip_suffix(']')?.trim_start_matches(char::is_numeric);
        let (unit, end) = code.split_once('-').unwrap_or((code, ""));
        let place = |names: &[&str]| names.iter().position(|&name| name == end).map(|place| place as f64);
        let months = |length| Self::Months { length, first: place(&MONTHS).map_or(0.0, |month| month - 11.0) };
        let seconds = |length| Self::Seconds { length, first: 0.0 };
        Some(match unit {
            "Y" | "A" => months(12.0),
            "Q" => months(3.0),
            "M" => months(1.0),
            "W" => Self::Seconds { length: 7.0 * DAY, first: (place(&WEEKDAYS).unwrap_or(0.0) - 10.0) * DAY },
            "B" => Self::BusinessDays,
            "D" => seconds(DAY),
            "h" | "H" => seconds(HOUR),
            "min" | "T" => seconds(MINUTE),
            "s" | "S" => seconds(1.0),
            _ => return None,
        })
    }

    /// When the period with this number starts.
    pub fn start(self, cell: Cell) -> Cell<'static> {
        let Cell::Number(number) = cell else { return Cell::Empty };
        match self {
            Self::Months { length, first } => {
                let month = (number * length + first).clamp(-1e6, 1e6) as i32;
                let start = Instant::from_date(1970 + month.div_euclid(12), 1 + month.rem_euclid(12), 1);
                start.map_or(Cell::Empty, |start| Cell::date(start.seconds()))
            }
            Self::Seconds { length, first } => Cell::date(number * length + first),
            // Day 0 was a Thursday.
            Self::BusinessDays => {
                Cell::date(((number + 3.0).div_euclid(5.0) * 7.0 + (number + 3.0).rem_euclid(5.0) - 3.0) * DAY)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_period_is_read_as_its_first_day() {
        for (code, number, day) in [
            ("M", 648.0, "2024-01-01"),
            ("M", -1.0, "1969-12-01"),
            ("Q-DEC", 217.0, "2024-04-01"),
            ("Q-MAR", 216.0, "2023-04-01"),
            ("Y-JUN", 54.0, "2023-07-01"),
            ("W-SUN", 1.0, "1969-12-29"),
            ("B", 2.0, "1970-01-05"),
            ("D", 19_723.0, "2024-01-01"),
            ("M", 1e15, ""),
        ] {
            let periods = Periods::of(&format!("period[{code}]")).unwrap();
            assert_eq!(periods.start(Cell::Number(number)).to_text(), day, "{code}");
        }
        assert!(Periods::of("int64").is_none());
    }
}
