//! Frequent itemsets, rules and sequences. Items are codes from 0 up without large gaps, and all counts are exact.

mod collector;
mod fp_growth;
mod fp_tree;
mod lists;
mod prefix_span;
mod rules;
mod trie;

pub use collector::{MiningLimits, MiningResult, support_count};
pub use fp_growth::frequent_itemsets;
pub use fp_tree::{FpNode, FpTree};
pub use kindling_numeric::arrays::Lists;
pub use lists::SequenceDatabase;
pub use prefix_span::frequent_sequences;
pub use rules::{AssociationRule, RuleMetrics, Subsets, sequential_rules};
pub use trie::{Extension, Patterns};
