//! A run for other programs.

use kindling_recipe::export::Format;
use kindling_recipe::words::count;
use leptos::prelude::*;

use super::{SavedRun, deleted};
use crate::components::{Banner, MenuItem};
use crate::session::session;
use crate::workers;

/// The Export menu's line for each format that suits the run.
#[component]
pub fn ExportItems(run: SavedRun) -> impl IntoView {
    let item = move |&format: &Format| {
        let choose = move || save(run, format);
        is_offered(run, format).then(|| view! { <MenuItem label=format.label() help=format.help() on_choose=choose /> })
    };
    move || Format::ALL.iter().map(item).collect_view()
}

/// For a run on the start of a file: the way to run the whole.
#[component]
pub fn SampleNote(run: SavedRun) -> impl IntoView {
    move || {
        let table = run.record().filter(|_| is_offered(run, Format::Pyspark))?.table;
        let rows = run.project.with(|project| project.table(table)?.read.max_rows)?;
        let text = format!(
            "Only the first {} rows of the file are read here. A script does the same with all of them on Spark.",
            count(rows as usize)
        );
        Some(view! { <Banner text action="Download the Spark script" on_act=move || save(run, Format::Pyspark) /> })
    }
}

fn is_offered(run: SavedRun, format: Format) -> bool {
    let task = match run.model.read().is_some() {
        true => run.card.with(|card| card.task),
        // A stream leaves no model. Its export is made from its table, and needs a column of times.
        false => run
            .record()
            .filter(|record| record.recipe.options.get("time").is_some_and(|time| time.is_string()))
            .filter(|record| run.project.with(|project| project.table(record.table).is_some()))
            .map(|record| record.recipe.task),
    };
    task.is_some_and(|task| format.suits(task))
}

fn save(run: SavedRun, format: Format) {
    let (Some(kept), model) = (run.run.get_untracked(), run.model.get_untracked()) else { return };
    session().download(format!("{}{}", kept.title, format.ending()), async move {
        match (model, kept.record) {
            (Some(model), _) => model.export(format).await,
            (None, Some(record)) => workers::export(run.project.study(record.table, record.recipe)?, format).await,
            (None, None) => Err(deleted()),
        }
    });
}
