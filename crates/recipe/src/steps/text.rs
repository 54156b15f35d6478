//! The settings of the steps that turn text into numbers.

use crate::Language;

crate::choices! {
    Counting {
        Count = "count" "How often it occurs",
        Log = "log" "Less for each repeat (1 + ln)",
        Binary = "binary" "1 if it occurs",
    }
}

branching! {
    TokenizeSettings(keep_originals = false) {
        /// Treats “Good” and “good” as one word.
        "Lower case" lower_case: bool = true;
    }

    RegexTokenizeSettings(keep_originals = false) {
        /// A regular expression.
        "Pattern" pattern: String = r"\s+".to_owned();
        /// On, the pattern matches what lies between the words. Off, it matches the words.
        "It matches the gaps" gaps: bool = true;
        /// Treats “Good” and “good” as one word.
        "Lower case" lower_case: bool = true;
    }

    NgramSettings(keep_originals = false) {
        /// How many neighbours make one term.
        "Length" n: u32 = 2, 1 to 8;
        /// Also makes the shorter terms, from this length. 1 keeps the single words.
        "Shortest" shortest: Option<u32> = None, 1 to 8;
        /// Joins characters instead of words, which copes with misspellings.
        "Characters" characters: bool = false;
    }
}

crate::settings! {
    RemoveHtmlSettings {}

    StopWordSettings {
        /// Whose commonest words are dropped.
        "Language" language: Language = Language::Automatic;
        /// More words to drop.
        "Your own stop words" words: Vec<String> = Vec::new();
    }

    StemSettings {
        /// Whose word endings are cut.
        "Language" language: Language = Language::Automatic;
    }

    FilterWordsSettings {
        /// Words with fewer characters are dropped.
        "Shortest" shortest: u32 = 2, 1 to 200;
        /// Words with more characters are dropped.
        "Longest" longest: u32 = 30, 1 to 200;
        /// Drops numbers, emoji and words with digits.
        "Letters only" letters_only: bool = false;
    }

    CountVectorizeSettings {
        /// Only this many of the commonest terms are kept.
        "Most terms" vocabulary_size: u32 = 262_144, 1 to 2_000_000;
        /// A term must be in this many texts.
        "Fewest texts" min_documents: u32 = 1, 1 to 1_000_000;
        /// A term may be in at most this share of the texts.
        "Largest share" max_share: f64 = 1.0, 0 to 1;
        /// The number that a term gets in a text.
        "Count" counting: Counting = Counting::Count;
    }

    HashingSettings {
        /// Terms that fall in the same bucket count as one.
        "Buckets" buckets: u32 = 262_144, 2 to 2_000_000;
        /// The number that a term gets in a text.
        "Count" counting: Counting = Counting::Count;
    }

    IdfSettings {
        /// Terms that are in fewer texts are dropped.
        "Fewest texts" min_documents: u32 = 0, 0 to 1_000_000;
    }
}
