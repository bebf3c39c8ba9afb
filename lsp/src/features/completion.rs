//! Completion: `expectation` says what can stand at the cursor, and `candidates` which names there are.

mod candidates;
mod expectation;
mod unfinished;

use gen_lsp_types::{
    CompletionItem, CompletionItemKind, CompletionList, InsertReplaceEdit, MarkupContent, MarkupKind,
    Position, Range, TextDocumentPositionParams, TextEdit,
};
use rustc_hash::FxHashSet;
use unlc_syntax::{SourceKind, Span, survey};

use super::{Context, hover};
use crate::names::Kind;
use crate::project::File;
use candidates::Candidates;
use expectation::Wanted;

/// Beyond this the list is marked as incomplete, and the editor asks again after the next letter.
const MOST_ITEMS: usize = 1000;

fn item_kind(wanted: &Wanted<'_>) -> CompletionItemKind {
    match wanted {
        Wanted::Name(Kind::Relation | Kind::Chain | Kind::Scheme) => CompletionItemKind::Function,
        Wanted::Name(Kind::Attribute | Kind::Slot) => CompletionItemKind::Property,
        Wanted::Name(Kind::Concept | Kind::Paradigm) => CompletionItemKind::Class,
        Wanted::Name(Kind::Index) => CompletionItemKind::Variable,
        Wanted::Name(Kind::Word) => CompletionItemKind::Text,
        Wanted::Name(Kind::Path) => CompletionItemKind::File,
        Wanted::Name(Kind::Stage | Kind::Domain | Kind::Language) => CompletionItemKind::Module,
        Wanted::Name(Kind::Tag) | Wanted::ValueOf(_) => CompletionItemKind::EnumMember,
        Wanted::Name(_) => CompletionItemKind::Constant,
        Wanted::Keywords(_) | Wanted::StandardLanguage => CompletionItemKind::Keyword,
    }
}

fn is_in_comment(file: &File, offset: usize, nesting: usize) -> bool {
    let line = file.text.line_at(offset);
    let read = if file.kind() == SourceKind::Dictionary { line } else { file.whole() };
    let comments = survey::comments(&file.source()[read.range()], file.kind(), nesting);
    comments.iter().any(|comment| (line.start..offset).contains(&(read.start + comment.start)))
}

/// What an item replaces when it is inserted, and when it takes the place of the whole name.
fn ranges(file: &File, typed: Span, cursor: Position, is_uw: bool) -> [Range; 2] {
    let rest = &file.source()[typed.end..file.text.line_at(typed.end).end];
    let closing = |text: &str| {
        text.find(')').filter(|&at| !text[..at].contains(['"', ']', ' '])).map_or(0, |at| at + 1)
    };
    // An editor has already closed the bracket of a UW's constraints.
    let closed =
        if is_uw && unfinished::depth(&file.source()[typed.range()]) > 0 { closing(rest) } else { 0 };
    let mut whole = if closed > 0 {
        closed
    } else {
        rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len())
    };
    if is_uw && closed == 0 && rest[whole..].starts_with('(') {
        whole += closing(&rest[whole..]);
    }
    [closed, whole].map(|more| {
        Range::new(file.text.position(typed.start), file.text.position(typed.end + more).max(cursor))
    })
}

pub fn complete(context: &Context, place: TextDocumentPositionParams) -> Option<CompletionList> {
    let (project, file, offset) = context.cursor(&place)?;
    if is_in_comment(&file, offset, project.listing.nesting) {
        return None;
    }
    let expected = expectation::at(&file, offset, project.listing.nesting)?;
    let span = Span::new(offset - expected.typed.len(), offset);
    let source = Candidates { project: &project, file: &file, typed: span, statement: expected.statement };
    let (mut list, mut seen) = (CompletionList::default(), FxHashSet::default());
    for wanted in &expected.wanted {
        let [insert, replace] =
            ranges(&file, span, place.position, matches!(wanted, Wanted::Name(Kind::Concept)));
        let edit = |new_text: String| match context
            .client
            .can("/textDocument/completion/completionItem/insertReplaceSupport")
        {
            true => InsertReplaceEdit { new_text, insert, replace }.into(),
            false => TextEdit::new(insert, new_text).into(),
        };
        let (found, is_complete) = source.of(wanted);
        list.is_incomplete |= !is_complete;
        for (label, detail) in found.into_iter().filter(|found| seen.insert(found.0.clone())) {
            let meaning = if let Wanted::Name(kind) = wanted {
                hover::fixed_meaning(kind.namespace(), &label)
            } else {
                None
            };
            list.items.push(CompletionItem {
                kind: Some(item_kind(wanted)),
                detail,
                documentation: meaning
                    .map(|text| MarkupContent { kind: MarkupKind::Markdown, value: text.into() }.into()),
                sort_text: Some(format!("{:06}", list.items.len())),
                text_edit: Some(edit(label.clone())),
                label,
                ..CompletionItem::default()
            });
        }
    }
    if list.items.len() > MOST_ITEMS {
        let typed = expected.typed.to_lowercase();
        list.items.retain(|item| item.label.to_lowercase().starts_with(&typed));
        list.items.truncate(MOST_ITEMS);
        list.is_incomplete = true;
    }
    Some(list)
}
