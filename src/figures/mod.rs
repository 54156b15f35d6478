//! The parts of a report on screen.

mod blocks;

use kindling_recipe::report::{Action, Remedy, Warning};
use leptos::prelude::*;

pub use blocks::{Blocks, Drawing, RunLinks, preload_charts};

pub type Report = kindling_recipe::report::Report<Drawing>;

const WARNINGS_AT_FIRST: usize = 3;

#[component]
pub fn Card(#[prop(into)] title: String, #[prop(into)] caption: Signal<String>, children: Children) -> impl IntoView {
    view! {
        <section class="card block">
            <header>
                <h3>{title}</h3>
                <small>{caption}</small>
            </header>
            {children()}
        </section>
    }
}

/// Warnings, each with the button that applies its remedy.
#[component]
pub fn Warnings(warnings: Vec<Warning>, #[prop(into)] on_remedy: Callback<(Action,)>) -> impl IntoView {
    let folded = warnings.len().checked_sub(WARNINGS_AT_FIRST).filter(|&more| more > 1);
    let unfolded = RwSignal::new(folded.is_none());
    let banner = move |(place, Warning { title, message, remedy, .. })| {
        let button = remedy.map(|Remedy { label, action }| {
            view! { <button on:click=move |_| on_remedy.run((action.clone(),))>{label}</button> }
        });
        let message = message.strip_prefix(&title).unwrap_or(&message).to_string();
        view! {
            <div class="banner warning" hidden=move || { place >= WARNINGS_AT_FIRST && !unfolded.get() }>
                <p>
                    <b>{title}</b>
                    " "
                    {message}
                </p>
                {button}
            </div>
        }
    };
    let more = move || {
        let more = folded.filter(|_| !unfolded.get())?;
        Some(view! {
            <button class="link" on:click=move |_| unfolded.set(true)>
                {format!("{more} more warnings")}
            </button>
        })
    };
    view! { <div class="warnings">{warnings.into_iter().enumerate().map(banner).collect_view()}{more}</div> }
}
