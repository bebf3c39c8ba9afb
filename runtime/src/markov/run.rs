//! The loop of a normal algorithm: the first row that occurs, at its leftmost occurrence.

use super::index::{RowIndex, Schemes};
use super::matcher::{Bindings, Failure};
use super::queue::Queue;
use super::rewriter::{Halt, SchemeStep};
use super::searches::Searches;
use super::word::{CellId, FIRST, LAST, Stretch, Token, Word};
use crate::format::scheme::{Output, Scheme};
use crate::{Error, Limit, Limits};

pub(crate) type Observer<'a> = Option<&'a mut dyn FnMut(SchemeStep)>;

/// One thread's word and scratch memory. It serves any scheme.
#[derive(Default)]
pub(crate) struct Engine {
    pub(super) word: Word,
    queue: Queue,
    searches: Searches,
    bindings: Bindings,
    replacement: Vec<Token>,
    new_anchors: Vec<CellId>,
    pub steps: u64,
    pub work: u64,
    /// How many symbols of the word are anchors.
    anchors: usize,
    /// The source of the row that was tried last.
    source: u32,
}

struct Run<'a> {
    schemes: &'a Schemes,
    scheme: &'a Scheme,
    index: &'a RowIndex,
    limits: &'a Limits,
}

impl Engine {
    pub fn load(&mut self, tokens: &[Token]) {
        self.word.load(tokens);
    }

    pub fn tokens(&self) -> impl Iterator<Item = &Token> {
        self.word.iter().map(|(_, token)| token)
    }

    /// Takes out the first token with this symbol.
    pub fn remove(&mut self, symbol: u32) {
        let found = self.word.iter().find(|(_, token)| token.symbol == symbol).map(|(id, _)| self.word[id]);
        if let Some(cell) = found {
            self.word.replace(Stretch { before: cell.previous, after: cell.next, length: 1 }, &[], |_, _| {});
        }
    }

    pub fn prepend(&mut self, token: Token) {
        self.word.replace(
            Stretch { before: FIRST, after: self.word[FIRST].next, length: 0 },
            &[token],
            |_, _| {},
        );
    }

    /// Runs one of a unit's schemes on the word.
    pub fn run(
        &mut self,
        schemes: &Schemes,
        scheme: usize,
        limits: &Limits,
        observer: Observer<'_>,
    ) -> Result<Halt, Error> {
        let run =
            Run { schemes, scheme: &schemes.unit.schemes[scheme], index: schemes.index(scheme), limits };
        (self.steps, self.work) = (0, 0);
        let halt = self.rewrite(&run, observer);
        self.queue.clear(&mut self.word);
        halt.map_err(|failure| self.explain(failure, &run))
    }

    fn rewrite(&mut self, run: &Run<'_>, mut observer: Observer<'_>) -> Result<Halt, Failure> {
        let whole = Stretch { before: FIRST, after: LAST, length: self.word.len() };
        if whole.length as u64 > run.limits.get(Limit::SchemeLength) {
            return Err(Failure::Limit(Limit::SchemeLength));
        }
        if run.index.has_searches {
            self.word.keep_labels();
            self.searches.start(run.scheme);
            self.searches.update(run.schemes, run.scheme, &self.word, whole, true);
        }
        self.anchors = self.review(run.index, self.word[FIRST].next, whole.length);
        self.review(run.index, FIRST, 1);
        self.review(run.index, LAST, 1);
        while let Some(id) = self.queue.first(&mut self.word) {
            let number = self.word[id].row;
            let row = &run.scheme.rows[number as usize];
            self.source = row.source;
            self.work += (row.label.elements.len() + run.index.cost()) as u64;
            if self.work > run.limits.get(Limit::Work) {
                return Err(Failure::Limit(Limit::Work));
            }
            let flat = run.index.flat[number as usize].as_ref();
            let flat =
                flat.and_then(|rule| rule.apply(&run.schemes.places, &self.word, id, &mut self.replacement));
            let Some(label) =
                flat.map_or_else(|| self.bindings.matches(run.schemes, &row.label, &self.word, id), Ok)?
            else {
                self.enqueue(run.index, id, number + 1);
                continue;
            };
            for (at, substitution) in (0..).zip(&row.substitutions) {
                let found = match &substitution.left {
                    None => Some(label),
                    Some(left) => self.searches.find(
                        (run.schemes, &self.word),
                        (number, at, left),
                        &mut self.bindings,
                        &mut self.work,
                    )?,
                };
                let Some(found) = found else { return Ok(Halt::Absent) };
                if self.steps == run.limits.get(Limit::SchemeSteps) {
                    return Err(Failure::Limit(Limit::SchemeSteps));
                }
                self.steps += 1;
                if let Some(right) = &substitution.right {
                    self.substitute(run, found, flat.is_none().then_some(right))?;
                }
                if let Some(observer) = &mut observer {
                    observer(self.step(run));
                }
                if substitution.stops {
                    return Ok(Halt::Terminal);
                }
            }
        }
        Ok(Halt::NoRule)
    }

