//! Examples of numerals and single words. Each input line gives one line.

use unlc_runtime::{Bundle, Error, Numerals, SchemeStep, WordReading};

type Lines = Result<Vec<String>, Error>;

type Recorded<'a> = Option<&'a mut Vec<SchemeStep>>;

fn with_numerals(
    bundle: &Bundle,
    language: &str,
    steps: Recorded<'_>,
    work: impl FnOnce(&mut Numerals<'_>) -> Lines,
) -> Lines {
    let mut numerals = bundle.numerals(language)?;
    let Some(steps) = steps else { return work(&mut numerals) };
    // The first call starts the recording.
    numerals.take_steps();
    let lines = work(&mut numerals);
    steps.extend(numerals.take_steps());
    lines
}

pub fn spell(bundle: &Bundle, language: &str, tags: &str, numbers: &[String], steps: Recorded<'_>) -> Lines {
    with_numerals(bundle, language, steps, |numerals| {
        let form = numerals.form(tags)?;
        numbers.iter().map(|number| numerals.spell(number, form).map(str::to_owned)).collect()
    })
}

/// The value and its meanings, or `!` and the wrong word.
pub fn parse(bundle: &Bundle, language: &str, inputs: &[String], steps: Recorded<'_>) -> Lines {
    with_numerals(bundle, language, steps, |numerals| {
        let result = |words: &String| match numerals.parse(words) {
            Ok(numeral) => Ok(format!("{} {}", numeral.value(), numeral.readings().join(" "))),
            Err(Error::Numeral { word, .. }) => Ok(format!("! {word}")),
            Err(error) => Err(error),
        };
        inputs.iter().map(result).collect()
    })
}

/// The form and its variants, or `!` if there is none.
pub fn inflect(bundle: &Bundle, language: &str, inputs: &[String]) -> Lines {
    let mut inflector = bundle.inflector(language)?;
    let result = |input: &String| {
        let (lemma, tags) = input.rsplit_once(char::is_whitespace).unwrap_or((input, ""));
        match inflector.inflect(lemma.trim_end(), tags) {
            Ok(inflected) => Ok(inflected.forms.join(", ")),
            Err(Error::NoForm { unknown_tag: None, .. }) => Ok("!".to_owned()),
            Err(error) => Err(error),
        }
    };
    inputs.iter().map(result).collect()
}

/// Every reading, or the first guess.
pub fn lemmatize(bundle: &Bundle, language: &str, words: &[String]) -> Lines {
    let mut inflector = bundle.inflector(language)?;
    let shown = |(at, WordReading { lemma, tags, is_guess, .. }): (usize, WordReading<'_>)| match is_guess {
        true => (at == 0).then(|| format!("{lemma} {tags};?")),
        false => Some(format!("{lemma} {tags}")),
    };
    words
        .iter()
        .map(|word| Ok(inflector.analyze(word)?.enumerate().filter_map(shown).collect::<Vec<_>>().join(", ")))
        .collect()
}
