//! Automatic mode: which candidates to try, round by round, within a budget of work.
//!
//! Each learner declares its own proposals. Those of the first round come first, then the others, and then small
//! steps from the best tunable candidate so far, for as long as the budget lasts.

use kindling_learn::Fitted;
use kindling_learn::profile::{DataShape, Priority, SearchContext};
use kindling_recipe::learners::Learner;
use kindling_recipe::options::Budget;
use kindling_recipe::read::ColumnType;
use kindling_recipe::words::rounded;
use kindling_recipe::{Catalogue, Part, Result};

use super::candidate::{Candidate, expand, tags};
use super::evaluation::{Evaluation, leaders};
use super::problem::Problem;
use super::work;

/// No sample is smaller than this.
const SMALLEST_SAMPLE: usize = 2000;
/// A learner whose loss is this many times the best one's, or above the baseline's, is not worth tuning.
const HOPELESS: f64 = 1.1;
/// The most small steps that one round tries.
const MAX_STEPS: usize = 4;

pub(super) struct Automatic {
    shape: DataShape,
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
        let shape = work::shape_of(problem);
        // How many fits of the first round's last model it affords, the least and the most work, and the rounds after the first.
        let (fits, least, limit, rounds_left) = match problem.options.budget {
            Budget::Quick => (0.0, 0.0, 6e9_f64, 0),
            Budget::Balanced => (10.0, 1e9, 20e9, 3),
            Budget::Thorough => (50.0, 8e9, 160e9, 8),
        };
        let limit = limit * (problem.final_rows() as f64 * shape.cells / 1e7).clamp(1.0, 4.0);
        let mut automatic =
            Self { shape, left: 0.0, most_for_one: limit / 3.0, most_for_final: limit, rounds_left, explored: false };

        let mut first = Vec::new();
        for model in automatic.proposals(problem, |priority| priority <= Priority::First) {
            work::check_memory(shape, &model, problem.final_rows())?;
            let sample = automatic.sample(problem, &model);
            let candidates = expand(&model, &problem.recipe.features, &problem.options);
            first.extend(candidates.into_iter().map(|candidate| Candidate { sample, ..candidate }));
        }
        let costs: Vec<f64> = first.iter().map(|candidate| automatic.work(problem, candidate)).collect();
        let yardstick = first.iter().zip(&costs).rfind(|(candidate, _)| !candidate.tags().is_closed_form);
        let allowance = (fits * yardstick.map_or(0.0, |(_, cost)| *cost)).clamp(least, limit);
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
        let tuned = ranked.iter().find(|evaluation| evaluation.candidate.tags().is_tunable);
        let tuned = tuned
            .filter(|tuned| tuned.loss() <= (HOPELESS * best.loss()).min(baseline))
            .map(|evaluation| &evaluation.candidate);

        let mut round = Vec::new();
        while round.is_empty() && self.rounds_left > 0 {
            self.rounds_left -= 1;
            let is_tuning = std::mem::replace(&mut self.explored, true);
            let (models, mut allowed) = match (is_tuning, tuned) {
                (false, _) => (self.others(problem, tuned), 0.7 * self.left),
                (true, Some(tuned)) => {
                    (neighbours(&tuned.model, problem.final_rows()), self.left / f64::from(self.rounds_left.min(1) + 1))
                }
                (true, None) => (Vec::new(), 0.0),
            };
            for model in models {
                // Settings of one learner are compared on the same rows.
                let sample = match tuned.filter(|tuned| model.kind == tuned.model.kind) {
                    Some(tuned) => tuned.sample,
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
                if is_new && has_room && work::check_memory(self.shape, &candidate.model, problem.final_rows()).is_ok()
                {
                    (allowed, self.left) = (allowed - work, self.left - work);
                    round.push(candidate);
                }
            }
        }
        round
    }

    /// What the learners that suit the task propose and can afford, the likeliest to help first.
    fn proposals(&self, problem: &Problem, is_wanted: fn(Priority) -> bool) -> Vec<Part> {
        let context = SearchContext {
            shape: self.shape,
            is_text_alone: self.shape.terms > 0.0
                && problem.source_columns().all(|column| column.kind() == ColumnType::Text),
            has_pixels: problem.columns.picture.is_some(),
            is_thorough: problem.options.budget == Budget::Thorough,
        };
        let mut models = Vec::new();
        for entry in Learner::entries().into_iter().filter(|entry| entry.suits(problem.recipe.task)) {
            let Ok(learner) = Learner::from_part(&Part::new(entry.key)) else { continue };
            let proposals = Fitted::profile(&learner).proposals(context).into_iter();
            models.extend(proposals.map(|(priority, values)| (priority, Part { values, ..Part::new(entry.key) })));
        }
        let is_affordable = |model: &Part| {
            !self.shape.is_wide() || work::final_work(self.shape, model, problem.final_rows()) <= self.most_for_final
        };
        models.retain(|(priority, model)| {
            is_wanted(*priority) && (*priority == Priority::Always || is_affordable(model))
        });
        models.sort_by_key(|(priority, _)| *priority);
        models.into_iter().map(|(_, model)| model).collect()
    }

    /// A tunable learner that has started badly gets no more tries.
    fn others(&self, problem: &Problem, tuned: Option<&Candidate>) -> Vec<Part> {
        let mut models = self.proposals(problem, |priority| priority > Priority::First);
        models.retain(|model| !tags(model).is_tunable || tuned.is_some_and(|tuned| tuned.model.kind == model.kind));
        models
    }

    fn work(&self, problem: &Problem, candidate: &Candidate) -> f64 {
        let fold = |fold| work::work(self.shape, &candidate.model, candidate.rows(problem.fitted_rows(fold)));
        (0..problem.folds()).map(fold).sum()
    }

    /// The most rows that the model can afford in each fold, if that is well short of all.
    fn sample(&self, problem: &Problem, model: &Part) -> Option<u32> {
        let all = problem.fitted_rows(problem.folds() - 1);
        let mut rows = all;
        while rows > SMALLEST_SAMPLE && work::work(self.shape, model, rows) * problem.folds() as f64 > self.most_for_one
        {
            rows = rows / 10 * 9;
        }
        (rows < all / 3 * 2).then(|| rounded(rows as f64, 2) as u32)
    }
}

fn neighbours(model: &Part, rows: usize) -> Vec<Part> {
    let changes = Learner::from_part(model).map(|learner| Fitted::profile(&learner).neighbours(rows));
    changes.unwrap_or_default().into_iter().map(|(key, value)| model.clone().with(key, value)).collect()
}
