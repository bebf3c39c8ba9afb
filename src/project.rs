//! Finds a project on disk and compiles it, or opens the bundle that was named.

use std::path::{Path, PathBuf};
use std::{fs, io};

use unlc_compiler::{CACHE_FOLDER, Code, Compilation, Files, Level, MANIFEST, Options, Output, Severity};
use unlc_runtime::{Bundle, Limit};

use crate::atomic;
use crate::diagnostics::{self, Style};
use crate::failure::{Failure, Outcome};
use crate::jobs::Job;

pub struct Project {
    root: PathBuf,
}

pub fn default_options() -> Options {
    let mut options = Options::default();
    options.library = unlc_stdlib::files().collect();
    options
}

impl Project {
    /// The project in `folder` or, without one, the project that the current folder is in.
    pub fn find(folder: Option<&Path>, otherwise: &str) -> Outcome<Self> {
        if let Some(folder) = folder {
            let root = if folder.ends_with(MANIFEST) { folder.with_file_name("") } else { folder.to_owned() };
            if !root.join(MANIFEST).is_file() {
                return Err(Failure::WrongCall(format!(
                    "there is no {MANIFEST} in `{}`; {otherwise}",
                    folder.display()
                )));
            }
            return Ok(Self { root });
        }
        let here = std::env::current_dir()
            .map_err(|error| Failure::Error(format!("cannot find the current folder: {error}")))?;
        let depth = here.ancestors().position(|folder| folder.join(MANIFEST).is_file());
        let depth = depth.ok_or_else(|| {
            Failure::WrongCall(format!("there is no {MANIFEST} in this folder or above it; {otherwise}"))
        })?;
        Ok(Self { root: std::iter::repeat_n("..", depth).collect() })
    }

    /// Files that belong to no project, named from the current folder.
    pub fn loose() -> Self {
        Self { root: PathBuf::new() }
    }

    /// Compiles the project in order to run it.
    pub fn bundle(&self) -> Outcome<Bundle> {
        let mut compilation = unlc_compiler::compile(self, &default_options());
        // Warnings are for `check`, but a guessed encoding may change the output unseen.
        compilation.diagnostics.retain(|diagnostic| {
            diagnostic.severity == Severity::Error || diagnostic.code == Code::GuessedEncoding
        });
        diagnostics::print(&compilation.diagnostics, self, Style::default());
        in_memory(compilation.output)
    }

    /// A source's path, as seen from the current folder. A standard file has only its name.
    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        let name = name.as_ref();
        if name.to_str().is_some_and(unlc_compiler::is_standard) {
            name.to_owned()
        } else {
            self.root.join(name)
        }
    }
}

impl Files for Project {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        unlc_compiler::read_on_disk(&self.path(path))
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<String>> {
        unlc_compiler::list_on_disk(&self.path(folder))
    }

    fn kept(&self, key: &str) -> Option<Vec<u8>> {
        fs::read(self.path(CACHE_FOLDER).join(key)).ok()
    }

    /// A project that cannot be written to is only slower to build, so failures are ignored.
    fn keep(&self, key: &str, parts: &[&[u8]]) {
        let folder = self.path(CACHE_FOLDER);
        _ = fs::create_dir_all(&folder).and_then(|()| fs::write(folder.join(".gitignore"), "*\n")).and_then(
            |()| {
                atomic::write(&folder.join(key), |file| {
                    parts.iter().try_for_each(|part| file.write_all(part))
                })
            },
        );
    }
}

/// The arguments of the commands that compile a project.
#[derive(clap::Args)]
pub struct CompileArgs {
    /// The project's folder [default: the project that the current folder is in]
    #[arg(value_name = "DIR")]
    folder: Option<PathBuf>,
    /// Go on without the malformed rules and entries, and list each
    #[arg(long)]
    skip_invalid: bool,
    /// Silence a lint
    #[arg(long, value_name = "LINT", value_parser = lint)]
    allow: Vec<Code>,
    /// Make a lint an error; `warnings` means every lint that is not allowed
    #[arg(long, value_name = "LINT", value_parser = lint_or_all)]
    deny: Vec<Denied>,
    #[command(flatten)]
    style: Style,
}

#[derive(Clone, Copy, PartialEq)]
enum Denied {
    Lint(Code),
    Warnings,
}

