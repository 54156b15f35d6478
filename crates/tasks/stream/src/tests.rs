use kindling_recipe::Result;
use kindling_recipe::report::Action;
use kindling_runtime::Study;
use kindling_testing::{TestRun, run_with, study, table};
use serde_json::{Value, json};

use super::suggest::suggest;

fn run(study: &Study) -> Result<TestRun> {
    run_with(crate::RUNNER, study)
}

const SALES: &str = "second,shop,amount\n1,a,10\n2,b,5\n3,a,\n12,a,30\n14,b,1\n15,b,3\n41,a,8\n";

fn replay(csv: &str, mut keys: Value) -> Result<TestRun> {
    keys["task"] = "stream".into();
    run(&study(&table(csv), keys))
}

/// Some columns of a result, a row between bars.
fn cells(outcome: &TestRun, file: &str, names: &[&str]) -> String {
    let table = outcome.table(file);
    let cell =
        |row, name: &&str| table.column(name).unwrap().text(row).unwrap_or_default().replace("1970-01-01T00:", "");
    let row = |row| names.iter().map(|name| cell(row, name)).collect::<Vec<_>>().join(" ");
    (0..table.rows()).map(row).collect::<Vec<_>>().join("|")
}

fn sales(mut keys: Value, names: &[&str]) -> String {
    for (key, value) in [("time", json!("second")), ("key", json!("shop")), ("window_seconds", json!(10))] {
        keys[key] = value;
    }
    cells(&replay(SALES, keys).unwrap(), "windows.csv", names)
}

#[test]
fn windows_have_counts_sums_and_means_of_the_values_that_are_there() {
    assert_eq!(
        sales(json!({"value": "amount"}), &["start", "key", "count", "sum", "mean"]),
        "00:00 a 2 10 10|00:00 b 1 5 5|00:10 b 2 4 2|00:10 a 1 30 30|00:40 a 1 8 8"
    );
}

#[test]
fn the_top_key_is_by_the_measure_and_its_average_has_the_windows_that_it_did_not_top() {
    let keys = json!({"top": 1, "moving_average": 2});
    assert_eq!(sales(keys, &["key", "moving_average"]), "a 2|b 1.5|a 0.5");
    assert_eq!(sales(json!({"top": 1, "value": "amount", "measure": "sum"}), &["key"]), "a|a|a");
}

#[test]
fn sessions_end_after_silence_and_a_filter_keeps_events_out() {
    let keys = json!({"windows": "session", "filter": "shop", "filter_value": "a"});
    assert_eq!(sales(keys, &["start", "end", "count"]), "00:01 00:22 3|00:41 00:51 1");
}

#[test]
fn without_a_time_rows_come_at_the_rate() {
    let outcome = replay(SALES, json!({"rate": 2, "window_seconds": 2})).unwrap();
    assert_eq!(cells(&outcome, "windows.csv", &["key", "count"]), "all 4|all 3");
}

#[test]
fn late_and_timeless_rows_are_listed_and_sorting_mends_the_late() {
    let csv = "time,row\n5,a\n100,b\n7,c\nsoon,d\n";
    let outcome = replay(csv, json!({"time": "time", "window_seconds": 10})).unwrap();
    assert_eq!(cells(&outcome, "late.csv", &["row", "seconds_behind", "row_"]), "3 93 c");
    assert_eq!(cells(&outcome, "rejected.csv", &["row", "row_"]), "4 d");
    assert!(outcome.warns("late_events") && outcome.warns("rejected_events"));
    let Action::Amend(amended) = &outcome.report.warnings[0].remedy.as_ref().unwrap().action else { panic!() };
    let sorted = replay(csv, json!({"time": "time", "window_seconds": 10, "sort": amended["sort"]})).unwrap();
    assert_eq!((sorted.metric("late_events"), &*cells(&sorted, "windows.csv", &["count"])), (0.0, "2|1"));
}

#[test]
fn settings_that_cannot_work_say_what_to_change() {
    for (keys, advice) in [
        (json!({"time": "shop"}), "holds no times"),
        (json!({"value": "shop"}), "Choose another “Value”"),
        (json!({"measure": "mean"}), "needs a column in “Value”"),
        (json!({"window_seconds": 1, "slide_seconds": 2}), "no longer than “Window”"),
        (json!({"window_seconds": 5000, "slide_seconds": 1}), "Make “Slide” longer"),
        (json!({"filter": "shop", "filter_value": "z"}), "No event passes"),
    ] {
        assert!(replay(SALES, keys).unwrap_err().message.contains(advice), "{advice}");
    }
}

#[test]
fn a_table_that_runs_backwards_is_to_be_sorted() {
    let values = suggest(&table("day,kind\n2024-03-01,a\n2024-02-01,b\n2024-01-01,a\n")).values;
    assert_eq!(json!(values), json!({"time": "day", "key": "kind", "window_seconds": 86_400.0, "sort": true}));
}

/// An event in each hour around the night when Berlin's clocks go back, at these offsets before and after.
fn autumn(offsets: [i32; 2]) -> String {
    let time = |hour: i32| {
        let offset = kindling_time::Offset::from_hours(offsets[usize::from(hour >= 27)] as i8).ok();
        let instant = kindling_time::Instant::from_seconds(1_729_893_600.0 + 3600.0 * f64::from(hour));
        format!("{},a\n", instant.unwrap().with_offset(offset))
    };
    format!("time,page\n{}", (0..73).map(time).collect::<String>())
}

#[test]
fn a_day_is_a_local_day_in_the_zone_that_is_given_or_written() {
    let days = "2024-10-26T00:00:00+02:00 24|2024-10-27T00:00:00+02:00 25|2024-10-28T00:00:00+01:00 24";
    let windows = |offsets, keys| cells(&replay(&autumn(offsets), keys).unwrap(), "windows.csv", &["start", "count"]);
    assert_eq!(windows([2, 1], json!({"time": "time", "window_seconds": 86_400})), days);
    assert_eq!(windows([0, 0], json!({"time": "time", "window_seconds": 86_400, "time_zone": "Europe/Berlin"})), days);
    assert_eq!(
        windows([0, 0], json!({"time": "time", "window_seconds": 604_800, "time_zone": "+08:00"})),
        "2024-10-21T00:00:00+08:00 42|2024-10-28T00:00:00+08:00 31"
    );
    let hours = windows([2, 1], json!({"time": "time", "window_seconds": 3600, "lateness_seconds": 0}));
    assert!(hours.contains("2024-10-27T02:00:00+02:00 1|2024-10-27T02:00:00+01:00 1"), "{hours}");
    let refusal = replay(SALES, json!({"time": "second", "time_zone": "Berlin"})).err().unwrap();
    assert!(refusal.message.contains("“Berlin” is not a time zone"));
}
