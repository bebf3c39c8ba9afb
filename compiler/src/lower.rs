//! From resolved rules to bytecode.

mod actions;
pub mod affixes;
mod patterns;
pub mod tables;
mod text_rules;

use unlc_runtime::format::op::{Field as FieldCode, Op};
use unlc_runtime::format::pattern::PatternSet;
use unlc_runtime::format::program::{Rule, Stage};
use unlc_syntax::Span;
use unlc_syntax::rules::Field;

pub use text_rules::text_rule;

use crate::Code;
use crate::finding::{Checked, Finding};
use crate::variant::Variant;
use tables::Tables;

/// Lowers one variant. Its source number and its stage are the linker's to set.
pub fn variant(variant: &Variant, weight: Option<u8>, tables: &mut Tables) -> Rule {
    let mut emitter = Emitter::new(tables, variant.tests.len() as u32);
    emitter.left_side(variant);
    let pattern = std::mem::take(&mut emitter.code);
    emitter.right_side(variant);
    emitter.finish(pattern, weight)
}

pub fn check_regex(regex: &str, span: Span) -> Checked<()> {
    PatternSet::new([regex]).map(drop).map_err(|error| {
        Finding::new(Code::BadRegex, span, format!("this regular expression is invalid: {error}")).into()
    })
}

pub fn escape_regex(text: &str) -> String {
    text.chars().flat_map(|c| c.is_ascii_punctuation().then_some('\\').into_iter().chain([c])).collect()
}

fn field_code(field: Field) -> u32 {
    match field {
        Field::String => FieldCode::STRING,
        Field::Headword => FieldCode::HEADWORD,
        Field::Uw => FieldCode::UW,
    }
}

struct Emitter<'a> {
    tables: &'a mut Tables,
    code: Vec<Op>,
    registers: u32,
}

impl<'a> Emitter<'a> {
    fn new(tables: &'a mut Tables, registers: u32) -> Self {
        Self { tables, code: Vec::new(), registers }
    }

    fn finish(self, pattern: Vec<Op>, weight: Option<u8>) -> Rule {
        Rule {
            source: 0,
            stage: Stage::Everywhere,
            weight,
            registers: self.registers,
            pattern,
            action: self.code,
        }
    }

    fn new_register(&mut self) -> u32 {
        self.registers += 1;
        self.registers - 1
    }

    /// Emits `head`, given the length of what `body` emits after it.
    fn block(&mut self, head: impl FnOnce(u32) -> Op, body: impl FnOnce(&mut Self)) {
        let at = self.code.len();
        self.code.push(Op::Not { length: 0 });
        body(self);
        self.code[at] = head((self.code.len() - at - 1) as u32);
    }

    fn not(&mut self, body: impl FnOnce(&mut Self)) {
        self.block(|length| Op::Not { length }, body);
    }

    /// Emits alternatives of a pattern over text, tried in order.
    fn either<T>(&mut self, alternatives: &[T], mut body: impl FnMut(&mut Self, &T)) {
        let Some((last, others)) = alternatives.split_last() else { return self.not(|_| {}) };
        let mut exits = Vec::new();
        for alternative in others {
            self.block(
                |distance| Op::Either { distance },
                |emitter| {
                    body(emitter, alternative);
                    exits.push(emitter.code.len());
                    emitter.code.push(Op::Jump { distance: 0 });
                },
            );
        }
        body(self, last);
        for exit in exits {
            self.code[exit] = Op::Jump { distance: (self.code.len() - exit - 1) as u32 };
        }
    }
}
