//! A whole report as one HTML file.

use kindling_recipe::Recipe;
use kindling_recipe::report::{Block, Figure, MarkedText, Passage, Report, Stat, TextTable, Tone, Warning};
use kindling_table::Table;

use crate::colour::{BLUE, Colour, GUIDE, ORANGE, WHITE};
use crate::data::{file_name, summary};
use crate::drawing::{bar_set, draw, still};
use crate::markup::{Escaped, put};

const STYLE: &str = include_str!("document.css");
/// Should any markup slip through, it still can neither run nor fetch anything.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'";
/// In pixels, as document.css has them: the width of an A4 page's text, and of one of two blocks abreast.
const WHOLE: f64 = 680.0;
const HALF: f64 = 326.0;
/// A table with more rows may go on over the page.
const FEW_ROWS: usize = 16;
/// In letters. A short cell never wraps, and a long one may break anywhere.
const SHORT_CELL: usize = 10;
const LONG_CELL: usize = 24;

/// Without the `table` that the run learnt from, it has no summary of the data.
pub fn html(report: &Report, recipe: &Recipe, table: Option<&Table>) -> String {
    let about = recipe.task.about();
    let (task, data) = (Escaped(about.title), Escaped(file_name(recipe)));
    let mut out = format!(
        "<!doctype html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\
         <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\
         <title>{task}: {data}</title><style>\n{STYLE}</style></head><body><main>\n\
         <header><p class=\"subject\"><b>{task}</b> · <bdi>{data}</bdi></p><h1>{}</h1><p>{}</p></header>\n",
        Escaped(&report.verdict),
        Escaped(&report.detail),
    );
    for Warning { title, message, .. } in &report.warnings {
        let message = message.strip_prefix(title).unwrap_or(message);
        put!(out, "<p class=\"warning\"><b>{}</b> {}</p>\n", Escaped(title), Escaped(message));
    }
    // The first tab repeats blocks of the others.
    let mut shown: Vec<&Block> = Vec::new();
    for section in &report.sections {
        let fresh: Vec<_> = section.blocks.iter().filter(|block| !shown.contains(block)).collect();
        out += &part(&section.title, &fresh);
        shown.extend(fresh);
    }
    out.extend(table.map(|table| part("Data", &[&summary(table, recipe)])));
    let recipe = Recipe { data: file_name(recipe).into(), ..recipe.clone() };
    put!(
        out,
        "<section class=\"together\"><h2>Recipe</h2><p>{}</p><pre>{}</pre><footer>Made with Kindling {}. On the same \
         file, this recipe always gives the same result.</footer></section>\n</main></body></html>\n",
        Escaped(about.how_it_works),
        Escaped(recipe.to_json().trim_end()),
        env!("CARGO_PKG_VERSION"),
    );
    out
}

fn part(title: &str, mut blocks: &[&Block]) -> String {
    if blocks.is_empty() {
        return String::new();
    }
    let mut out = format!("<section><h2>{}</h2>\n", Escaped(title));
    loop {
        blocks = match blocks {
            [left, right, rest @ ..] if is_narrow(left) && is_narrow(right) => {
                put!(out, "<div class=\"pair\">{}{}</div>\n", figure(left, title, HALF), figure(right, title, HALF));
                rest
            }
            [block, rest @ ..] => {
                put!(out, "{}\n", figure(block, title, WHOLE));
                rest
            }
            [] => return out + "</section>\n",
        }
    }
}

fn is_narrow(block: &Block) -> bool {
    let fits = match &block.figure {
        Figure::Table(table) => table.headings.len() <= 3 && table.rows.len() <= FEW_ROWS,
        Figure::Matrix(matrix) => matrix.columns.len() <= 5,
        Figure::Stats(_) | Figure::Plot(_) | Figure::Bars(_) | Figure::Histogram(_) | Figure::Boxes(_) => true,
        _ => false,
    };
    fits && !block.wide
}

