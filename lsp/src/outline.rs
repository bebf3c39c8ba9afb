//! The statements of a file as a tree, for its symbols and its folds.

use gen_lsp_types::SymbolKind;
use unlc_runtime::unl::DocumentReader;
use unlc_syntax::dictionary::Form;
use unlc_syntax::rules::{Directive, StatementKind};
use unlc_syntax::{
    SourceKind, Span, dictionary, examples, markov, morphology, ontology, phrases, rules, survey,
};

use crate::project::File;

/// An editor cannot show more, and a dictionary may have millions.
const MOST_ENTRIES: usize = 20_000;
const LONGEST_LABEL: usize = 80;

pub struct Part {
    pub label: String,
    pub detail: Option<String>,
    pub kind: SymbolKind,
    /// The text that names it.
    pub head: Span,
    pub span: Span,
    pub children: Vec<Part>,
}

/// Headings hold statements, and statements their members.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Heading,
    Statement,
    Member,
}

/// The starts of the parts, in order. Each lasts until the next of its level or a higher one.
struct Marks<'a> {
    file: &'a File,
    all: Vec<(Level, usize, Option<Part>)>,
}

impl Marks<'_> {
    fn add(&mut self, level: Level, kind: SymbolKind, head: Span, detail: Option<&str>) {
        let line = self.file.text.line_at(head.start);
        let head = Span::new(head.start, head.end.min(line.end));
        let label: String = self.file.source()[head.range()].trim().chars().take(LONGEST_LABEL).collect();
        let (detail, children) = (detail.map(str::to_owned), Vec::new());
        let part = (!label.is_empty()).then_some(Part { label, detail, kind, head, span: line, children });
        self.all.push((level, line.start, part));
    }

    fn statement(&mut self, kind: SymbolKind, head: Span) {
        self.add(Level::Statement, kind, head, None);
    }

    /// A statement that is no symbol still ends the one before it.
    fn skip(&mut self, span: Span) {
        self.all.push((Level::Statement, self.file.text.line_at(span.start).start, None));
    }
}

pub fn of(file: &File, nesting: usize) -> Vec<Part> {
    let (text, mut marks) = (file.source(), Marks { file, all: Vec::new() });
    match file.kind() {
        SourceKind::Dictionary => return entries(text).take(MOST_ENTRIES).collect(),
        SourceKind::Rules | SourceKind::Normalization | SourceKind::Tagset => in_rules(&mut marks, nesting),
        SourceKind::Morphology => in_morphology(&mut marks),
        SourceKind::Markov | SourceKind::FullMarkov => in_markov(&mut marks),
        SourceKind::Ontology => in_ontology(&mut marks),
        SourceKind::Phrases => in_phrases(&mut marks),
        SourceKind::Examples => in_examples(&mut marks),
        SourceKind::Document => {
            for sentence in DocumentReader::sentences(text) {
                marks.add(
                    Level::Statement,
                    SymbolKind::Object,
                    file.text.line(sentence.line - 1),
                    sentence.source(),
                );
            }
        }
        SourceKind::Manifest => {}
    }
    marks.all.sort_by_key(|mark| mark.1);
    nest(marks.all, text, &survey::comments(text, file.kind(), nesting))
}

fn nest(marks: Vec<(Level, usize, Option<Part>)>, text: &str, comments: &[Span]) -> Vec<Part> {
    // The comments before a statement belong to it, and not to the one before.
    let end_before = |mut at: usize| loop {
        at = text[..at].trim_end().len();
        match comments.binary_search_by_key(&at, |comment| comment.end) {
            Ok(found) => at = comments[found].start,
            Err(_) => return at,
        }
    };
    let (mut top, mut open) = (Vec::new(), Vec::<(Level, Part)>::new());
    for (level, start, part) in marks.into_iter().chain([(Level::Heading, text.len(), None)]) {
        while let Some((_, mut done)) = open.pop_if(|(other, _)| *other >= level) {
            done.span.end = end_before(start).max(done.head.end);
            open.last_mut().map_or(&mut top, |(_, parent)| &mut parent.children).push(done);
        }
        open.extend(part.map(|part| (level, part)));
    }
    top
}

fn entries(text: &str) -> impl Iterator<Item = Part> {
    dictionary::lines(text).filter_map(|line| line.entry.ok()).map(|entry| Part {
        label: text[entry.headword.span.range()].to_owned(),
        detail: entry.uw.as_deref().map(Form::to_string),
        kind: SymbolKind::String,
        head: entry.headword.span,
        span: entry.span,
        children: Vec::new(),
    })
}

