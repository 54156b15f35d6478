//! Colours by their part in a figure. A [`Palette`] says what they are in the light or the dark theme.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Hue {
    /// A place in the palette. Past its end, hues go round by the golden angle.
    Listed(u16),
    /// One of the shades from the lowest value to the highest.
    Ramp(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Colour {
    hue: Hue,
    percent: u8,
}

/// The page's CSS variables, and their values in its light theme, as paper has no dark one.
const LIGHT: [(&str, u32); 14] = [
    ("--card", 0xffffff),
    ("--page", 0xfaf8f5),
    ("--line", 0xe9e4dd),
    ("--s0", 0xb9b1a7),
    ("--soft", 0x6b635a),
    ("--ink", 0x211d19),
    ("--s1", 0xe0591f),
    ("--s2", 0x2a7ab8),
    ("--s3", 0x2c9a76),
    ("--s4", 0x8a63c9),
    ("--s5", 0xc9a012),
    ("--s6", 0xd0548f),
    ("--s7", 0x4bb4c6),
    ("--s8", 0x86624a),
];
pub(crate) const PAPER: Colour = Colour::listed(0);
pub(crate) const WASH: Colour = Colour::listed(1);
pub(crate) const RULE: Colour = Colour::listed(2);
pub(crate) const GUIDE: Colour = Colour::listed(3);
pub(crate) const SOFT: Colour = Colour::listed(4);
pub(crate) const INK: Colour = Colour::listed(5);
pub(crate) const ORANGE: Colour = Colour::of_group(0);
pub(crate) const BLUE: Colour = Colour::of_group(1);
const FIRST_GROUP: usize = 6;
/// The groups whose colours it passes through: blue, green, yellow and orange.
const RAMP: [usize; 4] = [1, 2, 4, 0];
pub(crate) const SHADES: f64 = 24.0;

impl Colour {
    const fn listed(place: usize) -> Self {
        Self { hue: Hue::Listed(place as u16), percent: 100 }
    }

    pub(crate) const fn of_group(place: usize) -> Self {
        Self::listed(FIRST_GROUP + place % 10_000)
    }

    /// From 0, the lowest value, to 1.
    pub(crate) fn on_ramp(share: f64) -> Self {
        Self { hue: Hue::Ramp((share.clamp(0.0, 1.0) * SHADES).round() as u8), percent: 100 }
    }

    pub(crate) fn faded(self, opacity: f64) -> Self {
        Self { percent: (opacity.clamp(0.0, 1.0) * 100.0).round() as u8, ..self }
    }

    pub fn opacity(self) -> f64 {
        f64::from(self.percent) / 100.0
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Palette([u32; LIGHT.len()]);

impl Default for Palette {
    fn default() -> Self {
        Self(LIGHT.map(|(_, rgb)| rgb))
    }
}

impl Palette {
    /// From a page's CSS variables, which are written as `#rrggbb` or `#rgb`.
    pub fn from_css(value_of: impl Fn(&str) -> String) -> Self {
        Self(LIGHT.map(|(variable, light)| {
            let value = value_of(variable);
            let digits = value.trim().trim_start_matches('#');
            let doubled = || digits.chars().flat_map(|digit| [digit; 2]).collect();
            let digits: String = if digits.len() == 3 { doubled() } else { digits.into() };
            u32::from_str_radix(&digits, 16).unwrap_or(light)
        }))
    }

    /// The rule that gives a document the same variables.
    pub fn to_css(&self) -> String {
        let variables = LIGHT.iter().zip(self.0).map(|((variable, _), rgb)| format!("{variable}: #{rgb:06x}; "));
        format!(":root {{ {}}}\n", variables.collect::<String>())
    }

    /// As `#rrggbb`, without its opacity.
    pub fn hex(&self, colour: Colour) -> String {
        let [red, green, blue] = match colour.hue {
            Hue::Listed(place) => self.channels(place.into()),
            Hue::Ramp(shade) => {
                let along = f64::from(shade) / SHADES * (RAMP.len() - 1) as f64;
                let stop = (along as usize).min(RAMP.len() - 2);
                let [from, to] = [stop, stop + 1].map(|stop| self.channels(FIRST_GROUP + RAMP[stop]));
                [0, 1, 2].map(|at| from[at] + (to[at] - from[at]) * (along - stop as f64))
            }
        }
        .map(|channel| channel.round() as u8);
        format!("#{red:02x}{green:02x}{blue:02x}")
    }

    fn channels(&self, place: usize) -> [f64; 3] {
        if let Some(rgb) = self.0.get(place) {
            return [1, 2, 3].map(|at| rgb.to_be_bytes()[at].into());
        }
        [0.0, 8.0, 4.0].map(|offset| {
            let turn = (offset + (place - FIRST_GROUP) as f64 * 137.5 / 30.0) % 12.0;
            255.0 * (0.55 - 0.25 * (turn - 3.0).min(9.0 - turn).clamp(-1.0, 1.0))
        })
    }
}
