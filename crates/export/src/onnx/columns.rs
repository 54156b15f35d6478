//! A column on its way through the feature steps.

use std::collections::BTreeMap;

use kindling_features::ColumnSpec;
use kindling_features::labels::key;
use kindling_recipe::read::ColumnType;
use kindling_table::spellings::aliases;

use super::dates;
use super::graph::{Attribute, Type};
use super::tensor::{Operand, Tensor};

const PLAIN_NUMBER: &str = r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d\d?)?";

#[derive(Clone, Copy)]
pub(super) struct Column<'g> {
    pub values: Tensor<'g>,
    pub holds: Holds,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Holds {
    /// Numbers that came in as floats, and may have lost digits by that.
    Floats,
    Doubles,
    /// Seconds since 1970.
    Dates,
    /// Strings without spaces around them. An empty one is missing.
    Texts,
}

impl<'g> Column<'g> {
    pub(super) fn of_numbers(values: Tensor<'g>) -> Self {
        Self { values, holds: Holds::Doubles }
    }

    pub(super) fn of_texts(values: Tensor<'g>) -> Self {
        Self { values, holds: Holds::Texts }
    }

    /// For each cell, the label at that place. A missing place gives a missing label.
    pub(super) fn of_places(places: Tensor<'g>, labels: &[String]) -> Self {
        let texts = places.graph.texts(&[labels, &[String::new()]].concat());
        Self::of_texts(places.filled(labels.len() as f64).pick(texts))
    }

    /// Text that is to be numbers or dates is read as those.
    pub(super) fn conform(self, ColumnSpec { name, kind }: &ColumnSpec) -> Self {
        match (self.texts(), kind) {
            (Some(texts), ColumnType::Date) => Self { values: dates::seconds(texts, name), holds: Holds::Dates },
            (Some(texts), ColumnType::Number) => {
                let plain = texts.spelt_as(PLAIN_NUMBER, &format!("“{name}” needs plain numbers such as 1204.25"));
                Self::of_numbers(plain.equals("").choose("NaN", plain).cast(Type::Double))
            }
            _ => self,
        }
    }

    pub(super) fn numbers(self) -> Option<Tensor<'g>> {
        (self.holds != Holds::Texts).then_some(self.values)
    }

    pub(super) fn texts(self) -> Option<Tensor<'g>> {
        (self.holds == Holds::Texts).then_some(self.values)
    }

    /// A truth value for each limit. A number that was equal to one before it became a float still is.
    pub(super) fn compare(self, operator: &str, limits: &[f64]) -> Option<Tensor<'g>> {
        let (values, limits) = (self.numbers()?, limits.within(self.values.graph));
        Some(match self.holds {
            Holds::Floats => values.cast(Type::Float).with(operator, limits.cast(Type::Float)),
            _ => values.with(operator, limits),
        })
    }

    /// Each cell's place among the labels, or missing. `None` for dates, and for numbers that floats cannot tell apart.
    pub(super) fn places(self, labels: &[String]) -> Option<Tensor<'g>> {
        let encode = |cells: Tensor<'g>, keys: (&str, Attribute), places: &[f32]| {
            let table =
                [keys, ("values_floats", Attribute::Floats(places)), ("default_float", Attribute::Float(f32::NAN))];
            cells.graph.node("LabelEncoder", &[cells], &table).cast(Type::Double)
        };
        match self.holds {
            Holds::Dates => None,
            _ if labels.is_empty() => Some(self.values.repeat(&[f64::NAN][..])),
            Holds::Texts => {
                let known = spellings(labels);
                let (keys, places): (Vec<&str>, Vec<f32>) = known.iter().map(|(text, place)| (&**text, *place)).unzip();
                Some(encode(self.values, ("keys_strings", Attribute::Texts(&keys)), &places))
            }
            Holds::Floats | Holds::Doubles => {
                let number = |label: &String| label.parse::<f64>().ok().map(|number| number as f32);
                let keys: Vec<f32> = labels.iter().map(number).collect::<Option<_>>()?;
                let (mut sorted, places) = (keys.clone(), Vec::from_iter((0..keys.len()).map(|place| place as f32)));
                sorted.sort_unstable_by(f32::total_cmp);
                let are_apart = sorted.is_sorted_by(|a, b| a < b);
                are_apart
                    .then(|| encode(self.values.cast(Type::Float), ("keys_floats", Attribute::Floats(&keys)), &places))
            }
        }
    }
}

/// The engine ignores letter case. ONNX can do that only by way of the machine's locale, so the usual spellings of each
/// label and of its aliases are listed instead, with its place.
pub(super) fn spellings(labels: &[String]) -> BTreeMap<String, f32> {
    let capitalised = |text: &str| {
        let mut letters = text.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect::<String>()
    };
    let mut all = BTreeMap::new();
    let aliases = aliases(labels.iter().map(String::as_str));
    for (place, label) in (0..).zip(labels).chain(aliases.iter().map(|(alias, &place)| (place, alias))) {
        let lower = key(label);
        let title = lower.split_inclusive([' ', '-']).map(capitalised).collect();
        let forms = [label.trim().into(), lower.to_uppercase(), capitalised(&lower), title, lower.clone()];
        all.extend(forms.into_iter().filter(|form| key(form) == lower).map(|form| (form, place as f32)));
    }
    all
}
