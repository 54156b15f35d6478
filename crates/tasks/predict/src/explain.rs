//! What the winner relies on and where it fails, found by asking its fold models about rows that they have not seen.

mod dependence;
mod importance;
mod inside;
mod members;
mod mistakes;
mod words;

use std::ops::Range;

use kindling_features::Pipeline;
use kindling_features::cells::{RowSelector, fingerprint};
use kindling_learn::Fitted;
use kindling_numeric::random::{Random, seeded};
use kindling_recipe::progress::Watcher;
use kindling_recipe::read::ColumnType;
use kindling_recipe::words::number;
use kindling_recipe::{Error, Result};
use kindling_runtime::decode;
use kindling_table::{Column, Table};
use kindling_task_common::evaluate::{evenly_spaced, pick};
use ndarray::{Array2, Axis};
use rand::RngExt;

pub(super) use self::inside::inside;
pub(super) use self::words::discriminative_terms;
use super::jobs::{Explanation, Member};
use super::problem::{Problem, SeedUse};

const MAX_FOLDS: usize = 10;
const LONGEST_TEXT_BYTES: usize = 30_000;
/// Every question to a fold costs time for each column, however few the rows, so a wide table has fewer folds asked.
const MAX_COLUMNS_IN_ALL_FOLDS: usize = 10_000;

/// The folds whose models are kept to be explained. In time order, the last ones have learnt most.
pub(super) fn folds(problem: &Problem) -> Range<usize> {
    let limit = (MAX_COLUMNS_IN_ALL_FOLDS / problem.sources.len()).clamp(1, MAX_FOLDS);
    problem.folds().saturating_sub(limit)..problem.folds()
}

pub(super) fn explain(
    problem: &Problem,
    members: Vec<Member>,
    predictions: Vec<f64>,
    watch: Watcher,
) -> Result<Explanation> {
    let explainer = Explainer::new(problem, members, predictions)?;
    let mut random = seeded(problem.seed(SeedUse::Shuffle));
    let importance = importance::measure(&explainer, &mut random, watch)?;
    let top: Vec<&Column> =
        importance.ranking.iter().filter_map(|name| problem.scored.table.column(name).ok()).collect();
    let mut blocks = match &problem.columns.picture {
        Some(picture) => importance.picture.into_iter().chain([mistakes::examples(&explainer, picture)]).collect(),
        None => dependence::blocks(&explainer, &top)?,
    };
    blocks.extend(explainer.folds.last().and_then(|fold| inside::history(&fold.fitted)));
    blocks.extend(members::blocks(&explainer)?);
    let mistakes = mistakes::blocks(&explainer, &top, &mut random)?;
    let bars = Some(importance.bars).filter(|_| !matches!(top[..], [only] if only.kind() == ColumnType::Text));
    Ok(Explanation { ranking: importance.ranking, importance: bars, blocks, mistakes })
}

/// The winner, fold by fold.
struct Explainer<'a> {
    problem: &'a Problem,
    folds: Vec<Fold>,
    /// The scored places that these folds cover.
    places: Range<usize>,
    /// Of every scored row, from the trials.
    predictions: Array2<f64>,
}

struct Fold {
    places: Range<usize>,
    pipeline: Pipeline,
    fitted: Fitted,
}

/// Cells that are to be replaced: in these columns, each row takes the cell of its donor, a row of the table.
#[derive(Clone, Copy, Default)]
struct Permutation<'a> {
    columns: &'a [&'a Column],
    donors: &'a [u32],
}

impl<'a> Explainer<'a> {
    fn new(problem: &'a Problem, members: Vec<Member>, predictions: Vec<f64>) -> Result<Self> {
        let fold = |(turn, fold): (usize, usize)| {
            let (mut pipeline, mut parts) = (None, Vec::new());
            for (model, weight) in members.iter().filter_map(|member| Some((member.models.get(turn)?, member.weight))) {
                let (shared, fitted) = decode(&model.0)?;
                pipeline = Some(shared);
                parts.push((fitted, weight));
            }
            let pipeline = pipeline.ok_or_else(|| Error::new("A fold's model is missing."))?;
            Ok(Fold { places: problem.scored_range(fold), pipeline, fitted: Fitted::average(parts)? })
        };
        let places = problem.scored_range(folds(problem).start).start..problem.scored.len();
        let predictions = Array2::from_shape_vec((problem.scored.len(), problem.all.answers.outputs()), predictions)
            .map_err(|_| Error::new("A model's predictions are incomplete."))?;
        Ok(Self { problem, folds: folds(problem).enumerate().map(fold).collect::<Result<_>>()?, places, predictions })
    }

