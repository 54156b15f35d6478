//! Change: overrides how a file is read, over a live preview.

use std::collections::BTreeSet;
use std::sync::Arc;

use kindling_recipe::read::{ColumnType, DateOrder, DecimalMark, Format, ReadOptions, TableInfo};
use kindling_recipe::words::plural;
use leptos::prelude::*;

use super::form::ColumnTicks;
use super::{Choices, Dialog, Grid, Select, choices_of, loaded};
use crate::latest::Latest;
use crate::session::Upload;

const PREVIEW_ROWS: u32 = 1000;
const SEPARATORS: &[(&str, &str)] =
    &[(",", "Comma"), (";", "Semicolon"), ("\t", "Tab"), ("|", "Pipe"), (" ", "Spaces"), (":", "Colon")];
const ENCODINGS: &[(&str, &str)] = &[
    ("utf-8", "UTF-8"),
    ("utf-16le", "UTF-16"),
    ("utf-16be", "UTF-16, big-endian"),
    ("windows-1252", "Western (Windows-1252)"),
    ("macintosh", "Western (Mac)"),
    ("windows-1250", "Central European (Windows-1250)"),
    ("iso-8859-2", "Central European (ISO 8859-2)"),
    ("windows-1251", "Cyrillic (Windows-1251)"),
    ("koi8-r", "Cyrillic (KOI8-R)"),
    ("windows-1253", "Greek (Windows-1253)"),
    ("windows-1254", "Turkish (Windows-1254)"),
    ("windows-1255", "Hebrew (Windows-1255)"),
    ("windows-1256", "Arabic (Windows-1256)"),
    ("windows-1257", "Baltic (Windows-1257)"),
    ("windows-1258", "Vietnamese (Windows-1258)"),
    ("windows-874", "Thai (Windows-874)"),
    ("gbk", "Simplified Chinese (GBK)"),
    ("big5", "Traditional Chinese (Big5)"),
    ("shift_jis", "Japanese (Shift-JIS)"),
    ("euc-jp", "Japanese (EUC-JP)"),
    ("euc-kr", "Korean (EUC-KR)"),
];

/// What the reader had to guess, each with a button that opens the dialog.
#[component]
pub fn Doubts(doubts: Vec<String>, changing: RwSignal<bool>) -> impl IntoView {
    let banner = move |doubt: String| {
        view! {
            <div class="banner warning">
                <p>{doubt}</p>
                <button on:click=move |_| changing.set(true)>"Settle it"</button>
            </div>
        }
    };
    doubts.into_iter().map(banner).collect_view()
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
    view! {
        <Overrides options info />
        <Types options info />
        <div class="preview">
            <small>{format!("A preview of the first {} at most.", plural(PREVIEW_ROWS as usize, "row"))}</small>
            {loaded(
                preview,
                |(info, table)| {
                    view! {
                        {info
                            .reading
                            .doubts
                            .iter()
                            .map(|doubt| view! { <small class="doubt">{doubt.clone()}</small> })
                            .collect_view()}
                        <Grid table info label="Preview" plain=true />
                    }
                },
            )}
        </div>
        <div class="actions">
            <button class="link" on:click=move |_| options.set(ReadOptions::default())>
                "Reset to automatic"
            </button>
            <button on:click=move |_| open.set(false)>"Cancel"</button>
            <button class="primary" disabled=move || preview.error().is_some() on:click=apply>
                "Apply"
            </button>
        </div>
    }
}

