//! A network with its controls: what to show, a search, sizes, colours, and a card for the node that is picked.

use std::sync::Arc;

use kindling_chart::{GraphNodes, GraphScene, Scene, Selection};
use kindling_recipe::report::{Block, Figure};
use kindling_recipe::words::{count, plural};
use leptos::prelude::*;
use web_sys::HtmlSelectElement;

use crate::stage::Stage;

const MAX_LISTED: usize = 30;
/// What can be shown. The single communities follow.
const ALL: usize = 0;
const COMMUNITIES: usize = 1;
const FIRST_COMMUNITY: usize = 2;

#[derive(Clone, Copy)]
struct Explorer {
    nodes: StoredValue<Arc<GraphNodes>>,
    stage: Stage,
    shown: RwSignal<usize>,
    typed: RwSignal<String>,
}

pub fn graph(block: &Block) -> Option<impl IntoView + use<>> {
    let Figure::Graph(graph) = &block.figure else { return None };
    let [nodes, communities] = [&graph.nodes, &graph.communities].map(|layer| Arc::new(GraphNodes::new(layer)));
    let choices = |only_numbers| nodes.measures(only_numbers).map(|(place, label)| (place, label.into())).collect();
    let (sizes, colours) = (choices(true), choices(false));
    let parts = ["All nodes", "Communities"].map(String::from).into_iter().chain(communities.names.clone());
    let shown = RwSignal::new(if graph.starts_from_communities { COMMUNITIES } else { ALL });
    let (size, colour) = (RwSignal::new(nodes.default_size().unwrap_or(usize::MAX)), RwSignal::new(0));
    let nodes = StoredValue::new(nodes);
    let scene = move |_: Option<&_>| -> Arc<dyn Scene> {
        Arc::new(match shown.get() {
            COMMUNITIES => GraphScene::new(communities.clone(), None, None, 0),
            part => {
                GraphScene::new(nodes.get_value(), part.checked_sub(FIRST_COMMUNITY), Some(size.get()), colour.get())
            }
        })
    };
    let stage = Stage::new(Memo::new_with_compare(scene, |_, _| true).into());
    let explorer = Explorer { nodes, stage, shown, typed: RwSignal::default() };

    let restyle = move |measure: RwSignal<usize>| {
        move |chosen| {
            measure.set(chosen);
            if shown.get_untracked() == COMMUNITIES {
                explorer.open(ALL);
            }
        }
    };
    let click = move |point: Option<usize>| match shown.get_untracked() {
        COMMUNITIES => point.into_iter().for_each(|community| explorer.open(FIRST_COMMUNITY + community)),
        _ => explorer.pick(point),
    };
    let back = view! {
        <button class="back" hidden=move || { shown.get() < FIRST_COMMUNITY } on:click=move |_| explorer.open(COMMUNITIES)>
            "← Communities"
        </button>
    };
    let legend = move || match shown.get() {
        COMMUNITIES => {
            view! { <small>"Each circle is a community, and its area shows its size. Click one to open it."</small> }
                .into_any()
        }
        _ => stage.legend().into_any(),
    };
    Some(view! {
        <div class="chart map graph" role="group" aria-label=block.title.clone()>
            <div class="graph-fields">
                <label class="field">
                    <span>"Find a node"</span>
                    <input
                        type="search"
                        placeholder="Type a name"
                        prop:value=explorer.typed
                        on:input=move |event| explorer.find(event_target_value(&event))
                        on:keydown=move |event| {
                            if event.key() == "Enter" {
                                explorer.pick(stage.selection.get_untracked().found.first().copied());
                            }
                        }
                    />
                </label>
                {select("Show", parts.enumerate().collect(), shown, move |part| explorer.open(part))}
                {select("Size by", sizes, size, restyle(size))}
                {select("Colour by", colours, colour, restyle(colour))}
            </div>
            {stage.view("The network", click, back.into_any())}
            {explorer.card()}
            {legend}
        </div>
    })
}

