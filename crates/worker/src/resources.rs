//! What a worker holds for the page, under the page's handles.

use std::collections::BTreeMap;

use kindling::bindings::{JobRunner, Plan};
use kindling::{Model, Run};
use kindling_live::LiveStream;
use kindling_recipe::messages::Handle;
use kindling_recipe::{Error, Result};

use crate::tables::HeldTable;

#[derive(Default)]
pub struct Resources {
    pub tables: Registry<HeldTable>,
    pub models: Registry<Model>,
    pub studies: Registry<Run>,
    /// These two go by their study's handle.
    pub plans: Registry<Plan>,
    pub job_runners: Registry<JobRunner>,
    pub stream: LiveStream,
}

impl Resources {
    pub fn columns(&mut self, table: Handle) -> Result<kindling_table::Table> {
        Ok(self.tables.get(table)?.table.columns.clone())
    }

    pub fn forget(&mut self, handle: Handle) {
        self.tables.0.remove(&handle);
        self.models.0.remove(&handle);
        self.studies.0.remove(&handle);
        self.plans.0.remove(&handle);
        self.job_runners.0.remove(&handle);
    }
}

pub struct Registry<T>(BTreeMap<Handle, T>);

impl<T> Default for Registry<T> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<T> Registry<T> {
    pub fn put(&mut self, handle: Handle, item: T) -> &mut T {
        self.0.entry(handle).insert_entry(item).into_mut()
    }

    pub fn has(&self, handle: Handle) -> bool {
        self.0.contains_key(&handle)
    }

    /// The page puts everything back into a fresh worker but a plan, which cannot be rebuilt.
    pub fn get(&mut self, handle: Handle) -> Result<&mut T> {
        let lost = || Error::new("The worker that was keeping track of this was restarted. Please try again.");
        self.0.get_mut(&handle).ok_or_else(lost)
    }
}
