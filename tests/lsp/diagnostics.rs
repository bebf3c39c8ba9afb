use std::fs;
use std::process::Command;

use serde_json::{Value, json};

use crate::NOTHING;
use crate::editor::Editor;

const MANIFEST: &str =
    "[language.xx]\ntagset = ['tags.txt']\ndictionaries = ['words.txt']\nanalysis = ['rules.txt']\n";

fn small() -> Editor {
    Editor::with(&[
        ("unl.toml", MANIFEST),
        ("tags.txt", "tags N, DONE;\n"),
        ("words.txt", "[a]{}(N)<xx,0,0>;\n"),
        ("rules.txt", "(N,^DONE):=(+DONE);\n"),
    ])
}

#[test]
fn unsaved_text_is_checked_and_closing_goes_back_to_the_disk() {
    let mut editor = small();
    assert_eq!(editor.marks("rules.txt"), NOTHING);
    editor.replace("rules.txt", "+DONE", "+DOME");
    assert!(editor.marks("rules.txt").contains(&"undeclared-tag «DOME»".to_owned()));
    editor.close("rules.txt");
    editor.wait_until(|editor| editor.shown("rules.txt").is_empty());
}

#[test]
fn positions_count_utf16_units_in_any_script_and_with_any_line_ends() {
    let mut editor = small();
    for word in ["жінка", "Հայաստան", "𝜆😀", "чаи\u{306}e\u{301}"] {
        for end in ["\n", "\r\n"] {
            editor.set("rules.txt", &format!("; {word}{end}{end}(\"{word}\",Ж{word},N):=;{end}"));
            assert_eq!(editor.marks("rules.txt"), [format!("undeclared-tag «Ж{word}»")]);
            editor.replace("rules.txt", ",N)", ",N))");
            assert_eq!(editor.marks("rules.txt"), ["unbalanced-bracket «)»"]);
            assert_eq!(editor.shown("rules.txt")[0]["range"]["start"]["line"], 2);
        }
    }
}

#[test]
fn an_edit_marks_other_files_in_their_own_encodings() {
    let mut editor = small();
    let entries = "\u{feff}; 𝜆\r\n[𝜆ж]{}(N)<xx,0,0>;\r\n".encode_utf16().flat_map(u16::to_le_bytes);
    fs::write(editor.path("words.txt"), entries.collect::<Vec<u8>>()).unwrap();
    editor.replace("tags.txt", "N, ", "");
    editor.wait_until(|editor| !editor.shown("words.txt").is_empty());
    let range = json!({"start": {"line": 1, "character": 8}, "end": {"line": 1, "character": 9}});
    assert_eq!(editor.shown("words.txt")[0]["range"], range);
}

#[test]
fn changes_on_disk_are_noticed_without_a_word_from_the_editor() {
    let mut editor = Editor::with(&[("unl.toml", "[language.xx]\ndictionaries = ['words/']\n")]);
    editor.wait_until(|editor| !editor.shown("unl.toml").is_empty());
    fs::create_dir(editor.path("words")).unwrap();
    fs::write(editor.path("words/a.txt"), "[a]{}(N)<xx,0,0>?\n").unwrap();
    editor
        .wait_until(|editor| editor.shown("unl.toml").is_empty() && !editor.shown("words/a.txt").is_empty());
    fs::write(editor.path("words/a.txt"), "[a]{}(N)<xx,0,0>;\n").unwrap();
    editor.wait_until(|editor| editor.shown("words/a.txt").is_empty());
}

#[test]
fn a_language_comes_from_unl_toml_even_unsaved_or_broken_and_else_from_the_extension() {
    let mut editor = small();
    let language = |editor: &mut Editor, name: &str| {
        editor.ask("unlc/language", json!({"uri": editor.uri(name)}))["language"].clone()
    };
    fs::write(editor.path("more.dic"), "(N):=(-N);\n").unwrap();
    fs::write(editor.path("notes.txt"), "(").unwrap();
    assert_eq!(
        [language(&mut editor, "more.dic"), language(&mut editor, "notes.txt")],
        [json!("unl-dictionary"), json!(null)]
    );
    assert_eq!(editor.marks("more.dic"), ["malformed-entry «(»", "- «(N):=(-N);»"]);

    editor.received.clear();
    editor.replace("unl.toml", "'rules.txt'", "'rules.txt', 'more.dic'");
    editor.wait_until(|editor| editor.received.iter().any(|message| message.0 == "unlc/filesChanged"));
    editor.wait_until(|editor| editor.shown("more.dic").is_empty());
    assert_eq!(language(&mut editor, "more.dic"), "unl-rules");

    editor.replace("unl.toml", "'more.dic']", "'more.dic");
    assert_eq!(editor.diagnostics("unl.toml")[0]["code"], "bad-manifest");
    assert_eq!(language(&mut editor, "more.dic"), "unl-rules");
    editor.replace("more.dic", "(N)", "(N))");
    assert_eq!(editor.marks("more.dic"), ["- «)»"]);
}

