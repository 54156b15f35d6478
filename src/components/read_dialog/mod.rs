//! Change: overrides how a file is read, over a live preview.

mod overrides;
mod types;

use std::sync::Arc;

use kindling_recipe::read::{Override, ReadOptions, Reading, TableInfo};
use kindling_recipe::words::plural;
use leptos::prelude::*;

use super::{Banner, Close, Dialog, Grid, loaded};
use crate::latest::Latest;
use crate::session::Upload;
use overrides::Overrides;
use types::Types;

const PREVIEW_ROWS: u32 = 1000;

/// What the reader had to guess, each with its answers, or else with a button that opens the dialog.
#[component]
pub fn Doubts(reading: Reading, changing: RwSignal<bool>, on_override: Callback<Override>) -> impl IntoView {
    let Reading { doubts, overrides, .. } = reading;
    let banner = move |text: String| {
        let answers = overrides.iter().filter(|answer| answer.doubt.as_ref() == Some(&text));
        let buttons: Vec<_> = answers.map(|answer| override_button(answer.clone(), "", on_override)).collect();
        if buttons.is_empty() {
            return view! { <Banner tone="warning" text action="Settle it" on_act=move || changing.set(true) /> }
                .into_any();
        }
        view! {
            <div class="banner warning answers">
                <p role="status">{text}</p>
                {buttons}
            </div>
        }
        .into_any()
    };
    doubts.into_iter().map(banner).collect_view()
}

pub fn override_button(offer: Override, class: &'static str, on_override: Callback<Override>) -> impl IntoView {
    let label = offer.label.clone();
    view! {
        <button class=class on:click=move |_| on_override.run(offer.clone())>
            {label}
        </button>
    }
}

#[component]
pub fn ReadDialog(
    #[prop(into)] upload: Signal<Option<Upload>>,
    open: RwSignal<bool>,
    #[prop(into)] on_apply: Callback<(ReadOptions,)>,
) -> impl IntoView {
    view! {
        <Dialog title="How the file is read" open wide=true>
            {upload.get_untracked().map(|upload| view! { <ReadForm upload open on_apply /> })}
        </Dialog>
    }
}

#[component]
fn ReadForm(upload: Upload, open: RwSignal<bool>, on_apply: Callback<(ReadOptions,)>) -> impl IntoView {
    let options = RwSignal::new(upload.read.clone());
    let preview = Latest::new(move || {
        let max_rows = options.read().max_rows.map_or(PREVIEW_ROWS, |rows| rows.min(PREVIEW_ROWS));
        let table =
            Upload { read: ReadOptions { max_rows: Some(max_rows), ..options.get() }, ..upload.clone() }.table();
        async move { Ok((table.info().await?, table)) }
    });
    // The last reading that worked, so that the fields stay while a wrong choice shows its error.
    let info = Memo::new(move |last: Option<&Arc<TableInfo>>| {
        preview.with(|(info, _)| info.clone()).or(last.cloned()).unwrap_or_default()
    });
    let apply = move |_| {
        let mut read = options.get_untracked();
        read.types.retain(|name, _| info.read_untracked().columns.iter().any(|column| column.name == *name));
        open.set(false);
        on_apply.run((read,));
    };
    let grid = |(info, table): (Arc<TableInfo>, _)| {
        let doubts = info.reading.doubts.iter().map(|doubt| view! { <small class="doubt">{doubt.clone()}</small> });
        let doubts = doubts.collect_view();
        view! {
            {doubts}
            <Grid table info label="Preview" plain=true />
        }
    };
    view! {
        <Overrides options info />
        <Types options info />
        <div class="preview">
            <small>{format!("A preview of the first {} at most.", plural(PREVIEW_ROWS as usize, "row"))}</small>
            {loaded(preview, grid)}
        </div>
        <div class="actions">
            <button class="link" on:click=move |_| options.set(ReadOptions::default())>
                "Reset to automatic"
            </button>
            <Close open />
            <button class="primary" disabled=move || preview.error().is_some() on:click=apply>
                "Apply"
            </button>
        </div>
    }
}
