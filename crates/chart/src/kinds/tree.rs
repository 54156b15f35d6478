//! A tree that grows from left to right, which leaves room for the questions.

use kindling_recipe::report::TreeNode;

use crate::colour::{GUIDE, ORANGE, PAPER};
use crate::font::{Font, LABEL, NOTE};
use crate::picture::Picture;

const QUESTION: Font = Font { size: 12.0, ..LABEL };
const DETAIL: Font = Font { size: 11.0, ..NOTE };
const LINE: f64 = 15.5;
const PADDING: f64 = 8.0;
const BETWEEN_NODES: f64 = 6.0;

/// `answers` label each node's branches.
pub fn tree(root: &TreeNode, answers: &[&str], width: f64) -> Picture {
    let (levels, branch) = (depth(root) as f64, if answers.is_empty() { 20.0 } else { 36.0 });
    let node = ((width + branch) / levels - branch).clamp(124.0, 200.0).floor();
    let mut picture = Picture::new(width, 0.0).with_role("group");
    picture.place([0.0; 2], Layout { answers, node, branch }.subtree(root).0);
    picture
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
    fn subtree(&self, root: &TreeNode) -> (Picture, f64) {
        let own = self.node(root);
        let (mut children, mut middles) = (Picture::new(0.0, 0.0), Vec::new());
        for child in &root.children {
            let (drawn, middle) = self.subtree(child);
            middles.push(children.height + middle);
            let answer = self.answers.get(middles.len() - 1).copied().unwrap_or_default();
            children.text([self.branch - 4.0, children.height + middle - 8.0], answer, DETAIL.end());
            children.place([self.branch, children.height], drawn);
        }
        let fork = middles.first().zip(middles.last()).map_or(0.0, |(first, last)| first.midpoint(*last));
        for down in middles {
            children.line(&[[0.0, fork], [8.0, fork], [8.0, down], [self.branch, down]], GUIDE, 1.0);
        }
        let middle = fork.max(own.height / 2.0);
        let mut picture = Picture::new(0.0, 0.0);
        picture.place([0.0, middle - own.height / 2.0], own);
        picture.place([self.node, middle - fork], children);
        (picture, middle)
    }

    fn node(&self, node: &TreeNode) -> Picture {
        let wrapped =
            |text, font: Font| font.wrap(text, self.node - 1.5 * PADDING, 3).into_iter().map(move |line| (line, font));
        let lines: Vec<_> = wrapped(&node.label, QUESTION).chain(wrapped(&node.detail, DETAIL)).collect();
        let (height, top) = (LINE * lines.len() as f64 + PADDING, BETWEEN_NODES / 2.0);
        let mut picture = Picture::new(self.node, height + BETWEEN_NODES);
        if node.children.is_empty() {
            picture.rect([0.0, top], [self.node, height], 8.0, ORANGE.faded(0.13));
        } else {
            picture.rect([0.0, top], [self.node, height], 8.0, GUIDE);
            picture.rect([1.0, top + 1.0], [self.node - 2.0, height - 2.0], 7.0, PAPER);
        }
        for (place, (line, font)) in lines.iter().enumerate() {
            picture.text([PADDING, top + PADDING / 2.0 + LINE * (place as f64 + 0.5)], line, *font);
        }
        picture
    }
}
