use kindling_recipe::learners::Learner;
use kindling_recipe::settings::Setting;
use kindling_recipe::{Catalogue, Entry, Part};
use leptos::prelude::*;
use serde_json::Value;

use super::{Names, SettingField};
use crate::components::{Offer, OfferDialog};

/// Every setting of one model, step or validation.
#[component]
pub fn PartFields(
    entry: Entry,
    #[prop(into)] part: Signal<Part>,
    #[prop(into)] on_change: Callback<(Part,)>,
    #[prop(optional)] searchable: bool,
) -> AnyView {
    let (declared, task) = (StoredValue::new(entry.settings.clone()), expect_context::<Names>().task);
    let field = move |setting: Setting| {
        let (key, own) = (setting.key, setting.clone());
        let is_searched = move |(other, _): (&str, _)| part.read().search.contains_key(other);
        let applies = move || {
            own.when.is_some_and(is_searched) || own.applies(task.get(), &part.read().values, &declared.read_value())
        };
        let values = Memo::new(move |_| {
            let part = part.read();
            part.search.get(key).cloned().unwrap_or_else(|| part.values.get(key).cloned().into_iter().collect())
        });
        let on_change = move |mut values: Vec<Value>| {
            let mut part = part.get_untracked();
            part.search.remove(key);
            part.values.remove(key);
            if values.len() > 1 {
                part.search.insert(key.into(), values);
            } else {
                part.values.extend(values.pop().map(|value| (key.into(), value)));
            }
            on_change.run((part,));
        };
        view! {
            <Show when=applies>
                <SettingField setting=setting.clone() values on_change searchable />
            </Show>
        }
    };
    view! { <div class="fields">{entry.settings.into_iter().map(field).collect_view()}</div> }.into_any()
}

/// A list of models, each folded over its settings.
#[component]
pub fn Parts(
    #[prop(into)] parts: Signal<Vec<Part>>,
    #[prop(into)] on_change: Callback<(Vec<Part>,)>,
    #[prop(optional)] searchable: bool,
) -> AnyView {
    let task = expect_context::<Names>().task;
    let edit = move |change: &dyn Fn(&mut Vec<Part>)| {
        let mut parts = parts.get_untracked();
        change(&mut parts);
        on_change.run((parts,));
    };
    let model = move |(place, kind): (usize, String)| {
        let entry = Learner::entry(&kind).ok()?;
        let part = Memo::new(move |_| parts.read().get(place).cloned().unwrap_or_default());
        let on_change = move |part: Part| edit(&|parts| parts[place] = part.clone());
        let state = move || match (part.read().search.is_empty(), part.read().values.is_empty()) {
            (false, _) => Some("searched"),
            (_, false) => Some("changed"),
            _ => None,
        };
        let (label, help) = (entry.label, entry.help);
        Some(view! {
            <div class="part">
                <details class="fold">
                    <summary>
                        <b>{label}</b>
                        {move || state().map(|state| view! { <span class="tag">{state}</span> })}
                        <small>{help}</small>
                    </summary>
                    <PartFields entry part on_change searchable />
                </details>
                <button
                    class="icon"
                    aria-label=format!("Remove {label}")
                    on:click=move |_| edit(&|parts| drop(parts.remove(place)))
                >
                    "×"
                </button>
            </div>
        })
    };
    let kinds = move || parts.get().into_iter().map(|part| part.kind).enumerate();
    let entries =
        Signal::derive(move || Learner::entries().into_iter().filter(|entry| entry.suits(task.get())).collect());
    view! {
        <For each=kinds key=Clone::clone children=model />
        <AddPart label="Add a model" entries on_add=move |part: Part| edit(&|parts| parts.push(part.clone())) />
    }
    .into_any()
}

/// A button that opens a catalogue to choose from.
#[component]
pub fn AddPart(
    label: &'static str,
    #[prop(into)] entries: Signal<Vec<Entry>>,
    #[prop(into)] on_add: Callback<(Part,)>,
) -> impl IntoView {
    let open = RwSignal::new(false);
    let offer = |entry: &Entry| Offer { label: entry.label, help: entry.help, doubt: None };
    let offers = Signal::derive(move || entries.read().iter().map(offer).collect());
    let add = move |place: usize| on_add.run((Part::new(entries.get_untracked()[place].key),));
    view! {
        <div>
            <button on:click=move |_| open.set(true)>{label}</button>
        </div>
        <OfferDialog title=label offers open on_choose=add />
    }
}
