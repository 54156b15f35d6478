use kindling_recipe::learners::Learner;
use kindling_recipe::settings::{Kind, Setting};
use kindling_recipe::{Catalogue, Part, Task};
use leptos::prelude::*;
use serde_json::Value;

use super::spelling::{parse, spell};
use super::{PartFields, Parts};
use crate::browser::new_id;
use crate::components::{Choices, Select};

/// What the fields of a recipe can refer to. The page provides it as context.
#[derive(Clone, Copy)]
pub struct Names {
    pub task: Signal<Task>,
    pub columns: Signal<Choices>,
    pub tables: Signal<Choices>,
    /// Those of the table that the recipe names beside its own.
    pub second_columns: Signal<Choices>,
}

/// One setting. It has no values (the default), one, or, where `searchable`, several to try.
#[component]
pub fn SettingField(
    setting: Setting,
    #[prop(into)] values: Signal<Vec<Value>>,
    #[prop(into)] on_change: Callback<(Vec<Value>,)>,
    #[prop(optional)] searchable: bool,
) -> AnyView {
    let names = expect_context::<Names>();
    let (label, help, kind) = (setting.label, setting.help, setting.kind);
    let setting = StoredValue::new(setting);
    let value =
        Signal::derive(move || values.read().first().cloned().unwrap_or_else(|| setting.read_value().default.clone()));
    let set = move |value: Value| on_change.run((vec![value],));
    let control = match kind {
        Kind::Switch if !searchable && !setting.read_value().default.is_null() => view! {
            <label class="tick">
                <input
                    type="checkbox"
                    prop:checked=move || value.get() == true
                    on:change=move |event| set(event_target_checked(&event).into())
                />
                {label}
            </label>
        }
        .into_any(),
        Kind::Switch => listed(
            setting,
            vec![(true.into(), "Yes".into()), (false.into(), "No".into())].into(),
            values,
            on_change,
            searchable,
        ),
        Kind::Choice(choices) => {
            let choices: Vec<_> = choices.iter().map(|(key, label)| ((*key).into(), label.to_string())).collect();
            listed(setting, choices.into(), values, on_change, searchable)
        }
        Kind::Column | Kind::Table | Kind::SecondColumn => {
            let names = match kind {
                Kind::Column => names.columns,
                Kind::Table => names.tables,
                _ => names.second_columns,
            };
            let choices =
                Signal::derive(move || names.get().into_iter().map(|(key, label)| (key.into(), label)).collect());
            listed(setting, choices, values, on_change, false)
        }
        Kind::Integer | Kind::Number | Kind::Integers | Kind::Numbers | Kind::Text | Kind::Texts => {
            typed(setting, values, on_change, searchable)
        }
        Kind::Model => {
            let part = Memo::new(move |_| Part::from_value(&value.get()).unwrap_or_default());
            let kind = Memo::new(move |_| part.read().kind.clone());
            let learners = Learner::entries().into_iter().filter(|entry| entry.suits(names.task.get_untracked()));
            let choices: Choices = learners.map(|entry| (entry.key.into(), entry.label.into())).collect();
            let fields = move || {
                let entry = Learner::entry(&kind.get()).ok()?;
                Some(view! { <PartFields entry part on_change=move |part: Part| set(part.to_value()) /> })
            };
            view! {
                <Select label choices value=kind on_change=move |key: String| set(Part::new(&key).to_value()) />
                {fields}
            }
            .into_any()
        }
        Kind::Models => {
            let parts = Signal::derive(move || {
                value.get().as_array().into_iter().flatten().filter_map(Part::from_value).collect()
            });
            let on_change = move |parts: Vec<Part>| set(parts.iter().map(Part::to_value).collect());
            view! {
                <h4>{label}</h4>
                <Parts parts on_change />
            }
            .into_any()
        }
    };
    let wide = matches!(kind, Kind::Model | Kind::Models | Kind::Text | Kind::Texts);
    let lacks_table = move || {
        let hint = || view! { <small>"To use one, first press “Add a file”."</small> };
        (kind == Kind::Table && names.tables.read().is_empty()).then(hint)
    };
    view! {
        <div
            class="setting"
            class:whole=wide
            hidden=move || kind == Kind::SecondColumn && names.second_columns.read().is_empty()
        >
            {control}
            <small>{help}</small>
            {lacks_table}
        </div>
    }
    .into_any()
}

