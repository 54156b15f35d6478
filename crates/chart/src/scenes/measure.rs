//! The long lists of numbers of a map or a network, decoded.

use kindling_recipe::report::{Colours, Floats};
use kindling_recipe::words::{isolated, number};

use crate::colour::{Colour, GUIDE};
use crate::labels::colour_key;
use crate::picture::{Picture, Point};
use crate::ticks::extent;

pub fn numbers(floats: &Floats) -> Vec<f64> {
    floats.to_vec().into_iter().map(f64::from).collect()
}

pub fn points(x: &Floats, y: &Floats) -> Vec<Point> {
    numbers(x).into_iter().zip(numbers(y)).map(Point::from).collect()
}

/// What points are coloured or sized by: for each a group, or a number.
#[derive(Default)]
pub struct Measure {
    pub label: String,
    pub groups: Vec<String>,
    pub values: Vec<f64>,
    pub range: [f64; 2],
}

impl Measure {
    pub fn new(Colours { label, groups, values }: &Colours) -> Self {
        let values = numbers(values);
        Self { label: label.clone(), groups: groups.clone(), range: extent(&mut values.iter().copied()), values }
    }

    pub fn value(&self, point: usize) -> Option<f64> {
        self.values.get(point).copied().filter(|value| value.is_finite())
    }

    /// `share` says how far along the scale a number lies.
    pub fn colour(&self, point: usize, share: impl Fn(f64) -> f64) -> Colour {
        match self.value(point) {
            Some(value) if (0.0..self.groups.len() as f64).contains(&value) => Colour::of_group(value as usize),
            Some(value) if self.groups.is_empty() => Colour::on_ramp(share(value)),
            _ => GUIDE,
        }
    }

    pub fn spell(&self, point: usize) -> Option<String> {
        let value = self.value(point)?;
        Some(self.groups.get(value as usize).map_or_else(|| number(value), |group| isolated(group).into()))
    }

    pub fn legend(&self, width: f64) -> Picture {
        colour_key(&self.label, &self.groups, self.range, width)
    }
}
