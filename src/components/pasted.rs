//! Pasted tables and texts.

use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, Element};

use super::files::named;
use super::{Close, Dialog};
use crate::browser::text_blob;
use crate::session::session;

/// A line of fewer bytes was ended on purpose. A longer one may only be wrapped.
const SHORT_LINE: usize = 40;

/// For those who have no keyboard to paste with.
#[component]
pub fn PasteDialog(open: RwSignal<bool>) -> impl IntoView {
    let text = RwSignal::new(String::new());
    let submit = move |_| {
        open.set(false);
        import_text(&text.get_untracked());
    };
    view! {
        <Dialog title="Paste a table or text" open>
            <label class="field">
                <span>"Cells copied from a spreadsheet, CSV, or any text to mark up"</span>
                <textarea class="code" rows="10" autofocus bind:value=text></textarea>
            </label>
            <div class="actions">
                <Close open />
                <button class="primary" disabled=move || text.read().trim().is_empty() on:click=submit>
                    "Open"
                </button>
            </div>
        </Dialog>
    }
}

fn import_text(text: &str) {
    let prose = prose_as_csv(text);
    let name = if prose.is_some() { "Pasted text.csv" } else { "Pasted table.csv" };
    session().import(vec![(name.into(), text_blob(prose.as_deref().unwrap_or(text)))]);
}

pub(super) fn import_pasted(event: &ClipboardEvent) {
    let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
    let in_a_field = target.is_some_and(|target| matches!(target.closest("input, textarea, dialog"), Ok(Some(_))));
    let Some(data) = event.clipboard_data().filter(|_| !in_a_field) else { return };
    // Text comes first: a spreadsheet puts a picture of the cells on the clipboard too.
    let (text, files) = (data.get_data("text/plain").unwrap_or_default(), named(data.files()));
    if text.trim().contains(['\n', '\r']) || prose_as_csv(&text).is_some() {
        import_text(&text);
    } else if !files.is_empty() {
        session().import(files);
    } else if !text.is_empty() {
        session()
            .notify("What was pasted is too short. Copy a table with its rows, or a text, then paste again.".into());
    }
}

/// A row for each paragraph, since the reader of tables would cut prose at its commas. `None` if it may be a table.
fn prose_as_csv(text: &str) -> Option<String> {
    let lines = || text.split('\n').map(str::trim);
    let ends_sentence = |line: &str| line.trim_end_matches(['"', '”', ')']).ends_with(['.', '!', '?']);
    let first = lines().find(|line| !line.is_empty())?;
    let separates = |three: &[u8]| {
        b",;|".contains(&three[1]) && three[2] != b' ' && !(three[0].is_ascii_digit() && three[2].is_ascii_digit())
    };
    let is_prose = first.contains(' ')
        && !first.contains('\t')
        && !first.as_bytes().windows(3).any(separates)
        && text.split(' ').count() > 3 * text.split([',', ';', '|']).count()
        && (first == text.trim() || lines().any(ends_sentence));
    let (mut csv, mut paragraph) = (is_prose.then(|| "text\n".to_owned())?, String::new());
    for line in lines().chain([""]) {
        paragraph.extend([line, " "]);
        if (line.len() < SHORT_LINE || ends_sentence(line)) && !paragraph.trim().is_empty() {
            csv.extend(["\"", &std::mem::take(&mut paragraph).trim().replace('"', "\"\""), "\"\n"]);
        }
    }
    Some(csv)
}
