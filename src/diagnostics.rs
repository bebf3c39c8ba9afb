//! Draws the compiler's diagnostics on standard error.

use std::collections::{BTreeMap, HashMap};
use std::fmt::{Debug, Display};
use std::io::{self, IsTerminal};
use std::ops::Range;

use codespan_reporting::{diagnostic as codespan, files, term};
use serde_json::json;
use unlc_compiler::{Diagnostic, Place, Severity, Source};

use crate::failure::tell;
use crate::project::Project;

/// How many warnings of one kind are drawn for one file.
const DRAWN_OF_A_KIND: usize = 5;
/// A diagnostic on a longer line is printed without its source.
const LONGEST_DRAWN_LINE: usize = 1000;
/// ariadne indexes a whole file first, so in a larger one the line is only quoted.
const LARGEST_DRAWN_FILE: usize = 4 << 20;

#[derive(Clone, Copy, Default, clap::Args)]
pub struct Style {
    /// How to print diagnostics
    #[arg(long, value_enum, value_name = "FORMAT", default_value_t)]
    message_format: Format,
    /// Draw every warning, and not only the first few of each kind in a file
    #[arg(long)]
    all_warnings: bool,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum Format {
    /// With the source text
    #[default]
    Human,
    /// One line each: file, line, column and message
    Short,
    /// One JSON object a line
    Json,
}

pub fn print(diagnostics: &[Diagnostic], project: &Project, style: Style) {
    let name = |place: &Place| project.path(place.source.name()).display().to_string();
    let (mut counts, mut sources) = (BTreeMap::new(), Drawable::default());
    for diagnostic in diagnostics {
        let count = counts.entry((diagnostic.place.source.name(), diagnostic.code)).or_insert(0);
        *count += usize::from(diagnostic.severity == Severity::Warning && !style.all_warnings);
        match style.message_format {
            Format::Human if *count > DRAWN_OF_A_KIND => {}
            Format::Human => tell(human(diagnostic, &name, &mut sources)),
            Format::Short => tell(short(diagnostic, &name(&diagnostic.place))),
            Format::Json => tell(format_args!("{}\n", as_json(diagnostic, &name))),
        }
    }
    if style.message_format == Format::Human && !diagnostics.is_empty() {
        for ((file, code), count) in counts.into_iter().filter(|&(_, count)| count > DRAWN_OF_A_KIND) {
            tell(format_args!(
                "{}: {} more of {} (see --all-warnings)\n",
                project.path(file).display(),
                count - DRAWN_OF_A_KIND,
                code.name()
            ));
        }
        let count =
            |severity| diagnostics.iter().filter(|diagnostic| diagnostic.severity == severity).count();
        let totals =
            [(Severity::Error, "errors"), (Severity::Skipped, "skipped"), (Severity::Warning, "warnings")];
        let totals = totals
            .iter()
            .filter(|total| count(total.0) > 0)
            .map(|&(severity, word)| format!("{word}: {}", count(severity)));
        tell(totals.collect::<Vec<_>>().join(", ") + "\n");
    }
}

fn message(diagnostic: &Diagnostic) -> String {
    let skipped = if diagnostic.severity == Severity::Skipped { "skipped: " } else { "" };
    format!("{skipped}{}", diagnostic.message)
}

/// The sources as ariadne draws them, each prepared once.
#[derive(Default)]
struct Drawable(HashMap<String, ariadne::Source>);

impl Drawable {
    fn add(&mut self, name: &str, source: &Source) {
        // ariadne would break lines at these too, and its line numbers would then differ from ours.
        let blank =
            |c: char| c.is_control() && !matches!(c, '\n' | '\t') || matches!(c, '\u{2028}' | '\u{2029}');
        let blanked = |c: char| {
            std::iter::repeat_n(if blank(c) { ' ' } else { c }, if blank(c) { c.len_utf8() } else { 1 })
        };
        let text = || source.text().chars().flat_map(blanked).chain([' ']).collect::<String>();
        self.0.entry(name.to_owned()).or_insert_with(|| text().into());
    }
}

impl ariadne::Cache<String> for &mut Drawable {
    type Storage = String;

    fn fetch(&mut self, name: &String) -> Result<&ariadne::Source, impl Debug> {
        self.0.get(name).ok_or("not prepared")
    }

    fn display<'a>(&self, name: &'a String) -> Option<impl Display + 'a> {
        Some(name)
    }
}

