//! Trees as one `TreeEnsembleRegressor`.
//!
//! Its nodes can only compare a number with a threshold. So each category that is asked about gets a column of 0 and 1,
//! and a question about several is a chain of nodes that share their branch for yes.

use std::collections::HashMap;

use kindling_learn::SplitCondition;
use kindling_learn::view::{InputTerm, InputTerms, NodeView, TreeView};
use kindling_recipe::Result;

use super::graph::{Attribute, Type};
use super::learners::terms;
use super::tensor::Tensor;

/// About what a node and a leaf's number take in the file.
const NODE_BYTES: u64 = 28;
const ANSWER_BYTES: u64 = 10;

/// The sum of the trees' answers for each output. `cells` has `width` columns.
pub(super) fn sums<'g, 't>(
    cells: Tensor<'g>,
    width: usize,
    trees: impl Iterator<Item = TreeView<'t>>,
    outputs: usize,
) -> Result<Tensor<'g>> {
    let mut forest = Forest { width, ..Forest::default() };
    for tree in trees {
        (forest.root, forest.first_output) = (forest.nodes.len(), tree.first_output);
        forest.add(&tree.root);
        forest.tree += 1;
        cells.graph.check_room(NODE_BYTES * forest.nodes.len() as u64 + ANSWER_BYTES * forest.answers.len() as u64)?;
    }
    Ok(if forest.nodes.is_empty() { cells.repeat(&vec![0.0; outputs][..]) } else { forest.write(cells, outputs) })
}

#[derive(Default)]
struct Forest {
    width: usize,
    /// The columns of 0 and 1 that follow the cells, and the place of each by its column and code.
    indicators: Vec<(usize, InputTerm)>,
    places: HashMap<(usize, u32), usize>,
    nodes: Vec<Entry>,
    answers: Vec<Answer>,
    /// Of the tree that is being added.
    tree: u32,
    root: usize,
    first_output: usize,
}

/// Is the column over the threshold?
#[derive(Clone, Copy, Default)]
struct Test {
    column: usize,
    threshold: f32,
    missing_is_over: bool,
}

/// Ids count from the tree's root, so a leaf is one whose branches are 0.
#[derive(Default)]
struct Entry {
    tree: u32,
    id: u32,
    test: Test,
    over: u32,
    otherwise: u32,
}

struct Answer {
    tree: u32,
    leaf: u32,
    output: u32,
    value: f32,
}

impl Forest {
    /// Gives the node's id.
    fn add(&mut self, node: &NodeView) -> u32 {
        let (tree, id) = (self.tree, self.next_id());
        match node {
            NodeView::Leaf(values) => {
                self.nodes.push(Entry { tree, id, ..Entry::default() });
                let answers = (self.first_output as u32..).zip(*values).enumerate();
                // A leaf must have at least one.
                let answers = answers.filter(|&(place, (_, &value))| place == 0 || value != 0.0);
                self.answers.extend(answers.map(|(_, (output, &value))| Answer { tree, leaf: id, output, value }));
            }
            NodeView::Split(question, branches) => {
                let [yes, no] = &**branches;
                let is_missing = |column| Test { column, threshold: f32::MAX, missing_is_over: true };
                match *question {
                    SplitCondition::AtMost { column, threshold, missing } => {
                        self.chain(&[Test { column, threshold, missing_is_over: !missing }], no, yes);
                    }
                    SplitCondition::OneOf { column, ref levels, missing } => {
                        let mut tests: Vec<Test> = levels.iter().map(|&code| self.has_code(column, code)).collect();
                        tests.extend(missing.then(|| is_missing(column)));
                        self.chain(&tests, yes, no);
                    }
                    SplitCondition::Missing { column } => self.chain(&[is_missing(column)], yes, no),
                }
            }
        }
        id
    }

    /// A row goes to `any` at the first test that it passes.
    fn chain(&mut self, tests: &[Test], any: &NodeView, none: &NodeView) {
        let first = self.nodes.len();
        for &test in tests {
            let id = self.next_id();
            self.nodes.push(Entry { tree: self.tree, id, test, over: 0, otherwise: id + 1 });
        }
        self.add(none);
        let over = self.add(any);
        self.nodes[first..][..tests.len()].iter_mut().for_each(|node| node.over = over);
    }

    fn has_code(&mut self, column: usize, code: u32) -> Test {
        let place = *self.places.entry((column, code)).or_insert_with(|| {
            self.indicators.push((column, InputTerm::Level(code)));
            self.indicators.len() - 1
        });
        Test { column: self.width + place, threshold: 0.5, missing_is_over: false }
    }

    fn next_id(&self) -> u32 {
        (self.nodes.len() - self.root) as u32
    }

    fn write(self, cells: Tensor, outputs: usize) -> Tensor {
        let Self { indicators, nodes, answers, .. } = self;
        let columns = match indicators.is_empty() {
            true => cells,
            false => Tensor::side_by_side(&[cells, terms(cells, &InputTerms { terms: indicators, largest: 1.0 })]),
        };
        let of_nodes = |field: fn(&Entry) -> u32| nodes.iter().map(field).collect::<Vec<_>>();
        let of_answers = |field: fn(&Answer) -> u32| answers.iter().map(field).collect::<Vec<_>>();
        let modes: Vec<&str> = nodes.iter().map(|node| if node.over == 0 { "LEAF" } else { "BRANCH_GT" }).collect();
        let thresholds: Vec<f32> = nodes.iter().map(|node| node.test.threshold).collect();
        let values: Vec<f32> = answers.iter().map(|answer| answer.value).collect();
        let attributes = [
            ("n_targets", Attribute::Integer(outputs)),
            ("nodes_treeids", Attribute::Integers(&of_nodes(|node| node.tree))),
            ("nodes_nodeids", Attribute::Integers(&of_nodes(|node| node.id))),
            ("nodes_modes", Attribute::Texts(&modes)),
            ("nodes_featureids", Attribute::Integers(&of_nodes(|node| node.test.column as u32))),
            ("nodes_values", Attribute::Floats(&thresholds)),
            (
                "nodes_missing_value_tracks_true",
                Attribute::Integers(&of_nodes(|node| node.test.missing_is_over.into())),
            ),
            ("nodes_truenodeids", Attribute::Integers(&of_nodes(|node| node.over))),
            ("nodes_falsenodeids", Attribute::Integers(&of_nodes(|node| node.otherwise))),
            ("target_treeids", Attribute::Integers(&of_answers(|answer| answer.tree))),
            ("target_nodeids", Attribute::Integers(&of_answers(|answer| answer.leaf))),
            ("target_ids", Attribute::Integers(&of_answers(|answer| answer.output))),
            ("target_weights", Attribute::Floats(&values)),
        ];
        cells.graph.node("TreeEnsembleRegressor", &[columns], &attributes).cast(Type::Double)
    }
}
