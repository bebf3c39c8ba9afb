//! Decides whether a repair worked, without taking its word for it.

use std::collections::BTreeSet;

use unlc_compiler::Session;
use unlc_runtime::Bundle;
use unlc_workbench::examples::Runner;

use crate::Result;
use crate::fault::Fault;
use crate::sentences::Writer;
use crate::sources::Sources;

#[derive(Default)]
pub struct Verdict {
    /// The fault's example is right, and so is each that passed with the fault in place.
    pub is_restored: bool,
    /// Besides, each that the fault broke passes again.
    pub is_whole: bool,
    /// The faulty line was edited, for better or worse.
    pub is_same_line: bool,
    /// The grammar is again what it was, letter for letter.
    pub is_undone: bool,
}

/// Each by its file's place in the list, and its line.
type Failures = BTreeSet<(usize, usize)>;

pub struct Judge<'a> {
    library: &'a Sources,
    /// The original texts, since a repair can edit example files too.
    examples: Vec<&'a str>,
    original_failures: Failures,
    session: Session,
}

impl<'a> Judge<'a> {
    pub fn new(library: &'a Sources) -> Result<Self> {
        let (examples, mut session) = (library.examples(), Session::default());
        let bundle = library.compile(&mut session).ok_or("the standard library does not compile")?;
        let original_failures = failures(&bundle, &examples, |_| true);
        Ok(Self { library, examples, original_failures, session })
    }

    pub fn verdict(&mut self, fault: &Fault, faulty: &Sources, repaired: &Sources) -> Result<Verdict> {
        if repaired.has_grammar_of(self.library) {
            return Ok(Verdict { is_restored: true, is_whole: true, is_same_line: true, is_undone: true });
        }
        // Lines are counted and not looked up, since a new rule moves those below it.
        let copies =
            |sources: &Sources| sources.text(&fault.file).lines().filter(|line| *line == fault.after).count();
        let mut verdict = Verdict { is_same_line: copies(repaired) < copies(faulty), ..Verdict::default() };
        let gives_expected = |bundle: &Bundle| {
            Writer::new(bundle)
                .write(&fault.task, &fault.input, None)
                .is_ok_and(|text| text == fault.expected)
        };
        if let Some(bundle) = repaired.compile(&mut self.session).filter(gives_expected) {
            let failing = failures(&bundle, &self.examples, |_| true);
            verdict.is_restored = failing.is_empty() || self.failed_before(&failing, faulty)?;
            verdict.is_whole = verdict.is_restored && failing.is_subset(&self.original_failures);
        }
        Ok(verdict)
    }

    fn failed_before(&mut self, failing: &Failures, faulty: &Sources) -> Result<bool> {
        let bundle = faulty.compile(&mut self.session).ok_or("the faulty library does not compile")?;
        let has_failure = |file| failing.iter().any(|failure| failure.0 == file);
        Ok(failing.is_subset(&failures(&bundle, &self.examples, has_failure)))
    }
}

fn failures(bundle: &Bundle, files: &[&str], is_wanted: impl Fn(usize) -> bool) -> Failures {
    let (mut runner, mut failures) = (Runner::new(bundle), Failures::new());
    for (file, text) in files.iter().enumerate().filter(|(file, _)| is_wanted(*file)) {
        let failed = runner.run(text).into_iter().filter(|outcome| !outcome.passed);
        failures.extend(failed.map(|outcome| (file, outcome.line)));
    }
    failures
}
