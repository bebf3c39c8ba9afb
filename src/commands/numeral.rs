use unlc_runtime::{Error, Numerals};
use unlc_text::Line;

use crate::failure::Outcome;
use crate::input::InputArgs;
use crate::jobs::Job;
use crate::project::BundleArgs;
use crate::steps;
use crate::stream::{self, Report};
use crate::wordings::{Format, Verdict};

#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    task: Task,
}

#[derive(clap::Subcommand)]
enum Task {
    /// Write numbers in words, one a line
    #[command(allow_negative_numbers = true)]
    Spell {
        /// The language to write
        #[arg(long, value_name = "L")]
        lang: String,
        #[command(flatten)]
        form: Form,
        #[command(flatten)]
        common: Common,
    },
    /// Turn numerals into digits, one a line
    Parse {
        /// The language of the numerals
        #[arg(long, value_name = "L")]
        lang: String,
        #[command(flatten)]
        common: Common,
    },
    /// Translate numerals, one a line
    Translate {
        /// The language of the numerals
        #[arg(long, value_name = "A")]
        from: String,
        /// The language to write
        #[arg(long, value_name = "B")]
        to: String,
        #[command(flatten)]
        form: Form,
        #[command(flatten)]
        common: Common,
    },
}

#[derive(clap::Args)]
struct Form {
    /// The gender, case and so on to write, as in `FEM;GEN`
    #[arg(long, value_name = "TAGS", default_value = "", hide_default_value = true)]
    tags: String,
}

#[derive(clap::Args)]
struct Common {
    /// Show each step of the schemes, into the model and out of it
    #[arg(long)]
    trace: bool,
    /// How to print the results
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    bundle: BundleArgs,
    #[command(flatten)]
    input: InputArgs,
}

/// What a line gives: words or digits, and the grammatical meanings of what was read.
#[derive(Default)]
struct Answer {
    text: String,
    readings: Option<Vec<String>>,
}

#[derive(serde::Serialize)]
struct Object<'a> {
    #[serde(flatten)]
    verdict: Verdict,
    text: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    tags: Option<&'a [String]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    column: Option<usize>,
}

pub fn run(Args { task }: &Args) -> Outcome {
    let (from, to, tags, common) = match task {
        Task::Spell { lang, form, common } => (lang, lang, form.tags.as_str(), common),
        Task::Parse { lang, common } => (lang, lang, "", common),
        Task::Translate { from, to, form, common } => (from, to, form.tags.as_str(), common),
    };
    let bundle = common.bundle.open(&[(Job::Numerals, from), (Job::Numerals, to)])?;
    let total = stream::run(common.input.lines(bundle.limits())?, common.input.reading.jobs, || {
        let (mut source, target) = (bundle.numerals(from)?, bundle.numerals(to)?);
        let form = target.form(tags)?;
        if common.trace {
            source.take_steps();
        }
        let convert = move |source: &mut Numerals<'_>, text: &str| {
            let words = |text: &str| Answer { text: text.to_owned(), readings: None };
            match task {
                _ if text.trim().is_empty() => Ok(Answer::default()),
                Task::Spell { .. } => source.spell(text, form).map(words),
                Task::Translate { .. } => source.translate(text, &target, form).map(words),
                Task::Parse { .. } => source.parse(text).map(|numeral| Answer {
                    readings: (common.format == Format::Json).then(|| numeral.readings()),
                    ..words(numeral.value())
                }),
            }
        };
        Ok(move |line: Line, report: &mut Report| {
            let mut column = None;
            let answer = line.text.map_err(|error| error.to_string()).and_then(|text| {
                convert(&mut source, &text).map_err(|error| {
                    let Error::Numeral { span, .. } = &error else { return error.to_string() };
                    let at = column.insert(text[..text.floor_char_boundary(span.start)].chars().count() + 1);
                    format!("column {at}: {error}")
                })
            });
            if common.trace {
                source
                    .take_steps()
                    .iter()
                    .for_each(|step| steps::print(step, line.number, common.format, report));
            }
            report.note(line.number, &answer);
            let (text, tags) =
                answer.as_ref().map_or(("", None), |answer| (&answer.text, answer.readings.as_deref()));
            match common.format {
                Format::Text => report.print_line([text]),
                Format::Json => report.print_json(&Object {
                    verdict: Verdict::on(line.number, &answer),
                    text,
                    tags,
                    column,
                }),
            }
        })
    })?;
    total.outcome()
}
