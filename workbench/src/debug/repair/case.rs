//! One error with its suspects, and the changes that are proposed for it.

use std::ops::Range;
use std::rc::Rc;

use unlc_runtime::probe::{Node, NodeId, Pass, State, Step};
use unlc_runtime::{Bundle, Origin};

use super::Reach;
use super::site::Site;
use super::vocabulary::Vocabulary;
use crate::debug::blame::{Fact, Problem, Suspect};
use crate::debug::layout::{self, Piece};
use crate::debug::mistakes::Mistake;
use crate::debug::sentence::Run;
use crate::debug::workshop::Addition;
use crate::debug::{Change, Error, ErrorKind, Goal, Workshop};

/// What the modules for the kinds of error have in common.
pub trait Mender {
    /// Changes to a statement that had a part in the error.
    fn revise(&self, case: &Case<'_>, lead: &Lead<'_>, proposals: &mut Proposals);

    /// New rules, entries and words.
    fn add(&self, case: &Case<'_>, proposals: &mut Proposals);
}

pub struct Case<'a> {
    pub bundle: &'a Bundle,
    pub run: &'a Run,
    pub goal: &'a Goal,
    pub pieces: &'a [Piece],
    pub vocabulary: &'a Vocabulary<'a>,
}

/// A suspect, with its statement and the step at which it acted.
pub struct Lead<'a> {
    pub suspect: &'a Suspect,
    pub site: Rc<Site>,
    pub pass: &'a Pass,
    pub step: &'a Step,
    pub before: &'a State,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Edit {
    Replace { file: String, bytes: Range<usize>, text: String },
    Add { language: String, addition: Addition, text: String },
}

#[derive(Clone)]
pub struct Proposal {
    pub edit: Edit,
    pub title: String,
    pub reach: Reach,
    pub kind: ErrorKind,
    /// How likely it is to be right, from 0 to 1.
    pub promise: f64,
    /// Whether it is tried only if nothing better works.
    pub is_last_resort: bool,
    pub source: Option<Origin>,
    /// For a changed rule: its site, its pass and step, and its new text, which is empty if it is deleted.
    pub revision: Option<(Rc<Site>, (usize, usize), String)>,
}

pub struct Proposals {
    pub all: Vec<Proposal>,
    pub kind: ErrorKind,
    /// That of the weightiest suspect.
    pub heaviest: f64,
}

impl Edit {
    pub fn change(&self, workshop: &Workshop<'_>) -> Result<Change, Error> {
        match self {
            Self::Add { language, addition, text } => workshop.adding(language, addition, text),
            Self::Replace { file, bytes, text } => {
                let mut whole = workshop.text(file).as_deref().unwrap_or_default().to_owned();
                whole.replace_range(bytes.clone(), text);
                Ok(workshop.rewriting(file, &whole))
            }
        }
    }
}

impl Proposals {
    pub fn push(
        &mut self,
        edit: Option<Edit>,
        title: String,
        reach: Reach,
        promise: f64,
    ) -> Option<&mut Proposal> {
        let (kind, source, revision) = (self.kind, None, None);
        self.all.push(Proposal {
            edit: edit?,
            title,
            reach,
            kind,
            promise,
            is_last_resort: false,
            source,
            revision,
        });
        self.all.last_mut()
    }

    pub fn push_last_resort(&mut self, edit: Option<Edit>, title: String, reach: Reach, promise: f64) {
        self.push(edit, title, reach, promise)
            .into_iter()
            .for_each(|proposal| proposal.is_last_resort = true);
    }

    /// Proposes to replace parts of a lead's statement. `prior` is how often such a change is the right one.
    pub fn revise(
        &mut self,
        lead: &Lead<'_>,
        splices: Vec<(Range<usize>, String)>,
        deed: impl AsRef<str>,
        prior: f64,
    ) -> Option<&mut Proposal> {
        let (Lead { suspect, site, .. }, text) = (lead, lead.site.spliced(splices)?);
        let title = format!("{} in the {} at {}", deed.as_ref(), suspect.role.name(), suspect.source);
        let proposal =
            self.push(site.replacement(&text), title, site.reach(), prior * suspect.weight / self.heaviest)?;
        proposal.source = Some(suspect.source.clone());
        proposal.revision = site.rule().map(|_| (Rc::clone(site), (suspect.pass, suspect.step), text));
        Some(proposal)
    }

