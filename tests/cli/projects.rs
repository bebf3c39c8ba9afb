//! `new`, `check`, `build`, `inspect` and `test`.

use std::fs;

use insta::assert_snapshot;

use crate::{Folder, TO_SPANISH, objects};

#[test]
fn a_new_project_is_the_starter_and_works_from_any_of_its_folders() {
    let folder = Folder::empty();
    folder.ok("new my~demo", "");
    assert_eq!(
        folder.ok("build my~demo --deny warnings", "").trim().replace('\\', "/"),
        "my demo/my-demo.unlb"
    );
    assert_eq!(folder.ok("test my~demo", ""), "8 passed, 0 failed\n");
    let output = folder
        .command("translate --from es --to en El~gato.")
        .current_dir(folder.path("my demo/es"))
        .output()
        .unwrap();
    assert_eq!(output.stdout, b"The cat.\n");
    let again = folder.run("new my~demo", "");
    assert_eq!((again.status, again.err.as_str()), (1, "error: my demo: the folder is not empty\n"));
}

fn broken() -> Folder {
    let folder = Folder::starter();
    folder.append("en/analysis.rules", "(N,\"ж𝜆\",PRL):=;\n(V,%v):=(%v,+capital;\n(J)(N,SNG):=;\n");
    folder.append("en/words.dic", "[dog]{}\"dog\"(N)<en,0>;\n");
    folder
}

#[test]
fn diagnostics_are_drawn_with_their_source() {
    let run = broken().run("check", "");
    assert_eq!((run.status, run.out.as_str()), (1, ""));
    assert_snapshot!(run.err.lines().map(str::trim_end).collect::<Vec<_>>().join("\n"));
}

#[test]
fn diagnostics_come_as_lines_or_json_too() {
    let folder = broken();
    assert_snapshot!(folder.run("check --message-format short", "").err);
    let first = objects(&folder.run("check --message-format json", "").err).remove(0);
    assert_eq!(
        serde_json::json!([
            first["code"],
            first["line"],
            first["column"],
            first["end_column"],
            first["suggestion"]
        ]),
        serde_json::json!(["undeclared-tag", 8, 9, 12, "PLR"])
    );
}

#[test]
fn a_failed_build_leaves_the_old_bundle_and_skipping_goes_on() {
    let folder = Folder::starter();
    folder.ok("build -o out.unlb", "");
    let old = fs::read(folder.path("out.unlb")).unwrap();
    folder.append("en/analysis.rules", "(V:=;\n");
    assert_eq!(folder.run("build -o out.unlb", "").status, 1);
    assert!(fs::read(folder.path("out.unlb")).unwrap() == old);
    let run = folder.run("build -o out.unlb --skip-invalid --message-format short", "");
    assert_eq!(
        (run.status, run.err.as_str()),
        (0, "en/analysis.rules:8:1: warning[unbalanced-bracket]: skipped: this `(` is never closed\n")
    );
}

#[test]
fn lints_are_denied_and_allowed_by_flags() {
    let folder = Folder::starter();
    folder.append("en/words.dic", "[old]{}\"old(aoj>thing)\"(J)<en,0,0>;\n");
    let status = |flags: &str| folder.run(&format!("check{flags}"), "").status;
    assert_eq!(
        [
            "",
            " --deny duplicate-entry",
            " --deny warnings",
            " --deny warnings --allow duplicate-entry",
            " --allow nonsense"
        ]
        .map(status),
        [0, 1, 1, 0, 2]
    );
}

#[test]
fn inspect_counts_verifies_and_disassembles() {
    let folder = Folder::starter();
    folder.ok("build -o full.unlb", "");
    folder.ok("build -o stripped.unlb --strip", "");
    let summary = objects(&folder.ok("inspect full.unlb --verify --format json", "")).remove(0);
    assert_eq!(summary["languages"]["en"], serde_json::json!({"entries": 19, "rules": 22, "synsets": 0}));
    let adjective = |file: &str| {
        let text = folder.ok(&format!("inspect {file} --disassemble --lang en"), "");
        text.split("\n\n").find(|rule| rule.contains(" Relate \"mod\"")).unwrap().to_owned()
    };
    assert_snapshot!(adjective("full.unlb"));
    assert!(adjective("stripped.unlb").starts_with("en analysis <analysis>:8\n"));
    assert!(!fs::read(folder.path("stripped.unlb")).unwrap().windows(9).any(|bytes| bytes == b"words.dic"));
    assert_eq!(
        folder.run("inspect unl.toml", "").err,
        "error: unl.toml: this is not a bundle; `unlc build` makes one\n"
    );
}

