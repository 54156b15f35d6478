use super::About;
use crate::settings::{ColumnName, Settings};

pub const ABOUT: About = About {
    title: "Mark up text",
    methods: "Names, dates, parts of speech, sentiment, spelling",
    help: "Finds the names, dates, parts of speech, sentiment and misspellings in English text. It needs no training.",
    how_it_works: "Small models that have already learnt from English web text give each word its part of speech, \
                   and find people, places and organisations. Rules find dates and amounts, a dictionary checks the \
                   spelling, and a list of rated words gives each sentence its sentiment.",
    takes_features: false,
    trains: false,
    reads_lists: false,
    exports: &[],
    bytes_a_row: 0,
    asks: &["text", "date", "day_first"],
    settings: AnnotateSettings::declared,
};

crate::settings! {
    AnnotateSettings {
        /// The column of texts. If not set, the likeliest one.
        "Text" text: Option<ColumnName> = None;
        /// A column that says when each text was written, so that “yesterday” gets a date.
        "Written on" date: Option<ColumnName> = None;
        /// Reads 03/04/2024 as 3 April, and not as March 4.
        "Day before month" day_first: bool = false;
    }
}
