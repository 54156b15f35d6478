//! Sorting rows by a column. Equal cells keep their order, and missing ones come last.

use std::cmp::Ordering;

use kindling_recipe::read::ColumnType;

use crate::Column;

pub(super) fn sorted(rows: Vec<u32>, column: &Column, descending: bool) -> Vec<u32> {
    let (mut present, missing): (Vec<u32>, Vec<u32>) =
        rows.into_iter().partition(|&row| !column.is_missing(row as usize));
    if let Some(categories) = column.categories() {
        let levels = categories.levels();
        let mut ranks = vec![0; levels.len()];
        (0..)
            .zip(text_order(levels.len(), |level| &levels[level], false))
            .for_each(|(rank, level)| ranks[level] = rank);
        sort_by_key(&mut present, descending, |row| categories.code(row).map_or(0, |code| ranks[code as usize]));
    } else if matches!(column.kind(), ColumnType::Number | ColumnType::Date) {
        sort_by_key(&mut present, descending, |row| ordered_bits(column.number(row)));
    } else {
        let texts: Vec<_> = present.iter().map(|&row| column.text(row as usize).unwrap_or_default()).collect();
        present = text_order(texts.len(), |place| &texts[place], descending).map(|place| present[place]).collect();
    }
    present.extend(missing);
    present
}

fn sort_by_key(rows: &mut [u32], descending: bool, key: impl Fn(usize) -> i64) {
    rows.sort_by_cached_key(|&row| if descending { !key(row as usize) } else { key(row as usize) });
}

/// An integer that sorts as the number does.
fn ordered_bits(value: f64) -> i64 {
    let size = value.abs().to_bits() as i64;
    if value < 0.0 { -size } else { size }
}

/// The places of `count` texts, in sorted order.
fn text_order<'a>(count: usize, text: impl Fn(usize) -> &'a str, descending: bool) -> impl Iterator<Item = usize> {
    let (mut keys, mut starts) = (Vec::new(), vec![0]);
    for place in 0..count {
        write_key(text(place), &mut keys);
        starts.push(keys.len());
    }
    let key = |place: usize| &keys[starts[place]..starts[place + 1]];
    // Most comparisons are settled by a key's first bytes, without a visit to the rest of memory.
    let head = |place: usize| u128::from_be_bytes(std::array::from_fn(|at| key(place).get(at).copied().unwrap_or(0)));
    let mut order: Vec<_> = (0..count).map(|place| (head(place), place)).collect();
    order.sort_unstable_by(|&(head_a, a), &(head_b, b)| {
        let rising: Ordering = head_a.cmp(&head_b).then_with(|| key(a).cmp(key(b)).then_with(|| text(a).cmp(text(b))));
        if descending { rising.reverse() } else { rising }.then(a.cmp(&b))
    });
    order.into_iter().map(|(_, place)| place)
}

/// Bytes that sort as people expect: whatever the letter case, "É" beside "e", and "item 9" before "item 10".
pub(crate) fn natural_key(text: &str) -> Vec<u8> {
    let mut key = Vec::new();
    write_key(text, &mut key);
    key
}

fn write_key(text: &str, key: &mut Vec<u8>) {
    // Only the start counts, so that the keys of long texts do not double the column.
    let mut rest = &text[..text.floor_char_boundary(64)];
    while let Some(letter) = rest.chars().next() {
        if letter.is_ascii_digit() {
            let digits;
            (digits, rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
            let digits = digits.trim_start_matches('0');
            key.extend([b'0', digits.len() as u8]);
            key.extend(digits.bytes());
        } else {
            rest = &rest[letter.len_utf8()..];
            letter.to_lowercase().for_each(|small| key.extend(unaccented(small).encode_utf8(&mut [0; 4]).bytes()));
        }
    }
}

fn unaccented(letter: char) -> char {
    match letter {
        'à'..='æ' | 'ā'..='ą' => 'a',
        'ç' | 'ć'..='č' => 'c',
        'è'..='ë' | 'ē'..='ě' => 'e',
        'ì'..='ï' | 'ĩ'..='ı' => 'i',
        'ĺ'..='ł' => 'l',
        'ñ' | 'ń'..='ň' => 'n',
        'ò'..='ö' | 'ø' | 'ō'..='œ' => 'o',
        'ß' | 'ś'..='š' => 's',
        'ù'..='ü' | 'ũ'..='ų' => 'u',
        'ź'..='ž' => 'z',
        other => other,
    }
}
