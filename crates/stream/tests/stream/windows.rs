use std::collections::BTreeMap;

use kindling_stream::{Arrival, ClosedWindow, Millis, Totals, WindowShape, Windows};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// A time, a key and a value.
type Event = (Millis, u8, f64);
type Results = BTreeMap<(Millis, Millis, String), Totals>;

/// The whole of the data at once, with no watermark.
fn in_one_batch(shape: WindowShape, events: &[Event]) -> Results {
    let (mut results, mut events) = (Results::new(), events.to_vec());
    events.sort_by_key(|&(time, key, _)| (key, time));
    let mut count = |start, end, &(_, key, value): &Event| {
        results.entry((start, end, key.to_string())).or_default().add(Totals::of(value));
    };
    match shape {
        WindowShape::Sliding { length, slide } => {
            for event in &events {
                let starts = (event.0 - length + 1..=event.0).filter(|start| start % slide == 0);
                starts.for_each(|start| count(start, start + length, event));
            }
        }
        WindowShape::Session { gap } => {
            for session in events.chunk_by(|a, b| a.1 == b.1 && b.0 - a.0 < gap) {
                session.iter().for_each(|event| count(session[0].0, session[session.len() - 1].0 + gap, event));
            }
        }
    }
    results
}

/// Between batches the state goes through a checkpoint.
fn streamed(shape: WindowShape, lateness: Millis, events: &[Event], sizes: &[usize]) -> (Results, Vec<Arrival>) {
    let (mut windows, mut closed, mut arrivals) = (Windows::new(shape, lateness), Vec::new(), Vec::new());
    let (mut rest, mut sizes) = (events, sizes.iter().cycle());
    while let Some(batch) = rest.split_off(..rest.len().min(*sizes.next().unwrap())).filter(|batch| !batch.is_empty()) {
        arrivals
            .extend(batch.iter().map(|&(time, key, value)| windows.add(time, &key.to_string(), value, &mut closed)));
        let mut checkpoint = Vec::new();
        ciborium::into_writer(&windows, &mut checkpoint).unwrap();
        windows = ciborium::from_reader(&checkpoint[..]).unwrap();
    }
    windows.finish(&mut closed);
    assert_eq!(windows.held(), 0);
    assert!(closed.is_sorted_by_key(|window| window.end));
    let mut results = Results::new();
    for ClosedWindow { start, end, keys } in closed {
        keys.into_iter().for_each(|(key, totals)| assert!(results.insert((start, end, key), totals).is_none()));
    }
    (results, arrivals)
}

fn shapes() -> impl Strategy<Value = WindowShape> {
    prop_oneof![
        (1..20_i64, 0..40_i64).prop_map(|(slide, more)| WindowShape::Sliding { length: slide + more, slide }),
        (1..30_i64).prop_map(|length| WindowShape::Sliding { length, slide: length }),
        (1..30_i64).prop_map(|gap| WindowShape::Session { gap }),
    ]
}

/// Events in the order of their arrival, each held up by at most `delay`. Whole values keep sums exact.
fn events(delay: Millis) -> impl Strategy<Value = Vec<Event>> {
    let value = prop_oneof![9 => (-50..50).prop_map(f64::from), 1 => Just(f64::NAN)];
    prop::collection::vec((-300..300_i64, 0..=delay, 0..4_u8, value), 0..120).prop_map(|mut events| {
        events.sort_by_key(|&(time, delay, ..)| time + delay);
        events.into_iter().map(|(time, _, key, value)| (time, key, value)).collect()
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(8), failure_persistence: None, ..Default::default() })]

    #[test]
    fn windows_equal_a_batch_whatever_the_batch_sizes_and_the_disorder_within_the_lateness(
        shape in shapes(),
        (lateness, events) in (0..80_i64).prop_flat_map(|lateness| (Just(lateness), events(lateness))),
        sizes in prop::collection::vec(1..60_usize, 1..5),
    ) {
        let (results, arrivals) = streamed(shape, lateness, &events, &sizes);
        prop_assert_eq!(results, in_one_batch(shape, &events));
        prop_assert!(arrivals.iter().all(|arrival| *arrival == Arrival::InTime));
    }

    #[test]
    fn beyond_the_lateness_every_event_is_counted_or_called_late(
        shape in prop_oneof![
            (1..30_i64).prop_map(|length| WindowShape::Sliding { length, slide: length }),
            (1..30_i64).prop_map(|gap| WindowShape::Session { gap }),
        ],
        events in events(150),
        size in 1..60_usize,
    ) {
        let (results, arrivals) = streamed(shape, 10, &events, &[size]);
        let late = arrivals.iter().filter(|arrival| **arrival == Arrival::TooLate).count();
        prop_assert_eq!(results.values().map(|totals| totals.count as usize).sum::<usize>() + late, events.len());
        prop_assert_eq!((results, arrivals), streamed(shape, 10, &events, &[usize::MAX]));
    }
}

#[test]
fn an_event_is_late_only_for_the_windows_that_end_by_the_watermark() {
    let events = [25, 15, 9].map(|time| (time, 0, 1.0));
    let (results, arrivals) = streamed(WindowShape::Sliding { length: 20, slide: 10 }, 5, &events, &[1]);
    assert_eq!(arrivals, [Arrival::InTime, Arrival::PartlyLate, Arrival::TooLate]);
    assert_eq!(results.iter().map(|(window, totals)| (window.0, totals.count)).collect::<Vec<_>>(), [(10, 2), (20, 1)]);
}

#[test]
fn what_is_held_does_not_grow_with_ever_new_keys() {
    for shape in [WindowShape::Sliding { length: 20, slide: 10 }, WindowShape::Session { gap: 20 }] {
        let mut windows = Windows::new(shape, 10);
        for time in 0..10_000 {
            windows.add(time, &time.to_string(), 1.0, &mut Vec::new());
            assert!(windows.held() <= 40);
        }
    }
}
