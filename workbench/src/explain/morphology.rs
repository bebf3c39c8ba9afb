//! Morphology files: declarations, stems, and the definitions in a paradigm or a word.

mod chains;

use unlc_syntax::lines::Name;
use unlc_syntax::morphology::{self, Definition, Paradigm, Statement, Stem, Target};
use unlc_syntax::{At, Span};

use super::Collector;
use super::prose::{all, code, codes, counted, quoted, when};

pub(super) fn explain(text: &str, collector: &mut Collector<'_>) {
    let file = morphology::parse(text);
    let parameters = |name: &Name| {
        let declared = file.statements.iter().find_map(|statement| match &statement.value {
            Statement::Paradigm(paradigm) if paradigm.name == *name => Some(&paradigm.parameters[..]),
            _ => None,
        });
        declared.unwrap_or_default()
    };
    for At { value: statement, span } in &file.statements {
        let through =
            |last: Option<&Name>| Span::new(span.start, last.map_or(0, |last| last.span.end).max(span.end));
        match statement {
            Statement::Letters(class, members) => collector.offer(through(members.last()), || {
                format!("**The class** {} holds {}.", code(class), all(codes(members)))
            }),
            Statement::Harmony(name, choices) => {
                collector.offer(through(choices.last().map(|last| &last.1)), || harmony(name, choices))
            }
            Statement::Accept { typed, written } => collector.offer(through(Some(written)), || {
                format!(
                    "**Analysis** also finds a form with {} typed for every {}.",
                    quoted(typed),
                    quoted(written)
                )
            }),
            Statement::Let(definition) => {
                offer_definitions(text, std::slice::from_ref(definition), collector)
            }
            Statement::Paradigm(paradigm) => {
                collector.offer(*span, || heading(paradigm));
                offer_definitions(text, &paradigm.body, collector);
            }
            Statement::Stems { paradigm, stems, overrides } => {
                let but = when(!overrides.is_empty(), ", except as the lines below say");
                collector.offer(*span, || match &stems[..] {
                    [only] => stem(only, paradigm, parameters(paradigm), but),
                    _ => format!(
                        "**The paradigm** {} inflects these {}.",
                        code(paradigm),
                        counted(stems.len(), "lemma")
                    ),
                });
                for one in stems {
                    collector.offer(stem_span(text, one), || stem(one, paradigm, parameters(paradigm), but));
                }
                offer_definitions(text, overrides, collector);
            }
        }
    }
}

fn harmony(name: &str, choices: &[(String, Name)]) -> String {
    let texts =
        choices.iter().map(|(text, class)| format!("{} after a letter of {}", quoted(text), code(class)));
    format!(
        "**In a suffix**, {} is {}. The word's last letter of these classes decides, and without one it is {}.",
        code(&format!("{{{name}}}")),
        all(texts),
        quoted(choices.last().map_or("", |last| &last.0))
    )
}

fn heading(Paradigm { name, parameters, parent, tags, .. }: &Paradigm) -> String {
    let mut words = format!("**The paradigm** {} makes the forms of a word from its lemma.", code(name));
    if let Some(parent) = parent {
        words += &format!(" It inherits from {} whatever it does not define.", code(parent));
    }
    if let Some(tags) = tags {
        words += &format!(" Every form has {}.", code(tags));
    }
    if !parameters.is_empty() {
        words += &format!(" A stem may give its own {} in brackets.", all(codes(parameters)));
    }
    words
}

fn stem_span(text: &str, stem: &Stem) -> Span {
    let end = stem.arguments.last().unwrap_or(&stem.lemma).span.end;
    let is_closed = text.get(end..).is_some_and(|rest| rest.starts_with(')'));
    Span::new(stem.lemma.span.start, end + usize::from(is_closed))
}

/// `parameters` is empty if the paradigm is in another file.
fn stem(stem: &Stem, paradigm: &str, parameters: &[Name], but: &str) -> String {
    let given = stem.arguments.iter().enumerate().filter(|(_, word)| word.value != "_").map(|(at, word)| {
        let parameter = parameters.get(at).map_or(format!("parameter {}", at + 1), |name| code(name));
        format!("{} as {parameter}", quoted(word))
    });
    let given = all(given);
    let with = when(!given.is_empty(), ", with ");
    format!(
        "**The lemma** {} is inflected by the paradigm {}{with}{given}{but}.",
        quoted(&stem.lemma),
        code(paradigm)
    )
}

fn offer_definitions(text: &str, definitions: &[Definition], collector: &mut Collector<'_>) {
    for definition in definitions {
        collector.offer(definition_span(text, definition), || chains::words(definition));
    }
}

/// The tree has no span for a definition. It is the line of its target and the `|` lines below.
fn definition_span(text: &str, definition: &Definition) -> Span {
    let target = match &definition.target {
        Target::Chain(name) => name.span,
        Target::Cells(cells) => cells.span,
    };
    let line_start = text[..target.start].rfind('\n').map_or(0, |at| at + 1);
    let (mut at, mut end) = (line_start, target.end);
    for line in text[line_start..].split_inclusive('\n') {
        let code = without_comment(line).trim_end();
        if at == line_start || code.trim_start().starts_with('|') {
            end = at + code.len();
        } else if !code.is_empty() {
            break;
        }
        at += line.len();
    }
    Span::new(text.len() - text[line_start..].trim_start().len(), end)
}

fn without_comment(line: &str) -> &str {
    let (mut is_quoted, mut is_escaped) = (false, false);
    let starts_comment = |c| {
        is_quoted ^= c == '"' && !is_escaped;
        is_escaped = is_quoted && c == '\\' && !is_escaped;
        c == '#' && !is_quoted
    };
    &line[..line.find(starts_comment).unwrap_or(line.len())]
}
