use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use unlc_compiler::{Listed, Listing, MANIFEST, format_file, list_on_disk};
use unlc_syntax::SourceKind;
use unlc_syntax::rules::DEFAULT_NESTING;

use crate::atomic;
use crate::diagnostics::{self, Style};
use crate::failure::{Failure, Outcome, print};
use crate::project::Project;

#[derive(clap::Args)]
pub struct Args {
    /// Files, and folders of them [default: the project that the current folder is in]
    paths: Vec<PathBuf>,
    /// Change nothing: list the files that are not formatted, and fail if there are any
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    style: Style,
}

pub fn run(args: &Args) -> Outcome {
    let mut finder = Finder { style: args.style, projects: HashMap::new(), found: BTreeMap::new() };
    if args.paths.is_empty() {
        finder.folder(&Project::find(None, "name the files to format")?.path(""))?;
    }
    for path in &args.paths {
        if fs::metadata(path).map_err(|error| Failure::at(path, error))?.is_dir() {
            finder.folder(path)?;
        } else if !path.ends_with(MANIFEST) && !finder.file(path, true)? {
            let extensions = SourceKind::EXTENSIONS.map(|known| known.0).join(", .");
            let message = format!(
                "no {MANIFEST} lists `{}`, and its name ends in none of .{extensions}",
                path.display()
            );
            return Err(Failure::WrongCall(message));
        }
    }
    let mut is_clean = true;
    for (path, (file, nesting)) in finder.found {
        match format_file(&Project::loose(), &file, nesting) {
            Ok(None) => {}
            Ok(Some(new)) if args.check => {
                is_clean = false;
                print(format!("not formatted: {}:{}\n", path.display(), new.line))?;
            }
            Ok(Some(new)) => atomic::write(&path, |out| out.write_all(&new.bytes))
                .map_err(|error| Failure::at(&path, error))?,
            Err(errors) => {
                is_clean = false;
                diagnostics::print(&errors, &Project::loose(), args.style);
            }
        }
    }
    if is_clean { Ok(()) } else { Err(Failure::Reported) }
}

/// A project's files by their real paths, and its limit on nesting.
type Sources = Rc<(HashMap<PathBuf, Listed>, usize)>;

struct Finder {
    style: Style,
    projects: HashMap<PathBuf, Sources>,
    found: BTreeMap<PathBuf, (Listed, usize)>,
}

impl Finder {
    fn folder(&mut self, folder: &Path) -> Outcome {
        let unreadable = |error| Failure::at(folder, error);
        for name in list_on_disk(folder).map_err(unreadable)?.iter().filter(|name| !name.starts_with('.')) {
            self.file(&folder.join(name), false)?;
        }
        for entry in Path::new(".").join(folder).read_dir().map_err(unreadable)?.flatten() {
            // A link could lead back here.
            let is_folder = entry.file_type().is_ok_and(|kind| kind.is_dir());
            if is_folder && !entry.file_name().to_string_lossy().starts_with('.') {
                self.folder(&folder.join(entry.file_name()))?;
            }
        }
        Ok(())
    }

    /// Returns whether it is a source. In a project, a file that is not listed counts only if it was named.
    fn file(&mut self, path: &Path, is_named: bool) -> Outcome<bool> {
        let home = Path::new(".").join(path).with_file_name("").canonicalize();
        let (Ok(home), Ok(real), Some(name)) = (home, path.canonicalize(), path.to_str()) else {
            return Ok(false);
        };
        let roots: Vec<&Path> = home.ancestors().filter(|folder| folder.join(MANIFEST).is_file()).collect();
        let mut listed = None;
        for root in &roots {
            let sources = self.sources(root)?;
            listed = sources.0.get(&real).map(|file| (file.clone(), sources.1));
            if listed.is_some() {
                break;
            }
        }
        let by_extension = || {
            let kind = SourceKind::by_extension(name).filter(|_| is_named || roots.is_empty())?;
            Some((Listed::alone(name, kind), DEFAULT_NESTING))
        };
        let Some((file, nesting)) = listed.or_else(by_extension) else { return Ok(false) };
        self.found.insert(path.to_owned(), (Listed { name: name.to_owned(), ..file }, nesting));
        Ok(true)
    }

    /// A broken `unl.toml` may have lost a file's language or encoding, so nothing is formatted by it.
    fn sources(&mut self, root: &Path) -> Outcome<Sources> {
        if let Some(known) = self.projects.get(root) {
            return Ok(Rc::clone(known));
        }
        let project = Project::find(Some(root), "")?;
        let Listing { files, nesting, errors, .. } =
            unlc_compiler::list(&project, &unlc_stdlib::files().collect());
        if errors.iter().any(|error| !error.code.is_lint()) {
            diagnostics::print(&errors, &project, self.style);
            return Err(Failure::Reported);
        }
        let own = files
            .iter()
            .filter(|file| file.kind != SourceKind::Manifest && !unlc_compiler::is_standard(&file.name));
        let placed =
            own.filter_map(|file| Some((project.path(&file.name).canonicalize().ok()?, Listed::clone(file))));
        Ok(Rc::clone(self.projects.entry(root.to_owned()).or_insert(Rc::new((placed.collect(), nesting)))))
    }
}
