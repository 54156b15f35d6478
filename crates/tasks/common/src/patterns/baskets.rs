//! Whether a table holds baskets, and in which columns.

use kindling_recipe::tasks::Suggestion;
use kindling_recipe::tasks::baskets::RowLayout;
use kindling_table::Table;

use crate::patterns::{ListColumn, RecordLayout, named_like, sample, suggestion};

const BASKETS: [&str; 9] = ["basket", "order", "transaction", "invoice", "receipt", "cart", "bill", "ticket", "tid"];
const PEOPLE: [&str; 6] = ["session", "visit", "customer", "member", "user", "client"];
const ITEMS: [&str; 8] = ["item", "product", "article", "description", "sku", "stock", "movie", "book"];

pub fn suggest_baskets(table: &Table) -> Suggestion {
    let sample = sample(table);
    if let Some(lists) = ListColumn::find(&sample) {
        return suggestion(lists.fit(false), [("item", Some(lists.name))]);
    }
    let item = named_like(&sample, &ITEMS, None);
    for (words, fit) in [(&BASKETS[..], 1.0), (&PEOPLE, 0.5)] {
        if let Some((basket, item)) = named_like(&sample, words, item).zip(item) {
            return suggestion(fit, [("basket", Some(basket.name())), ("item", Some(item.name()))]);
        }
    }
    let is_ragged = sample.columns().last().is_some_and(|last| last.missing() * 2 > last.len());
    let (fit, layout) = match RecordLayout::of_rows(&sample, RowLayout::Automatic) {
        Some(RecordLayout::Flags(items)) if items.len() >= 5 && items.len() + 2 >= sample.columns().len() => {
            (0.8, None)
        }
        Some(RecordLayout::Flags(_)) => (0.4, None),
        Some(RecordLayout::Cells(_)) => (if is_ragged { 0.8 } else { 0.2 }, Some(RowLayout::Cells)),
        Some(RecordLayout::Values(_)) => (0.2, Some(RowLayout::Values)),
        Some(_) => (0.1, None),
        None => (0.0, None),
    };
    suggestion(fit, [("layout", layout.map(RowLayout::key))])
}
