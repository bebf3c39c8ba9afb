//! The `unlc` command: arguments and printing. The work is done in the other crates.

mod atomic;
mod commands;
mod debugging;
mod diagnostics;
mod failure;
mod graphs;
mod input;
mod jobs;
mod project;
mod steps;
mod stream;
mod task;
mod wordings;

use std::process::ExitCode;

use clap::Parser;

/// Compiles UNL dictionaries and grammars to a bundle, and runs it in both directions.
#[derive(Parser)]
#[command(name = "unlc", version)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    match Cli::parse().command.run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report().into(),
    }
}
