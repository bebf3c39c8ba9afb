//! Puts paradigms after their parents, and lowers their definitions.

mod stems;

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use unlc_runtime::format::morphology::{Definition, Grammar, Paradigm, ROOT};
use unlc_syntax::lines::Name;
use unlc_syntax::morphology::{self as syntax, Statement, Target};
use unlc_syntax::{At, Span};

use super::chains::Chains;
use super::{EntryStem, Statements, Stem};
use crate::finding::{Checked, Finding, duplicate, malformed, unknown};
use crate::loader::Loader;
use crate::{Code, Source, is_standard, spellings};

/// Among a cell's tags, this stands for those of each inherited cell.
const EVERY_CELL: &str = "*";
/// Each `*;TAG` can double the cells, so there must be an end.
const MOST_CELLS: usize = 20_000;
const DEEPEST_INHERITANCE: usize = 64;

pub struct Lowered {
    pub grammar: Grammar,
    pub steps: Vec<(Arc<Source>, Span)>,
    pub stems: Vec<Stem>,
    /// Where the stems of added entries start.
    pub first_added: usize,
    pub accepted: Vec<(String, String)>,
}

struct Lowering<'a, 'f> {
    loader: &'a mut Loader<'f>,
    chains: Chains,
    /// Each named paradigm's number and parameters. One with an error has no number, and its stems are left out.
    named: BTreeMap<&'a str, (Option<u32>, &'a [Name])>,
    stems: Vec<Stem>,
}

pub fn lower<'a>(
    files: &'a Statements,
    entries: Vec<EntryStem<'_>>,
    added: Vec<EntryStem<'_>>,
    loader: &'a mut Loader<'_>,
) -> Lowered {
    let all = || {
        files.iter().flat_map(|(source, statements)| {
            statements.iter().map(move |statement| (source, &statement.value))
        })
    };
    let mut lowering = Lowering { loader, chains: Chains::new(), named: BTreeMap::new(), stems: Vec::new() };
    lowering.chains.grammar.paradigms.push(Paradigm::default());
    let (mut accepted, mut paradigms) = (Vec::new(), Vec::new());
    for (source, statement) in all() {
        let declared = &mut lowering.chains.declared;
        declared.extend(definitions(statement).iter().filter_map(|definition| match &definition.target {
            Target::Chain(name) => Some(name.value.clone()),
            Target::Cells(_) => None,
        }));
        let result = match statement {
            Statement::Letters(name, members) => lowering.chains.declare_letters(name, members),
            Statement::Accept { typed, written } => {
                accepted.push((typed.value.clone(), written.value.clone()));
                spellings::check(typed, written)
            }
            Statement::Paradigm(paradigm) => {
                declared.extend(paradigm.parameters.iter().map(|name| name.value.clone()));
                paradigms.push((source, paradigm));
                lowering
                    .named
                    .insert(&paradigm.name, (None, &[]))
                    .map_or(Ok(()), |_| Err(duplicate(&paradigm.name)))
            }
            _ => Ok(()),
        };
        lowering.report(source, result);
    }
    for (source, statement) in all() {
        if let Statement::Harmony(name, choices) = statement {
            let result = lowering.chains.declare_harmony(name, choices);
            lowering.report(source, result);
        }
    }
    for (source, statement) in all().filter(|(_, statement)| matches!(statement, Statement::Let(_))) {
        lowering.define(ROOT, definitions(statement), source);
    }
    lowering.paradigms(paradigms);
    // Earlier stems win, so the project's come before the standard ones.
    let (standard, own): (Vec<_>, Vec<_>) = all().partition(|(source, _)| is_standard(source.name()));
    for (source, statement) in own.into_iter().chain(standard) {
        if let Statement::Stems { paradigm, stems, overrides } = statement {
            let result = lowering.stems(paradigm, stems, overrides, source);
            lowering.report(source, result);
        }
    }
    lowering.drop_overridden();
    lowering.entries(entries);
    let first_added = lowering.stems.len();
    lowering.entries(added);
    Lowered {
        grammar: lowering.chains.grammar,
        steps: lowering.chains.steps,
        stems: lowering.stems,
        first_added,
        accepted,
    }
}

fn definitions(statement: &Statement) -> &[syntax::Definition] {
    match statement {
        Statement::Let(definition) => std::slice::from_ref(definition),
        Statement::Paradigm(paradigm) => &paradigm.body,
        Statement::Stems { overrides, .. } => overrides,
        _ => &[],
    }
}

