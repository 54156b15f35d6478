//! The verdict, the scores and the warnings.

use std::collections::BTreeMap;

use kindling_learn::recommend::RankingMetrics;
use kindling_recipe::report::{
    Axis, Bars, Block, Boxes, Figure, Heading, Report, Scale, Section, Stat, TextRow, TextTable, Tone,
};
use kindling_recipe::tasks::recommend::{OrderBy, Split};
use kindling_recipe::words::{count, number, percent, plural, rounded};
use kindling_task_common::evaluate::section;
use serde_json::Value;

use super::hold_out::{Evaluation, RatingError, RatingErrors};
use super::search::{Objective, TuningTrial, ranked};
use super::{RecommendAnalysis, RecommendModel, tastes, warnings};

pub(super) fn write(
    run: &RecommendAnalysis,
    model: &RecommendModel,
    evaluation: &Evaluation,
    trials: &[TuningTrial],
) -> Report {
    let lists = evaluation.of(Some(model.order_by)).zip(evaluation.of(None));
    let (verdict, mut detail) = verdict(run, evaluation, lists);
    let items = &run.data.items;
    if !items.has_names() && items.ids.iter().all(|id| id.bytes().all(|byte| byte.is_ascii_digit())) {
        detail += " To see names in place of numbers, add a file of them and choose it as “Names of items”.";
    }
    let mut overview = vec![stats(run, evaluation, lists)];
    overview.extend(lists.iter().flat_map(|_| list_blocks(run, evaluation)));
    overview.extend(evaluation.errors.iter().flat_map(rating_blocks));
    let searches = [Objective::Taste, Objective::Ratings]
        .into_iter()
        .filter_map(|objective| search_block(objective, trials))
        .collect();
    let sections = [("Overview", overview), ("Tastes", tastes::blocks(model)), ("Search", searches)];
    let sections = sections.into_iter().filter(|(_, blocks)| !blocks.is_empty());
    let sections: Vec<Section> = sections.map(|(title, blocks)| section(title, blocks)).collect();
    Report {
        verdict,
        detail,
        metrics: metrics(model, evaluation, lists),
        warnings: warnings::all(run, evaluation, lists),
        sections,
    }
}

/// Of the model's lists, and of the popular items.
pub(super) type Comparison = Option<(RankingMetrics, RankingMetrics)>;

fn verdict(run: &RecommendAnalysis, evaluation: &Evaluation, lists: Comparison) -> (String, String) {
    let ratings = evaluation.errors.as_ref().map(|RatingErrors { all, baseline, .. }| {
        let [own, plain] = [all.mae, baseline.mae].map(|mae| number(rounded(mae, 2)));
        format!("Predicted ratings are off by {own} on average, against {plain} for always guessing the mean.")
    });
    let Some((own, popular)) = lists else {
        return ("The lists are made, but there are too few rows to score them".into(), ratings.unwrap_or_default());
    };
    let went_on = if run.data.scale.is_some() { "like" } else { "choose" };
    let verdict =
        format!("For {} of users, the top ten has an item that they went on to {went_on}", percent(own.hit_rate));
    let baseline = format!("Offering everyone the most popular items reaches {}.", percent(popular.hit_rate));
    (verdict, [baseline].into_iter().chain(ratings).collect::<Vec<_>>().join(" "))
}

fn metrics(model: &RecommendModel, evaluation: &Evaluation, lists: Comparison) -> BTreeMap<String, Value> {
    let mut metrics: BTreeMap<String, Value> = BTreeMap::new();
    metrics.extend([("users", model.users.len()), ("items", model.items.len())].map(|(key, n)| (key.into(), n.into())));
    for (prefix, quality) in lists.into_iter().flat_map(|(own, popular)| [("", own), ("popularity_", popular)]) {
        let RankingMetrics { precision, recall, ndcg, hit_rate } = quality;
        let all = [("precision", precision), ("recall", recall), ("ndcg", ndcg), ("hit_rate", hit_rate)];
        metrics.extend(all.map(|(key, value)| (format!("{prefix}{key}_at_10"), value.into())));
    }
    if let Some(RatingErrors { all, known, baseline, .. }) = &evaluation.errors {
        for (prefix, miss) in
            [("", all), ("baseline_", baseline)].into_iter().chain(known.iter().map(|known| ("known_", known)))
        {
            metrics.extend(
                [("rmse", miss.rmse), ("mae", miss.mae)].map(|(key, value)| (format!("{prefix}{key}"), value.into())),
            );
        }
    }
    for settings in model.rater().map(|(als, _)| als).into_iter().chain([&model.ranker]).map(|als| als.settings) {
        metrics.insert(
            format!("{}_model", Objective::of(&settings).noun()),
            serde_json::to_value(settings).unwrap_or_default(),
        );
    }
    metrics
}

