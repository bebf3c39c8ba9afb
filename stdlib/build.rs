//! Compiles the project in this folder, for `src/lib.rs` to embed.

use std::path::Path;
use std::{env, fs, io};

use unlc_compiler::{Files, Options, compile};

struct Sources;

impl Files for Sources {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        println!("cargo::rerun-if-changed={}", path.display());
        fs::read(path)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<String>> {
        // Watching the folder itself catches the files that are added to it.
        println!("cargo::rerun-if-changed={}", folder.display());
        let mut names = Vec::new();
        for entry in folder.read_dir()? {
            let entry = entry?;
            names.extend((!entry.path().is_dir()).then(|| entry.file_name().to_string_lossy().into_owned()));
        }
        Ok(names)
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let compilation = compile(&Sources, &Options::default());
    for diagnostic in &compilation.diagnostics {
        let place = &diagnostic.place;
        println!(
            "cargo::warning={}:{}: {}",
            place.source.name(),
            place.position(place.span.start).0,
            diagnostic.message
        );
    }
    let output = compilation.output.ok_or("the standard library has errors")?;
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("std.unlb"), output.to_bytes())?)
}
