//! How the model is doing, in words and charts.

use kindling_recipe::live::{Command, CommandButton, Panel};
use kindling_recipe::report::Scale;
use kindling_recipe::words::{count, isolated, number, percent, plural, quoted};
use kindling_stream::online::{Policy, RECENT};

use super::Scorer;
use crate::learner::Objective;
use crate::panel::PanelText;
use crate::setup::Setup;

const SHOWN_ANSWERS: usize = 8;

impl Scorer {
    /// `saved` is the name of the saved model, if one was chosen.
    pub fn panels(&self, setup: &Setup, saved: Option<&str>) -> Vec<Panel> {
        if let Some(fault) = &self.fault {
            let text =
                PanelText { key: "fault", title: "The model cannot score these events", caption: "", empty: fault };
            return vec![text.list(Vec::new())];
        }
        let mut panels = Vec::new();
        if self.objective.is_some() || self.curve.latest().is_some() {
            panels.push(self.chart(setup, saved));
        }
        if let Some(groups) = self.learner.as_ref().filter(|_| !self.uses_saved).and_then(|learner| learner.groups()) {
            let caption = "Their centres move as events arrive.";
            panels.push(PanelText { key: "groups", title: "Groups", caption, empty: "None yet." }.list(groups));
        }
        match (&self.objective, &setup.controls.target) {
            (Some(Objective::Oddness), Some(label)) => panels.push(self.odd_by_label(&label.0)),
            (Some(Objective::Class(_)) | None, _) if !self.answers.is_empty() => panels.push(self.answers()),
            _ => {}
        }
        panels
    }

    pub fn seeks_oddness(&self) -> bool {
        self.objective == Some(Objective::Oddness)
    }

    fn chart(&self, setup: &Setup, saved: Option<&str>) -> Panel {
        let (title, name) = match &self.objective {
            Some(Objective::Next(item)) => (format!("How often the model guesses the next {item}"), "right"),
            Some(Objective::Class(label)) => (format!("How often the model is right about {label}"), "right"),
            Some(Objective::Number(label)) => (format!("How far off the model is about {label}"), "mean error"),
            Some(Objective::Oddness) => {
                ("How unusual the events are".into(), if self.uses_saved { "mean score" } else { "mean distance" })
            }
            None => ("The model's answers".into(), "mean"),
        };
        let is_share = name == "right";
        let names =
            [name.into()].into_iter().chain(self.rare_class.as_ref().map(|class| format!("right when it is {class}")));
        let now = self.curve.latest().map(|now| format!("Now {}. ", if is_share { percent(now) } else { number(now) }));
        let help = "Learns afresh from the most recent events.";
        let is_due = self.learner.as_ref().is_some_and(|learner| learner.adaptive.has_drifted())
            && setup.controls.policy == Policy::ByButton;
        let button = self
            .learner
            .as_ref()
            .map(|_| CommandButton { primary: is_due, ..CommandButton::new("Retrain", help, Command::Retrain) });
        let caption = &(now.unwrap_or_default() + &self.describe(setup.controls.policy, saved));
        let empty = "Each event is scored before the model sees its answer.";
        let (series, scale) = (self.curve.series(names), if is_share { Scale::Share } else { Scale::Linear });
        Panel { button, ..PanelText { key: "model", title: &title, caption, empty }.plot(series, scale) }
    }

    fn describe(&self, policy: Policy, saved: Option<&str>) -> String {
        let (method, recent) = (self.learner.as_ref().map_or("", |learner| learner.method()), count(RECENT));
        let has_drifted = self.learner.as_ref().is_some_and(|learner| learner.adaptive.has_drifted());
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
            (None, Policy::OnDrift) => {
                format!("{method}, trained on {recent} events, and again after a drift.")
            }
            (None, Policy::ByButton) => format!("{method}, trained on {recent} events."),
        }
    }

    fn answers(&self) -> Panel {
        let total: u64 = self.answers.values().sum();
        let mut answers: Vec<_> =
            self.answers.iter().map(|(answer, given)| (answer.clone(), *given as f64 / total as f64)).collect();
        answers.sort_by(|a, b| b.1.total_cmp(&a.1));
        answers.truncate(SHOWN_ANSWERS);
        let text =
            PanelText { key: "answers", title: "What the model answers", caption: "Of all events so far.", empty: "" };
        text.bars(answers, Scale::Share)
    }

    fn odd_by_label(&self, name: &str) -> Panel {
        let bar = |(label, all): (&String, &u64)| {
            let share = self.answers.get(label).map_or(0.0, |odd| *odd as f64 / *all as f64);
            (format!("{name}: {} ({})", isolated(label), plural(*all as usize, "event")), share)
        };
        let (caption, empty) = ("The model never sees the label.", "No event has had a label yet.");
        let bars = self.labels.iter().take(SHOWN_ANSWERS).map(bar).collect();
        PanelText { key: "caught", title: "Found odd, by label", caption, empty }.bars(bars, Scale::Share)
    }
}
