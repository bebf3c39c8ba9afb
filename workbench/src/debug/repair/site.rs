//! A statement in its file. One of the standard library cannot be edited, so a changed copy is put above it.

use std::ops::Range;
use std::sync::Arc;

use unlc_runtime::probe::Pass;
use unlc_syntax::At;
use unlc_syntax::rules::{Directive, Name, Outcome, Rule, StatementKind, Step, Term};

use super::Reach;
use super::case::Edit;
use super::vocabulary::Vocabulary;
use crate::debug::SourceRole;
use crate::debug::blame::Suspect;
use crate::debug::workshop::Addition;

pub struct Site {
    pub file: String,
    /// That of the whole file.
    pub text: Arc<str>,
    /// A rule or a step, or else the line.
    pub bytes: Range<usize>,
    pub role: SourceRole,
    statement: Option<StatementKind>,
    language: String,
    addition: Option<Addition>,
}

pub fn line_bytes(text: &str, line: u32) -> Option<Range<usize>> {
    let own = text.lines().nth((line as usize).checked_sub(1)?)?.trim();
    let start = own.as_ptr().addr() - text.as_ptr().addr();
    Some(start..start + own.len())
}

impl Site {
    pub fn of(vocabulary: &Vocabulary<'_>, suspect: &Suspect, pass: &Pass) -> Option<Self> {
        let (source, role) = (&suspect.source, suspect.role);
        let text = vocabulary.workshop.text(&source.file)?;
        let (mut bytes, mut statement) = (line_bytes(&text, source.line)?, None);
        let stage = pass.steps[suspect.step].stage.clone();
        let addition = match role {
            SourceRole::Rule => Some(Addition::Rule { is_analysis: pass.is_analysis, stage }),
            SourceRole::Entry => Some(Addition::Entry),
            _ => None,
        };
        if matches!(role, SourceRole::Rule | SourceRole::Step) {
            let statements = vocabulary.statements(&source.file);
            let own = statements
                .iter()
                .find(|own| own.span.end > bytes.start && own.kind != StatementKind::Comment)?;
            (bytes, statement) = (own.span.range(), Some(own.kind.clone()));
        } else if role == SourceRole::PhraseRule {
            bytes.end =
                line_bytes(&text, source.line + source.text.lines().count().saturating_sub(1) as u32)?.end;
        }
        Some(Self {
            file: source.file.clone(),
            text,
            bytes,
            role,
            statement,
            language: pass.language.clone(),
            addition,
        })
    }

    pub fn written(&self) -> &str {
        &self.text[self.bytes.clone()]
    }

    pub fn rule(&self) -> Option<&Rule> {
        if let Some(StatementKind::Rule(rule)) = &self.statement { Some(rule) } else { None }
    }

    /// The terms of a T-rule's right side.
    pub fn right(&self) -> &[At<Term>] {
        if let Some(Rule { right: Outcome::Rewrite(terms), .. }) = self.rule() { terms } else { &[] }
    }

    /// The bytes of what the statement gives: a rule's right side, or else all of it.
    pub fn result_bytes(&self) -> Range<usize> {
        match self.rule() {
            Some(rule) => rule.left.last().map_or(self.bytes.start, |last| last.span.end)..self.bytes.end,
            None => self.bytes.clone(),
        }
    }

    pub fn places(&self) -> Option<&[Vec<Name>]> {
        if let Some(StatementKind::Directive(Directive::Step(Step::Order(places)))) = &self.statement {
            Some(places)
        } else {
            None
        }
    }

    pub fn reach(&self) -> Reach {
        let heading =
            || self.text[..self.bytes.end].lines().rfind(|line| line.starts_with(char::is_alphabetic));
        match self.role {
            SourceRole::Entry | SourceRole::Expression => Reach::Word,
            SourceRole::Paradigm
                if heading().is_some_and(|line| line.starts_with("word") || line.starts_with("stems")) =>
            {
                Reach::Word
            }
            _ => Reach::General,
        }
    }

    /// The statement with some of its bytes replaced, unless that changes nothing.
    pub fn spliced(&self, mut splices: Vec<(Range<usize>, String)>) -> Option<String> {
        splices.sort_by_key(|(bytes, _)| (bytes.start, bytes.end));
        let (mut new, mut copied) = (String::new(), self.bytes.start);
        for (bytes, text) in splices {
            new.extend([self.text.get(copied..bytes.start)?, &text]);
            copied = bytes.end;
        }
        Some(new + self.text.get(copied..self.bytes.end)?).filter(|new| new != self.written())
    }

    pub fn replacement(&self, text: &str) -> Option<Edit> {
        if unlc_compiler::is_standard(&self.file) {
            return self.predecessor(text).filter(|_| !text.is_empty());
        }
        let mut bytes = self.bytes.clone();
        let rest = self.text[bytes.end..].split_inclusive('\n').next().unwrap_or_default();
        if text.is_empty() {
            // The comment stays, on a line that says so.
            bytes.end += if rest.trim().is_empty() { rest.len() } else { 0 };
            return Some(Edit::Replace {
                file: self.file.clone(),
                bytes,
                text: if rest.trim().is_empty() { "" } else { ";" }.to_owned(),
            });
        }
        Some(Edit::Replace { file: self.file.clone(), bytes, text: text.to_owned() })
    }

    pub fn predecessor(&self, text: &str) -> Option<Edit> {
        // A name may stand only once.
        let named = self.rule().and_then(|rule| rule.name.as_ref()).and_then(|_| text.split_once(':'));
        let text = named.map_or(text, |parts| parts.1.trim_start());
        if unlc_compiler::is_standard(&self.file) {
            return Some(Edit::Add {
                language: self.language.clone(),
                addition: self.addition.clone()?,
                text: text.to_owned(),
            });
        }
        let mut start = self.text[..self.bytes.start].rfind('\n').map_or(0, |at| at + 1);
        let indent = &self.text[start..self.bytes.start];
        // An `allow` must stay with its rule.
        while let Some(above) = self.text[..start]
            .lines()
            .next_back()
            .filter(|line| self.rule().is_some() && line.starts_with("allow "))
        {
            start -= above.len() + 1;
        }
        Some(Edit::Replace {
            file: self.file.clone(),
            bytes: start..start,
            text: format!("{indent}{text}\n"),
        })
    }
}