fn select(
    label: &'static str,
    choices: Vec<(usize, String)>,
    chosen: RwSignal<usize>,
    choose: impl Fn(usize) + 'static,
) -> impl IntoView {
    let keys: Vec<_> = choices.iter().map(|&(key, _)| key).collect();
    let change = move |event| {
        let place = event_target::<HtmlSelectElement>(&event).selected_index() as usize;
        keys.get(place).inspect(|&&key| choose(key));
    };
    let option = |(key, text)| view! { <option prop:selected=move || chosen.get() == key>{text}</option> };
    view! {
        <label class="field">
            <span>{label}</span>
            <select aria-label=label on:change=change>{choices.into_iter().map(option).collect_view()}</select>
        </label>
    }
}

impl Explorer {
    fn open(self, part: usize) {
        if self.shown.get_untracked() != part {
            self.shown.set(part);
        }
        self.stage.selection.set(Selection::default());
        self.typed.set(String::new());
    }

    fn find(self, typed: String) {
        self.open(ALL);
        self.stage.selection.write().found = self.nodes.read_value().find(&typed);
        self.typed.set(typed);
    }

    fn pick(self, node: Option<usize>) {
        let (nodes, shown) = (self.nodes.get_value(), self.shown.get_untracked());
        let is_shown = |node| shown.checked_sub(FIRST_COMMUNITY).is_some_and(|own| nodes.is_in(node, own));
        self.open(if node.is_none_or(is_shown) { shown } else { ALL });
        if let Some(node) = node {
            self.stage.look(|now, _| now.revealing(nodes.places[node]));
            self.stage.selection.write().picked = Some(node);
        }
    }

    /// From a button of the card, which is about to go.
    fn pick_in_card(self, node: Option<usize>) {
        self.stage.canvas.get_untracked().inspect(|canvas| drop(canvas.focus()));
        self.pick(node);
    }

    /// Of the node that is picked, or of those that were found.
    fn card(self) -> impl IntoView {
        let about = Memo::new(move |_| self.stage.selection.with(|own| (own.picked, own.found.clone())));
        move || {
            let (nodes, (picked, found)) = (self.nodes.get_value(), about.get());
            if picked.is_none() && self.typed.read().trim().is_empty() {
                return None;
            }
            let (title, listed) = match picked {
                Some(node) => (nodes.names[node].clone(), nodes.neighbours(node)),
                None if found.is_empty() => ("No matches".into(), Vec::new()),
                None => (
                    if found.len() == 1 { "1 match".into() } else { format!("{} matches", count(found.len())) },
                    found.into_iter().map(|node| (node, String::new())).collect(),
                ),
            };
            let facts = picked.map(|node| {
                let fact = |(label, value)| view! { <dt>{label}</dt><dd><bdi>{value}</bdi></dd> };
                view! {
                    <details>
                        <summary>"Its measures"</summary>
                        <dl>{nodes.facts(node).into_iter().map(fact).collect_view()}</dl>
                    </details>
                    <small>{plural(listed.len(), "neighbour")}</small>
                }
            });
            let more = listed.len().checked_sub(MAX_LISTED).filter(|&more| more > 0);
            let item = |(node, note): (usize, String)| {
                view! {
                    <li>
                        <button class="link" on:click=move |_| self.pick_in_card(Some(node))>
                            <bdi>{nodes.names[node].clone()}</bdi>
                        </button>
                        {(!note.is_empty()).then(|| view! { <small><bdi>{note}</bdi></small> })}
                    </li>
                }
            };
            // It keeps to the side that the node is not on.
            let view = self.stage.viewport.get_untracked();
            let is_right =
                picked.zip(view).is_some_and(|(node, view)| view.place(nodes.places[node])[0] < view.size[0] / 2.0);
            Some(view! {
                <div class="details" class:right=is_right role="group" aria-label="Picked">
                    <header>
                        <b><bdi>{title}</bdi></b>
                        <button class="icon" aria-label="Close" on:click=move |_| self.pick_in_card(None)>"×"</button>
                    </header>
                    {facts}
                    <ul>
                        {listed.into_iter().take(MAX_LISTED).map(item).collect_view()}
                        {more.map(|more| view! { <li class="soft">{format!("and {} more", count(more))}</li> })}
                    </ul>
                </div>
            })
        }
    }
}
