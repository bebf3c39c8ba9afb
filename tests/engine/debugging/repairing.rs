use unlc_workbench::debug::{Effort, ErrorKind, Examples, Goal, Reach, Repair, repair, repair_all};

use super::*;

fn repairs(workshop: &mut Workshop<'_>, sentence: &Sentence, wanted: &str) -> Vec<Repair> {
    repair(workshop, sentence, &Goal::new(sentence, wanted).unwrap(), Effort::default()).unwrap()
}

/// Adopts the best repair, and returns it with the lines that it adds outside `unl.toml`.
fn mend(workshop: &mut Workshop<'_>, sentence: &Sentence, wanted: &str) -> (Repair, String) {
    let best = repairs(workshop, sentence, wanted)
        .into_iter()
        .next()
        .unwrap_or_else(|| panic!("no repair for {wanted}"));
    assert!(best.broken.is_empty(), "{best:?}");
    workshop.adopt(&best.change).unwrap();
    assert!(Goal::new(sentence, wanted).unwrap().is_met(&sentence.run(&workshop.bundle()).unwrap()));
    let files = best.change.files().filter(|file| file.0 != "unl.toml");
    let added: String = files.flat_map(|file| best.change.edits(file.0)).map(|edit| edit.1).collect();
    (best.clone(), added.trim_end().to_owned())
}

/// The repair must carry over to the second graph, and leave a plain noun alone.
fn assert_general(
    rules: &[&str],
    [(input, wanted), (other, right)]: [(&str, &str); 2],
    kind: ErrorKind,
    written: &str,
) {
    let files = generating(rules);
    let mut workshop = open(&files);
    let (best, added) = mend(&mut workshop, &graph(input), wanted);
    assert_eq!((added.as_str(), best.reach, best.errors[0]), (written, Reach::General, kind));
    assert_eq!([result(&workshop, &graph(other)), result(&workshop, &graph("[W]dog[/W]"))], [right, "dog"]);
}

const PHRASES: [(&str, &str); 2] = [("mod(dog,big)", "big dog"), ("mod(cat,old)", "old cat")];
const ARTICLES: [(&str, &str); 2] = [("[W]dog.@def[/W]", "the dog"), ("[W]cat.@def[/W]", "the cat")];
const PLURALS: [(&str, &str); 2] = [("[W]dog.@pl[/W]", "dogs"), ("[W]cat.@pl[/W]", "cats")];

