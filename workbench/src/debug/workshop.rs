//! A project held in memory, on which changes are tried.

mod additions;
mod overlay;
mod patch;
mod suite;
mod threads;
mod trial;

use std::sync::Arc;

use unlc_compiler::{Files, Listed, Listing, Options, Session};
use unlc_runtime::format::container::NewSection;
use unlc_runtime::{Bundle, Limit};
use unlc_text::Saved;

use super::change::Revision;
use super::{Change, Error, Sentence};
pub(super) use additions::Addition;
use overlay::Overlay;
pub(super) use suite::Evidence;
use suite::Suite;
pub(super) use trial::Stop;
pub use trial::{Examples, Stored, Trial};

/// A project whose sources can be changed and run without being saved.
pub struct Workshop<'f> {
    files: Overlay<'f>,
    session: Session,
    options: Options,
    limits: Vec<(Limit, u64)>,
    present: Version,
}

/// A file that is to be written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SavedFile {
    /// Its name in the project.
    pub name: String,
    /// The bytes that it had when it was read, unless it is new.
    pub old: Option<Vec<u8>>,
    /// The new ones, in its own encoding and line ends.
    pub new: Vec<u8>,
}

/// The sources after the changes that were adopted.
#[derive(Clone)]
pub(super) struct Version {
    adopted: Change,
    build: Build,
    listing: Arc<Listing>,
    suite: Arc<Suite>,
}

#[derive(Clone)]
pub(super) struct Build {
    pub bundle: Arc<Bundle>,
    sections: Arc<[NewSection]>,
    examples: Vec<Arc<unlc_compiler::Source>>,
}

impl Build {
    /// The same, for a change that may well make rules loop.
    pub fn with_steps(&self, steps: usize) -> Result<Bundle, Error> {
        let mut bundle = Bundle::from_sections(&self.sections)?;
        let limits = self.bundle.limits();
        bundle.set_limits(limits.with(Limit::Steps, limits.get(Limit::Steps).min(steps as u64 * 4 + 100)));
        Ok(bundle)
    }
}

impl<'f> Workshop<'f> {
    /// Compiles the project whose `unl.toml` is at the root of `files`. Each file is read once.
    pub fn open(files: &'f dyn Files, options: Options) -> Result<Self, Error> {
        Self::with_limits(files, options, &[])
    }

    /// The same, with other limits than the project's.
    pub fn with_limits(
        files: &'f dyn Files,
        options: Options,
        limits: &[(Limit, u64)],
    ) -> Result<Self, Error> {
        let (files, mut session) = (Overlay::new(files), Session::default());
        let build = compile(&mut session, &files, &options, limits)?;
        let listing = Arc::new(unlc_compiler::list(&files, &options.library));
        let present =
            Version { adopted: Change::default(), suite: Arc::new(Suite::of(&build)), build, listing };
        Ok(Self { files, session, options, limits: limits.to_vec(), present })
    }

    /// The bundle of the present sources.
    pub fn bundle(&self) -> Arc<Bundle> {
        Arc::clone(&self.present.build.bundle)
    }

    /// The present text of a file, if it can be read.
    pub fn text(&self, name: &str) -> Option<Arc<str>> {
        let encoding = self.listed(name).and_then(|listed| listed.encoding);
        match self.present.adopted.0.get(name) {
            Some(revision) => Some(Arc::clone(&revision.after)),
            None => self.files.text(name, encoding, &self.options.library),
        }
    }

    /// The change that gives a file this text.
    pub fn rewriting(&self, name: &str, text: &str) -> Change {
        let revision = Revision { before: self.text(name), after: unlc_text::clean(text.to_owned()).into() };
        Change::default().then(Change([(name.to_owned(), revision)].into()))
    }

