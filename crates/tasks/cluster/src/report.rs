//! The outcome: the model, the report and the result tables.

use kindling_learn::cluster::{Assignment, ClusterFit, Clustering, uses_cosine};
use kindling_recipe::Result;
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::{Block, Figure, Report, Section, Stat};
use kindling_recipe::tasks::cluster::{ClusterMethod, ClusterSettings, Distance, Silhouette};
use kindling_recipe::words::{count, number, percent, plural};
use kindling_runtime::Outcome;
use kindling_table::{Column, Table};
use serde_json::json;

use super::model::ClusterDescription;
use super::profiles::Profiles;
use super::selection::{self, ScoreOfK, Silhouettes, inertia_of};
use super::tools::{NAMES_TAB, NUMBER_TAB, STEPS_TAB};
use super::{ClusterAnalysis, ClusterModel, Iteration, figures, name_of, restarts, typical, warnings};

pub(super) fn conclude(
    run: &ClusterAnalysis,
    trials: &[ScoreOfK],
    fit: ClusterFit,
    steps: Vec<Iteration>,
) -> Result<Outcome> {
    let ClusterAnalysis { table, settings, encoded, projection } = run;
    let members = fit.clustering.assign(encoded.points.all());
    let k = fit.clustering.centroids().count();
    let (places, sizes) = largest_first(&members, k);
    let clusters: Vec<u32> = members.iter().map(|member| places[member.cluster as usize]).collect();
    let profiles = Profiles::new(&encoded.encoder, table, &clusters, &sizes)?;
    let cluster =
        |place| ClusterDescription { name: name_of(&settings.names, place), description: profiles.sentence(place) };
    let model = ClusterModel {
        method: settings.method,
        cosine: uses_cosine(settings),
        rows: table.rows() as u32,
        encoder: encoded.encoder.clone(),
        clustering: fit.clustering.clone(),
        clusters: (0..k).map(cluster).collect(),
        places,
        projection: projection.clone(),
        steps,
        compared: trials.len() as u32,
    };
    super::check_names(&model.clusters.iter().map(|cluster| cluster.name.clone()).collect::<Vec<_>>())?;

    let separation = Silhouettes::of(encoded.points.all(), &members, k, settings.silhouette);
    let (inertia, total) = (inertia_of(&members), total_inertia(run)?);
    let explained = if total > 0.0 { (1.0 - inertia / total).clamp(0.0, 1.0) } else { 0.0 };
    let mut metrics = vec![
        ("k", json!(k)),
        ("sizes", json!(sizes)),
        ("within_squares", json!(inertia)),
        ("explained", json!(explained)),
        ("silhouette", json!(separation.overall)),
        ("silhouette_distance", json!(settings.silhouette.key())),
        ("iterations", json!(fit.iterations)),
    ];
    metrics.extend((settings.method == ClusterMethod::Mixture).then(|| ("bic", json!(fit.loss))));
    metrics.extend((!trials.is_empty()).then(|| ("suggested_k", json!(selection::suggested(settings, trials)))));

    let overview = [
        figures::map(&model, &encoded.points, &members),
        figures::summary(&model, &sizes),
        model.sizes_block(&sizes),
        figures::separations(&model, &separation),
        stats(run, &fit, separation.overall, inertia, explained),
    ];
    let mut apart = figures::differences(&model, &profiles, &sizes);
    apart.push(typical::block(&model, table, &encoded.points, &members));
    let mut sections = vec![("Groups", overview.into()), ("What sets them apart", apart)];
    sections.extend(figures::tree(&model, &sizes).map(|tree| ("Tree", vec![tree])));
    sections.extend((!trials.is_empty()).then(|| (NUMBER_TAB, selection::blocks(settings, trials, k, table.rows()))));
    sections.extend([(NAMES_TAB, Vec::new()), (STEPS_TAB, Vec::new())]);
    let report = Report {
        verdict: format!("The {} fall into {}", plural(table.rows(), "row"), plural(k, "group")),
        detail: detail(settings, trials, k, separation.overall),
        metrics: metrics.into_iter().map(|(key, value)| (key.into(), value)).collect(),
        warnings: warnings::all(run, &fit, selection::wanted(settings, trials), &sizes),
        sections: sections.into_iter().map(|(title, blocks)| Section { title: title.into(), blocks }).collect(),
    };
    Outcome::new(report)
        .with_columns(
            ["clusters.csv", "Rows", "Each row's group, and how well it fits there."],
            model.tabulate("cluster", &members)?,
        )
        .with_table(["groups.csv", NAMES_TAB, "Each group's size, and what sets it apart."], listing(&model, &sizes)?)
        .with_model(model)
}

