//! Find topics: try several numbers of topics on a sample, fit the chosen number to all the texts, and describe them.

mod dictionary;
mod mixes;
mod model;
mod report;
mod source;
#[cfg(test)]
mod tests;
mod tools;
mod trends;
mod typical;

use kindling_features::checks::check_memory;
use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::settings::Values;
use kindling_recipe::tasks::Suggestion;
use kindling_recipe::tasks::topics::TopicSettings;
use kindling_recipe::words::plural;
use kindling_recipe::{Result, bail};
use kindling_runtime::{Analysis, JobInfo, ModelKind, Origin, Outcome, Outline, Runner, Study};
use kindling_table::Table;
use kindling_text::{Corpus, Lda, LdaSettings};
use serde::{Deserialize, Serialize};

use self::dictionary::TermDictionary;
use self::mixes::TopicShares;
use self::model::TopicModel;
use self::source::TopicSource;

pub const RUNNER: Runner = Runner::of::<TopicAnalysis>(ModelKind::of::<TopicModel>());

/// The numbers of topics that may be tried.
const CANDIDATES: [usize; 9] = [2, 3, 5, 8, 12, 16, 20, 30, 40];
const MAX_TRIALS: usize = 8;
/// A trial has about this many words, taken evenly from the texts in runs of at most `TRIAL_RUN`.
const TRIAL_WORDS: usize = 200_000;
const TRIAL_RUN: usize = 2000;
const TRIAL_SWEEPS: u32 = 100;
/// Roughly, with the stop words and spaces around it.
const BYTES_A_WORD: usize = 11;

