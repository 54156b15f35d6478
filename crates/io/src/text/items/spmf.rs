//! What SPMF's formats write beside the items.

/// The line's items alone, if it has time stamps ("<0> 1 -1 <1> 2 -1 -2") or utilities ("1 2:30:10 20").
pub(super) fn bare_items(line: &str) -> Option<String> {
    without_stamps(line).or_else(|| without_utilities(line).map(String::from))
}

fn without_stamps(line: &str) -> Option<String> {
    let is_stamp = |word: &str| {
        word.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).is_some_and(|time| time.parse::<f64>().is_ok())
    };
    let words = || line.split_ascii_whitespace();
    (line.ends_with("-2") && words().any(is_stamp))
        .then(|| words().filter(|word| !is_stamp(word)).collect::<Vec<_>>().join(" "))
}

/// The items, their total utility, and the utility of each.
fn without_utilities(line: &str) -> Option<&str> {
    let (items, rest) = line.split_once(':')?;
    let (total, each) = rest.split_once(':')?;
    let numbers =
        |text: &str| text.split_ascii_whitespace().map(|word| word.parse().ok()).collect::<Option<Vec<f64>>>();
    let (codes, total, each) = (numbers(items)?, total.trim().parse::<f64>().ok()?, numbers(each)?);
    let adds_up = (each.iter().sum::<f64>() - total).abs() <= 1e-6 * total.abs();
    (adds_up && codes.len() == each.len()).then_some(items.trim())
}

/// Whether the file that starts with these lines has such marks. The last may be cut short.
pub(super) fn is_annotated(lines: &[&str]) -> bool {
    let whole = &lines[..lines.len().saturating_sub(1).max(1).min(lines.len())];
    whole.iter().all(|line| bare_items(line).is_some()) && whole.iter().any(|line| line.contains(' '))
}