const TRY_EACH: &str = "each";

/// A choice from a list, whose keys are places in it.
fn listed(
    setting: StoredValue<Setting>,
    known: Signal<Vec<(Value, String)>>,
    values: Signal<Vec<Value>>,
    on_change: Callback<(Vec<Value>,)>,
    searchable: bool,
) -> AnyView {
    let Setting { label, default, kind, .. } = setting.get_value();
    let unset =
        default.is_null().then_some(if matches!(kind, Kind::Column | Kind::Table) { "None" } else { "Automatic" });
    let choices = Signal::derive(move || {
        let known = known.get().into_iter().enumerate().map(|(place, (_, label))| (place.to_string(), label));
        let each = searchable.then(|| (TRY_EACH.into(), "Try each".into()));
        unset.map(|label| (String::new(), label.into())).into_iter().chain(known).chain(each).collect::<Choices>()
    });
    let value = Signal::derive(move || match &values.read()[..] {
        [_, _, ..] => TRY_EACH.into(),
        given => {
            let place = known.read().iter().position(|(value, _)| value == given.first().unwrap_or(&default));
            place.map(|place| place.to_string()).unwrap_or_default()
        }
    });
    let choose = move |key: String| {
        let chosen =
            known.get().into_iter().enumerate().filter(|(place, _)| key == TRY_EACH || place.to_string() == key);
        on_change.run((chosen.map(|(_, (value, _))| value).collect(),));
    };
    view! { <Select label choices value on_change=choose /> }.into_any()
}

/// Numbers or text. What does not pass the setting's check is named, and kept out of the recipe.
fn typed(
    setting: StoredValue<Setting>,
    values: Signal<Vec<Value>>,
    on_change: Callback<(Vec<Value>,)>,
    searchable: bool,
) -> AnyView {
    let Setting { label, default, kind, .. } = setting.get_value();
    let fault = RwSignal::new(None::<String>);
    let change = move |event: web_sys::Event| {
        let setting = setting.get_value();
        let passes = |values: &Vec<Value>| {
            (searchable || values.len() < 2) && values.iter().all(|value| setting.check(value).is_ok())
        };
        match parse(kind, &event_target_value(&event)).filter(passes) {
            Some(values) => {
                fault.set(None);
                on_change.run((values,));
            }
            None => fault.set(Some(format!("Not used: it must be {}.", setting.allowed()))),
        }
    };
    let text = Memo::new(move |_| match values.read().first().and_then(Value::as_array) {
        Some(lines) if kind == Kind::Texts => lines.iter().map(spell).collect::<Vec<_>>().join("\n"),
        _ => values.read().iter().map(spell).collect::<Vec<_>>().join("; "),
    });
    let placeholder = match kind {
        Kind::Texts => "One on each line".into(),
        _ if default.is_null() => "Automatic".into(),
        _ => spell(&default),
    };
    let (invalid, fault_id) = (move || fault.read().is_some().to_string(), new_id());
    let input = match kind {
        Kind::Text | Kind::Texts => view! {
            <textarea
                class="code"
                rows=if kind == Kind::Texts { "3" } else { "1" }
                spellcheck="false"
                placeholder=placeholder
                prop:value=text
                on:change=change
            ></textarea>
        }
        .into_any(),
        _ => view! {
            <input
                placeholder=placeholder
                prop:value=text
                aria-invalid=invalid
                aria-describedby=fault_id.clone()
                on:change=change
            />
        }
        .into_any(),
    };
    view! {
        <label class="field">
            <span>{label}</span>
            {input}
        </label>
        <small class="fault" id=fault_id role="alert">
            {move || fault.get()}
        </small>
    }
    .into_any()
}
