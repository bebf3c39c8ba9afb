//! `corpus`.

use crate::{Folder, objects};

const HYPOTHESES: &str = "The ferry leaves the harbour at noon.\n\nIt is late.\n";

/// BLEU and chrF are sacreBLEU 2.6.0's. METEOR is by its formula: 10 matches in 3 chunks, of 12 and 13 words.
#[test]
fn score_gives_three_figures_or_says_what_is_wrong_with_the_files() {
    let folder = Folder::empty();
    folder.write("ours", HYPOTHESES);
    folder.write("theirs", "\u{feff}The ferry leaves port at noon.\r\nHurry!\r\nIt is late.");
    assert_eq!(folder.ok("corpus score ours theirs", ""), "BLEU    43.20\nchrF    68.63\nMETEOR  0.7647\n");
    let json = objects(&folder.ok("corpus score - theirs --format json", HYPOTHESES));
    for (name, wanted) in [("bleu", 43.200889), ("chrf", 68.626020), ("meteor", 0.764729)] {
        assert!((json[0][name].as_f64().unwrap() - wanted).abs() < 1e-6, "{json:?}");
    }

    folder.write("short", "One line.\n");
    folder.write("empty", "");
    folder.write("legacy", b"One\ncaf\xe9 au lait\nThree\n");
    for (files, status, message) in [
        ("ours short", 1, "`ours` has 3 and `short` has 1"),
        ("short ours", 1, "`short` has 1 and `ours` has 3"),
        ("empty empty", 1, "the files have no lines"),
        ("ours absent", 1, "error: absent: "),
        ("ours legacy", 1, "legacy: line 2: the line is not UTF-8"),
        ("- -", 2, "standard input"),
    ] {
        let run = folder.run(&format!("corpus score {files}"), "");
        assert!(run.status == status && run.out.is_empty() && run.err.contains(message), "{run:?}");
    }
    folder.ok("corpus score ours legacy --encoding windows-1252", "");
}
