use kindling_recipe::Recipe;
use kindling_recipe::report::{Block, Figure, TextTable};

use super::*;
use crate::{columns_before, preview};

fn recipe() -> Recipe {
    let steps =
        json!([{"type": "impute", "columns": ["age"]}, {"type": "one_hot", "columns": ["city"]}, {"type": "sql"}]);
    Recipe { features: parts(steps), ..Recipe::new(Task::Classify, "people", "class") }
}

fn table_in(block: &Block) -> &TextTable {
    let Figure::Table(table) = &block.figure else { panic!("{} is no table", block.title) };
    table
}

#[test]
fn a_preview_shows_the_same_rows_before_and_after() {
    let blocks = preview(&recipe(), &people(5000, 1), 0).unwrap();
    assert_eq!([&blocks[0].title, &blocks[1].title], ["Before", "After"]);
    assert_eq!(blocks[1].caption, "1 column. This preview is fitted on 2,000 of the rows.");
    let pairs = table_in(&blocks[0]).rows.iter().zip(&table_in(&blocks[1]).rows);
    let changed: Vec<_> = pairs.filter(|(before, after)| before != after).collect();
    assert_eq!(changed.len(), 2);
    assert!(changed.iter().all(|(before, after)| before.cells == [""] && after.cells[0].starts_with("42.")));

    let blocks = preview(&recipe(), &people(30, 1), 1).unwrap();
    let headings = &table_in(&blocks[1]).headings;
    assert!(headings.len() == 2 && headings.iter().all(|heading| heading.label.starts_with("city = ")));
    assert!(preview(&recipe(), &people(30, 1), 3).is_err());
}

#[test]
fn the_picker_offers_earlier_results_though_the_step_itself_is_unfinished() {
    let columns = columns_before(&recipe(), &people(30, 1), 2).unwrap();
    assert_eq!(columns.iter().filter(|column| column.name.starts_with("city = ")).count(), 2);
    assert!(columns.iter().all(|column| column.name != "class" && column.missing == 0));
}
