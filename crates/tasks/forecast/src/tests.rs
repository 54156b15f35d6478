use jiff::ToSpan;
use jiff::civil::{DateTime, date};
use kindling_numeric::random::seeded;
use kindling_recipe::Result;
use kindling_recipe::report::{Figure, Mark};
use kindling_recipe::tools::Form;
use kindling_runtime::{Study, ToolInputs};
use kindling_table::Table;
use kindling_testing::{TestRun, cells, check_model, run_with, study, table};
use rand::RngExt;
use rand::seq::SliceRandom;
use serde_json::{Value, json};

use crate::suggest::suggest;

fn run(study: &Study) -> Result<TestRun> {
    run_with(crate::RUNNER, study)
}

const YEAR: [f64; 12] = [-9.0, -7.0, -2.0, 1.0, 4.0, 12.0, 15.0, 9.0, 0.0, -5.0, -8.0, -10.0];

fn signal(month: usize) -> f64 {
    100.0 + month as f64 + YEAR[month % 12]
}

/// Lines of a month from 2015 and its sales.
fn months(range: std::ops::Range<usize>, factor: f64) -> Vec<String> {
    let mut random = seeded(range.start as u64);
    let line = |month: usize| {
        format!(
            "{}-{:02},{:.2}",
            2015 + month / 12,
            month % 12 + 1,
            factor * (signal(month) + random.random::<f64>() - 0.5)
        )
    };
    range.map(line).collect()
}

fn sales(lines: impl IntoIterator<Item = String>) -> Table {
    table(&format!("when,sales\n{}\n", lines.into_iter().collect::<Vec<_>>().join("\n")))
}

fn shops(range: std::ops::Range<usize>, shops: usize) -> String {
    let of_shop =
        |shop: usize| months(range.clone(), shop as f64).into_iter().map(move |line| format!("{line},shop {shop}\n"));
    format!("when,sales,shop\n{}", (1..=shops).flat_map(of_shop).collect::<String>())
}

fn asked(table: &Table, mut keys: Value) -> Study {
    keys["task"] = "forecast".into();
    study(table, keys)
}

fn forecast(table: &Table, keys: Value) -> TestRun {
    run(&asked(table, keys)).unwrap()
}

fn refusal(table: &Table, keys: Value) -> String {
    run(&asked(table, keys)).unwrap_err().message
}

fn numbers(outcome: &TestRun, file: &str, column: &str) -> Vec<f64> {
    outcome.table(file).column(column).unwrap().numbers()
}

/// The next three times after these, with the length of a step.
fn next(times: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
    let rows = sales(times.into_iter().enumerate().map(|(row, time)| format!("{time},{}.5", row % 5)));
    let outcome = forecast(&rows, json!({"time": "when", "horizon": 3, "method": "seasonal_naive"}));
    format!(
        "{}: {}",
        outcome.report.metrics["step"].as_str().unwrap(),
        cells(&outcome.table("forecast.csv"), "when").join(" ")
    )
}

fn hours(start: DateTime, count: usize) -> impl Iterator<Item = DateTime> {
    start.series(1.hour()).take(count)
}

#[test]
fn a_trend_and_a_season_are_carried_on_within_bands() {
    let rows = sales(months(0..72, 1.0));
    let outcome = forecast(&rows, json!({}));
    let columns =
        ["lower", "lower_80", "forecast", "upper_80", "upper"].map(|name| numbers(&outcome, "forecast.csv", name));
    assert_eq!(columns[2].len(), 12);
    for ahead in 0..12 {
        let step = columns.each_ref().map(|column| column[ahead]);
        assert!((step[2] - signal(72 + ahead)).abs() < 0.6 && step.is_sorted_by(|a, b| a < b), "{step:?}");
    }
    assert_eq!(outcome.report.metrics["seasons"], json!([12.0]));
    assert!(outcome.metric("mae") < outcome.metric("naive_mae") / 10.0 && outcome.report.warnings.is_empty());
    assert!(outcome.report.verdict.starts_with("For Dec 2021, expect “sales” to be about 17"));
    let Figure::Plot(plot) = outcome.figure("The next 12 months") else { panic!() };
    assert_eq!(plot.series.iter().filter(|series| series.mark == Mark::Band).count(), 2);
    let [value, trend, season, rest] =
        ["value", "trend", "season", "remainder"].map(|name| numbers(&outcome, "series.csv", name));
    assert!((0..72).all(|at| (trend[at] + season[at] + rest[at] - value[at]).abs() < 1e-3));
    assert!((season[30] - YEAR[6]).abs() < 1.0);
}

