use std::ops::Range;

use kindling_recipe::words::quoted;
use kindling_recipe::{Error, Result};
use regex::{Regex, RegexBuilder};
use serde::{Deserialize, Serialize};

const LARGEST_PROGRAM_BYTES: usize = 1 << 21;

/// A regular expression that matches the words, or the gaps between them.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(try_from = "(String, bool)", into = "(String, bool)")]
pub struct TokenPattern {
    regex: Regex,
    gaps: bool,
}

impl TokenPattern {
    pub fn new(pattern: &str, gaps: bool) -> Result<Self> {
        let regex = RegexBuilder::new(pattern).size_limit(LARGEST_PROGRAM_BYTES).build().map_err(|error| {
            let message = error.to_string();
            let reason = message.rsplit("error: ").next().unwrap_or_default().trim_end_matches('.');
            Error::new(format!(
                "The pattern {} is not a regular expression that can be used: {reason}.",
                quoted(pattern)
            ))
        })?;
        Ok(Self { regex, gaps })
    }

    /// Gives each word's place, and whether it is ASCII.
    pub(super) fn split(&self, text: &str, mut found: impl FnMut(Range<usize>, bool)) {
        let mut word = |span: Range<usize>| found(span.clone(), text[span].is_ascii());
        let mut after = 0;
        for matched in self.regex.find_iter(text) {
            word(if self.gaps { after..matched.start() } else { matched.range() });
            after = matched.end();
        }
        if self.gaps {
            word(after..text.len());
        }
    }
}

impl PartialEq for TokenPattern {
    fn eq(&self, other: &Self) -> bool {
        (self.regex.as_str(), self.gaps) == (other.regex.as_str(), other.gaps)
    }
}

impl TryFrom<(String, bool)> for TokenPattern {
    type Error = Error;

    fn try_from((pattern, gaps): (String, bool)) -> Result<Self> {
        Self::new(&pattern, gaps)
    }
}

impl From<TokenPattern> for (String, bool) {
    fn from(pattern: TokenPattern) -> Self {
        (pattern.regex.as_str().into(), pattern.gaps)
    }
}
