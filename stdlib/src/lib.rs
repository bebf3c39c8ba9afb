//! unlc's standard languages, compiled from the sources in this crate's folder.
//!
//! ```
//! let bundle = unlc_stdlib::bundle()?;
//! assert_eq!(bundle.numerals("en")?.parse("one hundred and five")?.value(), "105");
//! # Ok::<(), unlc_runtime::Error>(())
//! ```

use unlc_runtime::{Bundle, Error};

/// Opens the standard library, which is part of the program.
pub fn bundle() -> Result<Bundle, Error> {
    Bundle::from_bytes(include_bytes!(concat!(env!("OUT_DIR"), "/std.unlb")).as_slice())
}
