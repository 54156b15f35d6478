use kindling_recipe::read::ReadOptions;
use kindling_recipe::words::{bytes, count, quoted};
use kindling_recipe::{Error, ErrorKind};
use leptos::prelude::*;

use super::{Problem, ProgressBar, ReadDialog};
use crate::figures::preload_charts;
use crate::session::{Incoming, session};

const SAMPLE_ROWS: u32 = 100_000;

/// The files that are being read, and those that could not be.
#[component]
pub fn IncomingFiles() -> impl IntoView {
    let show = |incoming: Incoming| match incoming.failure.clone() {
        None => view! { <Reading incoming /> }.into_any(),
        Some(error) => view! { <Unread incoming error /> }.into_any(),
    };
    let key = |file: &Incoming| (file.table.id(), file.failure.is_some());
    view! { <For each=|| session().incoming.get() key children=show /> }
}

#[component]
fn Reading(incoming: Incoming) -> impl IntoView {
    preload_charts();
    let table = incoming.table.clone();
    view! {
        <div class="banner reading">
            <p>
                {format!("Reading {} ({})", quoted(&incoming.upload.name), bytes(incoming.upload.blob.size() as u64))}
            </p>
            <ProgressBar label="Reading" share=Signal::derive(move || table.share_read()) />
            <button on:click=move |_| session().dismiss(&incoming)>"Cancel"</button>
        </div>
    }
}

#[component]
fn Unread(incoming: Incoming, error: Error) -> impl IntoView {
    let changing = RwSignal::new(false);
    let upload = incoming.upload.clone();
    let mut message = match error.message.contains(&upload.name) {
        true => error.message,
        false => format!("{} was not opened. {}", quoted(&upload.name), error.message),
    };
    // A sample that was still too large is tried again at a tenth.
    let rows = upload.read.max_rows.map_or(SAMPLE_ROWS, |rows| rows / 10);
    let sample = ReadOptions { max_rows: Some(rows), ..upload.read.clone() };
    let incoming = StoredValue::new(incoming);
    let retry = move |read| session().retry(incoming.get_value(), read);
    let offer_sample = (error.kind == ErrorKind::TooLarge && rows > 0).then(|| {
        message.push_str(" You can work on a sample here, and then export a script that runs the whole file on Spark.");
        let label = format!("Read the first {} rows", count(rows as usize));
        view! {
            <button class="primary" on:click=move |_| retry(sample.clone())>
                {label}
            </button>
        }
    });
    let can_change = upload.blob.size() > 0.0;
    view! {
        <Problem message>
            {offer_sample}
            {can_change
                .then(|| view! { <button on:click=move |_| changing.set(true)>"Change how it is read"</button> })}
            <button on:click=move |_| session().dismiss(&incoming.get_value())>"Dismiss"</button>
        </Problem>
        <ReadDialog upload=Signal::stored(Some(upload)) open=changing on_apply=retry />
    }
}
