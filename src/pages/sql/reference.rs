//! What a query can name.

use std::sync::Arc;

use kindling_recipe::Error;
use kindling_recipe::explore::SQL_FUNCTIONS;
use kindling_recipe::read::TableInfo;
use kindling_recipe::words::plural;
use leptos::prelude::*;

use super::identifier;
use crate::components::loaded;
use crate::latest::Latest;
use crate::session::OpenProject;

const MAX_COLUMNS_LISTED: usize = 100;

#[component]
pub fn Reference(project: OpenProject, names: Memo<Vec<(u32, String)>>) -> impl IntoView {
    let table = move |(id, name): (u32, String)| {
        let table = Memo::new(move |_| project.table(id));
        let info = Latest::new(move || {
            let table = table.get().ok_or_else(|| Error::new("It has been removed."));
            async move { table?.info().await }
        });
        let columns = |info: Arc<TableInfo>| {
            let listed = info.columns.iter().take(MAX_COLUMNS_LISTED);
            let unlisted = info
                .columns
                .len()
                .checked_sub(MAX_COLUMNS_LISTED + 1)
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
