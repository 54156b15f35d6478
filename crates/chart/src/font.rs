//! Type, and how much room it takes.

use crate::colour::{Colour, INK, PAPER, SOFT};

pub const FONTS: &str = "Inter, 'Helvetica Neue', Arial, 'Liberation Sans', sans-serif";

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Font {
    pub size: f64,
    pub colour: Colour,
    pub bold: bool,
    /// Where the text's point lies along it: "start", "middle" or "end".
    pub anchor: &'static str,
    /// It reads upwards.
    pub turned: bool,
    /// An edge in this colour lets it be read over marks.
    pub halo: Option<Colour>,
}

pub(crate) const LABEL: Font =
    Font { size: 12.5, colour: INK, bold: false, anchor: "start", turned: false, halo: None };
pub(crate) const NOTE: Font = Font { size: 11.5, colour: SOFT, ..LABEL };
pub(crate) const STRONG: Font = Font { bold: true, ..LABEL };

impl Font {
    pub(crate) const fn middle(self) -> Self {
        Self { anchor: "middle", ..self }
    }

    pub(crate) const fn end(self) -> Self {
        Self { anchor: "end", ..self }
    }

    pub(crate) const fn turned(self) -> Self {
        Self { turned: true, ..self }
    }

    pub(crate) const fn over_marks(self) -> Self {
        Self { halo: Some(PAPER), ..self }
    }

    /// How far the foot of the letters lies below their middle.
    pub fn baseline(self) -> f64 {
        0.35 * self.size
    }

    /// A generous guess, as the reader's font is not known.
    fn advance(self, letter: char) -> f64 {
        let ems = match letter {
            'i' | 'j' | 'l' | 'I' | ' ' | '.' | ',' | ':' | ';' | '\'' => 0.3,
            'f' | 'r' | 't' | '(' | ')' | '-' | '/' => 0.38,
            'm' | 'w' | 'M' | 'W' | '%' | '…' | '→' => 0.92,
            'A'..='Z' => 0.7,
            '0'..='9' => 0.62,
            '\u{2066}'..='\u{2069}' => 0.0,
            '\u{2e80}'.. => 1.05,
            _ => 0.575,
        };
        ems * self.size * if self.bold { 1.06 } else { 1.0 }
    }

    pub(crate) fn width(self, text: &str) -> f64 {
        text.chars().map(|letter| self.advance(letter)).sum()
    }

    /// The text, cut short if it needs more room.
    pub(crate) fn fit(self, text: &str, room: f64) -> String {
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
    pub(crate) fn wrap(self, text: &str, room: f64, most: usize) -> Vec<String> {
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
