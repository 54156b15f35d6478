//! Where events come from. Each source gives its micro-batches as tables.

use kindling_recipe::read::ColumnType;
use kindling_recipe::tasks::stream::Stream;
use kindling_recipe::{Error, Result};
use kindling_stream::{MarkovChain, Millis, Scenario, Simulator, seconds};
use kindling_table::Table;
use kindling_task_stream::events::Events;
use serde::{Deserialize, Serialize};

use super::StreamInputs;
use super::lines::{LineParser, ParsedLines};
use super::setup::Setup;

const SAMPLED_EVENTS: usize = 1_000;

#[derive(Serialize, Deserialize)]
pub(super) enum StreamSource {
    #[serde(rename = "Simulator")]
    Simulator(Box<Simulator>),
    #[serde(rename = "Replay")]
    Replay(Replay),
    /// A feed, or the keyboard.
    #[serde(rename = "Lines")]
    Lines(LineParser),
}

#[derive(Serialize, Deserialize)]
pub(super) struct Replay {
    #[serde(rename = "rows")]
    pub rows: usize,
    #[serde(rename = "position")]
    pub position: usize,
    /// To tell that the table has been read in another way since.
    #[serde(rename = "columns")]
    columns: Vec<(String, ColumnType)>,
    /// The time of the next row that has one, in seconds.
    #[serde(rename = "clock")]
    clock: Option<f64>,
    #[serde(skip)]
    order: Option<Vec<u32>>,
}

impl StreamSource {
    pub fn new(setup: &Setup, inputs: StreamInputs) -> Result<Self> {
        let scenario = match &*setup.controls.source {
            "clicks" if setup.table().is_some() => Scenario::clicks(chain_of(table_of(inputs)?)?),
            "clicks" => Scenario::clicks(MarkovChain::news_site()),
            "posts" => Scenario::Posts,
            "payments" => Scenario::Payments,
            "hand" => return Ok(Self::Lines(LineParser::by_hand())),
            "feed" => return Ok(Self::Lines(LineParser::default())),
            _ => {
                let table = table_of(inputs)?;
                let (rows, columns) = (table.rows(), fields_of(table));
                return Ok(Self::Replay(Replay { rows, position: 0, columns, clock: None, order: None }));
            }
        };
        Ok(Self::Simulator(Box::new(Simulator::new(scenario, setup.controls.seed.into(), setup.stream.rate, 0.0))))
    }

    /// Whether it can go on with these inputs.
    pub fn fits(&self, inputs: StreamInputs) -> bool {
        let Self::Replay(Replay { rows, columns, .. }) = self else { return true };
        inputs.table.is_some_and(|table| table.rows() == *rows && fields_of(table) == *columns)
    }

    pub fn tune(&mut self, setup: &Setup) {
        if let Self::Simulator(simulator) = self {
            (simulator.rate, simulator.late_share) = (setup.stream.rate, setup.controls.late_percent / 100.0);
        }
    }

    /// Events like those to come, if that is known yet. For a feed, only their columns.
    pub fn sample(&self, inputs: StreamInputs) -> Result<Option<Table>> {
        match self {
            Self::Simulator(simulator) => simulator.clone().batch(f64::MAX, SAMPLED_EVENTS).map(Some),
            Self::Replay(_) => table_of(inputs).cloned().map(Some),
            Self::Lines(lines) => lines.sample(),
        }
    }

    pub fn fields(&self) -> Vec<(String, ColumnType)> {
        match self {
            Self::Simulator(simulator) => simulator.fields().map(|(name, kind)| (name.into(), kind)).collect(),
            Self::Replay(replay) => replay.columns.clone(),
            Self::Lines(lines) => lines.fields.clone(),
        }
    }

    /// When its next event is due, in seconds. Lines come when they will.
    pub fn clock(&self) -> Option<f64> {
        match self {
            Self::Simulator(simulator) => Some(simulator.clock()),
            // Before the first row, every row is too far ahead, and the first tick only finds the time.
            Self::Replay(replay) => Some(replay.clock.unwrap_or(-1e15)),
            Self::Lines(_) => None,
        }
    }

    pub fn has_ended(&self) -> bool {
        matches!(self, Self::Replay(replay) if replay.position == replay.rows)
    }

    /// The events that are due before `until`, or the first `most` of them.
    pub fn pull(&mut self, until: f64, most: usize, setup: &Setup, inputs: StreamInputs) -> Result<Option<Table>> {
        match self {
            Self::Simulator(simulator) => simulator.batch(until, most).map(Some),
            Self::Replay(replay) if replay.position < replay.rows => {
                replay.batch(until, most, setup, table_of(inputs)?).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// `times` are the device's, and the latest of the stream's own, which an event typed into it gets.
    pub fn read(
        &mut self,
        lines: &[String],
        typed: bool,
        times: (Millis, Option<Millis>),
        setup: &Setup,
    ) -> Result<ParsedLines> {
        let (now, latest) = (times.0, times.1.filter(|_| !setup.is_timed_by_arrival()));
        let (time, pages) = match self {
            Self::Lines(own) => return own.read(lines, now, typed.then_some((latest.unwrap_or(now), &[])), setup),
            Self::Simulator(simulator) => (simulator.time(), simulator.pages()),
            Self::Replay(replay) => {
                let early = || Error::new("Play the first events of the table before you send your own.");
                (latest.filter(|_| replay.position > 0).ok_or_else(early)?, &[][..])
            }
        };
        let pages = pages.to_vec();
        LineParser::fixed(self.fields()).read(lines, time, Some((time, &pages)), setup)
    }
}

impl Replay {
    fn batch(&mut self, until: f64, most: usize, setup: &Setup, table: &Table) -> Result<Table> {
        let (time, rate) = (setup.stream.time.clone(), setup.stream.rate);
        let events = Events::new(table, &Stream { time, rate, ..Default::default() }, 0)?;
        if setup.stream.sort && self.order.is_none() {
            self.order = Some(events.by_time(self.rows));
        }
        let mut rows = Vec::new();
        while self.position < self.rows {
            let row = self.order.as_ref().map_or(self.position as u32, |order| order[self.position]);
            let time = events.time(row as usize).map(seconds);
            self.clock = [self.clock, time].into_iter().flatten().reduce(f64::max);
            if rows.len() == most || self.clock.is_some_and(|clock| clock >= until) {
                break;
            }
            rows.push(row);
            self.position += 1;
        }
        Ok(table.take(&rows))
    }
}

fn table_of(inputs: StreamInputs<'_>) -> Result<&Table> {
    inputs.table.ok_or_else(|| Error::new("The stream's table could not be opened. Choose another source."))
}

fn fields_of(table: &Table) -> Vec<(String, ColumnType)> {
    table.columns().iter().map(|column| (column.name().into(), column.kind())).collect()
}

/// Fitted to the paths that the task `sequences` would find in the table.
fn chain_of(table: &Table) -> Result<MarkovChain> {
    let visits = kindling_task_sequences::usual_visits(table)
        .map_err(|_| Error::new("That table holds no sequences. It needs a path in each row, or a user and a page."))?;
    let path = |visit| visits.all.items(visit).iter().map(|&item| visits.ids.id(item));
    MarkovChain::fit((0..visits.all.len()).map(path))
}