#[test]
fn a_rule_is_changed_for_each_kind_of_error() {
    assert_general(&[NOUN_FIRST], PHRASES, ErrorKind::Order, ADJECTIVE_FIRST);
    assert_general(
        &["(N,@def):=(-@def);"],
        ARTICLES,
        ErrorKind::Missing,
        r#"(%x,N,@def):=("the")(" ")(%x,-@def);"#,
    );
    assert_general(
        &[r#"mod(%x,N;%y,J):=(%y)(" ",BLK)("of")(" ",BLK)(%x);"#],
        PHRASES,
        ErrorKind::Superfluous,
        ADJECTIVE_FIRST,
    );
    assert_general(&[&PLURAL.replace("\"s\"", "\"z\"")], PLURALS, ErrorKind::Letters, PLURAL);
    assert_general(&["(%x,N,@pl):=(%x,-@pl);"], PLURALS, ErrorKind::Letters, PLURAL);
}

#[test]
fn a_rule_is_added_for_what_no_rule_reads() {
    let added = |rule: &str| format!("stage corrections;\n{rule}");
    assert_general(&[ADJECTIVE_FIRST], PLURALS, ErrorKind::Letters, &added(PLURAL));
    assert_general(
        &[PLURAL],
        ARTICLES,
        ErrorKind::Missing,
        &added(r#"(%x,N,@def):=("the")(" ")(%x,-@def);"#),
    );
    assert_general(&[PLURAL], PHRASES, ErrorKind::Missing, &added(r#"mod(%x,N;%y,J):=(%y)(" ")(%x);"#));
}

#[test]
fn the_places_of_an_order_are_repaired() {
    let rules = ["mod(%h;%x):=late(%h;%x);", "order early ^ late;", "space words;"];
    assert_general(&rules, PHRASES, ErrorKind::Order, "mod(%h;%x):=early(%h;%x);");
    assert_general(&["order ^ mod;", "space words;"], PHRASES, ErrorKind::Order, "order mod ^;");
    assert_general(
        &["(%n,@def):=(%n,-@def);", "order det ^;", "space words;"],
        ARTICLES,
        ErrorKind::Missing,
        r#"(%n,@def):=+det(%n,-@def;%w,"the");"#,
    );
    let superfluous = [r#"mod(%h;%x):=early(%h;%x)early(%h;"so");"#, rules[1], rules[2]];
    assert_general(&superfluous, PHRASES, ErrorKind::Superfluous, "mod(%h;%x):=early(%h;%x);");
}

#[test]
fn an_entry_is_corrected_or_given_a_rival() {
    let files = project("generation", &WORDS.replace("[dog]", "[dgo]"), &[PLURAL], "");
    let mut workshop = open(&files);
    assert_eq!(mend(&mut workshop, &graph("[W]dog.@pl[/W]"), "dogs").1, r#"[dog]{}"dog"(N,ANIMAL)<xx,0,0>;"#);
    assert_eq!(
        mend(&mut workshop, &graph("[W]city[/W]"), "metropolis").1,
        r#"[metropolis]{}"city"(N)<xx,0,0>;"#
    );
    assert!(workshop.text("words").unwrap().contains("[city]"));
}

#[test]
fn a_paradigm_is_corrected_or_gets_an_exception() {
    let manifest = "examples = ['examples']\n[language.xx]\ndictionaries = ['words']\ngeneration = ['rules']\nmorphology = ['forms']\n";
    let files = project("", WORDS, &["(@pl):=(-@pl,+PL);"], "")
        .with("unl.toml", manifest)
        .with("forms", "paradigm noun: N\n  PL = +z  # many\nstems noun: dog cat city\n");
    let mut workshop = open(&files);
    let (dogs, cities) = (graph("[W]dog.@pl[/W]"), graph("[W]city.@pl[/W]"));
    let (best, added) = mend(&mut workshop, &dogs, "dogs");
    assert_eq!((added.as_str(), best.reach), ("  PL = +s  # many", Reach::General));
    let stored = workshop.storing(&Default::default(), &dogs, &best.output).unwrap();
    workshop.adopt(&stored).unwrap();
    assert_eq!(mend(&mut workshop, &cities, "cities").1, "word city: noun\n  PL = \"cities\"");
}

#[test]
fn a_change_that_breaks_examples_is_listed_and_narrowed() {
    let files = project("generation", WORDS, &[NOUN_FIRST], "[generate xx]\n> mod(cat,old)\n= cat old\n");
    let mut workshop = open(&files);
    let all = repairs(&mut workshop, &graph("mod(dog,big)"), "big dog");
    let wide = all.iter().find(|own| !own.broken.is_empty()).unwrap();
    assert_eq!(
        (wide.broken[0].outcome.line, wide.broken[0].outcome.actual.clone().unwrap()),
        (2, vec!["old cat".to_owned()])
    );
    assert_eq!(mend(&mut workshop, &graph("mod(dog,big)"), "big dog").0.reach, Reach::General);
    assert_eq!(result(&workshop, &graph("mod(city,small)")), "small city");
}

#[test]
fn several_errors_are_mended_one_after_another() {
    let files = generating(&[
        &PLURAL.replace("\"s\"", "\"z\""),
        r#"mod(%x,N;%y,J):=(%y)(" ",BLK)("of")(" ",BLK)(%x);"#,
    ]);
    let mut workshop = open(&files);
    assert_eq!(
        mend(&mut workshop, &graph("mod(dog.@pl,big)"), "big dogs").1,
        format!("{PLURAL}\n{ADJECTIVE_FIRST}")
    );
}

#[test]
fn graphs_are_repaired_too() {
    for (rule, wanted, written) in [
        ("(J,%a)(N,%n):=mod(%a;%n);", "mod(dog, big)", "(J,%a)(N,%n):=mod(%n;%a);"),
        ("(J,%a)(N,%n):=obj(%n;%a);", "mod(dog, big)", "(J,%a)(N,%n):=mod(%n;%a);"),
        ("(J,%a)(N,%n):=mod(%n,+@pl;%a);", "mod(dog, big)", "(J,%a)(N,%n):=mod(%n;%a);"),
        ("(J,%a)(N,%n):=mod(%n;%a);", "mod(dog.@entry, big)", "(J,%a)(N,%n):=mod(%n,+@entry;%a);"),
        ("", "mod(dog, big)", "stage corrections;\n(%y,J)(%x,N):=mod(%x;%y);"),
    ] {
        let files = project("analysis", WORDS, &["(BLK):=;", rule], "");
        assert_eq!(mend(&mut open(&files), &Sentence::analysis("xx", "big dog"), wanted).1, written);
    }
}

#[test]
fn a_standard_language_is_corrected_from_the_project() {
    let files = MemoryFiles::default()
        .with("unl.toml", "[language.en]\nextends = 'std:en'\n[language.es]\nextends = 'std:es'\n");
    let mut workshop = open(&files);
    let (best, _) =
        mend(&mut workshop, &Sentence::translation("en", "es", "The car is red."), "El auto es rojo.");
    assert_eq!(best.change.files().map(|file| file.0).collect::<Vec<_>>(), ["es.learnt.dic", "unl.toml"]);
    assert_eq!(result(&workshop, &Sentence::translation("en", "es", "I have two cars.")), "Tengo dos autos.");
}

#[test]
fn unattended_repair_keeps_only_what_helps_all() {
    let files = generating(&[&PLURAL.replace("\"s\"", "\"z\""), ADJECTIVE_FIRST]);
    let mut workshop = open(&files);
    let rows = [
        ("mod(dog,big)", "dog big"),
        ("mod(cat,big)", "big cat"),
        ("[W]dog.@pl[/W]", "dogs"),
        ("[W]cat.@pl[/W]", "cats"),
    ];
    let cases = rows.map(|(input, wanted)| (graph(input), Goal::new(&graph(input), wanted).unwrap()));
    let mut rounds = Vec::new();
    repair_all(&mut workshop, &cases, Effort::default(), |round| {
        rounds.push((round.sentence, round.scores.1 > round.scores.0))
    })
    .unwrap();
    assert_eq!(rounds, [(2, true)]);
    assert_eq!(&*workshop.text("rules").unwrap(), format!("{PLURAL}\n{ADJECTIVE_FIRST}\n"));
    assert_eq!(workshop.text("examples").unwrap().matches("\n= ").count(), 2);
}

#[test]
fn a_change_is_tried_on_the_examples_that_used_the_rule() {
    let examples =
        "[generate xx]\n> [W]dog.@pl[/W]\n= dogs\n> mod(cat,old)\n= old cat\n> [W]cat.@pl[/W]\n= catz\n";
    let files = project("generation", WORDS, &[PLURAL, ADJECTIVE_FIRST], examples);
    let mut workshop = open(&files);
    let edited = workshop.rewriting("rules", &workshop.text("rules").unwrap().replace("\"s\"", "\"z\""));
    let patched =
        workshop.patching(&format!("diff --git\n{}", edited.diff(|name| format!("b/{name}")))).unwrap();
    assert_eq!(patched, edited);
    let added = workshop.rewriting("rules", &format!("{}(J,^X):=(+X);\n", workshop.text("rules").unwrap()));
    let mut verdicts = |change, which| -> Vec<_> {
        let trial = workshop.try_change(change, which).unwrap();
        trial.examples.iter().map(|own| (own.outcome.line, own.passed_before, own.outcome.passed)).collect()
    };
    assert_eq!(verdicts(&edited, Examples::Used), [(2, true, false), (6, false, true)]);
    assert_eq!([verdicts(&edited, Examples::All).len(), verdicts(&added, Examples::Used).len()], [3, 3]);
    assert!(workshop.adopted().is_empty());
}

#[test]
fn a_missing_entry_is_added_and_a_misspelt_one_corrected() {
    let files = generating(&[ADJECTIVE_FIRST]);
    let added = mend(&mut open(&files), &graph("mod(fox,big)"), "big vixen").1;
    assert_eq!(added, r#"[vixen]{}"fox"(N,ANIMAL)<xx,0,0>;"#);
    let files =
        project("analysis", &WORDS.replace("[dog]", "[dgo]"), &["(BLK):=;", "(J,%a)(N,%n):=mod(%n;%a);"], "");
    let (mut workshop, text) = (open(&files), |line| Sentence::analysis("xx", line));
    assert_eq!(
        mend(&mut workshop, &text("big dog"), "mod(dog, big)").1,
        r#"[dog]{}"dog"(N,ANIMAL)<xx,0,0>;"#
    );
    assert_eq!(
        mend(&mut workshop, &text("big fox"), "mod(fox, big)").1,
        r#"[fox]{}"fox"(N,ANIMAL)<xx,0,0>;"#
    );
}

#[test]
fn text_that_looks_like_a_regex_stays_text() {
    let files = generating(&[]);
    let mut workshop = open(&files);
    assert_eq!(mend(&mut workshop, &graph(r#"[W]"/.*/"[/W]"#), "any").0.reach, Reach::Wording);
    assert_eq!(result(&workshop, &graph("[W]dog[/W]")), "dog");
}

#[test]
fn every_copy_of_an_example_is_corrected_and_a_stale_change_refused() {
    let files =
        project("generation", WORDS, &[PLURAL], &"[generate xx]\n> [W]dog.@pl[/W]\n= dog\n".repeat(2));
    let (mut workshop, dogs) = (open(&files), graph("[W]dog.@pl[/W]"));
    let output = dogs.run(&workshop.bundle()).unwrap();
    let stored = workshop.storing(&Default::default(), &dogs, &output).unwrap();
    workshop.adopt(&stored).unwrap();
    assert_eq!(workshop.text("examples").unwrap().matches("= dogs\n").count(), 2);
    assert!(workshop.adopt(&stored).is_err() && workshop.files_to_save(&stored).is_err());
}
