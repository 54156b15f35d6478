//! A study with its rows, columns and folds settled. The plan and every trainer derive the same one.

use std::collections::HashSet;
use std::ops::Range;

use kindling_features::columns::ColumnSelection;
use kindling_features::columns_used;
use kindling_features::past::LagFeatures;
use kindling_numeric::random::child_seed;
use kindling_recipe::options::{Options, TimeOrdered, Validation};
use kindling_recipe::words::{plural, quoted};
use kindling_recipe::{Catalogue, Error, Recipe, Result, bail, ensure};
use kindling_runtime::Study;
use kindling_table::{Column, Expected, Table};
use kindling_task_common::evaluate::{GroundTruth, TrueValues};
use ndarray::{Array2, s};

use super::labelled::LabelledRows;
use super::splits::{self, Splits};
use super::target::{self, MIN_ROWS};
use super::work::cells_in_a_row;

/// What a seed is for, so that no two uses share one.
#[derive(Clone, Copy)]
pub(super) enum SeedUse {
    Split,
    Sample,
    Fit,
    Bootstrap,
    Shuffle,
}

pub(super) struct Problem {
    pub recipe: Recipe,
    pub options: Options,
    pub expected: Expected,
    pub columns: ColumnSelection,
    /// The inputs, and the other columns that feature steps read.
    pub sources: Vec<String>,
    /// The columns from earlier rows, which the tables here have been given.
    pub past: LagFeatures,
    pub validation: Validation,
    /// What the final model learns from.
    pub all: LabelledRows,
    /// The rows that have no answer.
    pub unlabelled: Vec<u32>,
    pub splits: Splits,
    /// The rows that are scored, fold after fold.
    pub scored: LabelledRows,
    /// Rows of the test table whose class training does not have.
    pub unknown_test_rows: usize,
}

impl Problem {
    pub(super) fn new(study: &Study) -> Result<Self> {
        let Study { recipe, table, .. } = study;
        let options = recipe.options()?;
        let target = table.column(&recipe.target)?;
        target::check(target, recipe.task)?;
        let unlabelled = (0..table.rows() as u32).filter(|&row| target.is_missing(row as usize)).collect();
        let columns = ColumnSelection::choose(recipe, table)?;
        let past = LagFeatures::of(recipe, table)?;
        let sources = sources(recipe, table, &columns, &past)?;
        let expected = study.expected();
        let table = &past.extend(table, &expected)?;
        let past = past.with_history(table)?;

        let compared = compared(&sources, recipe);
        let mut seen = HashSet::new();
        let mut without_repeats = |data: LabelledRows| {
            if options.drop_duplicates { data.without_repeats(&compared, &mut seen) } else { Ok(data) }
        };
        let all = without_repeats(LabelledRows::read(table, recipe, &options)?)?;
        check_what_is_left(&all, recipe, &options)?;

        let validation = match &recipe.validation {
            Some(part) => Validation::from_part(part)?,
            // In a random split, the answers of scored rows would be among the lags of later training rows.
            None if !past.is_empty() => {
                Validation::TimeOrdered(TimeOrdered { column: past.time(), ..TimeOrdered::default() })
            }
            None => splits::automatic(all.len(), all.len() as f64 * cells_in_a_row(table, &sources)),
        };
        let splits = Splits::new(&validation, &all, child_seed(options.seed.into(), SeedUse::Split as u64))?;
        let (scored, unknown_test_rows) = match (&validation, &study.second) {
            (Validation::SecondTable(_), None) => bail!("Validation on a second table needs that table. Choose one."),
            (Validation::SecondTable(_), Some(test)) => {
                let in_test = |error: Error| error.within("The test table");
                let test = &past.extend(test, &expected).map_err(in_test)?;
                sources.iter().try_for_each(|name| test.column(name).map(drop)).map_err(in_test)?;
                let known = all.read_test(test, recipe, &options).map_err(in_test)?;
                let answered = test.rows() - test.column(&recipe.target)?.missing();
                let unknown = if known.answers.weights.is_none() { answered - known.len() } else { 0 };
                (without_repeats(known)?, unknown)
            }
            _ => (all.take(splits.scored()), 0),
        };
        ensure!(scored.len() > 0, "The test table has no new row with a known {}.", quoted(&recipe.target));
        Ok(Self {
            recipe: recipe.clone(),
            options,
            expected,
            columns,
            sources,
            past,
            validation,
            all,
            unlabelled,
            splits,
            scored,
            unknown_test_rows,
        })
    }

