use std::sync::Arc;

use kindling_recipe::read::{ColumnInfo, TableInfo};
use kindling_recipe::settings::{Kind, SettingType};
use leptos::html;
use leptos::prelude::*;
use serde::de::DeserializeOwned;

use crate::browser::{from_js, to_js};

/// Of a table wider than twice this, a list offers the columns at both ends.
const COLUMNS_AT_EACH_END: usize = 1000;

/// Keys with their labels.
pub type Choices = Vec<(String, String)>;

pub(super) fn choices_of<T: SettingType>() -> Choices {
    let Kind::Choice(choices) = T::KIND else { return Vec::new() };
    owned(choices)
}

pub(super) fn owned(choices: &[(&str, &str)]) -> Choices {
    choices.iter().map(|(key, label)| (key.to_string(), label.to_string())).collect()
}

/// The columns, keyed by their names.
pub fn column_choices(columns: &[ColumnInfo]) -> Choices {
    let at_an_end = |place: usize| place < COLUMNS_AT_EACH_END || place + COLUMNS_AT_EACH_END >= columns.len();
    let offered = columns.iter().enumerate().filter(|(place, _)| at_an_end(*place));
    offered.map(|(_, column)| (column.name.clone(), column.name.clone())).collect()
}

#[component]
pub fn Select(
    #[prop(into)] label: String,
    #[prop(into)] choices: Signal<Choices>,
    #[prop(into)] value: Signal<String>,
    #[prop(into)] on_change: Callback<(String,)>,
    /// The label is for screen readers only.
    #[prop(optional)]
    bare: bool,
) -> impl IntoView {
    let select = NodeRef::<html::Select>::new();
    Effect::new(move || {
        choices.track();
        select.get().inspect(|select| select.set_value(&value.get()));
    });
    let options = move || {
        let chosen = value.get_untracked();
        let option = |(key, text): (String, String)| {
            view! {
                <option selected=key == chosen value=key.clone()>
                    {text}
                </option>
            }
        };
        choices.get().into_iter().map(option).collect_view()
    };
    view! {
        <label class="field">
            <span class:hidden-label=bare>{label.clone()}</span>
            <select
                node_ref=select
                aria-label=label
                on:change=move |event| on_change.run((event_target_value(&event),))
            >
                {options}
            </select>
        </label>
    }
}

/// Chooses a variant of an enum that `choices!` declared.
#[component]
pub fn EnumSelect<T: SettingType + DeserializeOwned + Send + Sync + 'static>(
    label: &'static str,
    value: RwSignal<T>,
    #[prop(optional)] bare: bool,
) -> impl IntoView {
    let (choices, key) =
        (choices_of::<T>(), Signal::derive(move || to_js(&*value.read()).as_string().unwrap_or_default()));
    let choose = move |key: String| from_js(key.into()).into_iter().for_each(|chosen| value.set(chosen));
    view! { <Select label choices value=key on_change=choose bare /> }
}

/// Chooses a column by its place.
#[component]
pub fn ColumnSelect(
    label: &'static str,
    info: Arc<TableInfo>,
    column: RwSignal<usize>,
    #[prop(optional)] bare: bool,
) -> impl IntoView {
    let (choices, info) = (column_choices(&info.columns), StoredValue::new(info));
    let value = Signal::derive(move || info.read_value().columns[column.get()].name.clone());
    let choose = move |name: String| {
        column.set(info.read_value().columns.iter().position(|column| column.name == name).unwrap_or(0))
    };
    view! { <Select label choices value on_change=choose bare /> }
}
