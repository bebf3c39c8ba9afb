//! Runs chains on a lemma. The compiler runs them too, to check them and to index every form.

use smallvec::SmallVec;

use super::{Action, Definition, Grammar, Paradigm, Step};

/// Real chains call each other a few deep and take tens of steps. Only runaway ones reach these.
const DEEPEST: usize = 100;
const MOST_STEPS: usize = 10_000;
const MOST_GROWTH: usize = 4096;

/// A step that failed, and the word that it was given.
#[derive(Clone, Debug)]
pub struct Flaw {
    pub source: u32,
    pub word: String,
}

#[derive(Clone, Debug)]
pub struct Form {
    pub text: String,
    /// The first step on the way that its inverse does not undo.
    pub irreversible: Option<Box<Flaw>>,
}

pub type Forms = SmallVec<[Form; 1]>;

#[derive(Debug)]
pub enum Outcome {
    /// The form and its variants.
    Forms(Forms),
    /// The paradigm says `none`, or leaves no letter.
    Gap,
    /// No case applies. This is the last step that was tried in vain, if a step was.
    Inapplicable(Option<Flaw>),
    Endless,
}

/// A step that was tried, and the word that it left.
pub struct Logged {
    pub source: u32,
    pub word: String,
    /// Whether it led to the usual form.
    pub is_kept: bool,
}

#[derive(Default)]
struct Log {
    steps: Vec<Logged>,
    /// The words that `first(…)` has set aside.
    tail: String,
}

struct Endless;

/// Where the names in a chain are looked up.
#[derive(Clone, Copy)]
struct Scope {
    cells_from: u32,
    /// The paradigm and the name that `inherited` means, and whether it is wrapped by `*`.
    inherited: (u32, u32, bool),
    depth: usize,
}

/// One lemma in one paradigm.
pub struct Inflection<'a> {
    grammar: &'a Grammar,
    paradigm: u32,
    lemma: &'a str,
    steps: usize,
    met_gap: bool,
    failure: Option<Flaw>,
    log: Option<Log>,
}

impl<'a> Inflection<'a> {
    pub fn new(grammar: &'a Grammar, paradigm: u32, lemma: &'a str) -> Self {
        Self { grammar, paradigm, lemma, steps: 0, met_gap: false, failure: None, log: None }
    }

    /// The steps on the way to a cell's usual form.
    pub fn log(mut self, cell: u32) -> Vec<Logged> {
        self.log = Some(Log::default());
        self.cell(cell);
        self.log.unwrap_or_default().steps
    }

    #[inline]
    fn log_step(&mut self, step: &Step, word: &str) {
        if let Some(Log { steps, tail }) = &mut self.log {
            steps.push(Logged { source: step.source, word: format!("{word}{tail}"), is_kept: true });
        }
    }

    /// With a log, only the first variant that applies is followed.
    fn run_variants(
        &mut self,
        variants: &'a [Vec<Step>],
        scope: Scope,
        word: &Form,
        forms: &mut Forms,
    ) -> Result<(), Endless> {
        for steps in variants {
            let (count, logged) = (forms.len(), self.log.as_ref().map_or(0, |log| log.steps.len()));
            self.run(steps, scope, word.clone(), forms)?;
            match &mut self.log {
                Some(_) if forms.len() > count => break,
                Some(log) => log.steps[logged..].iter_mut().for_each(|step| step.is_kept = false),
                None => {}
            }
        }
        Ok(())
    }

    pub fn cell(&mut self, cell: u32) -> Outcome {
        (self.steps, self.met_gap, self.failure) = (0, false, None);
        let scope = Scope { cells_from: self.paradigm, inherited: (0, 0, false), depth: 0 };
        let (word, mut forms) = (Form { text: self.lemma.to_owned(), irreversible: None }, Forms::new());
        match self.call(self.grammar.definition(self.paradigm, cell), scope, &word, &mut forms) {
            Err(Endless) => Outcome::Endless,
            Ok(()) if forms.iter().any(|form| !form.text.is_empty()) => {
                Outcome::Forms(forms.into_iter().filter(|form| !form.text.is_empty()).collect())
            }
            Ok(()) if self.met_gap || !forms.is_empty() => Outcome::Gap,
            Ok(()) => Outcome::Inapplicable(self.failure.take()),
        }
    }

