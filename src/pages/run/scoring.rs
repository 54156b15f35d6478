//! Score a file: a prediction for each of its rows, and the model's scores if it has the answers.

use std::sync::Arc;

use kindling_recipe::explore::View;
use kindling_recipe::read::{ReadOptions, TableInfo, sql_name};
use kindling_recipe::report::Action;
use kindling_recipe::words::quoted;
use leptos::prelude::*;

use super::{KeptRun, SCORING_TAB, deleted};
use crate::components::{Doubts, FileButton, Grid, Problem, ProgressBar, ReadDialog, download_csv};
use crate::errand::{Errand, Stage};
use crate::figures::{Blocks, Report, Warnings};
use crate::route::Place;
use crate::session::{NamedFile, Upload, session, take_documents};
use crate::workers::Table;

#[derive(Clone, Copy)]
pub struct Scoring {
    run: KeptRun,
    upload: RwSignal<Option<Upload>>,
    errand: Errand<(Table, Arc<TableInfo>, Arc<Report>)>,
    share_done: RwSignal<f64>,
}

impl Scoring {
    pub(super) fn new(run: KeptRun) -> Self {
        let this = Self { run, upload: RwSignal::new(None), errand: Errand::new(), share_done: RwSignal::new(0.0) };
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

    fn start(self) {
        let Some(upload) = self.upload.get_untracked() else { return };
        self.share_done.set(0.0);
        let (model, share) = (self.run.model.get_untracked().ok_or_else(deleted), self.share_done.into());
        self.errand.start(async move {
            let (table, report) = model?.score(upload.files, &upload.blob, upload.read, share).await?;
            Ok((table.clone(), table.info().await?, Arc::new(report)))
        });
    }
}

#[component]
pub fn ScoringView(scoring: Scoring) -> impl IntoView {
    let changing = RwSignal::new(false);
    let name = move || scoring.upload.read().as_ref().map(|upload| upload.name.clone()).unwrap_or_default();
    let reread = move |read: ReadOptions| {
        scoring
            .upload
            .get_untracked()
            .into_iter()
            .for_each(|upload| scoring.score(Upload { read: read.clone(), ..upload }))
    };
    let cancel = move |_| {
        scoring.errand.stop();
        scoring.upload.set(None);
    };
    let content = move || match scoring.errand.stage() {
        Stage::Idle | Stage::Stopped => view! { <Invitation scoring /> }.into_any(),
        Stage::Running => view! {
            <div class="banner reading">
                <p>{format!("Scoring {}", quoted(&untrack(name)))}</p>
                <ProgressBar label="Scoring" share=scoring.share_done />
                <button on:click=cancel>"Cancel"</button>
            </div>
        }
        .into_any(),
        Stage::Failed(error) => view! {
            <Problem message=format!("{} was not scored. {error}", quoted(&untrack(name)))>
                <button on:click=move |_| changing.set(true)>"Change how it is read"</button>
            </Problem>
            <Invitation scoring />
        }
        .into_any(),
        Stage::Done((table, info, report)) => {
            let (view, saved, file) =
                (RwSignal::new(View::default()), table.clone(), format!("{} scored", sql_name(&untrack(name))));
            let trained_on =
                untrack(|| scoring.run.record()).and_then(|record| scoring.run.project.upload(record.table));
            let is_scored = !report.metrics.is_empty();
            let flattered = (is_scored && trained_on == scoring.upload.get_untracked()).then(|| {
                view! { <p class="banner note">"The model learnt from these very rows, so the scores here flatter it."</p> }
            });
            let doubts = info.reading.doubts.clone();
            let open = move |_: Action| {
                scoring
                    .upload
                    .get_untracked()
                    .into_iter()
                    .for_each(|upload| session().add_table(scoring.run.project, upload))
            };
            view! {
                <header class="heading">
                    <div>
                        <h2>{report.verdict.clone()}</h2>
                        <p class="soft">
                            <bdi>{untrack(name)}</bdi>
                            ". "
                            {report.detail.clone()}
                            " "
                            <button class="link" on:click=move |_| changing.set(true)>
                                "Change how it is read"
                            </button>
                        </p>
                    </div>
                    <button
                        class="primary"
                        on:click=move |_| download_csv(saved.clone(), view.get_untracked(), file.clone())
                    >
                        "Download predictions"
                    </button>
                </header>
                {flattered}
                <Doubts doubts changing />
                <Warnings warnings=report.warnings.clone() on_remedy=open />
                <div class="stack result-grid">
                    <Grid table info label="Predictions" view target="prediction" />
                </div>
                <Blocks blocks=report.blocks() />
            }
            .into_any()
        }
    };
    view! {
        {content}
        <ReadDialog upload=scoring.upload open=changing on_apply=reread />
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
