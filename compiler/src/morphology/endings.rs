//! What endings say about unknown words: the readings of a form, and the paradigm of a lemma.

use std::borrow::Cow;
use std::cmp::Reverse;

use rustc_hash::FxHashMap;
use unlc_runtime::format::affix::Target;
use unlc_runtime::format::automaton;
use unlc_runtime::format::morphology::{
    Action, Grammar, PARTS, Part, Reading, SHORTER_ENDINGS, lemma_key, part_of_speech,
};
use unlc_runtime::format::wire::Put;

use super::Stem;
use super::index::{Lists, Text};
use crate::lower::tables::Table;

const LONGEST_ENDING: usize = 12;
/// An ending of fewer forms than this would only repeat the dictionary.
const FEWEST_FORMS: usize = 3;
/// With fewer forms than this, every one of them is needed as evidence.
const FORMS_OF_A_SMALL_LANGUAGE: usize = 1000;
/// An ending keeps at most this many guesses, or paradigms of one part of speech.
const MOST_KEPT: usize = 12;
/// A guess is dropped if the best one is this many times as likely.
const LONGEST_ODDS: f64 = 50.0;

/// A word's bytes in reverse, and what it votes for once so many of them are seen.
struct Voter {
    reversed: Box<[u8]>,
    choice: u32,
    needs: usize,
}

/// Choices with their shares, likeliest first.
type Shares = Vec<(u32, f64)>;

/// One ending, with the words that have it.
struct Ending<'a> {
    key: &'a [u8],
    words: usize,
    counts: Vec<(u32, u32)>,
    /// The counts, mixed with the shares of the next shorter ending.
    shares: Shares,
}

fn voter(word: &str, choice: u32, needs: usize) -> Voter {
    Voter { reversed: word.bytes().rev().take(LONGEST_ENDING * 4).collect(), choice, needs }
}

/// Visits the endings in the order of their keys. `visit` says whether to go on to longer ones, and
/// with what note.
fn walk<Note>(
    voters: &[Voter],
    (length, letters): (usize, usize),
    (shorter, note): (&Shares, &Note),
    visit: &mut impl FnMut(&Ending<'_>, &Note) -> Option<Note>,
) {
    let Some(first) = voters.first() else { return };
    let mut choices: Vec<u32> =
        voters.iter().filter(|voter| voter.needs <= length).map(|voter| voter.choice).collect();
    choices.sort_unstable();
    let counts: Vec<(u32, u32)> =
        choices.chunk_by(|a, b| a == b).map(|same| (same[0], same.len() as u32)).collect();
    let total = choices.len() as f64 + SHORTER_ENDINGS;
    let mut shares: Shares =
        counts.iter().map(|&(choice, count)| (choice, f64::from(count) / total)).collect();
    for &(choice, share) in shorter.iter().take(2 * MOST_KEPT) {
        match counts.binary_search_by_key(&choice, |count| count.0) {
            Ok(at) => shares[at].1 += share * SHORTER_ENDINGS / total,
            Err(_) => shares.push((choice, share * SHORTER_ENDINGS / total)),
        }
    }
    shares.sort_by(|a, b| b.1.total_cmp(&a.1));
    let ending = Ending { key: &first.reversed[..length], words: voters.len(), counts, shares };
    let Some(note) = visit(&ending, note).filter(|_| letters < LONGEST_ENDING) else { return };
    // In reverse, a letter is its continuation bytes and then its first byte.
    fn next_letter(voter: &Voter, length: usize) -> &[u8] {
        let rest = &voter.reversed[length..];
        &rest[..rest.iter().position(|byte| byte & 0xC0 != 0x80).map_or(0, |at| at + 1)]
    }
    for same in voters.chunk_by(|a, b| next_letter(a, length) == next_letter(b, length)) {
        let letter = next_letter(&same[0], length).len();
        if letter > 0 {
            walk(same, (length + letter, letters + 1), (&ending.shares, &note), visit);
        }
    }
}

fn walk_all<Note: Default>(
    mut voters: Vec<Voter>,
    mut visit: impl FnMut(&Ending<'_>, &Note) -> Option<Note>,
) {
    voters.sort_unstable_by(|a, b| a.reversed.cmp(&b.reversed));
    walk(&voters, (0, 0), (&Vec::new(), &Note::default()), &mut visit);
}

/// The automaton of guesses. An ending is kept only if it guesses otherwise than the next shorter one.
pub fn index_forms<'a>(forms: impl Iterator<Item = (&'a str, Reading<Text>)>, lists: &mut Lists) -> Vec<u8> {
    let mut guesses = Table::<Reading<Text>>::default();
    let keeps_some = |(form, reading): &(&str, Reading<Text>)| {
        ((reading.removed[0].1 + reading.removed[1].1) as usize) < form.len()
    };
    let voters = forms.filter(keeps_some).map(|(form, reading)| {
        // An ending is put back only on a word whose last letter has been seen before it.
        let needs = reading.removed[1].1.max(reading.added[1].1.min(1));
        voter(form, guesses.add(&Reading { paradigm: (0, 0), ..reading }), needs as usize)
    });
    let (voters, mut entries): (Vec<_>, _) = (voters.collect(), Vec::new());
    let fewest = FEWEST_FORMS.min(voters.len() / FORMS_OF_A_SMALL_LANGUAGE);
    let guesses = guesses.into_items();
    walk_all(voters, |ending, shorter: &Vec<Reading<Text>>| {
        if ending.words < fewest {
            return None;
        }
        let list = ranked(&ending.shares, &guesses);
        if list != *shorter {
            entries.push((ending.key.to_vec(), lists.add(&list)));
        }
        Some(list)
    });
    automaton::build(entries)
}

