use kindling_recipe::read::DecimalMark;

/// All are exact as far as 1e22, so digits below 2^53 divided by one of them give the nearest float (Clinger, 1990).
pub(crate) const POWERS_OF_TEN: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
    1e21, 1e22,
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    Decimal { digits: i64, places: u8, plus: bool },
    Float(f64),
}

impl Number {
    #[inline]
    pub fn value(self) -> f64 {
        match self {
            Self::Decimal { digits, places, .. } => digits as f64 / POWERS_OF_TEN[usize::from(places)],
            Self::Float(value) => value,
        }
    }
}

/// A float holds this many digits exactly. A longer whole number is a code.
const EXACT_DIGITS: usize = 15;

/// A longer sign comes before the shorter one that it ends with.
const CURRENCY_SIGNS: &[&str] = &[
    "US$", "CA$", "AU$", "NZ$", "HK$", "MX$", "NT$", "R$", "A$", "C$", "S$", "$", "€", "£", "¥", "￥", "₹", "₩", "₽",
    "₺", "₪", "₫", "฿", "₦", "₱", "₴", "₸", "₡", "₨", "元", "円", "원",
];
/// Beside a whole number these need a space: "EUR100" may be a code.
const CURRENCY_WORDS: &[&str] = &[
    "USD", "EUR", "GBP", "CHF", "JPY", "CNY", "INR", "CAD", "AUD", "SEK", "NOK", "DKK", "PLN", "NZD", "HKD", "SGD",
    "KRW", "BRL", "MXN", "ZAR", "CZK", "HUF", "RON", "RUB", "TRY", "UAH", "ILS", "AED", "SAR", "THB", "IDR", "MYR",
    "PHP", "VND", "NGN", "KES", "EGP", "PKR", "TWD", "ARS", "CLP", "COP", "RMB", "kr.", "kr", "zł", "Kč", "Ft", "lei",
    "Rs.", "Rs", "Rp", "RM", "Fr.", "руб.", "руб", "грн",
];
const GROUP_MARKS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// The usual case, quickly: a sign, digits, a decimal mark and an exponent. Codes such as 007 are not taken.
#[inline(always)]
pub(crate) fn parse_plain(text: &[u8], mark: u8) -> Option<Number> {
    let (&first, rest) = text.split_first()?;
    let unsigned = if matches!(first, b'-' | b'+') { rest } else { text };
    let (mut digits, mut point) = (0_i64, None);
    for (at, &byte) in unsigned.iter().enumerate() {
        let digit = byte.wrapping_sub(b'0');
        if digit < 10 {
            digits = digits.wrapping_mul(10).wrapping_add(digit.into());
        } else if byte == mark && point.is_none() {
            point = Some(at);
            if unsigned.len() > EXACT_DIGITS + 1 {
                return parse_float(text, mark);
            }
        } else {
            return if byte | 0x20 == b'e' && at > 0 { parse_float(text, mark) } else { None };
        }
    }
    let places = match (point, unsigned) {
        (None, [] | [b'0', _, ..]) | (Some(_), [_]) => return None,
        (None, _) if unsigned.len() > EXACT_DIGITS => return None,
        (None, _) => 0,
        (Some(at), _) if at > EXACT_DIGITS => return parse_float(text, mark),
        (Some(at), _) => unsigned.len() - at - 1,
    };
    Some(Number::Decimal {
        digits: if first == b'-' { -digits } else { digits },
        places: places as u8,
        plus: first == b'+',
    })
}

fn parse_float(text: &[u8], mark: u8) -> Option<Number> {
    let value: f64 = match mark {
        b'.' => fast_float2::parse(text).ok()?,
        _ if text.contains(&b'.') => return None,
        _ => str::from_utf8(text).ok()?.replace(',', ".").parse().ok()?,
    };
    value.is_finite().then_some(Number::Float(value))
}

