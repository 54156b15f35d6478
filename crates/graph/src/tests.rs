use kindling_numeric::random::seeded;
use rand::RngExt;

use crate::paths::{PathSums, shortest, sources};
use crate::structure::{clustering, components, triangles};
use crate::{Edges, Graph, NONE, centrality, communities, labels, layout, links};

fn plain(nodes: usize, ends: impl IntoIterator<Item = [u32; 2]>) -> Graph {
    Graph::new(nodes, &Edges { ends: ends.into_iter().collect(), ..Edges::default() })
}

/// By turns directed or not and with lengths or not. Some are in pieces, and some need two batches of sources.
fn random_graph(seed: u64) -> Graph {
    let mut random = seeded(seed);
    let nodes = random.random_range(3..90_u32);
    let count = random.random_range(nodes / 2..nodes * 3);
    let pairs = (0..count).map(|_| [random.random_range(0..nodes), random.random_range(0..nodes)]);
    let ends: Vec<_> = pairs.chain([[0, 1]]).filter(|[a, b]| a != b).collect();
    let weights = ends.iter().filter(|_| seed % 4 > 1).map(|_| random.random_range(1..4_u32).into()).collect();
    Graph::new(nodes as usize, &Edges { ends, weights, are_lengths: true, directed: seed % 2 == 1 })
}

/// Four groups of 30, dense within and sparse between.
fn planted() -> Graph {
    let mut random = seeded(3);
    let pairs = (0..120).flat_map(|a| (0..a).map(move |b| [a, b]));
    plain(120, pairs.filter(|[a, b]| random.random::<f64>() < if a / 30 == b / 30 { 0.5 } else { 0.01 }))
}

#[track_caller]
fn assert_near(found: &[f64], wanted: &[f64]) {
    assert_eq!(found.len(), wanted.len());
    assert!(found.iter().zip(wanted).all(|(a, b)| (a - b).abs() < 1e-6), "{found:?} is not {wanted:?}");
}

/// For each pair, its distance and its number of shortest paths, by Floyd and Warshall.
fn all_pairs(graph: &Graph) -> Vec<Vec<(f64, f64)>> {
    let direct = |a, b| graph.weight(a, b).map_or((f64::INFINITY, 0.0), |length| (length, 1.0));
    let mut pairs: Vec<Vec<_>> = graph.each().map(|a| graph.each().map(|b| direct(a, b)).collect()).collect();
    let nodes = graph.nodes();
    for via in 0..nodes {
        for (a, b) in (0..nodes * nodes).map(|at| (at / nodes, at % nodes)).filter(|(a, b)| a != b) {
            let (length, ways) = (pairs[a][via].0 + pairs[via][b].0, pairs[a][via].1 * pairs[via][b].1);
            let (least, known) = pairs[a][b];
            if length <= least {
                pairs[a][b] = (length, ways + if length == least { known } else { 0.0 });
            }
        }
    }
    pairs
}

#[test]
fn paths_and_components_agree_with_their_definitions() {
    for graph in (0..32).map(random_graph) {
        let (pairs, all, nodes) = (all_pairs(&graph), sources(&graph, None, 0), graph.nodes());
        let halves = all.chunks(70).map(|part| PathSums::new(&graph, part, &mut |_| {}));
        let sums = halves.fold(PathSums::default(), PathSums::plus);
        let joined = || (0..nodes * nodes).map(|at| (at / nodes, at % nodes)).filter(|&(a, b)| pairs[a][b].1 > 0.0);
        let betweenness = |via: usize| {
            let passing = joined().filter(|&(a, b)| pairs[a][via].0 + pairs[via][b].0 == pairs[a][b].0);
            let shares = passing.map(|(a, b)| pairs[a][via].1 * pairs[via][b].1 / pairs[a][b].1);
            shares.sum::<f64>() / ((nodes - 1) * (nodes - 2)) as f64
        };
        let closeness = |to: usize| {
            let from: Vec<f64> = pairs.iter().map(|row| row[to].0).filter(|length| length.is_finite()).collect();
            (from.len() * from.len()) as f64 / from.iter().sum::<f64>().max(1.0) / (nodes - 1) as f64
        };
        assert_near(&sums.betweenness(&all).unwrap(), &Vec::from_iter((0..nodes).map(betweenness)));
        assert_near(&sums.closeness(&all), &Vec::from_iter((0..nodes).map(closeness)));
        assert_eq!(sums.longest, joined().map(|(a, b)| pairs[a][b].0).fold(0.0, f64::max));

        let parts = components(&graph).groups;
        for (a, b) in (0..nodes).flat_map(|a| (0..a).map(move |b| (a, b))) {
            assert_eq!(parts[a] == parts[b], pairs[a][b].1 > 0.0 && pairs[b][a].1 > 0.0);
        }
        for (to, pair) in (0..).zip(&pairs[0]).skip(1) {
            let length = |path: Vec<u32>| path.windows(2).map(|step| graph.weight(step[0], step[1]).unwrap()).sum();
            assert_eq!(shortest(&graph, 0, to).map_or(f64::INFINITY, length), pair.0);
        }
    }
}