fn human(diagnostic: &Diagnostic, name: &dyn Fn(&Place) -> String, sources: &mut Drawable) -> String {
    let line_of = |place: &Place| place.source.line(place.source.line_at(place.span.start));
    if line_of(&diagnostic.place).len() > LONGEST_DRAWN_LINE {
        return short(diagnostic, &name(&diagnostic.place));
    }
    if diagnostic.place.source.text().len() > LARGEST_DRAWN_FILE {
        let line = &diagnostic.place.source.text()[line_of(&diagnostic.place)];
        return format!(
            "{}    {}\n",
            short(diagnostic, &name(&diagnostic.place)),
            line.replace(char::is_control, " ")
        );
    }
    let mut marked = |place: &Place| {
        sources.add(&name(place), &place.source);
        let end = place.span.end.min(line_of(place).end);
        (
            name(place),
            place.span.start
                ..end
                    .max(place.source.text().ceil_char_boundary(place.span.start + 1))
                    .max(place.span.start + 1),
        )
    };
    let (kind, colour) = match diagnostic.severity {
        Severity::Error => (ariadne::ReportKind::Error, ariadne::Color::Red),
        _ => (ariadne::ReportKind::Warning, ariadne::Color::Yellow),
    };
    let has_colour = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    let remark =
        diagnostic.suggestion.as_ref().map_or("here".to_owned(), |name| format!("did you mean `{name}`?"));
    let mut report = ariadne::Report::build(kind, marked(&diagnostic.place))
        .with_config(
            ariadne::Config::default().with_color(has_colour).with_index_type(ariadne::IndexType::Byte),
        )
        .with_code(diagnostic.code.name())
        .with_message(message(diagnostic))
        .with_label(ariadne::Label::new(marked(&diagnostic.place)).with_color(colour).with_message(remark));
    let related = diagnostic.related.iter().filter(|(place, _)| line_of(place).len() <= LONGEST_DRAWN_LINE);
    report.add_labels(
        related.map(|(place, remark)| ariadne::Label::new(marked(place)).with_message(remark).with_order(-1)),
    );
    report.with_helps(&diagnostic.help);
    let mut drawn = Vec::new();
    // Writing to memory cannot fail.
    _ = report.finish().write(sources, &mut drawn);
    String::from_utf8_lossy(&drawn).into_owned()
}

/// A source as codespan-reporting wants it, without indexing its lines again.
struct Named<'a>(&'a str, &'a Source);

impl<'a> files::Files<'a> for Named<'a> {
    type FileId = ();
    type Name = &'a str;
    type Source = &'a str;

    fn name(&self, (): ()) -> Result<&'a str, files::Error> {
        Ok(self.0)
    }

    fn source(&self, (): ()) -> Result<&'a str, files::Error> {
        Ok(self.1.text())
    }

    fn line_index(&self, (): (), offset: usize) -> Result<usize, files::Error> {
        Ok(self.1.line_at(offset) - 1)
    }

    fn line_range(&self, (): (), index: usize) -> Result<Range<usize>, files::Error> {
        Ok(self.1.line(index + 1))
    }
}

fn short(diagnostic: &Diagnostic, name: &str) -> String {
    let severity = if diagnostic.severity == Severity::Error {
        codespan::Severity::Error
    } else {
        codespan::Severity::Warning
    };
    let suggestion =
        diagnostic.suggestion.as_ref().map(|name| format!("; did you mean `{name}`?")).unwrap_or_default();
    let line = codespan::Diagnostic::new(severity)
        .with_code(diagnostic.code.name())
        .with_message(message(diagnostic) + &suggestion)
        .with_label(codespan::Label::primary((), diagnostic.place.span.clone()));
    let config = term::Config { display_style: term::DisplayStyle::Short, ..term::Config::default() };
    term::emit_into_string(&config, &Named(name, &diagnostic.place.source), &line)
        .unwrap_or_else(|_| message(diagnostic) + "\n")
}

fn as_json(diagnostic: &Diagnostic, name: &dyn Fn(&Place) -> String) -> serde_json::Value {
    let located = |place: &Place, message: &str| {
        let [(line, column), (end_line, end_column)] =
            [place.span.start, place.span.end].map(|offset| place.position(offset));
        json!({"file": name(place), "line": line, "column": column, "end_line": end_line, "end_column": end_column, "message": message})
    };
    let mut object = located(&diagnostic.place, &diagnostic.message);
    object["severity"] = format!("{:?}", diagnostic.severity).to_lowercase().into();
    object["code"] = diagnostic.code.name().into();
    object["help"] = json!(diagnostic.help);
    object["suggestion"] = json!(diagnostic.suggestion);
    object["related"] = json!(diagnostic.related.as_ref().map(|(place, remark)| located(place, remark)));
    object
}
