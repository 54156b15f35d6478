mod meanings;

use kindling_io::{CsvStyle, to_csv};
use kindling_recipe::explore::SQL_FUNCTIONS;
use kindling_recipe::read::ColumnType::{self, Category, Date, Id, Number};
use kindling_table::samples::{column, customers, kinds, numbers, table};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::*;

fn csv(table: &Table) -> String {
    to_csv(table, CsvStyle::Exact)
}

fn run(sql: &str) -> Result<Table> {
    query(sql, &[("customers", &customers())], &mut |_| {})
}

/// The cells of the first column, between bars.
fn cells(sql: &str) -> String {
    let result = run(sql).unwrap_or_else(|error| panic!("{sql}: {error}"));
    let first = &result.columns()[0];
    (0..first.len()).map(|row| first.text(row).unwrap_or_default()).collect::<Vec<_>>().join("|")
}

fn assert_refused(sql: &str, wanted: &str) {
    let message = run(sql).unwrap_err().message;
    assert!(message.contains(wanted), "{sql}: {message}");
}

#[test]
fn a_table_comes_back_unchanged() {
    for sql in
        ["select * from customers", "/* all */ with c as materialized (select * from Customers) select * from c;"]
    {
        let result = run(sql).unwrap();
        assert_eq!((csv(&result), kinds(&result)), (csv(&customers()), kinds(&customers())));
    }
    assert_eq!(kinds(&run("select * from customers where 0").unwrap()), kinds(&customers()));
}

#[test]
fn computed_columns_get_types_and_distinct_names() {
    let result =
        run("select max(joined) a, '007' A, 9007199254740993 a_2, 1.5 a, date(joined) from customers").unwrap();
    assert_eq!(kinds(&result), [Date, Category, Id, Number, Date]);
    assert_eq!(csv(&result), "a,A_3,a_2,a_4,date(joined)\n2024-05-07,007,9007199254740993,1.5,2024-05-07\n");
    assert_eq!(cells("values (1), ('x'), (null), (2.5)"), "1|x||2.5");
    assert_eq!(cells("select zip from customers where joined >= '2024-05-06 10:00'"), "00501|501");
}

#[test]
fn division_keeps_the_fraction_and_whole_numbers_stay_whole() {
    assert_eq!(csv(&run("select fee/2, fee || '/' as \"a/b\" from customers limit 1").unwrap()), "fee/2,a/b\n3.5,7/\n");
    assert_eq!(cells("select 1 + 6 / 4 * 2 -- or / not"), "4");
    assert_eq!(cells("select 1 / 0"), "");
}

#[test]
fn odd_names_stay_names() {
    let odd = table([numbers("a \"b\"", [1]), numbers("x.y", [2]), numbers("X.Y", [3]), numbers("select); --", [4])]);
    let sql = r#"select "a ""b""" + "x.y" + "X.Y_2" + "select); --" as sum from "my ""sales"".2024""#;
    assert_eq!(csv(&query(sql, &[("my \"sales\".2024", &odd)], &mut |_| {}).unwrap()), "sum\n10\n");
}

#[test]
fn only_one_reading_query_runs() {
    for sql in
        ["attach ':memory:' as b", "pragma temp_store = 1", "vacuum", "create table t(a)", "delete from customers"]
    {
        assert_refused(sql, "must be a SELECT");
    }
    assert_refused("with a as (select 1) delete from customers", "must be a SELECT");
    assert_refused("select 1; pragma temp_store = 1", "one query at a time");
    assert_refused("select load_extension('none')", "not authorized");
    assert_refused(" -- nothing", "empty");
}

#[test]
fn mistakes_are_explained() {
    assert_refused("select * from custmers", "no table “custmers”. Did you mean “customers”?");
    assert_refused("select c.joind from customers c", "Did you mean “joined”?");
    assert_refused("select \"fees\" from customers", "no column “fees”. Did you mean “fee”?");
    assert_refused("select medain(fee) from customers", "Did you mean “median”?");
    assert_refused("select split(name) from customers", "Write split(text, separator).");
    assert_refused("select fee,\nfrom customers", "at “from” on line 2");
    assert_refused("select 'a", "quotation mark");
    assert_refused("select fee from customers where count(*) > 1", "HAVING");
    assert_refused("select 'a' regexp '('", "“(” is not a regular expression (unclosed group)");
    assert_refused("select sqrt(plan) from customers", "needs a number but got “b”");
    assert_refused("select list_length('a')", "not a list");
    assert_refused("select percentile(fee, 101) from customers", "0 to 100");
    assert_refused("select ?", "placeholder");
}

#[test]
fn what_is_too_large_is_refused() {
    assert_refused("select zeroblob(1e8)", "longer than 50 MB");
    let wide = table((0..=MAX_COLUMNS).map(|place| numbers(&format!("c{place}"), [1])).collect::<Vec<_>>());
    let run = |sql| query(sql, &[("wide", &wide)], &mut |_| {});
    assert!(run("select c1 from wide").unwrap_err().message.contains("2,001 columns"));
    assert!(run("select 1").is_ok());
    let endless = "with recursive n(i) as (select 1 union all select i + 1 from n) select i from n";
    assert!(query_within(endless, &[], Meanings::Inferred, 1_000).unwrap_err().message.contains("Add a LIMIT"));
}

