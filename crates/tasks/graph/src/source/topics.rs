//! Topics, with an edge for each top word that two of them share.

use foldhash::HashSet;
use kindling_graph::Edges;
use kindling_learn::patterns::Lists;
use kindling_recipe::read::ColumnType;
use kindling_recipe::tasks::graph::GraphSettings;
use kindling_recipe::words::{count, plural};
use kindling_recipe::{Result, ensure};
use kindling_table::{Column, Table};
use kindling_task_common::items::Ids;

use super::{EdgeList, Provenance};

const WORDS_IN_A_NAME: usize = 3;
const MAX_EDGES: usize = 1_000_000;

pub(super) fn read(
    topic: &Column,
    word: &Column,
    weight: Option<&Column>,
    settings: &GraphSettings,
) -> Result<EdgeList> {
    let ((ids, topics), (vocabulary, words)) = (Ids::read(topic), Ids::read(word));
    let weight = |row: u32| weight.map_or(1.0, |column| column.number(row as usize));
    let is_whole =
        |&row: &u32| topics[row as usize] != Ids::NONE && words[row as usize] != Ids::NONE && weight(row) > 0.0;
    let mut rows: Vec<u32> = (0..topic.len() as u32).filter(is_whole).collect();
    rows.sort_by(|&a, &b| weight(b).total_cmp(&weight(a)));
    let (mut tops, mut seen) = (vec![Vec::new(); ids.len()], HashSet::default());
    for (topic, word) in rows.iter().map(|&row| (topics[row as usize], words[row as usize])) {
        if tops[topic as usize].len() < settings.top_words as usize && seen.insert([topic, word]) {
            tops[topic as usize].push(word);
        }
    }

    let uses = tops.iter().zip(0..).flat_map(|(top, topic)| top.iter().map(move |&word| (word, topic)));
    let users = Lists::grouped(vocabulary.len(), uses);
    let pairs: f64 = users.iter().map(|users| users.len() as f64 * (users.len() as f64 - 1.0) / 2.0).sum();
    let top = plural(settings.top_words as usize, "top word");
    ensure!(pairs > 0.0, "No two topics share any of their {top}. Raise “Words of a topic”.");
    ensure!(pairs <= MAX_EDGES as f64, "That makes more than {} edges. Lower “Words of a topic”.", count(MAX_EDGES));
    let mut shared = Vec::new();
    for (users, word) in users.iter().zip(0..) {
        shared.extend((0..users.len()).flat_map(|b| (0..b).map(move |a| ([users[a], users[b]], word))));
    }
    shared.sort_unstable();

    let ends = shared.iter().map(|&(ends, _)| ends).collect();
    let edges = Edges { ends, weights: vec![1.0; shared.len()], ..Edges::default() };
    let mut provenance = Provenance::new(&edges, settings);
    let labels = shared[..provenance.listed.len()].iter().map(|&(_, word)| Some(vocabulary.id(word)));
    provenance.columns.push(Column::from_texts("word", ColumnType::Category, labels));
    provenance.meaning =
        format!("Topics are linked by {} among the {top} of each.", plural(shared.len(), "shared word"));
    let spell =
        |words: &mut dyn Iterator<Item = u32>| words.map(|word| vocabulary.id(word)).collect::<Vec<_>>().join(", ");
    let words =
        shared.chunk_by(|a, b| a.0 == b.0).map(|run| (run[0].0, spell(&mut run.iter().map(|edge| edge.1)))).collect();
    let name =
        |(id, top): (&str, &Vec<u32>)| format!("{id}: {}", spell(&mut top.iter().copied().take(WORDS_IN_A_NAME)));
    let names: Vec<String> = ids.iter().zip(&tops).map(name).collect();
    let names = Table::new(vec![
        Column::from_texts("id", ColumnType::Id, ids.iter().map(Some)),
        Column::from_texts("name", ColumnType::Text, names.iter().map(|name| Some(name.as_str()))),
    ])?;
    Ok(EdgeList { ids, edges, names: Some(names), words, provenance })
}
