//! Questions to a recommender: for a visitor, for one user, and about one item.

use std::collections::BTreeMap;

use kindling_learn::recommend::top_k;
use kindling_recipe::report::{Bars, Block, Figure, Heading, Passage, TextTable};
use kindling_recipe::tasks::recommend::OrderBy;
use kindling_recipe::tools::{Answer, Control, Field, Form, Pick, Picks, Tool};
use kindling_recipe::words::{count, number, plural, quoted, rounded};
use kindling_recipe::{Error, Result};
use kindling_runtime::{ToolInputs, no_tool};
use kindling_table::Table;
use kindling_task_common::items::Ids;

use super::RecommendModel;
use super::recommendations::{Recommendation, UserProfile, by_description};
use super::tables::{SIMILAR_ITEMS, TOP_ITEMS, TOP_USERS};

pub(super) const USER: &str = "user";
const ITEM: &str = "item";
const LIKED: &str = "liked";
const ORDER: &str = "order_by";
const SHOWN: usize = 10;
const NEW_CAPTION: &str = "Nobody has these yet. They are placed by their descriptions.";

pub(super) fn declare(model: &RecommendModel) -> Vec<Tool> {
    let favourite = model.favourites(1)[0];
    let one = |key: &str, label: &str, pick: Pick| {
        vec![Field::new(key, label, Control::Picks(Picks { start: vec![pick], single: true, ..Picks::default() }), "")]
    };
    let tool = |key: &str, [title, help]: [&str; 2], tab: Option<&str>, fields, needs_table| {
        let (key, title, help, tab) = (key.into(), title.into(), help.into(), tab.map(String::from));
        Tool { key, title, help, tab, fields, needs_table, needs_output: None }
    };

    let start = [favourite].into_iter().chain(model.together.row(favourite as usize).0.first().copied());
    let start = start.map(|item| Pick { rating: model.scale.map(|scale| scale.high), ..model.items.pick(item) });
    let liked = Picks { start: start.collect(), ratings: model.scale.map(|scale| scale.steps()), ..Picks::default() };
    let (title, label) =
        if model.scale.is_some() { ("Rate a few items", "Your ratings") } else { ("Pick a few items", "You like") };
    let orders = [model.order_by != OrderBy::Rating, model.scale.is_some(), model.words.is_some()];
    let orders = OrderBy::ALL.iter().zip(orders).filter(|(_, is_possible)| *is_possible);
    let orders: Vec<_> = orders.map(|(order, _)| (order.key().into(), order.label().into())).collect();
    let order =
        (orders.len() > 1).then(|| Field::new(ORDER, "Recommend by", Control::Choice(orders), model.order_by.key()));
    let with_order = |fields: Vec<Field>| fields.into_iter().chain(order.clone()).collect();

    let (visitor, item) = (
        with_order(vec![Field::new(LIKED, label, Control::Picks(liked), "")]),
        one(ITEM, "Item", model.items.pick(favourite)),
    );
    let user = with_order(one(USER, "User", model.users.pick(0)));
    vec![
        tool("rate", [title, "Recommendations follow at once, without retraining."], None, visitor, false),
        tool("user", ["For one user", "What they have, what to offer them, and why."], Some(TOP_ITEMS[1]), user, true),
        tool(
            "fans",
            ["For one item", "Who does not have it yet, and would want it most."],
            Some(TOP_USERS[1]),
            item.clone(),
            true,
        ),
        tool(
            "similar",
            ["Like one item", "Each method sees likeness in its own way."],
            Some(SIMILAR_ITEMS[1]),
            item,
            false,
        ),
    ]
}

pub(super) fn ask(model: &RecommendModel, tool: &str, form: &Form, sources: ToolInputs) -> Result<Answer> {
    let order = OrderBy::from_key(form.text(ORDER)).unwrap_or(model.order_by);
    let table = || sources.table.ok_or_else(|| Error::new("This needs the table that the model learnt from."));
    let picked = |field: &str, ids: &Ids| form.picked(field).first().and_then(|pick| ids.code(&pick.key));
    let answer = match tool {
        "rate" => Some(for_visitor(model, form.picked(LIKED), order)),
        "user" => picked(USER, &model.users.ids).map(|user| for_user(model, user, order, table()?)).transpose()?,
        "fans" => picked(ITEM, &model.items.ids).map(|item| fans(model, item, table()?)).transpose()?,
        "similar" => picked(ITEM, &model.items.ids).map(|item| similar(model, item)),
        _ => return Err(no_tool(tool)),
    };
    Ok(answer.unwrap_or_else(|| Answer { detail: "Search for one, and pick it.".into(), ..Answer::default() }))
}

