//! The rows that lie nearest to their clusters' centroids.

use std::collections::HashSet;

use kindling_features::picture::pixels;
use kindling_learn::Features;
use kindling_learn::cluster::Assignment;
use kindling_recipe::report::{Block, Figure, Images};
use kindling_recipe::words::count;
use kindling_table::{Column, Table};

use super::ClusterModel;
use super::figures::text_table;
use super::model::MAX_SHOWN;

const MAX_EACH: usize = 5;
const MAX_COLUMNS: usize = 8;
const LONGEST_CELL: usize = 160;

pub(super) fn block(model: &ClusterModel, table: &Table, points: &Features, members: &[Assignment]) -> Block {
    let used: HashSet<&str> = model.encoder.inputs().iter().map(|input| input.name.as_str()).collect();
    let (inputs, others): (Vec<&Column>, Vec<&Column>) = table.columns().iter().partition(|c| used.contains(c.name()));
    // A gap is filled with the average, and an empty text is near everything, so such rows only seem typical.
    let gappy: Vec<&&Column> = inputs.iter().filter(|column| column.missing() > 0).collect();
    let is_hollow = |row: usize| {
        gappy.iter().any(|column| column.is_missing(row))
            || (points.is_sparse() && points.row(row).stored().next().is_none())
    };
    let mut by_cluster = vec![Vec::new(); model.clusters.len()];
    for (row, member) in members.iter().enumerate() {
        // Numbers that are not negative sort as their bits do.
        by_cluster[model.places[member.cluster as usize] as usize].push((
            is_hollow(row),
            member.squared_distance.to_bits(),
            row,
        ));
    }
    let each = (MAX_SHOWN / model.clusters.len()).clamp(1, MAX_EACH);
    let typical = by_cluster.into_iter().zip(&model.clusters).take(MAX_SHOWN).flat_map(|(mut rows, cluster)| {
        rows.sort_unstable();
        rows.into_iter().take(each).map(|(.., row)| (&cluster.name, row))
    });

    let figure = match model.encoder.picture() {
        Some(picture) => {
            let images = typical.map(|(name, row)| (name.clone(), pixels(picture, table, row)));
            Figure::Images(Images { side: picture.side, images: images.collect() })
        }
        None => {
            // A column that was not used, such as a name or a known class, often says the most.
            let columns: Vec<&Column> =
                others.into_iter().take(2).chain(inputs.iter().copied()).take(MAX_COLUMNS).collect();
            let headings: Vec<&str> = ["Group", "Row"].into_iter().chain(columns.iter().map(|c| c.name())).collect();
            let line = |(name, row): (&String, usize)| {
                let cells = columns.iter().map(|column| shortened(&column.text(row).unwrap_or_default()));
                [name.clone(), count(row + 1)].into_iter().chain(cells).collect()
            };
            text_table(&headings, 1..2, typical.map(line))
        }
    };
    Block::new("Typical rows", "The rows nearest to each group's centre.", figure).wide()
}

fn shortened(text: &str) -> String {
    text.char_indices().nth(LONGEST_CELL).map_or_else(|| text.into(), |(end, _)| format!("{}…", &text[..end]))
}
