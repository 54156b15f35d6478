//! Try it: a form, or a drawing pad, whose answer follows each change.

use std::collections::BTreeMap;
use std::sync::Arc;

use kindling_recipe::model::{Input, ModelCard, Trial};
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::{Bars, Scale};
use kindling_recipe::words::number;
use leptos::prelude::*;

use super::pad::Pad;
use super::tools::{PanelTools, paragraph};
use super::{SavedRun, deleted};
use crate::browser::new_id;
use crate::components::{Busy, Choices, FIELDS_AT_FIRST, More, Problem, Select};
use crate::figures::{Blocks, Drawing};
use crate::latest::Latest;

/// A category with more values than this is typed, with suggestions.
const LONGEST_LIST: usize = 20;
const MAX_CLASSES_SHOWN: usize = 4;

pub type Row = BTreeMap<String, String>;

#[component]
pub fn TryIt(run: SavedRun) -> impl IntoView {
    // A new threshold makes a new card, and must not empty the form.
    let first_card =
        Memo::new(move |first: Option<&Option<Arc<ModelCard>>>| first.cloned().flatten().or_else(|| run.card.value()));
    let content = move || match first_card.get() {
        Some(card) if !card.task.predicts() => {
            let tools = untrack(|| run.tools()).into_iter().filter(|tool| tool.tab.is_none()).collect();
            view! { <PanelTools run tools /> }.into_any()
        }
        Some(card) => view! { <Form run card /> }.into_any(),
        None => run.card.error().map_or_else(
            || view! { <Busy /> }.into_any(),
            |error| view! { <Problem message=error.message /> }.into_any(),
        ),
    };
    view! {
        <section class="card panel stack try" aria-label="Try it">
            <h2>"Try it"</h2>
            {content}
        </section>
    }
}

#[component]
fn Form(run: SavedRun, card: Arc<ModelCard>) -> impl IntoView {
    let row: RwSignal<Row> =
        RwSignal::new(card.inputs.iter().map(|input| (input.name.clone(), input.typical.clone())).collect());
    let drawn = RwSignal::new(card.image.is_none());
    let trial = Latest::new(move || {
        let (model, row) = (run.model.get().ok_or_else(deleted), row.get().into_iter().collect());
        async move { model?.try_row(row).await }
    });
    let pixels: std::collections::BTreeSet<_> = card.image.iter().flat_map(|image| &image.columns).collect();
    let inputs =
        StoredValue::new(card.inputs.iter().filter(|input| !pixels.contains(&input.name)).cloned().collect::<Vec<_>>());
    let shown = RwSignal::new(FIELDS_AT_FIRST);
    let with_reasons = card.image.is_none();
    let answer = move || match trial.get().filter(|_| drawn.get()) {
        Some(Ok(trial)) => view! { <Answer trial with_reasons /> }.into_any(),
        Some(Err(error)) => view! { <Problem message=error.message /> }.into_any(),
        None => ().into_any(),
    };
    view! {
        {card.image.clone().map(|image| view! { <Pad image row drawn /> })}
        <div class="try-fields">
            <For
                each=move || inputs.get_value().into_iter().take(shown.get())
                key=|input| input.name.clone()
                children=move |input| field(input, row)
            />
        </div>
        <More total=inputs.with_value(Vec::len) shown />
        <div class="stack" aria-live="polite">
            {answer}
        </div>
    }
}

fn field(Input { name, kind, typical, choices, range }: Input, row: RwSignal<Row>) -> AnyView {
    let key = StoredValue::new(name.clone());
    let set = move |value: String| row.update(|row| drop(row.insert(key.get_value(), value)));
    if kind == ColumnType::Text {
        return paragraph(name, typical, Callback::new(set));
    }
    if (1..=LONGEST_LIST).contains(&choices.len()) {
        let known = choices.into_iter().map(|choice| (choice.clone(), choice));
        let choices: Choices = known.chain([(String::new(), "(not known)".into())]).collect();
        let value = Signal::derive(move || row.read().get(&*key.read_value()).cloned().unwrap_or_default());
        return view! { <Select label=name choices value on_change=set /> }.into_any();
    }
    let suggestions = new_id();
    view! {
        <label class="field" data-hint=range>
            <span>{name.clone()}</span>
            <input
                value=typical
                placeholder="not known"
                aria-label=name.clone()
                list=suggestions.clone()
                class:number=kind == ColumnType::Number
                on:input=move |event| set(event_target_value(&event))
            />
            <datalist id=suggestions.clone()>
                {choices.into_iter().map(|choice| view! { <option value=choice></option> }).collect_view()}
            </datalist>
        </label>
    }
    .into_any()
}

#[component]
fn Answer(trial: Trial, with_reasons: bool) -> impl IntoView {
    let Trial { answer, mut probabilities, mut reasons, reasons_unit, passages, notes } = trial;
    let many_classes = probabilities.len() > 2;
    probabilities.truncate(MAX_CLASSES_SHOWN);
    let bars = many_classes.then(|| Drawing::new("", "", "bars", &Bars { bars: probabilities, scale: Scale::Share }));
    let passages = (!passages.is_empty()).then(|| Drawing::new("", "", "passages", &passages));
    let blocks: Vec<_> = bars.into_iter().chain(passages).collect();
    // All are rounded alike, to two or three digits of the strongest.
    let strongest = reasons.iter().map(|(_, effect)| effect.abs()).fold(f64::MIN_POSITIVE, f64::max);
    let unit = 10_f64.powf((strongest * 3.0).log10().floor() - 2.0);
    reasons.retain(|(_, effect)| effect.abs() >= unit / 2.0);
    let reason = |(text, effect): (String, f64)| {
        let signed =
            format!("{}{}", if effect < 0.0 { "−" } else { "+" }, number((effect.abs() / unit).round() * unit));
        view! {
            <li>
                <bdi>{text}</bdi>
                <b class:negative=effect < 0.0>{signed}</b>
            </li>
        }
    };
    let why = (with_reasons && !reasons.is_empty()).then(|| {
        view! {
            <div>
                <h3>"Why"</h3>
                <small>{reasons_unit}</small>
                <ul class="reasons">{reasons.into_iter().map(reason).collect_view()}</ul>
            </div>
        }
    });
    view! {
        <div class="prediction">
            <small>"Prediction"</small>
            <output class="figure" aria-label="Prediction">
                {answer}
            </output>
        </div>
        <Blocks blocks />
        {why}
        {notes.into_iter().map(|note| view! { <small>{note}</small> }).collect_view()}
    }
}
