//! Aligns the cells and the comments of neighbouring lines.

use std::iter::repeat_n;

use unicode_width::UnicodeWidthStr;

/// A line that is already wider does not move a column, so one huge line cannot blow up the file.
const LAST_COLUMN: usize = 400;

const BLANKS_BEFORE_COMMENT: usize = 2;

pub struct Line<'a> {
    /// The comment lines and empty lines before it.
    pub above: String,
    /// With its indentation, but without the blanks at its stops.
    pub code: String,
    pub stops: Vec<Stop>,
    pub comment: &'a str,
    /// Whether its statement starts on an earlier line.
    pub continues: bool,
    /// Only lines of one grid share columns.
    pub grid: usize,
}

/// The place in a line's code where a cell starts.
pub struct Stop {
    pub at: usize,
    /// The fewest blanks before the cell.
    pub least: usize,
    /// Whether it asks for alignment. One stop of a column is enough.
    pub is_aligned: bool,
}

impl Line<'_> {
    /// Whether nothing in it, or below it, is aligned with the lines above.
    pub fn stands_apart(&self) -> bool {
        let follows_empty_line = self.above.starts_with('\n') || self.above.contains("\n\n");
        follows_empty_line || !self.continues && self.stops.is_empty() && self.comment.is_empty()
    }
}

/// Puts the blanks at the stops, and those before the comment, into each line's code.
pub fn align(lines: &mut [Line<'_>]) {
    let share_cells =
        |a: &Line<'_>, b: &Line<'_>| a.grid == b.grid && !a.stops.is_empty() && !b.stops.is_empty();
    lines.chunk_by_mut(share_cells).for_each(align_cells);
    lines
        .chunk_by_mut(|a, b| b.continues || !a.comment.is_empty() && !b.comment.is_empty())
        .for_each(align_comments);
}

fn widest(widths: impl Iterator<Item = usize>) -> usize {
    widths.filter(|&width| width <= LAST_COLUMN).max().unwrap_or(0)
}

fn align_cells(lines: &mut [Line<'_>]) {
    // Each line that has cells left, with its code as it was and the width that is written so far.
    let mut rows: Vec<(&mut Line<'_>, String, usize)> = Vec::new();
    for line in lines {
        let Some(first) = line.stops.first() else { continue };
        let whole = line.code.clone();
        line.code.truncate(first.at);
        let width = line.code.width();
        rows.push((line, whole, width));
    }
    let mut column = 0;
    while !rows.is_empty() {
        let is_aligned = rows.iter().any(|(line, ..)| line.stops[column].is_aligned);
        let edge = if is_aligned { widest(rows.iter().map(|&(.., width)| width)) } else { 0 };
        rows.retain_mut(|(line, whole, width)| {
            let (stop, next) = (&line.stops[column], line.stops.get(column + 1));
            let cell = &whole[stop.at..next.map_or(whole.len(), |next| next.at)];
            let blanks = edge.saturating_sub(*width) + stop.least;
            line.code.extend(repeat_n(' ', blanks).chain(cell.chars()));
            *width += blanks + cell.width();
            next.is_some()
        });
        column += 1;
    }
}

fn align_comments(lines: &mut [Line<'_>]) {
    let edge = widest(lines.iter().filter(|line| !line.comment.is_empty()).map(|line| line.code.width()));
    for line in lines.iter_mut().filter(|line| !line.comment.is_empty()) {
        line.code.extend(repeat_n(' ', edge.saturating_sub(line.code.width()) + BLANKS_BEFORE_COMMENT));
    }
}
