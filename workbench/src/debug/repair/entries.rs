//! A word or a UW has no entry. It gets one like those that the dictionaries have most of, or a misspelt one is corrected.

use rustc_hash::FxHashMap;
use unlc_runtime::Shortfall;
use unlc_runtime::probe::{Offer, Pass, Route};
use unlc_syntax::SourceKind;
use unlc_syntax::dictionary::{self, Entry, Form, Headword};

use super::Reach;
use super::case::{Case, Edit, Proposals};
use super::literals::small;
use crate::debug::Sentence;
use crate::debug::blame::readings;
use crate::debug::layout::UW;
use crate::debug::mistakes::tokens;
use crate::debug::sentence::Engine;
use crate::debug::workshop::Addition;

/// Each is compiled with the whole dictionary.
const MOST_MODELS: usize = 8;
const MOST_WORDS: usize = 2;

/// The entries that analysis finds for the whole of a word.
pub fn offers(case: &Case<'_>, language: &str, word: &str) -> Vec<Offer> {
    let sentence = Sentence::analysis(language, word);
    let run =
        Engine::new(case.bundle, &sentence).and_then(|mut engine| engine.run(&sentence, &Route::default()));
    let offers = run.into_iter().flat_map(|run| run.probe.passes).flat_map(|pass| pass.offers);
    offers.filter(|offer| offer.characters == (0..word.chars().count())).collect()
}

/// Calls `visit` with each entry that has a UW, and with its file and that file's text.
fn each_entry(case: &Case<'_>, pass: &Pass, mut visit: impl FnMut(&Entry<'_>, &str, &str, &str)) {
    for (file, text) in case.vocabulary.files(&pass.language, SourceKind::Dictionary) {
        for entry in dictionary::lines(&text).filter_map(|line| line.entry.ok()) {
            if let Some(Form::Literal(uw)) = entry.uw.as_deref().filter(|uw| **uw != Form::Literal("")) {
                visit(&entry, uw, file, &text);
            }
        }
    }
}

fn features<'t>(entry: &Entry<'_>, text: &'t str) -> &'t str {
    let ends = entry.features.first().zip(entry.features.last());
    ends.map_or("", |(first, last)| &text[first.span.start..last.span.end])
}

/// The lists of features that entries have. Those of UWs with the same hypernym come first, then the commonest.
fn models(case: &Case<'_>, pass: &Pass, wanted: &str) -> Vec<String> {
    let kind = |uw: &str| uw.split_once('(').map(|parts| parts.1.to_owned());
    let mut counts = FxHashMap::<String, (usize, usize)>::default();
    each_entry(case, pass, |entry, uw, _, text| {
        if uw.contains(".@") == wanted.contains(".@") {
            let count = counts.entry(features(entry, text).to_owned()).or_default();
            *count = (count.0 + usize::from(kind(uw).is_some() && kind(uw) == kind(wanted)), count.1 + 1);
        }
    });
    let mut models: Vec<_> = counts.into_iter().collect();
    models.sort_by(|a, b| b.1.cmp(&a.1).then_with(|| a.0.cmp(&b.0)));
    models.into_iter().map(|model| model.0).take(MOST_MODELS).collect()
}

fn add(case: &Case<'_>, pass: &Pass, word: &str, uw: &str, proposals: &mut Proposals) {
    let lemmas = readings(case.bundle, &pass.language, word).into_iter().map(|reading| reading.lemma).take(2);
    let mut headwords: Vec<String> = lemmas.chain([word.to_owned()]).collect();
    headwords.dedup();
    for (rank, features) in (1..).zip(models(case, pass, uw)) {
        for (doubt, headword) in (0..).zip(&headwords).filter(|own| !own.1.starts_with(['/', '['])) {
            let text = format!("[{headword}]{{}}\"{uw}\"({features})<{},0,0>;", pass.language);
            let title = format!("add the entry {text}");
            let edit = Edit::Add { language: pass.language.clone(), addition: Addition::Entry, text };
            proposals.push(Some(edit), title, Reach::Word, 1.0 + 1.0 / f64::from(rank + doubt));
        }
    }
}

