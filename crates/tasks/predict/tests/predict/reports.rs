use kindling_numeric::random::seeded;
use kindling_recipe::report::{Figure, Report};
use kindling_task_predict::advise;
use rand::RngExt;
use serde_json::json;

use crate::support::*;

/// It survives being stored, and the page can draw it.
pub fn assert_presentable(report: &Report) {
    let json = serde_json::to_string(report).unwrap();
    assert_eq!(serde_json::from_str::<Report>(&json).unwrap(), *report);
    assert!(!json.contains("NaN") && !json.contains("\"inf"), "{json}");
    for block in blocks(report) {
        assert!(!block.caption.is_empty(), "{} has no caption", block.title);
        match &block.figure {
            Figure::Table(table) => assert!(table.rows.iter().all(|row| row.cells.len() == table.headings.len())),
            Figure::Plot(plot) => assert!(plot.series.iter().all(|series| series.points.len() <= 2000)),
            _ => {}
        }
    }
}

fn assert_has(report: &Report, section: &str, titles: &[&str]) {
    let found = report.sections.iter().find(|found| found.title == section).unwrap();
    let found: Vec<&str> = found.blocks.iter().map(|block| &*block.title).collect();
    assert!(titles.iter().all(|title| found.contains(title)), "{section} has {found:?}");
}

fn most_important(report: &Report) -> &str {
    let Figure::Bars(bars) = figure(report, "What matters most") else { panic!("not bars") };
    &bars.bars[0].0
}

#[test]
fn a_report_on_classes() {
    let found = report(&classes(300), json!({}));
    assert_presentable(&found);
    let right = (metric(&found, "accuracy") * 100.0).round();
    assert_eq!(found.verdict, format!("The model is right for {right} of 100 rows"));
    assert_has(&found, "Overview", &["Leaderboard", "ROC curve"]);
    assert_has(&found, "Scores", &["Confusion matrix", "Threshold", "Precision and recall", "Lift", "Calibration"]);
    assert_has(&found, "Explain", &["The effect of “pay”", "The effect of “city”", "Coefficients", "Learning curve"]);
    assert_eq!(most_important(&found), "pay");
    assert_eq!(text_table(&found, "Leaderboard").rows[1].cells[2], "0.500");
}

#[test]
fn a_report_on_numbers_finds_the_slope_and_the_wrong_row() {
    let data = amounts(3000);
    let y = values(&data, "y").into_iter().enumerate().map(|(row, y)| if row == 1233 { -4.0 } else { y });
    let found = report(&with(&data, numbers("y", y)), json!({}));
    assert_presentable(&found);
    assert_has(&found, "Scores", &["Residuals", "Spread of the errors"]);
    assert_eq!(text_table(&found, "The worst mistakes").rows[0].cells[..2], ["1,234", "-4"]);

    let coefficient = &text_table(&found, "Coefficients").rows[0].cells;
    assert!(coefficient[0] == "pay" && (coefficient[1].parse::<f64>().unwrap() - 1.0).abs() < 0.05);
    let Figure::Plot(effect) = figure(&found, "The effect of “pay”") else { panic!("not a plot") };
    assert!(effect.series[0].points.iter().all(|[pay, y]| (pay - y).abs() < 0.05));
}

#[test]
fn a_tree_is_drawn_with_the_columns_names() {
    let found = report(&classes(300), json!({"models": [{"type": "decision_tree"}]}));
    let Figure::Tree(root) = figure(&found, "A tree") else { panic!("not a tree") };
    assert!(root.label.starts_with("pay is at most 0.") && root.detail == "300 rows", "{root:?}");
}

#[test]
fn pixels_are_shown_as_pictures_and_blank_ones_go_unmentioned() {
    let random = &mut seeded(1);
    let is_dotted: Vec<bool> = (0..200).map(|_| random.random_bool(0.5)).collect();
    let pixel = |place: usize| {
        let stripe = if place % 8 < 4 { 0 } else { 200 };
        let ink =
            |&dotted: &bool| f64::from(stripe + random.random_range(0..50_u32) + 30 * u32::from(dotted && place == 27));
        numbers(&format!("pixel{place}"), is_dotted.iter().map(ink).map(|ink| if place < 8 { 0.0 } else { ink }))
    };
    let data = table((0..64).map(pixel).chain([yes_no("y", is_dotted.clone())]));
    assert_eq!(advise(&data, None, None).unwrap().left_out, []);
    let found = report(&data, json!({}));
    assert_eq!((most_important(&found), warning(&found, "column_left_out")), ("4 down, 4 across", None));
    for title in ["Where it looks", "Examples", "The worst mistakes"] {
        assert!(matches!(figure(&found, title), Figure::Images(images) if images.images[0].1.len() == 64));
    }
}
