//! The schedule of a supervised run: rounds of trials, then assessing, explaining and the final fit side by side.

use kindling_learn::profile::DataShape;
use kindling_recipe::report::{Report, Warning};
use kindling_recipe::settings::Values;
use kindling_recipe::words::{bytes, count, plural};
use kindling_recipe::{Error, Result};
use kindling_runtime::{Encoded, Origin, Outcome, PendingJob, Scheduler, Study, decode, encode};

use super::automatic::Automatic;
use super::candidate::{Candidate, expand};
use super::evaluation::{Evaluation, Validated, finishers, leaders};
use super::jobs::{Assessment, Entry, Explanation, Final, Job, Member};
use super::problem::Problem;
use super::report::{self, Findings, Winner, winner_label};
use super::selection::{CandidatePool, blended, ranking_weights};
use super::work;
use crate::predictor::Predictor;

/// The most bytes that all candidates' predictions may take. Assessing needs them all at once, and a copy.
const MAX_PREDICTIONS: u64 = 600_000_000;

#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Trial {
        evaluation: usize,
        fold: usize,
    },
    Checks,
    Assess,
    Explain,
    Final,
    /// A stop has made its result useless.
    Dropped,
}

pub(crate) struct ModelSearch {
    problem: Problem,
    shape: DataShape,
    automatic: Option<Automatic>,
    baseline: Validated,
    evaluations: Vec<Evaluation>,
    /// By job number.
    purposes: Vec<Purpose>,
    ready: Vec<PendingJob>,
    winner: Option<Winner>,
    /// What the final model is made of, the heaviest first.
    finalists: Vec<Candidate>,
    checks: Option<Vec<Warning>>,
    assessment: Option<Assessment>,
    explanation: Option<Result<Explanation>>,
    last: Option<Result<Final>>,
    /// The best candidate's model of the last fold, which a stop keeps in place of a final fit.
    fallback: Option<Vec<u8>>,
    is_stopped: bool,
    result: Option<Outcome>,
}

impl ModelSearch {
    pub(crate) fn new(study: &Study) -> Result<Self> {
        let problem = Problem::new(study)?;
        let shape = work::shape_of(&problem);
        let (automatic, candidates) = if problem.is_automatic() {
            Automatic::new(&problem).map(|(automatic, first)| (Some(automatic), first))?
        } else {
            let recipe = &problem.recipe;
            (None, recipe.models.iter().flat_map(|model| expand(model, &recipe.features, &problem.options)).collect())
        };
        candidates
            .iter()
            .try_for_each(|candidate| work::check_memory(shape, &candidate.model, problem.final_rows()))?;
        check_predictions(&problem, candidates.len())?;
        let mut search = Self {
            baseline: report::baseline(&problem),
            problem,
            shape,
            automatic,
            evaluations: Vec::new(),
            purposes: Vec::new(),
            ready: Vec::new(),
            winner: None,
            finalists: Vec::new(),
            checks: None,
            assessment: None,
            explanation: None,
            last: None,
            fallback: None,
            is_stopped: false,
            result: None,
        };
        // A lone candidate that chooses no setting has nothing to learn from its trials, so its final fit runs beside them.
        if let ([only], None) = (&candidates[..], &search.automatic)
            && only.tags().is_fixed
        {
            search.order_final(vec![(only.clone(), 1.0)])?;
        }
        search.enter(candidates)?;
        let work = 1e6 + 20.0 * search.problem.final_rows() as f64 * shape.cells;
        search.order(Purpose::Checks, "Checking the data".into(), work, &Job::Checks)?;
        Ok(search)
    }

    fn order(&mut self, purpose: Purpose, label: String, work: f64, job: &Job) -> Result<()> {
        self.ready.push(PendingJob { label, work, message: encode(job)? });
        self.purposes.push(purpose);
        Ok(())
    }

    fn enter(&mut self, candidates: Vec<Candidate>) -> Result<()> {
        let folds = self.problem.folds();
        for candidate in candidates {
            let earlier =
                self.evaluations.iter().filter(|evaluation| evaluation.candidate.model.kind == candidate.model.kind);
            let name = match earlier.count() {
                0 => candidate.label().into(),
                earlier => format!("{} (try {})", candidate.label(), count(earlier + 1)),
            };
            for fold in 0..folds {
                let label = if folds > 1 { format!("{name}, fold {} of {folds}", fold + 1) } else { name.clone() };
                let work = work::work(self.shape, &candidate.model, candidate.rows(self.problem.fitted_rows(fold)));
                let job = Job::Trial { candidate: candidate.clone(), fold };
                self.order(Purpose::Trial { evaluation: self.evaluations.len(), fold }, label, work, &job)?;
            }
            self.evaluations.push(Evaluation::new(candidate, folds));
        }
        Ok(())
    }

