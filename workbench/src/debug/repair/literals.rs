//! Any kind of error may lie within one text of a statement. This makes there the edit that the output needs.

use std::ops::Range;

use unlc_runtime::probe::Note;
use unlc_syntax::lines::{bare_or_quoted, quoted, quoted_length, unquoted};
use unlc_syntax::morphology::{self, Operation, Piece, Statement};
use unlc_syntax::{At, SourceKind, dictionary};

use super::case::{Case, Lead, Proposals};
use super::slots::Splice;
use crate::Quoted;
use crate::debug::SourceRole;
use crate::debug::blame::{Fact, readings};
use crate::debug::layout::{self, UW};
use crate::debug::mistakes::{Mistake, common_ends};

/// What it adds to a fit that the whole literal is in the output.
const WHOLE: usize = 100;

#[derive(Clone, Copy, PartialEq)]
enum Quoting {
    Quotes,
    /// A headword, which may get inflected.
    Brackets,
    WhereNeeded,
    None,
}

pub struct Literal {
    bytes: Range<usize>,
    pub text: String,
    quoting: Quoting,
}

impl Literal {
    pub fn is_headword(&self) -> bool {
        self.quoting == Quoting::Brackets
    }

    pub fn set(&self, text: &str) -> Splice {
        let written = match self.quoting {
            Quoting::Quotes => quoted(text),
            Quoting::Brackets => format!("[{text}]"),
            Quoting::WhereNeeded => bare_or_quoted(text).into_owned(),
            Quoting::None => text.to_owned(),
        };
        (self.bytes.clone(), written)
    }
}

/// The texts by which a statement writes letters.
pub fn of(lead: &Lead<'_>) -> Vec<Literal> {
    let (site, bytes) = (&lead.site, lead.site.bytes.clone());
    match site.role {
        SourceRole::Rule if !lead.pass.is_analysis => scanned(&site.text, site.result_bytes()),
        SourceRole::Entry if !lead.pass.is_analysis => {
            let Some(Ok(entry)) = dictionary::lines(site.written()).next().map(|line| line.entry) else {
                return Vec::new();
            };
            let placed = |span: unlc_syntax::Span| bytes.start + span.start..bytes.start + span.end;
            let headword = placed(entry.headword.span);
            let text = site.text[headword.start + 1..headword.end - 1].to_owned();
            let sets = entry.features.iter().flat_map(|feature| scanned(&site.text, placed(feature.span)));
            [Literal { bytes: headword, text, quoting: Quoting::Brackets }].into_iter().chain(sets).collect()
        }
        SourceRole::Expression if !lead.pass.is_analysis => {
            let text = site.written().split("//").next().unwrap_or_default().trim_end().to_owned();
            vec![Literal { bytes: bytes.start..bytes.start + text.len(), text, quoting: Quoting::None }]
        }
        SourceRole::Paradigm if !lead.pass.is_analysis => in_chains(lead),
        _ => Vec::new(),
    }
}

/// Affixes have no spans of their own in the tree, so their texts are found by their quotes.
fn scanned(text: &str, bytes: Range<usize>) -> Vec<Literal> {
    let (mut literals, mut at) = (Vec::new(), bytes.start);
    while let Some(start) =
        text.get(at..bytes.end).and_then(|rest| rest.find(['"', '['])).map(|found| at + found)
    {
        let rest = &text[start..bytes.end];
        let (length, quoting) = match rest.as_bytes() {
            [b'"', ..] => (quoted_length(rest), Some(Quoting::Quotes)),
            [_, b'[', ..] => (rest.find("]]").map(|end| end + 2), None),
            [_, b'%' | b'"' | b'-' | b'0'..=b'9', ..] => (Some(1), None),
            _ => (rest.find(']').map(|end| end + 1), Some(Quoting::Brackets)),
        };
        let Some(length) = length else { break };
        at = start + length;
        literals.extend(quoting.map(|quoting| {
            let text = if quoting == Quoting::Quotes {
                unquoted(&rest[..length])
            } else {
                rest[1..length - 1].to_owned()
            };
            Literal { bytes: start..at, text, quoting }
        }));
    }
    literals
}

