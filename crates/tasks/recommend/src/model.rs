//! The saved recommender.

use kindling_features::checks::ensure_valid;
use kindling_learn::recommend::{Als, CsrMatrix, top_k};
use kindling_numeric::packed;
use kindling_recipe::model::ModelCard;
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::Report;
use kindling_recipe::tasks::recommend::OrderBy;
use kindling_recipe::tools::{Answer, Form, Pick};
use kindling_recipe::words::quoted;
use kindling_recipe::{Result, Task};
use kindling_runtime::{Stored, TaskModel, ToolInputs};
use kindling_table::{Column, Expected, Table};
use kindling_task_common::items::Items;
use serde::{Deserialize, Serialize};

use super::scale::RatingScale;
use super::source::RecommendSource;
use super::{RecommendAnalysis, score, tools};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct RecommendModel {
    #[serde(rename = "user_column")]
    pub(super) user_column: String,
    #[serde(rename = "item_column")]
    pub(super) item_column: String,
    #[serde(rename = "rating_column")]
    pub(super) rating_column: Option<String>,
    #[serde(rename = "expected")]
    pub(super) expected: Expected,
    #[serde(rename = "users")]
    pub(super) users: Items,
    #[serde(rename = "items")]
    pub(super) items: Items,
    /// How many items each user has, how many users each item has, and how many of those like it.
    #[serde(rename = "user_counts", with = "packed")]
    pub(super) user_counts: Vec<u32>,
    #[serde(rename = "item_counts", with = "packed")]
    pub(super) item_counts: Vec<u32>,
    #[serde(rename = "likes", with = "packed")]
    pub(super) likes: Vec<u32>,
    #[serde(rename = "order_by")]
    pub(super) order_by: OrderBy,
    /// The model that orders items.
    #[serde(rename = "lead")]
    pub(super) ranker: Als,
    /// The model that predicts ratings, if that is another.
    #[serde(rename = "rater")]
    rater: Option<Als>,
    #[serde(rename = "scale")]
    pub(super) scale: Option<RatingScale>,
    #[serde(rename = "words")]
    pub(super) words: Option<CsrMatrix>,
    /// For each item, those with the same users.
    #[serde(rename = "together")]
    pub(super) together: CsrMatrix,
    /// For each user the top item that they do not have, where it was worked out.
    #[serde(rename = "next", with = "packed")]
    pub(super) next: Vec<u32>,
}

impl RecommendModel {
    pub(super) fn new(run: &RecommendAnalysis, ranker: Als, rater: Option<Als>, together: CsrMatrix) -> Result<Self> {
        let (data, RecommendSource { user, item, rating, .. }) =
            (&run.data, RecommendSource::find(&run.study, &run.settings)?);
        // Ids are read as they are spelt, for a new file may have "guest" among numbers.
        let as_id = |column: &Column| {
            (column.name().into(), if column.kind() == ColumnType::Date { column.kind() } else { ColumnType::Id })
        };
        let types =
            [user, item].map(as_id).into_iter().chain(rating.map(|rating| (rating.name().into(), rating.kind())));
        Ok(Self {
            user_column: user.name().into(),
            item_column: item.name().into(),
            rating_column: rating.map(|rating| rating.name().into()),
            expected: Expected { types: types.collect(), ..run.study.expected() },
            users: data.users.clone().into(),
            items: data.items.clone(),
            user_counts: (0..data.lists.rows()).map(|user| data.lists.entries(user).len() as u32).collect(),
            item_counts: data.lists.column_counts(|_| true),
            likes: data.lists.column_counts(|value| data.is_like(value)),
            order_by: run.settings.order_by,
            ranker,
            rater,
            scale: data.scale,
            words: data.words.clone(),
            together,
            next: Vec::new(),
        })
    }

    pub(super) fn rater(&self) -> Option<(&Als, &RatingScale)> {
        self.scale.as_ref().map(|scale| (self.rater.as_ref().unwrap_or(&self.ranker), scale))
    }

    pub(super) fn rating(&self, user: u32, item: u32) -> Option<f64> {
        self.rater().map(|(als, scale)| scale.rating(als.predict(user, item)))
    }

    /// The items that most users like.
    pub(super) fn favourites(&self, limit: usize) -> Vec<u32> {
        let likes = self.likes.iter().map(|&likes| likes as f32);
        top_k(limit, (0..).zip(likes), |_| true).into_iter().map(|(item, _)| item).collect()
    }

    /// Whether it is known only by its description.
    pub(super) fn is_new(&self, item: u32) -> bool {
        self.item_counts[item as usize] == 0
    }
}

impl Stored for RecommendModel {
    const KIND: &'static str = "recommender";
}

impl TaskModel for RecommendModel {
    fn validate(&self) -> Result<()> {
        let (users, items) = (self.users.len(), self.items.len());
        self.users.validate()?;
        self.items.validate()?;
        ensure_valid(users > 0 && [self.user_counts.len(), self.next.len()] == [users; 2])?;
        ensure_valid(items > 0 && [self.item_counts.len(), self.likes.len()] == [items; 2])?;
        ensure_valid(
            self.ranker.fits(users, items) && self.rater.as_ref().is_none_or(|rater| rater.fits(users, items)),
        )?;
        ensure_valid(self.scale.is_none_or(|scale| scale.is_valid()) && self.together.fits(items, items))?;
        ensure_valid(self.words.as_ref().is_none_or(|words| words.fits(items, words.values().len())))
    }

    fn card(&self) -> ModelCard {
        let answer = if self.scale.is_some() { "a predicted rating" } else { "a score of interest from 0 to 1" };
        let (user, item) = (quoted(&self.user_column), quoted(&self.item_column));
        let scoring = format!(
            "A file with {user} and {item} gets {answer} for each row. One with only {user} gets each user's top item."
        );
        let rows = self.user_counts.iter().fold(0_usize, |rows, &count| rows.saturating_add(count as usize));
        ModelCard::new(Task::Recommend, "Matrix factorisation (ALS)", rows, scoring, tools::declare(self))
    }

    fn expected(&self) -> Expected {
        self.expected.clone()
    }

    fn scores_rows_alone(&self) -> bool {
        true
    }

    fn score(&self, table: &Table) -> Result<(Table, Report)> {
        score::score(self, table)
    }

    fn ask(&self, tool: &str, form: &Form, sources: ToolInputs) -> Result<Answer> {
        tools::ask(self, tool, form, sources)
    }

    fn find(&self, field: &str, typed: &str) -> Vec<Pick> {
        match field {
            tools::USER => self.users.find(typed, |user| self.user_counts[user as usize]),
            _ => self.items.find(typed, |item| self.item_counts[item as usize]),
        }
    }
}
