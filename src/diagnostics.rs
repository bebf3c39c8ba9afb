//! Draws the compiler's diagnostics on standard error.

use std::collections::BTreeMap;
use std::io::{self, IsTerminal};
use std::ops::Range;

use codespan_reporting::{diagnostic as codespan, files, term};
use serde_json::json;
use unlc_compiler::{Diagnostic, Place, Severity, Source};

use crate::failure::tell;
use crate::project::Project;

/// How many warnings of one kind are drawn for one file.
const DRAWN_OF_A_KIND: usize = 5;
/// How many characters of a long line are shown on either side of a place.
const CONTEXT: usize = 100;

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
    let mut counts = BTreeMap::new();
    for diagnostic in diagnostics {
        let count = counts.entry((diagnostic.place.source.name(), diagnostic.code)).or_insert(0);
        *count += usize::from(diagnostic.severity == Severity::Warning && !style.all_warnings);
        match style.message_format {
            Format::Human if *count > DRAWN_OF_A_KIND => {}
            Format::Human => tell(human(diagnostic, &name)),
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
    let suggestion =
        diagnostic.suggestion.as_ref().map(|name| format!("; did you mean `{name}`?")).unwrap_or_default();
    format!("{skipped}{}{suggestion}", diagnostic.message)
}

/// The line of a place, cut down if it is long, with the place's characters within it.
fn excerpt(place: &Place) -> (ariadne::Source, Range<usize>) {
    let text = place.source.text();
    let number = place.source.line_at(place.span.start);
    let line = place.source.line(number);
    let tail = |start: usize, end: usize| text[start..end].chars().take(CONTEXT);
    let end = place.span.end.min(line.end);
    let mut shown: Vec<char> = text[line.start..place.span.start].chars().rev().take(CONTEXT).collect();
    shown.reverse();
    let start = shown.len();
    shown.extend(tail(place.span.start, end));
    let span = start..shown.len().max(start + 1);
    shown.extend(tail(end, line.end).chain([' ']));
    let shown: String = shown
        .into_iter()
        .map(|c| if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}') { ' ' } else { c })
        .collect();
    (ariadne::Source::from(shown).with_display_line_offset(number - 1), span)
}

fn human(diagnostic: &Diagnostic, name: &dyn Fn(&Place) -> String) -> String {
    let has_colour = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    let (word, colour) = if diagnostic.severity == Severity::Error {
        ("error", ariadne::Color::Red)
    } else {
        ("warning", ariadne::Color::Yellow)
    };
    let heading = format!("{word}[{}]", diagnostic.code.name());
    let (file, (source, span)) = (name(&diagnostic.place), excerpt(&diagnostic.place));
    let (line, column) = diagnostic.place.position(diagnostic.place.span.start);
    let drawn_place = format!("{file}:{line}:{}", span.start + 1);
    let mut report =
        ariadne::Report::build(ariadne::ReportKind::Custom(&heading, colour), (&file, span.clone()))
            .with_config(ariadne::Config::default().with_color(has_colour))
            .with_message(message(diagnostic))
            .with_label(ariadne::Label::new((&file, span)).with_color(colour).with_message("here"));
    report.with_helps(&diagnostic.help);
    report.with_notes(diagnostic.related.as_ref().map(|(place, remark)| {
        let quoted: String = place.source.text()[place.span.clone()]
            .chars()
            .take_while(|c| !c.is_control())
            .take(CONTEXT)
            .collect();
        format!("{remark} is at {}:{}: {quoted}", name(place), place.position(place.span.start).0)
    }));
    let mut drawn = Vec::new();
    // Writing to memory cannot fail.
    _ = report.finish().write((&file, source), &mut drawn);
    let mut drawn =
        String::from_utf8_lossy(&drawn).replacen(&drawn_place, &format!("{file}:{line}:{column}"), 1);
    if !has_colour {
        // ariadne colours a heading of our own whatever the configuration says.
        let start = drawn.find(": ").unwrap_or(0);
        drawn.replace_range(..start, &heading);
    }
    drawn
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
    let line = codespan::Diagnostic::new(severity)
        .with_code(diagnostic.code.name())
        .with_message(message(diagnostic))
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
