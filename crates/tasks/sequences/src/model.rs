//! The saved paths and transitions, and what they say of a path.

use kindling_features::checks::ensure_valid;
use kindling_learn::patterns::{Extension, Patterns, SequenceDatabase};
use kindling_recipe::model::ModelCard;
use kindling_recipe::report::Report;
use kindling_recipe::tools::{Answer, Form, Pick};
use kindling_recipe::{Result, Task};
use kindling_runtime::{Stored, TaskModel, ToolInputs};
use kindling_table::{Column, Expected, Table};
use kindling_task_common::items::Ids;
use kindling_task_common::patterns::{PatternModel, text_column};
use serde::{Deserialize, Serialize};

use super::transitions::{State, Transitions};
use super::{Results, tools};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SequenceModel {
    #[serde(rename = "saved")]
    pub saved: PatternModel,
    #[serde(rename = "transitions")]
    pub(super) transitions: Transitions,
    #[serde(rename = "merges_repeats")]
    merges_repeats: bool,
    /// The path with which Try it opens.
    #[serde(rename = "example")]
    pub(super) example: Vec<Pick>,
}

/// What the model knows of one path.
#[derive(Clone, Copy, Default)]
pub struct NextStep {
    /// The pattern that it is, if it is frequent.
    pub pattern: Option<u32>,
    /// The longest end of it that frequent patterns go on from.
    pub context: Option<u32>,
    /// The item that is likeliest to come next, if the visit goes on.
    pub next: Option<u32>,
}

impl SequenceModel {
    pub(super) fn new(saved: PatternModel, results: &Results, merges_repeats: bool) -> Self {
        let Results { patterns, items, .. } = results;
        let transitions = results.transitions.recoded(|item| saved.code(items.ids.id(item)));
        let opening = results.informative_rules().next().map_or(Vec::new(), |rule| patterns.steps(rule.antecedent));
        let example = opening.into_iter().map(|step| items.pick(step[0])).collect();
        Self { saved, transitions, merges_repeats, example }
    }

    /// Each step has the model's codes in rising order, where [`Ids::NONE`] is an unknown item.
    pub fn next_step(&self, mut path: Vec<&[u32]>) -> NextStep {
        if self.merges_repeats {
            path.dedup();
        }
        let patterns = &self.saved.patterns;
        let pattern_of = |steps: &[&[u32]]| {
            let follow =
                |pattern, step: &&[u32]| patterns.followed_by(pattern, step).filter(|_| !step.contains(&Ids::NONE));
            steps.iter().try_fold(Patterns::EMPTY, follow)
        };
        let goes_on = |pattern: &u32| patterns.children(*pattern).any(|child| !patterns.extension(child).joins());
        let starts = path.len().saturating_sub(Patterns::LONGEST as usize)..path.len();
        let context = starts.filter_map(|start| pattern_of(&path[start..])).find(goes_on);

        // The last item says what comes straight after. But what comes next also comes later, so the share of the
        // visits on this path that ever reach an item limits its chance, and those that few reach come last.
        let reach = |item: u32| {
            let longer = patterns.child(context?, Extension::then(item))?;
            Some(patterns.support(longer) / patterns.support(context?))
        };
        let likeliest_after = |state: State| {
            let chances = self.transitions.after(state).filter_map(|(next, share)| match next {
                State::Item(item) => Some((item, (reach(item).map(|limit| share.min(limit)), share))),
                _ => None,
            });
            chances.reduce(|best, other| if other.1 > best.1 { other } else { best }).map(|(item, _)| item)
        };
        let next = likeliest_after(self.last_state(&path)).or_else(|| likeliest_after(State::Outside));
        NextStep { pattern: pattern_of(&path).filter(|_| !path.is_empty()), context, next }
    }

    /// The commonest item of the last step.
    pub(super) fn last_state(&self, path: &[&[u32]]) -> State {
        let Some(step) = path.last() else { return State::Outside };
        self.transitions.items().iter().find(|item| step.contains(item)).map_or(State::Other, |&item| State::Item(item))
    }
}

impl Stored for SequenceModel {
    const KIND: &'static str = "sequences";
}

impl TaskModel for SequenceModel {
    fn validate(&self) -> Result<()> {
        ensure_valid(self.transitions.is_valid(self.saved.items.len()))?;
        self.saved.validate()
    }

    fn card(&self) -> ModelCard {
        let needs = self.saved.needs("path");
        let scoring =
            format!("{needs} Each row gets the likeliest next item of its path, and whether that path is frequent.");
        ModelCard::new(
            Task::Sequences,
            "PrefixSpan",
            self.saved.patterns.total() as usize,
            scoring,
            tools::declare(self),
        )
    }

    fn expected(&self) -> Expected {
        self.saved.expected()
    }

    fn score(&self, table: &Table) -> Result<(Table, Report)> {
        let (scored, items) = (self.saved.read::<SequenceDatabase>(table, "path")?, &self.saved.items);
        let paths = scored.records.all.recoded(|item| scored.codes[item as usize]);
        let outlooks: Vec<NextStep> =
            (0..paths.len()).map(|path| self.next_step(paths.steps(path).collect())).collect();
        let fallback = self.next_step(Vec::new());
        let rows: Vec<NextStep> =
            (0..table.rows()).map(|row| scored.records.of_row(row).map_or(fallback, |path| outlooks[path])).collect();

        let support = |row: &NextStep| row.pattern.map_or(f64::NAN, |pattern| self.saved.patterns.support(pattern));
        let mut columns = vec![
            text_column("prediction", &rows, |row, text| text.extend(row.next.map(|item| items.name(item)))),
            text_column("frequent", &rows, |row, text| text.push_str(if row.pattern.is_some() { "yes" } else { "no" })),
            Column::from_numbers("support", rows.iter().map(support).collect()),
        ];
        let ids =
            || text_column("prediction_id", &rows, |row, text| text.extend(row.next.map(|item| items.ids.id(item))));
        columns.extend(items.has_names().then(ids));
        Ok((Table::new(columns)?, scored.report))
    }

    fn ask(&self, tool: &str, form: &Form, _: ToolInputs) -> Result<Answer> {
        tools::ask(self, tool, form)
    }

    fn find(&self, _: &str, typed: &str) -> Vec<Pick> {
        self.saved.find(typed)
    }
}
