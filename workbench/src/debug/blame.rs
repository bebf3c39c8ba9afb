//! Which rules, entries and paradigms are behind a part of a result.
//!
//! `seeds` puts weight on the facts of the result that the question is about. `slice` walks the steps backwards,
//! credits each step with the weight of the facts that it wrote, and passes part of it on to those that it read.

mod effects;
mod facts;
mod letters;
mod loading;
mod seeds;
mod slice;

use unlc_runtime::{Bundle, Origin};

use super::correction::{stretch, words};
use super::sentence::{Run, step_number};
use super::workshop::Evidence;
use super::{Error, ErrorKind, Goal, Sentence, Workshop, flaws, layout};
pub(super) use facts::Fact;
pub(super) use seeds::{Problem, readings};
pub(super) use slice::Suspect;

/// What to ask about. Words and letters count from 1.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Part {
    /// A word of the result or, in analysis, of the sentence.
    Word(usize),
    /// The first and the last of some letters, in a word or else in the whole result.
    Letters(Option<usize>, usize, usize),
    /// The place after a word, where another is missing. 0 is the start.
    Gap(usize),
    /// The relations of the UNL graph with a label, as `agt`, or one of them, as `agt(eat, dog)`.
    Relation(String),
    /// Whatever differs from the goal.
    Errors(Goal),
}

/// How near a source is to the part that was asked about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Influence {
    /// What it did to the part is still there at the end.
    Direct,
    /// Something changed that afterwards, or it only led to another step that had influence.
    Indirect,
}

/// What kind of source it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum SourceRole {
    Rule,
    Step,
    DRule,
    NRule,
    PhraseRule,
    Entry,
    Expression,
    Paradigm,
}

impl SourceRole {
    /// Its name, as the manual has it.
    pub fn name(self) -> &'static str {
        ["rule", "step", "D-rule", "N-rule", "phrase rule", "entry", "expression", "paradigm"][self as usize]
    }
}

/// A source that had influence.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Culprit {
    /// Its place, and its text if that is known.
    pub source: Origin,
    /// What it is.
    pub role: SourceRole,
    /// How near it is.
    pub influence: Influence,
    /// The step at which it did most.
    pub step: usize,
    /// What it did there, in words.
    pub deed: String,
    /// The error that it bears on, if a goal was given.
    pub error: Option<ErrorKind>,
    /// From 0 to 1. The first culprit has 1.
    pub suspicion: f64,
    /// How many passing examples use it, and how many failing ones, if they were consulted.
    pub examples: Option<(usize, usize)>,
}

impl Culprit {
    /// The last line of its statement.
    pub fn last_line(&self) -> u32 {
        self.source.line + self.source.text.lines().count().saturating_sub(1) as u32
    }
}

/// The sources behind a part of the sentence's result, the most suspect first.
pub fn blame(bundle: &Bundle, sentence: &Sentence, part: &Part) -> Result<Vec<Culprit>, Error> {
    culprits(bundle, sentence, part, None)
}

impl Workshop<'_> {
    /// As [`blame`], with the text of every source. If it `consults_examples`, a source is the less suspect the
    /// more passing examples use it, and the more suspect the more failing ones do.
    pub fn blame(
        &self,
        sentence: &Sentence,
        part: &Part,
        consults_examples: bool,
    ) -> Result<Vec<Culprit>, Error> {
        let evidence = consults_examples.then(|| self.evidence(sentence));
        let mut culprits = culprits(&self.bundle(), sentence, part, evidence.as_ref())?;
        for Culprit { source, .. } in culprits.iter_mut().filter(|culprit| culprit.source.text.is_empty()) {
            let text = self.text(&source.file).unwrap_or_default();
            text.lines()
                .nth(source.line as usize - 1)
                .unwrap_or_default()
                .trim()
                .clone_into(&mut source.text);
        }
        Ok(culprits)
    }
}

fn culprits(
    bundle: &Bundle,
    sentence: &Sentence,
    part: &Part,
    evidence: Option<&Evidence>,
) -> Result<Vec<Culprit>, Error> {
    let run = Run::by_default(bundle, sentence)?;
    let mut all: Vec<(Suspect, Option<ErrorKind>)> = Vec::new();
    for problem in problems(&run, sentence, part)? {
        for suspect in suspects(bundle, &run, &problem, evidence) {
            match all.iter_mut().find(|known| known.0.source == suspect.source) {
                Some(known) if known.0.weight < suspect.weight => *known = (suspect, problem.kind()),
                Some(_) => {}
                None => all.push((suspect, problem.kind())),
            }
        }
    }
    all.sort_by(|a, b| b.0.weight.total_cmp(&a.0.weight));
    let (heaviest, passes) = (all.first().map_or(1.0, |first| first.0.weight), &run.probe.passes);
    let culprit = |(suspect, error): (Suspect, _)| Culprit {
        influence: if suspect.is_direct { Influence::Direct } else { Influence::Indirect },
        step: step_number(passes, suspect.pass, suspect.step),
        deed: effects::deed(&passes[suspect.pass], &suspect),
        suspicion: suspect.weight / heaviest,
        examples: evidence.map(|evidence| evidence.passing_and_failing(&suspect.source).into()),
        role: suspect.role,
        source: suspect.source,
        error,
    };
    Ok(all.into_iter().map(culprit).collect())
}

