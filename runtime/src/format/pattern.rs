//! Regular expressions as UNL grammars use them: PCRE syntax, always matching a whole piece of text.
//!
//! Most run together on one lazy DFA, which finds every match that starts at a place in one pass.
//! Look-around, back-references and word boundaries need a backtracking engine.

use std::cell::RefCell;
use std::ops::Range;

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};

/// The longest piece of a sentence, in characters, that the backtracking engine is tried on.
const LONGEST_BACKTRACKED: usize = 256;
/// What one try of the backtracking engine counts as, in units of work.
const BACKTRACKING_WORK: u64 = 50;

/// How many bytes `next_start` reads.
const GLANCE: usize = 8;

/// Several expressions, compiled together.
pub struct PatternSet {
    automaton: Option<DFA>,
    /// The number of each expression in the automaton.
    numbers: Vec<usize>,
    backtracking: Vec<(usize, fancy_regex::Regex)>,
    /// Whether one has an anchor, which sees the end of a prefix as the end of the text.
    has_anchor: bool,
}

/// One thread's memory of the automaton's states.
#[derive(Default)]
pub(crate) struct PatternCache {
    states: Option<Cache>,
    /// The first state, and how often the states had been cleared when it was made.
    first: Option<(LazyStateID, usize)>,
}

impl PatternCache {
    /// The automaton is built never to give up, so this does not fail.
    #[inline]
    fn begin(&mut self, automaton: &DFA) -> Option<(&mut Cache, LazyStateID)> {
        let states = self.states.get_or_insert_with(|| automaton.create_cache());
        if self.first.is_none_or(|(_, clearings)| clearings != states.clear_count()) {
            self.first = first_state(automaton, states).map(|state| (state, states.clear_count()));
        }
        Some((states, self.first?.0))
    }
}

fn first_state(automaton: &DFA, cache: &mut Cache) -> Option<LazyStateID> {
    automaton.start_state(cache, &start::Config::new().anchored(Anchored::Yes)).ok()
}