    /// Makes a change part of the present sources. No file is written.
    pub fn adopt(&mut self, change: &Change) -> Result<(), Error> {
        if change.is_empty() {
            return Ok(());
        }
        self.check_current(change)?;
        let build = self.build(change)?;
        let listing = Arc::new(unlc_compiler::list(&self.files, &self.options.library));
        let adopted = self.present.adopted.clone().then(change.clone());
        self.present = Version { adopted, suite: Arc::new(Suite::of(&build)), build, listing };
        Ok(())
    }

    /// All that was adopted, as one change.
    pub fn adopted(&self) -> &Change {
        &self.present.adopted
    }

    /// What to write in order to save that, and then one more change. New files come first, and `unl.toml` last.
    pub fn files_to_save(&self, change: &Change) -> Result<Vec<SavedFile>, Error> {
        self.check_current(change)?;
        let mut files = Vec::new();
        for (name, revision) in self.present.adopted.clone().then(change.clone()).0 {
            let (old, encoding) =
                (self.files.original(&name), self.listed(&name).and_then(|listed| listed.encoding));
            let lossy = || {
                Error::request(format!(
                    "the encoding of {name} cannot hold the change; save the file as UTF-8"
                ))
            };
            let new = revision
                .encoded(&Saved::read(old.clone().unwrap_or_default(), encoding))
                .ok_or_else(lossy)?;
            files.push(SavedFile { name, old, new });
        }
        files.sort_by_key(|file| (file.old.is_some(), file.name == unlc_compiler::MANIFEST));
        Ok(files)
    }

    /// Takes all that was adopted as written, so that later changes start from it.
    pub fn note_saved(&mut self) -> Result<(), Error> {
        self.files_to_save(&Change::default())?
            .into_iter()
            .for_each(|file| self.files.replace(&file.name, file.new));
        self.present.adopted = Change::default();
        Ok(())
    }

    /// A change holds whole texts, so one that was made for earlier ones would undo what came since.
    fn check_current(&self, change: &Change) -> Result<(), Error> {
        let stale = change.0.iter().find(|(name, revision)| revision.before != self.text(name));
        stale.map_or(Ok(()), |(name, _)| {
            Err(Error::request(format!("the change is for an earlier text of {name}")))
        })
    }

    pub(super) fn build(&mut self, change: &Change) -> Result<Build, Error> {
        self.files.lay(self.present.adopted.clone().then(change.clone()));
        compile(&mut self.session, &self.files, &self.options, &self.limits)
    }

    /// Does some work, and then takes back whatever it adopted.
    pub(super) fn tentatively<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.present.clone();
        let result = work(self);
        self.present = before;
        result
    }

    /// What the examples that share a grammar with the sentence say about each line.
    pub(super) fn evidence(&self, sentence: &Sentence) -> Evidence {
        self.present.suite.evidence(sentence, &self.present.build.bundle)
    }

    /// The languages of a changed file that serves several.
    pub(super) fn sharing(&self, change: &Change) -> Option<&[String]> {
        let listed = change.files().filter_map(|file| self.listed(file.0));
        listed.map(|listed| &listed.languages[..]).find(|codes| codes.len() > 1)
    }

    pub(super) fn listing(&self) -> &Listing {
        &self.present.listing
    }

    pub(super) fn listed(&self, name: &str) -> Option<&Listed> {
        self.present.listing.files.iter().find(|listed| listed.name == name).map(Arc::as_ref)
    }
}

fn compile(
    session: &mut Session,
    files: &Overlay<'_>,
    options: &Options,
    limits: &[(Limit, u64)],
) -> Result<Build, Error> {
    let compilation = session.compile(files, options);
    let output = compilation.output.ok_or_else(|| Error::sources(compilation.diagnostics))?;
    let mut bundle = Bundle::from_sections(output.sections())?;
    bundle.set_limits(limits.iter().fold(bundle.limits(), |all, &(limit, value)| all.with(limit, value)));
    Ok(Build { bundle: Arc::new(bundle), sections: output.sections().into(), examples: compilation.examples })
}
