//! A finished run: its verdict and warnings, over its tabs and Try it.

use std::sync::Arc;

use kindling_recipe::report::{Action, Warning};
use kindling_recipe::words::number;
use leptos::prelude::*;

use super::scoring::{SCORING_TAB, Scoring, ScoringView};
use super::{SavedRun, actions, exports, outputs, tools, training, try_it};
use crate::browser::to_indented_json;
use crate::components::{Banner, Tabs, shown_tab};
use crate::figures::{Blocks, Card, Report, RunLinks, Warnings};
use crate::pages::how_it_works::HowItWorks;
use crate::route::Place;

const RECIPE_TAB: &str = "Recipe";

#[component]
pub fn ReportView(run: SavedRun, report: Arc<Report>) -> impl IntoView {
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
    let time = record.as_ref().map(|record| format!(" Took {}.", training::duration(record.seconds)));
    let (verdict, detail) = (report.verdict.clone(), report.detail.clone());
    let warnings = report.warnings.clone();
    let task = record.map(|record| record.recipe.task).or_else(|| untrack(|| run.card.with(|card| card.task)));

    let content = move || match tab.get().as_str() {
        RECIPE_TAB => view! { <RecipeView run /> }.into_any(),
        SCORING_TAB => view! { <ScoringView scoring /> }.into_any(),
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
                <div class="soft">{detail}{time}" "{task.map(|task| view! { <HowItWorks task /> })}</div>
            </div>
            <actions::Actions run scoring />
        </header>
        <Remarks run warnings threshold />
        <exports::SampleNote run />
        <Tabs project=run.project place=Place::run(run.id) titles shown=tab />
        <div class:with-panel=has_model>
            <div class="stack">{content}</div>
            {has_model.then(|| view! { <try_it::TryIt run /> })}
        </div>
    }
}

/// The report stays as it was scored, so a threshold that was changed since is pointed out.
#[component]
fn Remarks(run: SavedRun, warnings: Vec<Warning>, threshold: Memo<Option<f64>>) -> impl IntoView {
    let scored_at = untrack(|| run.record()).map(|record| record.scored_threshold.unwrap_or(0.5));
    let changed = Memo::new(move |_| threshold.get().filter(|now| scored_at.is_some_and(|then| then != *now)));
    let rescore = move || {
        if let Some(record) = untrack(|| run.record()) {
            run.apply(Action::Retrain(Box::new(record.recipe)));
        }
    };
    move || {
        let mut warnings = warnings.clone();
        let note = changed.get().map(|threshold| {
            warnings.retain(|warning| {
                !warning.remedy.as_ref().is_some_and(|remedy| matches!(remedy.action, Action::UseThreshold(_)))
            });
            let text = format!(
                "The model now uses a threshold of {}. The scores here are from before that change, except under \
                 the slider.",
                number(threshold)
            );
            view! { <Banner text action="Score it again" on_act=rescore /> }
        });
        view! {
            <Warnings warnings on_remedy=move |action| run.apply(action) />
            {note}
        }
    }
}

#[component]
fn RecipeView(run: SavedRun) -> impl IntoView {
    view! {
        <Card
            title="Recipe"
            caption="Every choice behind this result. On the same file it always gives the same result, here or with \
            the kindling command."
        >
            <pre class="code scrolls" tabindex="0">
                {move || run.record().map(|record| to_indented_json(&record.recipe))}
            </pre>
        </Card>
    }
}
