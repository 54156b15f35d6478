use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const SHAPE: &str = r#"{"version": 1, "task": "reduce", "data": "sizes.csv", "components": 2}"#;

/// An empty folder but for recipe.json and a small table.
fn prepare(name: &str, recipe: &str, table: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    let rows: String = (0..40).map(|row| format!("{},{}\n", row % 2 * 50 + row % 7, row % 5)).collect();
    fs::write(folder.join(table), format!("<i>width,height\n{rows}")).unwrap();
    fs::write(folder.join("recipe.json"), recipe).unwrap();
    folder
}

/// The exit code and standard error. Standard input is the recipe.
fn call(folder: &Path, arguments: &str) -> (Option<i32>, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_kindling"));
    command.current_dir(folder).args(arguments.split(' ')).stdin(fs::File::open(folder.join("recipe.json")).unwrap());
    let output = command.output().unwrap();
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn a_recipe_may_come_through_a_pipe_and_a_folder_stands_for_its_model() {
    let folder = prepare("piped", SHAPE, "sizes.csv");
    let (code, said) = call(&folder, "run - --out out");
    assert!(code == Some(0) && said.contains("model.kindling, report.html, report.json in “out”"), "{said}");
    assert_eq!(call(&folder, "predict out sizes.csv").0, Some(0));
    assert_eq!(call(&folder, "export out --to onnx").0, Some(0));
}

#[test]
fn a_result_never_replaces_the_data() {
    let recipe = r#"{"version": 1, "task": "graph", "data": "edges.csv", "source": "<i>width", "target": "height"}"#;
    let folder = prepare("clash", recipe, "edges.csv");
    let data = fs::read(folder.join("edges.csv")).unwrap();
    let (code, said) = call(&folder, "run recipe.json --out ../clash");
    assert!(code == Some(1) && said.contains("would replace"), "{said}");
    assert_eq!(fs::read(folder.join("edges.csv")).unwrap(), data);
    assert!(!folder.join("nodes.csv").exists());
}

#[test]
fn a_wrong_path_is_named_with_its_cause() {
    let folder = prepare("paths", SHAPE, "sizes.csv");
    for (arguments, cause) in [
        ("run sizes.csv --out out", "“sizes.csv” is not a recipe"),
        ("run . --out out", "“.” is a folder"),
        ("run recipe.json --out sizes.csv", "it is a file, not a folder"),
        ("export recipe.json --to onnx --out absent/model.onnx", "its folder does not exist"),
        ("predict . sizes.csv", "model.kindling"),
    ] {
        let (code, said) = call(&folder, arguments);
        assert!(code == Some(1) && said.contains(cause), "{arguments}: {said}");
    }
}

#[test]
fn a_run_leaves_a_report_to_print() {
    let folder = prepare("printed", SHAPE, "sizes.csv");
    assert_eq!(call(&folder, "run recipe.json --out out").0, Some(0));

    let [page, json] = ["html", "json"].map(|ending| fs::read_to_string(folder.join(format!("out/report.{ending}"))));
    let (page, report): (_, serde_json::Value) = (page.unwrap(), serde_json::from_str(&json.unwrap()).unwrap());
    let verdict = format!("<h1>{}</h1>", report["verdict"].as_str().unwrap());
    // A tool draws this one from a result table.
    let map = r#"role="img" aria-label="Map of the rows""#;
    for said in [verdict.as_str(), map, "40 rows and 2 columns.", "&lt;i&gt;width", "&quot;components&quot;: 2"] {
        assert!(page.contains(said), "{said}");
    }
    assert!(!page.contains("<i>"));
}
