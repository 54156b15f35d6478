//! A look inside the model: a few distinct tastes, and a map of the popular items.

use kindling_learn::decompose::{Components, Origin};
use kindling_learn::kernels::{add_scaled, dot};
use kindling_learn::recommend::Factors;
use kindling_learn::{ColumnKind, Features};
use kindling_recipe::report::{BarSet, Bars, Block, Colours, Figure, Map};
use kindling_recipe::tasks::reduce::Solver;
use kindling_recipe::words::plural;
use ndarray::Array2;

use super::Recommender;

const MOST_ITEMS: usize = 500;
const MOST_TASTES: usize = 6;
const ITEMS_SHOWN: usize = 6;
const REFINEMENTS: usize = 10;

pub(super) fn blocks(model: &Recommender) -> Vec<Block> {
    let vectors = model.lead.item_directions();
    let mut items = model.favourites(MOST_ITEMS);
    items.retain(|&item| model.likes[item as usize] > 1 && vectors.row(item).iter().any(|&value| value != 0.0));
    let tastes = group(&vectors, &items);
    let members = |taste| items.iter().zip(&tastes).filter(move |&(_, &own)| own == taste).map(|(&item, _)| item);
    let names = (0..MOST_TASTES).map_while(|taste| members(taste).next());
    let names: Vec<String> = names.map(|item| format!("Like {}", model.items.name(item))).collect();
    if names.len() < 2 {
        return Vec::new();
    }
    let set = |(taste, name): (usize, &String)| {
        let bars = members(taste)
            .take(ITEMS_SHOWN)
            .map(|item| (model.items.name(item).into(), model.likes[item as usize].into()));
        let detail = plural(members(taste).count(), "item");
        BarSet { title: name.clone(), detail, bars: Bars { bars: bars.collect(), ..Bars::default() } }
    };
    let caption = "The best-known items, grouped by who likes them. A bar is the number of users who do.";
    let sets = Block::new("Tastes", caption, Figure::BarSets(names.iter().enumerate().map(set).collect())).wide();

    let map = flatten(&vectors, &items).map(|[x, y]| Map {
        x: x.into_iter().collect(),
        y: y.into_iter().collect(),
        colours: Some(Colours {
            label: "Taste".into(),
            groups: names,
            values: tastes.iter().map(|&taste| taste as f32).collect(),
        }),
        names: items.iter().map(|&item| model.items.name(item).into()).collect(),
        ..Map::default()
    });
    let caption = "Items that the same people like lie close together. Zoom in for more names.";
    [sets]
        .into_iter()
        .chain(map.map(|map| Block::new("Map of items", caption, Figure::Map(Box::new(map))).wide()))
        .collect()
}

/// Spherical k-means from items that are far apart. Tastes are numbered in the order of their first items.
fn group(vectors: &Factors, items: &[u32]) -> Vec<usize> {
    let nearest = |centres: &[Vec<f32>], item: u32| {
        let cosines =
            centres.iter().map(|centre| dot(centre, vectors.row(item)) / dot(centre, centre).sqrt().max(1e-9));
        cosines.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
    };
    let mut centres: Vec<Vec<f32>> = Vec::new();
    // The less known half would offer oddities.
    let known = &items[..items.len().div_ceil(2)];
    for _ in 0..MOST_TASTES.min(items.len() / 4) {
        let farthest = known.iter().min_by(|&&a, &&b| nearest(&centres, a).1.total_cmp(&nearest(&centres, b).1));
        centres.extend(farthest.map(|&item| vectors.row(item).to_vec()));
    }
    let mut tastes = Vec::new();
    for _ in 0..REFINEMENTS {
        tastes = items.iter().map(|&item| nearest(&centres, item).0).collect();
        for (taste, centre) in centres.iter_mut().enumerate() {
            centre.fill(0.0);
            for (&item, _) in items.iter().zip(&tastes).filter(|&(_, &own)| own == taste) {
                add_scaled(centre, vectors.row(item), 1.0);
            }
        }
    }
    let mut met = Vec::new();
    let renumber = |taste: usize| {
        met.extend((!met.contains(&taste)).then_some(taste));
        met.iter().take_while(|&&other| other != taste).count()
    };
    tastes.into_iter().map(renumber).collect()
}

/// The first two principal components.
fn flatten(vectors: &Factors, items: &[u32]) -> Option<[Vec<f32>; 2]> {
    let cells = Array2::from_shape_fn((items.len(), vectors.width()), |(at, column)| vectors.row(items[at])[column]);
    let features = Features::dense(cells, vec![ColumnKind::Number; vectors.width()]).ok()?;
    let axes = Components::fit(features.all(), Origin::Mean, 2, Solver::Automatic, 0, &mut |_| {}).ok()?;
    let mut along = axes.directions().map(|axis| items.iter().map(|&item| dot(vectors.row(item), axis)).collect());
    Some([along.next()?, along.next()?])
}
