//! The features of each fold, which a worker keeps for the next candidate.

use kindling_learn::{Features, Fitted};
use kindling_recipe::{Part, Result};
use kindling_task_common::evaluate::evenly_spaced;

use super::candidate::Candidate;
use super::prepared::PreparedRows;
use super::problem::{Problem, SeedUse};

/// The folds that are kept beside the one in use have no more cells than this in all.
const KEPT_CELLS: usize = 16_000_000;

#[derive(Default)]
pub(super) struct Folds(Vec<Fold>);

pub(super) struct Fold {
    number: usize,
    steps: Vec<Part>,
    sample: Option<u32>,
    pub prepared: PreparedRows,
    /// The features of its scored rows, once they have been asked for, if they make one batch.
    scored: Option<Features>,
}

impl Folds {
    pub(super) fn get(&mut self, problem: &Problem, candidate: &Candidate, number: usize) -> Result<&mut Fold> {
        let known = self.0.iter().position(|fold| fold.number == number && fold.suits(candidate));
        if known.is_none() {
            self.make_room(candidate, KEPT_CELLS);
            self.0.push(Fold::new(problem, candidate, number)?);
        }
        let place = known.unwrap_or(self.0.len() - 1);
        Ok(&mut self.0[place])
    }

    /// Each candidate goes through the folds in turn, so the latest is the one that is needed last.
    fn make_room(&mut self, candidate: &Candidate, max_cells: usize) {
        let is_full = |folds: &[Fold]| folds.iter().map(Fold::cells).sum::<usize>() > max_cells;
        if is_full(&self.0) {
            self.0.retain(|fold| fold.suits(candidate));
        }
        while is_full(&self.0) {
            self.0.pop();
        }
    }
}

impl Fold {
    fn new(problem: &Problem, candidate: &Candidate, number: usize) -> Result<Self> {
        let limit = candidate.rows(usize::MAX);
        let (data, pseudo_labelled) =
            (problem.training(number).sample(limit, problem.seed(SeedUse::Sample)), problem.pseudo_labelled());
        let pseudo_labelled: Vec<u32> =
            evenly_spaced(pseudo_labelled.len(), limit - data.len()).map(|turn| pseudo_labelled[turn]).collect();
        let prepared = PreparedRows::new(problem, &candidate.features, &data, &pseudo_labelled)?;
        Ok(Self { number, steps: candidate.features.clone(), sample: candidate.sample, prepared, scored: None })
    }

    fn suits(&self, candidate: &Candidate) -> bool {
        self.steps == candidate.features && self.sample == candidate.sample
    }

    fn cells(&self) -> usize {
        self.prepared.features.stored() + self.scored.as_ref().map_or(0, Features::stored)
    }

    /// Of its scored rows, row by row.
    pub(super) fn predict(&mut self, problem: &Problem, fitted: &Fitted) -> Result<Vec<f64>> {
        let (pipeline, rows) = (&self.prepared.pipeline, &problem.scored.rows[problem.scored_range(self.number)]);
        let mut predictions = Vec::new();
        for batch in rows.chunks(pipeline.batch_rows()) {
            let features = self.scored.take().map_or_else(|| pipeline.transform(&problem.scored.table, batch), Ok)?;
            predictions.extend(fitted.predict(features.all())?);
            self.scored = (batch.len() == rows.len()).then_some(features);
        }
        Ok(predictions)
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use kindling_testing::data::people;
    use kindling_testing::study;

    #[test]
    fn a_full_store_keeps_the_first_folds_of_the_steps_in_use() {
        let problem = Problem::new(&study(&people(100, 1), json!({"task": "classify", "target": "class"}))).unwrap();
        let plain = Candidate { features: Vec::new(), model: Part::new("logistic"), sample: None };
        let scaled = Candidate { features: vec![Part::new("standard_scale")], ..plain.clone() };
        let mut folds = Folds::default();
        for (candidate, number) in [(&scaled, 0), (&plain, 1), (&plain, 2), (&plain, 1), (&plain, 3)] {
            assert_eq!(folds.get(&problem, candidate, number).unwrap().number, number);
        }
        assert_eq!(folds.0.len(), 4);
        folds.make_room(&plain, folds.0[1].cells() + folds.0[2].cells());
        assert_eq!(folds.0.iter().map(|fold| fold.number).collect::<Vec<_>>(), [1, 2]);
    }
}
