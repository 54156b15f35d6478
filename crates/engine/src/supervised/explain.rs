//! What the winner relies on and where it fails, found by asking its fold models about rows that they have not seen.

mod dependence;
mod importance;
mod inside;
mod members;
mod mistakes;

use std::ops::Range;

use kindling_learn::Fitted;
use kindling_learn::random::{Random, seeded};
use kindling_recipe::Result;
use kindling_recipe::progress::Watcher;
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::Block;
use kindling_recipe::words::number;
use kindling_table::{Column, Table};
use ndarray::{Array2, s};
use rand::RngExt;

pub(super) use self::inside::inside;
use super::jobs::{Explanation, Member};
use super::problem::{Chance, Problem};
use crate::evaluate::{pick, spread};
use crate::features::Pipeline;
use crate::plan::decode;

const MOST_FOLDS: usize = 10;

/// The folds whose models are kept to be explained. In time order, the last ones have learnt most.
pub(super) fn folds(problem: &Problem) -> Range<usize> {
    problem.folds().saturating_sub(MOST_FOLDS)..problem.folds()
}

pub(super) fn explain(problem: &Problem, members: Vec<Member>, watch: Watcher) -> Result<Explanation> {
    let subject = Subject::new(problem, members)?;
    let mut random = seeded(problem.seed(Chance::Shuffle));
    let importance = importance::measure(&subject, &mut random, watch)?;
    let top: Vec<&Column> =
        importance.ranking.iter().filter_map(|name| problem.scored.table.column(name).ok()).collect();
    let mut blocks = match &problem.columns.picture {
        Some(picture) => importance.picture.into_iter().chain([mistakes::examples(&subject, picture)?]).collect(),
        None => dependence::blocks(&subject, &top)?,
    };
    blocks.extend(subject.history());
    blocks.extend(members::blocks(&subject)?);
    let mistakes = mistakes::blocks(&subject, &top, &mut random)?;
    Ok(Explanation { ranking: importance.ranking, importance: Some(importance.bars), blocks, mistakes })
}

/// The winner, fold by fold.
struct Subject<'a> {
    problem: &'a Problem,
    /// Each member's name and weight.
    members: Vec<(String, f64)>,
    folds: Vec<Fold>,
    /// The scored places that these folds cover.
    places: Range<usize>,
}

struct Fold {
    places: Range<usize>,
    pipeline: Pipeline,
    members: Vec<Fitted>,
}

/// Cells that are to be replaced: in these columns, each row takes the cell of its donor, a row of the table.
#[derive(Clone, Copy, Default)]
struct Swap<'a> {
    columns: &'a [&'a Column],
    donors: &'a [u32],
}

impl<'a> Subject<'a> {
    fn new(problem: &'a Problem, members: Vec<Member>) -> Result<Self> {
        let mut explained: Vec<Fold> = Vec::new();
        for member in &members {
            for (turn, (fold, model)) in folds(problem).zip(&member.models).enumerate() {
                let (pipeline, fitted) = decode(&model.0)?;
                match explained.get_mut(turn) {
                    Some(known) => known.members.push(fitted),
                    None => {
                        explained.push(Fold { places: problem.scored_range(fold), pipeline, members: vec![fitted] })
                    }
                }
            }
        }
        let places = problem.scored_range(folds(problem).start).start..problem.scored.len();
        let members = members.into_iter().map(|member| (member.label, member.weight)).collect();
        Ok(Self { problem, members, folds: explained, places })
    }

    /// At most `most` scored places, rising.
    fn sample(&self, most: usize) -> Vec<u32> {
        spread(self.places.len(), most).map(|turn| (self.places.start + turn) as u32).collect()
    }

    /// Scored rows of the table, at random.
    fn donors(&self, count: usize, random: &mut Random) -> Vec<u32> {
        let rows = &self.problem.scored.rows;
        (0..count).map(|_| rows[random.random_range(0..rows.len() as u32) as usize]).collect()
    }

    /// Copies the rows at these places, which must not fall, to be asked about again and again.
    fn probe(&self, places: &[u32]) -> Result<Probe<'_>> {
        let scored = &self.problem.scored;
        let sources = self.problem.sources.iter().map(|name| scored.table.column(name).cloned());
        let table = Table::new(sources.collect::<Result<_>>()?)?.take(&pick(&scored.rows, places));
        Ok(Probe { subject: self, places: places.to_vec(), table })
    }

    fn history(&self) -> Option<Block> {
        let mut members = self.folds.last()?.members.iter().zip(&self.members);
        members.find_map(|(fitted, (name, _))| inside::history(fitted, name))
    }
}

struct Probe<'a> {
    subject: &'a Subject<'a>,
    places: Vec<u32>,
    table: Table,
}

impl Probe<'_> {
    /// Each row's prediction, by the fold that did not learn from it.
    fn predict(&self, swap: Swap) -> Result<Array2<f64>> {
        let weights = self.subject.members.iter().map(|(_, weight)| *weight);
        let mut sum = Array2::zeros((self.places.len(), self.subject.problem.all.answers.outputs()));
        self.by_member(swap)?.iter().zip(weights).for_each(|(member, weight)| sum.scaled_add(weight, member));
        Ok(sum)
    }

    fn by_member(&self, swap: Swap) -> Result<Vec<Array2<f64>>> {
        let mut columns = self.table.columns().to_vec();
        for column in swap.columns {
            if let Some(place) = self.table.position(column.name()) {
                columns[place] = column.take(swap.donors);
            }
        }
        let table = Table::new(columns)?;
        let shape = (self.places.len(), self.subject.problem.all.answers.outputs());
        let mut predictions = vec![Array2::zeros(shape); self.subject.members.len()];
        for fold in &self.subject.folds {
            let first_from = |place: usize| self.places.partition_point(|&own| (own as usize) < place);
            let own = first_from(fold.places.start)..first_from(fold.places.end);
            if !own.is_empty() {
                let features =
                    fold.pipeline.transform(&table, &own.clone().map(|row| row as u32).collect::<Vec<_>>())?;
                for (member, all) in fold.members.iter().zip(&mut predictions) {
                    all.slice_mut(s![own.clone(), ..]).assign(&member.predict(features.all())?);
                }
            }
        }
        Ok(predictions)
    }
}

/// A cell, short enough for a table or an axis.
fn cell_text(column: &Column, row: u32) -> String {
    let Some(text) = column.text(row as usize) else { return "missing".into() };
    if column.kind() == ColumnType::Number && text.len() > 8 {
        return number(column.number(row as usize));
    }
    text.char_indices().nth(30).map_or(text.to_string(), |(end, _)| format!("{}…", &text[..end]))
}
