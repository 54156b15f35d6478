//! A column of any type as a few labelled groups.

use std::borrow::Cow;

use foldhash::HashMap;
use kindling_recipe::read::ColumnType;
use kindling_recipe::words::plural;
use kindling_time::{Frequency, Period, date_text};

use super::LONGEST_LABEL;
use crate::Column;
use crate::statistics::{label_counts, range};
use crate::view::{cut_short, natural_key, value_text};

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
        let values = || rows.iter().map(|&row| column.local_number(row as usize)).collect::<Vec<_>>();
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
        let span = |frequency: &Frequency| frequency.period_at(first).index..=frequency.period_at(last).index;
        let mut shorter = [Frequency::DAYS].into_iter().chain([1, 12, 60, 120, 600, 1200].map(Frequency::months));
        let frequency = shorter.find(|own| span(own).count() <= MAX_GROUPS).unwrap_or(Frequency::months(12_000));
        let label = |index: i64| match frequency {
            Frequency::MONTHS => format!("{:04}-{:02}", index / 12, index % 12 + 1),
            Frequency::YEARS => index.to_string(),
            Frequency::Months { every, .. } => {
                let years = i64::from(every / 12);
                format!("{} to {}", index * years, (index + 1) * years - 1)
            }
            _ => date_text(Period { frequency, index }.seconds()),
        };
        let indexes = span(&frequency);
        let members =
            seconds.iter().map(|&time| (frequency.period_at(time).index - indexes.start()) as usize).collect();
        Self { labels: indexes.map(label).collect(), members }
    }

    /// The commonest labels in alphabetical order, then one group for all the others.
    fn commonest(column: &Column, rows: &[u32]) -> Self {
        let mut kept: Vec<Cow<str>> = label_counts(column).into_iter().map(|(label, _)| label).collect();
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
