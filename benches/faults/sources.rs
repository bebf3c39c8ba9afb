//! A project's files in memory. Copies share their texts, so a mutant costs one file.

use std::collections::BTreeMap;
use std::path::Path;
use std::rc::Rc;
use std::{fs, io};

use unlc_compiler::{CACHE_FOLDER, Files, Library, Listing, Options, Session};
use unlc_runtime::Bundle;
use unlc_syntax::SourceKind;

#[derive(Clone)]
struct File {
    text: Rc<str>,
    digest: u128,
}

#[derive(Clone, Default)]
pub struct Sources(BTreeMap<Rc<str>, File>);

impl Sources {
    /// Every file in a folder and below it, but for the cache.
    pub fn of_folder(root: &Path) -> io::Result<Self> {
        let (mut sources, mut folders) = (Self::default(), vec![String::new()]);
        while let Some(folder) = folders.pop() {
            for entry in root.join(&folder).read_dir()? {
                let entry = entry?;
                let name = format!("{folder}{}", entry.file_name().to_string_lossy());
                if !entry.file_type()?.is_dir() {
                    sources.set(&name, &String::from_utf8_lossy(&fs::read(entry.path())?));
                } else if name != CACHE_FOLDER {
                    folders.push(name + "/");
                }
            }
        }
        Ok(sources)
    }

    /// Only `unl.toml` and the files that it leads to.
    pub fn of_project(root: &Path) -> io::Result<Self> {
        let mut sources = Self::of_folder(root)?;
        let listing = sources.listing();
        sources.0.retain(|name, _| listing.files.iter().any(|file| *file.name == **name));
        Ok(sources)
    }

    pub fn listing(&self) -> Listing {
        unlc_compiler::list(self, &Library::default())
    }

    /// The texts of the example files.
    pub fn examples(&self) -> Vec<&str> {
        let files = self.listing().files.into_iter().filter(|file| file.kind == SourceKind::Examples);
        files.map(|file| self.text(&file.name)).collect()
    }

    /// A missing file is empty.
    pub fn text(&self, name: &str) -> &str {
        self.0.get(name).map_or("", |file| &file.text)
    }

    /// Whether the two differ only in their examples.
    pub fn has_grammar_of(&self, other: &Self) -> bool {
        let grammar = |sources: &Self| -> Vec<_> {
            let files = sources.listing().files.into_iter();
            let files =
                files.filter(|file| ![SourceKind::Examples, SourceKind::Manifest].contains(&file.kind));
            files.map(|file| (sources.0.get(&*file.name).map(|own| own.digest), file)).collect()
        };
        grammar(self) == grammar(other)
    }

    pub fn with(&self, name: &str, text: &str) -> Self {
        let mut changed = self.clone();
        changed.set(name, text);
        changed
    }

    fn set(&mut self, name: &str, text: &str) {
        self.0
            .insert(name.into(), File { text: text.into(), digest: unlc_compiler::digest(text.as_bytes()) });
    }

    /// There is no bundle if the sources have errors.
    pub fn compile(&self, session: &mut Session) -> Option<Bundle> {
        Bundle::from_bytes(session.compile(self, &Options::default()).output?.to_bytes()).ok()
    }

    /// Makes a folder hold just these files, and its cache. Those that are right already are not touched.
    pub fn write_to(&self, root: &Path) -> io::Result<()> {
        let present = Self::of_folder(root)?;
        for name in present.0.keys().filter(|name| !self.0.contains_key(*name)) {
            fs::remove_file(root.join(&**name))?;
            // This fails at the first folder that still has files.
            _ = Path::new(&**name)
                .ancestors()
                .skip(1)
                .try_for_each(|folder| fs::remove_dir(root.join(folder)));
        }
        for (name, file) in &self.0 {
            if present.0.get(name).is_none_or(|old| old.digest != file.digest) {
                let path = root.join(&**name);
                fs::create_dir_all(path.parent().unwrap_or(root))?;
                fs::write(path, &*file.text)?;
            }
        }
        Ok(())
    }

    fn file(&self, path: &Path) -> Option<&File> {
        self.0.get(path.to_str()?)
    }
}

impl Files for Sources {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        Ok(self.file(path).ok_or(io::ErrorKind::NotFound)?.text.as_bytes().to_vec())
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<String>> {
        let inside =
            self.0.keys().map(|name| Path::new(&**name)).filter(|path| path.parent() == Some(folder));
        Ok(inside.filter_map(|path| Some(path.file_name()?.to_str()?.to_owned())).collect())
    }

    fn digest(&self, path: &Path) -> Option<u128> {
        self.file(path).map(|file| file.digest)
    }
}
