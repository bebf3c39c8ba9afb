use std::io::Write;

use serde_json::json;

use crate::editor::{Editor, position};

const AT_A_PLACE: [&str; 8] = [
    "completion",
    "hover",
    "definition",
    "references",
    "documentHighlight",
    "prepareRename",
    "rename",
    "codeAction",
];
const ON_A_FILE: [&str; 5] =
    ["documentSymbol", "foldingRange", "semanticTokens/full", "formatting", "codeLens"];
const NOISE: [&str; 22] = [
    "(",
    ")",
    "[",
    "]]",
    "\"",
    "\\\"",
    ";",
    ":",
    "=",
    "%",
    "@",
    "#",
    "|",
    "{",
    " ",
    "\n",
    "\r\n",
    "𝜆",
    "и\u{306}",
    "\u{feff}",
    "\u{a0}",
    "<",
];

#[test]
fn no_request_fails_on_mangled_files() {
    let seeds = std::env::var("UNLC_SEEDS").map_or(3, |seeds| seeds.parse().unwrap());
    for (project, files) in [
        (
            "starter",
            &[
                "en/generation.rules",
                "es/words.dic",
                "shared/tags.txt",
                "shared/sentences.nrules",
                "examples.txt",
                "unl.toml",
            ][..],
        ),
        ("ontology", &["world.gao", "uk.apcfg", "uk.morph", "examples.txt"]),
        ("inflection", &["fi.morph", "examples.txt"]),
        ("markov", &["double.markov", "reverse-classical.markov", "a.unl"]),
    ] {
        let mut editor = Editor::on(&format!("examples/{project}"));
        std::fs::write(editor.path("a.unl"), "[S:1]\n{org:en}\nA b.\n{/org}\n{unl}\nagt:01(a(icl>b).@pl, \"c\")\n[W]\nd:02\n[/W]\n{/unl}\n[/S]\n").unwrap();
        for (&name, seed) in files.iter().flat_map(|name| (0..seeds).map(move |seed| (name, seed))) {
            let (mut text, mut random) = (editor.text(name), fastrand::Rng::with_seed(seed));
            let mut places = Vec::new();
            for _ in 0..8 {
                let at = text.floor_char_boundary(random.usize(..=text.len()));
                let end = text.ceil_char_boundary((at + random.usize(..6)).min(text.len()));
                text.replace_range(at..end, NOISE[random.usize(..NOISE.len())]);
                places.extend([at, at + 1, random.usize(..text.len())]);
            }
            editor.set(name, &text);
            let requests = places.iter().flat_map(|&at| AT_A_PLACE.map(|method| (method, at)));
            for (method, at) in requests.chain(ON_A_FILE.map(|method| (method, 0))) {
                let place = position(&text, text.floor_char_boundary(at));
                let params = json!({
                    "textDocument": {"uri": editor.uri(name)}, "position": place, "range": {"start": place, "end": place},
                    "newName": "fresh", "context": {"includeDeclaration": true, "diagnostics": []},
                });
                let refusal = editor.try_ask(&format!("textDocument/{method}"), params).err();
                assert!(
                    refusal
                        .as_ref()
                        .is_none_or(|reason| method.ends_with("ename") && !reason.contains("bug")),
                    "{refusal:?} at {place} of\n{text}"
                );
            }
            editor.close(name);
        }
    }
}

#[test]
fn wrong_messages_get_errors_and_the_server_goes_on() {
    let mut editor = Editor::on("examples/starter");
    assert!(editor.try_ask("textDocument/nothing", json!({})).unwrap_err().contains("does not answer"));
    assert!(editor.try_ask("textDocument/hover", json!({"position": 3})).is_err());
    editor.notify("textDocument/didOpen", json!([1]));
    let place = json!({"line": 9999, "character": 9999});
    for uri in
        ["untitled:1".to_owned(), editor.uri("gone.rules"), editor.uri("en"), editor.uri("en/words.dic")]
    {
        assert!(
            editor
                .ask("textDocument/hover", json!({"textDocument": {"uri": uri}, "position": place}))
                .is_null()
        );
    }
    assert!(editor.ask("shutdown", json!(null)).is_null());
    assert!(editor.try_ask("workspace/symbol", json!({"query": ""})).unwrap_err().contains("shut down"));
    editor.notify("exit", json!(null));
    assert_eq!(editor.server.wait().unwrap().code(), Some(0));
}

#[test]
fn the_server_ends_when_its_input_does_or_is_no_protocol() {
    for input in ["", "hello\n"] {
        let mut editor = Editor::with(&[]);
        editor.server.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        assert_eq!(editor.server.wait().unwrap().code(), Some(1));
    }
}
