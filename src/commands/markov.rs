use std::path::PathBuf;

use unlc_compiler::{Options, SCHEME_LANGUAGE};
use unlc_runtime::{Bundle, Halt, Limit, Rewriter};
use unlc_text::Line;

use crate::diagnostics::{self, Style};
use crate::failure::{Failure, Outcome, print};
use crate::input::InputArgs;
use crate::project::{self, LimitArgs, Project};
use crate::steps;
use crate::stream::{self, Report};
use crate::wordings::{Format, Verdict};

#[derive(clap::Args)]
pub struct Args {
    /// A Markov file: plain `pattern -> replacement` lines, or the full notation
    #[arg(value_name = "SCHEME")]
    file: PathBuf,
    /// Which of the file's schemes to run [default: the first]
    #[arg(long, value_name = "NAME")]
    name: Option<String>,
    /// Show each step, with its rule and the word that it leaves
    #[arg(long)]
    trace: bool,
    /// Print the file as a linear scheme, and run nothing
    #[arg(long, conflicts_with_all = ["name", "trace", "text", "input"])]
    to_linear: bool,
    /// How to print the results
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    style: Style,
    #[command(flatten)]
    limits: LimitArgs,
    #[command(flatten)]
    input: InputArgs,
}

#[derive(serde::Serialize)]
struct Object<'a> {
    #[serde(flatten)]
    verdict: Verdict,
    output: &'a str,
    steps: Option<u64>,
    halt: Option<Halt>,
}

pub fn run(args: &Args) -> Outcome {
    let bundle = args.limits.apply(compile(args)?);
    if args.to_linear {
        let bytes = std::fs::read(&args.file).map_err(|error| Failure::at(&args.file, error))?;
        return print(unlc_compiler::to_linear(&unlc_text::decode(bytes, args.input.reading.encoding).text));
    }
    let names = bundle.language(SCHEME_LANGUAGE)?.schemes()?;
    let name = names.iter().find(|&name| args.name.as_ref().is_none_or(|wanted| wanted == name));
    let name =
        name.ok_or_else(|| Failure::WrongCall(format!("the file's schemes are: {}", names.join(", "))))?;
    // A word is limited by its symbols, of which a letter takes up to four bytes.
    let longest_line = bundle.limits().get(Limit::Line).max(bundle.limits().get(Limit::SchemeLength) * 4);
    let jobs = if args.trace { Some(std::num::NonZero::<usize>::MIN) } else { args.input.reading.jobs };
    let total = stream::run(args.input.open(longest_line as usize)?, jobs, || {
        let mut rewriter = bundle.rewriter(SCHEME_LANGUAGE, name)?;
        Ok(move |line: Line, report: &mut Report| rewrite(args, &mut rewriter, line, report))
    })?;
    total.outcome()
}

fn compile(args: &Args) -> Outcome<Bundle> {
    std::fs::metadata(&args.file).map_err(|error| Failure::at(&args.file, error))?;
    let (files, path) = (Project::loose(), args.file.to_string_lossy());
    let compilation =
        unlc_compiler::compile_schemes(&files, &path, args.input.reading.encoding, &Options::default());
    diagnostics::print(&compilation.diagnostics, &files, args.style);
    project::in_memory(compilation.output)
}

fn rewrite(args: &Args, rewriter: &mut Rewriter<'_>, line: Line, report: &mut Report) {
    let result = line.text.map_err(|error| error.to_string()).and_then(|word| {
        let result = if args.trace {
            rewriter.rewrite_traced(&word, |step| {
                steps::print(&step, line.number, args.format, report);
                report.flush_if_large();
            })
        } else {
            rewriter.rewrite(&word)
        };
        result.map_err(|error| error.to_string())
    });
    report.note(line.number, &result);
    let done = result.as_ref().ok();
    let output = done.map_or("", |done| &done.output);
    match args.format {
        Format::Text => report.print_line([output]),
        Format::Json => report.print_json(&Object {
            verdict: Verdict::on(line.number, &result),
            output,
            steps: done.map(|done| done.steps),
            halt: done.map(|done| done.halt),
        }),
    }
}
