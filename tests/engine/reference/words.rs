//! The choice of words, by the specification's own backtracking.

use std::cmp::Reverse;

use unlc_runtime::unl::Graph;
use unlc_syntax::rules::Marker;

use super::dictionary::Entry;
use super::state::{Feature, Node, ROOT, State, is_edge};
use super::{Rule, Stop, is_match, matches};

type Stretch = (usize, usize);

/// A stretch of characters with its entries, best first. An unknown word has none.
#[derive(Clone, PartialEq)]
struct Token {
    at: Stretch,
    entries: Vec<usize>,
}

struct Tokenizer<'a> {
    text: Vec<char>,
    entries: &'a [Entry],
    judges: &'a [&'a Rule],
    /// Best first.
    spans: Vec<Token>,
    /// A marked rule forbids only at the ends where it has blocked a reading.
    active: Vec<(usize, usize)>,
    slow: Vec<Stretch>,
    pinned: Vec<(Stretch, usize)>,
}

/// Tokens, each with the number of its chosen entry.
type Reading = Vec<(Token, usize)>;

/// A forbidden match: the rule and its end, and its marked tokens.
type Block = ((usize, usize), Vec<(Option<usize>, Marker)>);

fn unknown(text: &str, uw: &str) -> Node {
    let is_number = !text.is_empty() && text.chars().all(|c| c.is_ascii_digit());
    let features = ["TEMP"]
        .into_iter()
        .chain(is_number.then_some("DIGIT"))
        .map(|tag| Feature::Tag(tag.to_owned()))
        .collect();
    Node {
        string: Some(text.to_owned()),
        headword: text.to_owned(),
        uw: if is_number { text } else { uw }.to_owned(),
        features,
        ..Node::default()
    }
}

/// Every way to take one number below each size, with the last changing fastest.
fn odometer(sizes: &[usize]) -> Vec<Vec<usize>> {
    sizes.iter().fold(vec![Vec::new()], |all, &size| {
        all.iter()
            .flat_map(|start| (0..size.max(1)).map(move |next| [&start[..], &[next]].concat()))
            .collect()
    })
}

/// How often each preferring rule matches; less is better.
fn favour(judges: &[&Rule], state: &State) -> Vec<Reverse<usize>> {
    let by_left = |judge: &&Rule| {
        let found = matches(judge, state);
        (0..judge.lefts.len())
            .map(|left| Reverse(found.iter().filter(|found| found.0 == left).count()))
            .collect::<Vec<_>>()
    };
    judges.iter().filter(|judge| judge.weight() > Some(0)).flat_map(by_left).collect()
}

pub fn tokenize(text: &str, entries: &[Entry], judges: &[&Rule]) -> State {
    let mut tokenizer = Tokenizer {
        text: text.chars().collect(),
        entries,
        judges,
        spans: Vec::new(),
        active: Vec::new(),
        slow: Vec::new(),
        pinned: Vec::new(),
    };
    tokenizer.find_spans();
    let mut best = None;
    tokenizer
        .segmentations(0, &[], (0, tokenizer.text.len()), &[], &mut |tokens| best.replace(tokens).is_none());
    let first: Reading = best.unwrap().into_iter().map(|token| (token, 0)).collect();
    let mut reading = first.clone();
    tokenizer.note_markers(&first);
    while !judges.is_empty() {
        let Some(allowed) = tokenizer.best_reading(&first) else { return tokenizer.state(&first) };
        reading = allowed;
        if !tokenizer.note_markers(&reading) {
            break;
        }
    }
    tokenizer.state(&reading)
}

