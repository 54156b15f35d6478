//! Automatic mode: which candidates to try, round by round, within a budget of work.
//!
//! First come a linear model and boosted trees; then other learners and very different boosted trees; then small
//! steps from the best boosted trees so far, for as long as the budget lasts. Text alone gets linear models and
//! naive Bayes instead: on sparse words, trees are both slower and worse.

use kindling_features::cells::rounded;
use kindling_recipe::learners::Learner;
use kindling_recipe::options::Budget;
use kindling_recipe::read::ColumnType;
use kindling_recipe::{Catalogue, Part, Result, Task};
use serde_json::Value;

use super::candidate::{Candidate, expand};
use super::evaluation::{Evaluation, leaders};
use super::problem::Problem;
use super::work::{Shape, WIDE};

const BOOSTED: &str = "boosted_trees";
/// No sample is smaller than this.
const SMALLEST_SAMPLE: usize = 2000;
/// Boosted trees whose loss is this many times the best one's, or above the baseline's, are not worth tuning.
const HOPELESS: f64 = 1.1;
/// The most small steps that one round tries.
const MAX_STEPS: usize = 4;

pub(super) struct Automatic {
    shape: Shape,
    /// The work that is still to be spent.
    left: f64,
    /// A candidate that would take more work than this learns from a sample.
    most_for_one: f64,
    /// The saved model learns from all rows, so on a wide table, a learner for which that is more work is not tried.
    most_for_final: f64,
    rounds_left: u32,
    explored: bool,
}

impl Automatic {
    /// With the candidates of the first round, which are tried whatever the budget.
    pub(super) fn new(problem: &Problem) -> Result<(Self, Vec<Candidate>)> {
        let shape = Shape::of(problem);
        // How many default boosted trees it affords, the least and the most work, and the rounds after the first.
        let (fits, least, most, rounds_left) = match problem.options.budget {
            Budget::Quick => (0.0, 0.0, 6e9_f64, 0),
            Budget::Balanced => (10.0, 1e9, 20e9, 3),
            Budget::Thorough => (50.0, 8e9, 160e9, 8),
        };
        let most = most * (problem.final_rows() as f64 * shape.cells / 1e7).clamp(1.0, 4.0);
        let mut automatic =
            Self { shape, left: 0.0, most_for_one: most / 3.0, most_for_final: most, rounds_left, explored: false };

        let linear = Part::new(if problem.recipe.task == Task::Classify { "logistic" } else { "linear" });
        let rival = if automatic.is_text_alone(problem) { Part::new("naive_bayes") } else { automatic.boosted() };
        let rival = Some(rival).filter(|rival| automatic.admits(problem, rival));
        let mut first = Vec::new();
        for model in [linear].into_iter().chain(rival) {
            shape.check_memory(&model, problem.final_rows())?;
            let sample = automatic.sample(problem, &model);
            let candidates = expand(&model, &problem.recipe.features, &problem.options);
            first.extend(candidates.into_iter().map(|candidate| Candidate { sample, ..candidate }));
        }
        let costs: Vec<f64> = first.iter().map(|candidate| automatic.work(problem, candidate)).collect();
        let yardstick = first.iter().zip(&costs).rfind(|(candidate, _)| candidate.model.kind != "naive_bayes");
        let allowance = (fits * yardstick.map_or(0.0, |(_, cost)| *cost)).clamp(least, most);
        automatic.left = (allowance - costs.iter().sum::<f64>()).max(0.0);
        Ok((automatic, first))
    }

    pub(super) fn work_ahead(&self) -> f64 {
        if self.rounds_left > 0 { self.left } else { 0.0 }
    }

    /// The candidates of the next round; none when it is over.
    pub(super) fn next_round(
        &mut self,
        problem: &Problem,
        evaluations: &[Evaluation],
        baseline: f64,
    ) -> Vec<Candidate> {
        let ranked: Vec<&Evaluation> = leaders(evaluations).into_iter().map(|place| &evaluations[place]).collect();
        let Some(best) = ranked.first() else { return Vec::new() };
        let boosted = ranked.iter().find(|evaluation| evaluation.candidate.model.kind == BOOSTED);
        let boosted = boosted
            .filter(|boosted| boosted.loss() <= (HOPELESS * best.loss()).min(baseline))
            .map(|evaluation| &evaluation.candidate);

        let mut round = Vec::new();
        while round.is_empty() && self.rounds_left > 0 {
            self.rounds_left -= 1;
            let is_tuning = std::mem::replace(&mut self.explored, true);
            let (models, mut allowed) = match (is_tuning, boosted) {
                (false, _) => (self.others(problem, boosted.is_some()), 0.7 * self.left),
                (true, Some(boosted)) => (
                    neighbours(&boosted.model, problem.final_rows()),
                    self.left / f64::from(self.rounds_left.min(1) + 1),
                ),
                (true, None) => (Vec::new(), 0.0),
            };
            for model in models {
                // Settings of one learner are compared on the same rows.
                let sample = match boosted.filter(|_| model.kind == BOOSTED) {
                    Some(boosted) => boosted.sample,
                    None => self.sample(problem, &model),
                };
                let candidate = Candidate { features: best.candidate.features.clone(), model, sample };
                let work = self.work(problem, &candidate);
                let is_new = evaluations
                    .iter()
                    .map(|evaluation| &evaluation.candidate)
                    .chain(&round)
                    .all(|old| *old != candidate);
                let has_room = work <= allowed && (!is_tuning || round.len() < MAX_STEPS);
                if is_new && has_room && self.shape.check_memory(&candidate.model, problem.final_rows()).is_ok() {
                    (allowed, self.left) = (allowed - work, self.left - work);
                    round.push(candidate);
                }
            }
        }
        round
    }

