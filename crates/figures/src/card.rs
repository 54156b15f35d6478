//! A card for each block.

use std::mem::discriminant;
use std::sync::Arc;

use kindling_recipe::report::{Block, Figure};
use leptos::prelude::*;

use crate::{chart, graph, map, save, text};

/// What a card shows by now. Its kind of figure stays the same.
pub type Shown = Memo<Arc<Block>>;

pub fn cards(blocks: Signal<Vec<Arc<Block>>>) -> impl IntoView {
    let are_wide = Memo::new(move |_| are_wide(&blocks.read()));
    let card = move |(place, first): (usize, Arc<Block>)| {
        let block = Memo::new(move |last: Option<&Arc<Block>>| {
            let is_alike = |block: &Arc<Block>| discriminant(&block.figure) == discriminant(&first.figure);
            blocks.read().get(place).cloned().filter(is_alike).unwrap_or_else(|| last.unwrap_or(&first).clone())
        });
        let has_title = Memo::new(move |_| !block.read().title.is_empty());
        view! {
            <section class="card block" class:whole=move || are_wide.read().get(place) == Some(&true)>
                <header hidden=move || !has_title.get() && block.read().caption.is_empty()>
                    {move || has_title.get().then(|| view! { <h3>{move || block.read().title.clone()}</h3> })}
                    <small>{move || block.read().caption.clone()}</small>
                </header>
                // A block without a title is part of an answer, not a figure to take away.
                {move || has_title.get().then(|| save::menu(block))}
                {body(block)}
            </section>
        }
    };
    view! {
        <For
            each=move || blocks.get().into_iter().enumerate()
            key=|(place, block)| (*place, discriminant(&block.figure))
            children=card
        />
    }
}

fn body(block: Shown) -> AnyView {
    match &block.get_untracked().figure {
        Figure::Stats(_) | Figure::Passages(_) => text::plain(block).into_any(),
        Figure::Table(_) => text::table(block).into_any(),
        Figure::Marked(_) => text::marked(block).into_any(),
        Figure::Threshold(_) => (move || text::threshold(&block.get().figure)).into_any(),
        Figure::Bars(_) | Figure::BarSets(_) | Figure::Images(_) => chart::still(block, false).into_any(),
        Figure::Matrix(_) | Figure::Tree(_) | Figure::Hierarchy(_) => chart::still(block, true).into_any(),
        Figure::Plot(_) | Figure::Histogram(_) | Figure::Boxes(_) => chart::interactive(block, false).into_any(),
        Figure::Network(_) | Figure::Flow(_) => chart::interactive(block, true).into_any(),
        Figure::Map(_) => map::map(block).into_any(),
        Figure::Graph(_) => (move || graph::graph(&block.get())).into_any(),
    }
}

/// A narrow block without a partner takes the whole row too.
fn are_wide(blocks: &[Arc<Block>]) -> Vec<bool> {
    let needs_width = |block: &Arc<Block>| match &block.figure {
        _ if block.wide => true,
        Figure::Table(table) => table.headings.len() > 4,
        Figure::Matrix(matrix) => matrix.columns.len() > 5,
        Figure::BarSets(sets) => sets.len() > 1,
        Figure::Threshold(_) | Figure::Tree(_) | Figure::Hierarchy(_) | Figure::Flow(_) | Figure::Network(_) => true,
        _ => false,
    };
    let mut are_wide: Vec<_> = blocks.iter().map(needs_width).collect();
    for narrow in are_wide.split_mut(|&is_wide| is_wide).filter(|narrow| narrow.len() % 2 == 1) {
        narrow[narrow.len() - 1] = true;
    }
    are_wide
}
