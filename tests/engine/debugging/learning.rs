use unlc_workbench::debug::{Mark, Treatment, Walk};

use super::*;

const HOMONYMS: &str = r#"[the]{}""(D)<xx,0,0>;
[we]{}"we"(R)<xx,0,0>;
[book]{}"reserve"(V)<xx,9,0>;
[book]{}"volume"(N)<xx,1,0>;
[watch]{}"look"(V)<xx,9,0>;
[watch]{}"timepiece"(N)<xx,1,0>;
[we b]{}"web"(X)<xx,0,0>;
[um]{}"um"(I)<xx,0,0>;
[ ]{}""(BLK)<xx,0,0>;
"#;
const TIDY: &[&str] = &["(BLK):=;", "(D):=;"];

fn text(line: &str) -> Sentence {
    Sentence::analysis("xx", line)
}

fn words(workshop: &Workshop<'_>, line: &str) -> String {
    result(workshop, &text(line)).replace("[W]\n", "").replace("\n[/W]", "").replace('\n', " ")
}

/// Makes a choice, adopts the rule that is proposed for it, and returns that rule.
fn learn(workshop: &mut Workshop<'_>, sentence: Sentence, choose: impl FnOnce(&mut Walk)) -> String {
    let mut walk = Walk::new(workshop.bundle(), sentence).unwrap();
    choose(&mut walk);
    let (_, preference) = walk.lesson().unwrap().propose(workshop).unwrap().expect("a rule");
    assert!(preference.takes_effect && preference.broken.is_empty(), "{preference:?}");
    workshop.adopt(&preference.change).unwrap();
    preference.rules.concat()
}

#[test]
fn the_proposal_is_as_general_as_the_examples_allow() {
    let choose = |walk: &mut Walk| walk.treat(2, Treatment::Entry(2)).unwrap();
    assert_eq!(
        learn(&mut open(&project("analysis", HOMONYMS, TIDY, "")), text("the book"), choose),
        "(N)=128;"
    );
    let files =
        project("analysis", HOMONYMS, TIDY, "[analyze xx]\n> we watch\n= [W]\n= we\n= look\n= [/W]\n");
    let mut workshop = open(&files);
    assert_eq!(learn(&mut workshop, text("the book"), choose), r#"(D)(" ")(N)=128;"#);
    assert_eq!([words(&workshop, "the watch"), words(&workshop, "we watch")], ["timepiece", "we look"]);
}

#[test]
fn the_user_can_mark_other_nodes_and_features() {
    let files = project("analysis", HOMONYMS, TIDY, "");
    let mut workshop = open(&files);
    let mut walk = Walk::new(workshop.bundle(), text("the book")).unwrap();
    walk.treat(2, Treatment::Entry(2)).unwrap();
    let (lesson, mark) = (walk.lesson().unwrap(), |node, feature: &str| Mark(node, vec![feature.to_owned()]));
    let rule = lesson.rule(&[mark(1, "[the]"), mark(2, "[[volume]]")]).unwrap();
    assert_eq!(rule, r#"([the])(" ")([[volume]])=128;"#);
    assert!(
        lesson.check(&mut workshop, &rule).unwrap().takes_effect
            && !lesson.check(&mut workshop, "(D)=9;").unwrap().takes_effect
    );
    assert!(lesson.rule(&[mark(2, "V")]).unwrap_err().to_string().starts_with("node 2 has no `V`"));
}

#[test]
fn cuts_temporary_words_and_disregarded_ones_are_learnt() {
    let files = project("analysis", HOMONYMS, TIDY, "");
    let mut workshop = open(&files);
    assert_eq!(words(&workshop, "we book"), "we reserve");
    assert_eq!(words(&workshop, "we bark"), "web \"ark\"");
    learn(&mut workshop, text("we bark"), |walk| walk.cut(&["we", "bark"]).unwrap());
    assert_eq!(words(&workshop, "we bend"), "we \"bend\"");
    assert!(
        learn(&mut workshop, text("we um watch"), |walk| walk.treat(2, Treatment::Disregarded).unwrap())
            .contains(":=")
    );
    assert_eq!([words(&workshop, "um we book"), words(&workshop, "plum")], ["we reserve", "\"pl\" um"]);
    assert_eq!(
        learn(&mut workshop, text("we watch"), |walk| walk.treat(1, Treatment::Temporary).unwrap()),
        "(R)=0;"
    );
}

#[test]
fn a_walk_goes_back_and_takes_choices_back() {
    let files = generating(&[PLURAL, NOUN_FIRST, ADJECTIVE_FIRST]);
    let mut walk = Walk::new(open(&files).bundle(), graph("mod(dog.@pl,big)")).unwrap();
    assert_eq!(
        walk.rules().iter().map(|rule| rule.source.as_ref().unwrap().line).collect::<Vec<_>>(),
        [1, 2, 3]
    );
    walk.go_to(1);
    walk.choose_rule(2).unwrap();
    assert_eq!((walk.position(), walk.result().unwrap().text.as_str()), (2, "big dogs"));
    walk.go_to(1);
    assert_eq!(walk.rules().iter().map(|rule| rule.is_taken).collect::<Vec<_>>(), [false, true]);
    assert_eq!(walk.choose_rule(3).unwrap_err().to_string(), "there is no rule 3; they go from 1 to 2");
    walk.undo().unwrap();
    assert_eq!(walk.result().unwrap().text, "dogs big");
    assert!(walk.undo().is_err());
}

#[test]
fn a_choice_overrules_the_parser() {
    let files = MemoryFiles::default().with("unl.toml", "[language.en]\nextends = 'std:en'\n");
    let (mut workshop, sentence) = (open(&files), |line| Sentence::analysis("en", line));
    let mut walk = Walk::new(workshop.bundle(), sentence("I saw the old bank.")).unwrap();
    walk.treat(4, Treatment::Disregarded).unwrap();
    assert_eq!(walk.result().unwrap().text, result(&workshop, &sentence("I saw the bank.")));
    walk.treat(4, Treatment::Temporary).unwrap();
    assert!(walk.result().unwrap().text.contains("\"bank\""), "{:?}", walk.result());
    let before = result(&workshop, &sentence("We like this bank."));
    learn(&mut workshop, sentence("I saw the bank."), |walk| walk.treat(4, Treatment::Entry(2)).unwrap());
    assert_ne!(result(&workshop, &sentence("We like this bank.")), before);
}