/// The affixes and whole forms in a line of a paradigm, as far as they went into a word.
fn in_chains(lead: &Lead<'_>) -> Vec<Literal> {
    fn collect(source: &str, operations: &[At<Operation>], literals: &mut Vec<Literal>) {
        for At { value, span } in operations {
            let literal = |bytes, text: &String, quoting| Literal { bytes, text: text.clone(), quoting };
            match value {
                Operation::Whole(text) => literals.push(literal(span.range(), text, Quoting::Quotes)),
                Operation::FirstWord(inner) => collect(source, inner, literals),
                Operation::AddSuffix(pieces)
                | Operation::AddPrefix(pieces)
                | Operation::Replace { new: pieces, .. } => {
                    let (written, mut end) = (&source[span.range()], span.range().len());
                    for piece in pieces.iter().rev() {
                        let Piece::Text(text) = piece else { continue };
                        let spellings = [quoted(text), text.clone()];
                        let found =
                            spellings.iter().find_map(|own| Some((written[..end].rfind(own)?, own.len())));
                        if let Some((at, length)) = found {
                            literals.push(literal(
                                span.start + at..span.start + at + length,
                                text,
                                Quoting::WhereNeeded,
                            ));
                            end = at;
                        }
                    }
                }
                _ => {}
            }
        }
    }
    let mut literals = Vec::new();
    for statement in morphology::parse(&lead.site.text).statements {
        let definitions = match statement.value {
            Statement::Let(definition) => vec![definition],
            Statement::Paradigm(paradigm) => paradigm.body,
            Statement::Stems { stems, overrides, .. } => {
                let arguments = stems.into_iter().flat_map(|stem| stem.arguments);
                literals.extend(arguments.map(|At { value, span }| Literal {
                    bytes: span.range(),
                    text: value,
                    quoting: Quoting::WhereNeeded,
                }));
                overrides
            }
            _ => Vec::new(),
        };
        let variants =
            definitions.iter().flat_map(|definition| &definition.cases).flat_map(|case| &case.variants);
        variants.for_each(|operations| collect(&lead.site.text, operations, &mut literals));
    }
    let forms = lead
        .step
        .notes
        .iter()
        .filter_map(|note| if let Note::Inflected { form, .. } = note { Some(form) } else { None });
    let operations = forms
        .flat_map(|form| &form.operations)
        .filter(|op| op.is_kept && op.place.as_ref() == Some(&lead.suspect.source));
    let words: Vec<&str> = operations.map(|op| op.word.as_str()).collect();
    literals.retain(|own| {
        lead.site.bytes.contains(&own.bytes.start) && words.iter().any(|word| word.contains(&own.text))
    });
    literals
}

/// The edits of the output that correct a mistake. They differ in where they take a blank or a doubled letter.
pub fn corrections(case: &Case<'_>, mistake: &Mistake) -> Vec<Splice> {
    let text = case.text();
    let narrowed = |bytes: &Range<usize>, wanted: &str| -> Vec<Splice> {
        let (own, lowered) = (&text[bytes.clone()], small(wanted));
        let wanted = if own == small(own) || lowered.len() != wanted.len() {
            vec![wanted]
        } else {
            vec![wanted, &lowered]
        };
        let mut edits = Vec::new();
        for (wanted, own) in
            wanted.into_iter().zip([own, &small(own)]).filter(|pair| pair.1.len() == bytes.len())
        {
            let reversed = [own, wanted].map(|text| text.chars().rev().collect::<String>());
            let (from_end, from_start) = (common_ends(&reversed[0], &reversed[1]), common_ends(own, wanted));
            for (start, end) in [from_start, (from_end.1, from_end.0)] {
                edits.push((
                    bytes.start + start..bytes.end - end,
                    wanted[start..wanted.len() - end].to_owned(),
                ));
            }
        }
        edits
    };
    let mut edits = match mistake {
        Mistake::Letters { word, wanted } => {
            [narrowed(word, wanted), vec![(word.clone(), wanted.clone())]].concat()
        }
        Mistake::Order { first, second } => {
            let [a, between, b] =
                [first.clone(), first.end..second.start, second.clone()].map(|bytes| &text[bytes]);
            vec![
                (mistake.range(), format!("{b}{between}{a}")),
                (mistake.range(), format!("{b}{between}{}", small(a))),
            ]
        }
        Mistake::Superfluous { words } => {
            let (before, after) =
                (text[..words.start].trim_end().len(), text.len() - text[words.end..].trim_start().len());
            [before..words.end, words.start..after].map(|bytes| (bytes, String::new())).into()
        }
        Mistake::Missing { gap, words, joins } => {
            let [left, right] = joins.map(|joins| if joins { "" } else { " " });
            vec![
                (gap.start..gap.start, format!("{left}{words}")),
                (gap.end..gap.end, format!("{words}{right}")),
            ]
        }
    };
    // Several mistakes may be one slip.
    let whole = narrowed(&(0..text.len()), &case.goal.text);
    edits.extend(
        whole
            .into_iter()
            .filter(|(bytes, _)| bytes.start <= mistake.range().end && mistake.range().start <= bytes.end),
    );
    edits
}

