//! What the tasks that need no answers share: from a table's columns to points, for training and for new rows.

mod form;
mod meaning;

use std::collections::HashSet;

use kindling_features::cells::every_row;
use kindling_features::checks::ensure_valid;
use kindling_features::columns::{ColumnSelection, reason};
use kindling_features::inputs::{read_inputs, unseen_warnings};
use kindling_features::summary::InputSummary;
use kindling_features::{ColumnSpec, Pipeline, TrainingRows, columns_used, picture};
use kindling_learn::Features;
use kindling_learn::space::{ColumnScaling, FeatureSpace};
use kindling_recipe::model::ImageInputs;
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::Warning;
use kindling_recipe::tasks::Suggestion;
use kindling_recipe::words::{isolated, list, plural, quoted};
use kindling_recipe::{Result, bail, ensure};
use kindling_runtime::{Answering, ModelView, Study};
use kindling_table::{Expected, Table};
use serde::{Deserialize, Serialize};

pub use self::meaning::texts_of;

#[derive(Clone, Copy, Debug)]
pub struct Scaling {
    /// Whether every column of numbers gets the same spread. Otherwise they keep their own units.
    pub standardize: bool,
    /// Whether numbers may be measured from their mean. Those that are often 0 never are.
    pub centred: bool,
}

/// The fitted feature steps, then filling of gaps, one-hot coding and scaling. It is saved in a model.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PointEncoder {
    #[serde(rename = "expected")]
    expected: Expected,
    #[serde(rename = "pipeline")]
    pub pipeline: Pipeline,
    #[serde(rename = "space")]
    pub space: FeatureSpace,
    /// One for each of the pipeline's inputs.
    #[serde(rename = "summaries")]
    pub summaries: Vec<InputSummary>,
    #[serde(rename = "picture")]
    picture: Option<ImageInputs>,
}

/// A study's rows as points.
pub struct EncodedTable {
    pub encoder: PointEncoder,
    /// Numbers only, with nothing missing; sparse if most are 0.
    pub points: Features,
    pub warnings: Vec<Warning>,
}

/// What one coordinate of a point stands for.
#[derive(Clone, Debug)]
pub struct Coordinate {
    /// "income", "plan is Gold".
    pub name: String,
    /// Its place among the pipeline's features.
    pub feature: usize,
    /// The code of a category.
    pub level: Option<u32>,
    /// The places among [`PointEncoder::inputs`] of the columns that it came from.
    pub inputs: Vec<usize>,
}

/// The columns to learn from, or why there is nothing to do. Quick enough for an outline.
pub fn choose_columns(study: &Study) -> Result<ColumnSelection> {
    let Study { recipe, table, .. } = study;
    ensure!(table.rows() > 1, "The table has {}, and comparing rows needs at least 2.", plural(table.rows(), "row"));
    let columns = ColumnSelection::choose(recipe, table)?;
    if columns.inputs.is_empty() && columns_used(&recipe.features, table).is_empty() {
        bail!("There is no column to compare the rows by.{}", columns.left_out_sentence());
    }
    Ok(columns)
}

/// For a task that measures distances. Pixels share a unit already, and scaling each would only raise the faint ones.
pub fn suggest(table: &Table, fit: f64) -> Suggestion {
    let is_possible = table.rows() > 1 && table.columns().iter().any(|column| reason(column).is_none());
    let values = picture::find_picture(table, "").map(|_| ("standardize".into(), false.into()));
    Suggestion { fit: if is_possible { fit } else { 0.0 }, values: values.into_iter().collect() }
}

/// Whether there is free text to learn from, and no number.
pub fn is_mostly_text(table: &Table) -> bool {
    let has = |kind| table.columns().iter().any(|column| column.kind() == kind && reason(column).is_none());
    has(ColumnType::Text) && !has(ColumnType::Number)
}

/// To six significant digits, which is all that points hold, so that a table shows no noise.
pub fn rounded(value: f64) -> f64 {
    const POWERS: [f64; 13] = [1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12];
    let power = POWERS.into_iter().find(|power| value.abs() * power >= 1e5);
    power.map_or(value, |power| (value * power).round() / power)
}

impl EncodedTable {
    pub fn new(study: &Study, scaling: Scaling) -> Result<Self> {
        let Study { recipe, table, .. } = study;
        let (columns, rows) = (choose_columns(study)?, every_row(table.rows()));
        let (task, seed) = (recipe.task, recipe.seed());
        let training = TrainingRows { table, inputs: &columns.inputs, rows: &rows, target: "", task, seed };
        let pipeline = Pipeline::fit(&recipe.features, &training)?;
        let features = pipeline.transform(table, &rows)?;
        let (space, nearly_constant) = FeatureSpace::fit(features.all(), &units(&pipeline, scaling), scaling.centred);
        let names = || list(pipeline.inputs().iter().map(|input| quoted(&input.name)));
        ensure!(space.width() > 0, "All rows are the same in {}. Choose columns in which they differ.", names());
        let points = space.place(features.all())?;

        let mut warnings = columns.warnings(recipe);
        warnings.extend(kindling_features::language::warning_for_steps(recipe, table));
        if columns.picture.is_none() && !features.is_sparse() {
            warnings.extend(nearly_constant_warning(&pipeline, &nearly_constant));
        }
        warnings.extend(gaps_warning(pipeline.inputs(), table));
        let types = pipeline.inputs().iter().map(|input| (input.name.clone(), input.kind)).collect();
        let read: HashSet<&str> = pipeline.features().iter().map(|feature| feature.name()).collect();
        let encoder = PointEncoder {
            expected: Expected { types, ..study.expected() },
            summaries: InputSummary::of_all(pipeline.inputs(), table, &rows)?,
            picture: columns.picture.filter(|picture| picture.columns.iter().all(|name| read.contains(&**name))),
            pipeline,
            space,
        };
        Ok(Self { encoder, points, warnings })
    }
}

