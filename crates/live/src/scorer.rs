//! The model on the stream. Each event is scored before anything is learnt from it.

mod curve;
mod panels;
mod saved;

use kindling_recipe::live::LogEntry;
use kindling_recipe::tasks::Task;
use kindling_recipe::words::{number, percent};
use kindling_recipe::{Error, Result};
use kindling_runtime::SavedModel;
use kindling_stream::online::{DriftEvent, RECENT};
use kindling_stream::{ByKey, Millis, entry};
use kindling_table::{Column, Table};
use kindling_task_stream::events::named;
use kindling_text::Tokenizer;
use serde::{Deserialize, Serialize};

use self::curve::ScoreCurve;
use super::learner::{Objective, OnlineLearner, Prediction};
use super::paths::UserPaths;
use super::setup::Setup;

const MAX_ANSWERS: usize = 1_000;
/// A class with a smaller share gets a line of its own, as accuracy would hide how it fares.
const RARE_SHARE: f64 = 0.1;

/// An event that passed the filter.
pub(super) struct AcceptedEvent {
    pub row: usize,
    pub time: Millis,
    /// The latest time of the stream when it came.
    pub now: Millis,
    /// Its user's path before it.
    pub before: Vec<u32>,
}

pub(super) struct ScoredEvent {
    pub answer: Prediction,
    pub is_right: Option<bool>,
}

impl ScoredEvent {
    pub fn is_odd(&self) -> bool {
        matches!(self.answer, Prediction::Oddness { is_odd: true, .. })
    }

    pub fn beside(&self, entry: LogEntry) -> LogEntry {
        let mark = self.is_right.map_or("", |is_right| if is_right { "✓ " } else { "✗ " });
        let oddness = if self.is_odd() { "odd" } else { "usual" };
        let text = match &self.answer {
            Prediction::Nothing => return entry,
            Prediction::Class(class, None) => format!("{mark}{class}"),
            Prediction::Class(class, Some(probability)) => format!("{mark}{class}, {}", percent(*probability)),
            Prediction::Number(value) => format!("guessed {}", number(*value)),
            Prediction::Oddness { times_usual: Some(times), .. } => format!("{oddness}, {times:.1}× as far"),
            Prediction::Oddness { score, .. } => format!("{oddness}, score {score:.2}"),
        };
        LogEntry { answer: Some((text, self.is_right.or(self.is_odd().then_some(false)))), ..entry }
    }
}

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Scorer {
    /// `None` if there is nothing to check the answers against.
    #[serde(rename = "aim")]
    objective: Option<Objective>,
    /// Beside a saved model, it learns unseen, and takes over at a retraining.
    #[serde(rename = "pupil")]
    learner: Option<OnlineLearner>,
    #[serde(rename = "uses_saved")]
    uses_saved: bool,
    #[serde(rename = "curve")]
    curve: ScoreCurve,
    #[serde(rename = "rare_class")]
    rare_class: Option<String>,
    /// How often each answer was given. For oddness: the labels of the odd events.
    #[serde(rename = "answers")]
    answers: ByKey<u64>,
    /// For oddness: the labels of all the events.
    #[serde(rename = "labels")]
    labels: ByKey<u64>,
    /// Why it does not score.
    #[serde(rename = "fault")]
    fault: Option<String>,
}

impl Scorer {
    pub fn new(setup: &Setup, sample: &Table, model: Option<&SavedModel>) -> Self {
        let made = || {
            let controls = &setup.controls;
            let lacking = |what: &str| Error::new(format!("{what} under More settings."));
            let next = controls.user.as_ref().and(controls.item.clone()).map(|item| Objective::Next(item.0));
            let objective = match (&*controls.model, model.filter(|_| setup.saved_model().is_some())) {
                ("none", _) => None,
                ("next", _) => {
                    Some(next.ok_or_else(|| lacking("The next item needs a “User” and an “Item”. Choose them"))?)
                }
                ("groups", _) => Some(Objective::Oddness),
                ("predict", _) => {
                    let label =
                        named(sample, &controls.target)?.ok_or_else(|| lacking("Choose the “Label” to predict"))?;
                    Some(Objective::of_label(label, false))
                }
                (_, None) => return Err(Error::new("The saved model could not be opened.")),
                (_, Some(model)) => {
                    let card = model.card();
                    let label = sample.column(&card.target).ok();
                    let objective = match card.task {
                        Task::Sequences => next,
                        Task::Anomalies => Some(Objective::Oddness),
                        task => label.map(|label| Objective::of_label(label, task == Task::Classify)),
                    };
                    let learner =
                        objective.as_ref().and_then(|objective| OnlineLearner::new(objective, setup, sample).ok());
                    return Ok(Self { objective, learner, uses_saved: true, ..Self::default() });
                }
            };
            let learner =
                objective.as_ref().map(|objective| OnlineLearner::new(objective, setup, sample)).transpose()?;
            Ok(Self { objective, learner, ..Self::default() })
        };
        made().unwrap_or_else(|error: Error| Self { fault: Some(error.message), ..Self::default() })
    }

    /// A score for each event, or none at all if there is no model or it cannot score these events.
    pub fn score(&mut self, batch: &Table, seen: &[AcceptedEvent], context: ScoringContext) -> Vec<ScoredEvent> {
        if seen.is_empty() || (self.learner.is_none() && !self.uses_saved) {
            return Vec::new();
        }
        let scored = self.try_to_score(batch, seen, context);
        self.fault = scored.as_ref().err().map(|error| error.message.clone());
        scored.unwrap_or_default()
    }

