//! What the two models see of a token. The weights are stored by these hashes, so any change here needs new weights.

use crate::PosTag;
use crate::words::TokenWindow;

/// A name's first and last word are looked for this far from each of its tokens.
const LONGEST_NAME: usize = 5;

/// FNV-1a.
pub(crate) fn hash(bytes: impl IntoIterator<Item = u8>) -> u32 {
    bytes.into_iter().fold(0x811c_9dc5, |state, byte| (state ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

#[inline]
pub(crate) fn join(first: u32, second: u32) -> u32 {
    let bits = (u64::from(first) << 32 | u64::from(second)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((bits ^ (bits >> 32)).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 32) as u32
}

/// Tells equal values apart by their place in the list.
#[inline]
fn numbered<const N: usize>(mut values: [u32; N]) -> [u32; N] {
    (0..).zip(&mut values).for_each(|(place, value)| *value = join(place, *value));
    values
}

/// Whether the sentence is all in lower case, mostly in capitals, or as usual: that decides what a capital is worth.
pub(crate) fn casing(window: TokenWindow) -> u32 {
    match (0..window.len()).filter(|&at| window.word(at).is_capital()).count() {
        0 => 0,
        capitals if capitals * 2 > window.len() => 1,
        _ => 2,
    }
}

pub(crate) fn of_tag(window: TokenWindow, casing: u32, at: usize) -> [u32; 29] {
    let [earlier, before, word, after, later] = [-2, -1, 0, 1, 2].map(|by| window.word(at.wrapping_add_signed(by)));
    let setting = casing * 2 + u32::from(at == 0);
    numbered([
        word.id,
        join(word.id, word.shape),
        word.endings[0],
        word.endings[1],
        word.endings[2],
        word.endings[3],
        word.beginning,
        join(word.shape, setting),
        join(word.listing, setting),
        word.fine,
        word.coarse,
        word.other_case,
        before.id,
        before.fine,
        before.endings[1],
        after.id,
        after.fine,
        after.coarse,
        after.endings[1],
        earlier.id,
        later.id,
        later.coarse,
        join(before.id, word.id),
        join(word.id, after.id),
        join(before.coarse, word.id),
        join(word.id, after.coarse),
        join(before.id, word.endings[1]),
        join(word.coarse, after.id),
        join(join(before.shape, word.shape), after.shape),
    ])
}

pub(crate) fn of_name(window: TokenWindow, casing: u32, at: usize) -> [u32; 30] {
    let [earlier, before, word, after, later] = [-2, -1, 0, 1, 2].map(|by| window.word(at.wrapping_add_signed(by)));
    let [tag_before, tag, tag_after] = [-1, 0, 1].map(|by| window.tag(at.wrapping_add_signed(by)) as u32);
    let is_name = |at: usize| window.tag(at) == PosTag::Name;
    let reach = |step: isize| {
        let further = (1..=LONGEST_NAME).map(|by| at.wrapping_add_signed(step * by as isize));
        further.take_while(|&other| is_name(at) && is_name(other)).last().unwrap_or(at)
    };
    let (first, last, named) = (reach(-1), reach(1), u32::from(is_name(at)));
    numbered([
        word.id,
        join(word.shape, casing),
        join(word.listing, tag),
        word.endings[1],
        word.endings[2],
        word.endings[3],
        word.beginning,
        word.fine,
        word.coarse,
        word.other_case,
        join(tag_before, tag),
        join(tag, tag_after),
        before.id,
        after.id,
        join(before.fine, named),
        join(after.fine, named),
        join(before.coarse, named),
        join(after.coarse, named),
        join(earlier.id, named),
        join(later.id, named),
        join(before.id, word.id),
        join(word.id, after.id),
        join(join(before.shape, word.shape), after.shape),
        join(window.word(first).fine, named),
        join(window.word(first).coarse, (last - first) as u32 * 2 + named),
        join(window.word(last).id, named),
        join(window.word(last).fine, named),
        join(window.word(first.wrapping_sub(1)).id, named),
        join(window.word(last + 1).id, named),
        join(window.word(last + 1).coarse, named),
    ])
}
