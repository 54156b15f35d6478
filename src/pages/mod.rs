mod bar;
mod compare;
mod demos;
mod home;
mod how_it_works;
mod rail;
mod run;
mod sql;
mod stream;
mod table;
mod workspace;

use gloo::events::EventListener;
use gloo::utils::{document, window};
use kindling_recipe::words::quoted;
use leptos::prelude::*;

use crate::browser::is_embedded;
use crate::components::{DropCatcher, IncomingFiles, Problem};
use crate::route::Route;
use crate::session::session;
use crate::workers;

#[component]
pub fn Shell() -> impl IntoView {
    let session = session();
    if let Some(splash) = document().get_element_by_id("splash") {
        splash.remove();
    }
    // The engine is no part of the first screen: it loads at the first sign of a person.
    for sign in ["pointermove", "pointerdown", "keydown", "dragenter"] {
        EventListener::once(&window(), sign, |_| workers::warm_up()).forget();
    }
    Effect::new(move || {
        let name = session.project().map(|project| project.with(|project| format!("{} · ", project.name)));
        document().set_title(&format!("{}Kindling", name.unwrap_or_default()));
    });
    // Within a project the workspace follows the address by itself.
    let page = Memo::new(move |_| match session.route.get() {
        Route::Project(..) => None,
        other => Some(other),
    });
    view! {
        <bar::Bar />
        {move || match page.get() {
            Some(Route::Help) => view! { <main class="prose"><demos::Demos view="help" /></main> }.into_any(),
            Some(Route::Open(query)) => view! { <main><demos::Demos view="open" query /></main> }.into_any(),
            Some(_) => view! { <home::Home /> }.into_any(),
            None => view! { <workspace::Workspace /> }.into_any(),
        }}
        <aside class="toasts" aria-label="Messages">
            <IncomingFiles />
            <Downloads />
            <Notices />
        </aside>
        {(!is_embedded()).then(DropCatcher)}
    }
}

#[component]
fn Downloads() -> impl IntoView {
    let banner = |name: String| {
        view! {
            <div class="banner reading">
                <p>{format!("Making {}", quoted(&name))}</p>
                <button on:click=move |_| session().cancel_download(&name)>"Cancel"</button>
            </div>
        }
    };
    let names = || session().downloads.read().iter().map(|(name, _)| name.clone()).collect::<Vec<_>>();
    view! { <For each=names key=String::clone children=banner /> }
}

#[component]
fn Notices() -> impl IntoView {
    let notices = session().notices;
    let notice = move |message: String| {
        let text = message.clone();
        view! {
            <Problem message=text>
                <button on:click=move |_| notices.update(|all| all.retain(|other| *other != message))>"Dismiss"</button>
            </Problem>
        }
    };
    view! { <For each=move || notices.get() key=String::clone children=notice /> }
}
