//! The standard library's numerals, in every language and form.

use fastrand::Rng;
use unlc_runtime::{Error, Limit};

use crate::diagnostics::found;
use crate::sources::Sources;
use crate::standard_library::{LANGUAGES, standard};

fn sources() -> Sources {
    Sources::on_disk(concat!(env!("CARGO_MANIFEST_DIR"), "/stdlib"))
}

/// Up to 38 digits. Zeros and ones are frequent, since they make the special cases.
fn number(random: &mut Rng) -> String {
    let digits = |random: &mut Rng, count| {
        (0..count)
            .map(|_| random.choice("000011123456789".chars().collect::<Vec<_>>()).unwrap())
            .collect::<String>()
    };
    let length = [random.usize(1..4), random.usize(1..13), random.usize(1..39)][random.usize(..3)];
    let whole = digits(random, length);
    let places = if random.u8(..4) == 0 { random.usize(1..19) } else { 0 };
    let fraction = if places > 0 { format!(".{}", digits(random, places)) } else { String::new() };
    let whole = Some(whole.trim_start_matches('0')).filter(|whole| !whole.is_empty()).unwrap_or("0");
    format!("{}{whole}{fraction}", if random.u8(..6) == 0 { "-" } else { "" })
}

#[test]
fn what_is_spelt_is_parsed_back_with_its_form_in_any_capitals() {
    let (bundle, mut random) = (standard(), Rng::with_seed(1));
    for language in LANGUAGES {
        let mut numerals = bundle.numerals(language).unwrap();
        let forms = numerals.forms();
        for (tags, turn) in
            forms.iter().flat_map(|tags| (0..20_000 / forms.len()).map(move |turn| (tags, turn)))
        {
            let (number, form) = (
                if turn < 130 { turn.to_string() } else { number(&mut random) },
                numerals.form(tags).unwrap(),
            );
            let words = numerals
                .spell(&number, form)
                .unwrap_or_else(|error| panic!("{language} {tags} {number}: {error}"));
            let words = if turn % 4 == 0 { words.to_uppercase() } else { words.to_owned() };
            let numeral =
                numerals.parse(&words).unwrap_or_else(|error| panic!("{language} {words}: {error}"));
            assert_eq!(numeral.value(), number, "{language} {tags} {words}");
            let readings = numeral.readings();
            let agrees = |reading: &String| numerals_agree(reading, tags, &forms);
            assert!(
                readings.is_empty() || readings.iter().any(agrees),
                "{language} {words}: {tags} in {readings:?}"
            );
        }
    }
}

/// Whether some form has the tags of both.
fn numerals_agree(a: &str, b: &str, forms: &[String]) -> bool {
    let wanted = || a.split(';').chain(b.split(';')).filter(|tag| !tag.is_empty());
    forms.iter().any(|form| wanted().all(|tag| form.split(';').any(|own| own == tag)))
}

#[test]
fn translation_through_the_model_gives_what_spelling_does() {
    let (bundle, mut random) = (standard(), Rng::with_seed(2));
    for (from, to) in LANGUAGES.into_iter().flat_map(|from| LANGUAGES.map(|to| (from, to))) {
        let (mut source, mut target) = (bundle.numerals(from).unwrap(), bundle.numerals(to).unwrap());
        for _ in 0..100 {
            let (number, form) =
                (number(&mut random), target.form(&random.choice(target.forms()).unwrap()).unwrap());
            let words = source.spell(&number, Default::default()).unwrap().to_owned();
            let translated = source.translate(&words, &target, form).unwrap();
            assert_eq!(translated, target.spell(&number, form).unwrap(), "{from} {words}");
        }
    }
}

#[test]
fn digits_are_read_strictly_and_the_wrong_character_is_named() {
    let bundle = standard();
    let mut english = bundle.numerals("en").unwrap();
    let mut spell = |number: &str| match english.spell(number, Default::default()) {
        Ok(words) => words.to_owned(),
        Err(Error::Numeral { span, .. }) => format!("{span:?}"),
        Err(error) => error.to_string(),
    };
    let cases = [
        (" +007 ", "seven"),
        ("−.50", "minus zero point five zero"),
        ("", "0..0"),
        ("5.", "2..2"),
        ("1,000", "1..2"),
        ("1 2", "1..2"),
        ("1.2.3", "3..4"),
        ("1-2", "1..2"),
        ("1e9", "1..2"),
    ];
    cases.into_iter().for_each(|(number, wanted)| assert_eq!(spell(number), wanted, "{number}"));
    assert!(spell(&"9".repeat(5000)).starts_with("the number is too large"));
}

#[test]
fn any_row_of_numeral_words_is_read_or_refused_at_one_of_its_words() {
    let (bundle, mut random) = (standard(), Rng::with_seed(3));
    for language in LANGUAGES {
        let mut numerals = bundle.numerals(language).unwrap();
        let forms = numerals.forms();
        for _ in 0..3000 {
            let mut words = Vec::new();
            for _ in 0..2 {
                let form = numerals.form(random.choice(&forms).unwrap()).unwrap();
                words.extend(
                    numerals
                        .spell(&number(&mut random), form)
                        .unwrap()
                        .split(' ')
                        .map(str::to_owned)
                        .filter(|_| random.bool())
                        .take(4),
                );
            }
            let text = words.join(" ");
            match numerals.parse(&text) {
                Ok(numeral) => assert!(numeral.value().parse::<f64>().is_ok(), "{text}"),
                Err(Error::Numeral { word, span, .. }) => assert!(
                    text[span] == word && (word.is_empty() || words.contains(&word)),
                    "{text}: {word}"
                ),
                Err(error) => panic!("{language} {text}: {error}"),
            }
        }
    }
}

#[test]
fn a_language_needs_both_schemes_and_no_rust() {
    let tally = "scheme spell\nC[k] -> \"|\"*k\n";
    assert_eq!(found(&Sources::under("numerals", tally)), ["!missing-scheme 2«'main'»"]);
    let bundle =
        Sources::under("numerals", &format!("{tally}scheme parse\nC[k] \"|\" -> C[k+1]\n^ \"|\" -> C1"))
            .bundle();
    let mut numerals = bundle.numerals("xx").unwrap();
    assert_eq!(numerals.spell("4", Default::default()).unwrap(), "||||");
    assert_eq!(numerals.parse("|||").unwrap().value(), "3");
    assert!(matches!(numerals.spell("10", Default::default()), Err(Error::Unspellable { .. })));
    assert!(matches!(numerals.parse("||||||||||"), Err(Error::Numeral { .. })));
}

#[test]
fn mangled_schemes_never_panic() {
    let mut random = Rng::with_seed(4);
    let sources = sources().with("unl.toml", "[language.de]\nnumerals = ['de/numerals.markov']\n");
    let mut built = 0;
    for mut bundle in (0..400).filter_map(|_| sources.mangled("de/numerals.markov", &mut random)) {
        bundle.set_limits(bundle.limits().with(Limit::SchemeSteps, 1000));
        let mut numerals = bundle.numerals("de").unwrap();
        let words = numerals.spell("-1201021.5", Default::default()).map(str::to_owned);
        built += usize::from(words.is_ok_and(|words| numerals.parse(&words).is_ok()));
    }
    assert!(built > 20, "{built}");
}
