use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::learners::Learner;
use crate::options::{Options, Validation};
use crate::read::ReadOptions;
use crate::settings::{Settings, Values, check_values};
use crate::steps::Step;
use crate::words::{did_you_mean, quoted};
use crate::{Catalogue, Entry, Error, Part, Result, bail, ensure};

pub const RECIPE_VERSION: u32 = 1;

crate::choices! {
    Task {
        Classify = "classify" "Classification",
        Regress = "regress" "Regression",
    }
}

/// All that decides a run. It holds only what was chosen, so whatever is left out can be tuned.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Recipe {
    pub version: u32,
    pub task: Task,
    /// A path in the command, a table's name in a project.
    pub data: String,
    #[serde(default, skip_serializing_if = "ReadOptions::is_default")]
    pub read: ReadOptions,
    pub target: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub ignore: Vec<String>,
    /// Columns to learn from although a guard would leave them out.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub keep: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub features: Vec<Part>,
    /// Empty means that the engine chooses and tunes.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub models: Vec<Part>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub validation: Option<Part>,
    /// The given values of [`Options`].
    #[serde(flatten)]
    pub options: Values,
}

const KEYS: [&str; 10] =
    ["version", "task", "data", "read", "target", "ignore", "keep", "features", "models", "validation"];

impl Recipe {
    pub fn new(task: Task, data: &str, target: &str) -> Self {
        Self {
            version: RECIPE_VERSION,
            task,
            data: data.into(),
            read: ReadOptions::default(),
            target: target.into(),
            ignore: Vec::new(),
            keep: Vec::new(),
            features: Vec::new(),
            models: Vec::new(),
            validation: None,
            options: Values::new(),
        }
    }

    /// Parses and checks a recipe file.
    pub fn from_json(text: &str) -> Result<Self> {
        let text = text.trim_start_matches('\u{feff}');
        let malformed = |error: serde_json::Error| Error::new(format!("The recipe cannot be read: {error}."));
        let keys: Values = serde_json::from_str(text).map_err(malformed)?;
        // Before the shape, so that a newer recipe or a misspelt key is not reported as something missing.
        check_version(keys.get("version").and_then(Value::as_u64).unwrap_or(RECIPE_VERSION.into()))?;
        let options = Options::declared();
        check_keys(keys.keys(), KEYS.into_iter().chain(options.iter().map(|setting| setting.key)))?;
        if let Some(read) = keys.get("read").and_then(Value::as_object) {
            check_keys(read.keys(), ReadOptions::KEYS.iter().copied())?;
        }
        let recipe: Self = serde_json::from_str(text).map_err(malformed)?;
        recipe.check()?;
        Ok(recipe)
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).unwrap_or_default()
    }

    /// Everything that can be checked without the table.
    pub fn check(&self) -> Result<()> {
        check_version(self.version.into())?;
        check_values(&self.options, &Options::declared())?;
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

    pub fn options(&self) -> Result<Options> {
        Options::from_values(&self.options)
    }

    /// The table that the validation scores on, if it names one.
    pub fn test_data(&self) -> Option<&str> {
        self.validation.as_ref()?.values.get("data")?.as_str()
    }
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
