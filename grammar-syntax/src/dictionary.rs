//! Dictionary entries: `[headword]{id}"uw"(features)<language,frequency,priority>; comment`.
//!
//! Headwords are never escaped and files have millions of lines, so this is a line scanner that
//! borrows from the text and builds no tree for the file.

mod features;
mod print;
mod scan;

use crate::rules::RuleSet;
use crate::{At, SyntaxError};

#[derive(Clone, Debug, PartialEq)]
pub struct Entry<'a> {
    pub headword: At<Headword<'a>>,
    pub id: &'a str,
    /// `None` in a dictionary of words alone, which has no UW field.
    pub uw: Option<At<Form<'a>>>,
    pub features: Vec<At<Feature<'a>>>,
    pub language: &'a str,
    pub frequency: u16,
    pub priority: u16,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form<'a> {
    Literal(&'a str),
    Regex(&'a str),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Headword<'a> {
    Whole(Form<'a>),
    /// `[[bring] [back]]`: each part with the text that stands before it.
    Parts(Vec<(&'a str, Form<'a>)>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Feature<'a> {
    Tag(&'a str),
    Pair(&'a str, &'a str),
    RuleSet(RuleSet),
    /// `#01(…)`: the features of one part of the headword.
    Part(u32, Vec<At<Feature<'a>>>),
}

/// One line that is neither blank nor a comment.
#[derive(Debug)]
pub struct Line<'a> {
    /// The line's number, from 1.
    pub number: usize,
    pub entry: Result<At<Entry<'a>>, SyntaxError>,
    /// Slips that have only one reading, and were read that way.
    pub slips: Vec<SyntaxError>,
}

/// Scans a dictionary whose lines end in `\n`.
pub fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let mut next_start = 0;
    text.split('\n').enumerate().filter_map(move |(index, line)| {
        let (start, end) =
            (next_start + line.len() - line.trim_start().len(), next_start + line.trim_end().len());
        next_start += line.len() + 1;
        if start >= end || text[start..].starts_with(';') {
            return None;
        }
        let mut scanner = scan::Scanner { text: &text[..end], at: start, slips: Vec::new() };
        let entry = scanner.entry();
        Some(Line { number: index + 1, entry, slips: scanner.slips })
    })
}
