use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::Value;

use crate::learners::Learner;
use crate::options::{Options, Validation};
use crate::read::ReadOptions;
use crate::settings::{Kind, Settings, Values, check_values};
use crate::steps::Step;
use crate::words::{did_you_mean, quoted};
use crate::{Catalogue, Entry, Error, ErrorKind, Part, Result, Task, bail, ensure};

pub const RECIPE_VERSION: u32 = 1;
/// Tells an editor where the JSON Schema is. It plays no part in a run.
const SCHEMA_KEY: &str = "$schema";

/// All that decides a run. It holds only what was chosen, so whatever is left out can be tuned.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(remote = "Self")]
pub struct Recipe {
    #[serde(rename = "version")]
    pub version: u32,
    #[serde(rename = "task")]
    pub task: Task,
    /// A path in the command, a table's name in a project.
    #[serde(rename = "data")]
    pub data: String,
    #[serde(rename = "read", default, skip_serializing_if = "ReadOptions::is_default")]
    pub read: ReadOptions,
    /// Empty unless the task predicts.
    #[serde(rename = "target", default, skip_serializing_if = "String::is_empty")]
    pub target: String,
    /// The only columns to learn from, where the task takes features but does not predict. Empty means all.
    #[serde(rename = "columns", default, skip_serializing_if = "Vec::is_empty")]
    pub columns: Vec<String>,
    #[serde(rename = "ignore", default, skip_serializing_if = "Vec::is_empty")]
    pub ignore: Vec<String>,
    /// Columns to learn from although a guard would leave them out.
    #[serde(rename = "keep", default, skip_serializing_if = "Vec::is_empty")]
    pub keep: Vec<String>,
    #[serde(rename = "features", default, skip_serializing_if = "Vec::is_empty")]
    pub features: Vec<Part>,
    /// Empty means that the engine chooses and tunes.
    #[serde(rename = "models", default, skip_serializing_if = "Vec::is_empty")]
    pub models: Vec<Part>,
    #[serde(rename = "validation", default, skip_serializing_if = "Option::is_none")]
    pub validation: Option<Part>,
    /// The given values of the task's settings.
    #[serde(flatten)]
    pub options: Values,
}

impl Serialize for Recipe {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        Self::serialize(self, serializer)
    }
}

impl<'de> Deserialize<'de> for Recipe {
    /// A task that predicts nothing may have a setting called `target`, as a network has for the ends of its edges.
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        let mut recipe = Self::deserialize(deserializer)?;
        if !recipe.target.is_empty() && (recipe.task.about().settings)().iter().any(|own| own.key == "target") {
            recipe.options.insert("target".into(), std::mem::take(&mut recipe.target).into());
        }
        Ok(recipe)
    }
}

/// The keys that a recipe of this task may have.
fn keys_of(task: Task) -> Vec<&'static str> {
    let about = task.about();
    let mut keys = vec!["version", "task", "data", "read"];
    if about.takes_features {
        keys.extend(["ignore", "keep", "features"]);
        keys.extend(if task.predicts() { &["target", "models", "validation"][..] } else { &["columns"] });
    }
    keys.extend((about.settings)().iter().map(|setting| setting.key));
    keys
}

impl Recipe {
    #[doc(hidden)]
    pub fn new(task: Task, data: &str, target: &str) -> Self {
        Self {
            version: RECIPE_VERSION,
            task,
            data: data.into(),
            read: ReadOptions::default(),
            target: target.into(),
            columns: Vec::new(),
            ignore: Vec::new(),
            keep: Vec::new(),
            features: Vec::new(),
            models: Vec::new(),
            validation: None,
            options: Values::new(),
        }
    }

    /// A task with all its defaults.
    pub fn of(task: Task) -> Self {
        Self::new(task, "", "")
    }

    /// Predicts a column of classes.
    pub fn classify(target: &str) -> Self {
        Self::new(Task::Classify, "", target)
    }

    /// Predicts a column of numbers.
    pub fn regress(target: &str) -> Self {
        Self::new(Task::Regress, "", target)
    }

    /// Gives one of the task's settings, by its key in a recipe file.
    pub fn with(mut self, setting: &str, value: impl Into<Value>) -> Self {
        self.options.insert(setting.into(), value.into());
        self
    }

    /// Adds a model to try. Without any, Kindling chooses and tunes.
    pub fn with_model(mut self, model: Part) -> Self {
        self.models.push(model);
        self
    }

    /// Parses and checks a recipe file.
    pub fn from_json(text: &str) -> Result<Self> {
        Self::parse(text).map_err(|error| error.of_kind(ErrorKind::InvalidRecipe))
    }

    fn parse(text: &str) -> Result<Self> {
        let text = text.trim_start_matches('\u{feff}');
        let malformed = |error: serde_json::Error| Error::new(format!("The recipe cannot be read: {error}."));
        let keys: Values = serde_json::from_str(text).map_err(malformed)?;
        // Before the shape, so that a newer recipe or a misspelt key is not reported as something missing.
        check_version(keys.get("version").and_then(Value::as_u64).unwrap_or(RECIPE_VERSION.into()))?;
        check_keys(keys.keys().filter(|key| *key != SCHEMA_KEY), keys_of(task_of(&keys)?).into_iter())?;
        if let Some(read) = keys.get("read").and_then(Value::as_object) {
            check_keys(read.keys(), ReadOptions::KEYS.iter().copied())?;
        }
        check_shape(&keys)?;
        let mut recipe: Self = serde_json::from_str(text).map_err(malformed)?;
        recipe.options.remove(SCHEMA_KEY);
        recipe.check()?;
        Ok(recipe)
    }

