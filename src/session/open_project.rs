//! A project in this tab. Every edit saves itself.

use std::collections::BTreeMap;

use gloo::timers::future::TimeoutFuture;
use gloo::utils::window;
use kindling_recipe::read::ReadOptions;
use kindling_recipe::words::quoted;
use kindling_recipe::{Error, Recipe, Result};
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::{Session, Upload, session};
use crate::browser::{download, is_embedded, new_id};
use crate::project::storage::{self, Saved};
use crate::project::{BlobKey, Project, ProjectTable, file};
use crate::route::{Place, Route};
use crate::workers::{Study, Table};

/// Long enough to gather a burst of keystrokes into one save.
const SAVE_DELAY_MILLISECONDS: u32 = 150;

#[derive(Clone, Debug, PartialEq)]
pub enum Saving {
    Saved,
    Busy,
    Failed(Error),
}

#[derive(Clone, Copy, PartialEq)]
pub struct OpenProject {
    pub id: RwSignal<String>,
    pub saving: RwSignal<Saving>,
    project: RwSignal<Project>,
    revision: StoredValue<u32>,
    unsaved_edits: StoredValue<bool>,
    tables: StoredValue<BTreeMap<BlobKey, (ReadOptions, Table)>>,
}

impl Session {
    pub fn find_project(self, id: &str) -> Option<OpenProject> {
        self.projects.with(|projects| projects.iter().copied().find(|open| open.id.with(|own| own == id)))
    }

    pub fn create_project(self, project: Project) -> OpenProject {
        // Asks the browser not to evict the projects when the disk runs low. It may decline.
        if !is_embedded() && !window().navigator().storage().is_undefined() {
            drop(window().navigator().storage().persist());
        }
        let open = self.add_project(new_id(), project, 0);
        open.save();
        open
    }

    /// Loads it, or brings it up to date with what another tab has saved.
    pub async fn open_project(self, id: &str) -> Result<OpenProject> {
        let stored = storage::load(id).await;
        match (untrack(|| self.find_project(id)), stored) {
            (Some(open), Ok((project, revision))) => {
                if open.saving.get_untracked() == Saving::Saved && revision > open.revision.get_value() {
                    open.revision.set_value(revision);
                    open.project.set(project);
                }
                Ok(open)
            }
            (Some(open), Err(_)) => Ok(open),
            (None, stored) => stored.map(|(project, revision)| self.add_project(id.into(), project, revision)),
        }
    }

    pub async fn delete_project(self, id: &str) -> Result<()> {
        let open = untrack(|| self.find_project(id));
        if let Some(open) = open {
            self.discard_training(|training| training.project == open);
            while open.saving.get_untracked() == Saving::Busy {
                TimeoutFuture::new(SAVE_DELAY_MILLISECONDS).await;
            }
            open.release_tables();
        }
        // One that was never stored can be deleted even where storage is refused.
        if open.is_none_or(|open| open.revision.get_value() > 0) {
            storage::delete(id).await?;
        }
        self.projects.update(|projects| projects.retain(|other| Some(*other) != open));
        Ok(())
    }

    fn add_project(self, id: String, project: Project, revision: u32) -> OpenProject {
        let open = self.lasting(|| OpenProject {
            id: RwSignal::new(id),
            saving: RwSignal::new(Saving::Saved),
            project: RwSignal::new(project),
            revision: StoredValue::new(revision),
            unsaved_edits: StoredValue::new(false),
            tables: StoredValue::default(),
        });
        self.projects.update(|projects| projects.push(open));
        open
    }
}

impl OpenProject {
    pub fn with<T>(self, read: impl FnOnce(&Project) -> T) -> T {
        self.project.with(read)
    }

    /// Reads without following changes.
    pub fn peek<T>(self, read: impl FnOnce(&Project) -> T) -> T {
        self.project.with_untracked(read)
    }

    pub fn edit<T>(self, change: impl FnOnce(&mut Project) -> T) -> T {
        let mut project = self.project.write();
        let outcome = change(&mut project);
        project.prune();
        self.tables.update_value(|tables| tables.retain(|key, _| project.blob(key).is_some()));
        drop(project);
        self.save();
        outcome
    }

