//! Decodes a stream line by line, in constant memory.

use std::io::{self, Read};
use std::ops::Range;

use compact_str::CompactString;

use crate::compose;
use crate::encoding::{Encoding, Signature, transcode};

const READ_SIZE: usize = 64 << 10;

/// One line of a stream, without its line end.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Line {
    /// The line's number, from 1.
    pub number: usize,
    /// The composed text, or why there is none. A short line, such as one word, needs no allocation.
    pub text: Result<CompactString, LineError>,
}

/// Why one line could not be read. The lines after it are unaffected.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LineError {
    /// The line has more bytes than this limit.
    #[error("the line is longer than {0} bytes (the limit `line`)")]
    TooLong(usize),
    /// The line is not UTF-8. One line is too little to act on a guess, so the guess is only named.
    #[error("the line is not UTF-8; it may be {0}: name its encoding with --encoding")]
    NotUtf8(Encoding),
    /// The line has bytes that the stream's encoding does not allow.
    #[error("the line is not valid {0}")]
    Invalid(Encoding),
}

/// Reads lines that end in LF, CRLF or CR.
pub struct LineReader<R> {
    source: R,
    encoding: Option<Encoding>,
    decoder: Option<encoding_rs::Decoder>,
    longest_line: usize,
    /// UTF-8 that is not yet handed out starts at `start`.
    buffer: Vec<u8>,
    start: usize,
    /// Just after the buffer's last line end.
    lines_end: usize,
    /// A copy of the buffer while that is small and valid. Checking it whole is quicker than line by line.
    checked: String,
    number: usize,
    started: bool,
    ended: bool,
    after_carriage_return: bool,
}

impl<R: Read> LineReader<R> {
    /// Reads `source` as `encoding`, or as UTF-8 if none is given. A byte-order mark overrides both.
    pub fn new(source: R, encoding: Option<Encoding>, longest_line: usize) -> Self {
        Self {
            source,
            encoding,
            decoder: None,
            longest_line,
            buffer: Vec::new(),
            start: 0,
            lines_end: 0,
            checked: String::new(),
            number: 0,
            started: false,
            ended: false,
            after_carriage_return: false,
        }
    }

    /// Whether the next line can be had without waiting for the source.
    pub fn is_ready(&self) -> bool {
        let is_line_feed_due = self.after_carriage_return && self.buffer.get(self.start) == Some(&b'\n');
        self.ended || self.start + usize::from(is_line_feed_due) < self.lines_end
    }

    /// The next line, or `None` at the end of the stream.
    #[inline]
    pub fn next_line(&mut self) -> io::Result<Option<Line>> {
        let mut searched = 0;
        let mut overlong = false;
        let length = loop {
            if self.after_carriage_return && self.start < self.buffer.len() {
                self.start += usize::from(self.buffer[self.start] == b'\n');
                self.after_carriage_return = false;
            }
            let rest = &self.buffer[self.start..];
            match memchr::memchr2(b'\n', b'\r', &rest[searched..]) {
                Some(offset) => break searched + offset,
                None if self.ended && rest.is_empty() && !overlong => return Ok(None),
                None if self.ended => break rest.len(),
                None if rest.len() > self.longest_line => {
                    (overlong, searched, self.start) = (true, 0, self.buffer.len());
                }
                None => searched = rest.len(),
            }
            self.fill()?;
        };
        let end = self.start + length;
        let text = if overlong || length > self.longest_line {
            Err(LineError::TooLong(self.longest_line))
        } else {
            self.text_of(self.start..end)
        };
        self.after_carriage_return = self.buffer.get(end) == Some(&b'\r');
        self.start = self.buffer.len().min(end + 1);
        self.number += 1;
        Ok(Some(Line { number: self.number, text }))
    }