/// A number with what was around it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Spelt {
    pub number: Number,
    /// A currency or percent sign.
    pub unit: Option<&'static str>,
    /// It has leading zeros, or more digits than a float holds.
    pub is_code: bool,
    /// It is a loss in brackets, or a currency sign with a dash for zero.
    pub is_accounting: bool,
    /// It stood after "<" or the like.
    pub is_bound: bool,
}

pub(crate) fn is_dash(text: &str) -> bool {
    ["-", "–", "—"].contains(&text)
}

/// As [`parse_number`], and also as ledgers and laboratories write: "$ -", "$(32.77)", "12,-", "<0.6".
pub(crate) fn parse_amount(text: &str, mark: DecimalMark) -> Option<Spelt> {
    if let Some(limit) = ["<=", ">=", "<", ">", "≤", "≥"].iter().find_map(|sign| text.strip_prefix(sign)) {
        return Some(Spelt { is_bound: true, ..parse_number(limit.trim_start(), mark)? });
    }
    if !text.contains(['-', '–', '—', '(']) {
        return parse_number(text, mark);
    }
    let (unit, amount) = split_unit(text);
    let decimal = if mark == DecimalMark::Point { '.' } else { ',' };
    let spelt = match amount.trim_end_matches(['-', '–', '—']) {
        "" if unit.is_some() && is_dash(amount) => Spelt { is_accounting: true, ..parse_number("0", mark)? },
        // The dash stands for no cents, and is no sign.
        whole if whole.len() < amount.len() && whole.ends_with(['.', ',']) => {
            parse_number(whole.strip_suffix(decimal)?, mark)?
        }
        _ if amount.starts_with('(') => parse_number(amount, mark)?,
        _ => return parse_number(text, mark),
    };
    Some(Spelt { unit: unit.or(spelt.unit), ..spelt })
}

/// Any usual spelling: "1,204.25", "(35.00)", "1 204,25 €", "12%". The text is trimmed already.
pub(crate) fn parse_number(text: &str, mark: DecimalMark) -> Option<Spelt> {
    if text.len() > 400 {
        return None;
    }
    let bracketed = text.strip_prefix('(').and_then(|inner| inner.strip_suffix(')'));
    let (outer_sign, text) = split_sign(bracketed.unwrap_or(text));
    let (unit, text) = split_unit(text);
    let (inner_sign, text) = split_sign(text);
    let trailing = text.strip_suffix('-');
    let signs = [bracketed.map(|_| '-'), outer_sign, inner_sign, trailing.map(|_| '-')];
    if signs.iter().flatten().count() > 1 {
        return None;
    }
    let text = trailing.unwrap_or(text);

    let (decimal, group) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let (whole, fraction) = text.split_at(text.find([decimal, 'e', 'E']).unwrap_or(text.len()));
    let mut plain: String = signs.iter().flatten().collect();
    let sign_len = plain.len();
    match whole.chars().find(|&c| c == group || GROUP_MARKS.contains(&c)) {
        // Nobody groups thousands before an exponent, so the point in 8.426E+01 is a decimal mark.
        Some(_) if fraction.contains(['e', 'E']) => return None,
        Some(group) if is_grouped(whole, group) => plain.extend(whole.split(group).flat_map(str::chars).map(narrow)),
        Some(_) => return None,
        None => plain.extend(whole.chars().map(narrow)),
    }
    if !plain[sign_len..].bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    plain.extend(fraction.chars().map(narrow));
    let (number, is_code) = match parse_plain(plain.as_bytes(), decimal as u8) {
        Some(number) => (number, false),
        None if fraction.is_empty() => (parse_float(plain.as_bytes(), b'.')?, true),
        None => return None,
    };
    Some(Spelt { number, unit, is_code, is_accounting: bracketed.is_some(), is_bound: false })
}

