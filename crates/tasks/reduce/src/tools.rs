//! The map, trying a row, and rebuilding pictures.

use kindling_features::cells::{every_row, sample};
use kindling_features::picture::pixels;
use kindling_recipe::report::{Bars, Block, Figure, Images, Map, Scale};
use kindling_recipe::tools::{Answer, Control, Field, Form, Steps, Tool};
use kindling_recipe::words::{count, percent, plural};
use kindling_recipe::{Result, bail, ensure};
use kindling_runtime::{ToolInputs, no_tool};
use kindling_table::Table;

use super::model::column_name;
use super::{ReduceModel, colours};

pub(super) const PLACES_FILE: &str = "components.csv";
pub(super) const MAP_TAB: &str = "Map";
pub(super) const PICTURES_TAB: &str = "Pictures";
const MAP_ROWS: usize = 200_000;
const REBUILT_ROWS: usize = 8;
const MAX_BARS: usize = 8;

pub(super) fn declare(model: &ReduceModel) -> Vec<Tool> {
    let kept = model.components.count();
    let choice = || Control::Choice((0..kept).map(|place| (column_name(place), model.title(place))).collect());
    let map = Tool {
        key: "map".into(),
        title: "The rows as a map".into(),
        help: "Similar rows lie close together. Point at a dot to see its row.".into(),
        tab: Some(MAP_TAB.into()),
        fields: vec![
            Field::new("x", "Across", choice(), column_name(0)),
            Field::new("y", "Up", choice(), column_name(1.min(kept - 1))),
            Field::new("colour", "Colour by", Control::Column, &model.colour),
        ],
        needs_table: true,
        needs_output: Some(PLACES_FILE.into()),
    };
    let slider = Control::Slider { range: Steps { low: 0.0, high: kept as f64, step: 1.0 }, plays: true };
    let rebuild = Tool {
        key: "rebuild".into(),
        title: "Rebuild the pictures".into(),
        help: "Each component that is added brings more of a picture back.".into(),
        tab: Some(PICTURES_TAB.into()),
        fields: vec![Field::new("count", "Components used", slider, kept.to_string())],
        needs_table: true,
        needs_output: None,
    };
    let trial = model.encoder.trial("row", "Where does it lie?");
    [trial, map].into_iter().chain(model.encoder.picture().map(|_| rebuild)).collect()
}

pub(super) fn ask(model: &ReduceModel, tool: &str, form: &Form, sources: ToolInputs) -> Result<Answer> {
    match (tool, sources) {
        ("row", _) => try_row(model, form, sources),
        ("map", ToolInputs { table: Some(table), output: Some(places) }) => map(model, form, table, places),
        ("rebuild", ToolInputs { table: Some(table), .. }) => rebuild(model, form, table),
        ("map" | "rebuild", _) => bail!("This needs the table that the model learnt from."),
        _ => Err(no_tool(tool)),
    }
}

fn try_row(model: &ReduceModel, form: &Form, sources: ToolInputs) -> Result<Answer> {
    let row = model.encoder.tried(form, sources)?;
    let places = model.components.project(model.encoder.encode(&row, &[0])?.all());
    let bars =
        places.iter().enumerate().take(MAX_BARS).map(|(at, &place)| (format!("Component {}", at + 1), place.into()));
    let figure = Figure::Bars(Bars { bars: bars.collect(), scale: Scale::Linear });
    let block = Block::new("Its components", "The first two are its place on the map.", figure);
    Ok(Answer { blocks: model.encoder.picture_of(&row).into_iter().chain([block]).collect(), ..Answer::default() })
}

fn map(model: &ReduceModel, form: &Form, table: &Table, places: &Table) -> Result<Answer> {
    ensure!(table.rows() == places.rows(), "The table has changed since this run. Train again to see its map.");
    let rows = sample(&every_row(table.rows()), MAP_ROWS);
    let [x, y] =
        ["x", "y"].map(|key| (0..model.components.count()).find(|&at| column_name(at) == form.text(key)).unwrap_or(0));
    let along = |place| -> Result<_> {
        let column = places.column(&column_name(place))?;
        Ok(rows.iter().map(|&row| column.number(row as usize) as f32).collect())
    };
    let map = Map {
        axes: [x, y].map(|place| model.title(place)),
        x: along(x)?,
        y: along(y)?,
        colours: table.position(form.text("colour")).map(|at| colours::by(&table.columns()[at], &rows)),
        rows: rows.iter().map(|&row| row as f32).collect(),
        ..Map::default()
    };
    let shares = model.components.shares();
    let shown = percent(if x == y { shares[x] } else { shares[x] + shares[y] });
    let sampled =
        if rows.len() < table.rows() { format!(", for a sample of {} rows", count(rows.len())) } else { String::new() };
    let block = Block::new(
        "Map of the rows",
        format!("It shows {shown} of the variation{sampled}."),
        Figure::Map(Box::new(map)),
    );
    Ok(Answer { blocks: vec![block.wide()], ..Answer::default() })
}

fn rebuild(model: &ReduceModel, form: &Form, table: &Table) -> Result<Answer> {
    let ReduceModel { encoder, components, .. } = model;
    let Some(picture) = encoder.picture() else { bail!("The columns are not the pixels of a picture.") };
    let used = (form.number("count").unwrap_or(0.0) as usize).min(components.count());
    let rows = sample(&every_row(table.rows()), REBUILT_ROWS);
    let places = components.project(encoder.encode(table, &rows)?.all());
    let rebuilt =
        places.chunks(components.count()).map(|own| encoder.draw(&encoder.values(&components.rebuild(&own[..used]))));
    let originals = rows.iter().map(|&row| pixels(picture, table, row as usize));
    let block = |title: &str, pictures: Vec<Vec<u8>>| {
        let images = rows.iter().map(|&row| format!("Row {}", count(row as usize + 1))).zip(pictures).collect();
        Block::new(title, "", Figure::Images(Images { side: picture.side, images })).wide()
    };
    let kept = percent(components.shares()[..used].iter().fold(0.0, |sum, share| sum + share));
    Ok(Answer {
        detail: format!(
            "{} in place of {} keep {kept} of the variation.",
            plural(used, "number"),
            plural(picture.columns.len(), "pixel")
        ),
        blocks: vec![block("Originals", originals.collect()), block("Rebuilt", rebuilt.collect())],
        ..Answer::default()
    })
}
