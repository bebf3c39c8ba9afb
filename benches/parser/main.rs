//! The parser beside NLTK's, and under ontologies of two sizes.
#![allow(clippy::expect_used, clippy::unwrap_used)]

mod peer;
mod sizes;
#[allow(dead_code)]
#[path = "../support/mod.rs"]
mod support;

use std::process::ExitCode;
use std::time::Instant;

use unlc_compiler::{MemoryFiles, Options};

fn built(files: &MemoryFiles) -> Vec<u8> {
    unlc_compiler::compile(files, &Options::default()).output.unwrap().to_bytes()
}

fn best_seconds(runs: usize, mut job: impl FnMut()) -> f64 {
    let mut seconds = |_| {
        let start = Instant::now();
        job();
        start.elapsed().as_secs_f64()
    };
    (0..runs).map(&mut seconds).fold(f64::INFINITY, f64::min)
}

fn main() -> ExitCode {
    let mut figures = support::Figures::default();
    peer::measure(&mut figures);
    sizes::measure(&mut figures);
    figures.status()
}