/// With a small first letter, since a capital may be only the sentence's.
pub fn small(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect()
}

/// Makes an edit of the output in a literal, where its surroundings agree best. Each result has a measure of that.
fn edited(literal: &str, text: &str, (bytes, new): &Splice) -> Vec<(usize, String)> {
    let same = |pair: &(char, char)| pair.0.to_lowercase().eq(pair.1.to_lowercase());
    let (old, mut results) = (&text[bytes.clone()], Vec::new());
    for start in literal.char_indices().map(|own| own.0).chain([literal.len()]) {
        let (head, rest) = literal.split_at(start);
        let shared = rest.chars().zip(old.chars()).take_while(same).map(|pair| pair.0.len_utf8());
        if shared.clone().count() == old.chars().count() {
            let tail = &rest[shared.sum::<usize>()..];
            let left = head.chars().rev().zip(text[..bytes.start].chars().rev()).take_while(same).count();
            let right = tail.chars().zip(text[bytes.end..].chars()).take_while(same).count();
            // The end of a stem may have been cut off, but its start is in the output.
            let fit = left + right + old.chars().count();
            let is_whole = left == head.chars().count() && right == tail.chars().count();
            let new = if literal.is_empty() { new.trim() } else { new };
            results.extend(
                (fit > 0 || is_whole)
                    .then(|| (fit + usize::from(is_whole) * WHOLE, format!("{head}{new}{tail}"))),
            );
        }
    }
    results
}

/// Whether the second is more likely another word than a correction of the first.
pub fn is_another_word(old: &str, new: &str) -> bool {
    let shares_word = old.split(' ').any(|word| new.split(' ').any(|other| other == word));
    !old.is_empty() && !shares_word && strsim::damerau_levenshtein(old, new) > 2
}

/// The texts that a literal could have, the likeliest first, and whether all of it was found in the output.
fn spellings(case: &Case<'_>, lead: &Lead<'_>, literal: &Literal, mistake: &Mistake) -> (Vec<String>, bool) {
    /// A sentence's capital may stand after a sign.
    const FIRST_BYTES: usize = 3;
    let edits = corrections(case, mistake);
    let lowered = edits
        .iter()
        .filter(|edit| edit.0.start <= FIRST_BYTES)
        .map(|(bytes, new)| (bytes.clone(), small(new)));
    let mut fits: Vec<_> = lowered
        .chain(edits.iter().cloned())
        .flat_map(|edit| edited(&literal.text, case.text(), &edit))
        .collect();
    fits.sort_by_key(|fit| std::cmp::Reverse(fit.0));
    let best = fits.first().map_or(0, |first| first.0);
    let mut all: Vec<String> = fits.into_iter().filter(|fit| fit.0 * 2 >= best).map(|fit| fit.1).collect();
    let inflected = match mistake {
        Mistake::Letters { wanted, .. } if literal.is_headword() => wanted.as_str(),
        Mistake::Missing { words, .. } if literal.is_headword() && literal.text.is_empty() => words,
        _ => "",
    };
    let lemma = readings(case.bundle, &lead.pass.language, inflected).into_iter().next();
    let second = all.len().min(1);
    all.splice(second..second, lemma.map(|reading| reading.lemma));
    let is_new = |at: &usize| all[*at] != literal.text && !all[..*at].contains(&all[*at]);
    ((0..all.len()).filter(is_new).map(|at| all[at].clone()).collect(), best >= WHOLE)
}

