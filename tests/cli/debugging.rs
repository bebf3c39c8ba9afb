//! `explore`, `blame`, `repair`, `step`, and `test` with a change.

use crate::{Folder, TO_SPANISH, objects};

const TASK: &str = "--from en --to es";

/// The starter project with a slip in one file.
fn slipped(name: &str, old: &str, new: &str) -> Folder {
    let folder = Folder::starter();
    assert!(folder.read(name).contains(old));
    folder.write(name, folder.read(name).replace(old, new));
    folder
}

fn misordered() -> Folder {
    slipped("es/generation.rules", ":=(%noun)(%adjective);", ":=(%adjective)(%noun); # after the noun")
}

#[test]
fn a_choice_learnt_on_one_sentence_changes_another_in_a_later_run() {
    let folder = Folder::starter();
    folder.append("es/words.dic", "[chica]{}\"girl(icl>person)\"(N,GEN=FEM,NUM=SNG)<es,0,0>;\n");
    folder.write("examples.txt", "");
    let other = "The cat sees a small girl.";
    assert_eq!(folder.ok(TO_SPANISH, other), "El gato ve una niña pequeña.\n");
    let transcript = folder
        .ok("step --generate --lang es [W]girl(icl>person).@def[/W]", "entries 1\nentry 1 2\nsave\naccept\n");
    assert!(transcript.contains("proposed: mark 1 [chica]\nrule: ([chica])=128;"), "{transcript}");
    assert_eq!(folder.read("es-generation.learnt.rules"), "stage words;\n([chica])=128;\n");
    assert_eq!(folder.ok(TO_SPANISH, other), "El gato ve una chica pequeña.\n");
    assert!(folder.ok("test", "").ends_with("1 passed, 0 failed\n"));
}

#[test]
fn a_script_stops_at_its_first_mistake() {
    let folder = Folder::starter();
    folder.write("orders", "# a comment\r\nnext 2\r\n\r\nentry 9\r\nsave\r\n");
    let run = folder.run(&format!("step {TASK} --script orders"), "the cat");
    assert_eq!((run.status, run.err.as_str()), (1, "error: orders:4: this is written `entry N K`\n"));
    assert!(run.out.contains("> next 2\nstep 2 of"), "{run:?}");
    assert_eq!(folder.run(&format!("step {TASK}"), "the cat").status, 2);
}

#[test]
fn blame_names_paths_from_the_current_folder() {
    let folder = misordered();
    let mut command =
        folder.command(&format!("blame {TASK} --format json --reference El~gato~viejo the~old~cat"));
    let culprits =
        objects(&String::from_utf8(command.current_dir(folder.path("en")).output().unwrap().stdout).unwrap());
    assert_eq!(
        [&culprits[0]["file"], &culprits[0]["name"], &culprits[0]["error"]],
        ["../es/generation.rules", "adjective", "order"]
    );
    let run = folder.run(&format!("blame {TASK} --word 3"), "the cat\nthe old cat\n");
    assert_eq!(
        (run.status, run.err.as_str()),
        (1, "error: line 1: there is no word 3; they go from 1 to 2\n")
    );
    assert!(run.out.contains("es/words.dic:12"), "{run:?}");
}

#[test]
fn apply_keeps_encoding_line_ends_and_comments() {
    let folder = slipped("es/words.dic", "[gato]", "[gtao]");
    let saved = |text: &str| -> Vec<u8> {
        let text = text.replace('ñ', "n\u{303}").replace('\n', "\r\n");
        format!("\u{feff}{}", text.trim_end()).encode_utf16().flat_map(u16::to_le_bytes).collect()
    };
    let words = folder.read("es/words.dic");
    folder.write("es/words.dic", saved(&words));
    folder.ok(&format!("repair {TASK} --wrong 2:2-3=at --apply"), "a cat");
    assert_eq!(
        std::fs::read(folder.path("es/words.dic")).unwrap(),
        saved(&words.replace("[gtao]", "[gato]"))
    );
    assert!(folder.read("examples.txt").ends_with("\n[translate en es]\n> a cat\n= Un gato\n"));
    assert!(folder.ok("test", "").ends_with("9 passed, 0 failed\n"));
}

