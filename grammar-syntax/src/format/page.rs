//! Puts pieces of the source on their lines, and keeps the comments between them.

use unicode_width::UnicodeWidthStr;

use super::columns::{self, Line, Stop};
use crate::Span;

/// One level of indentation.
pub const STEP: usize = 2;

/// Lines do not hang under a sign that stands further right.
const DEEPEST_HANG: usize = 80;

/// What parts a piece from the one before it on its line.
#[derive(Clone, Copy, PartialEq)]
pub enum Gap {
    None,
    Blank,
    /// A blank if the source has any, where the parser reads a meaning into it.
    Kept,
    /// At least so many blanks, up to a column that neighbouring lines share.
    Column(usize),
    /// A column if any of those lines has several blanks here, and otherwise a blank.
    ColumnOnRequest,
}

impl Gap {
    pub fn blank_unless(touches: bool) -> Self {
        if touches { Self::None } else { Self::Blank }
    }
}

pub struct Page<'a> {
    pub text: &'a str,
    /// Where the latest piece ends in `text`.
    read: usize,
    output: String,
    /// The lines whose columns may still move.
    pending: Vec<Line<'a>>,
    /// The line that is being written.
    line: Option<Line<'a>>,
    /// The indentation of a statement that has no piece yet.
    opening: Option<usize>,
    /// That of the latest statement, and of its further lines.
    indent: usize,
    hang: usize,
    grid: usize,
}

impl<'a> Page<'a> {
    pub fn new(text: &'a str) -> Self {
        let output = String::with_capacity(text.len());
        Self {
            text,
            read: 0,
            output,
            pending: Vec::new(),
            line: None,
            opening: None,
            indent: 0,
            hang: 0,
            grid: 0,
        }
    }

    pub fn source(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    /// The source from the latest piece up to `end`.
    pub fn unread_before(&self, end: usize) -> Span {
        Span::new(self.read, end)
    }

    /// The next piece starts a statement. Its further lines go one step deeper.
    pub fn start(&mut self, indent: usize) {
        self.opening = Some(indent);
    }

    /// The statement's further lines start under the last character so far.
    pub fn hang_here(&mut self) {
        let width = self.line.as_ref().map_or(0, |line| line.code.width());
        if (self.indent + STEP + 1..=DEEPEST_HANG).contains(&width) {
            self.hang = width - 1;
        }
    }

    /// The lines from here on share no columns with those above.
    pub fn start_grid(&mut self) {
        self.grid += 1;
    }

    /// Writes a piece. It starts a line if it does so in the source.
    pub fn put(&mut self, gap: Gap, piece: Span) {
        let (between, written) = (self.source(self.unread_before(piece.start)), self.source(piece));
        self.read = piece.end;
        let Some(line) = self.line.as_mut().filter(|_| !between.contains('\n')) else {
            return self.start_line(between, written);
        };
        let at = line.code.len();
        match gap {
            Gap::None => {}
            Gap::Kept if between.is_empty() => {}
            Gap::Column(least) => line.stops.push(Stop { at, least, is_aligned: true }),
            Gap::ColumnOnRequest if !line.continues => {
                line.stops.push(Stop { at, least: 1, is_aligned: between.chars().nth(1).is_some() });
            }
            Gap::Blank | Gap::Kept | Gap::ColumnOnRequest => line.code.push(' '),
        }
        line.code += written;
    }

    /// Writes pieces with the same gap before each, and passes over empty ones.
    pub fn put_each(&mut self, gap: Gap, pieces: impl IntoIterator<Item = Span>) {
        pieces.into_iter().filter(|piece| piece.start < piece.end).for_each(|piece| self.put(gap, piece));
    }

    /// Writes pieces after a blank, with a gap that depends on the text before and after it.
    pub fn put_spaced(
        &mut self,
        pieces: impl IntoIterator<Item = Span>,
        mut gap: impl FnMut(&str, &str) -> Gap,
    ) {
        let mut previous = None;
        for piece in pieces {
            let after = self.source(piece);
            self.put(previous.replace(after).map_or(Gap::Blank, |before| gap(before, after)), piece);
        }
    }

    pub fn finish(mut self) -> String {
        let comments = self.end_line(self.text[self.read..].trim_end(), 0);
        self.flush();
        self.output + &comments
    }

    fn start_line(&mut self, between: &'a str, written: &str) {
        let opening = self.opening.take();
        let indent = opening.unwrap_or(self.hang);
        let above = self.end_line(between.trim_end_matches(|c| c != '\n'), indent);
        if let Some(indent) = opening {
            (self.indent, self.hang) = (indent, indent + STEP);
        }
        let code = " ".repeat(indent) + written;
        let (continues, grid) = (opening.is_none(), self.grid);
        self.line = Some(Line { above, code, stops: Vec::new(), comment: "", continues, grid });
    }

    /// Ends the line with the comment that starts `rest`, and lays out the other lines of `rest`.
    fn end_line(&mut self, rest: &'a str, next_indent: usize) -> String {
        let mut lines = rest.split_terminator('\n');
        let Some(mut line) = self.line.take() else { return own_lines(lines, 0, 0).trim_start().to_owned() };
        line.comment = lines.next().unwrap_or_default().trim();
        if line.stands_apart() {
            self.flush();
        }
        self.pending.push(line);
        own_lines(lines, self.indent, next_indent)
    }

    fn flush(&mut self) {
        columns::align(&mut self.pending);
        for line in self.pending.drain(..) {
            self.output.extend([&line.above, &line.code, line.comment, "\n"]);
        }
    }
}

/// Comments are indented as the line below them is, but indented ones at the end of a body stay in it.
fn own_lines<'a>(lines: impl Iterator<Item = &'a str>, indent_above: usize, indent_below: usize) -> String {
    let mut laid_out = String::new();
    let (mut is_in_body, mut follows_empty) = (indent_below == 0, false);
    for line in lines {
        let comment = line.trim();
        if !comment.is_empty() {
            is_in_body &= line.starts_with(char::is_whitespace);
            let indent = " ".repeat(if is_in_body { indent_above } else { indent_below });
            laid_out.extend([&indent, comment, "\n"]);
        } else if !follows_empty {
            laid_out.push('\n');
        }
        follows_empty = comment.is_empty();
    }
    laid_out
}
