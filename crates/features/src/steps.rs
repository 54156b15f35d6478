//! Fits a recipe's steps, one after another, into stages.

mod components;
mod draft;
mod encode;
mod english;
mod products;
mod scale;
mod select;
mod takes;
mod terms;
mod text;
mod vectors;
mod words;

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use kindling_recipe::read::ColumnType;
use kindling_recipe::steps::Step;
use kindling_recipe::words::{did_you_mean, quoted};
use kindling_recipe::{Catalogue, Part, Result, bail, ensure};
use kindling_table::{Column, Table};

use self::draft::StepBuilder;
use self::takes::ColumnFilter;
use super::frame::WorkingFrame;
use super::past::{LagFeatures, looks_back};
use super::reading::{TextPipeline, TextRows};
use super::stage::{Formula, Stage};
use super::{ColumnSpec, TrainingRows};

/// A column that the next step can name.
#[derive(Clone)]
pub(super) struct Slot {
    pub field: ColumnSpec,
    /// The name with what was done to it in place: "age (scaled)".
    pub title: String,
    /// Whether the model learns from it, unless a later step replaces it.
    pub learnt: bool,
    /// What steps for text have said of it.
    pub reading: Option<Rc<TextPipeline>>,
}

impl Slot {
    fn new(field: ColumnSpec, title: String, learnt: bool) -> Self {
        Self { field, title, learnt, reading: None }
    }

    /// Whether it stands for its words.
    pub(super) fn is_text(&self) -> bool {
        self.reading.is_some() || self.field.kind == ColumnType::Text
    }
}

/// A pipeline in the making.
pub(super) struct PipelineBuilder<'a> {
    training: TrainingRows<'a>,
    pub frame: WorkingFrame<'a>,
    pub slots: Vec<Slot>,
    pub stages: Vec<Stage>,
}

/// The columns of the table that the steps name.
pub fn columns_used(steps: &[Part], table: &Table) -> Vec<String> {
    let named: HashSet<&str> = steps.iter().flat_map(|step| &step.columns).map(String::as_str).collect();
    let formula = |part| match Step::from_part(part) {
        Ok(Step::Sql(settings)) => Formula::parse(&settings.formula).ok(),
        _ => None,
    };
    let formulas: Vec<Formula> = steps.iter().filter_map(formula).collect();
    let is_used = |name: &&str| named.contains(name) || formulas.iter().any(|formula| formula.mentions(name));
    table.columns().iter().map(Column::name).filter(is_used).map(String::from).collect()
}

impl<'a> PipelineBuilder<'a> {
    pub(super) fn after(steps: &[Part], training: &TrainingRows<'a>) -> Result<Self> {
        ensure!(!training.rows.is_empty(), "There are no rows to learn from.");
        let learnt = training.inputs.iter().map(|name| training.table.column(name).map(Column::name));
        let learnt: HashSet<&str> = learnt.collect::<Result<_>>()?;
        let slot = |column: &Column| {
            let field = ColumnSpec { name: column.name().into(), kind: column.kind() };
            Slot::new(field, column.name().into(), learnt.contains(column.name()))
        };
        let slots = training.table.columns().iter().filter(|column| column.name() != training.target).map(slot);
        let frame = WorkingFrame::new(training.table, training.rows);
        let mut builder = Self { training: *training, frame, slots: slots.collect(), stages: Vec::new() };
        for (place, step) in steps.iter().enumerate() {
            builder.add(place, step)?;
        }
        Ok(builder)
    }

    /// Looks at the training rows of a column of text.
    pub(super) fn with_texts<T>(&self, slot: &Slot, look: impl FnOnce(TextRows) -> Result<T>) -> Result<T> {
        let (column, rows) = self.frame.view(&slot.field.name)?;
        look(TextRows { column: &column, rows, reading: slot.reading.as_deref() })
    }

    /// Fits and runs one more step. Returns the columns that it applied to.
    pub(super) fn add(&mut self, place: usize, part: &Part) -> Result<Vec<Slot>> {
        let step = Step::from_part(part).map_err(|error| error.within(format!("Step {}", place + 1)))?;
        self.fit(&step, &part.columns).map_err(|error| error.within(format!("Step {}, {}", place + 1, step.label())))
    }

