//! The ontology files of a project, each parsed once for all the languages that list it.

use std::rc::Rc;
use std::sync::Arc;

use unlc_syntax::ontology::{self as syntax, File, Statement};

use crate::Source;
use crate::finding::Finding;
use crate::loader::{Loader, Reference};
use crate::manifest::Language;

/// A file as this language reads it. `None` means that an error was reported.
pub fn get(
    file: &Reference,
    language: &Language,
    loader: &mut Loader<'_>,
) -> Option<(Arc<Source>, Rc<File>)> {
    let parsed = loader.remembered((&file.name, language.encoding), (), |loader| {
        let source = loader.load(file, language.encoding)?;
        let mut tree = syntax::parse(source.text());
        loader.report(&source, tree.errors.drain(..).map(Finding::from));
        Some((source, Rc::new(tree)))
    });
    let (source, tree) = Option::clone(&parsed)?;
    match language.base.as_ref().filter(|base| file.is_inherited() && base.value != language.code) {
        Some(base) => Some((source, Rc::new(with_codes_swapped(&tree, [base, &language.code])))),
        None => Some((source, tree)),
    }
}

/// A dialect takes the standard lines of its base, and not those that happen to name its own code.
fn with_codes_swapped(tree: &File, codes: [&str; 2]) -> File {
    let mut statements = tree.statements.clone();
    let named = statements.iter_mut().flat_map(|statement| match &mut statement.value {
        Statement::Language(code) | Statement::Marker { language: code, .. } => vec![code],
        Statement::Synset(synset) => {
            synset.expressions.iter_mut().flat_map(|line| &mut line.value.language).collect()
        }
        _ => Vec::new(),
    });
    for code in named {
        if let Some(at) = codes.iter().position(|&known| known == code.value) {
            codes[1 - at].clone_into(&mut code.value);
        }
    }
    File { statements, errors: Vec::new() }
}
