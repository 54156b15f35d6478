//! The expected statistics are those of pandas.

use kindling_recipe::explore::{ChartKind, Correlation};
use kindling_recipe::report::Figure;

use super::*;
use crate::samples::{column, customers, numbers, table};
use crate::statistics::Moments;

const NONE: f64 = f64::NAN;

fn measured() -> Table {
    table([
        numbers("a", [1.0, 2.0, 2.0, 3.0, 5.0, 8.0, 13.0, NONE, 21.0, 55.0]),
        numbers("b", [9.0, 7.0, NONE, 7.0, 4.0, 5.0, 1.0, 3.0, NONE, -2.0]),
        numbers("constant", [0.1; 10]),
        numbers("c", [0.5, 0.1, 0.9, 0.3, 0.3, 0.8, 0.2, 0.7, 0.6, 0.4]),
    ])
}

/// The first figure of this kind in an answer.
macro_rules! figure {
    ($kind:ident, $table:expr, $question:expr) => {{
        let mut figures = answer(&$table, &$question).unwrap().into_iter().map(|block| block.figure);
        figures.find_map(|figure| if let Figure::$kind(found) = figure { Some(found) } else { None }).unwrap()
    }};
}

fn assert_near<const N: usize>(found: [Option<f64>; N], wanted: [f64; N]) {
    assert!(found.iter().zip(wanted).all(|(found, wanted)| (found.unwrap() - wanted).abs() < 1e-12), "{found:?}");
}

#[test]
fn a_column_of_numbers_has_the_usual_statistics() {
    let moments = Moments::of(&crate::statistics::present(&measured().columns()[0])).unwrap();
    assert_near(
        [Some(moments.mean), moments.deviation, moments.skewness, moments.kurtosis],
        [12.222222222222221, 17.31168519943811, 2.297596106816614, 5.575961694899325],
    );
    let stats: Vec<_> = figure!(Stats, measured(), Question::Column(0)).into_iter().map(|stat| stat.value).collect();
    assert_eq!(stats, ["9", "1", "8", "12.22", "5", "17.31", "2.298", "5.576"]);
    let quantiles = figure!(Table, measured(), Question::Column(0)).rows;
    let quantiles: Vec<_> = quantiles.iter().map(|row| &row.cells[1]).collect();
    assert_eq!(quantiles, ["1", "1.08", "1.4", "2", "5", "13", "41.4", "52.28", "55"]);
    assert_eq!(figure!(Bars, measured(), Question::Column(0)).bars[0], ("2".into(), 2.0));
}

#[test]
fn the_density_is_on_the_scale_of_the_bars() {
    let even = table([numbers("x", (0..10_000).map(|step| f64::from(step) / 100.0))]);
    let histogram = figure!(Histogram, even, Question::Column(0));
    assert_eq!((histogram.edges.len(), &histogram.counts), (51, &vec![200.0; 50]));
    assert!((histogram.density[100][1] - 200.0).abs() < 1.0);
}

#[test]
fn correlations_use_the_rows_that_each_pair_has() {
    for (method, wanted) in [
        (Correlation::Pearson, [-0.8580802305194107, -0.043121788421226645, -0.004133325507577718]),
        (Correlation::Spearman, [-0.9549937104572925, 0.008403361344537815, -0.018072289156626505]),
    ] {
        let matrix = figure!(Matrix, measured(), Question::Correlations(method));
        assert_eq!(matrix.rows, ["a", "b", "c"]);
        assert_near([matrix.values[0][1], matrix.values[2][0], matrix.values[1][2]], wanted);
    }
    let strongest = figure!(Table, measured(), Question::Correlations(Correlation::Pearson));
    assert_eq!(strongest.rows[0].cells, ["a", "b", "-0.858", "7"]);
}

