use kindling_recipe::model::LeftOut;
use kindling_recipe::options::{Budget, Options};
use kindling_recipe::settings::Settings;
use kindling_recipe::words::{count, list, plural, quoted};
use kindling_recipe::{Recipe, Task};
use leptos::prelude::*;

use super::SETUP_TAB;
use super::draft::Draft;
use crate::components::form::ColumnTicks;
use crate::components::{Busy, Problem, Select, choices_of, column_choices};
use crate::route::Place;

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
                <Form draft />
            </Show>
        </section>
    }
}

#[component]
fn Form(draft: Draft) -> impl IntoView {
    let (advice, task) = (draft.advice, draft.task());
    let ticked = Memo::new(move |_| draft.ticked());
    let inputs = Memo::new(move |_| draft.inputs());
    let obstacle = move || {
        let nothing_ticked =
            ticked.read().is_empty() && draft.recipe.read().as_ref().is_some_and(|recipe| recipe.features.is_empty());
        let obstacle =
            advice.error().map(|error| error.message).or(advice.with(|advice| advice.obstacle.clone()).flatten());
        obstacle.or_else(|| nothing_ticked.then(|| "There is no column to learn from. Tick at least one.".into()))
    };
    let choice = move |choice: Task, title: &'static str| {
        let possible = move || task.get() == choice || advice.with(|advice| advice.either_task) == Some(true);
        view! {
            <label class="choice">
                <input
                    type="radio"
                    name="task"
                    prop:checked=move || task.get() == choice
                    disabled=move || !possible()
                    on:change=move |_| draft.aim_at(draft.target().get_untracked(), choice)
                />
                <b>{title}</b>
                <small>{choice.label()}</small>
            </label>
        }
    };
    let left_out = move || {
        let unused = |left: &&LeftOut| !ticked.read().contains(&left.column);
        advice.with(|advice| explain(advice.left_out.iter().filter(unused).collect())).flatten()
    };
    let setup = Place::table(draft.table_id).with_tab(SETUP_TAB);
    view! {
        <div>
            <Select
                label="Column to predict"
                choices=column_choices(&draft.info.read_value().columns)
                value=draft.target()
                on_change=move |target| draft.pick_target(target)
            />
            <small>{move || advice.with(|advice| advice.description.clone())}</small>
        </div>
        <div class="choices" role="radiogroup" aria-label="Kind of prediction">
            {choice(Task::Classify, "Predict a class")}
            {choice(Task::Regress, "Predict a number")}
        </div>
        <SpreadOffer draft />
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
        <Effort draft />
        <a class="quiet more" href=move || draft.project.href(setup.clone())>
            "Features, models and validation"
            <small>{draft.part(customised)}</small>
        </a>
        {move || obstacle().map(|message| view! { <Problem message /> })}
        <button
            class="primary large"
            disabled=move || !draft.is_settled() || obstacle().is_some()
            on:click=move |_| draft.train()
        >
            "Train"
        </button>
    }
}

/// The budget matters only where the engine chooses the models.
#[component]
fn Effort(draft: Draft) -> impl IntoView {
    let budget = draft.part(|recipe| recipe.options.get("budget").and_then(|key| key.as_str()).map(String::from));
    let setting = Options::declared().into_iter().find(|setting| setting.key == "budget")?;
    let choices = choices_of::<Budget>();
    let automatic = draft.part(|recipe| recipe.models.is_empty());
    Some(view! {
        <div hidden=move || !automatic.get() title=setting.help>
            <Select
                label=setting.label
                choices
                value=Signal::derive(move || budget.get().unwrap_or_else(|| Options::default().budget.key().into()))
                on_change=move |key: String| {
                    draft.edit(|recipe| drop(recipe.options.insert("budget".into(), key.into())))
                }
            />
        </div>
    })
}

#[component]
fn SpreadOffer(draft: Draft) -> impl IntoView {
    let spreads = draft.part(|recipe| recipe.options.get("spread_labels").is_some_and(|on| *on == true));
    let set = move |on: bool| draft.edit(|recipe| drop(recipe.options.insert("spread_labels".into(), on.into())));
    let unlabelled = Memo::new(move |_| {
        draft.advice.with(|advice| advice.unlabelled).filter(|_| draft.task().get() == Task::Classify)
    });
    move || {
        let rows = unlabelled.get().filter(|&rows| rows > 0)?;
        Some(view! {
            <label class="tick top">
                <input type="checkbox" prop:checked=spreads on:change=move |event| set(event_target_checked(&event)) />
                <span>
                    "Spread labels"
                    <small>
                        {format!(
                            "Also learn from the {} without a label, by the labels of rows like them.",
                            plural(rows, "row"),
                        )}
                    </small>
                </span>
            </label>
        })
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
    let options =
        recipe.options.keys().filter(|key| *key != "budget").count() + usize::from(recipe.validation.is_some());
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
