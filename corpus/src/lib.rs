//! Tools for parallel text. They work for any language, and need no compiler.

pub mod score;
