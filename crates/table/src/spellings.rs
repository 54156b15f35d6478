//! Labels that are spelt differently and mean the same.
//!
//! A table keeps every cell as it was written. Spellings become one only where a model learns or looks a label up.

use std::borrow::Cow;
use std::sync::OnceLock;

use foldhash::{HashMap, HashSet};

use crate::column::Cells;
use crate::{Categories, Column};

const YES: [&str; 6] = ["1", "1.0", "true", "yes", "t", "y"];
const NO: [&str; 6] = ["0", "0.0", "false", "no", "f", "n"];

/// What a word or a digit for yes or no says.
pub fn truth(label: &str) -> Option<bool> {
    let is_among = |words: [&str; 6]| words.iter().any(|word| word.eq_ignore_ascii_case(label.trim()));
    (is_among(YES) || is_among(NO)).then(|| is_among(YES))
}

/// In lower case, unless it is a key that a program made, such as "0015000000Gv7qJ": there, case tells records apart.
pub fn folded(label: &str) -> Cow<'_, str> {
    let has = |from: usize, test: fn(&u8) -> bool| label.as_bytes().iter().skip(from).any(test);
    let is_key = has(0, u8::is_ascii_digit)
        && label.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
        && (label.len() >= 8 || (has(0, u8::is_ascii_lowercase) && has(1, u8::is_ascii_uppercase)));
    let is_lower = label.is_ascii() && !has(0, u8::is_ascii_uppercase);
    if is_key || is_lower { label.into() } else { label.to_lowercase().into() }
}

/// Makes one of the labels that `fold` gives alike, spelt as the commonest of them. Gives those, and each label's place
/// among them.
pub fn merged<'a>(
    counted: impl Iterator<Item = (&'a str, usize)>,
    fold: fn(&str) -> Cow<'_, str>,
) -> (Vec<String>, Vec<u32>) {
    let (mut known, mut kept) = (HashMap::default(), Vec::<(&str, usize)>::new());
    let place = |(label, count): (&'a str, usize)| {
        let place = *known.entry(fold(label)).or_insert(kept.len());
        match kept.get_mut(place) {
            Some(own) if count > own.1 => *own = (label, count),
            Some(_) => {}
            None => kept.push((label, count)),
        }
        place as u32
    };
    let places = counted.map(place).collect();
    (kept.into_iter().map(|(label, _)| label.to_owned()).collect(), places)
}

/// What other programs make of these labels, in lower case and with each one's place: 00501 loses its zeros, 7 gains
/// ".0", and yes becomes true or 1. A spelling that could be two of them is left out.
pub fn aliases<'a>(labels: impl IntoIterator<Item = &'a str>) -> HashMap<String, u32> {
    let labels: Vec<&str> = labels.into_iter().map(str::trim).collect();
    let are_answers = labels.len() <= 2 && labels.iter().all(|label| truth(label).is_some());
    let mut found = HashMap::<String, Option<u32>>::default();
    for (place, label) in (0..).zip(&labels) {
        let digits = label.strip_suffix(".0").unwrap_or(label);
        let forms = match truth(label) {
            Some(is_yes) if are_answers => if is_yes { YES } else { NO }.map(String::from).into(),
            _ if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) => {
                let bare = &digits[digits.find(|digit| digit != '0').unwrap_or(digits.len() - 1)..];
                vec![digits.into(), format!("{digits}.0"), bare.into(), format!("{bare}.0")]
            }
            _ => Vec::new(),
        };
        for form in forms {
            found.entry(form).and_modify(|own| *own = own.filter(|&own| own == place)).or_insert(Some(place));
        }
    }
    let own: HashSet<String> = labels.iter().filter(|_| !found.is_empty()).map(|label| label.to_lowercase()).collect();
    found.into_iter().filter_map(|(form, place)| Some((form, place?))).filter(|(form, _)| !own.contains(form)).collect()
}