impl PointEncoder {
    pub fn view<'a>(&'a self, answering: Answering<'a>) -> ModelView<'a> {
        ModelView { pipeline: &self.pipeline, summaries: &self.summaries, answering }
    }

    /// The table's columns that it needs.
    pub fn inputs(&self) -> &[ColumnSpec] {
        self.pipeline.inputs()
    }

    /// How many coordinates a point has.
    pub fn width(&self) -> usize {
        self.space.width()
    }

    /// One for each coordinate.
    pub fn terms(&self) -> Vec<Coordinate> {
        let (features, origins) = (self.pipeline.features(), self.pipeline.origins());
        let levels: Vec<Vec<String>> = features.iter().map(|feature| feature.levels()).collect();
        let term = |axis: kindling_learn::space::SpaceAxis| {
            let name = features[axis.column].name();
            let level = axis
                .level
                .map(|code| format!("{} is {}", isolated(name), isolated(&levels[axis.column][code as usize])));
            let name = level.unwrap_or_else(|| name.into());
            Coordinate { name, feature: axis.column, level: axis.level, inputs: origins[axis.column].clone() }
        };
        self.space.axes().into_iter().map(term).collect()
    }

    /// The points of these rows of any table that has the inputs.
    pub fn encode(&self, table: &Table, rows: &[u32]) -> Result<Features> {
        self.space.place(self.pipeline.transform(table, rows)?.all())
    }

    /// For scoring a file: gives `visit` the points of all its rows, a batch at a time, and says what is odd about it.
    pub fn encode_all(&self, table: &Table, mut visit: impl FnMut(&Features)) -> Result<Vec<Warning>> {
        let (inputs, mut warnings) = read_inputs(&self.pipeline, &self.expected, table)?;
        for rows in every_row(inputs.rows()).chunks(self.pipeline.batch_rows()) {
            visit(&self.encode(&inputs, rows)?);
        }
        warnings.extend(unseen_warnings(&self.pipeline, &inputs)?);
        Ok(warnings)
    }

    pub fn expected(&self) -> Expected {
        self.expected.clone()
    }

    /// The first sentence of a card's `scoring`.
    pub fn needs(&self) -> String {
        format!("It needs the columns {}, in any order.", list(self.inputs().iter().map(|input| quoted(&input.name))))
    }

    pub fn validate(&self) -> Result<()> {
        self.pipeline.validate()?;
        self.space.validate(&self.pipeline.kinds())?;
        let summarises = |(summary, input): (&InputSummary, &ColumnSpec)| {
            summary.name == input.name && summary.kind == input.kind && summary.is_valid()
        };
        ensure_valid(
            self.summaries.len() == self.inputs().len() && self.summaries.iter().zip(self.inputs()).all(summarises),
        )?;
        ensure_valid(self.picture.as_ref().is_none_or(picture::is_valid))
    }
}

/// A date counts as a moment only: rows are not alike for falling on the same weekday.
fn units(pipeline: &Pipeline, scaling: Scaling) -> Vec<ColumnScaling> {
    let features = pipeline.features().iter().zip(texts_of(pipeline));
    let units = features.map(|(feature, text)| match text {
        _ if feature.is_date_part() => ColumnScaling::Unused,
        _ if !scaling.standardize => ColumnScaling::Factor(feature.per_unit().recip()),
        Some(text) => ColumnScaling::Shared(text),
        None => ColumnScaling::Standard,
    });
    units.collect()
}

fn nearly_constant_warning(pipeline: &Pipeline, features: &[usize]) -> Option<Warning> {
    let names = list(features.iter().map(|&feature| quoted(pipeline.features()[feature].name())));
    let message = format!(
        "Over 99% of the rows have one value in {names}. Such a column is given less weight, so that its few other \
         rows do not outweigh the rest."
    );
    (!features.is_empty()).then(|| Warning::new("nearly_constant", "Some columns hardly vary.", message))
}

fn gaps_warning(inputs: &[ColumnSpec], table: &Table) -> Option<Warning> {
    let columns = inputs.iter().filter_map(|input| table.column(&input.name).ok());
    let mut gappy: Vec<_> =
        columns.filter(|column| column.missing() > 0 && column.kind() != ColumnType::Text).collect();
    gappy.sort_by_key(|column| std::cmp::Reverse(column.missing()));
    let names = list(gappy.iter().map(|c| format!("{} ({})", quoted(c.name()), plural(c.missing(), "row"))));
    let message = format!(
        "Cells are missing in {names}. A missing number counts as its column's average, and a missing category as \
         none of its values."
    );
    (!gappy.is_empty()).then(|| Warning::new("missing_values", "Some cells are missing.", message))
}
