//! Each text's mix of topics, as columns.

use kindling_features::checks::check_memory;
use kindling_recipe::Result;
use kindling_recipe::read::ColumnType;
use kindling_recipe::words::plural;
use kindling_table::{Column, Table};

const NO_TOPIC: &str = "none";

/// The topic with the largest share, unless the text has no known word.
pub(super) fn main_topic(mix: &[f32]) -> Option<usize> {
    (0..mix.len()).rev().max_by(|&a, &b| mix[a].total_cmp(&mix[b])).filter(|&topic| mix[topic] > 0.0)
}

/// Whole percentages, so that a cell takes a byte.
pub(super) struct TopicShares {
    main: Vec<Option<u16>>,
    percentages: Vec<Vec<u8>>,
}

impl TopicShares {
    pub(super) fn new(texts: usize, topics: usize) -> Result<Self> {
        Self::check_room(texts, topics)?;
        let percentages = (0..topics).map(|_| Vec::with_capacity(texts)).collect();
        Ok(Self { main: Vec::with_capacity(texts), percentages })
    }

    /// For the columns, their file and its copy.
    pub(super) fn check_room(texts: usize, topics: usize) -> Result<()> {
        let what = || format!("The mixes of {} in {}", plural(topics, "topic"), plural(texts, "text"));
        check_memory(texts as u64 * (8 * topics as u64 + 100), what)
    }

    pub(super) fn push(&mut self, mix: &[f32]) {
        self.main.push(main_topic(mix).map(|topic| topic as u16));
        self.percentages.iter_mut().zip(mix).for_each(|(column, share)| column.push((share * 100.0 + 0.5) as u8));
    }

    pub(super) fn without_topic(&self) -> usize {
        self.main.iter().filter(|main| main.is_none()).count()
    }

    /// The column `first` has the name of the main topic.
    pub(super) fn into_table(self, first: &str, names: &[String]) -> Result<Table> {
        let named = self.main.iter().map(|main| Some(main.map_or(NO_TOPIC, |topic| &names[usize::from(topic)])));
        let column = |(number, percentages): (u32, Vec<u8>)| {
            let cells = percentages.iter().zip(&self.main).map(|(&cell, main)| main.map_or(f64::NAN, |_| cell.into()));
            Column::from_numbers(format!("topic_{number}_percent"), cells.collect())
        };
        let main = Column::from_texts(first, ColumnType::Category, named);
        Table::new([main].into_iter().chain((1..).zip(self.percentages).map(column)).collect())
    }
}
