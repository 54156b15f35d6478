//! What the tasks `baskets` and `sequences` share: reading records from a table, thresholds, and the saved patterns.

mod baskets;
mod layout;
mod records;
mod results;
mod saved;
mod shapes;
mod support;

use kindling_features::checks::check_memory;
use kindling_learn::patterns::Lists;
use kindling_recipe::settings::{SecondColumn, Values};
use kindling_recipe::words::plural;
use kindling_recipe::{Result, ensure};
use kindling_runtime::{Origin, Study};
use kindling_table::ItemSeparator;

pub use self::baskets::suggest_baskets;
pub use self::layout::{EventLog, RecordLayout, should_be_read_as_lists};
pub use self::records::{RecordSink, Records, spelling};
pub use self::results::{
    join, json_strings, metrics, pattern_columns, place_of, rule_columns, rule_table, rules_stat, sections, share,
    share_bars, strongest_first, text_column, times, with_list,
};
pub use self::saved::PatternModel;
pub use self::shapes::{ListColumn, YES, named_like, sample, suggestion};
pub use self::support::{MinedPatterns, SupportSearch, only_result};
use crate::items::{Ids, ItemTable, Items};

/// A generous estimate, over the records, the tree or the projections, and the codes of a log's columns.
const BYTES_PER_ITEM: u64 = 32;

/// Where a run's records and their names come from.
pub struct PatternSource {
    pub study: Study,
    pub layout: RecordLayout,
    /// The columns of ids and of names in the second table.
    pub naming: [Option<SecondColumn>; 2],
}

impl PatternSource {
    /// Quick: it reads the first rows only.
    pub fn check(&self) -> Result<()> {
        let (table, first_rows) = (&self.study.table, sample(&self.study.table));
        let first: Records<Lists> = self.layout.read(&first_rows, false)?;
        let items = first.all.codes().len() as u64 * table.rows() as u64 / first_rows.rows().max(1) as u64;
        check_memory(items * BYTES_PER_ITEM, || format!("Finding patterns in {}", plural(table.rows(), "row")))?;
        self.listing(&first.ids).map(drop)
    }

    pub fn read<G: RecordSink>(&self) -> Result<Records<G>> {
        let records = self.layout.read(&self.study.table, false)?;
        ensure!(!records.ids.is_empty(), "No row has an item in it. Choose another column under “Item”.");
        Ok(records)
    }

    pub fn named(&self, ids: Ids) -> Result<Items> {
        let listing = self.listing(&ids)?;
        Ok(Items::new(ids, listing.as_ref()))
    }

    /// Notes how the records were read, and the support that the run chose.
    pub fn settle(&self, metrics: &Values, origin: &mut Origin) -> Result<()> {
        origin.choose("min_support", metrics.get("min_support"));
        origin.set_detail("layout", &self.layout);
        if let RecordLayout::Lists(name) = &self.layout {
            let column = self.study.table.column(name)?;
            let lists: Vec<_> = (0..column.len()).map(|row| column.text(row).unwrap_or_default()).collect();
            let (between, is_spmf) = spelling(&lists, false);
            origin.set_detail("is_spmf", is_spmf);
            if let ItemSeparator::Mark(mark) = between {
                origin.set_detail("mark", mark);
            }
        }
        Ok(())
    }

    fn listing(&self, ids: &Ids) -> Result<Option<ItemTable<'_>>> {
        self.study.second.as_ref().map(|table| ItemTable::find(table, self.naming.each_ref(), ids)).transpose()
    }
}
