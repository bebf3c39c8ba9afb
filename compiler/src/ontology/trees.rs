//! The ontology files of a project, each parsed once for all the languages that list it.

use std::rc::Rc;
use std::sync::Arc;

use unlc_syntax::ontology::{self as syntax, File, Statement};
use unlc_text::Encoding;

use crate::Source;
use crate::finding::Finding;
use crate::loader::{Loader, Reference};
use crate::manifest::Language;

type Parsed = (Arc<Source>, Rc<File>);

#[derive(Default)]
pub struct Trees(Vec<((String, Option<Encoding>), Parsed)>);

impl Trees {
    /// A file as this language reads it. `None` means that an error was reported.
    pub(super) fn get(
        &mut self,
        file: &Reference,
        language: &Language,
        loader: &mut Loader<'_>,
    ) -> Option<Parsed> {
        let (source, tree) = self.parsed(file, language.encoding, loader)?;
        match language.base.as_ref().filter(|base| file.is_inherited() && base.value != language.code) {
            Some(base) => Some((source, Rc::new(with_codes_swapped(&tree, [base, &language.code])))),
            None => Some((source, tree)),
        }
    }

    fn parsed(
        &mut self,
        file: &Reference,
        encoding: Option<Encoding>,
        loader: &mut Loader<'_>,
    ) -> Option<Parsed> {
        let key = (file.name.clone(), encoding);
        if let Some((_, parsed)) = self.0.iter().find(|(known, _)| *known == key) {
            return Some(parsed.clone());
        }
        let source = loader.load(file, encoding)?;
        let mut tree = syntax::parse(source.text());
        loader.report(&source, tree.errors.drain(..).map(Finding::from));
        let parsed = (source, Rc::new(tree));
        self.0.push((key, parsed.clone()));
        Some(parsed)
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
