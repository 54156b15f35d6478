//! The figures that are HTML, with their controls.

use kindling_chart::text::{self, MarkLayer};
use kindling_recipe::report::{Figure, Heading};
use kindling_recipe::words::{number, quoted};
use leptos::prelude::*;
use web_sys::{Element, PointerEvent};

use crate::card::Shown;
use crate::surroundings;

fn html(block: Shown) -> impl Fn() -> String {
    move || block.with(|block| text::html(&block.figure, &block.title)).unwrap_or_default()
}

pub fn plain(block: Shown) -> impl IntoView {
    view! { <div inner_html=html(block)></div> }
}

pub fn table(block: Shown) -> impl IntoView {
    let explained = Memo::new(move |_| match &block.read().figure {
        Figure::Table(table) => table.headings.iter().filter(|heading| !heading.help.is_empty()).cloned().collect(),
        _ => Vec::new(),
    });
    // Neither a finger nor a keyboard can reach a heading's tooltip.
    let notes = move || {
        let meaning = |Heading { label, help, .. }| view! { <li><b><bdi>{label}</bdi></b>" "{help}</li> };
        let headings = Some(explained.get()).filter(|headings| !headings.is_empty())?;
        Some(view! {
            <details class="fold notes">
                <summary>"What the columns mean"</summary>
                <ul>{headings.into_iter().map(meaning).collect_view()}</ul>
            </details>
        })
    };
    let title = move || block.read().title.clone();
    view! {
        <div class:explained=move || !explained.read().is_empty()>
            <div class="scrolls flush" tabindex="0" role="group" aria-label=title inner_html=html(block)></div>
            {notes}
        </div>
    }
}

pub fn marked(block: Shown) -> impl IntoView {
    let (layer, facts) = (RwSignal::new(MarkLayer::Entities), RwSignal::new(None));
    let marked = Memo::new(move |_| match &block.read().figure {
        Figure::Marked(texts) => (layer.get().html(texts), layer.get().nothing_marked(texts)),
        _ => Default::default(),
    });
    Effect::new(move || marked.with(|_| facts.set(None)));
    let button = |own: MarkLayer| {
        let is_pressed = move || (layer.get() == own).to_string();
        view! { <button aria-pressed=is_pressed on:click=move |_| layer.set(own)>{own.label()}</button> }
    };
    let point = move |event: PointerEvent| {
        if let Some(told) = event_target::<Element>(&event).get_attribute("data-facts") {
            facts.set(Some(told));
        }
    };
    let leave = move |event: PointerEvent| {
        if event.pointer_type() == "mouse" {
            facts.set(None);
        }
    };
    view! {
        <div class="marked">
            <div class="layers" role="group" aria-label="What to mark">{MarkLayer::ALL.map(button)}</div>
            <div inner_html=move || marked.read().0.clone() on:pointerover=point on:pointerleave=leave></div>
            <small class="told" role="status">{move || facts.get().or(marked.read().1.map(String::from))}</small>
        </div>
    }
}

/// The slider that shows what each threshold would do, and saves one in the model.
pub fn threshold(figure: &Figure) -> Option<impl IntoView + use<>> {
    let Figure::Threshold(curve) = figure else { return None };
    let (last, best) = (curve.points.len().checked_sub(1)?, curve.best);
    let (curve, surroundings) = (StoredValue::new(curve.clone()), surroundings());
    let at = move |place: usize| curve.read_value().points[place.min(last)];
    let nearest = move |wanted: f64| {
        let gap = |place: usize| (at(place).threshold - wanted).abs();
        (0..=last).min_by(|&a, &b| gap(a).total_cmp(&gap(b))).unwrap_or(0)
    };
    let in_use = Memo::new(move |_| nearest(surroundings.threshold.get().unwrap_or(0.5)));
    let place = RwSignal::new(in_use.get_untracked());
    Effect::new(move || place.set(in_use.get()));
    let (shown, is_in_use) = (move || number(at(place.get()).threshold), move || place.get() == in_use.get());
    let words = move || format!("Answer {} from a probability of {}", quoted(&curve.read_value().positive), shown());
    let save = move |_| surroundings.host.read_value().use_threshold(at(place.get_untracked()).threshold);
    Some(view! {
        <div class="stack">
            <div class="row wrap threshold">
                <label class="field">
                    <span>{words}</span>
                    <input
                        type="range"
                        aria-label="Threshold"
                        aria-valuetext=shown
                        min="0"
                        max=last
                        prop:value=place
                        on:input=move |event| place.set(event_target_value(&event).parse().unwrap_or(0))
                    />
                </label>
                <button on:click=move |_| place.set(nearest(best))>{format!("Best F1: {}", number(best))}</button>
                <button class="primary" hidden=move || surroundings.threshold.get().is_none() disabled=is_in_use on:click=save>
                    {move || if is_in_use() { "In use" } else { "Save in the model" }}
                </button>
            </div>
            <div inner_html=move || text::threshold(&curve.read_value(), &at(place.get()))></div>
        </div>
    })
}