fn for_visitor(model: &RecommendModel, picks: &[Pick], order: OrderBy) -> Answer {
    let value =
        |pick: &Pick| model.scale.map_or(1.0, |scale| pick.rating.unwrap_or(scale.high).min(scale.high).max(scale.low));
    let items = picks.iter().filter_map(|pick| Some((model.items.ids.code(&pick.key)?, value(pick)))).collect();
    let [usual, new] = model.recommend(&UserProfile { code: None, items }, order, [6, 1]);
    let has_reason = usual.iter().any(|advice| advice.because.is_some());
    let passage = |advice: &Recommendation| {
        let because = advice.because.map(|item| format!("Because you liked {}", quoted(model.items.name(item))));
        let rating = advice.rating.map(|rating| format!(" · about {}", rough(rating)));
        let pieces = [model.items.name(advice.item).into()].into_iter().chain(rating).map(|text| (text, 0.0));
        Passage { title: because.unwrap_or_default(), pieces: pieces.collect() }
    };
    let caption = if model.scale.is_some() { "With the rating that you might give each." } else { "" };
    let lists = [(if has_reason { "For you" } else { "Popular" }, caption, usual), ("New for you", NEW_CAPTION, new)];
    let lists = lists.into_iter().zip([true, has_reason]).filter(|((.., all), is_shown)| *is_shown && !all.is_empty());
    let block = |((title, caption, all), _): ((&str, &str, Vec<Recommendation>), bool)| {
        Block::new(title, caption, Figure::Passages(all.iter().map(passage).collect()))
    };
    let detail = if has_reason { "" } else { "Add an item that you like, to get a list of your own." };
    Answer { detail: detail.into(), blocks: lists.map(block).collect(), ..Answer::default() }
}

/// What the rows with this id in one column have in the other, each once, with its last rating or else its total.
fn history(
    model: &RecommendModel,
    table: &Table,
    (own, id): (&str, &str),
    (other, ids): (&str, &Ids),
) -> Result<Vec<(u32, f64)>> {
    let codes = Ids::from_iter([id.to_owned()]).codes_in(table.column(own)?);
    let rows: Vec<u32> = (0..).zip(codes).filter(|&(_, code)| code != Ids::NONE).map(|(row, _)| row).collect();
    let rating = model.rating_column.as_ref().map(|name| table.column(name)).transpose()?;
    let mut found = BTreeMap::new();
    for (&row, code) in rows.iter().zip(ids.codes_in(&table.column(other)?.take(&rows))) {
        let value = rating.map_or(1.0, |rating| rating.number(row as usize));
        if code != Ids::NONE && !value.is_nan() {
            let total = found.entry(code).or_default();
            *total = value + if model.scale.is_some() { 0.0 } else { *total };
        }
    }
    Ok(found.into_iter().collect())
}

fn for_user(model: &RecommendModel, user: u32, order: OrderBy, table: &Table) -> Result<Answer> {
    let own = (&*model.user_column, model.users.ids.id(user));
    let mut items = history(model, table, own, (&model.item_column, &model.items.ids))?;
    items.sort_by(|a, b| b.1.total_cmp(&a.1).then(model.likes[b.0 as usize].cmp(&model.likes[a.0 as usize])));
    let person = UserProfile { code: Some(user), items };
    let [usual, new] = model.recommend(&person, order, [SHOWN, 3]);

    let name = |item: u32| model.items.name(item).to_owned();
    let list = |title: &str, caption: &str, all: Vec<Recommendation>| {
        let cells = |advice: &Recommendation| {
            (vec![name(advice.item), advice.because.map(name).unwrap_or_default()], advice.rating)
        };
        (!all.is_empty()).then(|| {
            Block::new(title, caption, rated_table(model, &["Item", "Because they liked"], all.iter().map(cells)))
                .wide()
        })
    };
    let amount = if model.scale.is_some() { "Rating" } else { model.rating_column.as_deref().unwrap_or("Times") };
    let rows =
        person.items.iter().take(SHOWN / 2).map(|&(item, value)| vec![name(item), number(value)].into()).collect();
    let own = Figure::Table(TextTable { headings: vec![Heading::text("Item"), Heading::number(amount, "")], rows });
    let own = Block::new("Their favourites", format!("They have {} in all.", plural(person.items.len(), "item")), own);
    let lists = [list("Recommended", "", usual), Some(own), list("New items", NEW_CAPTION, new)];
    Ok(Answer { blocks: lists.into_iter().flatten().collect(), ..Answer::default() })
}

