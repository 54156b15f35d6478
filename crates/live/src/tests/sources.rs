use kindling_recipe::live::{Command, Tick};
use kindling_testing::table;

use super::{NOW, Screen};

#[test]
fn a_replay_follows_its_times_resumes_and_ends_with_every_window_closed() {
    let screen = Screen::with_timed_table();
    let mut screen = screen.play(&[("source", "1"), ("window", "60/60"), ("speed", "10")]);
    screen.run(4);
    assert_eq!(screen.stat("Events"), "30");
    let checkpoint = screen.send(Command::Checkpoint);
    screen.open(checkpoint);
    screen.run(9);
    assert_eq!((screen.stat("Events"), &*screen.frame().status), ("100", "Ended"));
    assert_eq!(screen.line("windows"), [60.0, 40.0]);
}

#[test]
fn visitors_can_copy_a_table_of_sequences() {
    let screen =
        Screen { table: Some(table(&format!("path\n{}", "door hall till\n".repeat(30)))), ..Screen::default() };
    let mut screen = screen.play(&[("chain", "1")]);
    screen.take(12_000, 4_000);
    assert!(screen.listed("sequences").contains(&"door → hall → till"));
    assert!(screen.line("model").last().unwrap() > &0.99);
}

#[test]
fn a_typed_event_is_a_step_a_path_pairs_or_a_post() {
    let mut screen = Screen::playing(&[]);
    screen.type_event("137: 2");
    screen.type_event("137: front page → sport");
    assert_eq!(screen.listed("typed"), ["page: sport", "page: front page", "page: news"]);
    screen.type_event("137: 99");
    assert_eq!((screen.listed("rejects"), screen.stat("Events")), (vec!["137: 99"], "3"));

    screen.set("source", "payments");
    screen.type_event("amount=900, shop=cafe");
    assert_eq!(screen.listed("typed"), ["shop: cafe · amount: 900"]);
    screen.type_event("amont=1");
    assert!(screen.note().contains("Did you mean “amount”?"));
    screen.set("source", "posts");
    screen.type_event("Note: what a day");
    assert_eq!(screen.listed("typed"), ["Note: what a day"]);
}

#[test]
fn by_hand_the_clock_closes_the_windows() {
    let mut screen = Screen::playing(&[("source", "hand")]);
    ["ann: a b c", "bob: a c"].iter().for_each(|path| screen.type_event(path));
    screen.send(Command::Tick(Tick { now: NOW + 5_000, ..Tick::default() }));
    assert_eq!((screen.listed("top"), screen.listed("sequences")), (vec!["a", "c", "b"], vec!["a → c"]));
    screen.type_event("eve: a x c");
    assert_eq!(screen.listed("matches"), ["a → c"]);
}

#[test]
fn a_feed_finds_its_columns_and_rejects_what_does_not_fit_them() {
    let mut screen = Screen::playing(&[("source", "feed"), ("address", "ws://example.test")]);
    let event =
        |after: i64, price: &str| format!(r#"{{"ts": {}, "order": {{"side": "buy", "price": {price}}}}}"#, NOW + after);
    let bad = ["{\"ts\": ".into(), event(0, "\"much\""), event(1 << 40, "1"), "[1]".into(), "no event".into()];
    for lines in [vec!["hello".into()], vec![event(0, "2")], bad.to_vec(), vec![event(500, "4"), event(3_000, "1")]] {
        screen.send(Command::Tick(Tick { now: NOW, lines, dropped: 1, ..Tick::default() }));
    }
    assert_eq!((screen.stat("Events"), screen.stat("Dropped"), screen.listed("rejects").len()), ("3", "4", 6));
    assert_eq!((screen.listed("top"), screen.line("windows")), (vec!["buy"], vec![2.0]));

    let checkpoint = screen.send(Command::Checkpoint);
    screen.open(checkpoint);
    assert!(screen.frame().feed.is_none(), "it connects only when asked");
}
