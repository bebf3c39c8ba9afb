//! The feature list of a dictionary entry.

use super::Feature;
use super::scan::Scanner;
use crate::rules::parse_rule_set;
use crate::{At, SyntaxError};

impl<'a> Scanner<'a> {
    /// Reads the features after a `(`, and the `)` that closes them.
    pub fn features(&mut self, in_part: bool) -> Result<Vec<At<Feature<'a>>>, SyntaxError> {
        let opener = self.at - 1;
        let mut features: Vec<At<Feature<'a>>> = Vec::with_capacity(8);
        loop {
            if self.eat(')') {
                return Ok(features);
            }
            if self.rest().is_empty() {
                self.at = opener;
                return Err(self.error("this `(` is never closed"));
            }
            // The specification separates rule sets with `;`.
            if self.eat(',') || self.eat(';') {
                continue;
            }
            let start = self.at;
            let feature = self.feature(in_part)?;
            let end = start + self.text[start..self.at].trim_end().len();
            match features.last_mut() {
                Some(At { value: Feature::Pair(_, value), span })
                    if self.continues_value(value, &feature, start) =>
                {
                    *value = &self.text[span.end - value.len()..end];
                    span.end = end;
                }
                _ => features.push(At::new(feature, start, end)),
            }
        }
    }

    /// Commas in values are not escaped (`LEMMA=Paris, Texas`). Such a value repeats the headword,
    /// which tells its comma from one between features.
    fn continues_value(&self, value: &str, next: &Feature<'_>, start: usize) -> bool {
        let Feature::Tag(tag) = next else { return false };
        let line = &self.text[self.text[..start].rfind('\n').map_or(0, |at| at + 1)..start];
        let headword = line.split(']').next().unwrap_or_default();
        headword.contains(',')
            && headword.split_once(value).is_some_and(|(_, after)| {
                after.strip_prefix(',').is_some_and(|after| after.trim_start().starts_with(tag))
            })
    }

    fn feature(&mut self, in_part: bool) -> Result<Feature<'a>, SyntaxError> {
        let (start, rest) = (self.at, self.rest());
        let stop = rest.bytes().position(|byte| matches!(byte, b',' | b'(' | b')')).unwrap_or(rest.len());
        self.at += stop;
        if let Some(body) = rest[stop..].strip_prefix('(') {
            let part = rest[..stop].trim_end().strip_prefix('#').and_then(|number| number.parse().ok());
            if let Some(number) = part.filter(|_| !in_part) {
                self.at += 1;
                return Ok(Feature::Part(number, self.features(true)?));
            }
            if body.split(['(', ')', '"']).next().is_some_and(|head| head.contains(":=")) {
                let (set, end) = parse_rule_set(self.text, start)?;
                self.at = end;
                return Ok(Feature::RuleSet(set));
            }
            self.skip_bracketed_value();
        }
        let text = self.text[start..self.at].trim_end();
        Ok(match text.split_once('=') {
            Some((attribute, value)) if !attribute.is_empty() && !attribute.contains('(') => {
                Feature::Pair(attribute.trim_end(), value.trim_start())
            }
            _ => Feature::Tag(text),
        })
    }

    /// Passes over a value such as `VC(PH([to]),NP)`, which is kept as text.
    fn skip_bracketed_value(&mut self) {
        let mut depth = 0;
        let end = self.rest().find(|c| {
            let ends = depth == 0 && matches!(c, ',' | ')');
            depth += i32::from(c == '(') - i32::from(c == ')');
            ends
        });
        self.at += end.unwrap_or(self.rest().len());
    }
}
