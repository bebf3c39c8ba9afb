//! Injects single faults into the standard library, and measures how well `unlc blame` finds them and
//! `unlc repair` mends them.

mod commands;
mod fault;
mod injection;
mod judge;
mod mutations;
mod report;
mod sentences;
mod sources;
#[allow(dead_code)]
#[path = "../support/mod.rs"]
mod support;
mod symptom;
mod trial;
mod usage;

use std::ops::RangeInclusive;
use std::path::{self, Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;

use sources::Sources;
use trial::Trials;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

#[derive(Parser)]
struct Arguments {
    /// The same seed gives the same faults
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// How many faults to inject
    #[arg(long, value_name = "N", default_value_t = 240)]
    count: usize,
    /// Write the faults as JSON lines, and stop
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    /// Read saved faults in place of injecting
    #[arg(long, value_name = "FILE", conflicts_with_all = ["seed", "count", "save"])]
    load: Option<PathBuf>,
    /// The binary to try
    #[arg(long, value_name = "PATH", default_value = support::UNLC)]
    unlc: PathBuf,
    /// Try only these faults, counted from 1
    #[arg(long, value_name = "A-B", value_parser = stretch)]
    only: Option<RangeInclusive<usize>>,
    /// Try only every Nth fault
    #[arg(long, value_name = "N", default_value = "1")]
    step: std::num::NonZeroUsize,
    /// Print a line for each fault
    #[arg(long)]
    verbose: bool,
    /// `cargo bench` passes it
    #[arg(long, hide = true)]
    bench: bool,
}

fn stretch(text: &str) -> std::result::Result<RangeInclusive<usize>, std::num::ParseIntError> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    Ok(first.parse()?..=last.parse()?)
}

fn run(arguments: &Arguments) -> Result<ExitCode> {
    let library = Sources::of_project(&Path::new(env!("CARGO_MANIFEST_DIR")).join("stdlib"))?;
    let faults = match &arguments.load {
        Some(file) => fault::load(file)?,
        None => injection::inject(&library, arguments.seed, arguments.count)?,
    };
    if let Some(file) = &arguments.save {
        fault::save(&faults, file)?;
        return Ok(ExitCode::SUCCESS);
    }

    let is_wanted = |number: &usize| arguments.only.as_ref().is_none_or(|only| only.contains(number));
    let chosen = (1..).zip(&faults).filter(|(number, _)| is_wanted(number)).step_by(arguments.step.get());
    let mut trials = Trials::new(&library, path::absolute(&arguments.unlc)?)?;
    let mut results = Vec::new();
    for (number, fault) in chosen {
        let trial = trials.run(fault).map_err(|error| format!("fault {number}: {error}"))?;
        if arguments.verbose {
            println!("{number:3} {}", report::line(&trial));
        }
        results.push(trial);
    }
    if results.is_empty() {
        return Err("there is no fault to try".into());
    }
    report::print_table(&results);
    Ok(report::check_targets(&results))
}

fn main() -> ExitCode {
    run(&Arguments::parse()).unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::FAILURE
    })
}
