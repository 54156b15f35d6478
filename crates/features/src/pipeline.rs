use std::collections::{BTreeMap, HashMap, HashSet};
use std::rc::Rc;
use std::sync::OnceLock;

use kindling_learn::{ColumnKind, Features};
use kindling_recipe::read::ColumnType;
use kindling_recipe::words::{did_you_mean, quoted_list};
use kindling_recipe::{Error, ErrorKind, Part, Result, Task};
use kindling_table::{Expected, Table};
use serde::{Deserialize, Serialize};

use super::frame::WorkingFrame;
use super::labels::UnseenLabels;
use super::stage::Stage;
use super::steps::PipelineBuilder;
use super::terms::TextFeatures;
use super::{Feature, matrix};
use crate::cells::{conform, stored_count};
use crate::checks::ensure_valid;

/// Rows are transformed in batches of about this many cells, and of at most this many rows.
const BATCH_CELLS: usize = 1 << 22;
const BATCH_ROWS: usize = 1 << 14;
/// A sparse cell takes twice the room of a dense one and is slower to read, so fuller data is stored densely.
const MAX_SPARSE_DENSITY: f64 = 1.0 / 3.0;

/// What a pipeline is fitted on.
#[derive(Clone, Copy)]
pub struct TrainingRows<'a> {
    pub table: &'a Table,
    /// The columns to learn from. A step may also name any other but the target, which is then read by that step only.
    pub inputs: &'a [String],
    pub rows: &'a [u32],
    pub target: &'a str,
    pub task: Task,
    pub seed: u64,
}

/// A column's name and type.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ColumnSpec {
    #[serde(rename = "name")]
    pub name: String,
    #[serde(rename = "kind")]
    pub kind: ColumnType,
}

/// Fitted feature steps and the default ending: raw rows go in, and features come out.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Pipeline {
    #[serde(rename = "inputs")]
    inputs: Vec<ColumnSpec>,
    #[serde(rename = "stages")]
    stages: Vec<Stage>,
    /// Those that come before the terms.
    #[serde(rename = "features")]
    features: Vec<Feature>,
    #[serde(rename = "terms", default)]
    terms: Vec<TextFeatures>,
    /// With one for each term, made only if they are asked for.
    #[serde(skip)]
    all_features: OnceLock<Vec<Feature>>,
    #[serde(rename = "sparse")]
    sparse: bool,
    /// Roughly how many cells a row takes on its way through.
    #[serde(rename = "row_cells")]
    row_cells: u32,
}

impl Pipeline {
    /// Looks only at the training rows. Values under a step's `search` play no part.
    pub fn fit(steps: &[Part], training: &TrainingRows) -> Result<Self> {
        let builder = PipelineBuilder::after(steps, training)?;
        let (mut features, mut terms, mut wordless) = (Vec::new(), Vec::new(), None);
        let mut held = 0;
        for slot in builder.slots.iter().filter(|slot| slot.learnt) {
            if slot.is_text() {
                match builder.with_texts(slot, |texts| texts.vectorizer(training.task)) {
                    Ok(vectorizer) => terms.push(TextFeatures { column: slot.field.name.clone(), vectorizer }),
                    // A text that nobody asked for should not stop a run that has other columns.
                    Err(error) if slot.reading.is_none() => wordless = Some(error),
                    Err(error) => return Err(error),
                }
                continue;
            }
            let (column, rows) = builder.frame.view(&slot.field.name)?;
            let fitted = Feature::fit(&column, rows, &slot.title);
            held += fitted.len() as u64 * stored_count(&column).min(rows.len()) as u64;
            features.extend(fitted);
        }
        if features.is_empty() && terms.is_empty() {
            let advice = "No column is left to learn from. Tick more columns, or change the steps.";
            return Err(wordless.unwrap_or_else(|| Error::new(advice)));
        }
        held += terms.iter().map(TextFeatures::held).sum::<u64>();

        let PipelineBuilder { frame, stages, .. } = builder;
        let (stages, needed) = needed_for(columns_read(&features, &terms).cloned().collect(), stages);
        let inputs = training.table.columns().iter().filter(|column| needed.contains(column.name()));
        let inputs = inputs.map(|column| ColumnSpec { name: column.name().into(), kind: column.kind() }).collect();
        let rows = training.rows.len() as u64;
        let sparse = (held as f64) < MAX_SPARSE_DENSITY * rows as f64 * features.len() as f64;
        let row_cells = (held + frame.made_cells()).div_ceil(rows) as u32;
        Ok(Self { inputs, stages, features, terms, all_features: OnceLock::new(), sparse, row_cells })
    }

