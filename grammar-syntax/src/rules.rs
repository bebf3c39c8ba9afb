//! Rule files: N-rules, T-rules, D-rules and directives.
//!
//! `statements` cuts a file into statements and recovers from errors, `tokens` and `grammar` parse
//! one rule, and `print` writes a tree back.

mod directives;
mod print;
mod statements;
pub(crate) mod tokens;
mod tree;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, clippy::unwrap_used, clippy::panic)]
    grammar,
    "/rules/grammar.rs"
);

pub(crate) use statements::parse_rule_set;
pub use statements::{DEFAULT_NESTING, parse, parse_rule};
pub use tree::*;
