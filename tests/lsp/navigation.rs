use serde_json::json;

use crate::editor::{Editor, covered};

fn definitions(editor: &mut Editor, name: &str, piece: &str) -> Vec<String> {
    let found = editor.ask_at("definition", name, piece);
    editor.places(&found)
}

fn references(editor: &mut Editor, name: &str, piece: &str) -> Vec<String> {
    let mut params = editor.cursor(name, piece);
    params["context"] = json!({"includeDeclaration": false});
    let found = editor.ask("textDocument/references", params);
    editor.places(&found)
}

#[test]
fn each_kind_of_name_leads_to_its_definition() {
    for (project, name, piece, wanted) in [
        ("starter", "en/words.dic", "NUM=P‸LR", "shared/tags.txt:5 PLR"),
        ("starter", "en/analysis.rules", "mod(%‸noun", "en/analysis.rules:7 %noun"),
        ("starter", "en/analysis.rules", "\"../sh‸ared", "shared/analysis.rules:1 "),
        ("starter", "en/generation.rules", "[‸the]", "en/words.dic:5 the"),
        ("starter", "unl.toml", "\"es/wo‸rds", "es/words.dic:1 "),
        ("starter", "examples.txt", "[generate ‸es", "unl.toml:11 es"),
        ("inflection", "en.dic", "PARADIGM=‸noun", "en.morph:12 noun"),
        ("inflection", "en.morph", "plural = add‸-s", "en.morph:8 add-s"),
        ("inflection", "en.morph", "vowel ‸doubling", "en.morph:5 doubling"),
        ("inflection", "examples.txt", "> stop V;‸PST", "en.morph:25 PST"),
        ("ontology", "uk.dic", "\"‸guitar", "world.gao:52 guitar"),
        ("ontology", "world.gao", "2.ім_‸дав", "world.gao:7 ім_дав"),
        ("ontology", "world.gao", "NP[‸OBJECT]", "en.apcfg:3 OBJECT"),
        ("ontology", "en.apcfg", "PRON[P‸NC]", "en.apcfg:2 N"),
        ("ontology", "en.apcfg", "0.‸NP", "en.apcfg:12 NP"),
        ("markov", "reverse.markov", "^ -> ‸λ", "reverse.markov:3 λ"),
    ] {
        let found = definitions(&mut Editor::on(&format!("examples/{project}")), name, piece);
        assert_eq!(found.first().map(String::as_str), Some(wanted), "{piece}");
    }
}

#[test]
fn a_standard_definition_opens_as_a_read_only_copy_that_can_be_browsed() {
    let mut editor = Editor::on("examples/extension");
    let found = definitions(&mut editor, "software.gao", ": ‸device");
    let (copy, rest) = found[0].split_once(':').unwrap();
    assert!(copy.contains("/concepts/") && rest.ends_with(" device"), "{found:?}");
    assert!(std::fs::metadata(copy).unwrap().permissions().readonly());
    assert_eq!(definitions(&mut editor, copy, "synset ‸device "), found);
    let located = editor.ask("unlc/locate", json!({"uri": editor.uri(""), "file": "std:en/analysis.rules"}));
    assert!(editor.text(&editor.name(located["uri"].as_str().unwrap())).contains("include"));
    assert!(editor.ask("unlc/locate", json!({"uri": editor.uri(""), "file": "std:../../secret"})).is_null());
}

#[test]
fn references_cross_files_but_not_languages_that_share_nothing() {
    let mut editor = Editor::on("examples/ontology");
    let files = |places: Vec<String>| {
        let mut files: Vec<String> =
            places.iter().map(|place| place.split(':').next().unwrap().to_owned()).collect();
        files.sort();
        files.dedup();
        files.join(" ")
    };
    assert_eq!(files(references(&mut editor, "world.gao", "synset ‸tale")), "en.dic examples.txt uk.dic");
    assert_eq!(files(references(&mut editor, "en.morph", "paradigm ‸noun")), "en.dic en.morph");
}

#[test]
fn a_broken_statement_leaves_the_others_their_names() {
    let mut editor = Editor::on("examples/starter");
    editor.replace("en/analysis.rules", "stage phrases;", "stage phrases;\r\n(\"𝜆\",((J");
    editor.replace("shared/tags.txt", "tags N, V,", "tags ,;\ntags N, V,");
    assert_eq!(definitions(&mut editor, "en/analysis.rules", "(‸J,%adj"), ["shared/tags.txt:4 J"]);
}

#[test]
fn an_index_is_highlighted_in_its_own_rule_only() {
    let mut editor = Editor::on("examples/starter");
    let (found, text) = (
        editor.ask_at("documentHighlight", "en/generation.rules", "mod(%‸noun"),
        editor.text("en/generation.rules"),
    );
    let marks = found
        .as_array()
        .unwrap()
        .iter()
        .map(|one| (covered(&text, &one["range"]), one["range"]["start"]["line"].as_u64()));
    assert_eq!(marks.collect::<Vec<_>>(), [("%noun", Some(3)); 2]);
}
