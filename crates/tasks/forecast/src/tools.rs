//! Looking ahead by any distance, and, where there are several series, each one's tabs.

use kindling_recipe::Result;
use kindling_recipe::report::Block;
use kindling_recipe::tools::{Answer, Control, Field, Form, Steps, Tool};
use kindling_recipe::words::number;
use kindling_runtime::no_tool;

use super::figures::SeriesView;
use super::model::ForecastModel;

pub(super) const FORECAST: &str = "Forecast";
pub(super) const PATTERNS: &str = "Patterns";
pub(super) const BACKTESTS: &str = "Backtests";

pub(super) fn declare(model: &ForecastModel) -> Vec<Tool> {
    let choices =
        || (0..).zip(&model.all_series).map(|(place, series): (u32, _)| (place.to_string(), series.name().into()));
    let chooser = model.key.as_ref().map(|key| Field::new("series", key, Control::Choice(choices().collect()), "0"));
    let range = Steps { low: 1.0, high: model.all_series[0].forecast.steps.len() as f64, step: 1.0 };
    let steps = Field::new("steps", "Steps ahead", Control::Slider { range, plays: false }, model.horizon.to_string());
    let ahead = Tool {
        key: "ahead".into(),
        title: "Look ahead".into(),
        help: format!("Choose how far to look. A step is one {}.", model.grid.each()),
        fields: chooser.iter().cloned().chain([steps]).collect(),
        ..Tool::default()
    };
    let of_tab = |tab: &str| {
        Some(Tool {
            key: tab.to_lowercase(),
            title: "One series".into(),
            help: "The largest come first.".into(),
            tab: Some(tab.into()),
            fields: vec![chooser.clone()?],
            ..Tool::default()
        })
    };
    [ahead].into_iter().chain([FORECAST, PATTERNS, BACKTESTS].into_iter().filter_map(of_tab)).collect()
}

pub(super) fn ask(model: &ForecastModel, tool: &str, form: &Form) -> Result<Answer> {
    let place = (form.number("series").unwrap_or(0.0) as usize).min(model.all_series.len() - 1);
    let view = SeriesView { model, series: &model.all_series[place] };
    let blocks = match tool {
        "ahead" => return Ok(ahead(view, form.number("steps").map_or(model.horizon, |steps| steps as usize))),
        "forecast" => view.forecast(),
        "patterns" => view.patterns(&view.series.parts()),
        "backtests" => view.backtests(),
        _ => return Err(no_tool(tool)),
    };
    Ok(Answer { blocks, ..Answer::default() })
}

fn ahead(view: SeriesView, steps: usize) -> Answer {
    let SeriesView { model: ForecastModel { grid, horizon, .. }, series } = view;
    let steps = steps.clamp(1, series.forecast.steps.len());
    let [lowest, low, middle, high, highest] = series.forecast.steps[steps - 1].map(number);
    let mut detail = format!("Probably {low} to {high} (80%), and very likely {lowest} to {highest} (95%).");
    if steps > series.tested_steps() {
        detail += &format!(" Backtests went only {} ahead.", grid.span(series.tested_steps()));
    }
    Answer {
        headline: format!("{}: {middle}", grid.spell(series.history.end() + steps as i64 - 1)),
        detail,
        blocks: vec![Block::new("", "", view.fan((*horizon).max(steps).max(12), steps))],
        remedy: None,
    }
}
