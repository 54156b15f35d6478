use gloo::timers::callback::Interval;
use kindling_recipe::tools::{Control, Field, Form, Steps};
use kindling_recipe::words::number;
use leptos::prelude::*;

use super::picks::PickList;
use crate::components::{Choices, Select, column_choices};
use crate::pages::run::SavedRun;

const PLAY_MILLISECONDS: u32 = 700;

pub(super) fn draw(run: SavedRun, Field { key, label, control, start }: Field, form: RwSignal<Form>) -> AnyView {
    let key = StoredValue::new(key);
    let value = Signal::derive(move || form.read().text(&key.read_value()).to_owned());
    let set = move |text: String| form.update(|form| drop(form.texts.insert(key.get_value(), text)));
    let typed = move |event: web_sys::Event| set(event_target_value(&event));
    match control {
        Control::Line => view! {
            <label class="field">
                <span title=label.clone()>{label.clone()}</span>
                <input value=start dir="auto" autocapitalize="off" on:input=typed />
            </label>
        }
        .into_any(),
        Control::Paragraph => paragraph(label, start, Callback::new(set)),
        Control::Choice(choices) => view! { <Select label choices value on_change=set /> }.into_any(),
        Control::Column => {
            let choices = Signal::derive(move || {
                let columns = run.source_info.with(|info| column_choices(&info.columns)).unwrap_or_default();
                [(String::new(), "None".into())].into_iter().chain(columns).collect::<Choices>()
            });
            view! { <Select label choices value on_change=set /> }.into_any()
        }
        Control::Slider { range, plays } => slider(label, range, plays, value, Callback::new(set)),
        Control::Picks(picks) => view! { <PickList run key label picks form /> }.into_any(),
    }
}

/// A box for a longer text.
pub fn paragraph(label: String, start: String, set: Callback<String>) -> AnyView {
    view! {
        <label class="field whole">
            <span>{label}</span>
            <textarea
                rows="5"
                dir="auto"
                prop:value=start
                on:input=move |event| set.run(event_target_value(&event))
            ></textarea>
        </label>
    }
    .into_any()
}

fn slider(label: String, range: Steps, plays: bool, value: Signal<String>, set: Callback<String>) -> AnyView {
    let Steps { low, high, step } = range;
    let at = move || value.get().parse().unwrap_or(low);
    let player = RwSignal::new_local(None::<Interval>);
    let playing = RwSignal::new(false);
    let advance = move || {
        let next = if untrack(at) >= high { low } else { (untrack(at) + step).min(high) };
        set.run(next.to_string());
        if next >= high {
            playing.set(false);
        }
    };
    Effect::new(move |_| player.set(playing.get().then(|| Interval::new(PLAY_MILLISECONDS, advance))));
    let buttons = plays.then(|| {
        view! {
            <button on:click=move |_| {
                playing.set(!playing.get())
            }>{move || if playing.get() { "Pause" } else { "Play" }}</button>
            <button on:click=move |_| advance()>"Step"</button>
        }
    });
    view! {
        <div class="row slider whole">
            <label class="field">
                <span>{label.clone()}": "{move || number(at())}</span>
                <input
                    type="range"
                    aria-label=label.clone()
                    min=low.to_string()
                    max=high.to_string()
                    step=step.to_string()
                    prop:value=value
                    on:input=move |event| set.run(event_target_value(&event))
                />
            </label>
            {buttons}
        </div>
    }
    .into_any()
}
