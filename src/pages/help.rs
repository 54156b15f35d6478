use leptos::prelude::*;

use crate::components::loaded;
use crate::latest::Latest;
use crate::route::Route;
use crate::samples::{self, Sample};

#[component]
pub fn Help() -> impl IntoView {
    let credit = |Sample { name, credit, .. }| {
        view! {
            <li>
                <b>{name}". "</b>
                {credit}
            </li>
        }
    };
    view! {
        <main class="prose">
            <div inner_html=include_str!("help.html")></div>
            <h2>"The samples"</h2>
            {loaded(
                Latest::new(samples::list),
                move |samples| view! { <ul>{samples.into_iter().map(credit).collect_view()}</ul> },
            )}
            <p>
                <a href=Route::Home.href()>"Back to the start"</a>
            </p>
        </main>
    }
}