/// A headword that names its own UW is spelt right. So, likely, is one whose form is wrong only where its ending starts.
fn seems_sound(case: &Case<'_>, lead: &Lead<'_>, old: &str, new: &str) -> bool {
    let ids = lead.nodes(|fact| matches!(fact, Fact::Letters(_)));
    let Some(node) = ids.first().and_then(|&id| layout::final_state(lead.pass).node(id)) else {
        return false;
    };
    let concept = node.texts[UW].split('(').next().unwrap_or_default().replace('_', " ");
    let is_inflected = !case
        .text()
        .to_lowercase()
        .split(|own: char| !own.is_alphanumeric())
        .any(|word| old.to_lowercase().ends_with(word) && !word.is_empty());
    concept == old
        || concept != new
            && is_inflected
            && !old.contains(' ')
            && common_ends(old, new).1 == 0
            && !new.contains(' ')
}

/// A suffix whose letters change from one text of a harmony to another needs that harmony's placeholder.
fn harmonised(case: &Case<'_>, lead: &Lead<'_>, old: &str, new: &str) -> Option<String> {
    let (start, end) = common_ends(old, new);
    let differing = [old, new].map(|text| &text[start..text.len() - end]);
    (lead.site.role == SourceRole::Paradigm && new.chars().all(char::is_alphabetic)).then_some(())?;
    let files = case.vocabulary.files(&lead.pass.language, SourceKind::Morphology).into_iter();
    let files = files.filter(|file| file.1.contains("harmony"));
    files.flat_map(|file| morphology::parse(&file.1).statements).find_map(|statement| match statement.value {
        Statement::Harmony(name, choices)
            if differing.iter().all(|own| choices.iter().any(|choice| choice.0 == *own)) =>
        {
            Some(format!("{}{{{}}}{}", &new[..start], name.value, &new[new.len() - end..]))
        }
        _ => None,
    })
}

pub fn respell(case: &Case<'_>, lead: &Lead<'_>, mistake: &Mistake, proposals: &mut Proposals) {
    const MOST_SPELLINGS: usize = 3;
    let is_entry = matches!(lead.site.role, SourceRole::Entry | SourceRole::Expression);
    let wrote_letters = !lead.nodes(|fact| matches!(fact, Fact::Letters(_))).is_empty();
    for literal in of(lead).into_iter().filter(|literal| wrote_letters || literal.text.is_empty()) {
        let (spellings, is_whole) = spellings(case, lead, &literal, mistake);
        let prior = if is_whole || literal.is_headword() { 1.0 } else { 0.6 };
        // Another word is given an entry of its own.
        let spellings = spellings.iter().filter(|new| !(is_entry && is_another_word(&literal.text, new)));
        for (rank, new) in (1..).zip(spellings.take(MOST_SPELLINGS)) {
            if let Some(suffix) = harmonised(case, lead, &literal.text, new) {
                let deed = format!("write {suffix} for {}", literal.text);
                proposals.revise(lead, vec![(literal.bytes.clone(), suffix)], deed, prior * 1.1);
            }
            let is_sound = is_entry && literal.is_headword() && seems_sound(case, lead, &literal.text, new);
            let (deed, prior) = (
                format!("write {new} for {}", Quoted(&literal.text), new = Quoted(&new)),
                if is_sound { 0.2 } else { prior },
            );
            if let Some(proposal) =
                proposals.revise(lead, vec![literal.set(new)], deed, prior / f64::from(rank))
            {
                proposal.is_last_resort = is_sound;
            }
        }
    }
}
