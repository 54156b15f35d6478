//! `kindling predict` on files that take several pieces.

use std::fs;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

const KINDLING: &str = env!("CARGO_BIN_EXE_kindling");

/// A folder with a model that predicts `bill` from `size` and `day`.
fn trained(name: &str, features: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::create_dir_all(&folder).unwrap();
    let row = |row: usize| {
        let (size, month) = (row * 7 % 23, row % 12 + 1);
        format!("{size},2024-{month:02}-{:02},{}\n", row % 27 + 1, size * 3 + month * 5 + row % 3)
    };
    fs::write(folder.join("a.csv"), format!("size,day,bill\n{}", (0..200).map(row).collect::<String>())).unwrap();
    let recipe = r#"{"$schema": "recipe.schema.json", "version": 1, "task": "regress", "data": "a.csv",
        "target": "bill", "features": [STEPS], "models": [{"type": "linear"}], "validation": {"type": "hold_out"}}"#;
    fs::write(folder.join("a.json"), recipe.replace("STEPS", features)).unwrap();
    succeed(Command::new(KINDLING).current_dir(&folder).args(["run", "a.json", "--out", "."]));
    folder
}

/// Each row takes a kilobyte, mostly for a column that the model ignores.
fn write_long(folder: &Path, rows: usize, size_and_day: impl Fn(usize) -> String) {
    let mut file = BufWriter::new(fs::File::create(folder.join("long.csv")).unwrap());
    let note = "n".repeat(1000);
    writeln!(file, "size,day,bill,note").unwrap();
    (0..rows).for_each(|row| writeln!(file, "{},{},{note}", size_and_day(row), row % 90).unwrap());
}

fn predict(folder: &Path, flags: &[&str]) -> (String, String) {
    succeed(Command::new(KINDLING).current_dir(folder).args(["predict", "model.kindling", "long.csv"]).args(flags))
}

fn succeed(command: &mut Command) -> (String, String) {
    let Output { status, stdout, stderr } = command.output().unwrap();
    let [out, messages] = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(status.success(), "{messages}");
    (out, messages)
}

#[test]
fn what_one_piece_proves_holds_for_the_others() {
    let folder = trained("proofs", "");
    // Only the last row shows that days come first, and the first piece's only size is a word.
    write_long(&folder, 20_000, |row| match row {
        5 => "huge,02/03/2024".into(),
        ..17_000 => format!(",{:02}/03/2024", row % 12 + 1),
        19_999 => "4,25/03/2024".into(),
        _ => format!("{},05/07/2024", row % 23),
    });
    let ((pieces, messages), (whole, _)) = (predict(&folder, &[]), predict(&folder, &["--whole"]));
    assert!(pieces == whole && pieces.lines().count() == 20_001);
    assert!(messages.contains("“huge” in row 6"), "{messages}");

    let errors = pieces.lines().skip(1).zip(0..).map(|(line, row)| line.parse::<f64>().unwrap() - f64::from(row % 90));
    let rmse = (errors.map(|error| error * error).sum::<f64>() / 20_000.0).sqrt();
    let score = format!("RMSE {}.", kindling_recipe::words::number(rmse));
    assert!(messages.contains("Over 20,000 rows") && messages.contains(&score), "{score} {messages}");
    fs::remove_dir_all(folder).unwrap();
}

#[test]
fn a_model_that_looks_at_earlier_rows_gets_the_whole_file() {
    let folder = trained("lags", r#"{"type": "lag", "columns": ["size"], "steps": [1]}"#);
    write_long(&folder, 17_000, |row| {
        format!("{},{}-{:02}-{:02}", row % 23, 2025 + row / 336, row / 28 % 12 + 1, row % 28 + 1)
    });
    assert!(predict(&folder, &[]) == predict(&folder, &["--whole"]));
    fs::remove_dir_all(folder).unwrap();
}

/// Elsewhere the limit is not enforced.
#[cfg(target_os = "linux")]
#[test]
fn a_file_larger_than_memory_is_scored() {
    let folder = trained("capped", "");
    write_long(&folder, 70_000, |row| format!("{},2024-{:02}-09", row % 23, row % 12 + 1));
    let within_60_megabytes = |flag: &str| {
        let mut shell = Command::new("sh");
        let script = format!("ulimit -c 0; ulimit -d 60000; exec \"$0\" predict model.kindling long.csv {flag}");
        shell.current_dir(&folder).args(["-c", &script, KINDLING]);
        shell
    };
    assert!(!within_60_megabytes("--whole").output().unwrap().status.success());
    let (pieces, _) = succeed(&mut within_60_megabytes(""));
    // The rows repeat after 23 × 12, and so must their predictions.
    let (first, _) = predict(&folder, &["--whole", "--max-rows", "276"]);
    assert!(pieces.lines().skip(1).eq(first.lines().skip(1).cycle().take(70_000)));
    fs::remove_dir_all(folder).unwrap();
}