fn split_sign(text: &str) -> (Option<char>, &str) {
    let minus = text.strip_prefix(['-', '−', '–']).map(|rest| (Some('-'), rest));
    minus.or(text.strip_prefix('+').map(|rest| (Some('+'), rest))).unwrap_or((None, text))
}

fn split_unit(text: &str) -> (Option<&'static str>, &str) {
    if text.starts_with(|c: char| c.is_ascii_digit()) && text.ends_with(|c: char| c.is_ascii_digit()) {
        return (None, text);
    }
    let without = |unit: &'static str| Some((unit, text.strip_prefix(unit).or(text.strip_suffix(unit))?));
    let sign = ["%"].iter().chain(CURRENCY_SIGNS).find_map(|unit| without(unit));
    let is_amount = |&(_, rest): &(&str, &str)| rest.trim() != rest || rest.contains(['.', ',']);
    let word = || CURRENCY_WORDS.iter().filter_map(|unit| without(unit)).find(is_amount);
    sign.or_else(word).map_or((None, text), |(unit, rest)| (Some(unit), rest.trim()))
}

/// In threes, or as in India: 12,34,567.
fn is_grouped(whole: &str, mark: char) -> bool {
    let Some((first, rest)) = whole.split_once(mark) else { return false };
    let sizes = || rest.rsplit(mark).map(str::len);
    let indian = || mark == ',' && first.len() < 3 && sizes().take(1).eq([3]) && sizes().skip(1).all(|size| size == 2);
    (1..=3).contains(&first.len()) && !first.starts_with('0') && (sizes().all(|size| size == 3) || indian())
}

/// East Asian keyboards type full-width digits.
fn narrow(c: char) -> char {
    match c {
        '０'..='９' | '．' => char::from((c as u32 - 0xfee0) as u8),
        _ => c,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use DecimalMark::{Comma, Point};

    fn value(text: &str, mark: DecimalMark) -> Option<f64> {
        parse_amount(text, mark).map(|spelt| spelt.number.value())
    }

    #[test]
    fn usual_spellings_are_understood() {
        for (text, mark, wanted) in [
            ("1,204.25", Point, 1204.25),
            ("1.204,25", Comma, 1204.25),
            ("1\u{202f}204,25 €", Comma, 1204.25),
            ("1'204.25", Point, 1204.25),
            ("12,34,567", Point, 1_234_567.0),
            ("($35.10)", Point, -35.1),
            ("$-3", Point, -3.0),
            ("−.5", Point, -0.5),
            ("7-", Point, -7.0),
            ("12 %", Point, 12.0),
            ("CHF 9", Point, 9.0),
            ("EUR1,204.50", Point, 1204.5),
            ("Rs. 500", Point, 500.0),
            ("5 HK$", Point, 5.0),
            ("$ (32.77)", Point, -32.77),
            ("(32,77) €", Comma, -32.77),
            ("$ -", Point, 0.0),
            ("- €", Comma, 0.0),
            ("1.200,- €", Comma, 1200.0),
            ("≤ 0.6", Point, 0.6),
            ("1,5E-3", Comma, 0.0015),
            ("０.５", Point, 0.5),
            ("0.30000000000000004", Point, 0.1 + 0.2),
        ] {
            assert_eq!(value(text, mark), Some(wanted), "{text}");
        }
    }

    #[test]
    fn near_misses_are_not_numbers() {
        for text in
            ["", "-", ".", "$", "e5", "1e", "1e999", "1,5", "0,123", "1.2.3", "--1", "1-2", "EUR100", "1_000", "inf"]
        {
            assert_eq!(value(text, Point), None, "{text}");
        }
        assert_eq!(value("8.426E+01", Comma), None);
    }

    #[test]
    fn codes_are_told_apart() {
        let is_code = |text| parse_number(text, Point).unwrap().is_code;
        assert_eq!(
            ["007", "9007199254740993", "0", "0.07", "999999999999999"].map(is_code),
            [true, true, false, false, false]
        );
    }
}
