//! The schedule of a supervised run: rounds of trials, then judging, explaining and the final fit side by side.

use kindling_learn::Fitted;
use kindling_recipe::learners::Learner;
use kindling_recipe::report::{Report, Warning};
use kindling_recipe::words::{bytes, count, plural};
use kindling_recipe::{Catalogue, Error, Result, bail};

use super::automatic::Automatic;
use super::candidate::{Candidate, expand};
use super::entrant::{Entrant, Standing, finishers, leaders};
use super::jobs::{Entry, Explanation, Final, Job, Judgement, Member};
use super::problem::Problem;
use super::report::{self, Findings, Winner, winner_label};
use super::selection::{Field, blended, ranking_weights};
use super::work::Shape;
use crate::model::origin::Origin;
use crate::plan::{Encoded, Order, Schedule, decode, encode};
use crate::{Model, Outcome, Study};

/// The most bytes that all candidates' predictions may take. Judging needs them all at once, and a copy.
const MAX_PREDICTIONS: u64 = 600_000_000;

#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Trial { entrant: usize, fold: usize },
    Checks,
    Judge,
    Explain,
    Final,
}

pub(crate) struct Contest {
    problem: Problem,
    shape: Shape,
    automatic: Option<Automatic>,
    baseline: Standing,
    entrants: Vec<Entrant>,
    /// By job number.
    purposes: Vec<Purpose>,
    ready: Vec<Order>,
    winner: Option<Winner>,
    /// What the final model is made of, the heaviest first.
    finalists: Vec<Candidate>,
    checks: Option<Vec<Warning>>,
    judgement: Option<Judgement>,
    explanation: Option<Result<Explanation>>,
    last: Option<Result<Final>>,
    result: Option<Outcome>,
}

impl Contest {
    pub(crate) fn new(study: &Study) -> Result<Self> {
        let problem = Problem::new(study)?;
        let shape = Shape::of(&problem);
        let (automatic, candidates) = if problem.is_automatic() {
            Automatic::new(&problem).map(|(automatic, first)| (Some(automatic), first))?
        } else {
            let recipe = &problem.recipe;
            (None, recipe.models.iter().flat_map(|model| expand(model, &recipe.features, &problem.options)).collect())
        };
        candidates.iter().try_for_each(|candidate| shape.check_memory(&candidate.model, problem.final_rows()))?;
        check_predictions(&problem, candidates.len())?;
        let mut contest = Self {
            baseline: report::baseline(&problem),
            problem,
            shape,
            automatic,
            entrants: Vec::new(),
            purposes: Vec::new(),
            ready: Vec::new(),
            winner: None,
            finalists: Vec::new(),
            checks: None,
            judgement: None,
            explanation: None,
            last: None,
            result: None,
        };
        // A lone candidate that chooses no setting has nothing to learn from its trials, so its final fit runs beside them.
        if let ([only], None) = (&candidates[..], &contest.automatic)
            && !Fitted::chooses_settings(&Learner::from_part(&only.model)?)
        {
            contest.order_final(vec![(only.clone(), 1.0)])?;
        }
        contest.enter(candidates)?;
        let work = 1e6 + 20.0 * contest.problem.final_rows() as f64 * shape.cells;
        contest.order(Purpose::Checks, "Checking the data".into(), work, &Job::Checks)?;
        Ok(contest)
    }

    fn order(&mut self, purpose: Purpose, label: String, work: f64, job: &Job) -> Result<()> {
        self.ready.push(Order { label, work, job: encode(job)? });
        self.purposes.push(purpose);
        Ok(())
    }

    fn enter(&mut self, candidates: Vec<Candidate>) -> Result<()> {
        let folds = self.problem.folds();
        for candidate in candidates {
            let earlier = self.entrants.iter().filter(|entrant| entrant.candidate.model.kind == candidate.model.kind);
            let name = match earlier.count() {
                0 => candidate.label().into(),
                earlier => format!("{} (try {})", candidate.label(), count(earlier + 1)),
            };
            for fold in 0..folds {
                let label = if folds > 1 { format!("{name}, fold {} of {folds}", fold + 1) } else { name.clone() };
                let work = self.shape.work(&candidate.model, candidate.rows(self.problem.fitted_rows(fold)));
                let job = Job::Trial { candidate: candidate.clone(), fold };
                self.order(Purpose::Trial { entrant: self.entrants.len(), fold }, label, work, &job)?;
            }
            self.entrants.push(Entrant::new(candidate, folds));
        }
        Ok(())
    }

    fn record(&mut self, place: usize, fold: usize, outcome: Result<Vec<u8>>) -> Result<()> {
        self.entrants[place].record(&self.problem, fold, outcome.and_then(|bytes| decode(&bytes)));
        // Only a learner's best can win, so the others' models are let go.
        let leaders = leaders(&self.entrants);
        for (place, entrant) in self.entrants.iter_mut().enumerate() {
            if entrant.is_over() && !leaders.contains(&place) {
                entrant.take_models();
            }
        }
        // A lone candidate has won already, so its final fit need not wait for the last folds.
        let half = self.problem.folds().div_ceil(2);
        if let ([only], None) = (&self.entrants[..], &self.automatic)
            && only.has_succeeded_in(half)
        {
            self.order_final(vec![(only.settled(&self.problem, half), 1.0)])?;
        }
        if !self.entrants.iter().all(Entrant::is_over) {
            return Ok(());
        }
        let next = self
            .automatic
            .as_mut()
            .map(|automatic| automatic.next_round(&self.problem, &self.entrants, self.baseline.loss));
        match next.filter(|next| !next.is_empty()) {
            Some(next) if check_predictions(&self.problem, self.entrants.len() + next.len()).is_ok() => {
                self.enter(next)
            }
            _ => self.close(),
        }
    }

