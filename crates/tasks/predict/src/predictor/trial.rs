//! Try it: the answer for one typed row.

use std::collections::HashMap;

use kindling_features::summary::InputSummary;
use kindling_recipe::Result;
use kindling_recipe::model::Trial;
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::Passage;
use kindling_recipe::words::{isolated, list, number, percent, quoted};
use kindling_table::Table;

use super::{Predictor, marks};

const MAX_CLASSES: usize = 10;
const MAX_RANGE_NOTES: usize = 3;

impl Predictor {
    /// Fields are names with typed text. An empty one is missing; an input that has no field is typical.
    pub(super) fn trial(&self, fields: &[(String, String)]) -> Result<Trial> {
        let typed: HashMap<&String, &str> = fields.iter().map(|(name, text)| (name, text.trim())).collect();
        let text =
            |input: &InputSummary| typed.get(&input.name).map_or_else(|| input.typical(&self.expected), |&t| t.into());
        let texts: Vec<String> = self.summaries.iter().map(text).collect();
        let cells = self.summaries.iter().zip(&texts).map(|(input, text)| input.read_field(text, &self.expected));
        let row = Table::new(cells.collect::<Result<_>>()?)?;

        let features = self.pipeline.transform(&row, &[0])?;
        let outputs = self.fitted.predict(features.all())?;
        let answered = self.classes().map_or(0, |classes| classes.decide(outputs.view())[0] as usize);
        let mut probabilities: Vec<_> = self.classes.iter().cloned().zip(outputs.iter().copied()).collect();
        probabilities.sort_by(|a, b| b.1.total_cmp(&a.1));
        probabilities.truncate(MAX_CLASSES);

        let mut notes = self.notes(&row)?;
        let untyped = list(self.summaries.iter().filter(|s| !typed.contains_key(&s.name)).map(|s| quoted(&s.name)));
        notes.extend((!untyped.is_empty()).then(|| format!("A typical value is used for {untyped}.")));
        if let Some(threshold) = self.threshold.filter(|_| outputs[[0, answered]] < 0.5) {
            let positive = quoted(&self.classes[self.positive as usize]);
            notes.push(format!("The threshold is set so that the answer is {positive} from {}.", percent(threshold)));
        }
        for member in self.fitted.members() {
            let outputs = member.fitted.predict(features.all())?;
            let output = outputs[[0, answered]];
            let for_class = |class: &String| format!("{} for {}", percent(output), quoted(class));
            let own = self.classes.get(answered).map_or_else(|| number(output), for_class);
            notes.push(format!("{} alone says {own} (weight {}).", member.fitted.label(), percent(member.weight)));
        }
        if features.words() > 0 && features.row(0).split(features.first_word()).1.len() == 0 {
            notes.push("There is no word here that the model knows, so the text plays no part in the answer.".into());
        }

        let (mut passages, mut word_reasons) = (Vec::new(), None);
        let inputs = self.summaries.iter().zip(&texts);
        for (input, text) in inputs.filter(|(input, text)| input.kind == ColumnType::Text && !text.is_empty()) {
            let effects = marks::effects(&self.pipeline, &self.fitted, &row, &input.name, answered)?;
            passages.push(Passage { title: input.name.clone(), pieces: marks::pieces(text, &effects) });
            word_reasons = (texts.len() == 1).then(|| self.word_reasons(&effects, answered));
        }
        let (reasons, reasons_unit) =
            word_reasons.map_or_else(|| self.reasons(&row, &texts, &features, answered), Ok)?;
        let answer = self.answer(answered, outputs[[0, answered]]);
        Ok(Trial { answer, probabilities, reasons, reasons_unit, passages, notes })
    }

    fn answer(&self, class: usize, output: f64) -> String {
        self.classes
            .get(class)
            .map_or_else(|| number(output), |class| format!("{}, {} likely", isolated(class), percent(output)))
    }

    fn notes(&self, row: &Table) -> Result<Vec<String>> {
        let mut notes = Vec::new();
        for (column, unseen) in self.pipeline.unseen(row, &[0])? {
            let (label, column) = (quoted(&unseen.examples.concat()), quoted(&column));
            notes.push(format!("{label} was not among the values of {column} in training, so it counts as missing."));
        }
        // A drawing often has ink where no training picture had any, and nobody needs a note for each such pixel.
        let is_pixel = |input: &InputSummary| self.picture.as_ref().is_some_and(|p| p.columns.contains(&input.name));
        let cells = self.summaries.iter().zip(row.columns());
        let outside = cells.filter(|(input, cell)| input.is_outside(cell.number(0)) && !is_pixel(input));
        notes.extend(outside.take(MAX_RANGE_NOTES).map(|(input, _)| {
            let (name, range) = (quoted(&input.name), input.range().unwrap_or_default());
            format!("{name} is outside what the model met in training ({range}), so the answer is less sure.")
        }));
        Ok(notes)
    }
}
