//! Ontology files: synsets with their expressions and restrictions, links and attributes.

use unlc_syntax::At;
use unlc_syntax::lines::Name;
use unlc_syntax::ontology::{self, Expression, Item, LinkKind, Part, Restriction, Statement, Synset};

use super::prose::{all, any, code, codes, numbered, quoted, when};
use super::{Collector, written};

/// The marker that needs no declaration, and its language.
const BUILT_IN_MARKER: (&str, &str) = ("жест", "ukl");

pub(super) fn explain(text: &str, collector: &mut Collector<'_>) {
    let file = ontology::parse(text);
    let markers = file.statements.iter().filter_map(|statement| match &statement.value {
        Statement::Marker { word, language } => Some((word.as_str(), language.as_str())),
        _ => None,
    });
    let markers: Vec<(&str, &str)> = markers.chain([BUILT_IN_MARKER]).collect();
    let mut language = None;
    for At { value: statement, span } in &file.statements {
        collector.offer(*span, || declaration(text, statement));
        match statement {
            Statement::Language(name) => language = Some(name.as_str()),
            Statement::Synset(synset) => {
                for line in &synset.expressions {
                    collector.offer(line.span, || expression(line, synset, language, &markers));
                }
                for line in &synset.restrictions {
                    collector.offer(line.span, || restriction(line, synset));
                }
            }
            _ => {}
        }
    }
}

fn declaration(text: &str, statement: &Statement) -> String {
    match statement {
        Statement::Synset(synset) => concept(synset),
        Statement::Attribute { name, form: Some(form) } => format!(
            "**An argument** in the form {} is a phrase {}. Generation gives it the tags that this demands.",
            code(name),
            code(&written(text, form.span))
        ),
        Statement::Attribute { name, form: None } => format!(
            "**An argument** in the form {} has the symbol or the tag of that name, unless another line defines the form.",
            code(name)
        ),
        Statement::Link { kind, from, to } => link(*kind, from, to),
        Statement::Domain(name) => format!(
            "**The synsets below** belong to the domain {}. The parser favours them in a text on that topic.",
            code(name)
        ),
        Statement::Language(name) if name.value == "unl" => {
            "**The lines below** are for no language, so the names of their synsets are not words.".to_owned()
        }
        Statement::Language(name) => {
            format!("**The expressions**, attributes and names below are for the language {}.", code(name))
        }
        Statement::Marker { word, language } => {
            format!(
                "**An expression** that starts with {} is for the language {}.",
                quoted(word),
                code(language)
            )
        }
    }
}

fn concept(Synset { name, numbers, hypernyms, description, .. }: &Synset) -> String {
    let mut words = format!("**The concept** {}", code(name));
    if !hypernyms.is_empty() {
        words += &format!(" is a kind of {}", all(codes(hypernyms)));
    }
    words += &description.as_ref().map_or(".".to_owned(), |description| format!(": {}.", code(description)));
    if !numbers.is_empty() {
        words += &format!(" It is also named {}.", all(codes(numbers)));
    }
    words
}

fn link(kind: LinkKind, from: &str, to: &[Name]) -> String {
    let (verb, is_optional) = match kind {
        LinkKind::Hypernym => {
            return format!("**The concept** {} is a kind of {}.", code(from), all(codes(to)));
        }
        LinkKind::Parts => ("has as parts", false),
        LinkKind::OptionalParts => ("may have as parts", true),
        LinkKind::Associations => ("goes with", false),
        LinkKind::OptionalAssociations => ("may go with", true),
    };
    format!(
        "**The concept** {} {verb} {}. A word for one makes the other {}likelier as the sense of a word nearby.",
        code(from),
        all(codes(to)),
        when(is_optional, "a little ")
    )
}

fn argument(number: u8) -> String {
    if number == 0 { "the subject".to_owned() } else { format!("argument {number}") }
}

fn restriction(restriction: &Restriction, synset: &Synset) -> String {
    let kinds = match &restriction.kinds[..] {
        [] => "may be anything".to_owned(),
        kinds => format!("must be a kind of {}", any(codes(kinds))),
    };
    let relation = restriction
        .relation
        .as_ref()
        .map(|label| format!(", and hangs on it by the relation {}", code(label)));
    format!(
        "**In** {}, {} {kinds}{}.",
        code(&synset.name),
        argument(restriction.number),
        relation.unwrap_or_default()
    )
}

fn expression(
    expression: &Expression,
    synset: &Synset,
    language: Option<&str>,
    markers: &[(&str, &str)],
) -> String {
    let (mut parts, mut language) =
        (&expression.parts[..], expression.language.as_ref().map(|name| name.as_str()).or(language));
    if let Some((first, rest)) = parts.split_first()
        && let [At { value: Item::Word { text, is_quoted: false, .. }, .. }] = &first.items[..]
        && let Some(marker) = markers.iter().find(|marker| marker.0 == text && !rest.is_empty())
        && expression.language.is_none()
    {
        (parts, language) = (rest, Some(marker.1));
    }
    let words =
        || parts.iter().flat_map(|part| &part.items).filter(|item| matches!(item.value, Item::Word { .. }));
    let head = words().find(|item| matches!(item.value, Item::Word { is_head: true, .. })).or(words().next());
    let part = |part: &Part| {
        let items = part.items.iter().map(|item| match &item.value {
            Item::Word { text, .. } if head.is_some_and(|head| head.span == item.span) => {
                format!("the head word {}", quoted(text))
            }
            Item::Word { text, .. } => format!("the word {}", quoted(text)),
            Item::Argument { number, attribute } => {
                format!("{} in the form {}{}", argument(*number), code(attribute), demands(synset, *number))
            }
        });
        format!(
            "{}{}",
            when(part.is_optional, "optionally "),
            items.collect::<Vec<_>>().join(" together with ")
        )
    };
    let language = language.map_or(String::new(), |name| format!(" in {}", code(name)));
    let heading = format!("**One way to say** {}{language} is", code(&synset.name));
    match &parts.iter().map(part).collect::<Vec<_>>()[..] {
        [only] => format!("{heading} {only}."),
        parts => format!("{heading}\n{}", numbered(parts)),
    }
}

/// What the synset's own lines say of an argument. Other files may say more.
fn demands(synset: &Synset, number: u8) -> String {
    let Some(restriction) = synset.restrictions.iter().find(|restriction| restriction.number == number)
    else {
        return String::new();
    };
    let kinds =
        (!restriction.kinds.is_empty()).then(|| format!(", a kind of {}", any(codes(&restriction.kinds))));
    let relation = restriction.relation.as_ref().map(|label| format!(", with the relation {}", code(label)));
    kinds.into_iter().chain(relation).collect()
}
