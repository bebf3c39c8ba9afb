use serde_json::{Value, json};

use crate::editor::Editor;
use crate::{NOTHING, each};

pub fn actions(editor: &mut Editor, name: &str, range: &Value) -> Value {
    let mut params = editor.document(name);
    (params["range"], params["context"]) = (range.clone(), json!({"diagnostics": []}));
    editor.ask("textDocument/codeAction", params)
}

pub fn apply(editor: &mut Editor, actions: &Value, title: &str) {
    let at = each(actions, "/title").iter().position(|&offered| offered == title);
    editor.apply(&actions[at.unwrap_or_else(|| panic!("no `{title}` in {actions:#}"))]["edit"]);
}

/// Makes a mistake, applies the fix for it, and returns the text of the file that the fix is in.
fn mended(project: &str, name: &str, (old, new): (&str, &str), title: &str) -> String {
    let mut editor = Editor::on(project);
    editor.replace(name, old, new);
    let first = editor.diagnostics(name).into_iter().next().expect(new);
    let offered = actions(&mut editor, name, &first["range"]);
    apply(&mut editor, &offered, title);
    editor.set(name, &editor.text(name));
    assert_eq!(editor.marks(name), NOTHING, "{title}");
    editor.text(title.split_once(" in ").map_or(name, |halves| halves.1))
}

#[test]
fn a_slip_is_put_back_as_it_was() {
    for (project, name, mistake, title) in [
        ("starter", "en/words.dic", ("NUM=PLR", "NUM=PRL"), "Change to `PLR`"),
        ("starter", "en/words.dic", ("(J)<en,0,0>;", "(J)<en,0,0>"), "Insert `;`"),
        ("starter", "en/words.dic", ("(J)<en", "(J))<en"), "Remove this `)`"),
        ("starter", "en/words.dic", ("(J)<en", "(J<en"), "Insert `)`"),
        ("starter", "en/words.dic", ("(J)<en,0,0>", "(J)"), "Insert `<en,0,0>`"),
        (
            "starter",
            "en/words.dic",
            ("[old]", "[old]{}\"old(aoj>thing)\"(J)<en,0,0>;\n[old]"),
            "Remove the repeated entry",
        ),
        ("starter", "en/generation.rules", ("mod(", "mdo("), "Change to `mod`"),
        ("starter", "en/generation.rules", ("(N,@def", "(N,@dfe"), "Change to `@def`"),
        ("starter", "en/generation.rules", ("-@def);", "-@def)"), "Insert `;`"),
        ("starter", "en/generation.rules", ("%article):=", "%article:="), "Insert `)`"),
        ("starter", "en/generation.rules", ("(\"an\")", "(“an”)"), "Use straight quotes"),
        (
            "starter",
            "en/generation.rules",
            (";\nrule definite", "; rule definite"),
            "Put the rule on a line of its own",
        ),
        ("starter", "en/generation.rules", ("(\"an\")", "(\"an)"), "Insert `\"`"),
        ("starter", "en/generation.rules", ("%adjective)(D", "%adjective(D"), "Insert `)`"),
        ("starter", "en/generation.rules", ("stage", "stag"), "Change `stag` to `stage`"),
        ("starter", "en/generation.rules", ("%noun):=", "%noun)="), "Change `=` to `:=`"),
        ("starter", "en/generation.rules", ("agreement.r", "agrement.r"), "Change to `agreement.rules`"),
        ("starter", "en/analysis.rules", ("TEMP}", "TEMP"), "Insert `}`"),
        ("starter", "en/words.dic", ("[old]", "[old"), "Insert `]`"),
        ("starter", "en/words.dic", ("(J)<en,0,0>", "(J)<en,0,0"), "Insert `>`"),
        ("starter", "en/words.dic", ("; Articles", "// Articles"), "Change `//` to `;`"),
        ("starter", "examples.txt", ("[analyze", "[analyse"), "Change `analyse` to `analyze`"),
        ("starter", "unl.toml", ("analysis", "analisis"), "Change to `analysis`"),
        ("inflection", "en.dic", ("PARADIGM=noun", "PARADIGM=nuon"), "Change to `noun`"),
        ("inflection", "en.morph", ("ends hissing", "ends hising"), "Change to `hissing`"),
        ("ontology", "world.gao", ("child: person", "child: persn"), "Change to `person`"),
        ("ontology", "en.apcfg", ("NP[OBJECT]:plc", "NP[OBJEKT]:plc"), "Change to `OBJECT`"),
    ] {
        let project = format!("examples/{project}");
        let original =
            std::fs::read_to_string(format!("{}/{project}/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
        assert_eq!(mended(&project, name, mistake, title), original, "{title}");
    }
}

#[test]
fn a_new_name_is_declared_where_it_belongs() {
    for (project, name, mistake, title, line) in [
        (
            "starter",
            "en/words.dic",
            ("(J)", "(J,COLOUR)"),
            "Declare `COLOUR` in shared/tags.txt",
            "tags COLOUR;",
        ),
        (
            "starter",
            "en/words.dic",
            ("NUM=PLR", "NUM=DUAL"),
            "Declare `DUAL` in shared/tags.txt",
            "tags NUM = DUAL;",
        ),
        (
            "starter",
            "en/words.dic",
            ("(J)", "(J,DEG=POS)"),
            "Declare `DEG` in shared/tags.txt",
            "tags DEG = POS;",
        ),
        (
            "starter",
            "en/analysis.rules",
            ("mod(", "epithet("),
            "Declare `epithet` in shared/tags.txt",
            "relations epithet;",
        ),
        (
            "ontology",
            "world.gao",
            ("table: thing", "table: furniture"),
            "Declare `furniture` in world.gao",
            "synset furniture",
        ),
    ] {
        let text = mended(&format!("examples/{project}"), name, mistake, title);
        assert_eq!(text.lines().last(), Some(line));
    }
}

#[test]
fn a_lint_is_allowed_for_one_rule_with_the_line_ends_of_its_file() {
    let mut editor = Editor::with(&[("a.rules", "; Grows.\r\n(N):=(+N);\r\n")]);
    let range = editor.diagnostics("a.rules")[0]["range"].clone();
    let offered = actions(&mut editor, "a.rules", &range);
    apply(&mut editor, &offered, "Allow `rematches-own-result` for this rule");
    assert_eq!(editor.text("a.rules"), "; Grows.\r\nallow rematches-own-result;\r\n(N):=(+N);\r\n");
    assert_eq!(editor.marks("a.rules"), NOTHING);
}

#[test]
fn no_fix_hides_a_mistake_in_a_comment() {
    let mut editor = Editor::with(&[("a.dic", "a]{}(N)<en,0,0>;"), ("a.rules", "(\"a\"):=(\"b\";")]);
    for (name, titles) in [("a.dic", &[][..]), ("a.rules", &["Insert `)`"])] {
        let range = editor.diagnostics(name)[0]["range"].clone();
        assert_eq!(each(&actions(&mut editor, name, &range), "/title"), titles);
    }
}

#[test]
fn a_bare_word_is_completed_to_its_uw() {
    let text =
        mended("examples/extension", "software.gao", (": device", ": dog"), "Change to `dog(icl>animal)`");
    assert!(text.contains("): dog(icl>animal) ="));
}
