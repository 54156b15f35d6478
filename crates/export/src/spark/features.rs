//! From the file's columns to one vector, `features`, as the stages of a Spark pipeline.

use std::collections::HashSet;

use kindling_recipe::read::ColumnType;
use kindling_recipe::{Result, ensure};

use super::python::{switch, text};
use super::{Script, steps};

/// What a column of `data` holds.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    Number,
    /// A number without gaps.
    Filled,
    Label,
    Date,
    Vector,
    /// A vector of 0 and 1.
    Flags,
    Text,
    Words,
    /// Words that have been joined.
    Terms,
    /// A vector with a place for each term.
    Counts,
}

pub(super) const NUMBERS: &[Form] = &[Form::Number, Form::Filled];

/// A column that a step can name.
#[derive(Clone)]
pub(super) struct Slot {
    /// What the recipe calls it. A vector has a name for each of its parts, or none if they depend on the data.
    pub names: Vec<String>,
    pub column: String,
    pub form: Form,
    pub learnt: bool,
}

/// What the learner needs of its features.
#[derive(Clone, Copy)]
pub(super) struct Ending {
    pub scale: bool,
    pub centre: bool,
    /// Turns numbers into ranges, to be counted.
    pub ranges: bool,
    pub most_terms: usize,
}

pub(super) struct Features<'s, 'a> {
    pub script: &'s mut Script<'a>,
    pub slots: Vec<Slot>,
    stages: Vec<String>,
}

impl<'s, 'a> Features<'s, 'a> {
    /// Reads the columns that are needed, and applies the recipe's steps.
    pub(super) fn new(script: &'s mut Script<'a>) -> Result<Self> {
        let origin = script.origin;
        let inputs: HashSet<&String> = origin.inputs.iter().collect();
        let named: HashSet<&String> = origin.recipe.features.iter().flat_map(|step| &step.columns).collect();
        let mut slots = Vec::new();
        for field in origin.columns.iter().filter(|field| inputs.contains(&field.name) || named.contains(&field.name)) {
            let (function, form) = match field.kind {
                ColumnType::Number => ("number", Form::Number),
                ColumnType::Date => ("date", Form::Date),
                ColumnType::Text => ("text", Form::Text),
                _ if script.source.labeller(&field.name) == "cell" => ("cell", Form::Label),
                _ => ("folded", Form::Label),
            };
            let column = script.alias(&field.name);
            script.source.add(function, &field.name, &column);
            slots.push(Slot { names: vec![field.name.clone()], column, form, learnt: inputs.contains(&field.name) });
        }
        let mut features = Self { script, slots, stages: Vec::new() };
        for (place, step) in origin.recipe.features.iter().enumerate() {
            steps::add(&mut features, place, step)?;
        }
        Ok(features)
    }

    /// The places of the columns of these forms that are learnt from.
    pub(super) fn learnt(&self, forms: &[Form]) -> Vec<usize> {
        (0..self.slots.len()).filter(|&at| self.slots[at].learnt && forms.contains(&self.slots[at].form)).collect()
    }

    pub(super) fn columns(&self, places: &[usize]) -> Vec<String> {
        places.iter().map(|&at| self.slots[at].column.clone()).collect()
    }

    /// A stage from one column to one. `settings` is empty, or starts with a comma.
    pub(super) fn one(&mut self, class: &str, input: &str, how: &str, settings: &str) -> String {
        let output = self.output(input, how);
        self.stages.push(format!("{class}(inputCol={}, outputCol={}{settings})", text(input), text(&output)));
        output
    }

    /// A stage that makes a column of each.
    pub(super) fn each(&mut self, class: &str, inputs: &[String], how: &str, settings: &str) -> Vec<String> {
        let outputs = self.script.derived(inputs, how);
        if !inputs.is_empty() {
            let (from, to) = (self.script.list(inputs), self.script.list(&outputs));
            self.stages.push(format!("{class}(inputCols={from}, outputCols={to}{settings})"));
        }
        outputs
    }

    /// A stage from several columns to one vector.
    pub(super) fn join(&mut self, class: &str, inputs: &[String], stem: &str) -> String {
        let (inputs, output) = (self.script.list(inputs), self.script.unique(stem));
        self.stages.push(format!("{class}(inputCols={inputs}, outputCol={})", text(&output)));
        output
    }

    /// A stage that works out a column in Spark's SQL, with `#` for the input.
    pub(super) fn sql(&mut self, input: &str, how: &str, expression: &str) -> String {
        let output = self.output(input, how);
        let statement =
            format!("SELECT *, {} AS `{output}` FROM __THIS__", expression.replace('#', &format!("`{input}`")));
        self.stages.push(format!("SQLTransformer(statement={})", text(&statement)));
        output
    }

