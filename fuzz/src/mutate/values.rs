use std::collections::BTreeMap;

use ciborium::Value;

use super::Mutator;
use super::bytes::WORDS;

const FLOATS: &[f64] =
    &[f64::NAN, f64::INFINITY, f64::NEG_INFINITY, f64::MAX, f64::MIN, 3e38, 1e18, -1e12, 5e-324, 1e-9, 0.0, -1.0, 0.5];

/// Values from sound files, by the key that they stand under. One of them in another's place is well-formed, but wrong.
#[derive(Default)]
pub struct Donors {
    values: BTreeMap<String, Vec<Value>>,
    /// The keys of those that are maps.
    keys: BTreeMap<String, Vec<String>>,
}

impl Donors {
    pub fn add(&mut self, key: &str, value: &Value) {
        let known = self.values.entry(key.into()).or_default();
        if known.contains(value) {
            return;
        }
        known.push(value.clone());
        match value {
            Value::Array(items) => items.iter().take(8).for_each(|item| self.add(&item_of(key), item)),
            Value::Map(entries) => {
                for (name, value) in entries.iter().filter_map(|(name, value)| Some((name.as_text()?, value))) {
                    self.keys.entry(key.into()).or_default().push(name.into());
                    self.add(name, value);
                }
            }
            _ => {}
        }
    }

    pub fn add_json(&mut self, key: &str, json: &[u8]) {
        self.add(key, &serde_json::from_slice(json).unwrap());
    }
}

fn item_of(key: &str) -> String {
    format!("{key}[]")
}

impl Mutator<'_> {
    pub fn json(&mut self, key: &str, json: &mut Vec<u8>) {
        match serde_json::from_slice(json) {
            Ok(mut value) if !self.one_in(10) => {
                self.value(key, &mut value);
                *json = serde_json::to_vec(&value).unwrap_or_default();
            }
            _ => self.bytes(json),
        }
    }

    /// Changes one value, somewhere below this one.
    pub fn value(&mut self, key: &str, value: &mut Value) {
        let is_nested = value.is_map() || value.is_array();
        if self.one_in(if is_nested { 25 } else { 5 })
            && let Some(other) = self.donor(key)
        {
            return *value = other;
        }
        match value {
            Value::Map(entries) if !entries.is_empty() && !self.one_in(if key == "recipe" { 3 } else { 25 }) => {
                let place = self.among(entries.iter().map(|(_, value)| value));
                let (name, value) = &mut entries[place];
                self.value(name.as_text().unwrap_or_default(), value);
            }
            Value::Map(entries) => self.entries(key, entries),
            Value::Array(items) if !items.is_empty() && !self.one_in(4) => {
                let place = self.among(items.iter());
                self.value(&item_of(key), &mut items[place]);
            }
            Value::Array(items) => self.items(key, items),
            Value::Bytes(bytes) => self.packed(bytes),
            Value::Integer(old) => {
                let (old, edge) = (i128::from(*old), self.edge().into());
                let new = self.pick(&[old + 1, old - 1, old * 2, 0, edge, edge, edge]);
                *value = Value::Integer(new.try_into().unwrap_or(0.into()));
            }
            Value::Float(number) => *number = self.pick(FLOATS),
            Value::Text(text) if self.one_in(2) => *text = self.pick(WORDS).into(),
            Value::Text(text) => {
                let mut bytes = text.clone().into_bytes();
                self.bytes(&mut bytes);
                *text = String::from_utf8_lossy(&bytes).into();
            }
            Value::Bool(switch) => *switch ^= true,
            _ => *value = self.donor(key).filter(|other| !other.is_null()).unwrap_or_else(|| self.edge().into()),
        }
    }

    /// The place of one of these. Those with more in them are likelier, but a long list does not crowd out a count.
    fn among<'v>(&mut self, values: impl Iterator<Item = &'v Value>) -> usize {
        fn weight(value: &Value) -> usize {
            match value {
                Value::Map(entries) => 1 + entries.iter().map(|(_, value)| weight(value)).sum::<usize>(),
                Value::Array(items) => 1 + items.first().map_or(0, weight),
                Value::Bytes(_) => 6,
                Value::Integer(_) => 3,
                _ => 1,
            }
        }
        let weights: Vec<usize> = values.map(weight).collect();
        let mut left = self.below(weights.iter().sum());
        weights.iter().take_while(|&&weight| left.checked_sub(weight).map(|rest| left = rest).is_some()).count()
    }

    fn donor(&mut self, key: &str) -> Option<Value> {
        Some(self.pick(self.donors.values.get(key)?))
    }

    fn entries(&mut self, key: &str, entries: &mut Vec<(Value, Value)>) {
        let name = self.donors.keys.get(key).map(|names| self.pick(names)).unwrap_or_default();
        let count = entries.len();
        entries.retain(|(other, _)| other.as_text() != Some(&name));
        if entries.len() == count {
            entries.extend(self.donor(&name).map(|value| (name.into(), value)));
        }
    }

    fn items(&mut self, key: &str, items: &mut Vec<Value>) {
        let (one, other) = (self.below(items.len()), self.below(items.len()));
        match self.below(if items.is_empty() { 1 } else { 7 }) {
            0 => items.insert(one, self.donor(&item_of(key)).unwrap_or(0.into())),
            1 => items.clear(),
            2 => drop(items.remove(one)),
            3 => items.truncate(one),
            4 => items.swap(one, other),
            5 => items[other] = items[one].clone(),
            _ => items.extend(vec![items[one].clone(); self.pick(&[1, 1, 1, 40])]),
        }
    }

    /// A list of little-endian numbers, of a type that is not known.
    fn packed(&mut self, bytes: &mut Vec<u8>) {
        let number = match self.below(7) {
            0 => return bytes.truncate(bytes.len().saturating_sub(self.pick(&[4, 8, 16, usize::MAX]))),
            1 => return bytes.extend_from_within(..bytes.len().min(self.pick(&[4, 8, usize::MAX]))),
            2 => return self.bytes(bytes),
            3 => self.pick(FLOATS).to_le_bytes().to_vec(),
            4 => (self.pick(FLOATS) as f32).to_le_bytes().to_vec(),
            _ => (self.edge() as u32).to_le_bytes().to_vec(),
        };
        let (place, everywhere) = (self.below(bytes.len() / number.len()), self.one_in(5));
        for (at, old) in bytes.chunks_exact_mut(number.len()).enumerate() {
            if everywhere || at == place {
                old.copy_from_slice(&number);
            }
        }
    }
}
