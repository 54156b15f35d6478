//! The three ways from a table to edges.

mod co_occurrence;
mod edges;
mod topics;

use kindling_graph::Edges;
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::Warning;
use kindling_recipe::settings::ColumnName;
use kindling_recipe::tasks::baskets::RowLayout;
use kindling_recipe::tasks::graph::{GraphSettings, RowKind, WeightKind};
use kindling_recipe::words::{count, number, quoted};
use kindling_recipe::{Result, bail, ensure};
use kindling_table::{Column, Table};
use kindling_task_common::items::Ids;
use kindling_task_common::patterns::RecordLayout;

use super::suggest;

/// Sums of squares of such weights stay finite and above zero.
const WEIGHTS: std::ops::RangeInclusive<f64> = 1e-100..=1e100;

pub(super) enum GraphSource<'a> {
    Edges { table: &'a Table, ends: [&'a Column; 2], weight: Option<&'a Column> },
    CoOccurrence { table: &'a Table, layout: RecordLayout },
    Topics { topic: &'a Column, word: &'a Column, weight: Option<&'a Column> },
}

#[derive(Default)]
pub(super) struct EdgeList {
    pub ids: Ids,
    pub edges: Edges,
    /// A column of ids and a column of names.
    pub names: Option<Table>,
    /// Rising pairs of nodes, with the words that link them.
    pub words: Vec<([u32; 2], String)>,
    pub provenance: Provenance,
}

/// What the result says about where the edges came from.
#[derive(Default)]
pub(super) struct Provenance {
    /// The columns with the two ends, in a file that is to be scored.
    pub end_columns: Option<[String; 2]>,
    /// The first edges as they were given, of `given` in all, and their own columns.
    pub listed: Vec<[u32; 2]>,
    pub given: usize,
    pub columns: Vec<Column>,
    /// How many were merged into an earlier one.
    pub repeats: usize,
    /// What an edge stands for, where a row is not one.
    pub meaning: String,
    pub warnings: Vec<Warning>,
}

impl Provenance {
    fn new(edges: &Edges, settings: &GraphSettings) -> Self {
        let listed = edges.ends.iter().take(settings.listed_edges as usize).copied().collect();
        Self { listed, given: edges.ends.len(), ..Self::default() }
    }
}

impl<'a> GraphSource<'a> {
    /// Columns that the settings leave out are guessed.
    pub(super) fn choose(table: &'a Table, settings: &GraphSettings) -> Result<Self> {
        let suggested = || suggest::for_rows(table, settings.rows).values;
        let guess = |key: &str| Some(ColumnName(suggested().get(key)?.as_str()?.into()));
        let or_guessed = |given: [&Option<ColumnName>; 2], keys: [&str; 2]| match given {
            [None, None] => keys.map(guess),
            _ => given.map(Option::clone),
        };
        let pair = |names: [Option<ColumnName>; 2], [first, second]: [&str; 2]| -> Result<[&'a Column; 2]> {
            let [Some(a), Some(b)] = names else { bail!("Choose the columns “{first}” and “{second}”.") };
            ensure!(a != b, "“{first}” and “{second}” are both {}. Choose two different columns.", quoted(&a.0));
            Ok([table.column(&a.0)?, table.column(&b.0)?])
        };
        let weight =
            |kind| settings.weight.as_ref().map(|name| checked_weights(table.column(&name.0)?, kind)).transpose();
        Ok(match settings.rows {
            RowKind::Edges => {
                let ends =
                    pair(or_guessed([&settings.source, &settings.target], ["source", "target"]), ["From", "To"])?;
                Self::Edges { table, ends, weight: weight(settings.weight_kind)? }
            }
            RowKind::Together => {
                let names = or_guessed([&settings.basket, &settings.item], ["basket", "item"]);
                Self::CoOccurrence {
                    table,
                    layout: RecordLayout::choose(table, names.each_ref(), "Basket", RowLayout::Automatic)?,
                }
            }
            RowKind::Topics => {
                let [topic, word] =
                    pair(or_guessed([&settings.topic, &settings.word], ["topic", "word"]), ["Topic", "Word"])?;
                Self::Topics { topic, word, weight: weight(WeightKind::Strength)? }
            }
        })
    }

    pub(super) fn read(self, settings: &GraphSettings) -> Result<EdgeList> {
        match self {
            Self::Edges { table, ends, weight } => edges::read(table, ends, weight, settings),
            Self::CoOccurrence { table, layout } => co_occurrence::read(table, &layout, settings),
            Self::Topics { topic, word, weight } => topics::read(topic, word, weight, settings),
        }
    }
}

fn checked_weights(column: &Column, kind: WeightKind) -> Result<&Column> {
    let name = quoted(column.name());
    ensure!(
        column.kind() == ColumnType::Number,
        "{name} holds no numbers. Choose another column as “Weight”, or none."
    );
    let is_fit =
        |weight: f64| WEIGHTS.contains(&weight) || weight.is_nan() || (weight == 0.0 && kind == WeightKind::Strength);
    let Some(row) = (0..column.len()).find(|&row| !is_fit(column.number(row))) else { return Ok(column) };
    let fault = match column.number(row) {
        ..0.0 => "a weight cannot be negative",
        0.0 => "a length must be above zero",
        _ => "a weight must be between 1e-100 and 1e100",
    };
    bail!(
        "{name} is {} in row {}, and {fault}. Choose no “Weight”, or change or drop such rows in SQL.",
        number(column.number(row)),
        count(row + 1)
    )
}
