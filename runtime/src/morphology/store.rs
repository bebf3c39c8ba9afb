//! A morphology section, read in place.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use crate::format::automaton::Automaton;
use crate::format::container::Section;
use crate::format::morphology::{Grammar, PARTS, Part};
use crate::format::op::tag_in_rules;
use crate::format::wire::{self, Damaged, Reader};

pub(crate) struct Morphology {
    section: Arc<Section>,
    parts: Vec<Range<usize>>,
    paradigms: OnceLock<Result<Paradigms, Damaged>>,
    /// The stems that a project adds to a standard language. They have no grammar or endings of their own.
    pub(super) added: Option<Box<Self>>,
}

/// The grammar, with what generation looks up in it.
pub(super) struct Paradigms {
    pub grammar: Grammar,
    pub tags: FxHashMap<String, u32>,
    cells: Vec<OnceLock<Vec<u32>>>,
}

impl Paradigms {
    pub fn cells(&self, paradigm: u32) -> &[u32] {
        let cells = self.cells.get(paradigm as usize);
        cells.map_or(&[], |cells| cells.get_or_init(|| self.grammar.cells(paradigm)))
    }
}

impl Morphology {
    pub fn open(section: Arc<Section>, added: Option<Arc<Section>>) -> Result<Self, Damaged> {
        let (lengths, mut end) = section.bytes_at(0)?;
        let mut lengths = Reader(lengths);
        let next = |_| {
            let start = end;
            end = start.checked_add(lengths.number()?).ok_or(Damaged)?;
            Ok(start..end)
        };
        Ok(Self {
            parts: (0..PARTS).map(next).collect::<Result<_, _>>()?,
            section,
            paradigms: OnceLock::new(),
            added: added.map(|added| Self::open(added, None).map(Box::new)).transpose()?,
        })
    }

    pub(super) fn part(&self, part: Part) -> Result<&[u8], Damaged> {
        let range = &self.parts[part as usize];
        self.section.get(range.start, range.len())
    }

    pub(super) fn automaton(&self, part: Part) -> Result<Automaton<'_>, Damaged> {
        Automaton::new(self.part(part)?)
    }

    pub(super) fn paradigms(&self) -> Result<&Paradigms, Damaged> {
        let decode = || {
            let grammar: Grammar = wire::decode(self.part(Part::Grammar)?)?;
            let tags = grammar.tags.iter().map(|tag| tag_in_rules(tag).into_owned()).zip(0..);
            let tags = tags.chain(grammar.tags.iter().cloned().zip(0..)).collect();
            Ok(Paradigms {
                tags,
                cells: grammar.paradigms.iter().map(|_| OnceLock::new()).collect(),
                grammar,
            })
        };
        self.paradigms.get_or_init(decode).as_ref().map_err(|&damaged| damaged)
    }

    /// The paradigms of a list, each with its count of stems.
    pub(super) fn votes(&self, list: u32) -> Result<Vec<(u32, u32)>, Damaged> {
        let start = self.parts[Part::Votes as usize].start + list as usize;
        Reader(self.section.bytes_at(start)?.0).list(|vote| Ok((vote.number()?, vote.number()?)))
    }
}
