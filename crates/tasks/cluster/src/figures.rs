//! The clusters as a map, tables, bars, pictures and a tree.

use std::ops::Range;

use kindling_features::cells::{every_row, sample};
use kindling_learn::Features;
use kindling_learn::cluster::Assignment;
use kindling_recipe::report::{Bars, Block, Figure, Heading, Images, Scale, TextTable, TreeNode};
use kindling_recipe::words::{count, percent, plural};

use super::model::MAX_SHOWN;
use super::profiles::Profiles;
use super::selection::Silhouettes;
use super::{ClusterModel, steps};

const MAP_ROWS: usize = 20_000;
/// The most clusters that stand side by side as columns of a table.
const MAX_COMPARED: usize = 12;
const MAX_AVERAGES: usize = 25;

/// The columns at the places `numeric` are aligned to the right.
pub(super) fn text_table(headings: &[&str], numeric: Range<usize>, rows: impl Iterator<Item = Vec<String>>) -> Figure {
    let heading = |(at, label): (usize, &&str)| Heading { numeric: numeric.contains(&at), ..Heading::text(*label) };
    Figure::Table(TextTable {
        headings: headings.iter().enumerate().map(heading).collect(),
        rows: rows.map(Into::into).collect(),
    })
}

pub(super) fn map(model: &ClusterModel, points: &Features, members: &[Assignment]) -> Block {
    let shown = sample(&every_row(points.rows()), MAP_ROWS);
    let colours = model.colours(shown.iter().map(|&row| members[row as usize].cluster));
    let places = model.projection.place(&model.encoder, points.select(&shown));
    let mut map = model.projection.map(&model.encoder, &shown, &places, colours);
    if model.clusters.len() <= MAX_SHOWN {
        map.landmarks = steps::landmarks(model, &model.steps[model.steps.len() - 1..]);
    }
    let dots = if shown.len() < points.rows() {
        format!("one of a sample of {} rows", count(shown.len()))
    } else {
        "a row".into()
    };
    let caption = format!("Each dot is {dots}, and similar rows lie close together.{}", model.projection.caveat());
    Block::new("Map of the groups", caption, Figure::Map(Box::new(map))).wide()
}

pub(super) fn summary(model: &ClusterModel, sizes: &[usize]) -> Block {
    let rows = model.clusters.iter().zip(sizes).take(MAX_SHOWN).map(|(cluster, &rows)| {
        vec![
            cluster.name.clone(),
            count(rows),
            percent(rows as f64 / f64::from(model.rows)),
            cluster.description.clone(),
        ]
    });
    let which = if sizes.len() > MAX_SHOWN { format!("The {MAX_SHOWN} largest. ") } else { String::new() };
    let figure = text_table(&["Group", "Rows", "Share", "What sets it apart"], 1..3, rows);
    Block::new("The groups", format!("{which}A number in brackets is the group's own average or share."), figure).wide()
}

pub(super) fn separations(model: &ClusterModel, separation: &Silhouettes) -> Block {
    let mut scores: Vec<_> = model.places.iter().zip(&separation.by_cluster).collect();
    scores.sort_by_key(|(place, _)| **place);
    let bar = |(&place, &score): (&u32, &Option<f64>)| Some((model.clusters[place as usize].name.clone(), score?));
    let bars = Bars { bars: scores.into_iter().take(MAX_SHOWN).filter_map(bar).collect(), scale: Scale::Linear };
    Block::new(
        "How distinct",
        "Each group's silhouette: near 1 it stands alone, near 0 it blends in.",
        Figure::Bars(bars),
    )
}

pub(super) fn differences(model: &ClusterModel, profiles: &Profiles, sizes: &[usize]) -> Vec<Block> {
    let shown = || model.clusters.iter().enumerate().take(MAX_SHOWN);
    let mut blocks = Vec::new();
    if let Some(picture) = model.encoder.picture() {
        let images = shown().map(|(at, cluster)| (cluster.name.clone(), model.encoder.draw(&profiles.averages(at))));
        let figure = Figure::Images(Images { side: picture.side, images: images.collect() });
        blocks.push(Block::new("Average pictures", "Each group's pictures, laid over one another.", figure).wide());
    }
    let sets = shown().map(|(at, cluster)| profiles.bar_set(at, cluster.name.clone(), plural(sizes[at], "row")));
    let sets: Vec<_> = sets.filter(|set| !set.bars.bars.is_empty()).collect();
    if !sets.is_empty() {
        let caption = "How far each group's average lies from that of all rows, in standard deviations.";
        blocks.push(Block::new("Against the average", caption, Figure::BarSets(sets)).wide());
    }
    let attributes = profiles.most_different(MAX_AVERAGES);
    if !attributes.is_empty() {
        let names = model.clusters.iter().take(MAX_COMPARED).map(|cluster| cluster.name.as_str());
        let headings: Vec<&str> = ["Column", "All rows"].into_iter().chain(names).collect();
        let lines = attributes.into_iter().map(|own| profiles.line(own)[..headings.len()].to_vec());
        let caption = "Averages and shares, with the columns in which the groups differ most at the top.";
        blocks.push(Block::new("Side by side", caption, text_table(&headings, 1..headings.len(), lines)).wide());
    }
    blocks
}

/// The cuts of bisecting k-means, joined up again from the last to the first.
pub(super) fn tree(model: &ClusterModel, sizes: &[usize]) -> Option<Block> {
    let leaf = |&place: &u32| {
        let (label, rows) = (model.clusters[place as usize].name.clone(), sizes[place as usize]);
        (rows, TreeNode { label, detail: plural(rows, "row"), children: Vec::new() })
    };
    let mut nodes: Vec<(usize, TreeNode)> = model.places.iter().map(leaf).collect();
    for (cut, &parent) in model.clustering.parents()?.iter().enumerate().rev() {
        let (moved, new) = nodes.pop()?;
        let (rows, node) = nodes.get_mut(parent as usize)?;
        *rows += moved;
        let (label, children) = match cut < 2 * MAX_SHOWN {
            true => (format!("Cut {}", cut + 1), vec![std::mem::take(node), new]),
            false => ("Several groups".into(), Vec::new()),
        };
        *node = TreeNode { label, detail: plural(*rows, "row"), children };
    }
    let caption = "The rows were cut in two again and again. Groups that part late are the most alike.";
    Some(Block::new("How the groups were split", caption, Figure::Hierarchy(nodes.pop()?.1)).wide())
}
