//! One way of making a model, and all the ways that a recipe's searches spell out.

use std::collections::BTreeSet;

use kindling_learn::Fitted;
use kindling_learn::profile::Tags;
use kindling_numeric::random::{Random, seeded};
use kindling_recipe::learners::Learner;
use kindling_recipe::options::{Options, SearchMethod};
use kindling_recipe::settings::{Kind, Setting};
use kindling_recipe::steps::Step;
use kindling_recipe::words::{list, number};
use kindling_recipe::{Catalogue, Entry, Part, Result};
use rand::RngExt;
use serde::{Deserialize, Serialize};
use serde_json::Value;

/// The most combinations that a grid tries for one model. Of a larger grid, this many are drawn at random.
pub(super) const LARGEST_GRID: u32 = 200;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Candidate {
    pub features: Vec<Part>,
    pub model: Part,
    /// In validation it learns from a sample of at most this many rows.
    pub sample: Option<u32>,
}

/// A setting with its value.
pub(super) struct GivenSetting {
    pub name: String,
    pub words: String,
    /// Puts values that are numbers in order.
    pub size: f64,
}

pub(super) fn tags(model: &Part) -> Tags {
    Learner::from_part(model).map(|learner| Fitted::profile(&learner).tags()).unwrap_or_default()
}

impl Candidate {
    pub(super) fn tags(&self) -> Tags {
        tags(&self.model)
    }

    pub(super) fn label(&self) -> &'static str {
        Learner::entry(&self.model.kind).map_or("Model", |entry| entry.label)
    }

    pub(super) fn rows(&self, available: usize) -> usize {
        self.sample.map_or(available, |sample| available.min(sample as usize))
    }

    /// "Leaves 12, learning rate 0.1", or nothing if every setting is left out.
    pub(super) fn describe(&self) -> String {
        let settings = self.settings().into_iter().enumerate().map(|(place, GivenSetting { name, words, .. })| {
            let is_word = name.chars().nth(1).is_some_and(char::is_lowercase);
            format!("{} {words}", if place > 0 && is_word { name.to_lowercase() } else { name })
        });
        settings.collect::<Vec<_>>().join(", ")
    }

    /// The settings that are given, the model's first.
    pub(super) fn settings(&self) -> Vec<GivenSetting> {
        let mut settings = given(&self.model, Learner::entry(&self.model.kind), false);
        settings.extend(self.features.iter().flat_map(|step| given(step, Step::entry(&step.kind), true)));
        settings
    }
}

fn given(part: &Part, entry: Result<Entry>, with_owner: bool) -> Vec<GivenSetting> {
    let Ok(entry) = entry else { return Vec::new() };
    let describe = |setting: &Setting| {
        let value = part.values.get(setting.key)?;
        let owner = entry.label.split(" (").next().unwrap_or_default();
        let name = if with_owner { format!("{owner}: {}", setting.label) } else { setting.label.into() };
        Some(GivenSetting { name, words: in_words(value, setting.kind), size: value.as_f64().unwrap_or(f64::MIN) })
    };
    entry.settings.iter().filter_map(describe).collect()
}

fn in_words(value: &Value, kind: Kind) -> String {
    match (value, kind) {
        (Value::Null, _) => "automatic".into(),
        (Value::Bool(on), _) => if *on { "yes" } else { "no" }.into(),
        (Value::Number(value), _) => number(value.as_f64().unwrap_or(0.0)),
        (Value::String(key), Kind::Choice(choices)) => {
            choices.iter().find(|(known, _)| known == key).map_or(key.clone(), |(_, label)| (*label).into())
        }
        (Value::String(text), _) => text.clone(),
        (Value::Array(items), _) if items.is_empty() => "none".into(),
        (Value::Array(items), _) => list(items.iter().map(|item| in_words(item, kind))),
        (Value::Object(_), _) => {
            Part::from_value(value).and_then(|part| Learner::entry(&part.kind).ok()).map_or("?", |e| e.label).into()
        }
    }
}

/// How many combinations the searches of a model and of the feature steps make together.
pub(super) fn combinations(model: &Part, features: &[Part]) -> f64 {
    features.iter().chain([model]).flat_map(|part| part.search.values()).map(|values| values.len() as f64).product()
}

/// The combinations to try for one model.
pub(super) fn expand(model: &Part, features: &[Part], options: &Options) -> Vec<Candidate> {
    let parts: Vec<&Part> = features.iter().chain([model]).collect();
    let sizes: Vec<u32> =
        parts.iter().flat_map(|part| part.search.values()).map(|values| values.len() as u32).collect();
    let limit = if options.search == SearchMethod::Grid { LARGEST_GRID } else { options.trials };
    let picks = if combinations(model, features) <= limit.into() {
        every_pick(&sizes)
    } else {
        random_picks(&sizes, limit as usize, &mut seeded(options.seed.into()))
    };
    let candidate = |pick: Vec<u32>| {
        let mut pick = pick.into_iter();
        let mut settle = |part: &Part| {
            let mut settled = Part { search: Default::default(), ..part.clone() };
            let picked = part.search.iter().zip(&mut pick);
            settled.values.extend(picked.map(|((key, values), place)| (key.clone(), values[place as usize].clone())));
            settled
        };
        Candidate { features: features.iter().map(&mut settle).collect(), model: settle(model), sample: None }
    };
    picks.into_iter().map(candidate).collect()
}

fn every_pick(sizes: &[u32]) -> Vec<Vec<u32>> {
    sizes.iter().fold(vec![Vec::new()], |picks, &size| {
        picks.iter().flat_map(|pick| (0..size).map(move |place| [pick, &[place][..]].concat())).collect()
    })
}

/// There must be more than `wanted` to draw from.
fn random_picks(sizes: &[u32], wanted: usize, random: &mut Random) -> Vec<Vec<u32>> {
    let mut picks = BTreeSet::new();
    while picks.len() < wanted {
        picks.insert(sizes.iter().map(|&size| random.random_range(0..size)).collect());
    }
    picks.into_iter().collect()
}
