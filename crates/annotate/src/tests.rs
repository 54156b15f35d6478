use jiff::civil::date;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::*;

fn look<T>(text: &str, at: impl FnOnce(&Document) -> T) -> T {
    at(&Annotator::new(English::get().unwrap()).read(text, DateContext::default()))
}

fn each(text: &str, of: impl Fn(&Document, &Token) -> String) -> String {
    look(text, |document| document.tokens.iter().map(|token| of(document, token)).collect::<Vec<_>>().join(" "))
}

fn entities(text: &str, calendar: DateContext) -> String {
    let mut annotator = Annotator::new(English::get().unwrap());
    let document = annotator.read(text, calendar);
    let shown = |own: &Entity| {
        format!("{} {}", own.kind.key(), if own.value.is_empty() { document.quote(&own.tokens) } else { &own.value })
    };
    document.entities.iter().map(shown).collect::<Vec<_>>().join("; ")
}

#[test]
fn tokens_are_cut_as_in_the_treebank() {
    for (text, expected) in [
        ("I can't, Dr. Lee’s well-known e-mail isn't.", "I ca n't , Dr. Lee ’s well - known e-mail is n't ."),
        (
            "See https://example.org/a?b=1, or ann.lee@example.org!!",
            "See https://example.org/a?b=1 , or ann.lee@example.org !!",
        ),
        ("$1,200.50 at 5pm on 2024-03-05, pages 10-12", "$ 1,200.50 at 5 pm on 2024-03-05 , pages 10 - 12"),
        ("Yes👍🏽👨‍👩‍👧🇳🇴🇸🇪 :) #win", "Yes 👍🏽 👨‍👩‍👧 🇳🇴 🇸🇪 :) #win"),
        ("The U.S. cannot<br /><b>win</b> if a<b", "The U.S. can not win if a < b"),
    ] {
        assert_eq!(each(text, |document, token| document.spelling(token).into()), expected);
    }
}

#[test]
fn sentences_end_at_stops_and_paragraphs_but_not_at_abbreviations() {
    let sentences = [
        "A heading\n\n",
        "Mr. J. Smith paid 3.5 dollars in the U.S. ",
        "He asked “Why?” and left... slowly. ",
        "Good! 😀 ",
        "this long line goes on and on until it is wrapped by\nSomeone.",
    ];
    let found = look(&sentences.concat(), |all| {
        all.sentences.iter().map(|own| all.quote(&own.tokens).to_owned()).collect::<Vec<_>>()
    });
    assert_eq!(found, sentences.map(str::trim));
}

#[test]
fn words_get_tags_lemmas_and_stems() {
    let text = "The children were running to better libraries, and I saw two geese.";
    assert_eq!(
        each(text, |_, token| token.tag.key().into()),
        "DET NOUN AUX VERB ADP ADJ NOUN PUNCT CCONJ PRON VERB NUM NOUN PUNCT"
    );
    assert_eq!(
        each(text, |all, token| all.lemma(token).into()),
        "the child be run to good library , and I see two goose ."
    );
    assert_eq!(each("Running libraries", |all, token| all.stem(token).into()), "run librari");
    assert_eq!(each("I will book a book.", |_, token| token.tag.key().into()), "PRON AUX VERB DET NOUN PUNCT");
    assert_eq!(
        each("She giggled and was juggling cherries", |all, token| all.lemma(token).into()),
        "she giggle and be juggle cherry"
    );
}

#[test]
fn names_are_found_and_told_apart() {
    let found = entities("Angela Merkel flew to Lisbon to meet the head of Microsoft.", DateContext::default());
    assert_eq!(found, "person Angela Merkel; place Lisbon; organisation Microsoft");
}

#[test]
fn quantities_are_normalised() {
    for (text, expected) in [
        ("on March 5, 2024 or the 21st of May 1999", "date 2024-03-05; date 1999-05-21"),
        ("on Tuesday, Sept. 3 at 5:30 pm, or in June 2020", "date XXXX-09-03; time 17:30; date 2020-06"),
        (
            "on 3/4/24, 25/12/2023, 5.3.2024 and 2024-02-29",
            "date 2024-03-04; date 2023-12-25; date 2024-03-05; date 2024-02-29",
        ),
        ("not 2023-02-29 or 13/13/2020 or 25:61, as you may know", ""),
        ("in 1776, in the 1990s, and 2000 people", "date 1776; date 199X; number 2000"),
        ("yesterday, or three weeks ago", "date today - 1 day; date today - 3 weeks"),
        (
            "for $4.1 million, £5k, €2m, 30 euros or 50 cents",
            "money 4100000 USD; money 5000 GBP; money 2000000 EUR; money 30 EUR; money 0.5 USD",
        ),
        ("up 12.5% or ten per cent, to -3", "percent 12.5; percent 10; number -3"),
        ("two hundred and forty-five thousand six, a dozen, two three", "number 245006; number 12; number 2; number 3"),
    ] {
        assert_eq!(entities(text, DateContext::default()), expected);
    }
    let calendar = DateContext { today: Some(date(2024, 3, 1)), day_first: true };
    let found = entities("yesterday, next Monday, last year, on May 2 and on 3/4/24", calendar);
    assert_eq!(found, "date 2024-02-29; date 2024-03-04; date 2023; date 2024-05-02; date 2024-04-03");
}

