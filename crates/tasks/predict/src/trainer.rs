//! Does the jobs of a supervised run.

use kindling_features::Pipeline;
use kindling_learn::Fitted;
use kindling_numeric::random::child_seed;
use kindling_recipe::progress::{Progress, Watcher, stop_requested};
use kindling_recipe::report::Block;
use kindling_recipe::{Error, Result};
use kindling_runtime::{Executor, Study, decode, encode};

use super::candidate::Candidate;
use super::folds::Folds;
use super::jobs::{Final, Job, Trial};
use super::labelled::LabelledRows;
use super::prepared::{PreparedRows, training};
use super::problem::{Problem, SeedUse};
use super::report::winner_label;
use super::{assess, explain, guards, work};
use crate::predictor::{Predictor, PredictorParts};

pub(crate) struct Trainer {
    problem: Problem,
    folds: Folds,
}

impl Trainer {
    pub(crate) fn new(study: &Study) -> Result<Self> {
        Ok(Self { problem: Problem::new(study)?, folds: Folds::default() })
    }

    fn trial(&mut self, candidate: &Candidate, fold: usize, watch: Watcher) -> Result<Trial> {
        go_on()?;
        let problem = &self.problem;
        let own = self.folds.get(problem, candidate, fold)?;
        let seed = child_seed(problem.seed(SeedUse::Fit), fold as u64);
        let fitted = own.prepared.fit(problem, &candidate.model, seed, watch)?;
        // With several folds, a fit that was cut short is not like the others.
        if problem.folds() > 1 {
            go_on()?;
        }
        let (predictions, prepared) = (own.predict(problem, &fitted)?, &own.prepared);
        let is_explained = explain::folds(problem).contains(&fold);
        let model = if is_explained { encode(&(&prepared.pipeline, &fitted))? } else { Vec::new() };
        Ok(Trial { predictions, chosen: fitted.chosen(), training: prepared.own_scores(&fitted)?, model })
    }

    /// Fits the winner to all the rows.
    fn final_fit(&mut self, members: &[(Candidate, f64)], watch: Watcher) -> Result<Final> {
        go_on()?;
        self.folds = Folds::default();
        let problem = &self.problem;
        let steps = members.first().map_or(&[][..], |(first, _)| &first.features);
        let prepared = PreparedRows::new(problem, steps, &problem.all, problem.pseudo_labelled())?;
        let shape = work::shape_of(problem);
        let work = |member: &Candidate| work::work(shape, &member.model, problem.final_rows());
        let (total, mut done) = (members.iter().map(|(member, _)| work(member)).sum::<f64>(), 0.0);
        let mut parts = Vec::new();
        for (member, weight) in members {
            let own = work(member);
            let mut watch = |progress| match progress {
                Progress::Share(share) => watch(Progress::Share((done + share * own) / total)),
                round => watch(round),
            };
            parts.push((prepared.fit(problem, &member.model, problem.seed(SeedUse::Fit), &mut watch)?, *weight));
            done += own;
        }
        go_on()?;
        let words = explain::discriminative_terms(&prepared.pipeline, &prepared.features, &problem.all.answers);
        drop(prepared.features);
        let label = winner_label(members.iter().map(|(member, _)| member));
        self.package(&problem.all, (prepared.pipeline, Fitted::average(parts)?), label, words)
    }

    fn keep(&self, candidate: &Candidate, model: &[u8]) -> Result<Final> {
        let problem = &self.problem;
        let data =
            problem.training(problem.folds() - 1).sample(candidate.rows(usize::MAX), problem.seed(SeedUse::Sample));
        self.package(&data, decode(model)?, candidate.label(), Vec::new())
    }

    /// `data` is what the model learnt from.
    fn package(
        &self,
        data: &LabelledRows,
        (pipeline, fitted): (Pipeline, Fitted),
        learner: &str,
        words: Vec<Block>,
    ) -> Result<Final> {
        let (problem, classes) = (&self.problem, self.problem.all.answers.classes());
        let blocks = explain::inside(problem, &pipeline, &fitted);
        let model = Predictor::new(PredictorParts {
            training: &training(problem, data),
            expected: &problem.expected,
            pipeline,
            fitted,
            learner,
            classes: classes.map(|classes| classes.names.clone()).unwrap_or_default(),
            positive: classes.map_or(0, |classes| classes.positive),
            threshold: problem.options.threshold,
        })?
        .looking_back(problem.past.clone());
        Ok(Final { rows: data.len(), blocks, words, drift: guards::drift(problem, &model)?, model: encode(&model)? })
    }
}

fn go_on() -> Result<()> {
    if stop_requested() { Err(Error::stopped()) } else { Ok(()) }
}

impl Executor for Trainer {
    fn run(&mut self, job: &[u8], watch: Watcher) -> Result<Vec<u8>> {
        match decode(job)? {
            Job::Trial { candidate, fold } => encode(&self.trial(&candidate, fold, watch)?),
            Job::Checks => encode(&guards::check_data(&self.problem)?),
            Job::Assess { entries, choice, may_blend } => {
                encode(&assess::assess(&self.problem, &entries, &choice, may_blend, watch)?)
            }
            Job::Explain { members, predictions } => {
                go_on()?;
                encode(&explain::explain(&self.problem, members, predictions, watch)?)
            }
            Job::Keep { candidate, model } => encode(&self.keep(&candidate, &model.0)?),
            Job::Final { members } => encode(&self.final_fit(&members, watch)?),
        }
    }
}