#[test]
fn the_order_of_the_rows_changes_nothing() {
    let mut lines = months(0..40, 1.0);
    let sorted = forecast(&sales(lines.clone()), json!({}));
    lines.shuffle(&mut seeded(1));
    let shuffled = forecast(&sales(lines), json!({}));
    for file in ["forecast.csv", "series.csv"] {
        assert_eq!(format!("{:?}", sorted.table(file).columns()), format!("{:?}", shuffled.table(file).columns()));
    }
    assert!(shuffled.report.detail.contains("put in time order"));
}

#[test]
fn the_next_times_keep_the_pace_of_the_past() {
    let monthly = |months: i32, count| date(2021, 12, 1).series(months.months()).take(count);
    let daily = |days: i32, count| date(2024, 1, 1).series(days.days()).take(count);
    assert_eq!(next(monthly(1, 25).map(|day| day.last_of_month())), "1 month: 2024-01-31 2024-02-29 2024-03-31");
    assert_eq!(next(monthly(3, 8).map(|day| day.last_of_month())), "1 quarter: 2023-12-31 2024-03-31 2024-06-30");
    assert_eq!(next(monthly(1, 8).map(|day| day + 14.days())), "1 month: 2022-08-15 2022-09-15 2022-10-15");
    assert_eq!(next(monthly(12, 8)), "1 year: 2029-12-01 2030-12-01 2031-12-01");
    assert_eq!(next(daily(7, 9)), "1 week: 2024-03-04 2024-03-11 2024-03-18");
    assert_eq!(next(daily(28, 9)), "4 weeks: 2024-09-09 2024-10-07 2024-11-04");
    let workdays = daily(1, 25).filter(|day| day.weekday().to_monday_zero_offset() < 5);
    assert_eq!(next(workdays), "1 working day: 2024-01-26 2024-01-29 2024-01-30");
    let jittered =
        hours(date(2024, 1, 1).into(), 30).zip([0, 7, -4].into_iter().cycle()).map(|(at, by)| at + by.seconds());
    assert_eq!(next(jittered), "1 hour: 2024-01-02T06:00:00 2024-01-02T07:00:00 2024-01-02T08:00:00");
    let summers = daily(1, 1000).filter(|day| (6..9).contains(&day.month()));
    assert!(next(summers).starts_with("1 quarter: 2026-10-01"));
    assert_eq!(next(2001..2011), "1 year: 2011 2012 2013");
    assert_eq!(next((0..10).map(|step| f64::from(step) / 10.0)), "1 step: 1 1.1 1.2");
}

#[test]
fn clock_changes_neither_double_an_hour_nor_lose_a_day() {
    let twice = date(2023, 10, 29).at(2, 0, 0, 0);
    let rows = sales(hours(date(2023, 10, 26).into(), 120).chain([twice]).map(|at| format!("{at},{}", 10 + at.hour())));
    let outcome = forecast(&rows, json!({"method": "seasonal_naive"}));
    assert_eq!(numbers(&outcome, "series.csv", "value")[73..76], [11.0, 12.0, 13.0]);
    assert!(outcome.report.detail.contains("clocks went back"));

    let zoned = |summer: &str, winter: &str| {
        let days = date(2024, 3, 20).series(1.day()).take(20);
        next(days.map(|day| format!("{day}T00:00:00{}", if day.month() > 3 { summer } else { winter })))
    };
    assert_eq!(zoned("+01:00", "+00:00"), "1 day: 2024-04-09 2024-04-10 2024-04-11");
    assert_eq!(zoned("-04:00", "-05:00"), "1 day: 2024-04-09 2024-04-10 2024-04-11");
}

