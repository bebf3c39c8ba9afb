//! `analyze`, `generate`, `translate`, `convert` and `trace`.

use std::io::{BufRead, BufReader, Write};

use insta::assert_snapshot;

use crate::{Folder, TO_SPANISH, objects};

#[test]
fn translation_is_analysis_followed_by_generation() {
    let folder = Folder::starter();
    let text = "Ana sees the old houses.\n\nxqx \"^$[zq]%{\\ 𝜆\n";
    let document = folder.ok("analyze --lang en", text);
    assert_snapshot!(document);
    assert_eq!(folder.ok("generate --lang es", &document), folder.ok(TO_SPANISH, text));
    assert_eq!(folder.ok(TO_SPANISH, text), "Ana ve las casas viejas.\n\nxqx \"^$[zq]%{\\ 𝜆\n");
    assert_eq!(folder.ok("convert", &document), document);
}

#[test]
fn json_has_the_state_and_a_status() {
    let folder = Folder::starter();
    let results = objects(&folder.ok("analyze --lang en --format json the~old~cats Zoe", ""));
    let cats = serde_json::json!({"string": "cats", "headword": "cats", "uw": "cat(icl>animal)", "features": ["N", "NUM=PLR"], "attributes": ["@pl", "@def"]});
    assert_eq!(
        (&results[0]["status"], &results[0]["nodes"][0], &results[0]["list"]),
        (&"ok".into(), &cats, &serde_json::json!([0]))
    );
    assert_eq!(results[0]["relations"], serde_json::json!([{"label": "mod", "scope": "00", "args": [0, 1]}]));
    assert_eq!(
        (&results[1]["status"], &results[1]["messages"][0]),
        (&"partial".into(), &"unknown word `Zoe`".into())
    );
    let strict = folder.run(&format!("{TO_SPANISH} --strict"), "a cat\nZoe\n");
    assert_eq!(
        (strict.status, strict.out.as_str(), strict.err.as_str()),
        (1, "Un gato\nZoe\n", "error: line 2: unknown word `Zoe`\n")
    );
}

#[test]
fn a_failing_line_keeps_its_place_and_the_others_go_on() {
    let folder = Folder::starter();
    let input = [
        b"a cat\n",
        "old cat ".repeat(600).as_bytes(),
        b"\ncaf\xe9 au lait\n",
        &vec![b'x'; 1_000_001],
        b"\na girl",
    ]
    .concat();
    let run = folder.run(TO_SPANISH, &input);
    assert_eq!((run.status, run.out.as_str()), (1, "Un gato\n\n\n\nUna niña\n"));
    assert_snapshot!(run.err);
    let statuses: Vec<_> = objects(&folder.run("analyze --lang en --format json", &input).out)
        .iter()
        .map(|object| object["status"].clone())
        .collect();
    assert_eq!(statuses, ["ok", "error", "error", "error", "ok"]);
    assert_eq!(
        folder.ok(&format!("{TO_SPANISH} --limit tokens=3000"), "old cat ".repeat(600)).split(' ').count(),
        1200
    );
}

#[test]
fn threads_never_change_the_output() {
    let folder = Folder::starter();
    let input: String =
        (0..6000).map(|number| format!("X{number} sees the {}cat.\n", "old ".repeat(number % 4))).collect();
    let one = folder.ok(&format!("{TO_SPANISH} --jobs 1"), &input);
    assert!(
        one.lines().enumerate().all(|(number, line)| line.starts_with(&format!("X{number} ve el gato")))
            && one.lines().count() == 6000
    );
    assert!(folder.ok(&format!("{TO_SPANISH} --jobs 5"), &input) == one);
    assert!(folder.ok("generate --lang es --jobs 3", folder.ok("analyze --lang en --jobs 3", &input)) == one);
}

#[test]
fn each_line_is_answered_at_once_and_a_closed_pipe_ends_quietly() {
    let folder = Folder::starter();
    let mut child = folder.command(TO_SPANISH).spawn().unwrap();
    let (mut input, mut output) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
    let mut answer = String::new();
    writeln!(input, "a cat").unwrap();
    output.read_line(&mut answer).unwrap();
    assert_eq!(answer, "Un gato\n");
    drop(output);
    while writeln!(input, "a cat").is_ok() {}
    let end = child.wait_with_output().unwrap();
    assert_eq!((end.status.code(), end.stderr), (Some(0), Vec::new()));
}

#[test]
fn a_trace_shows_each_rule_and_what_it_changed() {
    let folder = Folder::starter();
    assert_snapshot!(folder.ok("trace --from en --to es an~~old~cat", ""));
    let events =
        objects(&folder.ok("trace --generate --lang en --format json", "[W]cat(icl>animal).@def[/W]"));
    let first = events.iter().find(|event| event["event"] == "rewrite").unwrap();
    assert_eq!(
        (&first["rule"]["file"], &first["rule"]["line"], &first["changes"][0]["node"]["text"]),
        (&"en/generation.rules".into(), &5.into(), &"the".into())
    );
    assert_eq!(events.last().unwrap()["text"], "The cat");
}

#[test]
fn a_loop_is_traced_up_to_where_it_stops() {
    let folder = Folder::starter();
    folder.append("en/analysis.rules", "(N,^@pl):=(+@pl);\n(N,@pl):=(-@pl);\n");
    let run = folder.run("trace --analyze --lang en cat", "");
    assert_eq!(
        run.err,
        "error: line 1: the rules loop; the cycle is:\n  en/analysis.rules:8  (N,^@pl):=(+@pl);\n  en/analysis.rules:9  (N,@pl):=(-@pl);\n"
    );
    assert!(run.status == 1 && run.out.contains("\"cat\"#1 -@pl"), "{run:?}");
}

#[test]
fn pictures_keep_text_as_text() {
    let folder = Folder::empty();
    folder.write(
        "in.unl",
        "[S]\n{org}\n<script>&\"\\\n{/org}\nagt(a(b<c), :01.@pl)\nodd:01(\"</svg>\\\"];\", d)\n[/S]\n",
    );
    let run = folder.run("convert in.unl --format dot", "");
    assert_eq!(run.err, "warning: these are not UNL's relations or attributes, and were kept: odd\n");
    assert_snapshot!(run.out);
    let svg = folder.ok("convert in.unl --format svg", "");
    assert!(
        svg.contains(">&lt;script&gt;&amp;\"\\</text>")
            && svg.contains(">a(b&lt;c)</text>")
            && svg.matches("</svg>").count() == 1,
        "{svg}"
    );
    assert!(!svg.contains("href") && svg.matches("<path class=\"arrow\"").count() == 2);
}
