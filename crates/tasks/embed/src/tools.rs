//! Questions about words.

use kindling_recipe::Result;
use kindling_recipe::report::{Axis, Bars, Block, Figure, Mark, Passage, Plot, Scale, Series};
use kindling_recipe::tools::{Answer, Control, Field, Form, Tool};
use kindling_recipe::words::{plural, quoted};
use kindling_runtime::{ToolInputs, no_tool};
use kindling_text::vectors::{cosine, highest};

use super::EmbedModel;
use super::report::{DOCUMENTS, DOCUMENTS_TAB, MAP_TAB, WORDS_TAB};

const MAX_SHOWN: usize = 10;
/// Of the words in a sum or a list. Any further ones are passed over.
const MAX_TERMS: usize = 30;
/// The examples come from among this many of the commonest words.
const EXAMPLES: usize = 100;

/// `Err` is an answer too: it says what to type instead.
pub(super) type AnswerOrHint<T = Answer> = std::result::Result<T, String>;

impl EmbedModel {
    pub(super) fn tools(&self) -> Vec<Tool> {
        let tool = |[key, title, help]: [&str; 3], tab: Option<&str>, label: &str, start: &str| Tool {
            key: key.into(),
            title: title.into(),
            help: help.into(),
            tab: tab.map(String::from),
            fields: vec![Field::new("words", label, Control::Line, start)],
            ..Tool::default()
        };
        let [word, second, third, stranger] = self.example().map(|word| self.spelling(word));
        let sum = match ["king", "man", "woman"]
            .map(|word| self.embedding.find(word).is_some_and(|id| self.is_well_known(id)))
        {
            [true, true, true] => "king - man + woman".into(),
            _ => format!("{word} + {stranger}"),
        };
        let mixed = format!("{word}, {second}, {stranger}, {third}");
        let mut tools = vec![
            tool(["nearest", "Nearest words", "The words that are used most like yours."], None, "Word", word),
            tool(["sum", "Word sums", "Add and take away meanings with + and -."], None, "Sum", &sum),
            tool(["odd", "Odd one out", "Which of three or more words fits least?"], None, "Words", &mixed),
            tool(["map", "Map of words", "Type a word to go to it."], Some(MAP_TAB), "Find a word", ""),
            tool(
                ["vector", "A word's vector", "The numbers that stand for it."],
                Some(WORDS_TAB),
                "Word to show",
                word,
            ),
        ];
        tools.extend(self.text.is_some().then(|| Tool {
            key: "documents".into(),
            title: "Documents like this one".into(),
            help: "Type or paste a text, or give the number of a row.".into(),
            tab: Some(DOCUMENTS_TAB.into()),
            fields: vec![
                Field::new("words", "Text", Control::Paragraph, format!("{word} {second} {third}")),
                Field::new("row", "Or a row's number", Control::Line, ""),
            ],
            needs_table: true,
            needs_output: Some(DOCUMENTS.into()),
        }));
        tools
    }

    pub(super) fn answer(&self, tool: &str, form: &Form, sources: ToolInputs) -> Result<Answer> {
        let typed = form.text("words").trim();
        let reply = match tool {
            "nearest" => self.word(typed).map(|word| self.nearest(&[(word, 1.0)])),
            "sum" => self.sum(typed),
            "odd" => self.odd_one_out(typed),
            "vector" => self.word(typed).map(|word| self.vector(word)),
            "map" => Ok(match self.word(typed) {
                Err(detail) if !typed.is_empty() => Answer { detail, ..self.map.show(&self.embedding, None) },
                word => self.map.show(&self.embedding, word.ok()),
            }),
            "documents" => self.documents_like(typed, form.text("row").trim(), sources),
            _ => return Err(no_tool(tool)),
        };
        Ok(reply.unwrap_or_else(|detail| Answer { detail, ..Answer::default() }))
    }

    /// Common words with close neighbours, the closest first, each unlike those before it.
    pub(super) fn example_words(&self, limit: usize) -> Vec<u32> {
        let common = &self.map.words[..self.map.words.len().min(EXAMPLES)];
        let closeness = |&word: &u32| (word, self.mapped_near(word, 5).iter().map(|near| near.1).sum());
        let mut chosen: Vec<u32> = Vec::new();
        for (word, _) in highest(common.iter().map(closeness), EXAMPLES) {
            let is_new = || self.mapped_near(word, 30).iter().all(|near| !chosen.contains(&near.0));
            if chosen.len() < limit && is_new() {
                chosen.push(word);
            }
        }
        chosen
    }

    /// A word, two that are near it, and one that is not.
    fn example(&self) -> [u32; 4] {
        let shown = self.example_words(2);
        let near = self.mapped_near(shown[0], self.map.words.len());
        let at = |place: usize| near.get(place).map_or(shown[0], |near| near.0);
        [shown[0], at(0), at(1), shown.get(1).copied().unwrap_or(at(near.len().saturating_sub(1)))]
    }

