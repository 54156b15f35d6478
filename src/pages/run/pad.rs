//! A drawing pad for models whose columns are the pixels of a picture.

use kindling_recipe::model::ImageInputs;
use leptos::prelude::*;
use web_sys::{Element, PointerEvent};

use super::try_it::Row;

/// Handwriting sets put each sign in a box of about this share of the picture, around its centre of mass.
const FITTED_SIZE: f64 = 0.64;
/// Half the pen's width, as a share of the picture.
const PEN_RADIUS: f64 = 0.045;

/// From 0 to 1 across the pad.
type Point = [f64; 2];

#[component]
pub fn Pad(image: ImageInputs, row: RwSignal<Row>, drawn: RwSignal<bool>) -> impl IntoView {
    let (strokes, fit) = (RwSignal::new(Vec::<Vec<Point>>::new()), RwSignal::new(true));
    Effect::new(move || {
        let strokes = if fit.get() { fitted(&strokes.read(), image.side) } else { strokes.get() };
        let values = ink(&strokes, image.side)
            .into_iter()
            .map(|ink| (image.paper + ink * (image.ink - image.paper)).to_string());
        row.update(|row| {
            for (name, value) in image.columns.iter().zip(values) {
                row.entry(name.clone()).and_modify(|cell| *cell = value);
            }
        });
        drawn.set(!strokes.is_empty());
    });
    let point = |event: &PointerEvent| {
        let pad = event_target::<Element>(event).get_bounding_client_rect();
        let along = |at: i32, start: f64| ((f64::from(at) - start) / pad.width()).clamp(0.0, 1.0);
        [along(event.client_x(), pad.left()), along(event.client_y(), pad.top())]
    };
    let press = move |event: PointerEvent| {
        drop(event_target::<Element>(&event).set_pointer_capture(event.pointer_id()));
        strokes.write().push(vec![point(&event); 2]);
    };
    let drag = move |event: PointerEvent| {
        if event_target::<Element>(&event).has_pointer_capture(event.pointer_id()) {
            strokes.write().last_mut().into_iter().for_each(|stroke| stroke.push(point(&event)));
        }
    };
    let path = move || {
        let line =
            |stroke: &Vec<Point>| stroke.iter().map(|[x, y]| format!("{x:.3} {y:.3}")).collect::<Vec<_>>().join("L");
        strokes.read().iter().map(|stroke| format!("M{}", line(stroke))).collect::<String>()
    };
    view! {
        <div
            class="pad"
            class:blank=move || !drawn.get()
            role="img"
            aria-label="Drawing pad"
            on:pointerdown=press
            on:pointermove=drag
        >
            <svg viewBox="0 0 1 1">
                <path d=path stroke-width=PEN_RADIUS * 1.6 />
            </svg>
        </div>
        <div class="row">
            <label class="tick">
                <input type="checkbox" bind:checked=fit />
                "Centre and resize"
            </label>
            <button class="push" on:click=move |_| strokes.set(Vec::new())>
                "Clear"
            </button>
        </div>
    }
}

/// How much ink covers each pixel, from 0 to 1, row by row.
fn ink(strokes: &[Vec<Point>], side: usize) -> Vec<f64> {
    let cover = |pixel: usize| {
        let centre = centre_of(pixel, side);
        let segments = strokes.iter().flat_map(|stroke| stroke.windows(2));
        let nearest = segments.map(|ends| distance(centre, ends[0], ends[1])).fold(f64::MAX, f64::min);
        ((PEN_RADIUS - nearest.min(1.0)) * side as f64 + 0.5).clamp(0.0, 1.0)
    };
    (0..side * side).map(cover).collect()
}

fn fitted(strokes: &[Vec<Point>], side: usize) -> Vec<Vec<Point>> {
    let moved = |strokes: &[Vec<Point>], from: Point, scale: f64| -> Vec<Vec<Point>> {
        let to_centre = |point: &Point| [0, 1].map(|axis| 0.5 + (point[axis] - from[axis]) * scale);
        strokes.iter().map(|stroke| stroke.iter().map(to_centre).collect()).collect()
    };
    let bounds = [0, 1].map(|axis| {
        strokes
            .iter()
            .flatten()
            .fold((1.0_f64, 0.0_f64), |(low, high), point| (low.min(point[axis]), high.max(point[axis])))
    });
    let size = bounds.iter().map(|(low, high)| high - low).fold(0.1, f64::max);
    let boxed = moved(strokes, bounds.map(|(low, high)| (low + high) / 2.0), FITTED_SIZE / size);
    let pixels = ink(&boxed, side);
    let mass = pixels.iter().sum::<f64>().max(f64::MIN_POSITIVE);
    let centre = [0, 1].map(|axis| {
        pixels.iter().enumerate().map(|(pixel, ink)| ink * centre_of(pixel, side)[axis]).sum::<f64>() / mass
    });
    moved(&boxed, centre, 1.0)
}

fn centre_of(pixel: usize, side: usize) -> Point {
    [pixel % side, pixel / side].map(|place| (place as f64 + 0.5) / side as f64)
}

/// From a point to a line segment.
fn distance([x, y]: Point, [ax, ay]: Point, [bx, by]: Point) -> f64 {
    let (dx, dy) = (bx - ax, by - ay);
    let along = (((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
    ((x - ax - along * dx).powi(2) + (y - ay - along * dy).powi(2)).sqrt()
}
