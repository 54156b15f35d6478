//! The result of a supervised run, for someone who is not a programmer.

mod leaderboard;
mod search;

use kindling_recipe::options::Validation;
use kindling_recipe::report::{Report, Warning};
use kindling_recipe::words::{count, number, plural, quoted};
use kindling_recipe::{ErrorKind, Result};
use kindling_task_common::evaluate::{self, Denominator, Estimate, Metric, MetricScores, TrueValues, section, verdict};

use super::candidate::Candidate;
use super::evaluation::{Evaluation, Validated, leaders};
use super::guards;
use super::jobs::{Assessment, Explanation, Final};
use super::problem::Problem;

pub(super) struct Winner {
    /// Evaluations by their places, with their weights.
    pub members: Vec<(usize, f64)>,
    pub validated: Validated,
}

pub(super) fn winner_label<'a>(mut members: impl Iterator<Item = &'a Candidate>) -> &'static str {
    match (members.next(), members.next()) {
        (Some(only), None) => only.label(),
        _ => "Ensemble",
    }
}

/// The scores of always giving one answer.
pub(super) fn baseline(problem: &Problem) -> Validated {
    let mut validated = Validated::new(problem, problem.baseline());
    // It gives the commonest class whatever the threshold, and the small differences between its folds rank nothing.
    let mut answers = problem.scored.answers.clone();
    if let TrueValues::Classes { classes, .. } = &mut answers.truth {
        classes.threshold = Some(0.5_f64.next_up());
    }
    let level = |(metric, estimate): (Metric, Estimate)| match metric {
        Metric::Auc => (metric, Estimate { value: 0.5, ..estimate }),
        _ => (metric, estimate),
    };
    validated.scores = MetricScores::of(&answers, validated.predictions.view()).iter().map(level).collect();
    validated
}

/// “no”, or "the average".
fn baseline_answer(problem: &Problem) -> String {
    let Some(classes) = problem.all.answers.classes() else { return "the average".into() };
    let shares = problem.training(problem.folds() - 1).answers.prior();
    let commonest = (0..shares.len()).rev().max_by(|&a, &b| shares[a].total_cmp(&shares[b]));
    quoted(&classes.names[commonest.unwrap_or(0)])
}

pub(super) fn interim(
    problem: &Problem,
    evaluations: &[Evaluation],
    baseline: &Validated,
    winner: Option<&Winner>,
) -> Option<Report> {
    let leader = evaluations[*leaders(evaluations).first()?].validated.as_ref()?;
    let best = winner.map_or(leader, |winner| &winner.validated);
    let chart = evaluate::main_chart(&problem.scored.answers, &[("The best so far", best.predictions.view())]);
    let board = leaderboard::block(problem, evaluations, baseline, winner, false);
    Some(Report {
        verdict: verdict("The best model so far", &best.scores, problem.scored.len()),
        detail: format!("{} Still working.", against_baseline(problem, &best.scores, baseline)),
        sections: vec![section("Overview", [board].into_iter().chain(chart).collect())],
        ..Report::default()
    })
}

fn against_baseline(problem: &Problem, scores: &MetricScores, baseline: &Validated) -> String {
    let answer = baseline_answer(problem);
    match (scores.value(Metric::Accuracy), baseline.scores.value(Metric::Accuracy), baseline.scores.value(Metric::Mae))
    {
        (Some(own), Some(right), _) => {
            format!(
                "Always answering {answer} is right for {}.",
                Denominator::new(own, problem.scored.len()).count(right)
            )
        }
        (.., Some(error)) => format!("Always answering {answer} is off by {}.", number(error)),
        _ => String::new(),
    }
}

/// All that a finished run knows.
pub(super) struct Findings<'a> {
    pub problem: &'a Problem,
    pub evaluations: &'a [Evaluation],
    pub baseline: &'a Validated,
    pub winner: &'a Winner,
    pub checks: &'a [Warning],
    pub assessment: &'a Assessment,
    pub explanation: &'a Result<Explanation>,
    pub last: &'a Final,
}

