//! Draws a report's blocks. Figures with axes go to ECharts; the others are plain HTML, which screen readers can read.

mod bars;
mod chart;
mod images;
mod matrix;
mod passages;
mod table;
mod threshold;
mod tree;

use std::mem::discriminant;

use kindling_recipe::report::{Action, Block, Figure, Remedy, Stat, Warning};
use leptos::prelude::*;

pub use bars::draw as draw_bars;
pub use chart::{Chart, RowSource, preload_charts};
pub use passages::draw as draw_passages;
use table::TextTableView;
pub use threshold::ThresholdControl;

const WARNINGS_AT_FIRST: usize = 3;

/// When the blocks change, a chart keeps its place and is only redrawn.
#[component]
pub fn Blocks(#[prop(into)] blocks: Signal<Vec<Block>>) -> impl IntoView {
    let blocks = Memo::new(move |_| blocks.get());
    let layout = move || {
        // A narrow block without a partner takes the whole row.
        let mut wide: Vec<bool> = blocks.read().iter().map(|block| block.wide || needs_width(&block.figure)).collect();
        for narrow_run in wide.split_mut(|&wide| wide).filter(|run| run.len() % 2 == 1) {
            narrow_run[narrow_run.len() - 1] = true;
        }
        blocks.read().iter().map(|block| discriminant(&block.figure)).zip(wide).enumerate().collect::<Vec<_>>()
    };
    let card = move |(place, (kind, wide)): (usize, (_, bool))| {
        let first = blocks.read_untracked().get(place)?.clone();
        let is_chart = is_chart(&first.figure);
        let block = Memo::new(move |last: Option<&Block>| {
            let blocks = blocks.read();
            blocks.get(place).filter(|block| discriminant(&block.figure) == kind).or(last).unwrap_or(&first).clone()
        });
        let title = Signal::derive(move || block.read().title.clone());
        let caption = Signal::derive(move || block.read().caption.clone());
        let figure = Signal::derive(move || block.read().figure.clone());
        let body = match is_chart {
            true => view! { <Chart figure title /> }.into_any(),
            false => (move || draw(figure.get(), title.get())).into_any(),
        };
        Some(view! {
            <Card title caption wide>
                {body}
            </Card>
        })
    };
    view! {
        <div class="blocks">
            <For each=layout key=Clone::clone children=card />
        </div>
    }
}

fn is_chart(figure: &Figure) -> bool {
    use Figure::{Boxes, Flow, Histogram, Map, Network, Plot};
    matches!(figure, Plot(_) | Histogram(_) | Boxes(_) | Map(_) | Network(_) | Flow(_))
}

fn needs_width(figure: &Figure) -> bool {
    match figure {
        Figure::Table(table) => table.headings.len() > 4,
        Figure::Matrix(matrix) => matrix.columns.len() > 5,
        Figure::Threshold(_) | Figure::Tree(_) | Figure::Hierarchy(_) | Figure::Flow(_) | Figure::Network(_) => true,
        Figure::BarSets(sets) => sets.len() > 1,
        _ => false,
    }
}

#[component]
pub fn Card(
    #[prop(into)] title: Signal<String>,
    #[prop(into)] caption: Signal<String>,
    #[prop(optional)] wide: bool,
    children: Children,
) -> impl IntoView {
    view! {
        <section class="card block" class:whole=wide>
            <header>
                {move || (!title.read().is_empty()).then(|| view! { <h3>{title}</h3> })} <small>{caption}</small>
            </header>
            {children()}
        </section>
    }
}

fn draw(figure: Figure, title: String) -> AnyView {
    match figure {
        Figure::Stats(stats) => stats_view(stats),
        Figure::Table(table) => view! { <TextTableView table title /> }.into_any(),
        Figure::Bars(bars) => bars::draw(bars),
        Figure::Matrix(matrix) => matrix::draw(matrix, title),
        Figure::Tree(root) => tree::draw(root, title, &["yes", "no"]),
        Figure::Images(images) => images::draw(images),
        Figure::Threshold(curve) => threshold::draw(curve),
        Figure::BarSets(sets) => bars::draw_sets(sets),
        Figure::Hierarchy(root) => tree::draw(root, title, &[]),
        Figure::Passages(passages) => passages::draw(passages),
        _ => ().into_any(),
    }
}

fn stats_view(stats: Vec<Stat>) -> AnyView {
    let stat = |Stat { label, value, help }| {
        view! {
            <div>
                <dt>{label}</dt>
                <dd class="figure">{value}</dd>
                <dd>
                    <small>{help}</small>
                </dd>
            </div>
        }
    };
    let wordy = stats.iter().any(|stat| stat.help.len() > 60);
    view! {
        <dl class="stats" class:wordy=wordy>
            {stats.into_iter().map(stat).collect_view()}
        </dl>
    }
    .into_any()
}

/// Warnings, each with the button that applies its remedy.
#[component]
pub fn Warnings(warnings: Vec<Warning>, #[prop(into)] on_remedy: Callback<(Action,)>) -> impl IntoView {
    let folded = warnings.len().checked_sub(WARNINGS_AT_FIRST).filter(|&more| more > 1);
    let unfolded = RwSignal::new(folded.is_none());
    let banner = move |(place, Warning { title, message, remedy, .. })| {
        let button = remedy.map(|Remedy { label, action }| {
            view! { <button on:click=move |_| on_remedy.run((action.clone(),))>{label}</button> }
        });
        let message = message.strip_prefix(&title).unwrap_or(&message).to_string();
        view! {
            <div class="banner warning" hidden=move || { place >= WARNINGS_AT_FIRST && !unfolded.get() }>
                <p>
                    <b>{title}</b>
                    " "
                    {message}
                </p>
                {button}
            </div>
        }
    };
    let more = move || {
        let more = folded.filter(|_| !unfolded.get())?;
        Some(view! {
            <button class="link" on:click=move |_| unfolded.set(true)>
                {format!("{more} more warnings")}
            </button>
        })
    };
    view! { <div class="warnings">{warnings.into_iter().enumerate().map(banner).collect_view()}{more}</div> }
}
