//! Legends, and names that keep out of each other's way.

use kindling_recipe::words::{count, isolated, number};

use crate::colour::{Colour, SHADES};
use crate::font::{Font, NOTE};
use crate::picture::{LegendKey, Picture, Point};

const LONGEST_NAME: f64 = 190.0;
const LINE: f64 = 19.0;
const MAX_LINES: f64 = 4.0;
const KEY: Font = Font { size: 12.0, ..NOTE };

/// "pay: 1,200", for a tooltip.
pub(crate) fn labelled(label: &str, value: &str) -> String {
    if label.is_empty() { value.into() } else { format!("{}: {value}", isolated(label)) }
}

/// Lines of coloured keys, on which a picture goes on. Many names are cut shorter, and at last left out.
pub(crate) fn legend(keys: &[(&str, Colour)], width: f64) -> Picture {
    let mut picture = Picture::new(width, 0.0);
    for longest in [260.0, 150.0, 90.0] {
        picture = Picture::new(width, 0.0);
        let mut left = f64::INFINITY;
        for (place, &(name, colour)) in keys.iter().enumerate() {
            let short = KEY.fit(name, f64::min(longest, width - 14.0));
            let (room, more) = (14.0 + KEY.width(&short), format!("and {} more", count(keys.len() - place)));
            let kept_free = if place + 1 < keys.len() { KEY.width(&more) + 12.0 } else { 0.0 };
            if picture.height == MAX_LINES * LINE && left + room + kept_free > width {
                picture.text([left, picture.height - LINE / 2.0], &more, KEY);
                break;
            }
            if left + room > width {
                (left, picture.height) = (0.0, picture.height + LINE);
            }
            let down = picture.height - LINE / 2.0;
            picture.circle([left + 4.5, down], 4.5, colour, None);
            picture.text([left + 14.0, down], &short, KEY);
            picture.keys.push(LegendKey { name: name.into(), corner: [left, down - LINE / 2.0], size: [room, LINE] });
            left += room + 12.0;
        }
        if picture.keys.len() == keys.len() {
            break;
        }
    }
    picture
}

/// The key to colours that stand for groups, or else for the numbers of a range.
pub(crate) fn colour_key(label: &str, groups: &[String], range: [f64; 2], width: f64) -> Picture {
    const STEP: f64 = 4.0;
    if !groups.is_empty() {
        let keys: Vec<_> = groups.iter().enumerate().map(|(at, name)| (name.as_str(), Colour::of_group(at))).collect();
        return legend(&keys, width).with_role("group");
    }
    let (mut picture, strong) = (Picture::new(width, LINE).with_role("group"), Font { bold: true, ..KEY });
    let ([low, high], label, down) = (range.map(number), strong.fit(label, width / 3.0), LINE / 2.0);
    let left = strong.width(&label) + KEY.width(&low) + 18.0;
    picture.text([0.0, down], &label, strong);
    picture.text([left - 6.0, down], &low, KEY.end());
    for shade in (0..=SHADES as u8).map(f64::from) {
        picture.rect([left + shade * STEP, down - 4.5], [STEP + 0.5, 9.0], 0.0, Colour::on_ramp(shade / SHADES));
    }
    picture.text([left + 10.0 + SHADES * STEP, down], &high, KEY);
    picture
}

/// Writes names among marks. One that would cover an earlier one is left out.
#[derive(Default)]
pub(crate) struct Names(Vec<[f64; 3]>);

impl Names {
    /// Says whether it had room.
    pub fn write(&mut self, picture: &mut Picture, [x, y]: Point, name: &str, font: Font) -> bool {
        let name = font.fit(name, LONGEST_NAME);
        let half = font.width(&name) / 2.0 + 1.0;
        let (x, y) = (x.min(picture.width - half).max(half), y.max(font.size / 2.0));
        let covers =
            |&[from, to, line]: &[f64; 3]| x + half > from && x - half < to && (line - y).abs() < font.size + 2.0;
        let has_room = !name.is_empty() && !self.0.iter().any(covers);
        if has_room {
            self.keep_clear([x, y], half);
            picture.text([x, y], &name, font.middle().over_marks());
        }
        has_room
    }

    /// Later names stay this far to the left or the right of the point.
    pub fn keep_clear(&mut self, [x, y]: Point, half: f64) {
        self.0.push([x - half, x + half, y]);
    }
}
