use leptos::prelude::*;

use crate::components::{Confirm, Menu, MenuItem, NameDialog};
use crate::route::Route;
use crate::session::{OpenProject, Saving, session};

#[component]
pub fn Bar() -> impl IntoView {
    let project = Memo::new(|_| session().project());
    view! {
        <header class="bar">
            <a class="brand" href=Route::Home.href() aria-label="Kindling, home">
                <img src="icon.svg" alt="" />
                <span>"Kindling"</span>
            </a>
            {move || project.get().map(|project| view! { <ProjectTitle project /> })}
            <span class="tag good push private">"Your data stays on this device"</span>
            <a class="quiet" href=Route::Help.href()>
                "Help"
            </a>
        </header>
    }
}

#[component]
fn ProjectTitle(project: OpenProject) -> impl IntoView {
    let name = Memo::new(move |_| project.with(|project| project.name.clone()));
    let state = move || match project.saving.get() {
        Saving::Saved => "Saved",
        Saving::Busy => "Saving…",
        Saving::Failed(_) => "Not saved",
    };
    view! {
        <span class="soft" aria-hidden="true">
            "/"
        </span>
        <bdi class="project-name">{name}</bdi>
        <span class="tag" class:bad=move || matches!(project.saving.get(), Saving::Failed(_))>
            {state}
        </span>
        <ProjectMenu id=project.id name />
    }
}

/// Rename, export and delete, for a project that need not be open.
#[component]
pub fn ProjectMenu(#[prop(into)] id: Signal<String>, #[prop(into)] name: Signal<String>) -> impl IntoView {
    let (renaming, deleting) = (RwSignal::new(false), RwSignal::new(false));
    let rename = move |name: String| {
        let id = id.get_untracked();
        session().attempt(async move {
            session().open_project(&id).await.map(|open| open.edit(|project| project.name = name))
        });
    };
    let export = move || {
        let id = id.get_untracked();
        session().attempt(async move { session().open_project(&id).await.map(OpenProject::export) });
    };
    let delete = move || {
        let id = id.get_untracked();
        session().go(Route::Home);
        session().attempt(async move { session().delete_project(&id).await });
    };
    view! {
        <Menu label="Project actions" dots=true>
            <MenuItem label="Rename" on_choose=move || renaming.set(true) />
            <MenuItem label="Export project" help="One file with its tables, results and models" on_choose=export />
            <MenuItem label="Delete project" on_choose=move || deleting.set(true) />
        </Menu>
        <NameDialog title="Rename the project" name open=renaming on_name=rename />
        <Confirm
            title="Delete this project?"
            text="Its tables, results and models are removed from this browser for good. Your own files are not \
            touched."
            action="Delete"
            open=deleting
            on_confirm=delete
        />
    }
}
