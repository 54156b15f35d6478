//! The outcome: the scree plot, the loadings, and each row's components.

use kindling_learn::decompose::Components;
use kindling_recipe::Result;
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::{
    Axis, BarSet, Bars, Block, Figure, Images, Mark, Plot, Report, Scale, Section, Series, Warning,
};
use kindling_recipe::tasks::reduce::ReduceMethod;
use kindling_recipe::words::{count, list, percent, plural, quoted};
use kindling_runtime::Outcome;
use kindling_table::{Column, Table};
use kindling_task_common::unlabelled::Coordinate;
use serde_json::json;

use super::model::column_name;
use super::tools::{MAP_TAB, PICTURES_TAB, PLACES_FILE};
use super::{ReduceAnalysis, ReduceModel, cumulative_sums};

const LOADINGS_TAB: &str = "Loadings";
const MAX_SETS: usize = 6;
const MAX_BARS: usize = 8;
const MAX_PICTURES: usize = 24;

/// `scree` has the shares of all the components that were found, kept or not.
pub(super) fn conclude(run: &ReduceAnalysis, model: ReduceModel, scree: &[f64]) -> Result<Outcome> {
    let ReduceModel { encoder, components, .. } = &model;
    model.check_room(run.table.rows().max(encoder.width()))?;
    let (terms, kept, shares) = (encoder.terms(), components.count(), components.shares());
    let total = cumulative_sums(shares).last().unwrap_or(0.0);
    let is_exact = Components::is_exact(run.settings.solver, run.table.rows(), encoder.width());

    let mut sections = vec![(MAP_TAB, scree_plots(scree, kept))];
    sections.extend(pictures(&model, &terms).map(|block| (PICTURES_TAB, vec![block])));
    sections.push((LOADINGS_TAB, vec![strongest(&model, &terms)]));
    let metrics = [
        ("components", json!(kept)),
        ("explained_variance", json!(shares)),
        ("total_explained_variance", json!(total)),
        ("solver", json!(if is_exact { "exact" } else { "randomized" })),
    ];
    let report = Report {
        verdict: format!(
            "{} {} {} of the variation in {}",
            plural(kept, "component"),
            if kept == 1 { "keeps" } else { "keep" },
            // Rounding must not turn all of it into ">99%".
            percent(if total > 1.0 - 1e-6 { 1.0 } else { total }),
            plural(encoder.inputs().len(), "column")
        ),
        detail: detail(&model, &terms),
        metrics: metrics.map(|(key, value)| (key.into(), value)).into(),
        warnings: too_many(run, kept).into_iter().chain(run.encoded.warnings.iter().cloned()).collect(),
        sections: sections.into_iter().map(|(title, blocks)| Section { title: title.into(), blocks }).collect(),
    };
    let places = model.tabulate(&components.project(run.encoded.points.all()))?;
    let caption = "Each row's components. Add them to the table, and any model can learn from them.";
    Outcome::new(report)
        .with_columns([PLACES_FILE, "Rows", caption], places)
        .with_table(
            ["loadings.csv", LOADINGS_TAB, "Each column's weight in each component."],
            loadings(components, &terms)?,
        )
        .with_model(model)
}

fn detail(model: &ReduceModel, terms: &[Coordinate]) -> String {
    let first = format!("The first alone has {}", percent(model.components.shares()[0]));
    let (Some(direction), None) = (model.components.directions().next(), model.encoder.picture()) else {
        return format!("{first}.");
    };
    let heaviest = heaviest(direction, terms, 3);
    let leading = heaviest.iter().filter(|(_, weight)| weight.abs() >= heaviest[0].1.abs() / 2.0);
    format!("{first}, and it follows {} most.", list(leading.map(|(name, _)| quoted(name))))
}

fn too_many(run: &ReduceAnalysis, kept: usize) -> Option<Warning> {
    let asked = run.settings.components.filter(|&asked| asked as usize > kept)?;
    let limit = if kept == run.table.rows() { "rows" } else { "columns that vary" };
    let message = format!("{asked} were asked for, but there can be no more than there are {limit}: {}.", count(kept));
    Some(Warning::new("truncated", "There are fewer components.", message))
}

