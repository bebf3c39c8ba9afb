//! Parse trees as text: in brackets, and as CoNLL-U.

mod conllu;

use std::borrow::Cow;
use std::fmt::{self, Display};

use unlc_runtime::format::syntax::DEPENDENT;
use unlc_runtime::tree::{Phrase, Tree, Word};

pub use conllu::conllu;

/// A tree's weight, to six significant digits.
pub fn weight(tree: &Tree) -> String {
    number(tree.log_weight)
}

/// The number with this natural logarithm, which may be beyond the range of floats.
pub(crate) fn number(logarithm: f64) -> String {
    let decimal = logarithm / std::f64::consts::LN_10;
    // The nudge keeps 0.9999999 from becoming 10e-1.
    let exponent = (decimal + 1e-7).floor();
    let trimmed = |value: f64, places: usize| {
        let text = format!("{value:.places$}");
        if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.').to_owned() } else { text }
    };
    if (-4.0..6.0).contains(&exponent) {
        trimmed(logarithm.exp(), (5.0 - exponent) as usize)
    } else {
        format!("{}e{exponent}", trimmed(10_f64.powf(decimal - exponent), 5))
    }
}

/// A tree on one line, as in `(S (NP:agt (N cats)) (VP=sleep (V sleep)))`, perhaps with its values.
pub fn brackets(tree: &Tree, with_values: bool) -> impl Display {
    fmt::from_fn(move |f| {
        let mut open = Vec::new();
        for (at, phrase) in tree.phrases.iter().enumerate() {
            while open.pop_if(|&mut last| Some(last) != phrase.parent).is_some() {
                f.write_str(")")?;
            }
            f.write_str(if at == 0 { "" } else { " " })?;
            let word = || with_sense(&tree.words[phrase.head]);
            match (&phrase.rule, label(tree, phrase, with_values)) {
                (None, None) => write!(f, "{}", word())?,
                (None, Some(label)) => write!(f, "({label} {})", word())?,
                (Some(_), label) => {
                    write!(f, "({}", label.unwrap_or_default())?;
                    open.push(at);
                }
            }
        }
        f.write_str(&")".repeat(open.len()))
    })
}

/// The symbol, its values, its predicate and its relation. A word that the grammar spells out has none.
pub(crate) fn label(tree: &Tree, phrase: &Phrase, with_values: bool) -> Option<String> {
    let mut label = tag(phrase)?.to_owned();
    if with_values && !phrase.values.is_empty() {
        label += &format!("[{}]", phrase.values.join(" "));
    }
    label.extend(phrase.predicate.iter().map(|predicate| format!("={}", plain_or_quoted(predicate))));
    let is_dependent = phrase.parent.is_some_and(|parent| tree.phrases[parent].head != phrase.head);
    let relation =
        tree.words[phrase.head].relation.iter().filter(|&relation| is_dependent && relation != DEPENDENT);
    label.extend(relation.map(|relation| format!(":{relation}")));
    Some(label)
}

fn tag(phrase: &Phrase) -> Option<&str> {
    Some(phrase.symbol.as_str()).filter(|symbol| !symbol.is_empty() && !symbol.starts_with('"'))
}

/// The UW of a word, where it says more than the headword.
pub(crate) fn sense(word: &Word) -> Option<&str> {
    (!word.uw.is_empty() && word.uw != word.headword).then_some(&word.uw)
}

fn with_sense(word: &Word) -> String {
    let string = plain_or_quoted(&word.string);
    sense(word).map_or_else(|| string.to_string(), |uw| format!("{string}={}", plain_or_quoted(uw)))
}

fn plain_or_quoted(text: &str) -> Cow<'_, str> {
    let needs_quotes = text.contains(|c: char| c.is_whitespace() || c.is_control() || "()\"=".contains(c));
    if needs_quotes { format!("{text:?}").into() } else { text.into() }
}