#[test]
fn repeats_are_totalled_and_gaps_filled_as_asked() {
    let days = [(1, "1"), (2, "2"), (2, "4"), (3, "3"), (5, "7"), (6, ""), (7, "1"), (8, "2"), (9, "5")];
    let rows = sales(days.map(|(day, value)| format!("2024-01-0{day},{value}")));
    let values = |keys| numbers(&forecast(&rows, keys), "series.csv", "value")[1..6].to_vec();
    assert_eq!(values(json!({})), [6.0, 3.0, 5.0, 7.0, 4.0]);
    assert_eq!(values(json!({"total": "mean", "fill": "previous"})), [3.0, 3.0, 3.0, 7.0, 7.0]);
    assert_eq!(values(json!({"total": "last", "fill": "zero"})), [4.0, 3.0, 0.0, 7.0, 0.0]);
    assert_eq!(values(json!({"total": "count"})), [2.0, 1.0, 0.0, 1.0, 1.0]);
    let detail = forecast(&rows, json!({})).report.detail.clone();
    assert!(
        detail
            .ends_with("every day. In 1 step, several rows were added up. Filled 2 empty steps along a straight line.")
    );
}

#[test]
fn uneven_sales_are_added_up_and_uneven_readings_averaged() {
    let mut random = seeded(2);
    let start = date(2024, 1, 1).at(0, 0, 0, 0);
    let minutes: Vec<i32> = (0..600).map(|_| random.random_range(0..60 * 1440)).collect();
    let at = |minute: i32| start + minute.minutes();
    let rows = sales(minutes.iter().map(|&minute| format!("{},{}", at(minute), random.random_range(1..9))));
    let outcome = forecast(&rows, json!({"method": "seasonal_naive"}));
    assert!(
        outcome.report.detail.contains("resampled to a value for each day")
            && outcome.report.detail.contains("added up")
    );
    assert!(outcome.warns("resampled"));
    let rows = sales(minutes.iter().map(|&minute| format!("{},{}", at(minute), minute / 1440)));
    let outcome = forecast(&rows, json!({"method": "seasonal_naive"}));
    assert_eq!(numbers(&outcome, "series.csv", "value")[..3], [0.0, 1.0, 2.0]);
}

#[test]
fn a_month_that_has_only_begun_is_not_taken_for_a_slump() {
    let rows = sales(date(2022, 1, 1).series(1.day()).take(375).map(|day| format!("{day},1")));
    let outcome = forecast(&rows, json!({"frequency": "month", "total": "sum", "horizon": 1}));
    assert_eq!(numbers(&outcome, "series.csv", "value").last(), Some(&31.0));
    assert_eq!(cells(&outcome.table("forecast.csv"), "when"), ["2023-01-01"]);
}

#[test]
fn slips_are_pointed_out_and_can_be_left_out() {
    let mut lines = months(0..72, 1.0);
    lines[66] = "2020-07,1800".into();
    lines.push("1900-01,5".into());
    let outcome = forecast(&sales(lines.clone()), json!({}));
    assert!(outcome.warns("outliers") && outcome.warns("stray_times"));
    assert_eq!(cells(&outcome.table("series.csv"), "note")[66], "outlier");
    let outcome = forecast(&sales(lines), json!({"drop_outliers": true}));
    assert!((numbers(&outcome, "forecast.csv", "forecast")[6] - signal(78)).abs() < 5.0);
}

#[test]
fn constant_and_short_series_get_a_forecast_and_a_warning() {
    let outcome = forecast(&sales((2001..2021).map(|year| format!("{year},7"))), json!({"time": "when", "horizon": 2}));
    assert!(["forecast", "lower", "upper"].iter().all(|name| numbers(&outcome, "forecast.csv", name) == [7.0; 2]));
    assert!(outcome.warns("constant_series"));
    let outcome = forecast(&sales(months(0..6, 1.0)), json!({"horizon": 24, "method": "boosted_trees"}));
    assert!(["long_horizon", "short_series", "method_unsuited"].iter().all(|code| outcome.warns(code)));
}

