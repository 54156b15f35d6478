use std::sync::Arc;

use kindling_recipe::report::*;

use crate::text::MarkLayer;
use crate::{ChartState, GraphNodes, GraphScene, MapScene, Palette, Picture, Point, Scene, Selection, Shape, draw};

fn on_screen() -> ChartState {
    ChartState { width: 600.0, height: Some(300.0), ..ChartState::default() }
}

fn plot(series: Vec<Series>) -> Figure {
    Figure::Plot(Plot { x: Axis::new("Round", Scale::Linear), y: Axis::new("Right", Scale::Share), series })
}

fn tooltip(figure: &Figure, pointer: Point) -> Vec<String> {
    let picture = draw(figure, &ChartState { pointer: Some(pointer), ..on_screen() }).unwrap();
    picture.tooltip.map(|tooltip| tooltip.lines).unwrap_or_default()
}

fn texts(picture: &Picture) -> Vec<&str> {
    picture
        .shapes
        .iter()
        .filter_map(|shape| if let Shape::Text { text, .. } = shape { Some(&**text) } else { None })
        .collect()
}

fn two_lines() -> Figure {
    let line = |name, ys: [f64; 3]| Series::new(name, Mark::Line, [0, 1, 2].map(|x| [x as f64, ys[x]]));
    plot(vec![line("low", [0.01, 0.025, 0.04]), line("high", [0.7, 0.8, 0.9]), Series::event("drift", 1.0)])
}

#[test]
fn a_tooltip_gives_each_line_at_the_nearest_x_but_only_the_nearest_dot() {
    assert_eq!(tooltip(&two_lines(), [330.0, 100.0]), ["Round: 1", "low, Right: 2.5%", "high, Right: 80%"]);
    assert!(tooltip(&two_lines(), [5.0, 100.0]).is_empty());
    let dots = plot(vec![Series::new("Rows", Mark::Dots, [[0.0, 0.0], [4.0, 1.0], [4.0, 0.5]])]);
    assert_eq!(tooltip(&dots, [580.0, 12.0]), ["Round: 4", "Right: 100%"]);
    assert!(tooltip(&dots, [300.0, 100.0]).is_empty());
}

#[test]
fn a_hidden_series_keeps_its_key_and_frees_the_axis() {
    let all = draw(&two_lines(), &on_screen()).unwrap();
    let fewer = draw(&two_lines(), &ChartState { hidden: vec!["high".into()], ..on_screen() }).unwrap();
    assert_eq!((all.keys.len(), &all.keys), (2, &fewer.keys));
    assert!(texts(&all).contains(&"80%") && texts(&fewer).contains(&"4%") && !texts(&fewer).contains(&"80%"));
}

#[test]
fn an_event_is_named_in_the_picture_and_to_screen_readers() {
    let svg = draw(&two_lines(), &on_screen()).unwrap().svg("Guesses", &Palette::default(), 1.0);
    assert!(svg.contains(">drift</text>") && svg.contains("aria-label=\"Guesses. Marked: drift\""), "{svg}");
}

#[test]
fn distributions_and_flows_tell_what_is_under_the_pointer() {
    let (edges, counts) = (vec![0.0, 10.0, 20.0], vec![3.0, 1200.0]);
    let histogram = Figure::Histogram(Histogram { edges, counts, ..Histogram::default() });
    assert_eq!(tooltip(&histogram, [500.0, 100.0]), ["10 to 20", "Rows: 1,200"]);
    let groups = vec![("a".into(), [1.0, 2.0, 3.0, 4.0, 5.0]), ("b".into(), [0.0; 5])];
    let lines = tooltip(&Figure::Boxes(Boxes { groups, ..Boxes::default() }), [300.0, 50.0]);
    assert_eq!([&lines[0], &lines[3]], ["a", "Median: 3"]);
    let nodes = ["in", "out"].map(|name| Node { name: name.into(), ..Node::default() }).into();
    let flow =
        Figure::Flow(Network { nodes, links: vec![Link { from: 0, to: 1, weight: 5.0, detail: "5 visits".into() }] });
    assert_eq!([[250.0, 150.0], [4.0, 150.0]].map(|at| tooltip(&flow, at).join(", ")), ["in → out, 5 visits", "in"]);
}

