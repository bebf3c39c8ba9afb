use std::path::{Path, PathBuf};
use std::{fs, io};

use unlc_compiler::MANIFEST;

use crate::failure::{Failure, Outcome, tell};

macro_rules! starter {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../../examples/starter/", $name)))),*]
    };
}

const FILES: [(&str, &str); 14] = starter![
    "unl.toml",
    "examples.txt",
    "shared/tags.txt",
    "shared/punctuation.dic",
    "shared/sentences.nrules",
    "shared/analysis.rules",
    "shared/agreement.rules",
    "shared/spelling.rules",
    "en/words.dic",
    "en/analysis.rules",
    "en/generation.rules",
    "es/words.dic",
    "es/analysis.rules",
    "es/generation.rules"
];

#[derive(clap::Args)]
pub struct Args {
    /// A folder that is new or empty
    #[arg(value_name = "DIR")]
    folder: PathBuf,
}

/// Nothing that a user has is ever written over.
pub fn check_empty(folder: &Path) -> Outcome {
    let is_visible = |entry: fs::DirEntry| !entry.file_name().to_string_lossy().starts_with('.');
    if fs::read_dir(folder).is_ok_and(|entries| entries.flatten().any(is_visible)) {
        return Err(Failure::at(folder, "the folder is not empty"));
    }
    Ok(())
}

pub fn run(Args { folder }: &Args) -> Outcome {
    check_empty(folder)?;
    let write = || -> io::Result<()> {
        fs::create_dir_all(folder)?;
        let name = fs::canonicalize(folder)?.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let name: String = name.chars().map(|c| if c.is_alphanumeric() { c } else { '-' }).collect();
        for (file, text) in FILES {
            let path = folder.join(file);
            path.parent().map_or(Ok(()), fs::create_dir_all)?;
            fs::write(
                path,
                if file == MANIFEST {
                    text.replacen("\"starter\"", &format!("\"{name}\""), 1)
                } else {
                    text.to_owned()
                },
            )?;
        }
        Ok(())
    };
    write().map_err(|error| Failure::at(folder, error))?;
    tell(format_args!(
        "Created {0}. In that folder, try:\n  unlc translate --from en --to es \"The girl sees the old houses.\"\n  unlc test\n",
        folder.display()
    ));
    Ok(())
}
