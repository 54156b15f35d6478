//! A virtual grid: only the rows and columns on screen exist, and a worker supplies their cells.

mod filters;
mod geometry;
mod header;

use std::sync::Arc;

use kindling_recipe::explore::{View, Window};
use kindling_recipe::read::{ColumnType, TableInfo};
use kindling_recipe::words::{count, number};
use leptos::html;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::{KeyboardEvent, ResizeObserver, WheelEvent};

use super::Problem;
use crate::browser::download;
use crate::latest::Latest;
use crate::session::session;
use crate::workers::Table;
use filters::Filters;
use geometry::{Columns, HEADER_HEIGHT, ROW_HEIGHT, Rows};
use header::Header;

/// Saves the rows of a view as a CSV that a spreadsheet opens correctly.
pub fn download_csv(table: Table, view: View, name: String) {
    session().attempt(async move { table.csv(view, true).await.map(|blob| download(&format!("{name}.csv"), &blob)) });
}

#[component]
pub fn Grid(
    table: Table,
    info: Arc<TableInfo>,
    label: &'static str,
    /// The sort and the filters, if the page wants to know them.
    #[prop(optional)]
    view: RwSignal<View>,
    /// How many of its first columns Kindling worked out. Their long fractions are shown short.
    #[prop(optional)]
    computed: usize,
    /// The column to pick out in colour.
    #[prop(optional, into)]
    target: Signal<String>,
    /// Without filters.
    #[prop(optional)]
    plain: bool,
) -> impl IntoView {
    let info = StoredValue::new(info);
    let scroller = NodeRef::<html::Div>::new();
    let (size, scroll) = (RwSignal::new((0.0, 0.0)), RwSignal::new((0.0, 0.0)));
    watch_size(scroller, size);

    let total = RwSignal::new(info.read_value().rows);
    let columns = Memo::new(move |_| Columns::new(&info.read_value(), size.get().0));
    let rows = Memo::new(move |_| Rows { total: total.get(), viewport: size.get().1 });
    let shown_columns = Memo::new(move |_| columns.read().on_screen(scroll.get().0, size.get().0));
    let shown_rows = Memo::new(move |_| rows.get().on_screen(scroll.get().1));
    let wanted_rows = Memo::new(move |_| geometry::with_margin(shown_rows.get(), 64));
    let wanted_columns = Memo::new(move |_| geometry::with_margin(shown_columns.get(), 4));
    let window = Latest::new(move || table.clone().window(view.get(), wanted_rows.get(), wanted_columns.get()));
    Effect::new(move |_| window.with(|window| window.total).inspect(|&passing| total.set(passing)));
    Effect::watch(
        move || view.track(),
        move |(), _, _| scroller.get_untracked().inspect(|div| div.set_scroll_top(0)),
        false,
    );

    let on_scroll = move |_| {
        if let Some(div) = scroller.get_untracked() {
            scroll.set((div.scroll_left().into(), div.scroll_top().into()));
        }
    };
    // Where the scroll bar is shorter than the rows, the wheel and the keys would skip some.
    let step = move |event: &web_sys::Event, pixels: f64| {
        let stretch = rows.get_untracked().stretch();
        if let Some(div) = scroller.get_untracked().filter(|_| stretch > 1.0) {
            event.prevent_default();
            div.scroll_by_with_x_and_y(0.0, (pixels.abs() / stretch).ceil().copysign(pixels));
        }
    };
    let on_wheel = move |event: WheelEvent| {
        if event.delta_y().abs() > event.delta_x().abs() && !event.shift_key() && !event.ctrl_key() {
            step(
                &event,
                event.delta_y() * if event.delta_mode() == WheelEvent::DOM_DELTA_PIXEL { 1.0 } else { ROW_HEIGHT },
            );
        }
    };
    let on_key = move |event: KeyboardEvent| {
        let page = size.get_untracked().1 - HEADER_HEIGHT - ROW_HEIGHT;
        match event.key().as_str() {
            "ArrowDown" => step(&event, ROW_HEIGHT),
            "ArrowUp" => step(&event, -ROW_HEIGHT),
            "PageDown" => step(&event, page),
            "PageUp" => step(&event, -page),
            _ => {}
        }
    };

    let header = move |column: usize| {
        let glance = Memo::new(move |last: Option<&Option<_>>| {
            let found = window.with(|window| window.glances.get(column.checked_sub(window.first_column)?).cloned());
            found.flatten().or_else(|| last.cloned().flatten())
        });
        let about = info.read_value().columns[column].clone();
        let width = Signal::derive(move || columns.read().width(column));
        view! { <Header column about glance view target width /> }
    };
    let row = move |row: usize| {
        let cells = move || {
            let blank = || row_cells(&Window::default(), row, shown_columns.get(), &info.read_value(), computed);
            window
                .with(|window| row_cells(window, row, shown_columns.get(), &info.read_value(), computed))
                .unwrap_or_else(blank)
        };
        view! { <tr aria-rowindex=row + 2>{cells}</tr> }
    };
    let pixels = |length: f64| format!("{length}px");
    view! {
        {(!plain).then(|| view! { <Filters info view total /> })}
        {move || window.error().map(|error| view! { <Problem message=error.message /> })}
        <div class="grid card" style:max-height=move || pixels(rows.read().natural_height())>
            <div
                node_ref=scroller
                role="region"
                aria-label=label
                tabindex="0"
                on:scroll=on_scroll
                on:wheel=on_wheel
                on:keydown=on_key
            >
                <div
                    style:width=move || pixels(columns.read().total_width())
                    style:height=move || pixels(rows.read().scroll_height())
                >
                    <div class="grid-screen" style:height=move || pixels(size.get().1.min(rows.read().scroll_height()))>
                        <table
                            aria-label=label
                            aria-rowcount=move || total.get() + 1
                            style:margin-left=move || pixels(columns.read().offset(shown_columns.get().start))
                            style:width=move || pixels(columns.read().span(shown_columns.get()))
                        >
                            <thead>
                                <tr aria-rowindex="1">
                                    <th
                                        scope="col"
                                        class="row-number"
                                        style:width=move || pixels(columns.read().number_width)
                                    >
                                        <span class="hidden-label">"Row"</span>
                                    </th>
                                    <For each=move || shown_columns.get() key=|column| *column children=header />
                                </tr>
                            </thead>
                            <tbody style:transform=move || {
                                format!("translateY({}px)", -rows.read().hidden_of_first(scroll.get().1))
                            }>
                                <For each=move || shown_rows.get() key=|row| *row children=row />
                            </tbody>
                        </table>
                        <Show when=move || total.get() == 0>
                            <p class="no-rows">"No rows"</p>
                        </Show>
                    </div>
                </div>
            </div>
        </div>
    }
}

