//! `unlc parse`, and the parser in traces, on the example project.

use crate::{Folder, objects};

const PAIR: &str = "Я розповідаю дітям казку\nЯ розповідаю столу казку\n";

fn example() -> Folder {
    let folder = Folder::empty();
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/ontology")).unwrap() {
        let file = file.unwrap();
        std::fs::copy(file.path(), folder.0.path().join(file.file_name())).unwrap();
    }
    folder
}

#[test]
fn the_published_pair_differs_in_weight_and_predicate() {
    let sentences = objects(&example().ok("parse --lang uk --format json", PAIR));
    let [tale, table] = [0, 1].map(|at| &sentences[at]["trees"][0]);
    assert_eq!((tale["weight"].as_f64(), table["weight"].as_f64()), (Some(1.1), Some(1.0)));
    let all = |tree: &serde_json::Value, key: &str| {
        tree["phrases"]
            .as_array()
            .unwrap()
            .iter()
            .filter_map(|phrase| phrase.get(key))
            .map(ToString::to_string)
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(
        [all(tale, "predicate"), all(tale, "argument"), all(table, "predicate")],
        ["\"tell\"", "0 2 1", ""]
    );
}

#[test]
fn each_line_gets_its_trees_or_its_fragments() {
    let (folder, text) = (example(), "Діти грають на гітарі\n\nЯ розповідає (казку\n");
    let formats = ["", " --best 3 --values", " --format conllu"];
    insta::assert_snapshot!(
        formats.map(|format| folder.ok(&format!("parse --lang uk{format}"), text)).join("----\n")
    );
    let run = folder.run("parse --lang uk --strict --limit tokens=8", format!("{text}{}", "я ".repeat(9)));
    assert_eq!((run.status, run.out.lines().count()), (1, 4));
    assert!(
        run.err.contains("line 3: no full parse: 4 fragments")
            && run.err.contains("line 4: more than 8 tokens"),
        "{run:?}"
    );
}

#[test]
fn words_stay_text_in_every_format() {
    let (folder, text) = (example(), "I see <b>&a|b=c\u{7}\"");
    let picture = folder.ok("parse --lang en --format svg", text);
    assert!(picture.contains("&lt;b&gt;&amp;") && !picture.contains("<b>") && !picture.contains('\u{7}'));
    let table = folder.ok("parse --lang en --format conllu", text);
    let rows: Vec<&str> = table.lines().filter(|line| line.starts_with(char::is_numeric)).collect();
    assert!(
        rows.len() > 5
            && rows.iter().all(|row| row.split('\t').filter(|column| !column.is_empty()).count() == 10)
    );
}

#[test]
fn a_trace_says_why_a_reading_won() {
    let folder = example();
    insta::assert_snapshot!(
        folder.ok("trace --analyze --lang uk", PAIR)
            + &folder.ok("trace --analyze --lang en I~see~a~bat", "")
    );
}

#[test]
fn the_topic_can_be_named() {
    let folder = example();
    assert!(folder.ok("analyze --lang en --topic sport", "I see a bat").contains("obj(see, club.@indef)"));
    let run = folder.run("analyze --lang en --topic sports", "I see a bat");
    assert_eq!((run.status, run.out.as_str()), (2, ""));
    assert!(run.err.contains("the domains are: music, sport"));
}

#[test]
fn a_language_without_a_phrase_grammar_cannot_parse() {
    let run = Folder::starter().run("parse --lang en cats", "");
    assert!(run.status == 2 && run.err.contains("under `syntax`"), "{run:?}");
}
