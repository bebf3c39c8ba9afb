//! One module for each command.

mod analyze;
mod blame;
mod build;
mod check;
mod completions;
mod convert;
mod corpus;
mod explore;
mod fmt;
mod generate;
mod inspect;
mod lsp;
mod markov;
mod morph;
mod new;
mod numeral;
mod parse;
mod repair;
mod step;
mod test;
mod trace;
mod translate;

use crate::failure::Outcome;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Start a project from a small working example
    New(new::Args),
    /// Report a project's errors and warnings
    Check(check::Args),
    /// Compile a project to a bundle
    Build(build::Args),
    /// Format source files
    Fmt(fmt::Args),
    /// Run a project's examples
    Test(test::Args),
    /// Summarise, verify or disassemble a bundle
    Inspect(inspect::Args),
    /// Turn text, one sentence a line, into UNL graphs
    Analyze(analyze::Args),
    /// Turn a UNL document into text, one sentence a line
    Generate(generate::Args),
    /// Translate text, line for line
    Translate(translate::Args),
    /// Parse text, one sentence a line, into trees
    Parse(parse::Args),
    /// Rewrite UNL documents as UNL, JSON, Graphviz or SVG
    Convert(convert::Args),
    /// Analyse and inflect single words, or induce their paradigms from a table
    Morph(morph::Args),
    /// Spell, read and translate numerals
    Numeral(numeral::Args),
    /// Run a Markov scheme on one word a line
    Markov(markov::Args),
    /// Work with parallel text
    Corpus(corpus::Args),
    /// Show each step of a run, with its rule and what changed
    Trace(trace::Args),
    /// Run a sentence step by step, overrule its choices, and save them as D-rules
    Step(step::Args),
    /// List every result that the grammar can give, whatever its priorities say
    Explore(explore::Args),
    /// Name the rules, entries and paradigms behind a word or a relation
    Blame(blame::Args),
    /// Find changes to the grammar that correct a result
    Repair(repair::Args),
    /// Serve an editor, by the Language Server Protocol
    Lsp(lsp::Args),
    /// Print a completion script for a shell
    Completions(completions::Args),
}

impl Command {
    pub fn run(self) -> Outcome {
        match self {
            Self::New(args) => new::run(&args),
            Self::Check(args) => check::run(&args),
            Self::Build(args) => build::run(&args),
            Self::Fmt(args) => fmt::run(&args),
            Self::Lsp(_) => lsp::run(),
            Self::Test(args) => test::run(&args),
            Self::Inspect(args) => inspect::run(&args),
            Self::Analyze(args) => analyze::run(&args),
            Self::Generate(args) => generate::run(&args),
            Self::Translate(args) => translate::run(&args),
            Self::Parse(args) => parse::run(&args),
            Self::Convert(args) => convert::run(&args),
            Self::Morph(args) => morph::run(&args),
            Self::Numeral(args) => numeral::run(&args),
            Self::Markov(args) => markov::run(&args),
            Self::Corpus(args) => corpus::run(&args),
            Self::Trace(args) => trace::run(&args),
            Self::Step(args) => step::run(&args),
            Self::Explore(args) => explore::run(&args),
            Self::Blame(args) => blame::run(&args),
            Self::Repair(args) => repair::run(&args),
            Self::Completions(args) => completions::run(&args),
        }
    }
}
