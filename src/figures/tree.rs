use kindling_recipe::report::TreeNode;
use leptos::prelude::*;

/// Grows from left to right, which leaves room for the questions. `answers` label the branches.
pub fn draw(root: TreeNode, title: String, answers: &'static [&'static str]) -> AnyView {
    view! {
        <div class="scrolls" tabindex="0" role="group" aria-label=title>
            <ul class="tree">{node(root, None, answers)}</ul>
        </div>
    }
    .into_any()
}

fn node(
    TreeNode { label, detail, children }: TreeNode,
    answer: Option<&'static str>,
    answers: &'static [&'static str],
) -> AnyView {
    let leaf = children.is_empty();
    let branches = children
        .into_iter()
        .enumerate()
        .map(|(place, child)| node(child, Some(answers.get(place).unwrap_or(&"")), answers))
        .collect_view();
    view! {
        <li>
            {answer.map(|answer| view! { <span class="answer">{answer}</span> })}
            <div class:leaf=leaf>{label}<small>{detail}</small></div> {(!leaf).then(|| view! { <ul>{branches}</ul> })}
        </li>
    }
    .into_any()
}
