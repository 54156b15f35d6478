//! Files on their way in. A table joins its project only once it has been read, so a bad file changes nothing.

use futures::future::{AbortHandle, Abortable};
use kindling_recipe::explore::View;
use kindling_recipe::read::{Format, ReadOptions, sql_name};
use kindling_recipe::words::{plural, quoted};
use kindling_recipe::{Error, Recipe, Result, ensure};
use leptos::prelude::*;
use leptos::task::spawn_local;
use serde::Deserialize;
use web_sys::Blob;

use super::{NamedFile, OpenProject, Session, Upload, take_documents};
use crate::project::{Project, ProjectTable, Run, file};
use crate::route::Place;
use crate::workers::{self, Model, Table};

const MODEL_EXTENSION: &str = ".kindling";
const MAX_TABLES_AT_ONCE: usize = 50;
/// A larger text file is a table of its lines, and no note.
const MAX_NOTE_BYTES: f64 = 100_000.0;

/// A table that is being read, or that could not be.
#[derive(Clone)]
pub struct Incoming {
    pub upload: Upload,
    pub table: Table,
    pub failure: Option<Error>,
    destination: Destination,
    abort: AbortHandle,
}

#[derive(Clone)]
enum Destination {
    /// `None` is the project then on screen, or else a new one.
    Add(Option<OpenProject>),
    Replace(OpenProject, u32),
    Link(Box<LinkedProject>),
}

/// A sample or a link, once its files have been fetched.
#[derive(Clone, Deserialize)]
pub struct LinkedProject {
    /// The project's.
    name: Option<String>,
    recipe: Option<Recipe>,
    start: bool,
    /// The table, and then the second one if the recipe names one.
    files: Vec<FetchedFile>,
}

#[derive(Clone, Deserialize)]
struct FetchedFile {
    name: String,
    origin: String,
    #[serde(with = "serde_wasm_bindgen::preserve")]
    blob: Blob,
}

impl FetchedFile {
    fn upload(&self) -> Upload {
        let Self { name, origin, blob } = self.clone();
        Upload { name: name.clone(), origin: Some(origin), ..Upload::new(&[&(name, blob)]) }
    }
}

impl Session {
    /// Opens whatever was dropped, picked or pasted: tables, documents, models and projects.
    pub fn import(self, files: Vec<NamedFile>) {
        let project = untrack(|| self.project());
        let mut data = Vec::new();
        for (name, blob) in files {
            let failed = format!("{} cannot be opened", quoted(&name));
            if name.ends_with(file::EXTENSION) {
                self.attempt(async move { self.import_project(blob).await.map_err(|error| error.within(failed)) });
            } else if name.ends_with(MODEL_EXTENSION) {
                self.attempt(async move { self.import_model(&name, blob).await.map_err(|error| error.within(failed)) });
            } else {
                data.push((name, blob));
            }
        }
        self.attempt(async move {
            if let Some(texts) = take_documents(&mut data).await? {
                self.read(texts, Destination::Add(project));
            }
            if data.is_empty() {
                return Ok(());
            }
            let groups = workers::group_files(data.iter().map(|(name, _)| name.clone()).collect()).await?;
            ensure!(!groups.is_empty(), "There is nothing to read in that folder: it has only hidden files.");
            ensure!(
                groups.len() <= MAX_TABLES_AT_ONCE,
                "That is {}. Kindling opens at most {MAX_TABLES_AT_ONCE} at a time.",
                plural(groups.len(), "table")
            );
            for group in groups {
                let files: Vec<_> = group.iter().filter_map(|&place| data.get(place)).collect();
                match are_separate_tables(&files).await {
                    true => files.iter().for_each(|&file| self.read(Upload::new(&[file]), Destination::Add(project))),
                    false => self.read(Upload::new(&files), Destination::Add(project)),
                }
            }
            Ok(())
        });
    }

    pub fn open_link(self, linked: LinkedProject) {
        let Some(upload) = linked.files.first().map(FetchedFile::upload) else { return };
        let read = linked.recipe.as_ref().map(|recipe| recipe.read.clone()).unwrap_or_default();
        self.read(Upload { read, ..upload }, Destination::Link(Box::new(linked)));
    }

    pub fn add_table(self, project: OpenProject, upload: Upload) {
        self.read(upload, Destination::Add(Some(project)));
    }

    /// Adds a view of a result to the project, as CSV with its types: a format that every later version reads.
    pub fn keep_table(self, project: OpenProject, table: Table, view: View, name: String) {
        self.attempt(async move {
            let read =
                ReadOptions::exact(table.info().await?.columns.iter().map(|column| (column.name.clone(), column.kind)));
            let file =
                (format!("{}.csv", name.trim_end_matches(".csv").replace('/', "-")), table.csv(view, false).await?);
            self.add_table(project, Upload { read, ..Upload::new(&[&file]) });
            Ok(())
        });
    }

