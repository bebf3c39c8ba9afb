//! Runs patterns over text, for N-rules and for T-rules that split a node.

use std::ops::Range;
use std::sync::OnceLock;

use smallvec::SmallVec;

use crate::format::op::{Edge, Op};
use crate::format::pattern::{PatternCache, PatternSet};

// Edges stand in the text as bytes that UTF-8 never uses, so no input can forge one.
pub const BREAK: u8 = 0xFF;
/// A sentence break that took the place of a blank.
pub const BLANK_BREAK: u8 = 0xFE;
pub const SCOPE_HEAD: u8 = 0xFD;
pub const SCOPE_TAIL: u8 = 0xFC;

pub fn is_break(byte: u8) -> bool {
    byte >= BLANK_BREAK
}

pub fn is_edge(byte: u8) -> bool {
    byte >= SCOPE_TAIL
}

/// A program's regular expressions, each compiled when it is first tried.
pub struct Regexes(Vec<(String, OnceLock<Option<PatternSet>>)>);

impl Regexes {
    pub fn new(sources: Vec<String>) -> Self {
        Self(sources.into_iter().map(|source| (source, OnceLock::new())).collect())
    }

    /// The words of an expression such as `agt|obj`, which is quicker compared than compiled.
    fn words(&self, pattern: u32) -> Option<impl Iterator<Item = &str>> {
        let source = &self.0[pattern as usize].0;
        let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"|_@".contains(&byte);
        source.bytes().all(is_plain).then(|| source.split('|'))
    }

    fn get(&self, pattern: u32) -> Option<&PatternSet> {
        let (source, compiled) = &self.0[pattern as usize];
        compiled.get_or_init(|| PatternSet::new([source.as_str()]).ok()).as_ref()
    }
}

/// Counts the tests made for one sentence, and runs regular expressions, which count too.
pub struct Searcher<'b> {
    regexes: &'b Regexes,
    caches: Vec<PatternCache>,
    work_left: i64,
}

impl<'b> Searcher<'b> {
    pub fn new(regexes: &'b Regexes) -> Self {
        Self { regexes, caches: regexes.0.iter().map(|_| PatternCache::default()).collect(), work_left: 0 }
    }

    pub fn allow(&mut self, work: u64) {
        self.work_left = work.try_into().unwrap_or(i64::MAX);
    }

    #[inline]
    pub fn spend(&mut self, work: usize) {
        self.work_left = self.work_left.saturating_sub_unsigned(work as u64);
    }

    /// Once this holds, searches give up and their results mean nothing.
    #[inline]
    pub fn is_exhausted(&self) -> bool {
        self.work_left < 0
    }

    #[inline]
    pub fn check(&self) -> Result<(), crate::error::Fault> {
        if self.is_exhausted() { Err(crate::error::Fault::Limit(crate::Limit::Work)) } else { Ok(()) }
    }

    /// The same as `matches`, for an expression that is tried on few texts.
    pub fn matches_seldom(&mut self, pattern: u32, text: &str) -> bool {
        match self.regexes.words(pattern) {
            Some(mut words) => words.any(|word| word == text),
            None => self.matches(pattern, text),
        }
    }

    pub fn matches(&mut self, pattern: u32, text: &str) -> bool {
        let mut found = false;
        if let Some(set) = self.regexes.get(pattern).filter(|_| !self.is_exhausted()) {
            let work = set.matches(&mut self.caches[pattern as usize], text, |_| found = true);
            self.spend(work as usize);
        }
        found
    }

    /// Takes from `starts` the next at which the expression may match.
    #[inline]
    pub fn next_start(&mut self, pattern: u32, text: &[u8], starts: &mut Range<usize>) -> Option<usize> {
        match self.regexes.get(pattern) {
            Some(set) => set.next_start(&mut self.caches[pattern as usize], text, starts),
            None => starts.find(|_| false),
        }
    }

    fn prefixes(&mut self, pattern: u32, text: &[u8]) -> SmallVec<[usize; 8]> {
        let mut lengths = SmallVec::new();
        if let Some(set) = self.regexes.get(pattern) {
            let work =
                set.prefixes(&mut self.caches[pattern as usize], text, |length, _| lengths.push(length));
            self.spend(work as usize);
        }
        lengths
    }
}

/// Called with the marks and the end of each match; returns whether to stop there.
pub type OnMatch<'a> = dyn FnMut(&[u32], usize) -> bool + 'a;

pub struct TextMatcher<'a, 'b, Literal> {
    pub searcher: &'a mut Searcher<'b>,
    /// The text of a symbol.
    pub literal: Literal,
    pub marks: &'a mut [u32],
}

impl<'t, Literal: Fn(u32) -> &'t str> TextMatcher<'_, '_, Literal> {
    /// Tries `code` at offset `at` of `text`, and returns whether `on_match` stopped the search.
    pub fn run(&mut self, code: &[Op], text: &[u8], at: usize, on_match: &mut OnMatch<'_>) -> bool {
        self.descend(code, text, at, crate::format::program::MOST_REGISTERS * 2, on_match)
    }

    fn descend(
        &mut self,
        mut code: &[Op],
        text: &[u8],
        mut at: usize,
        depth: u32,
        on_match: &mut OnMatch<'_>,
    ) -> bool {
        let Some(depth) = depth.checked_sub(1) else { return false };
        while let Some((op, block, rest)) = Op::split_first(code) {
            self.searcher.spend(1);
            code = rest;
            let taken = match op {
                _ if self.searcher.is_exhausted() => None,
                Op::Mark { mark } => {
                    self.marks[mark as usize] = at as u32;
                    Some(0)
                }
                Op::TakeText { text: symbol } => {
                    let literal = (self.literal)(symbol).as_bytes();
                    text[at..].starts_with(literal).then_some(literal.len())
                }
                Op::TakeCharacter {} => text
                    .get(at)
                    .filter(|&&byte| !is_edge(byte))
                    .map(|byte| (byte.leading_ones() as usize).max(1)),
                Op::TakeEdge { edge } => match edge {
                    Edge::SHEAD => text[..at].last().is_none_or(|&byte| is_break(byte)).then_some(0),
                    Edge::STAIL => text.get(at).is_none_or(|&byte| is_break(byte)).then_some(0),
                    Edge::CHEAD => (text.get(at) == Some(&SCOPE_HEAD)).then_some(1),
                    _ => (text.get(at) == Some(&SCOPE_TAIL)).then_some(1),
                },
                Op::TakePattern { pattern } => {
                    let lengths = self.searcher.prefixes(pattern, &text[at..]);
                    return lengths
                        .iter()
                        .rev()
                        .any(|length| self.descend(rest, text, at + length, depth, on_match));
                }
                Op::Either { distance } | Op::Jump { distance } => {
                    if matches!(op, Op::Either { .. }) && self.descend(rest, text, at, depth, on_match) {
                        return true;
                    }
                    code = &rest[distance as usize..];
                    Some(0)
                }
                Op::Not { .. } => (!self.descend(block, text, at, depth, &mut |_, _| true)).then_some(0),
                Op::Reread { mark, .. } => {
                    let start = at.min(self.marks[mark as usize] as usize);
                    self.descend(block, &text[..at], start, depth, &mut |_, end| end == at).then_some(0)
                }
                _ => None,
            };
            let Some(taken) = taken.filter(|taken| at + taken <= text.len()) else { return false };
            at += taken;
        }
        on_match(self.marks, at)
    }
}
