//! Symbols, folds, colours and formatting.

use serde_json::{Value, json};

use crate::each;
use crate::editor::{Editor, covered};

const TYPES: &str = "class comment decorator enumMember function keyword macro namespace parameter property string struct type typeParameter";

fn decoded(result: &Value) -> Vec<(Value, String)> {
    let (numbers, mut line, mut column) =
        (serde_json::from_value::<Vec<usize>>(result["data"].clone()).unwrap(), 0, 0);
    let token = |five: &[usize]| {
        (line, column) = (line + five[0], if five[0] == 0 { column + five[1] } else { five[1] });
        let [start, end] =
            [column, column + five[2]].map(|character| json!({"line": line, "character": character}));
        (json!({"start": start, "end": end}), TYPES.split(' ').nth(five[3]).unwrap().to_owned())
    };
    numbers.chunks(5).map(token).collect()
}

/// The range and the type of each semantic token.
pub fn tokens(editor: &mut Editor, name: &str) -> Vec<(Value, String)> {
    decoded(&editor.ask_about("semanticTokens/full", name))
}

const SAMPLES: [(&str, &str); 8] = [
    (
        "a.dic",
        "; Слова.\r\n; Two.\r\n[𝜆ж]{}\"sign(icl>thing).@pl\"(N,PARADIGM=noun,FLX(PL:=0>\"s\";))<xx,0,0>; a note\r\n[b]{}(V)<xx,0,0>;\r\n",
    ),
    (
        "a.rules",
        "stage first;\nrule join: (\"Ա\",N,%x)\n  ([word],<[[animal]],%y):=mod(%x,+@pl;%y); why\n\n; The order.\nstage second;\norder agt # subject\n  ^ *;\n",
    ),
    (
        "a.morph",
        "letters back = a o\nharmony A = a after back\n\n# Nouns.\nparadigm noun: N\n  let stem = same\n  IN+ESS;SG = stem +ss{A} if has back\n\nstems noun\n  talo\n",
    ),
    (
        "a.markov",
        "values case = NOM, GEN\nsymbols C[number, case]\nscheme count\n  C[i, NOM] \"x\" -> C[i + 1, GEN]\n    where i < 9  # one more\n",
    ),
    (
        "a.gao",
        "grammatical_attribute object: NP\ndomain food\nsynset eat 201: act = to take food\n    en: eat 1.object\n    1 obj: act\nsynset act\n",
    ),
    ("a.apcfg", "category N = SG PL\nS -> NP[N]:agt VP[N SG] \".\"\n   | <act>  // alone\n"),
    (
        "a.examples",
        "[analyze en]\n> Dogs.\n= agt(run, dog.@pl)\n\n; Forms.\n[inflect en]\n> dog N;PL\n= dogs\n",
    ),
    ("a.unl", "[S:1]\n{org:en}\nDogs run.\n{/org}\n{unl}\nagt(run(icl>do).@entry, dog:01)\n{/unl}\n[/S]\n"),
];

fn outline(symbols: &Value, indent: usize) -> String {
    let line = |symbol: &Value| {
        let [start, end] = ["start", "end"].map(|key| symbol["range"][key]["line"].as_u64().unwrap() + 1);
        format!(
            "{:indent$}{start}-{end} {}\n{}",
            "",
            symbol["name"],
            outline(&symbol["children"], indent + 2)
        )
    };
    symbols.as_array().unwrap().iter().map(line).collect()
}

#[test]
fn every_language_has_tokens_symbols_and_folds() {
    let (mut editor, mut report) = (Editor::with(&SAMPLES), String::new());
    for (name, text) in SAMPLES {
        let coloured: Vec<_> = tokens(&mut editor, name)
            .iter()
            .map(|(range, kind)| format!("{kind}«{}»", covered(text, range)))
            .collect();
        let folds = editor.ask_about("foldingRange", name);
        let folds = folds
            .as_array()
            .unwrap()
            .iter()
            .map(|fold| ["startLine", "endLine"].map(|key| fold[key].as_u64().unwrap() + 1));
        let symbols = outline(&editor.ask_about("documentSymbol", name), 2);
        let (text, folds) = (text.replace('\r', ""), folds.collect::<Vec<_>>());
        report += &format!(
            "━━ {name}\n{text}tokens: {}\nfolds: {folds:?}\nsymbols:\n{symbols}",
            coloured.join(" ")
        );
    }
    insta::assert_snapshot!(report);
}

#[test]
fn a_range_has_the_tokens_that_the_whole_has_there() {
    let mut editor = Editor::with(&SAMPLES);
    for (name, _) in SAMPLES {
        let mut params = editor.document(name);
        params["range"] = json!({"start": {"line": 2, "character": 0}, "end": {"line": 5, "character": 1}});
        let (part, mut whole) =
            (decoded(&editor.ask("textDocument/semanticTokens/range", params)), tokens(&mut editor, name));
        whole.retain(|(range, _)| (2..=5).contains(&range["start"]["line"].as_u64().unwrap()));
        assert!(!part.is_empty() && part == whole, "{name}");
    }
}

#[test]
fn workspace_symbols_come_from_files_that_are_not_open() {
    let mut editor = Editor::on("examples/ontology");
    let found = editor.ask("workspace/symbol", json!({"query": "guit"}));
    assert_eq!(each(&found, "/containerName"), ["en.dic", "world.gao"]);
    assert_eq!(editor.places(&json!([found[1]["location"]])), ["world.gao:52 guitar"]);
    assert_eq!(each(&editor.ask("workspace/symbol", json!({"query": "MAMM"})), "/name"), ["flying_mammal"]);
}

#[test]
fn formatting_keeps_line_ends_and_leaves_a_broken_file_alone() {
    let mut editor =
        Editor::with(&[("a.rules", "; 𝜆\r\n( \"ж\" , N ) := ( -N ) ;  why\r\n\r\n\r\n(V):=;\r\n")]);
    let edits = editor.ask_about("formatting", "a.rules");
    editor.apply_to("a.rules", &edits);
    assert_eq!(editor.text("a.rules"), "; 𝜆\r\n(\"ж\",N):=(-N); why\r\n\r\n(V):=;\r\n");
    assert_eq!(editor.ask_about("formatting", "a.rules"), json!([]));
    editor.replace("a.rules", "(V)", "( V ");
    assert!(editor.ask_about("formatting", "a.rules").is_null());
}
