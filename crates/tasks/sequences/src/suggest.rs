//! Whether a table holds paths or a log of events, and in which columns.

use kindling_features::cells::name_words;
use kindling_recipe::read::ColumnType;
use kindling_recipe::tasks::Suggestion;
use kindling_recipe::tasks::baskets::RowLayout;
use kindling_table::{Column, Table};
use kindling_task_common::patterns::{ListColumn, RecordLayout, named_like, sample, suggestion};

const USERS: [&str; 9] = ["session", "visit", "visitor", "user", "customer", "client", "member", "case", "ip"];
const CLICKS: [&str; 9] = ["page", "url", "screen", "path", "click", "activity", "action", "event", "category"];
const THINGS: [&str; 6] = ["item", "product", "article", "sku", "movie", "track"];
const TIMES: [&str; 5] = ["time", "timestamp", "ts", "step", "position"];

pub(super) fn suggest(table: &Table) -> Suggestion {
    let sample = sample(table);
    if let Some(lists) = ListColumn::find(&sample) {
        return suggestion(lists.fit(true), [("item", Some(lists.name))]);
    }
    let is_counted = |column: &&Column| {
        column.kind() == ColumnType::Number
            && name_words(column.name()).iter().any(|word| TIMES.contains(&word.as_str()))
    };
    let dates = sample.columns().iter().find(|column| column.kind() == ColumnType::Date);
    let time = dates.or_else(|| sample.columns().iter().find(is_counted)).map(Column::name);
    let user = named_like(&sample, &USERS, None);
    // A table of many columns is more often about something else.
    let best = if time.is_some() && sample.columns().len() <= 5 { 1.0 } else { 0.5 };
    for (words, fit) in [(&CLICKS[..], best), (&THINGS, 0.45)] {
        if let Some((user, item)) = user.zip(named_like(&sample, words, user)) {
            return suggestion(fit, [("user", Some(user.name())), ("time", time), ("item", Some(item.name()))]);
        }
    }
    match RecordLayout::of_rows(&sample, RowLayout::Automatic) {
        Some(RecordLayout::Lists(_) | RecordLayout::Cells(_)) => suggestion(0.1, []),
        _ => suggestion(if time.is_some() && sample.columns().len() > 2 { 0.1 } else { 0.0 }, [("time", time)]),
    }
}
