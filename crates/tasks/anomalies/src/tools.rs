//! The threshold to drag, and the score of a typed row.

use kindling_recipe::report::{Action, Axis, Bars, Block, Figure, Histogram, Remedy, Scale};
use kindling_recipe::tools::{Answer, Control, Field, Form, Steps, Tool};
use kindling_recipe::words::{count, number, percent};
use kindling_recipe::{Result, bail};
use kindling_runtime::{ToolInputs, no_tool};
use serde_json::Value;

use super::AnomalyModel;
use super::model::count_sentence;

pub(super) const FIRST_TAB: &str = "Odd rows";
pub(super) const SCORES_FILE: &str = "anomalies.csv";
/// The slider and the histogram move in these parts of 1.
const STEPS: f64 = 200.0;
const MAX_BARS: usize = 6;

pub(super) fn declare(model: &AnomalyModel) -> Vec<Tool> {
    let [low, high] = ends(model).map(|steps| steps / STEPS);
    let range = Steps { low: low.min(model.threshold), high: high.max(model.threshold), step: 1.0 / STEPS };
    let slider = Control::Slider { range, plays: false };
    let threshold = Tool {
        key: "threshold".into(),
        title: "Where odd begins".into(),
        help: "Drag the threshold to call more rows odd, or fewer.".into(),
        tab: Some(FIRST_TAB.into()),
        fields: vec![Field::new("threshold", "Threshold", slider, model.threshold.to_string())],
        needs_table: model.known_labels.is_some(),
        needs_output: Some(SCORES_FILE.into()),
    };
    vec![model.encoder.trial("row", "Is this row odd?"), threshold]
}

pub(super) fn ask(model: &AnomalyModel, tool: &str, form: &Form, sources: ToolInputs) -> Result<Answer> {
    match tool {
        "threshold" => threshold(model, form.number("threshold").unwrap_or(model.threshold).clamp(0.0, 1.0), sources),
        "row" => row(model, form, sources),
        _ => Err(no_tool(tool)),
    }
}

/// The step at or below the least score, and the one above the greatest.
fn ends(model: &AnomalyModel) -> [f64; 2] {
    let low = (model.percentiles[0] * STEPS).floor();
    [low, (model.percentiles[100] * STEPS).floor().max(low) + 1.0]
}

fn threshold(model: &AnomalyModel, threshold: f64, sources: ToolInputs) -> Result<Answer> {
    let Some(output) = sources.output else { bail!("The scores of this run are gone. Train it again.") };
    let scores = output.column("score")?.numbers();
    let [low, high] = ends(model).map(|step| step as u32);
    let edges: Vec<f64> = (low..=high).map(|step| f64::from(step) / STEPS).collect();
    let mut counts = vec![0.0; edges.len() - 1];
    scores.iter().for_each(|score| counts[edges[1..edges.len() - 1].partition_point(|edge| edge <= score)] += 1.0);
    let x = Axis::new("Score", Scale::Linear);
    let histogram = Histogram { x, edges, counts, density: Vec::new(), threshold: Some(threshold) };

    let anomalies = scores.iter().filter(|&&score| score >= threshold).count();
    let mut detail = format!("That is {} of them.", percent(anomalies as f64 / scores.len().max(1) as f64));
    if let Some((known_labels, table)) = model.known_labels.as_ref().zip(sources.table)
        && let Some(known) = known_labels.beside(table, &scores)
    {
        let rows = |from: f64, truly: bool| count(known.iter().filter(|row| row.0 >= from && row.1 == truly).count());
        let (caught, all, others) = (rows(threshold, true), rows(0.0, true), rows(threshold, false));
        detail += &format!(" It catches {caught} of the {all} {}. False alarms: {others}.", known_labels.rows());
    }
    let kept = [("threshold".into(), threshold.into()), ("contamination".into(), Value::Null)];
    let keep = Remedy { label: "Keep this threshold".into(), action: Action::Amend(kept.into()) };
    let caption = "How many rows have each score. Ordinary ones lie below about 0.5.";
    Ok(Answer {
        headline: count_sentence(anomalies, scores.len()),
        detail,
        blocks: vec![Block::new("Scores", caption, Figure::Histogram(histogram)).wide()],
        remedy: (threshold != model.threshold).then_some(keep),
    })
}

fn row(model: &AnomalyModel, form: &Form, sources: ToolInputs) -> Result<Answer> {
    let table = model.encoder.tried(form, sources)?;
    let (point, explainer) = (model.encoder.encode(&table, &[0])?, model.explainer(&table)?);
    let (score, shares) = (model.scores(&point).pop().unwrap_or_default(), explainer.shares(point.row(0)));
    let standing = match model.percentiles.iter().filter(|&&known| known < score).count() {
        0 | 1 => "as ordinary as a row can be".into(),
        101 => "odder than every row".into(),
        passed => format!("odder than {}% of the rows", passed - 1),
    };
    let mut answer = Answer {
        headline: if model.is_anomaly(score) { "Odd" } else { "Usual" }.into(),
        detail: format!("Its score is {}, {standing}. Odd begins at {}.", number(score), number(model.threshold)),
        blocks: model.encoder.picture_of(&table).into_iter().collect(),
        remedy: None,
    };
    // Below a half, a row's paths are longer than average, and nothing sets it apart.
    if !shares.is_empty() && (score > 0.5 || model.is_anomaly(score)) {
        let bars = shares.iter().take(MAX_BARS).map(|&(input, share)| (explainer.name(input), share)).collect();
        let figure = Figure::Bars(Bars { bars, scale: Scale::Share });
        answer.blocks.push(Block::new("What sets it apart", explainer.reasons(&shares, 0), figure));
    }
    Ok(answer)
}
