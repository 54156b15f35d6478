//! How a model came about: enough for another program to read the same file and do the same again.

use kindling_learn::recommend::AlsSettings;
use kindling_recipe::export::Format;
use kindling_recipe::read::{ColumnType, Quirks, ReadOptions};
use kindling_recipe::settings::Values;
use kindling_recipe::{Language, Recipe, Result, Task};
use kindling_table::{Between, Column};
use serde::{Deserialize, Serialize};

use crate::cells::is_measured;
use crate::columns::{input_columns, text_column};
use crate::features::Field;
use crate::patterns::{Layout, spelling};
use crate::{Study, baskets, export, sequences, stream};

/// Enough to tell how a column of texts or identifiers is written.
const FIRST_ROWS: usize = 5000;

/// It comes from a file like the rest of a model, so nothing in it is trusted.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Origin {
    /// With what the run chose filled in, and without paths. Its models are those of the winner, the heaviest first.
    pub recipe: Recipe,
    pub rows: u32,
    pub read: ReadOptions,
    pub quirks: Quirks,
    /// All of the table's.
    pub columns: Vec<Field>,
    /// Those that are learnt from.
    pub inputs: Vec<String>,
    /// Those in which NA is a value.
    pub with_na: Vec<String>,
    pub has_line_breaks: bool,
    /// Of the texts.
    pub languages: Vec<Language>,
    /// The class that a threshold is about.
    pub positive: Option<String>,
    pub layout: Option<Layout>,
    /// What stands between the items of a list, unless spaces do.
    pub mark: Option<String>,
    pub is_spmf: bool,
    /// Of a recommender.
    pub factors: Vec<AlsSettings>,
}

impl Origin {
    /// `metrics` are those of the run's report.
    pub(crate) fn of(study: &Study, metrics: &Values) -> Result<Self> {
        let Study { table, reading, .. } = study;
        let task = study.recipe.task;
        export::check(Format::Pyspark, task)?;
        let recipe = settled(study, metrics)?;
        let inputs = if task.about().takes_features { input_columns(&recipe, table)? } else { Vec::new() };
        let layout = match task {
            Task::Baskets => Some(baskets::source(study)?.1.layout),
            Task::Sequences => Some(sequences::source(study)?.1.layout),
            _ => None,
        };
        let (between, is_spmf) = match &layout {
            Some(Layout::Lists(name)) => {
                let column = table.column(name)?;
                spelling(&(0..column.len()).map(|row| column.text(row).unwrap_or_default()).collect::<Vec<_>>(), false)
            }
            _ => (Between::Spaces, false),
        };
        let topic = recipe.options.get("text").and_then(|name| name.as_str());
        let is_read = |column: &&Column| {
            Some(column.name()) == topic
                || (column.kind() == ColumnType::Text && inputs.iter().any(|name| name == column.name()))
        };
        let texts = table.columns().iter().filter(is_read).flat_map(first_cells);
        let factors = ["ratings_model", "tastes_model"].into_iter().filter_map(|key| metrics.get(key));
        let columns = || table.columns().iter();
        Ok(Self {
            rows: table.rows() as u32,
            read: reading.used.clone(),
            quirks: reading.quirks.clone(),
            columns: columns().map(|column| Field { name: column.name().into(), kind: column.kind() }).collect(),
            with_na: columns().filter(|c| holds(c, &|cell| cell == "NA")).map(|c| c.name().into()).collect(),
            has_line_breaks: columns().any(|column| holds(column, &|cell| cell.contains(['\n', '\r']))),
            languages: kindling_text::languages(Language::Automatic, texts),
            positive: None,
            mark: if let Between::Mark(mark) = between { Some(mark.into()) } else { None },
            factors: factors.filter_map(|settings| serde_json::from_value(settings.clone()).ok()).collect(),
            recipe,
            inputs,
            layout,
            is_spmf,
        })
    }

    pub(crate) fn kind(&self, name: &str) -> Option<ColumnType> {
        self.columns.iter().find(|column| column.name == name).map(|column| column.kind)
    }
}

fn settled(study: &Study, metrics: &Values) -> Result<Recipe> {
    let mut recipe = study.recipe.without_files();
    let metric = |key: &str| metrics.get(key).cloned();
    let chosen = match recipe.task {
        Task::Cluster => vec![("k", metric("k"))],
        Task::Reduce => vec![("components", metric("components"))],
        Task::Baskets | Task::Sequences => vec![("min_support", metric("min_support"))],
        Task::Stream => vec![("window_seconds", stream::settings(study)?.window_seconds.map(Into::into))],
        Task::Topics => {
            let given = recipe.options.get("text").filter(|name| name.is_string()).cloned();
            vec![("k", metric("topics")), ("text", given.or_else(|| Some(text_column(&study.table)?.name().into())))]
        }
        _ => Vec::new(),
    };
    recipe.options.extend(chosen.into_iter().filter_map(|(key, value)| Some((key.into(), value?))));
    Ok(recipe)
}

fn first_cells(column: &Column) -> impl Iterator<Item = std::borrow::Cow<'_, str>> {
    (0..column.len().min(FIRST_ROWS)).filter_map(|row| column.text(row))
}

fn holds(column: &Column, test: &dyn Fn(&str) -> bool) -> bool {
    match column.categories() {
        Some(categories) => categories.levels().iter().any(|level| test(level)),
        None => !is_measured(column.kind()) && first_cells(column).any(|cell| test(&cell)),
    }
}
