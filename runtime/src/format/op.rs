//! The instruction set. This one list gives the encoder, the checks, the linker's relocations and
//! the disassembler.
//!
//! A rule has a *pattern*, which backtracks and binds registers, and an *action*, which runs once.
//! Register 0 holds the hyper-node whose scope is being searched. Jumps only go forward.

use super::wire::{Damaged, Put, Reader};

/// The names that `!` runs on a node which has no rule set of that name.
pub const INFLECT: &str = "INFLECT";
pub const SPELL: &str = "SPELL";
pub const CAPITALIZE: &str = "CAPITALIZE";
/// After a parse: the tag of a word with no blank before it, and of the head of a sentence that starts with a small letter.
pub const ATTACHED: &str = "ATTACHED";
pub const LOWERCASE: &str = "LOWERCASE";
/// The tag of a token that is a numeral.
pub const NUMERAL: &str = "NUMERAL";

/// A tag of a form or a numeral as nodes bear it. In a rule, `+` cannot be part of a tag.
pub fn tag_in_rules(tag: &str) -> std::borrow::Cow<'_, str> {
    if tag.contains('+') { tag.replace('+', "_").into() } else { tag.into() }
}

/// What an operand refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Register,
    Symbol,
    Condition,
    Pattern,
    Affix,
    RuleSet,
    /// A [`Field`].
    Field,
    /// An [`Edge`].
    Edge,
    /// The length of the block that follows the instruction.
    Block,
    /// How many instructions to jump over.
    Distance,
    Number,
}

/// The three texts of a node.
pub enum Field {}

impl Field {
    pub const STRING: u32 = 0;
    pub const HEADWORD: u32 = 1;
    pub const UW: u32 = 2;
    pub const NAMES: [&str; 3] = ["string", "headword", "uw"];
}

/// The edge markers of sentences and scopes.
pub enum Edge {}

impl Edge {
    pub const SHEAD: u32 = 0;
    pub const STAIL: u32 = 1;
    pub const CHEAD: u32 = 2;
    pub const CTAIL: u32 = 3;
    pub const NAMES: [&str; 4] = ["SHEAD", "STAIL", "CHEAD", "CTAIL"];
}

macro_rules! instructions {
    ($($(#[$doc:meta])* $code:literal $name:ident { $($field:ident: $kind:ident),* })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Op {
            $($(#[$doc])* $name { $($field: u32),* }),*
        }

        impl Op {
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$name { .. } => stringify!($name)),*
                }
            }

            /// Visits each operand in order.
            pub fn operands(&mut self, mut visit: impl FnMut(Operand, &mut u32)) {
                match self {
                    $(Self::$name { $($field),* } => { $(visit(Operand::$kind, $field);)* })*
                }
            }

            pub fn encode(mut self, bytes: &mut Vec<u8>) {
                bytes.put_number(match self {
                    $(Self::$name { .. } => $code),*
                });
                self.operands(|_, value| bytes.put_number((*value).into()));
            }

            pub fn decode(reader: &mut Reader<'_>) -> Result<Self, Damaged> {
                match reader.number::<u32>()? {
                    $($code => Ok(Self::$name { $($field: reader.number()?),* }),)*
                    _ => Err(Damaged),
                }
            }
        }
    };
}

