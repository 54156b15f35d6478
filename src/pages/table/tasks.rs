//! The choice of a task: the likeliest three, and all of them in a dialog.

use kindling_recipe::Task;
use leptos::prelude::*;

use super::draft::{Draft, MADE_FOR_IT};
use crate::components::{Offer, OfferDialog};
use crate::pages::how_it_works::HowItWorks;

const IN_VIEW: usize = 3;

/// Whether the dialog of all tasks is open. It is context, so that the rail can open it too.
#[derive(Clone, Copy, Default)]
pub struct ChoosingTask(pub RwSignal<bool>);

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
        let suggested = (fit >= MADE_FOR_IT).then(|| view! { <span class="tag good">"Suits this table"</span> });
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
    let ChoosingTask(open) = expect_context();
    let offer = |&(task, fit): &(Task, f64)| Offer {
        label: task.about().title,
        help: task.about().help,
        doubt: (fit == 0.0).then_some("This table may not have what it needs."),
    };
    let offers = Signal::derive(move || ranked.read().iter().map(offer).collect());
    let choose = move |place: usize| draft.choose_task(ranked.get_untracked()[place].0);
    view! {
        <div class="tasks" role="radiogroup" aria-label="Task">
            <For each=in_view key=|(task, _)| *task children=radio />
        </div>
        <div class="row apart">
            <button class="link" on:click=move |_| open.set(true)>
                "All tasks"
            </button>
            <HowItWorks task=draft.task() />
        </div>
        <OfferDialog title="All tasks" offers open on_choose=choose />
    }
}
