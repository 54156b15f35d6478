//! Both miners against brute force.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use kindling_learn::patterns::{
    Lists, MiningLimits, MiningResult, Patterns, SequenceDatabase, Subsets, frequent_itemsets, frequent_sequences,
    sequential_rules, support_count,
};
use kindling_numeric::random::{Random, seeded};
use rand::RngExt;

type Set = BTreeSet<u32>;
/// An itemset is a sequence of one step.
type Counts = BTreeMap<Vec<Set>, u32>;

fn holds(sequence: &[Set], pattern: &[Set]) -> bool {
    let mut steps = sequence.iter();
    pattern.iter().all(|wanted| steps.any(|step| wanted.is_subset(step)))
}

fn length(pattern: &[Set]) -> u32 {
    pattern.iter().map(|step| step.len() as u32).sum()
}

/// Tries every item on the end of every frequent pattern, and counts by looking at every sequence.
fn brute_force(data: &[Vec<Set>], limits: MiningLimits) -> Counts {
    let items: Set = data.iter().flatten().flatten().copied().collect();
    let (mut found, mut open) = (Counts::new(), vec![Vec::<Set>::new()]);
    while let Some(pattern) = open.pop() {
        for (&item, joins) in items.iter().flat_map(|item| [(item, false), (item, true)]) {
            let mut longer = pattern.clone();
            match longer.last_mut() {
                Some(step) if joins => _ = step.insert(item),
                _ => longer.push(Set::from([item])),
            }
            if length(&longer) <= limits.max_length && !found.contains_key(&longer) {
                let count = data.iter().filter(|sequence| holds(sequence, &longer)).count() as u32;
                if count >= limits.min_count {
                    found.insert(longer.clone(), count);
                    open.push(longer);
                }
            }
        }
    }
    found
}

/// Checks the patterns, and the cut if there are too many.
fn check(mined: &MiningResult, mut wanted: Counts, limit: u32, spell: impl Fn(u32) -> Vec<Set>) {
    let mut merits: Vec<_> = wanted.iter().map(|(pattern, &count)| (Reverse(count), length(pattern))).collect();
    merits.sort();
    let cut = merits.get(limit as usize).copied();
    assert_eq!(mined.cut, cut.map(|(count, length)| (count.0, length)));
    wanted.retain(|pattern, count| cut.is_none_or(|cut| (Reverse(*count), length(pattern)) < cut));
    assert_eq!(mined.patterns.all().len(), wanted.len());
    assert_eq!(
        mined.patterns.all().map(|found| (spell(found), mined.patterns.count(found))).collect::<Counts>(),
        wanted
    );
}

/// With repeats, and some items far commoner than others.
fn draw(random: &mut Random, kinds: u32, limit: u32) -> Vec<u32> {
    let size = random.random_range(0..=limit);
    (0..size).map(|_| random.random_range(0..kinds).min(random.random_range(0..kinds * 2))).collect()
}

fn draw_limits(random: &mut Random) -> MiningLimits {
    let limit = if random.random_bool(0.5) { u32::MAX } else { random.random_range(1..60) };
    MiningLimits { min_count: random.random_range(1..5), max_length: random.random_range(1..7), limit }
}

fn mine_baskets(baskets: &[Vec<u32>], limits: MiningLimits) -> (MiningResult, Counts) {
    let mined = frequent_itemsets(&baskets.iter().cloned().collect(), limits, &mut |_| {});
    let data: Vec<_> = baskets.iter().map(|basket| vec![basket.iter().copied().collect()]).collect();
    let wanted = brute_force(&data, limits);
    check(&mined, wanted.clone(), limits.limit, |itemset| vec![mined.patterns.items(itemset).collect()]);
    (mined, wanted)
}

#[test]
fn itemsets_match_brute_force() {
    for seed in 0..200 {
        let random = &mut seeded(seed);
        let baskets: Vec<_> = (0..random.random_range(0..25)).map(|_| draw(random, 8, 9)).collect();
        mine_baskets(&baskets, draw_limits(random));
    }
}

#[test]
fn conditional_trees_of_more_than_64_items_match_brute_force() {
    let random = &mut seeded(1);
    let mut baskets: Vec<_> = (0..4).map(|_| (0..70).filter(|_| random.random_bool(0.99)).collect()).collect();
    baskets.extend((0..4).map(|_| draw(random, 70, 30)));
    let mined = frequent_itemsets(
        &baskets.iter().cloned().collect(),
        MiningLimits { min_count: 2, max_length: 3, limit: u32::MAX },
        &mut |_| {},
    );
    assert_eq!(mined.patterns.all().len(), 70 + 70 * 69 / 2 + 70 * 69 * 68 / 6);
    for itemset in mined.patterns.all() {
        let holders = baskets.iter().filter(|basket| mined.patterns.items(itemset).all(|item| basket.contains(&item)));
        assert_eq!(mined.patterns.count(itemset) as usize, holders.count());
    }
}

