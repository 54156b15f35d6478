//! What is usual in a column, so that an anomalous cell can be told in the data's own units.

use kindling_features::cells::{RowSelector, ValueCounts, every_row, sample};
use kindling_features::summary::SAMPLE_ROWS;
use kindling_features::{ColumnSpec, labels};
use kindling_recipe::Result;
use kindling_recipe::read::ColumnType;
use kindling_recipe::words::{isolated, number, percent, quoted};
use kindling_table::{Column, Table};
use kindling_time::date_text;
use serde::{Deserialize, Serialize};

const MAX_LABELS: usize = 100;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) enum UsualRange {
    /// Where the middle nine tenths of the numbers or dates lie.
    #[serde(rename = "between")]
    Between(f64, f64),
    /// The commonest labels, each with its share of the rows.
    #[serde(rename = "shares")]
    Shares(Vec<(String, f32)>),
    /// Text has none.
    #[serde(rename = "free")]
    Free,
}

impl UsualRange {
    pub(super) fn of_all(inputs: &[ColumnSpec], table: &Table) -> Result<Vec<Self>> {
        let rows = every_row(table.rows());
        let sampled = sample(&rows, SAMPLE_ROWS);
        let selector = RowSelector::new(&sampled);
        let norm = |column: &Column| match column.kind() {
            ColumnType::Number | ColumnType::Date => {
                let counts = ValueCounts::of(&selector.take(column));
                counts.quantile(1, 20).zip(counts.quantile(19, 20)).map_or(Self::Free, |(a, b)| Self::Between(a, b))
            }
            ColumnType::Category => {
                let commonest = labels::counted(column, &rows).into_iter().take(MAX_LABELS);
                Self::Shares(commonest.map(|(label, count)| (label, count as f32 / rows.len() as f32)).collect())
            }
            ColumnType::Text | ColumnType::Id => Self::Free,
        };
        inputs.iter().map(|input| table.column(&input.name).map(norm)).collect()
    }

    /// "income is high: 250,000 (usually 21,000 to 78,000)".
    pub(super) fn describe(&self, column: &Column, row: usize) -> String {
        let (name, value) = (isolated(column.name()), column.number(row));
        let Some(text) = column.text(row) else { return format!("{name} is missing") };
        match self {
            &Self::Between(low, high) if !value.is_nan() => {
                let is_date = column.kind() == ColumnType::Date;
                let show = |value| if is_date { date_text(value) } else { number(value) };
                let usual = if low == high { show(low) } else { format!("{} to {}", show(low), show(high)) };
                let [under, over] = if is_date { ["early", "late"] } else { ["low", "high"] };
                match (value < low, value > high) {
                    (true, _) => format!("{name} is {under}: {} (usually {usual})", show(value)),
                    (_, true) => format!("{name} is {over}: {} (usually {usual})", show(value)),
                    _ => format!("{name} is {}, which is rare in such a row", show(value)),
                }
            }
            Self::Shares(shares) => {
                let key = labels::key(&text);
                let share = shares.iter().find(|(label, _)| labels::key(label) == key);
                let share = share.map_or("rare".into(), |&(_, share)| format!("{} of rows", percent(share.into())));
                format!("{name} is {} ({share})", quoted(&text))
            }
            _ => format!("{name} is unusual: {}", quoted(&text)),
        }
    }
}