    /// Picks the winner, and orders the last jobs.
    fn close(&mut self) -> Result<()> {
        let (places, entries) = finishers(&self.entrants);
        if entries.is_empty() {
            let failure = self.entrants.iter().find_map(Entrant::failure).cloned();
            return Err(failure.unwrap_or_else(|| Error::new("There is no model to try.")));
        }
        let problem = &self.problem;
        let choice =
            Field::new(&problem.scored.answers, &entries, problem.is_automatic()).choose(&ranking_weights(problem));
        let standing = Standing::new(problem, blended(&choice, &entries));
        let members: Vec<(usize, f64)> = choice.iter().map(|&(entry, weight)| (places[entry], weight)).collect();
        let entries = entries.into_iter().map(|(candidate, predictions)| Entry {
            candidate: candidate.clone(),
            predictions: predictions.iter().copied().collect(),
        });
        let judge = Job::Judge { entries: entries.collect(), choice };

        let settle = |&(place, weight): &(usize, f64)| (self.entrants[place].settled(problem, problem.folds()), weight);
        self.order_final(members.iter().map(settle).collect())?;
        let member = |&(place, weight): &(usize, f64)| Member {
            weight,
            models: self.entrants[place].take_models().into_iter().map(Encoded).collect(),
        };
        let predictions = standing.predictions.iter().copied().collect();
        let explain = Job::Explain { members: members.iter().map(member).collect(), predictions };
        self.order(Purpose::Explain, "Finding what matters".into(), self.closing_work(), &explain)?;
        self.order(Purpose::Judge, "Scoring the best model".into(), self.closing_work(), &judge)?;
        self.winner = Some(Winner { members, standing });
        Ok(())
    }

    fn order_final(&mut self, members: Vec<(Candidate, f64)>) -> Result<()> {
        if self.purposes.contains(&Purpose::Final) {
            return Ok(());
        }
        let work = members.iter().map(|(member, _)| self.shape.work(&member.model, self.problem.final_rows())).sum();
        let label = format!("Final model: {}", winner_label(members.iter().map(|(member, _)| member)));
        self.finalists = members.iter().map(|(member, _)| member.clone()).collect();
        self.order(Purpose::Final, label, work, &Job::Final { members })
    }

    /// Of judging, and of explaining.
    fn closing_work(&self) -> f64 {
        self.problem.scored.len().min(5000) as f64 * (4e4 + 100.0 * self.shape.cells)
    }

    /// Writes the result, once all its parts are in.
    fn conclude(&mut self) -> Result<()> {
        let (Some(winner), Some(checks), Some(judgement), Some(explanation), Some(last)) =
            (&self.winner, &self.checks, &self.judgement, &self.explanation, &self.last)
        else {
            return Ok(());
        };
        let last = last.as_ref().map_err(Error::clone)?;
        let Some(mut model) = Model::from_bytes(&last.model)?.into_predictor() else {
            bail!("The final model is missing.")
        };
        model.rank_inputs(explanation.as_ref().map_or(&[], |explanation| &explanation.ranking));
        let (problem, entrants, baseline) = (&self.problem, &self.entrants[..], &self.baseline);
        let findings = Findings { problem, entrants, baseline, winner, checks, judgement, explanation, last };
        self.result = Some(Outcome::new(findings.report()).with_model(model)?);
        Ok(())
    }
}

impl Schedule for Contest {
    fn take_ready(&mut self) -> Vec<Order> {
        std::mem::take(&mut self.ready)
    }

    fn work_ahead(&self) -> f64 {
        if self.winner.is_some() {
            return 0.0;
        }
        let final_fit = |entrant: &Entrant| self.shape.final_work(&entrant.candidate.model, self.problem.final_rows());
        let unordered = self.entrants.iter().filter(|_| !self.purposes.contains(&Purpose::Final));
        let trials = self.automatic.as_ref().map_or(0.0, Automatic::work_ahead);
        trials + unordered.map(final_fit).fold(0.0, f64::max) + 2.0 * self.closing_work()
    }

    fn accept(&mut self, job: usize, outcome: Result<Vec<u8>>) -> Result<()> {
        match self.purposes[job] {
            Purpose::Trial { entrant, fold } => self.record(entrant, fold, outcome)?,
            Purpose::Checks => self.checks = Some(decode(&outcome?)?),
            Purpose::Judge => self.judgement = Some(decode(&outcome?)?),
            Purpose::Explain => self.explanation = Some(outcome.and_then(|bytes| decode(&bytes))),
            Purpose::Final => self.last = Some(outcome.and_then(|bytes| decode(&bytes))),
        }
        self.conclude()
    }

    fn interim(&self) -> Option<Report> {
        report::interim(&self.problem, &self.entrants, &self.baseline, self.winner.as_ref())
    }

    fn finish(&mut self) -> Option<Outcome> {
        self.result.take()
    }

    fn settle(&self, origin: &mut Origin) {
        origin.recipe.features = self.finalists.first().map(|first| first.features.clone()).unwrap_or_default();
        origin.recipe.models = self.finalists.iter().map(|member| member.model.clone()).collect();
        let classes = self.problem.all.answers.classes();
        origin.positive = classes.and_then(|classes| classes.names.get(classes.positive).cloned());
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
