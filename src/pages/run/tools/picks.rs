//! A list that is filled by searching the model: a basket, a path, or items to rate.

use kindling_recipe::tools::{Form, Pick, Picks};
use kindling_recipe::words::number;
use leptos::prelude::*;

use crate::latest::Latest;
use crate::pages::run::{SavedRun, deleted};

const MAX_OFFERED: usize = 6;

#[component]
pub(super) fn PickList(
    run: SavedRun,
    key: StoredValue<String>,
    label: String,
    picks: Picks,
    form: RwSignal<Form>,
) -> impl IntoView {
    let Picks { single, ordered, ratings, .. } = picks;
    let picked = Memo::new(move |_| form.read().picked(&key.read_value()).to_vec());
    let edit = move |change: &dyn Fn(&mut Vec<Pick>)| {
        form.update(|form| change(form.picks.entry(key.get_value()).or_default()))
    };
    let typed = RwSignal::new(String::new());
    let found = Latest::new(move || {
        let (model, typed) = (run.model.get().ok_or_else(deleted), typed.get());
        async move { model?.find(key.try_get_value().unwrap_or_default(), typed).await }
    });
    let offered = Memo::new(move |_| {
        let is_new = |pick: &Pick| ordered || picked.read().iter().all(|other| other.key != pick.key);
        found.value().map(|found| found.into_iter().filter(is_new).take(MAX_OFFERED).collect::<Vec<_>>())
    });
    let add = move |pick: &Pick| {
        edit(&|all| {
            all.retain(|_| !single);
            all.push(Pick { rating: ratings.map(|scale| scale.high), ..pick.clone() });
        });
        typed.set(String::new());
    };
    let add_first = move |event: web_sys::KeyboardEvent| {
        if event.key() == "Enter" {
            offered.get().into_iter().flatten().take(1).for_each(|pick| add(&pick));
        }
    };

    let chip = move |(place, _, name): (usize, String, String)| {
        let rating = ratings.map(|scale| {
            let rating = move || picked.read().get(place).and_then(|pick| pick.rating).unwrap_or(scale.high);
            let rate = move |event| edit(&|all| all[place].rating = event_target_value(&event).parse().ok());
            view! {
                <input
                    type="range"
                    aria-label=format!("Rating of {name}")
                    min=scale.low.to_string()
                    max=scale.high.to_string()
                    step=scale.step.to_string()
                    prop:value=move || rating().to_string()
                    on:input=rate
                />
                <b>{move || number(rating())}</b>
            }
        });
        view! {
            <li>
                <bdi title=name.clone()>{name.clone()}</bdi>
                {rating}
                <button
                    class="icon"
                    aria-label=format!("Remove {name}")
                    on:click=move |_| edit(&|all| drop(all.remove(place)))
                >
                    "×"
                </button>
            </li>
        }
    };
    let chips = move || picked.get().into_iter().enumerate().map(|(place, pick)| (place, pick.key, pick.label));
    let offers = move || {
        let offer = |pick: Pick| {
            let name = pick.label.clone();
            view! {
                <button aria-label=format!("Add {name}") title=name.clone() on:click=move |_| add(&pick)>
                    <bdi>{name.clone()}</bdi>
                </button>
            }
        };
        let offered = offered.get()?;
        let none =
            (offered.is_empty() && !typed.read().is_empty()).then(|| view! { <small>"Nothing matches."</small> });
        Some((offered.into_iter().map(offer).collect_view(), none))
    };
    view! {
        <div class="field whole picks" class:rated=ratings.is_some() class:ordered=ordered>
            <span>{label.clone()}</span>
            <ul aria-label=label.clone()>
                <For each=chips key=Clone::clone children=chip />
            </ul>
            <input
                type="search"
                aria-label=format!("Search: {label}")
                placeholder=if single { "Search for another" } else { "Search to add" }
                bind:value=typed
                on:keydown=add_first
            />
            <div class="offers">{offers}</div>
        </div>
    }
}