    fn predictions_at(&self, places: &[u32]) -> Array2<f64> {
        self.predictions.select(Axis(0), &places.iter().map(|&place| place as usize).collect::<Vec<_>>())
    }

    /// At most `limit` scored places, rising.
    fn sample(&self, limit: usize) -> Vec<u32> {
        evenly_spaced(self.places.len(), limit).map(|turn| (self.places.start + turn) as u32).collect()
    }

    /// Scored rows of the table, at random.
    fn donors(&self, count: usize, random: &mut Random) -> Vec<u32> {
        let rows = &self.problem.scored.rows;
        (0..count).map(|_| rows[random.random_range(0..rows.len() as u32) as usize]).collect()
    }

    /// Copies the rows at these places, which must not fall, to be asked about again and again.
    fn probe(&self, places: &[u32]) -> Result<Probe<'_>> {
        let scored = &self.problem.scored;
        let rows = pick(&scored.rows, places);
        let selector = RowSelector::new(&rows);
        let sources = self.problem.sources.iter().map(|name| Ok(take(scored.table.column(name)?, &selector)));
        let table = Table::new(sources.collect::<Result<_>>()?)?;
        Ok(Probe { explainer: self, places: places.to_vec(), table })
    }
}

struct Probe<'a> {
    explainer: &'a Explainer<'a>,
    places: Vec<u32>,
    table: Table,
}

impl Probe<'_> {
    /// Each row's prediction, by the fold that did not learn from it.
    fn predict(&self, permutation: Permutation) -> Result<Array2<f64>> {
        self.predict_by(|whole| whole, permutation)
    }

    /// The same by a part of each fold's model.
    fn predict_by(&self, part: impl Fn(&Fitted) -> &Fitted, permutation: Permutation) -> Result<Array2<f64>> {
        let blank = Array2::zeros((self.places.len(), self.explainer.problem.all.answers.outputs()));
        self.predict_into(blank, &(0..self.places.len() as u32).collect::<Vec<_>>(), part, permutation)
    }

    /// The same as `predict`, given what that says without the swap. Many rows get the cells that they had.
    fn predict_changes(&self, intact: &Array2<f64>, permutation: Permutation) -> Result<Array2<f64>> {
        let changes = |&turn: &u32| {
            let own = self.explainer.problem.scored.rows[self.places[turn as usize] as usize] as usize;
            let donor = permutation.donors[turn as usize] as usize;
            let differs = |column: &&Column| fingerprint(column, own) != fingerprint(column, donor);
            permutation.columns.iter().any(|column| column.kind() == ColumnType::Text || differs(column))
        };
        let changed: Vec<u32> = (0..self.places.len() as u32).filter(changes).collect();
        self.predict_into(intact.clone(), &changed, |whole| whole, permutation)
    }

    /// Writes the predictions of some of its rows, which must rise.
    fn predict_into(
        &self,
        mut predictions: Array2<f64>,
        rows: &[u32],
        part: impl Fn(&Fitted) -> &Fitted,
        permutation: Permutation,
    ) -> Result<Array2<f64>> {
        let mut columns = self.table.columns().to_vec();
        for column in permutation.columns {
            if let Some(place) = self.table.position(column.name()) {
                columns[place] = take(column, &RowSelector::new(permutation.donors));
            }
        }
        let table = Table::new(columns)?;
        for fold in &self.explainer.folds {
            let first_from = |place: usize| rows.partition_point(|&row| (self.places[row as usize] as usize) < place);
            let own = &rows[first_from(fold.places.start)..first_from(fold.places.end)];
            if !own.is_empty() {
                let found = part(&fold.fitted).predict(fold.pipeline.transform(&table, own)?.all())?;
                own.iter().zip(found.rows()).for_each(|(&row, found)| predictions.row_mut(row as usize).assign(&found));
            }
        }
        Ok(predictions)
    }
}

/// Rows may be taken many times over, so a huge text is cut short.
fn take(column: &Column, selector: &RowSelector) -> Column {
    if column.kind() != ColumnType::Text {
        return selector.take(column);
    }
    let texts: Vec<_> = selector.rows().iter().map(|&row| column.text(row as usize).unwrap_or_default()).collect();
    let starts = texts.iter().map(|text| Some(&text[..text.floor_char_boundary(LONGEST_TEXT_BYTES)]));
    Column::from_texts(column.name(), ColumnType::Text, starts)
}

/// A cell, short enough for a table or an axis.
fn cell_text(column: &Column, row: u32) -> String {
    let Some(text) = column.text(row as usize) else { return "missing".into() };
    if column.kind() == ColumnType::Number && text.len() > 8 {
        return number(column.number(row as usize));
    }
    text.char_indices().nth(30).map_or(text.to_string(), |(end, _)| format!("{}…", &text[..end]))
}
