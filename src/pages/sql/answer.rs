//! A query's rows: to chart, to download, or to keep as a table.

use std::sync::Arc;

use kindling_recipe::explore::{ChartKind, Question, View};
use kindling_recipe::read::{ColumnType, TableInfo};
use kindling_recipe::words::plural;
use leptos::prelude::*;

use crate::components::{ColumnSelect, EnumSelect, Grid, NameDialog, Title, download_csv, loaded};
use crate::figures::Blocks;
use crate::latest::Latest;
use crate::session::{OpenProject, session};
use crate::workers::Table;

#[component]
pub fn Answer(project: OpenProject, table: Table, info: Arc<TableInfo>) -> impl IntoView {
    let (view, naming, charting) = (RwSignal::new(View::default()), RwSignal::new(false), RwSignal::new(false));
    let (kept, about) = (StoredValue::new(table.clone()), StoredValue::new(info.clone()));
    let keep = move |name: String| session().keep_table(project, kept.get_value(), view.get_untracked(), name);
    let empty = info.rows == 0;
    let size = format!("{}, {}", plural(info.rows, "row"), plural(info.columns.len(), "column"));
    let download = move |_| download_csv(kept.get_value(), view.get_untracked(), "query".into());
    view! {
        <Title text=size minor=true>
            <button
                disabled=empty
                aria-expanded=move || charting.get().to_string()
                on:click=move |_| charting.set(!charting.get())
            >
                "Chart"
            </button>
            <button disabled=empty on:click=move |_| naming.set(true)>
                "Keep as a table"
            </button>
            <button on:click=download>"Download CSV"</button>
        </Title>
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