#[test]
fn a_sample_of_sources_estimates_closeness_and_betweenness() {
    let graph = planted();
    let [exact, sampled] = [None, Some(60)].map(|wanted| {
        let sources = sources(&graph, wanted, 1);
        let sums = PathSums::new(&graph, &sources, &mut |_| {});
        [sums.closeness(&sources), sums.betweenness(&sources).unwrap()].map(|values| values.iter().sum::<f64>())
    });
    assert!(exact != sampled && (0..2).all(|measure| (sampled[measure] / exact[measure] - 1.0).abs() < 0.05));
}

#[test]
fn more_paths_than_a_float_counts_give_no_betweenness() {
    let diamond = |at: u32| [[at, at + 1], [at, at + 2], [at + 1, at + 3], [at + 2, at + 3]];
    let graph = plain(3301, (0..3300).step_by(3).flat_map(diamond));
    assert_eq!(PathSums::new(&graph, &[0], &mut |_| {}).betweenness(&[0]), None);
}

#[test]
fn repeated_edges_add_strengths_and_keep_the_least_length() {
    let edges = Edges { ends: vec![[0, 1], [1, 0], [1, 2]], weights: vec![2.0, 3.0, 1.0], ..Edges::default() };
    assert_eq!(Graph::new(3, &edges).weight(1, 0), Some(5.0));
    assert_eq!(Graph::new(3, &Edges { are_lengths: true, ..edges.clone() }).weight(1, 0), Some(2.0));
    let directed = Graph::new(3, &Edges { directed: true, ..edges });
    assert_eq!((directed.edges(), directed.weight(2, 1), directed.undirected().weight(0, 1)), (3, None, Some(5.0)));
}

#[test]
fn triangles_are_linked_pairs_of_neighbours() {
    for graph in (0..20).map(random_graph) {
        let graph = graph.undirected();
        let twice = |a| graph.neighbours(a).iter().map(|&b| links::shared(&graph, [a, b]).count() as u32).sum::<u32>();
        assert_eq!(triangles(&graph), Vec::from_iter(graph.each().map(|node| twice(node) / 2)));
    }
    assert_eq!([clustering(1, 0), clustering(4, 3)], [0.0, 0.5]);
}

#[test]
fn the_ranks_of_a_star_are_known() {
    let star = plain(5, (1..5).map(|leaf| [0, leaf]));
    let with_leaves = |hub: f64, leaf: f64| [hub, leaf, leaf, leaf, leaf];
    let hub = (0.03 + 0.85 * 0.12) / (1.0 - 0.85 * 0.85);
    assert_near(&centrality::pagerank(&star, 0.85, 500).unwrap(), &with_leaves(hub, (1.0 - hub) / 4.0));
    let (vector, eigenvalue) = centrality::eigenvector(&star, 500);
    assert_near(&vector.unwrap(), &with_leaves(0.5_f64.sqrt(), 0.125_f64.sqrt()));
    assert_near(&[eigenvalue], &[2.0]);
    let whole = (1.4_f64 * 1.4 + 4.0 * 1.1 * 1.1).sqrt();
    assert_near(&centrality::katz(&star, 0.1, 500).unwrap(), &with_leaves(1.4 / whole, 1.1 / whole));
    assert_eq!((centrality::katz(&star, 0.6, 5000), centrality::pagerank(&star, 0.85, 2)), (None, None));
}

