//! One probabilistic grammar, run by the parser and by NLTK's `ViterbiParser`.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use unlc_compiler::MemoryFiles;
use unlc_runtime::{Bundle, Shortfall};
use unlc_syntax::phrases::{self, Element, Statement, Term};

use crate::support::Figures;
use crate::{best_seconds, built};

const GRAMMAR: &str = include_str!("english.apcfg");
const SENTENCES: usize = 30;

struct Rule {
    parent: String,
    weight: f64,
    children: Vec<Term>,
}

fn rules() -> Vec<Rule> {
    let mut rules = Vec::new();
    for statement in phrases::parse(GRAMMAR).statements {
        let Statement::Rule(rule) = statement.value else { continue };
        for elements in &rule.alternatives {
            let children = elements.iter().flat_map(|element| match element {
                Element::Group { children, .. } => &children[..],
                Element::Rest(_) => &[],
            });
            rules.push(Rule {
                parent: rule.parent.name.spelling(),
                weight: rule.weight.as_ref().unwrap().value,
                children: children.map(|child| child.symbol.name.value.clone()).collect(),
            });
        }
    }
    rules
}

/// A sentence drawn from the grammar's own distribution, whose length lies in the range.
fn sentence(rules: &[Rule], random: &mut fastrand::Rng, lengths: std::ops::Range<usize>) -> String {
    loop {
        let (mut words, mut open) = (Vec::new(), vec![Term::Bare(rules[0].parent.clone())]);
        while let Some(term) = open.pop().filter(|_| words.len() < lengths.end) {
            let Term::Bare(name) = term else {
                words.push(term.spelling().replace('"', ""));
                continue;
            };
            let mut left = random.f64() * 0.999_999;
            let mut own = rules.iter().filter(|rule| rule.parent == name);
            let rule = own.find(|rule| {
                left -= rule.weight;
                left < 0.0
            });
            open.extend(rule.unwrap().children.iter().rev().cloned());
        }
        if lengths.contains(&words.len()) {
            return words.join(" ");
        }
    }
}

pub fn measure(figures: &mut Figures) {
    let files =
        MemoryFiles::default().with("unl.toml", "[language.xx]\nsyntax = ['rules']").with("rules", GRAMMAR);
    let (bundle, rules, mut random) =
        (Bundle::from_bytes(built(&files)).unwrap(), rules(), fastrand::Rng::with_seed(1));
    let mut analyzer = bundle.analyzer("xx").unwrap();

    let grammar_file = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("english.pcfg");
    let line = |rule: &Rule| {
        let children: Vec<String> = rule.children.iter().map(Term::spelling).collect();
        format!("{} -> {} [{}]\n", rule.parent, children.join(" "), rule.weight)
    };
    std::fs::write(&grammar_file, rules.iter().map(line).collect::<String>()).unwrap();
    let mut nltk = Command::new(std::env::var_os("PYTHON").unwrap_or("python3".into()))
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/benches/parser/viterbi.py"))
        .arg(&grammar_file)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut answers = BufReader::new(nltk.stdout.take().unwrap()).lines();

    let (mut ours, mut theirs) = (0.0, 0.0);
    for text in (0..SENTENCES).map(|_| sentence(&rules, &mut random, 8..26)) {
        let weight = analyzer.parse(&text, 1).unwrap()[0].trees[0].weight;
        let mut their_seconds = || {
            writeln!(nltk.stdin.as_ref().unwrap(), "{text}").unwrap();
            let answer = answers.next().expect("this needs NLTK; scripts/bench installs it").unwrap();
            let (seconds, their_weight) = answer.split_once(' ').unwrap();
            assert!(
                (weight / their_weight.parse::<f64>().unwrap() - 1.0).abs() < 1e-9,
                "the weights differ: {text}"
            );
            seconds.parse::<f64>().unwrap()
        };
        theirs += (0..3).map(|_| their_seconds()).fold(f64::INFINITY, f64::min);
        ours += best_seconds(3, || drop(analyzer.parse(&text, 1)));
    }
    drop(nltk.stdin.take());
    assert!(nltk.wait().unwrap().success());
    let [our_each, their_each] = [ours, theirs].map(|seconds| seconds * 1e6 / SENTENCES as f64);
    println!("      a sentence takes {our_each:.0} µs, and NLTK {their_each:.0}; all best weights are equal");
    figures.at_least("speed over NLTK's", theirs / ours, 200.0);

    let long = sentence(&rules, &mut random, 200..201);
    let shortfalls = analyzer.parse(&long, 1).unwrap().remove(0).shortfalls;
    assert!(shortfalls.iter().all(|shortfall| *shortfall == Shortfall::Pruned), "{shortfalls:?}");
    let milliseconds = best_seconds(3, || drop(analyzer.parse(&long, 1))) * 1e3;
    println!(
        "      200 words get a full parse in {milliseconds:.0} ms, {}",
        if shortfalls.is_empty() { "exactly" } else { "pruned" }
    );
}
