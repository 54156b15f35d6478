//! Columns that give the answer away: alone, or added up with others.

use kindling_features::cells::fingerprint;
use kindling_numeric::random::seeded;
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::Warning;
use kindling_recipe::words::{quoted, quoted_list};
use kindling_table::Column;
use kindling_task_common::evaluate::{GroundTruth, TrueValues};
use rand::seq::SliceRandom;

use super::retrain;
use crate::association::strongest;
use crate::labelled::LabelledRows;
use crate::problem::{Problem, SeedUse};
use crate::sums::{centred, dot, square};

const SAMPLE_ROWS: usize = 4000;
const MIN_ROWS: usize = 30;
const MAX_COLUMNS: usize = 300;
/// The share of a guesser's errors that one column must remove, for classes and for numbers.
const LEAK_THRESHOLD_CLASSES: f64 = 0.98;
const LEAK_THRESHOLD_NUMBERS: f64 = 0.995;
/// A sum has at most this many terms, and leaves at most this share of the target's variance.
const MAX_TERMS: usize = 12;
const EXACT: f64 = 1e-4;

pub(super) fn check(problem: &Problem) -> Option<Warning> {
    let seed = problem.seed(SeedUse::Sample);
    let sample = Some(problem.all.clone().sample(SAMPLE_ROWS, seed)).filter(|sample| sample.len() >= MIN_ROWS)?;
    // Shuffled, so that rows with equal cells are not compared in the file's order.
    let mut places: Vec<u32> = (0..sample.len() as u32).collect();
    places.shuffle(&mut seeded(seed));
    let sample = sample.take(&places);

    let ranks = ranks(&sample);
    // An earlier value is known in time, however much it tells.
    let mut suspects = strongest(problem, MAX_COLUMNS);
    suspects.retain(|column| problem.past.names().all(|name| name != column.name()));
    let (alone, others): (Vec<&Column>, Vec<&Column>) =
        suspects.into_iter().partition(|column| predicts_alone(column, &sample, &ranks));
    let names = |columns: Vec<&Column>| columns.iter().map(|column| column.name().to_owned()).collect::<Vec<_>>();
    let (alone, summed) = (names(alone), names(terms_of_sum(problem, &sample, others).unwrap_or_default()));

    let target = quoted(&problem.recipe.target);
    let mut findings = Vec::new();
    if !alone.is_empty() {
        let subject = if alone.len() > 1 { "Each of " } else { "" };
        findings.push(format!("{subject}{} alone tells {target} almost perfectly.", quoted_list(&alone)));
    }
    if !summed.is_empty() {
        findings.push(format!("{target} can be added up from {}.", quoted_list(&summed)));
    }
    let leaks = [alone, summed].concat();
    let (title, they, them) = match leaks.len() {
        0 => return None,
        1 => ("A column may give the answer away.", "it is", "it"),
        _ => ("Some columns may give the answer away.", "they are", "them"),
    };
    let message = format!("{} If {they} only known afterwards, the score is too good to be true.", findings.join(" "));
    let can_ignore = leaks.len() < problem.sources.len() && leaks.iter().all(|name| !problem.is_named_by_a_step(name));
    let remedy = retrain(problem, &format!("Leave {them} out and retrain"), |recipe| {
        recipe.keep.retain(|name| !leaks.contains(name));
        recipe.ignore.extend(leaks);
    });
    Some(Warning::new("possible_leak", title, message).with_remedy(remedy.filter(|_| can_ignore)))
}

/// Each number's rank, so that a few huge ones do not decide. Empty for classes.
fn ranks(sample: &LabelledRows) -> Vec<f64> {
    let TrueValues::Numbers(numbers) = &sample.answers.truth else { return Vec::new() };
    let mut sorted = numbers.clone();
    sorted.sort_by(f64::total_cmp);
    let rank =
        |n: &f64| (sorted.partition_point(|other| other < n) + sorted.partition_point(|other| other <= n)) as f64;
    numbers.iter().map(rank).collect()
}

