//! The task Recommend. The first round tries settings; the second scores the best on held-out rows, and fits it to all.

mod feedback;
mod hold_out;
mod model;
mod recommendations;
mod report;
mod scale;
mod score;
mod search;
mod source;
mod suggest;
mod tables;
mod tastes;
#[cfg(test)]
mod tests;
mod tools;
mod warnings;

use kindling_features::checks::check_memory;
use kindling_learn::recommend::{Als, AlsSettings, CsrMatrix, item_similarities};
use kindling_numeric::random::child_seed;
use kindling_recipe::progress::Watcher;
use kindling_recipe::settings::Values;
use kindling_recipe::tasks::Suggestion;
use kindling_recipe::tasks::recommend::{OrderBy, RecommendSettings};
use kindling_recipe::words::plural;
use kindling_recipe::{Result, bail};
use kindling_runtime::{Analysis, JobInfo, ModelKind, Origin, Outcome, Outline, Runner, Study};
use kindling_table::Table;
use serde::{Deserialize, Serialize};

use self::feedback::{Feedback, Partition};
use self::hold_out::{Evaluation, HoldOut};
use self::model::RecommendModel;
use self::search::{Hyperparameters, Objective, TuningTrial};
use self::source::RecommendSource;

pub const RUNNER: Runner = Runner::of::<RecommendAnalysis>(ModelKind::of::<RecommendModel>());

pub(crate) struct RecommendAnalysis {
    study: Study,
    settings: RecommendSettings,
    data: Feedback,
}

/// A job of the second round.
#[derive(Clone, Copy)]
enum Job {
    Fit(Objective),
    Test(Objective),
    Together,
    Baselines,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum JobResult {
    Tried(TuningTrial),
    Fitted(Als),
    Tested(Evaluation),
    /// With the number of users who were left out.
    Together(CsrMatrix, usize),
}

fn jobs(settings: &RecommendSettings) -> Vec<Job> {
    let of_objectives =
        Objective::all(settings).into_iter().flat_map(|objective| [Job::Fit(objective), Job::Test(objective)]);
    of_objectives.chain([Job::Together, Job::Baselines]).collect()
}

impl Analysis for RecommendAnalysis {
    type JobResult = JobResult;

    fn suggest(table: &Table) -> Suggestion {
        suggest::suggest(table)
    }

    fn outline(study: &Study) -> Result<Outline> {
        let settings: RecommendSettings = study.recipe.settings()?;
        RecommendSource::find(study, &settings)?;
        let trials = search::trials(&settings, study.table.rows())?;
        let count = trials.len();
        let trial = |place| JobInfo::new(format!("Trying settings, {place} of {count}"), 0.8);
        let job = |job| match job {
            Job::Fit(objective) => JobInfo::new(format!("Learning {} from all rows", objective.noun()), 1.0),
            Job::Test(objective) => JobInfo::new(format!("Scoring {} on hidden rows", objective.noun()), 1.0),
            Job::Together => JobInfo::new("Finding items with the same users", 0.3),
            Job::Baselines => JobInfo::new("Scoring the baselines", 0.1),
        };
        let rounds = vec![(1..=count).map(trial).collect(), jobs(&settings).into_iter().map(job).collect()];
        Ok(Outline { rounds, conclusion: JobInfo::new("Making the lists", 1.0) })
    }

    fn prepare(study: &Study) -> Result<Self> {
        let settings = study.recipe.settings()?;
        Ok(Self { data: Feedback::read(study, &settings)?, settings, study: study.clone() })
    }

    fn work(&mut self, earlier: Vec<Vec<JobResult>>, job: usize, watch: Watcher) -> Result<JobResult> {
        let rows = self.study.table.rows();
        let Some(tried) = earlier.first() else {
            let candidate = search::trials(&self.settings, rows)?[job];
            let (evaluation, settings) = self.evaluate(candidate, Partition::Validation, watch)?;
            return Ok(JobResult::Tried(TuningTrial::new(candidate, settings, &evaluation)));
        };
        let winner = |objective| search::winner(objective, &trials_among(tried), &self.settings, rows);
        Ok(match jobs(&self.settings)[job] {
            Job::Fit(objective) => {
                JobResult::Fitted(self.fit(winner(objective), &self.data.training(objective, None).0, watch)?)
            }
            Job::Test(objective) => JobResult::Tested(self.evaluate(winner(objective), Partition::Test, watch)?.0),
            Job::Together => {
                let RecommendSettings { similarity_threshold, top, seed, .. } = self.settings;
                let (preferences, seed) = (self.data.training(Objective::Taste, None).0, child_seed(seed.into(), 2));
                let (lists, left_out) =
                    item_similarities(&preferences, similarity_threshold, top as usize, seed, watch);
                JobResult::Together(lists, left_out)
            }
            Job::Baselines => {
                let learnt = self.data.training(Objective::Taste, Some(Partition::Test)).0;
                JobResult::Tested(HoldOut::new(&self.data, Partition::Test, &learnt).of_baselines())
            }
        })
    }