fn lint(name: &str) -> Result<Code, String> {
    let names = || Code::all().filter(|code| code.is_lint()).map(Code::name).collect::<Vec<_>>().join(", ");
    Code::lint_named(name).ok_or_else(|| format!("the lints are {}", names()))
}

fn lint_or_all(name: &str) -> Result<Denied, String> {
    if name == "warnings" { Ok(Denied::Warnings) } else { lint(name).map(Denied::Lint) }
}

impl CompileArgs {
    pub fn project(&self) -> Outcome<Project> {
        Project::find(self.folder.as_deref(), "`unlc new DIR` starts a project")
    }

    /// Compiles the project and prints its diagnostics.
    pub fn compile(&self, strip: bool) -> Outcome<(Project, Compilation)> {
        let project = self.project()?;
        let compilation = unlc_compiler::compile(&project, &self.options(strip));
        diagnostics::print(&compilation.diagnostics, &project, self.style);
        Ok((project, compilation))
    }

    pub fn options(&self, strip: bool) -> Options {
        let denied = self.deny.iter().filter_map(|denied| {
            if let Denied::Lint(code) = *denied { Some((code, Level::Deny)) } else { None }
        });
        let mut options = default_options();
        options.lints = self.allow.iter().map(|&code| (code, Level::Allow)).chain(denied).collect();
        (options.skip_invalid, options.strip, options.deny_warnings) =
            (self.skip_invalid, strip, self.deny.contains(&Denied::Warnings));
        options
    }
}

pub fn in_memory(output: Option<Output>) -> Outcome<Bundle> {
    Ok(Bundle::from_sections(output.ok_or(Failure::Reported)?.sections())?)
}

#[derive(clap::Args)]
pub struct LimitArgs {
    /// Change a limit, as in `steps=500000`
    #[arg(long, value_name = "NAME=N", value_parser = limit)]
    limit: Vec<(Limit, u64)>,
}

#[derive(clap::Args)]
pub struct TopicArgs {
    /// The ontology's domain that the text is about [default: each line's own words decide]
    #[arg(long, value_name = "DOMAIN")]
    topic: Option<String>,
}

impl TopicArgs {
    pub fn name(&self) -> Option<&str> {
        self.topic.as_deref()
    }
}

/// The arguments of the commands that run a grammar.
#[derive(clap::Args)]
pub struct BundleArgs {
    /// The bundle to run [default: the project that the current folder is in, else the standard library]
    #[arg(long, value_name = "FILE")]
    bundle: Option<PathBuf>,
    #[command(flatten)]
    limits: LimitArgs,
}

fn limit(text: &str) -> Result<(Limit, u64), String> {
    let parsed =
        text.split_once('=').and_then(|(name, value)| Some((Limit::named(name)?, value.parse().ok()?)));
    parsed.ok_or_else(|| {
        format!(
            "expected a name, `=` and a number; the limits are {}",
            Limit::all().map(Limit::name).collect::<Vec<_>>().join(", ")
        )
    })
}

impl LimitArgs {
    pub fn apply(&self, mut bundle: Bundle) -> Bundle {
        bundle.set_limits(
            self.limit.iter().fold(bundle.limits(), |limits, &(limit, value)| limits.with(limit, value)),
        );
        bundle
    }
}

impl BundleArgs {
    /// The project that would be run.
    pub fn project(&self) -> Option<Project> {
        Project::find(None, "").ok().filter(|_| self.bundle.is_none())
    }

    pub fn limits(&self) -> &[(Limit, u64)] {
        &self.limits.limit
    }

    /// The named bundle, else the project's, else the standard library. Each language must suit its job.
    pub fn open(&self, jobs: &[(Job, &str)]) -> Outcome<Bundle> {
        let own = match &self.bundle {
            Some(path) => Some(Bundle::open(path).map_err(|error| Failure::at(path, error))?),
            None => self.project().map(|project| project.bundle()).transpose()?,
        };
        let is_standard = own.is_none();
        let bundle = own.map_or_else(unlc_stdlib::bundle, Ok)?;
        jobs.iter().try_for_each(|&(job, code)| job.check(code, &bundle, is_standard))?;
        Ok(self.limits.apply(bundle))
    }
}
