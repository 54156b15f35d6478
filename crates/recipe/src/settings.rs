//! Each setting is declared once, with [`settings!`](crate::settings!). Its form field, its check and its line in the
//! reference all come from that declaration.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::learners::Learner;
use crate::words::{did_you_mean, number, quoted};
use crate::{Catalogue, Error, Part, Result, Task, bail, ensure};

/// Settings as a recipe spells them: only those that were given.
pub type Values = std::collections::BTreeMap<String, Value>;

#[derive(Clone, Debug, PartialEq)]
pub struct Setting {
    pub key: &'static str,
    pub label: &'static str,
    pub help: &'static str,
    /// Null where the value is chosen from the data, or where there is none.
    pub default: Value,
    pub kind: Kind,
    /// Of the number, or of each number in a list.
    pub range: Option<(f64, f64)>,
    /// Another setting, or `task`, with the values of it for which this one matters. Forms hide it otherwise.
    pub when: Option<(&'static str, &'static [&'static str])>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Switch,
    Integer,
    Number,
    Integers,
    Numbers,
    Text,
    Texts,
    /// Keys with their labels.
    Choice(&'static [(&'static str, &'static str)]),
    Column,
    Table,
    SecondColumn,
    Model,
    Models,
}

/// A type that a setting can have.
pub trait SettingType: Serialize {
    const KIND: Kind;
}

/// The name of a column of the table.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ColumnName(pub String);

/// Another table: a path in the command, a name in a project.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct TableName(pub String);

/// The name of a column of that other table.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct SecondColumn(pub String);

macro_rules! setting_types {
    ($($type:ty => $kind:ident),+) => { $(impl SettingType for $type { const KIND: Kind = Kind::$kind; })+ };
}

setting_types!(bool => Switch, u32 => Integer, f64 => Number, Vec<u32> => Integers, Vec<f64> => Numbers,
    String => Text, Vec<String> => Texts, ColumnName => Column, TableName => Table, SecondColumn => SecondColumn,
    Part => Model, Vec<Part> => Models);

impl<T: SettingType> SettingType for Option<T> {
    const KIND: Kind = T::KIND;
}

/// A struct made by [`settings!`](crate::settings!).
pub trait Settings: serde::de::DeserializeOwned {
    fn declared() -> Vec<Setting>;

    /// Checks the given values and fills in the rest.
    fn from_values(values: &Values) -> Result<Self> {
        check_values(values, &Self::declared())?;
        let given = values.iter().filter(|(_, value)| !value.is_null()).map(|(k, v)| (k.clone(), v.clone()));
        serde_json::from_value(Value::Object(given.collect())).map_err(|error| Error::new(error.to_string()))
    }
}

pub(crate) fn check_values(values: &Values, declared: &[Setting]) -> Result<()> {
    values.iter().try_for_each(|(key, value)| find(key, declared)?.check(value))
}

pub(crate) fn find<'a>(key: &str, declared: &'a [Setting]) -> Result<&'a Setting> {
    declared.iter().find(|setting| setting.key == key).ok_or_else(|| {
        let hint = did_you_mean(key, declared.iter().map(|setting| setting.key));
        Error::new(format!("There is no setting {}.{hint}", quoted(key)))
    })
}

/// A [`Setting`] as constant data, which takes a fraction of the room in the page that code to build it would.
#[doc(hidden)]
pub struct Declaration {
    /// Key, label and help.
    pub names: [&'static str; 3],
    pub default: fn() -> Value,
    pub kind: Kind,
    /// These two have one item, or none.
    pub range: &'static [(f64, f64)],
    pub when: &'static [(&'static str, &'static [&'static str])],
}

impl Declaration {
    #[inline(never)]
    pub fn settings(all: &[Self]) -> Vec<Setting> {
        let setting = |&Self { names: [key, label, help], default, kind, range, when }: &Self| {
            let (range, when) = (range.first().copied(), when.first().copied());
            Setting { key, label, help: help.trim(), default: default(), kind, range, when }
        };
        all.iter().map(setting).collect()
    }

    #[inline(never)]
    pub fn value<T: SettingType>(default: T) -> Value {
        serde_json::to_value(default).unwrap_or_default()
    }
}

impl Setting {
    /// Whether it matters, given the task and the values of the settings beside it.
    pub fn applies(&self, task: Task, values: &Values, declared: &[Setting]) -> bool {
        self.when.is_none_or(|(key, wanted)| {
            let default = || declared.iter().find(|other| other.key == key).map(|other| &other.default);
            match values.get(key).filter(|value| !value.is_null()).or_else(default) {
                Some(Value::String(value)) => wanted.contains(&value.as_str()),
                Some(Value::Bool(on)) => wanted.contains(&if *on { "true" } else { "false" }),
                Some(_) => true,
                None => wanted.contains(&task.key()),
            }
        })
    }

