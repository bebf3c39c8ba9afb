//! What the debugger's commands share: their sentences, the grammar with or without its sources, and saving.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use unlc_runtime::unl::Item;
use unlc_runtime::{Bundle, Limits, Origin};
use unlc_workbench::debug::{self, Change, SavedFile, Sentence, Stored, Workshop};

use crate::atomic::Draft;
use crate::diagnostics::{self, Style};
use crate::failure::{Failure, Outcome, tell};
use crate::input::{Batches, InputArgs};
use crate::project::{BundleArgs, Project, TopicArgs, default_options};
use crate::task::{Task, TaskArgs};

pub const NEEDS_SOURCES: &str =
    "run it in a project, and without --bundle; one with `extends` can correct a standard language";
const LISTED_EXAMPLES: usize = 5;

#[derive(clap::Args)]
pub struct DebugArgs {
    #[command(flatten)]
    pub task: TaskArgs,
    #[command(flatten)]
    topic: TopicArgs,
    #[command(flatten)]
    pub bundle: BundleArgs,
    #[command(flatten)]
    pub input: InputArgs,
}

/// A sentence or why it cannot be read, after the number of its line.
pub type Numbered = (usize, Result<Sentence, String>);

pub fn all_of<B: Batches>(mut batches: B) -> Outcome<Vec<B::Item>> {
    let mut items = Vec::new();
    loop {
        let known = items.len();
        batches
            .read(&mut items)
            .map_err(|error| Failure::Error(format!("cannot read the input: {error}")))?;
        if items.len() == known {
            return Ok(items);
        }
    }
}

impl DebugArgs {
    /// Empty lines of text are kept, so that the lines of two files correspond.
    pub fn sentences(&self, limits: Limits) -> Outcome<Vec<Numbered>> {
        let of_text = |make: &dyn Fn(&str) -> Sentence| {
            let sentence = |text: &str| make(text).with_topic(self.topic.name());
            let lines = all_of(self.input.lines(limits)?)?.into_iter();
            Ok(lines
                .map(|line| {
                    (line.number, line.text.as_deref().map(sentence).map_err(|error| error.to_string()))
                })
                .collect())
        };
        match self.task.task() {
            Task::Analyze(language) => of_text(&|text| Sentence::analysis(language, text)),
            Task::Translate(from, to) => of_text(&|text| Sentence::translation(from, to, text)),
            Task::Generate(language) => {
                let sentences = all_of(self.input.document()?)?.into_iter().filter_map(|item| match item {
                    Item::Sentence(sentence) => Some(sentence.graph().map_or_else(
                        |error| (error.line, Err(error.message)),
                        |graph| (sentence.line, Ok(Sentence::generation(language, graph))),
                    )),
                    _ => None,
                });
                Ok(sentences.collect())
            }
        }
    }

    fn filled(&self, limits: Limits) -> Outcome<Vec<Numbered>> {
        let mut sentences = self.sentences(limits)?;
        sentences.retain(|(_, sentence)| !sentence.as_ref().is_ok_and(|own| own.text().trim().is_empty()));
        if sentences.is_empty() {
            Err(Failure::Error("the input has no sentence".to_owned()))
        } else {
            Ok(sentences)
        }
    }

    /// `reason` says why there must not be more.
    pub fn only_sentence(&self, limits: Limits, reason: &str) -> Outcome<Sentence> {
        match <[Numbered; 1]>::try_from(self.filled(limits)?) {
            Ok([(line, sentence)]) => {
                sentence.map_err(|error| Failure::Error(format!("line {line}: {error}")))
            }
            Err(all) => {
                Err(Failure::WrongCall(format!("the input has {} sentences, but {reason}", all.len())))
            }
        }
    }

    /// One that fails gets a message with its line, and the others go on.
    pub fn each_sentence(
        &self,
        limits: Limits,
        has_reference: bool,
        mut work: impl FnMut(usize, &Sentence) -> Outcome,
    ) -> Outcome {
        if has_reference {
            return work(1, &self.only_sentence(limits, "--reference is for one")?);
        }
        let mut outcome = Ok(());
        for (number, (line, sentence)) in (1..).zip(self.filled(limits)?) {
            match sentence.map_err(Failure::Error).and_then(|sentence| work(number, &sentence)) {
                Err(Failure::Error(message)) => {
                    tell(format_args!("error: line {line}: {message}\n"));
                    outcome = Err(Failure::Reported);
                }
                other => other?,
            }
        }
        outcome
    }
}

/// The grammar that a command runs, with its sources if it is a project's.
pub enum Grammar<'p> {
    Sources(&'p Project, Box<Workshop<'p>>),
    Compiled(Arc<Bundle>),
}

