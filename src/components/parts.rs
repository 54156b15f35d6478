//! Small parts that look the same on every screen.

use kindling_recipe::words::plural;
use leptos::prelude::*;

/// How many fields Try it starts with.
pub const FIELDS_AT_FIRST: usize = 6;
pub const FIELDS_A_STEP: usize = 50;

/// A title over a line of detail, with its buttons beside it.
#[component]
pub fn Title(
    #[prop(into)] text: String,
    #[prop(optional, into)] detail: String,
    /// Of a part of the screen, not the whole.
    #[prop(optional)]
    minor: bool,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    view! {
        <header class="heading">
            <div>
                {if minor { view! { <h2>{text}</h2> }.into_any() } else { view! { <h1>{text}</h1> }.into_any() }}
                <p class="soft">{detail}</p>
            </div>
            {children.map(|actions| view! { <div class="actions">{actions()}</div> })}
        </header>
    }
}

/// A remark, with the button that acts on it.
#[component]
pub fn Banner(
    #[prop(default = "note")] tone: &'static str,
    text: String,
    action: &'static str,
    #[prop(into)] on_act: Callback<()>,
) -> impl IntoView {
    view! {
        <div class=format!("banner {tone}")>
            <p role="status">{text}</p>
            <button on:click=move |_| on_act.run(())>{action}</button>
        </div>
    }
}

/// Unfolds a long form step by step, and at the end folds it again.
#[component]
pub fn More(total: usize, shown: RwSignal<usize>) -> impl IntoView {
    let at_first = shown.get_untracked();
    let label = move || match total.saturating_sub(shown.get()) {
        0 => "Fewer fields".into(),
        hidden => plural(hidden, "more field"),
    };
    let step = move |_| shown.update(|shown| *shown = if *shown < total { *shown + FIELDS_A_STEP } else { at_first });
    (total > at_first).then(|| view! { <button class="link" on:click=step>{label}</button> })
}
