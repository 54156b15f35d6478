//! Which columns are learnt from.

use std::collections::{BTreeMap, HashSet};

use kindling_recipe::model::ImageInputs;
use kindling_recipe::options::Validation;
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::{Action, Remedy, Warning};
use kindling_recipe::words::{count, list, quoted, quoted_list};
use kindling_recipe::{Catalogue, Recipe, Result};
use kindling_table::{Column, Table};

use crate::cells::{distinct, every_row, holds_whole_numbers, is_measured, name_words, present_rows, sample};
use crate::columns_used;
use crate::picture::find_picture;

/// With fewer rows, values that all differ prove nothing.
const MIN_ROWS_FOR_UNIQUENESS: usize = 20;
/// A short run of whole numbers that does not start at 0 or 1 may well be years.
const LONG_RUN: usize = 300;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ExclusionReason {
    Identifier,
    RowNumber,
    Empty,
    Constant,
}

impl ExclusionReason {
    /// Of one column, and of several.
    pub fn words(self) -> [&'static str; 2] {
        match self {
            Self::Identifier => ["it is an identifier", "they are identifiers"],
            Self::RowNumber => ["it only numbers the rows", "they only number the rows"],
            Self::Empty => ["it is empty", "they are empty"],
            Self::Constant => ["it has the same value in every row", "they have the same value in every row"],
        }
    }
}

/// Why a column should not be learnt from.
pub fn reason(column: &Column) -> Option<ExclusionReason> {
    let present = column.len() - column.missing();
    match column.kind() {
        _ if present == 0 => Some(ExclusionReason::Empty),
        // An unused column of a sparse table costs nothing, and there may be thousands.
        _ if column.nonzeros().is_some_and(|nonzeros| nonzeros.rows.len() < present / 2) => None,
        // With gaps, one value is a flag.
        _ if present == column.len() && distinct(column, 2) == 1 => Some(ExclusionReason::Constant),
        ColumnType::Id => Some(ExclusionReason::Identifier),
        ColumnType::Category if present >= MIN_ROWS_FOR_UNIQUENESS && nearly_all_differ(column) => {
            Some(ExclusionReason::Identifier)
        }
        ColumnType::Number => numbering(column),
        ColumnType::Category | ColumnType::Text | ColumnType::Date => None,
    }
}

fn nearly_all_differ(column: &Column) -> bool {
    let enough = (column.len() - column.missing()) / 20 * 19;
    distinct(column, enough) == enough
}

/// Values that all differ may be measurements. They are not if the name says so, or if they count without gaps.
fn numbering(column: &Column) -> Option<ExclusionReason> {
    let rows = column.len();
    if rows < MIN_ROWS_FOR_UNIQUENESS / 2 || column.missing() > 0 || !holds_whole_numbers(column) {
        return None;
    }
    let numbers = || present_rows(column).map(|row| column.number(row));
    let (low, high) = numbers().fold((f64::MAX, f64::MIN), |(low, high), n| (low.min(n), high.max(n)));
    let span = high - low + 1.0;
    let words = name_words(column.name());
    let named = words.last().is_some_and(|word| ["id", "key", "index", "idx", "no", "nr", "row"].contains(&&**word));
    let may_count = named || low == 0.0 || low == 1.0 || rows >= LONG_RUN;
    if may_count && (rows as f64..=1.3 * rows as f64).contains(&span) && distinct(column, rows) == rows {
        return Some(ExclusionReason::RowNumber);
    }
    (named && rows >= MIN_ROWS_FOR_UNIQUENESS && nearly_all_differ(column)).then_some(ExclusionReason::Identifier)
}

/// A table's columns as a recipe uses them.
pub struct ColumnSelection {
    pub inputs: Vec<String>,
    pub left_out: Vec<(String, ExclusionReason)>,
    pub picture: Option<ImageInputs>,
}

