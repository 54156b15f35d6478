//! The model on the stream. Each event is scored before anything is learnt from it.

mod curve;
mod panels;
mod saved;

use kindling_recipe::tasks::Task;
use kindling_recipe::words::{number, percent};
use kindling_recipe::{Error, Result};
use kindling_runtime::SavedModel;
use kindling_stream::online::{Notice, RECENT};
use kindling_stream::{ByKey, Millis, entry};
use kindling_table::{Column, Table};
use kindling_task_stream::events::named;
use kindling_text::Tokenizer;
use serde::{Deserialize, Serialize};

use self::curve::Curve;
use super::log::Entry;
use super::paths::Paths;
use super::pupil::{Aim, Answer, Pupil};
use super::setup::Setup;

const MAX_ANSWERS: usize = 1_000;
/// A class with a smaller share gets a line of its own, as accuracy would hide how it fares.
const RARE_SHARE: f64 = 0.1;

/// An event that passed the filter.
pub(super) struct Seen {
    pub row: usize,
    pub time: Millis,
    /// The latest time of the stream when it came.
    pub now: Millis,
    /// Its user's path before it.
    pub before: Vec<u32>,
}

pub(super) struct Verdict {
    pub answer: Answer,
    pub is_right: Option<bool>,
}

impl Verdict {
    pub fn is_odd(&self) -> bool {
        matches!(self.answer, Answer::Oddness { is_odd: true, .. })
    }

    pub fn beside(&self, entry: Entry) -> Entry {
        let mark = self.is_right.map_or("", |is_right| if is_right { "✓ " } else { "✗ " });
        let oddness = if self.is_odd() { "odd" } else { "usual" };
        let text = match &self.answer {
            Answer::Nothing => return entry,
            Answer::Class(class, None) => format!("{mark}{class}"),
            Answer::Class(class, Some(probability)) => format!("{mark}{class}, {}", percent(*probability)),
            Answer::Number(value) => format!("guessed {}", number(*value)),
            Answer::Oddness { times_usual: Some(times), .. } => format!("{oddness}, {times:.1}× as far"),
            Answer::Oddness { score, .. } => format!("{oddness}, score {score:.2}"),
        };
        Entry { answer: Some((text, self.is_right.or(self.is_odd().then_some(false)))), ..entry }
    }
}

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Scorer {
    /// `None` if there is nothing to check the answers against.
    aim: Option<Aim>,
    /// Beside a saved model, it learns unseen, and takes over at a retraining.
    pupil: Option<Pupil>,
    uses_saved: bool,
    curve: Curve,
    rare_class: Option<String>,
    /// How often each answer was given. For oddness: the labels of the odd events.
    answers: ByKey<u64>,
    /// For oddness: the labels of all the events.
    labels: ByKey<u64>,
    /// Why it does not score.
    fault: Option<String>,
}

impl Scorer {
    pub fn new(setup: &Setup, sample: &Table, model: Option<&SavedModel>) -> Self {
        let made = || {
            let controls = &setup.controls;
            let lacking = |what: &str| Error::new(format!("{what} under More settings."));
            let next = controls.user.as_ref().and(controls.item.clone()).map(|item| Aim::Next(item.0));
            let aim = match (&*controls.model, model.filter(|_| setup.saved_model().is_some())) {
                ("none", _) => None,
                ("next", _) => {
                    Some(next.ok_or_else(|| lacking("The next item needs a “User” and an “Item”. Choose them"))?)
                }
                ("groups", _) => Some(Aim::Oddness),
                ("predict", _) => {
                    let label =
                        named(sample, &controls.target)?.ok_or_else(|| lacking("Choose the “Label” to predict"))?;
                    Some(Aim::of_label(label, false))
                }
                (_, None) => return Err(Error::new("The saved model could not be opened.")),
                (_, Some(model)) => {
                    let card = model.card();
                    let label = sample.column(&card.target).ok();
                    let aim = match card.task {
                        Task::Sequences => next,
                        Task::Anomalies => Some(Aim::Oddness),
                        task => label.map(|label| Aim::of_label(label, task == Task::Classify)),
                    };
                    let pupil = aim.as_ref().and_then(|aim| Pupil::new(aim, setup, sample).ok());
                    return Ok(Self { aim, pupil, uses_saved: true, ..Self::default() });
                }
            };
            let pupil = aim.as_ref().map(|aim| Pupil::new(aim, setup, sample)).transpose()?;
            Ok(Self { aim, pupil, ..Self::default() })
        };
        made().unwrap_or_else(|error: Error| Self { fault: Some(error.message), ..Self::default() })
    }

    /// A verdict for each event, or none at all if there is no model or it cannot score these events.
    pub fn score(&mut self, batch: &Table, seen: &[Seen], context: Context) -> Vec<Verdict> {
        if seen.is_empty() || (self.pupil.is_none() && !self.uses_saved) {
            return Vec::new();
        }
        let verdicts = self.try_to_score(batch, seen, context);
        self.fault = verdicts.as_ref().err().map(|error| error.message.clone());
        verdicts.unwrap_or_default()
    }