instructions! {
    /// Holds if the block does not. Disjunction is two levels of this.
    1 Not { length: Block }

    // Conditions: tests of one node or label, which the machine answers once for each class of nodes.
    /// The name is a tag, an attribute or a value of the node.
    2 Has { name: Symbol }
    3 HasPair { name: Symbol, value: Symbol }
    4 TextIs { field: Field, text: Symbol }
    5 IsEdge {}
    6 LabelIs { label: Symbol }
    7 LabelMatches { pattern: Pattern }
    /// The UW is the synset of that name, or lies below it.
    8 KindOf { name: Symbol }

    // Patterns over a graph.
    /// Tries each node of a scope: its list, then the nodes that are only arguments.
    16 EachMember { scope: Register, node: Register, condition: Condition }
    /// Tries each node of a scope's list.
    17 EachListed { scope: Register, node: Register, condition: Condition }
    18 Next { scope: Register, after: Register, node: Register, condition: Condition }
    19 EachRelation { scope: Register, relation: Register, condition: Condition, arity: Number }
    20 Argument { relation: Register, position: Number, node: Register, condition: Condition }
    21 OtherRelation { relation: Register, other: Register }
    22 Test { node: Register, condition: Condition }
    23 SameNode { node: Register, other: Register }
    24 SameText { node: Register, field: Field, other: Register }
    25 SameValue { node: Register, name: Symbol, other: Register }
    26 TextMatches { node: Register, field: Field, pattern: Pattern }
    27 NameMatches { node: Register, pattern: Pattern }
    28 ValueMatches { node: Register, name: Symbol, pattern: Pattern }
    29 HasPart { node: Register, part: Number }
    /// `#PREFERRED`; it always holds.
    30 Prefer { node: Register }
    /// `#FINAL`; it always holds.
    31 Pin { node: Register }
    /// Tries each way in which the block, a pattern over text, cuts the node's string.
    32 Split { node: Register, must_cover: Number, length: Block }

    // Patterns over text.
    48 Mark { mark: Register }
    49 TakeText { text: Symbol }
    /// Tries each match, longest first.
    50 TakePattern { pattern: Pattern }
    51 TakeCharacter {}
    52 TakeEdge { edge: Edge }
    /// Tries the next instruction and, if that path fails, the one after the distance.
    53 Either { distance: Distance }
    54 Jump { distance: Distance }
    /// The block matches exactly the text taken since the mark.
    55 Reread { mark: Register, length: Block }

    // Actions on text. An N-rule's result is a row of parts.
    64 NewPart {}
    65 AppendPiece { start: Register, end: Register }
    66 EditPart { affix: Affix }
    67 AppendEdge { edge: Edge }

    // Actions that make nodes.
    80 New { node: Register }
    81 Copy { node: Register, from: Register }
    /// A copy if `from` has `TEMP`, else a new node.
    82 CopyIfTemporary { node: Register, from: Register }
    /// A copy whose string is the piece between two marks.
    83 CopyPiece { node: Register, from: Register, start: Register, end: Register }
    /// A copy with the string before, or else after, the mark; no node if that is empty.
    84 CopyRest { node: Register, from: Register, mark: Register, before: Number }
    85 CopyPart { node: Register, from: Register, part: Number }
    86 Absorb { node: Register, from: Register }
    /// Fills the node from the first entry that meets the block, or abandons the firing.
    87 LookUp { node: Register, length: Block }

    // Actions that edit a node.
    96 SetText { node: Register, field: Field, text: Symbol }
    97 CopyText { node: Register, field: Field, from: Register }
    /// Empties the field if it holds the text.
    98 ClearText { node: Register, field: Field, text: Symbol }
    99 AddTag { node: Register, name: Symbol }
    100 AddPair { node: Register, name: Symbol, value: Symbol }
    101 CopyValues { node: Register, name: Symbol, from: Register }
    102 Remove { node: Register, name: Symbol }
    103 RemovePair { node: Register, name: Symbol, value: Symbol }
    104 RemoveValues { node: Register, name: Symbol, from: Register }
    105 EditString { node: Register, affix: Affix }
    106 Attach { node: Register, name: Symbol, set: RuleSet }
    107 Inflect { node: Register, name: Symbol }

    // Actions on one scope. A cursor marks where the first node or relation was taken out.
    /// Makes the node a hyper-node if it is not one, and works on its scope.
    112 Enter { scope: Register }
    /// Takes a node out of the list.
    113 Lift { node: Register }
    /// Moves the list's cursor behind a node.
    114 SeekAfter { node: Register }
    115 Put { node: Register }
    /// Adds an argument for the next instruction on a relation.
    116 Push { node: Register }
    117 Relate { label: Symbol }
    /// `Relate` with the label of a matched relation.
    118 RelateAs { relation: Register }
    119 Unrelate { label: Symbol }
    120 UnrelateAs { relation: Register }

    // Actions on the whole graph.
    128 Delete { node: Register }
    129 Substitute { old: Register, new: Register }
    /// Jumps unless the node was the argument of a relation before the firing.
    130 IfArgument { node: Register, distance: Distance }
}

impl Op {
    fn block_length(self) -> usize {
        match self {
            Self::Not { length }
            | Self::Split { length, .. }
            | Self::Reread { length, .. }
            | Self::LookUp { length, .. } => length as usize,
            _ => 0,
        }
    }

    /// The first instruction of `code`, its block, and what follows both.
    #[inline]
    pub fn split_first(code: &[Self]) -> Option<(Self, &[Self], &[Self])> {
        let (&op, rest) = code.split_first()?;
        let (block, rest) = rest.split_at_checked(op.block_length())?;
        Some((op, block, rest))
    }

    /// The instructions of `code` that are in no block, each with its own block.
    pub fn outermost(mut code: &[Self]) -> impl Iterator<Item = (Self, &[Self])> {
        std::iter::from_fn(move || {
            let (op, block, rest) = Self::split_first(code)?;
            code = rest;
            Some((op, block))
        })
    }

    /// Whether code without choice points holds, given the truth of each single test.
    pub fn holds(code: &[Self], test: &mut impl FnMut(Self) -> bool) -> bool {
        Self::outermost(code).all(|(op, block)| match op {
            Self::Not { .. } => !Self::holds(block, test),
            op => test(op),
        })
    }
}