    fn record(&mut self, place: usize, fold: usize, outcome: Result<Vec<u8>>) -> Result<()> {
        self.evaluations[place].record(&self.problem, fold, outcome.and_then(|bytes| decode(&bytes)));
        // Only a learner's best can win, so the others' models are let go.
        let leaders = leaders(&self.evaluations);
        for (place, evaluation) in self.evaluations.iter_mut().enumerate() {
            if evaluation.is_over() && !leaders.contains(&place) {
                evaluation.take_models();
            }
        }
        // A lone candidate has won already, so its final fit need not wait for the last folds.
        let half = self.problem.folds().div_ceil(2);
        if let ([only], None) = (&self.evaluations[..], &self.automatic)
            && !self.is_stopped
            && only.has_succeeded_in(half)
        {
            self.order_final(vec![(only.settled(&self.problem, half), 1.0)])?;
        }
        if !self.evaluations.iter().all(Evaluation::is_over) {
            return Ok(());
        }
        let next = self
            .automatic
            .as_mut()
            .filter(|_| !self.is_stopped)
            .map(|automatic| automatic.next_round(&self.problem, &self.evaluations, self.baseline.loss));
        match next.filter(|next| !next.is_empty()) {
            Some(next) if check_predictions(&self.problem, self.evaluations.len() + next.len()).is_ok() => {
                self.enter(next)
            }
            _ => self.close(),
        }
    }

    /// Picks the winner, and orders the last jobs.
    fn close(&mut self) -> Result<()> {
        let (places, entries) = finishers(&self.evaluations);
        if entries.is_empty() {
            let failure = self.evaluations.iter().find_map(Evaluation::failure).cloned();
            let failure = if self.is_stopped { Some(Error::stopped()) } else { failure };
            return Err(failure.unwrap_or_else(|| Error::new("There is no model to try.")));
        }
        let problem = &self.problem;
        let may_blend = problem.is_automatic() && !self.is_stopped;
        let choice = CandidatePool::new(&problem.scored.answers, &entries, may_blend).choose(&ranking_weights(problem));
        let validated = Validated::new(problem, blended(&choice, &entries));
        let members: Vec<(usize, f64)> = choice.iter().map(|&(entry, weight)| (places[entry], weight)).collect();
        let entries = entries.into_iter().map(|(candidate, predictions)| Entry {
            candidate: candidate.clone(),
            predictions: predictions.iter().copied().collect(),
        });
        let assess = Job::Assess { entries: entries.collect(), choice, may_blend };

        let best = &self.evaluations[leaders(&self.evaluations)[0]];
        let fallback = self.fallback.take().unwrap_or_else(|| best.last_model());
        if self.is_stopped {
            let (candidate, model) = (best.candidate.clone(), Encoded(fallback));
            self.finalists = vec![best.settled(problem, problem.folds())];
            self.explanation = Some(Ok(Explanation::default()));
            self.order(
                Purpose::Final,
                "Keeping the best so far".into(),
                self.closing_work(),
                &Job::Keep { candidate, model },
            )?;
        } else {
            self.fallback = Some(fallback);
            self.order_final_and_explanation(&members, &validated)?;
        }
        self.order(Purpose::Assess, "Scoring the best model".into(), self.closing_work(), &assess)?;
        self.winner = Some(Winner { members, validated });
        Ok(())
    }

    fn order_final_and_explanation(&mut self, members: &[(usize, f64)], validated: &Validated) -> Result<()> {
        let problem = &self.problem;
        let settle =
            |&(place, weight): &(usize, f64)| (self.evaluations[place].settled(problem, problem.folds()), weight);
        self.order_final(members.iter().map(settle).collect())?;
        let member = |&(place, weight): &(usize, f64)| Member {
            weight,
            models: self.evaluations[place].take_models().into_iter().map(Encoded).collect(),
        };
        let predictions = validated.predictions.iter().copied().collect();
        let explain = Job::Explain { members: members.iter().map(member).collect(), predictions };
        self.order(Purpose::Explain, "Finding what matters".into(), self.closing_work(), &explain)
    }

    fn order_final(&mut self, members: Vec<(Candidate, f64)>) -> Result<()> {
        if self.purposes.contains(&Purpose::Final) {
            return Ok(());
        }
        let work =
            members.iter().map(|(member, _)| work::work(self.shape, &member.model, self.problem.final_rows())).sum();
        let label = format!("Final model: {}", winner_label(members.iter().map(|(member, _)| member)));
        self.finalists = members.iter().map(|(member, _)| member.clone()).collect();
        self.order(Purpose::Final, label, work, &Job::Final { members })
    }

