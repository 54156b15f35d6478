use super::About;
use crate::Language;
use crate::export::Format;
use crate::settings::{ColumnName, Settings};
use crate::steps::PartsOfSpeech;

pub const ABOUT: About = About {
    title: "Find topics",
    methods: "Latent Dirichlet allocation (LDA)",
    help: "Finds what a column of texts is about, and how much of each text is on each topic.",
    how_it_works: "A topic is a set of words that turn up together. Every word starts in a random topic, and then \
                   moves again and again to one that is common in its text and that often has this word. The topics \
                   settle by themselves.",
    takes_features: false,
    trains: true,
    reads_lists: false,
    exports: &[Format::Pyspark],
    bytes_a_row: 0,
    asks: &["text", "k", "date", "phrase_words"],
    settings: TopicSettings::declared,
};

crate::settings! {
    TopicSettings {
        /// The column of texts. If not set, the likeliest one.
        "Text" text: Option<ColumnName> = None;
        /// How many to find. If not set, several numbers are tried.
        "Topics" k: Option<u32> = None, 2 to 200;
        /// A column of dates or years, to follow the topics over time. If not set, the first column of dates.
        "Date" date: Option<ColumnName> = None;
        /// With 2 or 3, words that keep together count as one, such as “prime minister”.
        "Words in a phrase" phrase_words: u32 = 1, 1 to 3;
        /// Whose small words, such as “the”, are left out.
        "Language" language: Language = Language::Automatic;
        /// Other words to leave out.
        "Your own stop words" stop_words: Vec<String> = Vec::new();
        /// Counts “mice” as “mouse”. For English.
        "Dictionary forms (lemmas)" lemmas: bool = false;
        /// The kinds of word that stay. For English.
        "Parts of speech" parts_of_speech: PartsOfSpeech = PartsOfSpeech::All;
        /// Puts the likeliest word in the place of a misspelt one. For English.
        "Correct spelling" correct_spelling: bool = false;
        /// Shorter words are left out.
        "Shortest word" min_length: u32 = 3, 1 to 20;
        /// Rarer words are left out. If not set, 5, or less for little text.
        "Least count of a word" min_count: Option<u32> = None, 1 to 1_000_000;
        /// A word in more of the texts is left out. If not set, a half, unless the texts are few or long.
        "Largest share of texts" max_share: Option<f64> = None, 0.001 to 1;
        /// Only this many of the commonest words are kept.
        "Most words" max_words: u32 = 50_000, 10 to 1_000_000;
        /// How often each word may change its topic. If not set, 400, or down to 150 for much text.
        "Sweeps" iterations: Option<u32> = None, 1 to 10_000;
        /// Larger gives a text more topics. If not set, it is learnt.
        "Alpha" alpha: Option<f64> = None, 0.001 to 100;
        /// Larger gives a topic more words.
        "Beta" beta: f64 = 0.01, 0.0001 to 10;
        /// Starts the random choices. The same seed gives the same result.
        "Seed" seed: u32 = 0;
    }
}
