use std::collections::BTreeSet;
use std::sync::Arc;

use kindling_recipe::read::{ColumnType, ReadOptions, TableInfo};
use kindling_recipe::words::plural;
use leptos::prelude::*;

use crate::components::form::ColumnTicks;

/// Gives the ticked columns one type.
#[component]
pub fn Types(options: RwSignal<ReadOptions>, info: Memo<Arc<TableInfo>>) -> impl IntoView {
    let ticked = RwSignal::new(BTreeSet::<String>::new());
    let button = move |kind: Option<ColumnType>| {
        let set = move |_| {
            options.update(|options| {
                for name in ticked.get_untracked() {
                    match kind {
                        Some(kind) => options.types.insert(name, kind),
                        None => options.types.remove(&name),
                    };
                }
            });
        };
        view! {
            <button disabled=move || ticked.read().is_empty() on:click=set>
                {kind.map_or("Automatic", ColumnType::label)}
            </button>
        }
    };
    let on_tick = move |names: Vec<String>, on: bool| {
        ticked.update(|ticked| {
            names.into_iter().for_each(|name| _ = if on { ticked.insert(name) } else { ticked.remove(&name) })
        });
    };
    let changed = move || match options.read().types.len() {
        0 => String::new(),
        n => format!(" ({} changed)", plural(n, "column")),
    };
    view! {
        <details class="fold">
            <summary>"Column types"{changed}</summary>
            <ColumnTicks
                label="Columns to change"
                columns=Signal::derive(move || info.read().columns.clone())
                ticked
                on_tick
            />
            <div class="row wrap" role="group" aria-label="Read the ticked columns as">
                <span class="soft">"Read the ticked columns as"</span>
                {ColumnType::ALL.iter().copied().map(Some).chain([None]).map(button).collect_view()}
            </div>
            <small>"A category has a few values that repeat. An identifier names its row, and is not learnt from."</small>
        </details>
    }
}