    fn is_text_alone(&self, problem: &Problem) -> bool {
        self.shape.terms > 0.0 && problem.source_columns().all(|column| column.kind() == ColumnType::Text)
    }

    fn admits(&self, problem: &Problem, model: &Part) -> bool {
        let suits = Learner::entry(&model.kind).is_ok_and(|entry| entry.suits(problem.recipe.task));
        suits && (!self.shape.is_wide() || self.shape.final_work(model, problem.final_rows()) <= self.most_for_final)
    }

    /// On a wide table, they look at only some of the columns.
    fn boosted(&self) -> Part {
        if !self.shape.is_wide() {
            return Part::new(BOOSTED);
        }
        let share = rounded((WIDE / self.shape.scores() / self.shape.cells).clamp(0.05, 1.0), 1);
        Part::new(BOOSTED).with("column_sample", share).with("bins", 32).with("leaves", 16).with("learning_rate", 0.15)
    }

    /// The likeliest to help come first.
    fn others(&self, problem: &Problem, with_boosted: bool) -> Vec<Part> {
        let boosted = |leaves: u32, leaf_rows: u32, columns: f64, rows: f64| {
            let model = self.boosted().with("leaves", leaves).with("min_leaf_rows", leaf_rows);
            let model = if rows < 1.0 { model.with("row_sample", rows) } else { model };
            if self.shape.is_wide() { model } else { model.with("column_sample", columns) }
        };
        let mut models = vec![
            Part::new("random_forest"),
            boosted(12, 5, 0.5, 1.0),
            boosted(64, 5, 0.8, 0.8),
            Part::new("neural_net"),
            Part::new("naive_bayes"),
            Part::new("decision_tree"),
            Part::new("linear_svm"),
            boosted(4, 10, 0.8, 0.6),
        ];
        if self.is_text_alone(problem) {
            models = vec![Part::new("linear_svm"), Part::new("naive_bayes").with("smoothing", 0.2)];
            models.extend((problem.options.budget == Budget::Thorough).then(|| Part::new("neural_net")));
        } else if self.shape.terms > 0.0 {
            models.sort_by_key(|model| model.kind != "linear_svm");
        }
        if problem.columns.picture.is_some() {
            models.sort_by_key(|model| model.kind != "neural_net");
        }
        models.retain(|model| self.admits(problem, model) && (with_boosted || model.kind != BOOSTED));
        models
    }

    fn work(&self, problem: &Problem, candidate: &Candidate) -> f64 {
        let fold = |fold| self.shape.work(&candidate.model, candidate.rows(problem.fitted_rows(fold)));
        (0..problem.folds()).map(fold).sum()
    }

    /// The most rows that the model can afford in each fold, if that is well short of all.
    fn sample(&self, problem: &Problem, model: &Part) -> Option<u32> {
        let all = problem.fitted_rows(problem.folds() - 1);
        let mut rows = all;
        while rows > SMALLEST_SAMPLE && self.shape.work(model, rows) * problem.folds() as f64 > self.most_for_one {
            rows = rows / 10 * 9;
        }
        (rows < all / 3 * 2).then(|| rounded(rows as f64, 2) as u32)
    }
}

/// Boosted trees that differ from these in one setting.
fn neighbours(model: &Part, rows: usize) -> Vec<Part> {
    let step = |key: &str, usual: f64, factor: f64, range: (f64, f64)| {
        let now = model.values.get(key).and_then(Value::as_f64).unwrap_or(usual);
        let next = rounded((now * factor).clamp(range.0, range.1), 3);
        let is_count = matches!(key, "leaves" | "min_leaf_rows");
        let value = if is_count { Value::from(next.round() as u32) } else { Value::from(next) };
        (value.as_f64() != Some(now)).then(|| model.clone().with(key, value))
    };
    // Few rows cannot fill many leaves, so a larger limit would change nothing.
    let leaves = (2.0, (rows as f64 / 15.0).clamp(4.0, 512.0));
    let steps = [
        step("leaves", 31.0, 2.0, leaves),
        step("column_sample", 1.0, 0.6, (0.05, 1.0)),
        step("leaves", 31.0, 0.5, (leaves.0, leaves.1 / 2.0)),
        step("learning_rate", 0.05, 0.5, (0.01, 1.0)),
        step("l2", 1.0, 10.0, (0.0, 100.0)),
        step("row_sample", 1.0, 0.7, (0.3, 1.0)),
        step("min_leaf_rows", 20.0, 3.0, (1.0, 500.0)),
        step("min_leaf_rows", 20.0, 0.3, (1.0, 500.0)),
        step("column_sample", 1.0, 1.5, (0.05, 1.0)),
    ];
    steps.into_iter().flatten().collect()
}
