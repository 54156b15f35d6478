use kindling_recipe::report::Matrix;
use kindling_recipe::words::number;
use leptos::prelude::*;

/// Past this many columns, their names stand on end.
const MOST_LEVEL_NAMES: usize = 6;
/// The darkest shade keeps the numbers readable.
const STRONGEST_SHADE: f64 = 62.0;

pub fn draw(Matrix { row_title, column_title, rows, columns, values, signed }: Matrix, title: String) -> AnyView {
    let largest =
        if signed { 1.0 } else { values.iter().flatten().flatten().fold(f64::MIN_POSITIVE, |a, b| a.max(*b)) };
    let cell = |value: Option<f64>| {
        let (text, shade) = match value {
            None => ("–".into(), 0.0),
            Some(value) if signed => (format!("{value:.2}"), value.abs()),
            Some(value) => (number(value), (value / largest).sqrt()),
        };
        let shade = format!("--shade: {:.0}%", shade * STRONGEST_SHADE);
        view! {
            <td class:negative=value.is_some_and(|value| value < 0.0) style=shade>
                {text}
            </td>
        }
    };
    let heading = |scope: &'static str, name: String| {
        view! {
            <th scope=scope title=name.clone()>
                <bdi>{name.clone()}</bdi>
            </th>
        }
    };
    let row = |(name, values): (String, Vec<Option<f64>>)| {
        let cells = values.into_iter().map(cell).collect_view();
        view! { <tr>{heading("row", name)}{cells}</tr> }
    };
    let many = columns.len() > MOST_LEVEL_NAMES;
    let on_end = many && columns.iter().any(|name| name.chars().count() > 4);
    let width = columns.len();
    let over_columns = (!column_title.is_empty()).then(|| {
        view! {
            <tr>
                <td></td>
                <th class="axis" scope="colgroup" colspan=width>
                    {column_title}
                </th>
            </tr>
        }
    });
    view! {
        <div class="scrolls" tabindex="0" role="group" aria-label=title.clone()>
            <table class="matrix" class:on-end=on_end class:small=many aria-label=title.clone()>
                <thead>
                    {over_columns} <tr>
                        <td class="axis">{row_title}</td>
                        {columns.into_iter().map(|name| heading("col", name)).collect_view()}
                    </tr>
                </thead>
                <tbody>{rows.into_iter().zip(values).map(row).collect_view()}</tbody>
            </table>
        </div>
    }
    .into_any()
}
