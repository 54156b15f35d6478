//! The columns that a step works on: those that it picks when none is named, and those that it accepts.

use kindling_recipe::read::ColumnType;
use kindling_recipe::steps::Step;

use super::Slot;
use crate::cells::is_measured;
use crate::reading::TextPipeline;

#[derive(Clone, Copy)]
pub(super) enum ColumnFilter {
    Numbers,
    /// Also the terms of a text.
    Vectors,
    /// Short texts, such as codes.
    Texts,
    FreeText,
    /// Any column that is named is read as labels.
    Labels,
    NoDates,
    /// Numbers, dates and labels.
    Values,
    /// Those and terms.
    Features,
    Anything,
}

impl ColumnFilter {
    pub(super) fn of(step: &Step) -> Self {
        match step {
            Step::Assemble(_) | Step::Sql(_) => Self::Anything,
            Step::Impute(_) => Self::Values,
            Step::ChiSquared(_) => Self::Features,
            Step::StringIndex(_) | Step::OneHot(_) => Self::Labels,
            Step::Interaction(_) => Self::NoDates,
            Step::Split(_) => Self::Texts,
            Step::Normalize(_) | Step::Pca(_) | Step::Svd(_) => Self::Vectors,
            Step::RemoveHtml(_)
            | Step::CorrectSpelling(_)
            | Step::Lemmatize(_)
            | Step::PartsOfSpeech(_)
            | Step::Tokenize(_)
            | Step::RegexTokenize(_)
            | Step::StopWords(_)
            | Step::Stem(_)
            | Step::FilterWords(_)
            | Step::Ngrams(_)
            | Step::CountVectorize(_)
            | Step::HashingTf(_)
            | Step::DocumentVectors(_)
            | Step::Idf(_) => Self::FreeText,
            _ => Self::Numbers,
        }
    }

    pub(super) fn by_default(self, slot: &Slot) -> bool {
        match self {
            Self::Anything => true,
            Self::FreeText => slot.is_text(),
            Self::Vectors | Self::Features if matches!(slot.reading.as_deref(), Some(TextPipeline::Counted(_))) => true,
            Self::Labels => !slot.is_text() && !is_measured(slot.field.kind),
            _ => !slot.is_text() && self.if_named(slot),
        }
    }

    pub(super) fn if_named(self, slot: &Slot) -> bool {
        let kind = slot.field.kind;
        match self {
            Self::Numbers => kind == ColumnType::Number,
            Self::Vectors => kind == ColumnType::Number || slot.is_text(),
            Self::Texts | Self::FreeText => !is_measured(kind),
            Self::NoDates => kind != ColumnType::Date,
            Self::Labels | Self::Values | Self::Features | Self::Anything => true,
        }
    }

    pub(super) fn words(self) -> &'static str {
        match self {
            Self::Numbers => "columns of numbers",
            Self::Vectors => "columns of numbers, or counted text",
            Self::Texts | Self::FreeText => "columns of text",
            Self::Labels => "columns of categories",
            Self::NoDates => "columns of numbers or categories",
            Self::Values => "columns of numbers, dates or categories",
            Self::Features => "columns of values, or counted text",
            Self::Anything => "columns",
        }
    }
}
