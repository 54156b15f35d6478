use super::*;

const CLEAN: &str = "city,size,cost\nOslo,1,2.5\nRome,3,4.5\nLima,5,6.5\n";

#[test]
fn what_is_above_the_header_is_skipped_and_said() {
    for above in [
        "Sales\n",
        "Sales,,\n,,\n",
        "Sales, March 2024\nMade by Ann\n\n",
        "Exported:,2024-03-30,\nBy:,Ann,\n",
        "# one, two, three\n#\n# four\n",
    ] {
        csv(format!("{above}{CLEAN}")).is(CLEAN).is_sure().notes("titles or comments");
    }
}

#[test]
fn what_is_below_the_table_is_skipped_and_said() {
    for below in
        ["Total,9,13.5\n", "\nTOTAL:,9,\n\nFigures are rounded\n", "Source: the city,,\n", "\nMade by Ann, 2024\n"]
    {
        csv(format!("{CLEAN}{below}")).is(CLEAN).is_sure().says("left out");
    }
}

#[test]
fn last_rows_that_are_data_stay() {
    for last in ["Total Recall,7,8.5\n", "Bern,,\n", "Total,7,8.5\nBern,1,1.5\nTotal,1,1.5\n"] {
        let text = format!("{CLEAN}{last}");
        csv(&text).is(&text);
    }
}

#[test]
fn units_empty_rows_comments_and_repeated_headers_are_skipped() {
    csv(CLEAN.replace("cost\n", "cost\n,m²,EUR\n")).is(CLEAN).notes("units");
    csv(CLEAN.replace("Rome", "\n,,\nRome")).is(CLEAN).notes("2 empty rows");
    csv(CLEAN.replace("Rome", "# checked\nRome")).is(CLEAN).notes("1 comment");
    csv(CLEAN.replace("Rome", "city,size,cost\nRome")).is(CLEAN).notes("repeated header");
    let absent = "name,a,b\nAnn,absent,absent\nBo,1,2\nCy,3,4\n";
    csv(absent).is(absent);
}

#[test]
fn a_missing_header_is_noticed() {
    csv("1,x\n2,y\n").is("column_1,column_2\n1,x\n2,y\n").is_sure();
    csv("ham\nspam\nham\n").is("column_1\nham\nspam\nham\n");
    csv("#f00,1\n#0f0,2\n").is("column_1,column_2\n\"#f00\",1\n\"#0f0\",2\n");
    csv("# x,y\n1,2\n3,4\n").is("x,y\n1,2\n3,4\n");
    csv("#,y\n1,2\n3,4\n").is("\"#\",y\n1,2\n3,4\n");
}

#[test]
fn an_unclear_header_is_doubted_and_can_be_set() {
    let years = "land,2019,2020\nPeru,5,7\nChile,6,8\n";
    csv(years).is(years).doubts(&["header row to 0"]);
    csv_with(years, r#"{"header_row": 1}"#).is(years).is_sure();
    csv_with(years, r#"{"header_row": 0}"#).is(&format!("column_1,column_2,column_3\n{years}"));
    csv_with(years, r#"{"header_row": 2}"#).is("Peru,5,7\nChile,6,8\n");
    assert!(attempt("a.csv", years, r#"{"header_row": 9}"#).err().unwrap().message.contains("before line 9"));
}

#[test]
fn blank_and_repeated_names_get_new_ones() {
    csv(",a,a,a_2\n0,1,2,3\n").is("column_1,a,a_3,a_2\n0,1,2,3\n").notes("“a_3”");
    csv(",value\n0,5\n1,7\n").is("column_1,value\n0,5\n1,7\n");
    csv("a b\n\"r1\" 1 2\n\"r2\" 3 4\n\"r3\" 5 6\n")
        .is("column_1,a,b\nr1,1,2\nr2,3,4\nr3,5,6\n")
        .doubts(&["one name fewer"]);
}

#[test]
fn ragged_rows_lose_no_cell() {
    csv("a,b,c\n1,2\n3,4,5\n6,7,8,9\n")
        .is("a,b,c,column_4\n1,2,,\n3,4,5,\n6,7,8,9\n")
        .doubts(&["Line 2 has 2 cells"])
        .doubts(&["Line 4 has 4 cells"]);
}

#[test]
fn the_summary_is_one_line() {
    let found = csv(b"Werte\r\n\r\nTag;Gr\xf6\xdfe\r\n30.03.2024;3,5\r\n");
    let wanted = "Read as Windows-1252 with semicolons; decimal commas; day-first dates; column names on line 3; 1 row of titles left out.";
    assert_eq!(found.reading.summary, wanted);
}
