//! Text in a Spark pipeline: the steps on words, and the default TF-IDF.

use kindling_recipe::Language;
use kindling_recipe::steps::{Counting, Step};

use super::Script;
use super::features::{Features, Form};
use super::python::{switch, text, texts};
use super::steps::{Draft, Translated, UNKNOWN};

/// Words lie between HTML tags and whatever is no letter or digit.
pub(super) const GAPS: &str = r#"pattern=r"</?[a-zA-Z][^<>]*>|[^\p{L}\p{M}\p{N}'_]|\B'|'\B""#;
pub(super) const WORDS_DIFFER: &str =
    "Words are found by a simpler rule, which drops emoji and does not cut up scripts without spaces.";

/// From this many texts, a term must be in two of them.
const MANY_TEXTS: u32 = 100;

/// A Python expression for the stop words of a language, and some more.
pub(super) fn stop_words(script: &mut Script, language: Language, own: &[String]) -> String {
    let languages = if language == Language::Automatic { script.origin.languages.clone() } else { vec![language] };
    let mut lists = Vec::new();
    for language in languages.into_iter().filter(|&language| language != Language::None) {
        match language {
            Language::Automatic | Language::Arabic | Language::Greek | Language::Romanian => {
                script.note(format!("Spark has no stop words for {}.", language.label()));
            }
            _ => {
                script.note("The stop words are Spark's.");
                lists.push(format!("StopWordsRemover.loadDefaultStopWords({})", text(language.key())));
            }
        }
    }
    lists.extend((lists.is_empty() || !own.is_empty()).then(|| texts(own)));
    lists.join(" + ")
}

impl Features<'_, '_> {
    /// The column at this place as a text without gaps.
    fn text(&mut self, at: usize) -> String {
        let column = self.slots[at].column.clone();
        if self.slots[at].form == Form::Label { self.sql(&column, "text", "coalesce(string(#), '')") } else { column }
    }

    /// The column at this place as a list of words.
    fn words(&mut self, at: usize, lower_case: bool) -> String {
        if matches!(self.slots[at].form, Form::Words | Form::Terms) {
            return self.slots[at].column.clone();
        }
        self.script.note(WORDS_DIFFER);
        let (text, case) = (self.text(at), if lower_case { "" } else { ", toLowercase=False" });
        self.one("RegexTokenizer", &text, "words", &format!(", {GAPS}{case}"))
    }

    fn grams(&mut self, words: &str, shortest: u32, longest: u32) -> String {
        let gram = |n| if n == 1 { words.into() } else { self.one("NGram", words, "grams", &format!(", n={n}")) };
        match &(shortest..=longest).map(gram).collect::<Vec<String>>()[..] {
            [only] => only.clone(),
            all => self.sql(words, "terms", &format!("concat(`{}`)", all.join("`, `"))),
        }
    }

    /// What a text becomes if no step has counted it.
    pub(super) fn tf_idf(&mut self, at: usize, most_terms: usize) -> String {
        let mut terms = self.words(at, true);
        match (self.slots[at].form, self.script.origin.recipe.task.predicts()) {
            (Form::Text | Form::Words, true) => terms = self.grams(&terms, 1, 2),
            (Form::Text, false) => {
                let settings = format!(", stopWords={}", stop_words(self.script, Language::Automatic, &[]));
                terms = self.one("StopWordsRemover", &terms, "kept", &settings);
            }
            _ => {}
        }
        self.script.note("TF-IDF takes a term's count and not its logarithm, and gives common terms less weight.");
        let fewest = if self.script.origin.rows < MANY_TEXTS { 1 } else { 2 };
        let counts =
            self.one("CountVectorizer", &terms, "counts", &format!(", vocabSize={most_terms}, minDF={fewest}"));
        let weights = self.one("IDF", &counts, "weights", "");
        self.one("Normalizer", &weights, "unit", "")
    }

    fn binary(&mut self, counting: Counting) -> &'static str {
        if counting == Counting::Log {
            self.script.note("Terms are counted in full, where the recipe takes the logarithm.");
        }
        switch(counting == Counting::Binary)
    }
}

