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

use kindling_learn::patterns::{AssociationRule, Patterns, SequenceDatabase, frequent_sequences, sequential_rules};
use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::settings::Values;
use kindling_recipe::tasks::Suggestion;
use kindling_recipe::tasks::baskets::RowLayout;
use kindling_recipe::tasks::sequences::SequenceSettings;
use kindling_recipe::words::isolated;
use kindling_recipe::{Recipe, Result, Task, bail};
use kindling_runtime::{Analysis, JobInfo, ModelKind, Origin, Outcome, Outline, Runner, Study};
use kindling_table::Table;
use kindling_task_common::items::Items;
use kindling_task_common::patterns::{
    MinedPatterns, PatternModel, PatternSource, RecordLayout, Records, SupportSearch, join, only_result,
    strongest_first,
};

pub use self::model::SequenceModel;
use self::transitions::Transitions;

pub const RUNNER: Runner = Runner::of::<SequenceAnalysis>(ModelKind::of::<SequenceModel>());

pub(crate) struct SequenceAnalysis {
    settings: SequenceSettings,
    source: PatternSource,
    visits: Records<SequenceDatabase>,
}

/// What a run lists.
struct Results<'a> {
    patterns: &'a Patterns,
    items: Items,
    /// The strongest first.
    rules: Vec<AssociationRule>,
    transitions: Transitions,
}

pub(crate) fn source(study: &Study) -> Result<(SequenceSettings, PatternSource)> {
    const USER: &str = "User or visit";
    let settings: SequenceSettings = study.recipe.settings()?;
    let mut layout = RecordLayout::choose(&study.table, [&settings.user, &settings.item], USER, RowLayout::Automatic)?;
    match (&mut layout, &settings.time) {
        (RecordLayout::Log(log), Some(time)) => log.time_by(study.table.column(&time.0)?, settings.gap_minutes)?,
        (RecordLayout::Flags(_) | RecordLayout::Values(_), _) | (_, Some(_)) => {
            bail!(
                "For a log of events, choose the columns “{USER}” and “Item”. For a path in each row, choose only “Item”."
            )
        }
        _ => {}
    }
    let naming = [settings.names_id.clone(), settings.names_label.clone()];
    Ok((settings, PatternSource { study: study.clone(), layout, naming }))
}

/// The table's visits, as the task would read them if nothing were changed in its form.
pub fn usual_visits(table: &Table) -> Result<Records<SequenceDatabase>> {
    let recipe = Recipe { options: suggest::suggest(table).values, ..Recipe::new(Task::Sequences, "", "") };
    source(&Study::new(recipe, table.clone(), Default::default()))?.1.read()
}

impl Analysis for SequenceAnalysis {
    type JobResult = MinedPatterns;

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
        let mut visits: Records<SequenceDatabase> = source.read()?;
        if settings.merge_repeats {
            visits.all = visits.all.without_repeats();
        }
        Ok(Self { settings, source, visits })
    }

    fn work(&mut self, _: Vec<Vec<MinedPatterns>>, _: usize, watch: Watcher) -> Result<MinedPatterns> {
        let visits = &self.visits.all;
        let longer_paths = |patterns: &Patterns| patterns.all().len() - patterns.children(Patterns::EMPTY).len();
        Ok(self.search().run(
            visits.len(),
            watch,
            |limits, watch| frequent_sequences(visits, limits, watch),
            longer_paths,
        ))
    }

    fn conclude(&mut self, rounds: Vec<Vec<MinedPatterns>>, watch: Watcher) -> Result<Outcome> {
        let found = only_result(rounds)?;
        let (patterns, ids) = (&found.mined.patterns, &self.visits.ids);
        let mut rules: Vec<AssociationRule> = sequential_rules(patterns, self.settings.min_confidence).collect();
        strongest_first(&mut rules, patterns);
        let transitions = Transitions::count(&self.visits.all);
        let results = Results { patterns, items: self.source.named(ids.clone())?, rules, transitions };
        watch(Progress::Share(0.3));
        let saved = PatternModel::new(&self.source, ids, patterns, results.transitions.items())?;
        let model = SequenceModel::new(saved, &results, self.settings.merge_repeats);
        tables::add(Outcome::new(report::write(self, &results, &found)), &results)?.with_model(model)
    }

    fn settle(study: &Study, metrics: &Values, origin: &mut Origin) -> Result<()> {
        source(study)?.1.settle(metrics, origin)
    }
}

impl SequenceAnalysis {
    fn search(&self) -> SupportSearch {
        let SequenceSettings { min_support, max_length, max_results, .. } = self.settings;
        SupportSearch { min_support, max_length, limit: max_results }
    }
}

impl Results<'_> {
    fn spelt(&self, pattern: u32) -> String {
        spelt(&self.patterns.steps(pattern), &self.items)
    }

    /// Those that say more than chance, and more than that an item comes again.
    fn informative_rules(&self) -> impl Iterator<Item = AssociationRule> {
        let brings_news = |rule: &AssociationRule| {
            let item = self.patterns.extension(rule.both).item();
            rule.metrics(self.patterns).lift > 1.0
                && self.patterns.items(rule.antecedent).all(|earlier| earlier != item)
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