#[test]
fn what_cannot_be_forecast_is_refused_by_name() {
    let rows = table(&shops(0..24, 2));
    for (keys, expected) in [
        (json!({"time": "shop"}), "“shop” holds neither dates nor numbers"),
        (json!({"value": "shop"}), "“shop” holds no numbers"),
        (json!({"key": "when"}), "need different columns"),
        (json!({"key": "sales", "total": "count"}), "Every series of “sales” is too short"),
        (json!({"frequency": "second"}), "Choose a lower “Frequency”"),
        (json!({"frequency": "year"}), "too short: it has 2 known steps"),
        (json!({"time": "sales", "frequency": "day"}), "holds numbers, not dates"),
    ] {
        let message = refusal(&rows, keys);
        assert!(message.contains(expected), "{message}");
    }
    assert!(refusal(&sales(months(0..5, 1.0)), json!({})).contains("too short: it has 5 values"));
    assert!(refusal(&sales(months(0..9, -1.0)), json!({"transform": "log"})).contains("values above zero"));
    assert!(refusal(&table("a,b\n1,2\n3,4\n"), json!({})).contains("Choose one as “Time”"));
}

#[test]
fn any_times_give_a_forecast_or_a_message() {
    let mut random = seeded(3);
    for case in 0..120 {
        let (rows, scale) = (random.random_range(6..40), libm::exp10(f64::from(case % 12 - 1)));
        let mut time = || match (random.random::<f64>() * scale * 10.0, case % 5) {
            (time, 0) => (time * [1e-300, 1.0, 1e290][case as usize % 3]).to_string(),
            (time, _) => kindling_time::date_text(time.round()),
        };
        match run(&asked(
            &sales((0..rows).map(|row| format!("{},{}", time(), row % 7))),
            json!({"time": "when", "horizon": 3}),
        )) {
            Ok(outcome) => {
                assert!(outcome.open_model().card().tools.len() == 1 && outcome.table("forecast.csv").rows() == 3)
            }
            Err(error) => assert!(
                ["too short", "“Frequency”", "“Time”"].iter().any(|cause| error.message.contains(cause)),
                "{error}"
            ),
        }
    }
}

#[test]
fn each_key_gets_the_forecast_that_it_would_get_alone() {
    let alone = numbers(&forecast(&sales(months(0..48, 2.0)), json!({"horizon": 4})), "forecast.csv", "forecast");
    for count in [2, 5] {
        let rows = table(&(shops(0..48, count) + "2015-01,3,new shop\n"));
        assert_eq!(suggest(&rows).values["key"], "shop");
        let outcome = forecast(&rows, json!({"key": "shop", "horizon": 4}));
        assert_eq!(cells(&outcome.table("forecast.csv"), "shop")[4 * (count - 2)], "shop 2");
        assert_eq!(numbers(&outcome, "forecast.csv", "forecast")[4 * (count - 2)..][..4], alone);
        assert!(outcome.warns("series_left_out"));
    }
}

#[test]
fn a_saved_forecast_answers_for_the_times_to_come() {
    let outcome = forecast(&table(&shops(0..36, 2)), json!({"key": "shop", "horizon": 3}));
    let (model, later) = (outcome.open_model(), table(&(shops(35..43, 2) + "2018-01,1,other\n")));
    let (scored, report) = model.score(&later).unwrap();
    assert_eq!(
        scored.column("prediction").unwrap().numbers()[9..12],
        numbers(&outcome, "forecast.csv", "forecast")[..3]
    );
    let statuses = cells(&scored, "status");
    assert_eq!(
        [0, 1, 7, 16].map(|row| &*statuses[row]),
        ["in the past", "forecast", "too far ahead", "unknown series"]
    );
    assert!(report.metrics["mae"].as_f64().unwrap() < 2.0);

    let mut form = Form::of(&model.card().tools[0]);
    form.texts.extend([("series".into(), "1".into()), ("steps".into(), "6".into())]);
    let answer = model.ask("ahead", &form, ToolInputs::default()).unwrap();
    assert!(answer.headline.starts_with("Jun 2018: 15") && answer.detail.contains("only 3 months"), "{answer:?}");
    check_model("forecast", &asked(&later, json!({})), &outcome);
}

#[test]
fn the_value_that_is_suggested_is_no_code() {
    let suggested = |last: &str| {
        let line = |(at, line): (usize, String)| format!("{},{},{}\n", at % 4, line, at * at % 97);
        let rows: String = months(0..60, 1.0).into_iter().enumerate().map(line).collect();
        super::suggest::suggest(&table(&format!("season,when,warmth,{last}\n{rows}"))).values["value"].clone()
    };
    assert_eq!([suggested("wind"), suggested("total_rides")], ["warmth", "total_rides"]);
}
