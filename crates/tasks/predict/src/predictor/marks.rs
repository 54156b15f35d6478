//! Which words of a text drove an answer. Each is left out in turn, so this serves any steps and any learner.

use std::collections::BTreeMap;
use std::ops::Range;

use kindling_features::Pipeline;
use kindling_features::cells::every_row;
use kindling_learn::Fitted;
use kindling_recipe::Result;
use kindling_recipe::read::ColumnType;
use kindling_table::{Column, Table};
use kindling_text::{Tokenizer, mark};
use ndarray::ArrayView1;

/// About how much text is scored for one answer.
const TRIED_BYTES: usize = 600_000;
/// The most tries where text becomes a vector, which is far slower than counting its terms.
const FEW_TRIES: usize = 50;
/// Words that count for less than this share of the strongest are not marked.
const MIN_EFFECT: f64 = 0.2;

/// A word, or a stretch of a long text, with how much it adds to the logits or to the number.
pub(crate) struct WordEffect {
    pub words: String,
    spans: Vec<Range<usize>>,
    pub size: f64,
}

/// The effects on one output of the words in one column of a table of one row, the strongest first.
pub(crate) fn effects(
    pipeline: &Pipeline,
    fitted: &Fitted,
    row: &Table,
    name: &str,
    output: usize,
) -> Result<Vec<WordEffect>> {
    let text = row.column(name)?.text(0).unwrap_or_default();
    let limit = (TRIED_BYTES / text.len().max(1)).min(if pipeline.terms().is_empty() { FEW_TRIES } else { usize::MAX });
    let mut effects = suspects(&text, limit.max(1));
    let tries: Vec<String> = effects.iter().map(|effect| without(&text, &effect.spans)).collect();
    let column = |column: &Column| match column.name() == name {
        true => Column::from_texts(name, ColumnType::Text, tries.iter().map(|t| Some(&**t)).chain([Some(&*text)])),
        false => column.take(&vec![0; tries.len() + 1]),
    };
    let table = Table::new(row.columns().iter().map(column).collect())?;
    let outputs = fitted.predict(pipeline.transform(&table, &every_row(table.rows()))?.all())?;
    let whole = score(outputs.row(tries.len()), output);
    effects.iter_mut().zip(outputs.rows()).for_each(|(effect, rest)| effect.size = whole - score(rest, output));
    effects.sort_by(|a, b| b.size.abs().total_cmp(&a.size.abs()));
    let faintest = MIN_EFFECT * effects.first().map_or(0.0, |strongest| strongest.size.abs());
    effects.retain(|effect| effect.size.abs() > faintest.max(1e-9));
    Ok(effects)
}

/// The text in pieces, each with its effect as a share of the strongest.
pub(crate) fn pieces(text: &str, effects: &[WordEffect]) -> Vec<(String, f64)> {
    let spans = effects.iter().flat_map(|effect| effect.spans.iter().map(|span| (span.clone(), effect.size)));
    let mut pieces = mark(text, spans);
    let strongest = pieces.iter().map(|(_, size)| size.abs()).fold(f64::MIN_POSITIVE, f64::max);
    pieces.iter_mut().for_each(|(_, size)| *size /= strongest);
    pieces
}

/// Each distinct word or, if those are more than `limit`, that many stretches.
fn suspects(text: &str, limit: usize) -> Vec<WordEffect> {
    let (mut words, mut all) = (BTreeMap::<String, Vec<Range<usize>>>::new(), Vec::new());
    Tokenizer::default().for_each(text, |word, span| {
        words.entry(word.into()).or_default().push(span.clone());
        all.push(span);
    });
    if words.len() <= limit {
        return words.into_iter().map(|(words, spans)| WordEffect { words, spans, size: 0.0 }).collect();
    }
    let stretch = |spans: &[Range<usize>]| {
        let span = spans[0].start..spans[spans.len() - 1].end;
        WordEffect { words: text[span.clone()].into(), spans: vec![span], size: 0.0 }
    };
    all.chunks(all.len().div_ceil(limit)).map(stretch).collect()
}

/// The spans rise, and may overlap.
fn without(text: &str, spans: &[Range<usize>]) -> String {
    let (mut rest, mut from) = (String::new(), 0);
    for span in spans {
        rest.extend([&text[from..span.start.max(from)], " "]);
        from = span.end;
    }
    rest + &text[from..]
}

/// Logits still tell words apart when the probability is nearly 1.
fn score(outputs: ArrayView1<f64>, output: usize) -> f64 {
    if outputs.len() == 1 {
        return outputs[0];
    }
    let others: f64 = outputs.indexed_iter().filter(|&(class, _)| class != output).map(|(_, chance)| chance).sum();
    libm::log(outputs[output].max(1e-300)) - libm::log(others.max(1e-300))
}