impl Findings<'_> {
    pub(super) fn report(&self) -> Report {
        let Self { problem, evaluations, assessment, winner, .. } = *self;
        let unexplained = Explanation::default();
        let explanation = self.explanation.as_ref().unwrap_or(&unexplained);
        let shown =
            |scores: &MetricScores| scores.iter().map(|(metric, one)| metric.show(one.value)).collect::<Vec<_>>();
        let is_corrected = shown(&assessment.scores) != shown(&winner.validated.scores);

        let board = leaderboard::block(problem, evaluations, self.baseline, Some(winner), is_corrected);
        let overview = [board].into_iter().chain(explanation.importance.clone()).chain(self.last.words.clone());
        let overview = overview.chain(assessment.chart.clone());
        let caption = match is_corrected {
            true => "On unseen rows. A little worse than in the leaderboard: the luck of being picked is taken off.",
            false => "On rows that the model had not seen.",
        };
        let stats = evaluate::stats(&assessment.scores, &problem.scored.answers, caption);
        let drift = self.last.drift.iter().map(|(_, block)| block.clone());
        let sections = [
            section("Overview", overview.collect()),
            section("Scores", [stats].into_iter().chain(assessment.details.clone()).chain(drift).collect()),
            section("Explain", [&explanation.blocks[..], &self.last.blocks].concat()),
            section("Mistakes", explanation.mistakes.clone()),
            section("Search", search::blocks(problem, evaluations, winner)),
        ];

        let mut metrics = assessment.scores.to_json();
        metrics.insert("model".into(), winner_label(self.members().map(|member| &member.candidate)).into());
        metrics.insert("scored_rows".into(), problem.scored.len().into());
        metrics.insert("baseline".into(), self.baseline.scores.to_json().into_iter().collect());
        let (verdict, detail) = self.verdict();
        let sections = sections.into_iter().filter(|section| !section.blocks.is_empty()).collect();
        Report { verdict, detail, metrics, warnings: self.warnings(), sections }
    }

    fn members(&self) -> impl Iterator<Item = &Evaluation> {
        self.winner.members.iter().map(|&(place, _)| &self.evaluations[place])
    }

    fn verdict(&self) -> (String, String) {
        let (problem, scores) = (self.problem, &self.assessment.scores);
        let subject = if self.evaluations.len() > 1 { "The best model" } else { "The model" };
        let mut sentences = vec![against_baseline(problem, scores, self.baseline), self.how_it_was_scored()];
        if problem.options.class_weights || problem.options.threshold.is_some_and(|threshold| threshold < 0.5) {
            sentences.push("As asked, it gives up some right answers to catch more of the rarer ones.".into());
        }
        let [headline, raw] =
            [scores, &self.winner.validated.scores].map(|of| verdict(subject, of, problem.scored.len()));
        if headline != raw {
            let tries = count(self.evaluations.len());
            sentences
                .push(format!("The leaderboard looks a little better, as the best of {tries} tries is partly lucky."));
        }
        if self.last.rows < problem.all.len() {
            let (rows, all) = (count(self.last.rows), plural(problem.all.len(), "row"));
            sentences.push(format!("The saved model learnt from {rows} of the {all}."));
        } else if let Some(sample) = self.members().filter_map(|member| member.candidate.sample).min() {
            let (sample, all) = (plural(sample as usize, "row"), count(problem.all.len()));
            sentences.push(format!("It was tried on a sample of {sample}; the saved model learnt from all {all}."));
        }
        if self.assessment.beats_baseline {
            return (headline, sentences.join(" "));
        }
        let none = if self.evaluations.len() > 1 { "No model is clearly" } else { "The model is not clearly" };
        (format!("{none} better than guessing"), format!("{headline}. {}", sentences.join(" ")))
    }

    fn how_it_was_scored(&self) -> String {
        let (scored, scores) = (self.problem.scored.len(), &self.assessment.scores);
        let rows = plural(scored, "row");
        let which = match &self.problem.validation {
            Validation::Grouped(_) => "from groups that the model had not seen",
            Validation::TimeOrdered(_) => "that came after those the model had seen",
            Validation::SecondTable(_) => "of the test table",
            Validation::HoldOut(_) | Validation::KFold(_) => "that the model had not seen",
        };
        let ends = match (scores.get(Metric::Accuracy), scores.get(Metric::Mae)) {
            (Some(right), _) => {
                right.interval.map(|ends| ends.map(|end| Denominator::new(right.value, scored).count(end)))
            }
            (None, error) => error.and_then(|error| error.interval).map(|ends| ends.map(number)),
        };
        match ends.filter(|[low, high]| low != high) {
            Some([low, high]) => format!("Scored on {rows} {which}; on more like them, expect {low} to {high}."),
            None => format!("Scored on {rows} {which}."),
        }
    }

    fn warnings(&self) -> Vec<Warning> {
        let problem = self.problem;
        let mut warnings = [self.checks, &guards::of_setup(problem), &guards::failures(self.evaluations)].concat();
        warnings.extend(match self.assessment.beats_baseline {
            true => self.assessment.imbalance.clone(),
            false => Some(guards::no_better_than_baseline(problem)),
        });
        warnings.extend(self.members().next().and_then(|best| guards::overfitting(problem, best)));
        warnings.extend(self.last.drift.iter().map(|(warning, _)| warning.clone()));
        if let Err(error) = self.explanation
            && error.kind != ErrorKind::Stopped
        {
            warnings.push(Warning::new("not_explained", "The model could not be explained.", error.to_string()));
        }
        guards::sort_by_severity(&mut warnings);
        warnings
    }
}
