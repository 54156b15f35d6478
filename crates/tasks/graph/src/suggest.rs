//! Whether a table holds a network, and in which columns.

use kindling_features::cells::{holds_whole_numbers, is_measured, name_words};
use kindling_recipe::read::ColumnType;
use kindling_recipe::tasks::Suggestion;
use kindling_recipe::tasks::graph::RowKind;
use kindling_table::{Column, Table};
use kindling_task_common::items::Ids;
use kindling_task_common::patterns::{sample, suggest_baskets, suggestion};

const SOURCES: &str = "source src from origin sender follower caller citing parent start";
const TARGETS: &str = "target dst to destination dest recipient receiver followee followed callee cited child end";
const STRENGTHS: &str = "weight count value strength amount";
const LENGTHS: &str = "distance length miles km cost";

/// Whether its name has one of these words.
pub(super) fn is_called(column: &Column, words: &str) -> bool {
    name_words(column.name()).iter().any(|own| words.split(' ').any(|word| word == own))
}

pub(super) fn suggest(table: &Table) -> Suggestion {
    let each = RowKind::ALL.iter().rev().map(|&rows| (rows, for_rows(table, rows)));
    let Some((rows, mut best)) = each.max_by(|a, b| a.1.fit.total_cmp(&b.1.fit)) else { return Suggestion::default() };
    best.values.extend((rows != RowKind::Edges).then(|| ("rows".into(), rows.key().into())));
    best
}

pub(super) fn for_rows(table: &Table, rows: RowKind) -> Suggestion {
    let called = |words| table.columns().iter().find(|column| is_called(column, words)).map(Column::name);
    match rows {
        RowKind::Edges => edges(&sample(table)),
        RowKind::Together => {
            let Suggestion { fit, mut values } = suggest_baskets(table);
            values.remove("layout");
            Suggestion { fit: 0.45 * fit, values }
        }
        RowKind::Topics => match (called("topic"), called("word term")) {
            (topic @ Some(_), word @ Some(_)) if topic != word && table.columns().len() <= 4 => {
                let is_weight =
                    |name: &&str| table.column(name).is_ok_and(|column| column.kind() == ColumnType::Number);
                let weight = called("weight probability beta").filter(is_weight);
                suggestion(1.0, [("topic", topic), ("word", word), ("weight", weight)])
            }
            _ => Suggestion::default(),
        },
    }
}

fn edges(sample: &Table) -> Suggestion {
    let holds_ids = |column: &&Column| !is_measured(column.kind()) || holds_whole_numbers(column);
    let candidates = || sample.columns().iter().filter(holds_ids).filter(|column| column.missing() < column.len());
    let called = |words| candidates().find(|column| is_called(column, words));
    let named = called(SOURCES).zip(called(TARGETS)).filter(|(from, to)| from.name() != to.name());
    let Some((from, to)) = named.or(candidates().next().zip(candidates().nth(1))) else { return Suggestion::default() };

    // The same nodes turn up at both ends.
    let (sources, targets) = (Ids::read(from).0, Ids::read(to).0);
    let shared = targets.iter().filter(|id| sources.code(id).is_some()).count();
    let overlap = shared >= 3 && shared * 10 >= sources.len().min(targets.len());
    let is_unnamed = from.name() == "column_1";
    let fit = match (named.is_some(), overlap, sample.columns().len()) {
        (true, true, _) => 1.0,
        (true, false, ..=3) => 0.6,
        (false, true, 2) if is_unnamed || !is_measured(from.kind()) => 0.9,
        (false, true, 3) if is_unnamed || !is_measured(from.kind()) => 0.55,
        _ => 0.05,
    };
    let is_weight = |column: &&Column| {
        let is_end = [from, to].iter().any(|end| end.name() == column.name());
        !is_end && column.kind() == ColumnType::Number && !column.numbers().iter().any(|&weight| weight <= 0.0)
    };
    let weighing = |words| sample.columns().iter().filter(is_weight).find(|column| is_called(column, words));
    let (strength, length) = (weighing(STRENGTHS), weighing(LENGTHS));
    let kind = length.filter(|_| strength.is_none()).map(|_| "length");
    let weight = strength.or(length).map(Column::name);
    suggestion(
        fit,
        [("source", Some(from.name())), ("target", Some(to.name())), ("weight", weight), ("weight_kind", kind)],
    )
}
