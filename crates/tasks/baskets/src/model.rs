//! The saved itemsets, and what they say to offer with a basket.

use std::cmp::Reverse;
use std::sync::OnceLock;

use kindling_learn::patterns::{AssociationRule, Extension, Lists, Patterns, Subsets};
use kindling_recipe::model::ModelCard;
use kindling_recipe::report::Report;
use kindling_recipe::tasks::baskets::BasketSettings;
use kindling_recipe::tools::{Answer, Form, Pick};
use kindling_recipe::{Result, Task};
use kindling_runtime::{Stored, TaskModel, ToolInputs};
use kindling_table::{Column, Expected, Table};
use kindling_task_common::items::Ids;
use kindling_task_common::patterns::{PatternModel, join, text_column};
use serde::{Deserialize, Serialize};

use super::tools;

/// For each row of a scored file.
const MAX_OFFERS: usize = 5;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct BasketModel {
    #[serde(rename = "saved")]
    pub(super) saved: PatternModel,
    #[serde(rename = "min_confidence")]
    min_confidence: f64,
    #[serde(rename = "most_rules")]
    max_rules: u32,
    /// The basket with which Try it opens.
    #[serde(rename = "example")]
    pub(super) example: Vec<Pick>,
    /// The rules follow from the itemsets, and would make the file several times as large.
    #[serde(skip)]
    index: OnceLock<RuleIndex>,
}

#[derive(Clone, Debug)]
struct RuleIndex {
    /// The most confident first, and among equals that of the highest lift.
    rules: Vec<AssociationRule>,
    /// For each itemset, the places of the rules whose antecedent it is.
    by_antecedent: Lists,
    /// The rules without an antecedent: single items, the most frequent first.
    best_sellers: Vec<AssociationRule>,
}

impl BasketModel {
    pub(super) fn new(saved: PatternModel, settings: &BasketSettings, example: Option<Vec<Pick>>) -> Self {
        let (min_confidence, max_rules) = (settings.min_confidence, settings.max_results);
        Self { saved, min_confidence, max_rules, example: example.unwrap_or_default(), index: OnceLock::new() }
    }

    fn index(&self) -> &RuleIndex {
        self.index.get_or_init(|| {
            let patterns = &self.saved.patterns;
            let subsets = Subsets::of(patterns);
            let mut rules: Vec<AssociationRule> =
                subsets.rules(self.min_confidence).take(self.max_rules as usize).collect();
            rules.sort_by_cached_key(|rule| {
                (Reverse(rule.metrics(patterns).confidence.to_bits()), patterns.count(rule.consequent))
            });
            let conditions = rules.iter().map(|rule| rule.antecedent).zip(0..);
            let by_antecedent = Lists::grouped(patterns.all().end as usize, conditions);
            let alone = |item| AssociationRule { antecedent: Patterns::EMPTY, consequent: item, both: item };
            let best_sellers = patterns.commonest_children(Patterns::EMPTY).into_iter().map(alone).collect();
            RuleIndex { rules, by_antecedent, best_sellers }
        })
    }

    pub(super) fn offered(&self, rule: AssociationRule) -> u32 {
        self.saved.patterns.extension(rule.consequent).item()
    }

    /// The most confident rule for each item that the basket lacks. Where no rule applies, the best sellers stand in,
    /// as rules without an antecedent.
    pub(super) fn offers(&self, mut basket: Vec<u32>, limit: usize) -> Vec<AssociationRule> {
        basket.retain(|&item| item != Ids::NONE);
        basket.sort_unstable();
        basket.dedup();
        let (patterns, index) = (&self.saved.patterns, self.index());
        let is_held = |item: u32| basket.binary_search(&item).is_ok();
        let is_new = |rule: &AssociationRule| !is_held(self.offered(*rule));
        let (mut open, mut places) = (vec![Patterns::EMPTY], Vec::<u32>::new());
        while let Some(subset) = open.pop() {
            places.extend(
                index.by_antecedent.get(subset as usize).iter().filter(|&&place| is_new(&index.rules[place as usize])),
            );
            match patterns.children(subset) {
                few if few.len() <= basket.len() => {
                    open.extend(few.filter(|&child| is_held(patterns.extension(child).item())))
                }
                _ => open.extend(basket.iter().filter_map(|&item| patterns.child(subset, Extension::then(item)))),
            }
        }
        if places.is_empty() {
            return index.best_sellers.iter().copied().filter(is_new).take(limit).collect();
        }
        places.sort_unstable();
        let mut offers: Vec<AssociationRule> = Vec::new();
        for rule in places.into_iter().map(|place| index.rules[place as usize]) {
            if offers.len() < limit && offers.iter().all(|offer| offer.consequent != rule.consequent) {
                offers.push(rule);
            }
        }
        offers
    }

    /// Appends the items of a rule's antecedent.
    pub(super) fn spell_reason(&self, rule: AssociationRule, text: &mut String) {
        join(self.saved.patterns.items(rule.antecedent).map(|item| self.saved.items.name(item)), " + ", text);
    }
}

impl Stored for BasketModel {
    const KIND: &'static str = "baskets";
}

impl TaskModel for BasketModel {
    fn validate(&self) -> Result<()> {
        self.saved.validate()
    }

    fn card(&self) -> ModelCard {
        let scoring = format!("{} Each row gets what to offer with its basket, and why.", self.saved.needs("basket"));
        ModelCard::new(Task::Baskets, "FP-growth", self.saved.patterns.total() as usize, scoring, tools::declare(self))
    }

    fn expected(&self) -> Expected {
        self.saved.expected()
    }

    fn score(&self, table: &Table) -> Result<(Table, Report)> {
        let (scored, items) = (self.saved.read::<Lists>(table, "basket")?, &self.saved.items);
        let offers_for =
            |basket: &[u32]| self.offers(basket.iter().map(|&item| scored.codes[item as usize]).collect(), MAX_OFFERS);
        let (offers, fallback): (Vec<_>, _) = (scored.records.all.iter().map(offers_for).collect(), offers_for(&[]));
        let rows: Vec<&[AssociationRule]> = (0..table.rows())
            .map(|row| &scored.records.of_row(row).map_or(&fallback, |basket| &offers[basket])[..])
            .collect();

        let best = |name: &str, write: &dyn Fn(AssociationRule, &mut String)| {
            text_column(name, &rows, |offers, text| offers.iter().take(1).for_each(|&rule| write(rule, text)))
        };
        let strengths = || rows.iter().map(|offers| offers.first().map(|rule| rule.metrics(&self.saved.patterns)));
        let mut columns = vec![
            best("prediction", &|rule, text| text.push_str(items.name(self.offered(rule)))),
            best("because", &|rule, text| self.spell_reason(rule, text)),
            Column::from_numbers(
                "confidence",
                strengths().map(|best| best.map_or(f64::NAN, |best| best.confidence)).collect(),
            ),
            Column::from_numbers("lift", strengths().map(|best| best.map_or(f64::NAN, |best| best.lift)).collect()),
            text_column("other_offers", &rows, |offers, text| {
                join(offers.iter().skip(1).map(|&rule| items.name(self.offered(rule))), "; ", text);
            }),
        ];
        columns.extend(
            items
                .has_names()
                .then(|| best("prediction_id", &|rule, text| text.push_str(items.ids.id(self.offered(rule))))),
        );
        Ok((Table::new(columns)?, scored.report))
    }

    fn ask(&self, tool: &str, form: &Form, _: ToolInputs) -> Result<Answer> {
        tools::ask(self, tool, form)
    }

    fn find(&self, _: &str, typed: &str) -> Vec<Pick> {
        self.saved.find(typed)
    }
}
