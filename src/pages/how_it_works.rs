use kindling_recipe::Task;
use leptos::prelude::*;

use crate::components::{Close, Dialog};

/// A link that explains a task, beside its form and under its verdict.
#[component]
pub fn HowItWorks(#[prop(into)] task: Signal<Task>) -> impl IntoView {
    let (open, about) = (RwSignal::new(false), move || task.get().about());
    view! {
        <button class="link" on:click=move |_| open.set(true)>
            "How it works"
        </button>
        <Dialog title="How it works" open>
            <div>
                <h3>{about().title}</h3>
                <small>{about().methods}</small>
            </div>
            <p>{about().help}</p>
            <p>{about().how_it_works}</p>
            <div class="actions">
                <Close open label="Close" />
            </div>
        </Dialog>
    }
}
