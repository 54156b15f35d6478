//! A scene on a canvas, to move and zoom. Its marks are painted unseen, a little in each frame. Until they are finished,
//! the last picture is shifted, so moving costs the same for any number of them.

use std::sync::Arc;

use js_sys::{Date, Object};
use kindling_chart::{Point, Scene, Selection, Viewport};
use leptos::html;
use leptos::prelude::*;
use leptos::task::spawn_local_scoped_with_cancellation;
use web_sys::{Element, KeyboardEvent, PointerEvent, WheelEvent};

use crate::browser::{next_frame, position, size_of, width_of};
use crate::canvas::{Canvas, density};
use crate::surroundings;

const BUDGET_MS: f64 = 9.0;
/// The clock is looked at after so many shapes.
const SHAPES_IN_A_STEP: usize = 8;
/// A pointer that went further was dragged, and clicks nothing.
const DRAG_PIXELS: f64 = 4.0;

#[derive(Clone, Copy)]
pub struct Stage {
    scene: Signal<Arc<dyn Scene>>,
    frame: NodeRef<html::Div>,
    pub canvas: NodeRef<html::Canvas>,
    pub selection: RwSignal<Selection>,
    start: Memo<Option<Viewport>>,
    /// The view that the reader started from, and the one that they have moved to.
    moved: RwSignal<Option<[Viewport; 2]>>,
    pub viewport: Memo<Option<Viewport>>,
}

impl Stage {
    pub fn new(scene: Signal<Arc<dyn Scene>>) -> Self {
        let (frame, moved) = (NodeRef::new(), RwSignal::new(None::<[Viewport; 2]>));
        let size = size_of(frame);
        let start = Memo::new(move |_| Some(scene.get().start(size.get()?)));
        // So the zoom stays while only colours, sizes or landmarks change.
        let viewport = Memo::new(move |_| {
            let start = start.get()?;
            Some(moved.get().filter(|[from, _]| *from == start).map_or(start, |[_, to]| to))
        });
        Self { scene, frame, canvas: NodeRef::new(), selection: RwSignal::default(), start, moved, viewport }
    }

    /// Goes from the present view, given that of the whole, to another.
    pub fn look(self, to: impl FnOnce(Viewport, Viewport) -> Viewport) {
        if let Some((start, now)) = self.start.get_untracked().zip(self.viewport.get_untracked()) {
            self.moved.set(Some([start, to(now, self.scene.get_untracked().whole(now.size))]));
            self.hover(None);
        }
    }

    /// By pixels, and with a zoom about a pixel or the middle.
    fn shift(self, by: Point, zoom: f64, about: Option<Point>) {
        self.look(|now, whole| now.moved(by, zoom, about.unwrap_or(now.size.map(|side| side / 2.0)), &whole));
    }

    fn pointed(self, pointer: Point) -> Option<usize> {
        let picked = self.selection.read_untracked().picked;
        self.scene.get_untracked().pointed(&self.viewport.get_untracked()?, pointer, picked)
    }

    fn hover(self, point: Option<usize>) {
        self.selection.maybe_update(|selection| std::mem::replace(&mut selection.hovered, point) != point);
    }

    /// Keeps the canvas up to date, and tells whether it is still painting.
    fn paint(self) -> RwSignal<bool> {
        let (palette, is_busy) = (surroundings().palette, RwSignal::new(true));
        let [draft, finished] = [(); 2].map(|()| StoredValue::new(Canvas::unseen()));
        let was_slow = StoredValue::new(false);
        // The view that the finished picture is of.
        let pictured = RwSignal::new(None::<Viewport>);
        Effect::new(move || self.start.with(|_| pictured.set(None)));
        Effect::new(move |_| {
            let (scene, viewport, palette) = (self.scene.get(), self.viewport.get()?, palette.get());
            let (draft, finished) = (draft.get_value(), finished.get_value());
            is_busy.set(true);
            spawn_local_scoped_with_cancellation(async move {
                // A slow scene is not even begun while it is being moved.
                for _ in 0..if was_slow.get_value() { 3 } else { 1 } {
                    next_frame().await;
                }
                was_slow.set_value(false);
                let (mut deadline, marks) = (Date::now() + BUDGET_MS, scene.marks(&viewport, usize::MAX));
                // The first picture is shown as it grows.
                let is_first = pictured.get_untracked().is_none();
                let publish = || {
                    finished.reset(viewport.size, density());
                    drop(finished.copy(&draft, [0.0; 2], viewport.size));
                    pictured.set(Some(viewport));
                };
                draft.reset(viewport.size, density());
                for step in marks.shapes.chunks(SHAPES_IN_A_STEP) {
                    drop(step.iter().try_for_each(|shape| draft.paint(shape, &palette)));
                    draft.flush();
                    if Date::now() > deadline {
                        was_slow.set_value(true);
                        is_first.then(publish);
                        next_frame().await;
                        deadline = Date::now() + BUDGET_MS;
                    }
                }
                publish();
                is_busy.set(false);
            });
            Some(())
        });
        Effect::new(move |_| {
            let (canvas, viewport) = (Canvas::of(self.canvas.get()?, &Object::new()), self.viewport.get()?);
            canvas.reset(viewport.size, density());
            let old = pictured.get()?;
            let [from, to] = [[0.0; 2], old.size].map(|corner| viewport.place(old.point_at(corner)));
            canvas.copy(&finished.read_value(), from, to).ok()?;
            let (overlay, palette) = (self.scene.get().overlay(&viewport, &self.selection.read()), palette.get());
            overlay.shapes.iter().try_for_each(|shape| canvas.paint(shape, &palette)).ok()
        });
        is_busy
    }

