//! A tree that grows from left to right, which leaves room for the questions.

use kindling_recipe::report::TreeNode;

use crate::colour::{GUIDE, ORANGE, WASH, WHITE};
use crate::svg::{Font, LABEL, NOTE, Svg};

const QUESTION: Font = Font { size: 10.5, ..LABEL };
const DETAIL: Font = Font { size: 9.5, ..NOTE };
const LINE: f64 = 12.5;
const PADDING: f64 = 6.0;
const BETWEEN_NODES: f64 = 5.0;

/// `answers` label each node's branches.
pub(super) fn tree(root: &TreeNode, answers: &[&str], width: f64) -> Svg {
    let (levels, branch) = (depth(root) as f64, if answers.is_empty() { 18.0 } else { 32.0 });
    let node = ((width + branch) / levels - branch).clamp(100.0, 190.0).floor();
    let mut sheet = Svg::new(width, 0.0);
    sheet.place([0.0; 2], &Layout { answers, node, branch }.subtree(root).0);
    sheet
}

fn depth(node: &TreeNode) -> usize {
    1 + node.children.iter().map(depth).max().unwrap_or(0)
}

struct Layout<'a> {
    answers: &'a [&'a str],
    /// The widths of a node and of the lines to its children.
    node: f64,
    branch: f64,
}

impl Layout<'_> {
    /// With how far down it the middle of its root is.
    fn subtree(&self, root: &TreeNode) -> (Svg, f64) {
        let own = self.node(root);
        let (mut children, mut middles) = (Svg::new(0.0, 0.0), Vec::new());
        for child in &root.children {
            let (drawn, middle) = self.subtree(child);
            middles.push(children.height + middle);
            children.place([self.branch, children.height], &drawn);
        }
        let fork = middles.first().zip(middles.last()).map_or(0.0, |(first, last)| first.midpoint(*last));
        for (place, &down) in middles.iter().enumerate() {
            children.line(&[[0.0, fork], [8.0, fork], [8.0, down], [self.branch, down]], GUIDE, 1.0);
            let answer = self.answers.get(place).copied().unwrap_or_default();
            children.text([self.branch - 3.0, down - 7.0], answer, DETAIL.end());
        }
        let middle = fork.max(own.height / 2.0);
        let mut sheet = Svg::new(0.0, 0.0);
        sheet.place([0.0, middle - own.height / 2.0], &own);
        sheet.place([self.node, middle - fork], &children);
        (sheet, middle)
    }

    fn node(&self, node: &TreeNode) -> Svg {
        let wrapped =
            |text, font: Font| font.wrap(text, self.node - 1.5 * PADDING, 3).into_iter().map(move |line| (line, font));
        let lines: Vec<_> = wrapped(&node.label, QUESTION).chain(wrapped(&node.detail, DETAIL)).collect();
        let (height, top) = (LINE * lines.len() as f64 + PADDING, BETWEEN_NODES / 2.0);
        let mut sheet = Svg::new(self.node, height + BETWEEN_NODES);
        if node.children.is_empty() {
            sheet.rect([0.0, top], [self.node, height], 6.0, ORANGE.towards(WHITE, 0.89));
        } else {
            sheet.rect([0.0, top], [self.node, height], 6.0, GUIDE);
            sheet.rect([1.0, top + 1.0], [self.node - 2.0, height - 2.0], 5.0, WASH);
        }
        for (place, (line, font)) in lines.iter().enumerate() {
            sheet.text([PADDING, top + PADDING / 2.0 + LINE * (place as f64 + 0.5)], line, *font);
        }
        sheet
    }
}