    /// Takes the first case whose conditions hold and of which some variant applies.
    fn call(
        &mut self,
        found: Option<(&'a Paradigm, Definition)>,
        scope: Scope,
        word: &Form,
        forms: &mut Forms,
    ) -> Result<(), Endless> {
        let Some((owner, Definition { name, chain, wraps })) = found else { return Ok(()) };
        let scope = Scope { inherited: (owner.parent, wraps.unwrap_or(name), wraps.is_some()), ..scope };
        let (grammar, lemma, count) = (self.grammar, self.lemma, forms.len());
        for case in &grammar.chains[chain as usize] {
            if !case.conditions.iter().all(|condition| grammar.holds(condition, &word.text, lemma)) {
                continue;
            }
            let met_earlier = std::mem::replace(&mut self.met_gap, case.variants.is_empty());
            self.run_variants(&case.variants, scope, word, forms)?;
            let is_settled = forms.len() > count || self.met_gap;
            self.met_gap |= met_earlier;
            if is_settled {
                break;
            }
        }
        Ok(())
    }

    fn run(
        &mut self,
        mut steps: &'a [Step],
        mut scope: Scope,
        mut word: Form,
        forms: &mut Forms,
    ) -> Result<(), Endless> {
        scope.depth += 1;
        while let Some((step, rest)) = steps.split_first() {
            self.steps += 1;
            if self.steps > MOST_STEPS || scope.depth > DEEPEST {
                return Err(Endless);
            }
            let mut results = Forms::new();
            match step.action {
                Action::Affix(_) | Action::Harmonize { .. } => {
                    let applies = self.edit(step, &mut word)?;
                    self.log_step(step, &word.text);
                    if !applies {
                        self.failure = Some(Flaw { source: step.source, word: word.text });
                        return Ok(());
                    }
                    steps = rest;
                    continue;
                }
                Action::Call(name) => {
                    let is_cell = !self.grammar.names[name as usize].is_empty();
                    let found =
                        self.grammar.definition(if is_cell { scope.cells_from } else { self.paradigm }, name);
                    self.follow(step, found, scope, &word, &mut results)?;
                }
                Action::Inherited => {
                    // Inside a wrapper, a cell that another refers to must not be wrapped a second time.
                    let (parent, name, is_wrapped) = scope.inherited;
                    let inner =
                        Scope { cells_from: if is_wrapped { parent } else { scope.cells_from }, ..scope };
                    let found = self.grammar.definition(parent, name);
                    self.follow(step, found, inner, &word, &mut results)?;
                }
                Action::FirstWord(ref inner) => {
                    let tail = word.text.split_off(word.text.find(' ').unwrap_or(word.text.len()));
                    self.log.iter_mut().for_each(|log| log.tail.insert_str(0, &tail));
                    self.run(inner, scope, word, &mut results)?;
                    self.log.iter_mut().for_each(|log| log.tail.replace_range(..tail.len(), ""));
                    results.iter_mut().for_each(|result| result.text += &tail);
                }
            }
            let Some(last) = results.pop() else { return Ok(()) };
            results.into_iter().try_for_each(|result| self.run(rest, scope, result, forms))?;
            (word, steps) = (last, rest);
        }
        if forms.iter().all(|form| form.text != word.text) {
            forms.push(word);
        }
        Ok(())
    }

    /// Calls what a step names, or notes that there is no such thing.
    fn follow(
        &mut self,
        step: &Step,
        found: Option<(&'a Paradigm, Definition)>,
        scope: Scope,
        word: &Form,
        forms: &mut Forms,
    ) -> Result<(), Endless> {
        self.log_step(step, &word.text);
        if found.is_none() {
            self.failure = Some(Flaw { source: step.source, word: word.text.clone() });
        }
        self.call(found, scope, word, forms)
    }

    /// Returns whether the step applies.
    fn edit(&self, step: &Step, word: &mut Form) -> Result<bool, Endless> {
        let (text, longest) = (&mut word.text, self.lemma.len() * 4 + MOST_GROWTH);
        match step.action {
            Action::Affix(ref affix) => {
                let check = affix
                    .inverse()
                    .filter(|_| word.irreversible.is_none())
                    .map(|inverse| (inverse, text.clone()));
                let applies = affix.apply(text, longest).map_err(|_| Endless)?;
                if let Some((inverse, before)) = check.filter(|_| applies) {
                    let mut undone = text.clone();
                    if inverse.apply(&mut undone, usize::MAX).is_err() || undone != before {
                        word.irreversible = Some(Box::new(Flaw { source: step.source, word: before }));
                    }
                }
                Ok(applies)
            }
            Action::Harmonize { harmony, removes: false } => {
                *text += self.grammar.harmonic(harmony, text);
                Ok(true)
            }
            Action::Harmonize { harmony, removes: true } => {
                let mut choices = self.grammar.harmonies[harmony as usize].iter();
                let kept = choices.find_map(|(choice, _)| {
                    text.strip_suffix(choice)
                        .filter(|kept| self.grammar.harmonic(harmony, kept) == choice)
                        .map(str::len)
                });
                Ok(kept.map(|length| text.truncate(length)).is_some())
            }
            _ => Ok(false),
        }
    }
}