impl ColumnSelection {
    pub fn choose(recipe: &Recipe, table: &Table) -> Result<Self> {
        let group = match recipe.validation.as_ref().map(Validation::from_part).transpose()? {
            Some(Validation::Grouped(grouped)) => grouped.column,
            _ => None,
        };
        let (target, weight) = match recipe.task.predicts() {
            true => (Some(recipe.target.clone()), recipe.options()?.weight),
            false => (None, None),
        };
        let roles: Vec<String> =
            target.into_iter().chain([weight, group].into_iter().flatten().map(|name| name.0)).collect();
        let set_aside: HashSet<&str> = roles.iter().chain(&recipe.ignore).map(|name| &**name).collect();
        for name in roles.iter().chain(&recipe.columns).chain(&recipe.ignore).chain(&recipe.keep) {
            table.column(name)?;
        }

        let picture = find_picture(table, &recipe.target);
        // Blank pixels at a picture's border do no harm, and are not worth a word.
        let pixels = picture.iter().flat_map(|picture| &picture.columns);
        let kept: HashSet<&str> = recipe.keep.iter().chain(&recipe.columns).chain(pixels).map(|name| &**name).collect();
        let named: HashSet<&str> = recipe.columns.iter().map(|name| &**name).collect();
        let is_wanted = |name: &str| !set_aside.contains(name) && (named.is_empty() || named.contains(name));
        let used_by_steps = columns_used(&recipe.features, table);
        let (mut inputs, mut left_out) = (Vec::new(), Vec::new());
        for column in table.columns().iter().filter(|column| is_wanted(column.name())) {
            let name = column.name().to_owned();
            match (!kept.contains(column.name())).then(|| reason(column)).flatten() {
                None => inputs.push(name),
                Some(_) if used_by_steps.contains(&name) => {}
                Some(reason) => left_out.push((name, reason)),
            }
        }
        Ok(Self { inputs, left_out, picture })
    }

    /// One for each reason for which columns are left out.
    pub fn warnings(&self, recipe: &Recipe) -> Vec<Warning> {
        let mut by_reason: BTreeMap<ExclusionReason, Vec<String>> = BTreeMap::new();
        for (name, reason) in &self.left_out {
            by_reason.entry(*reason).or_default().push(name.clone());
        }
        let warn = |(reason, names): (ExclusionReason, Vec<String>)| {
            let several = usize::from(names.len() > 1);
            let title = ["A column is left out.".into(), format!("{} columns are left out.", count(names.len()))];
            let listed = quoted_list(&names);
            let message = format!("{listed} {} not learnt from: {}.", ["is", "are"][several], reason.words()[several]);
            let remedy = (!matches!(reason, ExclusionReason::Empty | ExclusionReason::Constant)).then(|| Remedy {
                label: ["Use it anyway", "Use them anyway"][several].into(),
                action: Action::Retrain(Box::new(Recipe {
                    keep: [&recipe.keep[..], &names].concat(),
                    ..recipe.clone()
                })),
            });
            Warning::new("column_left_out", &title[several], message).with_remedy(remedy)
        };
        by_reason.into_iter().map(warn).collect()
    }

    /// " Left out: “id” (it is an identifier).", or nothing.
    pub fn left_out_sentence(&self) -> String {
        let reasons = self.left_out.iter().map(|(name, why)| format!("{} ({})", quoted(name), why.words()[0]));
        if self.left_out.is_empty() { String::new() } else { format!(" Left out: {}.", list(reasons)) }
    }
}

/// The likeliest column of free text: the longest that is typed as text, or else the longest whose cells have several words.
pub fn text_column(table: &Table) -> Option<&Column> {
    let rows = sample(&every_row(table.rows()), MIN_ROWS_FOR_UNIQUENESS * 10);
    let wordiness = |column: &&Column| {
        let texts = rows.iter().filter_map(|&row| column.text(row as usize));
        let (spaces, bytes) =
            texts.fold((0, 0), |(spaces, bytes), text| (spaces + text.matches(' ').count(), bytes + text.len()));
        let is_text = column.kind() == ColumnType::Text;
        (is_text || spaces >= rows.len().max(1)).then_some((is_text, bytes))
    };
    let labels = table.columns().iter().filter(|column| !is_measured(column.kind()));
    labels.filter_map(|column| Some((wordiness(&column)?, column))).max_by_key(|(rank, _)| *rank).map(|(_, best)| best)
}

/// The columns that a recipe's feature steps start from.
pub fn input_columns(recipe: &Recipe, table: &Table) -> Result<Vec<String>> {
    Ok(ColumnSelection::choose(recipe, table)?.inputs)
}
