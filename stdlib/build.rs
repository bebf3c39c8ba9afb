//! Compiles the project in this folder, and packs the bundle and its sources for `src/lib.rs` to embed.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use unlc_compiler::{Files, LIBRARY_UNITS, compile_standard, list_on_disk};

/// Notes, in pieces and by name, what a project that extends the library will ask for.
#[derive(Default)]
struct Sources(RefCell<BTreeMap<String, Vec<Vec<u8>>>>);

impl Files for Sources {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        println!("cargo::rerun-if-changed={}", path.display());
        let bytes = fs::read(path)?;
        self.0.borrow_mut().insert(path.display().to_string(), vec![bytes.clone()]);
        Ok(bytes)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<String>> {
        // Watching the folder itself catches the files that are added to it.
        println!("cargo::rerun-if-changed={}", folder.display());
        list_on_disk(folder)
    }

    fn keep(&self, key: &str, parts: &[&[u8]]) {
        let pieces = parts.iter().map(|part| part.to_vec()).collect();
        self.0.borrow_mut().insert(format!("{LIBRARY_UNITS}/{key}"), pieces);
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let sources = Sources::default();
    let compilation = compile_standard(&sources);
    for diagnostic in &compilation.diagnostics {
        let place = &diagnostic.place;
        println!(
            "cargo::warning={}:{}: {}",
            place.source.name(),
            place.position(place.span.start).0,
            diagnostic.message
        );
    }
    let mut pack = compilation.output.ok_or("the standard library has errors")?.to_bytes();
    let (bundle_size, mut table) = (pack.len(), Vec::new());
    for (name, pieces) in sources.0.take() {
        for piece in pieces {
            // Most of a unit is a section of the bundle, and is not stored again.
            let shared = name.starts_with(LIBRARY_UNITS).then(|| memchr::memmem::find(&pack, &piece));
            let start = shared.flatten().unwrap_or_else(|| {
                pack.extend_from_slice(&piece);
                pack.len() - piece.len()
            });
            table.push((name.clone(), start..start + piece.len()));
        }
    }
    let folder = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(folder.join("contents.rs"), format!("({bundle_size}, &{table:?})"))?;
    Ok(fs::write(folder.join("pack"), pack)?)
}
