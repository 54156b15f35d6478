//! A run while it trains, and after it was stopped or failed.

use gloo::timers::callback::Interval;
use js_sys::Date;
use kindling_recipe::Task;
use kindling_recipe::report::{Axis, Mark, Plot, Scale, Series};
use kindling_recipe::words::{plural, quoted};
use leptos::prelude::*;

use crate::components::{Problem, ProgressBar, Title};
use crate::figures::{Blocks, Drawing};
use crate::pages::table::start_label;
use crate::route::Place;
use crate::session::{Status, Training, session};

#[component]
pub fn TrainingView(training: Training) -> impl IntoView {
    let (status, jobs, interim) =
        (RwSignal::from(training.status.clone()), RwSignal::from(training.jobs.clone()), training.interim.clone());
    let predicts = training.recipe.task.predicts();
    let training = StoredValue::new(training);
    let heading = move || match status.get() {
        Status::Running => view! { <Running training /> }.into_any(),
        Status::Stopping => view! {
            <Title text="Keeping the best model so far…" detail="Training was stopped. This takes a moment." />
        }
        .into_any(),
        Status::Stopped => view! { <Ended training how="was stopped" /> }.into_any(),
        Status::Failed(error) => view! {
            <Ended training how="did not finish" />
            <Problem message=error.message />
        }
        .into_any(),
    };
    let curve = Memo::new(move |_| jobs.read().curve.clone());
    let figure = Signal::derive(move || {
        let curve = curve.get();
        let lines = [("Rows it learns from", curve.training), ("Rows kept aside", curve.validation)];
        let series = lines
            .into_iter()
            .filter(|(_, points)| !points.is_empty())
            .map(|(name, points)| Series::new(name, Mark::Line, points));
        let (x, y) = (Axis::new("Round", Scale::Linear), Axis::new("Error", Scale::Linear));
        let caption = match curve.label.as_str() {
            "" if !predicts || status.get() != Status::Running => return Vec::new(),
            "" => "It appears when the first model starts to learn.".into(),
            label => format!("{label}. Lower is better."),
        };
        vec![Drawing::new("Learning curve", &caption, "plot", &Plot { x, y, series: series.collect() })]
    });
    let so_far = Signal::derive(move || interim.get().map(|report| report.blocks()).unwrap_or_default());
    view! {
        {heading}
        <Blocks blocks=figure />
        <Blocks blocks=so_far />
    }
}

#[component]
fn Running(training: StoredValue<Training>) -> impl IntoView {
    let Training { jobs, started_at, recipe, .. } = training.get_value();
    let (jobs, now) = (RwSignal::from(jobs), RwSignal::new(Date::now()));
    StoredValue::new_local(Interval::new(1000, move || _ = now.try_set(Date::now())));
    let title = match recipe.task.predicts() {
        true => format!("Learning to predict {}", quoted(&recipe.target)),
        false => format!("{}…", recipe.task.about().title),
    };
    let share = Memo::new(move |_| jobs.read().share);
    let under_way = Memo::new(move |_| match jobs.read().labels().join(" · ") {
        labels if labels.is_empty() => "Getting ready…".into(),
        labels => labels,
    });
    let tally = move || {
        let seconds = ((now.get() - started_at) / 1000.0).floor();
        let elapsed = if seconds >= 1.0 { format!(" · {}", duration(seconds)) } else { String::new() };
        format!("{:.0}% · {} done{elapsed}", (share.get() * 100.0).floor(), plural(jobs.read().ended, "step"))
    };
    view! {
        <header class="heading">
            <div>
                <h1>{title}</h1>
                <p class="soft one-line">{under_way}</p>
            </div>
            <div class="actions">
                <button class="large" on:click=move |_| training.read_value().stop()>
                    "Stop"
                </button>
            </div>
        </header>
        <div>
            <ProgressBar label=doing(recipe.task) share />
            <small>{tally}</small>
        </div>
    }
}

#[component]
fn Ended(training: StoredValue<Training>, how: &'static str) -> impl IntoView {
    let Training { project, table, recipe, .. } = training.get_value();
    let change = move |_| {
        project.go(Place::table(table));
        session().discard_training(|_| true);
    };
    let (text, start) = (format!("{} {how}", doing(recipe.task)), start_label(recipe.task));
    view! {
        <Title text detail="Nothing was kept. Your data and settings are as you left them.">
            <button on:click=change>"Change settings"</button>
            <button class="primary" on:click=move |_| session().train(project, table, recipe.clone())>
                {start}
            </button>
        </Title>
    }
}

fn doing(task: Task) -> &'static str {
    if task.about().trains { "Training" } else { "The task" }
}

/// "0.4 s", "12 s", "3 min 5 s".
pub fn duration(seconds: f64) -> String {
    match seconds.round() as u64 {
        ..10 => format!("{}\u{a0}s", ((seconds * 10.0).round() / 10.0).max(0.1)),
        whole @ ..60 => format!("{whole}\u{a0}s"),
        whole => format!("{}\u{a0}min {}\u{a0}s", whole / 60, whole % 60),
    }
}
