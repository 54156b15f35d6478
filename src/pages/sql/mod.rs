//! SQL over the project's tables.

mod answer;
mod reference;

use kindling_recipe::read::sql_name;
use leptos::prelude::*;

use crate::background::{BackgroundTask, TaskState};
use crate::components::{Busy, Problem, Title};
use crate::session::OpenProject;
use crate::workers;
use answer::Answer;
use reference::Reference;

#[component]
pub fn SqlPage(project: OpenProject) -> impl IntoView {
    let names = Memo::new(move |_| {
        project.with(|project| project.tables.iter().map(|table| (table.id, sql_name(&table.name))).collect::<Vec<_>>())
    });
    let example =
        names.get_untracked().first().map(|(_, name)| format!("SELECT *\nFROM {}\nLIMIT 100", identifier(name)));
    let first =
        Some(project.peek(|project| project.sql.clone())).filter(|sql| !sql.is_empty()).or(example).unwrap_or_default();
    let (sql, query) = (RwSignal::new(first.clone()), BackgroundTask::new());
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
            Ok((table.info().await?, table))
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
    let running = move || matches!(query.state(), TaskState::Running);
    let outcome = move || match query.state() {
        TaskState::Idle => view! { <p class="soft">"Run the query to see its rows here."</p> }.into_any(),
        TaskState::Running => view! { <Busy label="Running the query…" /> }.into_any(),
        TaskState::Stopped => view! {
            <p class="soft" role="status">
                "The query was stopped."
            </p>
        }
        .into_any(),
        TaskState::Failed(error) => view! { <Problem message=error.message /> }.into_any(),
        TaskState::Done((info, table)) => view! { <Answer project table info /> }.into_any(),
    };
    view! {
        <Title
            text="SQL"
            detail="Filter, join and summarise the project's tables with SQLite. Your tables are never changed."
        />
        <div class="with-panel">
            <div class="stack">
                <textarea class="code" rows="6" aria-label="Query" spellcheck="false" on:input=edit on:keydown=shortcut>
                    {first}
                </textarea>
                <div class="row">
                    <button class="primary" on:click=move |_| run()>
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
