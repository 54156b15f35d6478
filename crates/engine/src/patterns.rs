//! What the tasks `baskets` and `sequences` share: reading records from a table, thresholds, and the saved patterns.

mod layout;
mod records;
mod results;
mod saved;
mod shapes;
mod support;

use kindling_learn::patterns::Lists;
use kindling_recipe::settings::SecondColumn;
use kindling_recipe::words::plural;
use kindling_recipe::{Result, ensure};

pub use self::layout::should_be_read_as_lists;
pub(crate) use self::layout::{Layout, Log};
pub(crate) use self::records::{Gathering, Records, spelling};
pub(crate) use self::results::{
    join, json_strings, metrics, place_of, rule_columns, rule_table, sections, share, share_bars, stat,
    strongest_first, text_column, times,
};
pub(crate) use self::saved::Saved;
pub(crate) use self::shapes::{ListColumn, YES, named_like, sample, suggestion};
pub(crate) use self::support::{Search, Settled, only_finding};
use crate::Study;
use crate::checks::check_memory;
use crate::items::{Ids, Items, Listing};

/// A generous estimate, over the records, the tree or the projections, and the codes of a log's columns.
const BYTES_PER_ITEM: u64 = 32;

/// Where a run's records and their names come from.
pub(crate) struct Source {
    pub study: Study,
    pub layout: Layout,
    /// The columns of ids and of names in the second table.
    pub naming: [Option<SecondColumn>; 2],
}

impl Source {
    /// Quick: it reads the first rows only.
    pub(crate) fn check(&self) -> Result<()> {
        let (table, first_rows) = (&self.study.table, sample(&self.study.table));
        let first: Records<Lists> = self.layout.read(&first_rows, false)?;
        let items = first.all.codes().len() as u64 * table.rows() as u64 / first_rows.rows().max(1) as u64;
        check_memory(items * BYTES_PER_ITEM, || format!("Finding patterns in {}", plural(table.rows(), "row")))?;
        self.listing(&first.ids).map(drop)
    }

    pub(crate) fn read<G: Gathering>(&self) -> Result<Records<G>> {
        let records = self.layout.read(&self.study.table, false)?;
        ensure!(records.ids.len() > 0, "No row has an item in it. Choose another column under “Item”.");
        Ok(records)
    }

    pub(crate) fn named(&self, ids: Ids) -> Result<Items> {
        let listing = self.listing(&ids)?;
        Ok(Items::new(ids, listing.as_ref()))
    }

    fn listing(&self, ids: &Ids) -> Result<Option<Listing<'_>>> {
        self.study.second.as_ref().map(|table| Listing::find(table, self.naming.each_ref(), ids)).transpose()
    }
}