/// A guess that also needs a beginning is the surer where it applies. Guesses of one lemma stay together.
fn ranked(shares: &Shares, guesses: &[Reading<Text>]) -> Vec<Reading<Text>> {
    let mut list = Vec::new();
    for needs_beginning in [true, false] {
        let all = shares.iter().map(|&(choice, share)| (guesses[choice as usize], share));
        let mut kept: Vec<_> =
            all.filter(|(guess, _)| (guess.removed[0].1 > 0) == needs_beginning).take(MOST_KEPT).collect();
        let best = kept.first().map_or(0.0, |first| first.1);
        kept.retain(|&(_, share)| share * LONGEST_ODDS >= best);
        let edit = |guess: &Reading<Text>| (guess.removed, guess.added);
        let weight = |guess: &Reading<Text>| {
            kept.iter().filter(|other| edit(&other.0) == edit(guess)).map(|other| other.1).sum::<f64>()
        };
        let mut weighed: Vec<_> = kept.iter().map(|(guess, _)| (*guess, weight(guess))).collect();
        weighed.sort_by(|a, b| b.1.total_cmp(&a.1).then(edit(&a.0).cmp(&edit(&b.0))));
        list.extend(weighed.into_iter().map(|(guess, _)| guess));
    }
    list
}

/// The nearest paradigm in a stem's ancestry that spells out no whole word, and so could serve another.
fn productive(grammar: &Grammar, paradigm: u32) -> Option<u32> {
    let spells_out = |chain: u32| {
        let mut steps = grammar.chains[chain as usize]
            .iter()
            .filter(|case| case.conditions.is_empty())
            .flat_map(|case| case.variants.iter().flatten());
        steps.any(|step| matches!(&step.action, Action::Affix(affix) if affix.target == Target::Whole && !affix.text.is_empty()))
    };
    let ancestors: Vec<_> = grammar.ancestry(paradigm).collect();
    let sound = ancestors
        .iter()
        .rev()
        .take_while(|(_, own)| !own.definitions.iter().any(|definition| spells_out(definition.chain)));
    sound.last().map(|&(number, _)| number)
}

pub fn index_lemmas(grammar: &Grammar, stems: &[&Stem], parts: &mut [Vec<u8>; PARTS], with_endings: bool) {
    let (mut bytes, mut offsets) = (Vec::new(), FxHashMap::default());
    let mut list_of = |votes: Vec<(u32, u32)>| {
        *offsets.entry(votes).or_insert_with_key(|votes| {
            let (offset, mut list) = (bytes.len() as u32, Vec::new());
            list.put_list(votes, |list, &(paradigm, stems)| {
                [paradigm, stems].into_iter().for_each(|number| list.put_number(number.into()))
            });
            bytes.put_bytes(&list);
            offset
        })
    };
    let mut lemmas: Vec<_> =
        stems.iter().map(|stem| (Cow::from(&stem.lemma), false, stem.paradigm)).collect();
    let respelt = stems.iter().map(|stem| (lemma_key(&stem.lemma), true, stem.paradigm));
    lemmas.extend(respelt.filter(|lemma| matches!(lemma.0, Cow::Owned(_))));
    lemmas.sort_by(|a, b| (&a.0, a.1).cmp(&(&b.0, b.1)));
    // A lemma that is written just so hides those that only have another apostrophe.
    let homonyms = lemmas.chunk_by(|a, b| a.0 == b.0).map(|same| {
        let paradigms = same.iter().filter(|lemma| lemma.1 == same[0].1).map(|lemma| (lemma.2, 1));
        (same[0].0.as_bytes(), list_of(paradigms.collect()))
    });
    parts[Part::Lemmas as usize] = automaton::build(homonyms);

    let (mut models, mut kinds) = (FxHashMap::default(), FxHashMap::default());
    let mut voters = Vec::new();
    for stem in stems.iter().filter(|_| with_endings) {
        let model = *models.entry(stem.paradigm).or_insert_with(|| {
            let model = productive(grammar, stem.paradigm)?;
            kinds.insert(
                model,
                part_of_speech(&grammar.tags_text(model, *grammar.cells(model).first()?)).to_owned(),
            );
            Some(model)
        });
        voters.extend(model.map(|model| voter(&stem.lemma, model, 0)));
    }
    let mut entries = Vec::new();
    walk_all(voters, |ending, (): &()| {
        let mut votes = ending.counts.clone();
        votes.sort_by_key(|&(paradigm, count)| (&kinds[&paradigm], Reverse(count)));
        let kept =
            votes.chunk_by(|a, b| kinds[&a.0] == kinds[&b.0]).flat_map(|same| same.iter().take(MOST_KEPT));
        entries.push((ending.key.to_vec(), list_of(kept.copied().collect())));
        // Once all its stems agree and have a majority, longer endings could only confirm it.
        let is_settled = matches!((&votes[..], ending.shares.first()), ([only], Some(best)) if only.0 == best.0 && best.1 > 0.5);
        (!is_settled).then_some(())
    });
    parts[Part::LemmaEndings as usize] = automaton::build(entries);
    parts[Part::Votes as usize] = bytes;
}
