//! Expressions in generation: they choose a node's word, put tags on its arguments, and add their
//! other words to the graph.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::error::Fault;
use crate::format::expressions::{AFTER, BEFORE, Expression, Group, Item, SUBJECT, unnamed_relation};
use crate::format::wire::Damaged;
use crate::machine::Machine;
use crate::machine::lexicon::Candidate;
use crate::machine::probing::numbered;
use crate::machine::state::{FIRST_WORD, Feature, NodeId};
use crate::machine::symbols::{EMPTY, Symbol};
use crate::probe::Note;
use crate::trace::Event;
use crate::unl::Graph;

/// An expression, with the entries that its head can be.
pub(super) struct Wording {
    pub expression: Expression,
    pub entries: Vec<Candidate>,
    /// Whether the dictionary words the synset well enough where no argument needs the expression.
    yields_to_dictionary: bool,
    /// Whether its head has no entry, or is several words that are an entry only in another sense.
    lacks_entry: bool,
}

/// The wordings of the UWs that were met lately.
#[derive(Default)]
pub struct Wordings {
    of_uws: FxHashMap<Symbol, Arc<[Wording]>>,
    count: usize,
}

impl Wordings {
    pub fn is_full(&self) -> bool {
        self.count > 10_000
    }
}

/// What expressions add to a graph. Nodes and scopes are named by their places in it.
#[derive(Default)]
pub(super) struct Frames {
    /// The wordings of a node's UW, and which of them it takes.
    pub heads: FxHashMap<usize, (Arc<[Wording]>, usize)>,
    pub tags: FxHashMap<usize, SmallVec<[Feature; 2]>>,
    pub words: Vec<ExtraWord>,
}

pub(super) struct ExtraWord {
    pub text: String,
    pub relation: &'static str,
    /// The node whose expression has it.
    pub head: usize,
    pub anchor: usize,
    pub scope: usize,
}

/// A relation that starts at some node: its label, its target and its scope.
type Outgoing<'g> = (&'g str, usize, usize);

/// For each group of an expression, the relation that is its argument.
#[derive(Default)]
struct Arguments<'g> {
    found: SmallVec<[Option<Outgoing<'g>>; 4]>,
    /// How many have a form that only some kinds can take.
    narrow: usize,
}

