//! A recipe's file, and the tables that it names.

use std::path::{Path, PathBuf};

use kindling::{Recipe, Result, Run};
use kindling_recipe::ensure;

use crate::files::{input, read_table};
use crate::output::note;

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

    pub fn read(&self) -> Result<Run> {
        let table = read_table(&input(&self.locate(&self.recipe.data))?.for_recipe(&self.recipe))?;
        table.notes().iter().for_each(note);
        let run = Run::new(&self.recipe, &table)?;
        let Some(name) = self.recipe.second_table() else { return Ok(run) };
        let second = read_table(&run.second_input(input(&self.locate(name))?))?;
        run.with_second_table(&second)
    }

    /// "-" is standard input, wherever the recipe is.
    fn locate(&self, name: &str) -> PathBuf {
        if name == "-" { name.into() } else { self.folder.join(name) }
    }
}