    /// The features of these rows of any table that has the inputs.
    pub fn transform(&self, table: &Table, rows: &[u32]) -> Result<Features> {
        let table = self.select(table, &Expected::default())?;
        let frames = rows.chunks(self.batch_rows()).map(|batch| self.run(&table, batch));
        if !self.terms.is_empty() {
            let expected = rows.len() as u64 * u64::from(self.row_cells);
            matrix::with_terms(&self.features, &self.terms, frames, expected)
        } else if self.sparse {
            matrix::sparse(&self.features, frames)
        } else {
            matrix::dense(&self.features, frames, rows.len())
        }
    }

    /// The table's columns that it needs.
    pub fn inputs(&self) -> &[ColumnSpec] {
        &self.inputs
    }

    /// The terms of texts come last.
    pub fn features(&self) -> &[Feature] {
        let all = || self.features.iter().cloned().chain(self.terms.iter().flat_map(TextFeatures::features)).collect();
        if self.terms.is_empty() { &self.features } else { self.all_features.get_or_init(all) }
    }

    pub fn stages(&self) -> &[Stage] {
        &self.stages
    }

    pub fn terms(&self) -> &[TextFeatures] {
        &self.terms
    }

    pub fn kinds(&self) -> Vec<ColumnKind> {
        matrix::kinds(&self.features, &self.terms)
    }

    /// For each feature, the places among the inputs of the columns that it came from.
    pub fn origins(&self) -> Vec<Vec<usize>> {
        let inputs = self.inputs.iter().enumerate().map(|(place, input)| (input.name.as_str(), [place].into()));
        let mut origins: HashMap<&str, Rc<[usize]>> = inputs.collect();
        for stage in &self.stages {
            let reads = stage.reads.iter().filter_map(|name| origins.get(name.as_str()));
            let mut all: Vec<usize> = reads.flat_map(|places| places.iter().copied()).collect();
            all.sort_unstable();
            all.dedup();
            let all: Rc<[usize]> = all.into();
            origins.extend(stage.writes.iter().map(|field| (field.name.as_str(), all.clone())));
        }
        let of = |feature: &Feature| origins.get(feature.column.as_str()).map(|places| places.to_vec());
        self.features().iter().map(|feature| of(feature).unwrap_or_default()).collect()
    }

    /// Whether some feature comes from several inputs.
    pub fn mixes_inputs(&self) -> bool {
        self.stages.iter().any(|stage| stage.reads.iter().any(|name| *name != stage.reads[0]))
    }

    /// How many rows to work on at a time.
    pub fn batch_rows(&self) -> usize {
        (BATCH_CELLS / self.row_cells.max(1) as usize).clamp(1, BATCH_ROWS)
    }

