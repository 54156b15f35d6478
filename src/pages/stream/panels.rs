//! The cards of the dashboard.

use kindling_recipe::live::{LogEntry, PanelContent};
use leptos::prelude::*;

use super::{Buttons, Frame, StreamSignals, keyed};
use crate::figures::{Blocks, Drawing};

type Panel = kindling_recipe::live::Panel<Drawing>;

#[derive(Clone, Copy, PartialEq)]
pub enum Area {
    Charts,
    Beside,
    Below,
}

impl Area {
    fn of(panel: &Panel) -> Self {
        match &*panel.key {
            "windows" | "model" | "fault" => Self::Charts,
            "events" | "typed" => Self::Beside,
            _ => Self::Below,
        }
    }
}

#[component]
pub fn Panels(stream: StreamSignals, area: Area) -> impl IntoView {
    let keys = move |frame: &Frame| {
        frame.panels.iter().filter(|panel| Area::of(panel) == area).map(|panel| panel.key.clone()).collect()
    };
    keyed(stream.part(keys), Callback::new(move |key| view! { <PanelView stream key /> }.into_any()))
}

#[component]
fn PanelView(stream: StreamSignals, key: String) -> impl IntoView {
    let name = key.clone();
    let panel = stream.part(move |frame| frame.panels.iter().find(|panel| panel.key == key).cloned());
    let buttons = Memo::new(move |_| panel.read().iter().filter_map(|panel| panel.button.clone()).collect());
    let blocks = Signal::derive(move || match panel.get().map(|panel| panel.content) {
        Some(PanelContent::Block(block)) => vec![block],
        _ => Vec::new(),
    });
    let has_block = Memo::new(move |_| !blocks.read().is_empty());
    let list = move || {
        let PanelContent::List { title, caption, entries, empty } = panel.get()?.content else { return None };
        Some(view! {
            <section class="card block">
                <header>
                    <h3>{title}</h3>
                    <small>{caption}</small>
                </header>
                <p class="soft" hidden=!entries.is_empty()>
                    {empty}
                </p>
                <ul class="entries scrolls" tabindex="0">
                    {entries.into_iter().map(entry).collect_view()}
                </ul>
            </section>
        })
    };
    view! {
        <div class="tile" data-key=name>
            {move || has_block.get().then(|| view! { <Blocks blocks /> })}
            {list}
            <Buttons stream buttons />
        </div>
    }
}

fn entry(LogEntry { head, text, answer }: LogEntry) -> impl IntoView {
    let (said, is_right) = answer.unwrap_or_default();
    view! {
        <li>
            <small class="one-line">{head}</small>
            <small class="said" data-right=is_right.map(|is_right| is_right.to_string())>
                {said}
            </small>
            <bdi>{text}</bdi>
        </li>
    }
}
