//! A recipe's file, and the tables that it names.

use std::path::{Path, PathBuf};

use kindling_engine::{Study, should_be_read_as_lists};
use kindling_recipe::read::{Format, ReadOptions, Reading};
use kindling_recipe::{Recipe, Result, ensure};
use kindling_table::{Expected, Table};

use crate::input::{Input, read_table, read_table_like};

/// Enough to tell a file's layout.
const FIRST_ROWS: u32 = 2000;

pub struct RecipeFile {
    pub recipe: Recipe,
    folder: PathBuf,
}

impl RecipeFile {
    pub fn recognises(content: &[u8]) -> bool {
        content.strip_prefix("\u{feff}".as_bytes()).unwrap_or(content).trim_ascii_start().starts_with(b"{")
    }

    pub fn parse(path: &Path, content: &[u8]) -> Result<Self> {
        ensure!(
            Self::recognises(content),
            "“{}” is not a recipe. A recipe is JSON that names the task and the data, such as {}",
            path.display(),
            r#"{"version": 1, "task": "classify", "data": "churn.csv", "target": "left"}"#
        );
        Ok(Self { recipe: Recipe::from_json(&String::from_utf8_lossy(content))?, folder: path.with_file_name("") })
    }

    pub fn tables(&self) -> impl Iterator<Item = PathBuf> {
        [self.recipe.data.as_str()].into_iter().chain(self.recipe.second_table()).map(|name| self.locate(name))
    }

    /// With the reader's doubts about its tables.
    pub fn read(&self) -> Result<(Study, Vec<String>)> {
        let (table, reading) = self.read_data()?;
        let mut doubts = reading.doubts.clone();
        let mut study = Study::new(self.recipe.clone(), table, reading);
        if let Some(name) = self.recipe.second_table() {
            let expected = if self.recipe.task.predicts() { study.expected() } else { Expected::default() };
            let (second, reading) = read_table_like(&self.locate(name), &ReadOptions::default(), &expected)?;
            study.second = Some(second);
            doubts.extend(reading.doubts);
        }
        Ok((study, doubts))
    }

    fn read_data(&self) -> Result<(Table, Reading)> {
        let (path, mut options) = (self.locate(&self.recipe.data), self.recipe.read.clone());
        let first_rows = ReadOptions { max_rows: Some(FIRST_ROWS), ..options.clone() };
        // A pipe cannot be read twice.
        let look = || path.is_file().then(|| Input::open(&path)?.read(&first_rows, &Expected::default(), None))?.ok();
        if !path.is_dir() && should_be_read_as_lists(&self.recipe, look) {
            options.format = Some(Format::Items);
        }
        read_table(&path, &options)
    }

    /// "-" is standard input, wherever the recipe is.
    fn locate(&self, name: &str) -> PathBuf {
        if name == "-" { name.into() } else { self.folder.join(name) }
    }
}
