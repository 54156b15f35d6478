//! How the model is doing, in words and charts.

use kindling_recipe::words::{count, number, percent, quoted};
use kindling_stream::online::{Policy, RECENT};

use super::Scorer;
use crate::command::Command;
use crate::frame::{Button, Content, Panel};
use crate::pupil::Aim;
use crate::setup::Setup;

const SHOWN_ANSWERS: usize = 8;

impl Scorer {
    /// `saved` is the name of the saved model, if one was chosen.
    pub fn panels(&self, setup: &Setup, saved: Option<&str>) -> Vec<Panel> {
        if let Some(fault) = &self.fault {
            return vec![Panel::new(
                "fault",
                "The model cannot score these events",
                Content::Entries(Vec::new()),
                fault,
            )];
        }
        let mut panels = Vec::new();
        if self.aim.is_some() || self.curve.latest().is_some() {
            panels.push(self.chart(setup, saved));
        }
        if let Some(groups) = self.pupil.as_ref().filter(|_| !self.uses_saved).and_then(|pupil| pupil.groups()) {
            let groups = Panel::new("groups", "Groups", Content::Entries(groups), "None yet.");
            panels.push(groups.captioned("Their centres move as events arrive."));
        }
        match (&self.aim, &setup.controls.target) {
            (Some(Aim::Oddness), Some(label)) => panels.push(self.odd_by_label(&label.0)),
            (Some(Aim::Class(_)) | None, _) if !self.answers.is_empty() => panels.push(self.answers()),
            _ => {}
        }
        panels
    }

    pub fn seeks_oddness(&self) -> bool {
        self.aim == Some(Aim::Oddness)
    }

    fn chart(&self, setup: &Setup, saved: Option<&str>) -> Panel {
        let (title, name) = match &self.aim {
            Some(Aim::Next(item)) => (format!("How often the model guesses the next {item}"), "right"),
            Some(Aim::Class(label)) => (format!("How often the model is right about {label}"), "right"),
            Some(Aim::Number(label)) => (format!("How far off the model is about {label}"), "mean error"),
            Some(Aim::Oddness) => {
                ("How unusual the events are".into(), if self.uses_saved { "mean score" } else { "mean distance" })
            }
            None => ("The model's answers".into(), "mean"),
        };
        let is_share = name == "right";
        let names =
            [name.into()].into_iter().chain(self.rare_class.as_ref().map(|class| format!("right when it is {class}")));
        let now = self.curve.latest().map(|now| format!("Now {}. ", if is_share { percent(now) } else { number(now) }));
        let help = "Learns afresh from the most recent events.";
        let is_due = self.pupil.as_ref().is_some_and(|pupil| pupil.adaptive.has_drifted())
            && setup.controls.policy == Policy::ByButton;
        let button =
            self.pupil.as_ref().map(|_| Button { primary: is_due, ..Button::new("Retrain", help, Command::Retrain) });
        let chart = Content::Chart(self.curve.chart(names.collect(), is_share));
        let panel = Panel::new("model", title, chart, "Each event is scored before the model sees its answer.");
        Panel { button, ..panel.captioned(now.unwrap_or_default() + &self.describe(setup.controls.policy, saved)) }
    }

    fn describe(&self, policy: Policy, saved: Option<&str>) -> String {
        let (method, recent) = (self.pupil.as_ref().map_or("", |pupil| pupil.method()), count(RECENT));
        let has_drifted = self.pupil.as_ref().is_some_and(|pupil| pupil.adaptive.has_drifted());
        match (saved.map(quoted), policy) {
            (_, Policy::OnDrift) if has_drifted => {
                format!("It fits worse than before (a drift). It retrains once it has {recent} new events.")
            }
            (_, Policy::ByButton) if has_drifted => {
                format!("It fits worse than before (a drift). Retrain learns from the last {recent} events.")
            }
            (Some(name), _) if self.uses_saved => format!("Scored by your model {name}."),
            (Some(name), _) => format!("{method}, trained on recent events, stands in for {name}."),
            (None, Policy::Always) => format!("{method}, learning from every event after it has scored it."),
            (None, Policy::OnDrift) => format!("{method}, trained on {recent} events, and again after a drift."),
            (None, Policy::ByButton) => format!("{method}, trained on {recent} events."),
        }
    }

    fn answers(&self) -> Panel {
        let total: u64 = self.answers.values().sum();
        let mut answers: Vec<_> =
            self.answers.iter().map(|(answer, given)| (answer, *given as f64 / total as f64)).collect();
        answers.sort_by(|a, b| b.1.total_cmp(&a.1));
        let bars =
            answers.into_iter().take(SHOWN_ANSWERS).map(|(answer, share)| (answer.clone(), share, percent(share)));
        Panel::new("answers", "What the model answers", Content::Bars(bars.collect()), "")
            .captioned("Of all events so far.")
    }

    fn odd_by_label(&self, name: &str) -> Panel {
        let bar = |(label, all): (&String, &u64)| {
            let share = self.answers.get(label).map_or(0.0, |odd| *odd as f64 / *all as f64);
            (format!("{name}: {label}"), share, format!("{} of {}", percent(share), count(*all as usize)))
        };
        let bars = Content::Bars(self.labels.iter().take(SHOWN_ANSWERS).map(bar).collect());
        Panel::new("caught", "Found odd, by label", bars, "No event has had a label yet.")
            .captioned("The model never sees the label.")
    }
}
