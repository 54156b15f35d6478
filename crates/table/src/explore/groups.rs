//! A column of any type as a few labelled groups.

use std::borrow::Cow;

use foldhash::HashMap;
use kindling_recipe::read::ColumnType;
use kindling_recipe::words::plural;

use super::LONGEST_LABEL;
use crate::statistics::{DAY, range, tally};
use crate::view::{cut_short, natural_key, value_text};
use crate::{Column, date_text};

const MAX_GROUPS: usize = 24;
/// A column of numbers with no more values than this, such as a rating, is also looked at as groups.
const FEW_VALUES: usize = 12;

pub(super) struct Groups {
    pub labels: Vec<String>,
    /// The group of each of the rows that were given.
    pub members: Vec<usize>,
}

impl Groups {
    /// `rows` must all have a value. `None` for numbers with many values.
    pub fn of(column: &Column, rows: &[u32]) -> Option<Self> {
        let values = || rows.iter().map(|&row| column.number(row as usize)).collect::<Vec<_>>();
        match column.kind() {
            ColumnType::Number => Self::few_numbers(&values()),
            ColumnType::Date => Some(Self::periods(&values())),
            _ => Some(Self::commonest(column, rows)),
        }
    }

    fn few_numbers(values: &[f64]) -> Option<Self> {
        let mut distinct = Vec::new();
        for &value in values {
            if !distinct.contains(&value) {
                distinct.push(value);
            }
            if distinct.len() > FEW_VALUES {
                return None;
            }
        }
        distinct.sort_by(f64::total_cmp);
        Some(Self {
            labels: distinct.iter().map(|&value| value_text(ColumnType::Number, value)).collect(),
            members: values.iter().map(|&value| distinct.partition_point(|&known| known < value)).collect(),
        })
    }

    /// Days, months, years or spans of years: the shortest of which there are few enough.
    fn periods(seconds: &[f64]) -> Self {
        let (first, last) = range(seconds).unwrap_or_default();
        let day = |moment: f64| (moment / DAY).floor();
        if day(last) - day(first) < MAX_GROUPS as f64 {
            return Self::numbered(seconds, |moment| day(moment) as i32, |day| date_text(f64::from(day) * DAY));
        }
        let month = |moment: f64| {
            let moment = jiff::Timestamp::from_second(moment.floor() as i64).unwrap_or_default();
            let date = jiff::tz::Offset::UTC.to_datetime(moment);
            i32::from(date.year()) * 12 + i32::from(date.month()) - 1
        };
        if month(last) - month(first) < MAX_GROUPS as i32 {
            return Self::numbered(seconds, month, |month| format!("{:04}-{:02}", month / 12, month % 12 + 1));
        }
        let fits = |years: &i32| month(last) / 12 / years - month(first) / 12 / years < MAX_GROUPS as i32;
        let years = [1, 5, 10, 50, 100].into_iter().find(fits).unwrap_or(1000);
        let label = |span: i32| match span * years {
            year if years == 1 => year.to_string(),
            year => format!("{year} to {}", year + years - 1),
        };
        Self::numbered(seconds, |moment| month(moment) / 12 / years, label)
    }

    fn numbered(seconds: &[f64], period: impl Fn(f64) -> i32, label: impl Fn(i32) -> String) -> Self {
        let (first, last) = range(seconds).map_or((0, 0), |(first, last)| (period(first), period(last)));
        let members = seconds.iter().map(|&moment| (period(moment) - first) as usize).collect();
        Self { labels: (first..=last).map(label).collect(), members }
    }

    /// The commonest labels in alphabetical order, then one group for all the others.
    fn commonest(column: &Column, rows: &[u32]) -> Self {
        let mut kept: Vec<Cow<str>> = tally(column).into_iter().map(|(label, _)| label).collect();
        let others = if kept.len() > MAX_GROUPS { kept.drain(MAX_GROUPS - 1..).count() } else { 0 };
        kept.sort_by_cached_key(|label| natural_key(label));
        let places: HashMap<&str, usize> = kept.iter().map(|label| &**label).zip(0..).collect();
        let place = |row: u32| places.get(&*column.text(row as usize)?).copied();
        let labels = kept.iter().map(|label| cut_short(label, LONGEST_LABEL));
        Self {
            labels: labels.chain((others > 0).then(|| format!("({})", plural(others, "other")))).collect(),
            members: rows.iter().map(|&row| place(row).unwrap_or(kept.len())).collect(),
        }
    }
}
