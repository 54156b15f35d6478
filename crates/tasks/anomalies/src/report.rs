//! Which rows are anomalous and why, in words, figures and tables.

use kindling_numeric::metrics::Ranking;
use kindling_recipe::Result;
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::{
    Axis, Bars, Block, Figure, Heading, Mark, Plot, Report, Scale, Section, Series, Stat, TextRow, TextTable, Tone,
    Warning,
};
use kindling_recipe::words::{count, number, percent, plural};
use kindling_runtime::Outcome;
use kindling_table::{Column, Table};

use super::known_labels::KnownLabels;
use super::model::{SCORE_STEPS, count_sentence, rounded};
use super::tools::{FIRST_TAB, SCORES_FILE};
use super::usual_ranges::UsualRange;
use super::{AnomalyAnalysis, AnomalyModel, JobResult};

/// So many of the highest scores are explained, whether they are anomalous or not.
const SHOWN_ROWS: usize = 15;
const MAX_LISTED_ROWS: usize = 10_000;
const MAX_LISTED_COLUMNS: usize = 100;
const MAX_BARS: usize = 12;
const FEW_ROWS: usize = 20;

pub(super) fn conclude(run: &AnomalyAnalysis, JobResult { forest, scores }: JobResult) -> Result<Outcome> {
    let (table, encoder) = (&run.table, run.encoded.encoder.clone());
    let (rows, scores): (_, Vec<f64>) = (table.rows(), scores.into_iter().map(rounded).collect());
    let mut most_anomalous: Vec<u32> = (0..rows as u32).collect();
    most_anomalous.sort_by(|&a, &b| scores[b as usize].total_cmp(&scores[a as usize]));
    let score_at = |rank: usize| scores[most_anomalous[rank] as usize];
    let model = AnomalyModel {
        usual_ranges: UsualRange::of_all(encoder.inputs(), table)?,
        threshold: run
            .settings
            .contamination
            .map_or(run.settings.threshold, |share| threshold_for(share, rows, score_at)),
        percentiles: (0..=100).rev().map(|part| score_at(((rows as u64 - 1) * part / 100) as usize)).collect(),
        known_labels: KnownLabels::new(table, &run.settings)?,
        encoder,
        forest,
        rows,
    };
    let anomalies = most_anomalous.partition_point(|&row| model.is_anomaly(scores[row as usize]));
    most_anomalous.truncate(anomalies.max(SHOWN_ROWS));
    let (mut reasons, path_contributions) = explain(run, &model, &most_anomalous)?;

    let metrics = [("odd_rows".into(), anomalies.into()), ("threshold".into(), model.threshold.into())];
    let mut report = Report {
        verdict: count_sentence(anomalies, rows),
        detail: format!(
            "The oddest is row {}, with a score of {}.",
            count(most_anomalous[0] as usize + 1),
            number(model.percentiles[100])
        ),
        metrics: metrics.into(),
        warnings: few_rows_warning(rows).into_iter().chain(run.encoded.warnings.clone()).collect(),
        sections: vec![Section {
            title: FIRST_TAB.into(),
            blocks: vec![top(&most_anomalous, anomalies, &scores, &reasons), path_contributions],
        }],
    };
    if let Some(known_labels) = &model.known_labels
        && let Some(ranking) = known_labels.rank(table, &scores)
        && let Some((auc, precision)) = ranking.auc().zip(ranking.average_precision())
    {
        report.detail += &format!(" The scores find the {} with an AUC of {auc:.3}.", known_labels.rows());
        report.metrics.extend([("auc".into(), auc.into()), ("average_precision".into(), precision.into())]);
        report
            .sections
            .push(Section { title: "Known labels".into(), blocks: check(known_labels, &ranking, auc, &model) });
    }

    most_anomalous.drain(anomalies..).for_each(|usual| reasons[usual as usize].clear());
    most_anomalous.truncate(MAX_LISTED_ROWS);
    let mut outcome = Outcome::new(report);
    if anomalies > 0 {
        let caption = format!("The odd rows with their cells, the oddest first, up to {}.", count(MAX_LISTED_ROWS));
        outcome =
            outcome.with_table(["odd_rows.csv", "List", &caption], list(table, &most_anomalous, &scores, &reasons)?);
    }
    let naming = [SCORES_FILE, "Scores", "Each row's score, from 0 to 1. Higher is odder."];
    outcome.with_columns(naming, model.columns("verdict", &scores, &reasons)?).with_model(model)
}

/// The threshold that makes at most this share of the rows anomalous: tied rows stay together.
fn threshold_for(share: f64, rows: usize, score_at: impl Fn(usize) -> f64) -> f64 {
    let first_usual = ((share * rows as f64).round() as usize).min(rows - 1);
    (((score_at(first_usual) * SCORE_STEPS).round() + 1.0) / SCORE_STEPS).min(1.0)
}