    /// Without a right side, the replacement is built already.
    #[inline(never)]
    fn substitute(&mut self, run: &Run<'_>, old: Stretch, right: Option<&[Output]>) -> Result<(), Failure> {
        let room =
            (run.limits.get(Limit::SchemeLength) as usize).saturating_sub(self.word.len() - old.length);
        if let Some(right) = right {
            self.replacement.clear();
            self.bindings.build(run.schemes, right, &mut self.replacement, room)?;
        }
        let length = self.replacement.len();
        if length > room {
            return Err(Failure::Limit(Limit::SchemeLength));
        }
        let (mut id, mut remaining) = (old.before, old.length);
        while remaining > 0 && self.anchors > 0 {
            (id, remaining) = (self.word[id].next, remaining - 1);
            if run.index.is_anchor(self.word[id].token.symbol) {
                self.anchors -= 1;
                self.queue.remove(&mut self.word, id);
            }
        }
        let (left, right) = run.index.reach;
        let near =
            run.index.has_searches.then(|| self.word.widened(self.word.relabelled(old, length), left, right));
        if let Some(near) = near {
            self.work += self.searches.update(run.schemes, run.scheme, &self.word, near, false) as u64;
        }
        self.new_anchors.clear();
        self.word.replace(old, &self.replacement, |id, symbol| {
            if run.index.is_anchor(symbol) {
                self.new_anchors.push(id);
            }
        });
        if let Some(near) = near {
            let near = Stretch { length: near.length - old.length + length, ..near };
            self.searches.update(run.schemes, run.scheme, &self.word, near, true);
        }
        // Where the only anchors were the ones replaced, as with a cursor, nothing nearby can start to match.
        if self.anchors > 0 || run.index.has_watchful_edge {
            self.review(run.index, old.after, right);
            let (mut first, mut count) = (old.before, left.min(1));
            while count < left && first != FIRST {
                (first, count) = (self.word[first].previous, count + 1);
            }
            self.review(run.index, first, count);
        }
        (0..self.new_anchors.len()).for_each(|at| self.enqueue(run.index, self.new_anchors[at], 0));
        self.anchors += self.new_anchors.len();
        self.work += (length + self.new_anchors.len() * run.index.cost()) as u64;
        Ok(())
    }

    /// Queues each of up to `count` cells by the first row that could match there. Returns how many are anchors.
    #[inline(always)]
    fn review(&mut self, index: &RowIndex, mut id: CellId, count: usize) -> usize {
        let mut anchors = 0;
        for _ in 0..count {
            let cell = &self.word[id];
            let next = cell.next;
            if index.is_anchor(cell.token.symbol) {
                anchors += 1;
                self.enqueue(index, id, 0);
            }
            if id == LAST {
                break;
            }
            id = next;
        }
        self.work += (count + anchors * index.cost()) as u64;
        anchors
    }

    #[inline(never)]
    fn enqueue(&mut self, index: &RowIndex, id: CellId, from: u32) {
        match index.candidate(&self.word, id, from) {
            Some(row) => self.queue.set(&mut self.word, id, row),
            None => self.queue.remove(&mut self.word, id),
        }
    }

    #[cold]
    fn step(&self, run: &Run<'_>) -> SchemeStep {
        SchemeStep {
            scheme: run.scheme.name.clone(),
            number: self.steps,
            rule: run.schemes.origin(self.source),
            word: run.schemes.notation(self.tokens()),
        }
    }

    #[cold]
    fn explain(&self, failure: Failure, run: &Run<'_>) -> Error {
        let rule = run.schemes.origin(self.source);
        let problem = match failure {
            Failure::Limit(limit) => {
                let rules = (self.steps > 0).then_some(rule).into_iter().collect();
                return Error::Limit { limit, value: run.limits.get(limit), rules };
            }
            Failure::Arithmetic => "an index overflows, or is divided by zero".to_owned(),
            Failure::NoWord { table, indexes } => {
                let table = &run.schemes.unit.tables[table as usize];
                format!(
                    "there is no word for {}[{}]",
                    table.name,
                    run.schemes.indexes_text(&table.indexes, &indexes)
                )
            }
        };
        Error::Scheme { problem, rule: Box::new(rule) }
    }
}
