//! A project on screen: the rail, and the view that the address names.

use gloo::events::EventListener;
use gloo::utils::window;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::{compare, home, rail, run, sql, stream, table};
use crate::components::{Busy, Empty, Problem};
use crate::latest::Latest;
use crate::project::storage;
use crate::route::{Place, Route};
use crate::session::{OpenProject, Saving, session};

#[component]
pub fn Workspace() -> impl IntoView {
    let session = session();
    let id = Memo::new(move |_| match session.route.get() {
        Route::Project(id, _) => id,
        _ => String::new(),
    });
    // Coming back to the tab picks up what another tab has saved.
    let focused = Trigger::new();
    StoredValue::new_local(EventListener::new(&window(), "focus", move |_| focused.notify()));
    let opening = Latest::new(move || {
        focused.track();
        let id = id.get();
        async move { session.open_project(&id).await }
    });
    let project = Memo::new(move |_| session.project());
    Effect::new(move |_| {
        let shown = project.get()?;
        session
            .projects
            .get_untracked()
            .into_iter()
            .filter(|other| *other != shown)
            .for_each(OpenProject::release_tables);
        Some(())
    });
    move || match project.get() {
        Some(project) => view! { <ProjectView project /> }.into_any(),
        None => view! {
            <main>
                {move || match opening.error() {
                    None => view! { <Busy label="Opening the project…" /> }.into_any(),
                    Some(error) => {
                        view! {
                            <Empty title="This project cannot be opened">
                                <p role="alert">{error.message}</p>
                                <a href=Route::Home.href()>"Back to your projects"</a>
                            </Empty>
                        }
                            .into_any()
                    }
                }}
            </main>
        }
        .into_any(),
    }
}

#[component]
fn ProjectView(project: OpenProject) -> impl IntoView {
    let place = Memo::new(move |last: Option<&Place>| match session().route.get() {
        Route::Project(id, place) if id == project.id.get() => place.with_tab(""),
        _ => last.cloned().unwrap_or(Place::Start),
    });
    provide_context(table::ChoosingTask::default());
    let unsaved = move || {
        let Saving::Failed(error) = project.saving.get() else { return None };
        Some(view! {
            <Problem message=format!("Your latest work is not saved, and lasts only while this tab is open. {error}")>
                <button on:click=move |_| project.export()>"Export project"</button>
                <button on:click=move |_| project.save()>"Try again"</button>
            </Problem>
        })
    };
    let content = move || {
        let place = place.get();
        window().scroll_to_with_x_and_y(0.0, 0.0);
        match place {
            Place::Start => view! { <Start project /> }.into_any(),
            Place::Table { id, .. } => view! { <table::TablePage project id /> }.into_any(),
            Place::Sql => view! { <sql::SqlPage project /> }.into_any(),
            Place::Run { id, .. } => view! { <run::RunPage project id /> }.into_any(),
            Place::Compare => view! { <compare::ComparePage project /> }.into_any(),
            Place::Stream => view! { <stream::StreamPage project /> }.into_any(),
        }
    };
    view! {
        <div class="workspace">
            <rail::Rail project place />
            <main class="stack">{unsaved}{content}</main>
        </div>
    }
}

/// Goes on to the newest result, the first table or the stream; an empty project asks for a file.
#[component]
fn Start(project: OpenProject) -> impl IntoView {
    Effect::new(move |_| {
        let newest_run = project.with(|project| project.runs.last().map(|run| Place::run(run.id)));
        let first = newest_run
            .or_else(|| project.with(|project| project.tables.first().map(|table| Place::table(table.id))))?;
        session().redirect(Route::Project(project.id.get_untracked(), first));
        Some(())
    });
    spawn_local(async move {
        let id = project.id.get_untracked();
        let has_stream = storage::checkpoint(&id, None).await.is_ok_and(|stored| stored.is_some());
        if has_stream && session().route.get_untracked() == Route::Project(id.clone(), Place::Start) {
            session().redirect(Route::Project(id, Place::Stream));
        }
    });
    view! {
        <h1 class="hidden-label">"An empty project"</h1>
        <home::DropZone />
    }
}
