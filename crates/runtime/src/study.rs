use kindling_recipe::Recipe;
use kindling_recipe::read::Reading;
use kindling_table::{Expected, Table};

/// All that a run reads.
#[derive(Clone, Debug)]
pub struct Study {
    pub recipe: Recipe,
    pub table: Table,
    /// The table that [`Recipe::second_table`] names.
    pub second: Option<Table>,
    /// How `table` was read.
    pub reading: Reading,
}

impl Study {
    /// In its table, labels that differ only in letter case are one.
    pub fn new(recipe: Recipe, table: Table, reading: Reading) -> Self {
        Self { recipe, table: table.with_spellings_merged(), second: None, reading }
    }

    /// How to read another file like `table`.
    pub fn expected(&self) -> Expected {
        Expected::new(&self.table, &self.reading)
    }
}
