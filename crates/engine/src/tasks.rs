//! Which code runs each task.

use kindling_recipe::model::LeftOut;
use kindling_recipe::tasks::{Suggestion, Suggestions};
use kindling_recipe::{Result, Task};
use kindling_table::Table;

use crate::columns::reason;
use crate::plan::{Bench, Schedule};
use crate::{Study, supervised};

pub(crate) struct Runner {
    pub schedule: fn(&Study) -> Result<Box<dyn Schedule>>,
    pub bench: fn(&Study) -> Result<Box<dyn Bench>>,
    pub suggest: Option<fn(&Table) -> Suggestion>,
}

pub(crate) fn runner(task: Task) -> Runner {
    match task {
        Task::Classify | Task::Regress => Runner {
            schedule: |study| Ok(Box::new(supervised::Contest::new(study)?)),
            bench: |study| Ok(Box::new(supervised::Workshop::new(study)?)),
            suggest: None,
        },
        Task::Embed => Runner::of::<crate::embed::Embed>(),
        Task::Annotate => Runner::of::<crate::annotate::Annotating>(),
        Task::Cluster => Runner::of::<crate::cluster::Cluster>(),
        Task::Graph => Runner::of::<crate::graph::Exploring>(),
        Task::Reduce => Runner::of::<crate::reduce::Reduce>(),
        Task::Forecast => Runner::of::<crate::forecast::Forecasting>(),
        Task::Recommend => Runner::of::<crate::recommend::Recommending>(),
        Task::Baskets => Runner::of::<crate::baskets::BasketAnalysis>(),
        Task::Sequences => Runner::of::<crate::sequences::PathAnalysis>(),
        Task::Stream => Runner::of::<crate::stream::Windowing>(),
        Task::Topics => Runner::of::<crate::topics::Topics>(),
        Task::Anomalies => Runner::of::<crate::anomalies::Anomalies>(),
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
