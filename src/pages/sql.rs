//! SQL over the project's tables. A result can be charted, downloaded, or kept as a table to train on.

use std::sync::Arc;

use kindling_recipe::Error;
use kindling_recipe::explore::{ChartKind, Question, SQL_FUNCTIONS, View};
use kindling_recipe::read::{ColumnType, TableInfo, sql_name};
use kindling_recipe::words::plural;
use leptos::prelude::*;

use crate::components::{Busy, ColumnSelect, EnumSelect, Grid, NameDialog, Problem, download_csv, loaded};
use crate::errand::{Errand, Stage};
use crate::figures::Blocks;
use crate::latest::Latest;
use crate::session::{OpenProject, session};
use crate::workers::{self, Table};

#[component]
pub fn SqlPage(project: OpenProject) -> impl IntoView {
    let names = Memo::new(move |_| {
        project.with(|project| project.tables.iter().map(|table| (table.id, sql_name(&table.name))).collect::<Vec<_>>())
    });
    let example =
        names.get_untracked().first().map(|(_, name)| format!("SELECT *\nFROM {}\nLIMIT 100", identifier(name)));
    let first =
        Some(project.peek(|project| project.sql.clone())).filter(|sql| !sql.is_empty()).or(example).unwrap_or_default();
    let (sql, query) = (RwSignal::new(first.clone()), Errand::new());
    let run = move || {
        let sql = sql.get_untracked();
        // Each table costs a copy in the query's worker, so those that the text cannot mean stay out.
        let mentioned = |(_, name): &(u32, String)| {
            sql.to_lowercase().contains(name.to_lowercase().split(['"', '`', '\'']).next().unwrap_or_default())
        };
        let mut tables = names.get_untracked();
        if tables.iter().any(mentioned) {
            tables.retain(mentioned);
        }
        let tables = untrack(|| tables.into_iter().filter_map(|(id, name)| Some((name, project.table(id)?))).collect());
        query.start(async move {
            let table = workers::query(sql, tables).await?;
            Ok((table.clone(), table.info().await?))
        });
    };
    let edit = move |event| {
        sql.set(event_target_value(&event));
        project.edit(|project| project.sql = sql.get_untracked());
    };
    let shortcut = move |event: web_sys::KeyboardEvent| {
        if event.key() == "Enter" && (event.ctrl_key() || event.meta_key()) {
            run();
        }
    };
    let running = move || matches!(query.stage(), Stage::Running);
    let outcome = move || match query.stage() {
        Stage::Idle => view! { <p class="soft">"Run the query to see its rows here."</p> }.into_any(),
        Stage::Running => view! { <Busy label="Running the query…" /> }.into_any(),
        Stage::Stopped => view! {
            <p class="soft" role="status">
                "The query was stopped."
            </p>
        }
        .into_any(),
        Stage::Failed(error) => view! { <Problem message=error.message /> }.into_any(),
        Stage::Done((table, info)) => view! { <Answer project table info /> }.into_any(),
    };
    view! {
        <header class="heading">
            <div>
                <h1>"SQL"</h1>
                <p class="soft">
                    "Filter, join and summarise the project's tables with SQLite. Your tables are never changed."
                </p>
            </div>
        </header>
        <div class="with-panel">
            <div class="stack">
                <textarea class="code" rows="6" aria-label="Query" spellcheck="false" on:input=edit on:keydown=shortcut>
                    {first}
                </textarea>
                <div class="row">
                    <button class="primary" disabled=running on:click=move |_| run()>
                        "Run"
                    </button>
                    <Show when=running fallback=|| view! { <small>"or Ctrl + Enter"</small> }>
                        <button on:click=move |_| query.stop()>"Stop"</button>
                    </Show>
                </div>
                {outcome}
            </div>
            <Reference project names />
        </div>
    }
}

