//! A project's files, and the names in each.

mod doubts;

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::{Arc, Mutex, Weak};

use gen_lsp_types::{Location, TextEdit, Uri};
use rustc_hash::FxHashMap;
use unlc_compiler::{Listed, Listing, is_standard};
use unlc_syntax::{SourceKind, Span};
use unlc_text::Saved;

use crate::disk::locked;
use crate::names::{self, Names, Occurrence};
use crate::root::Root;
use crate::text::Text;
use crate::workspace::Workspace;
pub use doubts::model_symbols;

#[derive(Clone)]
pub struct File {
    pub listed: Arc<Listed>,
    pub path: PathBuf,
    pub text: Arc<Text>,
}

impl File {
    pub fn kind(&self) -> SourceKind {
        self.listed.kind
    }

    pub fn source(&self) -> &str {
        self.text.clean()
    }

    pub fn whole(&self) -> Span {
        Span::new(0, self.source().len())
    }

    pub fn is_standard(&self) -> bool {
        is_standard(&self.listed.name)
    }

    /// The new text gets the file's own line ends.
    pub fn edit(&self, span: Span, new: &str) -> TextEdit {
        TextEdit::new(self.text.range(span), new.replace('\n', Saved::line_end(self.text.raw())))
    }
}

/// The names of each file, for as long as its text stays the same.
#[derive(Default)]
pub struct NameCache(Mutex<FxHashMap<(PathBuf, SourceKind), Cached>>);

type Cached = (Weak<Text>, Arc<Names>);

pub struct Project<'a> {
    pub workspace: &'a Workspace,
    pub root: Root,
    pub listing: Arc<Listing>,
    /// A file that is read as if the project listed it.
    pub guest: Option<File>,
    declared: RefCell<FxHashMap<Vec<String>, Rc<doubts::Declared>>>,
}

impl<'a> Project<'a> {
    pub fn new(workspace: &'a Workspace, root: Root, listing: Arc<Listing>) -> Self {
        Self { workspace, root, listing, guest: None, declared: RefCell::default() }
    }

    pub fn with_guest(self, file: File) -> Self {
        Self { guest: Some(file), ..self }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.workspace
            .shared
            .standard
            .path(name)
            .unwrap_or_else(|| self.workspace.known_path(&self.root.folder.join(name)))
    }

    fn load(&self, listed: &Arc<Listed>) -> Option<File> {
        let (path, standard) = (self.path(&listed.name), &self.workspace.shared.standard);
        let text = match listed.kind {
            SourceKind::Manifest if self.root.stand_in.is_some() => None,
            _ if is_standard(&listed.name) => standard.text(&listed.name),
            _ => self.workspace.text(&path, listed.encoding),
        };
        Some(File { listed: Arc::clone(listed), path, text: text? })
    }

    /// The wanted files that can be read.
    pub fn files(&self, is_wanted: impl Fn(&Listed) -> bool) -> impl Iterator<Item = File> {
        let guest = self.guest.clone().filter(|guest| is_wanted(&guest.listed));
        self.listing
            .files
            .iter()
            .filter(move |listed| is_wanted(listed))
            .filter_map(|listed| self.load(listed))
            .chain(guest)
    }

    pub fn file_named(&self, name: &str) -> Option<File> {
        self.files(|listed| listed.name == name).next()
    }

    pub fn file_at(&self, path: &Path) -> Option<File> {
        // Nearly always the file's name tells, and no link needs to be followed.
        let last = path.file_name()?.to_str()?;
        let first = |is_wanted: &dyn Fn(&str) -> bool| {
            self.files(|listed| is_wanted(&listed.name) && self.path(&listed.name) == path).next()
        };
        first(&|name| name.ends_with(last)).or_else(|| first(&|_| true))
    }

    /// Where an editor can open a source of this name.
    pub fn uri(&self, name: &str) -> Uri {
        if is_standard(name) {
            // If there is nowhere to write, the editor says that it cannot open the file.
            _ = self.workspace.shared.standard.write_copy(name);
        }
        self.workspace.uri(&self.path(name))
    }

    pub fn locations(&self, places: impl IntoIterator<Item = (File, Span)>) -> Vec<Location> {
        let mut uris = FxHashMap::default();
        let locate = |(file, span): (File, Span)| {
            let uri = uris.entry(file.path.clone()).or_insert_with(|| self.uri(&file.listed.name));
            Location::new(uri.clone(), file.text.range(span))
        };
        places.into_iter().map(locate).collect()
    }

    /// The names as one file alone shows them. Of a dictionary, these are only the first places of its tags.
    pub fn written_names(&self, file: &File) -> Arc<Names> {
        let (cache, key) = (&self.workspace.shared.names.0, (file.path.clone(), file.kind()));
        if let Some((text, names)) = locked(cache).get(&key)
            && text.as_ptr() == Arc::as_ptr(&file.text)
        {
            return Arc::clone(names);
        }
        let names = Arc::new(names::read(file.source(), file.kind(), self.listing.nesting));
        locked(cache).insert(key, (Arc::downgrade(&file.text), Arc::clone(&names)));
        names
    }

    /// The names in the lines that a span touches, each with its settled kind.
    pub fn names_in(&self, file: &File, span: Span) -> Vec<Occurrence> {
        let lines = Span::new(file.text.line_at(span.start).start, file.text.line_at(span.end).end);
        if file.kind() == SourceKind::Dictionary {
            return names::in_entries(file.source(), lines);
        }
        let all = &self.written_names(file).occurrences;
        let [first, last] =
            [lines.start, lines.end].map(|at| all.partition_point(|name| name.span.start < at));
        let mut settled = Vec::new();
        all[first..last].iter().for_each(|name| self.settle(file, name.clone(), &mut settled));
        settled
    }

    /// The name that the cursor is in or, failing that, just after.
    pub fn name_at(&self, file: &File, offset: usize) -> Option<Occurrence> {
        let names = self.names_in(file, Span::new(offset, offset));
        names.into_iter().rfind(|name| name.span.start <= offset && offset <= name.span.end)
    }
}
