//! What a window's texts are about: trending hashtags, and topics.

use std::cell::OnceCell;

use kindling_numeric::random::child_seed;
use kindling_recipe::live::{LogEntry, Panel};
use kindling_recipe::report::Scale;
use kindling_recipe::words::{percent, plural};
use kindling_recipe::{Language, Result};
use kindling_stream::{ClosedWindow, Millis, MovingAverage, Totals, WindowShape, Windows};
use kindling_text::{Corpus, Lda, LdaSettings, Tokenizer, VocabularyLimits, languages};
use serde::{Deserialize, Serialize};

use super::panel::PanelText;

const SHOWN_TAGS: usize = 7;
const USUAL_WINDOWS: u32 = 30;
const NOTABLE_RISE: f64 = 1.5;
const SAMPLED_TEXTS: usize = 600;
const MIN_TEXTS: usize = 20;
const LONGEST_TEXT: usize = 2_000;
const TOPICS: usize = 5;
const TOPIC_WORDS: usize = 6;
const SWEEPS: u32 = 100;

#[derive(Serialize, Deserialize)]
pub(super) struct TextTrends {
    #[serde(rename = "tags")]
    pub tags: Windows,
    #[serde(rename = "usual")]
    usual: MovingAverage,
    /// Each with its count in the last window, and that as a multiple of its usual count.
    #[serde(rename = "trending")]
    trending: Vec<(String, u64, f64)>,
    /// An even sample of the texts since a time, and how many those were.
    #[serde(rename = "sample")]
    sample: (Vec<String>, Option<Millis>, u64),
    #[serde(rename = "last_sample")]
    last_sample: Vec<String>,
    /// Found when they are first shown.
    #[serde(skip)]
    topics: OnceCell<Vec<LogEntry>>,
}

impl TextTrends {
    pub fn new(shape: WindowShape, lateness: Millis) -> Self {
        let (length, slide) = match shape {
            WindowShape::Sliding { length, slide } => (length, slide),
            WindowShape::Session { gap } => (gap, gap),
        };
        let (trending, sample, last_sample, topics) = Default::default();
        let tags = Windows::new(WindowShape::Sliding { length, slide }, lateness);
        Self { tags, usual: MovingAverage::new(USUAL_WINDOWS, slide), trending, sample, last_sample, topics }
    }

    pub fn add(&mut self, text: &str, time: Millis, now: Millis, window: Millis) {
        self.advance(now, window);
        for after in text.split('#').skip(1) {
            let tag = after.split(|letter: char| !letter.is_alphanumeric() && letter != '_').next().unwrap_or_default();
            if tag.contains(char::is_alphabetic) {
                self.tags.add(time, &tag.to_lowercase(), f64::NAN, &mut Vec::new());
            }
        }
        // Reservoir sampling (Vitter, 1985), with the count as its own seed.
        let (texts, _, seen) = &mut self.sample;
        *seen += 1;
        let kept = || text[..text.floor_char_boundary(LONGEST_TEXT)].to_owned();
        match child_seed(0, *seen) % *seen {
            _ if texts.len() < SAMPLED_TEXTS => texts.push(kept()),
            place if place < SAMPLED_TEXTS as u64 => texts[place as usize] = kept(),
            _ => {}
        }
    }

    pub fn advance(&mut self, now: Millis, window: Millis) {
        let mut closed = Vec::new();
        self.tags.advance(now, &mut closed);
        closed.into_iter().for_each(|window| self.rank(window));
        if now - *self.sample.1.get_or_insert(now) >= window && self.sample.0.len() >= MIN_TEXTS {
            (self.last_sample, self.topics) = (std::mem::take(&mut self.sample).0, OnceCell::new());
        }
    }

    /// A tag trends if it is common, and the more so if it is commoner than usual.
    fn rank(&mut self, ClosedWindow { start, keys, .. }: ClosedWindow) {
        let risen = |(tag, totals): (String, Totals)| {
            let usual = self.usual.next(start, &tag, totals.count as f64, true);
            (tag, totals.count, (totals.count as f64 + 1.0) / (usual + 1.0))
        };
        self.trending = keys.into_iter().map(risen).collect();
        self.trending.sort_by(|a, b| (b.1 as f64 * b.2).total_cmp(&(a.1 as f64 * a.2)));
        self.trending.truncate(SHOWN_TAGS);
    }

    pub fn panels(&self) -> [Panel; 2] {
        let bar = |(tag, uses, rise): &(String, u64, f64)| {
            let rise = if *rise >= NOTABLE_RISE { format!(" ↑ {rise:.1}×") } else { String::new() };
            (format!("#{tag}{rise}"), *uses as f64)
        };
        let tags = PanelText {
            key: "hashtags",
            title: "Trending hashtags",
            caption: "Uses in the last window, and the rise over what is usual.",
            empty: "No window with a hashtag has closed yet.",
        };
        let topics = PanelText {
            key: "topics",
            title: "Topics of the last window",
            caption: &format!("Words that tend to come together, in {}.", plural(self.last_sample.len(), "text")),
            empty: "It takes a window with twenty texts.",
        };
        let found = self.topics.get_or_init(|| topics_of(&self.last_sample).unwrap_or_default());
        [tags.bars(self.trending.iter().map(bar).collect(), Scale::Linear), topics.list(found.clone())]
    }
}

fn topics_of(texts: &[String]) -> Result<Vec<LogEntry>> {
    let tokenizer = Tokenizer::default().without_stop_words(&languages(Language::Automatic, texts), &[]);
    let limits = VocabularyLimits { min_documents: 2, max_share: 0.5, ..VocabularyLimits::default() };
    let (corpus, words) = Corpus::read(texts, &tokenizer.letters_only().with_lengths(3..=30), limits)?;
    let settings = LdaSettings { alpha: Some(0.1), ..LdaSettings::new(TOPICS, SWEEPS, 0) };
    let lda = Lda::fit(&corpus.documents().collect::<Vec<_>>(), words.len(), &settings, &mut |_| {})?;
    let entry = |(top, size): (Vec<(u32, f64)>, f64)| {
        let top: Vec<_> = top.into_iter().map(|(word, _)| words.word(word)).collect();
        LogEntry::new(format!("{} of the words", percent(size)), top.join(", "))
    };
    Ok(lda.top_words(TOPIC_WORDS).into_iter().zip(lda.sizes()).filter(|(top, _)| !top.is_empty()).map(entry).collect())
}
