use std::collections::BTreeSet;

use kindling_recipe::read::ColumnInfo;
use kindling_recipe::words::count;
use leptos::prelude::*;

const MAX_LISTED: usize = 200;
const SEARCHABLE_FROM: usize = 9;

/// Columns to tick. All and None act on every column that the search finds, listed or not.
#[component]
pub fn ColumnTicks(
    label: &'static str,
    #[prop(into)] columns: Signal<Vec<ColumnInfo>>,
    #[prop(into)] ticked: Signal<BTreeSet<String>>,
    #[prop(into)] on_tick: Callback<(Vec<String>, bool)>,
) -> impl IntoView {
    let search = RwSignal::new(String::new());
    let found = Memo::new(move |_| {
        let wanted = search.read().to_lowercase();
        columns.read().iter().filter(|column| column.name.to_lowercase().contains(&wanted)).cloned().collect::<Vec<_>>()
    });
    let tick_found = move |on| on_tick.run((found.get().into_iter().map(|column| column.name).collect(), on));
    let tick = move |column: ColumnInfo| {
        let name = StoredValue::new(column.name.clone());
        view! {
            <label class="tick">
                <input
                    type="checkbox"
                    aria-label=column.name.clone()
                    prop:checked=move || ticked.read().contains(&*name.read_value())
                    on:change=move |event| on_tick.run((vec![name.get_value()], event_target_checked(&event)))
                />
                <bdi>{column.name.clone()}</bdi>
                <small>{column.kind.label()}</small>
            </label>
        }
    };
    let unlisted = move || match found.read().len() {
        0 => Some("No column has that in its name.".into()),
        n => (n > MAX_LISTED).then(|| format!("and {} more: search to find them", count(n - MAX_LISTED))),
    };
    view! {
        <div class="ticks" role="group" aria-label=label>
            <div class="row">
                <Show when=move || { columns.read().len() >= SEARCHABLE_FROM }>
                    <input type="search" aria-label="Find a column" placeholder="Find a column" bind:value=search />
                </Show>
                <button class="link" on:click=move |_| tick_found(true)>
                    "All"
                </button>
                <button class="link" on:click=move |_| tick_found(false)>
                    "None"
                </button>
            </div>
            <div class="tick-list">
                <For
                    each=move || found.get().into_iter().take(MAX_LISTED)
                    key=|column| (column.name.clone(), column.kind)
                    children=tick
                />
                {move || unlisted().map(|text| view! { <small>{text}</small> })}
            </div>
        </div>
    }
}
