//! The numbers and words of a figure, as a table for a spreadsheet.

use std::collections::BTreeSet;

use kindling_io::CsvStyle;
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::{Axis, Bars, Block, Boxes, Figure, Map, Mark, Network, Scale, TextTable, TreeNode};
use kindling_recipe::{Error, Result};
use kindling_table::{Column, Table};
use kindling_time::date_text;

type Rows = Vec<Vec<String>>;

/// As the page's other downloads are: with a byte-order mark, and no text that would run as a formula.
pub fn csv(block: &Block) -> Result<Vec<u8>> {
    let (headings, rows) = cells(&block.figure).ok_or_else(|| Error::new("This figure has no table behind it."))?;
    let mut taken = BTreeSet::new();
    let column = |(place, heading): (usize, String)| {
        let mut names = [heading.clone()].into_iter().chain((2..).map(|n| format!("{heading} ({n})")));
        let name = names.find(|name| taken.insert(name.clone())).unwrap_or_default();
        Column::from_texts(name, ColumnType::Id, rows.iter().map(|row| row.get(place).map(String::as_str)))
    };
    let table = Table::new(headings.into_iter().enumerate().map(column).collect())?;
    Ok(kindling_io::to_csv(&table, CsvStyle::Spreadsheet).into_bytes())
}

fn texts(texts: &[&str]) -> Vec<String> {
    texts.iter().map(|&text| text.into()).collect()
}

fn cells(figure: &Figure) -> Option<(Vec<String>, Rows)> {
    Some(match figure {
        Figure::Table(table) => (table.headings.iter().map(|heading| heading.label.clone()).collect(), rows(table)),
        Figure::Stats(stats) => (
            texts(&["Name", "Value", "Meaning"]),
            stats.iter().map(|stat| texts(&[&stat.label, &plain(&stat.value), &stat.help])).collect(),
        ),
        Figure::Bars(figure) => (texts(&["Name", "Value"]), bars(&[], figure)),
        Figure::BarSets(sets) => {
            (texts(&["Set", "Name", "Value"]), sets.iter().flat_map(|set| bars(&[&set.title], &set.bars)).collect())
        }
        Figure::Matrix(matrix) => {
            let row = |(name, values): (&String, &Vec<Option<f64>>)| {
                let values = values.iter().map(|value| value.map(|value| value.to_string()).unwrap_or_default());
                [name.clone()].into_iter().chain(values).collect()
            };
            let headings = [&matrix.row_title].into_iter().chain(&matrix.columns).cloned().collect();
            (headings, matrix.rows.iter().zip(&matrix.values).map(row).collect())
        }
        Figure::Plot(plot) => {
            let mut rows = Vec::new();
            for series in plot.series.iter().filter(|series| !matches!(series.mark, Mark::Guide | Mark::Event)) {
                let row = |&[x, y]: &[f64; 2]| vec![series.name.clone(), on(&plot.x, x), on(&plot.y, y)];
                rows.extend(series.points.iter().map(row));
            }
            (texts(&["Series", &plot.x.label, &plot.y.label]), rows)
        }
        Figure::Histogram(histogram) => {
            let row = |(ends, count): (&[f64], &f64)| {
                vec![on(&histogram.x, ends[0]), on(&histogram.x, ends[1]), count.to_string()]
            };
            (texts(&["From", "To", "Rows"]), histogram.edges.windows(2).zip(&histogram.counts).map(row).collect())
        }
        Figure::Boxes(boxes) => {
            let row = |(name, values): &(String, [f64; 5])| {
                [name.clone()].into_iter().chain(values.map(|value| on(&boxes.value, value))).collect()
            };
            (texts(&[&["Group"], &Boxes::PARTS[..]].concat()), boxes.groups.iter().map(row).collect())
        }
        Figure::Threshold(curve) => {
            let numbers = curve.points.iter().map(|point| [point.threshold, point.caught, point.false_alarms]);
            let rows = numbers.map(|row| row.map(|value| value.to_string()).into()).collect();
            (texts(&["Threshold", "Caught", "False alarms"]), rows)
        }
        Figure::Tree(root) | Figure::Hierarchy(root) => {
            let mut rows = Vec::new();
            nodes(root, "", &mut rows);
            (texts(&["Node", "Parent", "Label", "Detail"]), rows)
        }
        Figure::Map(map) => points(map),
        Figure::Graph(graph) => {
            let name = |node: f32| graph.nodes.names.get(node as usize).cloned().unwrap_or_default();
            let ends = graph.nodes.links.to_vec();
            (texts(&["From", "To"]), ends.as_chunks::<2>().0.iter().map(|pair| pair.map(name).into()).collect())
        }
        Figure::Network(network) | Figure::Flow(network) => {
            (texts(&["From", "To", "Weight", "Detail"]), links(network))
        }
        Figure::Passages(passages) => {
            let whole = |pieces: &[(String, f64)]| pieces.iter().map(|(text, _)| text.as_str()).collect();
            let rows = passages.iter().map(|passage| vec![passage.title.clone(), whole(&passage.pieces)]).collect();
            (texts(&["Title", "Text"]), rows)
        }
        Figure::Marked(marked) => {
            let mut rows = Vec::new();
            for text in marked {
                let words = text.sentences.iter().flat_map(|sentence| &sentence.words);
                rows.extend(words.map(|word| texts(&[&text.title, &word.text, &word.lemma, &word.tag])));
            }
            (texts(&["Text", "Token", "Lemma", "Part of speech"]), rows)
        }
        _ => return None,
    })
}

