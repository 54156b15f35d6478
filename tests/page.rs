//! The project file and IndexedDB, in a real browser.

use js_sys::{Array, JsString};
use kindling_page::project::storage::{self, Saved};
use kindling_page::project::{Project, ProjectTable, file};
use kindling_recipe::messages::FileEntry;
use kindling_recipe::read::ReadOptions;
use kindling_recipe::{Part, Recipe, Task};
use wasm_bindgen_futures::JsFuture;
use wasm_bindgen_test::{wasm_bindgen_test, wasm_bindgen_test_configure};
use web_sys::Blob;

wasm_bindgen_test_configure!(run_in_browser);

const CSV: &str = "städte;pay\nKöln;3,5\n";

fn blob(text: &str) -> Blob {
    Blob::new_with_str_sequence(&Array::of1(&text.into())).unwrap()
}

async fn text(blob: &Blob) -> String {
    JsString::from(JsFuture::from(blob.text()).await.unwrap()).into()
}

fn project() -> Project {
    let mut project = Project::new("Größen\n\"quoted\"");
    let mut draft = Recipe::new(Task::Regress, "a.csv", "pay");
    draft.models.push(Part::new("boosted_trees").with("trees", 50).with("learning_rate", 0.05));
    draft.options.insert("budget".into(), "quick".into());
    let table = ProjectTable {
        id: project.next_id(),
        name: "a.csv".into(),
        files: vec![FileEntry { name: "a.csv".into(), size: CSV.len() as u64 }],
        blob: project.add_blob(blob(CSV)),
        read: ReadOptions { separator: Some(';'), ..ReadOptions::default() },
        draft: Some(draft),
        origin: None,
    };
    project.tables.push(table);
    project
}

async fn assert_same(found: &Project, wanted: &Project) {
    assert_eq!((&found.name, &found.tables), (&wanted.name, &wanted.tables));
    assert_eq!(text(&found.blob(&found.tables[0].blob).unwrap()).await, CSV);
}

#[wasm_bindgen_test]
async fn a_project_comes_back_from_its_file() {
    let project = project();
    assert_same(&file::unpack(&file::pack(&project)).await.unwrap(), &project).await;
}

#[wasm_bindgen_test]
async fn a_project_file_cut_anywhere_is_refused() {
    let whole = file::pack(&project());
    for size in (0..whole.size() as i32).step_by(3) {
        assert!(file::unpack(&whole.slice_with_i32_and_i32(0, size).unwrap()).await.is_err(), "cut to {size}");
    }
}

#[wasm_bindgen_test]
async fn a_project_of_another_version_is_named_as_such() {
    for (version, cause) in [(9, "newer Kindling"), (1, "format (1)")] {
        let other = text(&file::pack(&project())).await.replacen("\"version\":2", &format!("\"version\":{version}"), 1);
        assert!(file::unpack(&blob(&other)).await.unwrap_err().message.contains(cause), "{cause}");
    }
}

#[wasm_bindgen_test]
async fn a_crafted_project_is_refused() {
    let file_of = |tables: &str, runs: &str, key: &str| {
        let manifest = format!(r#"{{"version":2,"name":"","sql":"","last_id":2,"tables":[{tables}],"runs":[{runs}]}}"#);
        blob(&format!("kindling project\n{{\"manifest\":{},\"blobs\":[[\"{key}\",0]]}}\n{manifest}", manifest.len()))
    };
    let table = |key: &str, k: &str| {
        let draft = format!(r#"{{"version":1,"task":"cluster","data":"","k":{k}}}"#);
        format!(r#"{{"id":1,"name":"","files":[],"blob":"{key}","read":{{}},"draft":{draft}}}"#)
    };
    let run = |id: u32| format!(r#"{{"id":{id},"title":"\"{}"}}"#, "[".repeat(100));
    assert!(file::unpack(&file_of(&table("a", "2"), &run(2), "a")).await.is_ok());
    let deep = "[".repeat(100_000) + &"]".repeat(100_000);
    for (file, cause) in [
        (file_of(&table("a", &deep), "", "a"), "nested too deep"),
        (file_of(&table("a", "2"), &run(1), "a"), "wrongly numbered"),
        (file_of("", &run(3), "a"), "wrongly numbered"),
        (file_of(&table("manifest", "2"), "", "manifest"), "files is missing"),
    ] {
        assert!(file::unpack(&file).await.unwrap_err().message.contains(cause), "{cause}");
    }
}

#[wasm_bindgen_test]
async fn storage_keeps_a_project_until_it_is_deleted() {
    let project = project();
    assert!(matches!(storage::save("kept", &project, 0).await, Ok(Saved::As { revision: 1, .. })));
    assert_same(&storage::load("kept").await.unwrap().0, &project).await;
    assert!(storage::list().await.unwrap().iter().any(|(id, listing)| id == "kept" && listing.name == project.name));
    storage::delete("kept").await.unwrap();
    assert!(storage::load("kept").await.unwrap_err().message.contains("no such project"));
}

#[wasm_bindgen_test]
async fn a_save_over_another_tabs_work_writes_nothing() {
    let project = project();
    storage::save("shared", &project, 0).await.unwrap();
    storage::save("shared", &project, 1).await.unwrap();
    assert!(matches!(storage::save("shared", &Project::new("stale"), 1).await, Ok(Saved::Overtaken)));
    assert_same(&storage::load("shared").await.unwrap().0, &project).await;
}

#[wasm_bindgen_test]
fn a_taken_name_gets_a_number_before_its_ending() {
    let names = ["b.csv", "A.csv.gz", "./a.csv", r"v1.0\a.tsv"].map(|name| project().free_table_name(name));
    assert_eq!(names, ["b.csv", "A 2.csv.gz", "a 2.csv", "a 2.tsv"]);
}