#[component]
fn Overrides(options: RwSignal<ReadOptions>, info: Memo<Arc<TableInfo>>) -> impl IntoView {
    // A field for one option, shown where the format has that option or nothing could be read yet.
    let field = move |label: &'static str,
                      choices: Signal<Choices>,
                      get: fn(&ReadOptions) -> Option<String>,
                      set: fn(&mut ReadOptions, &str)| {
        let used = move || get(&info.read().reading.used);
        let applies = move || used().is_some() || get(&options.read()).is_some() || info.read().columns.is_empty();
        let with_automatic = Memo::new(move |_| {
            let choices = choices.get();
            let found = used().filter(|_| get(&options.read()).is_none());
            let found = found.map(|used| {
                choices.iter().find(|(key, _)| key.eq_ignore_ascii_case(&used)).map_or(used, |(_, label)| label.clone())
            });
            let automatic = found.map_or("Automatic".into(), |found| format!("Automatic: {found}"));
            std::iter::once((String::new(), automatic)).chain(choices).collect::<Choices>()
        });
        view! {
            <Show when=move || applies() && !choices.read().is_empty()>
                <Select
                    label
                    choices=with_automatic
                    value=Signal::derive(move || get(&options.read()).unwrap_or_default())
                    on_change=move |key: String| options.update(|options| set(options, &key))
                />
            </Show>
        }
    };
    let listed = |pairs: &[(&str, &str)]| {
        Signal::stored(pairs.iter().map(|(key, label)| (key.to_string(), label.to_string())).collect())
    };
    let sheets =
        Signal::derive(move || info.read().reading.sheets.iter().map(|name| (name.clone(), name.clone())).collect());
    fn given(key: &str) -> Option<String> {
        (!key.is_empty()).then(|| key.into())
    }
    let number = move |label: &'static str,
                       min: u32,
                       placeholder: Signal<String>,
                       get: fn(&ReadOptions) -> Option<u32>,
                       set: fn(&mut ReadOptions, Option<u32>)| {
        view! {
            <label class="field">
                <span>{label}</span>
                <input
                    type="number"
                    min=min
                    placeholder=move || placeholder.get()
                    prop:value=move || get(&options.read()).map(|n| n.to_string()).unwrap_or_default()
                    on:input=move |event| {
                        options
                            .update(|options| set(
                                options,
                                event_target_value(&event).parse().ok().filter(|n| *n >= min),
                            ))
                    }
                />
            </label>
        }
    };
    let header_found = Signal::derive(move || match info.read().reading.used.header_row {
        Some(0) => "Automatic: none".into(),
        Some(row) => format!("Automatic: {row}"),
        None => "Automatic".into(),
    });
    view! {
        <div class="fields">
            {field(
                "Kind of file",
                Signal::stored(choices_of::<Format>()),
                |o| o.format.map(|f| f.key().into()),
                |o, key| o.format = Format::from_key(key),
            )} {field("Sheet", sheets, |o| o.sheet.clone(), |o, key| o.sheet = given(key))}
            {field("Encoding", listed(ENCODINGS), |o| o.encoding.clone(), |o, key| o.encoding = given(key))}
            {field(
                "Separator",
                listed(SEPARATORS),
                |o| o.separator.map(String::from),
                |o, key| o.separator = key.chars().next(),
            )} {number("Header row (0 for none)", 0, header_found, |o| o.header_row, |o, row| o.header_row = row)}
            {field(
                "Decimal mark",
                Signal::stored(choices_of::<DecimalMark>()),
                |o| o.decimal.map(|d| d.key().into()),
                |o, key| o.decimal = DecimalMark::from_key(key),
            )}
            {field(
                "Date order",
                Signal::stored(choices_of::<DateOrder>()),
                |o| o.date_order.map(|d| d.key().into()),
                |o, key| o.date_order = DateOrder::from_key(key),
            )} {number("Rows to read", 1, Signal::stored("All".into()), |o| o.max_rows, |o, rows| o.max_rows = rows)}
        </div>
    }
}

/// Gives the ticked columns one type.
#[component]
fn Types(options: RwSignal<ReadOptions>, info: Memo<Arc<TableInfo>>) -> impl IntoView {
    let ticked = RwSignal::new(BTreeSet::<String>::new());
    let button = move |kind: Option<ColumnType>| {
        let set = move |_| {
            options.update(|options| {
                for name in ticked.get_untracked() {
                    match kind {
                        Some(kind) => options.types.insert(name, kind),
                        None => options.types.remove(&name),
                    };
                }
            });
        };
        view! {
            <button disabled=move || ticked.read().is_empty() on:click=set>
                {kind.map_or("Automatic", ColumnType::label)}
            </button>
        }
    };
    let on_tick = move |names: Vec<String>, on: bool| {
        ticked.update(|ticked| {
            names.into_iter().for_each(|name| _ = if on { ticked.insert(name) } else { ticked.remove(&name) })
        });
    };
    let changed = move || match options.read().types.len() {
        0 => String::new(),
        n => format!(" ({} changed)", plural(n, "column")),
    };
    view! {
        <details class="fold">
            <summary>"Column types"{changed}</summary>
            <ColumnTicks
                label="Columns to change"
                columns=Signal::derive(move || info.read().columns.clone())
                ticked
                on_tick
            />
            <div class="row wrap" role="group" aria-label="Read the ticked columns as">
                <span class="soft">"Read the ticked columns as"</span>
                {ColumnType::ALL.iter().copied().map(Some).chain([None]).map(button).collect_view()}
            </div>
        </details>
    }
}
