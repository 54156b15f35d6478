//! "If this, then that", from the counts of frequent patterns.

use super::{Lists, Patterns, support_count};

/// Three patterns, by their numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AssociationRule {
    pub antecedent: u32,
    /// One item, or one step of a sequence.
    pub consequent: u32,
    pub both: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RuleMetrics {
    pub count: u32,
    pub support: f64,
    pub confidence: f64,
    pub lift: f64,
    pub leverage: f64,
    /// `None` for a rule that always holds, whose conviction is infinite.
    pub conviction: Option<f64>,
}

impl AssociationRule {
    pub fn metrics(self, patterns: &Patterns) -> RuleMetrics {
        let (count, support, usual) =
            (patterns.count(self.both), patterns.support(self.both), patterns.support(self.consequent));
        let confidence = f64::from(count) / f64::from(patterns.count(self.antecedent));
        RuleMetrics {
            count,
            support,
            confidence,
            lift: confidence / usual,
            leverage: support - patterns.support(self.antecedent) * usual,
            conviction: (confidence < 1.0).then(|| (1.0 - usual) / (1.0 - confidence)),
        }
    }

    fn reaches(self, min_confidence: f64, patterns: &Patterns) -> bool {
        patterns.count(self.both) >= support_count(min_confidence, patterns.count(self.antecedent) as usize)
    }
}

/// For each frequent itemset, those that lack one of its items.
pub struct Subsets<'a> {
    itemsets: &'a Patterns,
    /// In the order of [`Patterns::items`].
    lacking: Lists,
}

impl<'a> Subsets<'a> {
    /// `itemsets` is as the miner gave it, with every subset of each.
    pub fn of(itemsets: &'a Patterns) -> Self {
        let mut lacking: Lists = [[]].into_iter().collect();
        for itemset in itemsets.all() {
            let (parent, extension) = (itemsets.parent(itemset), itemsets.extension(itemset));
            lacking.add(parent);
            for place in 0..lacking.get(parent as usize).len() {
                let subset = itemsets.child(lacking.get(parent as usize)[place], extension);
                lacking.add(subset.unwrap_or(Patterns::EMPTY));
            }
            lacking.close();
        }
        Self { itemsets, lacking }
    }

    /// The rules with one item on the right and at least this confidence, the most frequent first.
    pub fn rules(&self, min_confidence: f64) -> impl Iterator<Item = AssociationRule> {
        let itemsets = self.itemsets;
        itemsets.by_count().into_iter().flat_map(move |both| {
            let splits = self.lacking.get(both as usize).iter().zip(itemsets.lineage(both));
            splits.filter_map(move |(&antecedent, holder)| {
                let rule = AssociationRule { antecedent, consequent: Patterns::EMPTY, both };
                if antecedent == Patterns::EMPTY || !rule.reaches(min_confidence, itemsets) {
                    return None;
                }
                Some(AssociationRule {
                    consequent: itemsets.child(Patterns::EMPTY, itemsets.extension(holder))?,
                    ..rule
                })
            })
        })
    }

    /// For each itemset by its number, the count of its most frequent superset, or 0 if none is frequent. It is closed
    /// if that is below its own count, and maximal if that is 0.
    pub fn best_supersets(&self) -> Vec<u32> {
        let mut best = vec![0; self.lacking.len()];
        for itemset in self.itemsets.all() {
            for &subset in self.lacking.get(itemset as usize) {
                best[subset as usize] = best[subset as usize].max(self.itemsets.count(itemset));
            }
        }
        best
    }
}

/// The rules from each sequence without its last step to that step, the most frequent first.
pub fn sequential_rules(sequences: &Patterns, min_confidence: f64) -> impl Iterator<Item = AssociationRule> {
    sequences.by_count().into_iter().filter_map(move |both| {
        let opening = sequences.lineage(both).find(|&pattern| !sequences.extension(pattern).joins())?;
        let antecedent = Some(sequences.parent(opening)).filter(|&antecedent| antecedent != Patterns::EMPTY)?;
        let consequent = sequences.followed_by(Patterns::EMPTY, sequences.steps(both).last()?)?;
        Some(AssociationRule { antecedent, consequent, both }).filter(|rule| rule.reaches(min_confidence, sequences))
    })
}
