//! The rows that the model got most wrong, and what misled it.

use kindling_features::picture::pixels;
use kindling_numeric::random::Random;
use kindling_recipe::Result;
use kindling_recipe::model::ImageInputs;
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::{Block, Figure, Heading, Images, Passage, TextRow, TextTable};
use kindling_recipe::words::{count, isolated, list, number, percent, quoted};
use kindling_table::Column;
use kindling_task_common::evaluate::{GroundTruth, TrueValues};
use ndarray::{ArrayView2, Axis};

use super::{Explainer, Permutation, cell_text};
use crate::predictor::marks;
use crate::selection::Loss;

const MAX_MISTAKES: usize = 24;
const MAX_ROWS: usize = 20_000;
/// How many columns are suspected of misleading, and how many other cells are tried in each.
const SUSPECTS: usize = 8;
const TRIES: usize = 12;
const MAX_PASSAGES: usize = 8;
const PASSAGE_BYTES: usize = 1200;
const TITLE: &str = "The worst mistakes";

struct Mistake {
    place: u32,
    row: u32,
    /// The column of the prediction that is too high or too low.
    output: usize,
    actual: String,
    predicted: String,
    /// +1 if the output is too high, -1 if too low.
    direction: f64,
}

pub(super) fn blocks(explainer: &Explainer, top: &[&Column], random: &mut Random) -> Result<Vec<Block>> {
    let (problem, mistakes) = (explainer.problem, worst(explainer));
    if mistakes.is_empty() {
        return Ok(Vec::new());
    }
    if let Some(picture) = &problem.columns.picture {
        let caption =
            |one: &Mistake| format!("Row {}: {}, taken for {}", count(one.row as usize + 1), one.actual, one.predicted);
        let images =
            mistakes.iter().map(|one| (caption(one), pixels(picture, &problem.scored.table, one.row as usize)));
        let figure = Figure::Images(Images { side: picture.side, images: images.collect() });
        return Ok(vec![Block::new(TITLE, "Unseen pictures that it got wrong, the surest first.", figure).wide()]);
    }
    let text = top.iter().find(|column| column.kind() == ColumnType::Text);
    let passages = text.map(|column| passages(explainer, &mistakes, column.name())).transpose()?.flatten();
    if let (Some(block), [_]) = (&passages, top) {
        return Ok(vec![Block { title: TITLE.into(), ..block.clone() }]);
    }
    let reasons = reasons(explainer, &mistakes, &top[..top.len().min(SUSPECTS)], random)?;
    let row = |(one, why): (Mistake, String)| {
        TextRow::from(vec![count(one.row as usize + 1), one.actual, one.predicted, why])
    };
    let answer = |label| Heading { numeric: problem.all.answers.classes().is_none(), ..Heading::text(label) };
    let table = if problem.has_test_table() { "test table" } else { "table" };
    let headings = vec![
        Heading::number("Row", format!("Its number in the {table}.")),
        answer("Actual"),
        answer("Predicted"),
        Heading {
            help: "The cells that did most to push the prediction the wrong way.".into(),
            ..Heading::text("Why")
        },
    ];
    let figure = Figure::Table(TextTable { headings, rows: mistakes.into_iter().zip(reasons).map(row).collect() });
    let block = Block::new(TITLE, "Unseen rows that it got most wrong. Some may be errors in the data.", figure);
    Ok([block.wide()].into_iter().chain(passages).collect())
}

/// The texts of the first mistakes, with the words marked that drove the answer.
fn passages(explainer: &Explainer, mistakes: &[Mistake], name: &str) -> Result<Option<Block>> {
    let mut passages = Vec::new();
    for one in mistakes.iter().take(MAX_PASSAGES) {
        let row = explainer.probe(&[one.place])?.table;
        let fold = explainer.folds.iter().find(|fold| fold.places.contains(&(one.place as usize)));
        let (Some(fold), Some(text)) = (fold, row.column(name)?.text(0)) else { continue };
        let effects = marks::effects(&fold.pipeline, &fold.fitted, &row, name, one.output)?;
        let shown = &text[..text.floor_char_boundary(PASSAGE_BYTES)];
        let mut pieces = marks::pieces(shown, &effects);
        pieces.extend((shown.len() < text.len()).then(|| ("…".into(), 0.0)));
        let title = format!("Row {}: {}, taken for {}", count(one.row as usize + 1), one.actual, one.predicted);
        passages.push(Passage { title, pieces });
    }
    let caption = "Unseen texts that it got most wrong, with the words that spoke for and against its answer.";
    let title = format!("Mistakes in {}", quoted(name));
    Ok((!passages.is_empty()).then(|| Block::new(title, caption, Figure::Passages(passages)).wide()))
}

