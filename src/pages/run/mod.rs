//! A run: in training, or finished, with its verdict, its report and its model to try.

mod actions;
mod exports;
mod outputs;
mod pad;
mod report;
mod saved;
mod scoring;
mod tools;
mod training;
mod try_it;

use std::sync::Arc;

use kindling_recipe::model::ModelCard;
use kindling_recipe::words::{plural, quoted};
use leptos::prelude::*;

use crate::browser::blob_json;
use crate::components::{Busy, Empty, loaded};
use crate::figures::Report;
use crate::latest::Latest;
use crate::route::Place;
use crate::session::{OpenProject, session};
use report::ReportView;
use saved::{SavedRun, deleted};

#[component]
pub fn RunPage(project: OpenProject, id: u32) -> impl IntoView {
    let finished = Memo::new(move |_| project.with(|project| project.run(id).is_some()));
    let training = Memo::new(move |_| {
        session().training.get().filter(|training| training.project == project && training.run == id)
    });
    move || match finished.get() {
        true => view! { <Finished run=SavedRun::new(project, id) /> }.into_any(),
        false => match training.get() {
            Some(training) => view! { <training::TrainingView training /> }.into_any(),
            None => view! {
                <Empty title="There is no result here">
                    <p>
                        "It was deleted, or it was cut short. Your data and settings are still in the project."
                    </p>
                    <a href=project.href(Place::Start)>"Back to the project"</a>
                </Empty>
            }
            .into_any(),
        },
    }
}

#[component]
fn Finished(run: SavedRun) -> impl IntoView {
    let blob = untrack(|| run.record()).and_then(|record| run.project.peek(|project| project.blob(&record.report)));
    let report = Latest::new(move || {
        let (blob, card) = (blob.clone(), blob.is_none().then(|| run.card.get()).flatten());
        async move {
            Ok(match (blob, card) {
                (Some(blob), _) => {
                    Some(Arc::new(blob_json(&blob).await.map_err(|error| error.within("The report is damaged"))?))
                }
                (None, Some(card)) => Some(Arc::new(describe(&*card?))),
                (None, None) => None,
            })
        }
    });
    loaded(report, move |report| match report {
        Some(report) => view! { <ReportView run report /> }.into_any(),
        None => view! { <Busy /> }.into_any(),
    })
}

/// What can be said of a model that came without its report.
fn describe(card: &ModelCard) -> Report {
    if !card.task.predicts() {
        let detail = format!("{}, made from {}.", card.learner, plural(card.trained_rows, "row"));
        return Report { verdict: format!("A saved model: {}", card.task.about().title), detail, ..Report::default() };
    }
    Report {
        verdict: format!("This model predicts {}", quoted(&card.target)),
        detail: format!(
            "{}, trained on {} and {}.",
            card.learner,
            plural(card.trained_rows, "row"),
            plural(card.inputs.len(), "column")
        ),
        ..Report::default()
    }
}