    pub fn remove(&mut self, lead: &Lead<'_>, prior: f64) {
        if let Some(proposal) = self.revise(lead, vec![(lead.site.bytes.clone(), String::new())], "", prior) {
            proposal.title = format!("remove the rule at {}", lead.suspect.source);
            proposal.is_last_resort = true;
        }
    }

    /// Proposes a changed copy of a lead's statement, which comes before it and so wins.
    pub fn precede(
        &mut self,
        lead: &Lead<'_>,
        splices: Vec<(Range<usize>, String)>,
        deed: impl AsRef<str>,
        reach: Reach,
        prior: f64,
    ) {
        let edit = lead.site.spliced(splices).and_then(|text| lead.site.predecessor(&text));
        let title =
            format!("{} before the {} at {}", deed.as_ref(), lead.suspect.role.name(), lead.suspect.source);
        self.push(edit, title, reach, prior * lead.suspect.weight / self.heaviest);
    }
}

impl Lead<'_> {
    /// The nodes of those of its deeds that `is_wanted`, the weightiest first.
    pub fn nodes(&self, is_wanted: impl Fn(&Fact) -> bool) -> Vec<NodeId> {
        let mut nodes = Vec::new();
        for id in self.suspect.facts.iter().filter(|fact| is_wanted(&fact.0)).flat_map(|fact| fact.0.nodes())
        {
            nodes.extend((!nodes.contains(&id)).then_some(id));
        }
        nodes
    }
}

impl<'a> Case<'a> {
    pub fn text(&self) -> &'a str {
        &self.run.output.text
    }

    pub fn pass(&self, piece: &Piece) -> &'a Pass {
        &self.run.probe.passes[piece.pass]
    }

    /// The nodes with letters in a range of the output.
    pub fn words(&self, range: &Range<usize>) -> Vec<(&'a Piece, &'a Node)> {
        let pieces = self.pieces.iter().filter(|piece| piece.overlaps(range));
        let nodes =
            pieces.filter_map(|piece| Some((piece, layout::final_state(self.pass(piece)).node(piece.node)?)));
        nodes.filter(|(_, node)| !layout::is_blank(node)).collect()
    }

    pub fn propose(&self, problem: &Problem, suspects: &[Suspect]) -> Vec<Proposal> {
        /// Further ones are almost never at fault.
        const MOST_SUSPECTS: usize = 12;
        let (mender, kind): (Box<dyn Mender>, _) = match problem {
            Problem::Flaw(pass, flaw) => {
                (Box::new(super::graphs::WrongGraph { pass: *pass, flaw }), flaw.kind())
            }
            Problem::Mistake(mistake) => (self.mender(mistake), mistake.kind()),
            _ => return Vec::new(),
        };
        let mut proposals =
            Proposals { all: Vec::new(), kind, heaviest: suspects.first().map_or(1.0, |first| first.weight) };
        for suspect in suspects.iter().take(MOST_SUSPECTS) {
            let pass = &self.run.probe.passes[suspect.pass];
            let (step, before) =
                (&pass.steps[suspect.step], &pass.steps[suspect.step.saturating_sub(1)].state);
            if let Some(site) = Site::of(self.vocabulary, suspect, pass) {
                let lead = Lead { suspect, site: Rc::new(site), pass, step, before };
                if let Problem::Mistake(mistake) = problem {
                    super::literals::respell(self, &lead, mistake, &mut proposals);
                }
                mender.revise(self, &lead, &mut proposals);
            }
        }
        mender.add(self, &mut proposals);
        if let Problem::Mistake(mistake) = problem {
            super::new_rules::reword(self, mistake, &mut proposals);
        }
        proposals.all
    }

    fn mender<'m>(&self, mistake: &'m Mistake) -> Box<dyn Mender + 'm> {
        match mistake {
            Mistake::Order { first, second } => Box::new(super::order::WrongOrder { first, second }),
            Mistake::Missing { gap, words, joins } => {
                Box::new(super::missing::MissingWord::new(self, gap, words, *joins))
            }
            Mistake::Superfluous { words } => Box::new(super::superfluous::SuperfluousWord { words }),
            Mistake::Letters { word, wanted } => Box::new(super::letters::WrongLetters { word, wanted }),
        }
    }
}
