//! The debugger: the tree of a sentence's paths, the sources behind its result, and checked changes to them.
//!
//! [`explore`] and [`blame`] need only a bundle. Whatever changes sources goes through a [`Workshop`], which
//! compiles them in memory and never writes a file.
//!
//! ```
//! use unlc_compiler::{MemoryFiles, Options};
//! use unlc_workbench::debug::{Effort, Goal, Sentence, Workshop, repair};
//!
//! let files = MemoryFiles::default()
//!     .with("unl.toml", "[language.xx]\ndictionaries = ['words.dic']\ngeneration = ['out.rules']")
//!     .with("words.dic", r#"[dog]{}"dog"(N)<xx,0,0>;"#)
//!     .with("out.rules", r#"(N,@pl):=(-@pl,0>"z");"#);
//! let mut workshop = Workshop::open(&files, Options::default())?;
//! let sentence = Sentence::generation("xx", "[W]dog.@pl[/W]".parse()?);
//! let repairs = repair(&mut workshop, &sentence, &Goal::new(&sentence, "dogs")?, Effort::default())?;
//! assert!(repairs[0].change.diff(str::to_owned).contains(r#"+(N,@pl):=(-@pl,0>"s");"#));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod blame;
mod change;
mod correction;
mod error;
mod explore;
mod flaws;
mod goal;
mod layout;
mod learn;
mod mistakes;
mod repair;
mod sentence;
mod walk;
mod workshop;

pub use blame::{Culprit, Influence, Part, SourceRole, blame};
pub use change::Change;
pub use correction::Correction;
pub use error::Error;
pub use explore::{Bounds, Departure, Exploration, Leaf, Strategy, explore};
pub use goal::{Goal, Score};
pub use learn::{Lesson, LessonNode, Mark, Preference, promote};
pub use mistakes::ErrorKind;
pub use repair::{Effort, Reach, Repair, Round, repair, repair_all};
pub use sentence::{Output, Sentence};
pub use walk::{Choice, Token, Treatment, Walk};
pub use workshop::{Examples, SavedFile, Stored, Trial, Workshop};
