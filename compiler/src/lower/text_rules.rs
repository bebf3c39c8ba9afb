//! N-rules as bytecode: take the text of each left node, then write each part.

use unlc_runtime::format::op::Op;
use unlc_runtime::format::program::Rule;
use unlc_syntax::{Span, rules};

use super::tables::Tables;
use super::{Emitter, affixes};
use crate::finding::Checked;
use crate::resolve;
use crate::variant::{Part, Piece, TextVariant, Way};

/// The bytecode of each variant of an N-rule.
pub fn text_rule(rule: &rules::Rule, span: Span, tables: &mut Tables) -> Checked<Vec<Rule>> {
    Ok(resolve::text::variants(rule, span)?.iter().map(|variant| text_variant(variant, tables)).collect())
}

fn text_variant(TextVariant { nodes, parts }: &TextVariant, tables: &mut Tables) -> Rule {
    let mut emitter = Emitter::new(tables, nodes.len() as u32 + 1);
    emitter.code.push(Op::Mark { mark: 0 });
    (0..).zip(nodes).for_each(|(start, ways)| emitter.take_node(start, ways));
    let pattern = std::mem::take(&mut emitter.code);
    parts.iter().for_each(|part| emitter.put_part(part));
    emitter.finish(pattern, None)
}

impl Emitter<'_> {
    fn take(&mut self, piece: &Piece) {
        self.code.push(match piece {
            Piece::Literal(text) => Op::TakeText { text: self.tables.symbols.add(text) },
            Piece::Regex(regex) => Op::TakePattern { pattern: self.tables.patterns.add(regex) },
            &Piece::Edge(edge) => Op::TakeEdge { edge },
        });
    }

    /// The node that starts at mark `start`.
    fn take_node(&mut self, start: u32, ways: &[Way]) {
        self.either(ways, |emitter, way| {
            let unwanted = way.unwanted.iter();
            let reread = |emitter: &mut Self, piece| {
                emitter.block(|length| Op::Reread { mark: start, length }, |emitter| emitter.take(piece))
            };
            if let Some((first, others)) = way.wanted.split_first() {
                emitter.take(first);
                others.iter().for_each(|piece| reread(emitter, piece));
                unwanted.for_each(|piece| emitter.not(|emitter| reread(emitter, piece)));
            } else {
                unwanted.for_each(|piece| emitter.not(|emitter| emitter.take(piece)));
                emitter.code.push(Op::TakeCharacter {});
            }
        });
        self.code.push(Op::Mark { mark: start + 1 });
    }

    fn put_part(&mut self, Part { sources, edits, edges }: &Part) {
        self.code.push(Op::NewPart {});
        self.code.extend(sources.iter().map(|&at| Op::AppendPiece { start: at as u32, end: at as u32 + 1 }));
        for edit in edits {
            self.code.push(Op::EditPart { affix: self.tables.affixes.add(&affixes::affix(edit)) });
        }
        self.code.extend(edges.iter().map(|&edge| Op::AppendEdge { edge }));
    }
}
