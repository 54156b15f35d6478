//! Things that are rated, bought or clicked: their ids, the names that a second table gives them, and a search.

mod ids;
mod listing;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;

use foldhash::HashMap;
use kindling_features::checks::ensure_valid;
use kindling_recipe::Result;
use kindling_recipe::tools::Pick;
use serde::{Deserialize, Serialize};

pub use self::ids::Ids;
pub use self::listing::ItemTable;

const MAX_FOUND: usize = 10;

/// Ids with their names, by code.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Items {
    #[serde(rename = "ids")]
    pub ids: Ids,
    /// Empty without a second table. An empty name stands for the id.
    #[serde(rename = "names")]
    names: Vec<String>,
}

impl From<Ids> for Items {
    fn from(ids: Ids) -> Self {
        Self { ids, names: Vec::new() }
    }
}

impl Items {
    /// Items that share a name get their id after it, so that a name always tells which is meant.
    pub fn new(ids: Ids, listing: Option<&ItemTable>) -> Self {
        let Some(listing) = listing else { return ids.into() };
        let names = listing.cells(listing.name, &ids);
        let mut bearers: HashMap<&str, usize> = HashMap::default();
        names.iter().for_each(|name| *bearers.entry(name.trim()).or_default() += 1);
        let distinct = |(name, id): (&str, &str)| match bearers[name] {
            2.. if !name.is_empty() => format!("{name} [{id}]"),
            _ => name.to_owned(),
        };
        Self { names: names.iter().map(|name| name.trim()).zip(ids.iter()).map(distinct).collect(), ids }
    }

    pub fn is_empty(&self) -> bool {
        self.ids.is_empty()
    }

    pub fn len(&self) -> usize {
        self.ids.len()
    }

    pub fn has_names(&self) -> bool {
        !self.names.is_empty()
    }

    /// Its name, or else its id.
    pub fn name(&self, code: u32) -> &str {
        self.names.get(code as usize).filter(|name| !name.is_empty()).map_or(self.ids.id(code), String::as_str)
    }

    /// Its key is the id.
    pub fn pick(&self, code: u32) -> Pick {
        Pick { key: self.ids.id(code).into(), label: self.name(code).into(), rating: None }
    }

    /// Items whose name or id holds every typed word: the closest matches first, and among them the commonest.
    pub fn find(&self, typed: &str, count: impl Fn(u32) -> u32) -> Vec<Pick> {
        let typed = typed.trim().to_lowercase();
        let distance = |code: u32| {
            let (name, id) = (self.name(code).to_lowercase(), self.ids.id(code).to_lowercase());
            let starts_a_word =
                |part: &str| name.match_indices(part).any(|(start, _)| !name[..start].ends_with(char::is_alphanumeric));
            let mut parts = typed.split_whitespace();
            if typed.is_empty() || name == typed || id == typed {
                Some(0)
            } else if parts.clone().all(starts_a_word) {
                Some(1)
            } else {
                parts.all(|part| name.contains(part) || id.contains(part)).then_some(2)
            }
        };
        let mut found: Vec<_> =
            (0..self.len() as u32).filter_map(|code| Some((distance(code)?, Reverse(count(code)), code))).collect();
        found.sort_unstable();
        found.iter().take(MAX_FOUND).map(|&(.., code)| self.pick(code)).collect()
    }

    pub fn validate(&self) -> Result<()> {
        ensure_valid(self.names.is_empty() || self.names.len() == self.ids.len())
    }
}