#[test]
fn a_palette_takes_the_pages_colours() {
    let dark = Palette::from_css(|variable| if variable == "--s2" { " #0af".into() } else { "#201d1a".into() });
    let bars = Figure::Bars(Bars { bars: vec![("a".into(), 1.0)], scale: Scale::Linear });
    let svg = draw(&bars, &on_screen()).unwrap().svg("", &dark, 1.0);
    assert!(svg.contains("#00aaff") && svg.contains("#201d1a") && !svg.contains("#2a7ab8"), "{svg}");
}

fn floats<const N: usize>(numbers: [f32; N]) -> Floats {
    numbers.into_iter().collect()
}

#[test]
fn a_map_zooms_about_the_pointer_and_describes_a_point() {
    let colours = Some(Colours { label: "pay".into(), groups: Vec::new(), values: floats([1.0, 2500.0]) });
    let map = MapScene::new(&Map {
        x: floats([0.0, 1.0]),
        y: floats([0.0, 1.0]),
        rows: floats([0.0, 1999.0]),
        colours,
        ..Map::default()
    });
    let whole = map.whole([400.0, 300.0]);
    let at = whole.place([1.0, 1.0]);
    let zoomed = whole.moved([0.0; 2], 8.0, at, &whole);
    assert_eq!([at, [200.0, 150.0]].map(|pointer| map.pointed(&zoomed, pointer, None)), [Some(1), None]);
    assert!(zoomed.place([0.0; 2])[0] < -1000.0);
    let cells = [("pay".into(), Some("2500".into())), ("city".into(), None)];
    assert_eq!(map.tooltip(&zoomed, 1, &cells).unwrap().lines, ["Row 2,000", "pay: 2,500", "city: missing"]);
}

#[test]
fn a_network_is_searched_and_names_only_the_neighbours_of_a_picked_node() {
    let nodes = Arc::new(GraphNodes::new(&GraphLayer {
        names: ["Annie", "Ann", "Bo", "Cy"].map(String::from).into(),
        x: floats([0.0, 10.0, 0.0, 10.0]),
        y: floats([0.0, 0.0, 10.0, 10.0]),
        links: floats([0.0, 1.0, 2.0, 0.0, 1.0, 0.0, 0.0, 9.0]),
        widths: floats([0.1, 0.9, 0.1, 1.0]),
        ..GraphLayer::default()
    }));
    assert_eq!((nodes.find(" ann"), nodes.find("")), (vec![1, 0], vec![]));
    assert_eq!(nodes.neighbours(0), [(2, String::new()), (1, String::new())]);
    let scene = GraphScene::new(nodes, None, None, 0);
    let overlay = scene.overlay(&scene.whole([400.0; 2]), &Selection { picked: Some(2), ..Selection::default() });
    assert_eq!(texts(&overlay), ["Bo", "Annie"]);
}

#[test]
fn an_entity_spans_its_words_and_notes_its_value() {
    let word = |text: &str, entity| MarkedWord { gap: " ".into(), text: text.into(), entity, ..MarkedWord::default() };
    let words =
        vec![word("$", Some(("money".into(), "2500000 USD".into(), 2))), word("2.5m", None), word("paid", None)];
    let texts = [MarkedText {
        sentences: vec![MarkedSentence { sentiment: "neutral".into(), words }],
        ..MarkedText::default()
    }];
    let html = MarkLayer::Entities.html(&texts);
    assert!(html.contains("data-note=\"2,500,000 USD\"") && html.contains(">2.5m</span></mark>"), "{html}");
    assert_eq!(MarkLayer::ALL.map(|layer| layer.nothing_marked(&texts).is_some()), [false, false, true, true]);
}
