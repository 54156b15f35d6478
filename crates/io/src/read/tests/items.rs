use kindling_recipe::read::Format;
use kindling_table::ItemSeparator;

use super::*;
use crate::read_like;

const SHOP: &str = "oat milk,bread,jam\nbread\ntea,oat milk\njam,bread,tea,eggs\neggs,jam\n";

#[track_caller]
fn lists(name: &str, content: &str) -> Vec<Vec<String>> {
    let found = attempt(name, content, "{}").unwrap();
    assert_eq!(found.is_sure().reading.used.format, Some(Format::Items), "{content}");
    assert_eq!(attempt(name, content, r#"{"format": "items"}"#).unwrap().csv(), found.csv());
    let cells: Vec<_> = (0..found.table.rows()).flat_map(|row| found.table.columns()[0].text(row)).collect();
    let between = ItemSeparator::of(cells.iter().map(AsRef::as_ref));
    let items = |cell| between.split(cell).into_iter().filter(|item| !item.is_empty()).map(String::from).collect();
    cells.iter().map(AsRef::as_ref).map(items).collect()
}

#[test]
fn baskets_are_read_however_they_were_saved() {
    let wanted: Vec<Vec<&str>> = SHOP.lines().map(|line| line.split(',').collect()).collect();
    let each_line = |write: &dyn Fn(&[&str]) -> String| wanted.iter().map(|items| write(items) + "\n").collect();
    for content in [
        SHOP.into(),
        SHOP.replace(',', ";").replace('\n', "\r\n"),
        SHOP.replace(',', "\t").replace('\n', "\r"),
        SHOP.replace(',', " > "),
        format!("```csv\n{SHOP}```\n"),
        format!("# a week\n\nProducts\n{SHOP},,\n"),
        each_line(&|items| items.join(",") + &",".repeat(4 - items.len())),
        each_line(&|items| format!("\"{}\"", items.join(","))),
        each_line(&|items| format!("\"{}\"", items.join("\", \""))),
        each_line(&|items| format!("['{}']", items.join("', '"))),
    ] {
        assert_eq!(lists("a.csv", &content), wanted, "{content}");
    }
}

#[test]
fn a_title_is_no_basket_but_a_rare_item_is() {
    let baskets = |first: &str, rest: &str| {
        let found = attempt("a.csv", format!("{first}\n{}", rest.repeat(5)), r#"{"format": "items"}"#);
        found.unwrap().table.rows()
    };
    for title in ["Corner shop sales", "Item 1,Item 2,Item 3", "Item(s)", "Orders, March"] {
        assert_eq!(baskets(title, SHOP), 25, "{title}");
    }
    assert_eq!(baskets("Sales", "1 2\n2 3 4\n"), 10);
    for basket in ["caviar", "caviar,wild rice", "oat milk", "paper products,tea"] {
        assert_eq!(baskets(basket, SHOP), 26, "{basket}");
    }
    assert_eq!(baskets("wild rice", &format!("{SHOP}x")), 27, "another basket is as strange");
    assert_eq!(baskets("page 9,page 8", "page 1,page 2\npage 2\n"), 11);
}

#[test]
fn a_quoted_item_may_hold_the_separator() {
    assert_eq!(
        ItemSeparator::COMMAS.split("\"salt, fine\" ,'til dawn,5\" nail"),
        ["salt, fine", "'til dawn", "5\" nail"]
    );
}

#[test]
fn codes_are_read_when_ragged_or_sorted() {
    assert_eq!(lists("a.dat", "0 1 2 \n3 \n1 4 \n2 3 4 5 \n")[0], ["0", "1", "2"]);
    let even: String = (0..30).map(|row| format!("{} 3 5 {} 11\n", 1 + row % 2, 7 + row % 3)).collect();
    assert_eq!(lists("a.dat", &even).len(), 30);
}

#[test]
fn a_header_names_the_items() {
    let listed = "% Pages:\r\n\r\nhome news sport\r\n\r\n% Sequences:\r\n\r\n1 1 \r\n2 \r\n3 2 1 \r\n1 \r\n";
    assert_eq!(lists("a.seq", listed), [&["home", "home"][..], &["news"], &["sport", "news", "home"], &["home"]]);
    let spmf = "@CONVERTED_FROM_TEXT\n@ITEM=1=oat milk\n@ITEM=2=salt, fine\n@ITEM=-1=|\n1 2 -1 3 -1 -2\n";
    assert_eq!(lists("a.txt", spmf), [["oat milk", "salt, fine", "-1", "3", "-1", "-2"]]);
    assert_eq!(lists("a.txt", "1 2 -1 3 -1 -2\n2 -1 1 3 -1 -2\n").len(), 2);
}

#[test]
fn time_stamps_and_utilities_are_no_items() {
    assert_eq!(lists("a.txt", "<0> 1 -1 <4> 2 3 -1 -2\n"), [["1", "-1", "2", "3", "-1", "-2"]]);
    assert_eq!(lists("a.txt", "1 2 3:30:5 10 15\n2:5:5\n"), [&["1", "2", "3"][..], &["2"]]);
    assert_ne!(csv("12:30:30\n13:15:15\n14:00:00\n").reading.used.format, Some(Format::Items));
}

#[test]
fn ragged_tables_and_prose_are_not_baskets() {
    let remarks = ["good", "slow, but good", "bad, slow, dear"];
    let unquoted: String = (0..40).map(|row| format!("{row},{},yes\n", remarks[row % 3])).collect();
    let speech =
        |row: usize| format!("2001,\"By May 1, 2001, {}{}\"\n", "we shall grow ".repeat(40), ", too".repeat(row % 4));
    let sentences = ["the cat sat", "a cat sat on the mat", "the mat sat on a cat too", "on the cat sat a"];
    for content in [
        &format!("text\n{}", (0..80).map(|row| format!("{}\n", sentences[row % 4])).collect::<String>()),
        &format!("year,speech\n{}", (0..40).map(speech).collect::<String>()),
        "name,pet,city\nAnn,cat\nBo,dog,Oslo\nCy\nDi,cat,Oslo\nEd,dog\n",
        "Ann,cat\nBo,dog,Oslo\nCy\nDi,cat,Oslo\nEd,dog\n",
        "1.5,2\n2,1.5,3\n3\n1.5,3,2,2\n2,3\n",
        "Well, yes\nNo\nIt was fine, I think, really\nGood, if slow\nOne, two, three, four\n",
        "1,a|b|c\n2,b|c\n3,c|a|b|d\n4,d|b\n5,a|c|b\n",
        "1 2\n2 3\n1 3\n3 4\n4 1\n",
        &format!("id,remark,paid\n{unquoted}"),
    ] {
        assert_ne!(csv(content).reading.used.format, Some(Format::Items), "{content}");
    }
}

#[test]
fn a_file_without_the_expected_columns_may_be_baskets() {
    let expected = Expected { types: [("order".into(), ColumnType::Id)].into(), ..Expected::default() }.or_items();
    let rows = |content: &str| {
        read_like(&[&Bytes::new("a.csv", content)], &ReadOptions::default(), &expected, &mut |_| {}).unwrap().0.rows()
    };
    assert_eq!(["tea,jam\n", "order,item\n1,tea\n", "items\n\"tea,jam\"\n"].map(rows), [1; 3]);
}
