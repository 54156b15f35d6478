use leptos::prelude::*;

use super::table::ChoosingTask;
use crate::components::FileButton;
use crate::route::Place;
use crate::session::{OpenProject, session};

#[component]
pub fn Rail(project: OpenProject, place: Memo<Place>) -> impl IntoView {
    let link = move |to: Place, label: String| {
        let here = to.clone();
        view! {
            <a
                href=move || project.href(to.clone())
                title=label.clone()
                aria-current=move || (place.get() == here).then_some("page")
            >
                <bdi>{label.clone()}</bdi>
            </a>
        }
    };
    let tables = Memo::new(move |_| {
        project.with(|project| project.tables.iter().map(|table| (table.id, table.name.clone())).collect::<Vec<_>>())
    });
    let kept = Memo::new(move |_| {
        project.with(|project| project.runs.iter().map(|run| (run.id, run.title.clone())).collect::<Vec<_>>())
    });
    let runs = move || {
        let training = session().training.get().filter(|training| training.project == project);
        let training = training.map(|training| (training.run, training.title)).filter(|run| !kept.read().contains(run));
        kept.get().into_iter().chain(training).collect::<Vec<_>>()
    };
    let ChoosingTask(choosing) = expect_context();
    let new_task = move |_| {
        let on_screen = match place.get() {
            Place::Table { id, .. } => Some(id),
            Place::Run { id, .. } => project.peek(|project| Some(project.run(id)?.record.as_ref()?.table)),
            _ => None,
        };
        let tables = tables.get();
        if let Some((id, _)) = tables.iter().find(|(id, _)| Some(*id) == on_screen).or(tables.last()) {
            choosing.set(true);
            project.go(Place::table(*id));
        }
    };
    view! {
        <nav class="rail" aria-label="Project">
            <h2>"Data"</h2>
            <For each=move || tables.get() key=Clone::clone children=move |(id, name)| link(Place::table(id), name) />
            <Show when=move || !tables.read().is_empty()>{link(Place::Sql, "SQL".into())}</Show>
            <FileButton label="+ Add a file" class="soft" />
            <h2 hidden=move || tables.read().is_empty() && kept.read().is_empty()>"Results"</h2>
            <For each=runs key=Clone::clone children=move |(id, title)| link(Place::run(id), title) />
            <Show when=move || { kept.read().len() > 1 }>{link(Place::Compare, "Compare results".into())}</Show>
            <button class="soft" hidden=move || tables.read().is_empty() on:click=new_task>
                "+ New task"
            </button>
            <h2>"Live"</h2>
            {link(Place::Stream, "Stream".into())}
        </nav>
    }
}