    /// The table's inputs alone, each of the type that it had in training.
    pub fn select(&self, table: &Table, expected: &Expected) -> Result<Table> {
        let absent: Vec<_> = self.inputs.iter().filter(|input| table.position(&input.name).is_none()).collect();
        if let Some(first) = absent.first() {
            let needed: HashSet<&str> = self.inputs.iter().map(|input| input.name.as_str()).collect();
            let others = table.columns().iter().map(|column| column.name()).filter(|name| !needed.contains(name));
            let names = quoted_list(absent.iter().map(|input| &input.name));
            let (noun, them) = if absent.len() == 1 { ("column", "it") } else { ("columns", "them") };
            let hint = did_you_mean(&first.name, others);
            let message = format!("The model needs the {noun} {names}, and this table does not have {them}.{hint}");
            return Err(Error::new(message).of_kind(ErrorKind::MissingColumn));
        }
        let column = |input: &ColumnSpec| Ok(conform(table.column(&input.name)?, input.kind, expected));
        Table::new(self.inputs.iter().map(column).collect::<Result<_>>()?)
    }

    /// By column, the labels in these rows that training never met. The table comes from [`Self::select`].
    pub fn unseen(&self, table: &Table, rows: &[u32]) -> Result<BTreeMap<String, UnseenLabels>> {
        let mut all = BTreeMap::<String, UnseenLabels>::new();
        let reads_labels = self.stages.iter().any(|stage| stage.operation.known_labels().is_some())
            || self.features.iter().any(|feature| feature.known_labels().is_some());
        for batch in rows.chunks(self.batch_rows()).filter(|_| reads_labels) {
            let mut frame = WorkingFrame::new(table, batch);
            // A column that is matched twice still counts its rows once.
            let mut found = BTreeMap::new();
            for stage in &self.stages {
                if let Some(known) = stage.operation.known_labels() {
                    let (column, rows) = frame.view(&stage.reads[0])?;
                    found.entry(&stage.reads[0]).or_insert_with(|| UnseenLabels::find(known, &column, rows));
                }
                frame.run(stage)?;
            }
            for (feature, known) in self.features.iter().filter_map(|f| Some((f, f.known_labels()?))) {
                let (column, rows) = frame.view(&feature.column)?;
                found.entry(&feature.column).or_insert_with(|| UnseenLabels::find(known, &column, rows));
            }
            for (name, unseen) in found.into_iter().filter(|(_, unseen)| unseen.rows > 0) {
                all.entry(name.clone()).or_default().add(unseen);
            }
        }
        Ok(all)
    }

    /// Checks a loaded pipeline: whatever is read has been written before, in the shape that its reader takes.
    pub fn validate(&self) -> Result<()> {
        let mut known: HashSet<&String> = self.inputs.iter().map(|input| &input.name).collect();
        ensure_valid(known.len() == self.inputs.len() && !self.kinds().is_empty())?;
        ensure_valid(self.terms.iter().all(|terms| terms.vectorizer.is_valid()))?;
        for stage in &self.stages {
            ensure_valid(stage.reads.iter().all(|name| known.contains(name)))?;
            ensure_valid(stage.operation.fits(stage.reads.len(), stage.writes.len()))?;
            known.extend(stage.writes.iter().map(|field| &field.name));
        }
        ensure_valid(columns_read(&self.features, &self.terms).all(|name| known.contains(name)))
    }

    fn run<'a>(&self, table: &'a Table, rows: &'a [u32]) -> Result<WorkingFrame<'a>> {
        let mut frame = WorkingFrame::new(table, rows);
        self.stages.iter().try_for_each(|stage| frame.run(stage))?;
        Ok(frame)
    }
}

fn columns_read<'a>(features: &'a [Feature], terms: &'a [TextFeatures]) -> impl Iterator<Item = &'a String> {
    features.iter().map(|feature| &feature.column).chain(terms.iter().map(|terms| &terms.column))
}

/// The stages that some columns depend on, and the table's columns that all these read.
fn needed_for(mut needed: HashSet<String>, mut stages: Vec<Stage>) -> (Vec<Stage>, HashSet<String>) {
    stages.reverse();
    stages.retain(|stage| {
        let used = stage.writes.iter().filter(|field| needed.remove(&field.name)).count() > 0;
        if used {
            needed.extend(stage.reads.iter().cloned());
        }
        used
    });
    stages.reverse();
    (stages, needed)
}
