//! Steps that choose among columns.

use std::collections::HashSet;

use kindling_recipe::steps::{ChiSquaredSettings, LabelOrder, SelectionRule};
use kindling_recipe::{Result, Task, ensure};
use kindling_table::Column;
use kindling_text::terms::Vectorizer;

use super::StepBuilder;
use super::encode::ordered_labels;
use crate::cells::{ValueCounts, every_row, is_measured, stored};
use crate::labels;
use crate::reading::{TextPipeline, TextRows};

/// Numbers with more distinct values than this are tested in equally full ranges: a value with a row or two to itself
/// says nothing.
const MAX_VALUES: usize = 32;
const RANGES: u32 = 10;
/// Rarer labels are tested as one.
const MAX_LABELS: usize = 1000;

pub(super) fn assemble(draft: &mut StepBuilder) -> Result<()> {
    let chosen: HashSet<String> = draft.chosen.iter().map(|slot| slot.field.name.clone()).collect();
    for slot in &draft.before.slots {
        draft.set_learnt(slot, chosen.contains(&slot.field.name));
    }
    Ok(())
}

pub(super) fn chi_squared(draft: &mut StepBuilder, settings: &ChiSquaredSettings) -> Result<()> {
    let (training, frame) = (&draft.before.training, &draft.before.frame);
    ensure!(training.task == Task::Classify, "It compares columns with classes, so it is not for predicting a number.");
    let classes = ClassCounts::of(&frame.column(training.target)?);
    // A column is tested once, and a text for each of its terms. The tests are numbered as they come.
    let (mut tests, mut tested) = (Vec::new(), Vec::new());
    for slot in draft.chosen.clone() {
        let first = tests.len();
        let vectorizer = if slot.is_text() {
            Some(draft.before.with_texts(&slot, |texts| {
                let vectorizer = texts.vectorizer(training.task)?;
                tests.extend(classes.test_terms(&vectorizer, texts));
                Ok(vectorizer)
            })?)
        } else {
            tests.push(classes.test(&classes.contingency_table(&frame.column(&slot.field.name)?)));
            None
        };
        tested.push((slot, first, vectorizer));
    }
    let mut ranked: Vec<(ChiSquaredTest, usize)> = tests.into_iter().zip(0..).collect();
    // The statistic orders those whose p-values are too small to tell apart.
    ranked.sort_by(|(a, _), (b, _)| a.p_value.total_cmp(&b.p_value).then(b.statistic.total_cmp(&a.statistic)));

    let (all, risk) = (ranked.len() as f64, settings.significance);
    let mut p_values = ranked.iter().map(|(test, _)| test.p_value);
    let kept = match settings.rule {
        SelectionRule::Top => settings.top as usize,
        SelectionRule::Share => (all * settings.share) as usize,
        SelectionRule::FalsePositives => p_values.position(|p| p >= risk).unwrap_or(ranked.len()),
        SelectionRule::FamilyWise => p_values.position(|p| p >= risk / all).unwrap_or(ranked.len()),
        // Benjamini and Hochberg, 1995.
        SelectionRule::FalseDiscoveries => {
            p_values.enumerate().rposition(|(rank, p)| p <= risk * (rank + 1) as f64 / all).map_or(0, |rank| rank + 1)
        }
    };
    let mut is_kept = vec![false; ranked.len()];
    ranked.iter().take(kept).for_each(|&(_, test)| is_kept[test] = true);
    for (slot, first, mut vectorizer) in tested {
        vectorizer.iter_mut().for_each(|vectorizer| vectorizer.retain(|id| is_kept[first + id as usize]));
        match vectorizer {
            Some(vectorizer) if vectorizer.is_empty() => draft.set_learnt(&slot, false),
            Some(vectorizer) => draft.set_reading(&slot, TextPipeline::Counted(vectorizer.into()), None),
            None => draft.set_learnt(&slot, is_kept[first]),
        }
    }
    Ok(())
}

/// Pearson's test that a column and the class are independent.
struct ChiSquaredTest {
    statistic: f64,
    p_value: f64,
}

struct ClassCounts {
    by_row: Vec<Option<u32>>,
    totals: Vec<f64>,
}

impl ClassCounts {
    fn of(target: &Column) -> Self {
        let rows = every_row(target.len());
        let (names, counts): (Vec<String>, Vec<usize>) = labels::counted(target, &rows).into_iter().unzip();
        Self { by_row: labels::places(&names, target, &rows), totals: counts.into_iter().map(|n| n as f64).collect() }
    }

