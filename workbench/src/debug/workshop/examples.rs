//! A project's examples: which lines each one uses, and what a change does to them.

mod threads;

use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};
use unlc_runtime::format::container::{Kind, NewSection};
use unlc_runtime::probe::{Probe, Step};
use unlc_runtime::{Bundle, Origin};
use unlc_syntax::SourceKind;
use unlc_syntax::examples::{self as syntax, Example, Task};

use super::{Build, Workshop};
use crate::debug::sentence::steps;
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

/// A file's name, as a hash, and a line.
type Line = (u64, u32);

fn line_of(file: &str, line: u32) -> Line {
    (std::hash::BuildHasher::hash_one(&rustc_hash::FxBuildHasher, file), line)
}

/// What an example does with the present sources.
struct Baseline {
    passed: bool,
    steps: usize,
    /// The first line of each statement, and how many it has.
    used: FxHashMap<Line, u32>,
}

pub struct Suite {
    examples: Vec<(Arc<str>, Example, OnceLock<Baseline>)>,
    /// The examples that changes broke lately. The next is likely to break them too.
    fragile: Mutex<Vec<usize>>,
}

/// How many passing and failing examples use each line.
pub struct Evidence {
    counts: FxHashMap<Line, [usize; 2]>,
    pub failing: usize,
}

impl Evidence {
    pub fn passing_and_failing(&self, source: &Origin) -> [usize; 2] {
        self.counts.get(&line_of(&source.file, source.line)).copied().unwrap_or_default()
    }
}

/// The languages that a task analyses, and that it generates.
fn languages(task: &Task) -> [Option<&str>; 2] {
    match task {
        Task::Translate(from, to) => [Some(from), Some(to)],
        Task::Generate(language) | Task::Inflect(language) | Task::Spell(language, _) => {
            [None, Some(language)]
        }
        task => [Some(task.language()), None],
    }
}

impl Suite {
    pub(super) fn of(build: &Build) -> Self {
        let mut examples = Vec::new();
        for file in &build.examples {
            let name: Arc<str> = file.name().into();
            let own = syntax::parse(file.text()).examples.into_iter();
            examples.extend(own.map(|example| (Arc::clone(&name), example, OnceLock::new())));
        }
        Self { examples, fragile: Mutex::default() }
    }

    fn places(&self, is_wanted: impl Fn(&Example) -> bool) -> Vec<usize> {
        (0..self.examples.len()).filter(|&at| is_wanted(&self.examples[at].1)).collect()
    }

    fn baseline(&self, at: usize, runner: &mut Runner<'_>) -> &Baseline {
        let (_, example, baseline) = &self.examples[at];
        baseline.get_or_init(|| {
            let mut recording = Recording::Sources(Box::default());
            let passed = runner.outcome(example, &mut recording).passed;
            let Probe { passes, normalizers, .. } =
                if let Recording::Sources(probe) = recording { *probe } else { Probe::default() };
            let sources = steps(&passes).map(|step| step.2).flat_map(Step::sources).chain(&normalizers);
            let used = sources.map(|source| {
                (line_of(&source.file, source.line), source.text.lines().count().max(1) as u32)
            });
            Baseline { passed, steps: steps(&passes).count() + normalizers.len(), used: used.collect() }
        })
    }

    fn baselines(&self, places: &[usize], bundle: &Bundle) -> Vec<&Baseline> {
        let unknown: Vec<_> =
            places.iter().copied().filter(|&at| self.examples[at].2.get().is_none()).collect();
        threads::each(&unknown, || Runner::new(bundle), |runner, at| (_ = self.baseline(at, runner), false));
        places.iter().filter_map(|&at| self.examples[at].2.get()).collect()
    }
}

