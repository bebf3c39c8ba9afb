//! The files as one request or one check sees them, and the project that each belongs to.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::fs::DirEntry;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use gen_lsp_types::Uri;
use rustc_hash::FxHashMap;
use unlc_compiler::{Listed, Listing, MANIFEST};
use unlc_runtime::Language;
use unlc_runtime::format::scheme::model;
use unlc_syntax::SourceKind;
use unlc_text::Encoding;

use crate::disk::{Disk, locked};
use crate::project::{File, NameCache, Project};
use crate::root::{Kept, Root, RootFiles};
use crate::standard::Standard;
use crate::text::Text;
use crate::uri;

/// How far below an editor's folder projects are looked for, and in how many folders of each level.
const SEARCH_DEPTH: usize = 3;
const MOST_SEARCHED: usize = 2000;
const GENERATED: [&str; 2] = ["node_modules", "target"];

/// A file that the editor holds.
#[derive(Clone)]
pub struct Open {
    pub uri: Uri,
    pub version: i32,
    pub text: Arc<Text>,
    /// Its path without links.
    real: PathBuf,
}

impl Open {
    pub fn new(uri: Uri, version: i32, text: Text, path: &Path) -> Self {
        Self {
            uri,
            version,
            text: Arc::new(text),
            real: path.canonicalize().unwrap_or_else(|_| path.to_owned()),
        }
    }
}

/// What outlasts a request.
pub struct Shared {
    pub disk: Disk,
    pub standard: Standard,
    pub names: NameCache,
    /// How often a project was found to have other files. A request may see a change that is undone before the next check.
    pub relistings: AtomicUsize,
    /// The real projects met so far, each with the last listing that had any language.
    projects: Mutex<BTreeMap<Root, Arc<Listing>>>,
}

#[derive(Clone)]
pub struct Workspace {
    pub open: Arc<FxHashMap<PathBuf, Open>>,
    folders: Vec<PathBuf>,
    pub shared: Arc<Shared>,
    listings: RefCell<FxHashMap<Root, Arc<Listing>>>,
}

impl Workspace {
    pub fn new(folders: BTreeSet<PathBuf>, standard: Standard) -> Self {
        let (disk, names, relistings, projects) = Default::default();
        let shared = Arc::new(Shared { disk, standard, names, relistings, projects });
        let mut workspace =
            Self { open: Arc::default(), folders: Vec::new(), shared, listings: RefCell::default() };
        folders.into_iter().for_each(|folder| workspace.add(folder));
        workspace
    }

    /// Takes in a folder, and the projects that lie a little below it.
    pub fn add(&mut self, folder: PathBuf) {
        let is_searched = |entry: &DirEntry| {
            let name = entry.file_name().to_string_lossy().into_owned();
            entry.file_type().is_ok_and(|kind| kind.is_dir())
                && !name.starts_with('.')
                && !GENERATED.contains(&name.as_str())
        };
        let mut level = vec![folder.clone()];
        for _ in 0..SEARCH_DEPTH {
            let entries = level.iter().filter_map(|folder| folder.read_dir().ok()).flatten().flatten();
            level = entries.filter(is_searched).map(|entry| entry.path()).take(MOST_SEARCHED).collect();
            self.folders.extend(level.iter().filter(|folder| folder.join(MANIFEST).is_file()).cloned());
        }
        self.folders.push(folder);
    }

    /// The same open files, over the disk as it is now.
    pub fn afresh(&self) -> Self {
        Self { listings: RefCell::default(), ..self.clone() }
    }

    /// Lets go of a folder, and of the projects in it.
    pub fn forget(&mut self, folder: &Path) {
        self.folders.retain(|known| !known.starts_with(folder));
        locked(&self.shared.projects).retain(|root, _| !root.folder.starts_with(folder));
    }

    /// The open file that a path leads to, by whatever links, with the editor's path for it.
    pub fn opened(&self, path: &Path) -> Option<(&PathBuf, &Open)> {
        self.open.get_key_value(path).or_else(|| {
            let real = self.shared.disk.real(path);
            self.open.iter().find(|(_, open)| open.real == real)
        })
    }

    /// The path by which the editor knows a file, or should open it.
    pub fn known_path(&self, path: &Path) -> PathBuf {
        if let Some((known, _)) = self.opened(path) {
            return known.clone();
        }
        // After a link, `..` leads elsewhere than it seems to.
        let (plain, disk) = (uri::plain(path), &self.shared.disk);
        if plain == path || disk.real(&plain) == disk.real(path) { plain } else { disk.real(path) }
    }

