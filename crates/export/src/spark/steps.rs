//! A recipe's feature steps, each as its namesake in Spark ML.

use std::collections::HashSet;

use kindling_recipe::steps::{LabelOrder, Step};
use kindling_recipe::words::{list, quoted};
use kindling_recipe::{Catalogue, Part, Result};

use super::features::{Features, Form, NUMBERS, Slot};
use super::python::{switch, text};
use super::words;

const VECTORS: &[Form] = &[Form::Number, Form::Filled, Form::Vector, Form::Flags];

/// Why a step is left out. It completes "... is left out: ".
pub(super) type Translated<T = ()> = std::result::Result<T, &'static str>;

pub(super) const UNKNOWN: &str = "Spark ML has nothing that does the same";
const UNREACHED: &str = "in Spark its columns are missing, or have been joined into a vector";

pub(super) fn add(features: &mut Features, place: usize, part: &Part) -> Result<()> {
    let step = Step::from_part(part)?;
    let keeps = part.values.get("keep_originals").and_then(|keep| keep.as_bool());
    let keeps = keeps.unwrap_or(matches!(step, Step::Interaction(_)));
    if let Err(reason) = translate(&mut Draft { features, named: &part.columns, keeps }, &step) {
        let on = if part.columns.is_empty() { "" } else { " on " };
        let columns = list(part.columns.iter().map(|name| quoted(name)));
        let (place, label, key) = (place + 1, quoted(step.label()), step.key());
        features.script.note(format!("Step {place}, {label} ({key}){on}{columns}, is left out: {reason}."));
    }
    Ok(())
}

/// One step on its way into the pipeline.
pub(super) struct Draft<'d, 's, 'a> {
    pub features: &'d mut Features<'s, 'a>,
    named: &'d [String],
    keeps: bool,
}

impl Draft<'_, '_, '_> {
    /// The places of the columns that it names, in their order, or else of those of the `usual` forms.
    pub(super) fn choose(&self, usual: &[Form], if_named: &[Form]) -> Translated<Vec<usize>> {
        let (slots, named) = (&self.features.slots, self.named.iter().collect::<HashSet<_>>());
        let mut places = if named.is_empty() { self.features.learnt(usual) } else { Vec::new() };
        for name in self.named {
            let at = slots.iter().position(|slot| slot.names.contains(name)).ok_or(UNREACHED)?;
            if places.contains(&at) {
                continue;
            }
            let suits = usual.contains(&slots[at].form) || if_named.contains(&slots[at].form);
            places.push(
                (suits && slots[at].names.iter().all(|name| named.contains(name))).then_some(at).ok_or(UNREACHED)?,
            );
        }
        if places.is_empty() { Err(UNREACHED) } else { Ok(places) }
    }

    pub(super) fn change(&mut self, at: usize, column: String, form: Form, how: &str) {
        self.features.change(at, column, form, self.keeps.then_some(how));
    }

    fn change_each(&mut self, places: &[usize], columns: Vec<String>, form: Form, how: &str) {
        places.iter().zip(columns).for_each(|(&at, column)| self.change(at, column, form, how));
    }

    /// Adds a vector that is made from the columns at these places.
    pub(super) fn add(&mut self, places: &[usize], names: Vec<String>, column: String, form: Form) {
        places.iter().for_each(|&at| self.features.slots[at].learnt &= self.keeps);
        self.features.slots.push(Slot { names, column, form, learnt: true });
    }

    fn through(&mut self, places: &[usize], class: &str, how: &str, settings: &str) -> String {
        let columns = self.features.filled(places);
        let joined = match (&columns[..], places) {
            ([only], &[at]) if !NUMBERS.contains(&self.features.slots[at].form) => only.clone(),
            _ => self.features.join("VectorAssembler", &columns, "vector"),
        };
        self.features.one(class, &joined, how, settings)
    }

    /// For a step that changes each of its columns, and that Spark has for vectors only.
    fn change_vector(&mut self, places: &[usize], class: &str, how: &str, settings: &str) {
        let column = self.through(places, class, how, settings);
        let (keeps, mut names) = (self.keeps, Vec::new());
        for &at in places {
            let own = &mut self.features.slots[at].names;
            names.extend(own.iter().map(|name| if keeps { format!("{name} ({how})") } else { name.clone() }));
            own.retain(|_| keeps);
        }
        self.add(places, names, column, Form::Vector);
    }

    fn scale(&mut self, class: &str, how: &str, settings: &str) -> Translated {
        self.choose(VECTORS, &[]).map(|places| self.change_vector(&places, class, how, settings))
    }

    /// Of a step that takes each counted text by itself, and all other columns together.
    fn texts_and_numbers(&self) -> Translated<(Vec<usize>, Vec<usize>)> {
        let places = self.choose(&[VECTORS, &[Form::Counts]].concat(), &[])?;
        Ok(places.into_iter().partition(|&at| self.features.slots[at].form == Form::Counts))
    }
}

