//! Try it: fill a basket, and see what to offer.

use kindling_learn::patterns::{AssociationRule, Patterns};
use kindling_recipe::Result;
use kindling_recipe::report::{Block, Figure, Heading, TextTable};
use kindling_recipe::tools::{Answer, Control, Field, Form, Picks, Tool};
use kindling_recipe::words::percent;
use kindling_runtime::no_tool;
use kindling_task_common::patterns::{share_bars, times};

use super::BasketModel;

const OFFER: &str = "offer";
const BASKET: &str = "basket";
const MAX_OFFERS: usize = 6;

pub(super) fn declare(model: &BasketModel) -> Vec<Tool> {
    let picks = Picks { start: model.example.clone(), ..Picks::default() };
    vec![Tool {
        key: OFFER.into(),
        title: "What to offer".into(),
        help: "Fill a basket.".into(),
        fields: vec![Field::new(BASKET, "In the basket", Control::Picks(picks), "")],
        ..Tool::default()
    }]
}

pub(super) fn ask(model: &BasketModel, tool: &str, form: &Form) -> Result<Answer> {
    if tool == OFFER { Ok(offer(model, form)) } else { Err(no_tool(tool)) }
}

fn offer(model: &BasketModel, form: &Form) -> Answer {
    let (patterns, basket) = (&model.saved.patterns, model.saved.picked(form, BASKET));
    let is_empty = basket.is_empty();
    let offers = model.offers(basket, MAX_OFFERS);
    let name = |rule: AssociationRule| model.saved.items.name(model.offered(rule)).to_owned();
    let reason = |rule: AssociationRule| {
        let mut text = String::new();
        model.spell_reason(rule, &mut text);
        text
    };
    let Some(&best) = offers.first() else {
        return Answer {
            headline: "Nothing to offer".into(),
            detail: "No other item is frequent.".into(),
            ..Answer::default()
        };
    };
    let bars = share_bars(offers.iter().map(|&rule| (name(rule), rule.metrics(patterns).confidence)));
    let (detail, blocks) = if best.antecedent == Patterns::EMPTY {
        let why = if is_empty { "The basket is empty" } else { "No rule applies to this basket" };
        (
            format!("{why}, so these are the best sellers."),
            vec![Block::new("Best sellers", "Share of all baskets.", bars)],
        )
    } else {
        let strength = best.metrics(patterns);
        let (confidence, lift) = (percent(strength.confidence), times(strength.lift));
        let rows = offers.iter().map(|&rule| vec![name(rule), reason(rule)].into()).collect();
        let reasons = TextTable { headings: vec![Heading::text("Offer"), Heading::text("Because of")], rows };
        let blocks = vec![
            Block::new("Offers", "How often such baskets have each.", bars),
            Block::new("Why", "", Figure::Table(reasons)),
        ];
        (format!("{confidence} of baskets with {} have it: {lift} the usual share.", reason(best)), blocks)
    };
    Answer { headline: format!("Offer {}", name(best)), detail, blocks, remedy: None }
}