impl<'p> Grammar<'p> {
    pub fn open(args: &DebugArgs, project: Option<&'p Project>) -> Outcome<Self> {
        let Some(project) = project else {
            return Ok(Self::Compiled(Arc::new(args.bundle.open(&args.task.jobs())?)));
        };
        let workshop = Workshop::with_limits(project, default_options(), args.bundle.limits())
            .map_err(|error| reported(project, error))?;
        args.task
            .jobs()
            .into_iter()
            .try_for_each(|(job, code)| job.check(code, &workshop.bundle(), false))?;
        Ok(Self::Sources(project, Box::new(workshop)))
    }

    pub fn bundle(&self) -> Arc<Bundle> {
        match self {
            Self::Sources(_, workshop) => workshop.bundle(),
            Self::Compiled(bundle) => Arc::clone(bundle),
        }
    }

    /// A source's path, as seen from the current folder.
    pub fn path(&self, name: &str) -> String {
        match self {
            Self::Sources(project, _) => project.path(name).display().to_string(),
            Self::Compiled(_) => name.to_owned(),
        }
    }

    pub fn place(&self, source: &Origin) -> String {
        format!("{}:{}", self.path(&source.file), source.line)
    }
}

/// Errors in the sources are drawn as a build draws them.
pub fn reported(project: &Project, error: debug::Error) -> Failure {
    let debug::Error::Sources(errors) = error else { return error.into() };
    diagnostics::print(&errors, project, Style::default());
    Failure::Reported
}

impl From<debug::Error> for Failure {
    fn from(error: debug::Error) -> Self {
        match error {
            debug::Error::Run(error) => error.into(),
            error => Self::Error(error.to_string()),
        }
    }
}

pub fn diff(project: &Project, change: &Change) -> String {
    change.diff(|name| project.path(name).display().to_string())
}

/// A few examples that a change would break, with what they would give.
pub fn listed(project: &Project, broken: &[Stored]) -> String {
    let example = |Stored { file, outcome, .. }: &Stored| {
        let actual = outcome
            .actual
            .as_ref()
            .map_or_else(|error| error.lines().take(1).collect(), |lines| lines.join(" "));
        format!(
            "   breaks {}:{}  {}  → {actual}\n",
            project.path(file).display(),
            outcome.line,
            outcome.expected.join(" ")
        )
    };
    let more = (broken.len() > LISTED_EXAMPLES)
        .then(|| format!("   breaks {} more\n", broken.len() - LISTED_EXAMPLES));
    broken.iter().take(LISTED_EXAMPLES).map(example).chain(more).collect()
}

/// Writes what the workshop has adopted, and one more change. No file is replaced before all are ready, or if any has
/// changed meanwhile.
pub fn save(project: &Project, workshop: &Workshop<'_>, change: &Change) -> Outcome {
    let mut drafts = Vec::new();
    for SavedFile { name, old, new, .. } in workshop.files_to_save(change)? {
        let path = project.path(name);
        if fs::read(&path).ok() != old {
            return Err(Failure::at(&path, "the file has changed since it was read, so nothing was saved"));
        }
        if fs::metadata(&path).is_ok_and(|metadata| metadata.permissions().readonly()) {
            return Err(Failure::at(&path, "the file is read-only, so nothing was saved"));
        }
        drafts.push((
            Draft::new(&path, |file| file.write_all(&new)).map_err(|error| Failure::at(&path, error))?,
            path,
        ));
    }
    for (draft, path) in drafts {
        draft.commit().map_err(|error| Failure::at(&path, error))?;
        tell(format_args!("saved {}\n", path.display()));
    }
    Ok(())
}

/// A whole file that a flag names, or standard input for `-`.
pub fn read_text(path: &Path) -> Outcome<String> {
    let mut bytes = Vec::new();
    let read = match path.as_os_str() == "-" {
        true => std::io::Read::read_to_end(&mut std::io::stdin(), &mut bytes).map(drop),
        false => fs::read(path).map(|read| bytes = read),
    };
    read.map_err(|error| Failure::at(path, error))?;
    let decoded = unlc_text::decode(bytes, None);
    match decoded.remark {
        None => Ok(decoded.text),
        Some(_) => Err(Failure::at(path, "the file is not Unicode; save it as UTF-8")),
    }
}

pub fn seconds(text: &str) -> Result<std::time::Duration, String> {
    let seconds = text.parse().ok().and_then(|seconds| std::time::Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or_else(|| "expected a number of seconds".to_owned())
}

pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}
