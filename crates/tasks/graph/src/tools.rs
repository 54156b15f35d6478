//! A node's neighbours and likely links, and the shortest path between two nodes.

use kindling_graph::links::{self, LISTED, TwoHopSearch};
use kindling_graph::paths;
use kindling_recipe::Result;
use kindling_recipe::report::{Bars, Block, Figure, Heading, Scale, TextTable};
use kindling_recipe::tools::{Answer, Control, Field, Form, Picks, Tool};
use kindling_recipe::words::{count, list, number, plural, quoted};
use kindling_runtime::no_tool;

use super::GraphModel;
use super::measures::LINK_METHODS;
use super::model::NamedGraph;

const MAX_STEPS: usize = 200;

pub(super) fn declare(model: &GraphModel) -> Vec<Tool> {
    let field = |key, label, example: usize| {
        let start = vec![model.network.items.pick(model.examples[example])];
        Field::new(key, label, Control::Picks(Picks { start, single: true, ..Picks::default() }), "")
    };
    let tool = |key: &str, title: &str, help: &str, fields| Tool {
        key: key.into(),
        title: title.into(),
        help: help.into(),
        fields,
        ..Tool::default()
    };
    vec![
        tool("neighbours", "Neighbours", "Whom a node is linked to.", vec![field("node", "Node", 0)]),
        tool(
            "links",
            "Likely links",
            "Whom a node is not linked to, but well might be.",
            vec![field("node", "Node", 0)],
        ),
        tool(
            "path",
            "Shortest path",
            "The way from one node to another.",
            vec![field("from", "From", 0), field("to", "To", 1)],
        ),
    ]
}

pub(super) fn ask(model: &GraphModel, tool: &str, form: &Form) -> Result<Answer> {
    let picked = |key| model.network.items.ids.code(&form.picked(key).first()?.key);
    let answer = match tool {
        "neighbours" => picked("node").map(|node| neighbours(model, node)),
        "links" => picked("node").map(|node| likely_links(model, node)),
        "path" => picked("from").zip(picked("to")).map(|(from, to)| path(&model.network, from, to)),
        _ => return Err(no_tool(tool)),
    };
    Ok(answer.unwrap_or_else(|| text_answer("", "Search for a node, and pick it.".into())))
}

fn text_answer(headline: &str, detail: String) -> Answer {
    Answer { headline: headline.into(), detail, ..Answer::default() }
}

fn bars(network: &NamedGraph, title: &str, caption: &str, bars: Vec<(u32, f64)>) -> Vec<Block> {
    let bars: Vec<_> = bars.into_iter().map(|(node, value)| (network.items.name(node).into(), value)).collect();
    Vec::from_iter(
        (!bars.is_empty()).then(|| Block::new(title, caption, Figure::Bars(Bars { bars, scale: Scale::Linear }))),
    )
}

fn neighbours(model: &GraphModel, node: u32) -> Answer {
    let (network, plain) = (&model.network, model.network.undirected());
    let (title, caption, sign) = match (plain.has_lengths(), plain.has_strengths()) {
        (true, _) => ("The nearest", "The length of the edge.", 1.0),
        (_, true) => ("The strongest", "The weight of the edges between them.", -1.0),
        _ => ("The best connected", "How many neighbours each has.", -1.0),
    };
    let is_weighted = plain.has_lengths() || plain.has_strengths();
    let valued = |(other, weight)| (other, if is_weighted { weight } else { plain.degree(other) as f64 });
    let mut top: Vec<_> = plain.weighted(node).map(valued).collect();
    top.sort_by(|a, b| (sign * a.1).total_cmp(&(sign * b.1)));
    top.truncate(LISTED);

    let mut detail = format!("It is in community {}.", u64::from(model.communities[node as usize]) + 1);
    if network.graph.is_directed() {
        let incoming = plain.neighbours(node).iter().filter(|&&other| network.graph.links(other, node)).count();
        detail += &format!(" Edges in: {}. Edges out: {}.", count(incoming), count(network.graph.degree(node)));
    }
    Answer {
        blocks: bars(network, title, caption, top),
        ..text_answer(&plural(plain.degree(node), "neighbour"), detail)
    }
}

fn likely_links(GraphModel { network, method, .. }: &GraphModel, node: u32) -> Answer {
    let mut found = TwoHopSearch::new(network.undirected()).candidates(node);
    links::keep_best(&mut found, *method, LISTED);
    let Some(&(best, _)) = found.first() else {
        return text_answer("None", "Its neighbours have no other neighbours than those that it has.".into());
    };
    let shared = links::shared(network.undirected(), [node, best]).map(|other| quoted(network.items.name(other)));
    let scores = found.iter().map(|(other, scores)| (*other, scores[*method])).collect();
    Answer {
        blocks: bars(network, "The likeliest", &format!("By {}.", LINK_METHODS[*method][0]), scores),
        ..text_answer(network.items.name(best), format!("Both are linked to {}.", list(shared)))
    }
}

fn path(network: &NamedGraph, from: u32, to: u32) -> Answer {
    let graph = &network.graph;
    let Some(path) = paths::shortest(graph, from, to) else {
        let cause = match graph.is_directed() && paths::shortest(network.undirected(), from, to).is_some() {
            true => "Every way between them goes against an edge's direction.",
            false => "They are in separate parts of the network.",
        };
        return text_answer("No path", cause.into());
    };
    let weight = |step: usize| graph.weight(path[step.checked_sub(1)?], path[step]);
    let mut headings = vec![Heading::text("Node")];
    match path.get(1).and_then(|&next| network.words([from, next])) {
        Some(_) => headings.push(Heading::text("By way of")),
        None if graph.has_lengths() => headings.push(Heading::number("Length", "Of the edge that leads here.")),
        None if graph.has_strengths() => headings.push(Heading::number("Weight", "Of the edge that leads here.")),
        None => {}
    }
    let row = |(step, &node): (usize, &u32)| {
        let words = network.words([path[step.saturating_sub(1)], node]).map(String::from);
        let cells = [network.items.name(node).into(), words.or(weight(step).map(number)).unwrap_or_default()];
        cells[..headings.len()].to_vec().into()
    };
    let rows = path.iter().enumerate().take(MAX_STEPS + 1).map(row).collect();
    let detail = match graph.has_lengths() {
        true => format!("Its length is {}.", number((1..path.len()).filter_map(weight).sum())),
        false => String::new(),
    };
    let title = if path.len() > MAX_STEPS + 1 { "The start of the way" } else { "The way" };
    let blocks = vec![Block::new(title, "", Figure::Table(TextTable { headings, rows }))];
    Answer { blocks, ..text_answer(&plural(path.len() - 1, "step"), detail) }
}
