use kindling_testing::table;

use super::*;

const FILMS: &str =
    "row,genre,film_id,title\n1,Drama,2,Heat\n2,Drama,1,The Wheat Field\n3,Crime,3,Heat\n4,Crime,9,Up\n";

fn ids(texts: &[&str]) -> Ids {
    texts.iter().map(|&id| id.to_owned()).collect()
}

#[test]
fn a_column_of_any_type_gives_codes() {
    let rows = table("number,word,day\n7,b,2024-01-02\n,,2024-01-02\n3,a,\n7.0,b,2024-01-01\n");
    let read = |name| Ids::read(rows.column(name).unwrap());
    assert_eq!(read("number").0.iter().collect::<Vec<_>>(), ["7", "3"]);
    assert_eq!([read("number").1, read("word").1], [[0, Ids::NONE, 1, 0]; 2]);
    assert_eq!(read("day").1, [0, 0, Ids::NONE, 1]);
    assert_eq!(ids(&["5", "7.0"]).codes_in(rows.column("number").unwrap()), [1, Ids::NONE, Ids::NONE, 1]);
}

#[test]
fn names_are_found_told_apart_and_searched() {
    let (films, ids) = (table(FILMS), ids(&["1", "2", "3", "77"]));
    let listing = ItemTable::find(&films, [&None, &None], &ids).unwrap();
    let items = Items::new(ids, Some(&listing));
    assert_eq!([0, 1, 2, 3].map(|code| items.name(code)), ["The Wheat Field", "Heat [2]", "Heat [3]", "77"]);
    let found = |typed| items.find(typed, |code| [9, 1, 5, 0][code as usize]).into_iter().map(|pick| pick.key);
    assert!(found(" HEAT").eq(["3", "2", "1"]));
    assert!(found("field the").eq(["1"]));
    assert!(found("").eq(["1", "3", "2", "77"]));
}

#[test]
fn a_table_without_the_items_is_refused() {
    let error = ItemTable::find(&table(FILMS), [&None, &None], &ids(&["milk"])).err().unwrap();
    assert!(error.message.contains("none of the items, such as “milk”"), "{error}");
}

#[test]
fn names_in_two_letter_cases_become_one_and_codes_are_found_without_their_zeros() {
    let (mut from, mut to) = ([0, 1, Ids::NONE], [2, 2, 3]);
    let merged = ids(&["ann", "007", "Ann", "7b"]).with_spellings_merged([&mut from, &mut to]);
    assert_eq!((merged.iter().collect::<Vec<_>>(), from, to), (vec!["Ann", "007", "7b"], [0, 1, Ids::NONE], [0, 0, 2]));
    assert_eq!(["ANN", "7.0", "70"].map(|id| merged.code(id)), [Some(0), Some(1), None]);
}
