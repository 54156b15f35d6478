//! The settings of the steps that know English.

crate::choices! {
    PartsOfSpeech {
        All = "all" "All words",
        Content = "content" "Nouns, names, verbs, adjectives and adverbs",
        NounsAndAdjectives = "nouns_and_adjectives" "Nouns, names and adjectives",
        Nouns = "nouns" "Nouns and names",
        Names = "names" "Names",
        Verbs = "verbs" "Verbs",
        Adjectives = "adjectives" "Adjectives and adverbs",
    }
}

crate::settings! {
    CorrectSpellingSettings {}

    LemmatizeSettings {}

    PartsOfSpeechSettings {
        /// The words that stay.
        "Keep" keep: PartsOfSpeech = PartsOfSpeech::Content;
    }
}