#[test]
fn rules_and_closed_and_maximal_itemsets_match_their_definitions() {
    for seed in 0..40 {
        let random = &mut seeded(seed);
        let baskets: Vec<_> = (0..20).map(|_| draw(random, 7, 8)).collect();
        let (MiningResult { patterns, .. }, counts) =
            mine_baskets(&baskets, MiningLimits { min_count: 2, max_length: 9, limit: 999 });
        let set = |itemset: u32| patterns.items(itemset).collect::<Set>();
        let subsets = Subsets::of(&patterns);

        let mut wanted = BTreeSet::new();
        for (both, &count) in counts.iter().filter(|(both, _)| both[0].len() > 1) {
            for then in both[0].iter().map(|&item| Set::from([item])) {
                let antecedent = vec![&both[0] - &then];
                wanted.extend((count * 10 >= counts[&antecedent] * 7).then_some((antecedent, then)));
            }
        }
        let found = subsets.rules(0.7).map(|rule| (vec![set(rule.antecedent)], set(rule.consequent)));
        assert_eq!(found.collect::<BTreeSet<_>>(), wanted);

        let best = subsets.best_supersets();
        for itemset in patterns.all() {
            let own = set(itemset);
            let larger = counts.iter().filter(|(other, _)| other[0].len() > own.len() && own.is_subset(&other[0]));
            assert_eq!(best[itemset as usize], larger.map(|(_, &count)| count).max().unwrap_or(0));
        }
    }
}

#[test]
fn a_rule_has_the_textbook_measures() {
    let baskets: Lists =
        [vec![0, 1], vec![0, 1], vec![0, 1], vec![0], vec![1], vec![], vec![], vec![]].into_iter().collect();
    let patterns =
        frequent_itemsets(&baskets, MiningLimits { min_count: 1, max_length: 2, limit: 9 }, &mut |_| {}).patterns;
    let found = Subsets::of(&patterns).rules(0.75).next().unwrap().metrics(&patterns);
    let measures = (found.support, found.confidence, found.lift, found.leverage, found.conviction);
    assert_eq!(measures, (0.375, 0.75, 1.5, 0.125, Some(2.0)));
}

#[test]
fn sequences_and_their_rules_match_brute_force() {
    for seed in 0..150 {
        let (random, mut sequences, mut data) = (&mut seeded(seed), SequenceDatabase::default(), Vec::new());
        for _ in 0..random.random_range(0..10) {
            let steps: Vec<_> = (0..random.random_range(0..7)).map(|_| draw(random, 4, 1 + seed as u32 % 3)).collect();
            for step in &steps {
                step.iter().for_each(|&item| sequences.add(item));
                sequences.close_step();
            }
            sequences.close();
            data.push(steps.into_iter().map(Set::from_iter).collect());
        }
        let limits = draw_limits(random);
        let (mined, counts) = (frequent_sequences(&sequences, limits, &mut |_| {}), brute_force(&data, limits));
        let spell = |pattern| mined.patterns.steps(pattern).into_iter().map(Set::from_iter).collect::<Vec<_>>();
        check(&mined, counts.clone(), limits.limit, spell);

        let is_rule = |both: &Vec<Set>| both.len() > 1 && counts[both] * 2 >= counts[&both[..both.len() - 1]];
        let wanted: BTreeSet<_> = mined.patterns.all().map(spell).filter(is_rule).collect();
        let found = sequential_rules(&mined.patterns, 0.5).map(|rule| [rule.antecedent, rule.consequent].map(spell));
        assert_eq!(found.map(|sides| sides.concat()).collect::<BTreeSet<_>>(), wanted);
    }
}

#[test]
fn a_share_exactly_on_the_threshold_counts() {
    assert!((1..=1000).all(|count| support_count(f64::from(count) / 1000.0, 1000) == count));
    assert_eq!([support_count(0.0701, 100), support_count(0.0, 100)], [8, 1]);
}

#[test]
fn one_very_long_basket_or_sequence_is_cut_short() {
    let limits = MiningLimits { min_count: 1, max_length: 100, limit: 20_000 };
    let basket = frequent_itemsets(&std::iter::once(0..15_000).collect(), limits, &mut |_| {});
    assert_eq!((basket.patterns.all().len(), basket.cut), (15_000, Some((1, 2))));

    let mut clicks = SequenceDatabase::default();
    clicks.push_path((0..15_000).map(|click| click % 17));
    let path = frequent_sequences(&clicks, limits, &mut |_| {});
    assert_eq!((path.patterns.all().len(), path.cut), (17 + 17 * 17 + 17 * 17 * 17, Some((1, 4))));
}

#[test]
fn saved_patterns_come_back_and_damaged_ones_do_not() {
    let limits = MiningLimits { min_count: 1, max_length: 3, limit: 99 };
    let patterns = frequent_itemsets(&[0..3, 1..4].into_iter().collect(), limits, &mut |_| {}).patterns;
    let mut saved = ciborium::Value::serialized(&patterns).unwrap();
    assert_eq!(saved.deserialized::<Patterns>().unwrap(), patterns);
    saved.as_map_mut().unwrap()[0].1.as_bytes_mut().unwrap()[4] = 9;
    assert!(saved.deserialized::<Patterns>().is_err());
}
