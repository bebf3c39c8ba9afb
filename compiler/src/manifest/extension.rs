//! `extends`: a language's lists take in those of a standard language.

use std::sync::Arc;

use unlc_runtime::format::metadata::STANDARD_PREFIX;

use super::{Language, MANIFEST, Manifest};
use crate::finding::Finding;
use crate::loader::{Loader, Reference};
use crate::{Code, Source};

/// Completes the languages that extend another. `source` is the project's `unl.toml`.
pub fn extend(manifest: &mut Manifest, source: &Arc<Source>, loader: &mut Loader<'_>) {
    let Some(first) = manifest.languages.iter().find_map(|language| language.base.as_ref()) else { return };
    let file = Reference {
        name: format!("{STANDARD_PREFIX}{MANIFEST}"),
        from: Arc::clone(source),
        span: first.span,
    };
    let Some(standard_source) = loader.load(&file, None) else { return };
    let (standard, findings) = super::parse(&standard_source, loader.files);
    loader.report(&standard_source, findings);
    let codes: Vec<&str> = standard.languages.iter().map(|language| language.code.as_str()).collect();
    for language in &mut manifest.languages {
        let Some(base) = &language.base else { continue };
        match standard.languages.iter().find(|known| known.code == base.value) {
            Some(base) => language.inherit(base),
            None => {
                let message = format!("there is no standard language `{}`", base.value);
                let help = format!("the standard languages are {}", codes.join(", "));
                loader.report(
                    source,
                    [Finding::new(Code::BadManifest, base.span, message)
                        .help(help)
                        .suggest(&base.value, codes.iter().copied())],
                );
            }
        }
    }
    // Later limits override earlier ones.
    manifest.limits.splice(..0, standard.limits);
}

impl Language {
    fn inherit(&mut self, base: &Self) {
        // Here what comes first wins.
        self.dictionaries.extend_from_slice(&base.dictionaries);
        self.ontology.extend_from_slice(&base.ontology);
        // Here the standard files declare what the project's use, such as letters or the order of stages.
        let others = [
            (&mut self.tagset, &base.tagset),
            (&mut self.morphology, &base.morphology),
            (&mut self.schemes, &base.schemes),
            (&mut self.syntax, &base.syntax),
        ];
        for (own, inherited) in others.into_iter().chain(self.rules.iter_mut().zip(&base.rules)) {
            own.splice(..0, inherited.iter().cloned());
        }
        // A language has one pair of schemes for numerals, so the project's replace the standard ones.
        if self.numerals.is_empty() {
            self.numerals.clone_from(&base.numerals);
        }
        self.most_specific = self.most_specific.or(base.most_specific);
    }
}
