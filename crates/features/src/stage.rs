//! What is left of a step once it is fitted: plain operations on named columns, which are saved in the model.
//!
//! Each works row by row, so a row's result depends neither on the other rows nor on whether its columns are sparse.

mod formula;
mod rows;
mod texts;
mod words;

use kindling_numeric::packed;
use kindling_prepare::Meaning;
use kindling_recipe::Result;
use kindling_recipe::read::ColumnType;
use kindling_table::Column;
use kindling_text::terms::Vectorizer;
use kindling_text::vectors::Embedding;
use serde::{Deserialize, Serialize};

pub(super) use self::formula::Formula;
pub use self::words::range_names;
pub(super) use self::words::split_text;
use super::{ColumnSpec, labels};
use crate::Rewrite;
use crate::cells::{map_cells, measured};
use crate::checks::ensure_valid;
use crate::embedding::document_vectors;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Stage {
    #[serde(rename = "reads")]
    pub reads: Vec<String>,
    #[serde(rename = "operation")]
    pub operation: Operation,
    /// A name that is already there is replaced.
    #[serde(rename = "writes")]
    pub writes: Vec<ColumnSpec>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Operation {
    /// Puts `value` for what is missing, or equal to `also`.
    #[serde(rename = "fill")]
    Impute {
        #[serde(rename = "value")]
        value: f64,
        #[serde(rename = "also")]
        also: Option<f64>,
    },
    #[serde(rename = "fill_label")]
    ImputeLabel(String),
    /// `(value - origin) * factor + base`.
    #[serde(rename = "stretch")]
    Affine {
        #[serde(rename = "origin")]
        origin: f64,
        #[serde(rename = "factor")]
        factor: f64,
        #[serde(rename = "base")]
        base: f64,
    },
    #[serde(rename = "binarize")]
    Binarize {
        #[serde(rename = "threshold")]
        threshold: f64,
    },
    /// Names the range that a number is in. Each cut starts one.
    #[serde(rename = "bucket")]
    Bucketize(Vec<f64>),
    /// A label's place among these.
    #[serde(rename = "index")]
    Index(Vec<String>),
    /// The label at a place.
    #[serde(rename = "label")]
    Label(Vec<String>),
    #[serde(rename = "as_labels")]
    AsLabels,
    /// A column of 0 and 1 for each of the first of these.
    #[serde(rename = "one_hot")]
    OneHot(Vec<String>),
    /// Cuts text at this separator.
    #[serde(rename = "split")]
    Split(String),
    #[serde(rename = "product")]
    Product,
    /// Divides each row by its norm. No `power` means its largest value.
    #[serde(rename = "normalize")]
    Normalize {
        #[serde(rename = "power")]
        power: Option<f64>,
    },
    #[serde(rename = "dct")]
    Dct {
        #[serde(rename = "inverse")]
        inverse: bool,
        #[serde(rename = "means", with = "packed")]
        means: Vec<f64>,
    },
    #[serde(rename = "project")]
    Project {
        #[serde(rename = "means", with = "packed")]
        means: Vec<f64>,
        /// For each column that is read, its weight in each that is written.
        #[serde(rename = "weights", with = "packed")]
        weights: Vec<f64>,
    },
    /// Formulas as plain SQLite takes them. Only older model files have it.
    #[serde(rename = "sql")]
    PlainSql(String),
    #[serde(rename = "formula")]
    Sql {
        #[serde(rename = "formula")]
        formula: String,
        /// Of each column that is read.
        #[serde(rename = "meanings")]
        meanings: Vec<Meaning>,
    },
    /// The column as it is, so that it can be read in a second way.
    #[serde(rename = "copy")]
    Copy,
    #[serde(rename = "remove_html")]
    RemoveHtml,
    #[serde(rename = "rewrite")]
    Rewrite(Rewrite),
    /// A text's vector.
    #[serde(rename = "embed")]
    Embed(Box<Embedding>),
    #[serde(rename = "project_terms")]
    ProjectTerms {
        #[serde(rename = "vectorizer")]
        vectorizer: Box<Vectorizer>,
        /// For each term, its weight in each column that is written.
        #[serde(rename = "weights", with = "packed")]
        weights: Vec<f32>,
    },
}

impl Operation {
    /// Gives `writes` columns, without names. The counts must be ones that it [`fits`](Self::fits).
    pub fn apply(&self, reads: &[Column], writes: usize) -> Result<Vec<Column>> {
        let column = &reads[0].in_local_time();
        let numbers = |change: &dyn Fn(f64) -> f64| map_cells(column, change(0.0) == 0.0, |_, value| change(value));
        Ok(match self {
            Self::Impute { value, also } => {
                let filled = numbers(&|cell| if cell.is_nan() || Some(cell) == *also { *value } else { cell });
                vec![if column.kind() == ColumnType::Date {
                    measured("", column.kind(), filled.numbers())
                } else {
                    filled
                }]
            }
            Self::ImputeLabel(label) => vec![words::categories(column, |row| column.text(row).or(Some(label.into())))],
            Self::Affine { origin, factor, base } => vec![numbers(&|cell| (cell - origin) * factor + base)],
            Self::Binarize { threshold } => {
                vec![numbers(&|cell| if cell.is_nan() { cell } else { f64::from(cell > *threshold) })]
            }
            Self::Bucketize(cuts) => vec![words::bucket(column, cuts)],
            Self::Index(labels) => vec![words::index(column, labels)],
            Self::Label(labels) => vec![words::label(column, labels)],
            Self::AsLabels => vec![words::categories(column, |row| labels::label(column, row))],
            Self::OneHot(labels) => words::one_hot(column, labels, writes),
            Self::Split(separator) => words::split(column, separator, writes),
            Self::Product => vec![rows::product(reads)],
            Self::Normalize { power } => rows::normalize(reads, *power),
            Self::Dct { inverse, means } => rows::dct(reads, means, *inverse),
            Self::Project { means, weights } => rows::project(reads, means, weights),
            Self::PlainSql(formula) | Self::Sql { formula, .. } => {
                let meanings = if let Self::Sql { meanings, .. } = self { Some(&meanings[..]) } else { None };
                let results = Formula::parse(formula)?.run(reads, meanings)?;
                ensure_valid(results.len() == writes)?;
                results
            }
            Self::Embed(embedding) => document_vectors(embedding, column, column.len(), &mut |_| {}),
            Self::Copy => vec![column.clone()],
            Self::RemoveHtml => vec![texts::remove_html(column)],
            Self::Rewrite(rewrite) => vec![rewrite.apply(column)?],
            Self::ProjectTerms { vectorizer, weights } => texts::project(column, vectorizer, weights, writes),
        })
    }

    /// Whether it can read and write this many columns.
    pub(super) fn fits(&self, reads: usize, writes: usize) -> bool {
        let fits = match self {
            Self::OneHot(labels) => reads == 1 && writes <= labels.len(),
            Self::Split(separator) => reads == 1 && !separator.is_empty(),
            Self::Embed(embedding) => reads == 1 && embedding.is_valid() && writes == embedding.dimensions(),
            Self::Product => writes == 1,
            Self::Normalize { .. } => writes == reads,
            Self::Dct { means, .. } => means.len() == reads && writes == reads,
            Self::Project { means, weights } => {
                means.len() == reads && reads.checked_mul(writes) == Some(weights.len())
            }
            Self::PlainSql(formula) => Formula::parse(formula).is_ok(),
            Self::Sql { formula, meanings } => meanings.len() == reads && Formula::parse(formula).is_ok(),
            Self::ProjectTerms { vectorizer, weights } => {
                reads == 1 && vectorizer.is_valid() && vectorizer.len().checked_mul(writes) == Some(weights.len())
            }
            _ => reads == 1 && writes == 1,
        };
        fits && reads > 0 && writes > 0
    }

    /// For estimates of memory.
    pub(super) fn gives_sparse(&self, reads: &[Column]) -> bool {
        let keeps_zero = match self {
            Self::OneHot(_) => return true,
            Self::Impute { also, .. } => *also != Some(0.0),
            Self::Affine { origin, factor, base } => origin * factor == *base,
            Self::Binarize { threshold } => *threshold >= 0.0,
            Self::Product | Self::Normalize { .. } => true,
            _ => false,
        };
        keeps_zero && reads.iter().any(|column| column.nonzeros().is_some())
    }

    /// The labels that it knows, if it takes any other for missing.
    pub(super) fn known_labels(&self) -> Option<&[String]> {
        match self {
            Self::Index(labels) | Self::OneHot(labels) => Some(labels),
            _ => None,
        }
    }
}
