//! Events from lines of text: JSON, `name=value` pairs, a user's path such as `137: 2 5`, or a plain post.

use kindling_recipe::Result;
use kindling_recipe::read::ColumnType;
use kindling_recipe::settings::ColumnName;
use kindling_recipe::words::{did_you_mean, quoted};
use kindling_stream::{BatchBuilder, Millis, seconds};
use kindling_table::Table;
use kindling_task_stream::events::parse_time;
use kindling_task_stream::suggest::names_a_time;
use kindling_time::DAY;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::setup::Setup;

/// The column for when a line reached this device.
pub(super) const ARRIVED: &str = "arrived";
const MAX_FIELDS: usize = 60;
const LONGEST_LINE: usize = 1_000_000;
/// An event from further in the future would close every window, and make all the others late.
const MAX_AHEAD: Millis = 1000 * DAY as Millis;
const WORDS_OF_A_TEXT: usize = 4;

type Record = Vec<(String, Value)>;
/// Why a line is no event: a sentence without its full stop.
type Fault = String;
type Parsed<T> = std::result::Result<T, Fault>;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct LineParser {
    /// As they were first met.
    #[serde(rename = "fields")]
    pub fields: Vec<(String, ColumnType)>,
    #[serde(rename = "is_fixed")]
    is_fixed: bool,
}

pub(super) struct ParsedLines {
    pub batch: Table,
    pub rejects: Vec<(String, Fault)>,
    /// How many of the batch's columns have not been met before.
    pub new_columns: usize,
}

enum FieldValue {
    Number(f64),
    Text(String),
}

impl LineParser {
    pub fn by_hand() -> Self {
        let fields = [(ARRIVED, ColumnType::Date), ("user", ColumnType::Id), ("item", ColumnType::Category)];
        Self { fields: fields.map(|(name, kind)| (name.into(), kind)).into(), is_fixed: false }
    }

    /// For events typed into another source.
    pub fn fixed(fields: Vec<(String, ColumnType)>) -> Self {
        Self { fields, is_fixed: true }
    }

    pub fn sample(&self) -> Result<Option<Table>> {
        (!self.fields.is_empty()).then(|| self.table(Vec::new())).transpose()
    }

    /// A typed line comes with the time to give it, and the items that numbers from 1 stand for.
    pub fn read(
        &mut self,
        lines: &[String],
        now: Millis,
        typed: Option<(Millis, &[String])>,
        setup: &Setup,
    ) -> Result<ParsedLines> {
        let (known, mut events, mut rejects) = (self.fields.len(), Vec::new(), Vec::new());
        for line in lines.iter().map(|line| line.trim()).filter(|line| !line.is_empty()) {
            let records = self.records(line, typed.map(|(_, items)| items), setup);
            let stamp = |mut record: Record| {
                let time = setup.stream.time.clone().zip(typed).map(|(name, (time, _))| (name.0, time));
                for (name, time) in time.into_iter().chain((!self.is_fixed).then(|| (ARRIVED.into(), now))) {
                    if record.iter().all(|(own, _)| *own != name) {
                        record.push((name, seconds(time).into()));
                    }
                }
                self.cells(record, now, setup)
            };
            match records.and_then(|records| records.into_iter().map(stamp).collect::<Parsed<Vec<_>>>()) {
                Ok(read) => events.extend(read),
                Err(fault) => rejects.push((line.into(), fault)),
            }
        }
        Ok(ParsedLines { batch: self.table(events)?, rejects, new_columns: self.fields.len() - known })
    }

