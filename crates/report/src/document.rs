//! A whole report as one HTML file.

use kindling_chart::{ChartState, Escaped, Palette, Picture, bar_set, draw, put, text};
use kindling_recipe::Recipe;
use kindling_recipe::report::{Block, Figure, Report, Warning};
use kindling_table::Table;

use crate::data::{file_name, summary};
use crate::still;

const STYLE: &str = include_str!("document.css");
/// Should any markup slip through, it still can neither run nor fetch anything.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'";
/// In pixels, as document.css has them: the width of an A4 page's text, and of one of two blocks abreast.
const WHOLE: f64 = 680.0;
const HALF: f64 = 326.0;
/// A table with more rows may go on over the page.
const FEW_ROWS: usize = 16;
/// Paper has smaller type than the screen.
const SCALE: f64 = 0.88;

/// Without the `table` that the run learnt from, it has no summary of the data.
pub fn html(report: &Report, recipe: &Recipe, table: Option<&Table>) -> String {
    let about = recipe.task.about();
    let (task, data) = (Escaped(about.title), Escaped(file_name(recipe)));
    let (colours, marks) = (Palette::default().to_css(), text::STYLE);
    let mut out = format!(
        "<!doctype html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\
         <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\
         <title>{task}: {data}</title><style>\n{colours}{STYLE}{marks}</style></head><body><main>\n\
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
    let (width, text) = (width / SCALE, text::html(&block.figure, &block.title).unwrap_or_default());
    let svg = |picture: Picture, title: &str| picture.svg(title, &Palette::default(), SCALE);
    let (body, is_long) = match &block.figure {
        Figure::Table(table) => (format!("<div class=\"table\">{text}</div>"), table.rows.len() > FEW_ROWS),
        Figure::Passages(_) | Figure::Marked(_) => (text, true),
        // Each is a picture of its own, so that a page can end between them.
        Figure::BarSets(sets) => {
            let drawn: String = sets.iter().map(|set| svg(bar_set(set, sets, width), &set.title)).collect();
            (format!("<div class=\"sets\">{drawn}</div>"), sets.len() > 3)
        }
        other => (draw(other, &ChartState::still(width)).map_or(text, |picture| svg(picture, &block.title)), false),
    };
    let is_said = block.title.is_empty() || block.title == part;
    let title = if is_said { String::new() } else { format!("<h3>{}</h3>", Escaped(&block.title)) };
    let (class, caption) = (if is_long { "long" } else { "together" }, still(&block.caption));
    let caption = Escaped(&caption);
    format!("<figure class=\"{class}\"><figcaption>{title}<p>{caption}</p></figcaption>{body}</figure>")
}
