//! Why one tree beat another: what each of them has that the other lacks.

use std::fmt::{self, Formatter};

use unlc_runtime::tree::{Phrase, Tree};

use super::cited;
use crate::trees::{brackets, number, weight};

/// Differences that weigh nothing are many, so only the first few are shown.
const MOST_NEUTRAL: usize = 3;

pub(super) fn write(f: &mut Formatter<'_>, trees: &[Tree]) -> fmt::Result {
    let Some((winner, rivals)) = trees.split_first() else { return Ok(()) };
    writeln!(f, "  parse {}  {}", weight(winner), brackets(winner, false))?;
    let won = parts(winner);
    for (log_weight, text) in won.iter().filter(|part| part.0 != 0.0) {
        writeln!(f, "        ×{} {text}", number(*log_weight))?;
    }
    for rival in rivals {
        writeln!(f, "  rival {}  {}", weight(rival), brackets(rival, false))?;
        let lost = parts(rival);
        for (verb, own, other) in [("lacks", &won, &lost), ("has", &lost, &won)] {
            let (neutral, weighty): (Vec<_>, Vec<_>) =
                own.iter().filter(|part| !other.contains(part)).partition(|part| part.0 == 0.0);
            for (log_weight, text) in weighty.into_iter().chain(neutral.into_iter().take(MOST_NEUTRAL)) {
                writeln!(f, "        {verb} ×{} {text}", number(*log_weight))?;
            }
        }
        if weight(rival) == weight(winner) {
            writeln!(f, "        a tie, settled by the ranks of the words and then the order of the rules")?;
        }
    }
    Ok(())
}

/// Each use of a rule and each reading of a word, after the logarithm of its weight.
fn parts(tree: &Tree) -> Vec<(f64, String)> {
    let (leaves, phrases): (Vec<&Phrase>, Vec<&Phrase>) =
        tree.phrases.iter().partition(|phrase| phrase.rule.is_none());
    leaves.into_iter().chain(phrases).map(|phrase| (phrase.weight.ln(), described(tree, phrase))).collect()
}

fn described(tree: &Tree, phrase: &Phrase) -> String {
    let words: Vec<&str> =
        tree.words[phrase.start..phrase.end].iter().map(|word| word.string.as_str()).collect();
    let (text, word) = (words.join(" "), &tree.words[phrase.head]);
    let Some(rule) = &phrase.rule else {
        let uw = if word.uw.is_empty() { String::new() } else { format!(" [[{}]]", word.uw) };
        let reasons = word.factors.iter().map(|factor| {
            factor
                .reason
                .as_ref()
                .map_or(format!(", {}", factor.kind), |reason| format!(", {}: {reason}", factor.kind))
        });
        return format!("{text:?}{uw} ({}){}", word.features.join(","), reasons.collect::<String>());
    };
    let expression = phrase.expression.as_ref().map(|expression| format!("  with {}", cited(expression)));
    format!("{text:?} by {}{}", cited(rule), expression.unwrap_or_default())
}