fn in_rules(marks: &mut Marks<'_>, nesting: usize) {
    for statement in rules::parse(marks.file.source(), nesting).statements {
        match &statement.kind {
            StatementKind::Rule(rule) => marks
                .statement(SymbolKind::Function, rule.name.as_ref().map_or(statement.span, |name| name.span)),
            StatementKind::Directive(Directive::Stage(name)) => {
                marks.add(Level::Heading, SymbolKind::Namespace, name.span, Some("stage"))
            }
            StatementKind::Directive(Directive::Include(path)) => {
                marks.statement(SymbolKind::File, path.span)
            }
            StatementKind::Directive(Directive::Step(_)) => {
                marks.statement(SymbolKind::Event, statement.span)
            }
            StatementKind::Directive(Directive::Tags { attribute, .. }) => {
                marks.statement(SymbolKind::Enum, attribute.as_ref().map_or(statement.span, |name| name.span))
            }
            StatementKind::Directive(Directive::Relations(_)) => {
                marks.statement(SymbolKind::Enum, statement.span)
            }
            StatementKind::Directive(Directive::Allow(_)) | StatementKind::Invalid => {
                marks.skip(statement.span)
            }
            StatementKind::Comment => {}
        }
    }
}

fn in_morphology(marks: &mut Marks<'_>) {
    use morphology::{Statement, Target};
    let head = |definition: &morphology::Definition| match &definition.target {
        Target::Chain(name) => (SymbolKind::Function, name.span),
        Target::Cells(cells) => (SymbolKind::Field, cells.span),
    };
    for statement in morphology::parse(marks.file.source()).statements {
        let ((kind, span), body) = match &statement.value {
            Statement::Letters(name, _) | Statement::Harmony(name, _) => {
                ((SymbolKind::Constant, name.span), &[][..])
            }
            Statement::Accept { .. } => ((SymbolKind::Constant, statement.span), &[][..]),
            Statement::Let(definition) => (head(definition), &[][..]),
            Statement::Paradigm(paradigm) => ((SymbolKind::Class, paradigm.name.span), &paradigm.body[..]),
            Statement::Stems { overrides, .. } => ((SymbolKind::Array, statement.span), &overrides[..]),
        };
        marks.statement(kind, span);
        body.iter().map(head).for_each(|(kind, span)| marks.add(Level::Member, kind, span, None));
    }
}

fn in_markov(marks: &mut Marks<'_>) {
    use markov::Statement;
    for statement in markov::parse_as(marks.file.source(), marks.file.kind()).statements {
        match &statement.value {
            Statement::Scheme(name) => {
                marks.add(Level::Heading, SymbolKind::Namespace, name.span, Some("scheme"))
            }
            Statement::Table(table, _) => marks.statement(SymbolKind::Array, table.name.span),
            Statement::Values(name, _) | Statement::Alphabet(name, _) => {
                marks.statement(SymbolKind::Enum, name.span)
            }
            Statement::Include(path) => marks.statement(SymbolKind::File, path.span),
            Statement::Row(_) => marks.statement(SymbolKind::Function, statement.span),
            _ => marks.statement(SymbolKind::Constant, statement.span),
        }
    }
}

fn in_ontology(marks: &mut Marks<'_>) {
    use ontology::Statement;
    for statement in ontology::parse(marks.file.source()).statements {
        match &statement.value {
            Statement::Domain(name) => {
                marks.add(Level::Heading, SymbolKind::Namespace, name.span, Some("domain"))
            }
            Statement::Attribute { name, .. } => marks.statement(SymbolKind::Property, name.span),
            Statement::Synset(synset) => {
                let description = synset.description.as_ref().map(|text| text.as_str());
                marks.add(Level::Statement, SymbolKind::Class, synset.name.span, description);
            }
            _ => marks.skip(statement.span),
        }
    }
}

fn in_phrases(marks: &mut Marks<'_>) {
    let text = marks.file.source();
    for statement in phrases::parse(text).statements {
        match &statement.value {
            phrases::Statement::Category { letter, .. } => marks.statement(SymbolKind::Enum, letter.span),
            phrases::Statement::Rule(rule) => {
                let first = rule.alternatives.first().map(|alternative| &text[alternative.span.range()]);
                marks.add(Level::Statement, SymbolKind::Struct, rule.parent.name.span, first);
            }
            _ => marks.skip(statement.span),
        }
    }
}

fn in_examples(marks: &mut Marks<'_>) {
    let text = marks.file.source();
    for (span, _) in survey::placed_lines(text).filter(|(_, line)| line.trim_start().starts_with('[')) {
        marks.add(Level::Heading, SymbolKind::Namespace, span, None);
    }
    for example in examples::parse(text).examples {
        marks.statement(SymbolKind::Method, marks.file.text.line(example.line - 1));
    }
}
