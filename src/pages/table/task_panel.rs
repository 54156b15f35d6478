//! "What do you want to do?": the task, what it asks first, and Train.

use kindling_recipe::model::LeftOut;
use kindling_recipe::words::{count, list, plural, quoted};
use kindling_recipe::{Recipe, Task};
use leptos::prelude::*;

use super::SETUP_TAB;
use super::draft::Draft;
use super::predict::PredictFields;
use super::setup::TaskSettings;
use super::tasks::TaskChoice;
use crate::components::form::ColumnTicks;
use crate::components::{Busy, Problem};
use crate::latest::Latest;
use crate::route::Place;
use crate::workers;

#[component]
pub fn TaskPanel(draft: Draft) -> impl IntoView {
    let waiting = move || match draft.advice.error() {
        Some(error) => view! { <Problem message=error.message /> }.into_any(),
        None => view! { <Busy label="Looking at the columns…" /> }.into_any(),
    };
    view! {
        <section class="card panel stack" aria-label="What do you want to do?">
            <h2>"What do you want to do?"</h2>
            <Show when=move || draft.recipe.read().is_some() fallback=waiting>
                <TaskChoice draft />
                <Form draft />
            </Show>
        </section>
    }
}

#[component]
fn Form(draft: Draft) -> impl IntoView {
    let (advice, task) = (draft.advice, draft.task());
    let predicts = Memo::new(move |_| task.get().predicts());
    let ticked = Memo::new(move |_| draft.ticked());
    let checked = Latest::new(move || {
        let recipe = draft.recipe.get().filter(|recipe| !recipe.task.predicts());
        let study = recipe.map(|recipe| draft.project.study(draft.table_id, recipe));
        async move { if let Some(study) = study { workers::check(study?).await } else { Ok(()) } }
    });
    let obstacle = move || {
        if !predicts.get() {
            return checked.error().map(|error| error.message);
        }
        let nothing_ticked =
            ticked.read().is_empty() && draft.recipe.read().as_ref().is_some_and(|recipe| recipe.features.is_empty());
        let obstacle =
            advice.error().map(|error| error.message).or(advice.with(|advice| advice.obstacle.clone()).flatten());
        obstacle.or_else(|| nothing_ticked.then(|| "There is no column to learn from. Tick at least one.".into()))
    };
    // A check may lag behind a field that was just left for this button, so only the advice holds it back.
    let held_back = move || predicts.get() && (!draft.is_settled() || obstacle().is_some());
    let setup = Place::table(draft.table_id).with_tab(SETUP_TAB);
    let automatic = draft.part(|recipe| recipe.models.is_empty());
    view! {
        <Show when=move || predicts.get()>
            <PredictFields draft />
        </Show>
        <Show when=move || task.get().about().takes_features>
            <LearnFrom draft ticked />
        </Show>
        <div class="stack asked" hidden=move || !automatic.get()>
            <TaskSettings draft asked=true />
        </div>
        <a class="quiet more" href=move || draft.project.href(setup.clone())>
            {move || if predicts.get() { "Features, models and validation" } else { "More settings" }}
            <small>{draft.part(customised)}</small>
        </a>
        {move || obstacle().map(|message| view! { <Problem message /> })}
        <button class="primary large" disabled=held_back on:click=move |_| draft.train()>
            {move || start_label(task.get())}
        </button>
    }
}

/// On the button that starts the task.
pub fn start_label(task: Task) -> &'static str {
    if task.about().trains { "Train" } else { "Run" }
}

#[component]
fn LearnFrom(draft: Draft, ticked: Memo<std::collections::BTreeSet<String>>) -> impl IntoView {
    let inputs = Memo::new(move |_| draft.inputs());
    let left_out =
        move || explain(draft.left_out().iter().filter(|left| !ticked.read().contains(&left.column)).collect());
    view! {
        <div class="field">
            <span>"Learn from"</span>
            <details class="picker">
                <summary>
                    {move || format!("{} of {}", count(ticked.read().len()), plural(inputs.read().len(), "column"))}
                </summary>
                <ColumnTicks label="Learn from" columns=inputs ticked on_tick=move |names, on| draft.tick(names, on) />
            </details>
            <small>{left_out}</small>
        </div>
    }
}

fn explain(left_out: Vec<&LeftOut>) -> Option<String> {
    match left_out[..] {
        [] => None,
        [LeftOut { column, reason }] => Some(format!("{} is left out: {reason}.", quoted(column))),
        _ => Some(format!(
            "{} are left out. Tick one to use it anyway.",
            list(left_out.iter().map(|left| quoted(&left.column)))
        )),
    }
}

fn customised(recipe: &Recipe) -> String {
    let counted = |n: usize, noun| (n > 0).then(|| plural(n, noun));
    let is_folded = |key: &&String| !recipe.task.about().asks.contains(&key.as_str());
    let options = recipe.options.keys().filter(is_folded).count() + usize::from(recipe.validation.is_some());
    let parts = [
        counted(recipe.features.len(), "feature step"),
        counted(recipe.models.len(), "model"),
        counted(options, "other setting"),
    ];
    match list(parts.into_iter().flatten()) {
        chosen if chosen.is_empty() => "All automatic".into(),
        chosen => format!("{chosen} chosen"),
    }
}
