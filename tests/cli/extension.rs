//! Projects that extend the standard library, with nothing but the binary.

use std::fs;

use crate::Folder;

#[test]
fn a_language_that_only_extends_is_the_standard_one_and_needs_no_rebuilding() {
    let (empty, folder) = (Folder::empty(), Folder::empty());
    folder.write("unl.toml", "[language.es]\nextends = 'std:es'\n[language.es-MX]\nextends = 'std:es'");
    let check = folder.run("check --deny warnings", "");
    assert!(check.status == 0 && check.err.is_empty(), "{check:?}");
    let wanted = empty.ok("numeral spell --lang es 21", "");
    assert_eq!(
        ["es", "es-MX"].map(|code| folder.ok(&format!("numeral spell --lang {code} 21"), "")),
        [&*wanted; 2]
    );
    assert!(!folder.path(".unlc-cache").exists());
}

#[test]
fn standard_files_are_named_alike_from_any_folder() {
    let folder = Folder::empty();
    fs::create_dir(folder.path("inner")).unwrap();
    folder.write("inner/unl.toml", "examples = ['own']\n[language.en]\nextends = 'std:en'");
    folder.write("inner/own", "[spell en]\n> 2\n= two\n");
    assert_eq!(folder.ok("test inner", ""), "1 passed, 0 failed\n");
    folder.ok("build inner -o out.unlb", "");
    assert!(
        folder
            .ok("numeral spell --lang en --trace --bundle out.unlb 2", "")
            .contains("std:en/numerals.markov:")
    );
}

#[test]
fn a_large_morphology_is_kept_until_it_changes_and_never_with_errors() {
    let folder = Folder::empty();
    folder.write("unl.toml", "[language.xx]\nmorphology = ['forms']");
    let stems: String = (0..1000).map(|number| format!("  w{number}a\n")).collect();
    let write =
        |chain: &str| folder.write("forms", format!("paradigm noun: N\n  PL = {chain}\nstems noun\n{stems}"));
    let lemma = |form: &str| folder.ok(&format!("morph analyze --lang xx --strict {form}"), "");
    write("+s");
    assert_eq!([lemma("w7as"), lemma("w7as")], ["w7as\tw7a\tN;PL\n"; 2]);
    assert_eq!(fs::read_dir(folder.path(".unlc-cache")).unwrap().count(), 2);
    write("+n");
    assert_eq!(lemma("w7an"), "w7an\tw7a\tN;PL\n");
    write("-7a +s");
    assert_eq!([folder.run("check", "").status, folder.run("check", "").status], [1, 1]);
}