impl Tokenizer<'_> {
    fn slice(&self, (start, end): Stretch) -> String {
        self.text[start..end].iter().collect()
    }

    fn find_spans(&mut self) {
        let headwords: Vec<String> =
            self.entries.iter().map(|entry| entry.node.headword.to_lowercase()).collect();
        for at in (0..self.text.len())
            .flat_map(|start| (start + 1..=self.text.len()).map(move |end| (start, end)))
            .collect::<Vec<_>>()
        {
            let (typed, lower) = (self.slice(at), self.slice(at).to_lowercase());
            let fits = |&number: &usize| match &self.entries[number] {
                entry if entry.headword_is_regex => is_match(&entry.node.headword, &typed),
                entry => !entry.uw_is_regex && headwords[number] == lower,
            };
            let mut entries: Vec<usize> = (0..self.entries.len()).filter(fits).collect();
            entries.sort_by_key(|&number| Reverse(self.entries[number].frequency));
            self.spans.extend((!entries.is_empty()).then_some(Token { at, entries }));
        }
        self.spans.sort_by_key(|span| {
            (
                Reverse(span.at.1 - span.at.0),
                Reverse(self.entries[span.entries[0]].frequency),
                span.entries[0],
                span.at.0,
            )
        });
    }

    /// Takes each span if it can, then gives up the latest choice. Stops when `visit` says so.
    fn segmentations(
        &self,
        next: usize,
        taken: &[Token],
        whole: Stretch,
        fused: &[Stretch],
        visit: &mut dyn FnMut(Vec<Token>) -> bool,
    ) -> bool {
        let overlap = |a: Stretch, b: Stretch| a.0 < b.1 && b.0 < a.1;
        let is_free = |span: &Token| {
            !taken.iter().map(|token| token.at).chain(fused.iter().copied()).any(|at| overlap(at, span.at))
        };
        let Some(span) = self.spans.get(next) else {
            let mut tokens: Vec<Token> = taken
                .iter()
                .cloned()
                .chain(fused.iter().map(|&at| Token { at, entries: Vec::new() }))
                .collect();
            tokens.sort_by_key(|token| token.at);
            let ends = [whole.0].into_iter().chain(tokens.iter().map(|token| token.at.1));
            let gaps =
                ends.zip(tokens.iter().map(|token| token.at.0).chain([whole.1])).filter(|gap| gap.0 < gap.1);
            tokens.extend(gaps.map(|at| Token { at, entries: Vec::new() }).collect::<Vec<_>>());
            tokens.sort_by_key(|token| token.at);
            let has_unknown_pair =
                tokens.windows(2).any(|pair| pair.iter().all(|token| token.entries.is_empty()));
            return !self.spans.iter().any(is_free) && !has_unknown_pair && visit(tokens);
        };
        let can_be_displaced =
            || self.spans[next + 1..].iter().any(|other| is_free(other) && overlap(other.at, span.at));
        is_free(span)
            && self.segmentations(
                next + 1,
                &[taken, std::slice::from_ref(span)].concat(),
                whole,
                fused,
                visit,
            )
            || (!is_free(span) || can_be_displaced())
                && self.segmentations(next + 1, taken, whole, fused, visit)
    }

    fn best_reading(&self, first: &Reading) -> Option<Reading> {
        let mut best = None;
        for fused in self.fusings(first) {
            let mut visit = |tokens| {
                best = self.best_entries(tokens);
                best.is_some()
            };
            if self.segmentations(0, &[], (0, self.text.len()), &fused, &mut visit) {
                break;
            }
        }
        best
    }

    /// The sets of stretches that may be fused, best first. Long sentences fuse only one.
    fn fusings(&self, first: &Reading) -> Vec<Vec<Stretch>> {
        let separates: Vec<bool> =
            first.iter().map(|(token, _)| !self.slice(token.at).chars().any(char::is_alphanumeric)).collect();
        let is_word_edge = |at: usize| at == 0 || at == first.len() || separates[at - 1] || separates[at];
        let mut sets = vec![((0, 0, 0), Vec::new())];
        for (from, to) in (0..first.len()).flat_map(|from| (from + 1..=first.len()).map(move |to| (from, to)))
        {
            let separators = separates[from..to].iter().filter(|&&separates| separates).count();
            let at = (first[from].0.at.0, first[to - 1].0.at.1);
            if (separators == 0 || is_word_edge(from) && is_word_edge(to))
                && (to - from > 1 || !first[from].0.entries.is_empty())
            {
                let has_room =
                    |set: &Vec<Stretch>| set.last().is_none_or(|last| last.1 < at.0 && first.len() <= 10);
                let longer = sets.iter().filter(|(_, set)| has_room(set)).map(|(cost, set)| {
                    (
                        (cost.0 + separators, cost.1 + usize::from(to - from == 1), cost.2 + at.1 - at.0),
                        [&set[..], &[at]].concat(),
                    )
                });
                sets.extend(longer.collect::<Vec<_>>());
            }
        }
        sets.sort();
        sets.into_iter().map(|(_, set)| set).collect()
    }

    fn best_entries(&self, tokens: Vec<Token>) -> Option<Reading> {
        let mut wheels: Vec<usize> = (0..tokens.len()).collect();
        wheels.sort_by_key(|&at| Reverse(self.slow.iter().rposition(|&slow| slow == tokens[at].at)));
        let sizes: Vec<usize> = wheels.iter().map(|&at| tokens[at].entries.len()).collect();
        let readings = odometer(&sizes).into_iter().map(|choices| {
            let choice = |at| choices[wheels.iter().position(|&wheel| wheel == at).unwrap()];
            tokens.iter().enumerate().map(|(at, token)| (token.clone(), choice(at))).collect::<Reading>()
        });
        let is_pinned_otherwise = |(token, choice): &(Token, usize)| {
            !token.entries.is_empty()
                && self.pinned.iter().rfind(|pin| pin.0 == token.at).is_some_and(|pin| pin.1 != *choice)
        };
        let is_allowed = |reading: &Reading| {
            !reading.iter().any(is_pinned_otherwise)
                && self
                    .blocks(reading)
                    .iter()
                    .all(|(place, marked)| !marked.is_empty() && !self.active.contains(place))
        };
        readings.filter(is_allowed).min_by_key(|reading| favour(self.judges, &self.state(reading)))
    }

    fn blocks(&self, reading: &Reading) -> Vec<Block> {
        let state = self.state(reading);
        let token = |id: usize| (!is_edge(id)).then(|| id - 5);
        let end = |id: usize| token(id).map_or(if id == 1 { 0 } else { usize::MAX }, |at| reading[at].0.at.1);
        let mut blocks = Vec::new();
        for (number, judge) in self.judges.iter().enumerate().filter(|(_, judge)| judge.weight() == Some(0)) {
            for (left, found) in matches(judge, &state) {
                let marked = found.marked.iter().map(|&(id, marker)| (token(id), marker)).collect();
                blocks.push(((number * 256 + left, end(*found.nodes.last().unwrap())), marked));
            }
        }
        blocks
    }

    fn note_markers(&mut self, reading: &Reading) -> bool {
        let before = self.active.len();
        for (place, marked) in self.blocks(reading) {
            if !marked.is_empty() && !self.active.contains(&place) {
                self.active.push(place);
                for ((token, choice), marker) in
                    marked.into_iter().filter_map(|(at, marker)| Some((&reading[at?], marker)))
                {
                    match marker {
                        Marker::Preferred => self.slow.push(token.at),
                        _ => self.pinned.extend((!token.entries.is_empty()).then_some((token.at, *choice))),
                    }
                }
            }
        }
        self.active.len() > before
    }

    fn state(&self, reading: &Reading) -> State {
        let node = |(token, choice): &(Token, usize)| {
            let typed = self.slice(token.at);
            let Some(entry) = token.entries.get(*choice).map(|&number| &self.entries[number]) else {
                return unknown(&typed, "");
            };
            let headword = if entry.headword_is_regex { &typed } else { &entry.node.headword };
            Node { headword: headword.clone(), string: Some(typed.clone()), ..entry.node.clone() }
        };
        State::with_list(reading.iter().map(node).collect())
    }
}

