//! A model file, with its checksum made right, is loaded. It then scores rows, answers its tools and is exported.
#![no_main]

use ciborium::Value;
use kindling::Model;
use kindling::bindings::ToolInputs;
use kindling_fuzz::{ByteBuf, Case, Donors, Mutator, cbor, samples};
use kindling_io::{Bytes, CsvStyle};
use kindling_recipe::export::Format;
use kindling_recipe::read::ReadOptions;
use kindling_recipe::report::{Report, Section};
use kindling_recipe::tools::{Control, Form};
use kindling_recipe::{Output, Recipe, Task};
use kindling_table::Table;
use serde::{Deserialize, Serialize};

kindling_fuzz::target!(ModelFile);

/// The magic number and the version, before the length and the checksum.
const START: usize = 20;
const HEADER: usize = 32;

#[derive(Clone, Serialize, Deserialize)]
struct ModelFile {
    file: ByteBuf,
    rows: ByteBuf,
    outputs: Vec<(Output, ByteBuf)>,
}

impl Case for ModelFile {
    fn seeds(donors: &mut Donors) -> Vec<Self> {
        let kept = |file: Vec<u8>, rows: Vec<u8>| Self { file: file.into(), rows: rows.into(), outputs: Vec::new() };
        let predictors = "crates/tasks/predict/fixtures/predictors";
        let rows = samples::fixtures(predictors, "rows.csv").remove(0).1;
        let mut seeds: Vec<_> =
            samples::fixtures(predictors, ".kindling").into_iter().map(|(_, file)| kept(file, rows.clone())).collect();
        let folders = Task::ALL.iter().filter(|task| ![Task::Regress, Task::Stream].contains(task));
        for tasks in folders.map(|task| format!("crates/tasks/{}/fixtures", task.key().replace("classify", "predict")))
        {
            for (name, file) in samples::fixtures(&tasks, ".kindling") {
                let ending = name.replace(".kindling", ".rows.csv");
                let rows = samples::fixtures(&tasks, &ending).into_iter().find(|(name, _)| *name == ending).unwrap().1;
                seeds.push(kept(file, rows));
            }
        }
        // Fixtures have no result tables, and the older ones no recipe.
        seeds.extend(samples::recipes().iter().filter_map(|recipe| {
            let outcome = samples::train(recipe);
            let needed: Vec<_> = outcome.model().ok()?.0.card().tools;
            let outputs = samples::files(&outcome).map(|(output, content)| (output, content.into()));
            let is_needed =
                |output: &Output| needed.iter().any(|tool| tool.needs_output.as_ref() == Some(&output.file));
            Some(Self {
                outputs: outputs.filter(|(output, _)| is_needed(output)).collect(),
                ..kept(outcome.model_file.clone()?, samples::csv(32))
            })
        }));
        seeds.iter().for_each(|seed| donors.add("file", &Value::Array(seed.values())));
        samples::add_settings(donors);
        seeds
    }

    fn mutate(&mut self, mutator: &mut Mutator) {
        let mut values = self.values();
        match mutator.below(30) {
            0 => mutator.bytes(&mut self.rows),
            1 => self.outputs.iter_mut().for_each(|(_, content)| mutator.bytes(content)),
            _ if values.is_empty() || mutator.one_in(20) => mutator.bytes(&mut self.file),
            _ => {
                let place = mutator.below(values.len());
                mutator.value("file[]", &mut values[place]);
                self.file.splice(HEADER.., values.iter().flat_map(cbor));
            }
        }
    }

    fn run(&self) -> bool {
        let Some(body) = self.file.get(HEADER..) else { return Model::from_bytes(&self.file).is_ok() };
        let (length, checksum) = ((body.len() as u64).to_le_bytes(), crc32fast::hash(body).to_le_bytes());
        let Ok(model) = Model::from_bytes(&[&self.file[..START], &length, &checksum, body].concat()) else {
            return false;
        };
        Format::ALL.iter().for_each(|&format| drop(model.export(format)));
        let (card, model) = (model.0.card(), model.0);
        let typed: Vec<_> = card.inputs.iter().map(|input| (input.name.clone(), input.typical.clone())).collect();
        let _ = (model.try_row(&typed), model.to_bytes());

        let (options, expected) = (model.read_options(ReadOptions::default()), model.expected());
        let (options, rows) =
            (ReadOptions { header_row: Some(1), ..options }, Bytes::new("rows.csv", self.rows.to_vec()));
        let table = kindling_io::read_like(&[&rows], &options, &expected, &mut |_| {}).ok().map(|(table, _)| table);
        let scored = table.as_ref().and_then(|table| model.score(table).ok());
        let mut report = Report::default();
        if let Some((answers, found)) = &scored {
            kindling_io::write_csv(answers, &mut Vec::new(), CsvStyle::Exact).unwrap();
            report.clone_from(found);
        }
        for tool in &card.tools {
            let output = tool.needs_output.as_ref().and_then(|file| self.output(file));
            let sources = ToolInputs { table: table.as_ref(), output: output.as_ref() };
            let mut form = Form::of(tool);
            if let Ok(answer) = model.ask(&tool.key, &form, sources) {
                report.sections.push(Section { title: answer.headline, blocks: answer.blocks });
            }
            // Again, with each control at its other end.
            for field in &tool.fields {
                let last = match &field.control {
                    Control::Picks(_) => {
                        form.picks.insert(field.key.clone(), model.find(&field.key, ""));
                        continue;
                    }
                    Control::Choice(choices) => choices.last().map(|(key, _)| key.clone()),
                    Control::Slider { range, .. } => Some(range.high.to_string()),
                    _ => None,
                };
                form.texts.extend(last.map(|last| (field.key.clone(), last)));
            }
            let _ = model.ask(&tool.key, &form, sources);
        }
        kindling_report::html(&report, &Recipe::new(card.task, "rows.csv", &card.target), table.as_ref());
        scored.is_some()
    }
}

impl ModelFile {
    /// The model, and its origin if it has one.
    fn values(&self) -> Vec<Value> {
        let mut body = self.file.get(HEADER..).unwrap_or_default();
        std::iter::from_fn(|| ciborium::from_reader(&mut body).ok()).take(2).collect()
    }

    fn output(&self, file: &str) -> Option<Table> {
        let (output, content) = self.outputs.iter().find(|(output, _)| output.file == file)?;
        Some(kindling_io::read(&[&Bytes::new(file, content.to_vec())], output.read.as_ref()?, &mut |_| {}).ok()?.0)
    }
}