/// A name as SQL needs it.
fn identifier(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

#[component]
fn Reference(project: OpenProject, names: Memo<Vec<(u32, String)>>) -> impl IntoView {
    const MOST_COLUMNS_LISTED: usize = 100;
    let table = move |(id, name): (u32, String)| {
        let table = Memo::new(move |_| project.table(id));
        let info = Latest::new(move || {
            let table = table.get().ok_or_else(|| Error::new("It has been removed."));
            async move { table?.info().await }
        });
        let columns = |info: Arc<TableInfo>| {
            let listed = info.columns.iter().take(MOST_COLUMNS_LISTED);
            let unlisted = info
                .columns
                .len()
                .checked_sub(MOST_COLUMNS_LISTED + 1)
                .map(|more| format!("and {}", plural(more + 1, "more column")));
            let listed = listed.map(|column| {
                view! {
                    <li>
                        <code>{identifier(&column.name)}</code>
                        <small>{column.kind.label()}</small>
                    </li>
                }
            });
            view! {
                <ul class="reasons">{listed.collect_view()}</ul>
                <small>{unlisted}</small>
            }
        };
        view! {
            <details class="fold" open=names.read_untracked().len() == 1>
                <summary>
                    <code>{identifier(&name)}</code>
                </summary>
                {loaded(info, columns)}
            </details>
        }
    };
    let function = |(signature, help): &(&'static str, &'static str)| {
        view! {
            <li>
                <code>{*signature}</code>
                <small>{*help}</small>
            </li>
        }
    };
    view! {
        <section class="card panel stack reference" aria-label="Tables and functions">
            <h2>"Tables"</h2>
            <For each=move || names.get() key=Clone::clone children=table />
            <details class="fold">
                <summary>"Extra functions"</summary>
                <ul class="stack">{SQL_FUNCTIONS.iter().map(function).collect_view()}</ul>
            </details>
        </section>
    }
}

#[component]
fn Answer(project: OpenProject, table: Table, info: Arc<TableInfo>) -> impl IntoView {
    let (view, naming, charting) = (RwSignal::new(View::default()), RwSignal::new(false), RwSignal::new(false));
    let (kept, about) = (StoredValue::new(table.clone()), StoredValue::new(info.clone()));
    let keep = move |name: String| session().keep_table(project, kept.get_value(), view.get_untracked(), name);
    let empty = info.rows == 0;
    view! {
        <header class="heading">
            <h2>{format!("{}, {}", plural(info.rows, "row"), plural(info.columns.len(), "column"))}</h2>
            <div class="actions">
                <button
                    disabled=empty
                    aria-expanded=move || charting.get().to_string()
                    on:click=move |_| charting.set(!charting.get())
                >
                    "Chart"
                </button>
                <button on:click=move |_| download_csv(
                    kept.get_value(),
                    view.get_untracked(),
                    "query".into(),
                )>"Download CSV"</button>
                <button disabled=empty on:click=move |_| naming.set(true)>
                    "Keep as a table"
                </button>
            </div>
        </header>
        <Show when=move || charting.get()>
            <ResultChart table=kept.get_value() info=about.get_value() />
        </Show>
        <div class="stack result-grid">
            <Grid table info label="Result" view />
        </div>
        <NameDialog title="Keep as a table" name="query result" open=naming on_name=keep />
    }
}

#[component]
fn ResultChart(table: Table, info: Arc<TableInfo>) -> impl IntoView {
    let last_number = info.columns.iter().rposition(|column| column.kind == ColumnType::Number);
    let (x, y) = (RwSignal::new(0), RwSignal::new(last_number.unwrap_or(info.columns.len() - 1)));
    let kind = RwSignal::new(match info.columns[0].kind {
        ColumnType::Date => ChartKind::Lines,
        ColumnType::Number => ChartKind::Scatter,
        _ => ChartKind::Bars,
    });
    let blocks =
        Latest::new(move || table.clone().answer(Question::Chart { kind: kind.get(), x: x.get(), y: y.get() }));
    view! {
        <div class="row wrap controls">
            <EnumSelect label="Kind of chart" value=kind />
            <ColumnSelect label="Show" info=info.clone() column=y />
            <ColumnSelect label="By" info column=x />
        </div>
        {loaded(blocks, |blocks| view! { <Blocks blocks /> })}
    }
}
