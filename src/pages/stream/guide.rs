//! What the screen is about, for someone who has never seen a stream.

use kindling_recipe::live::CommandButton;
use leptos::prelude::*;

const TERMS: [(&str, &str); 6] = [
    ("Event", "One thing that happened, with its time: a click, a post or a payment. A stream is events without end."),
    (
        "Window",
        "An endless stream has no total, so events are counted in stretches of time. “5 s, every 1 s” counts the last \
         five seconds, anew each second.",
    ),
    (
        "Late event",
        "Some events are held up on their way. So a window waits a little after its end before it closes, and what \
         comes after that misses it. The moment up to which windows have closed is called the watermark.",
    ),
    ("Batch", "Events are handled in small groups, many times a second. If that takes too long, they pile up."),
    ("Model", "It guesses first, and only then sees the answer. So its score is always on events that are new to it."),
    (
        "Retraining",
        "When habits change, the model's guesses get worse. Its chart marks where it noticed that drift, and where it \
         learnt afresh.",
    ),
];

#[component]
pub fn Guide(lead: Memo<String>, buttons: Memo<Vec<CommandButton>>) -> impl IntoView {
    let explained = move || {
        let buttons = buttons.read();
        buttons
            .iter()
            .filter(|button| !button.help.is_empty())
            .map(|button| term(&button.label, &button.help))
            .collect_view()
    };
    view! {
        <div class="guide">
            <p>{lead}</p>
            <details class="fold">
                <summary>"How it works"</summary>
                <dl>{TERMS.iter().map(|(word, meaning)| term(word, meaning)).collect_view()}</dl>
                <h2>"The buttons"</h2>
                <dl>{explained}</dl>
            </details>
        </div>
    }
}

fn term(word: &str, meaning: &str) -> impl IntoView + use<> {
    view! {
        <div>
            <dt>{word.to_string()}</dt>
            <dd>{meaning.to_string()}</dd>
        </div>
    }
}