fn translate(draft: &mut Draft, step: &Step) -> Translated {
    let series = |stem: &str, count: usize| (1..=count).map(|place| format!("{stem} {place}")).collect();
    match step {
        Step::Impute(settings) => {
            let all = draft.choose(&[VECTORS, &[Form::Label, Form::Date]].concat(), &[])?;
            let form = |at: &usize| draft.features.slots[*at].form;
            let places: Vec<usize> = all.iter().copied().filter(|at| NUMBERS.contains(&form(at))).collect();
            if all.iter().any(|at| matches!(form(at), Form::Label | Form::Date)) {
                draft.features.script.note("Spark's imputer fills only numbers, and not categories or dates.");
            }
            let missing = settings.missing_value.map_or(String::new(), |value| format!(", missingValue={value:?}"));
            let settings = format!(", strategy={}{missing}", text(settings.strategy.key()));
            let filled = draft.features.each("Imputer", &draft.features.columns(&places), "filled", &settings);
            draft.change_each(&places, filled, Form::Filled, "filled");
        }
        Step::StringIndex(settings) => {
            let places = draft.choose(&[Form::Label], NUMBERS)?;
            let order = match settings.order {
                LabelOrder::CommonestFirst => "frequencyDesc",
                LabelOrder::RarestFirst => "frequencyAsc",
                LabelOrder::Alphabetical => "alphabetAsc",
                LabelOrder::ReverseAlphabetical => "alphabetDesc",
            };
            let settings = format!(", stringOrderType=\"{order}\", handleInvalid=\"keep\"");
            let codes = draft.features.each("StringIndexer", &draft.features.columns(&places), "index", &settings);
            // Without this, Spark's trees would still take the numbers for categories.
            let numbers = codes.iter().map(|code| draft.features.sql(code, "number", "# + 0")).collect();
            draft.change_each(&places, numbers, Form::Filled, "index");
        }
        Step::OneHot(settings) => {
            let places = draft.choose(&[Form::Label], NUMBERS)?;
            if settings.drop_last {
                draft.features.script.note("One-hot coding gives the rarest value a column too.");
            }
            for (at, flags) in places.iter().zip(draft.features.one_hot(&draft.features.columns(&places))) {
                draft.add(&[*at], Vec::new(), flags, Form::Flags);
            }
        }
        Step::Assemble(_) if draft.named.is_empty() => {}
        Step::Assemble(_) => {
            let named: HashSet<&String> = draft.named.iter().collect();
            let slots = &mut draft.features.slots;
            slots.iter_mut().for_each(|slot| slot.learnt = slot.names.iter().any(|name| named.contains(name)));
            let kept: HashSet<&String> = slots.iter().filter(|slot| slot.learnt).flat_map(|slot| &slot.names).collect();
            if kept != named {
                let note = "The assembler cannot take apart a vector, nor choose a column that Spark does not make.";
                draft.features.script.note(note);
            }
        }
        Step::StandardScale(settings) => {
            let settings = format!(", withMean={}, withStd={}", switch(settings.center), switch(settings.scale));
            draft.scale("StandardScaler", "scaled", &settings)?;
        }
        Step::MinMaxScale(range) => {
            draft.scale("MinMaxScaler", "scaled", &format!(", min={:?}, max={:?}", range.min, range.max))?;
        }
        Step::MaxAbsScale(_) => draft.scale("MaxAbsScaler", "scaled", "")?,
        Step::ElementwiseProduct(settings) => {
            let places = draft.choose(NUMBERS, &[])?;
            let weights: Vec<f64> = settings.weights.iter().copied().cycle().take(places.len()).collect();
            draft.change_vector(&places, "ElementwiseProduct", "weighted", &format!(", scalingVec={weights:?}"));
        }
        Step::Normalize(settings) => {
            let power = if settings.by_largest { ", p=float(\"inf\")".into() } else { format!(", p={:?}", settings.p) };
            let (texts, numbers) = draft.texts_and_numbers()?;
            for at in texts {
                let column = draft.through(&[at], "Normalizer", "normalised", &power);
                draft.change(at, column, Form::Counts, "normalised");
            }
            if !numbers.is_empty() {
                draft.change_vector(&numbers, "Normalizer", "normalised", &power);
            }
        }
        Step::Binarize(settings) => {
            let (places, threshold) = (draft.choose(VECTORS, &[])?, settings.threshold);
            let columns = draft.features.filled(&places);
            let flags = draft.features.each(
                "Binarizer",
                &columns,
                "over",
                &format!(", thresholds=[{threshold:?}] * {}", columns.len()),
            );
            for (at, column) in places.into_iter().zip(flags) {
                let form = if NUMBERS.contains(&draft.features.slots[at].form) { Form::Filled } else { Form::Flags };
                draft.change(at, column, form, &format!("over {threshold}"));
            }
        }
        Step::Bucketize(settings) => {
            let places = draft.choose(NUMBERS, &[])?;
            let cuts = format!("[-float(\"inf\"), *{:?}, float(\"inf\")]", settings.splits);
            let settings = format!(", splitsArray=[{cuts}] * {}, handleInvalid=\"keep\"", places.len());
            let ranges = draft.features.each("Bucketizer", &draft.features.columns(&places), "range", &settings);
            draft.change_each(&places, ranges, Form::Label, "range");
        }
        Step::Quantiles(settings) => {
            let places = draft.choose(NUMBERS, &[])?;
            let ranges = draft.features.ranges(&draft.features.columns(&places), settings.buckets);
            draft.change_each(&places, ranges, Form::Label, "range");
        }
        Step::Polynomial(settings) => {
            let places = draft.choose(VECTORS, &[])?;
            let column =
                draft.through(&places, "PolynomialExpansion", "powers", &format!(", degree={}", settings.degree));
            // The vector holds the columns themselves too.
            draft.add(&places, Vec::new(), column, Form::Vector);
        }
        Step::Interaction(_) => {
            let places = draft.choose(&[NUMBERS, &[Form::Label]].concat(), &[])?;
            let (labels, numbers): (Vec<_>, Vec<_>) =
                places.iter().partition(|&&at| draft.features.slots[at].form == Form::Label);
            let mut factors = draft.features.one_hot(&draft.features.columns(&labels));
            factors.extend(draft.features.filled(&numbers));
            let column = draft.features.join("Interaction", &factors, "products");
            draft.add(&places, Vec::new(), column, Form::Vector);
        }
        Step::Dct(settings) => {
            let places = draft.choose(VECTORS, &[])?;
            let column = draft.through(&places, "DCT", "waves", &format!(", inverse={}", switch(settings.inverse)));
            let count = places.iter().map(|&at| draft.features.slots[at].names.len()).sum();
            draft.add(&places, series(if settings.inverse { "point" } else { "wave" }, count), column, Form::Vector);
        }
        Step::Pca(settings) => {
            let (texts, places) = draft.texts_and_numbers()?;
            if !texts.is_empty() {
                return Err("Spark's PCA cannot take as many columns as a text has terms");
            }
            let widths = places.iter().map(|&at| draft.features.slots[at].names.len());
            let most = if widths.clone().all(|width| width > 0) { widths.sum() } else { usize::MAX };
            let count = most.min(settings.components as usize);
            let column = draft.through(&places, "PCA", "components", &format!(", k={count}"));
            draft.add(&places, series("component", count), column, Form::Vector);
        }
        Step::Sql(_) => return Err("its formulas are SQLite's, which Spark would read otherwise"),
        _ => words::translate(draft, step)?,
    }
    Ok(())
}
