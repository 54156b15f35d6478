//! An online learner on a stream's columns: raw events go in, and answers come out.

use kindling_features::columns::reason;
use kindling_recipe::live::LogEntry;
use kindling_recipe::read::ColumnType;
use kindling_recipe::settings::ColumnName;
use kindling_recipe::words::{number, percent, quoted};
use kindling_recipe::{Result, ensure};
use kindling_stream::online::{
    AdaptiveLearner, Cluster, Example, OnlineModel, RunningMoments, SequentialKMeans, Sgd, hashed,
};
use kindling_stream::{ByKey, entry};
use kindling_table::{Column, Table};
use kindling_text::{TokenReader, Tokenizer};
use serde::{Deserialize, Serialize};

use super::setup::Setup;

const MAX_INPUTS: usize = 100;
const MAX_FEATURES: usize = 200;
const MAX_CLASSES: usize = 50;
/// A column's scale is learnt from this many values and then stays, so that old examples keep their meaning.
const SCALED_BY: u64 = 1_000;
/// In standard deviations: for what is regressed on, and for anything.
const LARGEST_INPUT: f64 = 6.0;
const LARGEST: f64 = 1e4;

/// What is guessed of each event.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) enum Objective {
    /// This column, from the user's last item.
    #[serde(rename = "Next")]
    Next(String),
    #[serde(rename = "Class")]
    Class(String),
    #[serde(rename = "Number")]
    Number(String),
    #[serde(rename = "Oddness")]
    Oddness,
}

impl Objective {
    pub fn of_label(column: &Column, as_classes: bool) -> Self {
        let name = column.name().into();
        if as_classes || column.kind() != ColumnType::Number { Self::Class(name) } else { Self::Number(name) }
    }

    pub fn label(&self) -> Option<&str> {
        match self {
            Self::Next(name) | Self::Class(name) | Self::Number(name) => Some(name),
            Self::Oddness => None,
        }
    }
}

pub(super) enum Prediction {
    Nothing,
    /// With its probability, if that is known.
    Class(String, Option<f64>),
    Number(f64),
    /// `score` is what is charted. `times_usual` is a distance as a multiple of the usual one.
    Oddness {
        score: f64,
        times_usual: Option<f64>,
        is_odd: bool,
    },
}

#[derive(Serialize, Deserialize)]
pub(super) struct OnlineLearner {
    #[serde(rename = "adaptive")]
    pub adaptive: AdaptiveLearner,
    #[serde(rename = "inputs")]
    inputs: Vec<(String, RunningMoments)>,
    /// With how often each has been the right answer.
    #[serde(rename = "classes")]
    pub classes: ByKey<u64>,
    #[serde(rename = "target")]
    target: RunningMoments,
}

/// A batch, as the learner reads it.
pub(super) struct BatchInputs<'a> {
    inputs: Vec<&'a Column>,
    reader: TokenReader<'a>,
}

impl OnlineLearner {
    pub fn new(objective: &Objective, setup: &Setup, sample: &Table) -> Result<Self> {
        let Setup { stream, controls, .. } = setup;
        let has_role = |name: &str| {
            let target = if *objective == Objective::Oddness { &controls.target } else { &None };
            let is_it = |role: &&Option<ColumnName>| role.as_ref().is_some_and(|role| role.0 == name);
            objective.label() == Some(name) || [&stream.time, &controls.user, target].iter().any(is_it)
        };
        let suits = |column: &&Column| {
            let kinds: &[_] = match objective {
                Objective::Next(_) => &[],
                Objective::Oddness => &[ColumnType::Number],
                _ => &[ColumnType::Number, ColumnType::Category, ColumnType::Text],
            };
            kinds.contains(&column.kind())
                && !has_role(column.name())
                && (column.is_empty() || reason(column).is_none())
        };
        let inputs = sample.columns().iter().filter(suits).take(MAX_INPUTS);
        let inputs: Vec<_> = inputs.map(|column| (column.name().into(), RunningMoments::default())).collect();
        let learner = match objective {
            Objective::Next(_) => OnlineModel::Logistic(Sgd::default()),
            Objective::Oddness => {
                ensure!(!inputs.is_empty(), "Groups are found in columns of numbers, and these events have none.");
                OnlineModel::KMeans(SequentialKMeans::new(controls.groups as usize, controls.half_life))
            }
            Objective::Class(label) | Objective::Number(label) => {
                ensure!(!inputs.is_empty(), "These events have no other column to learn {} from.", quoted(label));
                if matches!(objective, Objective::Class(_)) {
                    OnlineModel::Logistic(Sgd::default())
                } else {
                    OnlineModel::Linear(Sgd::default())
                }
            }
        };
        Ok(Self {
            adaptive: AdaptiveLearner::new(learner),
            inputs,
            classes: ByKey::default(),
            target: RunningMoments::default(),
        })
    }

