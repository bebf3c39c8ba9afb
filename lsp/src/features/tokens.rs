//! Semantic tokens. They cover comments, strings and keywords too, for editors that have no grammar of ours.

use gen_lsp_types::{SemanticToken, SemanticTokens, SemanticTokensRangeParams};
use serde_json::{Value, json};
use unlc_syntax::{SourceKind, Span, markov, survey};

use super::{Context, InDocument, keywords};
use crate::names::{Kind, Role};
use crate::project::{File, Project};

/// A larger file is coloured only where the editor asks for a range.
const LARGEST_WHOLE: usize = 4 << 20;
/// Each position costs a walk along its line.
const LONGEST_LINE: usize = 20_000;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Style {
    Class,
    Comment,
    Decorator,
    EnumMember,
    Function,
    Keyword,
    Macro,
    Namespace,
    Parameter,
    Property,
    String,
    Struct,
    Type,
    TypeParameter,
}

/// In the order of [`Style`].
const TYPES: &str = "class comment decorator enumMember function keyword macro namespace parameter property string \
                     struct type typeParameter";

pub fn legend() -> Value {
    json!({"tokenTypes": TYPES.split(' ').collect::<Vec<_>>(), "tokenModifiers": ["declaration"]})
}

fn style_of(kind: Kind) -> Style {
    match kind {
        Kind::Tag | Kind::Value | Kind::Unsure(_) => Style::EnumMember,
        Kind::Phrase => Style::Struct,
        Kind::Relation | Kind::Chain | Kind::Scheme => Style::Function,
        Kind::Attribute => Style::Decorator,
        Kind::Concept => Style::Class,
        Kind::Word | Kind::Path => Style::String,
        Kind::Paradigm | Kind::Letters | Kind::Symbol => Style::Type,
        Kind::Index => Style::Parameter,
        Kind::Category | Kind::Harmony => Style::TypeParameter,
        Kind::Stage | Kind::Domain | Kind::Language => Style::Namespace,
        Kind::Rule | Kind::Lint => Style::Macro,
        Kind::Slot => Style::Property,
    }
}

pub fn in_document(context: &Context, params: InDocument) -> Option<SemanticTokens> {
    let (project, file) = context.file(&params.text_document.uri)?;
    (file.source().len() <= LARGEST_WHOLE).then(|| tokens(&project, &file, file.whole()))?
}

pub fn in_range(context: &Context, params: SemanticTokensRangeParams) -> Option<SemanticTokens> {
    let (project, file) = context.file(&params.text_document.uri)?;
    tokens(&project, &file, file.text.span(params.range))
}

/// A span, its type, and whether it is a declaration.
type Token = (Span, Style, bool);

fn tokens(project: &Project<'_>, file: &File, wanted: Span) -> Option<SemanticTokens> {
    let (source, kind) = (file.source(), Some(file.kind()).filter(|&kind| kind != SourceKind::Manifest)?);
    let lines = Span::new(file.text.line_at(wanted.start).start, file.text.line_at(wanted.end).end);
    // Only a dictionary's lines can be read apart.
    let read = if kind == SourceKind::Dictionary { lines } else { file.whole() };
    let comments = survey::comments(&source[read.range()], kind, project.listing.nesting).into_iter();
    let comments = comments
        .map(|span| (Span::new(read.start + span.start, read.start + span.end), Style::Comment, false));
    let names = project.names_in(file, lines).into_iter();
    let mut all: Vec<Token> =
        names.map(|name| (name.span, style_of(name.kind), name.role == Role::Declares)).collect();
    all.extend(comments.filter(|comment| lines.range().contains(&comment.0.start)));
    all.sort_unstable();
    let leading = keywords::leading(kind);
    if !(leading.is_empty() || kind == SourceKind::Markov && markov::is_plain(source)) {
        let between = between(source, lines, &all, &leading);
        all.extend(between);
        all.sort_unstable();
    }
    let (mut data, mut last, mut covered) = (Vec::new(), (0, 0), 0);
    for (span, token_type, is_declaration) in all {
        let line = file.text.line_at(span.start);
        if span.start < covered || span.end > line.end || line.range().len() > LONGEST_LINE {
            continue;
        }
        covered = span.end;
        let range = file.text.range(span);
        let (line, column) = (range.start.line, range.start.character);
        let delta = if line == last.0 { column - last.1 } else { column };
        let length = range.end.character - column;
        data.push(SemanticToken {
            delta_line: line - last.0,
            delta_start: delta,
            length,
            token_type: token_type as u32,
            token_modifiers_bitset: is_declaration.into(),
        });
        last = (line, column);
    }
    Some(SemanticTokens { result_id: None, data })
}

/// The keywords and strings in the text that the tokens leave.
fn between(source: &str, lines: Span, tokens: &[Token], leading: &[&str]) -> Vec<Token> {
    let starts = [lines.start].into_iter().chain(tokens.iter().map(|token| token.0.end));
    let ends = tokens.iter().map(|token| token.0.start).chain([lines.end]);
    let gaps = starts.zip(ends).filter_map(|(start, end)| source.get(start..end));
    let mut found = Vec::new();
    for (span, piece) in
        gaps.flat_map(|gap| gap.split('\n')).filter_map(|piece| Some((Span::of(piece, source)?, piece)))
    {
        let starts_line = span.start == 0 || source[..span.start].ends_with('\n');
        let word = piece
            .trim_start()
            .split([' ', '\t', '('])
            .next()
            .filter(|word| starts_line && leading.contains(word));
        found.extend(word.and_then(|word| Some((Span::of(word, source)?, Style::Keyword, false))));
        // A name may stand in quotes, and then this piece starts with the closing one.
        let mut rest = if starts_line { piece } else { piece.strip_prefix('"').unwrap_or(piece) };
        while let Some(quote) = rest.find('"').map(|at| &rest[at..])
            && let Some(length) = unlc_syntax::lines::quoted_length(quote)
        {
            found.extend(Span::of(&quote[..length], source).map(|span| (span, Style::String, false)));
            rest = &quote[length..];
        }
    }
    found
}
