use std::collections::BTreeMap;

use super::*;
use crate::Tokenizer;

const TEXTS: [&str; 4] = ["good good film", "bad film", "", "not good, not bad"];

fn analyzer(grams: NgramRange) -> Analyzer {
    Analyzer { tokenizer: Tokenizer::default(), grams, buckets: None }
}

fn fit(grams: NgramRange, counting: Counting) -> Vectorizer {
    Vectorizer::fit(analyzer(grams), TEXTS, VocabularyLimits::default(), counting)
}

/// "film 1, good 2".
fn row(vectorizer: &Vectorizer, text: &str) -> String {
    let row = vectorizer.transform([text]);
    let cells: BTreeMap<_, _> = row.columns.iter().map(|&id| vectorizer.term(id)).zip(row.values).collect();
    cells.iter().map(|(term, value)| format!("{term} {}", (value * 1e4).round() / 1e4)).collect::<Vec<_>>().join(", ")
}

#[test]
fn runs_of_words_and_characters_are_spelt() {
    let terms = |grams, text| analyzer(grams).terms(text, 99).join("|");
    assert_eq!(terms(NgramRange::up_to(3), "A b, c"), "a|a b|a b c|b|b c|c");
    assert_eq!(
        terms(NgramRange { shortest: 3, longest: 4, characters: true }, "Él y"),
        "␣él|␣él␣|él␣|él␣y|l␣y|l␣y␣|␣y␣"
    );
    assert_eq!(terms(NgramRange { shortest: 2, ..NgramRange::up_to(4) }, "很好看"), "很好看");
    assert_eq!(terms(NgramRange { shortest: 2, ..NgramRange::up_to(2) }, "one"), "");
}

#[test]
fn terms_are_counted_in_three_ways() {
    let text = "good film good unknown";
    assert_eq!(row(&fit(NgramRange::up_to(2), Counting::Count), text), "film 1, good 2, good film 1");
    assert_eq!(row(&fit(NgramRange::up_to(1), Counting::Binary), text), "film 1, good 1");
    assert_eq!(row(&fit(NgramRange::up_to(1), Counting::Log), text), "film 1, good 1.6931");
}

#[test]
fn rarity_and_norms_follow_their_formulas() {
    let mut vectorizer = fit(NgramRange::up_to(1), Counting::Count);
    vectorizer.apply_idf(0.0);
    // 2 ln(5/3) and ln(5/2).
    assert_eq!(row(&vectorizer, "good not good"), "good 1.0217, not 0.9163");
    for (power, expected) in
        [(1.0, "0.5272, not 0.4728"), (2.0, "0.7445, not 0.6677"), (f64::INFINITY, "1, not 0.8969")]
    {
        vectorizer.norm = Some(power);
        assert_eq!(row(&vectorizer, "good not good"), format!("good {expected}"));
    }
}

#[test]
fn hashing_keeps_every_count_in_few_buckets() {
    let hashed = Analyzer { buckets: Some(3), ..analyzer(NgramRange::up_to(2)) };
    let vectorizer = Vectorizer::fit(hashed, TEXTS, VocabularyLimits::default(), Counting::Count);
    assert!(vectorizer.len() <= 3);
    assert_eq!(vectorizer.transform(TEXTS).values.iter().sum::<f32>(), 15.0);
}

#[test]
fn a_large_vocabulary_gives_rising_columns_with_the_right_counts() {
    let text: String = (0..10_000).flat_map(|word| vec![format!("w{word} "); 1 + word % 3]).collect();
    let vectorizer =
        Vectorizer::fit(analyzer(NgramRange::up_to(1)), [&text], VocabularyLimits::default(), Counting::Count);
    let rows = vectorizer.transform([&text, "", &text]);
    assert_eq!(rows.starts, [0, 10_000, 10_000, 20_000]);
    assert!(rows.columns[10_000..].iter().copied().eq(0..10_000));
    let count = |id: &u32| 1.0 + vectorizer.term(*id)[1..].parse::<f32>().unwrap() % 3.0;
    assert_eq!(rows.values, rows.columns.iter().map(count).collect::<Vec<_>>());
}
