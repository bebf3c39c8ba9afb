use crate::editor::Editor;

fn shown(editor: &mut Editor, places: &[(&str, &str)]) -> String {
    let one = |&(name, piece): &(&str, &str)| {
        let hover = editor.ask_at("hover", name, piece);
        format!("━━ {name}: {piece}\n{}\n", hover["contents"]["value"].as_str().unwrap_or("(nothing)"))
    };
    places.iter().map(one).collect()
}

#[test]
fn names_and_rules() {
    let places = [
        ("en/analysis.rules", "m‸od("),
        ("en/generation.rules", "@‸def"),
        ("en/analysis.rules", "(‸J,"),
        ("en/analysis.rules", "|‸TEMP"),
        ("en/words.dic", "NUM=‸PLR"),
        ("en/analysis.rules", "rule ‸adjective"),
        ("en/generation.rules", "(%noun,-@def)‸;"),
        ("es/words.dic", "\"‸cat("),
        ("es/words.dic", "[‸viejo]"),
        ("examples.txt", "> El ‸gato"),
        ("en/words.dic", "; Articles‸"),
    ];
    insta::assert_snapshot!(shown(&mut Editor::on("examples/starter"), &places));
}

#[test]
fn words_and_paradigms_even_while_the_project_is_broken() {
    let mut editor = Editor::on("examples/inflection");
    editor.replace("en.dic", "[table]", "[table");
    editor.replace("en.morph", "+ies if", "+IES if");
    let places = [
        ("en.dic", "[‸city]"),
        ("en.morph", "‸sing(sang"),
        ("en.morph", "‸mouse("),
        ("en.dic", "PARADIGM=‸noun"),
        ("en.morph", "ends ‸hissing"),
        ("en.morph", "let ‸add-s"),
    ];
    insta::assert_snapshot!(shown(&mut editor, &places));
}

#[test]
fn concepts_and_phrases() {
    let places = [
        ("world.gao", "synset ‸child"),
        ("uk.dic", "\"‸guitar"),
        ("world.gao", "synset ‸tell"),
        ("en.apcfg", "‸S ->"),
        ("en.apcfg", "0.‸NP"),
    ];
    insta::assert_snapshot!(shown(&mut Editor::on("examples/ontology"), &places));
}

#[test]
fn a_standard_concept_has_its_words_in_a_document_outside_any_project() {
    let mut editor =
        Editor::with(&[("a.unl", "[S]\n{unl}\nagt(eat(icl>do), dog(icl>animal):01.@pl)\n{/unl}\n[/S]\n")]);
    let text = shown(&mut editor, &[("a.unl", "d‸og")]);
    assert!(
        ["a kind of `animal`", "`en`: `dog`", "`perro`"].iter().all(|piece| text.contains(piece)),
        "{text}"
    );
}

#[test]
fn the_text_of_a_file_is_never_read_as_markdown() {
    let mut editor =
        Editor::with(&[("a.gao", "synset a = `![x](y) <b>\n"), ("a.tags", "tags A; ``` ![x](y)\n")]);
    let text = shown(&mut editor, &[("a.gao", "synset ‸a"), ("a.tags", "‸A")]);
    assert!(
        text.contains("`` `![x](y) <b> ``") && text.contains("````\ntags A; ``` ![x](y)\n````"),
        "{text}"
    );
}
