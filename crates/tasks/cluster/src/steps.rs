//! The iterations of a run, kept so that they can be watched. They hold groups and centres, but none of the rows' cells.

use kindling_features::cells::{every_row, sample};
use kindling_learn::cluster::Centres;
use kindling_numeric::packed;
use kindling_recipe::report::{Block, Figure, Landmark};
use kindling_recipe::tasks::cluster::Method;
use kindling_recipe::tools::{Answer, Form};
use kindling_recipe::words::{count, plural};
use kindling_recipe::{Result, bail, ensure};
use kindling_table::Table;
use kindling_task_common::unlabelled::Encoder;
use serde::{Deserialize, Serialize};

use super::{Grouper, Plane};

const SHOWN_ROWS: usize = 1000;
/// After this many steps only the latest is kept, as little happens by then.
const EARLY_STEPS: usize = 30;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Step {
    #[serde(rename = "number")]
    number: u32,
    /// On the plane.
    #[serde(rename = "centres")]
    centres: Vec<[f32; 2]>,
    /// Of the rows that are shown.
    #[serde(rename = "groups", with = "packed")]
    groups: Vec<u16>,
}

impl Step {
    pub(super) fn is_sound(&self, k: usize) -> bool {
        self.centres.len() <= k && self.groups.iter().all(|&group| usize::from(group) < k)
    }
}

pub(super) struct Recorder<'a> {
    encoder: &'a Encoder,
    plane: &'a Plane,
    shown: Vec<u32>,
    pub steps: Vec<Step>,
}

impl<'a> Recorder<'a> {
    pub(super) fn new(encoder: &'a Encoder, plane: &'a Plane, rows: usize) -> Self {
        Self { encoder, plane, shown: shown_rows(rows), steps: Vec::new() }
    }

    pub(super) fn note(&mut self, centres: &Centres, groups: &[u32]) {
        let number = self.steps.last().map_or(0, |last| last.number + 1);
        let groups = self.shown.iter().map(|&row| groups[row as usize] as u16).collect();
        self.steps.truncate(EARLY_STEPS + 1);
        self.steps.push(Step { number, centres: self.plane.place_centres(self.encoder, centres.iter()), groups });
    }
}

fn shown_rows(rows: usize) -> Vec<u32> {
    sample(&every_row(rows), SHOWN_ROWS)
}

/// The centres at the last of these steps, with the ways that they came.
pub(super) fn landmarks(model: &Grouper, steps: &[Step]) -> Vec<Landmark> {
    let landmark = |(found, &place): (usize, &u32)| {
        let trail: Vec<[f32; 2]> = steps.iter().filter_map(|step| step.centres.get(found).copied()).collect();
        let name = model.groups[place as usize].name.clone();
        (!trail.is_empty()).then_some(Landmark { name, group: Some(place), trail })
    };
    model.places.iter().enumerate().filter_map(landmark).collect()
}

pub(super) fn answer(model: &Grouper, form: &Form, table: Option<&Table>) -> Result<Answer> {
    let table = table.filter(|table| table.rows() == model.rows as usize);
    let Some(table) = table else { bail!("The table has changed since this run. Train again to watch it.") };
    let at = (form.number("step").unwrap_or(0.0) as usize).min(model.steps.len() - 1);
    let (step, shown) = (&model.steps[at], shown_rows(table.rows()));
    ensure!(step.groups.len() == shown.len(), "The steps do not fit the table. Train again to watch them.");
    let places = model.plane.place(&model.encoder, model.points(table, &shown)?.all());
    let mut map =
        model.plane.map(&model.encoder, &shown, &places, model.colours(step.groups.iter().map(|&g| g.into())));
    map.landmarks = landmarks(model, &model.steps[..=at]);

    let before = &model.steps[at.saturating_sub(1)];
    let changed = step.groups.iter().zip(&before.groups).filter(|(now, then)| now != then).count();
    let changed = format!("{} of the {} shown changed group.", count(changed), plural(shown.len(), "row"));
    let (headline, detail) = match (model.method, step.number) {
        (Method::Bisecting, 0) => ("Start".into(), "All the rows are one group.".into()),
        (Method::Bisecting, cut) => {
            (format!("Cut {cut}"), format!("The group with the most spread is cut in two. {changed}"))
        }
        (Method::KMeans, 0) => ("Start".into(), "The centres are dropped, and each row joins the nearest.".into()),
        (Method::Mixture, 0) => ("Start".into(), "The groups of k-means are the first guess.".into()),
        (method, number) => {
            let how = if method == Method::KMeans { "moves to the middle of" } else { "moves and reshapes to fit" };
            (
                format!("Iteration {number}"),
                format!("Each centre {how} its rows, and each row chooses again. {changed}"),
            )
        }
    };
    let caption = format!("The large marks are the centres, with the ways that they came.{}", model.plane.caveat());
    let blocks = vec![Block::new("The centres on their way", caption, Figure::Map(Box::new(map))).wide()];
    Ok(Answer { headline, detail, blocks, remedy: None })
}
