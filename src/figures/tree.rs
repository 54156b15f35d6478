use kindling_recipe::report::TreeNode;
use leptos::prelude::*;

/// Grows from left to right, which leaves room for the questions.
pub fn draw(root: TreeNode, title: String) -> AnyView {
    view! {
        <div class="scrolls" tabindex="0" role="group" aria-label=title>
            <ul class="tree">{node(root, None)}</ul>
        </div>
    }
    .into_any()
}

fn node(TreeNode { label, detail, children }: TreeNode, answer: Option<&'static str>) -> AnyView {
    let leaf = children.is_empty();
    let branches =
        children.into_iter().zip(["yes", "no"]).map(|(child, answer)| node(child, Some(answer))).collect_view();
    view! {
        <li>
            {answer.map(|answer| view! { <span class="answer">{answer}</span> })}
            <div class:leaf=leaf>{label}<small>{detail}</small></div> {(!leaf).then(|| view! { <ul>{branches}</ul> })}
        </li>
    }
    .into_any()
}
