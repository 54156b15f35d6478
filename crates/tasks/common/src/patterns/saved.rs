//! The frequent patterns as a model keeps them, with the way to read new records.

use kindling_features::checks::ensure_valid;
use kindling_learn::patterns::{Extension, Patterns};
use kindling_recipe::report::{Report, Warning};
use kindling_recipe::tools::{Form, Pick};
use kindling_recipe::words::{list, quoted};
use kindling_recipe::{Result, ensure};
use kindling_table::{Expected, Table};
use serde::{Deserialize, Serialize};

use super::{PatternSource, RecordLayout, RecordSink, Records};
use crate::items::{Ids, Items};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PatternModel {
    /// Not the rare ones.
    #[serde(rename = "items")]
    pub items: Items,
    #[serde(rename = "patterns")]
    pub patterns: Patterns,
    #[serde(rename = "layout")]
    layout: RecordLayout,
    #[serde(rename = "expected")]
    expected: Expected,
}

/// The records of a table that is to be scored.
pub struct EncodedRecords<G> {
    pub records: Records<G>,
    /// For each of the table's items, the model's code or [`Ids::NONE`].
    pub codes: Vec<u32>,
    pub report: Report,
}

impl PatternModel {
    /// Keeps the frequent items and the `others`.
    pub fn new(source: &PatternSource, ids: &Ids, patterns: &Patterns, others: &[u32]) -> Result<Self> {
        let mut kept: Vec<u32> =
            patterns.children(Patterns::EMPTY).map(|item| patterns.extension(item).item()).collect();
        kept.extend(others);
        kept.sort_unstable();
        kept.dedup();
        let (layout, mut expected) = (source.layout.clone(), source.study.expected());
        let columns: foldhash::HashSet<_> = layout.columns().into_iter().collect();
        expected.types.retain(|name, _| columns.contains(name));
        let items = source.named(kept.iter().map(|&item| ids.id(item).to_owned()).collect())?;
        Ok(Self { items, patterns: patterns.recoded(&kept), layout, expected })
    }

    pub fn validate(&self) -> Result<()> {
        let is_known = |pattern| (self.patterns.extension(pattern).item() as usize) < self.items.len();
        ensure_valid(self.patterns.all().all(is_known))?;
        self.items.validate()
    }

    pub fn expected(&self) -> Expected {
        match &self.layout {
            // Without a header, nothing would tell a log from lists.
            RecordLayout::Log(log) if log.owner.starts_with("column_") => self.expected.clone(),
            _ => self.expected.clone().or_items(),
        }
    }

    /// What a file needs. `record` is "basket" or "path".
    pub fn needs(&self, record: &str) -> String {
        let columns = list(self.layout.columns().into_iter().map(|name| quoted(name)));
        match self.layout {
            RecordLayout::Lists(_) => format!("The file needs a {record} on each line, or in a column {columns}."),
            _ => format!("The file needs the columns {columns}, or a {record} on each line."),
        }
    }

    /// How many records hold the item, or 0 if it is rare.
    pub fn count(&self, item: u32) -> u32 {
        self.patterns.child(Patterns::EMPTY, Extension::then(item)).map_or(0, |pattern| self.patterns.count(pattern))
    }

    pub fn find(&self, typed: &str) -> Vec<Pick> {
        self.items.find(typed, |item| self.count(item))
    }

    /// An unknown item is [`Ids::NONE`].
    pub fn code(&self, id: &str) -> u32 {
        self.items.ids.code(id).unwrap_or(Ids::NONE)
    }

    pub fn picked(&self, form: &Form, field: &str) -> Vec<u32> {
        form.picked(field).iter().map(|pick| self.code(&pick.key)).collect()
    }

    /// A table laid out as the model's was, or any one column of lists, whose items are ids or names.
    pub fn read<G: RecordSink>(&self, table: &Table, record: &str) -> Result<EncodedRecords<G>> {
        let lists = match table.columns() {
            [only] if !self.expected.types.contains_key(only.name()) => Some(RecordLayout::Lists(only.name().into())),
            _ => None,
        };
        let has_long_names = self.items.ids.iter().any(|id| id.contains(' '));
        let records = lists.as_ref().unwrap_or(&self.layout).read(table, has_long_names)?;
        let names: Ids = (0..self.items.len() as u32).map(|item| self.items.name(item).to_owned()).collect();
        let code = |id: &str| self.items.ids.code(id).or_else(|| names.code(id)).unwrap_or(Ids::NONE);
        let codes: Vec<u32> = records.ids.iter().map(code).collect();

        let mut report = Report::default();
        if let Some(first) = records.ids.iter().next().filter(|_| codes.iter().all(|&code| code == Ids::NONE)) {
            let message =
                format!("The model knows none of the items, such as {}. {}", quoted(first), self.needs(record));
            ensure!(lists.is_none() || matches!(self.layout, RecordLayout::Lists(_)), "{message}");
            let title = "Every answer is a fallback.";
            report.warnings.push(Warning::new("unknown_items", title, message));
        }
        Ok(EncodedRecords { records, codes, report })
    }
}
