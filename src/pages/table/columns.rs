use std::sync::Arc;

use kindling_recipe::explore::Question;
use kindling_recipe::read::TableInfo;
use leptos::prelude::*;

use crate::components::{ColumnSelect, loaded};
use crate::figures::Blocks;
use crate::latest::Latest;
use crate::workers::Table;

/// One column at a time: its statistics, histogram and commonest values.
#[component]
pub fn Columns(table: Table, info: Arc<TableInfo>) -> impl IntoView {
    let (column, last) = (RwSignal::new(0), info.columns.len() - 1);
    let blocks = Latest::new(move || table.clone().answer(Question::Column(column.get())));
    view! {
        <div class="row wrap controls">
            <ColumnSelect label="Column" info column />
            <button disabled=move || column.get() == 0 on:click=move |_| column.update(|column| *column -= 1)>
                "Previous"
            </button>
            <button disabled=move || column.get() == last on:click=move |_| column.update(|column| *column += 1)>
                "Next"
            </button>
        </div>
        {loaded(blocks, |blocks| view! { <Blocks blocks /> })}
    }
}