    pub fn href(self, place: Place) -> String {
        Route::Project(self.id.get(), place).href()
    }

    pub fn go(self, place: Place) {
        session().go(Route::Project(self.id.get_untracked(), place));
    }

    /// The table as the workers know it. It follows changes to the project.
    pub fn table(self, id: u32) -> Option<Table> {
        let (key, read) =
            self.with(|project| project.table(id).map(|table| (table.blob.clone(), table.read.clone())))?;
        let known = self.tables.with_value(|tables| tables.get(&key).filter(|(used, _)| *used == read).cloned());
        known.map(|(_, table)| table).or_else(|| {
            let table = self.upload(id)?.table();
            self.remember_table(key, read, table.clone());
            Some(table)
        })
    }

    pub fn table_named(self, name: &str) -> Option<Table> {
        self.table(self.with(|project| project.tables.iter().find(|table| table.name == name).map(|table| table.id))?)
    }

    /// A recipe with the tables that it reads.
    pub fn study(self, table: u32, recipe: Recipe) -> Result<Study> {
        untrack(|| {
            let absent = |name| Error::new(format!("The table {} is not in this project.", quoted(name)));
            let second =
                recipe.second_table().map(|name| self.table_named(name).ok_or_else(|| absent(name))).transpose()?;
            let table = self.table(table).ok_or_else(|| Error::new("Its table has been removed from the project."))?;
            Ok(Study { recipe, table, second })
        })
    }

    /// The table's files, to read again.
    pub fn upload(self, id: u32) -> Option<Upload> {
        self.peek(|project| {
            let table = project.table(id)?.clone();
            let ProjectTable { name, files, read, origin, .. } = table;
            Some(Upload { blob: project.blob(&table.blob)?, name, files, read, origin })
        })
    }

    pub(super) fn remember_table(self, key: BlobKey, read: ReadOptions, table: Table) {
        self.tables.update_value(|tables| drop(tables.insert(key, (read, table))));
    }

    /// Frees the workers' memory when the person turns to another project.
    pub fn release_tables(self) {
        self.tables.set_value(BTreeMap::new());
    }

    pub fn export(self) {
        self.peek(|project| download(&format!("{}{}", project.name, file::EXTENSION), &file::pack(project)));
    }

    pub fn save(self) {
        self.unsaved_edits.set_value(true);
        if !is_embedded() && self.saving.get_untracked() != Saving::Busy {
            self.saving.set(Saving::Busy);
            spawn_local(async move {
                self.saving.set(self.write_edits().await.map_or_else(Saving::Failed, |()| Saving::Saved))
            });
        }
    }

    async fn write_edits(self) -> Result<()> {
        while self.unsaved_edits.get_value() {
            TimeoutFuture::new(SAVE_DELAY_MILLISECONDS).await;
            self.unsaved_edits.set_value(false);
            let (id, project) = (self.id.get_untracked(), self.project.get_untracked());
            match storage::save(&id, &project, self.revision.get_value()).await? {
                Saved::As { revision, blobs } => {
                    self.revision.set_value(revision);
                    self.use_stored_copies(blobs);
                }
                Saved::Overtaken => self.continue_as_copy(),
            }
        }
        Ok(())
    }

    fn use_stored_copies(self, blobs: Vec<(BlobKey, web_sys::Blob)>) {
        for (key, blob) in &blobs {
            self.tables.with_value(|tables| tables.get(key).map(|(_, table)| table.read_again_from(blob.clone())));
        }
        self.project.update_untracked(|project| project.adopt(blobs));
    }

    /// Both tabs' work is kept: the other's under the old name, this one's under a new one.
    fn continue_as_copy(self) {
        let (session, old_id) = (session(), self.id.get_untracked());
        let name = self.peek(|project| project.name.clone());
        let copy = format!("{name} (copy)");
        session.notify(format!(
            "{} was changed in another tab. So that neither is lost, this tab's work is now saved as {}.",
            quoted(&name),
            quoted(&copy)
        ));
        self.id.set(new_id());
        self.revision.set_value(0);
        self.edit(|project| project.name = copy);
        if let Route::Project(shown, place) = session.route.get_untracked()
            && shown == old_id
        {
            session.redirect(Route::Project(self.id.get_untracked(), place));
        }
    }
}
