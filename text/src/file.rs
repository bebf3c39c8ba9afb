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
pub fn decode(mut bytes: Vec<u8>, legacy: Option<Encoding>) -> Decoded {
    let mut remark = None;
    let encoding = match Signature::of(&bytes) {
        Signature::Utf32 => return Decoded { text: String::new(), remark: Some(Remark::Utf32) },
        Signature::Marked { encoding, mark_length } => {
            bytes.drain(..mark_length);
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
    Decoded { text: clean(text), remark }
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

fn clean(mut text: String) -> String {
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
    fn one_bad_byte_does_not_turn_utf8_into_a_code_page() {
        let decoded = decode([CLEAN.as_bytes(), b"\xe9"].concat(), None);
        assert_eq!(decoded.text, format!("{CLEAN}\u{fffd}"));
        assert_eq!(decoded.remark, Some(Remark::Invalid(Encoding::UTF_8)));
    }
}
