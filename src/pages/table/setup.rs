//! Every setting of a run, for those who want them.

use kindling_recipe::options::{Options, Validation};
use kindling_recipe::settings::{Setting, Settings};
use kindling_recipe::{Catalogue, Part, Recipe, Task};
use leptos::prelude::*;
use serde_json::Value;

use super::draft::{CLASS_OPTIONS, Draft};
use super::pipeline::Pipeline;
use crate::components::form::{Names, PartFields, Parts, SettingField};
use crate::components::{Choices, Select, column_choices};
use crate::figures::Card;

#[component]
pub fn Setup(draft: Draft) -> impl IntoView {
    let tables = Memo::new(move |_| {
        draft.project.with(|project| {
            let others = project.tables.iter().filter(|table| table.id != draft.table_id);
            others.map(|table| (table.name.clone(), table.name.clone())).collect::<Choices>()
        })
    });
    provide_context(Names {
        task: draft.task(),
        columns: Memo::new(move |_| column_choices(&draft.inputs())).into(),
        tables: tables.into(),
    });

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
    let option = move |setting: Setting| {
        let key = setting.key;
        let values = draft.part(move |recipe| recipe.options.get(key).cloned().into_iter().collect::<Vec<_>>());
        let on_change = move |mut values: Vec<Value>| {
            draft.edit(|recipe| {
                recipe.options.remove(key);
                recipe.options.extend(values.pop().map(|value| (key.into(), value)));
            });
        };
        let applies = move || draft.task().get() == Task::Classify || !CLASS_OPTIONS.contains(&key);
        view! {
            <Show when=applies>
                <SettingField setting=setting.clone() values on_change />
            </Show>
        }
    };
    // The effort is in the panel beside this.
    let others = Options::declared().into_iter().filter(|setting| setting.key != "budget");
    let reset = move |_| {
        draft.edit(|recipe| {
            let (ignore, keep) = (recipe.ignore.clone(), recipe.keep.clone());
            *recipe = Recipe { ignore, keep, ..Recipe::new(recipe.task, &recipe.data, &recipe.target) };
        });
    };
    view! {
        <Pipeline draft />
        <Card title="Models" caption=about_models>
            <Parts parts=models on_change=move |models| draft.edit(|recipe| recipe.models = models) searchable=true />
        </Card>
        <ValidationCard draft />
        <Card title="Other settings" caption="How the search runs, and how the rows count.">
            <div class="fields">{others.map(option).collect_view()}</div>
        </Card>
        <div>
            <button class="link" on:click=reset>
                "Reset everything here to automatic"
            </button>
        </div>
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
    let lacks_table = move || kind.get() == "table" && expect_context::<Names>().tables.read().is_empty();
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
            <Show when=lacks_table>
                <small class="doubt">"Add the test file to the project first, with “Add a file”."</small>
            </Show>
        </Card>
    }
}
