//! Blames and repairs one fault at a time, in a copy of the library.

use std::fs::{self, DirEntry};
use std::io;
use std::path::PathBuf;

use unlc_compiler::CACHE_FOLDER;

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
    /// The units of the sound library, which each fault would otherwise have to build again.
    cache: Vec<(PathBuf, Vec<u8>)>,
    judge: Judge<'a>,
}

impl<'a> Trials<'a> {
    pub fn new(library: &'a Sources, binary: PathBuf) -> Result<Self> {
        let unlc = Unlc { binary, project: tempfile::tempdir()? };
        library.write_to(unlc.folder())?;
        unlc.check()?;
        let unit =
            |entry: io::Result<DirEntry>| entry.and_then(|entry| Ok((entry.path(), fs::read(entry.path())?)));
        let cache = unlc.folder().join(CACHE_FOLDER).read_dir()?.map(unit).collect::<io::Result<_>>()?;
        Ok(Self { library, unlc, cache, judge: Judge::new(library)? })
    }

    pub fn run(&mut self, fault: &'a Fault) -> Result<Trial<'a>> {
        let faulty = fault.injected(self.library)?;
        // This also undoes the last fault and its repair.
        faulty.write_to(self.unlc.folder())?;
        self.cache.iter().try_for_each(|(path, bytes)| fs::write(path, bytes))?;
        // Blame fills the cache, as the user's last build would have.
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