impl Workshop<'_> {
    /// Compiles a change, and runs examples with it. Nothing is adopted.
    pub fn try_change(&mut self, change: &Change, which: Examples) -> Result<Trial, Error> {
        let build = self.build(change)?;
        let (old, new) = (&self.present.suite, Suite::of(&build));
        let key = |(file, example, _): &(Arc<str>, Example, _)| {
            (Arc::clone(file), format!("{:?}", (&example.task, &example.input, &example.expected.value)))
        };
        let earlier: FxHashMap<_, usize> = old.examples.iter().map(key).zip(0..).collect();
        let earlier: Vec<Option<usize>> =
            new.examples.iter().map(|example| earlier.get(&key(example)).copied()).collect();
        let wanted: FxHashSet<usize> = match which {
            Examples::All => (0..old.examples.len()).collect(),
            Examples::Used => self.users(change, &self.affected(&build)).into_iter().collect(),
        };
        let places: Vec<_> =
            (0..earlier.len()).filter(|&at| earlier[at].is_none_or(|at| wanted.contains(&at))).collect();
        let present = &*self.present.build.bundle;
        let runners = || (Runner::new(present), Runner::new(&build.bundle));
        let examples = threads::each(&places, runners, |(before, after), at| {
            let (file, example, _) = &new.examples[at];
            let passed_before = earlier[at].is_some_and(|at| old.baseline(at, before).passed);
            (
                Stored {
                    file: file.to_string(),
                    outcome: after.outcome(example, &mut Recording::Nothing),
                    passed_before,
                },
                false,
            )
        });
        Ok(Trial { examples: examples.into_iter().map(|found| found.1).collect() })
    }

    /// The examples whose verdict a build changes. Those of the sentence itself are left out.
    pub(in crate::debug) fn compare(
        &self,
        build: &Build,
        sentence: &Sentence,
        stop: Stop,
    ) -> Result<Trial, Error> {
        let (suite, mut places) = (&self.present.suite, self.affected(build));
        places.retain(|&at| !is_of(&suite.examples[at].1, sentence));
        let steps =
            suite.baselines(&places, &self.present.build.bundle).iter().map(|known| known.steps).max();
        let bundle = build.with_steps(steps.unwrap_or(0))?;
        let fragile = suite.fragile.lock().map(|fragile| fragile.clone()).unwrap_or_default();
        // Examples of one topic stand together, so a stride meets a broken one sooner.
        places.sort_by_key(|at| (!fragile.contains(at), at % 32));
        let mut changed = threads::each(
            &places,
            || Runner::new(&bundle),
            |runner, at| {
                let (file, example, baseline) = &suite.examples[at];
                let (outcome, passed_before) = (
                    runner.outcome(example, &mut Recording::Nothing),
                    baseline.get().is_some_and(|known| known.passed),
                );
                let stops = stop == Stop::AtFirstBroken && passed_before && !outcome.passed;
                (
                    (outcome.passed != passed_before).then(|| Stored {
                        file: file.to_string(),
                        outcome,
                        passed_before,
                    }),
                    stops,
                )
            },
        );
        changed.retain(|found| found.1.is_some());
        let broken =
            changed.iter().find(|found| found.1.as_ref().is_some_and(|example| example.passed_before));
        _ = suite.fragile.lock().map(|mut fragile| fragile.extend(broken.map(|found| found.0)));
        changed.sort_by_key(|found| found.0);
        Ok(Trial { examples: changed.into_iter().filter_map(|found| found.1).collect() })
    }

    /// What the examples that share a grammar with the sentence say about each line.
    pub(in crate::debug) fn evidence(&self, sentence: &Sentence) -> Evidence {
        let (suite, own) = (&self.present.suite, languages(&sentence.task));
        let places = suite.places(|example| {
            !is_of(example, sentence)
                && languages(&example.task).iter().zip(own).any(|(a, b)| b.is_some() && *a == b)
        });
        let mut evidence = Evidence { counts: FxHashMap::default(), failing: 0 };
        for Baseline { passed, used, .. } in suite.baselines(&places, &self.present.build.bundle) {
            evidence.failing += usize::from(!passed);
            used.keys().for_each(|&line| evidence.counts.entry(line).or_default()[usize::from(!passed)] += 1);
        }
        evidence
    }

    pub(super) fn example_of(&self, sentence: &Sentence) -> Option<(&str, &Example)> {
        let found = self.present.suite.examples.iter().find(|found| is_of(&found.1, sentence));
        found.map(|(file, example, _)| (&**file, example))
    }

    pub(in crate::debug) fn sentence_of(&self, stored: &Stored) -> Option<Sentence> {
        let is_it =
            |found: &&(Arc<str>, Example, _)| *found.0 == *stored.file && found.1.line == stored.outcome.line;
        Sentence::of_example(&self.present.suite.examples.iter().find(is_it)?.1)
    }

    /// The examples that run a section which the build has changed.
    fn affected(&self, build: &Build) -> Vec<usize> {
        let is_in = |section: &NewSection, all: &[NewSection]| {
            all.iter().any(|other| {
                (other.kind, &other.label, &other.bytes) == (section.kind, &section.label, &section.bytes)
            })
        };
        let (old, new) = (&self.present.build.sections, &build.sections);
        let changed =
            old.iter().filter(|own| !is_in(own, new)).chain(new.iter().filter(|own| !is_in(own, old)));
        let changed: Vec<_> = changed.collect();
        self.present.suite.places(|example| {
            let [analysed, generated] = languages(&example.task);
            changed.iter().any(|&NewSection { kind, label, .. }| match kind {
                Kind::Project => true,
                Kind::RuleSources | Kind::EntrySources | Kind::ChainSources => false,
                // Its counts change with every new rule.
                Kind::Language if changed.len() > 1 => false,
                Kind::Normalization | Kind::Analysis | Kind::Syntax => analysed == Some(label),
                Kind::Generation => generated == Some(label),
                _ => [analysed, generated].contains(&Some(label)),
            })
        })
    }

    /// Those of the affected examples that used what the change replaces.
    fn users(&self, change: &Change, affected: &[usize]) -> Vec<usize> {
        let baselines = self.present.suite.baselines(affected, &self.present.build.bundle);
        let mut users = FxHashSet::default();
        for (name, revision) in &change.0 {
            let kind = self.listed(name).map(|listed| listed.kind);
            for lines in revision
                .differences()
                .iter()
                .map(|op| op.old_range())
                .filter(|_| kind != Some(SourceKind::Examples))
            {
                let touches = |(&(file, first), &count): (&Line, &u32)| {
                    file == line_of(name, 0).0
                        && first as usize <= lines.end
                        && lines.start + 1 < (first + count) as usize
                };
                let is_user = |&(&at, baseline): &(&usize, &&Baseline)| {
                    let of_words = matches!(
                        self.present.suite.examples[at].1.task,
                        Task::Inflect(_) | Task::Lemmatize(_)
                    );
                    of_words && kind == Some(SourceKind::Morphology) || baseline.used.iter().any(touches)
                };
                let own: Vec<_> =
                    affected.iter().zip(&baselines).filter(is_user).map(|found| *found.0).collect();
                if lines.is_empty() || own.is_empty() {
                    return affected.to_vec();
                }
                users.extend(own);
            }
        }
        users.into_iter().collect()
    }
}

fn is_of(example: &Example, sentence: &Sentence) -> bool {
    let as_given = || example.input.iter().map(String::as_str).eq(sentence.text().trim().lines());
    let as_graph = || {
        matches!(example.task, Task::Generate(_))
            && Sentence::of_example(example).is_some_and(|own| own.text() == sentence.text())
    };
    example.task == sentence.task && (as_given() || as_graph())
}
