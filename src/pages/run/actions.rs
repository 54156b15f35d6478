use leptos::prelude::*;

use super::SavedRun;
use super::exports::ExportItems;
use super::scoring::Scoring;
use crate::browser::{download, text_blob, to_indented_json};
use crate::components::{Confirm, FileButton, Menu, MenuItem, NameDialog};
use crate::pages::demos;
use crate::project::SavedOutput;
use crate::route::Place;

#[component]
pub fn Actions(run: SavedRun, scoring: Scoring) -> impl IntoView {
    let project = run.project;
    let title = Signal::derive(move || run.run.read().as_ref().map(|run| run.title.clone()).unwrap_or_default());
    let save = move |key: Option<String>, ending: &str| {
        if let Some(blob) = key.and_then(|key| project.peek(|project| project.blob(&key))) {
            download(&format!("{}{ending}", title.get_untracked()), &blob);
        }
    };
    let save_model = move || save(run.run.get_untracked().and_then(|run| run.model), ".kindling");
    let has_model = move || run.model.read().is_some();
    let output = move |SavedOutput { output, blob }| {
        let ending = format!(" {}", output.file);
        let is_file = output.read.is_none();
        is_file.then(|| view! { <MenuItem label=output.title help=output.caption on_choose=move || save(Some(blob.clone()), &ending) /> })
    };
    let outputs = move || run.record().into_iter().flat_map(|record| record.outputs).map(output).collect_view();
    let save_report = move || save(run.record().map(|record| record.report), " report.json");
    let save_recipe = move || {
        let recipe = run.record().map(|record| text_blob(&to_indented_json(&record.recipe)));
        recipe.inspect(|recipe| download(&format!("{} recipe.json", title.get_untracked()), recipe));
    };
    // The person's own tables have no address, so no link can lead to them.
    let origin = move || {
        let record = run.record()?;
        project.with(|project| {
            let is_fetched = |name| project.tables.iter().any(|table| table.name == name && table.origin.is_some());
            project.table(record.table)?.origin.clone().filter(|_| record.recipe.second_table().is_none_or(is_fetched))
        })
    };
    let share = move || _ = origin().zip(run.record()).map(|(origin, record)| demos::share(&origin, &record.recipe));
    let change = move |_| {
        let Some(record) = run.record() else { return };
        project.edit(|project| project.table_mut(record.table).map(|table| table.draft = Some(record.recipe)));
        project.go(Place::table(record.table));
    };
    let trains = untrack(|| run.record()).is_some_and(|record| record.recipe.task.about().trains);
    let has_table =
        move || run.record().is_some_and(|record| project.with(|project| project.table(record.table).is_some()));
    let (renaming, deleting) = (RwSignal::new(false), RwSignal::new(false));
    let rename = move |title: String| _ = project.edit(|project| project.run_mut(run.id).map(|run| run.title = title));
    let delete = move || {
        project.go(Place::Start);
        project.edit(|project| project.runs.retain(|other| other.id != run.id));
    };
    view! {
        <div class="actions">
            <Show when=has_table>
                <button on:click=change>{if trains { "Change and retrain" } else { "Change and rerun" }}</button>
            </Show>
            <Menu label="Export">
                <Show when=has_model>
                    <MenuItem label="Model" help="Drop it on this page to use it again" on_choose=save_model />
                </Show>
                <ExportItems run />
                {outputs}
                <Show when=move || run.record().is_some()>
                    <MenuItem
                        label="Printable report"
                        help="One HTML file with every score and chart"
                        on_choose=move || run.save_printable_report()
                    />
                    <MenuItem label="Recipe" help="To repeat it with the kindling command" on_choose=save_recipe />
                    <MenuItem label="Report as JSON" help="The same scores, for other programs" on_choose=save_report />
                </Show>
                <Show when=move || origin().is_some()>
                    <MenuItem label="Link" help="To share this result, or to show it in a web page" on_choose=share />
                </Show>
            </Menu>
            <Show when=has_model>
                <FileButton
                    label="Score a file"
                    class="button primary"
                    on_files=move |files| scoring.score_files(files)
                />
            </Show>
            <Menu label="Result actions" dots=true>
                <MenuItem label="Rename" on_choose=move || renaming.set(true) />
                <MenuItem label="Delete result" on_choose=move || deleting.set(true) />
            </Menu>
        </div>
        <NameDialog title="Rename the result" name=title open=renaming on_name=rename />
        <Confirm
            title="Delete this result?"
            text="Its report and its model are removed from the project."
            action="Delete"
            open=deleting
            on_confirm=delete
        />
    }
}