/// Cells that have not arrived yet are blank.
fn row_cells(
    window: &Window,
    row: usize,
    columns: std::ops::Range<usize>,
    info: &TableInfo,
    computed: usize,
) -> AnyView {
    let found = row.checked_sub(window.first_row).and_then(|place| window.rows.get(place));
    let cell = |column: usize| {
        let cell = found.and_then(|row| row.cells.get(column.checked_sub(window.first_column)?));
        let text = cell.map(|cell| cell.clone().unwrap_or_else(|| "missing".into())).unwrap_or_default();
        let numeric = info.columns[column].kind == ColumnType::Number;
        let is_long = numeric && column < computed && text.split_once('.').is_some_and(|(_, after)| after.len() > 4);
        let whole_text = (is_long || text.len() > 14).then(|| text.clone());
        let text = text.parse().ok().filter(|_| is_long).map_or(text, number);
        view! {
            <td class:number=numeric class:missing=cell == Some(&None) title=whole_text>
                {text}
            </td>
        }
    };
    let number = found.map(|row| count(row.number)).unwrap_or_default();
    view! {
        <th scope="row" class="row-number">
            {number}
        </th>
        {columns.map(cell).collect_view()}
    }
    .into_any()
}

fn watch_size(element: NodeRef<html::Div>, size: RwSignal<(f64, f64)>) {
    Effect::new(move |_| {
        let element = element.get()?;
        let measured = element.clone();
        let measure = Closure::<dyn Fn()>::new(move || {
            size.try_set((measured.client_width().into(), measured.client_height().into()));
        });
        let observer = ResizeObserver::new(measure.as_ref().unchecked_ref()).ok()?;
        observer.observe(&element);
        StoredValue::new_local(measure);
        on_cleanup(move || observer.disconnect());
        Some(())
    });
}
