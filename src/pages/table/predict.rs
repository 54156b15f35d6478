//! What only prediction asks: the column, and whether it holds classes or numbers.

use kindling_recipe::Task;
use kindling_recipe::words::plural;
use leptos::prelude::*;

use super::draft::Draft;
use crate::components::{Select, column_choices};

#[component]
pub fn PredictFields(draft: Draft) -> impl IntoView {
    let (advice, task) = (draft.advice, draft.task());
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
    }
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
