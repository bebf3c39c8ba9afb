//! Directives, steps and the declarations of a tagset.

use unlc_runtime::format::step::{HEAD, OTHERS};
use unlc_syntax::lines::Name;
use unlc_syntax::rules::{Directive, Step};

use crate::explain::prose::{all, any, code, codes, numbered};

pub fn words(directive: &Directive) -> String {
    match directive {
        Directive::Include(path) => {
            format!(
                "**Includes** the rules of {} here, unless the grammar already has that file.",
                code(path)
            )
        }
        Directive::Stage(name) if name.value == "words" => {
            "**Stage** `words` is the choice of words. The D-rules below judge only how the text is cut into \
             words and which entries they get."
                .to_owned()
        }
        Directive::Stage(name) => format!(
            "**Stage** {} holds the rules below. Stages run in the order in which they are first named, each \
             until none of its rules applies.",
            code(name)
        ),
        Directive::Allow(lints) => {
            format!("**Turns off** the check for {} in the next rule.", all(codes(lints)))
        }
        Directive::Tags { attribute: None, names } => {
            format!("**Declares** {} for use as tags.", all(codes(names)))
        }
        Directive::Tags { attribute: Some(attribute), names } => {
            let is_open = names.iter().any(|name| name.value == "*");
            let values = if is_open { "anything".to_owned() } else { any(codes(names)) };
            format!("**Declares** the attribute {}, whose value may be {values}.", code(attribute))
        }
        Directive::Relations(labels) => {
            format!("**Declares** {} for use as relations, beside those of UNL.", all(codes(labels)))
        }
        Directive::Step(step) => {
            format!("**Once**, when no rule of this stage applies any more, this step {}", step_words(step))
        }
    }
}

fn step_words(step: &Step) -> String {
    match step {
        Step::Match { head, subject } => format!(
            "matches the ontology's expressions on the dependencies. The head of the best match takes its synset \
             as UW, the arguments take its relations, and its other words leave the graph.\n\n\
             A head with no entry for that synset must have {}. The subject is the dependent by the relation {}.",
            code(head),
            code(subject)
        ),
        Step::Order(places) => format!(
            "turns all relations into one list of words. Around each head, the order is\n{}\n\n\
             A dependent goes with its whole phrase to the place of its newest tag that has one, or else to that \
             of its relation.",
            numbered(&places.iter().map(|names| place(names)).collect::<Vec<_>>())
        ),
        Step::Inflect => "gives every word the form that its tags name, so that later stages see the forms.".to_owned(),
        Step::Space => {
            "puts a blank between the words, except before one with `JOIN_LEFT` and after one with `JOIN_RIGHT`.".to_owned()
        }
    }
}

fn place(names: &[Name]) -> String {
    any(names.iter().map(|name| match name.as_str() {
        HEAD => "the head itself".to_owned(),
        OTHERS => "whatever has no other place".to_owned(),
        name => code(name),
    }))
}
