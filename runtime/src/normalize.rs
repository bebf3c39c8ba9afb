//! N-rules: rewriting of the raw text, before any look-up.
//!
//! The first rule that matches fires at its leftmost match, and the search starts again. To keep a
//! long line cheap, each rule remembers the stretch in which it may still match.

mod rules;
mod sentences;

use std::ops::Range;

pub(crate) use rules::Normalization;
pub(crate) use sentences::Sentence;

use crate::format::metadata::Role;
use crate::format::op::{Edge, Op};
use crate::format::program::Rule;
use crate::text_pattern::{BLANK_BREAK, BREAK, SCOPE_HEAD, SCOPE_TAIL, Searcher, TextMatcher, is_break};
use crate::trace::Event;
use crate::{Error, Language, Limit, Limits, error::Fault};

pub(crate) struct Normalizer<'b> {
    language: &'b Language,
    rules: &'b Normalization,
    limits: Limits,
    searcher: Searcher<'b>,
    text: Vec<u8>,
    /// The rules that may match, in order, each with the starts that it has not yet tried.
    open: Vec<(usize, Range<usize>)>,
    marks: Vec<u32>,
    fired: Vec<u32>,
}

impl<'b> Normalizer<'b> {
    pub fn new(language: &'b Language, limits: Limits) -> Result<Self, Error> {
        let rules = language.normalization()?;
        Ok(Self {
            language,
            rules,
            limits,
            searcher: Searcher::new(&rules.regexes),
            text: Vec::new(),
            open: Vec::new(),
            marks: vec![0; rules.registers],
            fired: Vec::new(),
        })
    }

    pub fn normalize(&mut self, line: &str, events: &mut Option<Vec<Event>>) -> Result<Vec<Sentence>, Error> {
        self.fired.clear();
        match self.run(line, events) {
            Ok(()) => Ok(sentences::cut(&self.text)),
            Err(fault) => Err(self.language.explain(fault, Role::Normalization, &self.fired, &self.limits)),
        }
    }

    /// The rules that fired on the latest line.
    pub fn fired(&self) -> impl Iterator<Item = crate::Origin> {
        self.fired.iter().map(|&rule| self.language.rule_origin(Role::Normalization, rule))
    }

    fn run(&mut self, line: &str, events: &mut Option<Vec<Event>>) -> Result<(), Fault> {
        self.limits.check(Limit::Line, line.len())?;
        self.searcher.allow(self.limits.get(Limit::Work));
        self.text.clear();
        self.text.extend_from_slice(line.as_bytes());
        self.open.clear();
        self.open.extend(self.rules.without_literal.iter().map(|&rule| (rule, 0..0)));
        self.reopen(0..0, line.len());
        let mut checkpoint = (0, Vec::new());
        while !line.is_empty() && self.step(events)? {
            self.limits.check(Limit::Line, self.text.len())?;
            self.limits.check(Limit::Steps, self.fired.len())?;
            if checkpoint.0 > 0 && checkpoint.1 == self.text {
                return Err(Fault::Loop((self.fired.len() - checkpoint.0) as u32));
            }
            if self.fired.len() >= 16 && self.fired.len().is_power_of_two() {
                checkpoint = (self.fired.len(), self.text.clone());
            }
        }
        Ok(())
    }

    fn step(&mut self, events: &mut Option<Vec<Event>>) -> Result<bool, Fault> {
        let rules = self.rules;
        for slot in 0..self.open.len() {
            let rule = &rules.program.rules[self.open[slot].0];
            while let Some(start) = self.next_start(rule, slot) {
                let Some(end) = self.match_at(rule, start) else { continue };
                let replacement = self.replacement(rule, start..end)?;
                if replacement == self.text[start..end] {
                    continue;
                }
                self.fired.push(rule.source);
                if let Some(events) = events {
                    let (before, after) =
                        (sentences::readable(&self.text[start..end]), sentences::readable(&replacement));
                    events.push(Event::Normalize {
                        rule: self.language.rule_origin(Role::Normalization, rule.source),
                        before,
                        after,
                    });
                }
                self.searcher.spend(self.text.len() / 64 + replacement.len());
                self.text.splice(start..end, replacement.iter().copied());
                self.reopen(start..end, replacement.len());
                return Ok(true);
            }
            self.searcher.check()?;
        }
        Ok(false)
    }

