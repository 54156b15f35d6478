//! A table, with the question "What do you want to do?" beside it.

mod columns;
mod draft;
mod pipeline;
mod predict;
mod relations;
mod setup;
mod task_panel;
mod tasks;

use std::sync::Arc;

use kindling_recipe::explore::View;
use kindling_recipe::read::{Override, ReadOptions, TableInfo, sql_name};
use kindling_recipe::words::plural;
use leptos::prelude::*;

use crate::components::{
    Confirm, Doubts, Empty, Grid, Menu, MenuItem, Problem, ProgressBar, ReadDialog, Tabs, download_csv,
    override_button, shown_tab,
};
use crate::figures::preload_charts;
use crate::latest::Latest;
use crate::route::Place;
use crate::session::{OpenProject, Upload, session};
use crate::workers::Table;
use draft::Draft;
pub use task_panel::start_label;
pub use tasks::ChoosingTask;

const SETUP_TAB: &str = "Setup";

#[component]
pub fn TablePage(project: OpenProject, id: u32) -> impl IntoView {
    preload_charts();
    let table = Memo::new(move |_| project.table(id));
    move || match table.get() {
        Some(table) => view! { <Reading project id table /> }.into_any(),
        None => view! {
            <Empty title="This table is not in the project">
                <a href=project.href(Place::Start)>"Back to the project"</a>
            </Empty>
        }
        .into_any(),
    }
}

#[component]
fn Reading(project: OpenProject, id: u32, table: Table) -> impl IntoView {
    let name = project.peek(|project| project.table(id).map(|table| table.name.clone())).unwrap_or_default();
    let table = StoredValue::new(table);
    let info = Latest::new(move || {
        let table = table.get_value();
        async move { table.info().await }
    });
    let (changing, removing) = (RwSignal::new(false), RwSignal::new(false));
    let reread = move |read: ReadOptions| {
        if let Some(upload) = project.upload(id) {
            session().reread(project, id, Upload { read, ..upload });
        }
    };
    let remove = move || {
        project.go(Place::Start);
        project.edit(|project| project.tables.retain(|table| table.id != id));
    };
    let content = move || match info.get() {
        Some(Ok(info)) => {
            view! { <Loaded project id name=name.clone() table=table.get_value() info changing removing /> }.into_any()
        }
        Some(Err(error)) => view! {
            <h1>{name.clone()}</h1>
            <Problem message=error.message>
                <button on:click=move |_| changing.set(true)>"Change how it is read"</button>
                <button on:click=move |_| removing.set(true)>"Remove"</button>
            </Problem>
        }
        .into_any(),
        None => view! {
            <h1>{name.clone()}</h1>
            <ProgressBar label="Reading" share=Signal::derive(move || table.read_value().share_read()) />
        }
        .into_any(),
    };
    view! {
        {content}
        <ReadDialog upload=Signal::derive(move || project.upload(id)) open=changing on_apply=reread />
        <Confirm
            title="Remove this table?"
            text="The results and models made from it stay. Your own file is not touched."
            action="Remove"
            open=removing
            on_confirm=remove
        />
    }
}

#[component]
fn Loaded(
    project: OpenProject,
    id: u32,
    name: String,
    table: Table,
    info: Arc<TableInfo>,
    changing: RwSignal<bool>,
    removing: RwSignal<bool>,
) -> impl IntoView {
    let draft = Draft::new(project, id, table.clone(), info.clone());
    provide_context(draft.names());
    let titles = Signal::stored(["Rows", "Columns", "Relations", SETUP_TAB].map(String::from).to_vec());
    let (tab, view) = (shown_tab(titles), RwSignal::new(View::default()));
    let reading = info.reading.clone();
    let summary =
        format!("{}, {}. {} ", plural(info.rows, "row"), plural(info.columns.len(), "column"), reading.summary);
    let notes = (!reading.notes.is_empty()).then(|| {
        view! {
            <details class="fold notes">
                <summary>{format!("{} on how it was read", plural(reading.notes.len(), "note"))}</summary>
                <ul>{reading.notes.iter().map(|note| view! { <li>{note.clone()}</li> }).collect_view()}</ul>
            </details>
        }
    });
    let on_override = Callback::new(move |offer: Override| {
        if let Some(upload) = project.upload(id) {
            session().reread(project, id, Upload { read: offer.applied_to(upload.read.clone()), ..upload });
        }
    });
    let undoings = reading.overrides.iter().filter(|offer| offer.doubt.is_none());
    let undoings = undoings.map(|offer| (override_button(offer.clone(), "link", on_override), " · ")).collect_view();
    let stem = sql_name(&name);
    let download = move || download_csv(draft.table(), view.get_untracked(), stem.clone());
    let content = move || {
        let (table, info) = (table.clone(), info.clone());
        match tab.get().as_str() {
            "Columns" => view! { <columns::Columns table info /> }.into_any(),
            "Relations" => {
                view! { <relations::Relations table info target=draft.target().get_untracked() /> }.into_any()
            }
            SETUP_TAB => view! { <setup::Setup draft /> }.into_any(),
            _ => view! { <Grid table info label="Rows" view target=draft.target() /> }.into_any(),
        }
    };
    view! {
        <div class="with-panel table-page">
            <header class="heading">
                <div>
                    <h1>
                        <bdi>{name}</bdi>
                    </h1>
                    <p class="soft">
                        {summary}{undoings}<button class="link" on:click=move |_| changing.set(true)>
                            "Change"
                        </button>
                    </p>
                    {notes}
                </div>
                <Menu label="Table actions" dots=true>
                    <MenuItem label="Download as CSV" help="With the grid's sort and filters" on_choose=download />
                    <MenuItem label="Remove from the project" on_choose=move || removing.set(true) />
                </Menu>
            </header>
            <task_panel::TaskPanel draft />
            <div class="stack" class:fills=move || tab.get() == "Rows">
                <Doubts reading changing on_override />
                <Tabs project place=Place::table(id) titles shown=tab />
                {content}
            </div>
        </div>
    }
}
