//! A project's examples, and what each of them does with the present sources. That is found out when it is needed.

use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::FxHashMap;
use unlc_runtime::probe::{Probe, Step};
use unlc_runtime::{Analysis, Bundle, Origin};
use unlc_syntax::examples::{self as syntax, Example, Task};

use super::{Build, threads};
use crate::debug::Sentence;
use crate::debug::sentence::steps;
use crate::examples::{Recording, Runner};

/// A file's name, as a hash, and a line.
pub type Line = (u64, u32);

pub fn line_of(file: &str, line: u32) -> Line {
    (std::hash::BuildHasher::hash_one(&rustc_hash::FxBuildHasher, file), line)
}

pub struct Baseline {
    pub passed: bool,
    pub steps: usize,
    /// The first line of each statement, and how many it has.
    pub used: FxHashMap<Line, u32>,
    /// For a translation, those of its lines.
    pub analyses: Vec<Vec<Analysis>>,
}

pub struct Member {
    pub file: Arc<str>,
    pub example: Example,
    pub baseline: OnceLock<Baseline>,
}

pub struct Suite {
    pub members: Vec<Member>,
    /// The examples that changes broke lately. The next is likely to break them too.
    pub fragile: Mutex<Vec<usize>>,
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

/// The language that a task analyses, and the one that it generates.
pub fn languages(task: &Task) -> [Option<&str>; 2] {
    match task {
        Task::Translate(from, to) => [Some(from), Some(to)],
        Task::Generate(language) | Task::Inflect(language) | Task::Spell(language, _) => {
            [None, Some(language)]
        }
        task => [Some(task.language()), None],
    }
}

impl Member {
    pub fn is_of(&self, sentence: &Sentence) -> bool {
        let example = &self.example;
        let as_given = || example.input.iter().map(String::as_str).eq(sentence.text().trim().lines());
        let as_graph = || {
            matches!(example.task, Task::Generate(_))
                && Sentence::of_example(example).is_some_and(|own| own.text() == sentence.text())
        };
        example.task == sentence.task && sentence.topic.is_none() && (as_given() || as_graph())
    }

    /// `runner` must be that of the present sources.
    pub fn baseline(&self, runner: &mut Runner<'_>) -> &Baseline {
        self.baseline.get_or_init(|| {
            let mut recording = Recording::Sources(Box::default());
            let outcome = runner.outcome(&self.example, &mut recording);
            // Recording counts as work, and so may pass a limit that a plain run keeps.
            let passed = outcome.passed
                || outcome.actual.is_err() && runner.outcome(&self.example, &mut Recording::Nothing).passed;
            let Probe { passes, normalizers, analyses, .. } =
                if let Recording::Sources(probe) = recording { *probe } else { Probe::default() };
            let sources = steps(&passes).map(|step| step.2).flat_map(Step::sources).chain(&normalizers);
            let used = sources.map(|source| {
                (line_of(&source.file, source.line), source.text.lines().count().max(1) as u32)
            });
            Baseline { passed, steps: steps(&passes).count(), used: used.collect(), analyses }
        })
    }
}

impl Suite {
    pub(super) fn of(build: &Build) -> Self {
        let mut members = Vec::new();
        for file in &build.examples {
            let name: Arc<str> = file.name().into();
            let own = syntax::parse(file.text()).examples.into_iter();
            members.extend(own.map(|example| Member {
                file: Arc::clone(&name),
                example,
                baseline: OnceLock::new(),
            }));
        }
        Self { members, fragile: Mutex::default() }
    }

    pub fn places(&self, is_wanted: impl Fn(&Member) -> bool) -> Vec<usize> {
        (0..self.members.len()).filter(|&at| is_wanted(&self.members[at])).collect()
    }

    pub fn baselines(&self, places: &[usize], bundle: &Bundle) -> Vec<&Baseline> {
        let unknown: Vec<_> =
            places.iter().copied().filter(|&at| self.members[at].baseline.get().is_none()).collect();
        threads::each(
            &unknown,
            || Runner::new(bundle),
            |runner, at| (_ = self.members[at].baseline(runner), false),
        );
        places.iter().filter_map(|&at| self.members[at].baseline.get()).collect()
    }

    /// The other examples that analyse the sentence's language, or generate the one that it does.
    pub fn kin(&self, sentence: &Sentence) -> Vec<usize> {
        let own = languages(&sentence.task);
        let shares = |member: &Member| {
            languages(&member.example.task).iter().zip(own).any(|(a, b)| b.is_some() && *a == b)
        };
        self.places(|member| shares(member) && !member.is_of(sentence))
    }

    pub fn evidence(&self, sentence: &Sentence, bundle: &Bundle) -> Evidence {
        let mut evidence = Evidence { counts: FxHashMap::default(), failing: 0 };
        for Baseline { passed, used, .. } in self.baselines(&self.kin(sentence), bundle) {
            evidence.failing += usize::from(!passed);
            used.keys().for_each(|&line| evidence.counts.entry(line).or_default()[usize::from(!passed)] += 1);
        }
        evidence
    }
}
