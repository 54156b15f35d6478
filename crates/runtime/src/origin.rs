//! How a model came about: enough for another program to read the same file and do the same again.

use kindling_features::ColumnSpec;
use kindling_features::cells::is_measured;
use kindling_features::columns::input_columns;
use kindling_recipe::read::{ColumnType, Quirks, ReadOptions};
use kindling_recipe::settings::Values;
use kindling_recipe::{Language, Recipe, Result};
use kindling_table::Column;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::Study;

/// Enough to tell how a column of texts or identifiers is written.
const FIRST_ROWS: usize = 5000;

/// It comes from a file like the rest of a model, so nothing in it is trusted.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Origin {
    /// With what the run chose filled in, and without paths. Its models are those of the winner, the heaviest first.
    #[serde(rename = "recipe")]
    pub recipe: Recipe,
    #[serde(rename = "rows")]
    pub rows: u32,
    #[serde(rename = "read")]
    pub read: ReadOptions,
    #[serde(rename = "quirks")]
    pub quirks: Quirks,
    /// All of the table's.
    #[serde(rename = "columns")]
    pub columns: Vec<ColumnSpec>,
    /// Those that are learnt from.
    #[serde(rename = "inputs")]
    pub inputs: Vec<String>,
    /// Those in which NA is a value.
    #[serde(rename = "with_na")]
    pub with_na: Vec<String>,
    #[serde(rename = "has_line_breaks")]
    pub has_line_breaks: bool,
    /// Of the texts.
    #[serde(rename = "languages")]
    pub languages: Vec<Language>,
    /// What only its task knows, under keys that never change.
    #[serde(flatten)]
    details: Values,
}

impl Origin {
    pub(crate) fn new(Study { recipe, table, reading, .. }: &Study) -> Result<Self> {
        let inputs = if recipe.task.about().takes_features { input_columns(recipe, table)? } else { Vec::new() };
        let columns = || table.columns().iter();
        let is_read = |column: &&Column| inputs.iter().any(|name| name == column.name());
        Ok(Self {
            recipe: recipe.without_files(),
            rows: table.rows() as u32,
            read: reading.used.clone(),
            quirks: reading.quirks.clone(),
            columns: columns().map(|column| ColumnSpec { name: column.name().into(), kind: column.kind() }).collect(),
            with_na: columns().filter(|c| holds(c, &|cell| cell == "NA")).map(|c| c.name().into()).collect(),
            has_line_breaks: columns().any(|column| holds(column, &|cell| cell.contains(['\n', '\r']))),
            languages: Self::languages_of(columns().filter(|column| column.kind() == ColumnType::Text).filter(is_read)),
            inputs,
            details: Values::new(),
        })
    }

    pub fn languages_of<'a>(texts: impl Iterator<Item = &'a Column>) -> Vec<Language> {
        kindling_text::languages(Language::Automatic, texts.flat_map(first_cells))
    }

    pub fn kind(&self, name: &str) -> Option<ColumnType> {
        self.columns.iter().find(|column| column.name == name).map(|column| column.kind)
    }

    /// Gives one of the recipe's settings the value that the run chose.
    pub fn choose(&mut self, setting: &str, value: Option<&serde_json::Value>) {
        self.recipe.options.extend(value.map(|value| (setting.into(), value.clone())));
    }

    pub fn set_detail(&mut self, key: &str, value: impl Serialize) {
        self.details.insert(key.into(), serde_json::json!(value));
    }

    pub fn detail<T: DeserializeOwned>(&self, key: &str) -> Option<T> {
        T::deserialize(self.details.get(key)?).ok()
    }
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
