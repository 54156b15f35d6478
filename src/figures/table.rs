use kindling_recipe::report::{Heading, TextRow, TextTable, Tone};
use leptos::prelude::*;

/// Cells longer than this wrap.
const LONG_CELL: usize = 36;

#[component]
pub fn TextTableView(table: TextTable, title: String) -> impl IntoView {
    let TextTable { headings, rows } = table;
    let heading = |Heading { label, help, numeric }: Heading| {
        view! {
            <th scope="col" class:number=numeric title=(!help.is_empty()).then_some(help)>
                {label}
            </th>
        }
    };
    let row = |TextRow { cells, tone }| {
        let cell = |(text, heading): (String, &Heading)| {
            let long = text.len() > LONG_CELL;
            view! {
                <td class:number=heading.numeric class:long=long>
                    <bdi>{text.clone()}</bdi>
                </td>
            }
        };
        view! {
            <tr class:best=tone == Tone::Best class:soft=tone == Tone::Muted>
                {cells.into_iter().zip(&headings).map(cell).collect_view()}
            </tr>
        }
    };
    let body = rows.into_iter().map(row).collect_view();
    view! {
        <div class="scrolls flush" tabindex="0" role="group" aria-label=title.clone()>
            <table aria-label=title.clone()>
                <thead>
                    <tr>{headings.into_iter().map(heading).collect_view()}</tr>
                </thead>
                <tbody>{body}</tbody>
            </table>
        </div>
    }
}
