use std::collections::BTreeSet;

use unlc_runtime::probe::Probe;
use unlc_workbench::debug::{Bounds, Exploration, Goal, Strategy, explore, promote};

use super::*;
use crate::random::{Author, prepared, tame_grammar};
use crate::sources::Sources;
use crate::standard_library::{sentences, standard};

const STRATEGIES: [Strategy; 4] =
    [Strategy::Nearest, Strategy::DepthFirst, Strategy::BreadthFirst, Strategy::Combined(2)];
/// Each rule adds its letter once, so every order of them is a leaf.
const LETTERS: [&str; 3] = [r#"(N,^A):=(+A,0>"a");"#, r#"(N,^B):=(+B,0>"b");"#, r#"(N,^C):=(+C,0>"c");"#];

fn bounds(change: impl FnOnce(&mut Bounds)) -> Bounds {
    let mut bounds = Bounds::default();
    bounds.time = std::time::Duration::MAX;
    change(&mut bounds);
    bounds
}

fn texts(found: &Exploration) -> Vec<&str> {
    found.leaves.iter().map(|leaf| leaf.output.text.as_str()).collect()
}

fn of_dog(rules: &[&str], change: impl FnOnce(&mut Bounds)) -> Exploration {
    explore(&open(&generating(rules)).bundle(), &graph("[W]dog[/W]"), None, bounds(change)).unwrap()
}

fn listing() -> Probe {
    let mut probe = Probe::default();
    (probe.listed, probe.is_detailed) = (0..usize::MAX, true);
    probe
}

#[test]
fn every_strategy_finds_every_order() {
    for strategy in STRATEGIES {
        let found = of_dog(&LETTERS, |bounds| bounds.strategy = strategy);
        assert_eq!(texts(&found)[0], "dogabc");
        assert_eq!(
            BTreeSet::from_iter(texts(&found)),
            ["dogabc", "dogacb", "dogbac", "dogbca", "dogcab", "dogcba"].into()
        );
        assert_eq!((found.states, found.merged, found.bound), (16, 0, None), "{strategy:?}");
    }
}

#[test]
fn strategies_differ_in_what_they_see_first() {
    let first = |strategy, states| {
        texts(&of_dog(&LETTERS, |bounds| (bounds.strategy, bounds.states) = (strategy, states))).join(" ")
    };
    assert_eq!(first(Strategy::DepthFirst, 5), "dogabc dogacb");
    assert_eq!(first(Strategy::Nearest, 5), "dogabc dogbac");
    assert_eq!(first(Strategy::BreadthFirst, 4), "dogabc dogbac dogcab");
    assert_eq!(first(Strategy::Combined(1), 11), "dogabc dogbac dogcab dogcba");
}

#[test]
fn equal_states_are_merged() {
    let commuting: Vec<String> = (0..8).map(|tag| format!("(N,^T{tag}):=(+T{tag});")).collect();
    for strategy in STRATEGIES {
        let found = of_dog(&commuting.iter().map(String::as_str).collect::<Vec<_>>(), |bounds| {
            bounds.strategy = strategy
        });
        assert_eq!((found.leaves.len(), found.states, found.merged), (1, 256, 8 * 128 - 255));
    }
}

#[test]
fn the_tree_can_be_bounded_or_grown_from_a_step() {
    let shallow = of_dog(&LETTERS, |bounds| bounds.depth = 1);
    assert_eq!((texts(&shallow), shallow.bound), (vec!["dogabc", "dogbac", "dogcab"], Some("depth")));
    assert_eq!(texts(&of_dog(&LETTERS, |bounds| bounds.from_step = 2)), ["dogabc", "dogacb"]);
    let hasty = of_dog(&LETTERS, |bounds| bounds.time = std::time::Duration::ZERO);
    assert_eq!((texts(&hasty), hasty.bound), (vec!["dogabc"], Some("time")));
}

#[test]
fn a_path_that_loops_hides_no_other() {
    let found = of_dog(&["(N,^A,^B):=(+A);", "(A):=(-A);", r#"(N,^A,^B):=(+B,0>"b");"#], |_| {});
    assert_eq!(texts(&found), ["dogb"]);
}

#[test]
fn the_best_leaf_gets_a_rule_that_makes_it_the_default() {
    let files = generating(&[NOUN_FIRST, ADJECTIVE_FIRST]);
    let (mut workshop, sentence) = (open(&files), graph("mod(dog,big)"));
    let goal = Goal::new(&sentence, "big dog").unwrap();
    let found = explore(&workshop.bundle(), &sentence, Some(&goal), bounds(|_| {})).unwrap();
    assert_eq!(texts(&found), ["big dog", "dog big"]);
    let [departure] = &found.leaves[0].departures[..] else { panic!("{found:?}") };
    let lines = [&departure.source, &departure.default_source].map(|source| source.as_ref().unwrap().line);
    assert_eq!((departure.step, lines), (1, [2, 1]));
    let preference = promote(&mut workshop, &sentence, &found.leaves[0]).unwrap().unwrap();
    assert_eq!(preference.rules, [r#"(J)(" ")(N)=128;"#]);
    workshop.adopt(&preference.change).unwrap();
    assert_eq!(result(&workshop, &graph("mod(cat,old)")), "old cat");
}

#[test]
fn analyses_are_ranked_as_graphs() {
    let files = project(
        "analysis",
        WORDS,
        &["(BLK):=;", "(J,%a)(N,%n):=aoj(%a;%n);", "(J,%a)(N,%n):=mod(%n;%a);"],
        "",
    );
    let sentence = Sentence::analysis("xx", "big dog");
    let goal = Goal::new(&sentence, "mod(dog.@def, big)").unwrap();
    let found = explore(&open(&files).bundle(), &sentence, Some(&goal), bounds(|_| {})).unwrap();
    assert_eq!(texts(&found), ["mod(dog, big)", "aoj(big, dog)"]);
    assert!(found.leaves[0].score.is_some_and(|score| !score.is_exact && score.f_measure.unwrap() > 0.8));
}

#[test]
fn a_translation_branches_on_trees_and_words() {
    let sentence = Sentence::translation("en", "es", "I saw the bank.");
    let found = explore(&standard(), &sentence, None, bounds(|bounds| bounds.states = 1500)).unwrap();
    assert!(
        found.leaves[0].departures.is_empty() && texts(&found).iter().any(|text| text.contains("orilla")),
        "{:?}",
        texts(&found)
    );
    assert!(found.outline(3).to_string().contains("the tree with"));
}

/// Listing tries and takes back every firing, so it would show any that leaves a trace.
#[test]
fn a_probe_does_not_change_a_result() {
    let bundle = standard();
    for (from, to) in [("en", "es"), ("es", "en")] {
        let (mut plain, mut probed) =
            (bundle.translator(from, to).unwrap(), bundle.translator(from, to).unwrap());
        for line in sentences(from).iter().step_by(5) {
            assert_eq!(
                probed.translate_probed(line, &mut listing()).unwrap().text,
                plain.translate(line).unwrap().text
            );
        }
    }
    let mut forks = 0;
    for mut author in (0..150).map(Author::new) {
        let (dictionary, rules) = tame_grammar(&mut author);
        let (bundle, _) = prepared(&Sources::of(&dictionary, "", &rules));
        let (mut analyzer, line, mut probe) = (bundle.analyzer("xx").unwrap(), author.sentence(), listing());
        let graphs = |analyses: Vec<unlc_runtime::Analysis>| {
            analyses.into_iter().map(|own| own.graph).collect::<Vec<_>>()
        };
        assert_eq!(
            analyzer.analyze_probed(&line, &mut probe).map(graphs).ok(),
            analyzer.analyze(&line).map(graphs).ok(),
            "{rules}{line}"
        );
        forks += probe.forks.iter().filter(|fork| fork.branches.len() > 1).count();
    }
    assert!(forks > 50, "only {forks} forks");
}

#[test]
fn strategies_agree_on_random_grammars() {
    let mut branching = 0;
    for mut author in (0..120).map(Author::new) {
        let (dictionary, rules) = tame_grammar(&mut author);
        let (bundle, _) = prepared(&Sources::of(&dictionary, "", &rules));
        let sentence = graph(&author.graph());
        let all = STRATEGIES.map(|strategy| {
            explore(
                &bundle,
                &sentence,
                None,
                bounds(|bounds| (bounds.strategy, bounds.states) = (strategy, 100)),
            )
            .ok()
        });
        let whole = all.iter().flatten().filter(|found| found.bound.is_none() && found.failed == 0);
        let leaves: BTreeSet<BTreeSet<&str>> =
            whole.map(|found| texts(found).into_iter().collect()).collect();
        assert!(leaves.len() <= 1, "{rules}{}\n{leaves:?}", sentence.text());
        branching += leaves.iter().filter(|own| own.len() > 1).count();
    }
    assert!(branching >= 5, "only {branching} grammars had several results");
}
