use serde_json::Value;

use crate::each;
use crate::editor::Editor;

/// Types an unfinished statement at the end of a file, and asks at its `‸`.
fn offered(editor: &mut Editor, name: &str, typed: &str) -> Value {
    editor.close(name);
    editor.append(name, &typed.replace('‸', ""));
    let mut params = editor.document(name);
    let (text, after) = (editor.text(name), typed.split_once('‸').unwrap().1);
    params["position"] = crate::editor::position(&text, text.len() - after.len());
    editor.ask("textDocument/completion", params)["items"].clone()
}

/// In each case, the first names are offered and the second are not.
fn check(project: &str, cases: &[(&str, &str, &str, &str)]) {
    let mut editor = Editor::on(project);
    for (name, typed, wanted, unwanted) in cases {
        let items = offered(&mut editor, name, typed);
        let labels = if items.is_null() { Vec::new() } else { each(&items, "/label") };
        assert!(wanted.split_whitespace().all(|one| labels.contains(&one)), "{typed}: {labels:?}");
        assert!(!unwanted.split_whitespace().any(|one| labels.contains(&one)), "{typed}: {labels:?}");
    }
}

#[test]
fn in_rules_and_entries() {
    let (rules, words) = ("en/analysis.rules", "en/words.dic");
    check(
        "examples/starter",
        &[
            (rules, "(N,‸", "N NUM BLK TEMP", "@pl stage"),
            (rules, "(N,NUM=‸", "SNG PLR", "FEM N"),
            (rules, "(N,%x):=(+@p‸);", "@pl @past", "N"),
            (rules, "(N,%x)(V,%y):=a‸", "agt aoj", "N"),
            (rules, "(N,%first)\n  (V,%second):=agt(%‸", "%first %second", "%noun %"),
            (rules, "([[ca‸]])", "cat(icl>animal)", "house(icl>building)"),
            (rules, "([wat‸", "watch watches", "reloj"),
            (rules, "(\"[\\\\\",N‸)", "NUM", "watch"),
            (rules, "(N):=(!‸)", "FLX INFLECT", "N agt"),
            (rules, "space ‸", "words", "agt"),
            (words, "[a]{}(N,FLX(PL:=[1]>\"s\";),‸)", "NUM", ""),
            ("unl.toml", "extends = \"‸\"", "std:en", "en/"),
            (rules, "sta‸", "stage rule agt", "N"),
            (rules, "stage ‸", "phrases order", "agt"),
            (rules, "allow ‸", "shadowed-rule", "bad-regex"),
            (rules, "include \"../shared/‸", "../shared/spelling.rules", ""),
            (rules, "(N):=(-N); a comment (‸", "", "N"),
            (rules, "(\"te‸", "", "N"),
            (words, "[dog]{}\"gi‸", "girl(icl>person)", "gi N"),
            (words, "[dogs]{}\"dog(icl>animal).@‸", "@pl", "N"),
            (words, "[dog]{}\"dog(icl>animal)\"(N,GEN=‸)<en,0,0>;", "MCL FEM", "SNG"),
            (words, "[dog]{}\"dog\"(‸", "N V", "agt"),
            ("examples.txt", "[‸", "translate analyze", "en"),
            ("examples.txt", "[translate en ‸", "en es", "analyze"),
            ("examples.txt", "> mo‸", "mod", ""),
            ("examples.txt", "> mod(cat(icl>animal), sm‸", "small(aoj>thing)", "mod"),
            ("unl.toml", "mor‸", "morphology syntax", "name"),
            ("unl.toml", "syntax = [\"‸", "en/ examples.txt", ""),
        ],
    );
}

#[test]
fn in_morphologies_ontologies_grammars_and_schemes() {
    check(
        "examples/inflection",
        &[
            ("en.dic", "[dog]{}(N,PARADIGM=‸", "noun verb phrasal", "N"),
            ("en.morph", "stems ‸", "noun verb", "add-s"),
            ("en.morph", "paradigm modal from ‸", "verb", "PL"),
            ("en.morph", "  P‸", "PL PST", "noun"),
            ("en.morph", "  PL = ‸", "add-s stem same", "vowel"),
            ("en.morph", "  PL = +s if ends ‸", "vowel hissing", "stem"),
        ],
    );
    check(
        "examples/ontology",
        &[
            ("world.gao", "synset bat: thing, fl‸", "flying_mammal", "thing"),
            ("world.gao", "synset kick\n    1 ‸", "obj", "ball"),
            ("world.gao", "synset kick\n    1 obj: ba‸", "ball", "obj"),
            ("world.gao", "synset kick\n    uk: бити 1.‸", "ім_знах object", "ball"),
            ("world.gao", "parts(stadium) = ‸", "ball", ""),
            ("en.apcfg", "VP -> ‸", "NP VP PRON", "agt"),
            ("en.apcfg", "VP -> NP[‸", "OBJECT SG P", "agt"),
            ("en.apcfg", "VP -> <thing>:‸", "agt", "thing"),
            ("en.apcfg", "VP -> NP:‸", "agt", "NP"),
            ("en.apcfg", "VP -> <gu‸", "guitar", "NP"),
        ],
    );
    check("examples/markov", &[("reverse.markov", "  z ‸", "λ z stop", "")]);
    check(
        "examples/extension",
        &[("en.dic", "[cur]{}\"dog(‸", "dog(icl>animal)", ""), ("en.dic", "[cur]{}(PARADIGM=‸", "noun", "")],
    );
}

#[test]
fn an_item_replaces_what_was_typed_and_says_what_it_means() {
    let mut editor = Editor::on("examples/starter");
    let items = offered(&mut editor, "en/analysis.rules", "(\"𝜆\",-@pa‸);");
    let past = items.as_array().unwrap().iter().find(|item| item["label"] == "@past").unwrap();
    assert!(past["documentation"]["value"].is_string());
    editor.apply_to("en/analysis.rules", &serde_json::json!([past["textEdit"]]));
    assert!(editor.text("en/analysis.rules").ends_with("(\"𝜆\",-@past);"));
}

#[test]
fn a_bracket_that_the_editor_has_closed_is_not_doubled() {
    let mut editor = Editor::on("examples/starter");
    let items = offered(&mut editor, "en/analysis.rules", "([[cat(i‸)]])");
    editor.apply_to("en/analysis.rules", &serde_json::json!([items[0]["textEdit"]]));
    assert!(editor.text("en/analysis.rules").ends_with("([[cat(icl>animal)]])"));
}
