//! Score a file: a prediction for each of its rows, and the model's scores if it has the answers.

use std::sync::Arc;

use kindling_recipe::explore::View;
use kindling_recipe::read::{Override, ReadOptions, TableInfo, sql_name};
use kindling_recipe::report::Action;
use kindling_recipe::words::quoted;
use leptos::prelude::*;

use super::{SavedRun, deleted};
use crate::background::{BackgroundTask, TaskState};
use crate::components::{Doubts, FileButton, Grid, Problem, ProgressBar, ReadDialog, download_csv};
use crate::figures::{Blocks, Report, Warnings};
use crate::route::Place;
use crate::session::{NamedFile, Upload, session, take_documents};
use crate::workers::Table;

pub const SCORING_TAB: &str = "Scored file";

#[derive(Clone, Copy)]
pub struct Scoring {
    run: SavedRun,
    upload: RwSignal<Option<Upload>>,
    share: RwSignal<f64>,
    task: BackgroundTask<(Table, Arc<TableInfo>, Arc<Report>)>,
}

impl Scoring {
    pub(super) fn new(run: SavedRun) -> Self {
        let this = Self { run, upload: RwSignal::new(None), share: RwSignal::new(0.0), task: BackgroundTask::new() };
        // Predictions on screen must be those of the model as it now is.
        Effect::watch(move || run.model.track(), move |(), _, _| this.start(), false);
        this
    }

    pub fn score_files(self, mut files: Vec<NamedFile>) {
        session().attempt(async move {
            let texts = take_documents(&mut files).await?;
            let upload = texts.or_else(|| (!files.is_empty()).then(|| Upload::new(&files.iter().collect::<Vec<_>>())));
            // The result may have been left while the documents were read.
            if let Some(upload) = upload.filter(|_| !self.upload.is_disposed()) {
                self.score(upload);
            }
            Ok(())
        });
    }

    fn score(self, upload: Upload) {
        self.upload.set(Some(upload));
        self.run.project.go(Place::run(self.run.id).with_tab(SCORING_TAB));
        self.start();
    }

    fn name(self) -> String {
        self.upload.get_untracked().map(|upload| upload.name).unwrap_or_default()
    }

    fn start(self) {
        let Some(upload) = self.upload.get_untracked() else { return };
        let (model, share) = (self.run.model.get_untracked().ok_or_else(deleted), self.share);
        share.set(0.0);
        let share = share.into();
        self.task.start(async move {
            let (table, report) = model?.score(upload.files, &upload.blob, upload.read, share).await?;
            Ok((table.clone(), table.info().await?, Arc::new(report)))
        });
    }
}

#[component]
pub fn ScoringView(scoring: Scoring) -> impl IntoView {
    let changing = RwSignal::new(false);
    let reread = move |read: ReadOptions| {
        if let Some(upload) = scoring.upload.get_untracked() {
            scoring.score(Upload { read, ..upload });
        }
    };
    let cancel = move |_| {
        scoring.task.stop();
        scoring.upload.set(None);
    };
    let content = move || match scoring.task.state() {
        TaskState::Idle | TaskState::Stopped => view! { <Invitation scoring /> }.into_any(),
        TaskState::Running => view! {
            <div class="banner reading">
                <p>{format!("Scoring {}", quoted(&scoring.name()))}</p>
                <ProgressBar label="Scoring" share=scoring.share />
                <button on:click=cancel>"Cancel"</button>
            </div>
        }
        .into_any(),
        TaskState::Failed(error) => view! {
            <Problem message=format!("{} was not scored. {error}", quoted(&scoring.name()))>
                <button on:click=move |_| changing.set(true)>"Change how it is read"</button>
            </Problem>
            <Invitation scoring />
        }
        .into_any(),
        TaskState::Done((table, info, report)) => view! { <Scored scoring table info report changing /> }.into_any(),
    };
    view! {
        {content}
        <ReadDialog upload=scoring.upload open=changing on_apply=reread />
    }
}

#[component]
fn Scored(
    scoring: Scoring,
    table: Table,
    info: Arc<TableInfo>,
    report: Arc<Report>,
    changing: RwSignal<bool>,
) -> impl IntoView {
    let (project, upload) = (scoring.run.project, scoring.upload.get_untracked());
    let (view, saved, file) = (RwSignal::new(View::default()), table.clone(), sql_name(&scoring.name()) + " scored");
    let trained_on = untrack(|| scoring.run.record()).and_then(|record| project.upload(record.table));
    let flattered = (!report.metrics.is_empty() && trained_on == upload).then(|| {
        view! { <p class="banner note">"The model learnt from these very rows, so the scores here flatter it."</p> }
    });
    let reading = info.reading.clone();
    let on_override = Callback::new(move |offer: Override| {
        if let Some(upload) = scoring.upload.get_untracked() {
            scoring.score(Upload { read: offer.applied_to(upload.read.clone()), ..upload });
        }
    });
    let open = move |_: Action| upload.iter().for_each(|upload| session().add_table(project, upload.clone()));
    let download = move |_| download_csv(saved.clone(), view.get_untracked(), file.clone());
    view! {
        <header class="heading">
            <div>
                <h2>{report.verdict.clone()}</h2>
                <p class="soft">
                    <bdi>{scoring.name()}</bdi>
                    {format!(". {} ", report.detail)}
                    <button class="link" on:click=move |_| changing.set(true)>
                        "Change how it is read"
                    </button>
                </p>
            </div>
            <button class="primary" on:click=download>
                "Download predictions"
            </button>
        </header>
        {flattered}
        <Doubts reading changing on_override />
        <Warnings warnings=report.warnings.clone() on_remedy=open />
        <div class="stack result-grid">
            <Grid table info label="Predictions" view target="prediction" />
        </div>
        <Blocks blocks=report.blocks() />
    }
}

#[component]
fn Invitation(scoring: Scoring) -> impl IntoView {
    let project = scoring.run.project;
    let needs = move || scoring.run.card.with(|card| card.scoring.clone());
    let table = move |(id, name): (u32, String)| {
        view! {
            <button on:click=move |_| {
                project.upload(id).into_iter().for_each(|upload| scoring.score(upload))
            }>"Score "<bdi>{name}</bdi></button>
        }
    };
    let tables = move || {
        project.with(|project| project.tables.iter().map(|table| (table.id, table.name.clone())).collect::<Vec<_>>())
    };
    view! {
        <div class="drop">
            <h2>"Get an answer for every row of a file"</h2>
            <p class="soft">{needs}</p>
            <FileButton
                label="Choose a file to score"
                class="button primary large"
                on_files=move |files| scoring.score_files(files)
            />
            <div class="row wrap">
                <For each=tables key=Clone::clone children=table />
            </div>
        </div>
    }
}