fn fans(model: &RecommendModel, item: u32, table: &Table) -> Result<Answer> {
    let own = (&*model.item_column, model.items.ids.id(item));
    let owners = history(model, table, own, (&model.user_column, &model.users.ids))?;
    let scores = model.ranker.users.products(model.ranker.items.row(item));
    let users = top_k(SHOWN, (0..).zip(scores), |user| owners.binary_search_by_key(&user, |owner| owner.0).is_err());
    let cells = |&(user, _): &(u32, f32)| {
        (
            vec![model.users.name(user).into(), count(model.user_counts[user as usize] as usize)],
            model.rating(user, item),
        )
    };
    let block =
        Block::new("Likely users", "", rated_table(model, &["User", "Items so far"], users.iter().map(cells))).wide();
    let detail = format!("So far {} has {}.", quoted(model.items.name(item)), plural(owners.len(), "user"));
    Ok(Answer { detail, blocks: (!users.is_empty()).then_some(block).into_iter().collect(), ..Answer::default() })
}

fn similar(model: &RecommendModel, item: u32) -> Answer {
    let nearest =
        |scores: Vec<f32>| top_k(SHOWN, (0..).zip(scores).filter(|&(_, score)| score > 0.001), |other| other != item);
    let directions = model.ranker.item_directions();
    let by_words = model.words.as_ref().map(|words| by_description(words, &model.likes, [(item, 1.0)].into_iter()));
    let methods = [
        ("By taste", "Liked by similar people. 1 is the same.", nearest(directions.products(directions.row(item)))),
        (
            "By shared users",
            "Liked by the same people. 1 is all the same.",
            model.together.entries(item as usize).take(SHOWN).collect(),
        ),
        (
            "By description",
            "Described in the same words. 1 is all the same.",
            by_words.map(nearest).unwrap_or_default(),
        ),
    ];
    let block = |(title, caption, all): (&str, &str, Vec<(u32, f32)>)| {
        let bar = |&(other, cosine): &(u32, f32)| (model.items.name(other).into(), rounded(cosine.into(), 2));
        (!all.is_empty()).then(|| {
            Block::new(title, caption, Figure::Bars(Bars { bars: all.iter().map(bar).collect(), ..Bars::default() }))
        })
    };
    let blocks: Vec<Block> = methods.into_iter().filter_map(block).collect();
    let detail = if blocks.is_empty() { "Too little is known about this item to find others like it." } else { "" };
    Answer { detail: detail.into(), blocks, ..Answer::default() }
}

/// With a last column of predicted ratings, if there are any.
fn rated_table(
    model: &RecommendModel,
    labels: &[&str],
    rows: impl Iterator<Item = (Vec<String>, Option<f64>)>,
) -> Figure {
    let rating = model.scale.map(|_| Heading::number("Predicted rating", "What the user would likely give it."));
    let headings = labels.iter().map(|&label| Heading::text(label)).chain(rating).collect();
    let rows = rows.map(|(cells, rating)| cells.into_iter().chain(rating.map(rough)).collect::<Vec<_>>().into());
    Figure::Table(TextTable { headings, rows: rows.collect() })
}

/// No finer than a prediction deserves.
fn rough(rating: f64) -> String {
    number(rounded(rating, if rating.abs() < 10.0 { 2 } else { 3 }))
}
