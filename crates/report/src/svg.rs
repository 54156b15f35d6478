//! A sheet to draw on. It uses attributes and no style sheet, so that office and drawing programs read it.

use std::fmt::{self, Display};

use crate::colour::{Colour, INK, SOFT, WHITE};
use crate::markup::{Escaped, put};

const FONTS: &str = "Inter, 'Helvetica Neue', Arial, 'Liberation Sans', sans-serif";

pub(crate) type Point = [f64; 2];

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

#[derive(Clone, Copy)]
pub(crate) struct Font {
    pub size: f64,
    pub colour: Colour,
    pub bold: bool,
    /// Where the text's point lies along it: "start", "middle" or "end".
    pub anchor: &'static str,
    /// It reads upwards.
    pub turned: bool,
}

pub(crate) const LABEL: Font = Font { size: 11.0, colour: INK, bold: false, anchor: "start", turned: false };
pub(crate) const NOTE: Font = Font { size: 10.5, colour: SOFT, ..LABEL };
pub(crate) const STRONG: Font = Font { bold: true, ..LABEL };

impl Font {
    pub const fn middle(self) -> Self {
        Self { anchor: "middle", ..self }
    }

    pub const fn end(self) -> Self {
        Self { anchor: "end", ..self }
    }

    pub const fn turned(self) -> Self {
        Self { turned: true, ..self }
    }

    /// A generous guess, as the reader's font is not known.
    fn advance(self, letter: char) -> f64 {
        let ems = match letter {
            'i' | 'j' | 'l' | 'I' | ' ' | '.' | ',' | ':' | ';' | '\'' => 0.3,
            'f' | 'r' | 't' | '(' | ')' | '-' | '/' => 0.38,
            'm' | 'w' | 'M' | 'W' | '%' | '…' | '→' => 0.92,
            'A'..='Z' => 0.7,
            '\u{2e80}'.. => 1.05,
            _ => 0.58,
        };
        ems * self.size * if self.bold { 1.06 } else { 1.0 }
    }

    pub fn width(self, text: &str) -> f64 {
        text.chars().map(|letter| self.advance(letter)).sum()
    }

    /// The text, cut short if it needs more room.
    pub fn fit(self, text: &str, room: f64) -> String {
        if self.width(text) <= room + 0.01 {
            return text.into();
        }
        let mut left = room - self.advance('…');
        let fits = |&letter: &char| {
            left -= self.advance(letter);
            left >= 0.0
        };
        text.chars().take_while(fits).chain(['…']).collect()
    }

    /// The text in lines. The last of `most` is cut short.
    pub fn wrap(self, text: &str, room: f64, most: usize) -> Vec<String> {
        let mut lines: Vec<String> = Vec::new();
        for word in text.split_whitespace() {
            let is_last = lines.len() == most;
            match lines.last_mut() {
                Some(line) if is_last || self.width(line) + self.width(word) + self.advance(' ') <= room => {
                    line.extend([" ", word]);
                }
                _ => lines.push(word.into()),
            }
        }
        lines.iter().map(|line| self.fit(line, room)).collect()
    }
}

pub(crate) struct Svg {
    body: String,
    pub width: f64,
    pub height: f64,
}

impl Svg {
    pub fn new(width: f64, height: f64) -> Self {
        Self { body: String::new(), width, height }
    }

    pub fn rect(&mut self, [x, y]: Point, [width, height]: Point, radius: f64, fill: Colour) {
        let [x, y, width, height] = [x, y, width.max(0.0), height.max(0.0)].map(Px);
        put!(
            self.body,
            r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" rx="{}" fill="{fill}"/>"#,
            Px(radius)
        );
    }

