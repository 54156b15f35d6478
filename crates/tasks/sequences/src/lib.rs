//! The task `sequences`: paths that many visits follow, and what tends to come next.

mod figures;
mod model;
mod report;
mod suggest;
mod tables;
#[cfg(test)]
mod tests;
mod tools;
mod transitions;

use kindling_learn::patterns::{Patterns, Rule, Sequences, frequent_sequences, sequential_rules};
use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::settings::Values;
use kindling_recipe::tasks::Suggestion;
use kindling_recipe::tasks::baskets::RowLayout;
use kindling_recipe::tasks::sequences::Sequences as Settings;
use kindling_recipe::words::isolated;
use kindling_recipe::{Recipe, Result, Task, bail};
use kindling_runtime::{Analysis, JobInfo, ModelKind, Origin, Outcome, Outline, Runner, Study};
use kindling_table::Table;
use kindling_task_common::items::Items;
use kindling_task_common::patterns::{
    Layout, Records, Saved, Search, Settled, Source, join, only_finding, strongest_first,
};

pub use self::model::PathModel;
use self::transitions::Transitions;

pub const RUNNER: Runner = Runner::of::<PathAnalysis>(ModelKind::of::<PathModel>());

pub(crate) struct PathAnalysis {
    settings: Settings,
    source: Source,
    visits: Records<Sequences>,
}

/// What a run lists.
struct Listed<'a> {
    patterns: &'a Patterns,
    items: Items,
    /// The strongest first.
    rules: Vec<Rule>,
    transitions: Transitions,
}

pub(crate) fn source(study: &Study) -> Result<(Settings, Source)> {
    const USER: &str = "User or visit";
    let settings: Settings = study.recipe.settings()?;
    let mut layout = Layout::choose(&study.table, [&settings.user, &settings.item], USER, RowLayout::Automatic)?;
    match (&mut layout, &settings.time) {
        (Layout::Log(log), Some(time)) => log.time_by(study.table.column(&time.0)?, settings.gap_minutes)?,
        (Layout::Flags(_) | Layout::Values(_), _) | (_, Some(_)) => {
            bail!(
                "For a log of events, choose the columns “{USER}” and “Item”. For a path in each row, choose only “Item”."
            )
        }
        _ => {}
    }
    let naming = [settings.names_id.clone(), settings.names_label.clone()];
    Ok((settings, Source { study: study.clone(), layout, naming }))
}

/// The table's visits, as the task would read them if nothing were changed in its form.
pub fn usual_visits(table: &Table) -> Result<Records<Sequences>> {
    let recipe = Recipe { options: suggest::suggest(table).values, ..Recipe::new(Task::Sequences, "", "") };
    source(&Study::new(recipe, table.clone(), Default::default()))?.1.read()
}

impl Analysis for PathAnalysis {
    type JobResult = Settled;

    fn suggest(table: &Table) -> Suggestion {
        suggest::suggest(table)
    }

    fn outline(study: &Study) -> Result<Outline> {
        source(study)?.1.check()?;
        Ok(Outline {
            rounds: vec![vec![JobInfo::new("PrefixSpan", 3.0)]],
            conclusion: JobInfo::new("Listing the paths", 1.0),
        })
    }

    fn prepare(study: &Study) -> Result<Self> {
        let (settings, source) = source(study)?;
        let mut visits: Records<Sequences> = source.read()?;
        if settings.merge_repeats {
            visits.all = visits.all.without_repeats();
        }
        Ok(Self { settings, source, visits })
    }

    fn work(&mut self, _: Vec<Vec<Settled>>, _: usize, watch: Watcher) -> Result<Settled> {
        let visits = &self.visits.all;
        let longer_paths = |patterns: &Patterns| patterns.all().len() - patterns.children(Patterns::EMPTY).len();
        Ok(self.search().settle(
            visits.len(),
            watch,
            |limits, watch| frequent_sequences(visits, limits, watch),
            longer_paths,
        ))
    }

    fn conclude(&mut self, findings: Vec<Vec<Settled>>, watch: Watcher) -> Result<Outcome> {
        let settled = only_finding(findings)?;
        let (patterns, ids) = (&settled.mined.patterns, &self.visits.ids);
        let mut rules: Vec<Rule> = sequential_rules(patterns, self.settings.min_confidence).collect();
        strongest_first(&mut rules, patterns);
        let transitions = Transitions::count(&self.visits.all);
        let listed = Listed { patterns, items: self.source.named(ids.clone())?, rules, transitions };
        watch(Progress::Share(0.3));
        let saved = Saved::new(&self.source, ids, patterns, listed.transitions.items())?;
        let model = PathModel::new(saved, &listed, self.settings.merge_repeats);
        tables::add(Outcome::new(report::write(self, &listed, &settled)), &listed)?.with_model(model)
    }

    fn settle(study: &Study, metrics: &Values, origin: &mut Origin) -> Result<()> {
        source(study)?.1.settle(metrics, origin)
    }
}

impl PathAnalysis {
    fn search(&self) -> Search {
        let Settings { min_support, max_length, max_results, .. } = self.settings;
        Search { min_support, max_length, most: max_results }
    }
}

impl Listed<'_> {
    fn spelt(&self, pattern: u32) -> String {
        spelt(&self.patterns.steps(pattern), &self.items)
    }

    /// Those that say more than chance, and more than that an item comes again.
    fn telling_rules(&self) -> impl Iterator<Item = Rule> {
        let brings_news = |rule: &Rule| {
            let item = self.patterns.extension(rule.both).item();
            rule.strength(self.patterns).lift > 1.0
                && self.patterns.items(rule.condition).all(|earlier| earlier != item)
        };
        self.rules.iter().copied().filter(brings_news)
    }
}

/// "home → tea + jam → checkout".
fn spelt(steps: &[impl AsRef<[u32]>], items: &Items) -> String {
    let mut text = String::new();
    for (place, step) in steps.iter().enumerate() {
        text.push_str(if place > 0 { " → " } else { "" });
        join(step.as_ref().iter().map(|&item| isolated(items.name(item))), " + ", &mut text);
    }
    text
}
