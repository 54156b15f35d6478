//! The ways in which files arrive: picked or dropped.

use gloo::events::{EventListener, EventListenerOptions};
use gloo::utils::window;
use js_sys::{Array, Promise, Reflect};
use kindling_recipe::words::count;
use kindling_recipe::{Result, ensure};
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{
    DragEvent, File, FileList, FileSystemDirectoryEntry, FileSystemEntry, FileSystemFileEntry, HtmlInputElement,
};

use super::pasted::import_pasted;
use crate::browser::settled;
use crate::session::{NamedFile, session};

const MAX_DROPPED_FILES: usize = 200_000;

/// A file input that looks like a button or a link.
#[component]
pub fn FileButton(
    label: &'static str,
    class: &'static str,
    #[prop(optional)] folder: bool,
    /// Without it, the files are imported.
    #[prop(optional, into)]
    on_files: Option<Callback<(Vec<NamedFile>,)>>,
) -> impl IntoView {
    let on_change = move |event| {
        let input: HtmlInputElement = event_target(&event);
        let files = named(input.files());
        // So that choosing the same file again is a change.
        input.set_value("");
        match on_files {
            _ if files.is_empty() => {}
            Some(on_files) => on_files.run((files,)),
            None => session().import(files),
        }
    };
    let input = view! { <input type="file" multiple on:change=on_change /> };
    view! { <label class=format!("file {class}")>{label}{input.attr("webkitdirectory", folder)}</label> }
}

/// Takes files that are dropped anywhere on the page, and tables that are pasted outside a field.
#[component]
pub fn DropCatcher() -> impl IntoView {
    let dragging = RwSignal::new(false);
    let listen = |name, handle: Box<dyn Fn(&web_sys::Event)>| {
        let options = EventListenerOptions::enable_prevent_default();
        StoredValue::new_local(EventListener::new_with_options(&window(), name, options, handle));
    };
    let files_in = |event: &web_sys::Event| {
        event.unchecked_ref::<DragEvent>().data_transfer().filter(|data| data.types().includes(&"Files".into(), 0))
    };
    listen(
        "dragover",
        Box::new(move |event| {
            if files_in(event).is_some() {
                event.prevent_default();
                dragging.set(true);
            }
        }),
    );
    listen(
        "dragleave",
        Box::new(move |event| {
            if event.unchecked_ref::<DragEvent>().related_target().is_none() {
                dragging.set(false);
            }
        }),
    );
    listen(
        "drop",
        Box::new(move |event| {
            dragging.set(false);
            if let Some(data) = files_in(event) {
                event.prevent_default();
                import_dropped(&data);
            }
        }),
    );
    listen("paste", Box::new(|event| import_pasted(event.unchecked_ref())));
    view! {
        <Show when=move || dragging.get()>
            <div class="drop-veil">
                <h2>"Drop it anywhere"</h2>
            </div>
        </Show>
    }
}

pub(super) fn named(files: Option<FileList>) -> Vec<NamedFile> {
    let name = |file: File| {
        let path = Reflect::get(&file, &"webkitRelativePath".into()).ok().and_then(|path| path.as_string());
        (path.filter(|path| !path.is_empty()).unwrap_or_else(|| file.name()), file.into())
    };
    files.iter().flat_map(|files| (0..files.length()).filter_map(|place| files.get(place))).map(name).collect()
}

fn import_dropped(data: &web_sys::DataTransfer) {
    let items = data.items();
    let entry = |place| items.get(place)?.webkit_get_as_entry().ok()?;
    let entries: Vec<_> = (0..items.length()).filter_map(entry).collect();
    if !entries.iter().any(FileSystemEntry::is_directory) {
        return session().import(named(data.files()));
    }
    session().attempt(async move {
        let files = walk(entries).await.map_err(|error| error.within("The folder cannot be opened"))?;
        ensure!(!files.is_empty(), "That folder is empty.");
        session().import(files);
        Ok(())
    });
}

async fn walk(mut entries: Vec<FileSystemEntry>) -> Result<Vec<NamedFile>> {
    let mut files = Vec::new();
    while let Some(entry) = entries.pop() {
        let too_many = count(MAX_DROPPED_FILES);
        ensure!(files.len() + entries.len() < MAX_DROPPED_FILES, "it has more than {too_many} files.");
        if entry.is_file() {
            let file = entry.unchecked_ref::<FileSystemFileEntry>();
            let file = Promise::new(&mut |found, failed| file.file_with_callback_and_callback(&found, &failed));
            files.push((entry.full_path().trim_start_matches('/').to_string(), file));
            continue;
        }
        let reader = entry.unchecked_ref::<FileSystemDirectoryEntry>().create_reader();
        loop {
            let batch = Promise::new(&mut |found, failed| {
                drop(reader.read_entries_with_callback_and_callback(&found, &failed))
            });
            let batch: Array = settled(batch).await?;
            if batch.length() == 0 {
                break;
            }
            entries.extend(batch.iter().map(JsCast::unchecked_into));
        }
    }
    files.sort_by(|a, b| a.0.cmp(&b.0));
    let mut found = Vec::new();
    for (path, file) in files {
        found.push((path, settled(file).await?));
    }
    Ok(found)
}
