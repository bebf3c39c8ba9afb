//! The debugger's library.

mod blaming;
mod exploring;
mod learning;
mod repairing;

use unlc_compiler::{MemoryFiles, Options};
use unlc_workbench::debug::{Sentence, Workshop};

const WORDS: &str = r#"[dog]{}"dog"(N,ANIMAL)<xx,0,0>;
[cat]{}"cat"(N,ANIMAL)<xx,0,0>;
[city]{}"city"(N)<xx,0,0>;
[big]{}"big"(J,SIZE)<xx,0,0>;
[old]{}"old"(J)<xx,0,0>;
[small]{}"small"(J,SIZE)<xx,0,0>;
[ ]{}""(BLK)<xx,0,0>;
"#;
const PLURAL: &str = r#"(%x,N,@pl):=(%x,-@pl,0>"s");"#;
const ADJECTIVE_FIRST: &str = r#"mod(%x,N;%y,J):=(%y)(" ",BLK)(%x);"#;
const NOUN_FIRST: &str = r#"mod(%x,N;%y,J):=(%x)(" ",BLK)(%y);"#;

/// A project whose rules serve one key, `analysis` or `generation`.
fn project(key: &str, words: &str, rules: &[&str], examples: &str) -> MemoryFiles {
    let manifest =
        format!("examples = ['examples']\n[language.xx]\ndictionaries = ['words']\n{key} = ['rules']\n");
    MemoryFiles::default()
        .with("unl.toml", manifest)
        .with("words", words)
        .with("rules", rules.join("\n") + "\n")
        .with("examples", examples)
}

fn generating(rules: &[&str]) -> MemoryFiles {
    project("generation", WORDS, rules, "")
}

fn open(files: &MemoryFiles) -> Workshop<'_> {
    let mut options = Options::default();
    options.library = unlc_stdlib::files().collect();
    Workshop::open(files, options).unwrap_or_else(|error| panic!("{error}"))
}

fn graph(text: &str) -> Sentence {
    Sentence::generation("xx", text.parse().unwrap())
}

fn result(workshop: &Workshop<'_>, sentence: &Sentence) -> String {
    sentence.run(&workshop.bundle()).unwrap().text
}