    /// As a recipe file.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).unwrap_or_default()
    }

    /// Everything that can be checked without the table.
    pub fn check(&self) -> Result<()> {
        self.check_parts().map_err(|error| error.of_kind(ErrorKind::InvalidRecipe))
    }

    fn check_parts(&self) -> Result<()> {
        check_version(self.version.into())?;
        check_values(&self.options, &(self.task.about().settings)())?;
        ensure!(
            !self.task.predicts() || !self.target.is_empty(),
            "The recipe needs a “target”: the column to predict."
        );
        let check_task = |entry: &Entry| {
            ensure!(entry.suits(self.task), "{} is not for {}.", entry.label, self.task.label().to_lowercase());
            Ok(())
        };
        for step in &self.features {
            Step::check(step)?;
            check_task(&Step::entry(&step.kind)?)?;
        }
        for model in &self.models {
            Learner::check(model)?;
            let entry = Learner::entry(&model.kind)?;
            check_task(&entry)?;
            ensure!(model.columns.is_empty(), "{}: only a feature step takes “columns”.", entry.label);
        }
        if let Some(validation) = &self.validation {
            Validation::check(validation)?;
            ensure!(validation.search.is_empty(), "The validation's settings cannot be searched.");
            ensure!(validation.columns.is_empty(), "Validation: only a feature step takes “columns”.");
        }
        Ok(())
    }

    #[doc(hidden)]
    pub fn options(&self) -> Result<Options> {
        Options::from_values(&self.options)
    }

    /// The task's own settings, with the defaults filled in.
    #[doc(hidden)]
    pub fn settings<S: Settings>(&self) -> Result<S> {
        S::from_values(&self.options)
    }

    #[doc(hidden)]
    pub fn seed(&self) -> u64 {
        self.options.get("seed").and_then(Value::as_u64).unwrap_or_default()
    }

    /// The one other table that it may name: to score on, or to take names from.
    #[doc(hidden)]
    pub fn second_table(&self) -> Option<&str> {
        match &self.validation {
            Some(validation) => validation.values.get("data"),
            None => self.options.get(table_setting(self.task)?),
        }?
        .as_str()
    }

    /// Without the names of its tables and the way to read them, as a model's file holds it.
    #[doc(hidden)]
    pub fn without_files(&self) -> Self {
        let mut recipe = Self { data: String::new(), read: ReadOptions::default(), ..self.clone() };
        let second = match &mut recipe.validation {
            Some(validation) => validation.values.get_mut("data"),
            None => table_setting(self.task).and_then(|key| recipe.options.get_mut(key)),
        };
        if let Some(Value::String(name)) = second {
            name.clear();
        }
        recipe
    }
}

/// The key of the task's setting that names a second table.
fn table_setting(task: Task) -> Option<&'static str> {
    (task.about().settings)().iter().find(|own| own.kind == Kind::Table).map(|own| own.key)
}

fn task_of(keys: &Values) -> Result<Task> {
    let tasks = Task::ALL.iter().map(|task| task.key()).collect::<Vec<_>>().join(", ");
    let Some(key) = keys.get("task").and_then(Value::as_str) else {
        bail!("The recipe needs a “task”, one of {tasks}.");
    };
    Task::from_key(key).ok_or_else(|| Error::new(format!("There is no task {}. The tasks are {tasks}.", quoted(key))))
}

/// The usual slips in a recipe that is written by hand, which the parser would report in its own terms.
fn check_shape(keys: &Values) -> Result<()> {
    let is_list = |key, of: fn(&Value) -> bool| {
        keys.get(key).is_none_or(|value| value.as_array().is_some_and(|items| items.iter().all(of)))
    };
    let is_part = |part: &Value| part["type"].is_string();
    ensure!(keys.get("version").is_some_and(Value::is_u64), "The recipe needs \"version\": {RECIPE_VERSION}.");
    ensure!(keys.get("data").is_some_and(Value::is_string), "The recipe needs “data”: the file to learn from.");
    for key in ["columns", "ignore", "keep"] {
        ensure!(is_list(key, Value::is_string), "“{key}” must be a list of columns, such as [\"age\"].");
    }
    for (key, kind) in [("features", "impute"), ("models", "random_forest")] {
        ensure!(is_list(key, is_part), "“{key}” must be a list, such as [{{\"type\": \"{kind}\"}}].");
    }
    let is_validation = keys.get("validation").is_none_or(|part| part.is_null() || is_part(part));
    ensure!(is_validation, "“validation” is written like {{\"type\": \"k_fold\"}}.");
    Ok(())
}

fn check_version(version: u64) -> Result<()> {
    ensure!(
        version == u64::from(RECIPE_VERSION),
        "The recipe has version {version}, and this Kindling reads version {RECIPE_VERSION}."
    );
    Ok(())
}

fn check_keys<'a>(
    mut given: impl Iterator<Item = &'a String>,
    known: impl Iterator<Item = &'a str> + Clone,
) -> Result<()> {
    match given.find(|key| !known.clone().any(|name| name == *key)) {
        Some(key) => bail!("The recipe has an unknown key {}.{}", quoted(key), did_you_mean(key, known)),
        None => Ok(()),
    }
}
