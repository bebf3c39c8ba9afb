//! Slips in the affixes of paradigms, and in irregular forms.

use std::rc::Rc;

use unlc_syntax::morphology::{self, Definition, Operation, Piece, Statement};
use unlc_syntax::{At, Span};

use super::Mutator;
use super::texts::Position;

pub fn mutate(mutator: &mut Mutator<'_>) {
    for statement in morphology::parse(mutator.text).statements {
        match statement.value {
            Statement::Let(definition) => mutator.mutate_definitions(&[definition]),
            Statement::Paradigm(paradigm) => mutator.mutate_definitions(&paradigm.body),
            Statement::Stems { stems, overrides, .. } => {
                for form in stems.iter().flat_map(|stem| &stem.arguments) {
                    mutator.mutate_piece(form.span, form, Position::Whole);
                }
                mutator.mutate_definitions(&overrides);
            }
            _ => {}
        }
    }
}

impl Mutator<'_> {
    fn mutate_definitions(&mut self, definitions: &[Definition]) {
        let cases = definitions.iter().flat_map(|definition| &definition.cases);
        // Only the first variant is generated.
        cases.filter_map(|case| case.variants.first()).flatten().for_each(|step| self.mutate_step(step));
    }

    fn mutate_step(&mut self, step: &At<Operation>) {
        let (pieces, position) = match &step.value {
            Operation::Whole(form) => return self.mutate_piece(step.span, form, Position::Whole),
            Operation::FirstWord(steps) => return steps.iter().for_each(|step| self.mutate_step(step)),
            Operation::AddPrefix(pieces) => (pieces, Position::Prefix),
            Operation::AddSuffix(pieces) => (pieces, Position::Suffix),
            _ => return,
        };
        if let [Piece::Text(affix)] = &pieces[..] {
            self.mutate_piece(step.span, affix, position);
        }
    }

    fn mutate_piece(&mut self, step: Span, text: &str, position: Position) {
        self.users = Rc::new(self.usage.of_forms(&self.language, |form| match position {
            // A whole text may be a stem, to which endings are added.
            Position::Whole | Position::Prefix => form.starts_with(text),
            Position::Suffix => form.ends_with(text),
        }));
        self.mutate_text(step, text, position);
    }
}