/// For each fitted cluster, its place by falling size, and the sizes in that order.
fn largest_first(members: &[Assignment], k: usize) -> (Vec<u32>, Vec<usize>) {
    let mut sizes = vec![0; k];
    members.iter().for_each(|member| sizes[member.cluster as usize] += 1);
    let mut order: Vec<usize> = (0..k).collect();
    order.sort_by_key(|&found| std::cmp::Reverse(sizes[found]));
    let mut places = vec![0; k];
    (0..).zip(&order).for_each(|(place, &found)| places[found] = place);
    (places, order.into_iter().map(|found| sizes[found]).collect())
}

/// The squares within one cluster of all the rows.
fn total_inertia(run: &ClusterAnalysis) -> Result<f64> {
    let distance = if uses_cosine(&run.settings) { Distance::Cosine } else { Distance::Euclidean };
    let settings = ClusterSettings { method: ClusterMethod::Bisecting, distance, ..ClusterSettings::default() };
    Ok(Clustering::fit(run.encoded.points.all(), &settings, 1, 0, &mut |_, _| {}, &mut |_| {})?.loss)
}

fn detail(settings: &ClusterSettings, trials: &[ScoreOfK], k: usize, silhouette: f64) -> String {
    let best =
        if settings.method == ClusterMethod::Mixture { "fit the rows best" } else { "are the most clearly separated" };
    let suggested = selection::suggested(settings, trials);
    let chosen = format!("Of the numbers from 2 to {}, {suggested} groups {best}. ", trials.len());
    // The bands of Kaufman and Rousseeuw (1990). Squaring the distances turns a score s into about 1 - (1 - s)².
    let squared = settings.silhouette == Silhouette::Squared;
    let clarity = match if squared { 1.0 - (1.0 - silhouette).sqrt() } else { silhouette } {
        _ if k == 1 => return "With one group there is nothing to tell apart.".into(),
        0.7.. => "stand far apart",
        0.5.. => "stand clearly apart",
        0.25.. => "differ, but blend at their edges",
        _ => "overlap a good deal, so take them as a way to slice the rows rather than as natural kinds",
    };
    format!("{}The groups {clarity} (silhouette {silhouette:.2}).", if trials.len() > 2 { &chosen } else { "" })
}

fn stats(run: &ClusterAnalysis, fit: &ClusterFit, silhouette: f64, inertia: f64, explained: f64) -> Block {
    let ClusterAnalysis { settings, table, .. } = run;
    let units = match (uses_cosine(settings), settings.standardize) {
        (true, _) => "with each row scaled to a length of 1",
        (false, true) => "in standardised units",
        (false, false) => "in the columns' own units",
    };
    let by = Silhouettes::method(settings.silhouette, table.rows());
    let starts = plural(restarts(settings) as usize, "start");
    let stats = vec![
        Stat::new(
            "Silhouette",
            format!("{silhouette:.2}"),
            format!("From -1 to 1; near 0 the groups overlap. By {by}."),
        ),
        Stat::new("Variation explained", percent(explained), "How much of the rows' differences lies between groups."),
        Stat::new("Within-group squares", number(inertia), format!("The squared distances to the centres, {units}.")),
        Stat::new(
            "Iterations",
            count(fit.iterations as usize),
            format!("Of {}, in the best of {starts}.", settings.method.label()),
        ),
    ];
    Block::new("Scores", "", Figure::Stats(stats)).wide()
}

fn listing(model: &ClusterModel, sizes: &[usize]) -> Result<Table> {
    let texts = |name, kind, text: fn(&ClusterDescription) -> &String| {
        Column::from_texts(name, kind, model.clusters.iter().map(|cluster| Some(text(cluster).as_str())))
    };
    Table::new(vec![
        texts("cluster", ColumnType::Category, |cluster| &cluster.name),
        Column::from_numbers("rows", sizes.iter().map(|&rows| rows as f64).collect()),
        texts("description", ColumnType::Text, |cluster| &cluster.description),
    ])
}
