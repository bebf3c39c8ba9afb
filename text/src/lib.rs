//! Turns the bytes that people save into clean text.
//!
//! Every file and stream that unlc reads passes through this crate, so a byte-order mark, UTF-16,
//! CRLF or decomposed letters give the same result everywhere.

mod compose;
mod encoding;
mod file;
mod lines;

pub use compose::compose;
pub use encoding::{Encoding, UnknownEncoding};
pub use file::{Decoded, Remark, Saved, clean, decode};
pub use lines::{Line, LineError, LineReader};