    fn records(&self, line: &str, items: Option<&[String]>, setup: &Setup) -> Parsed<Vec<Record>> {
        if line.len() > LONGEST_LINE {
            return Err("It is longer than a million characters".into());
        }
        if line.starts_with(['{', '[']) {
            return from_json(line);
        }
        // The first lines of a feed say what it is.
        let is_open =
            |usual| self.fields.is_empty() || (!setup.guessed && self.fields.iter().any(|own| own.0 == usual));
        let role = |chosen: &Option<ColumnName>, usual: &'static str| {
            if is_open(usual) { Some(usual.into()) } else { chosen.clone().map(|name| name.0) }
        };
        let controls = &setup.controls;
        let (path, text) =
            (role(&controls.user, "user").zip(role(&controls.item, "item")), role(&controls.text, "text"));
        let is_path = |(user, steps): &(&str, &str)| {
            is_word(user) && (text.is_none() || user.parse::<u64>().is_ok() || is_word(steps.trim()))
        };
        let whose = line.split_once(':').filter(is_path).or(items.filter(|_| text.is_none()).map(|_| ("you", line)));
        if let Some(pairs) = from_pairs(line) {
            Ok(vec![pairs])
        } else if let (Some((user, item)), Some((who, steps))) = (path, whose) {
            let event = |step: String| vec![(user.clone(), who.into()), (item.clone(), step.into())];
            Ok(steps_of(steps, items.unwrap_or_default())?.into_iter().map(event).collect())
        } else if let Some(text) = text {
            Ok(vec![vec![(text, line.into())]])
        } else {
            Err("It is neither JSON nor pairs such as name=value".into())
        }
    }

    /// The places of a record's fields with their cells. New fields are added, unless the record is at fault.
    fn cells(&mut self, record: Record, now: Millis, setup: &Setup) -> Parsed<Vec<(usize, FieldValue)>> {
        let (mut cells, mut new) = (Vec::new(), Vec::new());
        for (name, value) in record.into_iter().filter(|(_, value)| !value.is_null()) {
            let text = value.as_str().map_or_else(|| value.to_string(), String::from);
            let (place, kind) = match self.fields.iter().chain(&new).zip(0..).find(|((own, _), _)| *own == name) {
                Some(((_, kind), place)) => (place, *kind),
                None if self.is_fixed => {
                    let hint = did_you_mean(&name, self.fields.iter().map(|(name, _)| &**name));
                    return Err(format!("These events have no {}.{hint}", quoted(&name)).trim_end_matches('.').into());
                }
                None if self.fields.len() + new.len() >= MAX_FIELDS && name != ARRIVED => continue,
                None => {
                    let kind = kind_of(&name, &value, &text);
                    new.push((name.clone(), kind));
                    (self.fields.len() + new.len() - 1, kind)
                }
            };
            let unfit = |noun| format!("{} should be a {noun}, but it is {}", quoted(&name), quoted(&text));
            let is_the_time = setup.stream.time.as_ref().is_none_or(|time| time.0 == name);
            let cell = match kind {
                ColumnType::Number => FieldValue::Number(text.parse().map_err(|_| unfit("number"))?),
                ColumnType::Date => match parse_time(&text).ok_or_else(|| unfit("time"))? {
                    time if is_the_time && time > now + MAX_AHEAD => return Err("Its time is over a day ahead".into()),
                    time => FieldValue::Number(seconds(time)),
                },
                _ => FieldValue::Text(text),
            };
            cells.push((place, cell));
        }
        self.fields.extend(new);
        Ok(cells)
    }

    fn table(&self, events: Vec<Vec<(usize, FieldValue)>>) -> Result<Table> {
        let mut rows = BatchBuilder::new(self.fields.iter().map(|(name, kind)| (&**name, *kind)));
        for cells in events {
            for (place, (_, kind)) in self.fields.iter().enumerate() {
                match (cells.iter().find(|(own, _)| *own == place), kind) {
                    (Some((_, FieldValue::Number(number))), _) => rows.number(*number),
                    (Some((_, FieldValue::Text(text))), _) => rows.text(text),
                    (None, ColumnType::Number | ColumnType::Date) => rows.number(f64::NAN),
                    (None, _) => rows.text(""),
                };
            }
        }
        rows.finish()
    }
}

fn kind_of(name: &str, value: &Value, text: &str) -> ColumnType {
    match value {
        _ if name == ARRIVED || (names_a_time(name) && parse_time(text).is_some_and(|time| time > 100_000_000_000)) => {
            ColumnType::Date
        }
        Value::Number(_) => ColumnType::Number,
        _ if name == "text" || text.split_whitespace().count() >= WORDS_OF_A_TEXT => ColumnType::Text,
        _ => ColumnType::Category,
    }
}

fn is_word(text: &str) -> bool {
    !text.is_empty() && !text.contains(char::is_whitespace)
}

fn from_json(line: &str) -> Parsed<Vec<Record>> {
    let events = match serde_json::from_str(line) {
        Ok(Value::Array(events)) => events,
        Ok(event) => vec![event],
        Err(error) => return Err(format!("Its JSON breaks off at character {}", error.column())),
    };
    let record = |event: Value| {
        let mut record = Record::new();
        event.is_object().then(|| flatten("", event, &mut record)).ok_or("An event in JSON is an object, in braces")?;
        Ok(record)
    };
    events.into_iter().map(record).collect()
}

fn flatten(name: &str, value: Value, record: &mut Record) {
    let Value::Object(fields) = value else { return record.push((name.into(), value)) };
    for (key, value) in fields {
        flatten(&if name.is_empty() { key } else { format!("{name}.{key}") }, value, record);
    }
}

fn from_pairs(line: &str) -> Option<Record> {
    let pair = |pair: &str| {
        let (name, value) = pair.split_once('=').map(|(name, value)| (name.trim(), value.trim()))?;
        let number = value.parse::<serde_json::Number>().map(Value::Number);
        let is_name = !name.is_empty() && name.split_whitespace().count() < WORDS_OF_A_TEXT && !name.contains(':');
        is_name.then(|| (name.into(), number.unwrap_or_else(|_| value.into())))
    };
    line.split(',').map(pair).collect()
}

fn steps_of(path: &str, items: &[String]) -> Parsed<Vec<String>> {
    let path = path.trim().replace("->", ",").replace(['→', '>'], ",");
    let by_commas = path.contains(',') || items.contains(&path);
    let steps = path.split(|letter: char| if by_commas { letter == ',' } else { letter.is_whitespace() });
    let named = |step: &str| match step.parse::<usize>() {
        Ok(place) if !items.is_empty() && items.iter().all(|item| item != step) => {
            let unknown = || format!("There is no page {place}: they go from 1 to {}", items.len());
            items.get(place.wrapping_sub(1)).cloned().ok_or_else(unknown)
        }
        _ => Ok(step.into()),
    };
    let steps: Vec<_> = steps.map(str::trim).filter(|step| !step.is_empty()).map(named).collect::<Parsed<_>>()?;
    if steps.is_empty() { Err("It names a user but no item".into()) } else { Ok(steps) }
}
