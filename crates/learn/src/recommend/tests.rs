use kindling_numeric::kernels::dot;
use kindling_numeric::random::seeded;
use rand::RngExt;

use super::similarity::longest_affordable;
use super::*;

fn lists(width: usize, rows: &[&[u32]]) -> CsrMatrix {
    let mut lists = CsrMatrix::new(width, 0);
    rows.iter().for_each(|row| lists.push(row.iter().map(|&column| (column, 1.0))));
    lists
}

/// Each pair is there by its chance, with its value.
fn drawn(users: u32, items: u32, pair: impl Fn(u32, u32) -> (f64, f32)) -> CsrMatrix {
    let (mut lists, mut random) = (CsrMatrix::new(items as usize, 0), seeded(3));
    for user in 0..users {
        lists.push(
            (0..items).filter(|&item| random.random_bool(pair(user, item).0)).map(|item| (item, pair(user, item).1)),
        );
    }
    lists
}

fn fit(feedback: &CsrMatrix, rank: u32, alpha: Option<f32>, non_negative: bool) -> Als {
    Als::fit(feedback, AlsSettings { rank, regularization: 0.5, alpha, non_negative }, 25, 1, &mut |_| {})
}

/// A bias on each side, and a taste.
fn rating(user: u32, item: u32) -> f32 {
    (user % 3) as f32 * 0.3 - (item % 5) as f32 * 0.2 + if user % 2 == item % 2 { 0.7 } else { -0.7 }
}

#[test]
fn unseen_ratings_are_recovered() {
    for non_negative in [false, true] {
        let model = fit(&drawn(120, 90, |user, item| (0.4, rating(user, item))), 3, None, non_negative);
        let errors = (0..120).flat_map(|user| (0..90).map(move |item| (user, item)));
        let squares: f32 = errors.map(|(user, item)| (model.predict(user, item) - rating(user, item)).powi(2)).sum();
        assert!((squares / 10_800.0).sqrt() < 0.1, "{squares}");
        assert_eq!((0..90).all(|item| model.items.row(item)[..3].iter().all(|&value| value >= 0.0)), non_negative);
        assert!(model.fits(120, 90) && !model.fits(120, 91));
    }
}

#[test]
fn a_folded_in_user_is_at_the_minimum_of_the_implicit_loss() {
    let feedback = drawn(60, 30, |user, item| (if user % 3 == item % 3 { 0.6 } else { 0.05 }, 1.0));
    let given = [(0, 1.0), (3, 2.5), (4, -1.0), (9, 1.0), (12, 0.5)];
    for non_negative in [false, true] {
        let model = fit(&feedback, 5, Some(3.0), non_negative);
        let user = model.fold_in(&given);
        for at in 0..5 {
            let slope = |item: u32| {
                let value = given.iter().find(|entry| entry.0 == item).map_or(0.0, |entry| entry.1);
                let error = dot(&user, model.items.row(item)) - f32::from(value > 0.0);
                (1.0 + 3.0 * f32::abs(value)) * error * model.items.row(item)[at]
            };
            let slope = (0..30).map(slope).sum::<f32>() + 0.5 * user[at];
            assert!(slope.abs() < 0.01 || (non_negative && user[at] == 0.0 && slope > 0.0), "{slope}");
        }
        let favourite =
            top_k(1, (0..).zip(model.items.products(&user)), |item| given.iter().all(|entry| entry.0 != item));
        assert_eq!(favourite[0].0 % 3, 0);
    }
}

#[test]
fn the_pruned_search_agrees_with_sorting_every_product() {
    let feedback = drawn(37, 101, |_, item| (1.0 / f64::from(2 + item / 8), 1.0));
    let (model, queries) = (fit(&feedback, 6, Some(2.0), false), (0..37).rev().collect::<Vec<u32>>());
    let allowed = |user, item| !feedback.has(user, item);
    for limit in [1, 7, 200] {
        let found = top_k_products(limit, (&model.users, &queries), (&model.items, 2..101), &allowed, &mut |_| {});
        for (row, &user) in queries.iter().enumerate() {
            let mut all: Vec<f32> =
                (2..101).filter(|&item| allowed(user, item)).map(|item| model.predict(user, item)).collect();
            all.sort_by(|a, b| b.total_cmp(a));
            assert_eq!(found.entries(row).len(), limit.min(all.len()));
            for ((item, score), wanted) in found.entries(row).zip(all) {
                assert!(
                    allowed(user, item) && (score - wanted).abs() + (score - model.predict(user, item)).abs() < 1e-5
                );
            }
        }
    }
}

#[test]
fn cosines_are_exact_for_rare_items_and_close_for_sampled_ones() {
    let few = lists(4, &[&[0, 1], &[0, 1, 2], &[0], &[0, 3]]);
    let found = item_similarities(&few, 0.5, 5, 0, &mut |_| {}).0;
    assert_eq!(found.row(0), (&[1, 2, 3][..], &[1.0 / 2.0_f32.sqrt(), 0.5, 0.5][..]));
    assert_eq!(item_similarities(&few, 0.6, 5, 0, &mut |_| {}).0.row(0).0, [1]);
    assert_eq!([5, 17, 18].map(|pairs| longest_affordable(&few, pairs).1), [3, 1, 0]);

    let many = drawn(4000, 20, |user, item| (if user % 10 == item % 10 { 0.9 } else { 0.02 }, 1.0));
    let [exact, sampled] = [0.0, 0.2].map(|threshold| item_similarities(&many, threshold, 1, 0, &mut |_| {}).0);
    assert_ne!(exact, sampled);
    for item in 0..20 {
        assert_eq!(exact.row(item).0, sampled.row(item).0);
        assert!((exact.row(item).1[0] - sampled.row(item).1[0]).abs() < 0.2);
    }
}

#[test]
fn words_place_an_item_that_nobody_has_rated() {
    let feedback = drawn(100, 42, |user, item| (if item < 40 { 0.5 } else { 0.0 }, rating(user, item)));
    let documents: Vec<[u32; 2]> = (0..42).map(|item| [item % 2, 2]).collect();
    let words = tf_idf(documents.iter().map(|document| &document[..]), 3);
    let alike = content_similarity(&words, [(0, 2.0)]);
    assert!((alike[40] - 1.0).abs() < 1e-6 && (0.1..0.5).contains(&alike[41]));

    let mut model = fit(&feedback, 2, None, false);
    assert_eq!(model.predict(0, 40), model.predict(0, 41));
    model.infer_cold_items(&words, &feedback.column_counts(|_| true));
    assert!(model.predict(0, 40) - model.predict(0, 41) > 1.0 && model.predict(1, 41) - model.predict(1, 40) > 1.0);
}

#[test]
fn list_quality_has_the_textbook_values() {
    let users: [(&[u32], &[u32]); 2] = [(&[5, 1, 9], &[1, 2]), (&[4], &[7])];
    let RankingMetrics { precision, recall, ndcg, hit_rate } = RankingMetrics::of(3, users.into_iter());
    assert_eq!([precision, recall, hit_rate], [1.0 / 6.0, 0.25, 0.5]);
    assert!((ndcg - 0.386_853 / 2.0).abs() < 1e-6);
}
