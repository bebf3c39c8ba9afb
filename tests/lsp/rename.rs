use std::collections::BTreeSet;
use std::fs;

use serde_json::Value;

use crate::editor::{Editor, covered};
use crate::structure::tokens;

fn rename(editor: &mut Editor, mut params: Value, new: &str) -> Result<Value, String> {
    params["newName"] = new.into();
    editor.try_ask("textDocument/rename", params)
}

#[test]
fn a_tag_changes_in_every_language_that_shares_its_tagset() {
    let mut editor = Editor::on("examples/starter");
    let place = editor.cursor("en/words.dic", "NUM=‸PLR");
    let range = editor.ask("textDocument/prepareRename", place.clone());
    assert_eq!(covered(&editor.text("en/words.dic"), &range), "PLR");
    let edit = rename(&mut editor, place, "МНОЖ").unwrap();
    editor.apply(&edit);
    assert!(editor.text("es/words.dic").contains("FLX(FEM:=\"o\">\"a\";МНОЖ:=0>\"s\";)"));
    assert!(editor.text("shared/tags.txt").contains("tags NUM = SNG, МНОЖ;"));
    assert!(!editor.text("en/words.dic").contains("PLR"));
}

#[test]
fn a_rename_that_would_do_harm_is_refused_with_the_reason() {
    for (project, name, piece, new, reason) in [
        ("starter", "en/words.dic", "NUM=‸PLR", "SNG", "already in use, at shared/tags.txt:5"),
        ("starter", "en/words.dic", "NUM=‸PLR", "A,B", "cannot have blanks"),
        ("starter", "en/words.dic", "NUM=‸PLR", "TEMP", "`TEMP`"),
        ("starter", "en/analysis.rules", "‸mod(", "other", "fixed meaning"),
        ("starter", "en/analysis.rules", "(N,%‸noun", "adjective", "already in use"),
        ("starter", "en/words.dic", "[‸cat]", "dog", "cannot be renamed"),
        ("inflection", "en.morph", "let ‸add-s", "if", "would be wrong"),
        ("ontology", "uk-generation.rules", "‸BEFORE(", "AHEAD", "fixed meaning"),
        ("starter", "en/analysis.rules", "(N,%‸noun", "01", "fixed meaning"),
        ("extension", "software.gao", ": ‸device", "gadget", "standard library"),
    ] {
        let mut editor = Editor::on(&format!("examples/{project}"));
        let place = editor.cursor(name, piece);
        let refusal = rename(&mut editor, place, new).unwrap_err();
        assert!(refusal.contains(reason), "{refusal}");
    }
}

#[test]
fn plain_names_in_a_regex_change_too_and_the_examples_guard_the_rest() {
    let mut editor = Editor::with(&[
        (
            "unl.toml",
            "examples = ['a.txt']\n[language.xx]\ndictionaries = ['a.dic']\ngeneration = ['a.rules']",
        ),
        ("a.dic", "[a]{}\"a\"(NOUN,SOFT)<xx,0,0>;"),
        ("a.rules", "(/VERB|NOUN/,/SO.*/,\"a\"):=(\"b\");"),
        ("a.txt", "[generate xx]\n> [W]a[/W]\n= b"),
    ]);
    let [noun, soft] = ["‸NOUN", "‸SOFT"].map(|piece| editor.cursor("a.dic", piece));
    assert_eq!(
        rename(&mut editor, soft, "MILD"),
        Err("with that name, the example at a.txt:2 would fail".to_owned())
    );
    let edit = rename(&mut editor, noun, "N").unwrap();
    editor.apply(&edit);
    assert!(editor.text("a.rules").starts_with("(/VERB|N/,"));
}

#[test]
fn a_file_that_another_project_shares_is_not_changed_under_it() {
    let mut editor = Editor::start(|root| {
        fs::write(root.join("shared.rules"), "(N):=(-N);").unwrap();
        for project in ["one", "two"].map(|name| root.join(name)) {
            fs::create_dir(&project).unwrap();
            fs::write(
                project.join("unl.toml"),
                "[language.xx]\ndictionaries = ['a.dic']\nanalysis = ['../shared.rules']",
            )
            .unwrap();
            fs::write(project.join("a.dic"), "[a]{}(N)<xx,0,0>;").unwrap();
        }
    });
    let place = editor.cursor("one/a.dic", "‸N");
    assert!(rename(&mut editor, place, "NOUN").unwrap_err().contains("two would be wrong"));
}

#[test]
fn a_name_that_is_declared_as_a_tag_and_as_a_relation_changes_as_both() {
    let mut editor = Editor::with(&[("a.tags", "tags object;\nrelations object;\n")]);
    let place = editor.cursor("a.tags", "relations ‸object");
    let edit = rename(&mut editor, place, "patient").unwrap();
    editor.apply(&edit);
    assert_eq!(editor.text("a.tags"), "tags patient;\nrelations patient;\n");
}

fn without_trees(examples: &str) -> String {
    examples.split("\n[").filter(|section| !section.starts_with("tree")).collect::<Vec<_>>().join("\n[")
}

/// If a place of a name were missed, or another name's taken for it, a project would break or translate otherwise.
#[test]
fn every_name_of_the_example_projects_can_be_renamed_and_the_examples_still_pass() {
    for project in ["starter", "inflection", "ontology"] {
        let mut editor = Editor::on(&format!("examples/{project}"));
        let folders = ["", "en/", "es/", "shared/"].map(|folder| (folder, fs::read_dir(editor.path(folder))));
        let files = folders.into_iter().flat_map(|(folder, entries)| {
            entries
                .into_iter()
                .flatten()
                .map(move |entry| format!("{folder}{}", entry.unwrap().file_name().display()))
        });
        let files: BTreeSet<String> = files.filter(|name| name.contains('.') && name != "unl.toml").collect();
        let mut renamed = 0;
        for (with_concepts, name) in
            [false, true].into_iter().flat_map(|round| files.iter().map(move |name| (round, name)))
        {
            // A tree shows a concept only where it differs from its word, so renaming one changes the tree.
            if with_concepts {
                editor.set("examples.txt", &without_trees(&editor.text("examples.txt")));
            }
            for at in 0..tokens(&mut editor, name).len() {
                let (range, kind) = tokens(&mut editor, name).swap_remove(at);
                let old = covered(&editor.text(name), &range).to_owned();
                if old.ends_with("Zz")
                    || with_concepts != (kind == "class")
                    || ["comment", "keyword", "string"].contains(&kind.as_str())
                {
                    continue;
                }
                let mut place = editor.document(name);
                place["position"] = range["start"].clone();
                if editor.try_ask("textDocument/prepareRename", place.clone()).is_ok() {
                    let new = format!("{}Zz", old.replace(['(', ')', '>'], "_"));
                    let edit = rename(&mut editor, place, &new)
                        .unwrap_or_else(|reason| panic!("{name}, {old}: {reason}"));
                    editor.apply(&edit);
                    renamed += 1;
                    let lenses = editor.ask_about("codeLens", "examples.txt");
                    let titles = crate::each(&lenses, "/command/title");
                    assert!(
                        titles.iter().all(|title| title.contains("passes")),
                        "{project}, {name}, {old}: {titles:?}"
                    );
                }
            }
        }
        assert!(renamed > 40, "{renamed}");
    }
}
