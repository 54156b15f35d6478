//! Recommendations for one person, each with its reason.

use kindling_learn::recommend::{Als, Lists, best, likeness};
use kindling_numeric::kernels::dot;
use kindling_recipe::tasks::recommend::OrderBy;

use super::Recommender;
use super::search::Goal;

pub(super) struct Person {
    /// Without a code, their vectors are worked out from their items.
    pub code: Option<u32>,
    /// Each with its rating, or else a strength of interest.
    pub items: Vec<(u32, f64)>,
}

pub(super) struct Advice {
    pub item: u32,
    pub rating: Option<f64>,
    /// The item that the person liked that speaks most for this one.
    pub because: Option<u32>,
}

/// A score for each item. Many have the same description, and among those the better liked come first.
pub(super) fn by_description(words: &Lists, likes: &[u32], likings: impl Iterator<Item = (u32, f32)>) -> Vec<f32> {
    let mut scores = likeness(words, likings);
    scores.iter_mut().zip(likes).for_each(|(score, &likes)| *score += 1e-4 * likes as f32 / (likes as f32 + 20.0));
    scores
}

impl Recommender {
    fn lessons(&self, person: &Person, goal: Goal) -> Vec<(u32, f32)> {
        let lesson = |value: f64| self.scale.map_or(value as f32, |scale| goal.lesson(&scale, value));
        person.items.iter().map(|&(item, value)| (item, lesson(value))).collect()
    }

    fn vector(&self, person: &Person, als: &Als) -> Vec<f32> {
        match person.code {
            Some(code) => als.users.row(code).to_vec(),
            None => als.fold_in(&self.lessons(person, Goal::of(&als.settings))),
        }
    }

    /// This many of the items that others have, and this many new ones. Without a liked item, they are the popular ones.
    pub(super) fn advise(&self, person: &Person, order: OrderBy, lengths: [usize; 2]) -> [Vec<Advice>; 2] {
        let likings = self.lessons(person, Goal::Taste);
        let liked = || likings.iter().copied().filter(|&(_, liking)| liking > 0.0);
        let rater = self.rater().map(|(als, scale)| (als, scale, self.vector(person, als)));
        let words = self.words.as_ref().filter(|_| order == OrderBy::Description);
        let scores = match (words, &rater) {
            _ if person.code.is_none() && liked().next().is_none() => {
                self.likes.iter().map(|&likes| likes as f32).collect()
            }
            (Some(words), _) => by_description(words, &self.likes, likings.iter().copied()),
            (_, Some((als, _, vector))) if order == OrderBy::Rating => als.items.products(vector),
            _ => self.lead.items.products(&self.vector(person, &self.lead)),
        };

        let directions = self.lead.item_directions();
        let advice = |(item, _): (u32, f32)| {
            let alike =
                words.map_or_else(|| directions.products(directions.row(item)), |words| likeness(words, [(item, 1.0)]));
            let reasons = liked().map(|(other, liking)| (other, liking.sqrt() * alike[other as usize]));
            let because = best(1, reasons.filter(|&(_, weight)| weight > 0.0), |_| true).first().map(|reason| reason.0);
            let rating = rater.as_ref().map(|(als, scale, vector)| scale.rating(dot(vector, als.items.row(item))));
            Advice { item, rating, because }
        };
        [(lengths[0], false), (lengths[1], true)].map(|(length, new)| {
            let is_wanted = |item| self.is_new(item) == new && person.items.iter().all(|&(own, _)| own != item);
            best(length, (0..).zip(scores.iter().copied()), is_wanted).into_iter().map(advice).collect()
        })
    }
}