    /// Reads a table of the project in another way. If that fails, it stays as it was.
    pub fn reread(self, project: OpenProject, table: u32, upload: Upload) {
        self.read(upload, Destination::Replace(project, table));
    }

    pub fn retry(self, incoming: Incoming, read: ReadOptions) {
        self.dismiss(&incoming);
        self.read(Upload { read, ..incoming.upload }, incoming.destination);
    }

    /// Gives up on a file. While a run needs the main worker, the file is read to its end and then forgotten.
    pub fn dismiss(self, incoming: &Incoming) {
        self.incoming.update(|all| all.retain(|other| other.table != incoming.table));
        incoming.abort.abort();
        if incoming.failure.is_none() && !untrack(|| self.is_training()) {
            workers::interrupt_reading();
        }
    }

    fn read(self, upload: Upload, destination: Destination) {
        let (table, (abort, registration)) = (upload.table(), AbortHandle::new_pair());
        self.incoming.update(|all| {
            all.retain(|earlier| earlier.failure.is_none() || earlier.upload.name != upload.name);
            all.push(Incoming { upload, table: table.clone(), failure: None, destination, abort });
        });
        spawn_local(async move {
            let Ok(outcome) = Abortable::new(table.info(), registration).await else { return };
            let mut all = self.incoming.write();
            let Some(place) = all.iter().position(|incoming| incoming.table == table) else { return };
            match outcome {
                Err(error) => all[place].failure = Some(error),
                Ok(_) => {
                    let incoming = all.remove(place);
                    drop(all);
                    self.deliver(incoming);
                }
            }
        });
    }

    fn deliver(self, Incoming { upload, table, destination, .. }: Incoming) {
        match destination {
            Destination::Add(project) => {
                // It may have been deleted meanwhile.
                let project = project.filter(|project| self.projects.read_untracked().contains(project));
                let project = project.unwrap_or_else(|| self.shown_or_new_project(&upload.name));
                project.go(Place::table(insert(project, upload, table, None)));
            }
            Destination::Replace(project, id) => {
                let key = project.edit(|project| {
                    let stored = project.table_mut(id)?;
                    stored.read = upload.read.clone();
                    Some(stored.blob.clone())
                });
                if let Some(key) = key {
                    project.remember_table(key, upload.read, table);
                }
            }
            Destination::Link(linked) => {
                let LinkedProject { name, recipe, start, files } = *linked;
                let project = self.create_project(Project::new(&name.unwrap_or_else(|| sql_name(&upload.name))));
                let id = insert(project, upload, table, recipe.clone());
                for second in files.iter().skip(1).map(FetchedFile::upload) {
                    insert(project, second.clone(), second.table(), None);
                }
                match recipe.filter(|_| start) {
                    Some(recipe) => self.train(project, id, recipe),
                    None => project.go(Place::table(id)),
                }
            }
        }
    }

    async fn import_project(self, blob: Blob) -> Result<()> {
        self.create_project(file::unpack(&blob).await?).go(Place::Start);
        Ok(())
    }

    async fn import_model(self, name: &str, blob: Blob) -> Result<()> {
        let card = Model::new(blob.clone()).card().await?;
        let project = self.shown_or_new_project(name.trim_end_matches(MODEL_EXTENSION));
        let id = project.edit(|project| {
            let (id, title, model) =
                (project.next_id(), project.free_run_title(card.task, &card.target), Some(project.add_blob(blob)));
            project.runs.push(Run { id, title, model, record: None });
            id
        });
        project.go(Place::run(id));
        Ok(())
    }

    fn shown_or_new_project(self, file_name: &str) -> OpenProject {
        untrack(|| self.project()).unwrap_or_else(|| self.create_project(Project::new(&sql_name(file_name))))
    }
}

/// The names of a few loose text files do not tell notes from tables. If they are tables, the reader offers a choice.
async fn are_separate_tables(files: &[&NamedFile]) -> bool {
    if !(3..=MAX_TABLES_AT_ONCE).contains(&files.len()) || files.iter().any(|(path, _)| path.contains('/')) {
        return false;
    }
    let read = ReadOptions { max_rows: Some(1), ..ReadOptions::default() };
    let Ok(sample) = Upload { read, ..Upload::new(files) }.table().info().await else { return true };
    let are_long = files.iter().all(|(_, blob)| blob.size() > MAX_NOTE_BYTES);
    !sample.reading.sheets.is_empty() || (are_long && sample.reading.used.format == Some(Format::Documents))
}

fn insert(open: OpenProject, upload: Upload, table: Table, draft: Option<Recipe>) -> u32 {
    let Upload { name, files, blob, read, origin } = upload;
    let (id, key) = open.edit(|project| {
        let name = project.free_table_name(&name);
        let (id, blob) = (project.next_id(), project.add_blob(blob));
        project.tables.push(ProjectTable { id, name, files, blob: blob.clone(), read: read.clone(), draft, origin });
        (id, blob)
    });
    open.remember_table(key, read, table);
    id
}
