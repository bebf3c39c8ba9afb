//! The syntax tree of a rule file.

use crate::{At, Span, SyntaxError};

#[derive(Debug, Default)]
pub struct File {
    pub statements: Vec<Statement>,
    pub errors: Vec<SyntaxError>,
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: StatementKind,
    /// The statement up to and including its `;`.
    pub span: Span,
    /// The rest of the last line, which is a comment.
    pub comment: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum StatementKind {
    Rule(Rule),
    Directive(Directive),
    /// A line that starts with `;` or `#`.
    Comment,
    /// Text that has an error.
    Invalid,
}

pub type Name = At<String>;

/// The statements that unlc adds to the UNDL language.
#[derive(Clone, Debug, PartialEq)]
pub enum Directive {
    Include(At<String>),
    Stage(Name),
    /// Lints that the next rule is allowed to break.
    Allow(Vec<Name>),
    /// `tags A, B;` or `tags ATTRIBUTE = A, B;`
    Tags {
        attribute: Option<Name>,
        names: Vec<Name>,
    },
    Relations(Vec<Name>),
    Step(Step),
}

/// Work on the whole sentence, done once when the rules of its stage no longer apply.
#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    /// `match expressions of V with subject;`
    Match {
        head: Name,
        subject: Name,
    },
    /// `order A B|C ^ *;`, as the names of each place.
    Order(Vec<Vec<Name>>),
    Inflect,
    Space,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    pub name: Option<Name>,
    pub left: Vec<At<Term>>,
    pub right: Outcome,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    /// The right side of an N-rule or a T-rule.
    Rewrite(Vec<At<Term>>),
    /// The weight of a D-rule.
    Weight(At<u32>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    Plus,
    Minus,
    Not,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    pub sign: Option<Sign>,
    pub kind: TermKind,
}

/// The items of one node, one argument or one alternative.
pub type Items = Vec<At<Item>>;

#[derive(Clone, Debug, PartialEq)]
pub enum TermKind {
    Node(Items),
    Relation {
        label: At<Text>,
        scope: Option<String>,
        arguments: Vec<At<Items>>,
    },
    /// `{a|b}`, whether the alternatives hold terms or features.
    Choice(Vec<Items>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Item {
    pub sign: Option<Sign>,
    /// Whether `?` makes the item part of a dictionary query.
    pub query: bool,
    pub kind: ItemKind,
}

/// The three texts that a node has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Field {
    String,
    Headword,
    Uw,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Text {
    Literal(String),
    Regex(String),
    /// The same text of the node with this index.
    Index(String),
}

#[derive(Clone, Debug, PartialEq)]
pub enum ItemKind {
    Field(Field, Text),
    Tag(Text),
    Pair(String, Text),
    /// `<[[animal]]`: the UW is that synset or lies below it.
    KindOf(String),
    /// `%x`, or `%x#01` for one part of a multi-part headword. The name includes the `%`.
    Index {
        name: String,
        part: Option<u32>,
    },
    Merge(Vec<String>),
    /// `:01`, which stands for the relations marked with that scope.
    Scope(String),
    Terms(Vec<At<Term>>),
    Affix(Affix),
    RuleSet(RuleSet),
    /// `!FLX`
    Run(String),
    Marker(Marker),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marker {
    Clone,
    Final,
    Preferred,
}

/// `FLX(PLR:=0>"s";)`, perhaps as the value of an attribute.
#[derive(Clone, Debug, PartialEq)]
pub struct RuleSet {
    pub attribute: Option<String>,
    pub name: String,
    pub clauses: Vec<At<Clause>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Clause {
    pub conditions: Vec<At<Condition>>,
    pub actions: Vec<Affix>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Condition {
    pub negated: bool,
    pub name: String,
    pub value: Option<String>,
}

/// One action of an A-rule.
#[derive(Clone, Debug, PartialEq)]
pub enum Affix {
    Prefix { add: String, blank: bool, remove: Removal },
    Suffix { remove: Removal, blank: bool, add: String },
    Before { add: String, place: Place },
    After { place: Place, add: String },
    Replace { old: String, new: String },
    ReplaceRange { first: i32, last: i32, new: String },
    Double(Place),
    Whole(String),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Removal {
    Count(u32),
    Text(String),
}

/// `[2]`, `["q"]` or `[2="q"]`. A negative position counts from the end.
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    pub position: Option<i32>,
    pub text: Option<String>,
}

impl Term {
    /// The items of its node, of each argument or of each alternative.
    pub fn item_lists(&self) -> Vec<&Items> {
        match &self.kind {
            TermKind::Node(items) => vec![items],
            TermKind::Relation { arguments, .. } => arguments.iter().map(|items| &items.value).collect(),
            TermKind::Choice(alternatives) => alternatives.iter().collect(),
        }
    }
}

impl Text {
    /// Reads what stands between quotes or brackets.
    pub(crate) fn delimited(text: &str) -> Self {
        match text.strip_prefix('/').and_then(|rest| rest.strip_suffix('/')) {
            Some(regex) if !regex.is_empty() => Self::Regex(regex.to_owned()),
            _ => Self::Literal(text.to_owned()),
        }
    }
}