    fn try_to_score(
        &mut self,
        batch: &Table,
        seen: &[AcceptedEvent],
        context: ScoringContext,
    ) -> Result<Vec<ScoredEvent>> {
        let ScoringContext { setup, paths, step, .. } = context;
        let mut saved = match context.model.filter(|_| self.uses_saved) {
            Some(model) => saved::answers(model, batch, seen, paths)?.into_iter(),
            None => Vec::new().into_iter(),
        };
        let label = match self.objective.as_ref().map(Objective::label) {
            Some(Some(name)) => Some(batch.column(name)?),
            Some(None) => named(batch, &setup.controls.target)?,
            None => None,
        };
        let tokenizer = Tokenizer::default();
        let mut batch_inputs =
            self.learner.as_ref().map(|learner| learner.batch_inputs(batch, &tokenizer)).transpose()?;
        let mut scored = Vec::with_capacity(seen.len());
        for AcceptedEvent { row, now, before, .. } in seen {
            let last = paths.zip(before.last()).map(|(paths, &item)| paths.name(item));
            let features = self
                .learner
                .as_mut()
                .zip(batch_inputs.as_mut())
                .map(|(learner, batch_inputs)| learner.features(batch_inputs, *row, last));
            let answer = match (saved.next(), &self.learner, &features) {
                (Some(answer), ..) if self.uses_saved => answer,
                (_, Some(learner), Some(features)) => learner.answer(features, setup.controls.odd_from),
                _ => Prediction::Nothing,
            };
            self.curve.advance(*now, step);
            let (loss, is_right) = self.evaluate(&answer, label, *row);
            if let Some((learner, features)) = self.learner.as_mut().zip(features)
                && let Some(example) = learner.example(features, label, *row)
            {
                let rule = (setup.controls.policy, setup.window());
                learner
                    .adaptive
                    .observe(example, loss, *now, rule)
                    .into_iter()
                    .for_each(|notice| self.mark(notice, *now));
            }
            scored.push(ScoredEvent { answer, is_right });
        }
        Ok(scored)
    }

    /// Charts an answer, and gives its loss and whether it was right.
    fn evaluate(&mut self, answer: &Prediction, label: Option<&Column>, row: usize) -> (f64, Option<bool>) {
        let truth = label.and_then(|label| label.text(row));
        match (answer, &self.objective, truth) {
            (Prediction::Oddness { score, is_odd, .. }, _, truth) => {
                for counts in [&mut self.labels].into_iter().chain(is_odd.then_some(&mut self.answers)) {
                    truth.iter().for_each(|truth| increment(counts, truth));
                }
                self.curve.add(0, *score);
                (*score, None)
            }
            (Prediction::Number(value), Some(_), Some(_)) => {
                let error = label.map_or(f64::NAN, |label| (label.number(row) - value).abs());
                self.curve.add(0, error);
                (if error.is_finite() { error } else { 0.0 }, None)
            }
            (Prediction::Number(value), None, _) => {
                self.curve.add(0, *value);
                (0.0, None)
            }
            (Prediction::Class(class, _), _, truth) => {
                increment(&mut self.answers, class);
                let Some(truth) = truth else { return (0.0, None) };
                let is_right = *class == truth;
                self.curve.add(0, is_right.into());
                if self.is_rare(&truth) {
                    self.curve.add(1, is_right.into());
                }
                ((!is_right).into(), Some(is_right))
            }
            // Having no guess is as bad as a wrong one.
            (Prediction::Nothing, Some(Objective::Class(_) | Objective::Next(_)), Some(_)) => {
                self.curve.add(0, 0.0);
                (1.0, None)
            }
            _ => (0.0, None),
        }
    }

    fn is_rare(&mut self, class: &str) -> bool {
        if let (None, Some(OnlineLearner { classes, .. })) = (&self.rare_class, &self.learner)
            && let [(first, a), (second, b)] = classes.iter().take(3).collect::<Vec<_>>()[..]
            && a + b >= RECENT as u64 / 5
            && (*a.min(b) as f64) < RARE_SHARE * (a + b) as f64
        {
            self.rare_class = Some(if a < b { first } else { second }.clone());
        }
        self.rare_class.as_deref() == Some(class)
    }

    pub fn retrain(&mut self, now: Millis) {
        if self.learner.as_mut().is_some_and(|learner| learner.adaptive.retrain()) {
            self.mark(DriftEvent::Retrained, now);
        }
    }

    fn mark(&mut self, notice: DriftEvent, now: Millis) {
        self.uses_saved &= notice == DriftEvent::Drift;
        self.curve.mark(now, if notice == DriftEvent::Drift { "drift" } else { "retrained" });
    }
}

#[derive(Clone, Copy)]
pub(super) struct ScoringContext<'a> {
    pub setup: &'a Setup,
    pub model: Option<&'a SavedModel>,
    pub paths: Option<&'a UserPaths>,
    /// The time between the chart's points.
    pub step: Millis,
}

fn increment(counts: &mut ByKey<u64>, key: &str) {
    if counts.len() < MAX_ANSWERS || counts.contains_key(key) {
        *entry(counts, key) += 1;
    }
}
