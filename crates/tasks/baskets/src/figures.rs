//! The network of rules, their scatter, and the FP-tree.

use std::cmp::Reverse;

use kindling_learn::patterns::{AssociationRule, FpTree, Lists, RuleMetrics};
use kindling_recipe::report::{Axis, Block, Figure, Link, Mark, Network, Node, Plot, Scale, Series, TreeNode};
use kindling_recipe::words::{count, percent, plural};
use kindling_task_common::patterns::{place_of, times};

use super::Results;

const MAX_LINKS: usize = 45;
const MAX_NODES: usize = 36;
const MAX_DOTS: usize = 3000;
/// A tree of up to this many nodes is drawn whole. Of a larger one, fewer are drawn.
const SMALL_TREE: usize = 40;
const MAX_DRAWN_NODES: usize = 22;

/// Rules between two items draw best, so longer ones appear only where those are few.
pub(super) fn network(results: &Results, rules: &[AssociationRule]) -> Option<Block> {
    let patterns = results.patterns;
    let pairs: Vec<AssociationRule> = rules.iter().copied().filter(|rule| patterns.length(rule.both) == 2).collect();
    let (mut sides, mut links): (Vec<u32>, Vec<Link>) = Default::default();
    for rule in if pairs.len() >= 8 { &pairs } else { rules } {
        let ends = [rule.antecedent, rule.consequent];
        if sides.len() + ends.iter().filter(|end| !sides.contains(end)).count() > MAX_NODES || links.len() == MAX_LINKS
        {
            break;
        }
        let [from, to] = ends.map(|end| place_of(&mut sides, end));
        let RuleMetrics { confidence, lift, .. } = rule.metrics(patterns);
        let detail = format!("Confidence {}, {} the usual", percent(confidence), times(lift));
        links.push(Link { from, to, weight: confidence, detail });
    }
    let mut groups: Vec<u32> = (0..sides.len() as u32).collect();
    for link in &links {
        let [a, b] = [link.from, link.to].map(|end| groups[end as usize]);
        groups.iter_mut().filter(|group| **group == a.max(b)).for_each(|group| *group = a.min(b));
    }
    let mut colours = Vec::new();
    let node = |(&side, group): (&u32, &u32)| Node {
        name: results.spelt(side),
        weight: patterns.support(side),
        group: place_of(&mut colours, *group),
    };
    let nodes: Vec<Node> = sides.iter().zip(&groups).map(node).collect();
    let caption = "An arrow leads from what is in a basket to what tends to be there too. Larger dots sell more.";
    (!nodes.is_empty())
        .then(|| Block::new("What goes with what", caption, Figure::Network(Network { nodes, links })).wide())
}

pub(super) fn scatter(results: &Results) -> Option<Block> {
    let drawn = results.rules.iter().step_by(results.rules.len().div_ceil(MAX_DOTS).max(1));
    let strengths: Vec<RuleMetrics> = drawn.map(|rule| rule.metrics(results.patterns)).collect();
    let bands = [("Lift below 2", 0.0..2.0), ("Lift 2 to 5", 2.0..5.0), ("Lift 5 or more", 5.0..f64::MAX)];
    let series = bands.map(|(name, lifts)| {
        let within = strengths.iter().filter(|strength| lifts.contains(&strength.lift));
        Series::new(name, Mark::Dots, within.map(|strength| [strength.support * 100.0, strength.confidence]))
    });
    let series: Vec<Series> = series.into_iter().filter(|series| !series.points.is_empty()).collect();
    let (rarest, commonest) =
        strengths.iter().fold((u32::MAX, 0), |(low, high), rule| (low.min(rule.count), high.max(rule.count)));
    let x = Axis::new("Support (% of baskets)", if commonest / 20 > rarest { Scale::Log } else { Scale::Linear });
    let caption = match strengths.len() < results.rules.len() {
        true => format!(
            "{} of the rules. Those to the right are common, and those at the top reliable.",
            count(strengths.len())
        ),
        false => "Each dot is a rule. Those to the right are common, and those at the top reliable.".into(),
    };
    let plot = Plot { x, y: Axis::new("Confidence", Scale::Share), series };
    (!strengths.is_empty()).then(|| Block::new("Support against confidence", caption, Figure::Plot(plot)))
}

pub(super) fn tree(results: &Results, baskets: &Lists, min_count: u32) -> Option<Block> {
    let tree = FpTree::new(baskets, min_count);
    let mut drawn: Vec<usize> = (1..tree.nodes.len()).collect();
    let mut caption = "Baskets that begin alike share a branch, with their items in order of popularity.".to_owned();
    if drawn.len() > SMALL_TREE {
        // A node is at least as busy as those below it, and comes before them.
        drawn.select_nth_unstable_by_key(MAX_DRAWN_NODES, |&node| (Reverse(tree.nodes[node].count), node));
        caption += &format!(" These are the {MAX_DRAWN_NODES} busiest of its {}.", plural(drawn.len(), "node"));
        drawn.truncate(MAX_DRAWN_NODES);
        drawn.sort_unstable();
    }
    let children = branches(results, &tree, &drawn, 0);
    let root = TreeNode { label: "All".into(), detail: plural(baskets.len(), "basket"), children };
    (!drawn.is_empty()).then(|| Block::new("FP-tree", caption, Figure::Hierarchy(root)).wide())
}

fn branches(results: &Results, tree: &FpTree, drawn: &[usize], parent: usize) -> Vec<TreeNode> {
    let branch = |&node: &usize| TreeNode {
        label: results.items.name(tree.ranked[tree.nodes[node].rank as usize].0).into(),
        detail: plural(tree.nodes[node].count as usize, "basket"),
        children: branches(results, tree, drawn, node),
    };
    drawn.iter().filter(|&&node| tree.nodes[node].parent as usize == parent).map(branch).collect()
}