/// An entry whose UW is named by the unknown word, and whose headword is nearly that, has a slip.
fn respell(case: &Case<'_>, pass: &Pass, word: &str, proposals: &mut Proposals) {
    each_entry(case, pass, |entry, uw, file, text| {
        let Headword::Whole(Form::Literal(old)) = entry.headword.value else { return };
        let (name, is_near) =
            (uw.split(['(', '.']).next().unwrap_or_default(), old.len().abs_diff(word.len()) <= 4);
        if is_near
            && (1..=2).contains(&strsim::damerau_levenshtein(old, word))
            && old != name
            && !unlc_compiler::is_standard(file)
        {
            let bytes = entry.headword.span.start + 1..entry.headword.span.end - 1;
            let title = format!(
                "write [{word}] for [{old}] in the entry at {file}:{}",
                text[..bytes.start].split('\n').count()
            );
            let edit = Edit::Replace { file: file.to_owned(), bytes, text: word.to_owned() };
            proposals.push(Some(edit), title, Reach::Word, if name == word { 3.0 } else { 0.9 });
        }
    });
}

/// The words of the reference that the output lacks.
fn wanted_words(case: &Case<'_>) -> Vec<String> {
    let (reference, output) = (&case.goal.text, case.text().to_lowercase());
    let said: Vec<&str> = tokens(&output).into_iter().map(|token| &output[token]).collect();
    let words = tokens(reference).into_iter().map(|token| (token.start, &reference[token]));
    let lacking = words
        .filter(|(_, word)| word.contains(char::is_alphabetic) && !said.contains(&&*word.to_lowercase()));
    lacking
        .map(|(start, word)| if start == 0 { small(word) } else { word.to_owned() })
        .take(MOST_MODELS)
        .collect()
}

/// The UWs that an unknown word of the sentence may have: those of the reference that the result lacks.
fn wanted_uws(case: &Case<'_>, target: Option<&Pass>) -> Vec<String> {
    let has =
        |uw: &str| case.run.output.graphs.iter().flat_map(|graph| graph.nodes()).any(|node| node.uw() == uw);
    let nodes =
        case.goal.graphs.iter().flatten().flat_map(|graph| graph.nodes()).filter(|node| !has(node.uw()));
    let with_attributes = |node: &unlc_runtime::unl::Node| {
        node.attributes().map(|own| format!("{}.{own}", node.uw())).collect::<Vec<_>>()
    };
    let of_graphs = nodes.flat_map(|node| [node.uw().to_owned()].into_iter().chain(with_attributes(node)));
    let known = target
        .into_iter()
        .flat_map(|pass| wanted_words(case).into_iter().flat_map(|word| offers(case, &pass.language, &word)));
    let of_words = known.filter(|offer| !offer.node.texts[UW].is_empty()).map(|Offer { node, .. }| {
        let attributes = node.features.iter().filter(|own| own.starts_with('@'));
        attributes.fold(node.texts[UW].clone(), |uw, attribute| format!("{uw}.{attribute}"))
    });
    of_graphs.chain(of_words).filter(|uw| !uw.is_empty()).take(MOST_WORDS * 2).collect()
}

pub fn propose(case: &Case<'_>, proposals: &mut Proposals) {
    let [source, target] =
        [true, false].map(|half| case.run.probe.passes.iter().find(|pass| pass.is_analysis == half));
    // Rules may word a UW without an entry, and a name passes through. Each trial here is costly.
    let may_be_lost = case.run.output.shortfalls.iter().any(|own| matches!(own, Shortfall::RelationsLeft(_)));
    let shows = |text: &str| (may_be_lost || case.text().contains(text)) && !case.goal.text.contains(text);
    for shortfall in case.run.output.shortfalls.iter().take(MOST_WORDS * 2) {
        match (shortfall, source, target) {
            (Shortfall::UnknownUw(uw), _, Some(pass)) if shows(uw) => {
                let mut words = wanted_words(case);
                words.sort_by_cached_key(|word| !offers(case, &pass.language, word).is_empty());
                words.iter().take(MOST_WORDS).for_each(|word| add(case, pass, word, uw, proposals));
            }
            (Shortfall::UnknownWord(word), Some(pass), _) if shows(word) || target.is_none() => {
                let word = if pass.sentence.starts_with(word.as_str()) { small(word) } else { word.clone() };
                respell(case, pass, &word, proposals);
                wanted_uws(case, target).iter().for_each(|uw| add(case, pass, &word, uw, proposals));
            }
            _ => {}
        }
    }
}
