use kindling_recipe::Language;

use super::{TokenPattern, Tokenizer, without_html};

fn words(tokenizer: &Tokenizer, text: &str) -> String {
    tokenizer.words(text).join("|")
}

#[test]
fn words_of_many_scripts_are_found() {
    let cases = [
        ("Don't STOP, it’s 'new_york' 4u!", "don't|stop|it's|new_york|4u"),
        ("Café CRÈME—Ünïcode İyi Привет", "café|crème|ünïcode|iyi|привет"),
        ("हिन्दी में लिखा। தமிழ் மொழி", "हिन्दी|में|लिखा|தமிழ்|மொழி"),
        ("电影好看，好 ok了", "电影|影好|好看|好|ok|了"),
        ("コーヒーを飲む", "コーヒー|を飲|飲む"),
        ("ดีมาก", "ดีม|มา|าก"),
        ("great👍🏽👍 \u{301}", "great|👍|👍"),
    ];
    for (text, expected) in cases {
        assert_eq!(words(&Tokenizer::default(), text), expected);
    }
}

#[test]
fn html_is_removed_and_places_are_those_of_the_original() {
    let text = "<p class=x>Caf&eacute;<br />it&#39;s <STYLE>b {}</style>a < b <!-- c -->R&D <me@x.org>&nbsp;";
    let mut found = Vec::new();
    Tokenizer::default().for_each(text, |word, span| found.push(format!("{word}={}", &text[span])));
    assert_eq!(found.join(" "), "café=Caf&eacute; it's=it&#39;s a=a b=b r=R d=D me=me x=x org=org");
}

#[test]
fn entities_give_the_characters_that_saved_models_learned() {
    let text = "&Agrave;&yuml;&ldquo;&rsquo;&apos;&amp;lt;|&hearts;&nbsp;&nosuch;&#55357;|&#x1F600;&#8217;|&a; &b c;";
    assert_eq!(without_html(text), "Àÿ\"''&lt;|    |😀’|&a; &b c;");
}

#[test]
fn filters_apply_in_order() {
    let english = [Language::English];
    let tokenizer = Tokenizer::default().without_stop_words(&english, &["Film".into()]).stemmed(&english);
    assert_eq!(words(&tokenizer, "The film was running, films ran"), "run|film|ran");
    let tokenizer = Tokenizer::default().with_lengths(3..=5).letters_only();
    assert_eq!(words(&tokenizer, "a an ant b2b longest 1999 好"), "ant|好");
}

#[test]
fn a_pattern_matches_words_or_gaps() {
    let with =
        |pattern, gaps| Tokenizer { pattern: Some(TokenPattern::new(pattern, gaps).unwrap()), ..Default::default() };
    assert_eq!(words(&with(r"\s*;\s*", true), "Red wine; ÖL;"), "red wine|öl");
    assert_eq!(words(&with(r"#\w+", false), "so #Good #bad"), "#good|#bad");
    assert!(TokenPattern::new("(", true).unwrap_err().message.ends_with("unclosed group."));
}

#[test]
fn a_saved_tokenizer_loads_the_same() {
    let mut tokenizer = Tokenizer::default().without_stop_words(&[Language::French], &[]).with_lengths(2..=9);
    tokenizer.pattern = TokenPattern::new(" ", true).ok();
    let mut bytes = Vec::new();
    ciborium::into_writer(&tokenizer, &mut bytes).unwrap();
    assert_eq!(ciborium::from_reader::<Tokenizer, _>(&bytes[..]).unwrap(), tokenizer);
}

#[test]
fn any_text_gives_places_within_it() {
    let parts = ["<", ">", "&", ";", "#x", "a", "é", "'", " ", "好", "\u{94d}", "ก", "<!--", "&amp;", "ß", "ών", "ال"];
    for (seed, &language) in (0..).zip(Language::ALL) {
        let part =
            |place: u64| parts[(kindling_numeric::random::scramble(seed << 32 | place) % parts.len() as u64) as usize];
        for text in (0..200).map(|text| (0..12).map(|place| part(text * 12 + place)).collect::<String>()) {
            Tokenizer::default().stemmed(&[language]).for_each(&text, |_, span| assert!(text.get(span).is_some()));
        }
    }
}
