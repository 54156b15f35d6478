//! What a learner declares of itself, so that the code that plans a run knows none by name.

use kindling_recipe::learners::Learner;
use kindling_recipe::settings::Values;
use kindling_recipe::{Catalogue, Part};

use crate::{DataSize, Fitted};

/// Implemented by each learner's settings.
pub trait LearnerProfile {
    fn tags(&self) -> Tags {
        Tags::default()
    }

    /// The work of fitting, known beforehand. A unit is about one simple step on one cell, and only ratios matter.
    fn cost(&self, shape: DataShape, rows: f64) -> f64;

    /// The hyperparameters with which automatic mode should try it, if at all.
    fn proposals(&self, _context: SearchContext) -> Vec<(Priority, Values)> {
        Vec::new()
    }

    /// Changes of one hyperparameter each, the likeliest to help first, for a learner that is tagged as tunable.
    fn neighbours(&self, _rows: usize) -> Vec<(&'static str, serde_json::Value)> {
        Vec::new()
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Tags {
    /// Fitting chooses no hyperparameter, so its final fit need not wait for validation.
    pub is_fixed: bool,
    /// It fits its training rows almost exactly, by design and to no harm.
    pub interpolates: bool,
    /// It only counts, so its cost says nothing of what a search may spend.
    pub is_closed_form: bool,
    /// Automatic mode goes on to its [`LearnerProfile::neighbours`], and gives it up if it starts badly.
    pub is_tunable: bool,
}

/// When automatic mode tries a proposal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Priority {
    /// Whatever it costs.
    Always,
    /// In the first round, unless its final fit cannot be afforded.
    First,
    /// While the budget lasts, the lowest number first.
    Later(u8),
}

/// What a learner may base its proposals on.
#[derive(Clone, Copy)]
pub struct SearchContext {
    pub shape: DataShape,
    /// On sparse words alone, trees are both slower and worse than linear models.
    pub is_text_alone: bool,
    pub has_pixels: bool,
    pub is_thorough: bool,
}

/// The size of a problem, but for its rows.
#[derive(Clone, Copy)]
pub struct DataShape {
    pub columns: f64,
    /// The cells that a row holds.
    pub cells: f64,
    /// The columns, with one for each value of a category.
    pub width: f64,
    /// How many of the cells are the terms of texts, and how many distinct terms there may be.
    pub term_cells: f64,
    pub terms: f64,
    pub outputs: f64,
}

impl DataShape {
    /// A table is wide past this many columns times scores.
    pub(crate) const WIDE: f64 = 300.0;

    /// Two classes need only one score.
    pub(crate) fn scores(self) -> f64 {
        if self.outputs > 2.0 { self.outputs } else { 1.0 }
    }

    pub fn is_wide(self) -> bool {
        (self.columns + self.term_cells) * self.scores() > Self::WIDE
    }

    /// The terms that trees and neural nets use.
    pub fn common_terms(self) -> f64 {
        self.terms.min(DataSize::MAX_WORDS as f64)
    }

    /// Of a model as a recipe gives it. One that is not valid is refused later.
    pub fn cost(self, model: &Part, rows: f64) -> f64 {
        Learner::from_part(model).map_or(rows, |learner| Fitted::profile(&learner).cost(self, rows))
    }
}

/// A hyperparameter that is left out is chosen by inner fits, and by more of them on few rows.
pub(crate) fn inner_fits<T>(given: Option<T>, rows: f64) -> f64 {
    match given {
        Some(_) => 1.0,
        None if rows < 2000.0 => 5.0,
        None => 2.0,
    }
}
