use std::sync::Arc;

use kindling_recipe::explore::{Filter, Test, View};
use kindling_recipe::read::{ColumnType, TableInfo};
use kindling_recipe::words::{count, plural};
use leptos::prelude::*;

use crate::components::{ColumnSelect, EnumSelect};

/// The filters in force, and a form that adds one.
#[component]
pub fn Filters(info: StoredValue<Arc<TableInfo>>, view: RwSignal<View>, total: RwSignal<usize>) -> impl IntoView {
    let adding = RwSignal::new(false);
    let chip = move |(place, filter): (usize, Filter)| {
        let text =
            format!("{} {} {}", info.read_value().columns[filter.column].name, filter.test.label(), filter.value);
        let remove = move |_| view.update(|view| drop(view.filters.remove(place)));
        view! {
            <button class="chip" aria-label=format!("Remove the filter {text}") on:click=remove>
                {text.clone()}
            </button>
        }
    };
    let passing = move || match view.read().filters.is_empty() {
        true => "Press a column's name to sort by it.".into(),
        false => format!("{} of {}", count(total.get()), plural(info.read_value().rows, "row")),
    };
    view! {
        <div class="filters row wrap">
            <button aria-expanded=move || adding.get().to_string() on:click=move |_| adding.set(!adding.get())>
                "Filter"
            </button>
            {move || view.get().filters.into_iter().enumerate().map(chip).collect_view()}
            <small role="status">{passing}</small>
        </div>
        <Show when=move || adding.get()>
            <FilterForm info view adding />
        </Show>
    }
}

#[component]
fn FilterForm(info: StoredValue<Arc<TableInfo>>, view: RwSignal<View>, adding: RwSignal<bool>) -> impl IntoView {
    let usual_test = move |column: usize| match info.read_value().columns.get(column).map(|column| column.kind) {
        Some(ColumnType::Number | ColumnType::Date) => Test::AtLeast,
        Some(ColumnType::Text) => Test::Contains,
        _ => Test::Is,
    };
    let (column, test, value) = (RwSignal::new(0), RwSignal::new(usual_test(0)), RwSignal::new(String::new()));
    let needs_value = move || !matches!(test.get(), Test::Missing | Test::Present);
    Effect::new(move || test.set(usual_test(column.get())));
    let add = move |event: web_sys::SubmitEvent| {
        event.prevent_default();
        let value = if needs_value() { value.get() } else { String::new() };
        view.update(|view| view.filters.push(Filter { column: column.get(), test: test.get(), value }));
        adding.set(false);
    };
    view! {
        <form class="row wrap" on:submit=add>
            <ColumnSelect label="Column to filter" info=info.get_value() column bare=true />
            <EnumSelect label="Condition" value=test bare=true />
            <Show when=needs_value>
                <label class="field">
                    <input aria-label="Value" placeholder="Value" required bind:value=value />
                </label>
            </Show>
            <button class="primary">"Add filter"</button>
        </form>
    }
}