pub(crate) struct TopicAnalysis {
    settings: TopicSettings,
    source: TopicSource,
    dictionary: TermDictionary,
    corpus: Corpus,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum JobResult {
    Trial(ScoreOfK),
    Fit(LdaFit),
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct ScoreOfK {
    topics: usize,
    /// Those that do not repeat a larger one.
    distinct: usize,
    /// The mean over the topics, and its standard error.
    coherence: f64,
    error: f64,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct LdaFit {
    lda: Lda,
    /// Sweeps, each with the loss after it.
    losses: Vec<[f64; 2]>,
}

impl Analysis for TopicAnalysis {
    type JobResult = JobResult;

    fn suggest(table: &Table) -> Suggestion {
        source::suggest(table)
    }

    fn outline(study: &Study) -> Result<Outline> {
        let settings: TopicSettings = study.recipe.settings()?;
        let source = TopicSource::new(&study.table, &settings)?;
        let words = source.bytes / BYTES_A_WORD + 1;
        let work = |words: usize, sweeps: u32, topics: usize| words as f64 * f64::from(sweeps) * (topics + 50) as f64;
        let trial = |topics| {
            JobInfo::new(format!("Trying {topics} topics"), work(words.min(TRIAL_WORDS), TRIAL_SWEEPS, topics))
        };
        let topics = settings.k.map_or(20, |k| k as usize);
        let fit = JobInfo::new("Finding the topics", work(words, sweeps(&settings, words), topics));
        Ok(Outline {
            rounds: vec![candidates(&settings, &source).iter().copied().map(trial).collect(), vec![fit]],
            conclusion: JobInfo::new("Sorting the texts into topics", work(words, 15, topics)),
        })
    }

    fn prepare(study: &Study) -> Result<Self> {
        let settings: TopicSettings = study.recipe.settings()?;
        let source = TopicSource::new(&study.table, &settings)?;
        let (dictionary, corpus) = TermDictionary::learn(&source, &settings)?;
        let topics = candidates(&settings, &source).last().copied().or(settings.k.map(|k| k as usize)).unwrap_or(0);
        TopicShares::check_room(corpus.len(), topics)?;
        let what = || format!("{} of {} (“Most words”)", plural(topics, "topic"), plural(dictionary.terms(), "word"));
        check_memory(Lda::memory(corpus.tokens().len(), dictionary.terms(), topics), what)?;
        Ok(Self { settings, source, dictionary, corpus })
    }

    fn work(&mut self, earlier: Vec<Vec<JobResult>>, job: usize, watch: Watcher) -> Result<JobResult> {
        match earlier.is_empty() {
            true => self.score_k(candidates(&self.settings, &self.source)[job], watch).map(JobResult::Trial),
            false => {
                let topics = self.settings.k.map_or_else(|| choose(&trials(&earlier)), |k| k as usize);
                self.fit(topics, watch).map(JobResult::Fit)
            }
        }
    }

    fn conclude(&mut self, results: Vec<Vec<JobResult>>, watch: Watcher) -> Result<Outcome> {
        let trials = trials(&results);
        let Some(JobResult::Fit(fit)) = results.into_iter().flatten().last() else { bail!("No topics were fitted.") };
        report::conclude(self, fit, &trials, watch)
    }

    fn settle(study: &Study, metrics: &Values, origin: &mut Origin) -> Result<()> {
        let text = TopicSource::new(&study.table, &study.recipe.settings()?)?.text;
        origin.choose("k", metrics.get("topics"));
        origin.choose("text", Some(&text.name().into()));
        origin.languages = Origin::languages_of([&text].into_iter());
        Ok(())
    }
}

impl TopicAnalysis {
    fn documents(&self) -> Vec<&[u32]> {
        self.corpus.documents().collect()
    }

    fn lda_settings(&self, topics: usize, sweeps: u32) -> LdaSettings {
        let TopicSettings { alpha, beta, seed, .. } = self.settings;
        LdaSettings { topics, sweeps, alpha: alpha.map(|alpha| alpha as f32), beta: beta as f32, seed: seed.into() }
    }

    fn score_k(&self, topics: usize, watch: Watcher) -> Result<ScoreOfK> {
        let runs = self.corpus.documents().flat_map(|document| document.chunks(TRIAL_RUN));
        let sample: Vec<_> = runs.step_by(self.corpus.tokens().len().div_ceil(TRIAL_WORDS)).collect();
        let mut share_only = |progress| {
            if let Progress::Share(_) = progress {
                watch(progress);
            }
        };
        let lda =
            Lda::fit(&sample, self.dictionary.terms(), &self.lda_settings(topics, TRIAL_SWEEPS), &mut share_only)?;
        let (each, topics_count) = (lda.coherence(&self.documents()), topics as f64);
        let coherence = each.iter().sum::<f64>() / topics_count;
        let variance = each.iter().map(|own| (own - coherence) * (own - coherence)).sum::<f64>() / (topics_count - 1.0);
        Ok(ScoreOfK { topics, distinct: distinct(&lda), coherence, error: (variance / topics_count).sqrt() })
    }

    fn fit(&self, topics: usize, watch: Watcher) -> Result<LdaFit> {
        let settings = self.lda_settings(topics, sweeps(&self.settings, self.corpus.tokens().len()));
        let mut losses = Vec::new();
        let lda = Lda::fit(&self.documents(), self.dictionary.terms(), &settings, &mut |progress| {
            if let Progress::Round { round, training, .. } = progress {
                losses.push([round.into(), training]);
            }
            watch(progress);
        })?;
        Ok(LdaFit { lda, losses })
    }
}

/// Much text settles in fewer sweeps, as each word is drawn more often.
fn sweeps(settings: &TopicSettings, words: usize) -> u32 {
    settings.iterations.unwrap_or((40_000_000 / words.max(1) * 10).clamp(150, 400) as u32)
}

/// None if the number is given. Otherwise as many as the amount of text can fill: about 15 for 20 KB.
fn candidates(settings: &TopicSettings, source: &TopicSource) -> &'static [usize] {
    let fitting = CANDIDATES.iter().filter(|&&topics| topics * topics * 100 <= source.bytes).count().max(1);
    if settings.k.is_some() { &[] } else { &CANDIDATES[fitting.saturating_sub(MAX_TRIALS)..fitting] }
}

fn trials(results: &[Vec<JobResult>]) -> Vec<ScoreOfK> {
    let trial = |result: &JobResult| if let JobResult::Trial(trial) = result { Some(*trial) } else { None };
    results.iter().flatten().filter_map(trial).collect()
}

/// A topic repeats another if they share most of their ten top words.
fn distinct(lda: &Lda) -> usize {
    let tops = lda.top_words(10);
    let shared = |a: usize, b: usize| tops[a].iter().filter(|own| tops[b].iter().any(|other| other.0 == own.0)).count();
    (0..tops.len()).filter(|&topic| (0..topic).all(|larger| shared(topic, larger) <= 5)).count()
}

/// A few broad topics are easily coherent and tell little. So of the trials within the best one's error, the one with
/// the most distinct topics wins.
fn choose(trials: &[ScoreOfK]) -> usize {
    let best = trials.iter().max_by(|a, b| a.coherence.total_cmp(&b.coherence));
    let floor = best.map_or(0.0, |best| best.coherence - best.error);
    let good = trials.iter().filter(|trial| trial.coherence >= floor);
    good.rev().max_by_key(|trial| trial.distinct).map_or(CANDIDATES[0], |trial| trial.topics)
}
