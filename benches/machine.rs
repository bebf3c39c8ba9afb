//! The machine on the UNDL Foundation's grammars and the UGO-A1 phrases, as ratios within one run.
//! `docs/performance.md` has the method. It reads the data from `$UNL_DATA`.
#![allow(clippy::expect_used, clippy::panic, clippy::unwrap_used)]

#[path = "../tests/engine/agreement.rs"]
mod agreement;
#[path = "../tests/engine/reference/mod.rs"]
mod reference;
#[allow(dead_code)]
#[path = "../tests/engine/sources.rs"]
mod sources;
#[allow(dead_code)]
mod support;

use std::fs::{self, File};
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};
use std::time::Instant;

use sources::Sources;
use support::{Figures, UNLC};
use unlc_runtime::Bundle;
use unlc_runtime::unl::{DocumentReader, Graph, Item, Sentence};
use unlc_syntax::At;
use unlc_syntax::rules::{self, ItemKind, Items, StatementKind, TermKind, Text};

const ROUNDS: usize = 5;
const THREAD_ROUNDS: usize = 21;
const IDLE_COPIES: usize = 10;

const MANIFEST: &str = r#"
[language.en]
dictionaries = ["dictionaries/small-en.txt", "dictionaries/default.txt"]
analysis = ["grammars/standard.txt", "grammars/english-analysis.txt", "grammars/default-analysis.txt"]
[language.af]
dictionaries = ["dictionaries/small-af.txt", "dictionaries/default.txt"]
generation = ["grammars/standard.txt", "grammars/afrikaans-generation.txt", "grammars/default-generation.txt"]
"#;
const GRAMMARS: [&str; 5] =
    ["standard", "english-analysis", "default-analysis", "afrikaans-generation", "default-generation"];

fn main() -> ExitCode {
    let data = PathBuf::from(std::env::var_os("UNL_DATA").expect("UNL_DATA is not set; run scripts/bench"));
    let sources = Sources::on_disk(&data).with("unl.toml", MANIFEST);
    let (bundle, padded) = (sources.bundle(), with_idle_rules(&sources).bundle());
    let (english, afrikaans) = (sources.reference("en"), sources.reference("af"));

    // Only phrases that finish are timed, and only once both engines are seen to agree on them.
    let corpus = corpus(&sources.text("documents/ugoa1.unl"));
    let (mut analyzer, mut generator) = (bundle.analyzer("en").unwrap(), bundle.generator("af").unwrap());
    let mut phrases: Vec<&str> = corpus.iter().map(|sentence| sentence.source().unwrap()).collect();
    phrases.retain(|phrase| analyzer.analyze(phrase).is_ok());
    let mut graphs: Vec<Graph> = corpus.iter().map(|sentence| sentence.graph().unwrap()).collect();
    graphs.retain(|graph| generator.generate(graph).is_ok());
    let analysis_steps: usize =
        phrases.iter().map(|phrase| agreement::on_text(&english, &mut analyzer, phrase, "").unwrap()).sum();
    let generation_steps: usize =
        graphs.iter().map(|graph| agreement::on_graph(&afrikaans, &mut generator, graph, "").unwrap()).sum();
    let rules =
        |bundle: &Bundle| bundle.languages().iter().map(|language| language.rule_count()).sum::<u64>();
    println!(
        "Of {} phrases, {} are analysed in {analysis_steps} steps and {} generated in {generation_steps}.",
        corpus.len(),
        phrases.len(),
        graphs.len()
    );
    println!("The two stacks have {} rules, and {} with the idle ones.", rules(&bundle), rules(&padded));

    let (mut padded_analyzer, mut padded_generator) =
        (padded.analyzer("en").unwrap(), padded.generator("af").unwrap());
    assert!(phrases.iter().all(|phrase| padded_analyzer.analyze(phrase).unwrap()[0].graph
        == analyzer.analyze(phrase).unwrap()[0].graph));
    assert!(graphs.iter().all(
        |graph| padded_generator.generate(graph).unwrap().text == generator.generate(graph).unwrap().text
    ));
    let analysis = best_times([
        (1, &mut || phrases.iter().for_each(|phrase| _ = black_box(english.analyze(phrase)))),
        (50, &mut || phrases.iter().for_each(|phrase| _ = black_box(analyzer.analyze(phrase)))),
        (50, &mut || phrases.iter().for_each(|phrase| _ = black_box(padded_analyzer.analyze(phrase)))),
    ]);
    let generation = best_times([
        (1, &mut || graphs.iter().for_each(|graph| _ = black_box(afrikaans.generate(graph)))),
        (50, &mut || graphs.iter().for_each(|graph| _ = black_box(generator.generate(graph)))),
        (50, &mut || graphs.iter().for_each(|graph| _ = black_box(padded_generator.generate(graph)))),
    ]);

    let scratch = tempfile::tempdir().unwrap();
    fs::write(scratch.path().join("bundle"), sources.bytes()).unwrap();
    let document: String =
        graphs.iter().map(|graph| format!("[S]\n{{unl}}\n{graph}{{/unl}}\n[/S]\n")).collect();
    let threads = [("analyze", "en", phrases.join("\n") + "\n"), ("generate", "af", document)].map(
        |(command, language, input)| {
            fs::write(scratch.path().join("input"), input.repeat(200)).unwrap();
            let run = |jobs| time_command(scratch.path(), &[command, "--lang", language, "--jobs", jobs]);
            // One lucky run of a single thread would decide a ratio of best times, so pairs are compared.
            let mut ratios = [(); THREAD_ROUNDS].map(|()| run("1") / run("2"));
            ratios.sort_by(f64::total_cmp);
            ratios[THREAD_ROUNDS / 2]
        },
    );

    let mut figures = Figures::default();
    for (name, count, [plain, machine, idle], thread_gain) in [
        ("analysis", phrases.len(), analysis, threads[0]),
        ("generation", graphs.len(), generation, threads[1]),
    ] {
        println!("      {name}: {:.1} µs a phrase", machine * 1e6 / count as f64);
        figures.at_least(&format!("{name}, speed over the plain interpreter's"), plain / machine, 30.0);
        figures.at_most(&format!("{name}, time with the idle rules over time without"), idle / machine, 1.3);
        figures.at_least(&format!("{name}, speed of two threads over one"), thread_gain, 1.7);
    }
    figures.status()
}

