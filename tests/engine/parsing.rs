//! The parser against a search that lists every tree, on seeded random grammars and ontologies.
//!
//! `UNLC_SEEDS=100000` tries more grammars than the default.

mod cases;
mod exhaustive;
mod grammars;
mod mistakes;
mod printing;

use std::collections::BTreeMap;

use unlc_runtime::Shortfall;
use unlc_runtime::tree::Tree;

use crate::sources::Sources;
use exhaustive::Search;
use grammars::Grammar;

const MOST_TREES: usize = 300;

fn project(words: &str, ontology: &str, syntax: &str) -> Sources {
    let manifest = "[language.xx]\ndictionaries = ['words']\nontology = ['world']\nsyntax = ['phrases']\n\
                    normalization = ['text']\nanalysis = ['in']\ngeneration = ['out']\n";
    let files = [("unl.toml", manifest), ("words", words), ("world", ontology), ("phrases", syntax)];
    let empty = ["text", "in", "out"].map(|name| (name, ""));
    files.into_iter().chain(empty).fold(Sources::default(), |sources, (name, text)| sources.with(name, text))
}

/// A phrase in the search's notation: the lines of its rule and expression, and each word's entry.
fn spelt(tree: &Tree, at: usize) -> String {
    let (phrase, word) = (&tree.phrases[at], &tree.words[tree.phrases[at].head]);
    let Some(rule) = &phrase.rule else { return format!("{}:{}", phrase.symbol, word.features[0]) };
    let child = |child: usize| {
        let (own, word) = (&tree.phrases[child], &tree.words[tree.phrases[child].head]);
        let relation = word.relation.as_deref().filter(|_| own.head != phrase.head && !own.symbol.is_empty());
        format!(" {}={}", relation.unwrap_or_default(), spelt(tree, child))
    };
    let children = (at..tree.phrases.len()).filter(|&child| tree.phrases[child].parent == Some(at));
    let expression = phrase.expression.as_ref().map_or(0, |expression| expression.line);
    format!("({}.{expression}{})", rule.line, children.map(child).collect::<String>())
}

fn are_close(a: f64, b: f64) -> bool {
    (a / b - 1.0).abs() < 1e-5
}

#[derive(Debug, Default)]
struct Tally {
    sentences: usize,
    too_large: usize,
    parsed: usize,
    trees: usize,
    with_predicate: usize,
    fragmented: usize,
}

fn compare(grammar: &Grammar, sentences: Vec<Vec<&'static str>>, tally: &mut Tally) {
    let [words, ontology, syntax] = grammar.sources();
    let bundle = project(&words, &ontology, &syntax).bundle();
    let mut analyzer = bundle.analyzer("xx").unwrap();
    for sentence in sentences {
        let (text, mut search) = (sentence.join(" "), Search::new(grammar, &sentence));
        let context = format!("{text}\n{words}\n{ontology}\n{syntax}");
        tally.sentences += 1;
        let Some(expected) = search.trees() else {
            tally.too_large += 1;
            continue;
        };
        let parse = analyzer.parse(&text, MOST_TREES).unwrap().remove(0);
        assert!(analyzer.parse(&text, 1).unwrap()[0].trees[..] == parse.trees[..1], "{context}");
        if expected.is_empty() {
            let Some((count, weight)) = search.fragments() else { continue };
            assert_eq!(parse.shortfalls, [Shortfall::Fragments(count)], "{context}");
            assert!(grammar.has_tag_as_phrase() || are_close(parse.trees[0].weight, weight), "{context}");
            tally.fragmented += 1;
            continue;
        }
        assert_eq!(parse.shortfalls, [], "{context}");
        assert!(parse.trees.is_sorted_by(|a, b| a.weight * 1.00001 > b.weight), "{context}");
        let found: BTreeMap<String, f64> =
            parse.trees.iter().map(|tree| (spelt(tree, 0), tree.weight)).collect();
        for (tree, &weight) in &found {
            assert!(
                expected.get(tree).is_some_and(|&right| are_close(weight, right)),
                "{tree} is wrong in {context}"
            );
        }
        let least = parse.trees.get(MOST_TREES - 1).map_or(0.0, |last| last.weight * 1.00001);
        for (tree, &weight) in &expected {
            assert!(weight < least || found.contains_key(tree), "{tree} is missing in {context}");
        }
        tally.parsed += 1;
        tally.trees += found.len();
        tally.with_predicate +=
            usize::from(parse.trees[0].phrases.iter().any(|phrase| phrase.predicate.is_some()));
    }
}

/// A run that mostly gives up, or rarely parses, proves nothing.
fn for_each_seed(
    share: u64,
    make: fn(&mut fastrand::Rng) -> Grammar,
    length: std::ops::Range<usize>,
) -> Tally {
    let seeds: u64 = std::env::var("UNLC_SEEDS").map_or(600, |seeds| seeds.parse().unwrap());
    let mut tally = Tally::default();
    for mut random in (0..seeds / share).map(fastrand::Rng::with_seed) {
        let grammar = make(&mut random);
        compare(
            &grammar,
            (0..8).map(|_| grammars::sentence(&mut random, length.clone())).collect(),
            &mut tally,
        );
    }
    assert!(tally.too_large * 4 < tally.sentences && tally.parsed * 6 > tally.sentences, "{tally:?}");
    assert!(tally.trees > tally.parsed * 3, "{tally:?}");
    tally
}

#[test]
fn every_tree_of_a_random_grammar_is_found_in_order() {
    let tally = for_each_seed(1, Grammar::mixed, 1..6);
    assert!(tally.fragmented * 10 > tally.sentences, "{tally:?}");
}

#[test]
fn cycles_of_one_symbol_rules_give_their_heaviest_paths() {
    for_each_seed(3, Grammar::cyclic, 1..3);
}

#[test]
fn free_order_over_eight_symbols_gives_every_permutation() {
    for_each_seed(15, Grammar::free_over_eight, 8..9);
}

#[test]
fn expressions_act_as_the_rules_that_they_stand_for() {
    let tally = for_each_seed(1, Grammar::with_expressions, 1..5);
    assert!(tally.with_predicate * 20 > tally.sentences, "{tally:?}");
}
