//! Blames and repairs one fault at a time, in a copy of the library.

use std::path::PathBuf;

use crate::Result;
use crate::commands::Unlc;
use crate::fault::Fault;
use crate::judge::{Judge, Verdict};
use crate::sources::Sources;

pub struct Trial<'a> {
    pub fault: &'a Fault,
    /// The faulty line's place in the blame, from 1.
    pub rank: Option<usize>,
    pub rank_without_examples: Option<usize>,
    pub verdict: Verdict,
    pub repair_seconds: f64,
}

pub struct Trials<'a> {
    library: &'a Sources,
    unlc: Unlc,
    judge: Judge<'a>,
}

impl<'a> Trials<'a> {
    pub fn new(library: &'a Sources, binary: PathBuf) -> Result<Self> {
        Ok(Self {
            library,
            unlc: Unlc { binary, project: tempfile::tempdir()? },
            judge: Judge::new(library)?,
        })
    }

    pub fn run(&mut self, fault: &'a Fault) -> Result<Trial<'a>> {
        let faulty = fault.injected(self.library)?;
        // This also undoes the last fault and its repair.
        faulty.write_to(self.unlc.folder())?;
        self.unlc.check()?;
        let rank = self.unlc.blame(fault, &[])?;
        let rank_without_examples = self.unlc.blame(fault, &["--no-examples"])?;
        let (has_changed, time) = self.unlc.repair(fault)?;
        let verdict = if has_changed {
            self.judge.verdict(fault, &faulty, &Sources::of_folder(self.unlc.folder())?)?
        } else {
            Verdict::default()
        };
        Ok(Trial { fault, rank, rank_without_examples, verdict, repair_seconds: time.as_secs_f64() })
    }
}