/// The best time of one call to each job. The jobs take turns, so that a busy spell hits them alike.
fn best_times<const N: usize>(mut jobs: [(usize, &mut dyn FnMut()); N]) -> [f64; N] {
    let mut best = [f64::INFINITY; N];
    for _ in 0..ROUNDS {
        for (best, (calls, job)) in best.iter_mut().zip(&mut jobs) {
            let start = Instant::now();
            (0..*calls).for_each(|_| job());
            *best = best.min(start.elapsed().as_secs_f64() / *calls as f64);
        }
    }
    best
}

fn time_command(folder: &Path, arguments: &[&str]) -> f64 {
    let output = File::create(folder.join("output")).unwrap();
    let mut command = Command::new(UNLC);
    command.current_dir(folder).args(arguments).args(["--bundle", "bundle", "--input", "input"]);
    let start = Instant::now();
    assert!(command.stdout(output).stderr(Stdio::null()).status().unwrap().success());
    start.elapsed().as_secs_f64()
}

fn corpus(document: &str) -> Vec<Sentence> {
    let (mut reader, mut items) = (DocumentReader::default(), Vec::new());
    (1..).zip(document.lines()).for_each(|(number, line)| reader.read_line(number, line, &mut items));
    items
        .into_iter()
        .filter_map(|item| if let Item::Sentence(sentence) = item { Some(sentence) } else { None })
        .collect()
}

/// Puts copies before each rule. A copy tests, on one node chosen at random, one more tag that
/// nothing has, so the rest of it matches as often as the real rule does.
fn with_idle_rules(sources: &Sources) -> Sources {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut tags = (0..).map(|number| format!("IDLE{number}"));
    GRAMMARS.iter().map(|name| format!("grammars/{name}.txt")).fold(sources.clone(), |padded, name| {
        let mut text = String::new();
        for statement in rules::parse(&sources.text(&name), rules::DEFAULT_NESTING).statements {
            let StatementKind::Rule(rule) = statement.kind else { continue };
            for tag in tags.by_ref().take(IDLE_COPIES) {
                let mut copy = rule.clone();
                let nodes = copy.left.iter_mut().flat_map(|term| match &mut term.value.kind {
                    TermKind::Node(items) => vec![items],
                    TermKind::Relation { arguments, .. } => {
                        arguments.iter_mut().map(|items| &mut items.value).collect()
                    }
                    TermKind::Choice(_) => Vec::new(),
                });
                let node: &mut Items = rng.choice(nodes.collect::<Vec<_>>()).unwrap();
                node.push(At::new(
                    rules::Item { sign: None, query: false, kind: ItemKind::Tag(Text::Literal(tag)) },
                    0,
                    0,
                ));
                text += &format!("{copy}\n");
            }
            text += &format!("{rule}\n");
        }
        padded.with(&name, &text)
    })
}
