//! What a run says in words, and its tabs.

use kindling_learn::patterns::{Rule, least_count};
use kindling_recipe::report::{Block, Figure, Report};
use kindling_recipe::words::{count, percent, plural, quoted};
use kindling_task_common::patterns::{Settled, metrics, rule_table, sections, share, stat, times};

use super::{Listed, PathAnalysis, figures};

const MAX_SHOWN: usize = 10;

pub(super) fn write(analysis: &PathAnalysis, listed: &Listed, Settled { mined, support }: &Settled) -> Report {
    let (patterns, visits, search) = (listed.patterns, &analysis.visits.all, analysis.search());
    let (paths, min_confidence) = (patterns.all().len(), analysis.settings.min_confidence);
    // One rule for each item that is reached: the others are mostly that rule with a step added.
    let mut telling: Vec<Rule> = Vec::new();
    for rule in listed.telling_rules() {
        if telling.len() < MAX_SHOWN && telling.iter().all(|told| told.consequence != rule.consequence) {
            telling.push(rule);
        }
    }

    let found = format!("{} in {}", plural(paths, "frequent path"), plural(visits.len(), "visit"));
    let (verdict, opening) = match telling.first() {
        Some(rule) => {
            let strength = rule.strength(patterns);
            let [given, reached] = [rule.condition, rule.consequence].map(|side| quoted(&listed.spelt(side)));
            let verdict = format!("{} of visits with {given} go on to {reached}", percent(strength.confidence));
            (verdict, format!("That is {} the usual share. Found {found}. ", times(strength.lift)))
        }
        None => (format!("Found {found}"), String::new()),
    };
    let detail = opening + &search.threshold("path", least_count(*support, visits.len()), "visit");

    let steps: usize = (0..visits.len()).map(|visit| visits.steps(visit).len()).sum();
    let stats = Figure::Stats(vec![
        stat(
            "Visits",
            count(visits.len()),
            &format!("With {:.1} steps on average.", steps as f64 / visits.len().max(1) as f64),
        ),
        stat("Minimum support", share(*support), "The share of visits that must follow a path."),
        stat("Paths", count(paths), "Other steps may come between theirs."),
        stat(
            "Rules",
            count(listed.rules.len()),
            &format!("Each is right at least {} of the time.", percent(min_confidence)),
        ),
    ]);
    let strongest = (!telling.is_empty()).then(|| {
        let table = rule_table(&telling, patterns, "visits", |path| listed.spelt(path));
        Block::new("Strongest rules", "For each item, the path that does most to lead to it later on.", table).wide()
    });
    let overview = vec![Some(Block::new("In numbers", "", stats).wide()), figures::flow(listed, visits), strongest];
    let warnings = [
        mined.cut.map(|cut| search.truncated(cut, patterns, "visit")),
        (listed.rules.is_empty() && mined.cut.is_none()).then(|| search.no_rules(min_confidence, "visits")),
        analysis.visits.skipped_rows(&analysis.source.layout),
    ];
    let counts =
        [("visits", visits.len()), ("items", listed.items.len()), ("patterns", paths), ("rules", listed.rules.len())];
    Report {
        verdict,
        detail,
        metrics: metrics(counts, *support),
        warnings: warnings.into_iter().flatten().collect(),
        sections: sections([("Overview", overview), ("Transitions", vec![Some(figures::matrix(listed))])]),
    }
}
