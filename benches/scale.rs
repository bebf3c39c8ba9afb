//! A dictionary of five million entries, and an input of a gigabyte, through the `unlc` command.
//! `docs/performance.md` has the method. It reads memory figures from `/proc`, so it needs Linux.
#![allow(clippy::expect_used, clippy::panic, clippy::unwrap_used)]

#[allow(dead_code)]
mod support;

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::{Command, ExitCode, Stdio};
use std::time::{Duration, Instant};

use support::{Figures, UNLC, word};

const ENTRIES: usize = 5_000_000;
const MEGABYTE: f64 = 1e6;

struct Usage {
    seconds: f64,
    /// All resident memory, and the part of it that is not a mapped file.
    peak_bytes: f64,
    private_bytes: f64,
}

/// Runs a command, feeding it lines of random words until it has had `input_bytes`.
fn measure(folder: &Path, arguments: &[&str], input_bytes: usize) -> Usage {
    let start = Instant::now();
    let mut child = Command::new(UNLC)
        .current_dir(folder)
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .spawn()
        .unwrap();
    let mut input = BufWriter::new(child.stdin.take().unwrap());
    let feeder = std::thread::spawn(move || {
        let (mut rng, mut written) = (fastrand::Rng::with_seed(1), 0);
        while written < input_bytes {
            let line = [(); 10].map(|()| word(rng.usize(..ENTRIES))).join(" ") + "\n";
            input.write_all(line.as_bytes()).unwrap();
            written += line.len();
        }
    });
    let mut usage = Usage { seconds: 0.0, peak_bytes: 0.0, private_bytes: 0.0 };
    while child.try_wait().unwrap().is_none() {
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let bytes = |key: &str| {
            status
                .lines()
                .find_map(|line| line.strip_prefix(key)?.trim().strip_suffix(" kB")?.parse::<f64>().ok())
                .unwrap_or(0.0)
                * 1024.0
        };
        usage.peak_bytes = usage.peak_bytes.max(bytes("VmHWM:"));
        usage.private_bytes = usage.private_bytes.max(bytes("RssAnon:"));
        std::thread::sleep(Duration::from_millis(5));
    }
    assert!(child.wait().unwrap().success() && usage.private_bytes > 0.0, "{arguments:?}");
    feeder.join().unwrap();
    Usage { seconds: start.elapsed().as_secs_f64(), ..usage }
}

/// Writes a project with this many entries, and builds it from nothing.
fn build(folder: &Path, entries: usize) -> Usage {
    let mut dictionary = BufWriter::new(File::create(folder.join("words.dic")).unwrap());
    for word in (0..entries).map(word) {
        writeln!(
            dictionary,
            "[{word}]{{}}\"{word}(icl>thing)\"(LEMMA={word},LEX=N,POS=NOU,NUM=SNG)<xx,0,0>;"
        )
        .unwrap();
    }
    writeln!(dictionary, "[ ]{{}}\"\"(BLK)<xx,0,0>;").unwrap();
    dictionary.into_inner().unwrap().sync_all().unwrap();
    fs::write(folder.join("rules"), "(BLK):=;\n(N,%x)(N,%y):=mod(%y;%x);\n").unwrap();
    fs::write(folder.join("unl.toml"), "[language.xx]\ndictionaries = ['words.dic']\nanalysis = ['rules']\n")
        .unwrap();
    let from_nothing = |_| {
        _ = fs::remove_dir_all(folder.join(".unlc-cache"));
        measure(folder, &["build", "-o", "bundle"], 0)
    };
    (0..3).map(from_nothing).min_by(|a, b| a.seconds.total_cmp(&b.seconds)).unwrap()
}

fn main() -> ExitCode {
    let scratch = tempfile::tempdir().unwrap();
    let (folder, mut figures) = (scratch.path(), Figures::default());
    let (small, large) = (build(folder, ENTRIES / 10), build(folder, ENTRIES));
    println!("      building {ENTRIES} entries: {:.1} s", large.seconds);
    figures.at_most("build time for ten times the entries", large.seconds / small.seconds, 13.0);
    figures.at_most("peak memory of that build, MB", large.peak_bytes / MEGABYTE, 3000.0);
    fs::write(folder.join("rules"), "(BLK):=;\n(N,%x)(N,%y):=mod(%x;%y);\n").unwrap();
    let again = measure(folder, &["build", "-o", "bundle"], 0);
    figures.at_most(
        "build time after a changed rule, over the first build's",
        again.seconds / large.seconds,
        0.5,
    );

    let analyze = |bytes| {
        measure(folder, &["analyze", "--bundle", "bundle", "--lang", "xx", "--jobs", "2", "--strict"], bytes)
    };
    let (short, long) = (analyze(20_000_000), analyze(1_000_000_000));
    println!("      analysing 1 GB: {:.0} s", long.seconds);
    figures.at_most("private memory while analysing 1 GB, MB", long.private_bytes / MEGABYTE, 50.0);
    figures.at_most(
        "private memory for 1 GB over that for 20 MB",
        long.private_bytes / short.private_bytes,
        1.25,
    );
    figures.status()
}