    fn mapped_near(&self, word: u32, limit: usize) -> Vec<(u32, f32)> {
        let others = self.map.words.iter().filter(|&&other| other != word);
        highest(others.map(|&other| (other, self.similarity(word, other))), limit)
    }

    /// Whether it was seen often enough for sums to work.
    fn is_well_known(&self, word: u32) -> bool {
        self.embedding.vocabulary().count(word) >= 500
    }

    fn similarity(&self, a: u32, b: u32) -> f32 {
        cosine(self.embedding.vector(a), self.embedding.vector(b))
    }

    fn word(&self, typed: &str) -> AnswerOrHint<u32> {
        self.embedding.find(typed).ok_or_else(|| {
            if typed.is_empty() || typed.contains(' ') {
                return "Type one word.".into();
            }
            let near = self.embedding.near_spellings(typed, 4).into_iter().map(|word| quoted(self.spelling(word)));
            let hint = match &near.collect::<Vec<_>>()[..] {
                [] => "It is rare in the text, or not there at all.".into(),
                [only] => format!("Did you mean {only}?"),
                [first @ .., last] => format!("Did you mean {} or {last}?", first.join(", ")),
            };
            format!("{} has no vector. {hint}", quoted(typed))
        })
    }

    pub(super) fn bars(&self, scored: &[(u32, f32)]) -> Bars {
        let bar = |&(word, score): &(u32, f32)| (self.spelling(word).into(), (f64::from(score) * 1e3).round() / 1e3);
        Bars { bars: scored.iter().map(bar).collect(), scale: Scale::Linear }
    }

    fn nearest(&self, terms: &[(u32, f32)]) -> Answer {
        let nearest = self.embedding.nearest(terms, MAX_SHOWN);
        let block = Block::new("Likeness", "1 is the same, and 0 is unrelated.", Figure::Bars(self.bars(&nearest)));
        let headline = nearest.first().map_or("", |first| self.spelling(first.0)).into();
        Answer { headline, blocks: vec![block], ..Answer::default() }
    }

    fn sum(&self, typed: &str) -> AnswerOrHint {
        let (mut terms, mut sign) = (Vec::new(), 1.0);
        for part in typed.replace(['−', '–'], "-").split_whitespace().take(2 * MAX_TERMS) {
            // A known word may hold a hyphen.
            let is_whole = part.len() > 1 && self.embedding.vocabulary().id(part).is_some();
            for piece in part.split_inclusive(|mark| !is_whole && ['+', '-'].contains(&mark)).take(MAX_TERMS) {
                let word = if is_whole { piece } else { piece.trim_end_matches(['+', '-']) };
                if !word.is_empty() {
                    terms.push((self.word(word)?, sign));
                }
                sign = if piece[word.len()..] == *"-" { -1.0 } else { 1.0 };
            }
        }
        if terms.is_empty() {
            return Err("Type a sum, such as king - man + woman.".into());
        }
        Ok(self.nearest(&terms))
    }

    fn odd_one_out(&self, typed: &str) -> AnswerOrHint {
        let mut words = Vec::new();
        for typed in typed.split([',', ';', ' ', '，', '、']).filter(|word| !word.is_empty()).take(MAX_TERMS) {
            words.extend(Some(self.word(typed)?).filter(|word| !words.contains(word)));
        }
        if words.len() < 3 {
            return Err("Type three or more different words.".into());
        }
        let fit = |&word: &u32| {
            let others = words.iter().filter(|&&other| other != word);
            (word, others.map(|&other| self.similarity(word, other)).sum::<f32>() / (words.len() - 1) as f32)
        };
        let fits = highest(words.iter().map(fit), words.len());
        let block = Block::new("Likeness to the others", "The lowest is the odd one.", Figure::Bars(self.bars(&fits)));
        Ok(Answer { headline: self.spelling(fits[fits.len() - 1].0).into(), blocks: vec![block], ..Answer::default() })
    }

    fn vector(&self, word: u32) -> Answer {
        let (vector, name) = (self.embedding.vector(word), self.spelling(word));
        let nearest = self.embedding.nearest(&[(word, 1.0)], 1).into_iter().map(|near| near.0);
        let line = |word| {
            let points = (1..).zip(self.embedding.vector(word)).map(|(place, &cell)| [f64::from(place), cell.into()]);
            Series::new(self.spelling(word), Mark::Line, points)
        };
        let (x, y) = (Axis::new("Dimension", Scale::Linear), Axis::new("Value", Scale::Linear));
        let plot = Figure::Plot(Plot { x, y, series: [word].into_iter().chain(nearest).map(line).collect() });
        let numbers = vector.iter().map(|cell| format!("{cell:.3}")).collect::<Vec<_>>().join(", ");
        let passage = Figure::Passages(vec![Passage { title: name.into(), pieces: vec![(numbers, 0.0)] }]);
        let blocks = vec![
            Block::new("Beside its nearest word", "No one number has a meaning; the whole pattern does.", plot),
            Block::new(format!("Its {}", plural(vector.len(), "number")), "", passage),
        ];
        Answer { blocks, ..Answer::default() }
    }
}
