//! The figures that are SVG. They are drawn anew whenever their room, the pointer or a control changes.

use kindling_chart::{ChartState, LegendKey, Overview, Picture, Point, Tooltip, draw};
use kindling_recipe::report::{Figure, Mark};
use leptos::prelude::*;
use web_sys::PointerEvent;

use crate::browser::{position, px, size_of, width_of};
use crate::card::Shown;
use crate::surroundings;

/// The least share of a series that can be zoomed to.
const MIN_WINDOW: f64 = 0.03;

/// One that is as high as it needs to be, and perhaps wider than its card.
pub fn still(block: Shown, scrolls: bool) -> impl IntoView {
    let (element, palette) = (NodeRef::new(), surroundings().palette);
    let width = width_of(element);
    let svg = Memo::new(move |_| {
        let block = block.get();
        Some(draw(&block.figure, &ChartState::still(width.get()?))?.svg(&block.title, &palette.read(), 1.0))
    });
    view! {
        <div
            class="drawn"
            class:scrolls=scrolls
            tabindex=scrolls.then_some(0)
            role=scrolls.then_some("group")
            aria-label=move || scrolls.then(|| block.read().title.clone())
            node_ref=element
            inner_html=move || svg.get().unwrap_or_default()
        ></div>
    }
}

/// One that fills the room which the style sheet gives it, and answers the pointer.
pub fn interactive(block: Shown, is_tall: bool) -> impl IntoView {
    let (element, palette) = (NodeRef::new(), surroundings().palette);
    let (size, state) = (size_of(element), RwSignal::new(ChartState::default()));
    let picture = Memo::new(move |_| {
        let [width, height] = size.get()?;
        draw(&block.get().figure, &ChartState { width, height: Some(height), ..state.get() })
    });
    let svg = Memo::new(move |_| {
        let title = Some(block.read().title.clone()).filter(|title| !title.is_empty());
        Some(picture.read().as_ref()?.svg(title.as_deref().unwrap_or("Chart"), &palette.read(), 1.0))
    });
    let (keys, overview) = (part(picture, |own| own.keys.clone()), part(picture, |own| own.overview));
    let (tip, has_overview) = (part(picture, |own| own.tooltip.clone()), part(picture, |own| own.overview.is_some()));
    let has_bands = move || matches!(&block.read().figure, Figure::Plot(plot) if plot.series.iter().any(|own| own.mark == Mark::Band));
    let point = move |event: PointerEvent| state.write().pointer = Some(position(&event));
    view! {
        <div class="chart" class:tall=is_tall class:forecast=has_bands node_ref=element>
            <div
                class="picture"
                inner_html=move || svg.get().unwrap_or_default()
                on:pointerdown=point
                on:pointermove=point
                on:pointercancel=move |_| state.write().pointer = None
                on:pointerleave=move |event| {
                    // A finger's tooltip stays when it is lifted.
                    if event.pointer_type() == "mouse" {
                        state.write().pointer = None;
                    }
                }
            ></div>
            {move || keys.get().into_iter().map(|key| toggle(key, state)).collect_view()}
            {move || has_overview.get().then(|| zoom(overview, state))}
            {move || Some(tooltip(tip.get()?, size.get()?))}
        </div>
    }
}

fn part<T: Default + PartialEq + Send + Sync + 'static>(
    picture: Memo<Option<Picture>>,
    of: fn(&Picture) -> T,
) -> Memo<T> {
    Memo::new(move |_| picture.read().as_ref().map(of).unwrap_or_default())
}

/// Beside its point, on the side that has more room.
pub fn tooltip(Tooltip { at: [x, y], lines }: Tooltip, [width, height]: Point) -> impl IntoView {
    let is_left = x > width / 2.0;
    view! {
        <div
            class="tip"
            style:left=(!is_left).then(|| px(x + 14.0))
            style:right=is_left.then(|| px(width - x + 14.0))
            style:top=px(y)
            style:translate=format!("0 {}%", -100.0 * y / height)
        >
            {lines.into_iter().filter(|line| !line.is_empty()).map(|line| view! { <div>{line}</div> }).collect_view()}
        </div>
    }
}

/// An unseen button over a key of the legend.
fn toggle(
    LegendKey { name, corner: [left, top], size: [width, height] }: LegendKey,
    state: RwSignal<ChartState>,
) -> impl IntoView {
    let (label, name) = (name.clone(), StoredValue::new(name));
    let place = move || state.read().hidden.iter().position(|hidden| *hidden == *name.read_value());
    let switch = move |_| match untrack(place) {
        Some(place) => drop(state.write().hidden.remove(place)),
        None => state.write().hidden.push(name.get_value()),
    };
    view! {
        <button
            class="key"
            aria-label=format!("Show {label}")
            title=label
            aria-pressed=move || place().is_none().to_string()
            style:left=px(left)
            style:top=px(top)
            style:width=px(width)
            style:height=px(height)
            on:click=switch
        ></button>
    }
}

/// A slider for each end of the window on an overview. Dragging between them moves both.
fn zoom(overview: Memo<Option<Overview>>, state: RwSignal<ChartState>) -> impl IntoView {
    let overview = move || overview.get().unwrap_or_default();
    let slider = move |end: usize, label: &'static str| {
        let slide = move |event| {
            let (mut window, to) = (untrack(overview).window, event_target_value(&event).parse().unwrap_or(0.0_f64));
            window[end] = if end == 0 { to.min(window[1] - MIN_WINDOW) } else { to.max(window[0] + MIN_WINDOW) };
            state.write().window = Some(window);
        };
        let value = move || {
            state.track();
            overview().window[end]
        };
        view! { <input type="range" min="0" max="1" step="0.005" aria-label=label prop:value=value on:input=slide /> }
    };
    // How far into the window it is held.
    let held = StoredValue::new(None);
    let share = move |event: &PointerEvent| position(event)[0] / untrack(overview).size[0];
    let drag = move |event: PointerEvent| {
        if let Some(held) = held.get_value() {
            let [from, to] = untrack(overview).window;
            let start = f64::min(share(&event) - held, 1.0 - (to - from)).max(0.0);
            state.write().window = Some([start, if start < 1.0 - (to - from) { start + to - from } else { 1.0 }]);
        }
    };
    let hold = move |event: PointerEvent| {
        let [from, to] = untrack(overview).window;
        drop(event_target::<web_sys::Element>(&event).set_pointer_capture(event.pointer_id()));
        held.set_value(Some((share(&event) - from).min(to - from).max(0.0)));
    };
    view! {
        <div
            class="overview"
            style:left=move || px(overview().corner[0])
            style:top=move || px(overview().corner[1])
            style:width=move || px(overview().size[0])
            style:height=move || px(overview().size[1])
        >
            <div on:pointerdown=hold on:pointermove=drag on:lostpointercapture=move |_| held.set_value(None)></div>
            {slider(0, "Show from")}
            {slider(1, "Show until")}
        </div>
    }
}
