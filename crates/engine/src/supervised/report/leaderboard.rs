use kindling_recipe::report::{Block, Figure, Heading, TextRow, TextTable, Tone};
use kindling_recipe::words::{list, plural};

use super::{Winner, baseline_answer};
use crate::evaluate::{Metric, rounded};
use crate::supervised::entrant::{Entrant, Standing, leaders};
use crate::supervised::problem::Problem;

/// The columns of a table of models: the one that ranks them, then others.
pub(super) struct Measures<'a> {
    problem: &'a Problem,
    pub ranking: Metric,
    others: &'static [Metric],
}

impl<'a> Measures<'a> {
    pub(super) fn of(problem: &'a Problem) -> Self {
        match problem.all.answers.classes() {
            Some(_) => Self { problem, ranking: Metric::LogLoss, others: &[Metric::Accuracy, Metric::Auc, Metric::F1] },
            None => Self { problem, ranking: Metric::Rmse, others: &[Metric::Mae, Metric::R2] },
        }
    }

    /// The ranking metric, and its standard error.
    pub(super) fn loss(&self, standing: &Standing) -> (f64, f64) {
        match self.ranking {
            Metric::Rmse if standing.loss > 0.0 => {
                (standing.loss.sqrt(), standing.error / (2.0 * standing.loss.sqrt()))
            }
            _ => (standing.loss, standing.error),
        }
    }

    pub(super) fn headings(&self) -> impl Iterator<Item = Heading> {
        let heading = |metric: Metric| Heading::number(metric.label(), metric.help(&self.problem.all.answers));
        let mut ranking = heading(self.ranking);
        if self.ranking == Metric::LogLoss && self.problem.options.class_weights {
            ranking.help += " Here every class counts equally.";
        }
        ranking.help += " After ± comes how far it could be off by chance.";
        self.others.iter().copied().map(heading).chain([ranking])
    }

    pub(super) fn row(&self, names: Vec<String>, standing: &Standing, tone: Tone) -> TextRow {
        let cell = |metric: &Metric| standing.scores.value(*metric).map_or("–".into(), |value| metric.show(value));
        let (loss, error) = self.loss(standing);
        let margin = rounded(1.96 * error, 2);
        let ranking = format!("{} ± {}", self.ranking.show(loss), self.ranking.show(margin));
        TextRow { cells: names.into_iter().chain(self.others.iter().map(cell)).chain([ranking]).collect(), tone }
    }
}

pub(super) fn block(
    problem: &Problem,
    entrants: &[Entrant],
    baseline: &Standing,
    winner: Option<&Winner>,
    is_corrected: bool,
) -> Block {
    let measures = Measures::of(problem);
    let mut rows = Vec::new();
    if let Some(ensemble) = winner.filter(|winner| winner.members.len() > 1) {
        let members = ensemble.members.iter().map(|&(place, _)| entrants[place].candidate.label().to_owned());
        rows.push(measures.row(vec![format!("Ensemble of {}", list(members))], &ensemble.standing, Tone::Best));
    }
    for Entrant { candidate, standing, .. } in leaders(entrants).into_iter().map(|place| &entrants[place]) {
        let sample = candidate.sample.map(|rows| format!(" (from {})", plural(rows as usize, "row")));
        let name = format!("{}{}", candidate.label(), sample.unwrap_or_default());
        let tone = if rows.is_empty() { Tone::Best } else { Tone::Plain };
        rows.extend(standing.iter().map(|standing| measures.row(vec![name.clone()], standing, tone)));
    }
    rows.push(measures.row(vec![format!("Baseline: always {}", baseline_answer(problem))], baseline, Tone::Muted));

    let ranked = match measures.ranking {
        Metric::LogLoss => {
            "Ranked by log loss (lower is better), which rewards being right and knowing how sure to be."
        }
        _ => "Ranked by RMSE, the typical error on unseen rows (lower is better).",
    };
    let luck = if is_corrected { " The verdict takes off the winner's luck." } else { "" };
    let headings = [Heading::text("Model")].into_iter().chain(measures.headings()).collect();
    Block::new("Leaderboard", format!("{ranked}{luck}"), Figure::Table(TextTable { headings, rows })).wide()
}
