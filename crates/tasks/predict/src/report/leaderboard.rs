use kindling_recipe::report::{Block, Figure, Heading, TextRow, TextTable, Tone};
use kindling_recipe::words::{list, plural, rounded};
use kindling_task_common::evaluate::Metric;

use super::{Winner, baseline_answer};
use crate::evaluation::{Evaluation, Validated, leaders};
use crate::problem::Problem;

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
    pub(super) fn loss(&self, validated: &Validated) -> (f64, f64) {
        match self.ranking {
            Metric::Rmse if validated.loss > 0.0 => {
                (validated.loss.sqrt(), validated.error / (2.0 * validated.loss.sqrt()))
            }
            _ => (validated.loss, validated.error),
        }
    }

    pub(super) fn headings(&self) -> impl Iterator<Item = Heading> {
        let heading =
            |metric: Metric| Heading::number(metric.label(), metric.help(self.problem.all.answers.positive_class()));
        let mut ranking = heading(self.ranking);
        if self.ranking == Metric::LogLoss && self.problem.options.class_weights {
            ranking.help += " Here every class counts equally.";
        }
        ranking.help += " After ± comes how far it could be off by chance.";
        self.others.iter().copied().map(heading).chain([ranking])
    }

    pub(super) fn row(&self, names: Vec<String>, validated: &Validated, tone: Tone) -> TextRow {
        let cell = |metric: &Metric| validated.scores.value(*metric).map_or("–".into(), |value| metric.show(value));
        let (loss, error) = self.loss(validated);
        let margin = rounded(1.96 * error, 2);
        let ranking = format!("{} ± {}", self.ranking.show(loss), self.ranking.show(margin));
        TextRow { cells: names.into_iter().chain(self.others.iter().map(cell)).chain([ranking]).collect(), tone }
    }
}

pub(super) fn block(
    problem: &Problem,
    evaluations: &[Evaluation],
    baseline: &Validated,
    winner: Option<&Winner>,
    is_corrected: bool,
) -> Block {
    let measures = Measures::of(problem);
    let mut rows = Vec::new();
    if let Some(ensemble) = winner.filter(|winner| winner.members.len() > 1) {
        let members = ensemble.members.iter().map(|&(place, _)| evaluations[place].candidate.label().to_owned());
        rows.push(measures.row(vec![format!("Ensemble of {}", list(members))], &ensemble.validated, Tone::Best));
    }
    for Evaluation { candidate, validated, .. } in leaders(evaluations).into_iter().map(|place| &evaluations[place]) {
        let sample = candidate.sample.map(|rows| format!(" (from {})", plural(rows as usize, "row")));
        let name = format!("{}{}", candidate.label(), sample.unwrap_or_default());
        let tone = if rows.is_empty() { Tone::Best } else { Tone::Plain };
        rows.extend(validated.iter().map(|validated| measures.row(vec![name.clone()], validated, tone)));
    }
    rows.push(measures.row(vec![format!("Baseline: always {}", baseline_answer(problem))], baseline, Tone::Muted));

    let ranked = match measures.ranking {
        Metric::LogLoss => {
            "Ranked by log loss (lower is better), which rewards being right and knowing how sure to be."
        }
        _ => "Ranked by RMSE, the typical error on unseen rows (lower is better).",
    };
    let optimism = if is_corrected { " The verdict takes off the winner's luck." } else { "" };
    let headings = [Heading::text("Model")].into_iter().chain(measures.headings()).collect();
    Block::new("Leaderboard", format!("{ranked}{optimism}"), Figure::Table(TextTable { headings, rows })).wide()
}