#[test]
fn misspellings_get_suggestions_and_names_do_not() {
    let corrected = |text| each(text, |all, token| all.correction(token).unwrap_or(all.spelling(token)).into());
    assert_eq!(
        corrected("I definately recieved teh wrong adress alot"),
        "I definitely received the wrong address a lot"
    );
    assert_eq!(corrected("it was goin sooooo well"), "it was going so well");
    let sound = "We met Zorblat at www.exampel.org for colour and color , cafe entrees , lol";
    assert_eq!(corrected(sound), sound);
    assert!(look("it is a xqzvkw", |all| all.tokens[3].is_misspelt && all.suggestions(&all.tokens[3]).is_empty()));
}

#[test]
fn sentiment_has_five_steps_negation_and_intensifiers() {
    let texts = [
        "A horrible, disgusting meal.",
        "It was not good.",
        "It is a table.",
        "It wasn't bad.",
        "I absolutely love it 😍",
    ];
    assert_eq!(texts.map(|text| look(text, |all| all.sentiment())), Sentiment::ALL);
    let scores = ["It is slightly good", "It is good", "It is very good"].map(|text| look(text, |all| all.score()));
    assert!(0.0 < scores[0] && scores[0] < scores[1] && scores[1] < scores[2]);
    assert!(look("The room was nice, but the food was bad.", |all| all.score()) < 0.0);
    assert_eq!(look("It looks like a kind of table.", |all| all.score()), 0.0);
}

#[test]
fn other_languages_are_noticed() {
    for foreign in [
        "Das Paket kam leider viel zu spät und war nicht mehr ganz.",
        "Le colis est arrivé trop tard et il était abîmé.",
        "El paquete llegó demasiado tarde y estaba roto.",
        "这部电影真的很好看",
    ] {
        assert!(look(foreign, |all| all.is_foreign && all.tokens.iter().all(|token| !token.is_misspelt)), "{foreign}");
    }
    for english in ["I definately recieved teh wrong adress", "Oluwaseun Adeyemi met Siobhan Nguyen", "ok", ""] {
        assert!(!look(english, |all| all.is_foreign), "{english}");
    }
}

#[test]
fn any_text_is_covered_in_order() {
    let pieces: Vec<_> = "a|I|n't|'|’s|.|..|-|@|://|www.|.com|<|<b>|<a x=|&|1|12|2024|/|:|,|$|m|May|last|one|hundred|and|ago|days|pm| | | |\n|é|İ|😀|\u{200d}|🇳|中|\0|teh|K|U.S|ß"
        .split('|')
        .collect();
    let mut random = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
    let mut annotator = Annotator::new(English::get().unwrap());
    for _ in 0..20_000 {
        let text: String = (0..random.random_range(0..12)).map(|_| *pieces.choose(&mut random).unwrap()).collect();
        let all = annotator.read(&text, DateContext { today: Some(date(1, 1, 1)), day_first: false });
        let mut end = 0;
        for token in all.tokens {
            assert!(end <= token.bytes.start && !token.bytes.is_empty(), "{text:?}");
            assert!(
                text.contains('<') || text[end..token.bytes.start].trim_matches([' ', '\n', '\0']).is_empty(),
                "{text:?}"
            );
            assert!(
                !all.lemma(token).is_empty() && !all.stem(token).is_empty() && all.suggestions(token).len() <= 3,
                "{text:?}"
            );
            end = token.bytes.end;
        }
        assert!(all.sentences.iter().flat_map(|own| own.tokens.clone()).eq(0..all.tokens.len()), "{text:?}");
        assert!(all.entities.iter().flat_map(|own| own.tokens.clone()).is_sorted_by(|a, b| a < b), "{text:?}");
        assert!(all.entities.iter().all(|own| !all.quote(&own.tokens).is_empty()) && all.score().abs() < 1.0);
    }
}

#[test]
fn a_megabyte_without_a_full_stop_is_cut_into_sentences() {
    let lengths = look(&"and so it goes on ".repeat(60_000), |all| (all.tokens.len(), all.sentences.len()));
    assert_eq!(lengths, (300_000, 1500));
    for piece in ["a", "ab-", "1-", "<a ", "a'", "😀"] {
        assert!(look(&piece.repeat(100_000), |all| !all.tokens.is_empty()));
    }
}

#[test]
fn a_damaged_file_is_refused() {
    let file = include_bytes!("../english/english.bin");
    assert!(file.len() < 3_000_000);
    assert!(English::parse(&file[..file.len() / 2]).is_none() && English::parse(b"<html>").is_none());
}
