//! Everything that was tried, when a learner was tried more than once.

use kindling_recipe::report::{Axis, Block, Figure, Heading, Mark, Plot, Scale, Series, TextRow, TextTable, Tone};
use kindling_recipe::words::{count, percent};

use super::Winner;
use super::leaderboard::Measures;
use crate::supervised::entrant::{Entrant, Standing, leaders};
use crate::supervised::problem::Problem;

const MOST_ROWS: usize = 100;
const MOST_PLOTS: usize = 6;

type Tried<'a> = (&'a Entrant, &'a Standing);

pub(super) fn blocks(problem: &Problem, entrants: &[Entrant], winner: &Winner) -> Vec<Block> {
    let tried: Vec<Tried> = entrants.iter().filter_map(|entrant| Some((entrant, entrant.standing.as_ref()?))).collect();
    let learners: Vec<&str> = leaders(entrants).into_iter().map(|place| entrants[place].candidate.label()).collect();
    if tried.len() == learners.len() && !problem.is_automatic() {
        return Vec::new();
    }
    let measures = Measures::of(problem);
    let mut blocks = vec![settings(problem, entrants, winner), in_order(&measures, &tried, &learners)];
    // Automatic mode changes several settings at once, so a plot by one of them would mislead.
    if !problem.is_automatic() {
        let plots = learners.iter().flat_map(|learner| by_setting(&measures, &tried, learner));
        blocks.extend(plots.take(MOST_PLOTS));
    }
    blocks.push(table(&measures, tried));
    blocks
}

fn settings(problem: &Problem, entrants: &[Entrant], winner: &Winner) -> Block {
    let mut rows: Vec<TextRow> = Vec::new();
    for &(place, weight) in &winner.members {
        let settled = entrants[place].settled(problem, problem.folds());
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
        let own = (1..).zip(tried).filter(|(_, (entrant, _))| entrant.candidate.label() == *learner);
        Series::new(*learner, Mark::Dots, own.map(|(turn, (_, standing))| [f64::from(turn), measures.loss(standing).0]))
    };
    let figure = plot(measures, Axis::new("Try", Scale::Linear), learners.iter().map(dots).collect());
    Block::new("The search", "Each dot is one try, in order. Lower is better.", figure)
}

/// A plot for each setting that differs among a learner's tries.
fn by_setting(measures: &Measures, tried: &[Tried], learner: &str) -> Vec<Block> {
    let own = tried.iter().filter(|(entrant, _)| entrant.candidate.label() == learner);
    let settings: Vec<_> =
        own.map(|(entrant, standing)| (entrant.candidate.settings(), measures.loss(standing).0)).collect();
    let block = |name: &String| {
        let find = |(all, loss): &'_ (Vec<(String, &serde_json::Value, String)>, f64)| {
            all.iter()
                .find(|setting| setting.0 == *name)
                .map(|(_, value, words)| (value.as_f64(), words.clone(), *loss))
        };
        let mut dots: Vec<_> = settings.iter().filter_map(find).collect();
        dots.sort_by(|a, b| a.0.unwrap_or(f64::MIN).total_cmp(&b.0.unwrap_or(f64::MIN)).then_with(|| a.1.cmp(&b.1)));
        let values: Vec<_> = dots.chunk_by(|a, b| a.1 == b.1).collect();
        let losses = |(step, alike): (u32, &&[(Option<f64>, String, f64)])| {
            alike.iter().map(|dot| [f64::from(step), dot.2]).collect::<Vec<_>>()
        };
        let best =
            (0..).zip(&values).filter_map(|value| losses(value).into_iter().min_by(|a, b| a[1].total_cmp(&b[1])));
        let series = vec![
            Series::new("Tries", Mark::Dots, (0..).zip(&values).flat_map(losses)),
            Series::new("Best", Mark::Line, best),
        ];
        let x = Axis::new(name, Scale::Labels(values.iter().map(|alike| alike[0].1.clone()).collect()));
        let caption = format!("{learner}: how each value did. Lower is better.");
        (values.len() > 1).then(|| Block::new(name, caption, plot(measures, x, series)))
    };
    settings.first().into_iter().flat_map(|(first, _)| first).filter_map(|(name, ..)| block(name)).collect()
}

fn table(measures: &Measures, mut tried: Vec<Tried>) -> Block {
    tried.sort_by(|a, b| a.1.loss.total_cmp(&b.1.loss));
    let row = |(rank, (entrant, standing)): (usize, &Tried)| {
        let names = vec![entrant.candidate.label().into(), or_defaults(entrant.candidate.describe())];
        measures.row(names, standing, if rank == 0 { Tone::Best } else { Tone::Plain })
    };
    let headings = ["Model", "Settings"].map(Heading::text).into_iter().chain(measures.headings()).collect();
    let rows = tried.iter().enumerate().take(MOST_ROWS).map(row).collect();
    let which = if tried.len() > MOST_ROWS { format!("The best {MOST_ROWS} of") } else { "All".into() };
    let caption = format!("{which} {} tries, the best first, scored on the same unseen rows.", count(tried.len()));
    Block::new("What was tried", caption, Figure::Table(TextTable { headings, rows })).wide()
}
