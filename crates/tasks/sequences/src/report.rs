//! What a run says in words, and its tabs.

use kindling_learn::patterns::{AssociationRule, support_count};
use kindling_recipe::report::{Block, Figure, Report, Stat};
use kindling_recipe::words::{count, percent, plural, quoted};
use kindling_task_common::patterns::{MinedPatterns, metrics, rule_table, rules_stat, sections, share, times};

use super::{Results, SequenceAnalysis, figures};

const MAX_SHOWN: usize = 10;

pub(super) fn write(
    analysis: &SequenceAnalysis,
    results: &Results,
    MinedPatterns { mined, support }: &MinedPatterns,
) -> Report {
    let (patterns, visits, search) = (results.patterns, &analysis.visits.all, analysis.search());
    let (paths, min_confidence) = (patterns.all().len(), analysis.settings.min_confidence);
    // One rule for each item that is reached: the others are mostly that rule with a step added.
    let mut informative: Vec<AssociationRule> = Vec::new();
    for rule in results.informative_rules() {
        if informative.len() < MAX_SHOWN && informative.iter().all(|told| told.consequent != rule.consequent) {
            informative.push(rule);
        }
    }

    let found = format!("{} in {}", plural(paths, "frequent path"), plural(visits.len(), "visit"));
    let (verdict, opening) = match informative.first() {
        Some(rule) => {
            let strength = rule.metrics(patterns);
            let [given, reached] = [rule.antecedent, rule.consequent].map(|side| quoted(&results.spelt(side)));
            let verdict = format!("{} of visits with {given} go on to {reached}", percent(strength.confidence));
            (verdict, format!("That is {} the usual share. Found {found}. ", times(strength.lift)))
        }
        None => (format!("Found {found}"), String::new()),
    };
    let detail = opening + &search.threshold("path", support_count(*support, visits.len()), "visit");

    let steps: usize = (0..visits.len()).map(|visit| visits.steps(visit).len()).sum();
    let stats = Figure::Stats(vec![
        Stat::new(
            "Visits",
            count(visits.len()),
            format!("With {:.1} steps on average.", steps as f64 / visits.len().max(1) as f64),
        ),
        Stat::new("Minimum support", share(*support), "The share of visits that must follow a path."),
        Stat::new("Paths", count(paths), "Other steps may come between theirs."),
        rules_stat(results.rules.len(), min_confidence),
    ]);
    let strongest = (!informative.is_empty()).then(|| {
        let table = rule_table(&informative, patterns, "visits", |path| results.spelt(path));
        Block::new("Strongest rules", "For each item, the path that does most to lead to it later on.", table).wide()
    });
    let overview = vec![Some(Block::new("In numbers", "", stats).wide()), figures::flow(results, visits), strongest];
    let warnings = [
        mined.cut.map(|cut| search.truncated(cut, patterns, "visit")),
        (results.rules.is_empty() && mined.cut.is_none()).then(|| search.no_rules(min_confidence, "visits")),
        analysis.visits.skipped_rows(&analysis.source.layout),
    ];
    let counts =
        [("visits", visits.len()), ("items", results.items.len()), ("patterns", paths), ("rules", results.rules.len())];
    Report {
        verdict,
        detail,
        metrics: metrics(counts, *support),
        warnings: warnings.into_iter().flatten().collect(),
        sections: sections([("Overview", overview), ("Transitions", vec![Some(figures::matrix(results))])]),
    }
}
