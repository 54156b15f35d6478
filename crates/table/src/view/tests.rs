use kindling_recipe::explore::{Filter, Sort, Test};

use super::*;
use crate::samples::{column, customers, numbers};

fn sorted(column: usize, descending: bool) -> Vec<u32> {
    arrange(&customers(), &View { sort: Some(Sort { column, descending }), filters: vec![] }).unwrap().unwrap()
}

fn filtered(column: usize, test: Test, value: &str) -> Result<Vec<u32>> {
    let view = View { sort: None, filters: vec![Filter { column, test, value: value.into() }] };
    Ok(arrange(&customers(), &view)?.unwrap())
}

#[test]
fn sorting_keeps_equals_in_order_and_missing_cells_last() {
    assert_eq!(arrange(&customers(), &View::default()), Ok(None));
    assert_eq!([sorted(1, false), sorted(1, true)], [[3, 1, 0, 4, 2], [0, 4, 1, 3, 2]]);
    assert_eq!([sorted(2, false), sorted(2, true)], [[4, 0, 2, 1, 3], [1, 0, 2, 4, 3]]);
    assert_eq!(sorted(3, false), [2, 4, 0, 1, 3]);
}

#[test]
fn text_sorts_as_people_expect() {
    assert_eq!([sorted(0, false), sorted(0, true)], [[1, 4, 2, 0, 3], [0, 2, 4, 1, 3]]);
    assert_eq!(sorted(4, false), [0, 1, 3, 2, 4]);
}

#[test]
fn filters_read_their_value_as_the_column_does() {
    let cases: [(usize, Test, &str, &[u32]); 11] = [
        (1, Test::Is, "0.3", &[1]),
        (1, Test::IsNot, " 7 ", &[1, 2, 3]),
        (1, Test::AtMost, "0.3", &[1, 3]),
        (1, Test::Missing, "", &[2]),
        (2, Test::Is, "na", &[1]),
        (2, Test::Present, "", &[0, 1, 2, 4]),
        (3, Test::Is, "2024-05-06", &[0, 4]),
        (3, Test::AtLeast, "2024-05-06 10:00", &[0, 1]),
        (3, Test::Contains, "2024-05", &[0, 1, 4]),
        (4, Test::Is, "501", &[1]),
        (0, Test::Contains, "éMI", &[1]),
    ];
    for (column, test, value, rows) in cases {
        assert_eq!(filtered(column, test, value).unwrap(), rows, "{test:?} {value}");
    }
}

#[test]
fn a_filter_that_cannot_be_read_says_why() {
    let message = |column, value| filtered(column, Test::AtLeast, value).unwrap_err().message;
    assert_eq!(message(1, "lots"), "“lots” is not a number, and “fee” holds numbers. Write it like 1234.5.");
    assert!(message(3, "soon").contains("not a date"));
    assert!(message(0, " ").contains("needs a value"));
    assert!(message(9, "1").contains("no longer"));
}

#[test]
fn a_window_is_clipped_to_the_view() {
    let seen = window(&customers(), Some(&[4, 0, 1]), 1..99, 1..4);
    assert_eq!((seen.total, seen.first_row, seen.first_column, seen.rows[1].number), (3, 1, 1, 2));
    assert_eq!(seen.rows[0].cells, ["7", "b", "2024-05-06 10:30:00"].map(|cell| Some(cell.into())));
    assert!(window(&customers(), None, 50..60, 70..80).rows.is_empty());
}

#[test]
fn only_computed_numbers_are_rounded() {
    let column =
        numbers("x", [0.1 + 0.2, 2.0 / 3.0, 51.50735091, 1e9 / 3.0, 1e20 / 3.0, 123456789012345.0, 1e-5 / 3.0]);
    let cells: Vec<_> = (0..column.len()).filter_map(|row| shown(&column, row, 9)).collect();
    let wanted =
        ["0.3", "0.6666667", "51.50735091", "333333333.33", "3.333333e19", "123456789012345", "0.000003333333"];
    assert_eq!(cells, wanted);
}

#[test]
fn a_glance_suits_the_type() {
    let months = glance(&numbers("months", 1..=72));
    assert_eq!((months.caption.as_str(), months.bars.len(), &months.bars[1]), ("1 to 72", 8, &("10 to 19".into(), 10)));
    let caption = |kind, cells| glance(&column("x", kind, cells)).caption;
    assert_eq!(caption(ColumnType::Category, "no|yes|no||no"), "25% yes");
    assert_eq!(caption(ColumnType::Category, "a|b|c|a"), "3 values");
    assert_eq!(caption(ColumnType::Date, "2019-02-03|2024-01-01"), "2019 to 2024");
    assert_eq!(caption(ColumnType::Id, "a|b|c"), "all different");
    assert_eq!(caption(ColumnType::Number, "2.5|2.5"), "all 2.5");
    assert_eq!(caption(ColumnType::Number, "|"), "empty");
}

#[test]
fn the_bars_of_a_glance_hold_every_value() {
    let hard =
        [[0.0, 1.0], [0.1, 0.3], [-1e308, 1.7e308], [1.0, 1.0 + f64::EPSILON], [0.0, 5e-324], [1e15, 1e15 + 2.0]];
    for column in hard.map(|values| numbers("x", values)) {
        let bars = glance(&column).bars;
        assert!(bars.len() <= 12 && bars.iter().map(|(_, count)| count).sum::<usize>() == 2, "{bars:?}");
    }
}
