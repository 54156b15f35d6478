//! What a run says in words, and its tabs.

use foldhash::HashSet;
use kindling_learn::patterns::{AssociationRule, Patterns, support_count};
use kindling_recipe::report::{Block, Figure, Report, Stat};
use kindling_recipe::words::{count, list, percent, plural, quoted};
use kindling_task_common::patterns::{metrics, rule_table, rules_stat, sections, share, share_bars, times};

use super::{BasketAnalysis, Results, figures};

const MAX_SHOWN: usize = 10;

pub(super) fn write(analysis: &BasketAnalysis, results: &Results, support: f64) -> Report {
    let (patterns, baskets, search) = (results.patterns, &analysis.baskets.all, analysis.search());
    let (min_count, min_confidence) = (support_count(support, baskets.len()), analysis.settings.min_confidence);
    // One rule for each set, and none that says less than chance.
    let mut told = HashSet::default();
    let is_informative = |rule: &AssociationRule| rule.metrics(patterns).lift > 1.0 && told.insert(rule.both);
    let informative: Vec<AssociationRule> = results.rules.iter().copied().filter(is_informative).collect();

    let found = format!("{} in {}", plural(results.rules.len(), "rule"), plural(baskets.len(), "basket"));
    let (verdict, opening) = match informative.first() {
        Some(rule) => {
            let names = |itemset| list(patterns.items(itemset).map(|item| quoted(results.items.name(item))));
            let strength = rule.metrics(patterns);
            let (given, offered) = (names(rule.antecedent), names(rule.consequent));
            let verdict = format!("{} of baskets with {given} also have {offered}", percent(strength.confidence));
            (verdict, format!("That is {} the usual share, and the strongest of {found}.", times(strength.lift)))
        }
        None => {
            ("Nothing is bought together more than by chance".into(), format!("Found {found} at these thresholds."))
        }
    };
    let detail = format!("{opening} {}", search.threshold("set", min_count, "basket"));

    let stats = Figure::Stats(vec![
        Stat::new(
            "Baskets",
            count(baskets.len()),
            format!("With {} in all.", plural(results.items.len(), "different item")),
        ),
        Stat::new("Minimum support", share(support), "The share of baskets that must hold a set."),
        Stat::new("Itemsets", count(results.itemsets.len()), "Sets of items that are this frequent."),
        rules_stat(results.rules.len(), min_confidence),
    ]);
    let strongest = (!informative.is_empty()).then(|| {
        let table =
            rule_table(&informative[..informative.len().min(MAX_SHOWN)], patterns, "baskets", |set| results.spelt(set));
        Block::new("Strongest rules", "Those that hold in the most baskets beyond what chance would give.", table)
            .wide()
    });
    let overview = vec![
        Some(Block::new("In numbers", "", stats).wide()),
        figures::network(results, &informative),
        strongest,
        figures::scatter(results),
        best_sellers(results),
    ];
    let warnings = [
        results.cut.map(|cut| search.truncated(cut, patterns, "basket")),
        (results.rules.is_empty() && results.cut.is_none()).then(|| search.no_rules(min_confidence, "baskets")),
        analysis.baskets.skipped_rows(&analysis.source.layout),
    ];
    let counts = [
        ("baskets", baskets.len()),
        ("items", results.items.len()),
        ("itemsets", results.itemsets.len()),
        ("rules", results.rules.len()),
    ];
    Report {
        verdict,
        detail,
        metrics: metrics(counts, support),
        warnings: warnings.into_iter().flatten().collect(),
        sections: sections([("Overview", overview), ("FP-tree", vec![figures::tree(results, baskets, min_count)])]),
    }
}

fn best_sellers(results: &Results) -> Option<Block> {
    let items = results.patterns.commonest_children(Patterns::EMPTY);
    let bars = items.iter().take(MAX_SHOWN).map(|&item| (results.spelt(item), results.patterns.support(item)));
    (!items.is_empty()).then(|| Block::new("Best sellers", "The share of baskets that hold each.", share_bars(bars)))
}
