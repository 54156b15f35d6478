//! A field for each of the reader's guesses.

use std::sync::Arc;

use kindling_recipe::read::{DateOrder, DecimalMark, Format, Inclusion, MergedNumbers, ReadOptions, TableInfo};
use kindling_recipe::settings::SettingType;
use leptos::prelude::*;

use crate::components::select::{choices_of, owned};
use crate::components::{Choices, Select};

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

/// An option that is chosen from a list. The empty key stands for automatic.
struct ListedOption {
    label: &'static str,
    help: &'static str,
    choices: fn(&TableInfo) -> Choices,
    get: fn(&ReadOptions) -> Option<String>,
    set: fn(&mut ReadOptions, &str),
}

const LISTED: [ListedOption; 11] = [
    ListedOption {
        label: "Kind of file",
        help: "What is in it, whatever its name says.",
        choices: variants::<Format>,
        get: |read| read.format.map(|format| format.key().into()),
        set: |read, key| read.format = Format::from_key(key),
    },
    ListedOption {
        label: "Sheet",
        help: "One sheet of the workbook is read.",
        choices: |info| info.reading.sheets.iter().map(|name| (name.clone(), name.clone())).collect(),
        get: |read| read.sheet.clone(),
        set: |read, key| read.sheet = given(key),
    },
    ListedOption {
        label: "Encoding",
        help: "Try another if letters look wrong.",
        choices: |_| owned(ENCODINGS),
        get: |read| read.encoding.clone(),
        set: |read, key| read.encoding = given(key),
    },
    ListedOption {
        label: "Separator",
        help: "What stands between the cells.",
        choices: |_| owned(SEPARATORS),
        get: |read| read.separator.map(String::from),
        set: |read, key| read.separator = key.chars().next(),
    },
    ListedOption {
        label: "Decimal mark",
        help: "Whether a half is 0.5 or 0,5.",
        choices: variants::<DecimalMark>,
        get: |read| read.decimal.map(|mark| mark.key().into()),
        set: |read, key| read.decimal = DecimalMark::from_key(key),
    },
    ListedOption {
        label: "Date order",
        help: "Whether 3/4 is in April or March.",
        choices: variants::<DateOrder>,
        get: |read| read.date_order.map(|order| order.key().into()),
        set: |read, key| read.date_order = DateOrder::from_key(key),
    },
    ListedOption {
        label: "Totals",
        help: "Rows that add up others.",
        choices: variants::<Inclusion>,
        get: |read| read.totals.map(|choice| choice.key().into()),
        set: |read, key| read.totals = Inclusion::from_key(key),
    },
    ListedOption {
        label: "Notes",
        help: "Footnotes, comments, and files beside the labels.",
        choices: variants::<Inclusion>,
        get: |read| read.notes.map(|choice| choice.key().into()),
        set: |read, key| read.notes = Inclusion::from_key(key),
    },
    ListedOption {
        label: "Hidden rows and columns",
        help: "Those that the sheet does not show.",
        choices: variants::<Inclusion>,
        get: |read| read.hidden.map(|choice| choice.key().into()),
        set: |read, key| read.hidden = Inclusion::from_key(key),
    },
    ListedOption {
        label: "Merged numbers",
        help: "In a cell that spans several rows.",
        choices: variants::<MergedNumbers>,
        get: |read| read.merged.map(|choice| choice.key().into()),
        set: |read, key| read.merged = MergedNumbers::from_key(key),
    },
    ListedOption {
        label: "Row numbers",
        help: "The index that pandas saved.",
        choices: variants::<Inclusion>,
        get: |read| read.index.map(|choice| choice.key().into()),
        set: |read, key| read.index = Inclusion::from_key(key),
    },
];

fn variants<T: SettingType>(_: &TableInfo) -> Choices {
    choices_of::<T>()
}

fn given(key: &str) -> Option<String> {
    (!key.is_empty()).then(|| key.into())
}

#[component]
pub fn Overrides(options: RwSignal<ReadOptions>, info: Memo<Arc<TableInfo>>) -> impl IntoView {
    let header_found = Signal::derive(move || match info.read().reading.used.header_row {
        Some(0) => "Automatic: none".into(),
        Some(row) => format!("Automatic: {row}"),
        None => "Automatic".into(),
    });
    view! {
        <div class="fields">
            {LISTED.into_iter().map(|option| listed(option, options, info)).collect_view()}
            <CountField
                label="Header row (0 for none)"
                help="The row with the columns' names."
                min=0
                placeholder=header_found
                options
                place=|read| &mut read.header_row
            />
            <CountField
                label="Rows in the header"
                help="With those of groups or units."
                min=1
                placeholder="Automatic"
                options
                place=|read| &mut read.header_rows
            />
            <CountField
                label="Rows to read"
                help="Fewer are quicker to try things on."
                min=1
                placeholder="All"
                options
                place=|read| &mut read.max_rows
            />
        </div>
    }
}

/// It is shown where the format has this option, or nothing could be read yet.
fn listed(option: ListedOption, options: RwSignal<ReadOptions>, info: Memo<Arc<TableInfo>>) -> impl IntoView {
    let ListedOption { label, help, choices, get, set } = option;
    let used = move || get(&info.read().reading.used);
    let choices = Memo::new(move |_| {
        let choices = choices(&info.read());
        let found = used().filter(|_| get(&options.read()).is_none()).map(|used| {
            choices.iter().find(|(key, _)| key.eq_ignore_ascii_case(&used)).map_or(used, |(_, label)| label.clone())
        });
        let automatic = found.map_or("Automatic".into(), |found| format!("Automatic: {found}"));
        std::iter::once((String::new(), automatic)).chain(choices).collect::<Choices>()
    });
    let applies = move || used().is_some() || get(&options.read()).is_some() || info.read().columns.is_empty();
    let value = Signal::derive(move || get(&options.read()).unwrap_or_default());
    view! {
        <Show when=move || { applies() && choices.read().len() > 1 }>
            <div class="setting">
                <Select label choices value on_change=move |key: String| options.update(|read| set(read, &key)) />
                <small>{help}</small>
            </div>
        </Show>
    }
}

#[component]
fn CountField(
    label: &'static str,
    help: &'static str,
    min: u32,
    #[prop(into)] placeholder: Signal<String>,
    options: RwSignal<ReadOptions>,
    place: fn(&mut ReadOptions) -> &mut Option<u32>,
) -> impl IntoView {
    let value = move || place(&mut options.get()).map(|count| count.to_string()).unwrap_or_default();
    let set = move |event| {
        options.update(|read| *place(read) = event_target_value(&event).parse().ok().filter(|count| *count >= min))
    };
    view! {
        <div class="setting">
            <label class="field">
                <span>{label}</span>
                <input type="number" min=min placeholder=move || placeholder.get() prop:value=value on:input=set />
            </label>
            <small>{help}</small>
        </div>
    }
}