    /// Of assessing, and of explaining.
    fn closing_work(&self) -> f64 {
        self.problem.scored.len().min(5000) as f64 * (4e4 + 100.0 * self.shape.cells)
    }

    /// Writes the result, once all its parts are in.
    fn conclude(&mut self) -> Result<()> {
        let (Some(winner), Some(checks), Some(assessment), Some(explanation), Some(last)) =
            (&self.winner, &self.checks, &self.assessment, &self.explanation, &self.last)
        else {
            return Ok(());
        };
        let last = last.as_ref().map_err(Error::clone)?;
        let mut model: Predictor = decode(&last.model)?;
        model.rank_inputs(explanation.as_ref().map_or(&[], |explanation| &explanation.ranking));
        let (problem, evaluations, baseline) = (&self.problem, &self.evaluations[..], &self.baseline);
        let findings = Findings { problem, evaluations, baseline, winner, checks, assessment, explanation, last };
        self.result = Some(Outcome::new(findings.report()).with_model(model)?);
        Ok(())
    }
}

impl Scheduler for ModelSearch {
    fn take_ready(&mut self) -> Vec<PendingJob> {
        std::mem::take(&mut self.ready)
    }

    fn work_ahead(&self) -> f64 {
        if self.winner.is_some() {
            return 0.0;
        }
        let final_fit = |evaluation: &Evaluation| {
            work::final_work(self.shape, &evaluation.candidate.model, self.problem.final_rows())
        };
        let unordered = self.evaluations.iter().filter(|_| !self.purposes.contains(&Purpose::Final));
        let trials = self.automatic.as_ref().map_or(0.0, Automatic::work_ahead);
        trials + unordered.map(final_fit).fold(0.0, f64::max) + 2.0 * self.closing_work()
    }

    fn accept(&mut self, job: usize, outcome: Result<Vec<u8>>) -> Result<()> {
        match self.purposes[job] {
            Purpose::Trial { evaluation, fold } => self.record(evaluation, fold, outcome)?,
            Purpose::Dropped => {}
            Purpose::Checks => self.checks = Some(decode(&outcome?)?),
            Purpose::Assess => self.assessment = Some(decode(&outcome?)?),
            Purpose::Explain => self.explanation = Some(outcome.and_then(|bytes| decode(&bytes))),
            Purpose::Final => self.last = Some(outcome.and_then(|bytes| decode(&bytes))),
        }
        self.conclude()
    }

    fn stop(&mut self) -> Result<()> {
        self.is_stopped = true;
        if self.winner.is_some() && self.last.is_some() {
            return Ok(());
        }
        // A final fit that is cut short would not be the model that was scored.
        for purpose in &mut self.purposes {
            if matches!(purpose, Purpose::Assess | Purpose::Explain | Purpose::Final) {
                *purpose = Purpose::Dropped;
            }
        }
        (self.winner, self.assessment, self.explanation, self.last) = Default::default();
        if self.evaluations.iter().all(Evaluation::is_over) { self.close() } else { Ok(()) }
    }

    fn interim(&self) -> Option<Report> {
        report::interim(&self.problem, &self.evaluations, &self.baseline, self.winner.as_ref())
    }

    fn finish(&mut self) -> Option<Outcome> {
        self.result.take()
    }

    fn settle(&self, _: &Study, _: &Values, origin: &mut Origin) -> Result<()> {
        origin.recipe.features = self.finalists.first().map(|first| first.features.clone()).unwrap_or_default();
        origin.recipe.models = self.finalists.iter().map(|member| member.model.clone()).collect();
        let classes = self.problem.all.answers.classes();
        origin.set_detail("positive", classes.and_then(|classes| classes.names.get(classes.positive)));
        Ok(())
    }
}

fn check_predictions(problem: &Problem, candidates: usize) -> Result<()> {
    let needed = candidates as u64 * problem.scored.len() as u64 * problem.all.answers.outputs() as u64 * 8;
    if needed <= MAX_PREDICTIONS {
        return Ok(());
    }
    Err(Error::too_large(format!(
        "The predictions of {} for {} would take {}, and the limit is {}. Try fewer settings, or hold out fewer rows.",
        plural(candidates, "model"),
        plural(problem.scored.len(), "row"),
        bytes(needed),
        bytes(MAX_PREDICTIONS)
    )))
}