/// The worst first.
fn worst(explainer: &Explainer) -> Vec<Mistake> {
    let scored = &explainer.problem.scored;
    let places = explainer.sample(MAX_ROWS);
    let (answers, predictions) = (scored.answers.take(&places), explainer.predictions_at(&places));
    let losses = Loss::by_row(&answers, predictions.view());
    let mut order: Vec<usize> = (0..places.len()).collect();
    order.sort_by(|&a, &b| losses[b].total_cmp(&losses[a]));
    let mistake = |turn: usize| {
        let (output, actual, predicted) = spoken(&answers, predictions.view(), turn);
        let direction = match &answers.truth {
            TrueValues::Numbers(numbers) => {
                (actual != predicted).then(|| (predictions[(turn, 0)] - numbers[turn]).signum())?
            }
            TrueValues::Classes { .. } => (output != answers.label(turn)).then_some(1.0)?,
        };
        Some(Mistake {
            place: places[turn],
            row: scored.rows[places[turn] as usize],
            output,
            actual,
            predicted,
            direction,
        })
    };
    order.into_iter().filter_map(mistake).take(MAX_MISTAKES).collect()
}

/// The output that is a row's answer, with the actual and the predicted answer in words.
pub(super) fn spoken(answers: &GroundTruth, predictions: ArrayView2<f64>, row: usize) -> (usize, String, String) {
    match &answers.truth {
        TrueValues::Numbers(numbers) => (0, number(numbers[row]), number(predictions[(row, 0)])),
        TrueValues::Classes { classes, .. } => {
            let class = classes.decide(predictions.row(row).insert_axis(Axis(0)))[0] as usize;
            let predicted = format!("{} ({})", isolated(&classes.names[class]), percent(predictions[(row, class)]));
            (class, isolated(&classes.names[answers.label(row)]).into(), predicted)
        }
    }
}

/// For each mistake, the cells whose replacement by other rows' cells would mend it most.
fn reasons(
    explainer: &Explainer,
    mistakes: &[Mistake],
    suspects: &[&Column],
    random: &mut Random,
) -> Result<Vec<String>> {
    let mut places: Vec<u32> = mistakes.iter().flat_map(|mistake| [mistake.place; TRIES]).collect();
    places.sort_unstable();
    let probe = explainer.probe(&places)?;
    let intact = probe.predict(Permutation::default())?;
    let mut pushes = vec![Vec::new(); mistakes.len()];
    for &column in suspects {
        let swapped = probe.predict_changes(
            &intact,
            Permutation { columns: &[column], donors: &explainer.donors(places.len(), random) },
        )?;
        for (mistake, pushes) in mistakes.iter().zip(&mut pushes) {
            let first = places.partition_point(|&place| place < mistake.place);
            let change =
                (first..first + TRIES).map(|row| intact[(row, mistake.output)] - swapped[(row, mistake.output)]);
            pushes.push((column, mistake.direction * change.sum::<f64>()));
        }
    }
    let explain = |(mistake, mut pushes): (&Mistake, Vec<(&Column, f64)>)| {
        pushes.sort_by(|a, b| b.1.total_cmp(&a.1));
        let least = pushes.first().map_or(0.0, |(_, strongest)| strongest / 4.0).max(0.0);
        let strong = pushes.iter().take(3).filter(|(_, push)| *push > least);
        let cells = list(strong.map(|(column, _)| {
            format!("{} is {}", isolated(column.name()), isolated(&cell_text(column, mistake.row)))
        }));
        if cells.is_empty() { "No column stands out".into() } else { cells }
    };
    Ok(mistakes.iter().zip(pushes).map(explain).collect())
}

/// Some pictures, with what the model takes them for.
pub(super) fn examples(explainer: &Explainer, picture: &ImageInputs) -> Block {
    let (scored, places) = (&explainer.problem.scored, explainer.sample(MAX_MISTAKES / 2));
    let (answers, predictions) = (scored.answers.take(&places), explainer.predictions_at(&places));
    let image = |(turn, &place): (usize, &u32)| {
        (
            spoken(&answers, predictions.view(), turn).2,
            pixels(picture, &scored.table, scored.rows[place as usize] as usize),
        )
    };
    let figure = Figure::Images(Images { side: picture.side, images: places.iter().enumerate().map(image).collect() });
    Block::new("Examples", "Pictures that it had not seen, with its answers.", figure)
}
