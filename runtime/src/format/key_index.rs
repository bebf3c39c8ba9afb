//! Maps keys to ranked entries, with one small automaton for each range of keys.
//!
//! `fst` trusts its bytes, so an automaton must be verified whole before use; small ones keep that
//! cheap. Each also repeats the earlier keys that are prefixes of its first key. Every key that
//! starts a text then lies in the one automaton whose range holds that text.

use fst::raw::{Builder, Fst, Output};

use super::container::Section;
use super::wire::{Damaged, Put, Reader};

const KEYS_PER_BLOCK: usize = 2048;

/// An entry under a key: where its record is, and its frequency or priority.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Posting {
    pub record: u64,
    pub rank: u16,
}

#[derive(Default)]
pub(super) struct KeyIndexBuilder {
    keys: Vec<u8>,
    rows: Vec<Row>,
}

struct Row {
    /// The key's first bytes, which decide most comparisons without touching `keys`.
    head: u64,
    start: usize,
    length: u32,
    rank: u16,
    record: u64,
}

fn head(key: &[u8]) -> u64 {
    u64::from_be_bytes(key.first_chunk().copied().unwrap_or_else(|| {
        let mut bytes = [0; 8];
        bytes[..key.len()].copy_from_slice(key);
        bytes
    }))
}

impl KeyIndexBuilder {
    pub fn add(&mut self, key: &str, Posting { record, rank }: Posting) {
        self.rows.push(Row {
            head: head(key.as_bytes()),
            start: self.keys.len(),
            length: key.len() as u32,
            rank,
            record,
        });
        self.keys.extend_from_slice(key.as_bytes());
    }

    /// The keys that were added, in that order.
    pub fn keys(&self) -> impl Iterator<Item = &[u8]> {
        self.rows.iter().map(|row| &self.keys[row.start..][..row.length as usize])
    }

    /// Returns the directory and the body, whose offsets count from the body's start.
    pub fn finish(mut self) -> Result<(Vec<u8>, Vec<u8>), fst::Error> {
        let key = |row: &Row| &self.keys[row.start..][..row.length as usize];
        self.rows.sort_unstable_by(|a, b| {
            a.head
                .cmp(&b.head)
                .then_with(|| key(a).cmp(key(b)))
                .then(b.rank.cmp(&a.rank))
                .then(a.record.cmp(&b.record))
        });
        let (mut body, mut blocks, mut postings) = (Vec::new(), Vec::new(), Vec::new());
        let mut prefixes: Vec<(&[u8], u64)> = Vec::new();
        let mut groups = self.rows.chunk_by(|a, b| a.head == b.head && key(a) == key(b)).peekable();
        while let Some(first) = groups.peek().map(|rows| key(&rows[0])) {
            let mut automaton = Builder::memory();
            prefixes.retain(|(prefix, _)| first.starts_with(prefix));
            prefixes.iter().try_for_each(|&(prefix, offset)| automaton.insert(prefix, offset))?;
            for rows in groups.by_ref().take(KEYS_PER_BLOCK) {
                let key = key(&rows[0]);
                automaton.insert(key, body.len() as u64)?;
                prefixes.retain(|(prefix, _)| key.starts_with(prefix));
                prefixes.push((key, body.len() as u64));
                postings.clear();
                for row in rows {
                    postings.put_number(row.rank.into());
                    postings.put_number(row.record);
                }
                body.put_bytes(&postings);
            }
            let automaton = automaton.into_inner()?;
            blocks.push((first, body.len(), automaton.len()));
            body.extend_from_slice(&automaton);
        }
        let mut directory = Vec::new();
        directory.put_list(&blocks, |directory, &(first, start, length)| {
            directory.put_bytes(first);
            directory.put_size(start);
            directory.put_size(length);
        });
        Ok((directory, body))
    }
}

pub(crate) struct KeyIndex {
    /// Where the body starts in the section.
    base: usize,
    heads: Vec<u64>,
    blocks: Vec<Block>,
}

struct Block {
    first_key: smallvec::SmallVec<[u8; 24]>,
    start: usize,
    length: usize,
}

impl KeyIndex {
    pub(super) fn open(directory: &[u8], base: usize) -> Result<Self, Damaged> {
        let blocks = Reader(directory).list(|row| {
            let first_key = row.bytes()?.into();
            Ok(Block {
                first_key,
                start: base.checked_add(row.number()?).ok_or(Damaged)?,
                length: row.number()?,
            })
        })?;
        Ok(Self { base, heads: blocks.iter().map(|block| head(&block.first_key)).collect(), blocks })
    }

    pub fn is_empty(&self) -> bool {
        self.blocks.is_empty()
    }

    /// How many blocks start at or before `text`. The last of them holds it.
    #[inline]
    fn blocks_up_to(&self, text: &[u8]) -> usize {
        let head = head(text);
        let count = self.heads.partition_point(|&first| first <= head);
        if count > 0 && self.heads[count - 1] == head {
            return self.blocks.partition_point(|block| block.first_key.as_slice() <= text);
        }
        count
    }

    #[inline]
    fn automaton<'a>(&self, section: &'a Section, blocks: usize) -> Result<Option<Fst<&'a [u8]>>, Damaged> {
        let Some(block) = self.blocks[..blocks].last() else { return Ok(None) };
        Fst::new(section.get(block.start, block.length)?).map(Some).map_err(|_| Damaged)
    }

    #[inline]
    fn postings(
        &self,
        section: &Section,
        offset: Output,
        mut found: impl FnMut(Posting),
    ) -> Result<(), Damaged> {
        let start = usize::try_from(offset.value()).ok().and_then(|offset| offset.checked_add(self.base));
        let mut reader = Reader(section.bytes_at(start.ok_or(Damaged)?)?.0);
        while !reader.0.is_empty() {
            found(Posting { rank: reader.number()?, record: reader.number()? });
        }
        Ok(())
    }

    /// Reports the entries under `key`, best first.
    pub fn get(&self, section: &Section, key: &str, found: impl FnMut(Posting)) -> Result<(), Damaged> {
        let offset = self
            .automaton(section, self.blocks_up_to(key.as_bytes()))?
            .and_then(|automaton| automaton.get(key));
        offset.map_or(Ok(()), |offset| self.postings(section, offset, found))
    }

    /// Reports every entry whose key starts `text`, with the key's length. Returns how many bytes
    /// decided the answer, counting the end of the text as one.
    pub fn prefixes(
        &self,
        section: &Section,
        text: &[u8],
        mut found: impl FnMut(usize, Posting),
    ) -> Result<usize, Damaged> {
        let blocks = self.blocks_up_to(text);
        // Text that goes on differently could fall into the next block.
        let shared = |next: &Block| next.first_key.iter().zip(text).take_while(|(a, b)| a == b).count();
        let least = self.blocks.get(blocks).map_or(0, shared) + 1;
        let Some(automaton) = self.automaton(section, blocks)? else { return Ok(least) };
        let (mut node, mut output, mut length) = (automaton.root(), Output::zero(), 0);
        while let Some(transition) =
            text.get(length).and_then(|&byte| node.find_input(byte)).map(|at| node.transition(at))
        {
            (node, output, length) =
                (automaton.node(transition.addr), output.cat(transition.out), length + 1);
            if node.is_final() {
                self.postings(section, output.cat(node.final_output()), |posting| found(length, posting))?;
            }
        }
        Ok(least.max(length + usize::from(!node.is_empty())))
    }
}
