//! `morph`, `markov` and `numeral`.

use crate::{Folder, objects};

const TABLE: &str = "walk\twalked\tV;PST\nwalk\twalks\tV;3;SG\ntalk\ttalked\tV;PST\njump\tjumped\tV;PST\njump\tjumps\tV;3;SG\ngo\twent\tV;PST\n";

fn induced() -> Folder {
    let folder = Folder::empty();
    folder.write(".table", TABLE);
    folder.ok("morph induce .table --lang en -o .", "");
    folder
}

#[test]
fn an_induced_project_analyses_inflects_and_prints_tables() {
    let folder = induced();
    assert_eq!(folder.ok("morph analyze --lang en", "Went\n\n42\n"), "Went\tgo\tV;PST\n\n42\n");
    assert!(folder.ok("morph analyze --lang en kicked", "").starts_with("kicked\tkick\tV;PST;?"));
    assert_eq!(folder.run("morph analyze --lang en --strict kicked", "").status, 1);
    assert_eq!(folder.ok("morph table --lang en talk", ""), "talk\ttalks\tV;3;SG\ntalk\ttalked\tV;PST\n");
    assert_eq!(folder.ok("morph table --lang en kick", ""), "kick\tkicks\tV;3;SG;?\nkick\tkicked\tV;PST;?\n");

    let run = folder.run("morph generate --lang en", "go\tPST;V\ngo\tV;FUT\nwalk\nkick V;PST\n");
    assert_eq!((run.status, run.out.as_str()), (1, "go\twent\tPST;V\n\n\nkick\tkicked\tV;PST\n"));
    assert!(
        run.err.contains("line 2: `go` has no form `V;FUT`; no paradigm has the tag `FUT`")
            && run.err.contains("line 3"),
        "{run:?}"
    );
    let json = objects(&folder.ok("morph analyze --lang en --format json", "walks\nkicked\n"));
    assert_eq!(json[0]["readings"], serde_json::json!([{"lemma": "walk", "tags": "V;3;SG", "guess": false}]));
    assert_eq!(json[1]["status"], "partial");
}

#[test]
fn induction_overwrites_nothing_and_names_bad_lines() {
    let folder = induced();
    assert!(folder.run("morph induce .table --lang en -o .", "").err.contains("not empty"));
    folder.append(".table", "run,ran,V;PST\n");
    let run = folder.run("morph induce .table --lang en -o other", "");
    assert!(run.status == 1 && run.err.contains("line 7") && !folder.path("other").exists(), "{run:?}");
    folder.ok("morph induce .table --lang en -o other --skip-invalid", "");
}

#[test]
fn markov_runs_traces_converts_and_stops() {
    let folder = Folder::empty();
    folder.write("s", "a -> b\nbb -> .c\nx -> xx\n");
    assert_eq!(folder.ok("markov s", "ab\n\nz"), "c\n\nz\n");
    assert_eq!(
        folder.ok("markov s --trace ab", ""),
        "   1  s:1  a -> b\n      bb\n   2  s:2  bb -> .c\n      c\nc\n"
    );
    folder.write("linear", folder.ok("markov s --to-linear", ""));
    let json = objects(&folder.ok("markov linear --format json aa", ""));
    assert_eq!(
        json,
        [serde_json::json!({"status": "ok", "line": 1, "output": "c", "steps": 3, "halt": "terminal"})]
    );
    let run = folder.run("markov s --limit scheme-length=50", "x\na\n");
    assert!(
        run.status == 1 && run.out == "\nb\n" && run.err.contains("line 1") && run.err.contains("s:3"),
        "{run:?}"
    );
    assert_eq!(
        [folder.run("markov none a", "").status, folder.run("markov s --name t a", "").status],
        [1, 2]
    );
}

#[test]
fn numerals_come_from_the_standard_library() {
    let folder = Folder::empty();
    assert_eq!(folder.ok("numeral spell --lang ru --tags FEM;GEN -21", ""), "минус двадцати одной\n");
    assert_eq!(
        folder.ok("numeral translate --from de --to fi", "einundzwanzig\n\n"),
        "kaksikymmentäyksi\n\n"
    );
    let run = folder.run("numeral parse --lang ru --format json", "двумя\nдвести двумя тысяч\n");
    let json = objects(&run.out);
    assert_eq!(
        (&json[0]["text"], &json[0]["tags"], &json[1]["column"]),
        (&"2".into(), &serde_json::json!(["INS"]), &8.into())
    );
    assert!(run.status == 1 && run.err.contains("line 2: column 8: `двумя`"), "{run:?}");
    assert!(folder.ok("numeral spell --lang en --trace 21", "").contains("C2 D1 C1"));
    let wrong_calls = [
        "numeral spell --lang en --tags FEM 1",
        "numeral spell --lang ru --tags GEN;DAT 1",
        "numeral parse --lang xx a",
        "morph analyze --lang hy a",
    ];
    wrong_calls.into_iter().for_each(|call| assert_eq!(folder.run(call, "").status, 2, "{call}"));
}
