use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::settings::{Setting, Values, check_values, find};
use crate::words::{did_you_mean, quoted};
use crate::{Error, Result, Task, ensure};

/// A model, a feature step or a way of validating, as a recipe spells it: its type and the settings that were given.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Part {
    #[serde(rename = "type")]
    pub kind: String,
    /// The columns that a feature step applies to. Empty means every column that suits it.
    #[serde(rename = "columns", default, skip_serializing_if = "Vec::is_empty")]
    pub columns: Vec<String>,
    /// Values to try for some of its settings.
    #[serde(rename = "search", default, skip_serializing_if = "BTreeMap::is_empty")]
    pub search: BTreeMap<String, Vec<Value>>,
    #[serde(flatten)]
    pub values: Values,
}

impl Part {
    pub fn new(kind: &str) -> Self {
        Self { kind: kind.into(), ..Self::default() }
    }

    pub fn with(mut self, key: &str, value: impl Into<Value>) -> Self {
        self.values.insert(key.into(), value.into());
        self
    }

    pub fn from_value(value: &Value) -> Option<Self> {
        Self::deserialize(value).ok()
    }

    pub fn to_value(&self) -> Value {
        serde_json::to_value(self).unwrap_or_default()
    }
}

/// One type of part, described for forms and for the reference.
#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub key: &'static str,
    pub label: &'static str,
    pub help: &'static str,
    /// The one task that it suits, if it does not suit both.
    pub only_for: Option<Task>,
    pub settings: Vec<Setting>,
}

impl Entry {
    pub fn suits(&self, task: Task) -> bool {
        self.only_for.is_none_or(|only| only == task)
    }
}

/// A closed enum made by [`catalogue!`](crate::catalogue!): the checked, typed form of a [`Part`].
pub trait Catalogue: Sized {
    /// What one is called in a message.
    const NOUN: &str;

    fn entries() -> Vec<Entry>;

    /// Checks the part's settings and fills in the rest. Values under `search` play no part.
    fn from_part(part: &Part) -> Result<Self>;

    fn key(&self) -> &'static str;

    fn label(&self) -> &'static str;

    fn entry(kind: &str) -> Result<Entry> {
        let entries = Self::entries();
        entries.iter().find(|entry| entry.key == kind).cloned().ok_or_else(|| {
            let hint = did_you_mean(kind, entries.iter().map(|entry| entry.key));
            Error::new(format!("There is no {} of type {}.{hint}", Self::NOUN, quoted(kind)))
        })
    }

    fn check(part: &Part) -> Result<()> {
        let entry = Self::entry(&part.kind)?;
        let check_search = |(key, tried): (&String, &Vec<Value>)| {
            let setting = find(key, &entry.settings)?;
            ensure!(!tried.is_empty(), "The search over {} has no values to try.", quoted(key));
            tried.iter().try_for_each(|value| setting.check(value))
        };
        check_values(&part.values, &entry.settings)
            .and_then(|()| part.search.iter().try_for_each(check_search))
            .map_err(|error| error.within(entry.label))
    }
}

/// Declares a [`Catalogue`]. A variant is its help (the doc comment), settings, key, label and perhaps its one task:
///
/// ```text
/// /// A weighted sum of the columns.
/// Linear(LinearSettings) = "linear" "Linear regression" for Regress,
/// ```
#[macro_export]
macro_rules! catalogue {
    ($(#[$meta:meta])* $name:ident $noun:literal {
        $($(#[doc = $help:literal])+ $variant:ident($settings:ty) = $key:literal $label:literal $(for $task:ident)?,)+
    }) => {
        $(#[$meta])*
        #[derive(Clone, Debug, PartialEq)]
        pub enum $name { $($(#[doc = $help])+ $variant($settings),)+ }

        impl $crate::Catalogue for $name {
            const NOUN: &str = $noun;

            fn entries() -> Vec<$crate::Entry> {
                use $crate::settings::{Setting, Settings};
                type Declared = ([&'static str; 3], &'static [$crate::Task], fn() -> Vec<Setting>);
                const ALL: &[Declared] = &[$(
                    ([$key, $label, concat!($($help),+)], &[$($crate::Task::$task)?], <$settings>::declared),
                )+];
                let entry = |&([key, label, help], task, declared): &Declared| $crate::Entry {
                    key,
                    label,
                    help: help.trim(),
                    only_for: task.first().copied(),
                    settings: declared(),
                };
                ALL.iter().map(entry).collect()
            }

            fn from_part(part: &$crate::Part) -> $crate::Result<Self> {
                match part.kind.as_str() {
                    $($key => <$settings as $crate::settings::Settings>::from_values(&part.values)
                        .map(Self::$variant)
                        .map_err(|error| error.within($label)),)+
                    unknown => Self::entry(unknown).map(|_| unreachable!("every entry is matched above")),
                }
            }

            fn key(&self) -> &'static str { match self { $(Self::$variant(_) => $key,)+ } }

            fn label(&self) -> &'static str { match self { $(Self::$variant(_) => $label,)+ } }
        }
    };
}
