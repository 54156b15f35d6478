//! Items, linked by the baskets that they share.

use std::collections::BTreeMap;

use kindling_graph::{Edges, SparseAccumulator};
use kindling_learn::patterns::Lists;
use kindling_recipe::tasks::graph::GraphSettings;
use kindling_recipe::words::{count, plural};
use kindling_recipe::{Result, bail, ensure};
use kindling_table::{Column, Table};
use kindling_task_common::items::Ids;
use kindling_task_common::patterns::{RecordLayout, Records};

use super::{EdgeList, Provenance};

const EDGES_AN_ITEM: usize = 8;
const MAX_EDGES: usize = 5_000_000;
/// Within all baskets.
const MAX_PAIRS: f64 = 1e9;

pub(super) fn read(table: &Table, layout: &RecordLayout, settings: &GraphSettings) -> Result<EdgeList> {
    let records: Records<Lists> = layout.read(table, false)?;
    let (mut baskets, items) = (Lists::default(), records.ids.len());
    for basket in records.all.iter() {
        let mut basket = basket.to_vec();
        basket.sort_unstable();
        basket.dedup();
        baskets.push(basket);
    }
    ensure!(
        baskets.iter().map(|basket| basket.len() as f64 * basket.len() as f64 / 2.0).sum::<f64>() <= MAX_PAIRS,
        "The baskets hold more than {} pairs of items, which is the limit: the largest has {}. Choose smaller baskets.",
        count(MAX_PAIRS as usize),
        plural(baskets.iter().map(<[u32]>::len).max().unwrap_or(0), "item")
    );
    let held = baskets.iter().zip(0..).flat_map(|(items, basket)| items.iter().map(move |&item| (item, basket)));
    let holders = Lists::grouped(items, held);
    let each_pair = |visit: &mut dyn FnMut([u32; 2], u32)| {
        let mut accumulator = SparseAccumulator::new(items);
        for (holders, item) in holders.iter().zip(0..) {
            for &basket in holders {
                let earlier = baskets.get(basket as usize).iter().take_while(|&&other| other < item);
                earlier.for_each(|&other| accumulator.add(other, 1.0));
            }
            accumulator.drain(|other, shared| visit([other, item], shared as u32));
        }
    };

    let mut by_shared = BTreeMap::new();
    each_pair(&mut |_, shared| *by_shared.entry(shared).or_insert(0) += 1);
    let least = min_shared(&by_shared, items, settings.min_count)?;
    let (mut edges, mut nodes, mut ids) = (Edges::default(), vec![Ids::NONE; items], Vec::new());
    let mut node = |item: u32| {
        if nodes[item as usize] == Ids::NONE {
            nodes[item as usize] = ids.len() as u32;
            ids.push(records.ids.id(item).to_owned());
        }
        nodes[item as usize]
    };
    each_pair(&mut |pair, shared| {
        if shared >= least {
            edges.ends.push(pair.map(&mut node));
            edges.weights.push(shared.into());
        }
    });

    let mut provenance = Provenance::new(&edges, settings);
    provenance.columns.push(Column::from_numbers("weight", edges.weights[..provenance.listed.len()].to_vec()));
    provenance.warnings.extend(records.skipped_rows(layout));
    provenance.meaning = format!("Items are linked if they share at least {}", plural(least as usize, "basket"));
    provenance.meaning += &match items - ids.len() {
        0 => ".".into(),
        unlinked => format!(", which leaves out {}.", plural(unlinked, "item")),
    };
    Ok(EdgeList { ids: ids.into_iter().collect(), edges, provenance, ..EdgeList::default() })
}

/// `by_shared` says how many pairs share each number of baskets.
fn min_shared(by_shared: &BTreeMap<u32, usize>, items: usize, given: Option<u32>) -> Result<u32> {
    let Some(&limit) = by_shared.keys().last() else {
        bail!("No basket has two different items, so nothing is linked. Check the columns “Basket” and “Item”.")
    };
    let mut kept = 0;
    let affordable = by_shared.iter().rev().take_while(|&(_, pairs)| {
        kept += pairs;
        kept <= (items * EDGES_AN_ITEM).min(MAX_EDGES)
    });
    let least = given.unwrap_or(affordable.last().map_or(limit, |(&shared, _)| shared));
    ensure!(
        least <= limit,
        "No two items share more than {}. Lower “Least baskets shared”.",
        plural(limit as usize, "basket")
    );
    let edges: usize = by_shared.range(least..).map(|(_, pairs)| pairs).sum();
    ensure!(
        edges <= MAX_EDGES,
        "That makes {}, and the limit is {}. Raise “Least baskets shared”, or choose smaller baskets.",
        plural(edges, "edge"),
        count(MAX_EDGES)
    );
    Ok(least)
}
