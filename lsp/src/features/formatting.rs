//! Formats a file as `unlc fmt` would.

use gen_lsp_types::TextEdit;
use unlc_syntax::Span;

use super::{Context, InDocument};

/// A broken file is left alone without a word, since its errors are marked and saving should not nag.
pub fn format(context: &Context, params: InDocument) -> Option<Vec<TextEdit>> {
    let (project, file) = context.file(&params.text_document.uri)?;
    let old = file.source();
    let new = unlc_syntax::format::format(old, file.kind(), project.listing.nesting).ok()?;
    let same = |(a, b): (&str, &str)| (a == b).then_some(a.len());
    let start: usize = old.split_inclusive('\n').zip(new.split_inclusive('\n')).map_while(same).sum();
    let [old_rest, new_rest] = [old, &new].map(|text| text[start..].split_inclusive('\n').rev());
    let kept: usize = old_rest.zip(new_rest).map_while(same).sum();
    let edit =
        (old != new).then(|| file.edit(Span::new(start, old.len() - kept), &new[start..new.len() - kept]));
    Some(edit.into_iter().collect())
}
