use std::fs;
use std::path::Path;
use std::process::Command;

#[test]
fn a_run_leaves_a_report_to_print() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("printed");
    fs::create_dir_all(&folder).unwrap();
    let rows: String = (0..40).map(|row| format!("{},{}\n", row % 2 * 50 + row % 7, row % 5)).collect();
    fs::write(folder.join("sizes.csv"), format!("<i>width,height\n{rows}")).unwrap();
    fs::write(folder.join("recipe.json"), r#"{"version": 1, "task": "reduce", "data": "sizes.csv", "components": 2}"#)
        .unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_kindling"));
    assert!(
        command.current_dir(&folder).args(["run", "recipe.json", "--out", "out"]).output().unwrap().status.success()
    );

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