fn scree_plots(scree: &[f64], kept: usize) -> Vec<Block> {
    let plot = |x: &str, shares: Vec<f64>| {
        let points = || shares.iter().zip(1..).map(|(&share, place)| [f64::from(place), share]);
        let series =
            vec![Series::new("Share", Mark::Line, points()), Series::new("Kept", Mark::Dots, points().take(kept))];
        Figure::Plot(Plot {
            x: Axis::new(x, Scale::Linear),
            y: Axis::new("Share of the variation", Scale::Share),
            series,
        })
    };
    vec![
        Block::new(
            "Scree plot",
            "What each component holds. Where the line flattens, the rest add little.",
            plot("Component", scree.to_vec()),
        ),
        Block::new(
            "Added up",
            "What the first components hold together.",
            plot("Components", cumulative_sums(scree).collect()),
        ),
    ]
}

fn heaviest(direction: &[f32], terms: &[Coordinate], limit: usize) -> Vec<(String, f64)> {
    let mut weights: Vec<(&Coordinate, f32)> = terms.iter().zip(direction.iter().copied()).collect();
    weights.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
    weights.into_iter().take(limit).map(|(term, weight)| (term.name.clone(), six_decimals(weight))).collect()
}

fn strongest(model: &ReduceModel, terms: &[Coordinate]) -> Block {
    let set = |((place, direction), &share): ((usize, &[f32]), &f64)| BarSet {
        title: format!("Component {}", place + 1),
        detail: format!("{} of the variation", percent(share)),
        bars: Bars { bars: heaviest(direction, terms, MAX_BARS), scale: Scale::Linear },
    };
    let sets = model.components.directions().enumerate().zip(model.components.shares()).take(MAX_SETS).map(set);
    let caption = "The columns that weigh most in each component. Those with opposite signs pull against each other.";
    Block::new("What the components are made of", caption, Figure::BarSets(sets.collect())).wide()
}

fn pictures(model: &ReduceModel, terms: &[Coordinate]) -> Option<Block> {
    let ReduceModel { encoder, components, .. } = model;
    let (side, pixels) = (encoder.picture()?.side, encoder.pixel_features());
    let draw = |(place, direction): (usize, &[f32])| {
        let mut weights = vec![0.0; encoder.pipeline().features().len()];
        terms.iter().zip(direction).for_each(|(term, &weight)| weights[term.feature] = weight);
        let largest = pixels.iter().map(|&pixel| weights[pixel].abs()).fold(f32::MIN_POSITIVE, f32::max);
        let shades = pixels.iter().map(|&pixel| (128.0 + 127.0 * (weights[pixel] / largest)) as u8);
        (format!("{}: {}", place + 1, percent(components.shares()[place])), shades.collect())
    };
    let average = (model.method == ReduceMethod::Pca)
        .then(|| ("Average".into(), encoder.draw(&encoder.values(&components.rebuild(&[])))));
    let images = average.into_iter().chain(components.directions().enumerate().map(draw)).take(MAX_PICTURES);
    let caption = "A component adds ink in some places and takes it away in others. Middle grey is no change.";
    Some(
        Block::new("The components as pictures", caption, Figure::Images(Images { side, images: images.collect() }))
            .wide(),
    )
}

/// Further digits of a weight are noise. Adding 0 takes the sign off a zero.
fn six_decimals(weight: f32) -> f64 {
    (f64::from(weight) * 1e6).round() / 1e6 + 0.0
}

fn loadings(components: &Components, terms: &[Coordinate]) -> Result<Table> {
    let names = Column::from_texts("column", ColumnType::Id, terms.iter().map(|term| Some(term.name.as_str())));
    let weights = components.directions().enumerate().map(|(place, direction)| {
        Column::from_numbers(column_name(place), direction.iter().map(|&weight| six_decimals(weight)).collect())
    });
    Table::new([names].into_iter().chain(weights).collect())
}
