use std::io::Write;
use std::process::{Child, Command, Output, Stdio};

fn start(arguments: &[&str], input: &str) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_kindling"));
    let mut child =
        command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    child
}

/// The exit code, standard output and standard error.
fn finish(child: Child) -> (Option<i32>, String, String) {
    let Output { status, stdout, stderr } = child.wait_with_output().unwrap();
    (status.code(), String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap())
}

#[test]
fn doubts_are_warnings_that_flags_settle() {
    let table = "day\tzip\n01/02/2024\t501\n";
    let (code, out, warnings) = finish(start(&["convert", "-"], table));
    assert_eq!((code, out.as_str()), (Some(0), "day,zip\n2024-01-02,501\n"));
    assert!(warnings.starts_with("Warning: In “day”"), "{warnings}");

    let (_, out, warnings) = finish(start(&["inspect", "-", "--date-order", "day_first", "--type", "zip=id"], table));
    let found: serde_json::Value = serde_json::from_str(&out).unwrap();
    assert_eq!(found["columns"][1], serde_json::json!({ "name": "zip", "type": "id", "missing": 0 }));
    assert_eq!(warnings, "");
}

#[test]
fn a_folder_is_a_table() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("reviews");
    for (label, text) in [("pos", "Good"), ("neg", "Dull")] {
        std::fs::create_dir_all(folder.join(label)).unwrap();
        std::fs::write(folder.join(label).join("1.txt"), text).unwrap();
    }
    let (_, out, _) = finish(start(&["convert", folder.to_str().unwrap()], ""));
    assert_eq!(out, "file,text,label\nneg/1.txt,Dull,neg\npos/1.txt,Good,pos\n");
}

#[test]
fn every_failure_exits_with_1_and_a_message() {
    for arguments in
        [&[][..], &["inspekt"], &["inspect", "no-such.csv"], &["inspect", "-"], &["convert", "-", "--decimal=x"]]
    {
        let (code, out, message) = finish(start(arguments, ""));
        assert!(code == Some(1) && out.is_empty() && !message.is_empty(), "{arguments:?}: {code:?} {message}");
    }
}

#[test]
fn a_closed_pipe_is_quiet() {
    let mut child = start(&["convert", "-"], &"1234567,1234567\n".repeat(20_000));
    drop(child.stdout.take());
    assert_eq!(finish(child), (Some(0), String::new(), String::new()));
}

#[test]
fn pdfs_and_pictures_are_named_and_sent_to_the_page() {
    for (start_of_file, what) in [("%PDF-1.7\n", "a PDF"), ("II*\0\x08\0\0\0", "a picture"), ("GIF89a", "a picture")] {
        let (code, _, error) = finish(start(&["inspect", "-"], start_of_file));
        assert_eq!(code, Some(1));
        assert!(error.contains(&format!("It is {what}, not a table. Kindling's page")), "{error}");
    }
}
