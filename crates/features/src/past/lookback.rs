//! The columns that are made from one column's earlier values.

use std::collections::BTreeMap;

use kindling_recipe::Result;
use kindling_recipe::read::ColumnType;
use kindling_table::spellings::LabelIndex;
use kindling_table::{Column, Expected, Table};
use serde::{Deserialize, Serialize};

use crate::ColumnSpec;
use crate::cells::conform;

const MAX_STEPS: u32 = 10_000;

/// Over this many steps.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum LagKind {
    #[serde(rename = "lag")]
    Lag(u32),
    #[serde(rename = "change")]
    Change(u32),
    #[serde(rename = "mean")]
    Mean(u32),
}

/// A time, and the mean of the values at it. Rows of one moment are not each other's past.
type Observation = [f64; 2];

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct LagColumns {
    #[serde(rename = "column")]
    column: String,
    /// A row's own value is then unknown, and a file that is scored need not have the column.
    #[serde(rename = "is_target")]
    is_target: bool,
    #[serde(rename = "time")]
    pub time: Option<ColumnSpec>,
    #[serde(rename = "key")]
    key: Option<ColumnSpec>,
    #[serde(rename = "made")]
    pub made: Vec<(String, LagKind)>,
    /// Each key's last moments in training.
    #[serde(rename = "memory")]
    history: BTreeMap<String, Vec<Observation>>,
    /// The longest time between two moments in training. After a much longer one, the history is out of date.
    #[serde(rename = "longest_pause")]
    max_gap: f64,
}

/// A table's rows that have a time.
pub(super) struct Ordered {
    times: Vec<f64>,
    values: Vec<f64>,
    /// Each key's, in time order.
    pub rows: BTreeMap<String, Vec<u32>>,
}

impl LagKind {
    fn steps(self) -> usize {
        let (Self::Lag(steps) | Self::Change(steps) | Self::Mean(steps)) = self;
        steps as usize
    }
}

impl Ordered {
    fn by_moment<'a>(&'a self, rows: &'a [u32]) -> impl Iterator<Item = (Observation, &'a [u32])> {
        rows.chunk_by(|&a, &b| self.times[a as usize] == self.times[b as usize]).map(|same| {
            let known = same.iter().map(|&row| self.values[row as usize]).filter(|value| !value.is_nan());
            ([self.times[same[0] as usize], known.clone().sum::<f64>() / known.count() as f64], same)
        })
    }
}

impl LagColumns {
    pub(super) fn new(
        column: &str,
        is_target: bool,
        time: Option<ColumnSpec>,
        key: Option<ColumnSpec>,
        looks: impl Iterator<Item = LagKind>,
    ) -> Self {
        let by = key.as_ref().map(|key| format!(", by {}", key.name)).unwrap_or_default();
        let mut made = Vec::new();
        for look in looks {
            let name = match look {
                LagKind::Lag(steps) => format!("{column} ({steps} before{by})"),
                LagKind::Change(steps) if is_target => format!("{column} (last change over {steps}{by})"),
                LagKind::Change(steps) => format!("{column} (change over {steps}{by})"),
                LagKind::Mean(steps) => format!("{column} (mean of {steps} before{by})"),
            };
            made.extend(Some((name, look)).filter(|new| !made.contains(new)));
        }
        Self { column: column.into(), is_target, time, key, made, history: BTreeMap::new(), max_gap: 0.0 }
    }

    pub(super) fn sources(&self) -> impl Iterator<Item = ColumnSpec> {
        let own = ColumnSpec { name: self.column.clone(), kind: ColumnType::Number };
        self.key.iter().chain(&self.time).cloned().chain([own])
    }

    pub(super) fn is_valid(&self) -> bool {
        self.made.iter().all(|(_, look)| (1..=MAX_STEPS as usize).contains(&look.steps()))
    }

