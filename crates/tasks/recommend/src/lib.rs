//! The task Recommend. The first round tries settings; the second scores the best on hidden rows, and fits it to all.

mod advice;
mod exam;
mod feedback;
mod model;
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
use kindling_learn::recommend::{Als, AlsSettings, Lists, chosen_together};
use kindling_numeric::random::child_seed;
use kindling_recipe::progress::Watcher;
use kindling_recipe::settings::Values;
use kindling_recipe::tasks::Suggestion;
use kindling_recipe::tasks::recommend::{OrderBy, Recommend};
use kindling_recipe::words::plural;
use kindling_recipe::{Result, bail};
use kindling_runtime::{Analysis, JobInfo, ModelKind, Origin, Outcome, Outline, Runner, Study};
use kindling_table::Table;
use serde::{Deserialize, Serialize};

use self::exam::{Exam, Marks};
use self::feedback::{Feedback, Part};
use self::model::Recommender;
use self::search::{Candidate, Goal, Trial};
use self::source::Roles;

pub const RUNNER: Runner = Runner::of::<Recommending>(ModelKind::of::<Recommender>());

pub(crate) struct Recommending {
    study: Study,
    settings: Recommend,
    data: Feedback,
}

/// A job of the second round.
#[derive(Clone, Copy)]
enum Job {
    Fit(Goal),
    Test(Goal),
    Together,
    Baselines,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Finding {
    Tried(Trial),
    Fitted(Als),
    Tested(Marks),
    /// With the number of users who were left out.
    Together(Lists, usize),
}

fn jobs(settings: &Recommend) -> Vec<Job> {
    let of_goals = Goal::all(settings).into_iter().flat_map(|goal| [Job::Fit(goal), Job::Test(goal)]);
    of_goals.chain([Job::Together, Job::Baselines]).collect()
}

impl Analysis for Recommending {
    type JobResult = Finding;

    fn suggest(table: &Table) -> Suggestion {
        suggest::suggest(table)
    }

    fn outline(study: &Study) -> Result<Outline> {
        let settings: Recommend = study.recipe.settings()?;
        Roles::find(study, &settings)?;
        let trials = search::trials(&settings, study.table.rows())?;
        let count = trials.len();
        let trial = |place| JobInfo::new(format!("Trying settings, {place} of {count}"), 0.8);
        let job = |job| match job {
            Job::Fit(goal) => JobInfo::new(format!("Learning {} from all rows", goal.noun()), 1.0),
            Job::Test(goal) => JobInfo::new(format!("Scoring {} on hidden rows", goal.noun()), 1.0),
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

    fn work(&mut self, earlier: Vec<Vec<Finding>>, job: usize, watch: Watcher) -> Result<Finding> {
        let rows = self.study.table.rows();
        let Some(tried) = earlier.first() else {
            let candidate = search::trials(&self.settings, rows)?[job];
            let (marks, settings) = self.examine(candidate, Part::Validation, watch)?;
            return Ok(Finding::Tried(Trial::new(candidate, settings, &marks)));
        };
        let winner = |goal| search::winner(goal, &trials_among(tried), &self.settings, rows);
        Ok(match jobs(&self.settings)[job] {
            Job::Fit(goal) => Finding::Fitted(self.fit(winner(goal), &self.data.lessons(goal, None).0, watch)?),
            Job::Test(goal) => Finding::Tested(self.examine(winner(goal), Part::Test, watch)?.0),
            Job::Together => {
                let Recommend { similarity_threshold, top, seed, .. } = self.settings;
                let (likings, seed) = (self.data.lessons(Goal::Taste, None).0, child_seed(seed.into(), 2));
                let (lists, left_out) = chosen_together(&likings, similarity_threshold, top as usize, seed, watch);
                Finding::Together(lists, left_out)
            }
            Job::Baselines => {
                let learnt = self.data.lessons(Goal::Taste, Some(Part::Test)).0;
                Finding::Tested(Exam::new(&self.data, Part::Test, &learnt).of_baselines())
            }
        })
    }

    fn conclude(&mut self, findings: Vec<Vec<Finding>>, watch: Watcher) -> Result<Outcome> {
        let (mut trials, mut fitted, mut marks, mut together) = (Vec::new(), Vec::new(), Marks::default(), None);
        for finding in findings.into_iter().flatten() {
            match finding {
                Finding::Tried(trial) => trials.push(trial),
                Finding::Fitted(als) => fitted.push(als),
                Finding::Tested(more) => marks.add(more),
                Finding::Together(lists, left_out) => together = Some((lists, left_out)),
            }
        }
        let (Some(lead), Some((together, left_out))) = (fitted.pop(), together) else {
            bail!("A part of the work is missing. Train again.");
        };
        let mut model = Recommender::new(self, lead, fitted.pop(), together)?;
        let outputs = tables::make(&mut model, self, watch)?;
        let mut outcome = Outcome::new(report::write(self, &model, &marks, &trials));
        outcome.report.warnings.extend(outputs.warnings.into_iter().chain(warnings::crowd(left_out)));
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

fn trials_among(findings: &[Finding]) -> Vec<Trial> {
    findings
        .iter()
        .filter_map(|finding| if let Finding::Tried(trial) = finding { Some(*trial) } else { None })
        .collect()
}

impl Recommending {
    fn fit(&self, candidate: Candidate, lessons: &Lists, watch: Watcher) -> Result<Als> {
        let counts = lessons.column_counts(|_| true);
        let settings = candidate.settings(lessons, &counts, self.settings.non_negative);
        let (users, items) = (lessons.rows(), lessons.width());
        // The factors are copied when they are passed on, searched and saved.
        let needed = 4 * 4 * (users + items) as u64 * u64::from(settings.rank + 4) + 24 * lessons.values().len() as u64;
        check_memory(needed, || {
            format!("A rank of {} for {} and {}", settings.rank, plural(users, "user"), plural(items, "item"))
        })?;
        let seed = child_seed(self.settings.seed.into(), 1);
        let mut als = Als::fit(lessons, settings, self.settings.iterations, seed, watch);
        if let Some(words) = &self.data.words {
            als.cover_new_items(words, &counts);
        }
        Ok(als)
    }

    /// Learns from the parts before `hidden`, and is marked on that one.
    fn examine(&self, candidate: Candidate, hidden: Part, watch: Watcher) -> Result<(Marks, AlsSettings)> {
        let (lessons, scale) = self.data.lessons(candidate.goal, Some(hidden));
        let (als, exam) = (self.fit(candidate, &lessons, watch)?, Exam::new(&self.data, hidden, &lessons));
        let marks = match scale.filter(|_| candidate.goal == Goal::Ratings) {
            Some(scale) => Marks { errors: exam.errors(&als, &scale), ..exam.of_lists(OrderBy::Rating, &als) },
            None => exam.of_lists(OrderBy::Taste, &als),
        };
        Ok((marks, als.settings))
    }
}