/// The sources behind one problem, the most suspect first.
pub(super) fn suspects(
    bundle: &Bundle,
    run: &Run,
    problem: &Problem,
    evidence: Option<&Evidence>,
) -> Vec<Suspect> {
    let mut suspects = slice::backwards(run, seeds::sow(bundle, run, problem));
    for (suspect, evidence) in suspects.iter_mut().filter_map(|suspect| Some((suspect, evidence?))) {
        // Ochiai's coefficient, with the sentence itself as one more failing example.
        let [passing, failing] = evidence.passing_and_failing(&suspect.source).map(|count| count as f64);
        suspect.weight *=
            (failing + 1.0) / ((evidence.failing as f64 + 1.0) * (failing + 1.0 + passing)).sqrt();
    }
    suspects.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    suspects
}

/// A result that is wrong throughout is not searched word by word.
const MOST_ERRORS: usize = 12;

pub(super) fn errors(run: &Run, goal: &Goal) -> Vec<Problem> {
    let mut errors: Vec<_> = match &goal.graphs {
        _ if goal.is_met(&run.output) => Vec::new(),
        Some(graphs) => flaws::between(&run.output.graphs, graphs)
            .into_iter()
            .map(|(at, flaw)| Problem::Flaw(at, flaw))
            .collect(),
        None => goal.mistakes(&run.output.text).into_iter().map(Problem::Mistake).collect(),
    };
    errors.truncate(MOST_ERRORS);
    errors
}

fn problems(run: &Run, sentence: &Sentence, part: &Part) -> Result<Vec<Problem>, Error> {
    let text = &run.output.text;
    Ok(match *part {
        Part::Errors(ref goal) => errors(run, goal),
        Part::Relation(ref written) => relations(run, written)?,
        Part::Word(number) if sentence.gives_graphs() => vec![token(run, number)?],
        _ if sentence.gives_graphs() => {
            return Err(Error::request(
                "a graph has no letters or gaps; ask about a word of the sentence, or a relation",
            ));
        }
        Part::Word(number) => vec![Problem::Word(stretch(text, Some(number), None)?)],
        Part::Letters(word, first, last) => vec![Problem::Letters(stretch(text, word, Some((first, last)))?)],
        Part::Gap(0) => vec![Problem::Gap(0..0)],
        Part::Gap(after) => {
            let start = stretch(text, Some(after), None)?.end;
            vec![Problem::Gap(start..text.len() - text[start..].trim_start().len())]
        }
    })
}

/// The tokens of a word of the analysed line, after normalisation.
fn token(run: &Run, number: usize) -> Result<Problem, Error> {
    let passes = run.probe.passes.iter().enumerate();
    let all: Vec<_> = passes
        .flat_map(|(at, pass)| words(&pass.sentence).into_iter().map(move |word| (at, pass, word)))
        .collect();
    let &(at, pass, ref word) = super::error::numbered(&all, number, "word")?;
    let [start, end] = [word.start, word.end].map(|byte| pass.sentence[..byte].chars().count());
    let tokens = (0..)
        .zip(&pass.tokens)
        .filter(|(_, token)| token.characters.start < end && start < token.characters.end);
    Ok(Problem::Tokens(at, tokens.map(|token| token.0).collect()))
}

/// The relations that analysis gave or, without analysis, that generation was given.
fn relations(run: &Run, written: &str) -> Result<Vec<Problem>, Error> {
    let squeezed = |text: &str| text.replace(char::is_whitespace, "").replace(';', ",");
    let (mut found, mut known) = (Vec::new(), Vec::new());
    let is_analysed = run.probe.passes.iter().any(|pass| pass.is_analysis);
    for (at, pass) in run.probe.passes.iter().enumerate().filter(|(_, pass)| pass.is_analysis == is_analysed)
    {
        let Some(step) = (if is_analysed { pass.steps.last() } else { pass.steps.first() }) else { continue };
        for relation in step.state.relations() {
            let nodes = || relation.arguments.iter().filter_map(|&id| step.state.node(id));
            let spelt = |names: Vec<&str>| format!("{}({})", relation.label, names.join(", "));
            let uws = || {
                nodes().map(|node| {
                    if node.texts[layout::UW].is_empty() {
                        layout::label(node)
                    } else {
                        &node.texts[layout::UW]
                    }
                })
            };
            let short = spelt(uws().map(|uw| uw.split('(').next().unwrap_or(uw)).collect());
            let spellings = [
                relation.label.clone(),
                spelt(uws().collect()),
                spelt(nodes().map(layout::label).collect()),
                short.clone(),
            ];
            let is_meant = spellings.iter().any(|spelling| squeezed(spelling) == squeezed(written));
            found.extend(is_meant.then(|| Problem::Relation(at, relation.clone())));
            known.push(short);
        }
    }
    match (found.is_empty(), known.is_empty()) {
        (false, _) => Ok(found),
        (true, true) => Err(Error::request("the graph has no relations")),
        (true, false) => {
            Err(Error::request(format!("the graph has no relation `{written}`; it has {}", known.join(" "))))
        }
    }
}
