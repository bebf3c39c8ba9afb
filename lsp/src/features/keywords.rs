//! The words that each language reserves.

use unlc_syntax::ontology::LinkKind;
use unlc_syntax::{SourceKind, markov};

/// Those that start a statement.
pub fn leading(kind: SourceKind) -> Vec<&'static str> {
    let links = LinkKind::SPELLINGS.map(|link| link.0);
    match kind {
        SourceKind::Rules => vec!["allow", "include", "inflect", "match", "order", "rule", "space", "stage"],
        SourceKind::Normalization => vec!["allow", "include", "rule"],
        SourceKind::Tagset => vec!["relations", "tags"],
        SourceKind::Morphology => vec!["accept", "harmony", "let", "letters", "paradigm", "stems", "word"],
        SourceKind::Markov | SourceKind::FullMarkov => [&markov::DECLARATIONS[..], &["columns"]].concat(),
        SourceKind::Ontology => {
            [&["domain", "grammatical_attribute", "language", "marker", "synset"][..], &links].concat()
        }
        SourceKind::Phrases => {
            vec!["attached", "category", "fragments", "start", "unrestricted", "weight", "whole"]
        }
        SourceKind::Dictionary | SourceKind::Examples | SourceKind::Document | SourceKind::Manifest => {
            Vec::new()
        }
    }
}

pub const IN_CHAINS: [&str; 6] = ["first", "if", "inherited", "none", "or", "same"];
pub const IN_CONDITIONS: [&str; 8] = ["and", "any", "ends", "has", "is", "lemma", "not", "starts"];
pub const IN_ROWS: [&str; 5] = ["in", "nothing", "stop", "unchanged", "where"];
pub const TASKS: [&str; 8] =
    ["analyze", "generate", "inflect", "lemmatize", "parse", "spell", "translate", "tree"];
