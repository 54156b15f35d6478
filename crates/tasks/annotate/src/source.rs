//! Which texts are marked up, and in what batches.

use std::ops::Range;

use kindling_annotate::DateContext;
use kindling_features::cells::is_measured;
use kindling_features::columns::text_column;
use kindling_recipe::read::ColumnType;
use kindling_recipe::tasks::annotate::AnnotateSettings;
use kindling_recipe::words::{bytes, count, quoted};
use kindling_recipe::{Result, bail, ensure};
use kindling_runtime::Study;
use kindling_table::Column;

const IN_A_TAB: bool = cfg!(target_pointer_width = "32");
const MAX_BYTES: usize = if IN_A_TAB { 80_000_000 } else { 1_000_000_000 };
/// The table of tokens is nine times the size of its texts, so it stops after this much of them.
const LISTED_BYTES: usize = if IN_A_TAB { 15_000_000 } else { 300_000_000 };
const LONGEST_TEXT: usize = 10_000_000;
const BATCH_BYTES: usize = 500_000;
/// What a row adds to the tables, however short its text.
const ROW_BYTES: usize = 20;

pub(super) struct AnnotateSource {
    pub text: Column,
    pub date: Option<Column>,
    pub day_first: bool,
    pub batches: Vec<Range<usize>>,
    /// How many rows have their tokens listed.
    pub listed_rows: usize,
}

impl AnnotateSource {
    pub(super) fn new(study: &Study) -> Result<Self> {
        let (table, settings): (_, AnnotateSettings) = (&study.table, study.recipe.settings()?);
        let text = match (&settings.text, text_column(table)) {
            (Some(name), _) => table.column(&name.0)?,
            (None, Some(likeliest)) => likeliest,
            (None, None) => bail!("No column seems to hold text to mark up. Choose one as “Text”."),
        };
        let name = quoted(text.name());
        ensure!(text.missing() < text.len(), "{name} is empty. Choose a column of texts as “Text”.");
        ensure!(!is_measured(text.kind()), "{name} holds no words. Choose a column of texts as “Text”.");
        let date = settings.date.map(|name| table.column(&name.0).cloned()).transpose()?;
        if let Some(date) = date.as_ref().filter(|date| date.kind() != ColumnType::Date) {
            bail!("{} holds no dates. Choose another column as “Written on”, or none.", quoted(date.name()));
        }

        let (mut batches, mut total, mut listed_rows) = (Vec::<Range<usize>>::new(), 0, 0);
        for row in 0..text.len() {
            let size = text.text(row).map_or(0, |text| text.len());
            check_length(size).map_err(|error| error.within(format!("Row {} of {name}", count(row + 1))))?;
            let is_full = total / BATCH_BYTES >= batches.len();
            match batches.last_mut() {
                Some(rows) if !is_full => rows.end += 1,
                _ => batches.push(row..row + 1),
            }
            total += size + ROW_BYTES;
            listed_rows += usize::from(total <= LISTED_BYTES);
            ensure!(
                total <= MAX_BYTES,
                "{name} has more than {} of text, which is the limit. Use its first {} rows, or fewer.",
                bytes(MAX_BYTES as u64),
                count(row)
            );
        }
        Ok(Self { text: text.clone(), date, day_first: settings.day_first, batches, listed_rows })
    }

    pub(super) fn calendar(&self, row: usize) -> DateContext {
        calendar(self.date.as_ref(), row, self.day_first)
    }
}

pub(super) fn calendar(dates: Option<&Column>, row: usize, day_first: bool) -> DateContext {
    DateContext { today: dates.and_then(|dates| dates.instant(row)).map(|instant| instant.civil().date()), day_first }
}

pub(super) fn check_length(size: usize) -> Result<()> {
    let limit = || bytes(LONGEST_TEXT as u64);
    ensure!(size <= LONGEST_TEXT, "A text may have {}, and this has more. Cut it into several rows.", limit());
    Ok(())
}
