//! A run's result tables: to sort and filter, to download, and to work on further.

use kindling_recipe::explore::View;
use kindling_recipe::read::sql_name;
use kindling_recipe::words::plural;
use leptos::prelude::*;

use super::SavedRun;
use crate::components::{Grid, Title, download_csv, loaded};
use crate::latest::Latest;
use crate::project::SavedOutput;
use crate::session::session;

#[component]
pub fn OutputView(run: SavedRun, kept: SavedOutput) -> impl IntoView {
    let output = kept.output;
    let (own, source) = (run.output(&output.file), untrack(|| run.source()).filter(|_| output.per_row));
    // Beside the rows that it is about, unless those have been removed or read in another way since.
    let shown = Latest::new(move || {
        let (own, source) = (own.clone(), source.clone());
        async move {
            let own = own.ok_or_else(super::deleted)?;
            let joined = match source {
                Some(source) => own.beside(&source).await.ok(),
                None => None,
            };
            let computed = own.info().await?.columns.len();
            let (is_joined, table) = (joined.is_some(), joined.unwrap_or(own));
            Ok((table.info().await?, table, is_joined, computed))
        }
    });
    let data = untrack(|| run.record()).map(|record| sql_name(&record.recipe.data)).unwrap_or_default();
    loaded(shown, move |(info, table, is_joined, computed)| {
        let (view, stem) = (RwSignal::new(View::default()), sql_name(&output.file));
        let name = if is_joined { format!("{data} with {stem}") } else { stem };
        let saved = StoredValue::new((table.clone(), name));
        let keep = move |_| {
            let (table, name) = saved.get_value();
            session().keep_table(run.project, table, view.get_untracked(), name);
        };
        let download = move |_| {
            let (table, name) = saved.get_value();
            download_csv(table, view.get_untracked(), name);
        };
        let empty = info.rows == 0;
        let (size, detail) = (plural(info.rows, "row"), output.caption.clone());
        view! {
            <Title text=size detail minor=true>
                <button disabled=empty on:click=keep>
                    {if is_joined { "Add to the table as columns" } else { "Keep as a table" }}
                </button>
                <button on:click=download>"Download CSV"</button>
            </Title>
            <div class="stack result-grid">
                <Grid table info label="Result" view computed />
            </div>
        }
    })
}
