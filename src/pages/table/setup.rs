//! Every setting of a run, for those who want them.

use kindling_recipe::options::Validation;
use kindling_recipe::settings::Setting;
use kindling_recipe::{Catalogue, Part};
use leptos::prelude::*;
use serde_json::Value;

use super::draft::Draft;
use super::pipeline::Pipeline;
use crate::components::form::{PartFields, Parts, SettingField};
use crate::components::{Choices, Select};
use crate::figures::Card;

#[component]
pub fn Setup(draft: Draft) -> impl IntoView {
    let task = draft.task();
    let predicts = move || task.get().predicts();
    view! {
        <Show when=move || task.get().about().takes_features>
            <Pipeline draft />
        </Show>
        <Show when=predicts>
            <ModelsCard draft />
            <ValidationCard draft />
        </Show>
        <Card title="Other settings" caption="An empty field keeps its default, or is chosen from the data.">
            <div class="fields">
                <TaskSettings draft asked=false />
            </div>
        </Card>
        <div>
            <button class="link" on:click=move |_| draft.reset()>
                "Reset everything here to automatic"
            </button>
        </div>
    }
}

/// The task's settings that matter as things stand: those that it asks first, or the others.
#[component]
pub fn TaskSettings(draft: Draft, asked: bool) -> impl IntoView {
    let shown = draft.part(move |recipe| {
        let (task, about) = (recipe.task, recipe.task.about());
        let declared = (about.settings)();
        let is_shown =
            |own: &&Setting| about.asks.contains(&own.key) == asked && own.applies(task, &recipe.options, &declared);
        declared.iter().filter(is_shown).cloned().collect::<Vec<_>>()
    });
    let field = move |setting: Setting| {
        let key = setting.key;
        let values = draft.part(move |recipe| recipe.options.get(key).cloned().into_iter().collect::<Vec<_>>());
        let on_change = move |mut values: Vec<Value>| {
            draft.edit(|recipe| {
                recipe.options.remove(key);
                recipe.options.extend(values.pop().map(|value| (key.into(), value)));
            });
        };
        view! { <SettingField setting values on_change /> }
    };
    let task = draft.task();
    view! { <For each=move || shown.get() key=move |setting| (task.get_untracked(), setting.key) children=field /> }
}

#[component]
fn ModelsCard(draft: Draft) -> impl IntoView {
    let models = draft.part(|recipe| recipe.models.clone());
    let about_models = Signal::derive(move || {
        String::from(match models.read().is_empty() {
            true => {
                "Automatic: Kindling tries several kinds, tunes the best and combines them if that helps. Add a \
                 model to choose for yourself."
            }
            false => {
                "To search, type several values with semicolons between them, as in 4; 8; 16. An empty field \
                 keeps its default."
            }
        })
    });
    view! {
        <Card title="Models" caption=about_models>
            <Parts parts=models on_change=move |models| draft.edit(|recipe| recipe.models = models) searchable=true />
        </Card>
    }
}

#[component]
fn ValidationCard(draft: Draft) -> impl IntoView {
    let part = draft.part(|recipe| recipe.validation.clone().unwrap_or_default());
    let kind = Memo::new(move |_| part.read().kind.clone());
    let entry = move || Validation::entry(&kind.get()).ok();
    let ways = Validation::entries().into_iter().map(|entry| (entry.key.into(), entry.label.into()));
    let choices: Choices = [(String::new(), "Automatic".into())].into_iter().chain(ways).collect();
    let set = move |part: Part| draft.edit(|recipe| recipe.validation = (!part.kind.is_empty()).then_some(part));
    view! {
        <Card title="Validation" caption="How the models are scored on rows that they did not learn from.">
            <div class="fields">
                <div class="setting">
                    <Select label="Method" choices value=kind on_change=move |key: String| set(Part::new(&key)) />
                    <small>
                        {move || {
                            entry()
                                .map_or(
                                    "Cross-validation for a small table, a hold-out for a large one.",
                                    |entry| entry.help,
                                )
                        }}
                    </small>
                </div>
            </div>
            {move || entry().map(|entry| view! { <PartFields entry part on_change=set /> })}
        </Card>
    }
}
