//! What a model remembers of each input: enough to start a form, and to notice unlike data.

use kindling_recipe::model::Input;
use kindling_recipe::read::{ColumnType, DecimalMark};
use kindling_recipe::words::{number, percent, quoted};
use kindling_recipe::{Result, ensure};
use kindling_table::{Column, Expected, Table};
use kindling_time::{clock_text, date_text};
use serde::{Deserialize, Serialize};

use crate::cells::{RowSelector, ValueCounts, every_row, is_measured, range, sample};
use crate::{ColumnSpec, labels};

/// Shares of rows are measured on a sample of this many.
pub const SAMPLE_ROWS: usize = 5000;
const CHOICES: usize = 100;
const EXAMPLE_BYTES: usize = 200;
/// Numbers are compared in this many equally full bins, and categories by this many of their commonest labels.
const BINS: u32 = 10;
/// A column has drifted if at least this share of its rows would have to change bin to look like training.
const MIN_DRIFT: f64 = 0.25;
/// The most that the chance of a false alarm may be, for a whole file that is drawn like the training data.
const SIGNIFICANCE: f64 = 0.01;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct InputSummary {
    #[serde(rename = "name")]
    pub name: String,
    #[serde(rename = "kind")]
    pub kind: ColumnType,
    #[serde(rename = "values")]
    values: Distribution,
    /// How many sampled rows fell in each bin. The last bin is for missing cells.
    #[serde(rename = "bins")]
    bins: Vec<u32>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
enum Distribution {
    /// Dates have no `cuts`: that new rows are later is no surprise.
    #[serde(rename = "measured")]
    Measured {
        #[serde(rename = "low")]
        low: f64,
        #[serde(rename = "median")]
        median: f64,
        #[serde(rename = "high")]
        high: f64,
        #[serde(rename = "cuts")]
        cuts: Vec<f64>,
    },
    /// The commonest first. Text and identifiers have one, as an example; an empty column has none.
    #[serde(rename = "labels")]
    Labels(Vec<String>),
}

impl InputSummary {
    pub fn of_all(inputs: &[ColumnSpec], table: &Table, rows: &[u32]) -> Result<Vec<Self>> {
        let sampled = sample(rows, SAMPLE_ROWS);
        let (all, some) = (RowSelector::new(rows), RowSelector::new(&sampled));
        let summary = |input: &ColumnSpec| {
            let column = table.column(&input.name)?;
            let sampled = some.take(column).in_local_time();
            let values = if is_measured(input.kind) {
                Distribution::measure(&all.take(column).in_local_time(), &sampled)
            } else {
                None
            };
            let values = values.unwrap_or_else(|| match input.kind {
                ColumnType::Category => Distribution::commonest(column, rows, CHOICES),
                ColumnType::Text => Distribution::example(&sampled),
                _ => Distribution::commonest(column, some.rows(), 1),
            });
            let mut summary = Self { name: input.name.clone(), kind: input.kind, values, bins: Vec::new() };
            summary.bins = summary.count_bins(&sampled);
            Ok(summary)
        };
        inputs.iter().map(summary).collect()
    }

    pub fn input(&self, expected: &Expected) -> Input {
        let choices = match &self.values {
            Distribution::Labels(labels) if self.kind == ColumnType::Category => labels.clone(),
            _ => Vec::new(),
        };
        Input {
            name: self.name.clone(),
            kind: self.kind,
            typical: self.typical(expected),
            choices,
            range: self.range(),
        }
    }

    /// The median or the commonest value, spelt so that it reads back exactly.
    pub fn typical(&self, expected: &Expected) -> String {
        match &self.values {
            Distribution::Measured { median, .. } if self.kind == ColumnType::Date => date_text(*median),
            Distribution::Measured { median, .. }
                if expected.units.get(&self.name).is_some_and(|unit| unit.is_clock()) =>
            {
                clock_text(*median)
            }
            Distribution::Measured { median, .. } => {
                let plain = *median == 0.0 || (1e-7..1e15).contains(&median.abs());
                let text = if plain { median.to_string() } else { format!("{median:e}") };
                if expected.decimal == Some(DecimalMark::Comma) { text.replace('.', ",") } else { text }
            }
            Distribution::Labels(labels) => labels.first().cloned().unwrap_or_default(),
        }
    }

    /// A column of one row.
    pub fn read_field(&self, text: &str, expected: &Expected) -> Result<Column> {
        let column = self.read_texts(&[text], expected);
        let example = if self.kind == ColumnType::Date { "a date, such as 2024-12-31" } else { "a number" };
        ensure!(
            text.is_empty() || !column.is_missing(0),
            "{} must be {example}, but it is {}. Leave it empty if it is not known.",
            quoted(&self.name),
            quoted(text)
        );
        Ok(column)
    }

    pub fn read_texts(&self, texts: &[&str], expected: &Expected) -> Column {
        if !is_measured(self.kind) {
            return Column::from_texts(&self.name, self.kind, texts.iter().copied().map(Some));
        }
        Column::parsed(&self.name, self.kind, texts.iter(), expected)
    }

    /// "1 to 72".
    pub fn range(&self) -> Option<String> {
        let Distribution::Measured { low, high, .. } = self.values else { return None };
        Some(format!("{} to {}", self.show(low), self.show(high)))
    }

    /// The distinct deciles of a column of numbers.
    pub fn cuts(&self) -> &[f64] {
        if let Distribution::Measured { cuts, .. } = &self.values { cuts } else { &[] }
    }

    pub fn is_outside(&self, value: f64) -> bool {
        matches!(self.values, Distribution::Measured { low, high, .. } if value < low || value > high)
    }

    fn show(&self, value: f64) -> String {
        if self.kind == ColumnType::Date { date_text(value) } else { number(value) }
    }

    /// How far a sample of a new column is from training, from 0 to 1, if that is both far and more than luck.
    ///
    /// The distance is the total variation between the bins' shares. The bound on luck is that of Weissman and others
    /// (2003), shared among the model's `columns`, so that a file of a few rows raises no alarm.
    pub fn drift(&self, sampled: &Column, columns: usize) -> Option<f64> {
        let bins = self.count_bins(sampled);
        let (then, now) = (total(&self.bins), total(&bins));
        let pairs = self.bins.iter().zip(&bins).filter(|&(&a, &b)| a > 0 || b > 0);
        let distance =
            pairs.clone().map(|(&a, &b)| (f64::from(a) / then - f64::from(b) / now).abs()).sum::<f64>() / 2.0;
        let log_term = pairs.count() as f64 * std::f64::consts::LN_2 + libm::log(columns as f64 / SIGNIFICANCE);
        let sampling_bound = (log_term * (1.0 / then + 1.0 / now) / 2.0).sqrt();
        (distance >= sampling_bound.max(MIN_DRIFT)).then_some(distance)
    }

    /// "Typically 40, from 18 to 69; 3% missing".
    pub fn describe(&self) -> String {
        let share = |bin: Option<&u32>| bin.map_or(0.0, |&rows| f64::from(rows) / total(&self.bins));
        let usual = match &self.values {
            Distribution::Measured { median, .. } => {
                format!("Typically {}, from {}", self.show(*median), self.range().unwrap_or_default())
            }
            Distribution::Labels(labels) if labels.is_empty() => return "Always missing".into(),
            Distribution::Labels(labels) if self.kind == ColumnType::Category => {
                format!("Most often {} ({})", quoted(&labels[0]), percent(share(self.bins.first())))
            }
            Distribution::Labels(labels) => format!("Such as {}", quoted(&labels[0])),
        };
        let missing = share(self.bins.last());
        if missing > 0.0 { format!("{usual}; {} missing", percent(missing)) } else { usual }
    }

    pub fn is_valid(&self) -> bool {
        let finite = match &self.values {
            Distribution::Measured { low, median, high, .. } => {
                [low, median, high].iter().all(|value| value.is_finite())
            }
            Distribution::Labels(_) => true,
        };
        finite && total(&self.bins) > 0.0
    }

    fn count_bins(&self, column: &Column) -> Vec<u32> {
        let mut bins = match &self.values {
            Distribution::Measured { low, high, cuts, .. } if self.kind == ColumnType::Number => {
                let mut bins = vec![0; cuts.len() + 3];
                for (value, rows) in ValueCounts::of(column).0 {
                    let within = usize::from(value >= *low) + usize::from(value > *high);
                    bins[within + cuts.partition_point(|&cut| cut < value)] += rows as u32;
                }
                bins
            }
            Distribution::Labels(labels) if self.kind == ColumnType::Category => {
                let commonest = &labels[..labels.len().min(BINS as usize)];
                let mut bins = vec![0; commonest.len() + 1];
                for place in labels::places(commonest, column, &every_row(column.len())) {
                    bins[place.map_or(commonest.len(), |place| place as usize)] += 1;
                }
                bins[commonest.len()] -= column.missing() as u32;
                bins
            }
            _ => vec![(column.len() - column.missing()) as u32],
        };
        bins.push(column.missing() as u32);
        bins
    }
}

impl Distribution {
    fn measure(all: &Column, sampled: &Column) -> Option<Self> {
        let (low, high) = range(all)?;
        let value_counts = ValueCounts::of(sampled);
        let cuts = if all.kind() == ColumnType::Number { value_counts.cuts(BINS) } else { Vec::new() };
        Some(Self::Measured { low, median: value_counts.quantile(1, 2).unwrap_or(low), high, cuts })
    }

    /// The start of a text of middling length.
    fn example(sampled: &Column) -> Self {
        let mut texts: Vec<_> = (0..sampled.len()).filter_map(|row| sampled.text(row)).collect();
        texts.sort_by_key(|text| text.len());
        let start = |text: &str| match &text[..text.floor_char_boundary(EXAMPLE_BYTES)] {
            start if start.len() < text.len() => start.rsplit_once(' ').map_or(start, |(words, _)| words).into(),
            whole => whole.to_owned(),
        };
        Self::Labels(texts.get(texts.len() / 2).map(|text| start(text)).into_iter().collect())
    }

    fn commonest(column: &Column, rows: &[u32], limit: usize) -> Self {
        Self::Labels(labels::counted(column, rows).into_iter().take(limit).map(|(label, _)| label).collect())
    }
}

fn total(bins: &[u32]) -> f64 {
    bins.iter().copied().map(f64::from).sum()
}