#[test]
fn what_is_left_out_is_said() {
    let wide = table((0..41).map(|place| numbers(&place.to_string(), [1, 2 + place])).collect::<Vec<_>>());
    assert!(answer(&wide, &Question::Correlations(Correlation::Pearson)).unwrap()[0].caption.contains("first 40"));

    let (long, pair) = (table([numbers("x", 0..9_000)]), Question::Pair { x: 0, y: 0 });
    assert!(answer(&long, &pair).unwrap()[0].caption.starts_with("A random 3,000 of the 9,000 rows"));
    let points = &figure!(Plot, long, pair).series[0].points;
    assert!(points.len() == 3_000 && (4_200.0..4_800.0).contains(&points[1_500][0]));
    assert_eq!(answer(&long, &pair), answer(&long, &pair));
}

#[test]
fn whiskers_stop_short_of_outliers() {
    let groups = column("group", ColumnType::Category, "b|b|b|b|b|a");
    let boxes = figure!(Boxes, table([numbers("x", [1, 2, 3, 4, 90, 7]), groups]), Question::Pair { x: 0, y: 1 });
    assert_eq!(boxes.groups, [("a".into(), [7.0; 5]), ("b".into(), [1.0, 2.0, 3.0, 4.0, 4.0])]);
}

#[test]
fn cross_tabs_group_dates_by_a_fitting_period() {
    let labels = column("label", ColumnType::Category, "a|b|a");
    let tab = |dates| {
        let table = table([column("day", ColumnType::Date, dates), labels.clone()]);
        figure!(Matrix, table, Question::Pair { x: 0, y: 1 })
    };
    let months = tab("2023-12-31|2024-02-01|2023-12-01");
    assert_eq!(months.columns, ["2023-12", "2024-01", "2024-02"]);
    assert_eq!(months.values, [[2.0, 0.0, 0.0].map(Some), [0.0, 0.0, 1.0].map(Some)]);
    assert_eq!(tab("1969-12-31T23:00:00|1970-01-01|").columns, ["1969-12-31", "1970-01-01"]);
    assert_eq!(tab("1961-01-01|2024-01-01|").columns[0], "1960 to 1964");
}

#[test]
fn charts_show_the_rows_as_they_are() {
    let chart = |kind, x, y| Question::Chart { kind, x, y };
    let bars = figure!(Bars, customers(), chart(ChartKind::Bars, 2, 1)).bars;
    assert_eq!(bars[2..], [("(missing)".into(), -2.0), ("a".into(), 7.0)]);
    assert!(answer(&customers(), &chart(ChartKind::Bars, 1, 2)).unwrap_err().message.contains("“plan” does not hold"));

    let spike = table([numbers("x", (0..50_000).rev()), numbers("y", (0..50_000).map(|x| i32::from(x == 777)))]);
    let line = &figure!(Plot, spike, chart(ChartKind::Lines, 0, 1)).series[0].points;
    assert!(line.len() <= 4_000 && line.is_sorted_by_key(|point| point[0]) && line.contains(&[49_222.0, 1.0]));
}

#[test]
fn every_question_on_awkward_columns_gives_finite_numbers_or_a_message() {
    let mut columns = customers().columns().to_vec();
    columns.extend([
        numbers("empty", [NONE; 5]),
        numbers("one", [NONE, NONE, 3.0, NONE, NONE]),
        numbers("huge", [-1.7e308, 1.7e308, 1.7e308, 1e300, 0.0]),
        numbers("tiny", [5e-324, 0.0, 1e-320, 0.0, 0.0]),
        column("ages", ColumnType::Date, "0001-01-01|9999-12-30|||"),
        column("blank", ColumnType::Category, "||||"),
        Column::from_sparse("sparse", 5, vec![3], vec![2.0]),
    ]);
    let all = table(columns);
    let places = 0..=all.columns().len();
    let mut questions: Vec<_> = Correlation::ALL.iter().map(|&method| Question::Correlations(method)).collect();
    questions.extend(places.clone().map(Question::Column));
    for (x, y) in places.clone().flat_map(|x| places.clone().map(move |y| (x, y))) {
        questions.push(Question::Pair { x, y });
        questions.extend(ChartKind::ALL.iter().map(|&kind| Question::Chart { kind, x, y }));
    }
    for table in [all.take(&[]), all] {
        for question in &questions {
            let shown = format!("{:?}", answer(&table, question));
            assert!(!shown.contains("NaN") && !shown.contains("inf"), "{question:?}: {shown}");
        }
    }
}