    fn fit(&mut self, step: &Step, named: &[String]) -> Result<Vec<Slot>> {
        let chosen = match named {
            _ if looks_back(step) => self.looked_back(step, named)?,
            [] => self.all_that_suit(step)?,
            _ => self.named(step, named)?,
        };
        let mut draft = StepBuilder::new(self, chosen);
        match step {
            Step::Impute(settings) => scale::impute(&mut draft, settings),
            Step::StringIndex(settings) => encode::string_index(&mut draft, settings),
            Step::IndexToString(settings) => encode::index_to_string(&mut draft, settings, named.is_empty()),
            Step::OneHot(settings) => encode::one_hot(&mut draft, settings),
            Step::VectorIndex(settings) => encode::vector_index(&mut draft, settings),
            Step::Assemble(_) => select::assemble(&mut draft),
            Step::StandardScale(settings) => scale::standard(&mut draft, settings),
            Step::MinMaxScale(settings) => scale::min_max(&mut draft, settings),
            Step::MaxAbsScale(settings) => scale::max_abs(&mut draft, settings),
            Step::Normalize(settings) => terms::apart(&mut draft, settings, terms::normalize, scale::normalize),
            Step::Binarize(settings) => encode::binarize(&mut draft, settings),
            Step::Bucketize(settings) => encode::bucketize(&mut draft, settings),
            Step::Quantiles(settings) => encode::quantiles(&mut draft, settings),
            Step::Polynomial(settings) => products::polynomial(&mut draft, settings),
            Step::Interaction(settings) => products::interaction(&mut draft, settings),
            Step::ElementwiseProduct(settings) => scale::weigh(&mut draft, settings),
            Step::Dct(settings) => components::dct(&mut draft, settings),
            Step::Pca(settings) => terms::apart(&mut draft, settings, terms::pca, components::pca),
            Step::Svd(settings) => terms::apart(&mut draft, settings, terms::svd, components::svd),
            Step::ChiSquared(settings) => select::chi_squared(&mut draft, settings),
            Step::Split(settings) => text::split(&mut draft, settings, named.is_empty()),
            Step::Sql(settings) => text::sql(&mut draft, settings),
            Step::Lag(_) | Step::Difference(_) | Step::RollingMean(_) => {
                draft.chosen.clone().iter().for_each(|slot| draft.set_learnt(slot, true));
                Ok(())
            }
            Step::RemoveHtml(_) => words::remove_html(&mut draft),
            Step::CorrectSpelling(_) => english::rewrite(&mut draft, "corrected", |rewrite| rewrite.corrects = true),
            Step::Lemmatize(_) => english::rewrite(&mut draft, "lemmas", |rewrite| rewrite.lemmas = true),
            Step::PartsOfSpeech(own) => {
                english::rewrite(&mut draft, "some words", |rewrite| rewrite.keeps.push(own.keep))
            }
            Step::Tokenize(settings) => words::tokenize(&mut draft, settings),
            Step::RegexTokenize(settings) => words::regex_tokenize(&mut draft, settings),
            Step::StopWords(settings) => words::stop_words(&mut draft, settings),
            Step::Stem(settings) => words::stem(&mut draft, settings),
            Step::FilterWords(settings) => words::filter(&mut draft, settings),
            Step::Ngrams(settings) => words::ngrams(&mut draft, settings),
            Step::CountVectorize(settings) => words::count(&mut draft, settings),
            Step::HashingTf(settings) => words::hash(&mut draft, settings),
            Step::DocumentVectors(settings) => vectors::document_vectors(&mut draft, settings),
            Step::Idf(settings) => words::idf(&mut draft, settings),
        }?;
        let chosen = draft.chosen.clone();
        let (stages, slots) = draft.finish()?;
        stages.iter().try_for_each(|stage| self.frame.run(stage))?;
        self.stages.extend(stages);
        self.slots = slots;
        Ok(chosen)
    }

    /// The step's results, which [`LagFeatures`] has put in the table already.
    fn looked_back(&self, step: &Step, named: &[String]) -> Result<Vec<Slot>> {
        let past = LagFeatures::of_step(step, named, self.training.table, self.training.target)?;
        Ok(self.slots.iter().filter(|slot| past.names().any(|name| *name == slot.field.name)).cloned().collect())
    }

    fn all_that_suit(&self, step: &Step) -> Result<Vec<Slot>> {
        let takes = ColumnFilter::of(step);
        // A formula names its own columns.
        let suits = |slot: &&Slot| matches!(step, Step::Sql(_)) || (slot.learnt && takes.by_default(slot));
        let chosen: Vec<Slot> = self.slots.iter().filter(suits).cloned().collect();
        ensure!(
            !chosen.is_empty(),
            "It needs {}, and there are none. Choose its columns, or remove it.",
            takes.words()
        );
        Ok(chosen)
    }

    fn named(&self, step: &Step, named: &[String]) -> Result<Vec<Slot>> {
        let takes = ColumnFilter::of(step);
        let slots: HashMap<&String, &Slot> = self.slots.iter().map(|slot| (&slot.field.name, slot)).collect();
        let mut seen = HashSet::new();
        let find = |name: &String| {
            ensure!(name != self.training.target, "{}", cannot_see(name));
            ensure!(seen.insert(name.clone()), "{} is chosen twice.", quoted(name));
            let Some(&slot) = slots.get(name) else {
                let hint = did_you_mean(name, self.slots.iter().map(|slot| slot.field.name.as_str()));
                bail!("There is no column {} at this step.{hint}", quoted(name));
            };
            let kind = slot.field.kind;
            let found = kind.label().to_lowercase();
            ensure!(takes.if_named(slot), "It needs {}, but the type of {} is {found}.", takes.words(), quoted(name));
            Ok(slot.clone())
        };
        named.iter().map(find).collect()
    }
}

fn cannot_see(target: &str) -> String {
    format!("{} is the column to predict, so no step may use it: new rows will not have it.", quoted(target))
}
