use serde::{Deserialize, Serialize};

/// How well lists of recommendations hold what their users went on to want. Each measure is a mean over users.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct RankingMetrics {
    pub precision: f64,
    pub recall: f64,
    /// Normalised discounted cumulative gain (Järvelin and Kekäläinen, 2002).
    pub ndcg: f64,
    /// The share of the lists with at least one wanted item.
    pub hit_rate: f64,
}

impl RankingMetrics {
    /// Each user has a list of at most `length` items, and at least one wanted item, in rising order.
    pub fn of<'a>(length: usize, users: impl ExactSizeIterator<Item = (&'a [u32], &'a [u32])>) -> Self {
        let gain = |place: usize| 1.0 / libm::log2(place as f64 + 2.0);
        let (mut quality, count) = (Self::default(), users.len() as f64);
        for (offered, wanted) in users {
            let places = (0..offered.len()).filter(|&place| wanted.binary_search(&offered[place]).is_ok());
            let hits = places.clone().count() as f64;
            quality.precision += hits / length as f64 / count;
            quality.recall += hits / wanted.len() as f64 / count;
            quality.hit_rate += hits.min(1.0) / count;
            quality.ndcg +=
                places.map(gain).sum::<f64>() / (0..length.min(wanted.len())).map(gain).sum::<f64>() / count;
        }
        quality
    }
}
