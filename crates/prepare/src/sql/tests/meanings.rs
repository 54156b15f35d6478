use super::*;

fn orders() -> Table {
    table([
        numbers("id", [1, 2, 3, 4, 5]),
        column("paid", Category, "yes|no|Yes|yes|"),
        column("price", Category, "1,204.50|95|TBD|2,000|300"),
        column("cost", Category, "1.200|9,5|offen|2.000,5|30"),
        column("city", Category, "Örebro|Évora|ÖREBRO|Bath|Тула"),
        column("ordered", Date, "2024-01-03|2024-01-31|2023-12-30|2024-02-01|"),
        column("shipped", Date, "2024-01-13|2024-02-04|2024-01-01|2024-02-09|"),
        column("paid_at", Date, "2024-01-31 09:00:00|2024-01-31 18:00:00|2024-01-30 00:00:00|2024-02-01 12:00:00|"),
        column("due", Category, "31/01/2024|open|15/02/2024||"),
        column("zip", Id, "00501|501|90210|A1|"),
    ])
}

/// The cells of the first column between bars, or the complaint.
fn answer(sql: &str) -> String {
    match query(sql, &[("orders", &orders())], &mut |_| {}) {
        Ok(result) => joined(&result.columns()[0]),
        Err(error) => error.message,
    }
}

fn joined(column: &Column) -> String {
    (0..column.len()).map(|row| column.text(row).unwrap_or_default()).collect::<Vec<_>>().join("|")
}

fn assert_values(cases: &[(&str, &str)]) {
    for (value, wanted) in cases {
        assert_eq!(answer(&format!("select {value} from orders")), *wanted, "{value}");
    }
}

fn assert_rows(cases: &[(&str, &str)]) {
    for (rest, wanted) in cases {
        assert_eq!(answer(&format!("select id from orders {rest}")), *wanted, "{rest}");
    }
}

#[test]
fn yes_and_no_are_truth_values() {
    assert_values(&[
        ("paid", "yes|no|Yes|yes|"),
        ("sum(paid)", "3"),
        ("avg(paid)", "0.75"),
        ("count(*) filter (where paid)", "3"),
        ("case when paid then 'a' when not paid then 'b' else 'c' end", "a|b|a|a|c"),
        ("case paid when true then 'a' else 'b' end", "a|b|a|a|b"),
        ("iif(paid, id, 0)", "1|0|3|4|0"),
        ("cast(paid as integer) + cast(paid as boolean)", "2|0|2|2|"),
        ("paid || '!'", "yes!|no!|Yes!|yes!|"),
    ]);
    assert_rows(&[
        ("where paid", "1|3|4"),
        ("where paid = true and id > 1", "3|4"),
        ("where paid = 'yes'", "1|3|4"),
        ("where paid in ('false', 'maybe')", "2"),
        ("where paid <> 1", "2"),
        ("where paid is not true", "2|5"),
        ("where not coalesce(paid, 'no')", "2|5"),
    ]);
}

#[test]
fn a_word_among_numbers_is_missing() {
    assert_values(&[
        ("sum(price)", "3599.5"),
        ("max(price) - min(price)", "1905"),
        ("-cost", "-1200|-9.5||-2000.5|-30"),
        ("cast(price as real)", "1204.5|95||2000|300"),
        ("to_number(zip)", "501|501|90210||"),
    ]);
    assert_rows(&[
        ("where price > 100", "1|4|5"),
        ("where price between '90' and 300", "2|5"),
        ("where price < cost", "4"),
        ("where price = 2000 or price = 'TBD'", "3|4"),
        ("where price <> 95", "1|3|4|5"),
        ("where 2000 in (select price from orders o where o.id = orders.id)", "4"),
        ("order by price desc", "4|1|5|2|3"),
        ("where zip = 501", "2"),
    ]);
    assert_eq!(answer("select price from orders order by 1"), "TBD|95|300|1,204.50|2,000");
}

#[test]
fn a_key_with_a_word_in_it_is_left_for_the_lookup() {
    let keys = table([numbers("n", [1, 2, 3]), column("key", Id, "2|guest|1.0")]);
    let sql = "select b.n from t a left join t b on a.n = b.key";
    assert_eq!(rewrite(sql, &|_| Meanings::Inferred.fields(&keys)).unwrap(), sql);
    assert_eq!(joined(&query(sql, &[("t", &keys)], &mut |_| {}).unwrap().columns()[0]), "3|1|");
}

#[test]
fn an_empty_column_may_stand_for_dates() {
    let open = table([column("ordered", Date, "2024-01-03"), column("shipped", Number, "")]);
    let sql = "select count(shipped - ordered) + count(shipped > '2024-01-01') from t";
    assert_eq!(joined(&query(sql, &[("t", &open)], &mut |_| {}).unwrap().columns()[0]), "0");
}

#[test]
fn letter_case_is_known_in_every_script() {
    assert_values(&[("lower(city)", "örebro|évora|örebro|bath|тула"), ("max(upper('straße'))", "STRASSE")]);
    assert_rows(&[
        ("where city like 'ör%'", "1|3"),
        ("where city not like '_УЛА'", "1|2|3|4"),
        ("where city = 'örebro' collate nocase", "1|3"),
        ("where id = 1 and 'ΟΔΟΣ 5%' like 'οδος 5!%' escape '!'", "1"),
    ]);
}

