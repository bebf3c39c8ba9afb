//! Decodes a whole file.

use std::borrow::Cow;

use crate::compose;
use crate::encoding::{Encoding, Signature, transcode};

/// A file as text: composed, with `\n` line ends and no byte-order mark.
#[derive(Debug)]
#[non_exhaustive]
pub struct Decoded {
    /// The text. Bytes that could not be decoded stand as U+FFFD.
    pub text: String,
    /// What the user should be told about the encoding, if anything.
    pub remark: Option<Remark>,
}

/// Something unusual about a file's encoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remark {
    /// The file is not Unicode, and this code page was guessed.
    Guessed(Encoding),
    /// The file has bytes that are invalid in this encoding.
    Invalid(Encoding),
    /// The file is UTF-32, which is not read.
    Utf32,
}

/// Decodes a file. `legacy` is used only if the file is not Unicode, so that old and new files can
/// stand in one project.
pub fn decode(bytes: Vec<u8>, legacy: Option<Encoding>) -> Decoded {
    let Saved { text, remark, .. } = Saved::read(bytes, legacy);
    Decoded { text: clean(text), remark }
}

/// A file as an editor shows it, with what it takes to save it in the same way again.
#[derive(Debug)]
pub struct Saved {
    /// The text, with its own line ends and combining marks, but no byte-order mark.
    pub text: String,
    /// What the user should be told about the encoding, if anything.
    pub remark: Option<Remark>,
    encoding: Encoding,
    mark: Vec<u8>,
}

impl Saved {
    /// Decodes as [`decode`] does, but does not [`clean`].
    pub fn read(mut bytes: Vec<u8>, legacy: Option<Encoding>) -> Self {
        let (mut remark, mut mark) = (None, Vec::new());
        let encoding = match Signature::of(&bytes) {
            Signature::Utf32 => {
                return Self {
                    text: String::new(),
                    remark: Some(Remark::Utf32),
                    encoding: Encoding::UTF_8,
                    mark,
                };
            }
            Signature::Marked { encoding, mark_length } => {
                mark.extend(bytes.drain(..mark_length));
                encoding
            }
            Signature::None if str::from_utf8(&bytes).is_ok() => Encoding::UTF_8,
            Signature::None => legacy.unwrap_or_else(|| {
                if is_mostly_utf8(&bytes) {
                    return Encoding::UTF_8;
                }
                let guess = Encoding::guess(&bytes);
                remark = Some(Remark::Guessed(guess));
                guess
            }),
        };
        if encoding != Encoding::UTF_8 {
            let mut utf8 = Vec::with_capacity(bytes.len());
            transcode(&mut encoding.0.new_decoder_without_bom_handling(), &bytes, true, &mut utf8);
            bytes = utf8;
        }
        let text = String::from_utf8(bytes).unwrap_or_else(|error| {
            remark = Some(Remark::Invalid(encoding));
            String::from_utf8_lossy(error.as_bytes()).into_owned()
        });
        Self { text, remark, encoding, mark }
    }

    /// The line end that the file uses first.
    pub fn line_end(text: &str) -> &'static str {
        match text.find(['\r', '\n']).map(|at| &text[at..]) {
            Some(rest) if rest.trim_start_matches('\r').starts_with('\n') && rest.starts_with('\r') => "\r\n",
            Some(rest) if rest.starts_with('\r') => "\r",
            _ => "\n",
        }
    }

    /// The bytes of a clean text in this file's encoding and line ends. `None` if a character would be lost.
    pub fn encode(&self, text: &str) -> Option<Vec<u8>> {
        self.encode_as_is(&text.replace('\n', Self::line_end(&self.text)))
    }

    /// The same for a text that has its line ends already.
    pub fn encode_as_is(&self, text: &str) -> Option<Vec<u8>> {
        let mut bytes = self.mark.clone();
        if self.encoding.0 == encoding_rs::UTF_16LE {
            bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes));
        } else if self.encoding.0 == encoding_rs::UTF_16BE {
            bytes.extend(text.encode_utf16().flat_map(u16::to_be_bytes));
        } else {
            let (encoded, _, has_gaps) = self.encoding.0.encode(text);
            bytes.extend_from_slice((!has_gaps).then_some(&encoded)?);
        }
        matches!(self.remark, None | Some(Remark::Guessed(_))).then_some(bytes)
    }
}

/// Tells a UTF-8 file with a few bad bytes from a file in a legacy code page.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut good, mut bad) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        good += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        bad += chunk.invalid().len();
    }
    good >= bad
}

/// Gives a text `\n` line ends and composed letters, and drops stray byte-order marks.
pub fn clean(mut text: String) -> String {
    if text.contains('\r') {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    // Files that were joined keep a mark at each seam, and DOS editors end a file with Ctrl-Z.
    if text.contains("\n\u{feff}") {
        text = text.replace("\n\u{feff}", "\n");
    }
    text.truncate(text.trim_end_matches('\u{1a}').len());
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    match compose(&text) {
        Cow::Owned(composed) => composed,
        Cow::Borrowed(_) => text,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const CLEAN: &str = "один чай\nдва слова\n";

    #[test]
    fn saved_forms_give_the_clean_text() {
        let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
        for bytes in [
            format!("\u{feff}{CLEAN}").into_bytes(),
            CLEAN.replace('\n', "\r\n").into_bytes(),
            CLEAN.replace('\n', "\r").into_bytes(),
            CLEAN.replace('й', "и\u{306}").into_bytes(),
            utf16(&format!("\u{feff}{CLEAN}"), u16::to_be_bytes),
            utf16(CLEAN, u16::to_le_bytes),
        ] {
            let decoded = decode(bytes, None);
            assert_eq!((decoded.text.as_str(), decoded.remark), (CLEAN, None));
        }
    }

    #[test]
    fn a_code_page_is_named_unless_it_was_given() {
        let bytes = encoding_rs::WINDOWS_1251.encode(CLEAN).0.into_owned();
        let page = "windows-1251".parse().unwrap();
        let guessed = decode(bytes.clone(), None);
        assert_eq!((guessed.text.as_str(), guessed.remark), (CLEAN, Some(Remark::Guessed(page))));
        assert_eq!(decode(bytes, Some(page)).remark, None);
        assert_eq!(decode(CLEAN.into(), Some(page)).text, CLEAN);
    }

    #[test]
    fn a_file_is_saved_as_it_was_read_or_not_at_all() {
        let crlf = CLEAN.replace('\n', "\r\n");
        let page = encoding_rs::WINDOWS_1251.encode(&crlf).0.into_owned();
        let utf16 = format!("\u{feff}{crlf}").encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in
            [format!("\u{feff}{CLEAN}").into(), CLEAN.replace('\n', "\r").into(), page.clone(), utf16]
        {
            assert_eq!(Saved::read(Vec::clone(&bytes), None).encode(CLEAN), Some(bytes));
        }
        assert_eq!(Saved::read(page, None).encode("λ"), None);
        assert_eq!(Saved::read([CLEAN.as_bytes(), b"\xe9"].concat(), None).encode(CLEAN), None);
    }

    #[test]
    fn one_bad_byte_does_not_turn_utf8_into_a_code_page() {
        let decoded = decode([CLEAN.as_bytes(), b"\xe9"].concat(), None);
        assert_eq!(decoded.text, format!("{CLEAN}\u{fffd}"));
        assert_eq!(decoded.remark, Some(Remark::Invalid(Encoding::UTF_8)));
    }
}