/// Whether rows that are neighbours in this column nearly always share their answer, after Chatterjee (2021).
fn predicts_alone(column: &Column, sample: &LabelledRows, ranks: &[f64]) -> bool {
    let is_ordered = matches!(column.kind(), ColumnType::Number | ColumnType::Date);
    let row = |place: usize| sample.rows[place] as usize;
    let keys: Vec<u64> = (0..sample.len()).map(|place| fingerprint(column, row(place))).collect();
    let mut order: Vec<usize> = (0..sample.len()).collect();
    order.sort_by(|&a, &b| match is_ordered {
        true => column.number(row(a)).total_cmp(&column.number(row(b))),
        false => keys[a].cmp(&keys[b]),
    });
    let mut pairs: Vec<&[usize]> = order.windows(2).collect();
    let ties = pairs.iter().filter(|pair| keys[pair[0]] == keys[pair[1]]).count();
    // Codes have no order, even when they are numbers. But a value that occurs once must not hide among the ties.
    let singles = order.chunk_by(|&a, &b| keys[a] == keys[b]).filter(|alike| alike.len() == 1).count();
    let are_codes = !is_ordered || (singles == 0 && 5 * ties > 4 * pairs.len());
    if are_codes {
        pairs.retain(|pair| keys[pair[0]] == keys[pair[1]]);
    }
    let paired = sample.answers.take(&pairs.iter().map(|pair| pair[0] as u32).collect::<Vec<_>>());
    if 2 * pairs.len() < sample.len() {
        return false;
    }
    if ranks.is_empty() {
        let shares = GroundTruth { weights: None, ..paired }.prior();
        let by_chance = pairs.len() as f64 * (1.0 - dot(&shares, &shares));
        let changes =
            pairs.iter().filter(|pair| sample.answers.label(pair[0]) != sample.answers.label(pair[1])).count();
        // Even a perfect column passes from each class to the next.
        let unavoidable = if are_codes { 0 } else { shares.iter().filter(|&&share| share > 0.0).count() - 1 };
        by_chance >= 14.0 && changes.saturating_sub(unavoidable) as f64 <= (1.0 - LEAK_THRESHOLD_CLASSES) * by_chance
    } else {
        let spread = centred(pairs.iter().map(|pair| ranks[pair[0]]));
        let steps: f64 = pairs.iter().map(|pair| square(ranks[pair[0]] - ranks[pair[1]])).sum();
        steps < (1.0 - LEAK_THRESHOLD_NUMBERS) * 2.0 * dot(&spread, &spread)
    }
}

/// The few columns of which the target is a weighted sum, if there are such.
fn terms_of_sum<'a>(problem: &Problem, sample: &LabelledRows, mut columns: Vec<&'a Column>) -> Option<Vec<&'a Column>> {
    let values = |column: &Column| centred(sample.rows.iter().map(|&row| column.number(row as usize)));
    let target =
        sample.table.column(&problem.recipe.target).ok().filter(|target| target.kind() == ColumnType::Number)?;
    columns.retain(|column| column.kind() == ColumnType::Number);
    let (target, cells): (_, Vec<_>) = (values(target), columns.iter().map(|column| values(column)).collect());

    let limit = MAX_TERMS.min(sample.len() / 5);
    let mut terms = exact_fit(&target, &cells, (0..columns.len()).collect(), limit)?;
    // A column that was picked early may be of no use beside the later ones.
    for term in terms.clone() {
        let rest: Vec<usize> = terms.iter().copied().filter(|&other| other != term).collect();
        terms = exact_fit(&target, &cells, rest, limit).unwrap_or(terms);
    }
    terms.sort_unstable();
    Some(terms.into_iter().map(|term| columns[term]).collect())
}

/// Forward selection by orthogonal least squares, among the `allowed` columns, until nothing of the target is left.
fn exact_fit(target: &[f64], cells: &[Vec<f64>], allowed: Vec<usize>, limit: usize) -> Option<Vec<usize>> {
    let take_out = |from: &mut Vec<f64>, along: &[f64]| {
        let share = dot(from, along) / dot(along, along);
        from.iter_mut().zip(along).for_each(|(value, along)| *value -= share * along);
    };
    let mut unused: Vec<(usize, Vec<f64>)> = allowed.into_iter().map(|place| (place, cells[place].clone())).collect();
    let (mut left, mut terms) = (target.to_vec(), Vec::new());
    while terms.len() < limit {
        unused.retain(|(place, rest)| dot(rest, rest) > 1e-12 * dot(&cells[*place], &cells[*place]));
        let gains = unused.iter().map(|(_, rest)| square(dot(rest, &left)) / dot(rest, rest));
        let (place, along) = unused.remove(gains.enumerate().max_by(|a, b| a.1.total_cmp(&b.1))?.0);
        terms.push(place);
        take_out(&mut left, &along);
        if dot(&left, &left) < EXACT * dot(target, target) {
            return Some(terms);
        }
        unused.iter_mut().for_each(|(_, rest)| take_out(rest, &along));
    }
    None
}
