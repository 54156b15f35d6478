use leptos::prelude::*;

/// A button that opens a list of [`MenuItem`]s. static/start/menus.js closes it.
#[component]
pub fn Menu(
    label: &'static str,
    /// It shows three dots, and the label is for screen readers only.
    #[prop(optional)]
    dots: bool,
    children: Children,
) -> impl IntoView {
    view! {
        <details class=if dots { "menu dots" } else { "menu" }>
            <summary class="button" aria-label=dots.then_some(label)>
                {label}
            </summary>
            <div>{children()}</div>
        </details>
    }
}

#[component]
pub fn MenuItem(
    #[prop(into)] label: String,
    #[prop(optional, into)] help: Option<String>,
    #[prop(into)] on_choose: Callback<()>,
) -> impl IntoView {
    let help = help.map(|help| view! { <small>{help}</small> });
    view! { <button on:click=move |_| on_choose.run(())>{label}{help}</button> }
}
