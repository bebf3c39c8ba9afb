//! A file's text, and the way between the editor's positions and the compiler's offsets.
//!
//! The editor counts UTF-16 units in the text as it was saved. The compiler counts bytes in a clean text, whose
//! lines end in `\n` and whose letters are composed.

use std::sync::OnceLock;

use gen_lsp_types::{Position, Range};
use unicode_segmentation::UnicodeSegmentation;
use unlc_syntax::Span;

pub struct Text {
    raw: String,
    digest: OnceLock<u128>,
    lines: OnceLock<Lines>,
}

struct Lines {
    /// `None` if the raw text is clean.
    clean: Option<String>,
    clean_starts: Vec<usize>,
    /// The editor's number for each clean line. It sees two line ends in `\r\r\n`, and the compiler one.
    numbers: Vec<u32>,
    raw_starts: Vec<usize>,
}

fn line_starts(text: &str) -> Vec<usize> {
    let ends =
        memchr::memchr2_iter(b'\n', b'\r', text.as_bytes()).filter(|&at| !text[at..].starts_with("\r\n"));
    [0].into_iter().chain(ends.map(|at| at + 1)).collect()
}

fn line<'a>(text: &'a str, starts: &[usize], number: usize) -> &'a str {
    let start = |number: usize| starts.get(number).copied().unwrap_or(text.len());
    text[start(number)..start(number + 1)].trim_end_matches(['\r', '\n'])
}

fn units(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.encode_utf16().count() }
}

/// The bytes that so many units take. A column past the end means the end.
fn bytes_for(line: &str, column: u32) -> usize {
    let mut left = column as usize;
    line.find(|c: char| left.checked_sub(c.len_utf16()).map(|rest| left = rest).is_none())
        .unwrap_or(line.len())
}

/// The places that a raw line and its clean form have in common, as offsets in each.
fn boundaries(raw: &str) -> impl Iterator<Item = (usize, usize)> {
    let steps = raw.graphemes(true).scan((0, 0), |(in_raw, in_clean), letter| {
        let is_stray_mark = *in_clean == 0 && letter == "\u{feff}";
        *in_raw += letter.len();
        *in_clean += if is_stray_mark { 0 } else { unlc_text::compose(letter).len() };
        Some((*in_raw, *in_clean))
    });
    [(0, 0)].into_iter().chain(steps)
}

impl Text {
    pub fn new(raw: String) -> Self {
        Self { raw, digest: OnceLock::new(), lines: OnceLock::new() }
    }

    pub fn raw(&self) -> &str {
        &self.raw
    }

    pub fn clean(&self) -> &str {
        self.lines().clean.as_deref().unwrap_or(&self.raw)
    }

    pub fn digest(&self) -> u128 {
        *self.digest.get_or_init(|| unlc_compiler::digest(self.raw.as_bytes()))
    }

    fn lines(&self) -> &Lines {
        self.lines.get_or_init(|| {
            let (clean, raw_starts) = (unlc_text::clean(self.raw.clone()), line_starts(&self.raw));
            let is_doubled =
                |start: usize| self.raw[..start].ends_with('\r') && self.raw[start..].starts_with("\r\n");
            let numbers =
                (0..).zip(&raw_starts).filter(|&(_, &start)| !is_doubled(start)).map(|line| line.0).collect();
            Lines {
                clean_starts: line_starts(&clean),
                clean: (clean != self.raw).then_some(clean),
                numbers,
                raw_starts,
            }
        })
    }

    /// The text with a range replaced.
    pub fn edited(&self, range: Range, new: &str) -> Self {
        let starts = line_starts(&self.raw);
        let [start, end] = [range.start, range.end].map(|Position { line: number, character }| {
            let inside = |start| start + bytes_for(line(&self.raw, &starts, number as usize), character);
            starts.get(number as usize).map_or(self.raw.len(), inside)
        });
        Self::new([&self.raw[..start], new, &self.raw[end.max(start)..]].concat())
    }

    /// The number, from 0, of the clean line that holds an offset.
    pub fn line_number(&self, offset: usize) -> usize {
        self.lines().clean_starts.partition_point(|&start| start <= offset) - 1
    }

    /// A clean line, without its end.
    pub fn line(&self, number: usize) -> Span {
        let starts = &self.lines().clean_starts;
        let start = starts.get(number).copied().unwrap_or(self.clean().len());
        Span::new(start, start + line(self.clean(), starts, number).len())
    }

    pub fn line_at(&self, offset: usize) -> Span {
        self.line(self.line_number(offset))
    }

    /// The raw and the clean form of a line, and the editor's number for it.
    fn forms(&self, number: usize) -> (&str, &str, u32) {
        let Lines { numbers, raw_starts, .. } = self.lines();
        let shown = numbers.get(number).or(numbers.last()).copied().unwrap_or_default();
        (line(&self.raw, raw_starts, shown as usize), &self.clean()[self.line(number).range()], shown)
    }

    pub fn position(&self, offset: usize) -> Position {
        let number = self.line_number(offset);
        let ((raw, clean, shown), column) = (self.forms(number), offset - self.line(number).start);
        let length = if self.lines().clean.is_none() || raw == clean {
            raw.floor_char_boundary(column)
        } else {
            boundaries(raw).take_while(|place| place.1 <= column).last().map_or(0, |place| place.0)
        };
        Position::new(shown, units(&raw[..length]) as u32)
    }

    pub fn offset(&self, position: Position) -> usize {
        let Lines { numbers, raw_starts, .. } = self.lines();
        if position.line as usize >= raw_starts.len() {
            return self.clean().len();
        }
        let number = numbers.partition_point(|&shown| shown <= position.line) - 1;
        let (raw, clean, _) = self.forms(number);
        let mut column = bytes_for(raw, position.character);
        if raw != clean {
            column = boundaries(raw).take_while(|place| place.0 <= column).last().map_or(0, |place| place.1);
        }
        self.line(number).start + clean.floor_char_boundary(column)
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    pub fn span(&self, range: Range) -> Span {
        Span::new(self.offset(range.start), self.offset(range.end.max(range.start)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_count_the_units_that_the_editor_sees() {
        for (raw, line, character) in [
            ("ж Ա x", 0, 4),
            ("a\r\n𝜆𝜆x", 1, 4),
            ("a\rb\rи\u{306}e\u{301} x", 2, 5),
            ("a\r\r\nb\r\r\n x", 4, 1),
            ("\u{feff}a x", 0, 3),
        ] {
            let text = Text::new(raw.to_owned());
            let (offset, position) = (text.clean().find('x').unwrap(), Position::new(line, character));
            assert_eq!((text.position(offset), text.offset(position)), (position, offset), "{raw:?}");
        }
    }

    #[test]
    fn places_outside_the_text_mean_its_nearest_end() {
        let text = Text::new("a𝜆\r\nb".to_owned());
        let offsets =
            [(0, 2), (0, 99), (7, 0)].map(|(line, column)| text.offset(Position::new(line, column)));
        assert_eq!(offsets, [1, 5, 7]);
        assert_eq!(text.position(99), Position::new(1, 1));
        assert_eq!(text.edited(Range::new(Position::new(0, 99), Position::new(9, 0)), "!").raw(), "a𝜆!");
    }
}
