//! Why a typed row got its answer, by input column.

use std::collections::HashMap;

use kindling_features::summary::InputSummary;
use kindling_learn::Features;
use kindling_recipe::Result;
use kindling_recipe::read::ColumnType;
use kindling_recipe::words::{isolated, quoted};
use kindling_table::Table;
use ndarray::ArrayView1;

use super::Predictor;
use super::marks::WordEffect;

const MAX_REASONS: usize = 8;
const LONGEST_VALUE: usize = 40;
/// Bounds the table of what-if rows, which has a row for each input that is changed.
const MAX_WHAT_IF_CELLS: usize = 2_000_000;

impl Predictor {
    /// The strongest reasons for one output, and their unit. `row` and `texts` are in the order of the summaries.
    pub(super) fn reasons(
        &self,
        row: &Table,
        texts: &[String],
        features: &Features,
        output: usize,
    ) -> Result<(Vec<(String, f64)>, String)> {
        // A contribution of a feature that mixes columns belongs to none of them, and terms are too many to ask about.
        let is_indirect = self.pipeline.mixes_inputs() || features.words() > 0;
        let contributions = if is_indirect { None } else { self.fitted.contributions(features, 0) };
        let (effects, against) = match contributions {
            Some(contributions) => (self.by_input(contributions.after_link().values.column(output)), "an average row"),
            None if features.words() > 0 => (self.against_typical(row, texts, output)?, "a typical value, or no text"),
            None => (self.against_typical(row, texts, output)?, "the column's typical value"),
        };
        let (scale, unit) = match self.classes.get(output) {
            Some(class) => (100.0, format!("Points of probability for {}, compared with {against}", quoted(class))),
            None => (1.0, format!("Change in {}, compared with {against}", quoted(&self.target))),
        };
        let mut ranked: Vec<_> = effects.into_iter().enumerate().filter(|(_, e)| e.is_finite() && *e != 0.0).collect();
        ranked.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
        let reason = |(input, effect): (usize, f64)| {
            let value = match texts[input].as_str() {
                "" => "missing".into(),
                text if text.chars().count() > LONGEST_VALUE => quoted(text),
                text => isolated(text).into(),
            };
            (format!("{} is {value}", isolated(&self.summaries[input].name)), effect * scale)
        };
        Ok((ranked.into_iter().take(MAX_REASONS).map(reason).collect(), unit))
    }

    /// The reasons of a model that reads nothing but one text, and their unit.
    pub(super) fn word_reasons(&self, effects: &[WordEffect], output: usize) -> (Vec<(String, f64)>, String) {
        let unit = match self.classes.get(output) {
            Some(class) => format!("Push towards {} (log-odds), compared with leaving the word out", quoted(class)),
            None => format!("Change in {}, compared with leaving the word out", quoted(&self.target)),
        };
        (effects.iter().take(MAX_REASONS).map(|effect| (quoted(&effect.words), effect.size)).collect(), unit)
    }

    fn by_input(&self, by_feature: ArrayView1<f64>) -> Vec<f64> {
        let mut sums = HashMap::<&String, f64>::new();
        for (origins, effect) in self.pipeline.origins().iter().zip(by_feature) {
            origins.iter().for_each(|&input| *sums.entry(&self.pipeline.inputs()[input].name).or_default() += effect);
        }
        self.summaries.iter().map(|input| sums.get(&input.name).copied().unwrap_or(0.0)).collect()
    }

    /// For each input, how much the output would fall if it alone had its typical value.
    fn against_typical(&self, row: &Table, texts: &[String], output: usize) -> Result<Vec<f64>> {
        let typical = |input: &InputSummary| {
            if input.kind == ColumnType::Text { String::new() } else { input.typical(&self.expected) }
        };
        let typical: Vec<String> = self.summaries.iter().map(typical).collect();
        let unusual = (0..texts.len()).filter(|&input| texts[input] != typical[input]);
        let changed: Vec<usize> = unusual.take((MAX_WHAT_IF_CELLS / texts.len()).max(MAX_REASONS)).collect();
        // Each row but the last has one input changed.
        let column = |input: usize| {
            let Ok(place) = changed.binary_search(&input) else {
                return row.columns()[input].take(&vec![0; changed.len() + 1]);
            };
            let picks: Vec<u32> = (0..=changed.len()).map(|row| u32::from(row == place)).collect();
            self.summaries[input].read_texts(&[&texts[input], &typical[input]], &self.expected).take(&picks)
        };
        let outputs = self.outputs(&Table::new((0..texts.len()).map(column).collect())?)?;
        let mut effects = vec![0.0; texts.len()];
        for (place, &input) in changed.iter().enumerate() {
            effects[input] = outputs[[changed.len(), output]] - outputs[[place, output]];
        }
        Ok(effects)
    }
}
