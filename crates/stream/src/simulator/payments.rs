//! Card payments, a few of them fraud.

use kindling_numeric::random::Random;
use kindling_recipe::read::ColumnType::{self, Category, Id, Number};
use rand::RngExt;

use super::{Conditions, below, bernoulli, weighted};
use crate::BatchBuilder;

pub(super) const FIELDS: &[(&str, ColumnType)] = &[
    ("card", Id),
    ("shop", Category),
    ("amount", Number),
    ("distance_km", Number),
    ("items", Number),
    ("fraud", Category),
];

const CARDS: usize = 10_000;
const FRAUD_SHARE: f64 = 0.005;
const STOLEN_CARD_SHARE: f64 = 0.02;
const STOLEN_CARD: usize = 4_242;

/// A kind of shop, and the typical amount, distance from home and number of items there.
const SHOPS: [(&str, [f64; 3]); 5] = [
    ("groceries", [42.0, 3.0, 14.0]),
    ("cafe", [8.0, 6.0, 2.0]),
    ("fuel", [60.0, 25.0, 1.0]),
    ("clothes", [85.0, 10.0, 3.0]),
    ("electronics", [170.0, 14.0, 1.0]),
];
const POPULARITY: [f64; 5] = [36.0, 28.0, 17.0, 12.0, 7.0];

pub(super) fn write(conditions: Conditions, random: &mut Random, rows: &mut BatchBuilder) {
    let stolen = conditions.anomalous && bernoulli(random, STOLEN_CARD_SHARE);
    let fraud = stolen || bernoulli(random, FRAUD_SHARE);
    let (shop, typical) = SHOPS[(weighted(random, &POPULARITY) + conditions.drifts) % SHOPS.len()];
    // A drift starts or ends the holidays: people spend more and further away, and thieves stay near to blend in.
    let factors = match (stolen, fraud, conditions.drifts % 2 == 1) {
        (true, ..) => [25.0, 60.0, 1.0],
        (_, true, false) => [7.0, 15.0, 1.0],
        (_, true, true) => [9.0, 0.3, 3.0],
        (_, false, false) => [1.0, 1.0, 1.0],
        (_, false, true) => [1.4, 4.0, 1.0],
    };
    let [amount, distance, items] = [0, 1, 2].map(|place| typical[place] * factors[place] * spread(random));
    rows.text(if stolen { STOLEN_CARD } else { below(random, CARDS) + 1 }).text(shop);
    rows.number((amount * 100.0).round() / 100.0).number((distance * 10.0).round() / 10.0);
    rows.number(items.round().max(1.0)).text(if fraud { "yes" } else { "no" });
}

/// A factor around 1, nearly log-normal.
fn spread(random: &mut Random) -> f64 {
    libm::exp(0.6 * ((0..3).map(|_| random.random::<f64>()).sum::<f64>() - 1.5))
}
