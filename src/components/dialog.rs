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

/// The button that leaves a dialog without a change.
#[component]
pub fn Close(open: RwSignal<bool>, #[prop(default = "Cancel")] label: &'static str) -> impl IntoView {
    view! {
        <button type="button" on:click=move |_| open.set(false)>
            {label}
        </button>
    }
}

#[derive(Clone)]
pub struct Offer {
    pub label: &'static str,
    pub help: &'static str,
    pub doubt: Option<&'static str>,
}

/// Offers tasks, models or steps, and tells the place of the one that is chosen.
#[component]
pub fn OfferDialog(
    title: &'static str,
    offers: Signal<Vec<Offer>>,
    open: RwSignal<bool>,
    #[prop(into)] on_choose: Callback<(usize,)>,
) -> impl IntoView {
    let button = move |(place, Offer { label, help, doubt })| {
        let choose = move |_| {
            open.set(false);
            on_choose.run((place,));
        };
        view! {
            <button class="choice" on:click=choose>
                <b>{label}</b>
                <small>{help}</small>
                <small class="doubt">{doubt}</small>
            </button>
        }
    };
    view! {
        <Dialog title open wide=true>
            <div class="fields">{move || offers.get().into_iter().enumerate().map(button).collect_view()}</div>
            <div class="actions">
                <Close open />
            </div>
        </Dialog>
    }
}

/// Asks before something is lost for good.
#[component]
pub fn Confirm(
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
                <Close open />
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
                    <Close open />
                    <button class="primary">"Save"</button>
                </div>
            </form>
        </Dialog>
    }
}
