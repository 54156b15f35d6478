//! What typing did to the cells, gathered so that a thousand columns do not make a thousand sentences.

use kindling_recipe::read::Reading;
use kindling_recipe::words::{list, plural, quoted};

const MAX_SENTENCES: usize = 12;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Remark {
    Missing(String),
    NaIsCode,
    Merged(String, String),
    Unit(&'static str),
    MixedUnits,
    Codes,
    CompactDates,
    Counted(&'static str),
    MayBeCounted(&'static str),
    ShortYears,
    Zones,
}

#[derive(Default)]
pub(super) struct Remarks {
    /// In the order they were first made, each with its columns.
    made: Vec<(Remark, Vec<String>)>,
    positions: foldhash::HashMap<Remark, usize>,
    doubts: Vec<String>,
}

impl Remarks {
    pub fn add(&mut self, column: &str, remarks: Vec<Remark>) {
        for remark in remarks {
            let position = *self.positions.entry(remark).or_insert_with_key(|remark| {
                self.made.push((remark.clone(), Vec::new()));
                self.made.len() - 1
            });
            self.made[position].1.push(quoted(column));
        }
    }

    pub fn doubt(&mut self, doubt: String) {
        self.doubts.push(doubt);
    }

    pub fn tell(mut self, reading: &mut Reading) {
        let mut notes = Vec::new();
        for (remark, columns) in self.made {
            let is_doubt = matches!(remark, Remark::MixedUnits | Remark::ShortYears);
            let what = match remark {
                Remark::Missing(marker) => format!("{} is read as missing", quoted(&marker)),
                Remark::NaIsCode => "“NA” is kept as a value, because the other values are codes like it".into(),
                Remark::Merged(one, other) => format!(
                    "labels that differ only in letter case or surrounding spaces, such as {} and {}, are treated as one",
                    quoted(&one),
                    quoted(&other)
                ),
                Remark::Unit("%") => "percent signs are taken off: 12% is read as 12".into(),
                Remark::Unit(unit) => format!("the currency sign {unit} is taken off"),
                Remark::MixedUnits => "the numbers do not all have the same currency or percent sign, and none is \
                                       converted. Set the type to category to keep the signs"
                    .into(),
                Remark::Codes => "the digits are kept as written, because as numbers they would lose leading zeros or \
                                  their last digits"
                    .into(),
                Remark::CompactDates => "values such as 20240330 are read as dates".into(),
                Remark::ShortYears => "years have two digits. They are taken to come last and to lie between 1969 and \
                                       2068; if that is wrong, save the file with four-digit years"
                    .into(),
                Remark::Counted(what) => format!("numbers are read as {what}"),
                Remark::MayBeCounted(what) => {
                    format!("the numbers may be {what}. Set the type to date to read them so")
                }
                Remark::Zones => "times are converted to UTC".into(),
            };
            let sentences = if is_doubt { &mut self.doubts } else { &mut notes };
            sentences.push(format!("In {}, {what}.", list(columns)));
        }
        reading.notes.extend(shortened(notes, "more note"));
        reading.doubts.extend(shortened(self.doubts, "more doubt"));
    }
}

fn shortened(mut sentences: Vec<String>, noun: &str) -> Vec<String> {
    if sentences.len() > MAX_SENTENCES + 1 {
        let more = sentences.drain(MAX_SENTENCES..).count();
        sentences.push(format!("There are {} like these, about other columns or values.", plural(more, noun)));
    }
    sentences
}
