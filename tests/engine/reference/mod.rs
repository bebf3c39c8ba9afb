//! A plain, slow interpreter of the language in `docs/rules.md`, to check the machine against.
//!
//! It shares only the parsers with the product. It walks syntax trees, compares strings, tries every
//! rule from the first at every step, and copies the whole state to try a firing. It leaves out
//! multi-part headwords, concept dictionaries, scopes made by N-rules and the shorthands of
//! `docs/rules.md`, which have tests of their own.

mod affixes;
mod dictionary;
mod firing;
mod matching;
mod normalizing;
mod right_side;
mod state;
mod words;

use std::cmp::Reverse;
use std::path::Path;

use dictionary::Entry;
use matching::Match;
pub use state::State;
use unlc_runtime::unl::Graph;
use unlc_syntax::At;
use unlc_syntax::rules::{self, Directive, Outcome, StatementKind, Term};

pub type Terms = Vec<At<Term>>;

pub struct Rule {
    /// `file:line`
    pub place: String,
    /// One left side for each way to choose between structures.
    lefts: Vec<Terms>,
    right: Outcome,
    stage: Option<String>,
}

impl Rule {
    fn weight(&self) -> Option<u32> {
        if let Outcome::Weight(weight) = &self.right { Some(weight.value) } else { None }
    }
}

#[derive(Default)]
struct Grammar {
    rules: Vec<Rule>,
    stages: Vec<String>,
    files: Vec<String>,
}

pub struct Language {
    entries: Vec<Entry>,
    normalization: Grammar,
    analysis: Grammar,
    generation: Grammar,
    /// How many steps, and how many nodes, are too many.
    pub patience: usize,
}

/// A finished sentence, with the place of each rule that fired.
pub struct Run {
    pub state: State,
    pub fired: Vec<String>,
}

#[derive(Debug, PartialEq)]
pub enum Stop {
    Impatient,
    ScopeInsideItself,
}

impl Language {
    /// Loads one language of the project whose files `read` gives.
    pub fn load(read: &dyn Fn(&str) -> String, code: &str) -> Self {
        let manifest: toml::Table = read("unl.toml").parse().unwrap();
        let files = |key: &str| -> Vec<String> {
            let listed = manifest["language"][code].get(key).and_then(toml::Value::as_array);
            listed.into_iter().flatten().map(|name| name.as_str().unwrap().to_owned()).collect()
        };
        let grammar = |key| {
            let mut grammar = Grammar::default();
            files(key).iter().for_each(|name| grammar.add(read, name, None));
            grammar
        };
        Self {
            entries: files("dictionaries").iter().flat_map(|name| dictionary::entries(&read(name))).collect(),
            normalization: grammar("normalization"),
            analysis: grammar("analysis"),
            generation: grammar("generation"),
            patience: 2000,
        }
    }

    pub fn analyze(&self, line: &str) -> Result<Vec<Run>, Stop> {
        let sentences = normalizing::sentences(&self.normalization.rules, line, self.patience)?;
        let analyze = |text: &String| {
            self.rewrite(&self.analysis, words::tokenize(text, &self.entries, &self.analysis.judges("words")))
        };
        sentences.iter().map(analyze).collect()
    }

    pub fn generate(&self, graph: &Graph) -> Result<Run, Stop> {
        self.rewrite(&self.generation, words::choose(graph, &self.entries, &self.generation.judges("words"))?)
    }

    fn rewrite(&self, grammar: &Grammar, state: State) -> Result<Run, Stop> {
        let mut run = Run { state, fired: Vec::new() };
        for stage in &grammar.stages {
            while let Some((rule, next)) = self.step(grammar, stage, &run.state)? {
                run.fired.push(rule.place.clone());
                run.state = next;
                if run.fired.len().max(run.state.size()) > self.patience {
                    return Err(Stop::Impatient);
                }
            }
        }
        Ok(run)
    }

