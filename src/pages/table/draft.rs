//! The recipe in the form: the engine's advice until the person changes something, and from then on theirs.

use std::collections::BTreeSet;
use std::sync::Arc;

use kindling_recipe::learners::Learner;
use kindling_recipe::model::Advice;
use kindling_recipe::read::{ColumnInfo, TableInfo};
use kindling_recipe::steps::Step;
use kindling_recipe::{Catalogue, Recipe, Task};
use leptos::prelude::*;

use crate::latest::Latest;
use crate::session::{OpenProject, session};
use crate::workers::Table;

#[derive(Clone, Copy)]
pub struct Draft {
    pub project: OpenProject,
    pub table_id: u32,
    /// About the chosen target.
    pub advice: Latest<Advice>,
    /// Absent until the first advice has come.
    pub recipe: Memo<Option<Recipe>>,
    pub info: StoredValue<Arc<TableInfo>>,
    /// The target that was just picked, while the engine decides on its task.
    picked: RwSignal<Option<String>>,
    table: StoredValue<Table>,
}

impl Draft {
    pub fn new(project: OpenProject, table_id: u32, table: Table, info: Arc<TableInfo>) -> Self {
        let (table, info, picked) = (StoredValue::new(table), StoredValue::new(info), RwSignal::new(None::<String>));
        let saved = Memo::new(move |_| {
            let mut recipe = project.with(|project| project.table(table_id)?.draft.clone())?;
            // Reading the file in another way may have renamed its columns.
            let names: BTreeSet<_> = info.read_value().columns.iter().map(|column| column.name.clone()).collect();
            recipe.ignore.retain(|name| names.contains(name));
            recipe.keep.retain(|name| names.contains(name));
            names.contains(&recipe.target).then_some(recipe)
        });
        let question = Memo::new(move |_| match (picked.get(), saved.read().as_ref()) {
            (None, Some(recipe)) => (Some(recipe.target.clone()), Some(recipe.task)),
            (picked, _) => (picked, None),
        });
        let advice = Latest::new(move || {
            let (target, task) = question.get();
            table.get_value().advise(target, task)
        });
        let recipe = Memo::new(move |_| {
            saved.get().or_else(|| advice.with(|advice| Recipe::new(advice.task, "", &advice.target)))
        });
        let this = Self { project, table_id, advice, recipe, info, picked, table };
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
        Signal::derive(move || self.recipe.read().as_ref().map_or(Task::Classify, |recipe| recipe.task))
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
            recipe.options.retain(|key, _| {
                key != "threshold" && (task == Task::Classify || !CLASS_OPTIONS.contains(&key.as_str()))
            });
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
        let (left_out, recipe) = (self.left_out(), self.recipe.read());
        let Some(recipe) = recipe.as_ref() else { return BTreeSet::new() };
        let (ignored, kept): (BTreeSet<_>, BTreeSet<_>) =
            (recipe.ignore.iter().collect(), recipe.keep.iter().collect());
        let used = |name: &String| !ignored.contains(name) && (!left_out.contains(name) || kept.contains(name));
        self.inputs().into_iter().map(|column| column.name).filter(used).collect()
    }

    pub fn tick(self, names: Vec<String>, on: bool) {
        let (left_out, names) = (self.left_out(), BTreeSet::from_iter(names));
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

    fn left_out(self) -> BTreeSet<String> {
        self.advice.with(|advice| advice.left_out.iter().map(|left| left.column.clone()).collect()).unwrap_or_default()
    }
}

/// The options that mean nothing when a number is predicted.
pub const CLASS_OPTIONS: [&str; 4] = ["class_weights", "min_class_rows", "spread_labels", "threshold"];
