//! Users' text in messages.

use std::fmt::{self, Display, Formatter, Write};

/// A text in quotes. Unlike `{:?}`, it leaves combining marks as they are, which many scripts cannot be read without.
pub struct Quoted<T>(pub T);

impl<T: AsRef<str>> Display for Quoted<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for letter in self.0.as_ref().chars() {
            let is_hidden = letter.is_control() || letter.is_whitespace() && letter != ' ';
            match is_hidden || matches!(letter, '"' | '\\') {
                true => write!(f, "{}", letter.escape_default()),
                false => f.write_char(letter),
            }?;
        }
        f.write_char('"')
    }
}