pub(super) fn translate(draft: &mut Draft, step: &Step) -> Translated {
    let takes: &[Form] = match step {
        Step::RemoveHtml(_) | Step::Tokenize(_) | Step::RegexTokenize(_) => &[Form::Text],
        Step::Ngrams(settings) if settings.characters => return Err("Spark joins only words"),
        Step::StopWords(_) | Step::FilterWords(_) | Step::Ngrams(_) => &[Form::Text, Form::Words],
        Step::CountVectorize(_) | Step::HashingTf(_) | Step::DocumentVectors(_) => {
            &[Form::Text, Form::Words, Form::Terms]
        }
        Step::Idf(_) => &[Form::Text, Form::Words, Form::Terms, Form::Counts],
        _ => return Err(UNKNOWN),
    };
    for at in draft.choose(takes, &[Form::Label])? {
        let features = &mut *draft.features;
        let (column, form, how) = match step {
            Step::RemoveHtml(_) => {
                let text = features.text(at);
                (features.sql(&text, "plain", "regexp_replace(#, '</?[a-zA-Z][^<>]*>', ' ')"), Form::Text, "")
            }
            Step::Tokenize(settings) => (features.words(at, settings.lower_case), Form::Words, "words"),
            Step::RegexTokenize(settings) => {
                let (pattern, gaps, lower) =
                    (text(&settings.pattern), switch(settings.gaps), switch(settings.lower_case));
                let (text, settings) =
                    (features.text(at), format!(", pattern={pattern}, gaps={gaps}, toLowercase={lower}"));
                features.script.note("The tokeniser's pattern is read by Java's rules.");
                (features.one("RegexTokenizer", &text, "words", &settings), Form::Words, "words")
            }
            Step::StopWords(settings) => {
                let words = features.words(at, true);
                let settings =
                    format!(", stopWords={}", stop_words(features.script, settings.language, &settings.words));
                (features.one("StopWordsRemover", &words, "kept", &settings), Form::Words, "")
            }
            Step::FilterWords(settings) => {
                let letters = if settings.letters_only { r" AND word RLIKE r'^[\p{L}\p{M}\x27]+$'" } else { "" };
                let test = format!("length(word) BETWEEN {} AND {}{letters}", settings.shortest, settings.longest);
                let words = features.words(at, true);
                (features.sql(&words, "kept", &format!("filter(#, word -> {test})")), Form::Words, "")
            }
            Step::Ngrams(settings) => {
                let (words, shortest) = (features.words(at, true), settings.shortest.unwrap_or(settings.n));
                (features.grams(&words, shortest.min(settings.n), settings.n), Form::Terms, "n-grams")
            }
            Step::CountVectorize(settings) => {
                // From 1 up, Spark would take the share for a count.
                let most =
                    if settings.max_share < 1.0 { format!(", maxDF={:?}", settings.max_share) } else { String::new() };
                let (size, fewest, binary) =
                    (settings.vocabulary_size, settings.min_documents, features.binary(settings.counting));
                let (words, settings) =
                    (features.words(at, true), format!(", vocabSize={size}, minDF={fewest}{most}, binary={binary}"));
                (features.one("CountVectorizer", &words, "counts", &settings), Form::Counts, "")
            }
            Step::HashingTf(settings) => {
                let settings =
                    format!(", numFeatures={}, binary={}", settings.buckets, features.binary(settings.counting));
                let words = features.words(at, true);
                (features.one("HashingTF", &words, "counts", &settings), Form::Counts, "")
            }
            Step::Idf(settings) => {
                let mut counts = features.slots[at].column.clone();
                if features.slots[at].form != Form::Counts {
                    counts = features.words(at, true);
                    counts = features.one("CountVectorizer", &counts, "counts", "");
                }
                (
                    features.one("IDF", &counts, "weights", &format!(", minDocFreq={}", settings.min_documents)),
                    Form::Counts,
                    "",
                )
            }
            Step::DocumentVectors(settings) => {
                features.script.note("A document's vector is the average of its words', from Spark's skip-gram.");
                let settings = format!(
                    ", vectorSize={}, windowSize={}, maxIter={}, minCount={}, seed={}",
                    settings.dimensions,
                    settings.window,
                    settings.passes.unwrap_or(5),
                    settings.min_count.unwrap_or(2),
                    features.script.origin.recipe.seed()
                );
                let words = features.words(at, true);
                let vector = features.one("Word2Vec", &words, "vector", &settings);
                draft.add(&[at], Vec::new(), vector, Form::Vector);
                continue;
            }
            _ => return Err(UNKNOWN),
        };
        draft.change(at, column, form, how);
    }
    Ok(())
}
