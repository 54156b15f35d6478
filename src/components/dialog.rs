use leptos::html;
use leptos::prelude::*;

/// A modal dialog that is on screen while `open` is true.
#[component]
pub fn Dialog(
    #[prop(into)] title: String,
    open: RwSignal<bool>,
    #[prop(optional)] wide: bool,
    children: ChildrenFn,
) -> impl IntoView {
    let dialog = NodeRef::<html::Dialog>::new();
    Effect::new(move || match dialog.get() {
        Some(dialog) if open.get() => drop(dialog.show_modal()),
        Some(dialog) => dialog.close(),
        None => {}
    });
    let on_close = move |_: web_sys::Event| {
        if open.try_get_untracked() == Some(true) {
            open.set(false);
        }
    };
    let heading = title.clone();
    view! {
        <dialog node_ref=dialog class:wide=wide aria-label=title on:close=on_close>
            {move || {
                open.get()
                    .then(|| {
                        view! {
                            <div class="stack">
                                <h2>{heading.clone()}</h2>
                                {untrack(|| children())}
                            </div>
                        }
                    })
            }}
        </dialog>
    }
}

/// Asks before something is lost for good.
#[component]
pub fn Question(
    #[prop(into)] title: String,
    text: &'static str,
    action: &'static str,
    open: RwSignal<bool>,
    #[prop(into)] on_confirm: Callback<()>,
) -> impl IntoView {
    let confirm = move |_| {
        open.set(false);
        on_confirm.run(());
    };
    view! {
        <Dialog title open>
            <p>{text}</p>
            <div class="actions">
                <button on:click=move |_| open.set(false)>"Cancel"</button>
                <button class="primary" on:click=confirm>
                    {action}
                </button>
            </div>
        </Dialog>
    }
}

#[component]
pub fn NameDialog(
    title: &'static str,
    #[prop(into)] name: Signal<String>,
    open: RwSignal<bool>,
    #[prop(into)] on_name: Callback<(String,)>,
) -> impl IntoView {
    let input = NodeRef::<html::Input>::new();
    let submit = move |event: web_sys::SubmitEvent| {
        event.prevent_default();
        let typed = input.get_untracked().map(|input| input.value().trim().to_string()).unwrap_or_default();
        if !typed.is_empty() {
            open.set(false);
            on_name.run((typed,));
        }
    };
    view! {
        <Dialog title open>
            <form class="stack" on:submit=submit>
                <label class="field">
                    <span>"Name"</span>
                    <input node_ref=input value=name.get_untracked() required maxlength="100" autofocus />
                </label>
                <div class="actions">
                    <button type="button" on:click=move |_| open.set(false)>
                        "Cancel"
                    </button>
                    <button class="primary">"Save"</button>
                </div>
            </form>
        </Dialog>
    }
}
