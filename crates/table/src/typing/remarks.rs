//! What typing did to the cells, gathered so that a thousand columns do not make a thousand sentences.

use kindling_recipe::read::{ColumnType, Override, Reading};
use kindling_recipe::words::{plural, quoted, quoted_list};
use kindling_time::Count;

const MAX_SENTENCES: usize = 12;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Remark {
    Missing(String),
    NaIsCode,
    Alike(String, String),
    Unit(&'static str),
    MixedUnits,
    DashIsZero,
    Bounds(String),
    NewPercentSigns,
    NoPercentSigns,
    Codes,
    DeclaredText,
    Clocks,
    TwoFields(&'static str),
    Periods,
    FiscalPeriods,
    CompactDates,
    CompactTimes,
    Counted(Count),
    MayBeCounted(Count),
    ShortYears,
    Zones,
    Utc,
}

impl Remark {
    /// If it was a choice of type: a few words for the summary, and the label and the type that undo it.
    fn decision(&self) -> Option<(&'static str, &'static str, ColumnType)> {
        Some(match self {
            Self::Codes | Self::DeclaredText => ("codes", "Read the codes as numbers", ColumnType::Number),
            Self::Counted(_) => ("dates", "Keep the numbers", ColumnType::Number),
            Self::Periods | Self::FiscalPeriods => ("periods", "Keep the periods as labels", ColumnType::Category),
            Self::Clocks => ("times", "Keep the times as labels", ColumnType::Category),
            _ => return None,
        })
    }

    /// Whether other programs would read these cells in another way, or not at all.
    fn is_unusual(&self) -> bool {
        use Count::{Months, Quarters, Weeks};
        matches!(
            self,
            Self::DashIsZero
                | Self::Bounds(_)
                | Self::Clocks
                | Self::CompactTimes
                | Self::Periods
                | Self::FiscalPeriods
                | Self::Counted(Quarters | Months | Weeks)
        )
    }
}

#[derive(Default)]
pub(super) struct Remarks {
    /// In the order they were first made, each with its columns.
    made: Vec<(Remark, Vec<String>)>,
    positions: foldhash::HashMap<Remark, usize>,
    /// Each with the answers that settle it.
    doubts: Vec<(String, Vec<Override>)>,
}

impl Remarks {
    pub fn add(&mut self, column: &str, remarks: Vec<Remark>) {
        for remark in remarks {
            let position = *self.positions.entry(remark).or_insert_with_key(|remark| {
                self.made.push((remark.clone(), Vec::new()));
                self.made.len() - 1
            });
            self.made[position].1.push(column.into());
        }
    }

    pub fn doubt(&mut self, doubt: String, answers: impl IntoIterator<Item = Override>) {
        self.doubts.push((doubt, answers.into_iter().collect()));
    }

    /// `is_given` says whether a column had its type beforehand.
    pub fn tell(mut self, reading: &mut Reading, is_given: impl Fn(&str) -> bool) {
        let mut notes = Vec::new();
        for (remark, columns) in self.made {
            let is_doubt = matches!(
                remark,
                Remark::MixedUnits
                    | Remark::ShortYears
                    | Remark::Bounds(_)
                    | Remark::NewPercentSigns
                    | Remark::NoPercentSigns
            );
            reading.quirks.has_unusual_cells |= remark.is_unusual();
            let inferred: Vec<&String> = columns.iter().filter(|name| !is_given(name)).collect();
            if let Some((what, label, kind)) = remark.decision().filter(|_| !inferred.is_empty()) {
                reading.decide(format!("{what} in {}", quoted_list(&inferred)), set_type(label, &inferred, kind));
            }
            let has_bounds = matches!(remark, Remark::Bounds(_));
            let what = match remark {
                Remark::Missing(marker) => format!("{} is read as missing", quoted(&marker)),
                Remark::NaIsCode => "“NA” is kept as a value, because the other values are codes like it".into(),
                Remark::Alike(one, other) => format!(
                    "labels that differ only in letter case, such as {} and {}, are one to a model",
                    quoted(&one),
                    quoted(&other)
                ),
                Remark::Unit("%") => "percent signs are taken off: 12% is read as 12".into(),
                Remark::Unit(unit) => format!("the currency sign {unit} is taken off"),
                Remark::MixedUnits => "the numbers do not all have the same currency or percent sign, and none is \
                                       converted. Set the type to category to keep the signs"
                    .into(),
                Remark::DashIsZero => "a dash is read as zero, as in accounts".into(),
                Remark::Bounds(bound) => format!(
                    "a bound such as {} is read as its limit. Set the type to category to keep the signs",
                    quoted(&bound)
                ),
                Remark::NewPercentSigns => "15% is read as 15, but the model's data had no percent signs. If it had \
                                            0.15 for 15%, write that here too"
                    .into(),
                Remark::NoPercentSigns => {
                    "the model's data had percentages, so 0.15 is read as 0.15%. If it means 15%, \
                                           write that"
                        .into()
                }
                Remark::Codes => {
                    "the digits are kept as written, because as numbers they would lose zeros, letters or \
                                  their last digits. Set the type to number if they are amounts"
                        .into()
                }
                Remark::DeclaredText => {
                    "the digits are kept as written, because the file declares them as text. Set the type to number if \
                     they are amounts"
                        .into()
                }
                Remark::Clocks => "times of day and durations are numbers of seconds".into(),
                Remark::TwoFields(fields) => format!("a time such as 12:30 is read as {fields}"),
                Remark::Periods => "a period such as a quarter or a week is read as its first day".into(),
                Remark::FiscalPeriods => "fiscal years count as the calendar years of the same name, since the file \
                                          does not say when they start"
                    .into(),
                Remark::CompactDates => "values such as 20240330 are read as dates".into(),
                Remark::CompactTimes => "values such as 20240330140500 are read as times".into(),
                Remark::ShortYears => "years have two digits. They are taken to come last and to lie between 1969 and \
                                       2068; if that is wrong, save the file with four-digit years"
                    .into(),
                Remark::Counted(what) => format!("numbers are read as {}", what.words()),
                Remark::MayBeCounted(what) => {
                    format!("the numbers may be {}. Set the type to date to read them so", what.words())
                }
                Remark::Zones => "times keep their own zones, and sort as instants".into(),
                Remark::Utc => "times are converted to UTC, as they were for this model".into(),
            };
            let sentence = format!("In {}, {what}.", quoted_list(&columns));
            let keep = has_bounds.then(|| set_type("Keep the signs", &columns, ColumnType::Category));
            if is_doubt { self.doubts.push((sentence, keep.into_iter().collect())) } else { notes.push(sentence) }
        }
        reading.notes.extend(shortened(notes, "more note"));
        let (doubts, mut answers): (Vec<_>, Vec<_>) = self.doubts.into_iter().unzip();
        let (all, doubts) = (doubts.len(), shortened(doubts, "more doubt"));
        answers.truncate(if doubts.len() < all { MAX_SENTENCES } else { all });
        let mut answers = answers.into_iter();
        doubts.into_iter().for_each(|doubt| reading.doubt(doubt, answers.next().unwrap_or_default()));
    }
}

pub(super) fn set_type(label: &str, columns: &[impl ToString], kind: ColumnType) -> Override {
    Override::new(label, |read| read.types.extend(columns.iter().map(|name| (name.to_string(), kind))))
}

fn shortened(mut sentences: Vec<String>, noun: &str) -> Vec<String> {
    if sentences.len() > MAX_SENTENCES + 1 {
        let more = sentences.drain(MAX_SENTENCES..).count();
        sentences.push(format!("There are {} like these, about other columns or values.", plural(more, noun)));
    }
    sentences
}
