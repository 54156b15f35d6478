//! The choice of a task: the likeliest three, and all of them in a dialog.

use kindling_recipe::Task;
use leptos::prelude::*;

use super::draft::Draft;
use crate::components::Dialog;

const IN_VIEW: usize = 3;
/// From this fit on, the table seems made for a task.
const SUGGESTED_FROM: f64 = 0.85;

#[component]
pub fn TaskChoice(draft: Draft) -> impl IntoView {
    // Classification stands for both kinds of prediction.
    let chosen = Memo::new(move |_| Some(draft.task().get()).filter(|task| !task.predicts()).unwrap_or(Task::Classify));
    let ranked = Memo::new(move |_| {
        let others = draft.suggestions.with(|all| all.tasks.iter().map(|(task, how)| (*task, how.fit)).collect());
        [vec![(Task::Classify, 0.5)], others.unwrap_or_default()].concat()
    });
    let in_view = move || {
        let mut tasks: Vec<_> = ranked.get().into_iter().filter(|(_, fit)| *fit > 0.0).take(IN_VIEW).collect();
        if tasks.iter().all(|(task, _)| *task != chosen.get()) {
            tasks.truncate(IN_VIEW - 1);
            tasks.push((chosen.get(), 0.0));
        }
        tasks
    };
    let radio = move |(task, fit): (Task, f64)| {
        let suggested = (fit >= SUGGESTED_FROM).then(|| view! { <span class="tag good">"Suits this table"</span> });
        view! {
            <label class="choice task">
                <input
                    type="radio"
                    name="job"
                    prop:checked=move || chosen.get() == task
                    on:change=move |_| draft.choose_task(task)
                />
                <b>{task.about().title}{suggested}</b>
                <small>{task.about().methods}</small>
            </label>
        }
    };
    let open = RwSignal::new(false);
    let button = move |(task, fit): (Task, f64)| {
        let choose = move |_| {
            open.set(false);
            draft.choose_task(task);
        };
        view! {
            <button class="choice" on:click=choose>
                <b>{task.about().title}</b>
                <small>{task.about().help}</small>
                {(fit == 0.0).then(|| view! { <small class="doubt">"This table may not have what it needs."</small> })}
            </button>
        }
    };
    view! {
        <div class="tasks" role="radiogroup" aria-label="Task">
            <For each=in_view key=|(task, _)| *task children=radio />
        </div>
        <div>
            <button class="link" on:click=move |_| open.set(true)>
                "All tasks"
            </button>
        </div>
        <Dialog title="All tasks" open wide=true>
            <div class="fields">{move || ranked.get().into_iter().map(button).collect_view()}</div>
            <div class="actions">
                <button on:click=move |_| open.set(false)>"Cancel"</button>
            </div>
        </Dialog>
    }
}
