use kindling_numeric::random::seeded;
use kindling_stream::online::{
    AdaptiveLearner, DriftEvent, Example, OnlineModel, Policy, SequentialKMeans, Sgd, hashed,
};
use rand::RngExt;

/// The class follows a word nine times in ten, and the other way round from event 20,000.
/// Gives the notices with their events, and the accuracy on the last 2,000 of 40,000.
fn through_a_drift(policy: Policy) -> (Vec<(DriftEvent, i64)>, f64) {
    let (mut model, mut random) = (AdaptiveLearner::new(OnlineModel::Logistic(Sgd::default())), seeded(1));
    let (mut notices, mut right) = (Vec::new(), 0.0);
    for event in 0..40_000 {
        let word = random.random_bool(0.5);
        let class = usize::from(word ^ (event >= 20_000) ^ random.random_bool(0.1));
        let features = vec![(hashed(0, &word.to_string()), 1.0)];
        let OnlineModel::Logistic(sgd) = &model.learner else { unreachable!() };
        let hit = f64::from(sgd.class(&features).is_some_and(|guess| guess.0 == class));
        right += if event >= 38_000 { hit / 2_000.0 } else { 0.0 };
        let notice = model.observe(Example { features, target: class as f32 }, 1.0 - hit, event, (policy, 0));
        notices.extend(notice.map(|notice| (notice, event)));
    }
    (notices, right)
}

#[test]
fn a_drift_is_found_soon_and_each_policy_deals_with_it_in_its_way() {
    let (notices, right) = through_a_drift(Policy::OnDrift);
    assert!(matches!(notices[..], [(DriftEvent::Drift, 20_000..20_100), (DriftEvent::Retrained, 25_000..25_100)]));
    assert!(right > 0.87);
    let (notices, right) = through_a_drift(Policy::ByButton);
    assert!(notices.len() == 1 && right < 0.13);
    let (notices, right) = through_a_drift(Policy::Always);
    assert!(notices.len() == 1 && right > 0.87);
}

#[test]
fn linear_regression_finds_the_line() {
    let (mut model, mut random) = (AdaptiveLearner::new(OnlineModel::Linear(Sgd::default())), seeded(1));
    for event in 0..3_000 {
        let (a, b) = (random.random_range(-1.0..1.0), random.random_range(-1.0..1.0));
        let example = Example { features: vec![(0, a), (1, b)], target: 2.0 * a - b + 0.5 };
        model.observe(example, 0.0, event, (Policy::Always, 0));
    }
    let OnlineModel::Linear(sgd) = &model.learner else { unreachable!() };
    assert!((sgd.number(&[(0, 1.0), (1, 1.0)]) - 1.5).abs() < 0.01);
}

#[test]
fn groups_follow_their_events_and_a_far_one_is_odd() {
    let (mut model, mut random) =
        (AdaptiveLearner::new(OnlineModel::KMeans(SequentialKMeans::new(2, 200.0))), seeded(1));
    for centres in [[-2.0, 2.0], [5.0, 9.0]] {
        for event in 0..6_000 {
            let features = vec![(0, centres[event % 2] + random.random_range(-0.5..0.5))];
            model.observe(Example { features, target: 0.0 }, 0.0, 0, (Policy::Always, 0));
        }
        let OnlineModel::KMeans(means) = &model.learner else { unreachable!() };
        assert!(centres.iter().all(|&centre| means.nearest(&[(0, centre)]).unwrap().1 < 0.1));
        let (group, distance) = means.nearest(&[(0, centres[1] + 2.5)]).unwrap();
        assert!((8.0..12.0).contains(&means.anomaly_score(group, distance)));
    }
}