    pub fn circle(&mut self, [x, y]: Point, radius: f64, fill: Colour, rim: Colour) {
        put!(self.body, r#"<circle cx="{}" cy="{}" r="{}" fill="{fill}" stroke="{rim}"/>"#, Px(x), Px(y), Px(radius));
    }

    pub fn line(&mut self, points: &[Point], colour: Colour, width: f64) {
        self.stroke(&through(points), colour, width, "");
    }

    pub fn dashes(&mut self, points: &[Point], colour: Colour) {
        self.stroke(&through(points), colour, 1.2, r#" stroke-dasharray="5 4""#);
    }

    /// Many dots in one element, each a line of no length with round ends.
    pub fn dots(&mut self, points: &[Point], colour: Colour, size: f64, opacity: f64) {
        let mut path = String::new();
        points.iter().for_each(|&[x, y]| put!(path, "M{} {}h0", Px(x), Px(y)));
        self.stroke(&path, colour, size, &format!(r#" stroke-linecap="round" opacity="{opacity}""#));
    }

    pub fn stroke(&mut self, path: &str, colour: Colour, width: f64, attributes: &str) {
        put!(self.body, r#"<path d="{path}" fill="none" stroke="{colour}" stroke-width="{}"{attributes}/>"#, Px(width));
    }

    pub fn fill(&mut self, path: &str, colour: Colour, opacity: f64) {
        put!(self.body, r#"<path d="{path}" fill="{colour}" opacity="{opacity}"/>"#);
    }

    /// The point is half way up the letters.
    pub fn text(&mut self, at: Point, text: &str, font: Font) {
        self.text_with(at, text, font, "");
    }

    /// With a white edge, to be read over marks.
    pub fn text_over(&mut self, at: Point, text: &str, font: Font) {
        self.text_with(at, text, Font { colour: WHITE, ..font }, r##" stroke="#fff" stroke-width="3""##);
        self.text(at, text, font);
    }

    fn text_with(&mut self, [x, y]: Point, text: &str, font: Font, attributes: &str) {
        if text.is_empty() {
            return;
        }
        let Font { size, colour, anchor, .. } = font;
        put!(self.body, r#"<text x="{}" y="{}" font-size="{}" "#, Px(x), Px(y + 0.35 * size), Px(size));
        if font.turned {
            put!(self.body, r#"transform="rotate(-90 {} {})" "#, Px(x), Px(y));
        }
        let weight = if font.bold { r#" font-weight="600""# } else { "" };
        put!(self.body, r#"fill="{colour}" text-anchor="{anchor}"{weight}{attributes}>{}</text>"#, Escaped(text));
    }

    /// Lays another sheet on this one, which grows to hold it.
    pub fn place(&mut self, [x, y]: Point, other: &Self) {
        put!(self.body, r#"<g transform="translate({} {})">{}</g>"#, Px(x), Px(y), other.body);
        self.width = self.width.max(x + other.width);
        self.height = self.height.max(y + other.height);
    }

    pub fn finish(&self, title: &str) -> String {
        let (width, height, title, body) = (Px(self.width.ceil()), Px(self.height.ceil()), Escaped(title), &self.body);
        let size = format!(r#"width="{width}" height="{height}" viewBox="0 0 {width} {height}""#);
        let style = format!(r#"font-family="{FONTS}" stroke-linejoin="round""#);
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="{title}" {size} {style}>{body}</svg>"#
        )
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

/// The lowest and the highest of the values that are finite, or two zeros.
pub(crate) fn extent(values: &mut dyn Iterator<Item = f64>) -> [f64; 2] {
    let widen = |[low, high]: [f64; 2], value: f64| [low.min(value), high.max(value)];
    let [low, high] = values.filter(|value| value.is_finite()).fold([f64::INFINITY, f64::NEG_INFINITY], widen);
    if low <= high { [low, high] } else { [0.0; 2] }
}

/// How far along its extent a value lies, from 0 to 1. Halves keep the widest extent finite.
pub(crate) fn share_of(value: f64, [low, high]: [f64; 2]) -> f64 {
    if high > low { (value / 2.0 - low / 2.0) / (high / 2.0 - low / 2.0) } else { 0.5 }
}
