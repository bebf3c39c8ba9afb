//! Runs every chain on every stem that uses it, and reports those that fail or cannot be undone.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use unlc_runtime::format::morphology::{Flaw, Inflection, Outcome};

use super::Stem;
use super::index::{CellTexts, Index};
use super::paradigms::Lowered;
use crate::finding::Finding;
use crate::loader::Loader;
use crate::{Code, Diagnostic, Place};

/// One wrong step can fail on thousands of stems. These many show what is wrong.
const MOST_REPORTS: usize = 20;

/// Indexes the forms of the sound stems, and returns those stems.
pub fn expand<'a>(
    lowered: &Lowered,
    stems: &'a [Stem],
    index: &mut Index<'_>,
    loader: &mut Loader<'_>,
) -> Vec<&'a Stem> {
    let grammar = &lowered.grammar;
    let mut cells: FxHashMap<u32, Vec<(u32, CellTexts)>> = FxHashMap::default();
    let (mut seen, mut sound, mut forms) = (FxHashSet::default(), Vec::new(), Vec::new());
    let mut failures: FxHashMap<(Code, Option<u32>), (usize, usize)> = FxHashMap::default();
    'stems: for stem in stems.iter().filter(|stem| seen.insert((&stem.lemma, stem.paradigm))) {
        let cells = cells.entry(stem.paradigm).or_insert_with(|| {
            let name = &grammar.paradigms[stem.paradigm as usize].name;
            let with_texts = |cell| (cell, index.cell_texts(&grammar.tags_text(stem.paradigm, cell), name));
            grammar.cells(stem.paradigm).into_iter().map(with_texts).collect()
        });
        let mut inflection = Inflection::new(grammar, stem.paradigm, &stem.lemma);
        forms.clear();
        for &(cell, texts) in &*cells {
            let (code, flaw) = match inflection.cell(cell) {
                Outcome::Gap => continue,
                Outcome::Forms(found) => match found.iter().find_map(|form| form.irreversible.clone()) {
                    Some(flaw) => (Code::IrreversibleChain, Some(*flaw)),
                    None => {
                        forms.extend(found.into_iter().map(|form| (form.text, texts)));
                        continue;
                    }
                },
                Outcome::Inapplicable(flaw) => (Code::InapplicableChain, flaw),
                Outcome::Endless => (Code::TooComplex, None),
            };
            let (count, last) = failures.entry((code, flaw.as_ref().map(|flaw| flaw.source))).or_default();
            *count += 1;
            if *count <= MOST_REPORTS {
                *last = loader.diagnostics.len();
                loader.diagnostics.push(explain(lowered, stem, cell, code, flaw));
            }
            continue 'stems;
        }
        index.add(&stem.lemma, &forms);
        sound.push(stem);
    }
    for (count, last) in failures.into_values().filter(|&(count, _)| count > MOST_REPORTS) {
        loader.diagnostics[last].message +=
            &format!(" (and the same for {} more stems)", count - MOST_REPORTS);
    }
    sound
}

fn explain(lowered: &Lowered, stem: &Stem, cell: u32, code: Code, flaw: Option<Flaw>) -> Diagnostic {
    let form = format!("the form {} of `{}`", lowered.grammar.tags_text(stem.paradigm, cell), stem.lemma);
    let step = flaw.map(|flaw| {
        let (source, span) = &lowered.steps[flaw.source as usize];
        (Place { source: Arc::clone(source), span: span.range() }, &source.text()[span.range()], flaw.word)
    });
    let (message, help) = match (code, &step) {
        (Code::IrreversibleChain, Some((_, step, word))) => (
            format!("{form} cannot be undone: after `{step}` on `{word}`, the inverse finds another place"),
            "give both sides more letters, or replace from the other end: `>` is leftmost, `>>` nearest the end",
        ),
        (Code::TooComplex, _) => (
            format!("the chains for {form} call each other or grow without end"),
            "`inherited` is the parent's definition",
        ),
        (_, Some((_, step, _))) if step.starts_with('[') || *step == "inherited" => (
            format!("there is no chain for {form}: its paradigm has nothing for `{step}`"),
            "name a cell by its own tags, without the paradigm's; `inherited` needs a parent with this definition",
        ),
        (_, Some((_, step, word))) => (
            format!("there is no chain for {form}: `{step}` does not apply to `{word}`"),
            "move the stem to another paradigm or add a case, which is `none` if the form does not exist",
        ),
        _ => (
            format!("no case holds for {form}"),
            "add a last case without a condition, or `none` if the form does not exist",
        ),
    };
    let related = step.map(|(place, ..)| (place, "this step".to_owned()));
    Diagnostic { related, ..Finding::new(code, stem.place.1, message).help(help).within(&stem.place.0) }
}
