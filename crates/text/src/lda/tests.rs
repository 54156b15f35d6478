use kindling_numeric::random::seeded;
use rand::RngExt;

use super::*;

const WORDS: usize = 36;

/// Three themes of twelve words each. Half of the documents are on the first, a third on the second.
fn themed(documents: usize, length: usize) -> Vec<Vec<u32>> {
    let mut random = seeded(3);
    let document =
        |n: usize| (0..length).map(|_| 12 * [0, 0, 0, 1, 1, 2][n % 6] + random.random_range(0..12)).collect();
    (0..documents).map(document).collect()
}

fn slices(documents: &[Vec<u32>]) -> Vec<&[u32]> {
    documents.iter().map(Vec::as_slice).collect()
}

fn fit(documents: &[Vec<u32>], topics: usize) -> Lda {
    Lda::fit(&slices(documents), WORDS, &LdaSettings::new(topics, 60, 1), &mut |_| {}).unwrap()
}

fn themes(model: &Lda) -> Vec<Vec<u32>> {
    let themes = |top: Vec<(u32, f64)>| {
        let mut themes: Vec<u32> = top.iter().map(|(word, _)| word / 12).collect();
        themes.dedup();
        themes
    };
    model.top_words(12).into_iter().map(themes).collect()
}

#[test]
fn short_documents_give_back_their_themes_the_largest_first() {
    let documents = themed(300, 5);
    let model = fit(&documents, 3);
    assert_eq!(themes(&model), [[0], [1], [2]]);
    for (size, wanted) in model.sizes().iter().zip([3.0, 2.0, 1.0]) {
        assert!((size - wanted / 6.0).abs() < 0.01, "{size}");
    }
    assert!(model.alphas.iter().all(|&alpha| alpha < 0.05), "documents on one theme: {:?}", model.alphas);
    assert!(model.is_valid(WORDS) && !model.is_valid(WORDS + 1));
    assert_eq!(model, fit(&documents, 3));
}

#[test]
fn the_loss_falls_to_that_of_the_true_themes() {
    let mut losses = Vec::new();
    let mut watch = |progress| {
        if let Progress::Round { training, .. } = progress {
            losses.push(training);
        }
    };
    Lda::fit(&slices(&themed(120, 30)), WORDS, &LdaSettings::new(3, 45, 1), &mut watch).unwrap();
    assert_eq!(losses.len(), 5);
    assert!((losses[4] - libm::log(12.0)).abs() < 0.03, "{losses:?}");
}

#[test]
fn a_mix_is_the_share_of_the_words_on_each_theme() {
    let model = fit(&themed(300, 5), 3);
    let mut inference = model.inference();
    let rounded = |shares: &[f32]| shares.iter().map(|share| (share * 4.0).round() / 4.0).collect::<Vec<_>>();
    assert_eq!(rounded(inference.mix(&[0, 30, 1, 2])), [0.75, 0.0, 0.25]);
    assert_eq!(rounded(&inference.responsibilities_of(2, &[0, 30, 1, 2])), [0.0, 1.0, 0.0, 0.0]);
    assert_eq!(rounded(inference.mix(&[[13; 900], [3; 900]].concat())), [0.5, 0.5, 0.0]);
    assert_eq!(inference.mix(&[]), [0.0; 3]);
}

#[test]
fn one_huge_document_has_the_themes_of_its_passages() {
    let book = themed(12, LONGEST_PASSAGE).concat();
    assert_eq!(themes(&fit(&[book], 3)), [[0], [1], [2]]);
}

#[test]
fn coherence_is_one_for_words_that_never_part_and_minus_one_for_those_that_never_meet() {
    let model = Lda { alphas: vec![0.1], beta: 0.01, starts: vec![0, 1, 2, 2], cells: vec![[0, 5], [0, 5]] };
    assert_eq!(model.coherence(&[&[0, 1, 1], &[2], &[]]), [(1.0 - 1.0 - 1.0) / 3.0]);
    assert_eq!(model.coherence(&[&[0, 1, 2]]), [0.0]);
}

#[test]
fn more_topics_than_words_are_fitted_but_no_words_are_refused() {
    let model = fit(&[vec![7], vec![]], 9);
    assert!(model.is_valid(WORDS) && model.inference().mix(&[7, 8]).iter().all(|share| share.is_finite()));
    assert!(Lda::fit(&[&[]], WORDS, &LdaSettings::new(2, 5, 0), &mut |_| {}).is_err());
}
