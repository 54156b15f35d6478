//! A tree's nodes as bytes: in preorder, with LEB128 numbers. No link is stored, so no file can describe a cycle.
//!
//! A node starts with `4 * n + tag`. For a leaf, `n` is its value, and its number of rows follows. For a split, `n` is
//! its column, and the last bin to go left follows, or a count and that many bins.

use kindling_numeric::packed;
use serde::de::Error;
use serde::{Deserializer, Serializer};

use super::rule::SplitRule;
use super::tree::{MAX_DEPTH, Node, NodeKind, preorder};

const LEAF: u64 = 0;
const MISSING_LEFT: u64 = 1;
const MISSING_RIGHT: u64 = 2;
const ONE_OF: u64 = 3;

pub fn serialize<S: Serializer>(nodes: &[Node], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_bytes(&encode(nodes))
}

pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Node>, D::Error> {
    decode(&packed::deserialize::<u8, D>(deserializer)?).ok_or_else(|| D::Error::custom("a tree is damaged"))
}

fn encode(nodes: &[Node]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for node in preorder(nodes).map(|node| &nodes[node]) {
        let (n, tag, second, bins) = match &node.kind {
            NodeKind::Leaf { leaf_value } => (leaf_value, LEAF, node.rows, Vec::new()),
            NodeKind::Split { column, rule: SplitRule::AtMost { bin, missing }, .. } => {
                (column, if *missing { MISSING_LEFT } else { MISSING_RIGHT }, u32::from(*bin), Vec::new())
            }
            NodeKind::Split { column, rule: SplitRule::OneOf(set), .. } => {
                let bins = set.to_vec();
                (column, ONE_OF, bins.len() as u32, bins)
            }
        };
        write_number(&mut bytes, 4 * u64::from(*n) + tag);
        write_number(&mut bytes, second.into());
        bytes.extend(bins);
    }
    bytes
}

fn decode(mut bytes: &[u8]) -> Option<Vec<Node>> {
    let mut nodes = vec![Node::leaf(0)];
    nodes[0] = read_node(&mut bytes, &mut nodes, 0)?;
    nodes.shrink_to_fit();
    bytes.is_empty().then_some(nodes)
}

/// Adds the node's descendants to `nodes`.
fn read_node(bytes: &mut &[u8], nodes: &mut Vec<Node>, depth: u32) -> Option<Node> {
    let first = read_number(bytes)?;
    let (n, second) = (u32::try_from(first / 4).ok()?, u32::try_from(read_number(bytes)?).ok()?);
    let rule = match first % 4 {
        LEAF => return (second > 0).then_some(Node { rows: second, kind: NodeKind::Leaf { leaf_value: n } }),
        _ if depth == MAX_DEPTH => return None,
        ONE_OF => SplitRule::OneOf(Box::new(bytes.split_off(..second as usize)?.iter().copied().collect())),
        tag => SplitRule::AtMost { bin: u8::try_from(second).ok()?, missing: tag == MISSING_LEFT },
    };
    let left = nodes.len();
    nodes.extend([0, 0].map(Node::leaf));
    for child in [left, left + 1] {
        nodes[child] = read_node(bytes, nodes, depth + 1)?;
    }
    let rows = nodes[left].rows.checked_add(nodes[left + 1].rows)?;
    Some(Node { rows, kind: NodeKind::Split { column: n, rule, left: left as u32 } })
}

fn write_number(bytes: &mut Vec<u8>, mut number: u64) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

fn read_number(bytes: &mut &[u8]) -> Option<u64> {
    let len = 1 + bytes.iter().take(5).position(|&byte| byte < 0x80)?;
    Some(bytes.split_off(..len)?.iter().rev().fold(0, |number, byte| number << 7 | u64::from(byte & 0x7f)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::trees::tree::Tree;

    #[test]
    fn the_bytes_of_a_tree_stay_as_saved_models_have_them() {
        let mut tree = Tree::new(300, 0, 1);
        let [_, right] = tree.split(0, 40, SplitRule::AtMost { bin: 7, missing: false }, 200);
        tree.split(right, 1, SplitRule::OneOf(Box::new([0, 255].into_iter().collect())), 1);
        tree.set_leaf_values(|node| [(node % 2) as f64]);
        let bytes = [162, 1, 7, 0, 200, 1, 7, 2, 0, 255, 0, 1, 4, 99];
        assert_eq!(encode(&tree.nodes), bytes);
        assert_eq!(decode(&bytes), Some(tree.nodes));
        assert!((0..bytes.len()).all(|len| decode(&bytes[..len]).is_none()));
    }

    #[test]
    fn a_tree_deeper_than_any_grown_is_refused() {
        let chain = |depth: u32| [[1, 1, 0, 1].repeat(depth as usize), vec![0, 1]].concat();
        assert!(decode(&chain(MAX_DEPTH)).is_some());
        assert!(decode(&chain(MAX_DEPTH + 1)).is_none());
    }
}
