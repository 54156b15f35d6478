//! What a worker holds for the page, under the page's handles.

use std::collections::BTreeMap;

use kindling_engine::{LiveStream, Model, Plan, Study, Workbench};
use kindling_recipe::messages::Handle;
use kindling_recipe::{Error, Result};

use crate::tables::HeldTable;

#[derive(Default)]
pub struct Holdings {
    pub tables: Shelf<HeldTable>,
    pub models: Shelf<Model>,
    pub studies: Shelf<Study>,
    /// These two go by their study's handle.
    pub plans: Shelf<Plan>,
    pub workbenches: Shelf<Workbench>,
    pub stream: LiveStream,
}

impl Holdings {
    pub fn forget(&mut self, handle: Handle) {
        self.tables.0.remove(&handle);
        self.models.0.remove(&handle);
        self.studies.0.remove(&handle);
        self.plans.0.remove(&handle);
        self.workbenches.0.remove(&handle);
    }
}

pub struct Shelf<T>(BTreeMap<Handle, T>);

impl<T> Default for Shelf<T> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<T> Shelf<T> {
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
