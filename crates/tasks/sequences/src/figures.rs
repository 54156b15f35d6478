//! The flow of visits through their first steps, and the transition matrix.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use foldhash::HashMap;
use kindling_learn::patterns::SequenceDatabase;
use kindling_recipe::report::{Block, Figure, Link, Matrix, Network, Node};
use kindling_recipe::words::plural;
use kindling_task_common::patterns::{place_of, share};

use super::transitions::State;
use super::{Results, spelt};

const FLOW_STEPS: usize = 4;
/// At each step.
const FLOW_ITEMS: usize = 5;
/// Thinner bands would hide the others.
const THINNEST_BAND: f64 = 0.003;
const MATRIX_ITEMS: usize = 17;

/// Visits of one step have no path, and are left out.
pub(super) fn flow(results: &Results, visits: &SequenceDatabase) -> Option<Block> {
    let moving = || (0..visits.len()).map(|visit| visits.steps(visit)).filter(|steps| steps.len() > 1);
    let commonest: Vec<Vec<&[u32]>> = (0..FLOW_STEPS)
        .map(|place| {
            let mut counts: HashMap<&[u32], u32> = HashMap::default();
            moving().filter_map(|mut steps| steps.nth(place)).for_each(|step| *counts.entry(step).or_default() += 1);
            let mut steps: Vec<_> = counts.into_iter().collect();
            steps.sort_unstable_by_key(|&(step, count)| (Reverse(count), step));
            steps.into_iter().take(FLOW_ITEMS).map(|(step, _)| step).collect()
        })
        .collect();

    // A stop is a place in the visit and a rank there. The rank after the last stands for all other items.
    let mut bands: BTreeMap<[(usize, usize); 2], u32> = BTreeMap::new();
    for steps in moving() {
        let rank =
            |(step, known): (&[u32], &Vec<&[u32]>)| known.iter().position(|&other| other == step).unwrap_or(FLOW_ITEMS);
        let stops = steps.zip(&commonest).map(rank).enumerate();
        stops.clone().zip(stops.skip(1)).for_each(|(from, to)| *bands.entry([from, to]).or_default() += 1);
    }
    let total = moving().count();
    let (mut stops, mut links): (Vec<(usize, usize)>, Vec<Link>) = Default::default();
    for (ends, count) in bands {
        let part = f64::from(count) / total as f64;
        // A band from a stop that no band reaches would be drawn as a start.
        if part >= THINNEST_BAND && (ends[0].0 == 0 || stops.contains(&ends[0])) {
            let [from, to] = ends.map(|end| place_of(&mut stops, end));
            links.push(Link {
                from,
                to,
                weight: count.into(),
                detail: format!("{} ({})", plural(count as usize, "visit"), share(part)),
            });
        }
    }
    let mut colours = Vec::new();
    let node = |&(place, rank): &(usize, usize)| {
        let step = commonest[place].get(rank);
        let name = step.map_or(State::Other.name(&results.items).into(), |step| spelt(&[step], &results.items));
        Node { name, weight: 1.0, group: place_of(&mut colours, step) }
    };
    let nodes: Vec<Node> = stops.iter().map(node).collect();
    let caption = format!(
        "The first {FLOW_STEPS} steps of the {} with more than one, from left to right. Bands narrow as visits end.",
        plural(total, "visit")
    );
    (!nodes.is_empty())
        .then(|| Block::new("The commonest paths", caption, Figure::Flow(Network { nodes, links })).wide())
}

pub(super) fn matrix(results: &Results) -> Block {
    let items = results.transitions.items().iter().take(MATRIX_ITEMS).copied().map(State::Item);
    let (froms, tos): (Vec<_>, Vec<_>) =
        ([State::Outside].into_iter().chain(items.clone()).collect(), items.chain([State::Outside]).collect());
    let row = |&from: &State| {
        let after: Vec<_> = results.transitions.after(from).collect();
        tos.iter()
            .map(|to| after.iter().find(|(next, _)| next == to).map(|(_, share)| (share * 100.0).round()))
            .collect()
    };
    let names = |states: &[State]| states.iter().map(|state| state.name(&results.items).to_owned()).collect::<Vec<_>>();
    let mut rows = names(&froms);
    rows[0] = "(start)".into();
    let (row_title, column_title, values) = ("From".into(), "To".into(), froms.iter().map(row).collect());
    let matrix = Matrix { row_title, column_title, rows, columns: names(&tos), values, signed: false };
    let caption = "Of 100 steps from the item of a row, how many go straight to the item of a column.";
    Block::new("Transitions", caption, Figure::Matrix(matrix)).wide()
}