    /// `on_pick` gets the point that was clicked, or `None` for a click beside them all and for Escape.
    pub fn view(self, name: &str, on_pick: impl Fn(Option<usize>) + Copy + 'static, over: AnyView) -> impl IntoView {
        let is_busy = self.paint();
        // The pointers that are down, each where it last was.
        let (down, dragged) = (StoredValue::new(Vec::<(i32, Point)>::new()), StoredValue::new(0.0));
        let lift = move |event: &PointerEvent| down.write_value().retain(|&(id, _)| id != event.pointer_id());
        let press = move |event: PointerEvent| {
            drop(event_target::<Element>(&event).set_pointer_capture(event.pointer_id()));
            down.write_value().push((event.pointer_id(), position(&event)));
            dragged.set_value(0.0);
            self.hover(self.pointed(position(&event)));
        };
        let drag = move |event: PointerEvent| {
            let (at, all) = (position(&event), down.get_value());
            let Some(own) = all.iter().position(|&(id, _)| id == event.pointer_id()) else {
                return self.hover(self.pointed(at));
            };
            let apart = |[x0, y0]: Point, [x1, y1]: Point| (x1 - x0).hypot(y1 - y0).max(1.0);
            let (last, other) = (all[own].1, all.iter().find(|&&(id, _)| id != event.pointer_id()));
            let zoom = other.map_or(1.0, |&(_, other)| apart(at, other) / apart(last, other));
            down.write_value()[own].1 = at;
            *dragged.write_value() += apart(at, last);
            self.shift([0, 1].map(|axis| (at[axis] - last[axis]) / all.len() as f64), zoom, Some(at));
        };
        // A plain wheel goes on scrolling the page. A pinch on a trackpad arrives with the control key.
        let turn = move |event: WheelEvent| {
            if event.ctrl_key() || event.meta_key() {
                event.prevent_default();
                self.shift([0.0; 2], (-event.delta_y() / 100.0).clamp(-0.3, 0.3).exp(), Some(position(&event)));
            }
        };
        let steer = move |event: KeyboardEvent| {
            let (by, zoom) = match event.key().as_str() {
                _ if event.ctrl_key() || event.meta_key() || event.alt_key() => return,
                "ArrowLeft" => ([40.0, 0.0], 1.0),
                "ArrowRight" => ([-40.0, 0.0], 1.0),
                "ArrowUp" => ([0.0, 40.0], 1.0),
                "ArrowDown" => ([0.0, -40.0], 1.0),
                "+" => ([0.0; 2], 1.4),
                "-" => ([0.0; 2], 1.0 / 1.4),
                "Escape" => return on_pick(None),
                _ => return,
            };
            event.prevent_default();
            self.shift(by, zoom, None);
        };
        let button = |sign: &'static str, name: &'static str, zoom: Option<f64>| {
            let act =
                move |_| zoom.map_or_else(|| self.look(|_, whole| whole), |zoom| self.shift([0.0; 2], zoom, None));
            view! { <button class="icon" aria-label=name title=name on:click=act>{sign}</button> }
        };
        view! {
            <div class="sheet" node_ref=self.frame>
                <canvas
                    tabindex="0"
                    role="img"
                    aria-label=format!("{name}. Arrow keys move it, and + and - zoom.")
                    aria-busy=move || is_busy.get().to_string()
                    class:pointing=move || self.selection.read().hovered.is_some()
                    node_ref=self.canvas
                    on:pointerdown=press
                    on:pointermove=drag
                    on:pointerup=move |event| lift(&event)
                    on:pointercancel=move |event| lift(&event)
                    on:pointerleave=move |event| {
                        if event.pointer_type() == "mouse" {
                            self.hover(None);
                        }
                    }
                    on:click=move |event| {
                        if dragged.get_value() < DRAG_PIXELS && event.detail() < 2 {
                            on_pick(self.pointed(position(&event)));
                        }
                    }
                    on:dblclick=move |event| self.shift([0.0; 2], 2.0, Some(position(&event)))
                    on:wheel=turn
                    on:keydown=steer
                ></canvas>
                <div class="zoom">
                    {button("+", "Zoom in", Some(1.6))}
                    {button("−", "Zoom out", Some(1.0 / 1.6))}
                    {button("↺", "Show all", None)}
                </div>
                {over}
            </div>
        }
    }

    pub fn legend(self) -> impl IntoView {
        let (element, palette) = (NodeRef::new(), surroundings().palette);
        let width = width_of(element);
        let svg = move || width.get().map(|width| self.scene.get().legend(width).svg("Legend", &palette.read(), 1.0));
        view! { <div class="drawn legend" node_ref=element inner_html=move || svg().unwrap_or_default()></div> }
    }
}
