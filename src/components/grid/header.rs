use kindling_recipe::explore::{Glance, Sort, View};
use kindling_recipe::read::{ColumnInfo, ColumnType};
use kindling_recipe::words::{count, plural};
use leptos::prelude::*;

/// A column's name, type, histogram and missing count. Pressing it sorts up, then down, then not at all.
#[component]
pub fn Header(
    column: usize,
    about: ColumnInfo,
    glance: Memo<Option<Glance>>,
    view: RwSignal<View>,
    target: Signal<String>,
    width: Signal<f64>,
) -> impl IntoView {
    let descending = move || view.read().sort.filter(|sort| sort.column == column).map(|sort| sort.descending);
    let next_sort = move |_| {
        let next = descending().map_or(Some(false), |descending| (!descending).then_some(true));
        view.update(|view| view.sort = next.map(|descending| Sort { column, descending }));
    };
    let bars = move || {
        let bars = glance.get().map(|glance| glance.bars).unwrap_or_default();
        let tallest = bars.iter().map(|(_, rows)| *rows).max().unwrap_or(1).max(1) as f64;
        let bar = |(label, rows): (String, usize)| {
            let height = format!("{:.0}%", rows as f64 / tallest * 100.0);
            view! {
                <span title=format!("{label}: {}", plural(rows, "row"))>
                    <i class:none=rows == 0 style:height=height></i>
                </span>
            }
        };
        bars.into_iter().map(bar).collect_view()
    };
    let name = about.name.clone();
    view! {
        <th
            scope="col"
            class:number=about.kind == ColumnType::Number
            class:target=move || *target.read() == name
            style:width=move || format!("{}px", width.get())
            aria-sort=move || descending().map(|descending| if descending { "descending" } else { "ascending" })
        >
            <button title=format!("Sort by {}", about.name) on:click=next_sort>
                <bdi>{about.name.clone()}</bdi>
            </button>
            <small>{about.kind.label()}</small>
            <div class="glance" aria-hidden="true">
                {bars}
            </div>
            <small>{move || glance.get().map(|glance| glance.caption)}</small>
            <small class="doubt">{(about.missing > 0).then(|| format!("{} missing", count(about.missing)))}</small>
        </th>
    }
}
