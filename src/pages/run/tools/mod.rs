//! A model's tools: forms that the model declares, whose answers follow each change.

mod fields;
mod picks;

use kindling_recipe::tools::{Answer, Control, Form, Tool};
use leptos::prelude::*;

use super::{SavedRun, deleted};
use crate::components::{Busy, Choices, FIELDS_A_STEP, FIELDS_AT_FIRST, More, Problem, Select};
use crate::figures::{Blocks, Card};
use crate::latest::Latest;
pub use fields::paragraph;

/// The tools of the panel Try it, one at a time.
#[component]
pub fn PanelTools(run: SavedRun, tools: Vec<Tool>) -> impl IntoView {
    let choices: Choices = tools.iter().map(|tool| (tool.key.clone(), tool.title.clone())).collect();
    let key = RwSignal::new(tools.first().map(|tool| tool.key.clone()).unwrap_or_default());
    let choice = (tools.len() > 1).then(|| {
        view! { <Select label="What to try" bare=true choices value=key on_change=move |new| key.set(new) /> }
    });
    let shown = move || {
        let tool = tools.iter().find(|tool| tool.key == *key.read())?.clone();
        let help = tool.help.clone();
        Some(view! {
            <small>{help}</small>
            <ToolBody run tool />
        })
    };
    view! {
        {choice}
        {shown}
    }
}

#[component]
pub fn TabTool(run: SavedRun, tool: Tool) -> impl IntoView {
    let (title, caption) = (tool.title.clone(), tool.help.clone());
    view! {
        <div class="tool">
            <Card title caption>
                <ToolBody run tool />
            </Card>
        </div>
    }
}

#[component]
fn ToolBody(run: SavedRun, tool: Tool) -> impl IntoView {
    let form = RwSignal::new(Form::of(&tool));
    let Tool { key, tab, fields, needs_table, needs_output, .. } = tool;
    let output = needs_output.and_then(|file| run.output(&file));
    let answer = Latest::new(move || {
        let (model, key, form) = (run.model.get().ok_or_else(deleted), key.clone(), form.get());
        let (table, output) = (needs_table.then(|| untrack(|| run.source())).flatten(), output.clone());
        async move { model?.ask(key, form, table, output).await }
    });

    // The columns of a row fit best with their names beside them.
    let is_row = tab.is_none()
        && fields.len() > 2
        && fields.iter().any(|field| matches!(field.control, Control::Line | Control::Choice(_)));
    let (total, shown) = (fields.len(), RwSignal::new(if tab.is_none() { FIELDS_AT_FIRST } else { FIELDS_A_STEP }));
    let words = move || match answer.get() {
        None => view! { <Busy /> }.into_any(),
        Some(Err(error)) => view! { <Problem message=error.message /> }.into_any(),
        Some(Ok(Answer { headline, detail, remedy, .. })) => {
            let headline = (!headline.is_empty()).then(|| {
                view! {
                    <output class="prediction figure" aria-label="Answer">
                        {headline}
                    </output>
                }
            });
            let button = remedy.map(|remedy| {
                view! { <button on:click=move |_| run.apply(remedy.action.clone())>{remedy.label.clone()}</button> }
            });
            view! {
                {headline}
                {(!detail.is_empty()).then(|| view! { <p class="soft">{detail}</p> })}
                {button}
            }
            .into_any()
        }
    };
    let blocks = Signal::derive(move || answer.with(|answer| answer.blocks.clone()).unwrap_or_default());
    view! {
        <div class=if is_row { "try-fields" } else { "tool-fields" }>
            <For
                each=move || fields.clone().into_iter().take(shown.get())
                key=|field| field.key.clone()
                children=move |field| fields::draw(run, field, form)
            />
        </div>
        <More total shown />
        <div class="answer-words" aria-live="polite">
            {words}
        </div>
        <Blocks blocks />
    }
}