    fn step<'g>(
        &self,
        grammar: &'g Grammar,
        stage: &str,
        state: &State,
    ) -> Result<Option<(&'g Rule, State)>, Stop> {
        let judges = grammar.judges(stage);
        let is_contested = judges.iter().any(|judge| judge.weight() > Some(0));
        let scopes = state.scopes()?;
        let mut best: Option<(usize, &Rule, State)> = None;
        for rule in grammar.rules.iter().filter(|rule| rule.stage.as_deref() == Some(stage)) {
            let Outcome::Rewrite(right) = &rule.right else { continue };
            let whole = rule.lefts.iter().flat_map(|left| matching::find(state, &scopes, left));
            for found in
                whole.chain(rule.lefts.iter().flat_map(|left| matching::find_pieces(state, &scopes, left)))
            {
                let Some(next) = firing::fire(state, &found, right, &self.entries) else { continue };
                if next.describe(true)? == state.describe(true)? {
                    continue;
                }
                let creates = |judge: &&Rule| {
                    let before = identities(judge, state);
                    identities(judge, &next).iter().any(|found| !before.contains(found))
                };
                match judges.iter().position(creates) {
                    Some(judge) if judges[judge].weight() == Some(0) => {}
                    _ if !is_contested => return Ok(Some((rule, next))),
                    judge if best.as_ref().is_none_or(|best| judge.unwrap_or(usize::MAX) < best.0) => {
                        best = Some((judge.unwrap_or(usize::MAX), rule, next));
                    }
                    _ => {}
                }
            }
        }
        Ok(best.map(|(_, rule, next)| (rule, next)))
    }
}

/// Every match of a rule, with the number of the left side that matched.
fn matches<'r>(rule: &'r Rule, state: &State) -> Vec<(usize, Match<'r>)> {
    let scopes = state.scopes().unwrap();
    let of_left = |(at, left): (usize, &'r Terms)| {
        matching::find(state, &scopes, left).into_iter().map(move |found| (at, found))
    };
    rule.lefts.iter().enumerate().flat_map(of_left).collect()
}

fn identities(rule: &Rule, state: &State) -> Vec<(usize, Vec<usize>, Vec<String>)> {
    matches(rule, state)
        .into_iter()
        .map(|(left, found)| (left, found.nodes[1..].to_vec(), found.labels()))
        .collect()
}

impl Grammar {
    fn add(&mut self, read: &dyn Fn(&str) -> String, name: &str, mut stage: Option<String>) {
        let text = read(name);
        self.files.push(name.to_owned());
        for statement in rules::parse(&text, rules::DEFAULT_NESTING).statements {
            match statement.kind {
                StatementKind::Directive(Directive::Include(path)) => {
                    let mut folder = Path::new(name).parent().unwrap();
                    let mut path = path.as_str();
                    while let Some(rest) = path.strip_prefix("../") {
                        (folder, path) = (folder.parent().unwrap(), rest);
                    }
                    let included = folder.join(path).to_str().unwrap().replace('\\', "/");
                    if !self.files.contains(&included) {
                        self.add(read, &included, stage.clone());
                    }
                }
                StatementKind::Directive(Directive::Stage(name)) => stage = Some(self.stage(&name)),
                StatementKind::Rule(rule) => {
                    let is_rewrite = matches!(rule.right, Outcome::Rewrite(_));
                    let stage = stage.clone().or_else(|| is_rewrite.then(|| self.stage("main")));
                    let place = format!("{name}:{}", text[..statement.span.start].matches('\n').count() + 1);
                    self.rules.push(Rule {
                        place,
                        lefts: matching::alternatives(&rule.left),
                        right: rule.right,
                        stage,
                    });
                }
                _ => {}
            }
        }
    }

    fn stage(&mut self, name: &str) -> String {
        if !self.stages.iter().any(|known| known == name) {
            self.stages.push(name.to_owned());
        }
        name.to_owned()
    }

    /// The D-rules of a stage: those that forbid, then the others from the heaviest down.
    fn judges(&self, stage: &str) -> Vec<&Rule> {
        let applies =
            |rule: &&Rule| rule.weight().is_some() && rule.stage.as_ref().is_none_or(|own| own == stage);
        let mut judges: Vec<&Rule> = self.rules.iter().filter(applies).collect();
        judges.sort_by_key(|judge| (judge.weight() != Some(0), Reverse(judge.weight())));
        judges
    }
}

/// Whether a regular expression matches all of a text.
fn is_match(regex: &str, text: &str) -> bool {
    use std::cell::RefCell;
    use std::collections::HashMap;
    thread_local!(static COMPILED: RefCell<HashMap<String, fancy_regex::Regex>> = RefCell::default());
    COMPILED.with_borrow_mut(|compiled| {
        if !compiled.contains_key(regex) {
            let whole = format!("^(?:{})$", regex.replace("\\>", ">").replace("\\<", "<"));
            compiled.insert(regex.to_owned(), fancy_regex::Regex::new(&whole).unwrap());
        }
        compiled[regex].is_match(text).unwrap()
    })
}
