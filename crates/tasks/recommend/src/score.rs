//! Scoring a file: a rating for each user and item, or a top item for each user.

use kindling_learn::recommend::top_k;
use kindling_numeric::kernels::dot;
use kindling_recipe::Result;
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::{Report, Warning};
use kindling_recipe::words::{plural, quoted};
use kindling_table::{Column, Table};
use kindling_task_common::evaluate::{GroundTruth, TrueValues, evaluate};
use kindling_task_common::items::Ids;
use ndarray::Array2;

use super::RecommendModel;

pub(super) fn score(model: &RecommendModel, table: &Table) -> Result<(Table, Report)> {
    let users = model.users.ids.codes_in(table.column(&model.user_column)?);
    let Ok(item_column) = table.column(&model.item_column) else { return top_items(model, &users) };
    let items = model.items.ids.codes_in(item_column);
    let als = model.rater().map_or(&model.ranker, |(als, _)| als);
    let [any_user, any_item] = als.cold_start_vectors();
    let predict = |(&user, &item): (&u32, &u32)| {
        let user = if user == Ids::NONE { &any_user } else { als.users.row(user) };
        let product = dot(user, if item == Ids::NONE { &any_item } else { als.items.row(item) });
        model.scale.map_or(f64::from(product).clamp(0.0, 1.0), |scale| scale.rating(product))
    };
    let predictions: Vec<f64> = users.iter().zip(&items).map(predict).collect();

    let mut report = against_answers(model, table, &predictions).unwrap_or_else(|| Report {
        verdict: format!("Scored {}", plural(table.rows(), "row")),
        detail: match model.scale {
            Some(_) => "Each has the rating that its user would likely give its item.".into(),
            None => "Each has a score from 0 to 1 for its user's interest in its item. It is not a probability.".into(),
        },
        ..Report::default()
    });
    let item_fallback = if model.scale.is_some() { "the user's usual rating" } else { "the score 0" };
    note_unknown(&mut report, &users, ["user", &model.user_column, "the answer for an average user"]);
    note_unknown(&mut report, &items, ["item", &model.item_column, item_fallback]);
    Ok((Table::new(vec![Column::from_numbers("prediction", predictions)])?, report))
}

fn against_answers(model: &RecommendModel, table: &Table, predictions: &[f64]) -> Option<Report> {
    let answers = table.column(model.scale.and(model.rating_column.as_ref())?).ok()?.numbers();
    let (answers, predictions): (Vec<f64>, Vec<f64>) =
        answers.into_iter().zip(predictions).filter(|(answer, _)| !answer.is_nan()).unzip();
    let predictions = Array2::from_shape_vec((answers.len(), 1), predictions).ok().filter(|all| !all.is_empty())?;
    Some(evaluate(&GroundTruth { truth: TrueValues::Numbers(answers), weights: None }, predictions.view()))
}

fn top_items(model: &RecommendModel, users: &[u32]) -> Result<(Table, Report)> {
    let favourite = model.favourites(1)[0];
    // A user who got no list in the run is answered without knowing what they have.
    let mut next = model.next.clone();
    let mut top_of = |user: u32| {
        let Some(item) = next.get_mut(user as usize) else { return favourite };
        if *item as usize >= model.items.len() {
            let scores = model.ranker.items.products(model.ranker.users.row(user));
            *item = top_k(1, (0..).zip(scores), |_| true).first().map_or(favourite, |&(item, _)| item);
        }
        *item
    };
    let items: Vec<u32> = users.iter().map(|&user| top_of(user)).collect();
    let ids = items.iter().map(|&item| Some(model.items.ids.id(item)));
    let mut columns = vec![Column::from_texts("prediction", ColumnType::Category, ids)];
    if model.items.has_names() {
        let names = items.iter().map(|&item| Some(model.items.name(item)));
        columns.push(Column::from_texts("prediction_name", ColumnType::Category, names));
    }
    let mut report = Report {
        verdict: format!("Found a top item for {}", plural(users.len(), "row")),
        detail: format!("To score given items instead, add the column {}.", quoted(&model.item_column)),
        ..Report::default()
    };
    note_unknown(&mut report, users, ["user", &model.user_column, "the most popular item"]);
    Ok((Table::new(columns)?, report))
}

fn note_unknown(report: &mut Report, codes: &[u32], [noun, column, fallback]: [&str; 3]) {
    let unknown = codes.iter().filter(|&&code| code == Ids::NONE).count();
    if unknown > 0 {
        let (rows, column) = (plural(unknown, "row"), quoted(column));
        let message = format!("In {rows}, {column} is empty or was not met in training. Such a row gets {fallback}.");
        report.warnings.push(Warning::new("unseen_category", format!("Some {noun}s are new."), message));
    }
}
