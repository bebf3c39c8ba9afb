//! The same text under a small ontology, and under one that holds it among a hundred times as much.

use std::fmt::Write;
use std::path::PathBuf;

use unlc_compiler::MemoryFiles;
use unlc_runtime::Bundle;

use crate::support::Figures;
use crate::{best_seconds, built};

/// One part of an ontology has this many nouns, and a fifth as many verbs. Only the first part has entries.
const NOUNS: usize = 1000;
const VERBS: usize = NOUNS / 5;
/// Restrictions and rules name the nouns at the top of the hierarchy.
const KINDS: usize = 12;
const SENTENCES: usize = 2000;
const ROUNDS: usize = 15;

const MANIFEST: &str = "[language.xx]\ndictionaries = ['words']\nontology = ['world']\nsyntax = ['phrases']\nanalysis = ['rules']";
const PHRASES: &str =
    "S -> 0.NP:agt VP\nVP 1.1 -> V ...\nVP -> V NP:obj? | VP P:_ NP:plc\nNP -> N | NP P:_ NP:mod\n";

/// Words are equally long, so that none occurs inside another.
fn word(kind: char, number: usize) -> String {
    let letter = |place: u32| char::from(b'a' + (number / 12_usize.pow(place) % 12) as u8);
    [kind].into_iter().chain((0..5).map(letter)).collect()
}

/// Each word has two senses. Every part hangs on, and is linked to, all that came before.
fn ontology(parts: usize) -> String {
    let (mut text, mut random) = (
        "language unl\ngrammatical_attribute object: NP\nsynset n0\n".to_owned(),
        fastrand::Rng::with_seed(2),
    );
    for part in 0..parts {
        _ = writeln!(text, "domain d{part}");
        for noun in (part * NOUNS).max(1)..(part + 1) * NOUNS {
            let second =
                if random.usize(..40) == 0 { format!(", n{}", random.usize(..noun)) } else { String::new() };
            let [hypernym, associate] = [(); 2].map(|()| random.usize(..noun));
            _ = writeln!(text, "synset n{noun}: n{hypernym}{second}\nassociations(n{noun}) = n{associate}");
        }
        for verb in part * VERBS..(part + 1) * VERBS {
            let ([subject, object], head) = ([(); 2].map(|()| random.usize(..KINDS)), word('v', verb / 2));
            _ = writeln!(
                text,
                "synset v{verb}\n xx: {head} 1.object\n xx: {head} on 1.object\n 0 agt: n0, n{subject}\n 1 obj: n{object}"
            );
        }
    }
    text
}

fn bundle_file(parts: usize) -> PathBuf {
    let nouns = (0..NOUNS).map(|noun| format!("[{}]{{}}\"n{noun}\"(N)<xx,0,0>;\n", word('n', noun / 2)));
    let verbs = (0..VERBS / 2).map(|verb| format!("[{}]{{}}(V)<xx,0,0>;\n", word('v', verb)));
    let rules: String = (0..KINDS).map(|kind| format!("(<[[n{kind}]],^K{kind}):=(+K{kind});\n")).collect();
    let files = MemoryFiles::default()
        .with("unl.toml", MANIFEST)
        .with("words", nouns.chain(verbs).collect::<String>() + "[on]{}(P)<xx,0,0>;\n")
        .with("world", ontology(parts))
        .with("phrases", PHRASES)
        .with("rules", rules);
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("ontology-{parts}.unlb"));
    let seconds = best_seconds(1, || std::fs::write(&path, built(&files)).unwrap());
    println!("      {} synsets build in {seconds:.2} s", parts * (NOUNS + VERBS));
    path
}

pub fn measure(figures: &mut Figures) {
    let mut random = fastrand::Rng::with_seed(3);
    let mut sentence = |_| {
        let ([a, b, c, d], verb) =
            ([(); 4].map(|()| word('n', random.usize(..NOUNS / 2))), word('v', random.usize(..VERBS / 2)));
        format!("{a} on {b} {verb} {c} on {d}")
    };
    let text: Vec<String> = (0..SENTENCES).map(&mut sentence).collect();
    // Opening the file is part of each run, so the first look at every synset counts.
    let analyze = |path: &PathBuf| {
        let bundle = Bundle::open(path).unwrap();
        let mut analyzer = bundle.analyzer("xx").unwrap();
        text.iter().map(|line| analyzer.analyze(line).unwrap().remove(0).graph).collect::<Vec<_>>()
    };
    let paths = [bundle_file(1), bundle_file(100)];
    assert!(analyze(&paths[0]) == analyze(&paths[1]));
    let mut best = [f64::INFINITY; 2];
    for _ in 0..ROUNDS {
        for (best, path) in best.iter_mut().zip(&paths) {
            *best = best.min(best_seconds(1, || drop(analyze(path))));
        }
    }
    let [small, large] = best.map(|seconds| seconds * 1e6 / SENTENCES as f64);
    println!("      a sentence takes {small:.1} µs and {large:.1} µs");
    figures.at_most("time with 100 times the ontology", large / small, 1.5);
}