/// Loads a graph with the best entries that the D-rules allow.
pub fn choose(graph: &Graph, entries: &[Entry], judges: &[&Rule]) -> Result<State, Stop> {
    let options: Vec<Vec<Node>> = graph.nodes().iter().map(|node| words_for(node, entries)).collect();
    let sizes: Vec<usize> =
        options.iter().map(|words| if judges.is_empty() { 1 } else { words.len() }).collect();
    // Beyond this the machine no longer promises the very best choice.
    if sizes.iter().product::<usize>() > 256 {
        return Err(Stop::Impatient);
    }
    let states = odometer(&sizes).into_iter().map(|choices| {
        let mut state = State::with_list(
            options.iter().zip(choices).map(|(words, choice)| words[choice].clone()).collect(),
        );
        state.nodes[ROOT].list = vec![1, 2];
        let owners = graph.nodes().iter().enumerate().filter_map(|(at, node)| Some((at + 5, node.scope()?)));
        for (owner, scope) in owners.chain([(ROOT, 0)]) {
            let (owner, scope) = (&mut state.nodes[owner], &graph.scopes()[scope]);
            owner.list.splice(1..1, scope.list().iter().map(|at| at + 5));
            for relation in scope.relations() {
                let relation =
                    (relation.label().to_owned(), relation.arguments().iter().map(|at| at + 5).collect());
                owner.relations.extend((!owner.relations.contains(&relation)).then_some(relation));
            }
        }
        state
    });
    let forbidden = |state: &State| {
        judges
            .iter()
            .filter(|judge| judge.weight() == Some(0))
            .map(|judge| matches(judge, state).len())
            .sum::<usize>()
    };
    Ok(states.min_by_key(|state| (forbidden(state), favour(judges, state))).unwrap())
}

fn words_for(node: &unlc_runtime::unl::Node, entries: &[Entry]) -> Vec<Node> {
    let has_uw = |entry: &&Entry| {
        if entry.uw_is_regex { is_match(&entry.node.uw, node.uw()) } else { entry.node.uw == node.uw() }
    };
    let fits = |entry: &&Entry| {
        !node.uw().is_empty()
            && !entry.headword_is_regex
            && entry.attributes.iter().all(|own| node.attributes().any(|other| other == own))
    };
    let mut fitting: Vec<&Entry> = entries.iter().filter(has_uw).filter(fits).collect();
    fitting.sort_by_key(|entry| Reverse((entry.attributes.len(), entry.priority)));
    let bare = |entry: &Entry| Node {
        uw: node.uw().to_owned(),
        features: entry.node.features[..entry.node.features.len() - entry.attributes.len()].to_vec(),
        ..entry.node.clone()
    };
    let mut words: Vec<Node> = fitting.into_iter().map(bare).collect();
    if node.scope().is_some() {
        words.push(Node::default());
        words[0].make_hyper();
    } else if words.is_empty() {
        words.push(unknown(if node.is_temporary() { node.string() } else { node.uw() }, node.uw()));
    }
    words.iter_mut().for_each(|word| {
        word.features.extend(node.attributes().map(|attribute| Feature::Tag(attribute.to_owned())))
    });
    words
}
