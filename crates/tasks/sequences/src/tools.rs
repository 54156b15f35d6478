//! Entering a path, and browsing the paths by length.

use std::cmp::Reverse;

use kindling_recipe::Result;
use kindling_recipe::report::Block;
use kindling_recipe::tools::{Answer, Control, Field, Form, Picks, Steps, Tool};
use kindling_recipe::words::plural;
use kindling_runtime::no_tool;
use kindling_task_common::patterns::{share, share_bars};

use super::transitions::State;
use super::{SequenceModel, spelt};

const NEXT: &str = "next";
const BY_LENGTH: &str = "by_length";
const PATH: &str = "path";
const LENGTH: &str = "length";
const MAX_NEXT: usize = 5;
const MAX_PATHS: usize = 10;

pub(super) fn declare(model: &SequenceModel) -> Vec<Tool> {
    let patterns = &model.saved.patterns;
    let longest = patterns.all().last().map_or(0, |pattern| patterns.length(pattern));
    let picks = Picks { start: model.example.clone(), ordered: true, ..Picks::default() };
    let slider = Control::Slider { range: Steps { low: 1.0, high: longest.into(), step: 1.0 }, plays: false };
    let next = Tool {
        key: NEXT.into(),
        title: "What comes next".into(),
        help: "Enter a path, step by step.".into(),
        fields: vec![Field::new(PATH, "Path", Control::Picks(picks), "")],
        ..Tool::default()
    };
    let by_length = Tool {
        key: BY_LENGTH.into(),
        title: "Paths by length".into(),
        help: "Other steps may come between those of a path.".into(),
        tab: Some("Paths".into()),
        fields: vec![Field::new(LENGTH, "Length", slider, longest.min(3).to_string())],
        ..Tool::default()
    };
    [next].into_iter().chain((longest > 1).then_some(by_length)).collect()
}

pub(super) fn ask(model: &SequenceModel, tool: &str, form: &Form) -> Result<Answer> {
    match tool {
        NEXT => Ok(next(model, form)),
        BY_LENGTH => Ok(by_length(model, form)),
        _ => Err(no_tool(tool)),
    }
}

fn next(model: &SequenceModel, form: &Form) -> Answer {
    let (patterns, items, picked) = (&model.saved.patterns, &model.saved.items, model.saved.picked(form, PATH));
    let path: Vec<&[u32]> = picked.chunks(1).collect();
    let (last, next_step) = (model.last_state(&path), model.next_step(path));
    let detail = match next_step.pattern {
        _ if picked.is_empty() => "Add the first step of a path.".into(),
        Some(pattern) => {
            let visits = plural(patterns.count(pattern) as usize, "visit");
            format!("This path is frequent: it is in {visits} ({}).", share(patterns.support(pattern)))
        }
        None => "This path is not among the frequent ones.".into(),
    };

    let mut following: Vec<_> = model.transitions.after(last).collect();
    following.sort_by(|a, b| b.1.total_cmp(&a.1));
    let bars = following.iter().take(MAX_NEXT).map(|&(state, share)| (state.name(items).into(), share));
    let title = match last {
        State::Outside => "Where visits start".into(),
        _ => format!("Straight after {}", last.name(items)),
    };
    let straight = (!following.is_empty()).then(|| Block::new(title, "", share_bars(bars)));
    let later = next_step.context.map(|context| {
        let longer =
            patterns.commonest_children(context).into_iter().filter(|&child| !patterns.extension(child).joins());
        let bar = |child| {
            (items.name(patterns.extension(child).item()).into(), patterns.support(child) / patterns.support(context))
        };
        let caption = format!("Of the visits with {}.", spelt(&patterns.steps(context), items));
        Block::new("Later in the visit", caption, share_bars(longer.take(MAX_NEXT).map(bar)))
    });
    let headline = next_step.next.map_or("Nothing follows".into(), |item| format!("Next: {}", items.name(item)));
    Answer { headline, detail, blocks: straight.into_iter().chain(later).collect(), remedy: None }
}

fn by_length(model: &SequenceModel, form: &Form) -> Answer {
    let (patterns, length) = (&model.saved.patterns, form.number(LENGTH).map_or(1, |length| length as u32));
    let mut paths: Vec<u32> = patterns.all().filter(|&pattern| patterns.length(pattern) == length).collect();
    paths.sort_by_key(|&pattern| Reverse(patterns.count(pattern)));
    let bar = |&pattern: &u32| (spelt(&patterns.steps(pattern), &model.saved.items), patterns.support(pattern));
    let bars = share_bars(paths.iter().take(MAX_PATHS).map(bar));
    Answer {
        detail: format!("{} of {}.", plural(paths.len(), "frequent path"), plural(length as usize, "item")),
        blocks: vec![Block::new("The commonest", "The share of visits that follow each.", bars).wide()],
        ..Answer::default()
    }
}
