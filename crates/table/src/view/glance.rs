//! The small histogram and caption over a column.

use kindling_recipe::explore::Glance;
use kindling_recipe::read::ColumnType;
use kindling_recipe::words::{self, percent, plural};
use kindling_time::{DAY, clock_text, date_text};

use super::{cut_short, without_noise};
use crate::Column;
use crate::statistics::{Bins, label_counts, present, range};

const MAX_BARS: usize = 12;

pub fn glance(column: &Column) -> Glance {
    let glance = match column.kind() {
        ColumnType::Number | ColumnType::Date => of_values(column),
        ColumnType::Text => of_prose(column),
        ColumnType::Category | ColumnType::Id => of_labels(column),
    };
    glance.unwrap_or_else(|| Glance { bars: Vec::new(), caption: "empty".into() })
}

fn of_values(column: &Column) -> Option<Glance> {
    let (kind, values) = (column.kind(), present(column));
    let (low, high) = range(&values)?;
    let ends = [low, high].map(|value| match (kind, (high - low) / DAY) {
        _ if column.holds_clocks() => clock_text(value.round()),
        (ColumnType::Date, 1096.0..) => date_text(value).chars().take("2024".len()).collect(),
        (ColumnType::Date, 93.0..) => date_text(value).chars().take("2024-12".len()).collect(),
        (ColumnType::Date, _) => date_text(value).chars().take("2024-12-31".len()).collect(),
        // Years read badly with a comma, and close values must not be rounded into one.
        _ if (value.fract() == 0.0 && value.abs() < 1e4) || words::number(low) == words::number(high) => {
            value_text(kind, value)
        }
        _ => words::number(value),
    });
    let caption = if ends[0] == ends[1] { format!("all {}", ends[0]) } else { ends.join(" to ") };
    Some(Glance { bars: ranges(kind, &values, "")?, caption })
}

/// Texts hardly repeat, so their lengths are shown.
fn of_prose(column: &Column) -> Option<Glance> {
    let texts = (0..column.len()).filter_map(|row| column.text(row));
    let lengths: Vec<_> = texts.map(|text| text.chars().count() as f64).collect();
    let mean = lengths.iter().sum::<f64>() / lengths.len().max(1) as f64;
    let caption = format!("about {}", plural(mean.round() as usize, "character"));
    Some(Glance { bars: ranges(ColumnType::Number, &lengths, " characters")?, caption })
}

fn of_labels(column: &Column) -> Option<Glance> {
    let (counts, present) = (label_counts(column), column.len() - column.missing());
    let caption = match &counts[..] {
        [] => return None,
        [(only, _)] => format!("all {}", cut_short(only, 20)),
        _ if counts.len() == present => "all different".into(),
        [_, (rarer, count)] => format!("{} {}", percent(*count as f64 / present as f64), cut_short(rarer, 20)),
        _ => plural(counts.len(), "value"),
    };
    let bars = counts.iter().take(MAX_BARS).map(|(label, count)| (cut_short(label, 40), *count));
    Some(Glance { bars: bars.collect(), caption })
}

fn ranges(kind: ColumnType, values: &[f64], unit: &str) -> Option<Vec<(String, usize)>> {
    let bins = Bins::of(values, kind, MAX_BARS)?;
    Some(range_labels(&bins, kind).map(|label| label + unit).zip(bins.counts.iter().copied()).collect())
}

/// "10 to 19" for whole numbers, "0.5 to 1" for others.
fn range_labels(bins: &Bins, kind: ColumnType) -> impl Iterator<Item = String> {
    bins.edges.windows(2).map(move |edges| {
        let ends = [edges[0], edges[1] - bins.grain.unwrap_or(0.0)].map(|edge| value_text(kind, edge));
        if ends[0] == ends[1] { ends[0].clone() } else { ends.join(" to ") }
    })
}

/// A number without noise digits, or a date to the second.
pub(crate) fn value_text(kind: ColumnType, value: f64) -> String {
    if kind == ColumnType::Date {
        return date_text(value.round()).replace('T', " ");
    }
    let mut text = String::new();
    crate::column::write_shortest(value, &mut text);
    without_noise(&text, value)
}
