//! Trying a row, naming the clusters, and changing their number.

use kindling_recipe::Result;
use kindling_recipe::report::{Bars, Block, Figure, Remedy, Scale};
use kindling_recipe::tools::{Answer, Control, Field, Form, Steps, Tool};
use kindling_recipe::words::{percent, plural};
use kindling_runtime::{ToolInputs, no_tool};
use serde_json::json;

use super::model::MAX_SHOWN;
use super::{ClusterModel, check_names, name_of, steps};

pub(super) const NAMES_TAB: &str = "Names";
pub(super) const STEPS_TAB: &str = "Step by step";
pub(super) const NUMBER_TAB: &str = "How many";
const MAX_BARS: usize = 8;

pub(super) fn declare(model: &ClusterModel) -> Vec<Tool> {
    let in_tab = |tab: &str, [key, title, help]: [&str; 3], fields| Tool {
        key: key.into(),
        title: title.into(),
        help: help.into(),
        tab: Some(tab.into()),
        fields,
        ..Tool::default()
    };
    let slider = |low, high, plays| Control::Slider { range: Steps { low, high, step: 1.0 }, plays };
    let line =
        |place: usize| Field::new(place.to_string(), name_of(&[], place), Control::Line, &model.clusters[place].name);
    let lines = (0..model.clusters.len().min(MAX_SHOWN)).map(line).collect();
    let step = Field::new("step", "Step", slider(0.0, (model.steps.len() - 1).max(1) as f64, true), "0");
    let watching =
        ["steps", "Watch the centres move", "Play, or go a step at a time, to see how the groups were found."];
    let mut tools = vec![
        model.encoder.trial("row", "Which group?"),
        in_tab(NAMES_TAB, ["names", "Name the groups", "The names go into the charts, the rows and the model."], lines),
        Tool { needs_table: true, ..in_tab(STEPS_TAB, watching, vec![step]) },
    ];
    if model.compared > 2 {
        let number =
            Field::new("k", "Groups", slider(2.0, model.compared.into(), false), model.clusters.len().to_string());
        let words =
            ["number", "Choose the number", "The curves are a guide. The best number is the one that you can use."];
        tools.push(in_tab(NUMBER_TAB, words, vec![number]));
    }
    tools
}

pub(super) fn ask(model: &ClusterModel, tool: &str, form: &Form, sources: ToolInputs) -> Result<Answer> {
    match tool {
        "row" => try_row(model, form, sources),
        "names" => rename(model, form),
        "steps" => steps::answer(model, form, sources.table),
        "number" => Ok(renumber(model, form)),
        _ => Err(no_tool(tool)),
    }
}

fn try_row(model: &ClusterModel, form: &Form, sources: ToolInputs) -> Result<Answer> {
    let row = model.encoder.tried(form, sources)?;
    let point = model.points(&row, &[0])?;
    let member = model.clustering.assign(point.all())[0];
    let cluster = model.cluster(member.cluster);
    let bars = |values: Vec<f64>, sign: f64, scale| {
        let mut bars: Vec<_> =
            (0..).map(|found| model.cluster(found).name.clone()).take(values.len()).zip(values).collect();
        bars.sort_by(|a, b| (sign * a.1).total_cmp(&(sign * b.1)));
        bars.truncate(MAX_BARS);
        Figure::Bars(Bars { bars, scale })
    };
    let (headline, block) = match model.clustering.probabilities(point.row(0)) {
        Some(probabilities) => (
            format!("{}, {} likely", cluster.name, percent(member.probability.into())),
            Block::new("How likely each group is", "", bars(probabilities, -1.0, Scale::Share)),
        ),
        None => {
            let distances = model.clustering.centroids().squares(point.row(0)).into_iter().map(|s| model.distance(s));
            let figure = bars(distances.collect(), 1.0, Scale::Linear);
            (cluster.name.clone(), Block::new("Distance to each centre", "Shorter is more alike.", figure))
        }
    };
    let blocks = model.encoder.picture_of(&row).into_iter().chain([block]).collect();
    Ok(Answer { headline, detail: format!("In this group: {}.", cluster.description), blocks, remedy: None })
}

fn rename(model: &ClusterModel, form: &Form) -> Result<Answer> {
    let kept = |place: usize| form.texts.get(&place.to_string()).unwrap_or(&model.clusters[place].name).clone();
    let typed: Vec<String> = (0..model.clusters.len()).map(kept).collect();
    check_names(&typed)?;
    let names: Vec<String> = (0..typed.len()).map(|place| name_of(&typed, place)).collect();
    let changed = names.iter().zip(&model.clusters).any(|(name, cluster)| *name != cluster.name);
    let rows = names
        .iter()
        .zip(&model.clusters)
        .take(MAX_SHOWN)
        .map(|(name, cluster)| vec![name.clone(), cluster.description.clone()]);
    let figure = super::figures::text_table(&["Name", "What sets it apart"], 0..0, rows);
    let remedy = changed.then(|| Remedy::amend("Use these names", [("names", json!(names))]));
    Ok(Answer { blocks: vec![Block::new("The groups", "", figure).wide()], remedy, ..Answer::default() })
}

fn renumber(model: &ClusterModel, form: &Form) -> Answer {
    let k = form.number("k").map_or(model.clusters.len(), |k| k.clamp(1.0, 1000.0) as usize);
    let (clusters, changes) = (plural(k, "group"), [("k", json!(k)), ("compare", json!(true)), ("names", json!([]))]);
    let remedy = (k != model.clusters.len()).then(|| Remedy::amend(format!("Use {clusters}"), changes));
    Answer { headline: clusters, remedy, ..Answer::default() }
}