    /// Whether each term occurs in a text or not.
    fn test_terms(&self, vectorizer: &Vectorizer, texts: TextRows) -> Vec<ChiSquaredTest> {
        let cells = vectorizer.transform(texts.iter());
        let mut classes_of = vec![Vec::new(); vectorizer.len()];
        for (class, ends) in self.by_row.iter().zip(cells.starts.windows(2)) {
            let terms = &cells.columns[ends[0] as usize..ends[1] as usize];
            terms.iter().for_each(|&term| classes_of[term as usize].extend(*class));
        }
        let test = |classes: Vec<u32>| {
            let mut with = vec![0.0; self.totals.len()];
            classes.into_iter().for_each(|class| with[class as usize] += 1.0);
            self.test(&[self.totals.iter().zip(&with).map(|(all, with)| all - with).collect(), with])
        };
        classes_of.into_iter().map(test).collect()
    }

    fn test(&self, contingency_table: &[Vec<f64>]) -> ChiSquaredTest {
        let rows: f64 = self.totals.iter().sum();
        let (mut statistic, mut values) = (0.0, 0usize);
        for counts in contingency_table {
            let share = counts.iter().sum::<f64>() / rows;
            if share > 0.0 {
                let chi_squared_term =
                    |(seen, total): (&f64, &f64)| (seen - share * total) * (seen - share * total) / (share * total);
                statistic += counts.iter().zip(&self.totals).map(chi_squared_term).sum::<f64>();
                values += 1;
            }
        }
        ChiSquaredTest {
            statistic,
            p_value: chi_squared_p_value(statistic, values.saturating_sub(1) * self.totals.len().saturating_sub(1)),
        }
    }

    /// For each value of the column, its rows in each class. Missing is one more value.
    fn contingency_table(&self, column: &Column) -> Vec<Vec<f64>> {
        let add = |table: &mut [Vec<f64>], value: usize, row: usize, amount: f64| {
            if let Some(class) = self.by_row[row] {
                table[value][class as usize] += amount;
            }
        };
        if !is_measured(column.kind()) {
            let known = ordered_labels(column, LabelOrder::CommonestFirst);
            let mut table = vec![vec![0.0; self.totals.len()]; known.len().min(MAX_LABELS + 1) + 1];
            for (row, place) in labels::places(&known, column, &every_row(column.len())).into_iter().enumerate() {
                add(&mut table, place.map_or(0, |place| (place as usize).min(MAX_LABELS) + 1), row, 1.0);
            }
            return table;
        }
        let value_counts = ValueCounts::of(column);
        let few = value_counts.0.len() <= MAX_VALUES;
        let ends: Vec<f64> =
            if few { value_counts.0.iter().map(|&(value, _)| value).collect() } else { value_counts.cuts(RANGES) };
        let place = |value: f64| if value.is_nan() { 0 } else { 1 + ends.partition_point(|&end| end < value) };
        // Every row starts as a zero, so that a sparse column costs only its other cells.
        let mut table = vec![vec![0.0; self.totals.len()]; ends.len() + 2];
        let zero = place(0.0);
        table[zero].clone_from(&self.totals);
        for (row, value) in stored(column) {
            add(&mut table, zero, row, -1.0);
            add(&mut table, place(value), row, 1.0);
        }
        table
    }
}

/// The chance of a chi-squared value this large. For whole degrees of freedom it is a finite sum.
fn chi_squared_p_value(statistic: f64, degrees_of_freedom: usize) -> f64 {
    if degrees_of_freedom == 0 || statistic <= 0.0 {
        return 1.0;
    }
    let half = statistic / 2.0;
    let (first, start) = if degrees_of_freedom % 2 == 1 { (0.5, libm::erfc(half.sqrt())) } else { (0.0, 0.0) };
    let term = |power: f64| libm::exp(power * libm::log(half) - half - libm::lgamma(power + 1.0));
    (start + (0..degrees_of_freedom / 2).map(|step| term(first + step as f64)).sum::<f64>()).min(1.0)
}

#[cfg(test)]
mod tests {
    use super::chi_squared_p_value;

    #[test]
    fn tails_are_those_of_scipy() {
        for (statistic, degrees_of_freedom, expected) in [
            (3.84, 1, 5.00435212487e-02),
            (0.5, 2, 7.78800783071e-01),
            (11.0, 5, 5.13799834831e-02),
            (900.0, 4, 1.66594126389e-193),
            (2100.0, 2001, 6.05295312025e-02),
        ] {
            assert!(
                (chi_squared_p_value(statistic, degrees_of_freedom) / expected - 1.0).abs() < 1e-9,
                "{statistic} with {degrees_of_freedom}"
            );
        }
    }
}
