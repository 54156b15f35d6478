//! The pipeline editor: feature steps in order, the open one with its columns, settings and preview.

use std::collections::BTreeSet;

use kindling_recipe::steps::Step;
use kindling_recipe::words::list;
use kindling_recipe::{Catalogue, Entry, Part, Recipe};
use leptos::prelude::*;

use super::draft::Draft;
use crate::components::form::{AddPart, ColumnTicks, PartFields};
use crate::components::{Problem, loaded};
use crate::figures::{Blocks, Card};
use crate::latest::Latest;

#[component]
pub fn Pipeline(draft: Draft) -> impl IntoView {
    let steps = draft.part(|recipe| recipe.features.clone());
    let open = RwSignal::new(None::<usize>);
    let step = move |(place, kind): (usize, String)| {
        let entry = Step::entry(&kind).ok()?;
        let (label, help) = (entry.label, entry.help);
        let part = Memo::new(move |_| steps.read().get(place).cloned().unwrap_or_default());
        let is_open = move || open.get() == Some(place);
        let applies_to = move || match &part.read().columns[..] {
            [] => "all columns that suit".into(),
            columns => list(columns.iter().cloned()),
        };
        let swap_with = move |other: usize| {
            open.set(None);
            draft.edit(|recipe| recipe.features.swap(place, other));
        };
        let remove = move |_| {
            open.set(None);
            draft.edit(|recipe| drop(recipe.features.remove(place)));
        };
        Some(view! {
            <div class="part step">
                <button
                    class="unfold"
                    aria-expanded=move || is_open().to_string()
                    on:click=move |_| open.set((!is_open()).then_some(place))
                >
                    <b>{format!("{}. {label}", place + 1)}</b>
                    <span class="tag">{applies_to}</span>
                    <small>{help}</small>
                </button>
                <button
                    class="icon"
                    aria-label=format!("Move {label} up")
                    disabled=place == 0
                    on:click=move |_| swap_with(place - 1)
                >
                    "↑"
                </button>
                <button
                    class="icon"
                    aria-label=format!("Move {label} down")
                    disabled=move || place + 1 == steps.read().len()
                    on:click=move |_| swap_with(place + 1)
                >
                    "↓"
                </button>
                <button class="icon" aria-label=format!("Remove {label}") on:click=remove>
                    "×"
                </button>
                <Show when=is_open>
                    <OpenStep draft place entry=entry.clone() part />
                </Show>
            </div>
        })
    };
    let entries =
        Signal::derive(move || Step::entries().into_iter().filter(|entry| entry.suits(draft.task().get())).collect());
    let add = move |part: Part| {
        open.set(Some(steps.read_untracked().len()));
        draft.edit(|recipe| recipe.features.push(part));
    };
    view! {
        <Card
            title="Feature steps"
            caption="Optional. Missing values, categories, dates and scaling are taken care of without them. \
            Steps run in order, and learn only from the training rows."
        >
            <For
                each=move || steps.get().into_iter().map(|step| step.kind).enumerate()
                key=Clone::clone
                children=step
            />
            <AddPart label="Add a step" entries on_add=add />
        </Card>
    }
}

#[component]
fn OpenStep(draft: Draft, place: usize, entry: Entry, part: Memo<Part>) -> impl IntoView {
    // Only what reaches this step, so that changing a model does not run the preview again.
    let so_far = draft.part(move |recipe| {
        let features = recipe.features.iter().take(place + 1).cloned().collect();
        Some(Recipe { features, models: Vec::new(), validation: None, ..recipe.clone() })
    });
    let preview = Latest::new(move || {
        let (table, recipe) = (draft.table(), so_far.get());
        async move { table.preview(recipe.ok_or(kindling_recipe::Error::new("There is no recipe yet."))?, place).await }
    });
    let set = move |part: Part| {
        draft.edit(|recipe| recipe.features.get_mut(place).into_iter().for_each(|step| *step = part.clone()))
    };
    let columns = Memo::new(move |_| preview.with(|preview| preview.columns.clone()).unwrap_or_default());
    let ticked = Memo::new(move |_| part.read().columns.iter().cloned().collect::<BTreeSet<_>>());
    // In the table's order. A name that no longer reaches the step drops out at the next tick.
    let on_tick = move |names: Vec<String>, on: bool| {
        let names = BTreeSet::from_iter(names);
        let chosen = |name: &String| if names.contains(name) { on } else { ticked.read().contains(name) };
        set(Part {
            columns: columns.get().into_iter().map(|column| column.name).filter(chosen).collect(),
            ..part.get()
        });
    };
    view! {
        <div class="stack step-body">
            <div class="field">
                <span>"Apply to"</span>
                <ColumnTicks label="Apply to" columns ticked on_tick />
                <small>"With none ticked, it applies to every column that suits it."</small>
            </div>
            <PartFields entry part on_change=set searchable=true />
            {loaded(
                preview,
                |preview| match preview.blocks {
                    Ok(blocks) => view! { <Blocks blocks /> }.into_any(),
                    Err(error) => view! { <Problem message=error.message /> }.into_any(),
                },
            )}
        </div>
    }
}
