//! Recommendations for one person, each with its reason.

use kindling_learn::recommend::{Als, CsrMatrix, content_similarity, top_k};
use kindling_numeric::kernels::dot;
use kindling_recipe::tasks::recommend::OrderBy;

use super::RecommendModel;
use super::search::Objective;

pub(super) struct UserProfile {
    /// Without a code, their vectors are worked out from their items.
    pub code: Option<u32>,
    /// Each with its rating, or else a strength of interest.
    pub items: Vec<(u32, f64)>,
}

pub(super) struct Recommendation {
    pub item: u32,
    pub rating: Option<f64>,
    /// The item that the person liked that speaks most for this one.
    pub because: Option<u32>,
}

/// A score for each item. Many have the same description, and among those the better liked come first.
pub(super) fn by_description(
    words: &CsrMatrix,
    likes: &[u32],
    preferences: impl Iterator<Item = (u32, f32)>,
) -> Vec<f32> {
    let mut scores = content_similarity(words, preferences);
    scores.iter_mut().zip(likes).for_each(|(score, &likes)| *score += 1e-4 * likes as f32 / (likes as f32 + 20.0));
    scores
}

impl RecommendModel {
    fn training(&self, person: &UserProfile, objective: Objective) -> Vec<(u32, f32)> {
        let target = |value: f64| self.scale.map_or(value as f32, |scale| objective.target(&scale, value));
        person.items.iter().map(|&(item, value)| (item, target(value))).collect()
    }

    fn vector(&self, person: &UserProfile, als: &Als) -> Vec<f32> {
        match person.code {
            Some(code) => als.users.row(code).to_vec(),
            None => als.fold_in(&self.training(person, Objective::of(&als.settings))),
        }
    }

    /// This many of the items that others have, and this many new ones. Without a liked item, they are the popular ones.
    pub(super) fn recommend(
        &self,
        person: &UserProfile,
        order: OrderBy,
        lengths: [usize; 2],
    ) -> [Vec<Recommendation>; 2] {
        let preferences = self.training(person, Objective::Taste);
        let liked = || preferences.iter().copied().filter(|&(_, preference)| preference > 0.0);
        let rater = self.rater().map(|(als, scale)| (als, scale, self.vector(person, als)));
        let words = self.words.as_ref().filter(|_| order == OrderBy::Description);
        let scores = match (words, &rater) {
            _ if person.code.is_none() && liked().next().is_none() => {
                self.likes.iter().map(|&likes| likes as f32).collect()
            }
            (Some(words), _) => by_description(words, &self.likes, preferences.iter().copied()),
            (_, Some((als, _, vector))) if order == OrderBy::Rating => als.items.products(vector),
            _ => self.ranker.items.products(&self.vector(person, &self.ranker)),
        };

        let directions = self.ranker.item_directions();
        let advice = |(item, _): (u32, f32)| {
            let alike = words.map_or_else(
                || directions.products(directions.row(item)),
                |words| content_similarity(words, [(item, 1.0)]),
            );
            let reasons = liked().map(|(other, preference)| (other, preference.sqrt() * alike[other as usize]));
            let because =
                top_k(1, reasons.filter(|&(_, weight)| weight > 0.0), |_| true).first().map(|reason| reason.0);
            let rating = rater.as_ref().map(|(als, scale, vector)| scale.rating(dot(vector, als.items.row(item))));
            Recommendation { item, rating, because }
        };
        [(lengths[0], false), (lengths[1], true)].map(|(length, new)| {
            let is_wanted = |item| self.is_new(item) == new && person.items.iter().all(|&(own, _)| own != item);
            top_k(length, (0..).zip(scores.iter().copied()), is_wanted).into_iter().map(advice).collect()
        })
    }
}
