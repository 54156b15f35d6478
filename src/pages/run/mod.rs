//! A run: in training, or finished, with its verdict, its report and its model to try.

mod actions;
mod exports;
mod kept;
mod outputs;
mod pad;
mod scoring;
mod tools;
mod training;
mod try_it;

use std::sync::Arc;

use kindling_recipe::model::ModelCard;
use kindling_recipe::report::Action;
use kindling_recipe::words::{number, plural, quoted};
use leptos::prelude::*;

use super::table::HowItWorks;
use super::workspace::shown_tab;
use crate::browser::{blob_json, to_indented_json};
use crate::components::{Busy, Empty, Tabs, loaded};
use crate::figures::{Blocks, Card, Report, RunLinks, Warnings};
use crate::latest::Latest;
use crate::route::Place;
use crate::session::{OpenProject, session};
use kept::{KeptRun, deleted};
use scoring::Scoring;

const RECIPE_TAB: &str = "Recipe";
const SCORING_TAB: &str = "Scored file";

#[component]
pub fn RunPage(project: OpenProject, id: u32) -> impl IntoView {
    let finished = Memo::new(move |_| project.with(|project| project.run(id).is_some()));
    let training = Memo::new(move |_| {
        session().training.get().filter(|training| training.project == project && training.run == id)
    });
    move || match finished.get() {
        true => view! { <Finished run=KeptRun::new(project, id) /> }.into_any(),
        false => match training.get() {
            Some(training) => view! { <training::TrainingView training /> }.into_any(),
            None => view! {
                <Empty title="There is no result here">
                    <p>
                        "It was deleted, or its training was cut short. Your data and settings are still in the \
                         project."
                    </p>
                    <a href=project.href(Place::Start)>"Back to the project"</a>
                </Empty>
            }
            .into_any(),
        },
    }
}

#[component]
fn Finished(run: KeptRun) -> impl IntoView {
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
        let detail = format!("{}, trained on {}.", card.learner, plural(card.trained_rows, "row"));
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

#[component]
fn ReportView(run: KeptRun, report: Arc<Report>) -> impl IntoView {
    let threshold = Memo::new(move |_| run.card.with(|card| card.threshold).flatten());
    provide_context(RunLinks {
        table: Callback::new(move |()| run.source()),
        threshold,
        use_threshold: Callback::new(move |threshold| run.apply(Action::UseThreshold(threshold))),
    });
    let (record, scoring) = (untrack(|| run.record()), Scoring::new(run));
    let has_model = run.model.read_untracked().is_some();
    let outputs = record.iter().flat_map(|record| &record.outputs).filter(|kept| kept.output.read.is_some());
    let (outputs, tools) = (StoredValue::new(outputs.cloned().collect::<Vec<_>>()), Memo::new(move |_| run.tools()));
    let sections: Vec<_> = report.sections.iter().map(|section| section.title.clone()).collect();
    let last = [(record.is_some(), RECIPE_TAB), (has_model, SCORING_TAB)];
    let titles = Signal::derive(move || {
        let (mut titles, of_tools) = (sections.clone(), tools.get().into_iter().filter_map(|tool| tool.tab));
        let of_outputs = outputs.get_value().into_iter().map(|kept| kept.output.title);
        for title in of_tools.chain(of_outputs).chain(last.iter().filter(|tab| tab.0).map(|tab| tab.1.into())) {
            if !titles.contains(&title) {
                titles.push(title);
            }
        }
        titles
    });
    let tab = shown_tab(titles);
    let time = record.as_ref().map(|record| format!(" Trained in {}.", training::duration(record.seconds)));
    let (verdict, detail) = (report.verdict.clone(), report.detail.clone());

    // The report stays as it was scored, so a threshold that was changed since is pointed out.
    let scored_at = record.as_ref().map(|record| record.scored_threshold);
    let changed =
        Memo::new(move |_| threshold.get().filter(|now| scored_at.is_some_and(|then| then.unwrap_or(0.5) != *now)));
    let warnings = report.warnings.clone();
    let remedy = move |action| run.apply(action);
    let warnings = move || {
        let asks_for_threshold = |warning: &kindling_recipe::report::Warning| {
            warning.remedy.as_ref().is_some_and(|remedy| matches!(remedy.action, Action::UseThreshold(_)))
        };
        let warnings = warnings
            .iter()
            .filter(|warning| changed.get().is_none() || !asks_for_threshold(warning))
            .cloned()
            .collect();
        view! { <Warnings warnings on_remedy=remedy /> }
    };
    let threshold_note = move || {
        let text = format!(
            "The model now uses a threshold of {}. The scores here are from before that change, except under \
             the slider.",
            number(changed.get()?)
        );
        let rescore = move |_| {
            untrack(|| run.record()).into_iter().for_each(|record| run.apply(Action::Retrain(Box::new(record.recipe))))
        };
        Some(view! {
            <div class="banner note">
                <p role="status">{text}</p>
                <button on:click=rescore>"Score it again"</button>
            </div>
        })
    };
    let content = move || match tab.get().as_str() {
        RECIPE_TAB => view! { <RecipeView run /> }.into_any(),
        SCORING_TAB => view! { <scoring::ScoringView scoring /> }.into_any(),
        title => {
            let blocks = report
                .sections
                .iter()
                .filter(|section| section.title == title)
                .flat_map(|section| section.blocks.clone());
            let (blocks, title) = (blocks.collect::<Vec<_>>(), title.to_owned());
            let tables = outputs.get_value().into_iter().filter(|kept| kept.output.title == title);
            let tables = tables.map(|kept| view! { <outputs::OutputView run kept /> }).collect_view();
            let own =
                move || tools.get().into_iter().filter(|tool| tool.tab.as_ref() == Some(&title)).collect::<Vec<_>>();
            view! {
                <For each=own key=|tool| tool.key.clone() children=move |tool| view! { <tools::TabTool run tool /> } />
                <Blocks blocks />
                {tables}
            }
            .into_any()
        }
    };
    view! {
        <header class="heading">
            <div>
                <h1>{verdict}</h1>
                <p class="soft">{detail}{time}</p>
            </div>
            <actions::Actions run scoring />
        </header>
        {warnings}
        {threshold_note}
        <exports::SampleNote run />
        <Tabs project=run.project place=Place::run(run.id) titles shown=tab />
        <div class:with-panel=has_model>
            <div class="stack">{content}</div>
            {has_model.then(|| view! { <try_it::TryIt run /> })}
        </div>
    }
}

#[component]
fn RecipeView(run: KeptRun) -> impl IntoView {
    view! {
        {untrack(|| run.record()).map(|record| view! { <HowItWorks task=record.recipe.task /> })}
        <Card
            title="Recipe"
            caption="Everything that decided this run. On the same file it always gives the same result, here \
            or with the kindling command."
        >
            <pre class="code scrolls" tabindex="0">
                {move || run.record().map(|record| to_indented_json(&record.recipe))}
            </pre>
        </Card>
    }
}
