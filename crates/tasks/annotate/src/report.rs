//! What was found in all the texts.

use std::collections::BTreeMap;

use kindling_annotate::{EntityKind, PosTag, Sentiment};
use kindling_features::language;
use kindling_recipe::report::{BarSet, Bars, Block, Figure, Report, Scale, Section, Stat, Warning};
use kindling_recipe::words::{count, percent, plural};
use serde_json::json;

use super::counts::{Counts, RANKED_TAGS, WordCounts};
use super::source::AnnotateSource;

pub(super) const MARKED_UP: &str = "Marked up";
const SHOWN: usize = 8;

pub(super) fn report(source: &AnnotateSource, counts: &Counts) -> Report {
    let [sentences, tokens, entities]: [usize; 3] =
        [&counts.sentiments[..], &counts.tags, &counts.kinds].map(|all| all.iter().sum());
    let by_name = |names: Vec<&str>, counts: &[usize]| json!(names.into_iter().zip(counts).collect::<BTreeMap<_, _>>());
    let metrics = [
        ("texts", json!(counts.texts)),
        ("sentences", json!(sentences)),
        ("tokens", json!(tokens)),
        ("words", json!(counts.words)),
        ("misspelt", json!(counts.misspelt)),
        ("not_english", json!(counts.foreign)),
        ("entities", by_name(EntityKind::ALL.iter().map(|kind| kind.key()).collect(), &counts.kinds)),
        ("sentiment", by_name(Sentiment::ALL.map(Sentiment::label).into(), &counts.sentiments)),
    ];
    let share = |steps: &[usize]| percent(steps.iter().sum::<usize>() as f64 / sentences.max(1) as f64);
    let section = |title: &str, blocks| Section { title: title.into(), blocks };
    Report {
        verdict: format!(
            "{} and {} in {}",
            plural(sentences, "sentence"),
            plural(entities, "entity"),
            plural(counts.texts, "text")
        ),
        detail: format!(
            "Entities are names, dates and amounts. Of the sentences, {} are positive and {} negative. {} may be misspelt.",
            share(&counts.sentiments[3..]),
            share(&counts.sentiments[..2]),
            plural(counts.misspelt, "word")
        ),
        metrics: metrics.into_iter().map(|(key, value)| (key.into(), value)).collect(),
        warnings: foreign_warning(source, counts).into_iter().chain(truncated_warning(source)).collect(),
        sections: vec![
            section(MARKED_UP, vec![totals(counts)]),
            section("Entities", commonest_entities(counts).into_iter().collect()),
            section("Sentences", sentiment(counts)),
            section("Spelling", ranked("Commonest slips", "", vec![set("", "", &counts.typos)]).into_iter().collect()),
            section("Tokens", parts_of_speech(counts)),
        ],
    }
}

pub(super) const FOREIGN_EFFECT: &str =
    "The models know English only, so do not trust their marks on such text. Its spelling is not checked.";

fn foreign_warning(source: &AnnotateSource, counts: &Counts) -> Option<Warning> {
    language::warning(&source.text, &counts.foreign_rows, [counts.foreign, counts.texts], FOREIGN_EFFECT)
}

fn truncated_warning(source: &AnnotateSource) -> Option<Warning> {
    let message = format!(
        "The table of tokens stops after row {} of {}, or it would be too large. The other tables have every row.",
        count(source.listed_rows),
        count(source.text.len())
    );
    (source.listed_rows < source.text.len()).then(|| Warning::new("truncated", "Not every token is listed.", message))
}

fn totals(counts: &Counts) -> Block {
    let stat = |label: &str, value| Stat::new(label, count(value), "");
    let kinds = EntityKind::ALL.iter().zip(counts.kinds).map(|(kind, found)| stat(kind.label(), found));
    let stats = [stat("Words", counts.words)].into_iter().chain(kinds).chain([stat("Misspelt", counts.misspelt)]);
    Block::new("In all the texts", "", Figure::Stats(stats.collect())).wide()
}

fn set(title: &str, detail: &str, ranking: &WordCounts) -> BarSet {
    BarSet { title: title.into(), detail: detail.into(), bars: Bars { bars: ranking.top(SHOWN), scale: Scale::Linear } }
}

/// `None` if all the sets are empty.
fn ranked(title: &str, caption: &str, mut sets: Vec<BarSet>) -> Option<Block> {
    sets.retain(|set| !set.bars.bars.is_empty());
    (!sets.is_empty()).then(|| Block::new(title, caption, Figure::BarSets(sets)))
}

fn commonest_entities(counts: &Counts) -> Option<Block> {
    let of = |kind: EntityKind| {
        set(kind.label(), &plural(counts.kinds[kind as usize], "mention"), &counts.entities[kind as usize])
    };
    let kinds = [
        EntityKind::Person,
        EntityKind::Place,
        EntityKind::Organisation,
        EntityKind::Date,
        EntityKind::Money,
        EntityKind::Percent,
    ];
    ranked("Most mentioned", "In a date, X stands for a digit that the text does not give.", kinds.map(of).into())
}

fn shares(bars: impl Iterator<Item = (&'static str, usize)>, total: usize) -> Figure {
    let bars = bars.map(|(label, own)| (label.into(), own as f64 / total.max(1) as f64)).collect();
    Figure::Bars(Bars { bars, scale: Scale::Share })
}

fn sentiment(counts: &Counts) -> Vec<Block> {
    let steps = Sentiment::ALL.map(Sentiment::label).into_iter().zip(counts.sentiments).rev();
    let steps = Block::new(
        "Sentiment",
        "The share of the sentences on each step.",
        shares(steps, counts.sentiments.iter().sum()),
    );
    let words = vec![set("Positive", "", &counts.sentiment_words[1]), set("Negative", "", &counts.sentiment_words[0])];
    [steps].into_iter().chain(ranked("The words behind it", "How often each counted.", words)).collect()
}

fn parts_of_speech(counts: &Counts) -> Vec<Block> {
    let mut tags: Vec<_> = PosTag::ALL.iter().map(|tag| tag.label()).zip(counts.tags).filter(|own| own.1 > 0).collect();
    tags.sort_by_key(|&(_, own)| usize::MAX - own);
    let all = shares(tags.into_iter().take(SHOWN), counts.tags.iter().sum());
    let lemmas = RANKED_TAGS.iter().zip(&counts.lemmas).map(|(tag, ranking)| set(tag.label(), "", ranking));
    let all = Block::new("Parts of speech", "The commonest, with their share of the tokens.", all);
    [all].into_iter().chain(ranked("Commonest words", "By their dictionary forms.", lemmas.collect())).collect()
}