#[test]
fn test_shows_differences_accepts_results_and_lists_unused_rules() {
    let folder = Folder::starter();
    folder.append("es/analysis.rules", "(V)(V):=;\n");
    let kept = folder.read("examples.txt");
    folder.append("examples.txt", "\n[translate en es]\n> The cat.\n= El perro.\n; new\n> The girl.");
    let run = folder.run("test", "");
    assert_eq!(run.status, 1);
    assert_snapshot!(run.out);
    assert!(folder.ok("test --accept", "").ends_with("8 passed, 0 failed, 2 accepted\n"));
    assert_eq!(
        folder.read("examples.txt"),
        kept + "\n[translate en es]\n> The cat.\n= El gato.\n; new\n> The girl.\n= La niña.\n"
    );
    assert!(folder.ok("test", "").ends_with("10 passed, 0 failed\n"));
}

#[test]
fn a_large_dictionary_is_kept_between_builds_until_it_changes() {
    let folder = Folder::starter();
    let entries = |uw: &str| {
        (0..9000).map(|number| format!("[w{number}]{{}}\"{uw}\"(N,NUM=SNG)<en,0,0>;\n")).collect::<String>()
    };
    let words = folder.read("en/words.dic");
    let built = |uw| {
        folder.write("en/words.dic", words.clone() + &entries(uw));
        folder.ok("build -o out.unlb", "");
        (folder.ok(TO_SPANISH, "a w77"), fs::read(folder.path("out.unlb")).unwrap())
    };
    let first = built("cat(icl>animal)");
    let mut files = fs::read_dir(folder.path(".unlc-cache")).unwrap().map(|entry| entry.unwrap().path());
    let unit = files.find(|path| !path.ends_with(".gitignore")).unwrap();
    let written = || fs::metadata(&unit).unwrap().modified().unwrap();
    let when = written();
    assert!(built("cat(icl>animal)") == first && written() == when);
    let mut damaged = fs::read(&unit).unwrap();
    *damaged.iter_mut().nth_back(5000).unwrap() ^= 1;
    fs::write(&unit, damaged).unwrap();
    assert!(built("cat(icl>animal)") == first);
    assert_eq!([first.0, built("girl(icl>person)").0], ["Un gato\n", "Una niña\n"]);
}

#[test]
fn wrong_calls_exit_with_2() {
    let (empty, starter) = (Folder::empty(), Folder::starter());
    for run in [
        empty.run("check", ""),
        empty.run("translate --from en --to tlh", ""),
        starter.run("analyze --lang fr", ""),
        starter.run("trace --lang en", ""),
        starter.run("frobnicate", ""),
    ] {
        assert!(run.status == 2 && run.out.is_empty() && !run.err.is_empty(), "{run:?}");
    }
    assert!(empty.ok("completions bash", "").contains("--skip-invalid"));
}

#[test]
fn a_wrong_language_lists_those_that_can_do_the_job() {
    let (empty, starter) = (Folder::empty(), Folder::starter());
    for (folder, call, wanted) in [
        (
            &empty,
            "numeral spell --lang tlh",
            "no standard language `tlh`; the standard languages that can do this are: de, en,",
        ),
        (&empty, "analyze --lang hy", "the standard language `hy` has no analysis grammar"),
        (&empty, "trace --generate --lang hy", "the standard language `hy` has no generation grammar"),
        (&empty, "parse --lang hy", "the standard language `hy` has no phrase grammar"),
        (&starter, "generate --lang fr", "no language `fr`; the languages that can do this are: en, es\n"),
    ] {
        let run = folder.run(call, "");
        assert!(run.status == 2 && run.err.contains(wanted), "{run:?}");
    }
}

#[test]
fn a_folder_stands_for_its_files_by_name() {
    let folder = Folder::empty();
    let entry = |uw: &str| format!("[a]{{}}\"{uw}\"(N)<xx,0,0>;");
    let uw_with = |list: &str| {
        folder.write("unl.toml", format!("[language.xx]\ndictionaries = [{list}]"));
        let run = folder.run("analyze --lang xx --format json a", "");
        objects(&run.out).first().map_or(run.err, |graph| graph["nodes"][0]["uw"].to_string())
    };
    assert!(uw_with("'words/'").contains("cannot read the folder `words/`"));
    fs::create_dir_all(folder.path("words/old")).unwrap();
    for name in [".hidden", "a.dic~", "#a.dic#", "a.dic.bak", "old/a.dic"] {
        folder.write(&format!("words/{name}"), "not an entry");
    }
    assert!(uw_with("'words/'").contains("the folder `words/` has no files"));
    folder.write("words/c.dic", entry("second"));
    folder.write("words/b.dic", entry("first"));
    assert_eq!([uw_with("'words/'"), uw_with("'./words/', 'words/b.dic'")], ["\"first\"", "\"second\""]);
    assert!(uw_with("'words'").contains("it is a folder"));
}
