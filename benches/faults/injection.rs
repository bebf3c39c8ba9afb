//! Tries mutations until there are enough faults of each kind.

use std::collections::BTreeMap;

use fastrand::Rng;
use unlc_compiler::Session;

use crate::Result;
use crate::fault::{Fault, Source};
use crate::mutations::{self, Mutation, line_at};
use crate::sentences::{Sentence, Writer};
use crate::sources::Sources;
use crate::symptom::Kind;
use crate::usage::Usage;

const FAULTS_ON_A_LINE: usize = 2;
/// A mutant is dropped if it changes none of so many examples.
const EXAMPLES_TO_TRY: usize = 60;
/// Entries and paradigms are slow to compile, so they get only so many tries. Rules make up the rest.
const MUTANTS_FOR_A_FAULT: usize = 6;

/// How many of every 60 faults of a kind are to be in entries or paradigms. A paradigm works inside
/// one word, so it neither moves nor loses any.
fn share(source: Source, kind: Kind) -> usize {
    match (source, kind) {
        (Source::Rule, _) => 60,
        (Source::Entry, Kind::Order | Kind::Missing) => 12,
        (Source::Entry, Kind::Superfluous | Kind::Letters) => 15,
        (Source::Paradigm, Kind::Order | Kind::Missing) => 0,
        (Source::Paradigm, Kind::Superfluous) => 17,
        (Source::Paradigm, Kind::Letters) => 19,
    }
}

pub fn inject(library: &Sources, seed: u64, count: usize) -> Result<Vec<Fault>> {
    let (mut session, mut random) = (Session::default(), Rng::with_seed(seed));
    let bundle = library.compile(&mut session).ok_or("the standard library does not compile")?;
    let usage = Usage::record(library, &bundle);
    let mutations = mutations::all(library, &usage, &mut random);
    let of_each_kind = count.div_ceil(Kind::ALL.len());
    let mut injector = Injector { library, usage: &usage, session, random, of_each_kind, faults: Vec::new() };
    for source in [Source::Paradigm, Source::Entry, Source::Rule] {
        for kind in Kind::ALL {
            injector.fill(source, kind, &mutations);
        }
    }
    let mut faults = injector.interleaved();
    if faults.len() < count {
        return Err(format!("the library gives only {} faults", faults.len()).into());
    }
    faults.truncate(count);
    Ok(faults)
}

struct Injector<'a> {
    library: &'a Sources,
    usage: &'a Usage,
    session: Session,
    random: Rng,
    of_each_kind: usize,
    faults: Vec<Fault>,
}

impl<'a> Injector<'a> {
    /// How many more faults of this kind this source may give.
    fn room(&self, source: Source, kind: Kind) -> usize {
        let of_kind = self.faults.iter().filter(|fault| fault.kind == kind);
        let own = of_kind.clone().filter(|fault| fault.source == source).count();
        (self.of_each_kind * share(source, kind) / 60 - own).min(self.of_each_kind - of_kind.count())
    }

    fn fill(&mut self, source: Source, kind: Kind, mutations: &[Mutation]) {
        let mut by_operator = BTreeMap::<_, Vec<_>>::new();
        for mutation in mutations.iter().filter(|mutation| mutation.source == source && mutation.aim == kind)
        {
            by_operator.entry(mutation.operator).or_default().push(mutation);
        }
        by_operator.values_mut().for_each(|mutations| self.random.shuffle(mutations));
        // Operators take turns, so that those with many sites do not crowd out the others.
        let longest = by_operator.values().map(Vec::len).max().unwrap_or(0);
        let queue = (0..longest).flat_map(|turn| by_operator.values().filter_map(move |own| own.get(turn)));
        let limit =
            if source == Source::Rule { usize::MAX } else { self.room(source, kind) * MUTANTS_FOR_A_FAULT };
        let mut queue = queue.take(limit).peekable();
        while self.room(source, kind) > 0 && queue.peek().is_some() {
            // A change of language compiles both, since the last mutant must be undone.
            let mut batch: Vec<_> = queue.by_ref().take(self.room(source, kind)).collect();
            batch.sort_by_key(|mutation| &mutation.language);
            for mutation in batch {
                let fault = self.fault(mutation).filter(|fault| self.room(source, fault.kind) > 0);
                self.faults.extend(fault);
            }
        }
    }

    fn fault(&mut self, mutation: &Mutation) -> Option<Fault> {
        let (file, original) = (&*mutation.file, self.library.text(&mutation.file));
        let mut text = original.to_owned();
        text.replace_range(mutation.span.range(), &mutation.replacement);
        let line = line_at(original, mutation.span.start);
        let (before, after) = (original.split('\n').nth(line - 1)?, text.split('\n').nth(line - 1)?);
        let mut earlier = self.faults.iter().filter(|fault| fault.file == file && fault.line == line);
        if earlier.clone().count() >= FAULTS_ON_A_LINE || earlier.any(|fault| fault.after == after) {
            return None;
        }
        let (sentence, actual) = self.changed_example(&self.library.with(file, &text), mutation)?;
        Some(Fault {
            kind: Kind::of(&sentence.expected, &actual)?,
            source: mutation.source,
            operator: mutation.operator.to_owned(),
            file: file.to_owned(),
            line,
            before: before.to_owned(),
            after: after.to_owned(),
            task: sentence.task.clone(),
            input: sentence.input.clone(),
            expected: sentence.expected.clone(),
            actual,
        })
    }

    /// An example by chance among those that the mutant changes, and its new output.
    fn changed_example(&mut self, mutant: &Sources, mutation: &Mutation) -> Option<(&'a Sentence, String)> {
        let bundle = mutant.compile(&mut self.session)?;
        let mut writer = Writer::new(&bundle);
        let mut users: Vec<_> = mutation.users.iter().map(|&user| &self.usage.sentences[user]).collect();
        self.random.shuffle(&mut users);
        for sentence in users.into_iter().take(EXAMPLES_TO_TRY) {
            let actual = writer.write(&sentence.task, &sentence.input, None).ok()?;
            if actual != sentence.expected {
                return Some((sentence, actual));
            }
        }
        None
    }

    /// Rounds of one fault of each kind. Each is shuffled, or every fourth fault would be of one kind.
    fn interleaved(mut self) -> Vec<Fault> {
        self.random.shuffle(&mut self.faults);
        let (mut rounds, mut counts) = (BTreeMap::<usize, Vec<_>>::new(), [0; Kind::ALL.len()]);
        for fault in self.faults {
            let count = &mut counts[fault.kind as usize];
            rounds.entry(*count).or_default().push(fault);
            *count += 1;
        }
        rounds.values_mut().for_each(|round| self.random.shuffle(round));
        rounds.into_values().flatten().collect()
    }
}
