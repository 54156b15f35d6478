//! How a table would be replayed, if nothing is said.

use kindling_features::cells::name_words;
use kindling_recipe::read::ColumnType;
use kindling_recipe::settings::{ColumnName, Values};
use kindling_recipe::tasks::Suggestion;
use kindling_recipe::tasks::stream::Stream;
use kindling_recipe::words::quoted;
use kindling_recipe::{Result, ensure};
use kindling_stream::{millis, seconds};
use kindling_table::{Column, Table};
use kindling_time::{DAY, HOUR, WEEK};

use super::events::{named, time_in};

const SAMPLED_ROWS: usize = 2_000;
const WINDOWS_WANTED: f64 = 200.0;
const ROUND_SECONDS: [f64; 14] =
    [0.001, 0.01, 0.1, 1.0, 5.0, 20.0, 60.0, 300.0, 900.0, HOUR, 6.0 * HOUR, DAY, WEEK, 30.0 * DAY];

pub fn suggest(table: &Table) -> Suggestion {
    let mut values = Values::new();
    let few_levels = |column: &&Column| column.categories().is_some_and(|own| (2..=50).contains(&own.levels().len()));
    values.extend(table.columns().iter().find(few_levels).map(|column| ("key".into(), column.name().into())));
    let Some(time) = table.columns().iter().find(|column| holds_times(column)) else {
        return Suggestion { fit: 0.0, values };
    };
    values.insert("time".into(), time.name().into());
    if let Ok(span) = span(table, &Stream { time: Some(ColumnName(time.name().into())), ..Stream::default() }) {
        let (window, times) = (window_for(span), sampled_times(time));
        values.insert("window_seconds".into(), window.into());
        if times.windows(2).any(|pair| pair[0] - pair[1] > millis(window)) {
            values.insert("sort".into(), true.into());
        }
    }
    Suggestion { fit: 0.3, values }
}

fn holds_times(column: &Column) -> bool {
    column.kind() == ColumnType::Date
        || (column.kind() == ColumnType::Number && names_a_time(column.name()) && column.number(0) > 1e8)
}

pub fn names_a_time(name: &str) -> bool {
    name_words(name).last().is_some_and(|word| ["time", "timestamp", "ts", "date", "datetime", "at"].contains(&&**word))
}

fn sampled_times(column: &Column) -> Vec<i64> {
    let step = column.len().div_ceil(SAMPLED_ROWS).max(1);
    (0..column.len()).step_by(step).filter_map(|row| time_in(column, row)).collect()
}

/// About how many seconds the table's events cover.
pub fn span(table: &Table, settings: &Stream) -> Result<f64> {
    let Some(column) = named(table, &settings.time)? else { return Ok(table.rows() as f64 / settings.rate) };
    let mut times = sampled_times(column);
    ensure!(
        !times.is_empty() || (0..column.len()).any(|row| time_in(column, row).is_some()),
        "{} holds no times. In “Time”, choose a column of dates, or of seconds since 1970.",
        quoted(column.name())
    );
    times.sort_unstable();
    // A stray date should not set the scale.
    let kept = &times[times.len() / 100..times.len() - times.len() / 100];
    Ok(kept.last().map_or(0.0, |last| seconds(last - kept[0])))
}

/// A round length of which the span holds at most a couple of hundred.
pub fn window_for(span: f64) -> f64 {
    ROUND_SECONDS.into_iter().find(|window| window * WINDOWS_WANTED >= span.max(1.0)).unwrap_or(365.0 * DAY)
}
