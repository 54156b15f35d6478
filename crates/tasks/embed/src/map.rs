//! The commonest words on a flat map.

use kindling_numeric::packed;
use kindling_recipe::Language;
use kindling_recipe::report::{Block, Colours, Figure, Landmark, Map};
use kindling_recipe::tools::Answer;
use kindling_recipe::words::{count, list, quoted};
use kindling_text::vectors::{Embedding, cosine, highest, tsne};
use kindling_text::{Tokenizer, languages};
use serde::{Deserialize, Serialize};

const MAX_MAPPED: usize = 1000;
/// The commonest words tell the language.
const WORDS_TO_TELL: usize = 100;
/// So many words near a searched one are coloured, and about so many are in view.
const COLOURED: usize = 10;
const IN_VIEW: usize = 80;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct WordMap {
    /// The commonest first, without little words such as "the". There is at least one.
    #[serde(rename = "words", with = "packed")]
    pub words: Vec<u32>,
    #[serde(rename = "places", with = "packed")]
    places: Vec<[f32; 2]>,
}

impl WordMap {
    pub(super) fn new(embedding: &Embedding, seed: u64) -> Self {
        let vocabulary = embedding.vocabulary();
        let commonest = vocabulary.words().take(WORDS_TO_TELL).collect::<Vec<_>>().join(" ");
        let telling = Tokenizer::default().without_stop_words(&languages(Language::Automatic, [commonest]), &[]);
        let telling = telling.letters_only().with_lengths(3..=30);
        let all = 0..vocabulary.len() as u32;
        let is_telling = |&word: &u32| !telling.words(vocabulary.word(word)).is_empty();
        let mut words: Vec<u32> = all.clone().filter(is_telling).take(MAX_MAPPED).collect();
        if words.len() < COLOURED {
            words = all.take(MAX_MAPPED).collect();
        }
        let vectors: Vec<_> = words.iter().map(|&word| embedding.vector(word)).collect();
        Self { places: tsne(&vectors, seed), words }
    }

    pub(super) fn is_valid(&self, known_words: usize) -> bool {
        (1..=self.places.len()).contains(&self.words.len())
            && self.words.iter().all(|&word| (word as usize) < known_words)
            && self.places.as_flattened().iter().all(|place| place.is_finite())
    }

    /// The whole map, or the part around a word.
    pub(super) fn show(&self, embedding: &Embedding, sought: Option<u32>) -> Answer {
        let spelling = |word| embedding.vocabulary().word(word).to_owned();
        let (mut map, mut detail) = (Map::default(), String::new());
        let mut order: Vec<usize> = (0..self.words.len()).collect();
        if let Some(sought) = sought {
            let similarity =
                |&word| if word == sought { 2.0 } else { cosine(embedding.vector(sought), embedding.vector(word)) };
            let nearest = highest((0..).zip(self.words.iter().map(similarity)), COLOURED + 1);
            let nearest: Vec<usize> = nearest.into_iter().map(|(point, _)| point as usize).collect();
            let (anchor, name) = (self.words[nearest[0]], quoted(&spelling(sought)));
            let mut centre = self.places[nearest[0]];
            let reach = self.reach(centre);
            let others = nearest.iter().map(|&point| self.words[point]).filter(|&word| word != sought);
            detail = if anchor == sought {
                format!("Nearest to {name} on this map: {}.", list(others.take(5).map(|word| quoted(&spelling(word)))))
            } else {
                centre[1] += reach / 10.0;
                format!("{name} is not among the words of the map, so it stands beside {}.", quoted(&spelling(anchor)))
            };
            // The earlier names are drawn first, and the landmark stands in for the word itself.
            order.sort_by_key(|point| !nearest.contains(point));
            order.retain(|&point| self.words[point] != sought);
            let values = order.iter().map(|point| if nearest.contains(point) { 0.0 } else { f32::NAN }).collect();
            map.colours = Some(Colours { label: String::new(), groups: vec![format!("Nearest to {name}")], values });
            map.landmarks = vec![Landmark { name: spelling(sought), group: Some(0), trail: vec![centre] }];
            map.view = Some([centre[0] - reach, centre[1] - reach, centre[0] + reach, centre[1] + reach]);
        }
        [map.x, map.y] = [0, 1].map(|axis| order.iter().map(|&point| self.places[point][axis]).collect());
        map.names = order.iter().map(|&point| spelling(self.words[point])).collect();
        let title = format!("The {} commonest words", count(self.words.len()));
        let caption = "Neighbours are used alike; long distances mean little. Zoom in for more names.";
        Answer {
            detail,
            blocks: vec![Block::new(title, caption, Figure::Map(Box::new(map))).wide()],
            ..Answer::default()
        }
    }

    /// Half the side of the square that holds the points nearest to a place.
    fn reach(&self, [x, y]: [f32; 2]) -> f32 {
        let closeness = (0..).zip(self.places.iter().map(|[a, b]| -(a - x).abs().max((b - y).abs())));
        highest(closeness, IN_VIEW).last().map_or(0.0, |farthest| -1.1 * farthest.1).max(1e-3)
    }
}