fn figure(block: &Block, part: &str, width: f64) -> String {
    let (body, is_long) = match &block.figure {
        Figure::Stats(figure) => (stats(figure), false),
        Figure::Table(figure) => (table(figure), figure.rows.len() > FEW_ROWS),
        Figure::Passages(figure) => (passages(figure), true),
        Figure::Marked(figure) => (marked(figure), true),
        // Each is a picture of its own, so that a page can end between them.
        Figure::BarSets(sets) => {
            let drawn: String = sets.iter().map(|set| bar_set(set, sets, width).finish(&set.title)).collect();
            (format!("<div class=\"sets\">{drawn}</div>"), sets.len() > 3)
        }
        other => match draw(other, width) {
            Some(drawn) => (drawn.finish(&block.title), false),
            None => ("<p>This figure is shown only in Kindling's page.</p>".into(), false),
        },
    };
    let is_said = block.title.is_empty() || block.title == part;
    let title = if is_said { String::new() } else { format!("<h3>{}</h3>", Escaped(&block.title)) };
    let (class, caption) = (if is_long { "long" } else { "together" }, still(&block.caption));
    let caption = Escaped(&caption);
    format!("<figure class=\"{class}\"><figcaption>{title}<p>{caption}</p></figcaption>{body}</figure>")
}

fn stats(stats: &[Stat]) -> String {
    let mut out = String::from(if stats.len().is_multiple_of(3) { "<dl class=\"threes\">" } else { "<dl>" });
    for Stat { label, value, help } in stats {
        let [label, value, help] = [label, value, help].map(|text| Escaped(text));
        put!(out, "<div><dt>{label}</dt><dd><b>{value}</b><small>{help}</small></dd></div>");
    }
    out + "</dl>"
}

fn table(TextTable { headings, rows }: &TextTable) -> String {
    let mut out = format!("<div class=\"table{}\"><table><thead><tr>", if headings.len() > 8 { " dense" } else { "" });
    let number = " class=\"number\"";
    for heading in headings {
        put!(out, "<th{}>{}</th>", if heading.numeric { number } else { "" }, Escaped(&heading.label));
    }
    out += "</tr></thead><tbody>";
    for row in rows {
        out += match row.tone {
            Tone::Plain => "<tr>",
            Tone::Best => "<tr class=\"best\">",
            Tone::Muted => "<tr class=\"muted\">",
        };
        for (cell, heading) in row.cells.iter().zip(headings) {
            let class = match heading.numeric {
                _ if cell.chars().nth(LONG_CELL).is_some() => " class=\"prose\"",
                true => number,
                false if cell.chars().nth(SHORT_CELL).is_none() => " class=\"short\"",
                false => "",
            };
            put!(out, "<td{class}><bdi>{}</bdi></td>", Escaped(cell));
        }
        out += "</tr>";
    }
    out + "</tbody></table></div>"
}

fn passages(passages: &[Passage]) -> String {
    let mut out = String::new();
    for passage in passages {
        put!(out, "<blockquote><small>{}</small><p dir=\"auto\">", Escaped(&passage.title));
        for (text, weight) in &passage.pieces {
            let shade = WHITE.towards(if *weight < 0.0 { BLUE } else { ORANGE }, 0.08 + 0.24 * weight.abs().min(1.0));
            match weight {
                0.0 => put!(out, "{}", Escaped(text)),
                _ => put!(out, "<mark style=\"background:{shade}\">{}</mark>", Escaped(text)),
            }
        }
        out += "</p></blockquote>";
    }
    out
}

/// With the layer that the page opens on: the entities, each followed by its kind.
fn marked(texts: &[MarkedText]) -> String {
    const KINDS: [&str; 5] = ["person", "organisation", "place", "date", "money"];
    let mut out = String::new();
    for text in texts {
        put!(out, "<blockquote><small>{}</small><p dir=\"auto\">", Escaped(&text.title));
        for sentence in &text.sentences {
            let mut words = sentence.words.iter();
            while let Some(word) = words.next() {
                let (gap, start) = (Escaped(&word.gap), Escaped(&word.text));
                let Some((kind, _, length)) = &word.entity else {
                    put!(out, "{gap}{start}");
                    continue;
                };
                let colour = KINDS.iter().position(|known| known == kind).map_or(GUIDE, Colour::of_group);
                put!(out, "{gap}<mark style=\"background:{}\">{start}", WHITE.towards(colour, 0.22));
                for word in words.by_ref().take(length.saturating_sub(1)) {
                    put!(out, "{}{}", Escaped(&word.gap), Escaped(&word.text));
                }
                put!(out, " <i>{}</i></mark>", Escaped(kind));
            }
        }
        out += "</p></blockquote>";
    }
    out
}
