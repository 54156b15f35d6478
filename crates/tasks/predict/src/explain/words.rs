//! The most telling words and phrases of each class.

use std::cmp::Reverse;
use std::ops::Range;

use kindling_features::Pipeline;
use kindling_learn::Features;
use kindling_recipe::report::{BarSet, Bars, Block, Figure, Scale};
use kindling_recipe::words::{number, plural, quoted, rounded};
use kindling_task_common::evaluate::{GroundTruth, TrueValues};
use kindling_text::terms::Vectorizer;

const MAX_COLUMNS: usize = 3;
const MAX_GROUPS: usize = 12;
const MAX_BARS: usize = 12;
/// Imagined texts with each term, shared by all groups, so that a term of a few texts does not look infinitely telling.
const SMOOTHING: f64 = 4.0;

/// A block for each column of text. The first rows of the features are those of the answers.
pub(crate) fn discriminative_terms(pipeline: &Pipeline, features: &Features, answers: &GroundTruth) -> Vec<Block> {
    let (groups, mut first) = (Groups::of(answers), features.first_word());
    let mut blocks = Vec::new();
    for terms in pipeline.terms().iter().take(MAX_COLUMNS) {
        let columns = first..first + terms.vectorizer.len();
        first = columns.end;
        let all = texts_with_each(features, &columns, 0..answers.len());
        let set = |(title, rows): &(String, Vec<usize>)| BarSet {
            title: title.clone(),
            detail: plural(rows.len(), "text"),
            bars: bars(&terms.vectorizer, &texts_with_each(features, &columns, rows.iter().copied()), &all),
        };
        let sets: Vec<BarSet> = groups.0.iter().map(set).filter(|set| !set.bars.bars.is_empty()).collect();
        let title = match pipeline.terms().len() {
            1 => "The most telling words".into(),
            _ => format!("The most telling words of {}", quoted(&terms.column)),
        };
        let caption = "How many times as common a word or phrase is in these texts as in the others.";
        blocks.extend((!sets.is_empty()).then(|| Block::new(title, caption, Figure::BarSets(sets)).wide()));
    }
    blocks
}

/// The largest classes, or the low and the high numbers, each with its rows.
struct Groups(Vec<(String, Vec<usize>)>);

impl Groups {
    fn of(answers: &GroundTruth) -> Self {
        let mut groups: Vec<(String, Vec<usize>)> = match &answers.truth {
            TrueValues::Classes { classes, labels } => {
                let mut groups: Vec<_> = classes.names.iter().map(|name| (name.clone(), Vec::new())).collect();
                labels.iter().enumerate().for_each(|(row, &label)| groups[label as usize].1.push(row));
                groups
            }
            TrueValues::Numbers(numbers) => {
                let mean = numbers.iter().sum::<f64>() / numbers.len() as f64;
                let (high, low) = (0..numbers.len()).partition(|&row| numbers[row] > mean);
                vec![(format!("Above {}", number(mean)), high), (format!("Up to {}", number(mean)), low)]
            }
        };
        groups.sort_by_key(|(_, rows)| Reverse(rows.len()));
        groups.truncate(MAX_GROUPS);
        Self(groups)
    }
}

/// For each of the columns, how many of the rows have it.
fn texts_with_each(features: &Features, columns: &Range<usize>, rows: impl Iterator<Item = usize>) -> Vec<f64> {
    let mut counts = vec![0.0; columns.len()];
    for row in rows {
        let terms = features.row(row).split(columns.start).1.take_while(|&(term, _)| term < columns.len());
        terms.for_each(|(term, _)| counts[term] += 1.0);
    }
    counts
}

/// Terms are compared as shares of all a group's terms, so that longer texts do not make every word telling. Those
/// are shown that are both common in the group and much rarer elsewhere.
fn bars(vectorizer: &Vectorizer, own: &[f64], all: &[f64]) -> Bars {
    let (own_total, total): (f64, f64) = (own.iter().sum(), all.iter().sum());
    let (other_total, imagined) = (total - own_total, SMOOTHING / total);
    let rank_term = |(id, (own, all)): (u32, (&f64, &f64))| {
        let ratio = (own / own_total + imagined) / ((all - own) / other_total + imagined);
        (ratio > 1.2).then(|| (own * libm::log(ratio) * libm::log(ratio), id, ratio))
    };
    let mut ranked: Vec<(f64, u32, f64)> = (0..).zip(own.iter().zip(all)).filter_map(rank_term).collect();
    ranked.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
    let mut bars: Vec<(String, f64)> = Vec::new();
    for (_, id, ratio) in ranked {
        let term = vectorizer.term(id);
        // Beside “worst”, “the worst” says nothing new.
        let has = |phrase: &str, word: &str| phrase.split(' ').any(|part| part == word);
        if !bars.iter().any(|(shown, _)| has(term, shown) || has(shown, term)) {
            bars.push((term.into(), rounded(ratio, 3)));
        }
        if bars.len() == MAX_BARS {
            break;
        }
    }
    bars.sort_by(|a, b| b.1.total_cmp(&a.1));
    Bars { bars, scale: Scale::Linear }
}
