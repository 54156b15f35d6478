//! The figures that are text, as HTML. `text/marks.css` colours their marks, in the page and on paper.

mod marked;

use kindling_recipe::report::{Figure, Passage, Stat, TextTable, ThresholdCurve, ThresholdPoint, Tone};
use kindling_recipe::words::{number, percent, quoted};
pub use marked::MarkLayer;

use crate::markup::Escaped;
use crate::put;

pub const STYLE: &str = include_str!("text/marks.css");
/// In letters. A short cell never wraps, and a long one may break anywhere.
const SHORT_CELL: usize = 10;
const LONG_CELL: usize = 24;

/// `None` for the figures that are drawn.
pub fn html(figure: &Figure, title: &str) -> Option<String> {
    Some(match figure {
        Figure::Stats(figure) => stats(figure),
        Figure::Table(figure) => table(figure, title),
        Figure::Passages(figure) => passages(figure),
        Figure::Marked(texts) => MarkLayer::Entities.html(texts),
        _ => return None,
    })
}

fn stats(stats: &[Stat]) -> String {
    let is_wordy = stats.iter().any(|stat| stat.help.chars().nth(60).is_some());
    let mut out = format!("<dl class=\"stats{}\">", if is_wordy { " wordy" } else { "" });
    for Stat { label, value, help } in stats {
        let [label, value, help] = [label, value, help].map(|text| Escaped(text));
        put!(out, "<div><dt>{label}</dt><dd class=\"figure\">{value}</dd><dd><small>{help}</small></dd></div>");
    }
    out + "</dl>"
}

fn table(TextTable { headings, rows }: &TextTable, title: &str) -> String {
    let class = if headings.len() > 8 { "dense" } else { "" };
    let mut out = format!("<table class=\"{class}\" aria-label=\"{}\"><thead><tr>", Escaped(title));
    for heading in headings {
        put!(out, "<th scope=\"col\" class=\"{}\"", if heading.numeric { "number" } else { "" });
        if !heading.help.is_empty() {
            put!(out, " title=\"{}\"", Escaped(&heading.help));
        }
        put!(out, ">{}</th>", Escaped(&heading.label));
    }
    out += "</tr></thead><tbody>";
    for row in rows {
        out += match row.tone {
            Tone::Plain => "<tr>",
            Tone::Best => "<tr class=\"best\">",
            Tone::Muted => "<tr class=\"soft\">",
        };
        for (cell, heading) in row.cells.iter().zip(headings) {
            let class = match heading.numeric {
                _ if cell.chars().nth(LONG_CELL).is_some() => " class=\"long\"",
                true => " class=\"number\"",
                false if cell.chars().nth(SHORT_CELL).is_none() => " class=\"short\"",
                false => "",
            };
            put!(out, "<td{class}><bdi>{}</bdi></td>", Escaped(cell));
        }
        out += "</tr>";
    }
    out + "</tbody></table>"
}

fn passages(passages: &[Passage]) -> String {
    let mut out = String::from("<ul class=\"passages\">");
    for passage in passages {
        put!(out, "<li><small>{}</small><p dir=\"auto\">", Escaped(&passage.title));
        for (text, weight) in &passage.pieces {
            let (tint, shade) = (if *weight < 0.0 { 2 } else { 1 }, (weight.abs().min(1.0) * 4.0).round());
            match weight {
                0.0 => put!(out, "{}", Escaped(text)),
                _ => put!(out, "<mark class=\"tint-{tint} shade-{shade}\">{}</mark>", Escaped(text)),
            }
        }
        out += "</p></li>";
    }
    out + "</ul>"
}

/// What one threshold would do.
pub fn threshold(curve: &ThresholdCurve, point: &ThresholdPoint) -> String {
    let share = |share: f64| if share.is_finite() { percent(share) } else { "–".into() };
    let of = |part: f64, whole: f64, class| {
        format!("{} of {} {} rows", number(part.round()), number(whole.round()), quoted(class))
    };
    let (ThresholdCurve { positive, negative, positives, negatives, .. }, alarms) = (curve, point.false_alarms);
    let accuracy = (point.caught + negatives - alarms) / (positives + negatives);
    stats(&[
        Stat::new("Caught", share(curve.recall(point)), of(point.caught, *positives, positive) + " (recall)"),
        Stat::new("False alarms", share(curve.false_alarm_rate(point)), of(alarms, *negatives, negative)),
        Stat::new("Precision", share(curve.precision(point)), format!("of the answers {} are right", quoted(positive))),
        Stat::new("F1", format!("{:.3}", curve.f1(point).max(0.0)), "precision and recall in one number"),
        Stat::new("Accuracy", share(accuracy), "of all answers are right"),
    ])
}
