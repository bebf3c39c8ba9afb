//! Names and detects encodings.

use std::fmt;
use std::str::FromStr;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};

/// A byte that is never valid in UTF-8. It stands for input that could not be decoded.
pub(crate) const UNDECODABLE: u8 = 0xFF;

/// A character encoding, named as on the web: `utf-8`, `windows-1251`, `shift_jis` and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Encoding(pub(crate) &'static encoding_rs::Encoding);

/// A name that is no known encoding.
#[derive(Debug, thiserror::Error)]
#[error("unknown encoding `{0}`; names look like `utf-8`, `windows-1252` or `koi8-r`")]
pub struct UnknownEncoding(String);

impl FromStr for Encoding {
    type Err = UnknownEncoding;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        encoding_rs::Encoding::for_label_no_replacement(name.as_bytes())
            .map(Self)
            .ok_or_else(|| UnknownEncoding(name.to_owned()))
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.name().to_ascii_lowercase())
    }
}

/// What the first bytes of a file say about its encoding.
pub(crate) enum Signature {
    Marked { encoding: Encoding, mark_length: usize },
    Utf32,
    None,
}

impl Signature {
    pub(crate) fn of(start: &[u8]) -> Self {
        if start.starts_with(&[0xFF, 0xFE, 0, 0]) || start.starts_with(&[0, 0, 0xFE, 0xFF]) {
            return Self::Utf32;
        }
        if let Some((encoding, mark_length)) = encoding_rs::Encoding::for_bom(start) {
            return Self::Marked { encoding: Encoding(encoding), mark_length };
        }
        // Without a mark, UTF-16 shows in the high bytes of alphabetic scripts, which are all small.
        let sample = &start[..start.len().min(512) & !1];
        let is_high_byte = |parity: usize| {
            let bytes = || sample.iter().skip(parity).step_by(2);
            bytes().any(|&byte| byte == 0) && bytes().filter(|&&byte| byte < 9).count() * 4 > sample.len()
        };
        match (is_high_byte(0), is_high_byte(1)) {
            (false, true) => Self::Marked { encoding: Encoding(encoding_rs::UTF_16LE), mark_length: 0 },
            (true, false) => Self::Marked { encoding: Encoding(encoding_rs::UTF_16BE), mark_length: 0 },
            _ => Self::None,
        }
    }
}

impl Encoding {
    pub(crate) const UTF_8: Self = Self(encoding_rs::UTF_8);

    /// The likeliest legacy code page of bytes that are not UTF-8.
    pub(crate) fn guess(bytes: &[u8]) -> Self {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        let telling_lines = bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii());
        for line in telling_lines.take(5000) {
            detector.feed(line, false);
        }
        Self(detector.guess(None, Utf8Detection::Deny))
    }
}

/// Appends `input` to `output` as UTF-8, with [`UNDECODABLE`] for each bad sequence.
pub(crate) fn transcode(
    decoder: &mut encoding_rs::Decoder,
    mut input: &[u8],
    last: bool,
    output: &mut Vec<u8>,
) {
    let mut buffer = [0; 4096];
    loop {
        let (result, read, written) = decoder.decode_to_utf8_without_replacement(input, &mut buffer, last);
        output.extend_from_slice(&buffer[..written]);
        input = &input[read..];
        match result {
            encoding_rs::DecoderResult::InputEmpty => return,
            encoding_rs::DecoderResult::OutputFull => {}
            encoding_rs::DecoderResult::Malformed(..) => output.push(UNDECODABLE),
        }
    }
}
