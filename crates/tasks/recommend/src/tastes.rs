//! A look inside the model: a few distinct tastes, and a map of the popular items.

use kindling_learn::cluster::Clustering;
use kindling_learn::decompose::{Centring, Components};
use kindling_learn::{ColumnKind, Features};
use kindling_numeric::kernels::dot;
use kindling_recipe::report::{BarSet, Bars, Block, Colours, Figure, Map};
use kindling_recipe::tasks::cluster::{ClusterSettings, Distance};
use kindling_recipe::tasks::reduce::SvdSolver;
use kindling_recipe::words::plural;
use ndarray::Array2;

use super::RecommendModel;

const MAX_ITEMS: usize = 500;
const MAX_TASTES: usize = 6;
const ITEMS_SHOWN: usize = 6;
const STARTS: u64 = 3;
/// Clusters whose centroids have a higher cosine are one taste.
const MAX_SIMILARITY: f32 = 0.6;

pub(super) fn blocks(model: &RecommendModel) -> Vec<Block> {
    let vectors = model.ranker.item_directions();
    let mut items = model.favourites(MAX_ITEMS);
    items.retain(|&item| model.likes[item as usize] > 1 && vectors.row(item).iter().any(|&value| value != 0.0));
    let cells = Array2::from_shape_fn((items.len(), vectors.width()), |(at, column)| vectors.row(items[at])[column]);
    let Ok(points) = Features::dense(cells, vec![ColumnKind::Number; vectors.width()]) else { return Vec::new() };
    let tastes = cluster(&points).unwrap_or_default();
    let members = |taste| items.iter().zip(&tastes).filter(move |&(_, &own)| own == taste).map(|(&item, _)| item);
    let names = (0..MAX_TASTES).map_while(|taste| members(taste).next());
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

    let map = flatten(&points).map(|[x, y]| Map {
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

/// As many clusters as are clearly apart, numbered in the order of their first items.
fn cluster(points: &Features) -> Option<Vec<usize>> {
    let settings = ClusterSettings { distance: Distance::Cosine, ..ClusterSettings::default() };
    let fit = |k, seed| Clustering::fit(points.all(), &settings, k, seed, &mut |_, _| {}, &mut |_| {}).ok();
    let best = |k| (0..STARTS).filter_map(|seed| fit(k, seed)).min_by(|a, b| a.loss.total_cmp(&b.loss));
    let are_apart = |clustering: &Clustering| {
        let centroids = || clustering.centroids().iter();
        let is_far = |a: &[f32], b: &[f32]| dot(a, b) <= MAX_SIMILARITY * (dot(a, a) * dot(b, b)).sqrt();
        centroids().enumerate().all(|(at, a)| centroids().take(at).all(|b| is_far(a, b)))
    };
    let counts = (2..=MAX_TASTES.min(points.rows() / 4)).rev();
    let clustering = counts.filter_map(best).map(|fit| fit.clustering).find(are_apart)?;
    let mut met = Vec::new();
    let renumber = |cluster: u32| {
        met.extend((!met.contains(&cluster)).then_some(cluster));
        met.iter().take_while(|&&other| other != cluster).count()
    };
    Some(clustering.assign(points.all()).iter().map(|member| member.cluster).map(renumber).collect())
}

/// The first two principal components.
fn flatten(points: &Features) -> Option<[Vec<f32>; 2]> {
    let axes = Components::fit(points.all(), Centring::Mean, 2, SvdSolver::Automatic, 0, &mut |_| {}).ok()?;
    let places = axes.project(points.all());
    (axes.count() == 2).then(|| [0, 1].map(|axis| places.iter().skip(axis).step_by(2).copied().collect()))
}
