//! What a run says in words, and its tabs.

use foldhash::HashSet;
use kindling_learn::patterns::{Patterns, Rule, least_count};
use kindling_recipe::report::{Block, Figure, Report};
use kindling_recipe::words::{count, list, percent, plural, quoted};
use kindling_task_common::patterns::{metrics, rule_table, sections, share, share_bars, stat, times};

use super::{BasketAnalysis, Listed, figures};

const MAX_SHOWN: usize = 10;

pub(super) fn write(analysis: &BasketAnalysis, listed: &Listed, support: f64) -> Report {
    let (patterns, baskets, search) = (listed.patterns, &analysis.baskets.all, analysis.search());
    let (min_count, min_confidence) = (least_count(support, baskets.len()), analysis.settings.min_confidence);
    // One rule for each set, and none that says less than chance.
    let mut told = HashSet::default();
    let is_telling = |rule: &Rule| rule.strength(patterns).lift > 1.0 && told.insert(rule.both);
    let telling: Vec<Rule> = listed.rules.iter().copied().filter(is_telling).collect();

    let found = format!("{} in {}", plural(listed.rules.len(), "rule"), plural(baskets.len(), "basket"));
    let (verdict, opening) = match telling.first() {
        Some(rule) => {
            let names = |itemset| list(patterns.items(itemset).map(|item| quoted(listed.items.name(item))));
            let strength = rule.strength(patterns);
            let (given, offered) = (names(rule.condition), names(rule.consequence));
            let verdict = format!("{} of baskets with {given} also have {offered}", percent(strength.confidence));
            (verdict, format!("That is {} the usual share, and the strongest of {found}.", times(strength.lift)))
        }
        None => {
            ("Nothing is bought together more than by chance".into(), format!("Found {found} at these thresholds."))
        }
    };
    let detail = format!("{opening} {}", search.threshold("set", min_count, "basket"));

    let stats = Figure::Stats(vec![
        stat(
            "Baskets",
            count(baskets.len()),
            &format!("With {} in all.", plural(listed.items.len(), "different item")),
        ),
        stat("Minimum support", share(support), "The share of baskets that must hold a set."),
        stat("Itemsets", count(listed.itemsets.len()), "Sets of items that are this frequent."),
        stat(
            "Rules",
            count(listed.rules.len()),
            &format!("Each is right at least {} of the time.", percent(min_confidence)),
        ),
    ]);
    let strongest = (!telling.is_empty()).then(|| {
        let table = rule_table(&telling[..telling.len().min(MAX_SHOWN)], patterns, "baskets", |set| listed.spelt(set));
        Block::new("Strongest rules", "Those that hold in the most baskets beyond what chance would give.", table)
            .wide()
    });
    let overview = vec![
        Some(Block::new("In numbers", "", stats).wide()),
        figures::network(listed, &telling),
        strongest,
        figures::scatter(listed),
        best_sellers(listed),
    ];
    let warnings = [
        listed.cut.map(|cut| search.truncated(cut, patterns, "basket")),
        (listed.rules.is_empty() && listed.cut.is_none()).then(|| search.no_rules(min_confidence, "baskets")),
        analysis.baskets.skipped_rows(&analysis.source.layout),
    ];
    let counts = [
        ("baskets", baskets.len()),
        ("items", listed.items.len()),
        ("itemsets", listed.itemsets.len()),
        ("rules", listed.rules.len()),
    ];
    Report {
        verdict,
        detail,
        metrics: metrics(counts, support),
        warnings: warnings.into_iter().flatten().collect(),
        sections: sections([("Overview", overview), ("FP-tree", vec![figures::tree(listed, baskets, min_count)])]),
    }
}

fn best_sellers(listed: &Listed) -> Option<Block> {
    let items = listed.patterns.commonest_children(Patterns::EMPTY);
    let bars = items.iter().take(MAX_SHOWN).map(|&item| (listed.spelt(item), listed.patterns.support(item)));
    (!items.is_empty()).then(|| Block::new("Best sellers", "The share of baskets that hold each.", share_bars(bars)))
}