    pub fn method(&self) -> &'static str {
        match self.adaptive.learner {
            OnlineModel::Logistic(_) => "Logistic regression",
            OnlineModel::Linear(_) => "Linear regression",
            OnlineModel::KMeans(_) => "Streaming k-means",
        }
    }

    pub fn batch_inputs<'a>(&self, batch: &'a Table, tokenizer: &'a Tokenizer) -> Result<BatchInputs<'a>> {
        let inputs = self.inputs.iter().map(|(name, _)| batch.column(name)).collect::<Result<_>>()?;
        Ok(BatchInputs { inputs, reader: tokenizer.reader() })
    }

    /// `last` is the user's item before this event.
    pub fn features(&mut self, batch_inputs: &mut BatchInputs, row: usize, last: Option<&str>) -> Vec<(u32, f32)> {
        let is_dense = matches!(self.adaptive.learner, OnlineModel::KMeans(_));
        let mut features = Vec::new();
        if self.inputs.is_empty() {
            features.push((hashed(0, last.unwrap_or_default()), 1.0));
        }
        for (place, (column, (_, scale))) in batch_inputs.inputs.iter().zip(&mut self.inputs).enumerate() {
            match (column.kind(), is_dense) {
                (ColumnType::Number, _) => {
                    let largest = if is_dense { LARGEST } else { LARGEST_INPUT };
                    features.push((place as u32, scaled(column.number(row), scale).clamp(-largest, largest) as f32));
                }
                (ColumnType::Text, _) => {
                    batch_inputs.reader.for_each(&column.text(row).unwrap_or_default(), |word, _| {
                        features.extend((features.len() < MAX_FEATURES).then(|| (hashed(place, word), 1.0)));
                    })
                }
                _ => features.extend(column.text(row).map(|text| (hashed(place, &text), 1.0))),
            }
        }
        features
    }

    pub fn answer(&self, features: &[(u32, f32)], odd_from: f64) -> Prediction {
        let answer = match &self.adaptive.learner {
            OnlineModel::Logistic(sgd) => sgd.class(features).and_then(|(class, probability)| {
                Some(Prediction::Class(self.classes.get_index(class)?.0.clone(), Some(probability.into())))
            }),
            OnlineModel::Linear(sgd) => (self.target.count > 0).then(|| {
                Prediction::Number(self.target.mean + self.target.deviation() * f64::from(sgd.number(features)))
            }),
            OnlineModel::KMeans(means) => means.nearest(features).map(|(group, distance)| {
                let oddness = means.anomaly_score(group, distance);
                Prediction::Oddness { score: distance, times_usual: Some(oddness), is_odd: oddness >= odd_from }
            }),
        };
        answer.unwrap_or(Prediction::Nothing)
    }

    /// `None` if the event has no label that can be learnt.
    pub fn example(&mut self, features: Vec<(u32, f32)>, label: Option<&Column>, row: usize) -> Option<Example> {
        let target = match self.adaptive.learner {
            OnlineModel::KMeans(_) => 0.0,
            OnlineModel::Linear(_) => {
                let value = Some(label?.number(row)).filter(|value| !value.is_nan())?;
                scaled(value, &mut self.target).clamp(-LARGEST, LARGEST) as f32
            }
            OnlineModel::Logistic(_) => {
                let class = label?.text(row)?;
                let add = || (self.classes.len() < MAX_CLASSES).then(|| self.classes.len());
                let place = self.classes.get_index_of(&*class).or_else(add)?;
                *entry(&mut self.classes, &class) += 1;
                place as f32
            }
        };
        Some(Example { features, target })
    }

    /// Each group's share, and its centre in the columns' own units.
    pub fn groups(&self) -> Option<Vec<LogEntry>> {
        let OnlineModel::KMeans(means) = &self.adaptive.learner else { return None };
        let total: f64 = means.clusters().iter().map(|group| group.weight).sum();
        let entry = |(group, place): (&Cluster, usize)| {
            let value = |((name, scale), centre): (&(String, RunningMoments), &f64)| {
                let value = scale.mean + centre * scale.deviation();
                format!("{name} {}", number(if value.abs() < 1.0 { value } else { (value * 10.0).round() / 10.0 }))
            };
            let values: Vec<_> = self.inputs.iter().zip(&group.centroid).take(6).map(value).collect();
            LogEntry::new(format!("Group {place} · {} of events", percent(group.weight / total)), values.join(", "))
        };
        Some(means.clusters().iter().zip(1..).map(entry).collect())
    }
}

/// What is missing, or too large to square, is taken for the mean.
fn scaled(value: f64, scale: &mut RunningMoments) -> f64 {
    if !(value * value).is_finite() {
        return 0.0;
    }
    if scale.count < SCALED_BY {
        scale.add(value);
    }
    scale.standardise(value)
}
