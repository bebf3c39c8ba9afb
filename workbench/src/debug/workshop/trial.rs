//! What a change does to a project's examples.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use unlc_runtime::format::container::{Kind, NewSection};
use unlc_syntax::SourceKind;
use unlc_syntax::examples::Task;

use super::suite::{Baseline, Line, Member, Suite, languages, line_of};
use super::{Build, Workshop, threads};
use crate::debug::{Change, Error, Sentence};
use crate::examples::{Outcome, Recording, Runner};

/// Which examples to try a change on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Examples {
    /// Every one.
    All,
    /// Those that used a rule, an entry or a line of a paradigm that the change touches. Where it adds something,
    /// or touches a line that no example is known to use, all that can be affected.
    Used,
}

/// An example, and what it gave after a change.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stored {
    /// Its file.
    pub file: String,
    /// Its result.
    pub outcome: Outcome,
    /// Whether it passed before the change. A new example did not.
    pub passed_before: bool,
}

/// The examples that were run after a change.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Trial {
    /// In the order of the project.
    pub examples: Vec<Stored>,
}

impl Trial {
    /// Those that passed, and now fail.
    pub fn broken(&self) -> impl Iterator<Item = &Stored> {
        self.examples.iter().filter(|example| example.passed_before && !example.outcome.passed)
    }

    /// Those that failed, and now pass.
    pub fn mended(&self) -> impl Iterator<Item = &Stored> {
        self.examples.iter().filter(|example| !example.passed_before && example.outcome.passed)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Stop {
    AtFirstBroken,
    AtEnd,
}

/// The sections in which two builds differ.
struct Altered<'b>(Vec<&'b NewSection>);

impl<'b> Altered<'b> {
    fn between(old: &'b Build, new: &'b Build) -> Self {
        let is_in = |own: &NewSection, build: &Build| {
            build
                .sections
                .iter()
                .any(|other| (other.kind, &other.label, &other.bytes) == (own.kind, &own.label, &own.bytes))
        };
        let only = |a: &'b Build, b: &'b Build| a.sections.iter().filter(move |own| !is_in(own, b));
        Self(only(old, new).chain(only(new, old)).collect())
    }

    /// Whether they bear on a task's analysis, and on its generation.
    fn halves(&self, task: &Task) -> [bool; 2] {
        let bears = |section: &NewSection, half: usize| match section.kind {
            Kind::RuleSources | Kind::EntrySources | Kind::ChainSources => false,
            // Its counts change with every new rule.
            Kind::Language => self.0.len() <= 2,
            Kind::Normalization | Kind::Analysis | Kind::Syntax => half == 0,
            Kind::Generation => half == 1,
            _ => true,
        };
        let is_own = |section: &NewSection, half: usize| {
            section.label.is_empty() || languages(task)[half] == Some(&section.label)
        };
        [0, 1].map(|half| self.0.iter().any(|section| is_own(section, half) && bears(section, half)))
    }

    fn affects(&self, member: &Member) -> bool {
        self.halves(&member.example.task).contains(&true)
    }
}

impl Workshop<'_> {
    /// Compiles a change, and runs examples with it. Nothing is adopted.
    pub fn try_change(&mut self, change: &Change, which: Examples) -> Result<Trial, Error> {
        let build = self.build(change)?;
        let (old, new) = (&self.present.suite, Suite::of(&build));
        let key = |Member { file, example, .. }: &Member| {
            (Arc::clone(file), format!("{:?}", (&example.task, &example.input, &example.expected.value)))
        };
        let earlier: FxHashMap<_, usize> = old.members.iter().map(key).zip(0..).collect();
        let earlier: Vec<Option<usize>> =
            new.members.iter().map(|member| earlier.get(&key(member)).copied()).collect();
        let altered = Altered::between(&self.present.build, &build);
        let wanted: FxHashSet<usize> = match which {
            Examples::All => (0..old.members.len()).collect(),
            Examples::Used => self.users(change, &old.places(|member| altered.affects(member))),
        };
        let places: Vec<_> =
            (0..earlier.len()).filter(|&at| earlier[at].is_none_or(|at| wanted.contains(&at))).collect();
        let present = &*self.present.build.bundle;
        let runners = || (Runner::new(present), Runner::new(&build.bundle));
        let examples = threads::each(&places, runners, |(before, after), at| {
            let Member { file, example, .. } = &new.members[at];
            let passed_before = earlier[at].is_some_and(|at| old.members[at].baseline(before).passed);
            let outcome = after.outcome(example, &mut Recording::Nothing);
            (Stored { file: file.to_string(), outcome, passed_before }, false)
        });
        Ok(Trial { examples: examples.into_iter().map(|found| found.1).collect() })
    }

