//! A row for each edge.

use kindling_graph::Edges;
use kindling_recipe::report::Warning;
use kindling_recipe::tasks::graph::{GraphSettings, WeightKind};
use kindling_recipe::words::{list, plural, quoted};
use kindling_recipe::{Result, ensure};
use kindling_table::{Column, Table};
use kindling_task_common::items::Ids;

use super::{EdgeList, Provenance};
use crate::tables::MAX_GIVEN_COLUMNS;

/// Why a row gives no edge.
const FAULTS: [&str; 3] = ["with an end missing", "from a node to itself", "with an empty or zero weight"];

pub(super) fn read(
    table: &Table,
    ends: [&Column; 2],
    weight: Option<&Column>,
    settings: &GraphSettings,
) -> Result<EdgeList> {
    let (own, mut sources) = Ids::read(ends[0]);
    let (ids, mut targets) = own.joined_by(ends[1]);
    let ids = ids.with_spellings_merged([&mut sources, &mut targets]);
    let are_lengths = settings.weight_kind == WeightKind::Length;
    let mut edges = Edges { are_lengths, directed: settings.directed, ..Edges::default() };
    edges.ends.reserve_exact(table.rows());
    let (mut faulty, mut listed_rows) = ([0; FAULTS.len()], Vec::new());
    for ((from, to), row) in sources.into_iter().zip(targets).zip(0_u32..) {
        let weight = weight.map(|column| column.number(row as usize));
        let faults = [from == Ids::NONE || to == Ids::NONE, from == to, weight.is_some_and(|w| w.is_nan() || w == 0.0)];
        if let Some(fault) = faults.iter().position(|&has| has) {
            faulty[fault] += 1;
            continue;
        }
        edges.ends.push([from, to]);
        edges.weights.extend(weight);
        listed_rows.extend((listed_rows.len() < settings.listed_edges as usize).then_some(row));
    }

    let causes = faulty.iter().zip(FAULTS).filter(|(rows, _)| **rows > 0);
    let causes = list(causes.map(|(&rows, fault)| format!("{} {fault}", plural(rows, "row"))));
    let [from, to] = ends.map(|column| quoted(column.name()));
    ensure!(table.rows() > 0, "The table has no rows, so there is no edge.");
    ensure!(!edges.ends.is_empty(), "{from} and {to} give no edge: the table has {causes}. Choose other columns.");
    let left_out = (!causes.is_empty()).then(|| {
        let message = format!("The table has {causes}. Such a row gives no edge, but its nodes stay.");
        Warning::new("rows_left_out", format!("Left out: {}.", plural(faulty.iter().sum(), "row")), message)
    });
    let others = table.columns().iter().filter(|column| ends.iter().all(|end| end.name() != column.name()));
    let provenance = Provenance {
        end_columns: Some(ends.map(|column| column.name().into())),
        columns: others.take(MAX_GIVEN_COLUMNS).map(|column| column.take(&listed_rows)).collect(),
        warnings: left_out.into_iter().collect(),
        ..Provenance::new(&edges, settings)
    };
    Ok(EdgeList { ids, edges, provenance, ..EdgeList::default() })
}
