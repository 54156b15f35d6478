use kindling_recipe::report::{BarSet, Bars, Scale};
use kindling_recipe::words::{number, percent};
use leptos::prelude::*;

pub fn draw(Bars { bars, scale }: Bars) -> AnyView {
    let values = || bars.iter().map(|(_, value)| *value);
    let (low, high) = (values().fold(0.0, f64::min), values().fold(0.0, f64::max));
    let along = |value: f64| format!("{:.2}%", value / (high - low).max(f64::MIN_POSITIVE) * 100.0);
    // Small values all get the same decimals, so that they can be compared down the column.
    let largest = high.max(-low);
    let decimals = (1e-4..10.0).contains(&largest).then(|| (2.0 - largest.log10().floor()).min(5.0) as usize);
    let bar = |(label, value): &(String, f64)| {
        let shown = match (&scale, decimals) {
            (Scale::Share, _) if largest < 0.1 => format!("{:.1}%", value * 100.0),
            (Scale::Share, _) => percent(*value),
            (_, Some(decimals)) if values().any(|value| value.fract() != 0.0) => format!("{value:.decimals$}"),
            _ => number(*value),
        };
        view! {
            <dt title=label.clone()>
                <bdi>{label.clone()}</bdi>
            </dt>
            <dd>
                <span>
                    <i
                        class:negative=*value < 0.0
                        style:margin-left=along(value.min(0.0) - low)
                        style:width=along(value.abs())
                    ></i>
                </span>
                <small>{shown}</small>
            </dd>
        }
    };
    view! { <dl class="bars">{bars.iter().map(bar).collect_view()}</dl> }.into_any()
}

pub fn draw_sets(sets: Vec<BarSet>) -> AnyView {
    let set = |BarSet { title, detail, bars }| {
        view! {
            <li>
                <h4 dir="auto">{title}</h4>
                <small>{detail}</small>
                {draw(bars)}
            </li>
        }
    };
    view! { <ul class="bar-sets">{sets.into_iter().map(set).collect_view()}</ul> }.into_any()
}
