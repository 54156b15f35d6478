use std::sync::Arc;

use kindling_recipe::messages::{Content, Handle};
use kindling_recipe::{Recipe, Result};

use super::{Resource, Table};

/// A recipe with the tables that it reads.
pub struct Study {
    pub recipe: Recipe,
    pub table: Table,
    pub second: Option<Table>,
}

/// A study and the tables under it, as one worker holds them.
pub(super) struct StudyResources {
    study: Resource,
    pub table: Arc<Resource>,
    second: Option<Arc<Resource>>,
}

impl Study {
    pub(super) fn for_main_worker(&self) -> StudyResources {
        self.over(self.table.resource.clone(), self.second.as_ref().map(|second| second.resource.clone()))
    }

    pub(super) async fn for_pool(&self) -> Result<StudyResources> {
        let second = match &self.second {
            Some(second) => Some(second.copy().await?),
            None => None,
        };
        Ok(self.over(self.table.copy().await?, second))
    }

    fn over(&self, table: Arc<Resource>, second: Option<Arc<Resource>>) -> StudyResources {
        let (recipe, second_handle) = (Box::new(self.recipe.clone()), second.as_ref().map(|second| second.handle()));
        let study = Resource::new(Content::Study { recipe, table: table.handle(), second: second_handle }, None);
        StudyResources { study, table, second }
    }
}

impl StudyResources {
    pub fn handle(&self) -> Handle {
        self.study.handle()
    }

    pub fn needs(&self) -> Vec<&Resource> {
        [Some(&*self.table), self.second.as_deref(), Some(&self.study)].into_iter().flatten().collect()
    }
}
