use kindling_recipe::report::{Stat, ThresholdCurve, ThresholdPoint};
use kindling_recipe::words::{number, percent, quoted};
use leptos::prelude::*;

/// Provided as context by a page whose model's threshold can be changed.
#[derive(Clone, Copy)]
pub struct ThresholdControl {
    pub in_use: Signal<f64>,
    pub on_use: Callback<(f64,)>,
}

pub fn draw(curve: ThresholdCurve) -> AnyView {
    let control = use_context::<ThresholdControl>();
    let Some(last) = curve.points.len().checked_sub(1) else { return ().into_any() };
    let curve = StoredValue::new(curve);
    let nearest = move |threshold: f64| {
        let distance = |place: &usize| (curve.read_value().points[*place].threshold - threshold).abs();
        (0..=last).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0)
    };
    let in_use = move || nearest(control.map_or(0.5, |control| control.in_use.get()));
    let (place, best) = (RwSignal::new(0), nearest(curve.read_value().best));
    Effect::new(move || place.set(in_use()));
    let point = move || curve.read_value().points[place.get()];
    let apply = control.map(|control| {
        let unchanged = move || place.get() == in_use();
        view! {
            <button class="primary" disabled=unchanged on:click=move |_| control.on_use.run((point().threshold,))>
                {move || if unchanged() { "In use" } else { "Save in the model" }}
            </button>
        }
    });
    view! {
        <div class="row wrap threshold">
            <label class="field">
                <span>
                    {move || {
                        format!(
                            "Answer {} from a probability of {}",
                            quoted(&curve.read_value().positive),
                            number(point().threshold),
                        )
                    }}
                </span>
                <input
                    type="range"
                    aria-label="Threshold"
                    min="0"
                    max=last
                    aria-valuetext=move || number(point().threshold)
                    prop:value=move || place.get()
                    on:input=move |event| place.set(event_target_value(&event).parse().unwrap_or(0).min(last))
                />
            </label>
            <button on:click=move |_| place.set(best)>{format!("Best F1: {}", number(curve.read_value().best))}</button>
            {apply}
        </div>
        {move || super::stats_view(effects(&curve.read_value(), point()))}
    }
    .into_any()
}

fn effects(curve: &ThresholdCurve, ThresholdPoint { caught, false_alarms, .. }: ThresholdPoint) -> Vec<Stat> {
    let (positive, negative) = (quoted(&curve.positive), quoted(&curve.negative));
    let share = |part: f64, whole: f64| if whole > 0.0 { percent(part / whole) } else { "–".into() };
    let stat = |label: &str, value, help| Stat { label: label.into(), value, help };
    let of = |part: f64, whole: f64| format!("{} of {}", number(part.round()), number(whole.round()));
    let f1 = 2.0 * caught / (caught + false_alarms + curve.positives).max(f64::MIN_POSITIVE);
    vec![
        stat(
            "Caught",
            share(caught, curve.positives),
            format!("{} {positive} rows (recall)", of(caught, curve.positives)),
        ),
        stat(
            "False alarms",
            share(false_alarms, curve.negatives),
            format!("{} {negative} rows", of(false_alarms, curve.negatives)),
        ),
        stat("Precision", share(caught, caught + false_alarms), format!("of the answers {positive} are right")),
        stat("F1", format!("{f1:.3}"), "precision and recall in one number".into()),
        stat(
            "Accuracy",
            share(caught + curve.negatives - false_alarms, curve.positives + curve.negatives),
            "of all answers are right".into(),
        ),
    ]
}
