//! unlc's standard languages, compiled from the sources in this crate's folder.
//!
//! ```
//! let bundle = unlc_stdlib::bundle()?;
//! assert_eq!(bundle.numerals("en")?.parse("one hundred and five")?.value(), "105");
//! # Ok::<(), unlc_runtime::Error>(())
//! ```

use std::ops::Range;

use unlc_runtime::{Bundle, Error};

/// The bundle, and then the files. Only the pages that are read get loaded.
static PACK: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/pack"));
/// The bundle's size, and where each piece of a file lies.
static CONTENTS: (usize, &[(&str, Range<usize>)]) = include!(concat!(env!("OUT_DIR"), "/contents.rs"));

/// Opens the standard library, which is part of the program.
pub fn bundle() -> Result<Bundle, Error> {
    Bundle::from_bytes(&PACK[..CONTENTS.0])
}

/// Its sources and compiled units, to be collected into the compiler's `Library`.
pub fn files() -> impl Iterator<Item = (&'static str, &'static [u8])> {
    CONTENTS.1.iter().map(|(name, range)| (*name, &PACK[range.clone()]))
}
