//! Steps whose results are typed by what the training rows give: splitting, and formulas.

use kindling_prepare::Meaning;
use kindling_recipe::read::ColumnType;
use kindling_recipe::steps::{SplitSettings, SqlSettings};
use kindling_recipe::words::{quoted, quoted_list};
use kindling_recipe::{Error, Result, ensure};
use kindling_table::{Column, Expected, parse_cell};

use super::{StepBuilder, cannot_see};
use crate::stage::{Formula, Operation, split_text};

const MAX_PARTS: usize = 10;
/// The most columns that are offered to SQL for its "Did you mean".
const MAX_SUGGESTIONS: usize = 1000;

/// If no columns were named, it applies to those that have the separator.
pub(super) fn split(draft: &mut StepBuilder, settings: &SplitSettings, unnamed: bool) -> Result<()> {
    let separator = &settings.separator;
    ensure!(!separator.is_empty(), "It needs a separator, such as a space or a comma.");
    let parts_in = |column: &Column| {
        let texts = (0..column.len()).filter_map(|row| column.text(row));
        texts.map(|text| split_text(&text, separator, MAX_PARTS).len()).max().unwrap_or(1)
    };
    let mut columns: Vec<(usize, Column)> = draft.columns()?.into_iter().map(|c| (parts_in(&c), c)).collect();
    if unnamed {
        let names = quoted_list(columns.iter().map(|(_, column)| column.name()));
        columns.retain(|&(parts, _)| parts > 1);
        ensure!(!columns.is_empty(), "There is no {} in {names}. Choose the columns to split.", quoted(separator));
        draft.chosen.retain(|slot| columns.iter().any(|(_, column)| column.name() == slot.field.name));
    }
    for (found, column) in columns {
        let (reads, operation) = ([column], Operation::Split(separator.clone()));
        let parts = operation.apply(&reads, settings.parts.map_or(found, |parts| parts as usize))?;
        let add = |(place, part)| draft.add(&format!("{} (part {place})", reads[0].name()), kind_of(part));
        let writes = (1..).zip(&parts).map(add).collect();
        draft.push(&reads, operation, writes);
    }
    draft.retire_originals(settings.keep_originals);
    Ok(())
}

fn kind_of(part: &Column) -> ColumnType {
    let texts = part.categories().map_or(&[][..], |categories| categories.levels());
    let all_are = |kind: &ColumnType| texts.iter().all(|text| parse_cell(text, *kind, &Expected::default()).is_some());
    [ColumnType::Number, ColumnType::Date].into_iter().find(all_are).unwrap_or(ColumnType::Category)
}

/// A result that has the name of a column that the formulas read takes its place.
pub(super) fn sql(draft: &mut StepBuilder, settings: &SqlSettings) -> Result<()> {
    let formula = Formula::parse(&settings.formula)?;
    let offered = draft.chosen.clone();
    draft.chosen.retain(|slot| formula.mentions(&slot.field.name));
    let columns = draft.columns()?;
    let meanings_of = |columns: &[Column]| columns.iter().map(Meaning::of).collect::<Vec<_>>();
    let meanings = meanings_of(&columns);
    let results = formula.run(&columns, Some(&meanings)).map_err(|error| {
        let target = draft.before.training.target;
        if formula.mentions(target) {
            return Error::new(cannot_see(target));
        }
        // SQL can suggest only a column that it was given.
        let names: Vec<String> = offered.iter().take(MAX_SUGGESTIONS).map(|slot| slot.field.name.clone()).collect();
        let retried = draft.before.frame.columns(&names).and_then(|all| formula.run(&all, Some(&meanings_of(&all))));
        retried.err().filter(|_| names.len() == offered.len()).unwrap_or(error)
    })?;
    let chosen = draft.chosen.clone();
    let write = |result: &Column| match chosen.iter().find(|slot| slot.field.name == result.name()) {
        Some(slot) => draft.change(slot, "formula", result.kind(), false),
        None => draft.add(result.name(), result.kind()),
    };
    let writes = results.iter().map(write).collect();
    draft.push(&columns, Operation::Sql { formula: settings.formula.clone(), meanings }, writes);
    draft.retire_originals(settings.keep_originals);
    Ok(())
}
