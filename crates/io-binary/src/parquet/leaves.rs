//! The columns of a Parquet schema. Groups are flattened with dots, and what repeats becomes a JSON list.

use kindling_table::Cell;
use parquet::basic::{ConvertedType, Repetition};
use parquet::schema::types::Type;

pub(super) struct Leaf {
    pub name: String,
    /// For each list that it is in, from the outermost: the definition level at which that list has an item.
    pub lists: Vec<i16>,
}

/// In the order of the file's columns.
pub(super) fn leaves(root: &Type) -> Vec<Leaf> {
    let mut leaves = Vec::new();
    for field in root.get_fields() {
        collect(field, Leaf { name: field.name().into(), lists: Vec::new() }, 0, false, &mut leaves);
    }
    leaves
}

/// `in_list` says that the node's parent is marked as a list or a map.
fn collect(node: &Type, mut leaf: Leaf, level: i16, in_list: bool, leaves: &mut Vec<Leaf>) {
    let info = node.get_basic_info();
    let repetition = if info.has_repetition() { info.repetition() } else { Repetition::REQUIRED };
    let level = level + i16::from(repetition != Repetition::REQUIRED);
    if repetition == Repetition::REPEATED {
        leaf.lists.push(level);
    }
    if node.is_primitive() {
        return leaves.push(leaf);
    }
    let is_list = matches!(info.converted_type(), ConvertedType::LIST | ConvertedType::MAP);
    for field in node.get_fields() {
        // The "list" and "element" of "tags.list.element" are the format's own words.
        let is_scaffold = is_list || (in_list && node.get_fields().len() == 1);
        let name = if is_scaffold { leaf.name.clone() } else { format!("{}.{}", leaf.name, field.name()) };
        collect(field, Leaf { name, lists: leaf.lists.clone() }, level, is_list, leaves);
    }
}

/// Puts one row's list together from its values and their levels (Melnik and others, 2010: Dremel).
#[derive(Default)]
pub(super) struct ListWriter {
    text: String,
    open: usize,
}

impl ListWriter {
    pub fn len(&self) -> usize {
        self.text.len()
    }

    pub fn push(&mut self, lists: &[i16], repetition: i16, definition: i16, cell: Cell) {
        if repetition > 0 {
            self.close_to(repetition as usize);
            self.text.push(',');
        }
        for &level in &lists[self.open..] {
            if definition < level {
                return self.text.push_str(if definition == level - 1 { "[]" } else { "null" });
            }
            self.text.push('[');
            self.open += 1;
        }
        self.text.push_str(&match cell {
            Cell::Number(number) if number.is_finite() => number.to_string(),
            Cell::Date(instant) => format!("\"{instant}\""),
            Cell::Text(text) => serde_json::Value::from(text).to_string(),
            _ => "null".into(),
        });
    }

    /// The row's list, or `None` if it is missing.
    pub fn finish(&mut self) -> Option<String> {
        self.close_to(0);
        Some(std::mem::take(&mut self.text)).filter(|text| text != "null")
    }

    fn close_to(&mut self, depth: usize) {
        while self.open > depth {
            self.text.push(']');
            self.open -= 1;
        }
    }
}
