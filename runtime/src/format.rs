//! The bundle format, shared with the compiler that writes it. `docs/bundle-format.md` describes it.
#![allow(missing_docs)]

pub mod affix;
pub mod automaton;
pub mod container;
pub mod dictionary;
pub mod disassemble;
pub mod entry;
pub mod expressions;
mod indexed;
mod key_index;
pub mod metadata;
pub mod morphology;
pub mod ontology;
pub mod op;
pub mod pattern;
pub mod program;
pub mod scheme;
pub mod step;
pub mod syntax;
pub mod wire;
