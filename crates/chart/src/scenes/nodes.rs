//! The nodes of a network, or its communities, and what can be asked about them.

use kindling_recipe::report::GraphLayer;

use super::measure::{Measure, numbers, points};
use crate::picture::Point;

pub struct GraphNodes {
    pub names: Vec<String>,
    pub places: Vec<Point>,
    /// In the unit of the places. Without them, a measure sets the sizes.
    pub(super) radii: Vec<f64>,
    pub(super) measures: Vec<Measure>,
    /// Either end may be no node.
    pub(super) links: Vec<[usize; 2]>,
    pub(super) is_directed: bool,
    pub(super) widths: Vec<f64>,
    pub(super) words: Vec<String>,
}

impl GraphNodes {
    pub fn new(layer: &GraphLayer) -> Self {
        let mut places = points(&layer.x, &layer.y);
        places.resize(layer.names.len(), [f64::NAN; 2]);
        Self {
            names: layer.names.clone(),
            places,
            radii: numbers(&layer.radii),
            measures: layer.measures.iter().map(Measure::new).collect(),
            links: layer.links.to_vec().as_chunks().0.iter().map(|ends| ends.map(|end| end as usize)).collect(),
            is_directed: layer.directed,
            widths: numbers(&layer.widths),
            words: layer.words.clone(),
        }
    }

    /// The places and labels of the measures. All can set colours, and those that are numbers can set sizes.
    pub fn measures(&self, only_numbers: bool) -> impl Iterator<Item = (usize, &str)> {
        let usable = self.measures.iter().enumerate().filter(move |(_, own)| !only_numbers || own.groups.is_empty());
        usable.map(|(place, measure)| (place, measure.label.as_str()))
    }

    pub fn default_size(&self) -> Option<usize> {
        self.measures(true).min_by_key(|&(_, label)| label != "PageRank").map(|(place, _)| place)
    }

    /// A node's measures, each with its label.
    pub fn facts(&self, node: usize) -> Vec<(String, String)> {
        self.measures.iter().filter_map(|measure| Some((measure.label.clone(), measure.spell(node)?))).collect()
    }

    pub fn is_in(&self, node: usize, community: usize) -> bool {
        self.measures.first().and_then(|communities| communities.value(node)) == Some(community as f64)
    }

    /// The other end and the place of each of a node's links, the widest first.
    pub(super) fn around(&self, node: usize) -> Vec<(usize, usize)> {
        let own = self.links.iter().enumerate().filter(|(_, ends)| ends.contains(&node));
        let mut around: Vec<_> = own.map(|(link, &[from, to])| (if from == node { to } else { from }, link)).collect();
        around.retain(|&(other, _)| other < self.names.len());
        let width = |link: usize| self.widths.get(link).copied().unwrap_or(0.0);
        around.sort_by(|a, b| width(b.1).total_cmp(&width(a.1)).then(a.cmp(b)));
        around
    }

    /// Each once, with the words on its link.
    pub fn neighbours(&self, node: usize) -> Vec<(usize, String)> {
        let mut is_listed = vec![false; self.names.len()];
        let once = self.around(node).into_iter().filter(|&(other, _)| !std::mem::replace(&mut is_listed[other], true));
        once.map(|(other, link)| (other, self.words.get(link).cloned().unwrap_or_default())).collect()
    }

    /// The nodes whose names hold the text: the very name first, then the best connected.
    pub fn find(&self, typed: &str) -> Vec<usize> {
        let text = typed.trim().to_lowercase();
        let name = |node: usize| self.names[node].to_lowercase();
        let mut found: Vec<_> =
            (0..self.names.len()).filter(|&node| !text.is_empty() && name(node).contains(&text)).collect();
        found.sort_by_cached_key(|&node| name(node) != text);
        found
    }
}