/// Finds a label among some that are known: as it is, or else in another letter case or by one of their [`aliases`].
#[derive(Clone, Debug)]
pub struct LabelIndex {
    exact: HashMap<String, u32>,
    /// By folded spelling. It is made when the first label is not found as it is.
    others: OnceLock<HashMap<String, u32>>,
}

impl LabelIndex {
    pub fn new<'a>(labels: impl IntoIterator<Item = &'a str>) -> Self {
        Self { exact: labels.into_iter().map(String::from).zip(0..).collect(), others: OnceLock::new() }
    }

    pub fn exactly(&self, label: &str) -> Option<u32> {
        self.exact.get(label).copied()
    }

    pub fn find(&self, label: &str) -> Option<u32> {
        self.exactly(label).or_else(|| self.others.get_or_init(|| self.other_spellings()).get(&*folded(label)).copied())
    }

    fn other_spellings(&self) -> HashMap<String, u32> {
        let mut known: Vec<(u32, &str)> = self.exact.iter().map(|(label, &place)| (place, label.as_str())).collect();
        known.sort_unstable();
        let aliases = aliases(known.iter().map(|&(_, label)| label));
        let aliases = aliases.into_iter().map(|(alias, at)| (alias, known[at as usize].0));
        // Of two that fold alike, the first is written last, and stays.
        aliases.chain(known.iter().rev().map(|&(place, label)| (folded(label).into_owned(), place))).collect()
    }
}

impl Categories {
    /// `None` if no two levels are alike.
    pub(crate) fn merged(&self, fold: fn(&str) -> Cow<'_, str>) -> Option<Self> {
        let mut seen = HashSet::default();
        self.levels.iter().find(|level| !seen.insert(fold(level)))?;
        let mut counts = vec![0; self.levels.len()];
        self.codes().flatten().for_each(|code| counts[code as usize] += 1);
        let (levels, places) = merged(self.levels.iter().map(String::as_str).zip(counts), fold);
        let codes = self.codes().map(|code| code.map_or(0, |code| i64::from(places[code as usize]) + 1)).collect();
        Some(Self { levels, codes })
    }
}

impl Column {
    /// With categories that are alike when [`folded`] made one, and spelt as the commonest of them.
    pub fn with_spellings_merged(&self) -> Self {
        match self.categories().and_then(|categories| categories.merged(folded)) {
            Some(merged) => Self::new(self.name(), Cells::Categories(merged)),
            None => self.clone(),
        }
    }
}

#[cfg(test)]
mod tests {
    use kindling_recipe::read::ColumnType;

    use super::*;
    use crate::samples::column;

    #[test]
    fn words_are_merged_and_keys_stay_apart() {
        let cells = "paris|Paris||Paris|ÉVORA|évora|0015000000Gv7qJ|0015000000Gv7qj|aB3|ab3";
        let merged = column("a", ColumnType::Category, cells).with_spellings_merged();
        let texts: Vec<_> = (0..merged.len()).map(|row| merged.text(row).unwrap_or_default()).collect();
        assert_eq!(texts.join("|"), "Paris|Paris||Paris|ÉVORA|ÉVORA|0015000000Gv7qJ|0015000000Gv7qj|aB3|ab3");
    }

    #[test]
    fn a_label_is_found_as_other_programs_write_it_unless_it_could_be_two() {
        let found = |known: &str, label| LabelIndex::new(known.split('|')).find(label);
        for (label, wanted) in [("501", Some(1)), ("501.0", Some(1)), ("7", None), ("ROME", Some(0)), ("12", Some(4))] {
            assert_eq!(found("Rome|00501|007|07|12.0", label), wanted, "{label}");
        }
        assert_eq!(["501", "00501"].map(|label| found("00501|501", label)), [Some(1), Some(0)]);
        assert_eq!(["1", "No", "0.0", "2"].map(|label| found("False|True", label)), [Some(1), Some(0), Some(0), None]);
        assert_eq!([found("N|S", "0"), found("0015000000Gv7qJ", "0015000000Gv7qj")], [None; 2]);
    }
}