    fn try_to_score(&mut self, batch: &Table, seen: &[Seen], context: Context) -> Result<Vec<Verdict>> {
        let Context { setup, paths, step, .. } = context;
        let mut saved = match context.model.filter(|_| self.uses_saved) {
            Some(model) => saved::answers(model, batch, seen, paths)?.into_iter(),
            None => Vec::new().into_iter(),
        };
        let label = match self.aim.as_ref().map(Aim::label) {
            Some(Some(name)) => Some(batch.column(name)?),
            Some(None) => named(batch, &setup.controls.target)?,
            None => None,
        };
        let tokenizer = Tokenizer::default();
        let mut lesson = self.pupil.as_ref().map(|pupil| pupil.lesson(batch, &tokenizer)).transpose()?;
        let mut verdicts = Vec::with_capacity(seen.len());
        for Seen { row, now, before, .. } in seen {
            let last = paths.zip(before.last()).map(|(paths, &item)| paths.name(item));
            let features =
                self.pupil.as_mut().zip(lesson.as_mut()).map(|(pupil, lesson)| pupil.features(lesson, *row, last));
            let answer = match (saved.next(), &self.pupil, &features) {
                (Some(answer), ..) if self.uses_saved => answer,
                (_, Some(pupil), Some(features)) => pupil.answer(features, setup.controls.odd_from),
                _ => Answer::Nothing,
            };
            self.curve.advance(*now, step);
            let (loss, is_right) = self.judge(&answer, label, *row);
            if let Some((pupil, features)) = self.pupil.as_mut().zip(features)
                && let Some(example) = pupil.example(features, label, *row)
            {
                let rule = (setup.controls.policy, setup.window());
                pupil
                    .adaptive
                    .observe(example, loss, *now, rule)
                    .into_iter()
                    .for_each(|notice| self.mark(notice, *now));
            }
            verdicts.push(Verdict { answer, is_right });
        }
        Ok(verdicts)
    }

    /// Charts an answer, and gives its loss and whether it was right.
    fn judge(&mut self, answer: &Answer, label: Option<&Column>, row: usize) -> (f64, Option<bool>) {
        let truth = label.and_then(|label| label.text(row));
        match (answer, &self.aim, truth) {
            (Answer::Oddness { score, is_odd, .. }, _, truth) => {
                for counts in [&mut self.labels].into_iter().chain(is_odd.then_some(&mut self.answers)) {
                    truth.iter().for_each(|truth| tally(counts, truth));
                }
                self.curve.add(0, *score);
                (*score, None)
            }
            (Answer::Number(value), Some(_), Some(_)) => {
                let error = label.map_or(f64::NAN, |label| (label.number(row) - value).abs());
                self.curve.add(0, error);
                (if error.is_finite() { error } else { 0.0 }, None)
            }
            (Answer::Number(value), None, _) => {
                self.curve.add(0, *value);
                (0.0, None)
            }
            (Answer::Class(class, _), _, truth) => {
                tally(&mut self.answers, class);
                let Some(truth) = truth else { return (0.0, None) };
                let is_right = *class == truth;
                self.curve.add(0, is_right.into());
                if self.is_rare(&truth) {
                    self.curve.add(1, is_right.into());
                }
                ((!is_right).into(), Some(is_right))
            }
            // Having no guess is as bad as a wrong one.
            (Answer::Nothing, Some(Aim::Class(_) | Aim::Next(_)), Some(_)) => {
                self.curve.add(0, 0.0);
                (1.0, None)
            }
            _ => (0.0, None),
        }
    }

    fn is_rare(&mut self, class: &str) -> bool {
        if let (None, Some(Pupil { classes, .. })) = (&self.rare_class, &self.pupil)
            && let [(first, a), (second, b)] = classes.iter().take(3).collect::<Vec<_>>()[..]
            && a + b >= RECENT as u64 / 5
            && (*a.min(b) as f64) < RARE_SHARE * (a + b) as f64
        {
            self.rare_class = Some(if a < b { first } else { second }.clone());
        }
        self.rare_class.as_deref() == Some(class)
    }

    pub fn retrain(&mut self, now: Millis) {
        if self.pupil.as_mut().is_some_and(|pupil| pupil.adaptive.retrain()) {
            self.mark(Notice::Retrained, now);
        }
    }

    fn mark(&mut self, notice: Notice, now: Millis) {
        self.uses_saved &= notice == Notice::Drift;
        self.curve.mark(now, if notice == Notice::Drift { "drift" } else { "retrained" });
    }
}

#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub setup: &'a Setup,
    pub model: Option<&'a SavedModel>,
    pub paths: Option<&'a Paths>,
    /// The time between the chart's points.
    pub step: Millis,
}

fn tally(counts: &mut ByKey<u64>, key: &str) {
    if counts.len() < MAX_ANSWERS || counts.contains_key(key) {
        *entry(counts, key) += 1;
    }
}
