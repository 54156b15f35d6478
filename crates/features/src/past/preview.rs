//! What the pipeline editor shows of a step that looks back.

use kindling_recipe::read::{ColumnInfo, ColumnType};
use kindling_recipe::report::Block;
use kindling_recipe::{Recipe, Result};
use kindling_table::{Column, Expected, Table};

use super::LagFeatures;
use crate::preview::block;

const SHOWN_ROWS: usize = 8;

/// The table's own numbers, the target among them.
pub fn columns(table: &Table) -> Vec<ColumnInfo> {
    let info =
        |column: &Column| ColumnInfo { name: column.name().into(), kind: column.kind(), missing: column.missing() };
    table.columns().iter().filter(|column| column.kind() == ColumnType::Number).map(info).collect()
}

/// The last rows of one series, in time order.
pub fn blocks(recipe: &Recipe, table: &Table, step: usize) -> Result<Vec<Block>> {
    let so_far = |steps: usize| {
        LagFeatures::of(&Recipe { features: recipe.features[..steps].to_vec(), ..recipe.clone() }, table)
    };
    let own = LagFeatures(so_far(step + 1)?.0.split_off(so_far(step)?.0.len()));
    let (extended, ordered) = (own.extend(table, &Expected::default())?, own.0[0].order(table, &Expected::default())?);
    let rows = ordered.rows.values().max_by_key(|rows| rows.len()).map_or(&[][..], Vec::as_slice);
    let mut names: Vec<String> = Vec::new();
    for name in own.0.iter().flat_map(|own| own.sources()).map(|field| field.name).chain(own.names().cloned()) {
        names.extend(Some(name).filter(|name| !names.contains(name)));
    }
    let columns: Vec<Column> = names.iter().map(|name| extended.column(name).cloned()).collect::<Result<_>>()?;
    let note = " The last rows, in time order. Each sees only those before it.";
    Ok(vec![block("After", &columns, &rows[rows.len().saturating_sub(SHOWN_ROWS)..], note)])
}
