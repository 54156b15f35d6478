//! Everything that was tried, when a learner was tried more than once.

use std::collections::BTreeMap;

use kindling_recipe::report::{Axis, Block, Figure, Heading, Mark, Plot, Scale, Series, TextRow, TextTable, Tone};
use kindling_recipe::words::{count, percent};

use super::Winner;
use super::leaderboard::Measures;
use crate::candidate::GivenSetting;
use crate::evaluation::{Evaluation, Validated, leaders};
use crate::problem::Problem;

const MAX_ROWS: usize = 100;
const MAX_PLOTS: usize = 6;

type Tried<'a> = (&'a Evaluation, &'a Validated);

pub(super) fn blocks(problem: &Problem, evaluations: &[Evaluation], winner: &Winner) -> Vec<Block> {
    let tried: Vec<Tried> =
        evaluations.iter().filter_map(|evaluation| Some((evaluation, evaluation.validated.as_ref()?))).collect();
    let learners: Vec<&str> =
        leaders(evaluations).into_iter().map(|place| evaluations[place].candidate.label()).collect();
    if tried.len() == learners.len() && !problem.is_automatic() {
        return Vec::new();
    }
    let measures = Measures::of(problem);
    let mut blocks = vec![settings(problem, evaluations, winner), in_order(&measures, &tried, &learners)];
    // Automatic mode changes several settings at once, so a plot by one of them would mislead.
    if !problem.is_automatic() {
        let plots = learners.iter().flat_map(|learner| by_setting(&measures, &tried, learner));
        blocks.extend(plots.take(MAX_PLOTS));
    }
    blocks.push(table(&measures, tried));
    blocks
}

fn settings(problem: &Problem, evaluations: &[Evaluation], winner: &Winner) -> Block {
    let mut rows: Vec<TextRow> = Vec::new();
    for &(place, weight) in &winner.members {
        let settled = evaluations[place].settled(problem, problem.folds());
        let share = if weight < 1.0 { format!(" ({})", percent(weight)) } else { String::new() };
        rows.push(vec![format!("{}{share}", settled.label()), or_defaults(settled.describe())].into());
    }
    let table = TextTable { headings: vec![Heading::text("Model"), Heading::text("Settings")], rows };
    Block::new(
        "The winner's settings",
        "What the saved model was fitted with. The rest are defaults.",
        Figure::Table(table),
    )
}

fn or_defaults(settings: String) -> String {
    if settings.is_empty() { "Defaults".into() } else { settings }
}

fn plot(measures: &Measures, x: Axis, series: Vec<Series>) -> Figure {
    Figure::Plot(Plot { x, y: Axis::new(measures.ranking.label(), Scale::Linear), series })
}

fn in_order(measures: &Measures, tried: &[Tried], learners: &[&str]) -> Block {
    let dots = |learner: &&str| {
        let own = (1..).zip(tried).filter(|(_, (evaluation, _))| evaluation.candidate.label() == *learner);
        Series::new(
            *learner,
            Mark::Dots,
            own.map(|(turn, (_, validated))| [f64::from(turn), measures.loss(validated).0]),
        )
    };
    let figure = plot(measures, Axis::new("Try", Scale::Linear), learners.iter().map(dots).collect());
    Block::new("The search", "Each dot is one try, in order. Lower is better.", figure).wide()
}

/// A plot for each setting that differs among a learner's tries.
fn by_setting(measures: &Measures, tried: &[Tried], learner: &str) -> Vec<Block> {
    let mut settings: BTreeMap<String, Vec<(GivenSetting, f64)>> = BTreeMap::new();
    for (evaluation, validated) in tried.iter().filter(|(evaluation, _)| evaluation.candidate.label() == learner) {
        for given in evaluation.candidate.settings() {
            settings.entry(given.name.clone()).or_default().push((given, measures.loss(validated).0));
        }
    }
    let block = |(name, mut tries): (String, Vec<(GivenSetting, f64)>)| {
        tries.sort_by(|(a, _), (b, _)| a.size.total_cmp(&b.size).then_with(|| a.words.cmp(&b.words)));
        let (mut labels, mut dots, mut best) = (Vec::new(), Vec::new(), Vec::new());
        for alike in tries.chunk_by(|(a, _), (b, _)| a.words == b.words) {
            let (step, losses) = (labels.len() as f64, alike.iter().map(|(_, loss)| *loss));
            dots.extend(losses.clone().map(|loss| [step, loss]));
            best.push([step, losses.fold(f64::INFINITY, f64::min)]);
            labels.push(alike[0].0.words.clone());
        }
        let series = vec![Series::new("Tries", Mark::Dots, dots), Series::new("Best", Mark::Line, best)];
        let caption = format!("{learner}: how each value did. Lower is better.");
        (labels.len() > 1)
            .then(|| Block::new(&name, caption, plot(measures, Axis::new(&name, Scale::Labels(labels)), series)))
    };
    settings.into_iter().filter_map(block).collect()
}

fn table(measures: &Measures, mut tried: Vec<Tried>) -> Block {
    tried.sort_by(|a, b| a.1.loss.total_cmp(&b.1.loss));
    let row = |(rank, (evaluation, validated)): (usize, &Tried)| {
        let names = vec![evaluation.candidate.label().into(), or_defaults(evaluation.candidate.describe())];
        measures.row(names, validated, if rank == 0 { Tone::Best } else { Tone::Plain })
    };
    let headings = ["Model", "Settings"].map(Heading::text).into_iter().chain(measures.headings()).collect();
    let rows = tried.iter().enumerate().take(MAX_ROWS).map(row).collect();
    let which = if tried.len() > MAX_ROWS { format!("The best {MAX_ROWS} of") } else { "All".into() };
    let caption = format!("{which} {} tries, the best first, scored on the same unseen rows.", count(tried.len()));
    Block::new("What was tried", caption, Figure::Table(TextTable { headings, rows })).wide()
}