/// "-1,234.5" as "-1234.5", which a spreadsheet takes for a number. Other text stays.
fn plain(text: &str) -> String {
    let bare = text.replace(',', "").replace('−', "-");
    let is_grouped = text.split(',').skip(1).all(|group| group.bytes().take_while(u8::is_ascii_digit).count() == 3);
    if is_grouped && bare.parse::<f64>().is_ok() { bare } else { text.into() }
}

fn rows(TextTable { headings, rows }: &TextTable) -> Rows {
    let cell = |(place, text): (usize, &String)| match headings.get(place) {
        Some(heading) if heading.numeric => plain(text),
        _ => text.clone(),
    };
    rows.iter().map(|row| row.cells.iter().enumerate().map(cell).collect()).collect()
}

fn on(axis: &Axis, value: f64) -> String {
    match &axis.scale {
        Scale::Time => date_text(value).replace('T', " "),
        Scale::Labels(labels) => labels.get(value.round() as usize).cloned().unwrap_or_default(),
        _ => value.to_string(),
    }
}

fn bars(first: &[&str], figure: &Bars) -> Rows {
    figure.bars.iter().map(|(name, value)| [texts(first), vec![name.clone(), value.to_string()]].concat()).collect()
}

fn nodes(node: &TreeNode, parent: &str, rows: &mut Rows) {
    let number = (rows.len() + 1).to_string();
    rows.push(texts(&[&number, parent, &node.label, &node.detail]));
    node.children.iter().for_each(|child| nodes(child, &number, rows));
}

fn links(Network { nodes, links }: &Network) -> Rows {
    let name = |place: u32| nodes.get(place as usize).map_or("", |node| node.name.as_str());
    links.iter().map(|link| texts(&[name(link.from), name(link.to), &link.weight.to_string(), &link.detail])).collect()
}

fn points(map: &Map) -> (Vec<String>, Rows) {
    let spelt = |values: Vec<f32>, spell: &dyn Fn(f32) -> String| -> Vec<String> {
        values.into_iter().map(|value| if value.is_finite() { spell(value) } else { String::new() }).collect()
    };
    let axis = |place: usize, bare| if map.axes[place].is_empty() { bare } else { map.axes[place].as_str() };
    let mut columns = vec![
        ("Row", spelt(map.rows.to_vec(), &|row| (row + 1.0).to_string())),
        ("Name", map.names.clone()),
        (axis(0, "x"), spelt(map.x.to_vec(), &|x| x.to_string())),
        (axis(1, "y"), spelt(map.y.to_vec(), &|y| y.to_string())),
    ];
    if let Some(colours) = &map.colours {
        let spell = |value: f32| colours.groups.get(value as usize).cloned().unwrap_or_else(|| value.to_string());
        columns.push((&colours.label, spelt(colours.values.to_vec(), &spell)));
    }
    let count = columns[2].1.len();
    columns.retain(|(_, cells)| !cells.is_empty());
    let row = |at: usize| columns.iter().map(|(_, cells)| cells.get(at).cloned().unwrap_or_default()).collect();
    (columns.iter().map(|&(name, _)| name.into()).collect(), (0..count).map(row).collect())
}