impl PatternSet {
    /// Compiles the expressions, or says what is wrong with the first bad one.
    pub fn new<'a>(sources: impl IntoIterator<Item = &'a str>) -> Result<Self, String> {
        let (mut plain, mut numbers, mut backtracking) = (Vec::new(), Vec::new(), Vec::new());
        for (number, source) in sources.into_iter().enumerate() {
            let translated = from_pcre(source);
            match regex_automata::util::syntax::parse(&translated) {
                Ok(tree) if !tree.properties().look_set().contains_word() => {
                    plain.push(tree);
                    numbers.push(number);
                }
                _ => {
                    // Parsed alone first, so that `a)(b` cannot pass by pairing with the added group.
                    fancy_regex::Expr::parse_tree(&translated).map_err(|error| error.to_string())?;
                    let whole = fancy_regex::Regex::new(&format!(r"\A(?:{translated})\z"));
                    backtracking.push((number, whole.map_err(|error| error.to_string())?));
                }
            }
        }
        let automaton = if plain.is_empty() { None } else { Some(automaton(&plain)?) };
        let has_anchor = plain.iter().any(|tree| !tree.properties().look_set().is_empty());
        Ok(Self { automaton, numbers, backtracking, has_anchor })
    }

    /// Calls `found(length, number)` for every expression that matches a non-empty start of `text`,
    /// and returns the work done, which is at least the bytes that decided the answer, counting the
    /// end of the text as one. Invalid UTF-8 ends the text.
    pub(crate) fn prefixes(
        &self,
        cache: &mut PatternCache,
        text: &[u8],
        mut found: impl FnMut(usize, usize),
    ) -> u64 {
        let mut work = self.walk(cache, text, 1, &mut found);
        if !self.backtracking.is_empty() {
            let head = &text[..text.len().min(LONGEST_BACKTRACKED * 4)];
            work += head.len() as u64 + 1;
            let head = head.utf8_chunks().next().map_or("", |chunk| chunk.valid());
            for (at, character) in head.char_indices().take(LONGEST_BACKTRACKED) {
                work += self.backtrack(&head[..at + character.len_utf8()], &mut found);
            }
        }
        work
    }

    /// Takes from `starts` the next at which `prefixes` may find something, to judge by the first few bytes.
    pub(crate) fn next_start(
        &self,
        cache: &mut PatternCache,
        text: &[u8],
        starts: &mut Range<usize>,
    ) -> Option<usize> {
        let automaton = self.automaton.as_ref().filter(|_| self.backtracking.is_empty() && !self.has_anchor);
        let Some((automaton, (cache, first))) = automaton.and_then(|own| Some((own, cache.begin(own)?)))
        else {
            return starts.next();
        };
        let clearings = cache.clear_count();
        starts.find(|&start| {
            let mut state = first;
            // The automaton shows a match one byte after its end, so one that is dead by then has had none.
            for &byte in text.get(start..).unwrap_or_default().iter().take(GLANCE) {
                match automaton.next_state(cache, state, byte) {
                    Ok(next) if !next.is_tagged() => state = next,
                    // Clearing the states makes the first one stale.
                    Ok(next) if next.is_dead() => return cache.clear_count() != clearings,
                    _ => return true,
                }
            }
            true
        })
    }

    /// Calls `found(number)` for every expression that matches all of `text`, and returns the work done.
    pub(crate) fn matches(&self, cache: &mut PatternCache, text: &str, mut found: impl FnMut(usize)) -> u64 {
        let mut found = |_, number| found(number);
        self.walk(cache, text.as_bytes(), text.len(), &mut found) + self.backtrack(text, &mut found)
    }

    fn backtrack(&self, text: &str, found: &mut impl FnMut(usize, usize)) -> u64 {
        let mut work = 0;
        for (number, regex) in &self.backtracking {
            work += BACKTRACKING_WORK + text.len() as u64;
            match regex.is_match(text) {
                Ok(true) => found(text.len(), *number),
                Ok(false) => {}
                // The engine gave up, so the answer is unknown: exhaust the sentence's budget.
                Err(_) => return u64::from(u32::MAX) << 8,
            }
        }
        work
    }

    /// Reports the matches that are at least `shortest` bytes long.
    fn walk(
        &self,
        cache: &mut PatternCache,
        text: &[u8],
        shortest: usize,
        found: &mut impl FnMut(usize, usize),
    ) -> u64 {
        let Some(automaton) = &self.automaton else { return 0 };
        let Some((cache, mut state)) = cache.begin(automaton) else { return 0 };
        for length in 0..=text.len() {
            if length >= shortest {
                let clearings = cache.clear_count();
                if let Some(end) = automaton.next_eoi_state(cache, state).ok().filter(|end| end.is_match()) {
                    for position in 0..automaton.match_len(cache, end) {
                        found(length, self.numbers[automaton.match_pattern(cache, end, position).as_usize()]);
                    }
                }
                // Clearing a full cache invalidates `state`, so the way to it is walked again.
                if cache.clear_count() != clearings {
                    let step =
                        |state, cache: &mut Cache, &byte| automaton.next_state(cache, state, byte).ok();
                    let again = first_state(automaton, cache).and_then(|first| {
                        text[..length].iter().try_fold(first, |state, byte| step(state, cache, byte))
                    });
                    let Some(again) = again else { break };
                    state = again;
                }
            }
            match text.get(length).map(|&byte| automaton.next_state(cache, state, byte)) {
                Some(Ok(next)) if !next.is_dead() => state = next,
                _ => return length as u64 + 1,
            }
        }
        text.len() as u64 + 1
    }
}

fn automaton(trees: &[regex_syntax::hir::Hir]) -> Result<DFA, String> {
    use regex_automata::nfa::thompson::{Compiler, Config, WhichCaptures};
    let size_limit = (2 << 20) * (trees.len() + 1);
    thread_local! {
        /// Making its tables takes longer than compiling a short expression.
        static COMPILER: RefCell<Compiler> = RefCell::new(Compiler::new());
    }
    let config = Config::new().which_captures(WhichCaptures::None).nfa_size_limit(Some(size_limit));
    let nfa = COMPILER.with_borrow_mut(|compiler| {
        compiler.configure(config).build_many_from_hir(trees).map_err(|error| error.to_string())
    })?;
    DFA::builder()
        .configure(DFA::config().match_kind(MatchKind::All).skip_cache_capacity_check(true))
        .build_from_nfa(nfa)
        .map_err(|error| error.to_string())
}

