//! Short posts with hashtags, topics and moods.

use kindling_numeric::random::Random;
use kindling_recipe::read::ColumnType::{self, Category, Id, Text};

use super::{Conditions, any, below, bernoulli, weighted};
use crate::BatchBuilder;

pub(super) const FIELDS: &[(&str, ColumnType)] =
    &[("author", Id), ("text", Text), ("topic", Category), ("mood", Category)];

const AUTHORS: usize = 5_000;
const POPULARITY: [f64; 5] = [34.0, 25.0, 19.0, 14.0, 8.0];
const FLOOD_SHARE: f64 = 0.25;
/// Such a post says the opposite of what it means, so no model is always right.
const SARCASM: f64 = 0.07;

/// A name, things to talk about, and hashtags.
const TOPICS: [(&str, [&str; 7], [&str; 4]); 5] = [
    (
        "football",
        ["match", "goal", "keeper", "referee", "penalty", "striker", "stadium"],
        ["matchday", "derby", "cupfinal", "transfer"],
    ),
    (
        "food",
        ["pizza", "soup", "bread", "dessert", "curry", "salad", "coffee"],
        ["dinner", "recipe", "vegan", "baking"],
    ),
    (
        "travel",
        ["flight", "hotel", "train", "beach", "airport", "ferry", "museum"],
        ["holiday", "roadtrip", "citybreak", "island"],
    ),
    (
        "music",
        ["album", "concert", "singer", "guitar", "chorus", "band", "drummer"],
        ["nowplaying", "festival", "vinyl", "tour"],
    ),
    ("weather", ["rain", "wind", "sunshine", "snow", "fog", "sky", "frost"], ["forecast", "storm", "winter", "sunset"]),
];

/// Words of praise and of blame. A drift brings the other slang, in which some words have changed sides.
const SLANG: [[[&str; 6]; 2]; 2] = [
    [
        ["great", "lovely", "wonderful", "brilliant", "perfect", "superb"],
        ["awful", "terrible", "dreadful", "sick", "wicked", "insane"],
    ],
    [["great", "lovely", "sick", "wicked", "insane", "fire"], ["awful", "terrible", "mid", "basic", "cringe", "weak"]],
];

pub(super) fn write(conditions: Conditions, random: &mut Random, rows: &mut BatchBuilder) {
    rows.text(below(random, AUTHORS) + 1);
    let (topic, things, tags) = &TOPICS[(weighted(random, &POPULARITY) + conditions.drifts) % TOPICS.len()];
    let unhappy = bernoulli(random, 0.42);
    let blames = unhappy != bernoulli(random, SARCASM);
    let word = any(random, &SLANG[conditions.drifts % 2][usize::from(blames)]);
    let first = below(random, things.len());
    let (one, other) = (things[first], things[(first + 1 + below(random, things.len() - 1)) % things.len()]);
    let tag = tags[(weighted(random, &[5.0, 3.0, 1.5, 0.5]) + conditions.drifts) % tags.len()];
    let more = match () {
        () if conditions.anomalous && bernoulli(random, FLOOD_SHARE) => " #giveaway",
        () if bernoulli(random, 0.3) => any(random, &[" #weekend", " #friends", " #today"]),
        () => "",
    };
    match below(random, 3) {
        0 => rows.text(format_args!("The {one} and the {other} were {word} #{tag}{more}")),
        1 => rows.text(format_args!("That {one} was just {word}, and so was the {other} #{tag}{more}")),
        _ => rows.text(format_args!("First the {one}, then the {other}: {word}! #{tag}{more}")),
    };
    rows.text(topic).text(if unhappy { "negative" } else { "positive" });
}
