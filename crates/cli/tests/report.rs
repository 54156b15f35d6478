use std::fs;
use std::path::Path;
use std::process::Command;

#[test]
fn a_run_leaves_a_report_to_print() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("printed");
    fs::create_dir_all(&folder).unwrap();
    let rows: String = (0..40).map(|row| format!("{},{}\n", row % 2 * 50 + row % 7, row % 5)).collect();
    fs::write(folder.join("sizes.csv"), format!("<i>width,height\n{rows}")).unwrap();
    fs::write(folder.join("recipe.json"), r#"{"version": 1, "task": "cluster", "data": "sizes.csv", "k": 2}"#).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_kindling"));
    assert!(
        command.current_dir(&folder).args(["run", "recipe.json", "--out", "out"]).output().unwrap().status.success()
    );

    let [page, json] = ["html", "json"].map(|ending| fs::read_to_string(folder.join(format!("out/report.{ending}"))));
    let (page, report): (_, serde_json::Value) = (page.unwrap(), serde_json::from_str(&json.unwrap()).unwrap());
    let verdict = format!("<h1>{}</h1>", report["verdict"].as_str().unwrap());
    for said in [verdict.as_str(), "<svg", "40 rows and 2 columns.", "&lt;i&gt;width", "&quot;k&quot;: 2"] {
        assert!(page.contains(said), "{said}");
    }
    assert!(!page.contains("<i>"));
}
