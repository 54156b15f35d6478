use leptos::prelude::*;

use super::demos::Demos;
use crate::route::Route;

#[component]
pub fn Help() -> impl IntoView {
    view! {
        <main class="prose">
            <div inner_html=include_str!("help.html")></div>
            <h2>"The samples"</h2>
            <Demos view="credits" />
            <p>
                <a href=Route::Home.href()>"Back to the start"</a>
            </p>
        </main>
    }
}
