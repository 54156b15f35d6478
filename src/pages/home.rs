use js_sys::Date;
use kindling_recipe::words::plural;
use leptos::prelude::*;

use super::bar::ProjectMenu;
use super::demos::Demos;
use crate::components::{FileButton, PasteDialog};
use crate::latest::Latest;
use crate::project::Project;
use crate::project::storage::{self, Listing};
use crate::route::{Place, Route};
use crate::session::{Saving, session};

#[component]
pub fn Home() -> impl IntoView {
    view! {
        <main class="home">
            <div class="hero">
                <h1>"Train a model on your own data"</h1>
                <p>"Nothing to install, no account, no upload. It all runs in this tab."</p>
            </div>
            <DropZone />
            <section>
                <h2>"Or try a sample"</h2>
                <Demos view="cards" />
            </section>
            <Projects />
        </main>
    }
}

#[component]
pub fn DropZone() -> impl IntoView {
    let pasting = RwSignal::new(false);
    view! {
        <div class="drop">
            <h2>"Drop a file or a folder here"</h2>
            <p class="soft">"CSV, Excel, JSON, Parquet, text, PDFs or scans, or a saved model or project."</p>
            <FileButton label="Choose a file" class="button primary large" />
            <div class="row">
                <FileButton label="Choose a folder" class="link" folder=true />
                <button class="link" on:click=move |_| pasting.set(true)>
                    "Paste a table or text"
                </button>
            </div>
        </div>
        <PasteDialog open=pasting />
    }
}

#[component]
fn Projects() -> impl IntoView {
    let projects = session().projects;
    let stored = Latest::new(move || {
        projects.read().iter().for_each(|project| project.saving.track());
        storage::list()
    });
    // Those that could not be saved come first, as they are in this tab.
    let listed = Memo::new(move |_| {
        let failed = projects.get().into_iter().filter(|open| matches!(open.saving.get(), Saving::Failed(_)));
        let listing = |project: &Project| Listing {
            name: project.name.clone(),
            contents: project.contents(),
            ..Listing::default()
        };
        let mut listed: Vec<_> = failed.map(|open| (open.id.get(), open.with(listing), false)).collect();
        for (id, listing) in stored.value().unwrap_or_default() {
            if listed.iter().all(|(other, ..)| *other != id) {
                listed.push((id, listing, true));
            }
        }
        listed
    });
    let row = |(id, listing, saved): (String, Listing, bool)| {
        view! {
            <li>
                <a href=Route::Project(id.clone(), Place::Start).href()>
                    <bdi>{listing.name.clone()}</bdi>
                    <small>{listing.contents}</small>
                </a>
                {match saved {
                    true => {
                        view! { <small>{(listing.saved_at > 0.0).then(|| ago(listing.saved_at))}</small> }.into_any()
                    }
                    false => view! { <span class="tag bad">"Not saved"</span> }.into_any(),
                }}
                <ProjectMenu id name=listing.name />
            </li>
        }
    };
    view! {
        <Show when=move || !listed.read().is_empty()>
            <section>
                <h2>"Your projects"</h2>
                <ul class="card projects" aria-label="Your projects">
                    <For each=move || listed.get() key=|(id, listing, _)| (id.clone(), listing.revision) children=row />
                </ul>
            </section>
        </Show>
        <Show when=move || stored.error().is_some()>
            <p class="banner warning">
                "This browser does not let Kindling store projects. Everything works, but export what you want \
                 to keep before you close the tab."
            </p>
        </Show>
    }
}

fn ago(then: f64) -> String {
    match ((Date::now() - then) / 60_000.0) as usize {
        0 => "just now".into(),
        minutes @ ..60 => format!("{} ago", plural(minutes, "minute")),
        minutes @ ..1440 => format!("{} ago", plural(minutes / 60, "hour")),
        minutes => format!("{} ago", plural(minutes / 1440, "day")),
    }
}
