use std::sync::Arc;

use kindling_recipe::messages::{Content, Handle};
use kindling_recipe::{Recipe, Result};

use super::{Held, Table};

/// A recipe with the tables that it reads.
pub struct Study {
    pub recipe: Recipe,
    pub table: Table,
    pub second: Option<Table>,
}

/// A study and the tables under it, as one worker holds them.
pub(super) struct HeldStudy {
    study: Held,
    pub table: Arc<Held>,
    second: Option<Arc<Held>>,
}

impl Study {
    pub(super) fn for_keeper(&self) -> HeldStudy {
        self.over(self.table.held.clone(), self.second.as_ref().map(|second| second.held.clone()))
    }

    pub(super) async fn for_pool(&self) -> Result<HeldStudy> {
        let second = match &self.second {
            Some(second) => Some(second.copy().await?),
            None => None,
        };
        Ok(self.over(self.table.copy().await?, second))
    }

    fn over(&self, table: Arc<Held>, second: Option<Arc<Held>>) -> HeldStudy {
        let (recipe, second_handle) = (Box::new(self.recipe.clone()), second.as_ref().map(|second| second.handle()));
        let study = Held::new(Content::Study { recipe, table: table.handle(), second: second_handle }, None);
        HeldStudy { study, table, second }
    }
}

impl HeldStudy {
    pub fn handle(&self) -> Handle {
        self.study.handle()
    }

    pub fn needs(&self) -> Vec<&Held> {
        [Some(&*self.table), self.second.as_deref(), Some(&self.study)].into_iter().flatten().collect()
    }
}
