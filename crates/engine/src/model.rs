//! What a run leaves to be used again: one kind for each task, behind one set of methods and one file format.

mod file;
pub(crate) mod inputs;
pub(crate) mod origin;
pub(crate) mod picture;
mod printed;
pub(crate) mod summary;

use kindling_recipe::model::{ModelCard, Trial};
use kindling_recipe::read::ReadOptions;
use kindling_recipe::report::Report;
use kindling_recipe::tools::{Answer, Form, Pick};
use kindling_recipe::words::quoted;
use kindling_recipe::{Error, Result, bail};
use kindling_table::{Expected, Table};
use serde::{Deserialize, Serialize};

#[cfg(test)]
pub(crate) use self::file::{body_of, header_for};
use self::origin::Origin;
use crate::predictor::Predictor;

/// What every kind of model can do.
pub(crate) trait Usable {
    /// Checks a loaded model. After this passes, no other method can panic, loop or allocate without bound.
    fn validate(&self) -> Result<()>;

    fn card(&self) -> ModelCard;

    /// The types of the columns of a file that is to be scored.
    fn expected(&self) -> Expected;

    /// How to read such a file, where the person has not said.
    fn read_options(&self, given: ReadOptions) -> ReadOptions {
        given
    }

    /// A row for each of the table's, with a column `prediction` where there is one answer.
    fn score(&self, table: &Table) -> Result<(Table, Report)>;

    /// Whether no row's answer depends on another row, so that a long file can be scored in pieces.
    fn scores_rows_alone(&self) -> bool {
        false
    }

    /// The answer of one of the card's tools.
    fn ask(&self, tool: &str, _form: &Form, _sources: Sources) -> Result<Answer> {
        Err(no_tool(tool))
    }

    /// About ten things to pick for a tool's field: those that match what was typed, or else the commonest.
    fn find(&self, _field: &str, _typed: &str) -> Vec<Pick> {
        Vec::new()
    }
}

pub(crate) fn no_tool(key: &str) -> Error {
    Error::new(format!("This model has no tool {}.", quoted(key)))
}

/// The tables that a tool declares that it needs. The first may have been read in another way since the run.
#[derive(Clone, Copy, Default)]
pub struct Sources<'a> {
    pub table: Option<&'a Table>,
    pub output: Option<&'a Table>,
}

/// A variant's name is part of the file format.
macro_rules! kinds {
    ($($variant:ident($type:ty),)+) => {
        #[derive(Clone, Debug, Serialize, Deserialize)]
        #[serde(rename_all = "snake_case")]
        enum Kind { $($variant(Box<$type>),)+ }

        impl Model {
            fn usable(&self) -> &dyn Usable {
                match &self.0 { $(Kind::$variant(model) => &**model,)+ }
            }
        }

        $(impl From<$type> for Model {
            fn from(model: $type) -> Self { Self(Kind::$variant(Box::new(model)), None) }
        })+
    };
}

kinds! {
    Predictor(Predictor),
    WordVectors(crate::embed::WordVectors),
    Marker(crate::annotate::Marker),
    Grouper(crate::cluster::Grouper),
    Network(crate::graph::NetworkModel),
    Reducer(crate::reduce::Reducer),
    Forecaster(crate::forecast::Forecaster),
    Recommender(crate::recommend::Recommender),
    Baskets(crate::baskets::BasketModel),
    Sequences(crate::sequences::PathModel),
    Topics(crate::topics::TopicModel),
    Anomalies(crate::anomalies::Detector),
}

#[derive(Clone, Debug)]
pub struct Model(Kind, Option<Box<Origin>>);

impl Model {
    pub fn card(&self) -> ModelCard {
        self.usable().card()
    }

    /// How to read a file that is to be scored.
    pub fn reading(&self, given: ReadOptions) -> (ReadOptions, Expected) {
        (self.usable().read_options(given), self.usable().expected())
    }

    /// The answer for each row, and what there is to say about them. Columns are matched by name.
    pub fn score(&self, table: &Table) -> Result<(Table, Report)> {
        self.usable().score(table)
    }

    /// If not, [`Self::score`] needs the whole file at once.
    pub fn scores_rows_alone(&self) -> bool {
        self.usable().scores_rows_alone()
    }

    pub fn ask(&self, tool: &str, form: &Form, sources: Sources) -> Result<Answer> {
        self.usable().ask(tool, form, sources)
    }

    pub fn find(&self, field: &str, typed: &str) -> Vec<Pick> {
        self.usable().find(field, typed)
    }

    pub fn try_row(&self, fields: &[(String, String)]) -> Result<Trial> {
        self.predictor()?.try_row(fields)
    }

    pub fn with_threshold(&self, threshold: f64) -> Result<Self> {
        let mut predictor = self.predictor()?.clone();
        predictor.set_threshold(threshold)?;
        Ok(Self(Kind::Predictor(Box::new(predictor)), self.1.clone()))
    }

    /// Older files have none.
    pub(crate) fn origin(&self) -> Option<&Origin> {
        self.1.as_deref()
    }

    pub(crate) fn grouper(&self) -> Option<&crate::cluster::Grouper> {
        if let Kind::Grouper(model) = &self.0 { Some(model) } else { None }
    }

    pub(crate) fn reducer(&self) -> Option<&crate::reduce::Reducer> {
        if let Kind::Reducer(model) = &self.0 { Some(model) } else { None }
    }

    pub(crate) fn path_model(&self) -> Option<&crate::sequences::PathModel> {
        if let Kind::Sequences(model) = &self.0 { Some(model) } else { None }
    }

    pub(crate) fn into_predictor(self) -> Option<Predictor> {
        if let Kind::Predictor(predictor) = self.0 { Some(*predictor) } else { None }
    }

    pub(crate) fn predictor(&self) -> Result<&Predictor> {
        match &self.0 {
            Kind::Predictor(predictor) => Ok(predictor),
            _ => bail!("This model does not predict a column."),
        }
    }
}