    pub(super) fn is_automatic(&self) -> bool {
        self.recipe.models.is_empty()
    }

    pub(super) fn has_test_table(&self) -> bool {
        matches!(self.validation, Validation::SecondTable(_))
    }

    pub(super) fn seed(&self, chance: SeedUse) -> u64 {
        child_seed(self.options.seed.into(), chance as u64)
    }

    pub(super) fn folds(&self) -> usize {
        self.splits.folds()
    }

    pub(super) fn training(&self, fold: usize) -> LabelledRows {
        self.all.take(&self.splits.training(fold))
    }

    /// A fold's places in `scored`.
    pub(super) fn scored_range(&self, fold: usize) -> Range<usize> {
        if self.has_test_table() { 0..self.scored.len() } else { self.splits.scored_range(fold) }
    }

    pub(super) fn source_columns(&self) -> impl Iterator<Item = &Column> {
        self.sources.iter().filter_map(|name| self.all.table.column(name).ok())
    }

    /// The columns in which two rows must agree to be copies.
    pub(super) fn compared(&self) -> Vec<String> {
        compared(&self.sources, &self.recipe)
    }

    pub(super) fn is_named_by_a_step(&self, column: &String) -> bool {
        columns_used(&self.recipe.features, &self.all.table).contains(column)
    }

    /// The rows that are learnt from with a label that is spread to them.
    pub(super) fn pseudo_labelled(&self) -> &[u32] {
        if self.options.spread_labels && self.all.answers.classes().is_some() { &self.unlabelled } else { &[] }
    }

    /// How many rows a fold's model can learn from.
    pub(super) fn fitted_rows(&self, fold: usize) -> usize {
        self.splits.training_len(fold) + self.pseudo_labelled().len()
    }

    pub(super) fn final_rows(&self) -> usize {
        self.all.len() + self.pseudo_labelled().len()
    }

    /// The weights to learn by: the rows' own, times those of their classes if the recipe balances them.
    pub(super) fn fitting_weights(&self, answers: &GroundTruth) -> Option<Vec<f64>> {
        if !self.options.class_weights || answers.classes().is_none() {
            return answers.weights.clone();
        }
        let shares = answers.prior();
        Some((0..answers.len()).map(|row| answers.weight(row) / shares[answers.label(row)].max(1e-12)).collect())
    }

    /// For each scored row, the classes' shares or the mean in its fold's training rows.
    pub(super) fn baseline(&self) -> Array2<f64> {
        let mut predictions = Array2::zeros((self.scored.len(), self.all.answers.outputs()));
        for fold in 0..self.folds() {
            let prior = ndarray::Array1::from(self.training(fold).answers.prior());
            predictions.slice_mut(s![self.scored_range(fold), ..]).assign(&prior);
        }
        predictions
    }
}

fn compared(sources: &[String], recipe: &Recipe) -> Vec<String> {
    sources.iter().chain([&recipe.target]).cloned().collect()
}

fn sources(recipe: &Recipe, table: &Table, columns: &ColumnSelection, past: &LagFeatures) -> Result<Vec<String>> {
    let inputs: HashSet<&String> = columns.inputs.iter().collect();
    let mut others = columns_used(&recipe.features, table);
    for name in past.names() {
        others.extend((!others.contains(name)).then(|| name.clone()));
    }
    others.retain(|name| *name != recipe.target && !inputs.contains(name));
    let sources = [&columns.inputs[..], &others].concat();
    if sources.is_empty() {
        bail!("There is no column to learn {} from.{}", quoted(&recipe.target), columns.left_out_sentence());
    }
    Ok(sources)
}

fn check_what_is_left(all: &LabelledRows, recipe: &Recipe, options: &Options) -> Result<()> {
    let target = quoted(&recipe.target);
    let advice = "Look at the settings for row weights, the smallest class and repeated rows.";
    ensure!(all.len() >= MIN_ROWS, "That leaves {}, and {MIN_ROWS} are needed. {advice}", plural(all.len(), "row"));
    let varies = match &all.answers.truth {
        TrueValues::Classes { classes, .. } => classes.names.len() > 1,
        TrueValues::Numbers(numbers) => numbers.iter().any(|number| *number != numbers[0]),
    };
    ensure!(varies, "{target} is the same in all the rows that are left. {advice}");
    ensure!(
        options.threshold.is_none() || all.answers.outputs() == 2,
        "A threshold needs two classes, and {target} does not have two. Remove the threshold."
    );
    Ok(())
}
