//! The table of nodes: their names, their known labels, and whatever else it has.

use std::borrow::Cow;
use std::cmp::Reverse;

use kindling_features::cells::{distinct, holds_whole_numbers, is_measured};
use kindling_features::checks::check_memory;
use kindling_recipe::read::ColumnType;
use kindling_recipe::settings::SecondColumn;
use kindling_recipe::tasks::graph::GraphSettings;
use kindling_recipe::words::{count, plural, quoted};
use kindling_recipe::{Result, bail, ensure};
use kindling_table::{Column, Table};
use kindling_task_common::items::Ids;

use super::suggest::is_called;
use super::tables::MAX_GIVEN_COLUMNS;

const MAX_LABELS: usize = 500;
const LABEL_WORDS: &str = "label class category group type";

#[derive(Default)]
pub(super) struct Attributes {
    /// A column of ids and a column of names.
    pub names: Option<Table>,
    pub labels: Option<Labels>,
    /// The others, with a row for each node.
    pub columns: Vec<Column>,
}

pub(super) struct Labels {
    pub column: String,
    pub classes: Ids,
    /// For each node its class, or [`Ids::NONE`].
    pub known: Vec<u32>,
}

/// The columns of ids, names and labels that the settings name.
pub(super) fn named<'a>(table: &'a Table, settings: &GraphSettings) -> Result<[Option<&'a Column>; 3]> {
    let find = |setting: &Option<SecondColumn>| {
        setting
            .as_ref()
            .map(|name| table.column(&name.0))
            .transpose()
            .map_err(|error| error.within("The table of nodes"))
    };
    Ok([find(&settings.node_id)?, find(&settings.node_name)?, find(&settings.node_label)?])
}

impl Attributes {
    pub(super) fn read(table: &Table, ids: &mut Ids, settings: &GraphSettings) -> Result<Self> {
        let [id, name, label] = named(table, settings)?;
        let matches = |column: &Column| Ids::read(column).0.iter().filter(|id| ids.code(id).is_some()).count();
        let likeliest = || {
            let candidates = table.columns().iter().take(MAX_GIVEN_COLUMNS);
            candidates.min_by_key(|column| (Reverse(matches(column)), !is_called(column, "node id")))
        };
        let Some(id) = id.or_else(likeliest).filter(|id| matches(id) > 0) else {
            bail!(
                "The table of nodes has none of the nodes, such as {}. Choose another table, or its “Id column”.",
                quoted(ids.id(0))
            )
        };
        if settings.unlinked_nodes {
            let unknown = (0..).zip(ids.codes_in(id)).filter(|&(_, node)| node == Ids::NONE);
            let unknown: Vec<u32> = unknown.map(|(row, _)| row).collect();
            *ids = std::mem::take(ids).joined_by(&id.take(&unknown)).0;
        }
        let mut rows = vec![None; ids.len()];
        for (row, node) in ids.codes_in(id).into_iter().enumerate().filter(|(_, node)| *node != Ids::NONE) {
            rows[node as usize].get_or_insert(row);
        }

        let others = |taken: Option<&Column>| {
            let is_free = |column: &&Column| [Some(id), taken].iter().flatten().all(|own| own.name() != column.name());
            table.columns().iter().filter(is_free).collect::<Vec<_>>()
        };
        let label = label.or_else(|| label_column(&others(name)));
        let is_name = |column: &&Column| !is_measured(column.kind()) && is_called(column, "name title label");
        let name = name.or_else(|| others(label).into_iter().find(is_name));
        let rest = others(label).into_iter().filter(|column| name.is_none_or(|name| name.name() != column.name()));
        Ok(Self {
            names: name.map(|name| Table::new(vec![id.renamed("id"), name.renamed("name")])).transpose()?,
            labels: label.map(|label| Labels::new(&by_node(label, &rows))).transpose()?.flatten(),
            columns: rest.take(MAX_GIVEN_COLUMNS).map(|column| by_node(column, &rows)).collect(),
        })
    }
}

/// One that is called so, or the only one there is. Where nearly all cells differ, they are names or measurements.
fn label_column<'a>(columns: &[&'a Column]) -> Option<&'a Column> {
    let could_be = |column: &&Column| {
        let (kinds, present) = (distinct(column, MAX_LABELS + 1), column.len() - column.missing());
        let is_code = !is_measured(column.kind()) || holds_whole_numbers(column);
        is_code && kinds <= MAX_LABELS && (kinds * 2 <= present || kinds <= 5) && !is_called(column, "name title")
    };
    let mut candidates = columns.iter().copied().filter(could_be);
    candidates.find(|column| columns.len() == 1 || is_called(column, LABEL_WORDS))
}

fn by_node(column: &Column, rows: &[Option<usize>]) -> Column {
    let numbers = || rows.iter().map(|row| row.map_or(f64::NAN, |row| column.number(row))).collect();
    match column.kind() {
        ColumnType::Number => Column::from_numbers(column.name(), numbers()),
        ColumnType::Date => Column::from_dates(column.name(), numbers()),
        kind => {
            let texts: Vec<Option<Cow<str>>> = rows.iter().map(|&row| column.text(row?)).collect();
            Column::from_texts(column.name(), kind, texts.iter().map(Option::as_deref))
        }
    }
}

impl Labels {
    /// `None` if no node has one.
    fn new(column: &Column) -> Result<Option<Self>> {
        let (classes, known) = Ids::read(&column.with_spellings_merged());
        ensure!(
            classes.len() <= MAX_LABELS,
            "{} has {}, and at most {} can be spread. Choose another “Label column”.",
            quoted(column.name()),
            plural(classes.len(), "different label"),
            count(MAX_LABELS)
        );
        let what = || format!("Spreading {} over {}", plural(classes.len(), "label"), plural(known.len(), "node"));
        check_memory(4 * classes.len() as u64 * known.len() as u64, what)?;
        Ok((!classes.is_empty()).then(|| Self { column: column.name().into(), classes, known }))
    }
}
