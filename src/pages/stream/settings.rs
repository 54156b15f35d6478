//! A bar of the main settings, and the rest folded away.

use gloo::utils::document;
use kindling_recipe::live::{Command, FormField};
use leptos::html;
use leptos::prelude::*;

use super::{StreamSignals, keyed};
use crate::components::Select;

#[component]
pub fn Settings(stream: StreamSignals) -> impl IntoView {
    let unfolded = RwSignal::new(false);
    let groups = Memo::new(move |_| {
        let mut groups: Vec<_> = stream.form.read().iter().map(|field| field.group.clone()).collect();
        groups.dedup();
        groups.retain(|group| !group.is_empty());
        groups
    });
    let group = move |group: String| {
        view! {
            <section>
                <h2>{group.clone()}</h2>
                <div class="fields">{fields(stream, group)}</div>
            </section>
        }
        .into_any()
    };
    view! {
        <div class="card settings">
            <div class="row wrap">{fields(stream, String::new())}</div>
            <button
                class="unfold soft"
                aria-expanded=move || unfolded.get().to_string()
                on:click=move |_| unfolded.set(!unfolded.get())
            >
                "More settings"
            </button>
            <div class="stack folded" hidden=move || !unfolded.get()>
                {keyed(groups, Callback::new(group))}
            </div>
        </div>
    }
}

fn fields(stream: StreamSignals, group: String) -> impl IntoView {
    let keys = Memo::new(move |_| {
        stream.form.read().iter().filter(|field| field.group == group).map(|field| field.key.clone()).collect()
    });
    keyed(keys, Callback::new(move |key| view! { <Setting stream key /> }.into_any()))
}

#[component]
fn Setting(stream: StreamSignals, key: String) -> impl IntoView {
    // No memo: a value that was refused comes back unchanged, and must take the place of what was typed.
    let field =
        Signal::derive(move || stream.form.read().iter().find(|field| field.key == key).cloned().unwrap_or_default());
    let FormField { key, label, help, choices, group, .. } = field.get_untracked();
    let value = Signal::derive(move || field.get().value);
    let set = move |value| stream.send(Command::Set { key: field.get_untracked().key, value });
    let control = if choices.is_empty() {
        let input = NodeRef::<html::Input>::new();
        Effect::new(move |_| {
            let (input, value) = (input.get()?, value.get());
            (document().active_element().as_ref() != Some(&**input)).then(|| input.set_value(&value))
        });
        view! {
            <label class="field">
                <span>{label}</span>
                <input node_ref=input spellcheck="false" on:change=move |event| set(event_target_value(&event)) />
            </label>
        }
        .into_any()
    } else {
        let choices = Memo::new(move |_| field.get().choices);
        view! { <Select label choices value on_change=set /> }.into_any()
    };
    view! {
        <div class="setting" data-key=key title=group.is_empty().then(|| help.clone())>
            {control}
            <small hidden=group.is_empty()>{help.clone()}</small>
        </div>
    }
}