    /// Passes over the starts at which the first thing that the rule reads is not found.
    fn next_start(&mut self, rule: &Rule, slot: usize) -> Option<usize> {
        let (untried, text, searcher) = (&mut self.open[slot].1, &self.text, &mut self.searcher);
        let before = untried.start;
        let start = match rule.pattern.iter().find(|op| !matches!(op, Op::Mark { .. })) {
            Some(&Op::TakeEdge { edge: Edge::SHEAD }) => {
                untried.find(|&start| start == 0 || text.get(start - 1).is_some_and(|&byte| is_break(byte)))
            }
            Some(&Op::TakeText { text: symbol }) => {
                let first = self.rules.program.symbols[symbol as usize].as_bytes().first();
                untried.find(|&start| first.is_none() || text.get(start) == first)
            }
            Some(&Op::TakePattern { pattern }) => searcher.next_start(pattern, text, untried),
            _ => untried.next(),
        };
        searcher.spend(untried.start - before);
        start
    }

    fn match_at(&mut self, rule: &Rule, start: usize) -> Option<usize> {
        if self.text.get(start).is_some_and(|byte| byte.leading_ones() == 1) {
            return None;
        }
        let symbols = &self.rules.program.symbols;
        let literal = |symbol: u32| symbols[symbol as usize].as_str();
        let mut end = None;
        let mut matcher = TextMatcher { searcher: &mut self.searcher, literal, marks: &mut self.marks };
        matcher.run(&rule.pattern, &self.text, start, &mut |_, at| end.replace(at).is_none());
        end
    }

    /// The text that the rule's action puts in place of `matched`.
    fn replacement(&self, rule: &Rule, matched: Range<usize>) -> Result<Vec<u8>, Fault> {
        let program = &self.rules.program;
        let (mut out, mut part) = (Vec::new(), 0);
        for &op in &rule.action {
            match op {
                Op::NewPart {} => part = out.len(),
                Op::AppendPiece { start, end } => {
                    let piece = self.marks[start as usize] as usize..self.marks[end as usize] as usize;
                    out.extend_from_slice(self.text.get(piece).unwrap_or_default());
                }
                Op::EditPart { affix } => {
                    let mut string = sentences::without_edges(&out.split_off(part));
                    let edited = program.affixes[affix as usize]
                        .apply(&mut string, self.limits.get(Limit::Line) as usize);
                    edited.map_err(|_| Fault::Limit(Limit::Line))?;
                    out.extend_from_slice(string.as_bytes());
                }
                Op::AppendEdge { edge: edge @ (Edge::SHEAD | Edge::STAIL) } => {
                    let is_blank = part < out.len() && out[part..].iter().all(u8::is_ascii_whitespace);
                    out.truncate(if is_blank { part } else { out.len() });
                    out.insert(
                        if edge == Edge::SHEAD { part } else { out.len() },
                        if is_blank { BLANK_BREAK } else { BREAK },
                    );
                }
                Op::AppendEdge { edge: Edge::CHEAD } => out.insert(part, SCOPE_HEAD),
                Op::AppendEdge { .. } => out.push(SCOPE_TAIL),
                _ => return Err(Fault::Damaged),
            }
            self.limits.check(Limit::Line, out.len())?;
        }
        // A break beside another break, or at an end of the line, would make an empty sentence.
        let mut after_break = self.text[..matched.start].last().is_none_or(|&byte| is_break(byte));
        out.retain(|&byte| !(std::mem::replace(&mut after_break, is_break(byte)) && is_break(byte)));
        if self.text.get(matched.end).is_none_or(|&byte| is_break(byte)) {
            out.pop_if(|&mut byte| is_break(byte));
        }
        Ok(out)
    }

    /// Notes that `old` became `length` bytes, so that the rules try the starts around it again.
    fn reopen(&mut self, old: Range<usize>, length: usize) {
        let new = old.start..old.start + length;
        let around = new.start.saturating_sub(self.rules.longest_literal)
            ..self.text.len().min(new.end + self.rules.longest_literal);
        self.rules.with_literal_in(&self.text[around], |rule| {
            if let Err(slot) = self.open.binary_search_by_key(&rule, |(open, _)| *open) {
                self.open.insert(slot, (rule, 0..0));
            }
        });
        let mut sentence_start = None;
        for (rule, untried) in &mut self.open {
            let first = match self.rules.reach[*rule] {
                Some(reach) => new.start.saturating_sub(reach),
                None => *sentence_start.get_or_insert_with(|| {
                    memchr::memrchr2(BREAK, BLANK_BREAK, &self.text[..new.start]).unwrap_or(0)
                }),
            };
            let end = new.end + 1;
            *untried = if untried.start < untried.end {
                untried.start.min(first)..(untried.end + length).saturating_sub(old.len()).max(end)
            } else {
                first..end
            };
        }
    }
}
