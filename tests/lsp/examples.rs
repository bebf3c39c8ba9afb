//! Lenses, traces, and running a sentence.

use serde_json::json;

use crate::editor::Editor;
use crate::{each, fixes};

fn titles(editor: &mut Editor) -> Vec<String> {
    each(&editor.ask_about("codeLens", "examples.txt"), "/command/title")
        .into_iter()
        .map(str::to_owned)
        .collect()
}

#[test]
fn lenses_follow_unsaved_edits_of_the_grammar() {
    let mut editor = Editor::on("examples/starter");
    assert_eq!(titles(&mut editor), ["✓ passes"; 8]);
    editor.received.clear();
    editor.replace("es/words.dic", "[casas]", "[cosas]");
    editor
        .wait_until(|editor| editor.received.iter().any(|message| message.0 == "workspace/codeLens/refresh"));
    assert_eq!(titles(&mut editor)[..2], ["✗ gives: La niña ve las cosas viejas.", "✓ passes"]);
    editor.replace("es/words.dic", "[cosas]", "cosas");
    assert_eq!(titles(&mut editor)[0], "not run: the project has errors, first at es/words.dic:17");
}

#[test]
fn the_command_of_a_lens_opens_the_trace() {
    let mut editor = Editor::on("examples/starter");
    let command = editor.ask_about("codeLens", "examples.txt")[0]["command"].clone();
    let trace = editor.ask("unlc/trace", command["arguments"][0].clone());
    let text = trace["text"].as_str().unwrap();
    assert!(
        text.starts_with("> The girl sees the old houses.\n") && text.contains("en/analysis.rules:7"),
        "{text}"
    );
    editor.ask("workspace/executeCommand", command);
    let shown = editor.received.iter().find(|message| message.0 == "window/showDocument").unwrap();
    assert_eq!(editor.text(&editor.name(shown.1["uri"].as_str().unwrap())), text);
}

#[test]
fn a_numeral_is_traced_by_the_steps_of_its_scheme() {
    let mut editor = Editor::with(&[("a.examples", "[spell en]\n> 21\n= twenty-one\n")]);
    let trace = editor.ask("unlc/trace", json!({"uri": editor.uri("a.examples"), "line": 1}));
    assert!(trace["text"].as_str().unwrap().contains("std:en/numerals.markov:"), "{trace}");
}

#[test]
fn a_present_result_can_be_accepted() {
    let mut editor = Editor::on("examples/starter");
    let original = editor.text("examples.txt");
    editor.replace("examples.txt", "= The cat.", "= A dog.\n= Or two.");
    let place = editor.cursor("examples.txt", "> El ‸gato")["position"].clone();
    let offered = fixes::actions(&mut editor, "examples.txt", &json!({"start": place, "end": place}));
    assert_eq!(each(&offered, "/title"), ["Accept the present result", "Show the trace"]);
    fixes::apply(&mut editor, &offered, "Accept the present result");
    assert_eq!(editor.text("examples.txt"), original);
}

#[test]
fn a_failing_example_offers_its_repairs() {
    let mut editor = Editor::on("examples/starter");
    let original = editor.text("es/generation.rules");
    editor.replace("es/generation.rules", ":=(%noun)(%adjective);", ":=(%adjective)(%noun);");
    let place = editor.cursor("examples.txt", "> The ‸girl sees")["position"].clone();
    let range = json!({"start": place, "end": place});
    let offered = fixes::actions(&mut editor, "examples.txt", &range);
    fixes::apply(
        &mut editor,
        &offered,
        "Repair: exchange (%adjective) and (%noun) in the rule at es/generation.rules:7 (adjective)",
    );
    assert_eq!(editor.text("es/generation.rules"), original);
    assert_eq!(each(&fixes::actions(&mut editor, "examples.txt", &range), "/title"), ["Show the trace"]);
}

#[test]
fn a_repair_can_create_a_file() {
    let mut editor = Editor::with(&[
        ("unl.toml", "examples = ['examples']\n[language.xx]\ndictionaries = ['words']\n"),
        ("words", "[dog]{}\"dog\"(N)<xx,0,0>;\n"),
        ("examples", "[generate xx]\n> [W]dog.@pl[/W]\n= dogs\n"),
    ]);
    let place = json!({"line": 1, "character": 0});
    let offered = fixes::actions(&mut editor, "examples", &json!({"start": place, "end": place}));
    let changes = &offered[0]["edit"]["documentChanges"];
    assert_eq!(changes[0], json!({"kind": "create", "uri": editor.uri("xx-generation.learnt.rules")}));
    editor.apply_to("unl.toml", &changes[1]["edits"]);
    assert!(editor.text("unl.toml").ends_with("generation = [\"xx-generation.learnt.rules\"]\n"));
    assert!(changes[2]["edits"][0]["newText"].as_str().unwrap().contains("0>\"s\""), "{changes}");
}

#[test]
fn a_sentence_runs_through_the_unsaved_project() {
    let mut editor = Editor::on("examples/starter");
    editor.replace("es/words.dic", "[gato]", "[minino]");
    let uri = editor.uri("en/words.dic");
    assert_eq!(each(&editor.ask("unlc/languages", json!({"uri": uri}))["languages"], "/code"), ["en", "es"]);
    let result =
        editor.ask("unlc/run", json!({"uri": uri, "from": "en", "to": "es", "text": "The cat sees a<b."}));
    assert!(result["text"].as_str().unwrap().starts_with("El minino"), "{result}");
    assert!(!result["shortfalls"].as_array().unwrap().is_empty());
    assert!(result["graphs"][0]["svg"].as_str().unwrap().contains("a&lt;b"));
    let refusal = editor.try_ask("unlc/run", json!({"uri": uri, "from": "fr", "text": "x"})).unwrap_err();
    assert!(refusal.contains("fr"), "{refusal}");
}

#[test]
fn outside_a_project_a_sentence_runs_through_the_standard_library() {
    let mut editor = Editor::with(&[]);
    let result =
        editor.ask("unlc/run", json!({"uri": editor.uri(""), "from": "en", "text": "The dog sleeps."}));
    assert!(
        result["text"].is_null() && result["graphs"][0]["unl"].as_str().unwrap().contains("dog(icl>animal)"),
        "{result}"
    );
}
