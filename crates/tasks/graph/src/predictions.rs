//! How well hidden edges and hidden labels were found again.

use kindling_graph::links::LISTED;
use kindling_recipe::report::{Block, Figure, Heading, Stat, TextRow, TextTable, Tone, Warning};
use kindling_recipe::settings::Values;
use kindling_recipe::words::{count, percent, plural, quoted};
use kindling_task_common::items::Ids;

use super::GraphAnalysis;
use super::measures::{LINK_METHODS, Measures};

/// Below this, shared neighbours are little better than a coin.
const USEFUL_AUC: f64 = 0.6;
/// With fewer hidden labels, losing to the baseline may be luck.
const LABELS_TO_TELL: usize = 20;

pub(super) fn links(measures: &Measures, metrics: &mut Values) -> Block {
    let title = "Finding hidden edges";
    let Some(validation) = &measures.links.validation else {
        let caption = "There are too few edges to hide some, or too few pairs without one. So nothing here is scored.";
        let found = Stat::new("Likely links", count(measures.links.likeliest.len()), "Pairs that share a neighbour.");
        return Block::new(title, caption, Figure::Stats(vec![found])).wide();
    };
    metrics.extend(LINK_METHODS.iter().zip(validation.auc).map(|([_, key], auc)| (format!("{key}_auc"), auc.into())));
    let row = |(method, [label, _]): (usize, &[&str; 2])| TextRow {
        cells: vec![label.to_string(), format!("{:.3}", validation.auc[method]), percent(validation.listed[method])],
        tone: if method == measures.links.method { Tone::Best } else { Tone::Plain },
    };
    let chance = TextRow { cells: vec!["Baseline: a coin".into(), "0.500".into(), String::new()], tone: Tone::Muted };
    let headings = vec![
        Heading::text("Method"),
        Heading::number("AUC", "How often a hidden edge scores above a random pair of nodes."),
        Heading::number(
            format!("In the top {LISTED}"),
            "How often a hidden edge is among its node's best suggestions.",
        ),
    ];
    let rows = LINK_METHODS.iter().enumerate().map(row).chain([chance]).collect();
    let mut caption = format!(
        "{} were hidden, and sought by the neighbours that their ends share.",
        plural(validation.hidden, "edge")
    );
    if validation.auc[measures.links.method] < USEFUL_AUC {
        caption += " That tells little in this network, so do not rely on the likely links.";
    }
    Block::new(title, caption, Figure::Table(TextTable { headings, rows })).wide()
}

pub(super) fn labels(
    run: &GraphAnalysis,
    measures: &Measures,
    metrics: &mut Values,
    warnings: &mut Vec<Warning>,
) -> Vec<Block> {
    let Some((given, found)) = run.attributes.labels.as_ref().zip(measures.labels.as_ref()) else { return Vec::new() };
    // For each class: known, in the end, hidden, and found again.
    let mut tallies = vec![[0; 4]; given.classes.len()];
    let mut add =
        |class: u32, which: usize| tallies.get_mut(class as usize).into_iter().for_each(|own| own[which] += 1);
    given.known.iter().for_each(|&class| add(class, 0));
    found.spread.labels.iter().for_each(|&class| add(class, 1));
    for &[hidden, guess] in &found.validation {
        add(hidden, 2);
        add(if guess == hidden { hidden } else { Ids::NONE }, 3);
    }
    let [known, labelled, hidden, right] =
        [0, 1, 2, 3].map(|which| tallies.iter().map(|own| own[which]).sum::<usize>());
    let mut stats = vec![
        Stat::new("Known", count(known), "Nodes that came with a label."),
        Stat::new("Spread", count(labelled - known), "Nodes that got one from their neighbours."),
        Stat::new("Out of reach", count(given.known.len() - labelled), "Nodes with no path to a label."),
    ];
    let column = quoted(&given.column);
    if hidden > 0 {
        let commonest = tallies.iter().max_by_key(|own| own[0] - own[2]).map_or(0, |own| own[2]);
        let [accuracy, baseline] = [right, commonest].map(|right| right as f64 / hidden as f64);
        metrics.extend([("label_accuracy".into(), accuracy.into()), ("label_baseline".into(), baseline.into())]);
        stats.insert(0, Stat::new("Right", percent(accuracy), format!("Of {}.", plural(hidden, "hidden label"))));
        stats.insert(1, Stat::new("Baseline", percent(baseline), "Always answering the commonest."));
        if hidden >= LABELS_TO_TELL && right <= commonest {
            let message = format!("Spreading {column} is no better than always answering the commonest label.");
            warnings.push(Warning::new("no_better_than_baseline", "The labels do not follow the edges.", message));
        }
    }

    let mut classes: Vec<_> = given.classes.iter().zip(tallies).collect();
    classes.sort_by_key(|(_, own)| std::cmp::Reverse(own[1]));
    let row = |(label, [known, labelled, hidden, right]): (&str, [usize; 4])| {
        let found = if hidden > 0 { format!("{} of {}", count(right), count(hidden)) } else { "–".into() };
        vec![label.into(), count(known), count(labelled - known), found].into()
    };
    let headings = vec![
        Heading::text("Label"),
        Heading::number("Known", "Nodes that came with this label."),
        Heading::number("Spread", "Nodes that got it from their neighbours."),
        Heading::number("Found again", "Of the nodes whose label was hidden."),
    ];
    let table = Figure::Table(TextTable { headings, rows: classes.into_iter().map(row).collect() });
    let caption = match hidden {
        0 => "Too few labels are known to hide some, so it is not scored.",
        _ => "It is scored with a fifth of the known labels hidden. Each node's label is under Nodes.",
    };
    vec![
        Block::new(format!("Spreading {column}"), caption, Figure::Stats(stats)).wide(),
        Block::new("Each label", "", table).wide(),
    ]
}
