//! What the miners find.

use std::cmp::Reverse;
use std::ops::Range;

use kindling_numeric::packed;
use serde::{Deserialize, Serialize};

/// What makes a pattern one item longer than its parent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Extension(pub(super) u32);

impl Extension {
    /// The item as a new step of a sequence, or as one more of an itemset.
    pub fn then(item: u32) -> Self {
        Self(item << 1)
    }

    /// The item within the last step of a sequence.
    pub fn with(item: u32) -> Self {
        Self(item << 1 | 1)
    }

    pub fn item(self) -> u32 {
        self.0 >> 1
    }

    pub fn joins(self) -> bool {
        self.0 & 1 == 1
    }
}

/// Patterns as a trie, each known by its number. Shorter ones come first.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Nodes", into = "Nodes")]
pub struct Patterns {
    /// By rising parent, and then extension.
    nodes: Nodes,
    first_children: Vec<u32>,
}

/// The first is the empty pattern, and a parent comes before its children.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Nodes {
    #[serde(rename = "parents", with = "packed")]
    parents: Vec<u32>,
    #[serde(rename = "extensions", with = "packed")]
    extensions: Vec<u32>,
    #[serde(rename = "counts", with = "packed")]
    counts: Vec<u32>,
}

impl Nodes {
    pub(super) fn new(total: u32) -> Self {
        Self { parents: vec![0], extensions: vec![0], counts: vec![total] }
    }

    pub(super) fn len(&self) -> u32 {
        self.parents.len() as u32
    }

    pub(super) fn push(&mut self, parent: u32, extension: Extension, count: u32) -> u32 {
        self.parents.push(parent);
        self.extensions.push(extension.0);
        self.counts.push(count);
        self.len() - 1
    }

    /// Numbers them anew, breadth first.
    pub(super) fn arranged(&self) -> Patterns {
        let children = super::Lists::grouped(self.parents.len(), self.parents.iter().copied().zip(0..).skip(1));
        let (mut nodes, mut queue, mut first_children) = (Self::new(self.counts[0]), vec![0], Vec::new());
        for parent in 0..self.len() {
            let first = queue.len();
            first_children.push(first as u32);
            queue.extend(children.get(queue[parent as usize] as usize));
            queue[first..].sort_unstable_by_key(|&old| self.extensions[old as usize]);
            for &old in &queue[first..] {
                nodes.push(parent, Extension(self.extensions[old as usize]), self.counts[old as usize]);
            }
        }
        first_children.push(self.len());
        Patterns { nodes, first_children }
    }
}

impl TryFrom<Nodes> for Patterns {
    type Error = &'static str;

    fn try_from(nodes: Nodes) -> Result<Self, Self::Error> {
        let Nodes { parents, extensions, counts } = &nodes;
        let is_valid = |node: usize| {
            let parent = parents[node] as usize;
            parent < node
                && (1..=counts[parent]).contains(&counts[node])
                && (node == 1 || (parents[node - 1], extensions[node - 1]) < (parents[node], extensions[node]))
        };
        let is_whole = !parents.is_empty() && parents.len() == extensions.len() && parents.len() == counts.len();
        if !is_whole || !(1..parents.len()).all(is_valid) {
            return Err("the patterns do not form a tree");
        }
        let patterns = nodes.arranged();
        match patterns.length(nodes.len() - 1) <= Self::LONGEST {
            true => Ok(patterns),
            false => Err("a pattern is too long"),
        }
    }
}

impl From<Patterns> for Nodes {
    fn from(patterns: Patterns) -> Self {
        patterns.nodes
    }
}

impl Patterns {
    /// The pattern of no items, which everything holds.
    pub const EMPTY: u32 = 0;
    /// No pattern has more items.
    pub const LONGEST: u32 = 100;

    /// With each item's place in `kept` as its code. That list rises, and has all the items.
    pub fn recoded(&self, kept: &[u32]) -> Self {
        let mut patterns = self.clone();
        for extension in &mut patterns.nodes.extensions[1..] {
            *extension = (kept.partition_point(|&item| item < *extension >> 1) as u32) << 1 | *extension & 1;
        }
        patterns
    }

    /// The numbers of all but the empty one.
    pub fn all(&self) -> Range<u32> {
        1..self.nodes.len()
    }

    /// The most frequent first, and among equals the shortest.
    pub fn by_count(&self) -> Vec<u32> {
        self.ranked(self.all())
    }

    /// The most frequent first.
    pub fn commonest_children(&self, pattern: u32) -> Vec<u32> {
        self.ranked(self.children(pattern))
    }

    fn ranked(&self, patterns: Range<u32>) -> Vec<u32> {
        let mut order: Vec<u32> = patterns.collect();
        order.sort_by_key(|&pattern| Reverse(self.count(pattern)));
        order
    }

    /// How many baskets or sequences hold it.
    #[inline]
    pub fn count(&self, pattern: u32) -> u32 {
        self.nodes.counts[pattern as usize]
    }

    /// How many baskets or sequences there were.
    pub fn total(&self) -> u32 {
        self.count(Self::EMPTY)
    }

    pub fn support(&self, pattern: u32) -> f64 {
        f64::from(self.count(pattern)) / f64::from(self.total().max(1))
    }

    #[inline]
    pub fn parent(&self, pattern: u32) -> u32 {
        self.nodes.parents[pattern as usize]
    }

    #[inline]
    pub fn extension(&self, pattern: u32) -> Extension {
        Extension(self.nodes.extensions[pattern as usize])
    }

    #[inline]
    pub fn children(&self, pattern: u32) -> Range<u32> {
        self.first_children[pattern as usize]..self.first_children[pattern as usize + 1]
    }

    #[inline]
    pub fn child(&self, pattern: u32, extension: Extension) -> Option<u32> {
        let Range { start, end } = self.children(pattern);
        let place = self.nodes.extensions[start as usize..end as usize].binary_search(&extension.0).ok()?;
        Some(start + place as u32)
    }

    /// The pattern and its ancestors, but for the empty one.
    pub fn lineage(&self, pattern: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(pattern), |&pattern| Some(self.parent(pattern)))
            .take_while(|&pattern| pattern != Self::EMPTY)
    }

    /// In items.
    pub fn length(&self, pattern: u32) -> u32 {
        self.lineage(pattern).count() as u32
    }

    /// The items of an itemset, the most frequent first.
    pub fn items(&self, itemset: u32) -> impl Iterator<Item = u32> {
        self.lineage(itemset).map(|pattern| self.extension(pattern).item())
    }

    /// The steps of a sequence, in order.
    pub fn steps(&self, sequence: u32) -> Vec<Vec<u32>> {
        let mut extensions: Vec<_> = self.lineage(sequence).map(|pattern| self.extension(pattern)).collect();
        extensions.reverse();
        let steps = extensions.chunk_by(|_, next| next.joins());
        steps.map(|step| step.iter().map(|extension| extension.item()).collect()).collect()
    }

    /// The sequence with one more step, whose items are in rising order, if that is frequent.
    pub fn followed_by(&self, sequence: u32, step: &[u32]) -> Option<u32> {
        let (&first, others) = step.split_first()?;
        let longer = self.child(sequence, Extension::then(first))?;
        others.iter().try_fold(longer, |longer, &item| self.child(longer, Extension::with(item)))
    }
}
