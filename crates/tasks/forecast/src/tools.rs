//! Looking ahead by any distance, and, where there are several series, each one's tabs.

use kindling_recipe::Result;
use kindling_recipe::report::Block;
use kindling_recipe::tools::{Answer, Control, Field, Form, Steps, Tool};
use kindling_recipe::words::number;
use kindling_runtime::no_tool;

use super::figures::View;
use super::model::Forecaster;

pub(super) const FORECAST: &str = "Forecast";
pub(super) const PATTERNS: &str = "Patterns";
pub(super) const BACKTESTS: &str = "Backtests";

pub(super) fn declare(model: &Forecaster) -> Vec<Tool> {
    let choices = || (0..).zip(&model.tracks).map(|(place, track): (u32, _)| (place.to_string(), track.name().into()));
    let series = model.key.as_ref().map(|key| Field::new("series", key, Control::Choice(choices().collect()), "0"));
    let range = Steps { low: 1.0, high: model.tracks[0].outlook.steps.len() as f64, step: 1.0 };
    let steps = Field::new("steps", "Steps ahead", Control::Slider { range, plays: false }, model.horizon.to_string());
    let ahead = Tool {
        key: "ahead".into(),
        title: "Look ahead".into(),
        help: format!("Choose how far to look. A step is one {}.", model.grid.each()),
        fields: series.iter().cloned().chain([steps]).collect(),
        ..Tool::default()
    };
    let of_tab = |tab: &str| {
        Some(Tool {
            key: tab.to_lowercase(),
            title: "One series".into(),
            help: "The largest come first.".into(),
            tab: Some(tab.into()),
            fields: vec![series.clone()?],
            ..Tool::default()
        })
    };
    [ahead].into_iter().chain([FORECAST, PATTERNS, BACKTESTS].into_iter().filter_map(of_tab)).collect()
}

pub(super) fn ask(model: &Forecaster, tool: &str, form: &Form) -> Result<Answer> {
    let place = (form.number("series").unwrap_or(0.0) as usize).min(model.tracks.len() - 1);
    let view = View { model, track: &model.tracks[place] };
    let blocks = match tool {
        "ahead" => return Ok(ahead(view, form.number("steps").map_or(model.horizon, |steps| steps as usize))),
        "forecast" => view.forecast(),
        "patterns" => view.patterns(&view.track.parts()),
        "backtests" => view.backtests(),
        _ => return Err(no_tool(tool)),
    };
    Ok(Answer { blocks, ..Answer::default() })
}

fn ahead(view: View, steps: usize) -> Answer {
    let View { model: Forecaster { grid, horizon, .. }, track } = view;
    let steps = steps.clamp(1, track.outlook.steps.len());
    let [lowest, low, middle, high, highest] = track.outlook.steps[steps - 1].map(number);
    let mut detail = format!("Probably {low} to {high} (80%), and very likely {lowest} to {highest} (95%).");
    if steps > track.tested_steps() {
        detail += &format!(" Backtests went only {} ahead.", grid.span(track.tested_steps()));
    }
    Answer {
        headline: format!("{}: {middle}", grid.spell(track.history.end() + steps as i64 - 1)),
        detail,
        blocks: vec![Block::new("", "", view.fan((*horizon).max(steps).max(12), steps))],
        remedy: None,
    }
}