impl Machine<'_> {
    fn arguments<'g>(
        &mut self,
        expression: &Expression,
        graph: &Graph,
        outgoing: &[Outgoing<'g>],
    ) -> Result<Arguments<'g>, Damaged> {
        let (mut arguments, expressions) =
            (Arguments::default(), self.vocabulary.expressions.ok_or(Damaged)?);
        for group in &expression.groups {
            let mut found = None;
            if let Some((_, number, attribute)) = group.argument() {
                let named = expression.argument(number).and_then(|argument| argument.relation.as_deref());
                let label = named.map_or_else(|| Cow::Owned(unnamed_relation(number)), Cow::Borrowed);
                let is_unused = |relation: &Outgoing<'g>| !arguments.found.contains(&Some(*relation));
                found = outgoing.iter().copied().find(|relation| relation.0 == label && is_unused(relation));
                if let Some(((_, target, _), kind)) = found.zip(expressions.form(attribute)?.kind) {
                    let uw = self.symbols.intern(&graph.nodes[target].uw);
                    let fits = self.kinds.is_kind_of(&self.symbols, uw, kind)?;
                    arguments.narrow += usize::from(fits);
                    found = found.filter(|_| fits);
                }
            }
            arguments.found.push(found);
        }
        Ok(arguments)
    }

    pub(super) fn choose_frames(&mut self, graph: &Graph) -> Result<Frames, Fault> {
        let mut frames = Frames::default();
        if self.vocabulary.expressions.is_none() {
            return Ok(frames);
        }
        let mut outgoing = vec![SmallVec::<[Outgoing<'_>; 4]>::new(); graph.nodes.len()];
        let mut homes = SmallVec::<[usize; 16]>::from_elem(0, graph.nodes.len());
        for (at, scope) in graph.scopes.iter().enumerate().rev() {
            scope.members().for_each(|node| homes[node] = at);
        }
        for (at, scope) in graph.scopes.iter().enumerate() {
            for relation in &scope.relations {
                if let [source, target] = relation.arguments[..] {
                    outgoing[source].push((relation.label.as_str(), target, at));
                }
            }
        }
        for (at, node) in graph.nodes.iter().enumerate().filter(|(_, node)| !node.uw.is_empty()) {
            let wordings = self.wordings_of(&node.uw)?;
            self.searcher.spend(wordings.len() * (outgoing[at].len() + 8));
            self.searcher.check()?;
            let mut best = None;
            for (choice, wording) in wordings.iter().enumerate() {
                let Arguments { found, narrow } =
                    self.arguments(&wording.expression, graph, &outgoing[at])?;
                let groups = wording.expression.groups.iter().zip(&found);
                let missing = groups.clone().filter(|(group, found)| {
                    !group.is_optional && group.argument().is_some() && found.is_none()
                });
                // Every expression has room for a subject, whether it mentions one or not.
                let is_subject =
                    |group: &Group| group.argument().is_some_and(|(_, number, _)| number == SUBJECT);
                let covered =
                    groups.clone().filter(|(group, found)| found.is_some() && !is_subject(group)).count();
                let misfit = (Reverse((covered, narrow)), missing.count(), wording.lacks_entry);
                if best.as_ref().is_none_or(|(least, _, _)| misfit < *least) {
                    best = Some((misfit, choice, found));
                }
            }
            if let Some(((Reverse((covered, _)), ..), choice, found)) = best
                && (covered > 0 || !wordings[choice].yields_to_dictionary)
            {
                self.add_frame(&mut frames, &wordings[choice].expression, (at, homes[at]), &found)?;
                frames.heads.insert(at, (wordings, choice));
            }
        }
        Ok(frames)
    }

    /// A group whose argument the graph lacks is left out, and so are optional words.
    fn add_frame(
        &mut self,
        frames: &mut Frames,
        expression: &Expression,
        (head, home): (usize, usize),
        arguments: &[Option<Outgoing<'_>>],
    ) -> Result<(), Damaged> {
        let expressions = self.vocabulary.expressions.ok_or(Damaged)?;
        for (at, (group, &found)) in expression.groups.iter().zip(arguments).enumerate() {
            let mut add = |items: &[Item], relation, anchor, scope| {
                let text = items.iter().filter_map(Item::word).collect::<Vec<_>>().join(" ");
                frames.words.extend((!text.is_empty()).then_some(ExtraWord {
                    text,
                    relation,
                    head,
                    anchor,
                    scope,
                }));
            };
            match (group.argument(), found) {
                (Some((place, _, attribute)), Some((_, target, scope))) => {
                    add(&group.items[..place], BEFORE, target, scope);
                    add(&group.items[place..], AFTER, target, scope);
                    for tag in &expressions.form(attribute)?.tags {
                        let (feature, tags) = (self.feature_of(tag)?, frames.tags.entry(target).or_default());
                        tags.extend((!tags.contains(&feature)).then_some(feature));
                    }
                }
                (None, _) if !group.is_optional => {
                    add(&group.items, if at < expression.before_head { BEFORE } else { AFTER }, head, home)
                }
                _ => {}
            }
        }
        self.record(|machine| Event::Expression {
            expression: machine.expression_origin(expression),
            synset: expression.synset.clone(),
            is_used: true,
            restrictions: Vec::new(),
        });
        self.note(|machine| {
            let node = |place: usize| numbered(FIRST_WORD + place as NodeId);
            let arguments = arguments.iter().flatten().map(|&(_, target, _)| node(target)).collect();
            Some(Note::Expression {
                head: node(head),
                arguments,
                expression: machine.expression_origin(expression),
            })
        });
        Ok(())
    }

    fn wordings_of(&mut self, uw: &str) -> Result<Arc<[Wording]>, Fault> {
        let key = self.make_text(uw)?;
        if let Some(known) = self.wordings.of_uws.get(&key) {
            return Ok(Arc::clone(known));
        }
        let (lexicon, expressions) = (self.vocabulary.lexicon, self.vocabulary.expressions.ok_or(Damaged)?);
        let (mut own, mut found) = (Vec::new(), Vec::new());
        for name in [uw].into_iter().chain(lexicon.other_name(uw)?) {
            lexicon.by_uw(name, &mut own)?;
            found.extend(expressions.of_synset(name)?);
        }
        // What is listed before a word alone ranks above the dictionary, which has that word.
        let first_lone_word = found.iter().position(Expression::is_one_word).unwrap_or(0);
        let headwords = &mut self.vocabulary.headwords;
        let wording = |(at, expression): (usize, Expression)| {
            // Entries of this very sense come first, then those of none, then homographs.
            let remoteness = |candidate: Candidate| {
                let is_own = own.iter().any(|own| own.entry == candidate.entry);
                Ok(((!is_own, !is_own && !lexicon.record(candidate.entry)?.uw.is_empty()), candidate))
            };
            let all = headwords.get(lexicon, &expression.head)?.iter().copied().map(remoteness);
            let all = all.collect::<Result<Vec<_>, Damaged>>()?;
            let nearest = all.iter().map(|found| found.0).min();
            let entries =
                all.into_iter().filter(|found| Some(found.0) == nearest).map(|found| found.1).collect();
            let has_own = nearest == Some((false, false));
            let yields_to_dictionary =
                !own.is_empty() && at >= first_lone_word && (expression.is_one_word() || !has_own);
            let lacks_entry =
                nearest.is_none() || nearest == Some((true, true)) && expression.head.contains(' ');
            Ok(Wording { expression, entries, yields_to_dictionary, lacks_entry })
        };
        let wordings: Arc<[Wording]> =
            found.into_iter().enumerate().map(wording).collect::<Result<_, Damaged>>()?;
        self.wordings.count += wordings.len();
        self.wordings.of_uws.insert(key, Arc::clone(&wordings));
        Ok(wordings)
    }

    /// A node with no UW, which has the features of the word's most frequent entry if there is one.
    pub(super) fn add_word(&mut self, text: &str) -> Result<NodeId, Fault> {
        let (id, string) = (self.state.add(), self.make_text(text)?);
        let entry = self
            .vocabulary
            .headwords
            .get(self.vocabulary.lexicon, text)?
            .first()
            .map(|candidate| candidate.entry);
        let loaded = entry.map(|entry| self.load(entry)).transpose()?;
        let node = self.state.unjournaled(id);
        (node.text, node.string_is_set) = ([string, string, EMPTY], true);
        node.features.extend(loaded.iter().flat_map(|loaded| self.entries.features(loaded)));
        self.classify(id);
        self.note_entry(Some(id), entry);
        Ok(id)
    }
}