    /// The examples that a build breaks, and those of the sentence's kin that it mends. The sentence's own
    /// example does not count where it is going to be corrected.
    pub(in crate::debug) fn compare(
        &self,
        build: &Build,
        sentence: &Sentence,
        counts_own: bool,
        stop: Stop,
    ) -> Result<Trial, Error> {
        let (suite, present) = (&self.present.suite, &*self.present.build.bundle);
        let (kin, altered) = (suite.kin(sentence), Altered::between(&self.present.build, build));
        let steps = suite.baselines(&kin, present).iter().map(|known| known.steps).max().unwrap_or(0);
        let mut places =
            suite.places(|member| altered.affects(member) && (counts_own || !member.is_of(sentence)));
        let fragile = suite.fragile.lock().map(|fragile| fragile.clone()).unwrap_or_default();
        // Examples of one topic stand together, so a stride meets a broken one sooner.
        places.sort_by_key(|at| (!fragile.contains(at), at % 32));
        let bounded = build.with_steps(steps)?;
        let runners = || [present, &bounded, &build.bundle].map(Runner::new);
        let changed = threads::each(&places, runners, |[before, bounded, after], at| {
            let member = &suite.members[at];
            let known = member.baseline.get().filter(|_| !altered.halves(&member.example.task)[0]);
            let recording =
                || known.map_or(Recording::Nothing, |known| Recording::Analysed(known.analyses.iter()));
            let mut outcome: Outcome = bounded.outcome(&member.example, &mut recording());
            if outcome.actual.is_err() && member.baseline(before).steps > steps {
                outcome = after.outcome(&member.example, &mut recording());
            }
            let passed_before =
                outcome.passed && kin.binary_search(&at).is_err() || member.baseline(before).passed;
            let stops = stop == Stop::AtFirstBroken && passed_before && !outcome.passed;
            let is_changed = outcome.passed != passed_before;
            (is_changed.then(|| Stored { file: member.file.to_string(), outcome, passed_before }), stops)
        });
        let mut changed: Vec<_> =
            changed.into_iter().filter_map(|(at, stored)| Some((at, stored?))).collect();
        let broken = changed.iter().find(|found| found.1.passed_before);
        _ = suite.fragile.lock().map(|mut fragile| fragile.extend(broken.map(|found| found.0)));
        changed.sort_by_key(|found| found.0);
        Ok(Trial { examples: changed.into_iter().map(|found| found.1).collect() })
    }

    /// The sentence's own example, if it has one that passes. A D-rule that changes the result will make it fail.
    pub fn passing_example(&self, sentence: &Sentence) -> Option<Stored> {
        let Member { file, example, .. } =
            self.present.suite.members.iter().find(|own| own.is_of(sentence))?;
        let outcome = Runner::new(&self.present.build.bundle).outcome(example, &mut Recording::Nothing);
        outcome.passed.then(|| Stored { file: file.to_string(), outcome, passed_before: true })
    }

    pub(in crate::debug) fn sentence_of(&self, stored: &Stored) -> Option<Sentence> {
        let is_it =
            |member: &&Member| *member.file == *stored.file && member.example.line == stored.outcome.line;
        Sentence::of_example(&self.present.suite.members.iter().find(is_it)?.example)
    }

    /// Those of the affected examples that used what the change replaces.
    fn users(&self, change: &Change, affected: &[usize]) -> FxHashSet<usize> {
        let (suite, mut users) = (&self.present.suite, FxHashSet::default());
        let baselines = suite.baselines(affected, &self.present.build.bundle);
        for (name, revision) in &change.0 {
            let (kind, own_file) = (self.listed(name).map(|listed| listed.kind), line_of(name, 0).0);
            let differences =
                revision.differences().into_iter().filter(|_| kind != Some(SourceKind::Examples));
            for lines in differences.map(|op| op.old_range()) {
                let touches = |(&(file, first), &count): (&Line, &u32)| {
                    file == own_file
                        && first as usize <= lines.end
                        && lines.start + 1 < (first + count) as usize
                };
                let is_user = |&(&at, baseline): &(&usize, &&Baseline)| {
                    let of_words =
                        matches!(suite.members[at].example.task, Task::Inflect(_) | Task::Lemmatize(_));
                    of_words && kind == Some(SourceKind::Morphology) || baseline.used.iter().any(touches)
                };
                let own: Vec<_> =
                    affected.iter().zip(&baselines).filter(is_user).map(|found| *found.0).collect();
                if lines.is_empty() || own.is_empty() {
                    return affected.iter().copied().collect();
                }
                users.extend(own);
            }
        }
        users
    }
}
