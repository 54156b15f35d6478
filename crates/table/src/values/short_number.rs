//! Plain numbers of up to fifteen bytes, read eight bytes at a time (after Lemire, 2021). A loop over the digits would
//! cost a wrongly guessed branch for most cells.

use super::Number;

const ONES: u64 = u64::from_le_bytes([1; 8]);
const TENS: [i64; 8] = [1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000];
/// The places of digits that have no decimal mark.
const WHOLE: u32 = 8;

/// What [`super::parse_plain`] makes of the first `length` bytes, if they are a minus, digits and a decimal mark.
#[inline(always)]
pub(crate) fn parse_short(bytes: &[u8; 16], length: usize, mark: u8) -> Option<Number> {
    let (length, words) = (length as u32, bytes.as_chunks::<8>().0);
    let is_negative = bytes[0] == b'-';
    let unsigned = length.checked_sub(u32::from(is_negative)).filter(|unsigned| (1..16).contains(unsigned))?;
    // The minus becomes a leading zero.
    let first = u64::from_le_bytes(words[0]) ^ (u64::from(is_negative) * u64::from(b'-' ^ b'0'));
    let (mut digits, mut places) = eight(first, length.min(8), mark)?;
    let mut is_whole = places == WHOLE;
    places %= WHOLE;
    if let Some(rest @ 1..8) = length.checked_sub(8) {
        let (later, later_places) = eight(u64::from_le_bytes(words[1]), rest, mark)?;
        let has_mark = later_places != WHOLE;
        if has_mark && !is_whole {
            return None;
        }
        digits = digits * TENS[(rest - u32::from(has_mark)) as usize] + later;
        places = if is_whole { later_places % WHOLE } else { places + rest };
        is_whole &= !has_mark;
    }
    let is_code = is_whole & (unsigned > 1) & (bytes[usize::from(is_negative)] == b'0');
    let is_bare_mark = !is_whole & (unsigned == 1);
    let digits = if is_negative { -digits } else { digits };
    (!(is_code | is_bare_mark) & (length < 16)).then_some(Number::Decimal { digits, places: places as u8, plus: false })
}

/// The digits among a word's first `count` bytes, and how many follow the mark, if there is nothing else.
#[inline(always)]
fn eight(word: u64, count: u32, mark: u8) -> Option<(i64, u32)> {
    let values = (word ^ (ONES * u64::from(b'0'))) << (64 - 8 * count);
    // The top bit of each byte that is no digit.
    let others = (values.wrapping_add(ONES * 0x76) | values) & (ONES << 7);
    let unit = others >> 7;
    let at_mark = unit.wrapping_mul(0xff);
    if (others & others.wrapping_sub(1)) | ((values & at_mark) ^ unit.wrapping_mul((mark ^ b'0').into())) != 0 {
        return None;
    }
    let before = unit - u64::from(unit != 0);
    let ones = (values & !(before | at_mark)) | (values & before) << 8;
    let tens = (ones.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let thousands = (tens.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    Some(((thousands.wrapping_mul(10_000 << 32 | 1) >> 32) as i64, others.leading_zeros() / 8))
}

#[cfg(test)]
mod tests {
    use rand::seq::IndexedRandom;
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus as Random;

    use super::super::parse_plain;
    use super::*;

    #[test]
    fn it_agrees_with_the_loop_over_digits() {
        let mut random = Random::seed_from_u64(1);
        let mut numbers = 0;
        for _ in 0..100_000 {
            let mut bytes = [0; 16].map(|_| *b"0012345678901234567899990.".choose(&mut random).unwrap());
            if random.random_bool(0.3) {
                bytes[0] = b'-';
            }
            if random.random_bool(0.3) {
                bytes[random.random_range(0..16)] = random.random();
            }
            let (length, mark) = (random.random_range(0..16), *b"...,".choose(&mut random).unwrap());
            let is_usual = !bytes[..length].iter().any(|byte| b"+eE".contains(byte));
            let wanted = parse_plain(&bytes[..length], mark).filter(|_| is_usual);
            assert_eq!(parse_short(&bytes, length, mark), wanted, "{:?}", bytes[..length].escape_ascii().to_string());
            numbers += usize::from(wanted.is_some());
        }
        assert!(numbers > 50_000);
    }
}