#[test]
fn like_agrees_with_sqlite_on_ascii() {
    let mut generator = Xoshiro256PlusPlus::seed_from_u64(2);
    let mut random = |name| {
        let mut sign = || ["a", "A", "b", "%", "%", "_", "!", ""][generator.random_range(0..8_u32) as usize];
        let cells: Vec<_> = (0..3_000).map(|_| [sign(), sign(), sign(), sign()].concat()).collect();
        column(name, Id, &cells.join("|"))
    };
    let pairs = table([random("a"), random("b")]);
    let matches = |meanings| csv(&calculate("a like b, a like b escape '!'", &pairs, meanings).unwrap());
    assert_eq!(matches(Some(&[Meaning::Text; 2])), matches(None));
}

#[test]
fn dates_subtract_to_days_and_cast_to_days() {
    assert_values(&[
        ("shipped - ordered", "10|4|2|8|"),
        ("paid_at - ordered", "28.375|0.75|31|0.5|"),
        ("max(shipped) - min(date(ordered)) + 1", "42"),
        ("'1 Feb 2024' - ordered", "29|1|33|0|"),
        ("shipped - lag(shipped) over (order by id)", "|22|-34|39|"),
        ("1 + ordered - 2", "2024-01-02|2024-01-30|2023-12-29|2024-01-31|"),
        ("max(paid_at + 0.25)", "2024-02-01T18:00:00"),
        ("cast(paid_at as date)", "2024-01-31|2024-01-31|2024-01-30|2024-02-01|"),
        ("to_date(due) - ordered", "28||47||"),
        ("median(ordered)", "2024-01-17"),
        ("count(*) over (order by ordered range 4 preceding)", "1|1|2|1|2"),
        ("max(strftime('%d %H', '2024-01-31 23:00+08:00'))", "31 23"),
    ]);
}

#[test]
fn dates_compare_with_any_spelling() {
    assert_rows(&[
        ("where ordered = '31/01/2024'", "2"),
        ("where ordered in ('1/31/2024', 'Feb 1, 2024', 20240103)", "1|2|4"),
        ("where '2024-1-4' > ordered", "1|3"),
        ("where ordered = '2024-01'", "1|2"),
        ("where ordered <= 'January 2024'", "1|2|3"),
        ("where ordered < 2024", "3"),
        ("where ordered = 202402", "4"),
        ("where ordered = 'Q4 2023'", "3"),
        ("where ordered = '2024-W05'", "2|4"),
        ("where ordered = '2024-01-31 00:00:00'", "2"),
        ("where paid_at = '2024-01-31'", "1|2"),
        ("where paid_at > '2024-01-31'", "4"),
        ("where paid_at between '2024-01-31T10:00' and '2024-02-01'", "2|4"),
        ("where paid_at >= '2024-01-31 17:00+08:00'", "1|2|4"),
        ("where paid_at <= ordered", "2|4"),
        ("where cast(paid_at as date) = '2024-01-31'", "1|2"),
        ("where strftime('%m', ordered) = 1", "1|2"),
        ("where shipped <> '' and due is not null", "1|2|3"),
    ]);
}

#[test]
fn local_times_and_clocks_sort_by_time_and_come_back_as_they_were() {
    let shifts = table([
        column("at", Date, "2024-01-31T23:30:00-05:00|2024-02-01T06:00:00+08:00"),
        column("took", Number, "100:00:00|09:30:00"),
    ]);
    let run = |sql: &str| query(sql, &[("t", &shifts)], &mut |_| {}).unwrap();
    let all = run("select * from t");
    assert_eq!((csv(&all), kinds(&all)), (csv(&shifts), kinds(&shifts)));
    for (value, wanted) in [
        ("date(at)", "2024-01-31|2024-02-01"),
        ("at = '2024-01-31'", "1|0"),
        ("rank() over (order by at) || strftime('%H', at)", "106|223"),
        ("date(max(at))", "2024-01-31"),
        ("took > '20:00'", "1|0"),
        ("took = '9:30'", "0|1"),
        ("max(took)", "100:00:00"),
        ("sum(took) / 3600", "109.5"),
        ("max(date(at) + took)", "2024-02-04T04:00:00"),
    ] {
        assert_eq!(joined(&run(&format!("select {value} from t")).columns()[0]), wanted, "{value}");
    }
}

