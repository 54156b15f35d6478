//! The project's runs side by side: their scores, and how their recipes differ.

use std::collections::BTreeSet;

use kindling_recipe::learners::Learner;
use kindling_recipe::options::Validation;
use kindling_recipe::report::{Bars, Heading, Scale, TextRow, TextTable, Tone};
use kindling_recipe::settings::{Setting, Values};
use kindling_recipe::steps::Step;
use kindling_recipe::words::{list, quoted};
use kindling_recipe::{Catalogue, Metric, Part, Task};
use leptos::prelude::*;

use crate::components::form::spell;
use crate::components::{Empty, Title};
use crate::figures::{Blocks, Drawing};
use crate::project::RunRecord;
use crate::session::OpenProject;

type TitledRun = (String, RunRecord);

#[component]
pub fn ComparePage(project: OpenProject) -> impl IntoView {
    let runs = Memo::new(move |_| {
        project.with(|project| {
            project.runs.iter().filter_map(|run| Some((run.title.clone(), run.record.clone()?))).collect::<Vec<_>>()
        })
    });
    move || {
        // Only runs of one task and target can be compared.
        let mut groups: Vec<Vec<TitledRun>> = Vec::new();
        for run in runs.get() {
            let aim = |run: &TitledRun| (run.1.recipe.task, run.1.recipe.target.clone());
            match groups.iter_mut().find(|group| aim(&group[0]) == aim(&run)) {
                Some(group) => group.push(run),
                None => groups.push(vec![run]),
            }
        }
        if groups.is_empty() {
            return view! {
                <Empty title="There is nothing to compare yet">
                    <p>"Once there are two results, they appear here side by side."</p>
                </Empty>
            }
            .into_any();
        }
        let blocks: Vec<_> = groups.iter().flat_map(|group| compare(group)).collect();
        view! {
            <Title
                text="Compare results"
                detail="Scores are only comparable where the table and the validation are the same."
            />
            <Blocks blocks />
        }
        .into_any()
    }
}

fn compare(runs: &[TitledRun]) -> Vec<Drawing> {
    let recipe = &runs[0].1.recipe;
    // The first ranks the runs.
    let metrics: &[Metric] = match recipe.task {
        Task::Classify => &[Metric::Auc, Metric::Accuracy, Metric::F1, Metric::LogLoss],
        Task::Regress => &[Metric::R2, Metric::Rmse, Metric::Mae],
        _ => &[],
    };
    let predicts = recipe.task.predicts();
    let rank = |record: &RunRecord| record.summary.metrics.get(metrics.first()?.key()).copied();
    let best = runs.iter().filter_map(|(_, record)| rank(record)).fold(f64::MIN, f64::max);
    let described: Vec<_> = runs.iter().map(|(_, record)| describe(record)).collect();
    let row = |((title, record), own): (&TitledRun, &BTreeSet<String>)| {
        let scores = metrics
            .iter()
            .map(|metric| record.summary.metrics.get(metric.key()).map_or("–".into(), |&score| metric.show(score)));
        let differences: Vec<_> =
            own.iter().filter(|choice| !described.iter().all(|other| other.contains(*choice))).cloned().collect();
        let differences = if differences.is_empty() { "–".into() } else { differences.join(". ") };
        let cells = [title.clone(), if predicts { &record.summary.learner } else { &record.summary.verdict }.clone()]
            .into_iter()
            .chain(scores)
            .chain([record.summary.warnings.to_string(), differences]);
        TextRow {
            cells: cells.collect(),
            tone: if runs.len() > 1 && rank(record) == Some(best) { Tone::Best } else { Tone::Plain },
        }
    };
    let scores = metrics.iter().map(|metric| Heading::number(metric.label(), metric.help(None)));
    let headings = ["Result", if predicts { "Best model" } else { "What it found" }]
        .map(Heading::text)
        .into_iter()
        .chain(scores)
        .chain([Heading::number("Warnings", ""), Heading::text("What differs")]);
    let table = TextTable { headings: headings.collect(), rows: runs.iter().zip(&described).map(row).collect() };
    if !predicts {
        return vec![Drawing::new(recipe.task.about().title, "", "table", &table)];
    }
    let bars = runs.iter().filter_map(|(title, record)| Some((title.clone(), rank(record)?))).collect();
    let chart = Drawing::new(metrics[0].label(), "Higher is better.", "bars", &Bars { bars, scale: Scale::Linear });
    let title = format!("Results that predict {}", quoted(&recipe.target));
    [Drawing::new(&title, "", "table", &table)].into_iter().chain((runs.len() > 1).then_some(chart)).collect()
}

/// Each choice in a run's recipe as it was scored, in words.
fn describe(RunRecord { recipe, scored_threshold, .. }: &RunRecord) -> BTreeSet<String> {
    let mut options = recipe.options.clone();
    options.remove("threshold");
    options.extend(scored_threshold.map(|threshold| ("threshold".into(), threshold.into())));
    let mut choices = BTreeSet::from([format!("Table {}", recipe.data)]);
    choices.extend(recipe.ignore.iter().map(|column| format!("Without {}", quoted(column))));
    choices.extend(recipe.keep.iter().map(|column| format!("With {}", quoted(column))));
    choices.extend(recipe.features.iter().filter_map(describe_part::<Step>));
    choices.extend(recipe.models.iter().filter_map(describe_part::<Learner>));
    choices.extend(recipe.validation.iter().filter_map(describe_part::<Validation>));
    choices.extend(describe_values(&options, &(recipe.task.about().settings)()));
    choices
}

fn describe_part<C: Catalogue>(part: &Part) -> Option<String> {
    let entry = C::entry(&part.kind).ok()?;
    let searched = part
        .search
        .iter()
        .map(|(key, tried)| (key.clone(), tried.iter().map(spell).collect::<Vec<_>>().join(" or ").into()));
    let mut details = describe_values(&part.values.clone().into_iter().chain(searched).collect(), &entry.settings);
    details.extend((!part.columns.is_empty()).then(|| format!("on {}", list(part.columns.iter().cloned()))));
    Some(if details.is_empty() { entry.label.into() } else { format!("{} ({})", entry.label, details.join(", ")) })
}

fn describe_values(values: &Values, settings: &[Setting]) -> Vec<String> {
    settings
        .iter()
        .filter_map(|setting| Some(format!("{}: {}", setting.label, spell(values.get(setting.key)?))))
        .collect()
}
