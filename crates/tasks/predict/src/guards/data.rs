//! Guards that need only the problem as it was set up.

use kindling_recipe::options::SearchMethod;
use kindling_recipe::report::Warning;
use kindling_recipe::words::{count, list, number, plural, quoted};
use kindling_recipe::{Part, Task};

use super::retrain_with;
use crate::candidate::{LARGEST_GRID, combinations};
use crate::problem::Problem;
use crate::target::MIN_ROWS;

/// A class with fewer rows than this cannot be both learnt and scored.
pub(super) const RARE: usize = 5;

pub(crate) fn of_setup(problem: &Problem) -> Vec<Warning> {
    let single = [rare_classes(problem), missing_target(problem), unknown_answers(problem), large_grid(problem)];
    let not_english = kindling_features::language::warning_for_steps(&problem.recipe, &problem.all.table);
    single.into_iter().flatten().chain(not_english).chain(problem.columns.warnings(&problem.recipe)).collect()
}

fn rare_classes(problem: &Problem) -> Option<Warning> {
    let answers = &problem.all.answers;
    let (rare, common): (Vec<_>, Vec<_>) =
        answers.classes()?.names.iter().zip(answers.counts()).partition(|(_, rows)| *rows < RARE);
    let (title, them) = match rare.len() {
        0 => return None,
        1 => ("A class is too rare to learn.".into(), "it"),
        many => (format!("{} classes are too rare to learn.", count(many)), "them"),
    };
    let named = list(rare.iter().map(|(name, rows)| format!("{} ({})", quoted(name), plural(*rows, "row"))));
    let message = format!("There is too little of {named}. Check the spelling, add rows, or leave {them} out.");
    let enough_is_left = common.len() > 1 && common.iter().map(|(_, rows)| rows).sum::<usize>() >= MIN_ROWS;
    let remedy = retrain_with(problem, &format!("Leave {them} out and retrain"), "min_class_rows", RARE);
    Some(Warning::new("rare_class", title, message).with_remedy(remedy.filter(|_| enough_is_left)))
}

fn missing_target(problem: &Problem) -> Option<Warning> {
    let can_spread = problem.recipe.task == Task::Classify;
    let rows = Some(problem.unlabelled.len() - problem.pseudo_labelled().len()).filter(|&rows| rows > 0)?;
    let offer = if can_spread { " They can borrow the labels of the rows most like them." } else { "" };
    let message = format!(
        "{} is missing in {}. Such rows are left out.{offer}",
        quoted(&problem.recipe.target),
        plural(rows, "row")
    );
    let remedy = retrain_with(problem, "Spread the labels and retrain", "spread_labels", true).filter(|_| can_spread);
    Some(Warning::new("missing_target", "Some rows have no answer.", message).with_remedy(remedy))
}

fn unknown_answers(problem: &Problem) -> Option<Warning> {
    let rows = Some(problem.unknown_test_rows).filter(|&rows| rows > 0)?;
    let message = format!(
        "In {} of the test table, {} has a class that the training rows lack. Such rows are not scored.",
        plural(rows, "row"),
        quoted(&problem.recipe.target)
    );
    Some(Warning::new("unknown_answer", "Some answers are new to the model.", message))
}

fn large_grid(problem: &Problem) -> Option<Warning> {
    let recipe = &problem.recipe;
    let sizes = recipe.models.iter().map(|model| combinations(model, &recipe.features));
    let largest = sizes.fold(combinations(&Part::default(), &recipe.features), f64::max);
    (problem.options.search == SearchMethod::Grid && largest > LARGEST_GRID.into()).then(|| {
        let message = format!(
            "The grid has {} combinations, so {LARGEST_GRID} of them were drawn at random. List fewer values to try them all.",
            number(largest)
        );
        Warning::new("truncated", "The search was cut short.", message)
    })
}
