use kindling_chart::{ChartState, Palette, draw};
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::{Block, Floats, Report, Section, Warning};
use kindling_recipe::{Recipe, Task};
use kindling_table::{Column, Table};
use quick_xml::events::Event;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::{Value, json};

use crate::{csv, html, svg};

const HOSTILE: &str = "=<b>\"&\u{1}";

fn block(figure: Value) -> Block {
    Block::new("Title", "Caption", serde_json::from_value(figure).unwrap())
}

/// Every kind of figure, with `text` wherever there is text, and lists of `length` of these numbers.
fn every_figure(text: &str, length: usize, scale: &Value, number: &mut dyn FnMut() -> f64) -> Vec<Block> {
    let mut list = |item: &dyn Fn([f64; 5], usize) -> Value| -> Vec<Value> {
        (0..length).map(|at| item(std::array::from_fn(|_| number()), at)).collect()
    };
    let (axis, texts) = (json!({"label": text, "scale": scale}), vec![text; length]);
    let (numbers, points) = (list(&|n, _| json!(n[0])), list(&|n, _| json!(n[..2])));
    let floats: Floats = numbers.iter().map(|number| number.as_f64().unwrap() as f32).collect();
    let bars = json!({"bars": list(&|n, _| json!([text, n[0]])), "scale": scale});
    let tree = json!({"label": text, "detail": text,
        "children": list(&|_, _| json!({"label": text, "detail": "", "children": []}))});
    let network = json!({"nodes": list(&|n, at| json!({"name": text, "weight": n[0], "group": at * 5})),
        "links": list(&|n, at| json!({"from": at, "to": (at * 2 + 1) % 5, "weight": n[0], "detail": text}))});
    let plot = |marks: [&str; 4]| {
        let series = marks.map(|mark| json!({"name": format!("{text} {mark}"), "mark": mark, "points": points}));
        json!({"plot": {"x": axis, "y": axis, "series": series}})
    };
    let map = |groups: &[&str]| {
        json!({"map": {"axes": [text, text], "x": floats, "y": floats, "rows": floats, "names": texts, "view": null,
            "colours": {"label": text, "groups": groups, "values": floats},
            "landmarks": [{"name": text, "group": 1, "trail": [[0, 0], [1, 1]]}]}})
    };
    let layer = json!({"names": texts, "x": floats, "y": floats, "radii": floats, "links": floats, "widths": floats,
        "measures": [{"label": text, "groups": texts, "values": floats}], "directed": true, "words": texts});
    let figures = [
        json!({"graph": {"nodes": layer, "communities": layer, "starts_from_communities": false}}),
        plot(["line", "dots", "guide", "stems"]),
        plot(["line", "line", "band", "band"]),
        json!({"histogram": {"x": axis, "edges": numbers, "counts": numbers, "density": points, "threshold": 1}}),
        json!({"boxes": {"value": axis, "groups": list(&|n, _| json!([text, n]))}}),
        json!({"bars": bars}),
        json!({"bar_sets": list(&|_, _| json!({"title": text, "detail": text, "bars": bars}))}),
        json!({"matrix": {"row_title": text, "column_title": text, "rows": texts, "columns": texts,
            "values": list(&|n, _| json!([n[0], null, n[1]])), "signed": length.is_multiple_of(2)}}),
        json!({"threshold": {"positive": text, "negative": text, "positives": length, "negatives": 0, "best": 0.5,
            "points": list(&|n, _| json!({"threshold": n[0], "caught": n[1], "false_alarms": n[2]}))}}),
        json!({"tree": tree}),
        json!({"hierarchy": tree}),
        json!({"network": network}),
        json!({"flow": network}),
        map(&[]),
        map(&texts),
        json!({"images": {"side": length / 2, "images": list(&|_, _| json!([text, [0, 90, 255, 255]]))}}),
        json!({"marked": [{"title": text, "sentences": [{"sentiment": text, "words": list(&|_, at| json!({
            "gap": text, "text": text, "lemma": text, "tag": text, "valence": 0, "suggestions": null,
            "entity": (at > 0).then_some((text, text, 2))}))}]}]}),
        json!({"stats": list(&|_, _| json!({"label": text, "value": text, "help": text}))}),
        json!({"passages": list(&|n, _| json!({"title": text, "pieces": [[text, n[0]], [text, 0]]}))}),
        json!({"table": {"headings": list(&|_, at| json!({"label": text, "help": text, "numeric": at > 0})),
            "rows": [{"cells": texts, "tone": "best"}, {"cells": [], "tone": "muted"}]}}),
    ];
    figures.into_iter().map(|figure| Block { title: text.into(), caption: text.into(), ..block(figure) }).collect()
}

