//! What to beware of.

use kindling_recipe::report::Warning;
use kindling_recipe::tasks::recommend::OrderBy;
use kindling_recipe::words::{percent, plural};

use super::RecommendAnalysis;
use super::hold_out::{Evaluation, RatingErrors};
use super::report::Comparison;

pub(super) fn all(run: &RecommendAnalysis, evaluation: &Evaluation, lists: Comparison) -> Vec<Warning> {
    let (data, mut warnings) = (&run.data, Vec::new());
    if let Some((own, popular)) = lists.filter(|(own, popular)| own.ndcg <= popular.ndcg) {
        let remedy = match run.settings.order_by {
            OrderBy::Taste => "Users may have too few items each, or much the same taste.",
            _ => "Setting Recommend by to Taste usually does better.",
        };
        let message =
            format!("Their NDCG is {:.3}, and that of the most popular items {:.3}. {remedy}", own.ndcg, popular.ndcg);
        warnings.push(Warning::new("no_better_than_baseline", "The lists are no better than popularity.", message));
    }
    if let Some(RatingErrors { all, known, baseline, .. }) = &evaluation.errors {
        if all.rmse >= baseline.rmse {
            let message = "Always guessing the mean rating does as well. If the numbers are plays or quantities, set \
                           “The ratings are” to Amounts.";
            warnings.push(Warning::new("no_better_than_baseline", "The ratings cannot be predicted.", message));
        }
        let unknown = 1.0 - known.map_or(0, |known| known.rows) as f64 / all.rows as f64;
        if unknown > 0.5 {
            let message = format!(
                "In {} of the hidden rows the user or the item had no other row to learn from, so those predictions are \
                 little more than averages. Rating errors shows the score without them.",
                percent(unknown)
            );
            warnings.push(Warning::new("mostly_unknown", "Most hidden ratings are of newcomers.", message));
        }
    }
    if data.repeated > 0 && data.scale.is_some() {
        let message =
            format!("In {}, a user rates an item again. Only the latest rating counts.", plural(data.repeated, "row"));
        warnings.push(Warning::new("repeated_ratings", "Some ratings are repeated.", message));
    }
    if data.incomplete > 0 {
        let what = match (&run.settings.rating, data.scale) {
            (None, _) => "user or item",
            (_, Some(_)) => "user, item or rating",
            (_, None) => "user, item or amount",
        };
        let message =
            format!("In {}, there is no {what}. Such rows are not learnt from.", plural(data.incomplete, "row"));
        warnings.push(Warning::new("rows_left_out", "Some rows are incomplete.", message));
    }
    warnings
}

pub(super) fn heavy_users(left_out: usize) -> Option<Warning> {
    let message = format!(
        "Similar items by shared users leave out the {} with the most items, whose pairs would take too long to count. \
         A higher Similarity threshold is less work.",
        plural(left_out, "user")
    );
    (left_out > 0).then(|| Warning::new("truncated", "Some users have very many items.", message))
}