    fn conclude(&mut self, results: Vec<Vec<JobResult>>, watch: Watcher) -> Result<Outcome> {
        let (mut trials, mut fitted, mut evaluation, mut together) =
            (Vec::new(), Vec::new(), Evaluation::default(), None);
        for result in results.into_iter().flatten() {
            match result {
                JobResult::Tried(trial) => trials.push(trial),
                JobResult::Fitted(als) => fitted.push(als),
                JobResult::Tested(more) => evaluation.add(more),
                JobResult::Together(lists, left_out) => together = Some((lists, left_out)),
            }
        }
        let (Some(ranker), Some((together, left_out))) = (fitted.pop(), together) else {
            bail!("A part of the work is missing. Train again.");
        };
        let mut model = RecommendModel::new(self, ranker, fitted.pop(), together)?;
        let outputs = tables::make(&mut model, self, watch)?;
        let mut outcome = Outcome::new(report::write(self, &model, &evaluation, &trials));
        outcome.report.warnings.extend(outputs.warnings.into_iter().chain(warnings::heavy_users(left_out)));
        for (naming, table) in outputs.tables {
            outcome = outcome.with_table(naming, table);
        }
        outcome.with_model(model)
    }

    fn settle(_: &Study, metrics: &Values, origin: &mut Origin) -> Result<()> {
        let models = ["ratings_model", "tastes_model"].into_iter().filter_map(|key| metrics.get(key));
        origin.set_detail("factors", models.filter(|settings| !settings.is_null()).collect::<Vec<_>>());
        Ok(())
    }
}

fn trials_among(results: &[JobResult]) -> Vec<TuningTrial> {
    results.iter().filter_map(|result| if let JobResult::Tried(trial) = result { Some(*trial) } else { None }).collect()
}

impl RecommendAnalysis {
    fn fit(&self, candidate: Hyperparameters, training: &CsrMatrix, watch: Watcher) -> Result<Als> {
        let counts = training.column_counts(|_| true);
        let settings = candidate.settings(training, &counts, self.settings.non_negative);
        let (users, items) = (training.rows(), training.width());
        // The factors are copied when they are passed on, searched and saved.
        let needed =
            4 * 4 * (users + items) as u64 * u64::from(settings.rank + 4) + 24 * training.values().len() as u64;
        check_memory(needed, || {
            format!("A rank of {} for {} and {}", settings.rank, plural(users, "user"), plural(items, "item"))
        })?;
        let seed = child_seed(self.settings.seed.into(), 1);
        let mut als = Als::fit(training, settings, self.settings.iterations, seed, watch);
        if let Some(words) = &self.data.words {
            als.infer_cold_items(words, &counts);
        }
        Ok(als)
    }

    /// Learns from the parts before `hidden`, and is scored on that one.
    fn evaluate(
        &self,
        candidate: Hyperparameters,
        hidden: Partition,
        watch: Watcher,
    ) -> Result<(Evaluation, AlsSettings)> {
        let (training, scale) = self.data.training(candidate.objective, Some(hidden));
        let (als, hold_out) = (self.fit(candidate, &training, watch)?, HoldOut::new(&self.data, hidden, &training));
        let evaluation = match scale.filter(|_| candidate.objective == Objective::Ratings) {
            Some(scale) => {
                Evaluation { errors: hold_out.errors(&als, &scale), ..hold_out.of_lists(OrderBy::Rating, &als) }
            }
            None => hold_out.of_lists(OrderBy::Taste, &als),
        };
        Ok((evaluation, als.settings))
    }
}
