use leptos::prelude::*;

use crate::route::{Place, Route, slug};
use crate::session::{OpenProject, session};

/// Links to the tabs of a place.
#[component]
pub fn Tabs(
    project: OpenProject,
    place: Place,
    #[prop(into)] titles: Signal<Vec<String>>,
    #[prop(into)] shown: Signal<String>,
) -> impl IntoView {
    let link = move |title: String| {
        let (place, tab) = (place.with_tab(&title), slug(&title));
        let current = move || (slug(&shown.get()) == tab).then_some("page");
        view! {
            <a href=move || project.href(place.clone()) aria-current=current>
                {title}
            </a>
        }
    };
    view! {
        <nav class="tabs" aria-label="Views">
            <For each=move || titles.get() key=String::clone children=link />
        </nav>
    }
}

/// The tab that the address names, or else the first.
pub fn shown_tab(titles: Signal<Vec<String>>) -> Memo<String> {
    Memo::new(move |_| {
        let named = session().route.with(|route| match route {
            Route::Project(_, place) => place.tab().into(),
            _ => String::new(),
        });
        let titles = titles.read();
        titles.iter().find(|title| slug(title) == named).or(titles.first()).cloned().unwrap_or_default()
    })
}