fn stats(run: &RecommendAnalysis, evaluation: &Evaluation, lists: Comparison) -> Block {
    let data = &run.data;
    let stat = |label: &str, value, help| Stat { label: label.into(), value, help };
    let each = |many: usize| number(rounded(data.lists.values().len() as f64 / many as f64, 2));
    let (users, items) = (data.users.len(), data.first_new as usize);
    let new = match data.items.len() - items {
        0 => String::new(),
        new => format!(" Descriptions cover {} more.", count(new)),
    };
    let ndcg = lists.map(|(own, popular)| {
        let help = format!("How high wanted items stand, from 0 to 1. Popularity gets {:.3}.", popular.ndcg);
        stat("NDCG at 10", format!("{:.3}", own.ndcg), help)
    });
    let rmse = evaluation.errors.as_ref().map(|errors| {
        stat("RMSE", number(rounded(errors.all.rmse, 3)), "The typical error of a predicted rating.".into())
    });
    let sizes = [
        stat("Users", count(users), format!("With {} items each, on average.", each(users))),
        stat("Items", count(items), format!("With {} users each, on average.{new}", each(items))),
    ];
    let hidden = match run.settings.split {
        Split::Random => format!("{} of the rows, hidden at random", percent(run.settings.test_share)),
        Split::Time => format!("the latest {} of the rows, which were hidden", percent(run.settings.test_share)),
    };
    let caption = format!("Scored on {hidden}. The model that you keep then learnt from all rows.");
    Block::new("Scores", caption, Figure::Stats(ndcg.into_iter().chain(rmse).chain(sizes).collect())).wide()
}

fn list_blocks(run: &RecommendAnalysis, evaluation: &Evaluation) -> [Block; 2] {
    let name = |order: Option<OrderBy>| order.map_or("Popularity", OrderBy::label).to_owned();
    let mut lists = evaluation.lists.clone();
    lists.sort_by(|a, b| b.1.ndcg.total_cmp(&a.1.ndcg));
    let row = |&(order, quality): &(Option<OrderBy>, RankingMetrics)| {
        let scores = [quality.precision, quality.recall, quality.ndcg].map(|score| format!("{score:.3}"));
        let tone = if order == Some(run.settings.order_by) { Tone::Best } else { Tone::Plain };
        TextRow { cells: [name(order)].into_iter().chain(scores).collect(), tone }
    };
    let headings = vec![
        Heading::text("Recommended by"),
        Heading::number("Precision", "The share of the ten that the user wanted."),
        Heading::number("Recall", "The share of what the user wanted that is among the ten."),
        Heading::number("NDCG", "Counts a wanted item more, the higher it stands. 1 is perfect."),
    ];
    let wanted = run.data.scale.map_or("that they chose".into(), |scale| {
        format!("that they rated at least {}", number(rounded(scale.liked_from(), 4)))
    });
    let caption = format!(
        "For {}, against the hidden items {wanted}. The marked way is in use.",
        plural(evaluation.users, "user")
    );
    let bars = lists.iter().map(|&(order, quality)| (name(order), quality.hit_rate)).collect();
    [
        Block::new("Top ten", caption, Figure::Table(TextTable { headings, rows: lists.iter().map(row).collect() })),
        Block::new(
            "Users with a hit",
            "The share whose top ten has such an item.",
            Figure::Bars(Bars { bars, scale: Scale::Share }),
        ),
    ]
}

fn rating_blocks(errors: &RatingErrors) -> [Block; 2] {
    let row = |(label, miss): (&str, Option<RatingError>)| {
        let RatingError { rows, rmse, mae } = miss?;
        Some(vec![label.into(), count(rows), number(rounded(rmse, 3)), number(rounded(mae, 3))].into())
    };
    let rows = [
        ("All", Some(errors.all)),
        ("Known users and items", errors.known),
        ("Guessing the mean", Some(errors.baseline)),
    ];
    let headings = vec![
        Heading::text("Hidden ratings"),
        Heading::number("Rows", ""),
        Heading::number("RMSE", "Root mean squared error. Large misses weigh more."),
        Heading::number("MAE", "Mean absolute error."),
    ];
    let table = TextTable { headings, rows: rows.into_iter().filter_map(row).collect() };
    let boxes = Boxes { value: Axis::new("Predicted", Scale::Linear), groups: errors.boxes.clone() };
    let caption = "A box holds half the predictions, and its whiskers nine in ten. They should rise with the rating.";
    [
        Block::new("Rating errors", "A user or item is unknown if all its rows were hidden.", Figure::Table(table)),
        Block::new("Predicted against actual", caption, Figure::Boxes(boxes)),
    ]
}

fn search_block(objective: Objective, trials: &[TuningTrial]) -> Option<Block> {
    let row = |(place, trial): (usize, &TuningTrial)| {
        let settings = [Some(trial.settings.rank as f32), Some(trial.settings.regularization), trial.settings.alpha];
        let settings = settings.into_iter().flatten().map(|value| number(rounded(value.into(), 3)));
        let cells = settings.chain([number(trial.score?)]).collect();
        Some(TextRow { cells, tone: if place == 0 { Tone::Best } else { Tone::Plain } })
    };
    let rows: Vec<TextRow> = ranked(objective, trials).iter().enumerate().filter_map(row).collect();
    let mut headings = vec![
        Heading::number("Rank", "How many numbers describe each user and each item."),
        Heading::number("Regularisation", "How strongly the model is kept from learning chance."),
    ];
    match objective {
        Objective::Taste => headings.extend([
            Heading::number("Alpha", "How much more a liked item counts than one that the user does not have."),
            Heading::number("NDCG at 10", "How high wanted items stand in the top ten. Higher is better."),
        ]),
        Objective::Ratings => headings.push(Heading::number("RMSE", "The typical error of a rating. Lower is better.")),
    }
    let caption = "Each was scored on a tenth of the rows, apart from the hidden ones. The first is in use.";
    (!rows.is_empty()).then(|| {
        Block::new(
            format!("Settings tried for {}", objective.noun()),
            caption,
            Figure::Table(TextTable { headings, rows }),
        )
    })
}