    /// Null always passes: it stands for the default.
    pub fn check(&self, value: &Value) -> Result<()> {
        let in_range = |value: &Value, whole: bool| {
            let (low, high) = self.range.unwrap_or((f64::MIN, if whole { u32::MAX.into() } else { f64::MAX }));
            value.as_f64().is_some_and(|n| (low..=high).contains(&n)) && (!whole || value.is_u64())
        };
        let fits = match (self.kind, value) {
            (_, Value::Null) | (Kind::Switch, Value::Bool(_)) => true,
            (Kind::Text | Kind::Column | Kind::Table | Kind::SecondColumn, Value::String(_)) => true,
            (Kind::Texts, Value::Array(items)) => items.iter().all(Value::is_string),
            (Kind::Integer | Kind::Number, _) => in_range(value, self.kind == Kind::Integer),
            (Kind::Integers | Kind::Numbers, Value::Array(items)) => {
                items.iter().all(|item| in_range(item, self.kind == Kind::Integers))
            }
            (Kind::Choice(choices), Value::String(key)) => choices.iter().any(|(known, _)| known == key),
            (Kind::Model, _) => return check_model(value),
            (Kind::Models, Value::Array(members)) => return members.iter().try_for_each(check_model),
            _ => false,
        };
        ensure!(fits, "{} ({}) must be {}, but it is {value}.", self.label, quoted(self.key), self.allowed());
        Ok(())
    }

    /// What it may be, in words: "a whole number from 1 to 100".
    pub fn allowed(&self) -> String {
        let range = self.range.map(|(low, high)| format!(" from {} to {}", number(low), number(high)));
        let what = match self.kind {
            Kind::Switch => "true or false",
            Kind::Integer => "a whole number",
            Kind::Number => "a number",
            Kind::Integers => "a list of whole numbers",
            Kind::Numbers => "a list of numbers",
            Kind::Text => "text",
            Kind::Texts => "a list of texts",
            Kind::Column | Kind::SecondColumn => "a column's name",
            Kind::Table => "a table's file",
            Kind::Model => "a model",
            Kind::Models => "a list of models",
            Kind::Choice(choices) => {
                return format!("one of {}", choices.iter().map(|(key, _)| *key).collect::<Vec<_>>().join(", "));
            }
        };
        format!("{what}{}", range.unwrap_or_default())
    }
}

fn check_model(value: &Value) -> Result<()> {
    match Part::from_value(value) {
        Some(part) => Learner::check(&part),
        None => bail!("A model is written like {{\"type\": \"logistic\"}}, but here is {value}."),
    }
}

/// Declares a struct of settings. A field is its help (the doc comment), label, key, type, default, range and
/// the case in which it matters:
///
/// ```text
/// /// How many trees vote.
/// "Trees" trees: u32 = 100, 1 to 5000, when method is "forest" | "boosting";
/// ```
#[macro_export]
macro_rules! settings {
    ($($(#[$meta:meta])* $name:ident {
        $($(#[doc = $help:literal])+ $label:literal $key:ident: $type:ty = $default:expr
            $(, $low:literal to $high:literal)? $(, when $other:ident is $($wanted:literal)|+)?;)*
    })+) => {$(
        $(#[$meta])*
        #[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
        #[serde(default)]
        pub struct $name { $($(#[doc = $help])+ pub $key: $type,)* }

        impl Default for $name {
            fn default() -> Self { Self { $($key: $default,)* } }
        }

        impl $crate::settings::Settings for $name {
            fn declared() -> Vec<$crate::settings::Setting> {
                use $crate::settings::Declaration;
                const ALL: &[Declaration] = &[$(Declaration {
                    names: [stringify!($key), $label, concat!($($help),+)],
                    default: || Declaration::value::<$type>($default),
                    kind: <$type as $crate::settings::SettingType>::KIND,
                    range: &[$(($low as f64, $high as f64))?],
                    when: &[$((stringify!($other), &[$(concat!($wanted)),+]))?],
                },)*];
                Declaration::settings(ALL)
            }
        }
    )+};
}

/// Declares an enum that a setting chooses from: `Gini = "gini" "Gini impurity",`.
#[macro_export]
macro_rules! choices {
    ($($(#[$meta:meta])* $name:ident { $($variant:ident = $key:literal $label:literal,)+ })+) => {$(
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
        pub enum $name { $(#[serde(rename = $key)] $variant,)+ }

        impl $name {
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            pub fn key(self) -> &'static str { match self { $(Self::$variant => $key,)+ } }

            pub fn label(self) -> &'static str { match self { $(Self::$variant => $label,)+ } }

            pub fn from_key(key: &str) -> Option<Self> { Self::ALL.iter().copied().find(|choice| choice.key() == key) }
        }

        impl $crate::settings::SettingType for $name {
            const KIND: $crate::settings::Kind = $crate::settings::Kind::Choice(&[$(($key, $label)),+]);
        }
    )+};
}
