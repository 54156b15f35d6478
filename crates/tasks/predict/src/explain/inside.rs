//! What a fitted learner can show of itself: its coefficients, a tree, its history.

use kindling_features::{Feature, Pipeline};
use kindling_learn::{Coefficient, Fitted, RoundLoss, SplitCondition, TreeOutline};
use kindling_recipe::report::{Axis, Block, Figure, Heading, Mark, Plot, Scale, Series, TextRow, TextTable, TreeNode};
use kindling_recipe::words::{isolated, list, number, percent, plural, quoted};
use kindling_task_common::evaluate::{Classes, evenly_spaced};

use crate::problem::Problem;

const MAX_COEFFICIENTS: usize = 30;
const TREE_LEVELS: usize = 3;
const CURVE_POINTS: usize = 200;

/// Of the model, or of the weightiest member that has it: the member's name, and what it shows.
fn heaviest_member<'a, T>(fitted: &'a Fitted, show: impl Fn(&'a Fitted) -> Option<T>) -> Option<(&'static str, T)> {
    let mut members: Vec<_> = fitted.members().iter().filter(|member| member.weight > 0.0).collect();
    members.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    let mut models = [fitted].into_iter().chain(members.into_iter().map(|member| &member.fitted));
    models.find_map(|model| Some((model.label(), show(model)?)))
}

pub(crate) fn inside(problem: &Problem, pipeline: &Pipeline, fitted: &Fitted) -> Vec<Block> {
    let (features, classes) = (pipeline.features(), problem.all.answers.classes());
    let table =
        heaviest_member(fitted, Fitted::coefficients).map(|(name, all)| coefficients(all, features, classes, name));
    let tree = heaviest_member(fitted, |model| model.tree_outline(TREE_LEVELS)).map(|(name, tree_outline)| {
        let caption = format!("{name}: the first questions of its first tree. The first branch is yes.");
        Block::new("A tree", caption, Figure::Tree(node(&tree_outline, features, classes))).wide()
    });
    table.into_iter().chain(tree).collect()
}

fn coefficients(all: Vec<Coefficient>, features: &[Feature], classes: Option<&Classes>, learner: &str) -> Block {
    let positive = classes.and_then(Classes::binary);
    // With two classes, what counts is the one's score against the other's.
    let effect = |values: &[f64], output: usize| values[output] - positive.map_or(0.0, |_| values[1 - output]);
    let outputs = positive.map_or(0..classes.map_or(1, |classes| classes.names.len()), |class| class..class + 1);
    let mut effects: Vec<(&Coefficient, usize, f64)> = all
        .iter()
        .flat_map(|one| outputs.clone().map(move |output| (one, output, effect(&one.standardized, output))))
        .collect();
    effects.sort_by(|a, b| b.2.abs().total_cmp(&a.2.abs()));

    let by_class = classes.filter(|_| positive.is_none());
    let row = |&(one, output, comparable): &(&Coefficient, usize, f64)| {
        let feature = &features[one.column];
        let level = one.level.map(|level| format!(" is {}", isolated(&feature.describe(level as f32))));
        let mut cells = vec![format!("{}{}", isolated(feature.name()), level.unwrap_or_default())];
        cells.extend(by_class.map(|classes| classes.names[output].clone()));
        cells.extend([effect(&one.per_unit, output) * feature.per_unit(), comparable].map(number));
        TextRow::from(cells)
    };
    let mut headings = vec![Heading::text("Column")];
    headings.extend(by_class.map(|_| Heading::text("Class")));
    headings.push(Heading::number("For one unit", "The change when the column rises by 1, or has this value."));
    headings.push(Heading::number("Comparable", "The change for one standard deviation of the column."));
    let what = match (classes, positive) {
        (Some(classes), Some(positive)) => format!("the log-odds of {}", quoted(&classes.names[positive])),
        (Some(_), None) => "a class's score".into(),
        (None, _) => "the prediction".into(),
    };
    let caption = format!("{learner}: what each column adds to {what}, the strongest first.");
    let rows = effects.iter().take(MAX_COEFFICIENTS).map(row).collect();
    Block::new("Coefficients", caption, Figure::Table(TextTable { headings, rows })).wide()
}

fn node(tree_outline: &TreeOutline, features: &[Feature], classes: Option<&Classes>) -> TreeNode {
    let likeliest = tree_outline.prediction.iter().enumerate().max_by(|a, b| a.1.total_cmp(b.1));
    let answer = likeliest.map_or(String::new(), |(output, &value)| match classes {
        Some(classes) => format!("{} ({})", isolated(&classes.names[output]), percent(value)),
        None => number(value),
    });
    let detail = plural(tree_outline.rows, "row");
    let Some((question, branches)) = &tree_outline.split else {
        return TreeNode { label: answer, detail, children: Vec::new() };
    };
    let label = match question {
        SplitCondition::AtMost { column, threshold, .. } => {
            format!("{} is at most {}?", isolated(features[*column].name()), features[*column].describe(*threshold))
        }
        SplitCondition::OneOf { column, levels, .. } => {
            let levels = list(levels.iter().map(|&level| isolated(&features[*column].describe(level as f32)).into()));
            let which = if levels.contains(" and ") { "one of " } else { "" };
            format!("{} is {which}{levels}?", isolated(features[*column].name()))
        }
        SplitCondition::Missing { column } => format!("{} is missing?", isolated(features[*column].name())),
    };
    TreeNode { label, detail, children: branches.iter().map(|branch| node(branch, features, classes)).collect() }
}

pub(super) fn history(fitted: &Fitted) -> Option<Block> {
    let (learner, rounds) = heaviest_member(fitted, |model| Some(model.history()).filter(|rounds| rounds.len() > 1))?;
    let curve = |name: &str, loss: fn(&RoundLoss) -> Option<f64>| {
        let shown = evenly_spaced(rounds.len(), CURVE_POINTS);
        Series::new(name, Mark::Line, shown.filter_map(|round| Some([round as f64 + 1.0, loss(&rounds[round])?])))
    };
    let mut series = vec![curve("Training rows", |at| Some(at.training)), curve("Rows kept aside", |at| at.validation)];
    series.retain(|series| !series.points.is_empty());
    let caption = match series.len() {
        1 => format!("{learner}: the objective, round by round. It should fall and level off."),
        _ => format!("{learner}: the loss, round by round. It stops when the rows kept aside no longer improve."),
    };
    let plot = Plot { x: Axis::new("Round", Scale::Linear), y: Axis::new("Loss", Scale::Linear), series };
    Some(Block::new("Learning curve", caption, Figure::Plot(plot)))
}
