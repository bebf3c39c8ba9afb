//! Opens and runs unlc bundles, and reads and writes UNL documents.
//!
//! A [`Bundle`] is opened once and shared between threads. Each thread makes its own [`Analyzer`],
//! [`Generator`] or [`Translator`], which keeps its memory from one sentence to the next.
//!
//! ```no_run
//! let bundle = unlc_runtime::Bundle::open("demo.unlb")?;
//! let mut translator = bundle.translator("en", "es")?;
//! println!("{}", translator.translate("the old books")?.text);
//! # Ok::<(), unlc_runtime::Error>(())
//! ```

mod analyzer;
mod bits;
mod bundle;
mod chart;
mod error;
#[doc(hidden)]
pub mod format;
mod generator;
mod language;
mod limits;
mod machine;
mod markov;
mod morphology;
mod normalize;
mod numerals;
mod outcome;
#[doc(hidden)]
pub mod probe;
mod synset_numbers;
mod text_pattern;
pub mod trace;
mod translator;
pub mod tree;
pub mod unl;

pub use analyzer::Analyzer;
pub use bundle::{Bundle, SectionInfo};
pub use error::Error;
pub use generator::Generator;
pub use language::{Language, Origin};
pub use limits::{Limit, Limits};
pub use markov::{Halt, Rewriter, Rewritten, SchemeStep};
pub use morphology::{Inflected, Inflector, WordReading, WordTable};
pub use numerals::{Numeral, NumeralForm, Numerals};
pub use outcome::{Analysis, Shortfall, Wording};
pub use translator::Translator;
