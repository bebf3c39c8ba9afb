//! Expressions in generation: they choose a node's word, put tags on its arguments, and add their
//! other words to the graph.

use std::cmp::Reverse;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::error::Fault;
use crate::format::expressions::{AFTER, BEFORE, Expression, Item, unnamed_relation};
use crate::format::wire::Damaged;
use crate::machine::Machine;
use crate::machine::lexicon::Candidate;
use crate::machine::state::{Feature, NodeId};
use crate::machine::symbols::{EMPTY, Symbol};
use crate::trace::Event;
use crate::unl::Graph;

/// An expression, with the entries that its head can be.
pub(super) struct Wording {
    pub expression: Expression,
    pub entries: Vec<Candidate>,
    /// Whether the dictionary words the synset well enough where no argument needs the expression.
    yields_to_dictionary: bool,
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
    pub anchor: usize,
    pub scope: usize,
}

/// A relation that starts at some node: its label, its target and its scope.
type Outgoing<'g> = (&'g str, usize, usize);

/// For each group, the relation that is its argument.
fn arguments<'g>(expression: &Expression, outgoing: &[Outgoing<'g>]) -> Vec<Option<Outgoing<'g>>> {
    let mut unused = outgoing.to_vec();
    let find = |group: &crate::format::expressions::Group| {
        let (_, number, _) = group.argument()?;
        let named = expression.argument(number).and_then(|argument| argument.relation.clone());
        let label = named.unwrap_or_else(|| unnamed_relation(number));
        Some(unused.remove(unused.iter().position(|relation| relation.0 == label)?))
    };
    expression.groups.iter().map(find).collect()
}

impl Machine<'_> {
    pub(super) fn choose_frames(&mut self, graph: &Graph) -> Result<Frames, Fault> {
        let mut frames = Frames::default();
        if self.vocabulary.expressions.is_none() {
            return Ok(frames);
        }
        let (mut outgoing, mut homes) = (vec![Vec::new(); graph.nodes.len()], vec![0; graph.nodes.len()]);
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
            let fit = |(choice, wording): (usize, &Wording)| {
                let found = arguments(&wording.expression, &outgoing[at]);
                let required = wording
                    .expression
                    .groups
                    .iter()
                    .map(|group| !group.is_optional && group.argument().is_some());
                let missing =
                    required.zip(&found).filter(|(is_required, found)| *is_required && found.is_none());
                (Reverse(found.iter().flatten().count()), missing.count(), wording.entries.is_empty(), choice)
            };
            if let Some((Reverse(covered), .., choice)) = wordings.iter().enumerate().map(fit).min()
                && (covered > 0 || !wordings[choice].yields_to_dictionary)
            {
                self.add_frame(&mut frames, &wordings[choice].expression, (at, homes[at]), &outgoing[at])?;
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
        outgoing: &[Outgoing<'_>],
    ) -> Result<(), Damaged> {
        let expressions = self.vocabulary.expressions.ok_or(Damaged)?;
        for (at, (group, found)) in expression.groups.iter().zip(arguments(expression, outgoing)).enumerate()
        {
            let mut add = |items: &[Item], relation, anchor, scope| {
                let text = items.iter().filter_map(Item::word).collect::<Vec<_>>().join(" ");
                frames.words.extend((!text.is_empty()).then_some(ExtraWord {
                    text,
                    relation,
                    anchor,
                    scope,
                }));
            };
            match (group.argument(), found) {
                (Some((place, _, attribute)), Some((_, target, scope))) => {
                    add(&group.items[..place], BEFORE, target, scope);
                    add(&group.items[place..], AFTER, target, scope);
                    for tag in expressions.attributes.get(attribute as usize).ok_or(Damaged)? {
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
        let wording = |expression: Expression| {
            // Entries of this very sense come first, then those of none, then homographs.
            let remoteness = |candidate: Candidate| {
                let is_own = own.iter().any(|own| own.entry == candidate.entry);
                Ok(((!is_own, !is_own && !lexicon.entry(candidate.entry)?.uw.is_empty()), candidate))
            };
            let all = lexicon.by_headword(&expression.head)?.into_iter().map(remoteness);
            let all = all.collect::<Result<Vec<_>, Damaged>>()?;
            let nearest = all.iter().map(|found| found.0).min();
            let entries =
                all.into_iter().filter(|found| Some(found.0) == nearest).map(|found| found.1).collect();
            let has_own = nearest == Some((false, false));
            let yields_to_dictionary = !own.is_empty() && (expression.is_one_word() || !has_own);
            Ok(Wording { expression, entries, yields_to_dictionary })
        };
        let wordings: Arc<[Wording]> = found.into_iter().map(wording).collect::<Result<_, Damaged>>()?;
        self.wordings.count += wordings.len();
        self.wordings.of_uws.insert(key, Arc::clone(&wordings));
        Ok(wordings)
    }

    /// A node with no UW, which has the features of the word's most frequent entry if there is one.
    pub(super) fn add_word(&mut self, text: &str) -> Result<NodeId, Fault> {
        let (id, string) = (self.state.add(), self.make_text(text)?);
        let entry = self.vocabulary.lexicon.by_headword(text)?.first().map(|candidate| candidate.entry);
        let loaded = entry.map(|entry| self.load(entry)).transpose()?;
        let node = self.state.unjournaled(id);
        (node.text, node.string_is_set) = ([string, string, EMPTY], true);
        node.features.extend(loaded.iter().flat_map(|loaded| self.entries.features(loaded)));
        self.classify(id);
        Ok(id)
    }
}
