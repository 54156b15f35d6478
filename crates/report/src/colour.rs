//! The colours of the page's light theme, as paper has no dark one.

use std::fmt::{self, Display};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Colour(u32);

pub(crate) const WHITE: Colour = Colour(0xffffff);
pub(crate) const INK: Colour = Colour(0x211d19);
pub(crate) const SOFT: Colour = Colour(0x6b635a);
pub(crate) const GUIDE: Colour = Colour(0xb9b1a7);
pub(crate) const RULE: Colour = Colour(0xe9e4dd);
pub(crate) const WASH: Colour = Colour(0xfaf8f5);
pub(crate) const ORANGE: Colour = Colour(0xe0591f);
pub(crate) const BLUE: Colour = Colour(0x2a7ab8);
const GREEN: Colour = Colour(0x2c9a76);
const YELLOW: Colour = Colour(0xc9a012);
const SERIES: [Colour; 8] =
    [ORANGE, BLUE, GREEN, Colour(0x8a63c9), YELLOW, Colour(0xd0548f), Colour(0x4bb4c6), Colour(0x86624a)];
const RAMP: [Colour; 4] = [BLUE, GREEN, YELLOW, ORANGE];

impl Colour {
    /// Past the theme's colours, hues go round by the golden angle.
    pub fn of_group(place: usize) -> Self {
        SERIES.get(place).copied().unwrap_or_else(|| {
            let twelfths = place as f64 * 137.5 / 30.0;
            let channel = |offset: f64| {
                let turn = (offset + twelfths) % 12.0;
                255.0 * (0.55 - 0.25 * (turn - 3.0).min(9.0 - turn).clamp(-1.0, 1.0))
            };
            Self::from_channels([0.0, 8.0, 4.0].map(channel))
        })
    }

    /// From 0, the lowest value, to 1.
    pub fn on_ramp(share: f64) -> Self {
        let along = share.clamp(0.0, 1.0) * (RAMP.len() - 1) as f64;
        let stop = (along as usize).min(RAMP.len() - 2);
        RAMP[stop].towards(RAMP[stop + 1], along - stop as f64)
    }

    pub fn towards(self, other: Self, share: f64) -> Self {
        let [from, to] = [self, other].map(|colour| colour.0.to_be_bytes().map(f64::from));
        Self::from_channels([1, 2, 3].map(|at| from[at] + (to[at] - from[at]) * share))
    }

    fn from_channels(channels: [f64; 3]) -> Self {
        let [red, green, blue] = channels.map(|channel| channel.round() as u8);
        Self(u32::from_be_bytes([0, red, green, blue]))
    }
}

impl Display for Colour {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "#{:06x}", self.0)
    }
}
