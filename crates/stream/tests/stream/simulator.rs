use kindling_recipe::live::Injection;
use kindling_stream::{MarkovChain, Scenario, Simulator};
use kindling_table::Table;

fn rows(table: &Table) -> Vec<Vec<String>> {
    let row = |row| table.columns().iter().map(|column| column.text(row).unwrap().into_owned()).collect();
    (0..table.rows()).map(row).collect()
}

#[test]
fn the_events_depend_on_the_seed_and_not_on_the_batches() {
    for scenario in [Scenario::clicks(MarkovChain::news_site()), Scenario::Posts, Scenario::Payments] {
        let events = |seed, batches: usize| -> Vec<_> {
            let mut simulator = Simulator::new(scenario.clone(), seed, 100.0, 0.1);
            (0..batches).flat_map(|_| rows(&simulator.batch(f64::MAX, 300 / batches).unwrap())).collect()
        };
        assert_eq!(events(1, 1), events(1, 30));
        assert_ne!(events(1, 1), events(2, 1));
    }
}

#[test]
fn the_rate_the_burst_and_the_late_share_are_as_asked() {
    let mut simulator = Simulator::new(Scenario::Payments, 1, 1000.0, 0.1);
    let times = simulator.batch(10.0, usize::MAX).unwrap().column("time").unwrap().numbers();
    assert!((9_700..10_300).contains(&times.len()));
    assert!((800..1_100).contains(&times.windows(2).filter(|pair| pair[1] < pair[0]).count()));
    simulator.inject(Injection::Burst);
    assert!((21_400..22_600).contains(&simulator.batch(20.0, usize::MAX).unwrap().rows()));
}

#[test]
fn visitors_make_only_the_moves_of_a_fitted_chain() {
    let chain = MarkovChain::fit([["a", "b", "c"]].into_iter()).unwrap();
    let events = rows(&Simulator::new(Scenario::clicks(chain), 1, 1.0, 0.0).batch(f64::MAX, 6).unwrap());
    assert_eq!(events.iter().map(|row| row[1..].concat()).collect::<Vec<_>>(), ["1a", "1b", "1c", "2a", "2b", "2c"]);
}