#[test]
fn meanings_follow_names_through_the_query() {
    for (sql, wanted) in [
        (
            "with a(x, y) as (select shipped, ordered from orders), b as (select * from a) select max(x - y) from b",
            "10",
        ),
        ("select sum(t.p) from (select o.paid p from orders as o union all select null) t", "3"),
        ("select sum(paid) from (select id * 2 as paid from orders)", "30"),
        ("select price p from orders where p > 1000", "1,204.50|2,000"),
        ("select max(\"shipped - ordered\") from (select shipped - ordered from orders)", "10"),
        ("select b.id from orders a left join orders b on b.ordered = a.ordered + 1 and b.paid where a.id = 2", "4"),
        ("select id from orders a where exists (select 1 from orders where ordered - a.shipped = 2)", "3"),
        (
            "with a(i, p, c) as (select * from (select id, paid from orders) \
             join (select id, price from orders) using (id)) select sum(p * c) from a",
            "3204.5",
        ),
        (
            "with recursive d(x) as (select '2024-02-28' union all select x + 1 from d where x < 'Mar 2024') \
             select x from d",
            "2024-02-28|2024-02-29|2024-03-01",
        ),
        ("select paid is distinct from true from orders limit 2", "0|1"),
        ("select sum(paid) over w from orders window v as (), w as (order by price) limit 2", "1|1"),
    ] {
        assert_eq!(answer(sql), wanted, "{sql}");
    }
}

#[test]
fn what_has_no_right_answer_is_refused_with_how_to_write_it() {
    for (value, wanted) in [
        ("ordered > '01/02/2024'", "'2024-02-01' or '2024-01-02'"),
        ("ordered > 2024-01-15", "single quotes"),
        ("ordered = 'soon'", "IS NULL"),
        ("sum(ordered)", "strftime('%Y', ordered)"),
        ("cast(ordered as integer)", "is a date, not a number"),
        ("1 - ordered", "is a date, not a number"),
        ("ordered + shipped", "number of days"),
        ("due > ordered", "got “open”. Write to_date(x)"),
        ("city > 100", "got “Örebro”. Write to_number(x)"),
        ("year(ordered)", "strftime('%Y', x)"),
        ("extract(year from ordered)", "strftime('%Y', x)"),
        ("datediff(shipped, ordered)", "later - earlier"),
        ("ordered + interval '1 day'", "x + 7"),
        ("ordered + interval 1 day", "x + 7"),
        ("(ordered > date '2024-01-31')", "single quotes"),
        ("paid_at::date", "CAST(x AS type)"),
        ("(city ilike 'a')", "LIKE, which"),
        (&format!("{}1{}", "(".repeat(300), ")".repeat(300)), "nested too deeply"),
    ] {
        let message = answer(&format!("select {value} from orders"));
        assert!(message.contains(wanted), "{value}: {message}");
    }
}

/// A truth value that is held as text must give what 1 and 0 give in plain SQLite, wherever it stands.
#[test]
fn random_expressions_keep_their_precedence() {
    fn random(generator: &mut Xoshiro256PlusPlus, depth: u32) -> String {
        const LEAVES: &str = "(a*1);-a;(not b);(b and 1);n;2;1e-1;0x1e;null";
        const SHAPES: &str = "# + #;#-#;# * #;# / #;# % #;# < #;# = #;# is not #;# and #;# or #;not #;(#);- #;# & #;\
            # between (#) and #;# not in (#, #);case when # then # else # end;coalesce(#, #);# notnull;# not null;\
            cast(# as int);(select #);# in (select #);abs(#) /* ( */";
        let choices: Vec<_> = if depth == 0 { LEAVES } else { SHAPES }.split(';').collect();
        let shape = choices[generator.random_range(0..choices.len() as u32) as usize];
        let fill = |part: &str| format!(" {}{part}", random(generator, depth - 1));
        shape.split('#').take(1).map(String::from).chain(shape.split('#').skip(1).map(fill)).collect()
    }
    let n = numbers("n", [3, 0, -1, 2]);
    let words = table([column("a", Category, "yes|no|yes|"), column("b", Category, "F|T|T|F"), n.clone()]);
    let digits = table([column("a", Number, "1|0|1|"), column("b", Number, "0|1|1|0"), n]);
    let mut generator = Xoshiro256PlusPlus::seed_from_u64(3);
    for _ in 0..300 {
        let formula = random(&mut generator, 3);
        let meant = calculate(&formula, &words, Some(&[Meaning::Truth, Meaning::Truth, Meaning::Number]));
        assert_eq!(csv(&meant.unwrap()), csv(&calculate(&formula, &digits, None).unwrap()), "{formula}");
    }
}

#[test]
fn a_duration_is_shown_as_on_a_clock_and_reckoned_in_seconds() {
    let laps = table([column("lap", Number, "00:01:30|09:30:00|10:00:00")]);
    for (sql, wanted) in [
        ("select lap from laps where lap > '9:00' order by lap desc", "10:00:00|09:30:00"),
        ("select lap from laps where lap < 100", "00:01:30"),
        ("select sum(lap) from laps", "70290"),
        ("select max(lap) from laps", "10:00:00"),
        ("select strftime('%H', lap) from laps", "00|09|10"),
    ] {
        assert_eq!(joined(&query(sql, &[("laps", &laps)], &mut |_| {}).unwrap().columns()[0]), wanted, "{sql}");
    }
    assert!(query("select lap from laps", &[("laps", &laps)], &mut |_| {}).unwrap().columns()[0].holds_clocks());
    assert_values(&[("date(paid_at, 'unixepoch')", "2024-01-31|2024-01-31|2024-01-30|2024-02-01|")]);
}
