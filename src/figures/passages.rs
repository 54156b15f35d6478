use kindling_recipe::report::Passage;
use leptos::prelude::*;

/// Even the faintest mark can be seen, and the strongest leaves its word readable.
const SHADES: [f64; 2] = [12.0, 55.0];

pub fn draw(passages: Vec<Passage>) -> AnyView {
    let piece = |(text, weight): (String, f64)| {
        if weight == 0.0 {
            return text.into_any();
        }
        let shade = format!("--shade: {:.0}%", SHADES[0] + weight.abs().min(1.0) * (SHADES[1] - SHADES[0]));
        let against = weight < 0.0;
        view! {
            <mark class:negative=against style=shade>
                {text}
            </mark>
        }
        .into_any()
    };
    let passage = |Passage { title, pieces }| {
        view! {
            <li>
                <small>{title}</small>
                <p dir="auto">{pieces.into_iter().map(piece).collect_view()}</p>
            </li>
        }
    };
    view! { <ul class="passages">{passages.into_iter().map(passage).collect_view()}</ul> }.into_any()
}
