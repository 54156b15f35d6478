//! Does the jobs of a supervised run.

use kindling_learn::random::child_seed;
use kindling_learn::{Dataset, Features, Fitted};
use kindling_recipe::learners::Learner;
use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::{Catalogue, Part, Result};

use super::candidate::Candidate;
use super::jobs::{Final, Job, Trial};
use super::labelled::Labelled;
use super::problem::{Chance, Problem};
use super::report::winner_label;
use super::work::Shape;
use super::{explain, guards, judge};
use crate::evaluate::{Answers, Scores, spread};
use crate::features::{Pipeline, Training};
use crate::model::Trained;
use crate::plan::{Bench, decode, encode};
use crate::{Model, Study};

/// Folds' features are kept for the next candidate while they have no more cells than this in all.
const CACHED_CELLS: usize = 16_000_000;
/// How many of its training rows a model is scored on, to see how much it has memorised.
const TRAINING_SAMPLE: usize = 1000;

pub(crate) struct Workshop {
    problem: Problem,
    cache: Vec<(FoldKey, Prepared)>,
}

/// The feature steps, the fold and the size of the sample.
type FoldKey = (Vec<Part>, usize, Option<u32>);

/// Training rows as a learner takes them. The labelled ones come first.
struct Prepared {
    pipeline: Pipeline,
    features: Features,
    answers: Answers,
    labelled: usize,
}

impl Workshop {
    pub(crate) fn new(study: &Study) -> Result<Self> {
        Ok(Self { problem: Problem::new(study)?, cache: Vec::new() })
    }

    fn trial(&mut self, candidate: &Candidate, fold: usize, watch: Watcher) -> Result<Trial> {
        let problem = &self.problem;
        let key = (candidate.features.clone(), fold, candidate.sample);
        let place = self.cache.iter().position(|(known, _)| *known == key);
        let place = match place {
            Some(place) => place,
            None => {
                if self.cache.iter().map(|(_, prepared)| prepared.features.stored()).sum::<usize>() > CACHED_CELLS {
                    self.cache.clear();
                }
                let data = problem.training(fold).sample(candidate.rows(usize::MAX), problem.seed(Chance::Sample));
                self.cache.push((key, Prepared::new(problem, &candidate.features, &data)?));
                self.cache.len() - 1
            }
        };
        let prepared = &self.cache[place].1;
        let fitted =
            prepared.fit(problem, &candidate.model, child_seed(problem.seed(Chance::Fit), fold as u64), watch)?;

        let scored =
            prepared.pipeline.transform(&problem.scored.table, &problem.scored.rows[problem.scored_range(fold)])?;
        let seen: Vec<u32> = spread(prepared.labelled, TRAINING_SAMPLE).map(|place| place as u32).collect();
        let is_explained = explain::folds(problem).contains(&fold);
        Ok(Trial {
            predictions: fitted.predict(scored.all())?.into_iter().collect(),
            chosen: fitted.chosen(),
            training: Scores::of(
                &prepared.answers.take(&seen),
                fitted.predict(prepared.features.select(&seen))?.view(),
            ),
            model: if is_explained { encode(&(&prepared.pipeline, &fitted))? } else { Vec::new() },
        })
    }

    /// Fits the winner to all the rows.
    fn final_fit(&mut self, members: &[(Candidate, f64)], watch: Watcher) -> Result<Final> {
        self.cache.clear();
        let problem = &self.problem;
        let prepared = Prepared::new(problem, members.first().map_or(&[], |(first, _)| &first.features), &problem.all)?;
        let shape = Shape::of(problem);
        let work = |member: &Candidate| shape.work(&member.model, problem.all.len());
        let (total, mut done) = (members.iter().map(|(member, _)| work(member)).sum::<f64>(), 0.0);
        let (mut parts, mut blocks) = (Vec::new(), Vec::new());
        for (member, weight) in members {
            let own = work(member);
            let mut watch = |progress| match progress {
                Progress::Share(share) => watch(Progress::Share((done + share * own) / total)),
                round => watch(round),
            };
            let fitted = prepared.fit(problem, &member.model, problem.seed(Chance::Fit), &mut watch)?;
            blocks.extend(explain::inside(problem, &prepared.pipeline, &fitted, member));
            parts.push((fitted, *weight));
            done += own;
        }
        let classes = problem.all.answers.classes();
        let model = Model::new(Trained {
            training: &training(problem, &problem.all),
            expected: &problem.expected,
            pipeline: prepared.pipeline,
            fitted: Fitted::average(parts)?,
            learner: winner_label(members.iter().map(|(member, _)| member)),
            classes: classes.map(|classes| classes.names.clone()).unwrap_or_default(),
            positive: classes.map_or(0, |classes| classes.positive),
            threshold: problem.options.threshold,
        })?;
        Ok(Final { model: model.to_bytes()?, blocks, drift: guards::drift(problem, &model)? })
    }
}

impl Bench for Workshop {
    fn run(&mut self, job: &[u8], watch: Watcher) -> Result<Vec<u8>> {
        match decode(job)? {
            Job::Trial { candidate, fold } => encode(&self.trial(&candidate, fold, watch)?),
            Job::Checks => encode(&guards::check_data(&self.problem)?),
            Job::Judge { entries, choice } => encode(&judge::judge(&self.problem, &entries, &choice, watch)?),
            Job::Explain { members } => encode(&explain::explain(&self.problem, members, watch)?),
            Job::Final { members } => encode(&self.final_fit(&members, watch)?),
        }
    }
}

pub(super) fn training<'a>(problem: &'a Problem, data: &'a Labelled) -> Training<'a> {
    Training {
        table: &data.table,
        inputs: &problem.columns.inputs,
        rows: &data.rows,
        target: &problem.recipe.target,
        task: problem.recipe.task,
        seed: problem.seed(Chance::Fit),
    }
}

impl Prepared {
    fn new(problem: &Problem, steps: &[Part], data: &Labelled) -> Result<Self> {
        let pipeline = Pipeline::fit(steps, &training(problem, data))?;
        let features = pipeline.transform(&data.table, &data.rows)?;
        Ok(Self { pipeline, features, answers: data.answers.clone(), labelled: data.len() })
    }

    fn fit(&self, problem: &Problem, model: &Part, seed: u64, watch: Watcher) -> Result<Fitted> {
        let weights = problem.fitting_weights(&self.answers);
        let mut data = Dataset::new(&self.features, self.answers.targets())?;
        if let Some(weights) = &weights {
            data = data.weighted(weights)?;
        }
        Fitted::fit(&Learner::from_part(model)?, &data, seed, watch)
    }
}
