//! Shapes on a canvas, for the figures that have too many of them for SVG.

use std::f64::consts::{FRAC_PI_2, TAU};

use js_sys::{Array, Object, Reflect};
use kindling_chart::{Colour, FONTS, Palette, Point, Shape, Stroke};
use leptos::prelude::{document, window};
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, Path2d};

/// A smaller dot is painted as a square, which is many times faster.
const MIN_ROUND_DOT: f64 = 3.0;

/// Pixels of a canvas for each of the page. More would hardly show.
pub fn density() -> f64 {
    window().device_pixel_ratio().min(2.0)
}

#[derive(Clone)]
pub struct Canvas {
    pub element: HtmlCanvasElement,
    pub context: CanvasRenderingContext2d,
}

impl Canvas {
    pub fn of(element: HtmlCanvasElement, options: &Object) -> Self {
        let context = element.get_context_with_context_options("2d", options).unwrap_throw().unwrap_throw();
        Self { element, context: context.unchecked_into() }
    }

    /// Outside the page, and cheap to read from.
    pub fn unseen() -> Self {
        let options = Object::new();
        Reflect::set(&options, &"willReadFrequently".into(), &true.into()).unwrap_throw();
        Self::of(document().create_element("canvas").unwrap_throw().unchecked_into(), &options)
    }

    /// Empties it, and gives it a size.
    pub fn reset(&self, [width, height]: Point, density: f64) {
        self.element.set_width((width * density).max(1.0) as u32);
        self.element.set_height((height * density).max(1.0) as u32);
        self.context.scale(density, density).unwrap_throw();
        self.context.set_line_join("round");
    }

    /// Lays another canvas between two corners.
    pub fn copy(&self, other: &Self, [left, top]: Point, [right, bottom]: Point) -> Result<(), JsValue> {
        let (context, image) = (&self.context, &other.element);
        context.draw_image_with_html_canvas_element_and_dw_and_dh(image, left, top, right - left, bottom - top)
    }

    /// Makes the browser paint now what it would save up for one long task.
    pub fn flush(&self) {
        drop(self.context.get_image_data(0.0, 0.0, 1.0, 1.0));
    }

    pub fn paint(&self, shape: &Shape, palette: &Palette) -> Result<(), JsValue> {
        let context = &self.context;
        let css = |colour: Colour| format!("{}{:02x}", palette.hex(colour), (colour.opacity() * 255.0) as u8);
        let fill_with = |colour| context.set_fill_style_str(&css(colour));
        let stroke_with = |Stroke { colour, width, is_dashed }| {
            context.set_stroke_style_str(&css(colour));
            context.set_line_width(if width == Stroke::HAIRLINE { 1.0 / density() } else { width });
            context.set_line_dash(
                &Stroke::DASHES.iter().filter(|_| is_dashed).map(|&dash| JsValue::from(dash)).collect::<Array>(),
            )
        };
        let disc = |[x, y]: Point, radius: f64| {
            context.begin_path();
            context.arc(x, y, radius, 0.0, TAU).map(|()| context.fill())
        };
        match shape {
            &Shape::Rect { corner: [x, y], size: [width, height], fill, .. } => {
                fill_with(fill);
                context.fill_rect(x, y, width, height);
            }
            &Shape::Circle { centre, radius, fill, rim } => {
                fill_with(fill);
                disc(centre, radius)?;
                rim.map(stroke_with).transpose()?.inspect(|()| context.stroke());
            }
            Shape::Path { path, fill, stroke } => {
                let path = Path2d::new_with_path_string(path)?;
                fill.map(fill_with).inspect(|()| context.fill_with_path_2d(&path));
                stroke.map(stroke_with).transpose()?.inspect(|()| context.stroke_with_path(&path));
            }
            Shape::Segments { ends, stroke } => {
                stroke_with(*stroke)?;
                for &[[x0, y0], [x1, y1]] in ends {
                    context.begin_path();
                    context.move_to(x0, y0);
                    context.line_to(x1, y1);
                    context.stroke();
                }
            }
            &Shape::Dots { ref points, size, fill } => {
                fill_with(fill);
                for &[x, y] in points {
                    match size < MIN_ROUND_DOT {
                        true => context.fill_rect(x - size / 2.0, y - size / 2.0, size, size),
                        false => disc([x, y], size / 2.0)?,
                    }
                }
            }
            &Shape::Text { at, ref text, font } => {
                self.moved(at, if font.turned { -FRAC_PI_2 } else { 0.0 }, || {
                    context.set_font(&format!("{} {}px {FONTS}", if font.bold { 600 } else { 400 }, font.size));
                    context.set_text_align(if font.anchor == "middle" { "center" } else { font.anchor });
                    if let Some(colour) = font.halo {
                        stroke_with(Stroke { colour, width: 3.0, is_dashed: false })?;
                        context.stroke_text(text, 0.0, font.baseline())?;
                    }
                    fill_with(font.colour);
                    context.fill_text(text, 0.0, font.baseline())
                })?
            }
            Shape::Group { offset, shapes, .. } => {
                self.moved(*offset, 0.0, || shapes.iter().try_for_each(|shape| self.paint(shape, palette)))?;
            }
        }
        Ok(())
    }

    fn moved(&self, [x, y]: Point, angle: f64, paint: impl FnOnce() -> Result<(), JsValue>) -> Result<(), JsValue> {
        self.context.save();
        let painted = self.context.translate(x, y).and(self.context.rotate(angle)).and_then(|()| paint());
        self.context.restore();
        painted
    }
}