impl<'a> Lowering<'a, '_> {
    fn report(&mut self, source: &Arc<Source>, result: Checked<()>) -> bool {
        result.map_err(|finding| self.loader.report(source, [*finding])).is_ok()
    }

    fn find(&self, name: &At<impl AsRef<str>>) -> Checked<(Option<u32>, &'a [Name])> {
        let found = self.named.get(name.value.as_ref()).copied();
        found.ok_or_else(|| unknown(name, "a paradigm", self.named.keys().copied()))
    }

    fn child(&mut self, name: String, parent: u32) -> u32 {
        let paradigms = &mut self.chains.grammar.paradigms;
        paradigms.push(Paradigm {
            name,
            parent,
            tags: paradigms[parent as usize].tags.clone(),
            definitions: Vec::new(),
        });
        paradigms.len() as u32 - 1
    }

    /// Each round takes the paradigms whose parents are done. Those that remain descend from themselves.
    fn paradigms(&mut self, mut waiting: Vec<(&Arc<Source>, &'a syntax::Paradigm)>) {
        let mut done = FxHashSet::default();
        for _ in 0..DEEPEST_INHERITANCE {
            let is_ready =
                |parent: &Name| done.contains(parent.as_str()) || !self.named.contains_key(parent.as_str());
            let ready: Vec<_> = waiting
                .extract_if(.., |(_, paradigm)| paradigm.parent.as_ref().is_none_or(is_ready))
                .collect();
            for (source, paradigm) in ready {
                done.insert(paradigm.name.as_str());
                let result = self.paradigm(paradigm, source);
                self.report(source, result);
            }
        }
        for (source, paradigm) in waiting {
            let message = format!(
                "`{}` descends from itself, or from more than {DEEPEST_INHERITANCE} others",
                paradigm.name.value
            );
            self.loader.report(source, [Finding::new(Code::InheritanceCycle, paradigm.name.span, message)]);
        }
    }

    fn paradigm(&mut self, written: &'a syntax::Paradigm, source: &Arc<Source>) -> Checked<()> {
        let (parent, inherited) =
            written.parent.as_ref().map_or(Ok((Some(ROOT), &[][..])), |name| self.find(name))?;
        let Some(parent) = parent else { return Ok(()) };
        let number = self.child(written.name.value.clone(), parent);
        let own = self.chains.tag_list(written.tags.as_ref().map_or("", |tags| tags));
        let tags = &mut self.chains.grammar.paradigms[number as usize].tags;
        *tags = tags.iter().chain(own.iter().filter(|tag| !tags.contains(tag))).copied().collect();
        if self.define(number, &written.body, source) {
            let parameters = if written.parameters.is_empty() { inherited } else { &written.parameters };
            self.named.insert(&written.name, (Some(number), parameters));
        }
        Ok(())
    }

    /// Returns whether all went well. `*` comes last, since it leaves out the cells that are defined by name.
    fn define(&mut self, paradigm: u32, body: &[syntax::Definition], source: &Arc<Source>) -> bool {
        let (mut is_sound, mut wrappers) = (true, Vec::new());
        for definition in body {
            let result =
                self.chains.chain(&definition.cases, source).and_then(|chain| match &definition.target {
                    Target::Chain(name) => {
                        let number = self.chains.chain_name(name);
                        self.add(paradigm, Definition { name: number, chain, wraps: None })
                            .then_some(())
                            .ok_or_else(|| duplicate(name))
                    }
                    Target::Cells(cells) if cells.is_empty() => {
                        Err(malformed(cells.span, "a definition needs tags before `=`"))
                    }
                    Target::Cells(cells) => cells.iter().try_for_each(|cell| {
                        if let Some(more) = cell.strip_prefix(EVERY_CELL) {
                            wrappers.push((At { value: self.chains.tag_list(more), span: cell.span }, chain));
                            return Ok(());
                        }
                        let tags = self.chains.tag_list(cell);
                        let name = self
                            .same_cell(paradigm, &tags)
                            .map_or_else(|| self.chains.cell(tags, cell.span), Ok)?;
                        self.add(paradigm, Definition { name, chain, wraps: None })
                            .then_some(())
                            .ok_or_else(|| duplicate(cell))
                    }),
                });
            is_sound &= self.report(source, result);
        }
        for (tags, chain) in wrappers {
            let result = self.wrap(paradigm, &tags, chain);
            is_sound &= self.report(source, result);
        }
        is_sound
    }

    /// A cell that the paradigm has already, whose tags differ from these only by the paradigm's own.
    fn same_cell(&self, paradigm: u32, tags: &[u32]) -> Option<u32> {
        let grammar = &self.chains.grammar;
        let shared = Some(&grammar.paradigms[paradigm as usize].tags).filter(|shared| !shared.is_empty())?;
        let is_within = |some: &[u32], others: &[u32]| {
            some.iter().all(|tag| others.contains(tag) || shared.contains(tag))
        };
        grammar.cells(paradigm).into_iter().find(|&cell| {
            let own = &grammar.names[cell as usize];
            is_within(own, tags) && is_within(tags, own)
        })
    }

    /// Returns whether the name was still free.
    fn add(&mut self, paradigm: u32, definition: Definition) -> bool {
        let definitions = &mut self.chains.grammar.paradigms[paradigm as usize].definitions;
        let is_new = definitions.iter().all(|known| known.name != definition.name);
        definitions.extend(is_new.then_some(definition));
        is_new
    }

    fn wrap(&mut self, paradigm: u32, more: &At<Vec<u32>>, chain: u32) -> Checked<()> {
        let grammar = &self.chains.grammar;
        let cells = grammar.cells(grammar.paradigms[paradigm as usize].parent);
        if cells.is_empty() {
            return Err(malformed(more.span, "`*` stands for the inherited cells, and there are none"));
        }
        if grammar.cells(paradigm).len() + cells.len() * more.len().min(1) > MOST_CELLS {
            return Err(Box::new(Finding::new(
                Code::TooComplex,
                more.span,
                format!("a paradigm has at most {MOST_CELLS} cells"),
            )));
        }
        for cell in cells {
            let base = &self.chains.grammar.names[cell as usize];
            let tags = base.iter().chain(more.iter().filter(|tag| !base.contains(tag))).copied().collect();
            let name = self.chains.cell(tags, more.span)?;
            self.add(paradigm, Definition { name, chain, wraps: Some(cell) });
        }
        Ok(())
    }
}
