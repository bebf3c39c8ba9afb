//! What a command needs of a language, so that a wrong call can list the languages that would do.

use unlc_runtime::{Bundle, Language};

use crate::failure::{Failure, Outcome};

#[derive(Clone, Copy)]
pub enum Job {
    Analysis,
    Generation,
    Parsing,
    Morphology,
    Numerals,
}

impl Job {
    fn part(self) -> &'static str {
        match self {
            Self::Analysis => "analysis grammar",
            Self::Generation => "generation grammar",
            Self::Parsing => "phrase grammar",
            Self::Morphology => "morphology",
            Self::Numerals => "numerals",
        }
    }

    /// A grammar that is being written may run before it has rules. A standard one would only mislead.
    fn suits(self, language: &Language, is_standard: bool) -> bool {
        match self {
            Self::Analysis => !is_standard || language.has_analysis(),
            Self::Generation => !is_standard || language.has_generation(),
            Self::Parsing => language.has_syntax(),
            Self::Morphology => language.has_morphology(),
            Self::Numerals => language.has_numerals(),
        }
    }

    pub fn check(self, code: &str, bundle: &Bundle, is_standard: bool) -> Outcome {
        let able = bundle.languages().iter().filter(|language| self.suits(language, is_standard));
        let able: Vec<&str> = able.map(Language::code).collect();
        if able.contains(&code) {
            return Ok(());
        }
        let (part, kind) = (self.part(), if is_standard { "standard language" } else { "language" });
        let problem = match bundle.language(code) {
            Ok(_) => format!("the {kind} `{code}` has no {part}"),
            Err(_) => format!("there is no {kind} `{code}`"),
        };
        let choice = match self {
            Self::Parsing if able.is_empty() && !is_standard => {
                "list one under `syntax` in unl.toml".to_owned()
            }
            _ if able.is_empty() => format!("no {kind} can do this"),
            _ => format!("the {kind}s that can do this are: {}", able.join(", ")),
        };
        let remedy = if is_standard {
            "\nto use a grammar of your own, run in its project or give --bundle"
        } else {
            ""
        };
        Err(Failure::WrongCall(format!("{problem}; {choice}{remedy}")))
    }
}
