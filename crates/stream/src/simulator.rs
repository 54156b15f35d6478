//! Made-up events from a seed. The same seed and the same controls at the same events give the same stream.

mod chain;
mod clicks;
mod payments;
mod posts;

use kindling_numeric::random::{Random, seeded};
use kindling_recipe::Result;
use kindling_recipe::live::Injection;
use kindling_recipe::read::ColumnType;
use kindling_table::Table;
use rand::RngExt;
use serde::{Deserialize, Serialize};

pub use self::chain::MarkovChain;
use self::clicks::Clicks;
use crate::{BatchBuilder, Millis, millis};

/// Noon on 1 January 2025, in seconds.
const START: f64 = 1_735_732_800.0;
const BURST_SECONDS: f64 = 4.0;
const BURST_FACTOR: f64 = 4.0;
const ANOMALY_SECONDS: f64 = 3.0;
const MEAN_DELAY_SECONDS: f64 = 4.0;

#[derive(Clone, Serialize, Deserialize)]
pub enum Scenario {
    #[serde(rename = "Clicks")]
    Clicks(Clicks),
    #[serde(rename = "Posts")]
    Posts,
    #[serde(rename = "Payments")]
    Payments,
}

impl Scenario {
    pub fn clicks(chain: MarkovChain) -> Self {
        Self::Clicks(Clicks::new(chain))
    }
}

/// What the injections have made of the world, as one event finds it.
#[derive(Clone, Copy)]
struct Conditions {
    /// How many drifts there have been.
    drifts: usize,
    anomalous: bool,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Simulator {
    #[serde(rename = "scenario")]
    scenario: Scenario,
    #[serde(rename = "random")]
    random: Random,
    /// In seconds from the start.
    #[serde(rename = "clock")]
    clock: f64,
    #[serde(rename = "burst_until")]
    burst_until: f64,
    #[serde(rename = "anomaly_until")]
    anomaly_until: f64,
    #[serde(rename = "era")]
    drifts: u16,
    /// Events in a second of its own time, on average.
    #[serde(rename = "rate")]
    pub rate: f64,
    /// The share of events that are held up on their way.
    #[serde(rename = "late_share")]
    pub late_share: f64,
}

impl Simulator {
    pub fn new(scenario: Scenario, seed: u64, rate: f64, late_share: f64) -> Self {
        let (clock, burst_until, anomaly_until, drifts) = Default::default();
        Self { scenario, random: seeded(seed), clock, burst_until, anomaly_until, drifts, rate, late_share }
    }

    /// When the next event is due, in seconds from the start.
    pub fn clock(&self) -> f64 {
        self.clock
    }

    /// The same, as the time that its events carry.
    pub fn time(&self) -> Millis {
        millis(START + self.clock)
    }

    /// The pages that visitors click through, if that is the scenario.
    pub fn pages(&self) -> &[String] {
        match &self.scenario {
            Scenario::Clicks(clicks) => clicks.pages(),
            _ => &[],
        }
    }

    /// The columns of its events.
    pub fn fields(&self) -> impl Iterator<Item = (&'static str, ColumnType)> + use<> {
        let own = match self.scenario {
            Scenario::Clicks(_) => clicks::FIELDS,
            Scenario::Posts => posts::FIELDS,
            Scenario::Payments => payments::FIELDS,
        };
        [("time", ColumnType::Date)].into_iter().chain(own.iter().copied())
    }

    pub fn inject(&mut self, injection: Injection) {
        match injection {
            Injection::Burst => self.burst_until = self.clock + BURST_SECONDS,
            Injection::Drift => self.drifts = self.drifts.wrapping_add(1),
            Injection::Anomaly => self.anomaly_until = self.clock + ANOMALY_SECONDS,
        }
    }

    /// The events that are due before its clock shows `until`, or the first `limit` of them.
    pub fn batch(&mut self, until: f64, limit: usize) -> Result<Table> {
        let mut rows = BatchBuilder::new(self.fields());
        for _ in 0..limit {
            if self.clock >= until {
                break;
            }
            let random = &mut self.random;
            let delay = if bernoulli(random, self.late_share) { MEAN_DELAY_SECONDS * exponential(random) } else { 0.0 };
            rows.number(START + ((self.clock - delay).max(0.0) * 1000.0).floor() / 1000.0);
            let conditions = Conditions { drifts: self.drifts.into(), anomalous: self.clock < self.anomaly_until };
            match &mut self.scenario {
                Scenario::Clicks(clicks) => clicks.write(conditions, self.rate, random, &mut rows),
                Scenario::Posts => posts::write(conditions, random, &mut rows),
                Scenario::Payments => payments::write(conditions, random, &mut rows),
            }
            let factor = if self.clock < self.burst_until { BURST_FACTOR } else { 1.0 };
            self.clock += exponential(random) / (self.rate * factor);
        }
        rows.finish()
    }
}

fn bernoulli(random: &mut Random, probability: f64) -> bool {
    random.random::<f64>() < probability
}

fn exponential(random: &mut Random) -> f64 {
    -libm::log(1.0 - random.random::<f64>())
}

fn below(random: &mut Random, count: usize) -> usize {
    random.random_range(0..count as u32) as usize
}

fn any<T: Copy>(random: &mut Random, things: &[T]) -> T {
    things[below(random, things.len())]
}

/// A place among the weights, each as likely as it is heavy.
fn weighted(random: &mut Random, weights: &[f64]) -> usize {
    let mut left = random.random::<f64>() * weights.iter().sum::<f64>();
    let reached = |weight: &f64| {
        left -= weight;
        left < 0.0
    };
    weights.iter().position(reached).unwrap_or(weights.len() - 1)
}