fn report_of(blocks: Vec<Block>, text: &str) -> Report {
    let warnings = vec![Warning { code: text.into(), title: text.into(), message: text.repeat(2), remedy: None }];
    let sections = vec![Section { title: text.into(), blocks }];
    Report { verdict: text.into(), detail: text.into(), warnings, sections, ..Report::default() }
}

fn assert_well_formed(picture: &str) {
    let (mut reader, mut depth) = (quick_xml::Reader::from_str(picture), 0);
    loop {
        match reader.read_event().unwrap() {
            Event::Start(_) => depth += 1,
            Event::End(_) => depth -= 1,
            Event::Eof => return assert_eq!(depth, 0),
            _ => {}
        }
    }
}

#[test]
fn peoples_text_stays_text() {
    let mut count = (0..).map(f64::from);
    let blocks = every_figure(HOSTILE, 3, &json!({"labels": [HOSTILE]}), &mut || count.next().unwrap() % 3.0);
    for picture in blocks.iter().filter_map(|block| svg(block).ok()) {
        assert_well_formed(&picture);
        assert!(picture.contains("=&lt;b&gt;&quot;&amp;") && !picture.contains("<b>") && !picture.contains('\u{1}'));
    }
    for sheet in blocks.iter().filter_map(|block| csv(block).ok()) {
        let sheet = String::from_utf8(sheet).unwrap();
        assert!(["\u{feff}=", "\n=", ",=", "\"="].iter().all(|start| !sheet.contains(start)), "{sheet}");
    }
    let table = Table::new(vec![Column::from_texts(HOSTILE, ColumnType::Category, [Some(HOSTILE)])]).unwrap();
    let page = html(&report_of(blocks, HOSTILE), &Recipe::new(Task::Classify, HOSTILE, HOSTILE), Some(&table));
    assert!(!page.contains("=<b>"));
}

#[test]
fn any_numbers_give_sound_pictures() {
    let odd = [0.0, 0.0, 1.0, -1.0, 0.5, 1e-320, 1e-9, 1.7e9, 1e18, f64::MAX, f64::MIN, 1.0 + f64::EPSILON];
    let scales = [json!("linear"), json!("log"), json!("share"), json!("time"), json!({"labels": []})];
    let mut generator = Xoshiro256PlusPlus::seed_from_u64(1);
    for round in 0..140 {
        let mut number = || odd[generator.random_range(0..odd.len())];
        let blocks = every_figure("word", round % 7, &scales[round % 5], &mut number);
        let pictures: Vec<_> = blocks.iter().filter_map(|block| svg(block).ok()).collect();
        assert_eq!(pictures.len(), blocks.len() - 4, "only the last four are text");
        let pointer = Some([(round * 37 % 300) as f64, (round * 13 % 200) as f64]);
        let (hidden, window) = (vec!["word dots".into()], (round % 3 == 0).then_some([0.4, 0.6]));
        let state = ChartState { width: [300.0, 1.0][round % 11 / 10], height: Some(250.0), pointer, hidden, window };
        let on_screen = blocks.iter().filter_map(|block| draw(&block.figure, &state));
        for picture in on_screen.map(|picture| picture.svg("", &Palette::default(), 1.0)).chain(pictures) {
            assert_well_formed(&picture);
            assert!(!picture.contains("NaN") && !picture.contains("\"inf"), "{picture}");
        }
        assert_eq!(blocks.iter().filter(|block| csv(block).is_err()).count(), 1, "only pictures have no table");
        html(&report_of(blocks, "word"), &Recipe::new(Task::Cluster, "", ""), None);
    }
}

