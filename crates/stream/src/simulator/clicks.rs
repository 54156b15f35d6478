//! Visitors clicking through a site.

use kindling_numeric::random::Random;
use kindling_recipe::read::ColumnType;
use serde::{Deserialize, Serialize};

use super::{Conditions, MarkovChain, below, bernoulli};
use crate::BatchBuilder;

pub(super) const FIELDS: &[(&str, ColumnType)] = &[("visitor", ColumnType::Id), ("page", ColumnType::Category)];

const POPULATION: usize = 20_000;
const MAX_AT_ONCE: usize = 2_000;
const SECONDS_BETWEEN_CLICKS: f64 = 1.0;
const BOT_SHARE: f64 = 0.3;

#[derive(Clone, Serialize, Deserialize)]
pub struct Clicks {
    #[serde(rename = "chain")]
    chain: MarkovChain,
    /// Who is on the site, and on which page.
    #[serde(rename = "visits")]
    visits: Vec<(usize, usize)>,
    #[serde(rename = "arrivals")]
    arrivals: usize,
}

impl Clicks {
    pub(super) fn new(chain: MarkovChain) -> Self {
        Self { chain, visits: Vec::new(), arrivals: 0 }
    }

    pub(super) fn pages(&self) -> &[String] {
        &self.chain.pages
    }

    pub(super) fn write(&mut self, conditions: Conditions, rate: f64, random: &mut Random, rows: &mut BatchBuilder) {
        let pages = &self.chain.pages;
        if conditions.anomalous && bernoulli(random, BOT_SHARE) {
            rows.text("bot").text(&pages[pages.len() - 1]);
            return;
        }
        let place = below(random, ((rate * SECONDS_BETWEEN_CLICKS) as usize).clamp(1, MAX_AT_ONCE));
        let moved = self.visits.get(place).and_then(|&(who, page)| Some((who, self.chain.after(page, random)?)));
        let (visitor, page) = moved.unwrap_or_else(|| {
            self.arrivals = self.arrivals % POPULATION + 1;
            (self.arrivals, self.chain.first(random))
        });
        // After a drift most links lead to other pages than before.
        let page = if bernoulli(random, 0.8) { (page + conditions.drifts) % pages.len() } else { page };
        match self.visits.get_mut(place) {
            Some(visit) => *visit = (visitor, page),
            None => self.visits.push((visitor, page)),
        }
        rows.text(visitor).text(&pages[page]);
    }
}