#[test]
fn functions_give_known_answers() {
    for (call, wanted) in [
        ("'abc' regexp '^a.c$'", "1"),
        ("regexp_extract('Heat (1995)', '\\((\\d+)\\)')", "1995"),
        ("regexp_extract('ab', '(a)(b)', 0)", "ab"),
        ("regexp_extract('ab', 'x')", ""),
        ("regexp_extract_all('né 1, où 22', '\\pL+')", r#"["né","où"]"#),
        ("regexp_replace('a-b c-d', '(\\w)-(\\w)', '$2_$1$$')", "b_a$ d_c$"),
        ("regexp_split('a, b;c', '[,;] ?')", r#"["a","b","c"]"#),
        ("split('a,,b', ',') || split('', ',') || split('ab', '')", r#"["a","","b"][]["a","b"]"#),
        ("split(null, ',')", ""),
        ("list_length('[1,[2,3]]')", "2"),
        ("list_element('[1,2,3]', 1) || list_element('[1,2,\"c\"]', -1)", "1c"),
        ("coalesce(list_element('[1]', 0), list_element('[1]', 2), list_element('[1]', -2))", ""),
        ("list_contains(split('1,2', ','), 2) || list_contains('[1.0]', 1) || list_contains('[12]', 1)", "110"),
        ("list_join(list_sort(list_distinct('[\"b\",10,9,null,\"a\",9]')), '-')", "9-10-a-b"),
        ("floor(-1.5) || ' ' || pow(2, 10) || ' ' || log(2, 8) || ' ' || mod(7.5, 2)", "-2 1024 3 1.5"),
        ("coalesce(ln(0), sqrt(-1))", ""),
        ("collect_list(plan) from customers", r#"["b","NA","b","a"]"#),
        ("group_concat(value, '') from json_each(split('a b', ' '))", "ab"),
        ("median(round(fee)) from customers", "3.5"),
        ("percentile(column1, 25) from (values (1), (2), (3), (4))", "1.75"),
        ("round(stddev(column1), 6) from (values (1), (2), (3), (4))", "1.290994"),
        ("variance(1)", ""),
        ("median(column1) over (rows 1 preceding) from (values (1), (3), (null), (9))", "1|2|3|9"),
    ] {
        assert_eq!(cells(&format!("select {call}")), wanted, "{call}");
    }
    assert_eq!(cells("select random() from customers"), cells("select random() from customers"));
}

#[test]
fn every_listed_function_exists() {
    for (signature, _) in SQL_FUNCTIONS {
        let call =
            if signature.starts_with("json_each") { &format!("count(*) from t, {signature}") } else { *signature };
        let values = "(values ('a', 'a', 'b', ',', '[1]', 1, 1, 1, 2, 50))";
        let names = "text, pattern, replacement, separator, list, place, value, x, y, percent";
        let from = if call.contains(" from ") { "" } else { "from t" };
        assert_eq!(
            run(&format!("with t({names}) as {values} select {call} {from}")).map(|t| t.rows()),
            Ok(1),
            "{call}"
        );
    }
}

/// Adding 0 to a condition hides it from the lookups.
#[test]
fn lookups_find_the_rows_that_a_scan_finds() {
    let mut generator = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut random = |name: &str, kind: ColumnType, choices: &[&str]| {
        let cells: Vec<_> =
            (0..40).map(|_| choices[generator.random_range(0..choices.len() as u32) as usize]).collect();
        column(name, kind, &cells.join("|"))
    };
    let texts = ["1", "01", "1.0", "2.5", "1e1", "é", "É", "a", "A", "a ", "", "9007199254740993"];
    let mixed = table([random("n", Number, &["1", "2.5", "10", "0", ""]), random("t", Id, &texts)]);
    for condition in [
        "a.n = b.n",
        "a.n = b.t",
        "a.t = b.t and a.n = b.n",
        "a.t is b.t",
        "a.t = b.t collate nocase",
        "a.t = b.t collate rtrim",
        "a.n = b.n or a.t = b.t",
        "b.t in ('a', 'A', 1, '01') and a.n in ('1', 1, 1.0, 10)",
    ] {
        let joined = |on: &str| {
            let sql = format!("select a.rowid, b.rowid from m a left join m b on {on} order by 1, 2");
            csv(&query(&sql, &[("m", &mixed)], &mut |_| {}).unwrap())
        };
        assert_eq!(joined(condition), joined(&format!("({condition}) + 0")), "{condition}");
    }
}

#[test]
fn a_join_does_not_visit_every_pair() {
    let rows = table([
        numbers("id", (0..2_000).map(|id| if id < 1_000 { id.into() } else { f64::NAN })),
        numbers("kind", (0..2_000).map(|id| id % 2)),
    ]);
    let connection = connect(&[("t", &rows)], Meanings::Inferred).unwrap();
    let sql = "select count(*) from t a, t b, t c where a.id = b.id and b.id = c.id and a.kind = 1 and c.kind = 1";
    let mut statement = connection.prepare(sql).unwrap();
    assert_eq!(statement.query_one([], |row| row.get(0)), Ok(500));
    assert!(statement.get_status(rusqlite::StatementStatus::VmStep) < 100 * 2_000);
}
