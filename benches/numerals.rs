//! Spelling and parsing beside ICU's `RuleBasedNumberFormat`, on random integers below 10^12.
#![allow(clippy::expect_used, clippy::unwrap_used)]

#[allow(dead_code)]
mod support;

use std::hint::black_box;
use std::io::{BufRead, BufReader, Lines, Write};
use std::process::{Child, ChildStdout, Command, ExitCode, Stdio};
use std::time::Instant;

use support::Figures;

const NUMBERS: usize = 20_000;
/// ICU parses so slowly that it is timed on fewer.
const PARSED_BY_ICU: usize = 500;
const ROUNDS: usize = 15;

struct Icu {
    child: Child,
    answers: Lines<BufReader<ChildStdout>>,
}

impl Icu {
    fn start(program: &std::path::Path, arguments: [&str; 2], numbers: &[String]) -> Self {
        let mut child = Command::new(program)
            .args(arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        writeln!(child.stdin.as_ref().unwrap(), "{}", numbers.join(" ")).unwrap();
        Self { answers: BufReader::new(child.stdout.take().unwrap()).lines(), child }
    }

    fn seconds_each(&mut self, task: &str, count: usize) -> f64 {
        writeln!(self.child.stdin.as_ref().unwrap(), "{task} {count}").unwrap();
        self.answers.next().expect("ICU failed").unwrap().parse::<f64>().unwrap() / count as f64
    }
}

fn seconds_each(inputs: &[String], mut job: impl FnMut(&str) -> usize) -> f64 {
    let start = Instant::now();
    inputs.iter().for_each(|input| _ = black_box(job(input)));
    start.elapsed().as_secs_f64() / inputs.len() as f64
}

fn main() -> ExitCode {
    let program = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("icu");
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/numerals/icu.cpp");
    let compiler = Command::new("c++")
        .args(["-std=c++17", "-O2", source, "-licui18n", "-licuuc", "-o"])
        .arg(&program)
        .status();
    assert!(compiler.is_ok_and(|status| status.success()), "this needs: apt-get install g++ libicu-dev");

    let mut random = fastrand::Rng::with_seed(1);
    let numbers: Vec<String> = (0..NUMBERS).map(|_| random.u64(..1_000_000_000_000).to_string()).collect();
    let (bundle, mut figures) = (unlc_stdlib::bundle().unwrap(), Figures::default());
    for (language, rule_set) in [("en", "%spellout-cardinal"), ("ru", "%spellout-cardinal-masculine")] {
        let mut numerals = bundle.numerals(language).unwrap();
        let form = numerals.form("").unwrap();
        let words: Vec<String> =
            numbers.iter().map(|number| numerals.spell(number, form).unwrap().to_owned()).collect();
        assert!(
            words
                .iter()
                .zip(&numbers)
                .all(|(words, number)| numerals.parse(words).unwrap().value() == number)
        );

        let mut icu = Icu::start(&program, [language, rule_set], &numbers);
        let mut best = [f64::INFINITY; 4];
        for _ in 0..ROUNDS {
            let times = [
                seconds_each(&numbers, |number| numerals.spell(number, form).unwrap().len()),
                icu.seconds_each("spell", NUMBERS),
                seconds_each(&words, |words| numerals.parse(words).unwrap().value().len()),
                icu.seconds_each("parse", PARSED_BY_ICU),
            ];
            best.iter_mut().zip(times).for_each(|(best, time)| *best = best.min(time));
        }
        drop(icu.child.stdin.take());
        assert!(icu.child.wait().unwrap().success());
        let [spell, their_spell, parse, their_parse] = best.map(|seconds| seconds * 1e6);
        println!(
            "      {language}: spelling {spell:.2} µs, ICU {their_spell:.2}; parsing {parse:.2} µs, ICU {their_parse:.2}"
        );
        figures.at_least(&format!("{language} spelling speed over ICU's"), their_spell / spell, 0.5);
        figures.at_least(&format!("{language} parsing speed over ICU's"), their_parse / parse, 5.0);
    }
    figures.status()
}