    pub fn text(&self, path: &Path, encoding: Option<Encoding>) -> Option<Arc<Text>> {
        let open = self.open.get(path).map(|open| Arc::clone(&open.text));
        open.or_else(|| self.shared.disk.text(path, encoding))
    }

    /// An open file keeps the editor's own spelling.
    pub fn uri(&self, path: &Path) -> Uri {
        self.open.get(path).map_or_else(|| uri::from_path(path), |open| open.uri.clone())
    }

    fn has_manifest(&self, folder: &Path) -> bool {
        let path = folder.join(MANIFEST);
        !folder.starts_with(&self.shared.standard.folder) && (self.open.contains_key(&path) || path.is_file())
    }

    /// The projects whose folders hold a path, the nearest first.
    pub fn around(&self, path: &Path) -> impl Iterator<Item = Root> {
        path.ancestors().filter(|folder| self.has_manifest(folder)).map(Root::project)
    }

    /// The projects of the editor's folders, and those of every file that has been opened.
    pub fn projects(&self) -> Vec<Root> {
        let mut roots: Vec<Root> = locked(&self.shared.projects).keys().cloned().collect();
        roots.retain(|root| self.has_manifest(&root.folder));
        roots.extend(self.folders.iter().chain(self.open.keys()).filter_map(|path| self.around(path).next()));
        roots.sort_unstable();
        roots.dedup();
        roots
    }

    pub fn project(&self, root: Root) -> Project<'_> {
        let known = self.listings.borrow().get(&root).cloned();
        let listing = known.unwrap_or_else(|| self.list(&root));
        self.listings.borrow_mut().insert(root.clone(), Arc::clone(&listing));
        Project::new(self, root, listing)
    }

    /// While `unl.toml` cannot be read, its files keep their languages.
    fn list(&self, root: &Root) -> Arc<Listing> {
        let library = &self.shared.standard.library;
        let listing = Arc::new(unlc_compiler::list(&RootFiles::new(self, root, &Kept::default()), library));
        if root.stand_in.is_some() {
            return listing;
        }
        let mut projects = locked(&self.shared.projects);
        let last = projects.entry(root.clone()).or_insert_with(|| Arc::clone(&listing));
        if listing.is_unreadable {
            return Arc::new(Listing { is_unreadable: true, ..Listing::clone(last) });
        }
        self.shared.relistings.fetch_add((last.files != listing.files).into(), Ordering::Relaxed);
        *last = Arc::clone(&listing);
        listing
    }

    pub fn standard_root(&self) -> Root {
        let standard = &self.shared.standard;
        let bundle = (standard.bundle)();
        Root::standard(
            &standard.folder,
            bundle.iter().flat_map(|bundle| bundle.languages()).map(Language::code),
        )
    }

    /// A file with its project. `None` if it is in none of our languages.
    pub fn locate(&self, path: &Path) -> Option<(Project<'_>, File)> {
        let listing = |root| {
            let project = self.project(root);
            project.file_at(path).map(|file| (project, file))
        };
        if path.starts_with(&self.shared.standard.folder) {
            return listing(self.standard_root());
        }
        if let Some(listed) = self.around(path).chain(self.projects()).find_map(listing) {
            return Some(listed);
        }
        let name = path.file_name()?.to_str()?;
        let (kind, text) =
            SourceKind::by_extension(name).and_then(|kind| Some((kind, self.text(path, None)?)))?;
        let has_scheme =
            |name| text.clean().lines().any(|line| line.split_whitespace().take(2).eq(["scheme", name]));
        let is_numerals = kind == SourceKind::Markov && model::SCHEMES.into_iter().all(has_scheme);
        if let Some(root) = Root::alone(path, if is_numerals { SourceKind::FullMarkov } else { kind }) {
            return listing(root);
        }
        // Documents and examples are input, for whichever project a command would run them in.
        let project = self.project(self.around(path).next().unwrap_or_else(|| self.standard_root()));
        let listed = Arc::new(Listed::alone(path.to_str()?, kind));
        let file = File { listed, path: path.to_owned(), text };
        Some((project.with_guest(file.clone()), file))
    }
}