#[test]
fn pagerank_adds_up_to_one_with_dead_ends() {
    for graph in (0..8).map(random_graph) {
        assert_near(&[centrality::pagerank(&graph, 0.85, 500).unwrap().iter().sum()], &[1.0]);
    }
}

#[test]
fn both_methods_find_planted_communities() {
    let graph = planted();
    for found in [communities::leiden(&graph, 1.0, 0), communities::label_propagation(&graph, 0)] {
        assert_eq!(found.sizes, [30; 4]);
        assert!((0..120).all(|node| found.groups[node] == found.groups[node / 30 * 30]));
    }
    let pair_of_triangles = plain(6, [[0, 1], [1, 2], [0, 2], [3, 4], [4, 5], [3, 5], [2, 3]]);
    assert_near(&[communities::modularity(&pair_of_triangles, &[0, 0, 0, 1, 1, 1])], &[6.0 / 7.0 - 0.5]);
}

#[test]
fn every_leiden_community_is_connected() {
    for seed in 0..30 {
        let graph = random_graph(seed).undirected().into_owned();
        let found = communities::leiden(&graph, 1.0, seed);
        let inside = graph.filtered(&|a, b| found.groups[a as usize] == found.groups[b as usize]);
        assert_eq!(components(&inside), found);
    }
}

#[test]
fn link_scores_are_known_and_find_hidden_edges() {
    let graph = plain(5, [[0, 2], [0, 3], [1, 2], [1, 3], [1, 4], [3, 4]]);
    let wanted = [2.0, 2.0 / 3.0, 1.0 / 2.0_f64.ln() + 1.0 / 3.0_f64.ln()];
    assert_near(&links::scores(&graph, [0, 1]), &wanted);
    let (best, searched) = links::likeliest(&graph, 0, 2);
    assert_eq!((best[0].0, best[1].0, searched), ([1, 0], [3, 2], 5));
    assert_near(&best[0].1, &wanted);
    assert!(links::LinkValidation::new(&graph, 0).is_none());
    let validation = links::LinkValidation::new(&planted(), 0).unwrap();
    assert!(
        validation.auc.iter().all(|auc| *auc > 0.8) && validation.listed.iter().all(|share| *share > 0.3),
        "{validation:?}"
    );
}

#[test]
fn hidden_edges_of_a_random_graph_cannot_be_found() {
    let mut random = seeded(5);
    let pairs = (0..200).flat_map(|a| (0..a).map(move |b| [a, b]));
    let validation =
        links::LinkValidation::new(&plain(200, pairs.filter(|_| random.random::<f64>() < 0.2)), 0).unwrap();
    assert!(validation.auc.iter().all(|auc| (auc - 0.5).abs() < 0.07), "{validation:?}");
}

#[test]
fn labels_spread_along_a_chain_but_not_to_an_island() {
    let found = labels::harmonic_function(&plain(5, [[0, 1], [1, 2], [2, 3]]), &[0, NONE, NONE, 1, NONE], 2);
    assert_eq!(found.labels, [0, 0, 1, 1, NONE]);
    assert!((found.confidence[1] - 2.0 / 3.0).abs() < 1e-3);
    let right =
        |known: Vec<u32>| labels::validate_on_held_out(&planted(), &known, 4, 0).iter().filter(|[a, b]| a == b).count();
    assert_eq!(right((0..120).map(|node| node / 30).collect()), 24);
    assert!(right((0..120).map(|node| node % 4).collect()) < 12);
}

#[test]
fn the_layout_keeps_communities_together_and_nodes_apart() {
    let groups: Vec<u32> = (0..120).map(|node| node / 30).collect();
    let places = layout::force_layout(&planted(), &groups, 0, &mut |_| {});
    let centres = layout::centres(&groups, &places);
    for (node, &place) in places.iter().enumerate() {
        let own = layout::distance(place, centres[node / 30]);
        assert!(centres.iter().all(|&centre| layout::distance(place, centre) >= own));
        assert!(places[..node].iter().all(|&other| layout::distance(place, other) > 0.2));
    }
    let mut circles = [[0.0; 2]; 3];
    layout::separate(&mut circles, &[1.0, 2.0, 3.0]);
    assert!(layout::distance(circles[1], circles[2]) > 4.99);
}