/// The reasons of each row, which are empty but for these, and the columns that they rest on.
fn explain(run: &AnomalyAnalysis, model: &AnomalyModel, most_anomalous: &[u32]) -> Result<(Vec<String>, Block)> {
    let (explainer, mut reasons) = (model.explainer(&run.table)?, vec![String::new(); model.rows]);
    let mut bars: Vec<_> = (0..model.usual_ranges.len()).map(|input| (explainer.name(input), 0.0)).collect();
    for row in most_anomalous.iter().map(|&row| row as usize) {
        let shares = explainer.shares(run.encoded.points.row(row));
        shares.iter().for_each(|&(input, share)| bars[input].1 += share / most_anomalous.len() as f64);
        reasons[row] = explainer.reasons(&shares, row);
    }
    bars.sort_by(|a, b| b.1.total_cmp(&a.1));
    bars.truncate(MAX_BARS);
    let caption = format!("Each column's part in setting the {} apart.", plural(most_anomalous.len(), "oddest row"));
    let figure = Figure::Bars(Bars { bars, scale: Scale::Share });
    Ok((reasons, Block::new("Columns that make rows odd", caption, figure).wide()))
}

fn top(most_anomalous: &[u32], anomalies: usize, scores: &[f64], reasons: &[String]) -> Block {
    let line = |(rank, row): (usize, usize)| TextRow {
        cells: vec![count(row + 1), format!("{:.3}", scores[row]), reasons[row].clone()],
        tone: if rank < anomalies { Tone::Plain } else { Tone::Muted },
    };
    let headings = vec![
        Heading::number("Row", "Its place in the table."),
        Heading::number("Score", "From 0 to 1. Higher is odder."),
        Heading::text("What sets it apart"),
    ];
    let rows = most_anomalous.iter().take(SHOWN_ROWS).map(|&row| row as usize).enumerate().map(line).collect();
    let caption = "“Usually” is where nine in ten rows lie.";
    Block::new("The oddest rows", caption, Figure::Table(TextTable { headings, rows })).wide()
}

fn check(known_labels: &KnownLabels, ranking: &Ranking, auc: f64, model: &AnomalyModel) -> Vec<Block> {
    let (at, drawn) = (ranking.at(model.threshold), ranking.thinned(200));
    let stats = vec![
        Stat::new("AUC", format!("{auc:.3}"), "How often a truly odd row outscores another. Guessing gives 0.5."),
        Stat::new("Caught", percent(at.caught / ranking.positives()), "Of the truly odd rows, at this threshold."),
        Stat::new("False alarms", count(at.false_alarms as usize), "Other rows that reach the threshold."),
    ];
    let plot = |x, y, points, [from, to]: [f64; 2]| {
        let guessing = Series::new("Guessing", Mark::Guide, [[0.0, from], [1.0, to]]);
        let series = vec![Series::new("Isolation forest", Mark::Line, points), guessing];
        Figure::Plot(Plot { x: Axis::new(x, Scale::Share), y: Axis::new(y, Scale::Share), series })
    };
    let share = ranking.positives() / (ranking.positives() + ranking.negatives());
    let caption = format!("The {} count as truly odd. The labels were not learnt from.", known_labels.rows());
    vec![
        Block::new("How well the scores find them", caption, Figure::Stats(stats)).wide(),
        Block::new(
            "ROC curve",
            "Truly odd rows caught, against false alarms. Nearer the top left is better.",
            plot("False alarms", "Caught", drawn.roc(), [0.0, 1.0]),
        ),
        Block::new(
            "Precision and recall",
            "How many of the alarms are right, as more rows are caught.",
            plot("Caught", "Right", drawn.precision_recall(), [share; 2]),
        ),
    ]
}

fn few_rows_warning(rows: usize) -> Option<Warning> {
    let message = format!("With only {}, there is little to tell what is usual by.", plural(rows, "row"));
    let title = "There are few rows.";
    (rows < FEW_ROWS).then(|| Warning::new("few_rows", title, message))
}

fn list(table: &Table, most_anomalous: &[u32], scores: &[f64], reasons: &[String]) -> Result<Table> {
    let rows = || most_anomalous.iter().map(|&row| row as usize);
    let own = [
        Column::from_numbers("row", rows().map(|row| row as f64 + 1.0).collect()),
        Column::from_numbers("score", rows().map(|row| scores[row]).collect()),
        Column::from_texts("reasons", ColumnType::Text, rows().map(|row| Some(&*reasons[row]))),
    ];
    let apart = |mut column: Column| {
        while table.position(column.name()).is_some() {
            column = column.renamed(format!("odd_{}", column.name()));
        }
        column
    };
    let cells = table.columns().iter().take(MAX_LISTED_COLUMNS).map(|column| column.take(most_anomalous));
    Table::new(own.into_iter().map(apart).chain(cells).collect())
}
