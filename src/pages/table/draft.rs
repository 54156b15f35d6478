//! The recipe in the form: the engine's advice until the person changes something, and from then on theirs.

use std::collections::BTreeSet;
use std::sync::Arc;

use kindling_recipe::learners::Learner;
use kindling_recipe::model::{Advice, LeftOut};
use kindling_recipe::read::{ColumnInfo, TableInfo};
use kindling_recipe::settings::Kind;
use kindling_recipe::steps::Step;
use kindling_recipe::tasks::{Suggestion, Suggestions};
use kindling_recipe::{Catalogue, Recipe, Task};
use leptos::prelude::*;

use crate::components::form::Names;
use crate::components::{Choices, column_choices};
use crate::latest::Latest;
use crate::session::{OpenProject, session};
use crate::workers::Table;

/// From this fit on, a table seems made for a task.
pub const MADE_FOR_IT: f64 = 0.85;

#[derive(Clone, Copy)]
pub struct Draft {
    pub project: OpenProject,
    pub table_id: u32,
    /// About the chosen target.
    pub advice: Latest<Advice>,
    pub suggestions: Latest<Suggestions>,
    /// Absent until the first advice has come.
    pub recipe: Memo<Option<Recipe>>,
    pub info: StoredValue<Arc<TableInfo>>,
    /// The target that was just picked, while the engine decides on its task.
    picked: RwSignal<Option<String>>,
    task: Memo<Task>,
    table: StoredValue<Table>,
}

impl Draft {
    pub fn new(project: OpenProject, table_id: u32, table: Table, info: Arc<TableInfo>) -> Self {
        let (table, info, picked) = (StoredValue::new(table), StoredValue::new(info), RwSignal::new(None::<String>));
        let saved = Memo::new(move |_| {
            let mut recipe = project.with(|project| project.table(table_id)?.draft.clone())?;
            // Reading the file in another way may have renamed its columns.
            let names: BTreeSet<_> = info.read_value().columns.iter().map(|column| column.name.clone()).collect();
            // The form keeps its ticks in `ignore` and `keep`.
            if !recipe.columns.is_empty() {
                let named = BTreeSet::from_iter(std::mem::take(&mut recipe.columns));
                recipe.ignore.extend(names.difference(&named).cloned());
                recipe.keep.extend(named);
            }
            recipe.ignore.retain(|name| names.contains(name));
            recipe.keep.retain(|name| names.contains(name));
            (!recipe.task.predicts() || names.contains(&recipe.target)).then_some(recipe)
        });
        let question = Memo::new(move |_| match (picked.get(), saved.read().as_ref()) {
            (None, Some(recipe)) if recipe.task.predicts() => (Some(recipe.target.clone()), Some(recipe.task)),
            (picked, _) => (picked, None),
        });
        let advice = Latest::new(move || {
            let (target, task) = question.get();
            table.get_value().advise(target, task)
        });
        let suggestions = Latest::new(move || table.get_value().suggest());
        let recipe = Memo::new(move |_| {
            let predicting = || advice.with(|advice| Recipe::new(advice.task, "", &advice.target));
            // Another task comes first if the table seems made for it, or there is nothing to predict, or to predict from.
            let is_stuck = || {
                info.read_value().columns.len() == 1
                    || (picked.read().is_none() && advice.with(|advice| advice.obstacle.is_some()) == Some(true))
            };
            let likeliest = |all: Suggestions| {
                let (task, Suggestion { fit, .. }) = all.tasks.first()?;
                (*fit >= MADE_FOR_IT || (*fit > 0.5 && is_stuck())).then(|| suggested(&all, *task))
            };
            saved.get().or_else(|| suggestions.get()?.ok().and_then(likeliest).or_else(predicting))
        });
        let task = Memo::new(move |_| recipe.read().as_ref().map_or(Task::Classify, |recipe: &Recipe| recipe.task));
        let this = Self { project, table_id, advice, suggestions, recipe, info, picked, task, table };
        Effect::new(move |_| {
            let advice = advice.value().filter(|advice| picked.read().as_ref() == Some(&advice.target))?;
            this.aim_at(advice.target, advice.task);
            picked.set(None);
            Some(())
        });
        this
    }

    pub fn table(self) -> Table {
        self.table.get_value()
    }