    fn output(&mut self, input: &str, how: &str) -> String {
        self.script.unique(&format!("{}_{how}", input.rsplit_once("__").map_or(input, |(stem, _)| stem)))
    }

    /// The columns at these places, with their gaps filled.
    pub(super) fn filled(&mut self, places: &[usize]) -> Vec<String> {
        let gappy: Vec<usize> = places.iter().copied().filter(|&at| self.slots[at].form == Form::Number).collect();
        if !gappy.is_empty() && self.script.origin.recipe.task.predicts() {
            self.script.note("Spark's learners take no gaps, so a missing number becomes its column's mean.");
        }
        let mut filled = self.each("Imputer", &self.columns(&gappy), "filled", "").into_iter();
        let column = |slot: &Slot| if slot.form == Form::Number { filled.next() } else { Some(slot.column.clone()) };
        places.iter().map(|&at| &self.slots[at]).filter_map(column).collect()
    }

    /// A missing or new label is 0 in every place.
    pub(super) fn one_hot(&mut self, columns: &[String]) -> Vec<String> {
        let codes = self.each("StringIndexer", columns, "code", ", handleInvalid=\"keep\"");
        self.each("OneHotEncoder", &codes, "flags", "")
    }

    pub(super) fn ranges(&mut self, columns: &[String], count: u32) -> Vec<String> {
        self.each("QuantileDiscretizer", columns, "range", &format!(", numBuckets={count}, handleInvalid=\"keep\""))
    }

    /// Puts a step's result in the place of a column or, as "name (how)", beside it.
    pub(super) fn change(&mut self, at: usize, column: String, form: Form, beside: Option<&str>) {
        let names = self.slots[at].names.iter();
        let names = names.map(|name| beside.map_or(name.clone(), |how| format!("{name} ({how})"))).collect();
        let changed = Slot { names, column, form, learnt: true };
        match beside {
            Some(_) => self.slots.push(changed),
            None => self.slots[at] = changed,
        }
    }

    /// Adds the default ending, and writes the list `stages`.
    pub(super) fn finish(mut self, ending: Ending) -> Result<()> {
        self.split_dates();
        let mut labels = self.columns(&self.learnt(&[Form::Label]));
        if ending.ranges {
            let numbers = self.learnt(NUMBERS);
            labels.extend(self.ranges(&self.columns(&numbers), 10));
            numbers.iter().for_each(|&at| self.slots[at].learnt = false);
        }
        let mut numbers = self.filled(&self.learnt(NUMBERS));
        numbers.extend(self.columns(&self.learnt(&[Form::Vector])));
        if ending.scale && !numbers.is_empty() {
            let joined = self.join("VectorAssembler", &numbers, "numbers");
            numbers =
                vec![self.one("StandardScaler", &joined, "scaled", &format!(", withMean={}", switch(ending.centre)))];
        }
        let mut parts = numbers;
        parts.extend(self.one_hot(&labels));
        for at in self.learnt(&[Form::Text, Form::Words, Form::Terms]) {
            parts.push(self.tf_idf(at, ending.most_terms));
        }
        parts.extend(self.columns(&self.learnt(&[Form::Flags, Form::Counts])));
        ensure!(
            !parts.is_empty(),
            "This model learns only from what steps make that Spark does not have. {}",
            self.script.notes.join(" ")
        );
        let parts = self.script.list(&parts);
        self.stages.push(format!("VectorAssembler(inputCols={parts}, outputCol=\"features\")"));
        let stages: String = self.stages.iter().map(|stage| format!("    {stage},\n")).collect();
        self.script.code(&format!("stages = [\n{stages}]"));
        Ok(())
    }

    /// To predict from, a date also gives the parts that come round again.
    fn split_dates(&mut self) {
        const PARTS: [(&str, &str, Form); 5] = [
            ("days", "cast(# AS double) / 86400", Form::Number),
            ("day", "cast(day(#) AS double)", Form::Number),
            ("month", "month(#)", Form::Label),
            ("weekday", "weekday(#)", Form::Label),
            ("hour", "hour(#)", Form::Label),
        ];
        let parts = if self.script.origin.recipe.task.predicts() { &PARTS[..] } else { &PARTS[..1] };
        for date in self.columns(&self.learnt(&[Form::Date])) {
            let mut made = Vec::new();
            for &(how, expression, form) in parts {
                let column = self.output(&date, how);
                made.push(format!("{} AS `{column}`", expression.replace('#', &format!("`{date}`"))));
                self.slots.push(Slot { names: Vec::new(), column, form, learnt: true });
            }
            let statement = format!("SELECT *, {} FROM __THIS__", made.join(", "));
            self.stages.push(format!("SQLTransformer(statement={})", text(&statement)));
        }
    }
}
