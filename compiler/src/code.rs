//! The stable names of diagnostics. `docs/diagnostics.md` explains each.

use serde::{Deserialize, Serialize};

/// What to do about a lint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Level {
    /// Say nothing.
    Allow,
    /// Report a warning. This is every lint's default.
    Warn,
    /// Report an error.
    Deny,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Error,
    /// An error in one rule or entry, which a build can leave out.
    Malformed,
    Lint,
}

macro_rules! codes {
    ($($variant:ident $name:literal $kind:ident)*) => {
        /// The kind of a diagnostic.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum Code {
            $(#[doc = concat!("`", $name, "`")] $variant),*
        }

        const TABLE: &[(Code, &str, Kind)] = &[$((Code::$variant, $name, Kind::$kind)),*];
    };
}

codes! {
    UnreadableFile "unreadable-file" Error
    BadEncoding "bad-encoding" Error
    BadManifest "bad-manifest" Error
    UnknownKey "unknown-key" Error
    Unsupported "unsupported" Error
    IncludeCycle "include-cycle" Error
    MisplacedDirective "misplaced-directive" Error
    UnknownLint "unknown-lint" Error
    DuplicateName "duplicate-name" Error
    UndeclaredTag "undeclared-tag" Error
    MalformedExample "malformed-example" Error
    MissingScheme "missing-scheme" Error
    InheritanceCycle "inheritance-cycle" Error
    HypernymCycle "hypernym-cycle" Error
    MergeConflict "merge-conflict" Error
    UnexpectedText "unexpected-text" Malformed
    UnbalancedBracket "unbalanced-bracket" Malformed
    MissingTerminator "missing-terminator" Malformed
    TooComplex "too-complex" Malformed
    MalformedEntry "malformed-entry" Malformed
    MalformedRule "malformed-rule" Malformed
    BadRegex "bad-regex" Malformed
    UnknownName "unknown-name" Malformed
    InapplicableChain "inapplicable-chain" Malformed
    IrreversibleChain "irreversible-chain" Malformed
    RematchesOwnResult "rematches-own-result" Lint
    ShadowedRule "shadowed-rule" Lint
    UnreachableRule "unreachable-rule" Lint
    TagNeverProduced "tag-never-produced" Lint
    UnboundIndex "unbound-index" Lint
    RepeatedIndex "repeated-index" Lint
    DuplicateEntry "duplicate-entry" Lint
    UnknownRelation "unknown-relation" Lint
    UnknownAttribute "unknown-attribute" Lint
    IgnoredItem "ignored-item" Lint
    OverlappingClauses "overlapping-clauses" Lint
    RuleInComment "rule-in-comment" Lint
    EntrySlip "entry-slip" Lint
    GuessedEncoding "guessed-encoding" Lint
    RepeatedLine "repeated-line" Lint
    IgnoredLine "ignored-line" Lint
    UnmatchedArgument "unmatched-argument" Lint
    UntiedAttribute "untied-attribute" Lint
    UnknownLanguage "unknown-language" Lint
    UnknownHead "unknown-head" Lint
}

impl Code {
    /// Every code.
    pub fn all() -> impl Iterator<Item = Self> {
        TABLE.iter().map(|row| row.0)
    }

    /// The name that is printed, and that allows or denies a lint.
    pub fn name(self) -> &'static str {
        TABLE[self as usize].1
    }

    /// Whether it can be allowed or denied.
    pub fn is_lint(self) -> bool {
        TABLE[self as usize].2 == Kind::Lint
    }

    /// The lint with this name.
    pub fn lint_named(name: &str) -> Option<Self> {
        Self::all().find(|code| code.is_lint() && code.name() == name)
    }

    pub(crate) fn lint_names() -> impl Iterator<Item = &'static str> {
        Self::all().filter(|code| code.is_lint()).map(Self::name)
    }

    pub(crate) fn can_be_skipped(self) -> bool {
        TABLE[self as usize].2 == Kind::Malformed
    }
}
