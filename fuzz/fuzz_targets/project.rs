//! A project file is opened with the page's own checks, and its reports are written out as a worker does it.
#![no_main]

#[allow(dead_code)]
#[path = "../../src/project/format.rs"]
mod format;

use format::{Index, MAGIC, Project};
use kindling_fuzz::{ByteBuf, Case, Donors, Mutator, samples};
use kindling_recipe::report::Report;
use kindling_recipe::{Error, Result};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

kindling_fuzz::target!(ProjectFile);

#[derive(Clone, Serialize, Deserialize)]
struct ProjectFile(ByteBuf);

impl Case for ProjectFile {
    fn seeds(donors: &mut Donors) -> Vec<Self> {
        let files = samples::fixtures("tests/fixtures", ".kindling-project").into_iter();
        let mut seeds: Vec<_> = files.map(|(_, file)| Self(file.into())).collect();
        // The newest project again, with a report of each task.
        let newest = seeds[seeds.len() - 1].parts().unwrap();
        for recipe in samples::recipes() {
            let report = serde_json::to_vec(&samples::train(&recipe).report).unwrap();
            let swap =
                |(key, old): &Part| (key.clone(), if is_json(old) && !key.is_empty() { &report } else { old }.clone());
            seeds.push(Self::of(&newest.iter().map(swap).collect::<Vec<_>>()));
        }
        let parts = seeds.iter().flat_map(|seed| seed.parts().unwrap());
        parts.filter(|(_, part)| is_json(part)).for_each(|(_, part)| donors.add_json("", &part));
        seeds
    }

    fn mutate(&mut self, mutator: &mut Mutator) {
        match self.parts() {
            Ok(mut parts) if !mutator.one_in(20) => {
                let wants_manifest = mutator.one_in(4);
                let part = parts.iter_mut().find(|(key, part)| key.is_empty() == wants_manifest && is_json(part));
                part.into_iter().for_each(|(_, part)| mutator.json("", part));
                *self = Self::of(&parts);
            }
            _ => {
                let head = self.0.len().min(200);
                let rest = self.0.split_off(head);
                mutator.bytes(&mut self.0);
                self.0.extend(rest);
            }
        }
    }

    fn run(&self) -> bool {
        let Ok(mut parts) = self.parts() else { return false };
        let manifest = parts.remove(0).1;
        let blobs = parts.into_iter().map(|(key, blob)| (key, Blob(blob))).collect();
        let Ok(project) = Project::assemble(&String::from_utf8_lossy(&manifest), blobs) else { return false };
        project.runs.iter().filter_map(|run| run.record.as_ref()).all(|record| {
            let Ok(report) = serde_json::from_slice::<Report>(&project.blobs[&record.report].0) else { return false };
            kindling_report::html(&report, &record.recipe, None);
            report.blocks().iter().for_each(|block| drop(kindling_report::csv(block)));
            true
        })
    }
}

/// A key, which is empty for the manifest, and the content.
type Part = (String, Vec<u8>);

impl ProjectFile {
    fn of(parts: &[Part]) -> Self {
        let blobs = parts[1..].iter().map(|(key, blob)| (key.clone(), blob.len() as u64)).collect();
        let index = serde_json::to_string(&Index { manifest: parts[0].1.len() as u64, blobs }).unwrap();
        let mut file = format!("{MAGIC}{index}\n").into_bytes();
        parts.iter().for_each(|(_, part)| file.extend(part));
        Self(file.into())
    }

    fn parts(&self) -> Result<Vec<Part>> {
        let (index, start) = Index::read(&String::from_utf8_lossy(&self.0), self.0.len() as f64)?;
        let mut rest = &self.0[start as usize..];
        let sizes = [(String::new(), index.manifest)].into_iter().chain(index.blobs);
        Ok(sizes.map(|(key, size)| (key, rest.split_off(..size as usize).unwrap().to_vec())).collect())
    }
}

fn is_json(part: &[u8]) -> bool {
    part.starts_with(b"{")
}

// In place of what the page takes from the browser.

#[derive(Clone, Debug, PartialEq)]
struct Blob(Vec<u8>);

impl Blob {
    fn size(&self) -> f64 {
        self.0.len() as f64
    }
}

fn parse_json(text: &str) -> Result<Value> {
    serde_json::from_str(text).map_err(|error| Error::new(error.to_string()))
}

fn from_js<T: DeserializeOwned>(value: Value) -> Result<T> {
    serde_json::from_value(value).map_err(|error| Error::new(error.to_string()))
}
