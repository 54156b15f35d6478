//! How well a table suits marking up.

use kindling_features::columns::text_column;
use kindling_recipe::read::ColumnType;
use kindling_recipe::tasks::Suggestion;
use kindling_table::{Column, Table};

/// Fewer texts are too few to find topics in.
const FEW_TEXTS: usize = 40;

/// A few texts by themselves, or the pages of documents, seem made for it.
pub(super) fn suggest(table: &Table) -> Suggestion {
    let Some(text) = text_column(table) else { return Suggestion::default() };
    let is_predictable = |column: &Column| {
        matches!(column.kind(), ColumnType::Number | ColumnType::Category)
            && ![text.name(), "file", "page"].contains(&column.name())
    };
    let fit = match table.columns().iter().any(is_predictable) {
        true if text.kind() == ColumnType::Text => 0.57,
        true => 0.3,
        false if table.rows() < FEW_TEXTS || table.position("page").is_some() => 0.97,
        false => 0.9,
    };
    Suggestion { fit, values: [("text".into(), text.name().into())].into() }
}