#[test]
fn a_file_without_a_project_is_checked_for_what_it_alone_can_show() {
    let mut editor = Editor::with(&[]);
    for (name, text, marks) in [
        (
            "a.rules",
            "(N,<[[animal]],@plu):=(-N);\n(N:=;",
            &["unknown-attribute «@plu»", "unbalanced-bracket «(»"][..],
        ),
        ("a.markov", "scheme s\n  λ -> nothing", &["unknown-name «λ»"]),
        ("a.morph", "paradigm p\n  PL = -x\nstems p: cat", &["inapplicable-chain «cat»"]),
        ("a.gao", "synset a: elsewhere\nsynst b", &["unexpected-text «synst»"]),
        ("a.apcfg", "S -> NP (VP", &["unbalanced-bracket «(»"]),
        ("a.examples", "> a", &["- «> a»"]),
        (
            "a.unl",
            "agt(a, b.@plu)\n\nagg(a, b)\n\nobj(a",
            &["- «obj(a»", "unknown-attribute «@plu»", "unknown-relation «agg»"],
        ),
    ] {
        editor.set(name, text);
        let (mut found, mut wanted) = (editor.marks(name), marks.to_vec());
        found.sort();
        wanted.sort_unstable();
        assert_eq!(found, wanted, "{name}");
    }
}

#[test]
fn the_editor_and_check_agree_after_every_edit() {
    let mut editor = Editor::on("examples/ontology");
    let edits = [
        ("world.gao", "synset child: person", "synset child: persn"),
        ("en.apcfg", "NP[OBJECT]:plc", "NP[OBJEKT]:plk"),
        ("en.dic", "PARADIGM=noun", "PARADIGM=nuon"),
        ("world.gao", "persn", "person, person"),
        ("uk-generation.rules", ":=", ":"),
        ("unl.toml", "\"uk.morph\"", "\"lost.morph\""),
    ];
    for (name, old, new) in edits {
        editor.replace(name, old, new);
        editor.diagnostics(name);
        // Requests are answered after the round of diagnostics that is under way.
        _ = editor.try_ask("unlc/languages", json!({"uri": editor.uri(name)}));
        editor.save_all();
        let check = Command::new(env!("CARGO_BIN_EXE_unlc"))
            .args(["check", "--message-format", "json"])
            .current_dir(editor.path(""))
            .output();
        let printed = String::from_utf8(check.unwrap().stderr).unwrap();
        let printed = printed.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
        let mut wanted: Vec<_> = printed
            .map(|one| format!("{} {} {} {}", one["file"], one["line"], one["column"], one["code"]))
            .collect();
        let mut shown = Vec::new();
        for file in fs::read_dir(editor.path(""))
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        {
            shown.extend(editor.shown(&file).iter().map(|one| {
                let [line, column] =
                    ["line", "character"].map(|key| one["range"]["start"][key].as_u64().unwrap() + 1);
                format!("{file:?} {line} {column} {}", one["code"])
            }));
        }
        shown.sort();
        wanted.sort();
        assert!(!wanted.is_empty());
        assert_eq!(shown, wanted);
    }
}

#[test]
fn a_diagnostic_has_its_help_and_its_other_place() {
    let mut editor = small();
    editor.set("rules.txt", "(N):=(-N);\n(N,\"a\"):=(-N);\n");
    let shadowed = editor.diagnostics("rules.txt").remove(0);
    assert_eq!((&shadowed["code"], &shadowed["severity"]), (&json!("shadowed-rule"), &json!(2)));
    assert!(shadowed["message"].as_str().unwrap().ends_with("help: put the more specific rule first"));
    assert_eq!(editor.places(&json!([shadowed["relatedInformation"][0]["location"]])), ["rules.txt:1 (N)"]);
}

#[test]
fn a_file_is_the_same_through_any_link() {
    let mut editor = Editor::start(|root| {
        fs::create_dir_all(root.join("deep/real")).unwrap();
        fs::write(root.join("deep/real/unl.toml"), "[language.xx]\nanalysis = ['../above.txt', 'link.txt']")
            .unwrap();
        ["deep/above.txt", "target.txt"].iter().for_each(|name| fs::write(root.join(name), "").unwrap());
        std::os::unix::fs::symlink("../../target.txt", root.join("deep/real/link.txt")).unwrap();
        std::os::unix::fs::symlink("deep/real", root.join("short")).unwrap();
    });
    assert_eq!(editor.marks("short/unl.toml"), NOTHING);
    for name in ["deep/above.txt", "target.txt"] {
        editor.set(name, "(\"a\")):=;");
        assert_eq!(editor.marks(name), ["unbalanced-bracket «)»"]);
    }
}
