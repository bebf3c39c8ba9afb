use std::fs;
use std::path::{Path, PathBuf};

use unlc_compiler::MANIFEST;
use unlc_text::{Encoding, Remark};
use unlc_workbench::induce::{self, Row};

use crate::commands::new;
use crate::failure::{Failure, Outcome, tell};
use crate::project::Project;

/// A table in another format is wrong in every line, and these many show why.
const MOST_ERRORS: usize = 20;

#[derive(clap::Args)]
pub struct Args {
    /// Rows of a lemma, a form and tags, with tabs between them, as UniMorph has
    #[arg(value_name = "TABLE")]
    table: PathBuf,
    /// The code to give the language
    #[arg(long, value_name = "L", value_parser = language_code)]
    lang: String,
    /// A folder for the project, new or empty
    #[arg(long, short, value_name = "DIR")]
    output: PathBuf,
    /// Go on without the lines that are no rows, and list each
    #[arg(long)]
    skip_invalid: bool,
    /// The table's code page, if it is not Unicode
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
}

fn language_code(code: &str) -> Result<String, &'static str> {
    unlc_compiler::check_language_code(code).map(|()| code.to_owned())
}

pub fn run(args: &Args) -> Outcome {
    new::check_empty(&args.output)?;
    let rows = rows(args)?;
    let induced = induce::induce(&rows).map_err(|sparse| {
        let message = format!(
            "its {} rows are too few to fill {} forms from; is the third column the tags?",
            rows.len(),
            sparse.forms
        );
        Failure::at(&args.table, message)
    })?;
    let manifest = format!(
        "name = \"{0}\"\n\n[language.\"{0}\"]\nmorphology = [\"paradigms.morph\", \"stems.morph\"]\n",
        args.lang
    );
    let files =
        [(MANIFEST, &manifest), ("paradigms.morph", &induced.paradigms), ("stems.morph", &induced.stems)];
    fs::create_dir_all(&args.output)
        .and_then(|()| files.iter().try_for_each(|(name, text)| fs::write(args.output.join(name), text)))
        .map_err(|error| Failure::at(&args.output, error))?;
    verify(args, &rows)?;
    tell(format_args!(
        "Created {}, which gives every row. Rows: {}; stems: {}; paradigms: {}; stems with rules of their own: {}.\n",
        args.output.display(),
        rows.len(),
        induced.stem_count,
        induced.paradigm_count,
        induced.irregular_count
    ));
    Ok(())
}

fn rows(args: &Args) -> Outcome<Vec<Row>> {
    let path: &Path = &args.table;
    let decoded = unlc_text::decode(fs::read(path).map_err(|error| Failure::at(path, error))?, args.encoding);
    match decoded.remark {
        None => {}
        Some(Remark::Guessed(encoding)) => {
            tell(format_args!(
                "warning: {}: it is not UTF-8, and was read as {encoding}; --encoding names another\n",
                path.display()
            ));
        }
        Some(Remark::Invalid(encoding)) => {
            return Err(Failure::at(path, format!("it is not valid {encoding}")));
        }
        Some(Remark::Utf32) => return Err(Failure::at(path, "it is UTF-32; save it as UTF-8")),
    }
    let (rows, errors) = induce::read_table(&decoded.text);
    let (level, listed) =
        if args.skip_invalid { ("warning: skipped", errors.len()) } else { ("error", MOST_ERRORS) };
    for error in errors.iter().take(listed) {
        tell(format_args!("{level}: {}: line {}: {}\n", path.display(), error.line, error.message));
    }
    if !errors.is_empty() && !args.skip_invalid {
        return Err(Failure::at(
            path,
            format!("{} of its lines are no rows; --skip-invalid leaves them out", errors.len()),
        ));
    }
    if rows.is_empty() { Err(Failure::at(path, "the table has no rows")) } else { Ok(rows) }
}

/// Builds what was written, and holds it against the table.
fn verify(args: &Args, rows: &[Row]) -> Outcome {
    let bundle = Project::find(Some(&args.output), "it was just written")?.bundle()?;
    let mut inflector = bundle.inflector(&args.lang)?;
    let is_missed = |row: &&Row| {
        !inflector.inflect(&row.lemma, &row.tags).is_ok_and(|found| found.forms.contains(&row.form))
    };
    match rows.iter().find(is_missed) {
        Some(row) => Err(Failure::at(
            &args.table,
            format!("line {}: the project does not give `{}`, which is a fault in unlc", row.line, row.form),
        )),
        None => Ok(()),
    }
}