    pub(super) fn order(&self, table: &Table, expected: &Expected) -> Result<Ordered> {
        let numbers = |name: &str, kind| table.column(name).map(|column| conform(column, kind, expected).numbers());
        let times = match &self.time {
            Some(time) => numbers(&time.name, time.kind)?,
            None => (0..table.rows()).map(|row| row as f64).collect(),
        };
        let values = match table.position(&self.column) {
            None if self.is_target => vec![f64::NAN; table.rows()],
            _ => numbers(&self.column, ColumnType::Number)?,
        };
        let keys =
            self.key.as_ref().map(|key| table.column(&key.name).map(Column::with_spellings_merged)).transpose()?;
        let known: Vec<&str> = self.history.keys().map(String::as_str).collect();
        let index = LabelIndex::new(known.iter().copied());
        let mut rows = BTreeMap::<String, Vec<u32>>::new();
        for row in (0..table.rows()).filter(|&row| !times[row].is_nan()) {
            let key = keys.as_ref().and_then(|keys| keys.text(row)).unwrap_or_default();
            rows.entry(index.find(&key).map_or(&*key, |place| known[place as usize]).into())
                .or_default()
                .push(row as u32);
        }
        rows.values_mut().for_each(|rows| rows.sort_by(|&a, &b| times[a as usize].total_cmp(&times[b as usize])));
        Ok(Ordered { times, values, rows })
    }

    /// Without times, nothing says that another file comes after this one.
    pub(super) fn keep_history(&mut self, table: &Table) -> Result<()> {
        let depth = self.made.iter().map(|(_, look)| look.steps() + 1).max().unwrap_or(0);
        let ordered = self.order(table, &Expected::default())?;
        for (key, rows) in ordered.rows.iter().filter(|_| self.time.is_some()) {
            let mut moments: Vec<Observation> = ordered.by_moment(rows).map(|(moment, _)| moment).collect();
            self.max_gap = moments.windows(2).map(|pair| pair[1][0] - pair[0][0]).fold(self.max_gap, f64::max);
            // Rows at the end that still wait for their values may be the very ones that are scored later.
            moments.truncate(moments.iter().rposition(|moment| !moment[1].is_nan()).map_or(0, |last| last + 1));
            self.history.insert(key.clone(), moments.split_off(moments.len().saturating_sub(depth)));
        }
        Ok(())
    }

    /// The remembered values that lead up to this time.
    fn history_before(&self, key: &str, time: f64) -> Vec<f64> {
        let moments = self.history.get(key).map_or(&[][..], Vec::as_slice);
        let earlier = &moments[..moments.partition_point(|moment| moment[0] < time)];
        let leads_up = earlier.last().is_some_and(|last| time - last[0] <= 1.5 * self.max_gap);
        earlier.iter().filter(|_| leads_up).map(|moment| moment[1]).collect()
    }

    /// Goes through each key's moments in order, and learns a moment's value only after its rows are done.
    pub(super) fn columns(&self, table: &Table, expected: &Expected) -> Result<Vec<Column>> {
        let ordered = self.order(table, expected)?;
        let mut columns = vec![vec![f64::NAN; table.rows()]; self.made.len()];
        for (key, rows) in &ordered.rows {
            let mut past = self.history_before(key, ordered.times[rows[0] as usize]);
            for ([_, value], same) in ordered.by_moment(rows) {
                let back = |steps: usize| past.len().checked_sub(steps).map_or(f64::NAN, |place| past[place]);
                for (cells, &(_, look)) in columns.iter_mut().zip(&self.made) {
                    let (steps, adds_own) = (look.steps(), matches!(look, LagKind::Change(_)) && !self.is_target);
                    let from_past = match look {
                        LagKind::Lag(_) => back(steps),
                        LagKind::Change(_) if self.is_target => back(1) - back(steps + 1),
                        LagKind::Change(_) => -back(steps),
                        LagKind::Mean(_) => known_mean(&past[past.len().saturating_sub(steps)..]),
                    };
                    for row in same.iter().map(|&row| row as usize) {
                        cells[row] = if adds_own { ordered.values[row] + from_past } else { from_past };
                    }
                }
                past.push(value);
            }
        }
        Ok(self.made.iter().zip(columns).map(|((name, _), cells)| Column::from_numbers(name, cells)).collect())
    }
}

/// Of the values that are not missing. NaN if all are.
fn known_mean(values: &[f64]) -> f64 {
    let known = values.iter().filter(|value| !value.is_nan());
    let (sum, count) = known.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}
