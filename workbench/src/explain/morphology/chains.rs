//! A definition: its cases, each with its conditions and its chains of steps.

use unlc_syntax::At;
use unlc_syntax::morphology::{Case, Condition, Definition, Letters, Operation, Piece, Target};

use crate::explain::prose::{all, clauses, code, numbered, quoted};

/// The placeholder that repeats the last letter.
const LAST_LETTER: &str = "last";

pub fn words(Definition { target, cases }: &Definition) -> String {
    let does_not_exist =
        matches!(&cases[..], [only] if only.variants.is_empty() && only.conditions.is_empty());
    let heading = match target {
        Target::Cells(cells) if does_not_exist => {
            return format!("**The word** lacks {}.", all(cells.iter().map(|tags| cell(tags))));
        }
        Target::Chain(name) => format!("**To apply** {} to a word", code(name)),
        Target::Cells(cells) => {
            format!("**From the lemma**, to make {}", all(cells.iter().map(|tags| cell(tags))))
        }
    };
    match &cases.iter().map(case).collect::<Vec<_>>()[..] {
        [only] => format!("{heading}: {only}."),
        cases => format!("{heading}, take the first of these that can be done\n{}", numbered(cases)),
    }
}

fn cell(tags: &str) -> String {
    let added: Vec<&str> = tags.split(';').filter(|&tag| tag != "*").collect();
    match added.len() {
        count if count == tags.split(';').count() => format!("the form {}", code(tags)),
        0 => "each inherited form that is not defined here".to_owned(),
        _ => format!("a further form with {} beside each inherited one", code(&added.join(";"))),
    }
}

fn case(Case { variants, conditions }: &Case) -> String {
    let action = match &variants[..] {
        [] => "there is no such form".to_owned(),
        _ => variants.iter().map(|steps| chain(steps)).collect::<Vec<_>>().join("; or, as a variant, "),
    };
    let conditions: Vec<String> = conditions.iter().map(condition).collect();
    if conditions.is_empty() { action } else { format!("if {}, {action}", clauses(&conditions, "and")) }
}

fn chain(steps: &[At<Operation>]) -> String {
    steps.iter().map(|one| step(one)).collect::<Vec<_>>().join(", then ")
}

fn step(operation: &Operation) -> String {
    match operation {
        Operation::Same => "leave the word as it is".to_owned(),
        Operation::AddPrefix(text) => format!("put {} in front", pieces(text)),
        Operation::AddSuffix(text) => format!("append {}", pieces(text)),
        Operation::RemovePrefix(text) => format!("remove the beginning {}", pieces(text)),
        Operation::RemoveSuffix(text) => format!("remove the ending {}", pieces(text)),
        Operation::Replace { old, new, is_last } => {
            format!(
                "replace the {} {} with {}",
                if *is_last { "last" } else { "first" },
                pieces(old),
                pieces(new)
            )
        }
        Operation::Whole(word) => format!("replace the whole word with {}", quoted(word)),
        Operation::Double => "write the word twice".to_owned(),
        Operation::Halve => "keep one half of the doubled word".to_owned(),
        Operation::Chain(name) => format!("apply {}", code(name)),
        Operation::Cell(tags) => format!("make the form {}", code(tags)),
        Operation::Inherited => "do what the parent paradigm does".to_owned(),
        Operation::FirstWord(steps) => format!("change only the first word ({})", chain(steps)),
    }
}

fn pieces(pieces: &[Piece]) -> String {
    let words = pieces.iter().map(|piece| match piece {
        Piece::Text(text) => quoted(text),
        Piece::Placeholder(name) if name == LAST_LETTER => "a copy of the last letter".to_owned(),
        Piece::Placeholder(name) => format!("what the harmony {} calls for", code(name)),
    });
    words.collect::<Vec<_>>().join(" + ")
}

fn condition(condition: &Condition) -> String {
    let (verb, negative) = match condition.edges {
        (true, true) => ("consists of", "does not consist of"),
        (true, false) => ("starts with", "does not start with"),
        (false, true) => ("ends in", "does not end in"),
        (false, false) => ("contains", "does not contain"),
    };
    let pattern = condition.pattern.iter().map(|letters| match letters {
        Letters::Text(text) => quoted(text),
        Letters::Class { name, is_repeated } => {
            format!(
                "{} {}",
                if *is_repeated { "any number of letters of" } else { "a letter of" },
                code(name)
            )
        }
    });
    format!(
        "the {} {} {}",
        if condition.is_on_lemma { "lemma" } else { "word" },
        if condition.is_negated { negative } else { verb },
        pattern.collect::<Vec<_>>().join(" + ")
    )
}
