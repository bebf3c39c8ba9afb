//! The machine against the reference, on seeded random grammars, sentences and graphs.
//!
//! `UNLC_SEEDS=100000` tries more grammars than the default.

mod grammars;

use unlc_runtime::{Limit, Limits};

use crate::agreement::{self, Compared};
use crate::sources::Sources;
pub use grammars::Author;

/// One analyzer or generator serves several inputs, so that what it keeps between them is tested too.
const INPUTS: usize = 6;

/// `run` gives the result of each input. A run that mostly gives up, or fires nothing, proves nothing.
fn for_each_seed(least_firings_per_seed: usize, run: impl Fn(&mut Author, &str) -> Vec<Compared>) {
    let seeds: usize = std::env::var("UNLC_SEEDS").map_or(600, |seeds| seeds.parse().unwrap());
    let results: Vec<Compared> =
        (0..seeds).flat_map(|seed| run(&mut Author::new(seed as u64), &format!("seed {seed}"))).collect();
    let (compared, firings) = (results.iter().flatten().count(), results.iter().flatten().sum::<usize>());
    assert!(compared * 10 >= results.len() * 6, "only {compared} of {} inputs were compared", results.len());
    assert!(firings >= least_firings_per_seed * seeds, "only {firings} rules fired");
}

pub fn prepared(sources: &Sources) -> (unlc_runtime::Bundle, crate::reference::Language) {
    let (mut bundle, mut reference) = (sources.bundle(), sources.reference("xx"));
    bundle.set_limits(
        Limits::default().with(Limit::Steps, 100).with(Limit::Nodes, 300).with(Limit::Text, 100_000),
    );
    reference.patience = 50;
    (bundle, reference)
}

/// Most random grammars loop. This keeps only the rules under which a few sample inputs still finish.
pub fn tame_grammar(author: &mut Author) -> (String, String) {
    let dictionary = author.dictionary();
    let samples: Vec<_> = (0..3).map(|_| (author.sentence(), author.graph().parse().unwrap())).collect();
    let rules = author.statements().iter().fold(String::new(), |rules, statement| {
        let longer = format!("{rules}{statement}");
        let mut bundle = Sources::of(&dictionary, "", &longer).bundle();
        bundle.set_limits(
            Limits::default().with(Limit::Steps, 25).with(Limit::Nodes, 25).with(Limit::Features, 30),
        );
        let (mut analyzer, mut generator) = (bundle.analyzer("xx").unwrap(), bundle.generator("xx").unwrap());
        let finishes = samples
            .iter()
            .all(|(sentence, graph)| analyzer.analyze(sentence).is_ok() && generator.generate(graph).is_ok());
        if finishes { longer } else { rules }
    });
    (dictionary, rules)
}

fn analyze(
    author: &mut Author,
    seed: &str,
    [dictionary, normalization, rules]: [String; 3],
) -> Vec<Compared> {
    let (bundle, reference) = prepared(&Sources::of(&dictionary, &normalization, &rules));
    let (mut analyzer, context) =
        (bundle.analyzer("xx").unwrap(), format!("{seed}\n{dictionary}{normalization}{rules}"));
    (0..INPUTS).map(|_| agreement::on_text(&reference, &mut analyzer, &author.sentence(), &context)).collect()
}

#[test]
fn analysis_agrees() {
    for_each_seed(6, |author, seed| {
        let (dictionary, rules) = tame_grammar(author);
        analyze(author, seed, [dictionary, String::new(), rules])
    });
}

#[test]
fn generation_agrees() {
    for_each_seed(6, |author, seed| {
        let (dictionary, rules) = tame_grammar(author);
        let (bundle, reference) = prepared(&Sources::of(&dictionary, "", &rules));
        let (mut generator, context) =
            (bundle.generator("xx").unwrap(), format!("{seed}\n{dictionary}{rules}"));
        (0..INPUTS)
            .map(|_| {
                agreement::on_graph(&reference, &mut generator, &author.graph().parse().unwrap(), &context)
            })
            .collect()
    });
}

#[test]
fn tokenisation_agrees() {
    for_each_seed(0, |author, seed| {
        let sources = [author.dictionary(), String::new(), author.word_rules()];
        analyze(author, seed, sources)
    });
}

#[test]
fn normalisation_agrees() {
    for_each_seed(0, |author, seed| {
        let sources = [String::new(), author.text_rules(), String::new()];
        analyze(author, seed, sources)
    });
}
