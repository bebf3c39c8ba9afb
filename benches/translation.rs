//! The standard English and Spanish beside Apertium: throughput on one thread, and start-up.
#![allow(clippy::expect_used, clippy::unwrap_used)]

#[allow(dead_code)]
mod support;

use std::collections::HashSet;
use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, ExitCode, Stdio};
use std::time::Instant;

use support::{Figures, UNLC};

const ROUNDS: usize = 5;
/// The languages, Apertium's name for them, and the limits of throughput and start-up.
const DIRECTIONS: [(&str, &str, &str, [f64; 2]); 2] =
    [("en", "es", "eng-spa", [5.0, 20.0]), ("es", "en", "spa-eng", [1.5, 10.0])];

fn seconds(command: &[&str], input: &Path) -> f64 {
    let start = Instant::now();
    let mut program = Command::new(command[0]);
    program.args(&command[1..]).stdin(File::open(input).unwrap()).stdout(Stdio::null()).stderr(Stdio::null());
    let is_done = program.status().is_ok_and(|status| status.success());
    assert!(is_done, "{command:?} failed; this needs: apt-get install apertium apertium-eng-spa");
    start.elapsed().as_secs_f64()
}

/// The best time of each command, over rounds in which they take turns.
fn best_seconds(commands: [&[&str]; 2], text: &str) -> [f64; 2] {
    let input = Path::new(env!("CARGO_TARGET_TMPDIR")).join("translation.txt");
    fs::write(&input, text).unwrap();
    let round = |best: [f64; 2], _| [0, 1].map(|at| best[at].min(seconds(commands[at], &input)));
    (0..ROUNDS).fold([f64::INFINITY; 2], round)
}

fn main() -> ExitCode {
    let path =
        std::env::var("SENTENCE_PAIRS").expect("set SENTENCE_PAIRS to a file of English, a tab and Spanish");
    let (pairs, mut figures) = (fs::read_to_string(path).unwrap(), Figures::default());
    for (column, (from, to, mode, [least_speed, least_start])) in DIRECTIONS.into_iter().enumerate() {
        let ours = [UNLC, "translate", "--from", from, "--to", to, "--jobs", "1"];
        let commands: [&[&str]; 2] = [&ours, &["apertium", "-u", mode]];
        let mut seen = HashSet::new();
        let sentences = pairs.lines().filter_map(|line| line.split('\t').nth(column));
        let sentences: Vec<&str> = sentences.filter(|&sentence| seen.insert(sentence)).collect();

        let [ours, theirs] = best_seconds(commands, &(sentences.join("\n") + "\n"));
        println!("      {from}-{to}: {:.0} µs a sentence", ours * 1e6 / sentences.len() as f64);
        figures.at_least(&format!("{from}-{to} speed over Apertium's"), theirs / ours, least_speed);

        let [ours, theirs] = best_seconds(commands, &format!("{}\n", sentences[0]));
        println!("      {from}-{to}: {:.1} ms for one sentence", ours * 1e3);
        figures.at_least(&format!("{from}-{to} start-up speed over Apertium's"), theirs / ours, least_start);
    }
    figures.status()
}
