//! Rows of a table together with their answers.

use std::collections::{HashMap, HashSet};

use kindling_features::cells::{present_rows, row_fingerprints};
use kindling_features::labels::key;
use kindling_numeric::random::seeded;
use kindling_recipe::options::Options;
use kindling_recipe::read::ColumnType;
use kindling_recipe::words::{count, quoted};
use kindling_recipe::{Recipe, Result, Task, ensure};
use kindling_table::{Column, Table};
use kindling_task_common::evaluate::{Classes, GroundTruth, TrueValues, evenly_spaced, pick};
use rand::seq::SliceRandom;

use super::target;

/// A *place* counts these rows, and a *row* is one of the table.
#[derive(Clone)]
pub(super) struct LabelledRows {
    pub table: Table,
    pub rows: Vec<u32>,
    pub answers: GroundTruth,
}

impl LabelledRows {
    /// The rows that have an answer and a weight above 0, in classes that are large enough.
    pub(super) fn read(table: &Table, recipe: &Recipe, options: &Options) -> Result<Self> {
        let column = table.column(&recipe.target)?;
        let weights = options.weight.as_ref().map(|name| weight_column(table, &name.0)).transpose()?;
        let counts = |row: &usize| weights.is_none_or(|weights| weights.number(*row) > 0.0);
        let mut rows: Vec<u32> = present_rows(column).filter(counts).map(|row| row as u32).collect();
        let numbers = |column: &Column, rows: &[u32]| rows.iter().map(|&row| column.number(row as usize)).collect();
        let truth = match recipe.task {
            Task::Regress => TrueValues::Numbers(numbers(column, &rows)),
            _ => {
                let mut truth = classify(column, &rows, options);
                if options.min_class_rows > 1 {
                    let answers = GroundTruth { truth, weights: None };
                    let (sizes, mut places) = (answers.counts(), 0..);
                    let size = |place: Option<usize>| place.map_or(0, |place| sizes[answers.label(place)]);
                    rows.retain(|_| size(places.next()) >= options.min_class_rows as usize);
                    truth = classify(column, &rows, options);
                }
                truth
            }
        };
        let answers = GroundTruth { truth, weights: weights.map(|weights| numbers(weights, &rows)) };
        Ok(Self { table: table.clone(), rows, answers })
    }

    /// The rows of a test table whose class these rows have too, labelled alike.
    pub(super) fn read_test(&self, test: &Table, recipe: &Recipe, options: &Options) -> Result<Self> {
        let numeric = test.column(&recipe.target)?.kind() == ColumnType::Number;
        ensure!(numeric || recipe.task == Task::Classify, "{} does not hold numbers.", quoted(&recipe.target));
        let weight = options.weight.clone().filter(|name| test.position(&name.0).is_some());
        let mut read = Self::read(test, recipe, &Options { weight, min_class_rows: 1, ..options.clone() })?;
        let (TrueValues::Classes { classes, labels }, Some(known)) = (&mut read.answers.truth, self.answers.classes())
        else {
            return Ok(read);
        };
        // "1.0" in one file is "1" in the other, and "Yes" is "yes" unless training has both.
        let spelling =
            |name: &String| name.parse().ok().filter(|_| numeric).map_or_else(|| key(name), |n: f64| n.to_string());
        let exact: HashMap<&String, u32> = known.names.iter().zip(0..).collect();
        let alike: HashMap<String, u32> = known.names.iter().map(spelling).zip(0..).collect();
        let place = |name| exact.get(name).or_else(|| alike.get(&spelling(name))).copied();
        let relabelled: Vec<Option<u32>> = classes.names.iter().map(place).collect();
        let kept: Vec<u32> =
            (0..).zip(&*labels).filter_map(|(place, &l)| relabelled[l as usize].and(Some(place))).collect();
        labels.iter_mut().for_each(|label| *label = relabelled[*label as usize].unwrap_or(0));
        *classes = known.clone();
        Ok(read.take(&kept))
    }

    pub(super) fn len(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn take(&self, places: &[u32]) -> Self {
        Self { table: self.table.clone(), rows: pick(&self.rows, places), answers: self.answers.take(places) }
    }

    /// Every place, at random but class by class. Any even pick from it keeps the classes' shares.
    pub(super) fn shuffled_by_class(&self, seed: u64) -> Vec<u32> {
        let mut places: Vec<u32> = (0..self.len() as u32).collect();
        places.shuffle(&mut seeded(seed));
        places.sort_by_key(|&place| self.answers.label(place as usize));
        places
    }

    /// At most `limit` of the rows, in their order, with the same mix of classes.
    pub(super) fn sample(self, limit: usize, seed: u64) -> Self {
        if self.len() <= limit {
            return self;
        }
        let shuffled = self.shuffled_by_class(seed);
        let mut places: Vec<u32> = evenly_spaced(self.len(), limit).map(|turn| shuffled[turn]).collect();
        places.sort_unstable();
        self.take(&places)
    }

    /// For each place, a number that stands for its cells in these columns.
    pub(super) fn fingerprints(&self, columns: &[String]) -> Result<Vec<u64>> {
        let columns = columns.iter().map(|name| self.table.column(name)).collect::<Result<Vec<_>>>()?;
        Ok(pick(&row_fingerprints(columns, self.table.rows()), &self.rows))
    }

    /// The rows that have not been `seen`, which they then are.
    pub(super) fn without_repeats(&self, columns: &[String], seen: &mut HashSet<u64>) -> Result<Self> {
        let firsts = (0..).zip(self.fingerprints(columns)?).filter(|&(_, row)| seen.insert(row));
        Ok(self.take(&firsts.map(|(place, _)| place).collect::<Vec<u32>>()))
    }
}

fn classify(column: &Column, rows: &[u32], options: &Options) -> TrueValues {
    let (names, labels) = target::classes(column, rows);
    let first_is_rarer = 2 * labels.iter().filter(|&&label| label == 0).count() < labels.len();
    let classes = Classes { names, positive: usize::from(!first_is_rarer), threshold: options.threshold };
    TrueValues::Classes { classes, labels }
}

fn weight_column<'a>(table: &'a Table, name: &str) -> Result<&'a Column> {
    let (column, name) = (table.column(name)?, quoted(name));
    ensure!(column.kind() == ColumnType::Number, "{name} cannot weigh the rows: it does not hold numbers.");
    for row in 0..column.len() {
        ensure!(
            (0.0..=1e30).contains(&column.number(row)),
            "{name} cannot weigh the rows: in row {} it is missing, negative or too large.",
            count(row + 1)
        );
    }
    Ok(column)
}
