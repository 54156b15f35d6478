//! The empty, busy and failed states that every view has.

use leptos::prelude::*;

use crate::latest::Latest;

/// The view of an answer, or that it is on its way, or why it did not come.
pub fn loaded<T: Clone + Send + Sync, V: IntoView + 'static>(
    latest: Latest<T>,
    show: impl Fn(T) -> V + Send + 'static,
) -> impl IntoView {
    move || match latest.get() {
        None => view! { <Busy /> }.into_any(),
        Some(Err(error)) => view! { <Problem message=error.message /> }.into_any(),
        Some(Ok(value)) => untrack(|| show(value)).into_any(),
    }
}

#[component]
pub fn Busy(#[prop(default = "Working…")] label: &'static str) -> impl IntoView {
    view! {
        <p class="busy" role="status">
            {label}
        </p>
    }
}

#[component]
pub fn Problem(#[prop(into)] message: String, #[prop(optional)] children: Option<Children>) -> impl IntoView {
    view! {
        <div class="banner problem">
            <p role="alert">{message}</p>
            {children.map(|actions| view! { <div class="actions">{actions()}</div> })}
        </div>
    }
}

#[component]
pub fn Empty(title: &'static str, children: Children) -> impl IntoView {
    view! {
        <div class="empty">
            <h2>{title}</h2>
            {children()}
        </div>
    }
}

#[component]
pub fn ProgressBar(label: &'static str, #[prop(into)] share: Signal<f64>) -> impl IntoView {
    view! {
        <div class="progress" role="progressbar" aria-label=label aria-valuenow=move || (share.get() * 100.0) as u32>
            <div style:transform=move || format!("scaleX({})", share.get())></div>
        </div>
    }
}