    #[inline]
    fn text_of(&self, range: Range<usize>) -> Result<CompactString, LineError> {
        let bytes = &self.buffer[range.clone()];
        match (self.checked.get(range).map_or_else(|| str::from_utf8(bytes), Ok), self.encoding) {
            (Ok(text), _) if text.is_ascii() => Ok(text.into()),
            (Ok(text), _) => Ok(compose(text.trim_start_matches('\u{feff}')).into()),
            (Err(_), Some(encoding)) => Err(LineError::Invalid(encoding)),
            (Err(_), None) => Err(LineError::NotUtf8(Encoding::guess(bytes))),
        }
    }

    fn fill(&mut self) -> io::Result<()> {
        self.buffer.drain(..self.start);
        self.start = 0;
        let known = self.buffer.len();
        let mut raw = Vec::new();
        self.read_into(&mut raw)?;
        if !self.started {
            self.started = true;
            self.choose_decoder(&mut raw)?;
        }
        match &mut self.decoder {
            Some(decoder) => transcode(decoder, &raw, self.ended, &mut self.buffer),
            None => self.buffer.extend_from_slice(&raw),
        }
        self.lines_end = memchr::memrchr2(b'\n', b'\r', &self.buffer[known..]).map_or(0, |at| known + at + 1);
        self.checked.clear();
        if self.buffer.len() <= 2 * READ_SIZE {
            self.checked.push_str(str::from_utf8(&self.buffer[..self.lines_end]).unwrap_or_default());
        }
        Ok(())
    }

    fn read_into(&mut self, raw: &mut Vec<u8>) -> io::Result<()> {
        let filled = raw.len();
        raw.resize(filled + READ_SIZE, 0);
        let count = loop {
            match self.source.read(&mut raw[filled..]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => break result?,
            }
        };
        raw.truncate(filled + count);
        self.ended = count == 0;
        Ok(())
    }

    fn choose_decoder(&mut self, raw: &mut Vec<u8>) -> io::Result<()> {
        // A mark has up to four bytes, but someone at a terminal may have typed a shorter line.
        while raw.len() < 4 && !raw.ends_with(b"\n") && !self.ended {
            self.read_into(raw)?;
        }
        match Signature::of(raw) {
            Signature::Utf32 => return Err(io::Error::other("the text is UTF-32; save it as UTF-8")),
            Signature::Marked { encoding, mark_length } => {
                raw.drain(..mark_length);
                self.encoding = Some(encoding);
            }
            Signature::None => {}
        }
        let foreign = self.encoding.filter(|&encoding| encoding != Encoding::UTF_8);
        self.decoder = foreign.map(|encoding| encoding.0.new_decoder_without_bom_handling());
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    /// Hands out one byte at a time, as a slow pipe may.
    struct Trickle<'a>(&'a [u8]);

    impl Read for Trickle<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.0.read(&mut buffer[..1])
        }
    }

    fn lines(source: impl Read, limit: usize) -> Vec<Result<String, LineError>> {
        let mut reader = LineReader::new(source, None, limit);
        std::iter::from_fn(|| reader.next_line().unwrap()).map(|line| line.text.map(String::from)).collect()
    }

    #[test]
    fn a_bad_line_spares_its_neighbours() {
        let read = lines(Trickle(b"a\nmuch too long\ncaf\xe9 au\nz"), 8);
        assert!(
            matches!(&read[..], [Ok(a), Err(LineError::TooLong(8)), Err(LineError::NotUtf8(_)), Ok(z)] if a == "a" && z == "z")
        );
    }

    proptest! {
        #[test]
        fn every_line_end_and_encoding_reads_alike(
            clean in prop::collection::vec("[a-zж𝜆 ]{0,5}", 1..6),
            end in prop::sample::select(&["\n", "\r\n", "\r"]),
            utf16: bool,
        ) {
            let text = format!("\u{feff}{}{end}", clean.join(end));
            let bytes = if utf16 { text.encode_utf16().flat_map(u16::to_le_bytes).collect() } else { text.into_bytes() };
            let wanted: Vec<_> = clean.into_iter().map(Ok).collect();
            prop_assert_eq!(&lines(Trickle(&bytes), 100), &wanted);
            prop_assert_eq!(&lines(&bytes[..], 100), &wanted);
        }
    }
}
