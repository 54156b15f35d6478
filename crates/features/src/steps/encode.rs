//! Steps between labels and numbers.

use kindling_recipe::read::ColumnType;
use kindling_recipe::steps::{
    BinarizeSettings, BucketizeSettings, IndexToStringSettings, LabelOrder, OneHotSettings, QuantileSettings,
    StringIndexSettings, VectorIndexSettings,
};
use kindling_recipe::words::{plural, quoted};
use kindling_recipe::{Result, bail, ensure};
use kindling_table::Column;

use super::StepBuilder;
use crate::cells::{ValueCounts, every_row};
use crate::labels;
use crate::stage::Operation;

pub(super) fn string_index(draft: &mut StepBuilder, settings: &StringIndexSettings) -> Result<()> {
    draft.change_each("index", settings.keep_originals, |column| {
        Ok(Some((Operation::Index(ordered_labels(column, settings.order)), ColumnType::Number)))
    })
}

/// Equally common labels go by the alphabet.
pub(super) fn ordered_labels(column: &Column, order: LabelOrder) -> Vec<String> {
    let mut counted = labels::counted(column, &every_row(column.len()));
    match order {
        LabelOrder::CommonestFirst => {}
        LabelOrder::RarestFirst => counted.sort_by_key(|&(_, rows)| rows),
        LabelOrder::Alphabetical => counted.sort(),
        LabelOrder::ReverseAlphabetical => counted.sort_by(|a, b| b.cmp(a)),
    }
    counted.into_iter().map(|(label, _)| label).collect()
}

/// If no columns were named and no labels given, it applies to those that a string indexer made.
pub(super) fn index_to_string(draft: &mut StepBuilder, settings: &IndexToStringSettings, unnamed: bool) -> Result<()> {
    let given = settings.labels.as_deref().filter(|labels| !labels.trim().is_empty());
    let stages = &draft.before.stages;
    let labels_for = |name: &str| {
        let writer = stages.iter().rfind(|stage| stage.writes.iter().any(|field| field.name == name));
        match (given, writer.map(|stage| &stage.operation)) {
            (Some(labels), _) => Some(labels.split(',').map(|label| label.trim().to_owned()).collect()),
            (None, Some(Operation::Index(labels))) => Some(labels.clone()),
            (None, _) => None,
        }
    };
    if unnamed && draft.chosen.iter().any(|slot| labels_for(&slot.field.name).is_some()) {
        draft.chosen.retain(|slot| labels_for(&slot.field.name).is_some());
    }
    draft.change_each("label", settings.keep_originals, |column| match labels_for(column.name()) {
        Some(labels) => Ok(Some((Operation::Label(labels), ColumnType::Category))),
        None => bail!("{} does not come straight from a string indexer, so give its labels.", quoted(column.name())),
    })
}

pub(super) fn one_hot(draft: &mut StepBuilder, settings: &OneHotSettings) -> Result<()> {
    let columns = draft.columns()?;
    let labels: Vec<_> = columns.iter().map(|column| ordered_labels(column, LabelOrder::CommonestFirst)).collect();
    let width = |labels: &[String]| labels.len().saturating_sub(settings.drop_last.into());
    if let Some((column, limit)) = columns.iter().zip(&labels).max_by_key(|(_, labels)| labels.len()) {
        let remedy =
            format!("{} has {}: leave it out of this step.", quoted(column.name()), plural(limit.len(), "value"));
        draft.allow(labels.iter().map(|labels| width(labels) as f64).sum(), &remedy)?;
    }
    for (column, labels) in columns.into_iter().zip(labels) {
        let add = |label: &String| draft.add(&indicator_name(&column, label), ColumnType::Number);
        let writes = labels[..width(&labels)].iter().map(add).collect();
        draft.push(&[column], Operation::OneHot(labels), writes);
    }
    draft.retire_originals(settings.keep_originals);
    Ok(())
}

pub(super) fn indicator_name(column: &Column, label: &str) -> String {
    format!("{} = {label}", column.name())
}

pub(super) fn vector_index(draft: &mut StepBuilder, settings: &VectorIndexSettings) -> Result<()> {
    draft.change_each("as category", settings.keep_originals, |column| {
        let has_few = ValueCounts::of(column).0.len() <= settings.max_categories as usize;
        Ok(has_few.then_some((Operation::AsLabels, ColumnType::Category)))
    })
}

pub(super) fn binarize(draft: &mut StepBuilder, settings: &BinarizeSettings) -> Result<()> {
    let BinarizeSettings { threshold, keep_originals } = *settings;
    let how = format!("over {threshold}");
    draft.change_each(&how, keep_originals, |_| Ok(Some((Operation::Binarize { threshold }, ColumnType::Number))))
}

pub(super) fn bucketize(draft: &mut StepBuilder, settings: &BucketizeSettings) -> Result<()> {
    let cuts = &settings.splits;
    ensure!(!cuts.is_empty(), "It needs at least one cut point.");
    ensure!(cuts.is_sorted_by(|a, b| a < b), "Each cut point must be larger than the one before it.");
    draft.change_each("range", settings.keep_originals, |_| {
        Ok(Some((Operation::Bucketize(cuts.clone()), ColumnType::Category)))
    })
}

pub(super) fn quantiles(draft: &mut StepBuilder, settings: &QuantileSettings) -> Result<()> {
    draft.change_each("range", settings.keep_originals, |column| {
        Ok(Some((Operation::Bucketize(ValueCounts::of(column).cuts(settings.buckets)), ColumnType::Category)))
    })
}
