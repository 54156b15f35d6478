//! The task `baskets`: sets of items that are bought together, and rules on what to offer.

mod figures;
mod model;
mod report;
mod tables;
#[cfg(test)]
mod tests;
mod tools;

use kindling_learn::patterns::{AssociationRule, Lists, Patterns, Subsets, frequent_itemsets};
use kindling_recipe::Result;
use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::settings::Values;
use kindling_recipe::tasks::Suggestion;
use kindling_recipe::tasks::baskets::{BasketSettings, Itemsets};
use kindling_runtime::{Analysis, JobInfo, ModelKind, Origin, Outcome, Outline, Runner, Study};
use kindling_table::Table;
use kindling_task_common::items::Items;
use kindling_task_common::patterns::{
    MinedPatterns, PatternModel, PatternSource, RecordLayout, Records, SupportSearch, join, only_result,
    strongest_first, suggest_baskets,
};

use self::model::BasketModel;

pub const RUNNER: Runner = Runner::of::<BasketAnalysis>(ModelKind::of::<BasketModel>());

pub(crate) struct BasketAnalysis {
    settings: BasketSettings,
    source: PatternSource,
    baskets: Records<Lists>,
}

/// What a run lists.
struct Results<'a> {
    patterns: &'a Patterns,
    items: Items,
    /// The most frequent first.
    itemsets: Vec<u32>,
    /// The strongest first.
    rules: Vec<AssociationRule>,
    /// By itemset, as [`Subsets::best_supersets`] gives them.
    supersets: Vec<u32>,
    /// The count and length of the best itemset or rule that did not fit.
    cut: Option<(u32, u32)>,
}

pub(crate) fn source(study: &Study) -> Result<(BasketSettings, PatternSource)> {
    let settings: BasketSettings = study.recipe.settings()?;
    let layout = RecordLayout::choose(&study.table, [&settings.basket, &settings.item], "Basket", settings.layout)?;
    let naming = [settings.names_id.clone(), settings.names_label.clone()];
    Ok((settings, PatternSource { study: study.clone(), layout, naming }))
}

impl Analysis for BasketAnalysis {
    type JobResult = MinedPatterns;

    fn suggest(table: &Table) -> Suggestion {
        suggest_baskets(table)
    }

    fn outline(study: &Study) -> Result<Outline> {
        source(study)?.1.check()?;
        Ok(Outline {
            rounds: vec![vec![JobInfo::new("FP-growth", 1.0)]],
            conclusion: JobInfo::new("Listing the rules", 1.0),
        })
    }

    fn prepare(study: &Study) -> Result<Self> {
        let (settings, source) = source(study)?;
        Ok(Self { baskets: source.read()?, settings, source })
    }

    fn work(&mut self, _: Vec<Vec<MinedPatterns>>, _: usize, watch: Watcher) -> Result<MinedPatterns> {
        let baskets = &self.baskets.all;
        let informative_rules = |patterns: &Patterns| {
            let subsets = Subsets::of(patterns);
            subsets.rules(self.settings.min_confidence).filter(|rule| rule.metrics(patterns).lift > 1.0).count()
        };
        Ok(self.search().run(
            baskets.len(),
            watch,
            |limits, watch| frequent_itemsets(baskets, limits, watch),
            informative_rules,
        ))
    }

    fn conclude(&mut self, rounds: Vec<Vec<MinedPatterns>>, watch: Watcher) -> Result<Outcome> {
        let found = only_result(rounds)?;
        let results = self.list(&found)?;
        watch(Progress::Share(0.3));
        let saved = PatternModel::new(&self.source, &self.baskets.ids, results.patterns, &[])?;
        let model = BasketModel::new(
            saved,
            &self.settings,
            results
                .rules
                .first()
                .map(|rule| results.patterns.items(rule.antecedent).map(|item| results.items.pick(item)).collect()),
        );
        tables::add(Outcome::new(report::write(self, &results, found.support)), &results)?.with_model(model)
    }

    fn settle(study: &Study, metrics: &Values, origin: &mut Origin) -> Result<()> {
        source(study)?.1.settle(metrics, origin)
    }
}

impl BasketAnalysis {
    fn search(&self) -> SupportSearch {
        let BasketSettings { min_support, max_length, max_results, .. } = self.settings;
        SupportSearch { min_support, max_length: max_length.unwrap_or(Patterns::LONGEST), limit: max_results }
    }

    fn list<'a>(&self, MinedPatterns { mined, .. }: &'a MinedPatterns) -> Result<Results<'a>> {
        let (patterns, subsets) = (&mined.patterns, Subsets::of(&mined.patterns));
        let supersets = subsets.best_supersets();
        let is_listed = |itemset: u32| match self.settings.itemsets {
            Itemsets::All => true,
            Itemsets::Closed => supersets[itemset as usize] < patterns.count(itemset),
            Itemsets::Maximal => supersets[itemset as usize] == 0,
        };
        let itemsets = patterns.by_count().into_iter().filter(|&itemset| is_listed(itemset)).collect();
        let mut all_rules = subsets.rules(self.settings.min_confidence).filter(|rule| is_listed(rule.both));
        let mut rules: Vec<AssociationRule> = all_rules.by_ref().take(self.settings.max_results as usize).collect();
        let cut = all_rules.next().map(|rule| (patterns.count(rule.both), patterns.length(rule.both))).or(mined.cut);
        drop(all_rules);
        strongest_first(&mut rules, patterns);
        Ok(Results { patterns, items: self.source.named(self.baskets.ids.clone())?, itemsets, rules, supersets, cut })
    }
}

impl Results<'_> {
    /// Appends "bread + butter".
    fn spell(&self, itemset: u32, text: &mut String) {
        join(self.patterns.items(itemset).map(|item| self.items.name(item)), " + ", text);
    }

    fn spelt(&self, itemset: u32) -> String {
        let mut text = String::new();
        self.spell(itemset, &mut text);
        text
    }
}
