//! Folders of parts, and of documents.

use super::archives::zip;
use super::*;
use crate::group_files;

#[test]
fn parts_are_one_table_that_is_typed_as_a_whole() {
    let folder = zip(&[
        ("t/_SUCCESS", ""),
        ("t/city=S%C3%A3o%20Paulo/part-00000.csv", "day,n\n01/02/2024,1\n"),
        ("t/city=S%C3%A3o%20Paulo/part-00001.csv", "day,n\n"),
        ("t/city=__HIVE_DEFAULT_PARTITION__/part-00000.csv", "n,day,more\n2,30/03/2024,x\n"),
        ("t/city=Oslo/part-00000.csv", ""),
    ]);
    let wanted = "day,n,city,more\n2024-02-01,1,São Paulo,\n2024-03-30,2,,x\n";
    csv(&folder).is(wanted).is_sure().says("from 4 parts, with “city”");
    csv_with(&folder, r#"{"max_rows": 1, "date_order": "day_first"}"#).is("day,n,city\n2024-02-01,1,São Paulo\n");
    csv(zip(&[("t/000000_0", "1\u{1}x\n2\u{1}y\n"), ("t/000001_0", "3\u{1}z\n")]))
        .is("column_1,column_2\n1,x\n2,y\n3,z\n");
    csv(zip(&[("part.10.csv", "a,b\n2,y\n"), ("part.2.csv", "a,b\n1,x\n")])).is("a,b\n1,x\n2,y\n");
}

#[test]
fn parts_that_were_replaced_are_left_out() {
    for marker in [
        ("t/_committed_2", r#"{"added":["part-00001.csv"],"removed":["part-00000.csv"]}"#),
        ("t/_delta_log/00000000000000000000.json", r#"{"remove":{"path":"part-00000.csv"}}"#),
    ] {
        let folder = zip(&[marker, ("t/part-00000.csv", "a,b\n1,old\n"), ("t/part-00001.csv", "a,b\n1,new\n")]);
        csv(folder).is("a,b\n1,new\n").is_sure().says("1 part that later writes replaced");
    }
}

#[test]
fn parts_of_different_tables_are_not_mixed() {
    let (large, small) = ("a,b\n1,x\n2,y\n", "c,d\n1,x\n");
    let two = zip(&[("w/a/part-00000.csv", large), ("w/b/part-00000.csv", small)]);
    csv(&two).is(large).doubts(&["“w/b”"]);
    csv_with(&two, r#"{"sheet": "w/b"}"#).is(small).is_sure();
    let mixed = zip(&[("part-00000.csv", large), ("part-00001.csv", small)]);
    assert!(refusal("a.zip", mixed).message.contains("none of the columns"));
    assert!(refusal("a.zip", zip(&[("part-00000", ""), ("part-00001", "")])).message.contains("None of its parts"));
}

fn documents(names: &str) -> Outcome {
    let content = |name: &str| if name.ends_with(".pdf") { "%PDF-1.7" } else { "Hi" };
    csv(zip(&names.split(',').map(|name| (name, content(name))).collect::<Vec<_>>()))
}

#[test]
fn labels_are_at_the_depth_that_every_branch_reaches() {
    documents("m/ham/1,m/spam/2023/1,m/spam/2024/1")
        .is("file,folder,text,label\nham/1,,Hi,ham\nspam/2023/1,2023,Hi,spam\nspam/2024/1,2024,Hi,spam\n");
    documents("test/neg/1,train/pos/1,train/pos/old/1,train/urls.txt")
        .is("file,folder,text,label\ntest/neg/1,test,Hi,neg\ntrain/pos/1,train,Hi,pos\ntrain/pos/old/1,train/old,Hi,pos\n")
        .says("“urls.txt” left out");
}

#[test]
fn no_document_is_left_out_unsaid() {
    documents("a/Letter to Mr. Smith,a/To Dr.Jones,b/1.txt,b/2.pdf,b/3.pdf,b/4.pdf")
        .is("file,text,label\na/Letter to Mr. Smith,Hi,a\na/To Dr.Jones,Hi,a\nb/1.txt,Hi,b\n")
        .says("3 files without plain text left out")
        .doubts(&["“b/2.pdf”"]);
    assert_eq!(documents("a.md,b.md,c.md,d.txt").table.rows(), 4);
}

#[test]
fn dropped_parts_and_loose_notes_are_grouped() {
    let groups = |names: &str| group_files(&names.split(' ').map(String::from).collect::<Vec<_>>());
    let warehouse = "w/a/_SUCCESS w/a/k=1/x.parquet w/a/k=2/y.parquet w/b/part-00000.csv w/b/_delta_log/0.json w/c.csv";
    assert_eq!(groups(warehouse), [vec![0, 1, 2], vec![3, 4], vec![5]]);
    assert_eq!(groups("a.txt b.md t.csv c.txt"), [vec![0, 1, 3], vec![2]]);
}