    /// One part of the recipe, which changes only when that part does.
    pub fn part<T: Default + PartialEq + Send + Sync + 'static>(
        self,
        get: impl Fn(&Recipe) -> T + Send + Sync + 'static,
    ) -> Memo<T> {
        Memo::new(move |_| self.recipe.read().as_ref().map(&get).unwrap_or_default())
    }

    pub fn target(self) -> Signal<String> {
        Signal::derive(move || {
            self.picked.get().or_else(|| Some(self.recipe.read().as_ref()?.target.clone())).unwrap_or_default()
        })
    }

    pub fn task(self) -> Signal<Task> {
        self.task.into()
    }

    /// What its fields can refer to.
    pub fn names(self) -> Names {
        let tables = Memo::new(move |_| {
            self.project.with(|project| {
                let others = project.tables.iter().filter(|table| table.id != self.table_id);
                others.map(|table| (table.name.clone(), table.name.clone())).collect::<Choices>()
            })
        });
        let second = self.part(|recipe| recipe.second_table().map(String::from));
        let second_columns = Latest::new(move || {
            let table = second.get().and_then(|name| untrack(|| self.project.table_named(&name)));
            async move {
                Ok(if let Some(table) = table { column_choices(&table.info().await?.columns) } else { Vec::new() })
            }
        });
        Names {
            task: self.task(),
            columns: Memo::new(move |_| column_choices(&self.inputs())).into(),
            tables: tables.into(),
            second_columns: Signal::derive(move || second_columns.value().unwrap_or_default()),
        }
    }

    /// Starts afresh, with the engine's suggestions. Only the ticked columns carry over.
    pub fn choose_task(self, task: Task) {
        let fresh = untrack(|| match task.predicts() {
            true => self.advice.with(|advice| Recipe::new(advice.task, "", &advice.target)),
            false => self.suggestions.with(|all| suggested(all, task)),
        });
        let Some(mut fresh) = fresh else { return };
        self.edit(|recipe| {
            if task.about().takes_features {
                let others = |names: &[String]| names.iter().filter(|name| **name != fresh.target).cloned().collect();
                (fresh.ignore, fresh.keep) = (others(&recipe.ignore), others(&recipe.keep));
            }
            *recipe = fresh;
        });
    }

    /// Takes everything back to automatic but the task, its columns and its tables.
    pub fn reset(self) {
        self.edit(|recipe| {
            let is_source = |kind| matches!(kind, Kind::Column | Kind::Table | Kind::SecondColumn);
            let (about, predicts) = (recipe.task.about(), recipe.task.predicts());
            let kept: Vec<_> = (about.settings)().into_iter().filter(|own| !predicts && is_source(own.kind)).collect();
            recipe.options.retain(|key, _| kept.iter().any(|setting| setting.key == key));
            (recipe.features, recipe.models, recipe.validation) = Default::default();
        });
    }

    /// Whether the advice is about the recipe as it stands.
    pub fn is_settled(self) -> bool {
        self.picked.read().is_none() && self.advice.with(|advice| advice.target == self.target().get()) == Some(true)
    }

    pub fn edit(self, change: impl FnOnce(&mut Recipe)) {
        let Some(mut recipe) = self.recipe.get_untracked() else { return };
        change(&mut recipe);
        self.project.edit(|project| project.table_mut(self.table_id).map(|table| table.draft = Some(recipe)));
    }

    pub fn pick_target(self, target: String) {
        self.picked.set(Some(target));
    }

    /// Drops what does not carry over to another target or task.
    pub fn aim_at(self, target: String, task: Task) {
        self.edit(|recipe| {
            recipe.models.retain(|model| Learner::entry(&model.kind).is_ok_and(|entry| entry.suits(task)));
            recipe.features.retain(|step| Step::entry(&step.kind).is_ok_and(|entry| entry.suits(task)));
            recipe.ignore.retain(|name| *name != target);
            recipe.keep.retain(|name| *name != target);
            let (declared, given) = ((task.about().settings)(), std::mem::take(&mut recipe.options));
            let applying = declared.iter().filter(|own| own.key != "threshold" && own.applies(task, &given, &declared));
            recipe.options.extend(applying.filter_map(|own| Some((own.key.into(), given.get(own.key)?.clone()))));
            (recipe.target, recipe.task) = (target, task);
        });
    }

    /// Every column but the target.
    pub fn inputs(self) -> Vec<ColumnInfo> {
        let target = self.target().get();
        self.info.read_value().columns.iter().filter(|column| column.name != target).cloned().collect()
    }

    /// The columns that will be learnt from.
    pub fn ticked(self) -> BTreeSet<String> {
        let (left_out, recipe) = (self.left_out_names(), self.recipe.read());
        let Some(recipe) = recipe.as_ref() else { return BTreeSet::new() };
        let (ignored, kept): (BTreeSet<_>, BTreeSet<_>) =
            (recipe.ignore.iter().collect(), recipe.keep.iter().collect());
        let used = |name: &String| !ignored.contains(name) && (!left_out.contains(name) || kept.contains(name));
        self.inputs().into_iter().map(|column| column.name).filter(used).collect()
    }

    pub fn tick(self, names: Vec<String>, on: bool) {
        let (left_out, names) = (self.left_out_names(), BTreeSet::from_iter(names));
        self.edit(|recipe| {
            recipe.ignore.retain(|name| !names.contains(name));
            recipe.keep.retain(|name| !names.contains(name));
            let against_advice = names.into_iter().filter(|name| left_out.contains(name) == on);
            (if on { &mut recipe.keep } else { &mut recipe.ignore }).extend(against_advice);
        });
    }

    pub fn train(self) {
        if let Some(recipe) = self.recipe.get_untracked() {
            session().train(self.project, self.table_id, recipe);
        }
    }

    /// The columns that are not learnt from unless they are ticked.
    pub fn left_out(self) -> Vec<LeftOut> {
        match self.recipe.read().as_ref().is_some_and(|recipe| recipe.task.predicts()) {
            true => self.advice.with(|advice| advice.left_out.clone()),
            false => self.suggestions.with(|all| all.left_out.clone()),
        }
        .unwrap_or_default()
    }

    fn left_out_names(self) -> BTreeSet<String> {
        self.left_out().into_iter().map(|left| left.column).collect()
    }
}

fn suggested(all: &Suggestions, task: Task) -> Recipe {
    let values = all.tasks.iter().find(|(other, _)| *other == task).map(|(_, suggestion)| suggestion.values.clone());
    Recipe { options: values.unwrap_or_default(), ..Recipe::new(task, "", "") }
}
