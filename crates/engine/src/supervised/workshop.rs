//! Does the jobs of a supervised run.

use kindling_learn::Fitted;
use kindling_learn::random::child_seed;
use kindling_recipe::Result;
use kindling_recipe::progress::{Progress, Watcher};

use super::candidate::Candidate;
use super::folds::Folds;
use super::jobs::{Final, Job, Trial};
use super::prepared::{Prepared, training};
use super::problem::{Chance, Problem};
use super::report::winner_label;
use super::work::Shape;
use super::{explain, guards, judge};
use crate::plan::{Bench, decode, encode};
use crate::predictor::{Predictor, Trained};
use crate::{Model, Study};

pub(crate) struct Workshop {
    problem: Problem,
    folds: Folds,
}

impl Workshop {
    pub(crate) fn new(study: &Study) -> Result<Self> {
        Ok(Self { problem: Problem::new(study)?, folds: Folds::default() })
    }

    fn trial(&mut self, candidate: &Candidate, fold: usize, watch: Watcher) -> Result<Trial> {
        let problem = &self.problem;
        let own = self.folds.get(problem, candidate, fold)?;
        let seed = child_seed(problem.seed(Chance::Fit), fold as u64);
        let fitted = own.prepared.fit(problem, &candidate.model, seed, watch)?;
        let (predictions, prepared) = (own.predict(problem, &fitted)?, &own.prepared);
        let is_explained = explain::folds(problem).contains(&fold);
        let model = if is_explained { encode(&(&prepared.pipeline, &fitted))? } else { Vec::new() };
        Ok(Trial { predictions, chosen: fitted.chosen(), training: prepared.own_scores(&fitted)?, model })
    }

    /// Fits the winner to all the rows.
    fn final_fit(&mut self, members: &[(Candidate, f64)], watch: Watcher) -> Result<Final> {
        self.folds = Folds::default();
        let problem = &self.problem;
        let steps = members.first().map_or(&[][..], |(first, _)| &first.features);
        let prepared = Prepared::new(problem, steps, &problem.all, problem.borrowers())?;
        let shape = Shape::of(problem);
        let work = |member: &Candidate| shape.work(&member.model, problem.final_rows());
        let (total, mut done) = (members.iter().map(|(member, _)| work(member)).sum::<f64>(), 0.0);
        let mut parts = Vec::new();
        for (member, weight) in members {
            let own = work(member);
            let mut watch = |progress| match progress {
                Progress::Share(share) => watch(Progress::Share((done + share * own) / total)),
                round => watch(round),
            };
            parts.push((prepared.fit(problem, &member.model, problem.seed(Chance::Fit), &mut watch)?, *weight));
            done += own;
        }
        let (fitted, classes) = (Fitted::average(parts)?, problem.all.answers.classes());
        let blocks = explain::inside(problem, &prepared.pipeline, &fitted);
        let words = explain::telling_words(&prepared.pipeline, &prepared.features, &problem.all.answers);
        drop(prepared.features);
        let model = Predictor::new(Trained {
            training: &training(problem, &problem.all),
            expected: &problem.expected,
            pipeline: prepared.pipeline,
            fitted,
            learner: winner_label(members.iter().map(|(member, _)| member)),
            classes: classes.map(|classes| classes.names.clone()).unwrap_or_default(),
            positive: classes.map_or(0, |classes| classes.positive),
            threshold: problem.options.threshold,
        })?
        .looking_back(problem.past.clone());
        Ok(Final { blocks, words, drift: guards::drift(problem, &model)?, model: Model::from(model).to_bytes()? })
    }
}

impl Bench for Workshop {
    fn run(&mut self, job: &[u8], watch: Watcher) -> Result<Vec<u8>> {
        match decode(job)? {
            Job::Trial { candidate, fold } => encode(&self.trial(&candidate, fold, watch)?),
            Job::Checks => encode(&guards::check_data(&self.problem)?),
            Job::Judge { entries, choice } => encode(&judge::judge(&self.problem, &entries, &choice, watch)?),
            Job::Explain { members, predictions } => {
                encode(&explain::explain(&self.problem, members, predictions, watch)?)
            }
            Job::Final { members } => encode(&self.final_fit(&members, watch)?),
        }
    }
}
