//! How visitors move from page to page: a Markov chain.

use kindling_numeric::random::Random;
use kindling_recipe::{Result, ensure};
use serde::{Deserialize, Serialize};

use super::weighted;
use crate::{ByKey, entry};

/// A fitted chain keeps the commonest pages.
const MAX_PAGES: usize = 30;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct MarkovChain {
    #[serde(rename = "pages")]
    pub(super) pages: Vec<String>,
    /// The weight of each page as a visit's first.
    #[serde(rename = "starts")]
    starts: Vec<f64>,
    /// From each page: the weight of each page as the next, and last that of leaving.
    #[serde(rename = "moves")]
    moves: Vec<Vec<f64>>,
}

impl MarkovChain {
    pub fn news_site() -> Self {
        let pages = ["front page", "news", "sport", "weather", "local", "business", "tech", "travel"];
        let moves: [[u8; 9]; 8] = [
            [3, 58, 16, 5, 3, 4, 3, 2, 6],
            [14, 6, 4, 6, 56, 5, 2, 1, 6],
            [62, 5, 18, 3, 2, 1, 1, 1, 7],
            [60, 5, 3, 4, 5, 1, 1, 12, 9],
            [10, 6, 22, 50, 3, 1, 1, 1, 6],
            [12, 8, 2, 1, 1, 6, 62, 2, 6],
            [60, 6, 3, 1, 1, 12, 8, 2, 7],
            [12, 3, 2, 64, 3, 1, 1, 7, 7],
        ];
        Self {
            pages: pages.map(String::from).into(),
            starts: vec![60.0, 12.0, 10.0, 6.0, 3.0, 4.0, 3.0, 2.0],
            moves: moves.map(|row| row.map(f64::from).into()).into(),
        }
    }

    /// Counts the moves in these visits.
    pub fn fit<'a>(visits: impl Iterator<Item: IntoIterator<Item = &'a str>> + Clone) -> Result<Self> {
        let mut counts = ByKey::<u64>::default();
        visits.clone().flatten().for_each(|page| *entry(&mut counts, page) += 1);
        counts.sort_by(|_, a, _, b| b.cmp(a));
        counts.truncate(MAX_PAGES);
        let pages = counts.len();
        let (mut starts, mut moves) = (vec![0.0; pages], vec![vec![0.0; pages + 1]; pages]);
        for visit in visits {
            let path: Vec<usize> = visit.into_iter().filter_map(|page| counts.get_index_of(page)).collect();
            path.first().into_iter().for_each(|&first| starts[first] += 1.0);
            for (step, &from) in path.iter().enumerate() {
                moves[from][path.get(step + 1).copied().unwrap_or(pages)] += 1.0;
            }
        }
        ensure!(
            moves.iter().any(|row| row[..pages].iter().any(|&count| count > 0.0)),
            "No sequence has a second step, so there are no moves to learn. Choose a table with a sequence in each row."
        );
        Ok(Self { pages: counts.into_keys().collect(), starts, moves })
    }

    pub(super) fn first(&self, random: &mut Random) -> usize {
        weighted(random, &self.starts)
    }

    /// `None` is the end of the visit.
    pub(super) fn after(&self, page: usize, random: &mut Random) -> Option<usize> {
        Some(weighted(random, &self.moves[page])).filter(|&next| next < self.pages.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fitting_counts_starts_moves_and_ends() {
        let chain = MarkovChain::fit([vec!["b", "a", "a"], vec!["a"], vec![]].into_iter()).unwrap();
        assert_eq!((chain.pages, chain.starts), (vec!["a".into(), "b".into()], vec![1.0, 1.0]));
        assert_eq!(chain.moves, [[1.0, 0.0, 2.0], [1.0, 0.0, 0.0]]);
        assert!(MarkovChain::fit([["a"], ["b"]].into_iter()).is_err());
    }
}
