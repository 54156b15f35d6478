//! Measures a footer's schema before the library builds it, which it does by recursion and with each column's whole path.
//! The footer is in Thrift's compact protocol.

use kindling_recipe::words::bytes;
use kindling_recipe::{Result, ensure};
use kindling_table::limits::{MAX_DEPTH, check_shape};

use super::checks::Cursor;
use super::damaged;

const MAX_NAME_BYTES: u64 = 100_000_000;

const INTEGER: u8 = 5;
const BINARY: u8 = 8;
const LIST: u8 = 9;
const STRUCT: u8 = 12;

pub(super) fn check(footer: &[u8]) -> Result<()> {
    let unreadable = || damaged("its list of columns cannot be read");
    let mut footer = Cursor(footer);
    // The groups that the next node is in: how many children each still has, and the length of its path.
    let mut groups: Vec<(i32, u64)> = Vec::new();
    let (mut leaves, mut name_bytes) = (0, 0);
    for _ in 0..count_nodes(&mut footer).ok_or_else(unreadable)? {
        let (name, children) = node(&mut footer).ok_or_else(unreadable)?;
        let mut path = name + 1;
        if let Some((left, above)) = groups.last_mut() {
            *left -= 1;
            path += *above;
        }
        (leaves, name_bytes) = (leaves + usize::from(children <= 0), name_bytes + path);
        groups.push((children, path));
        // A list takes two levels.
        ensure!(groups.len() <= 2 * MAX_DEPTH + 2, "It is nested more than {MAX_DEPTH} deep, the limit.");
        ensure!(
            name_bytes <= MAX_NAME_BYTES,
            "Its columns' names take more than {}, the limit.",
            bytes(MAX_NAME_BYTES)
        );
        check_shape(0, leaves)?;
        while groups.pop_if(|(left, _)| *left <= 0).is_some() {}
    }
    Ok(())
}

/// Goes to the first node of the schema, which is the footer's second field.
fn count_nodes(footer: &mut Cursor) -> Option<u64> {
    let mut id = 0;
    loop {
        match (field(footer, &mut id)?, id) {
            (LIST, 2) => return list(footer).map(|(_, count)| count),
            (kind, _) => skip(footer, kind, 0)?,
        }
    }
}

/// The length of its name, and how many children it has.
fn node(footer: &mut Cursor) -> Option<(u64, i32)> {
    let (mut id, mut name, mut children) = (0, 0, 0);
    loop {
        // The library goes by a field's number, whatever type it claims.
        match (field(footer, &mut id)?, id) {
            (0, _) => return Some((name, children)),
            (_, 4) => name = binary(footer)?,
            (_, 5) => children = footer.signed()?,
            (_, 1..=9) => skip(footer, INTEGER, 0)?,
            (kind, _) => skip(footer, kind, 0)?,
        }
    }
}

/// The next field's type, or 0 at the end of a struct. `id` moves on to its number.
fn field(footer: &mut Cursor, id: &mut i16) -> Option<u8> {
    let header = footer.take(1)?[0];
    *id = match (header & 15, header >> 4) {
        (0, _) => 0,
        (_, 0) => footer.signed()? as i16,
        (_, step) => id.checked_add(step.into())?,
    };
    Some(header & 15)
}

/// The type and number of its items.
fn list(footer: &mut Cursor) -> Option<(u8, u64)> {
    let header = footer.take(1)?[0];
    Some((header & 15, if header >> 4 == 15 { footer.varint()? } else { (header >> 4).into() }))
}

fn binary(footer: &mut Cursor) -> Option<u64> {
    let length = footer.varint()?;
    footer.take(length.try_into().ok()?).map(|_| length)
}

fn skip(footer: &mut Cursor, kind: u8, depth: usize) -> Option<()> {
    const BYTE: u8 = 3;
    match kind {
        _ if depth > MAX_DEPTH => None,
        // A field's type says whether it is true.
        1 | 2 => Some(()),
        BYTE => footer.take(1).map(drop),
        4..=6 => footer.varint().map(drop),
        7 => footer.take(8).map(drop),
        BINARY => binary(footer).map(drop),
        LIST => {
            let (kind, count) = list(footer)?;
            (0..count).try_for_each(|_| skip(footer, kind.max(BYTE), depth + 1))
        }
        STRUCT => loop {
            match field(footer, &mut 0)? {
                0 => break Some(()),
                kind => skip(footer, kind, depth + 1)?,
            }
        },
        _ => None,
    }
}
