//! A picture as SVG. It uses attributes and no style sheet, so that office and drawing programs read it.

use std::fmt::{self, Display};

use crate::colour::{Colour, Palette};
use crate::font::{FONTS, Font};
use crate::markup::Escaped;
use crate::picture::{Picture, Point, Shape, Stroke};
use crate::put;

/// A length to a tenth of a pixel, and always a number.
pub(crate) struct Px(pub f64);

impl Display for Px {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let tenths = (self.0 * 10.0).round().clamp(-1e7, 1e7) as i32;
        match tenths % 10 {
            0 => write!(out, "{}", tenths / 10),
            rest => write!(out, "{}{}.{}", if tenths < 0 { "-" } else { "" }, tenths.abs() / 10, rest.abs()),
        }
    }
}

/// The path that joins the points.
pub(crate) fn through(points: &[Point]) -> String {
    let mut path = String::new();
    for (place, &[x, y]) in points.iter().enumerate() {
        put!(path, "{}{} {}", if place == 0 { 'M' } else { 'L' }, Px(x), Px(y));
    }
    path
}

impl Picture {
    /// `title` names it to a screen reader. It is shown `scale` times as large as it was drawn.
    pub fn svg(&self, title: &str, palette: &Palette, scale: f64) -> String {
        let size = [self.width.ceil(), self.height.ceil()];
        let ([width, height], [across, down]) = (size.map(|side| Px(side * scale)), size.map(Px));
        let mut writer = SvgWriter { out: String::new(), palette };
        put!(
            writer.out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" role="{}" aria-label="{}{}" width="{width}" height="{height}" "#,
            self.role,
            Escaped(title),
            Escaped(&self.remark),
        );
        put!(writer.out, r#"viewBox="0 0 {across} {down}" font-family="{FONTS}" stroke-linejoin="round">"#);
        self.shapes.iter().for_each(|shape| writer.shape(shape));
        writer.out + "</svg>"
    }
}

struct SvgWriter<'a> {
    out: String,
    palette: &'a Palette,
}

impl SvgWriter<'_> {
    fn shape(&mut self, shape: &Shape) {
        match shape {
            &Shape::Rect { corner: [x, y], size: [width, height], radius, fill } => {
                let [x, y, width, height, radius] = [x, y, width.max(0.0), height.max(0.0), radius].map(Px);
                put!(self.out, r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" rx="{radius}""#);
                self.close(Some(fill), None);
            }
            &Shape::Circle { centre: [x, y], radius, fill, rim } => {
                put!(self.out, r#"<circle cx="{}" cy="{}" r="{}""#, Px(x), Px(y), Px(radius.max(0.0)));
                self.close(Some(fill), rim);
            }
            Shape::Path { path, fill, stroke } => {
                put!(self.out, r#"<path d="{path}""#);
                self.close(*fill, *stroke);
            }
            Shape::Segments { ends, stroke } => {
                put!(self.out, r#"<path d="{}""#, ends.iter().map(|ends| through(ends)).collect::<String>());
                self.close(None, Some(*stroke));
            }
            // Each is a line of no length with round ends.
            Shape::Dots { points, size, fill } => {
                self.out += r#"<path stroke-linecap="round" d=""#;
                points.iter().for_each(|&[x, y]| put!(self.out, "M{} {}h0", Px(x), Px(y)));
                self.out.push('"');
                self.close(None, Some(Stroke::solid(*fill, *size)));
            }
            Shape::Text { at, text, font } => self.text(*at, text, *font),
            Shape::Group { offset: [x, y], role, title, shapes } => {
                self.out += "<g";
                if [*x, *y] != [0.0; 2] {
                    put!(self.out, r#" transform="translate({} {})""#, Px(*x), Px(*y));
                }
                self.out.extend(role.map(|role| format!(r#" role="{role}""#)));
                self.out.push('>');
                self.out.extend(title.as_ref().map(|title| format!("<title>{}</title>", Escaped(title))));
                shapes.iter().for_each(|shape| self.shape(shape));
                self.out += "</g>";
            }
        }
    }

    fn text(&mut self, [x, y]: Point, text: &str, font: Font) {
        let Font { size, anchor, .. } = font;
        // Not all programs know `paint-order`, so a halo is the same text once more.
        for halo in font.halo.map(Some).into_iter().chain([None]) {
            put!(self.out, r#"<text x="{}" y="{}" font-size="{}" "#, Px(x), Px(y + font.baseline()), Px(size));
            put!(self.out, r#"text-anchor="{anchor}"{}"#, if font.bold { r#" font-weight="600""# } else { "" });
            if font.turned {
                put!(self.out, r#" transform="rotate(-90 {} {})""#, Px(x), Px(y));
            }
            self.paint("fill", halo.unwrap_or(font.colour));
            if let Some(halo) = halo {
                self.paint("stroke", halo);
                self.out += r#" stroke-width="3""#;
            }
            put!(self.out, ">{}</text>", Escaped(text));
        }
    }

    /// Ends an element's tag with its colours.
    fn close(&mut self, fill: Option<Colour>, stroke: Option<Stroke>) {
        match fill {
            Some(fill) => self.paint("fill", fill),
            None => self.out += r#" fill="none""#,
        }
        if let Some(Stroke { colour, width, is_dashed }) = stroke {
            self.paint("stroke", colour);
            put!(self.out, r#" stroke-width="{}""#, Px(width));
            let [dash, gap] = Stroke::DASHES;
            self.out.extend(is_dashed.then(|| format!(r#" stroke-dasharray="{dash} {gap}""#)));
        }
        self.out += "/>";
    }

    fn paint(&mut self, part: &str, colour: Colour) {
        put!(self.out, r#" {part}="{}""#, self.palette.hex(colour));
        if colour.opacity() < 1.0 {
            put!(self.out, r#" {part}-opacity="{}""#, colour.opacity());
        }
    }
}
