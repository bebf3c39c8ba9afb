//! Checks a project's sources and compiles them to a bundle.
//!
//! Each dictionary and each rule file compiles to a unit of its own. A rule goes through `desugar`,
//! `expand` (one variant for each alternative), `resolve` (indexes and pairing) and `lower` (bytecode). `link`
//! joins the units, and `lints` looks across them.
//!
//! ```
//! use unlc_compiler::{MemoryFiles, Options, compile};
//!
//! let files = MemoryFiles::default()
//!     .with("unl.toml", "[language.xx]\ndictionaries = ['words.dic']")
//!     .with("words.dic", r#"[dog]{}"dog(icl>animal)"(N)<xx,0,0>;"#);
//! let output = compile(&files, &Options::default()).output.ok_or("the sources have errors")?;
//! let bundle = unlc_runtime::Bundle::from_bytes(output.to_bytes())?;
//! let sentences = bundle.analyzer("xx")?.analyze("dog")?;
//! assert_eq!(sentences[0].graph.nodes()[0].uw(), "dog(icl>animal)");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod alignment;
mod cache;
mod code;
mod components;
mod desugar;
mod diagnostic;
mod dictionary;
mod disk;
mod expand;
mod files;
mod finding;
mod formatting;
mod inventory;
mod library;
mod link;
mod lints;
mod listing;
mod loader;
mod lower;
mod manifest;
mod markov;
mod memory;
mod morphology;
mod ontology;
mod phrases;
mod project;
mod resolve;
mod rule_unit;
mod source;
mod spellings;
mod steps;
mod tagset;
#[doc(hidden)]
pub mod variant;

pub use code::{Code, Level};
pub use diagnostic::{Diagnostic, Severity};
pub use disk::{CACHE_FOLDER, list_on_disk, read_on_disk};
pub use files::{Files, MemoryFiles, digest};
pub use inventory::{is_known_attribute, is_known_relation};
pub use library::{Library, is_standard};
pub use manifest::{MANIFEST, check_language_code};
pub use project::{
    Compilation, Options, Output, SCHEME_LANGUAGE, Session, compile, compile_schemes, to_linear,
};
pub use source::{Place, Source};
#[doc(hidden)]
pub use {
    dictionary::split_attributes,
    files::relative_to,
    formatting::{Reformatted, format_file},
    inventory::{engine_relations, engine_tags_explained, known_attributes, known_relations},
    library::LIBRARY_UNITS,
    listing::{Listed, Listing, list},
    manifest::{LANGUAGE_KEYS, TOP_KEYS},
    markov::NUMERAL_MODEL,
    project::compile_standard,
    tagset::{check_attribute, check_relation},
};
