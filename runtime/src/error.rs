//! What can go wrong when a bundle is opened or run.

use crate::format::wire::Damaged;
use crate::{Limit, Origin};

/// An error from opening or running a bundle.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file could not be read.
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// The bytes do not start as a bundle does.
    #[error("this is not a bundle; `unlc build` makes one")]
    NotABundle,
    /// The bundle is cut short or altered.
    #[error("the bundle is damaged; build it again, or copy it again")]
    Damaged,
    /// A later unlc wrote the bundle.
    #[error("the bundle is too new: it has number {found} for {part}, and this unlc reads up to {supported}")]
    #[non_exhaustive]
    TooNew {
        /// What is too new.
        part: &'static str,
        /// The number in the bundle.
        found: u32,
        /// The highest number that this runtime reads.
        supported: u32,
    },
    /// The bundle has no such language.
    #[error("there is no language `{code}`; the languages are: {}", available.join(", "))]
    #[non_exhaustive]
    UnknownLanguage {
        /// The code that was asked for.
        code: String,
        /// The codes that the bundle has.
        available: Vec<String>,
    },
    /// The language's ontology has no such domain.
    #[error("there is no domain `{name}`{}", if available.is_empty() { String::new() } else { format!("; the domains are: {}", available.join(", ")) })]
    #[non_exhaustive]
    UnknownDomain {
        /// The name that was asked for.
        name: String,
        /// The domains that it has.
        available: Vec<String>,
    },
    /// A sentence passed a limit.
    #[error("more than {value} {} (the limit `{}`){}", limit.unit(), limit.name(), listed("; the last rules to fire were", rules))]
    #[non_exhaustive]
    Limit {
        /// Which limit.
        limit: Limit,
        /// Its value.
        value: u64,
        /// The rules that fired last.
        rules: Vec<Origin>,
    },
    /// The rules brought a sentence back to a state that it was in before.
    #[error("the rules loop{}", listed("; the cycle is", rules))]
    #[non_exhaustive]
    Loop {
        /// The rules in the cycle.
        rules: Vec<Origin>,
    },
    /// A scope lies inside itself.
    #[error("a scope lies inside itself{}", listed(", because of", rule.as_slice()))]
    #[non_exhaustive]
    ScopeInsideItself {
        /// The rule that put it there, or `None` if the input graph did.
        rule: Option<Origin>,
    },
    /// The language lacks a part that was asked for.
    #[error("the language `{language}` has no {part}")]
    #[non_exhaustive]
    Lacks {
        /// Its code.
        language: String,
        /// What it lacks, such as `numerals`.
        part: String,
    },
    /// A rule of a Markov scheme could not be carried out.
    #[error("{problem}{}", listed(", in the rule", std::slice::from_ref(rule)))]
    #[non_exhaustive]
    Scheme {
        /// What went wrong.
        problem: String,
        /// The rule.
        rule: Box<Origin>,
    },
    /// A numeral, or a number in digits, is ill-formed.
    #[error("{}", misplaced(word))]
    #[non_exhaustive]
    Numeral {
        /// The wrong word. It is empty if more should have followed.
        word: String,
        /// Its bytes in the input, after letters are joined with their combining marks.
        span: std::ops::Range<usize>,
    },
    /// The language has no words for a number.
    #[error("the number is too large for this language, or its scheme has a gap: {problem}")]
    #[non_exhaustive]
    Unspellable {
        /// What is missing.
        problem: String,
    },
    /// No paradigm gives a lemma a form with these tags.
    #[error("`{lemma}` has no form `{tags}`{}", unknown_tag.as_ref().map_or(String::new(), |tag| format!("; no paradigm has the tag `{tag}`")))]
    #[non_exhaustive]
    NoForm {
        /// The lemma.
        lemma: String,
        /// The tags.
        tags: String,
        /// One of them that the language does not have at all.
        unknown_tag: Option<String>,
    },
    /// A tag means nothing for a language's numerals.
    #[error("the numerals of this language have no tag `{tag}`; {}", choices(known))]
    #[non_exhaustive]
    UnknownTag {
        /// The tag.
        tag: String,
        /// The tags that they have.
        known: Vec<String>,
    },
    /// Two tags belong to one category.
    #[error("the tags `{}` and `{}` exclude each other", tags[0], tags[1])]
    #[non_exhaustive]
    ConflictingTags {
        /// The two.
        tags: [String; 2],
    },
}

fn misplaced(word: &str) -> String {
    const LONGEST: usize = 80;
    match word.split_at(word.floor_char_boundary(LONGEST)) {
        ("", _) => "the number ends too soon".to_owned(),
        (start, rest) => {
            format!("`{start}{}` cannot stand here in a number", if rest.is_empty() { "" } else { "…" })
        }
    }
}

fn choices(tags: &[String]) -> String {
    if tags.is_empty() { "they have one form".to_owned() } else { format!("theirs are {}", tags.join(", ")) }
}

fn listed(lead: &str, rules: &[Origin]) -> String {
    if rules.is_empty() {
        return String::new();
    }
    rules.iter().fold(format!("{lead}:"), |text, rule| {
        format!("{text}\n  {rule}  {}", rule.excerpt()).trim_end().to_owned()
    })
}

impl From<Damaged> for Error {
    fn from(_: Damaged) -> Self {
        Self::Damaged
    }
}

/// An error inside the machine, before the rules at fault are named.
#[derive(Debug)]
pub(crate) enum Fault {
    Damaged,
    Limit(Limit),
    /// The last so many firings form a cycle.
    Loop(u32),
    ScopeInsideItself,
    /// An error of a Markov scheme, which has named its own rules.
    Named(Box<Error>),
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Named(Box::new(error))
    }
}

impl From<Damaged> for Fault {
    fn from(_: Damaged) -> Self {
        Self::Damaged
    }
}