#[test]
fn bars_are_as_long_as_their_values() {
    let picture = svg(&block(json!({"bars": {"bars": [["a", 4], ["b", 1], ["c", -2]], "scale": "linear"}}))).unwrap();
    let attribute = |tag: &str, name: &str| -> f64 {
        tag.split(&format!(" {name}=\"")).nth(1).unwrap().split('"').next().unwrap().parse().unwrap()
    };
    // The first rectangle is the paper.
    let bars: Vec<_> =
        picture.split("<rect").skip(2).map(|tag| (attribute(tag, "x"), attribute(tag, "width"))).collect();
    let [(zero, four), (start, one), (left, two)] = bars[..] else { panic!("{picture}") };
    assert_eq!(start, zero);
    assert!([four - 4.0 * one, two - 2.0 * one, left + two - zero].iter().all(|gap| gap.abs() < 0.5), "{bars:?}");
}

#[test]
fn a_map_of_many_points_stays_small() {
    let mut generator = Xoshiro256PlusPlus::seed_from_u64(2);
    let [x, y]: [Floats; 2] = [(); 2].map(|()| (0..100_000).map(|_| generator.random::<f32>().powi(8)).collect());
    let map = json!({"axes": ["", ""], "x": x, "y": y, "rows": "", "names": [], "landmarks": [], "colours": null});
    let dots = svg(&block(json!({ "map": map }))).unwrap().matches("h0").count();
    assert!((5_000..30_000).contains(&dots), "{dots}");
}

#[test]
fn a_sheet_has_plain_numbers_and_guarded_text() {
    let headings = [("Name", false), ("Sum", true), ("Sum", true)]
        .map(|(label, numeric)| json!({"label": label, "help": "", "numeric": numeric}));
    let rows =
        [["@home", "-1,234.5", "1,2"], ["1,000", "12%", ""]].map(|cells| json!({"cells": cells, "tone": "plain"}));
    let sheet = csv(&block(json!({"table": {"headings": headings, "rows": rows}}))).unwrap();
    let expected = "\u{feff}Name,Sum,Sum (2)\r\n\"'@home\",-1234.5,\"1,2\"\r\n\"1,000\",12%,\r\n";
    assert_eq!(String::from_utf8(sheet).unwrap(), expected);
}

#[test]
fn a_report_sums_up_the_data_and_shows_each_block_once() {
    let table = Table::new(vec![
        Column::from_numbers("pay", vec![1000.0, f64::NAN, 5000.0, 3000.0]),
        Column::from_dates("day", vec![0.0, 86_400.0, 0.0, 0.0]),
        Column::from_texts("left", ColumnType::Category, ["yes", "no", "no", "no"].map(Some)),
    ]);
    let mut report = report_of(vec![block(json!({"stats": [{"label": "AUC", "value": "0.9", "help": ""}]}))], "First");
    report.sections.push(Section { title: "Second".into(), blocks: report.blocks() });
    let page = html(&report, &Recipe::new(Task::Classify, "/home/me/staff.csv", "left"), Some(&table.unwrap()));
    for said in ["4 rows and 3 columns.", "1,000 to 5,000, on average 3,000", "1970-01-01 to 1970-01-02", "“no” 75%"]
    {
        assert!(page.contains(said), "{said}");
    }
    assert!(page.contains("&quot;data&quot;: &quot;staff.csv&quot;") && !page.contains("/home/me"));
    assert_eq!((page.matches("AUC").count(), page.contains("Second")), (1, false));
}
