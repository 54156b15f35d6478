//! The one list of tasks.

use kindling_features::columns::reason;
use kindling_recipe::Task;
use kindling_recipe::model::LeftOut;
use kindling_recipe::report::Section;
use kindling_recipe::tasks::Suggestions;
use kindling_runtime::{ModelKind, Outcome, Runner};
use kindling_table::Table;

/// The code of a task.
pub fn runner(task: Task) -> Runner {
    match task {
        Task::Classify | Task::Regress => kindling_task_predict::RUNNER,
        Task::Embed => kindling_task_embed::RUNNER,
        Task::Topics => Runner { extend: add_topic_network, ..kindling_task_topics::RUNNER },
        Task::Annotate => kindling_task_annotate::RUNNER,
        Task::Cluster => kindling_task_cluster::RUNNER,
        Task::Reduce => kindling_task_reduce::RUNNER,
        Task::Anomalies => kindling_task_anomalies::RUNNER,
        Task::Forecast => kindling_task_forecast::RUNNER,
        Task::Recommend => kindling_task_recommend::RUNNER,
        Task::Baskets => kindling_task_baskets::RUNNER,
        Task::Sequences => kindling_task_sequences::RUNNER,
        Task::Graph => kindling_task_graph::RUNNER,
        Task::Stream => kindling_task_stream::RUNNER,
    }
}

pub(crate) fn model_kinds() -> impl Iterator<Item = ModelKind> {
    Task::ALL.iter().filter_map(|&task| runner(task).model)
}

/// Before the last tab, which is about quality. Topics that share no word make no network.
fn add_topic_network(outcome: &mut Outcome) {
    if let Some(Ok(picture)) = outcome.table("topics.csv").map(kindling_task_graph::topic_picture) {
        let sections = &mut outcome.report.sections;
        sections.insert(sections.len() - 1, Section { title: "Network".into(), blocks: vec![picture] });
    }
}

/// How well each task suits this table, and how its form starts.
pub fn suggest(table: &Table) -> Suggestions {
    let mut tasks: Vec<_> = Task::ALL.iter().filter_map(|&task| Some((task, runner(task).suggest?(table)))).collect();
    tasks.sort_by(|a, b| b.1.fit.total_cmp(&a.1.fit));
    let left_out = table.columns().iter().filter_map(|column| {
        reason(column).map(|reason| LeftOut { column: column.name().into(), reason: reason.words()[0].into() })
    });
    Suggestions { tasks, left_out: left_out.collect() }
}
