use std::sync::Arc;

use kindling_recipe::explore::{Correlation, Question};
use kindling_recipe::read::{ColumnType, TableInfo};
use leptos::prelude::*;

use crate::components::{ColumnSelect, EnumSelect, loaded};
use crate::figures::Blocks;
use crate::latest::Latest;
use crate::workers::Table;

/// Two columns against each other, starting with the target, and then all numbers against all.
#[component]
pub fn Relations(table: Table, info: Arc<TableInfo>, target: String) -> impl IntoView {
    let first_y = info.columns.iter().position(|column| column.name == target).unwrap_or(info.columns.len() - 1);
    let first_x = info.columns.iter().position(|column| column.kind == ColumnType::Number && column.name != target);
    let (x, y) =
        (RwSignal::new(first_x.unwrap_or(usize::from(first_y == 0 && info.columns.len() > 1))), RwSignal::new(first_y));
    let method = RwSignal::new(Correlation::Pearson);
    let table = StoredValue::new(table);
    let pair = Latest::new(move || table.get_value().answer(Question::Pair { x: x.get(), y: y.get() }));
    let correlations = Latest::new(move || table.get_value().answer(Question::Correlations(method.get())));
    view! {
        <div class="row wrap controls">
            <ColumnSelect label="Compare" info=info.clone() column=x />
            <ColumnSelect label="With" info column=y />
        </div>
        {loaded(pair, |blocks| view! { <Blocks blocks /> })}
        <div class="row wrap controls">
            <EnumSelect label="Correlation" value=method />
        </div>
        {loaded(correlations, |blocks| view! { <Blocks blocks /> })}
    }
}