#[test]
fn a_repair_can_be_tried_as_a_patch_before_it_is_made() {
    let folder = misordered();
    let before = folder.read("es/generation.rules");
    let repairs = objects(&folder.ok(&format!("repair {TASK} --swap 1,2 --format json"), "old cat"));
    assert_eq!(
        (&repairs[0]["reach"], repairs[0]["mended"].as_array().unwrap().len()),
        (&"general".into(), 4)
    );
    let tried = folder.ok("test --patch - --used", repairs[0]["diff"].as_str().unwrap());
    assert!(tried.ends_with("4 examples: 0 passed, 4 mended, 0 broken, 0 failed as before\n"), "{tried}");
    folder.write("draft", before.replace("GEN=%noun,NUM=%noun);", "NUM=%noun"));
    let run = folder.run("test --with es/generation.rules=draft", "");
    assert!(run.status == 1 && run.err.contains("es/generation.rules:4"), "{run:?}");
    assert_eq!(folder.read("es/generation.rules"), before);
}

#[test]
fn a_change_that_breaks_an_example_is_made_only_when_picked() {
    let folder = Folder::starter();
    let ask = format!("repair {TASK} --reference El~viejo~gato --format json");
    let repairs = objects(&folder.ok(&ask, "the old cat"));
    let harmful = repairs.iter().position(|repair| repair["broken"] != serde_json::json!([])).unwrap();
    assert!(harmful > 0);
    folder.ok(&format!("{ask} --apply --pick {}", harmful + 1), "the old cat");
    assert_eq!(
        (folder.ok(TO_SPANISH, "the old cat").as_str(), folder.run("test", "").status),
        ("El viejo gato\n", 1)
    );
}

#[test]
fn references_are_worked_through_unattended() {
    let folder = misordered();
    folder.write("es/words.dic", folder.read("es/words.dic").replace("[reloj]", "[relog]"));
    folder.write("right", "El gato viejo\n\nUn reloj\n");
    let ask = format!("repair {TASK} --references right");
    let run = folder.run(&ask, "the old cat\n\na watch\n");
    assert!(
        run.err.ends_with("2 changes kept; 0 of 2 sentences were right, and now 2\n")
            && run.out.contains("+[reloj]"),
        "{run:?}"
    );
    assert_eq!(folder.run("test", "").status, 1);
    folder.ok(&format!("{ask} --apply"), "the old cat\n\na watch\n");
    assert!(folder.ok("test", "").ends_with("10 passed, 0 failed\n"));
    assert_eq!(
        folder.run(&ask, "a watch\n").err,
        "error: right: it has 2 references, and the input has 1 sentence\n"
    );
}

#[test]
fn a_drawing_keeps_the_users_text_as_text() {
    let folder = Folder::starter();
    let draw = |format| folder.ok(&format!("explore {TASK} --format {format}"), "the old a<\"b");
    assert!(
        draw("svg").contains("a&lt;\"b")
            && draw("dot").contains("a<\\\"b")
            && draw("tree").starts_with("#0 start")
    );
}

#[test]
fn without_sources_only_what_changes_them_is_refused() {
    let folder = Folder::empty();
    assert!(folder.ok(&format!("blame {TASK} --word 2"), "the dog").contains("std:es/words/animals.dic"));
    let run = folder.run(&format!("repair {TASK} --reference x"), "the dog");
    assert!(run.status == 2 && run.err.contains("extends"), "{run:?}");
}

#[test]
fn a_disregarded_word_does_not_sway_its_neighbours_and_saving_loses_nothing() {
    let folder = Folder::starter();
    folder.write("unl.toml", folder.read("unl.toml").replace("examples = [\"examples.txt\"]\n", ""));
    let transcript = folder.ok(&format!("step {TASK} the~um~cat"), "disregard 2\nsave\naccept\n");
    assert!(transcript.contains("result: El gato\n"), "{transcript}");
    assert_eq!(folder.ok(TO_SPANISH, "Hume sees um the cat."), "Hume ve el gato.\n");
    assert!(folder.ok("test", "").ends_with("1 passed, 0 failed\n"));
}