/// The specification defines these as ASCII.
const ASCII_CLASSES: [(&str, &str); 6] = [
    (r"\d", "[0-9]"),
    (r"\D", "[^0-9]"),
    (r"\w", "[0-9A-Za-z_]"),
    (r"\W", "[^0-9A-Za-z_]"),
    (r"\s", r"[ \t\n\r\f]"),
    (r"\S", r"[^ \t\n\r\f]"),
];

/// Rewrites what PCRE and Rust's engines read differently.
fn from_pcre(source: &str) -> String {
    let mut out = String::with_capacity(source.len() + 8);
    let mut class_start = None;
    let mut rest = source;
    while let Some(c) = rest.chars().next() {
        let at = source.len() - rest.len();
        let mut taken = c.len_utf8();
        match (c, class_start) {
            ('\\', _)
                if let Some((_, class)) =
                    ASCII_CLASSES.iter().find(|(escape, _)| rest.starts_with(escape)) =>
            {
                taken = 2;
                out.push_str(class);
            }
            ('\\', _) => {
                let next = rest[1..].chars().next();
                taken += next.map_or(0, char::len_utf8);
                if matches!(next, Some('p' | 'P' | 'x')) && rest[2..].starts_with('{') {
                    taken = rest.find('}').map_or(taken, |end| end + 1);
                }
                let is_literal = next.is_some_and(|next| matches!(next, '<' | '>') || !next.is_ascii());
                out.push_str(&rest[usize::from(is_literal)..taken]);
            }
            ('[', None) => {
                taken += usize::from(rest.starts_with("[^"));
                class_start = Some(at + taken);
                out.push_str(&rest[..taken]);
            }
            ('[', Some(_)) if rest.starts_with("[:") && rest.contains(":]") => {
                taken = rest.find(":]").map_or(1, |end| end + 2);
                out.push_str(&rest[..taken]);
            }
            (']', Some(start)) if at > start => {
                class_start = None;
                out.push(']');
            }
            ('[' | ']' | '&' | '~', Some(_)) => out.extend(['\\', c]),
            ('{', None) if !starts_count(&rest[1..]) => out.push_str("\\{"),
            _ => out.push(c),
        }
        rest = &rest[taken..];
    }
    out
}

fn starts_count(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
        && text.trim_start_matches(|c: char| c.is_ascii_digit() || c == ',').starts_with('}')
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lengths(source: &str, text: &str) -> Vec<usize> {
        let mut found = Vec::new();
        let set = PatternSet::new([source]).unwrap();
        set.prefixes(&mut PatternCache::default(), text.as_bytes(), |length, _| found.push(length));
        found
    }

    #[test]
    fn finds_every_matching_prefix() {
        assert_eq!(lengths("a|ab|abcd", "abcde"), [1, 2, 4]);
        assert_eq!(lengths("^a+$", "aab"), [1, 2]);
    }

    #[test]
    fn reads_pcre_spellings() {
        assert_eq!(lengths(r"\(iof\>city\)", "(iof>city)"), [10]);
        assert_eq!(lengths(r"[][&&]+{x}\p{L}", "[&]{x}ж"), [8]);
        assert_eq!(lengths(r"[\d\s-]+\W\w*", "1 -жaж"), [2, 3, 5, 6]);
        assert_eq!(lengths(r"(?!un)(\w)\1", "oops"), [2]);
    }

    #[test]
    fn refuses_bad_expressions() {
        for source in ["(a", "a)(b", "[a", "(a{1000}){1000}"] {
            assert!(PatternSet::new([source]).is_err(), "{source}");
        }
    }
}
