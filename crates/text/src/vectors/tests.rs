use kindling_numeric::random::seeded;
use kindling_recipe::tasks::embed::EmbedSettings;
use rand::RngExt;

use super::*;
use crate::VocabularyLimits;

/// Each text draws its words from one of four subjects: "a0" to "a9", and so on.
fn texts() -> Vec<String> {
    let mut random = seeded(1);
    let mut text = |subject| (0..20).map(|_| format!("{subject}{} ", random.random_range(0..10u32))).collect();
    ['a', 'b', 'c', 'd'].repeat(50).into_iter().map(&mut text).collect()
}

fn train(texts: &[String], settings: &EmbedSettings) -> Embedding {
    let read = Corpus::read(texts, &Tokenizer::default(), VocabularyLimits::default()).unwrap();
    let hyperparameters = EmbeddingHyperparameters::new(settings, read.0.tokens().len() as u64);
    Embedding::train(read, Tokenizer::default(), hyperparameters, 18, &mut |_| {}).unwrap()
}

fn by(method: VectorMethod) -> EmbedSettings {
    EmbedSettings { method, passes: Some(15), ..EmbedSettings::default() }
}

fn imported(rows: &[(&str, [f32; 3])]) -> Embedding {
    let mut vectors = Vectors::zeros(rows.len(), 3);
    rows.iter().enumerate().for_each(|(row, (_, cells))| vectors.row_mut(row).copy_from_slice(cells));
    Embedding::import(&rows.iter().map(|row| row.0).collect::<Vec<_>>(), vectors).unwrap()
}

fn royals() -> Embedding {
    let (man, woman, king, queen) = ([1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [1.0, 0.0, 1.0], [0.0, 1.0, 1.0]);
    imported(&[("man", man), ("woman", woman), ("king", king), ("kingdom", [0.5, 0.0, 2.0]), ("queen", queen)])
}

fn assert_subjects_are_found(embedding: &Embedding) {
    for (word, spelling) in (0..).zip(embedding.vocabulary.words()) {
        let nearest = embedding.nearest(&[(word, 1.0)], 9);
        let is_akin = |&(other, _): &(u32, f32)| embedding.vocabulary.word(other)[..1] == spelling[..1];
        assert!(nearest.iter().all(is_akin), "{spelling} by {:?}", embedding.hyperparameters);
    }
}

#[test]
fn every_method_finds_the_subjects_of_words_and_of_new_texts() {
    for &method in VectorMethod::ALL {
        let embedding = train(&texts(), &by(method));
        assert_subjects_are_found(&embedding);
        let mut embedder = embedding.embedder();
        // DM's vector holds only what a word's neighbours do not tell, which here is which words of a subject occur.
        let akin = if method == VectorMethod::Dm { "a3 a1 a2 a1" } else { "a4 a5 a6" };
        let [first, akin, other, unknown, again] =
            ["a1 a2 a3", akin, "b1 b2 b3", "zz", "A1, a2 zz a3"].map(|text| embedder.embed(text).to_vec());
        assert!(cosine(&first, &akin) > cosine(&first, &other) + 0.3, "{method:?}");
        assert_eq!((unknown, again), (vec![0.0; 18], first));
    }
}

#[test]
fn one_huge_document_and_many_negatives_work_too() {
    assert_subjects_are_found(&train(&[texts().concat()], &EmbedSettings { negatives: 13, ..by(VectorMethod::Dbow) }));
}

#[test]
fn the_seed_decides_the_vectors() {
    let with = |seed| train(&texts(), &EmbedSettings { seed, ..by(VectorMethod::Cbow) }).words;
    assert!(with(1) == with(1) && with(1) != with(2));
}

#[test]
fn less_text_gets_more_passes_and_keeps_rarer_words() {
    let chosen = |words| EmbeddingHyperparameters::new(&EmbedSettings::default(), words);
    let found = [500, 200_000, 10_000_000]
        .map(chosen)
        .map(|hyperparameters| (hyperparameters.passes, hyperparameters.min_count));
    assert_eq!(found, [(50, 1), (22, 3), (5, 5)]);
}

#[test]
fn sums_leave_out_their_own_words() {
    let embedding = royals();
    let terms =
        [("King", 1.0), ("man", -1.0), ("woman", 1.0)].map(|(word, sign)| (embedding.find(word).unwrap(), sign));
    let found: Vec<_> = embedding.nearest(&terms, 5).iter().map(|&(word, _)| embedding.vocabulary.word(word)).collect();
    assert_eq!(found, ["queen", "kingdom"]);
}

#[test]
fn slips_and_beginnings_give_near_spellings() {
    let found = ["kign", "kin", "wooomn", "qeuen", "zebra"].map(|typed| royals().near_spellings(typed, 3));
    assert_eq!(found, [vec![2], vec![2, 3], vec![], vec![4], vec![]]);
}

#[test]
fn the_text_format_has_a_header_and_no_space_within_a_word() {
    let text = imported(&[("\"", [0.5, -1.0, 0.0]), ("a b", [0.0, 0.0, 0.25])]).to_text();
    assert_eq!(text, "2 3\n\" 0.500000 -1.000000 0.000000\na_b 0.000000 0.000000 0.250000\n");
}

#[test]
fn the_map_keeps_neighbours_together() {
    let embedding = train(&texts(), &by(VectorMethod::SkipGram));
    let vectors: Vec<_> = (0..39).map(|word| embedding.vector(word)).collect();
    let places = tsne(&vectors, 0);
    for (word, [x, y]) in (0..).zip(&places) {
        let closeness = (0..).zip(&places).map(|(other, [a, b])| (other, -(x - a).hypot(y - b)));
        let subject = |word| &embedding.vocabulary.word(word)[..1];
        assert!(highest(closeness, 5).iter().all(|&(other, _)| subject(other) == subject(word)));
    }
    for few in 1..5 {
        assert!(tsne(&vec![&[0.0; 3][..]; few], 0).as_flattened().iter().all(|place| place.is_finite()));
    }
}
