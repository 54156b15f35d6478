//! What a run says, and its files.

use kindling_recipe::Result;
use kindling_recipe::progress::Watcher;
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::{Axis, BarSet, Block, Figure, Mark, Plot, Report, Scale, Section, Series, Stat, Warning};
use kindling_recipe::words::{count, number, plural, quoted};
use kindling_runtime::Outcome;
use kindling_table::{Column, Table};
use kindling_text::vectors::EmbeddingHyperparameters;

use super::EmbedModel;
use super::import::VectorTable;

pub(super) const MAP_TAB: &str = "Map";
pub(super) const WORDS_TAB: &str = "Words";
pub(super) const DOCUMENTS_TAB: &str = "Documents";
pub(super) const DOCUMENTS: &str = "documents.csv";

/// The most numbers that the documents' vectors may have in all.
const MAX_CELLS: usize = 10_000_000;
/// With fewer words of text, many neighbours are chance.
const LITTLE_TEXT: u64 = 100_000;

pub(super) struct Run<'a> {
    pub text: Option<&'a Column>,
    pub vector_table: Option<&'a VectorTable>,
    pub losses: Vec<f64>,
    pub max_words: u32,
}

pub(super) fn outcome(model: EmbedModel, run: &Run, watch: Watcher) -> Result<Outcome> {
    let (embedding, vocabulary) = (&model.embedding, model.embedding.vocabulary());
    let mut outcome = Outcome::new(report(&model, run));
    if run.vector_table.is_none() {
        let words = Column::from_texts("word", ColumnType::Id, vocabulary.words().map(Some));
        let counts = Column::from_numbers("count", counts(&model).map(f64::from).collect());
        let caption = "Every word that has a vector, and how often it occurs.";
        outcome = outcome.with_table(["words.csv", WORDS_TAB, caption], Table::new(vec![words, counts])?);
        let caption = "In word2vec's text format, which gensim and Kindling read.";
        outcome = outcome.with_file(["vectors.txt", "Word vectors", caption], embedding.to_text().into_bytes());
    }
    if let Some(text) = run.text {
        let rows = text.len().min(MAX_CELLS / embedding.dimensions());
        let (vectors, warning) = model.vectors_of(text, rows, watch)?;
        outcome.report.warnings.extend(warning);
        let naming = [DOCUMENTS, DOCUMENTS_TAB, "Each row's vector, to predict from or to find groups by."];
        outcome = if rows == text.len() {
            outcome.with_columns(naming, vectors)
        } else {
            let message = format!(
                "Only the first {} of {} are given vectors here and are searched. Score the file to get them all, or \
                 lower “Dimensions”.",
                plural(rows, "row"),
                quoted(text.name())
            );
            outcome.report.warnings.push(Warning::new("truncated", "Not every document is listed.", message));
            outcome.with_table(naming, vectors)
        };
    }
    outcome.with_model(model)
}

fn counts(model: &EmbedModel) -> impl Iterator<Item = u32> {
    let vocabulary = model.embedding.vocabulary();
    (0..vocabulary.len() as u32).map(|word| vocabulary.count(word))
}

fn report(model: &EmbedModel, run: &Run) -> Report {
    let (words, dimensions) = (model.embedding.vocabulary().len(), model.embedding.dimensions());
    let section = |title: &str, blocks| Section { title: title.into(), blocks };
    let mut report = Report {
        verdict: format!("Imported the vectors of {}", plural(words, "word")),
        detail: format!(
            "Each is a list of {}, and words that are used alike lie close together.",
            plural(dimensions, "number")
        ),
        metrics: [("words", words), ("dimensions", dimensions)].map(|(key, n)| (key.into(), n.into())).into(),
        sections: vec![section(MAP_TAB, vec![neighbours(model)]), section(WORDS_TAB, Vec::new())],
        ..Report::default()
    };
    report.sections.extend(run.text.map(|_| section(DOCUMENTS_TAB, Vec::new())));
    if let (Some(hyperparameters), Some(text)) = (model.embedding.hyperparameters(), run.text) {
        let read: u64 = counts(model).map(u64::from).sum();
        let (name, amount) = (quoted(text.name()), plural(read as usize, "word"));
        report.verdict = format!("Learnt how {} are used", plural(words, "word"));
        report.detail = format!(
            "{} read {amount} in {name}. Each word is now a list of {}, and words that are used alike lie close together.",
            model.method(),
            plural(dimensions, "number")
        );
        report.metrics.extend([("tokens".into(), read.into()), ("passes".into(), hyperparameters.passes.into())]);
        report.sections.push(section("Training", training(hyperparameters, &run.losses)));
        if read < LITTLE_TEXT {
            let message = format!(
                "With only {amount} in {name}, many neighbours are chance, above all for rare words. Use more text, or \
                 ready-made vectors."
            );
            report.warnings.push(Warning::new("little_text", "There is little text to learn from.", message));
        }
    }
    if let Some(vector_table) = run.vector_table.filter(|vector_table| vector_table.words.len() > words) {
        let why = match words == run.max_words as usize {
            true => "Raise “Most words” to take more.",
            false => "The others repeat a word, or have a gap.",
        };
        let message = format!("{} of the {} are used. {why}", count(words), plural(vector_table.words.len(), "vector"));
        report.warnings.push(Warning::new("truncated", "Some vectors are left out.", message));
    }
    report
}

fn neighbours(model: &EmbedModel) -> Block {
    let set = |word| BarSet {
        title: model.spelling(word).into(),
        detail: String::new(),
        bars: model.bars(&model.embedding.nearest(&[(word, 1.0)], 6)),
    };
    let sets = Figure::BarSets(model.example_words(6).into_iter().map(set).collect());
    Block::new("Some common words and their nearest", "A likeness of 1 is the same, and 0 is unrelated.", sets).wide()
}

fn training(hyperparameters: &EmbeddingHyperparameters, losses: &[f64]) -> Vec<Block> {
    let stat = |(label, value, help): (&str, f64, &str)| Stat::new(label, number(value), help);
    let stats = [
        ("Passes", hyperparameters.passes.into(), "How often the text was read."),
        ("Least count", hyperparameters.min_count.into(), "Rarer words have no vector."),
        ("Subsampling", hyperparameters.subsample, "Words with a larger share of the text were often skipped."),
        ("Learning rate", hyperparameters.learning_rate, "The size of the first steps."),
    ];
    let series = vec![Series::new("Error", Mark::Line, (1..).zip(losses).map(|(pass, &loss)| [f64::from(pass), loss]))];
    let plot = Plot { x: Axis::new("Pass", Scale::Linear), y: Axis::new("Squared error", Scale::Linear), series };
    vec![
        Block::new(
            "Settings",
            "Those that you left out follow the amount of text.",
            Figure::Stats(stats.map(stat).into()),
        )
        .wide(),
        Block::new("Learning", "How badly it told a word's neighbours from random words.", Figure::Plot(plot)).wide(),
    ]
}
