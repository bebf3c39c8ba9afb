//! Keeps costly units between builds, and finds those that come with the standard library.

use std::hash::Hash;

use unlc_runtime::format::container::FORMAT_VERSION;
use unlc_runtime::format::wire::{Put, Reader};
use xxhash_rust::xxh3::Xxh3;

use crate::Files;

/// The place of one unit, which is a small head and a section.
pub struct Slot {
    key: String,
    inputs: u128,
}

impl Slot {
    /// `identity` leaves out the texts, so that old units are overwritten and do not pile up.
    pub fn new(kind: &str, identity: impl Hash, inputs: impl Hash) -> Self {
        let mut hasher = Xxh3::new();
        identity.hash(&mut hasher);
        let key = format!("{kind}-{:016x}", hasher.digest());
        (env!("CARGO_PKG_VERSION"), FORMAT_VERSION, inputs).hash(&mut hasher);
        Self { key, inputs: hasher.digest128() }
    }

    /// Covers the inputs and the stored bytes, so a stale unit and a damaged one are both refused.
    fn seal(&self, parts: [&[u8]; 2]) -> [u8; 16] {
        let mut hasher = Xxh3::new();
        (self.inputs, parts).hash(&mut hasher);
        hasher.digest128().to_le_bytes()
    }

    /// The head and the section.
    pub fn load(&self, files: &dyn Files) -> Option<(Vec<u8>, Vec<u8>)> {
        let mut bytes = files.kept(&self.key)?;
        let (seal, rest) = bytes.split_first_chunk::<16>()?;
        let mut reader = Reader(rest);
        let head = reader.bytes().ok()?.to_vec();
        if *seal != self.seal([&head, reader.0]) {
            return None;
        }
        bytes.drain(..bytes.len() - reader.0.len());
        Some((head, bytes))
    }

    pub fn store(&self, files: &dyn Files, head: &[u8], section: &[u8]) {
        let mut front = self.seal([head, section]).to_vec();
        front.put_bytes(head);
        files.keep(&self.key, &[&front, section]);
    }
}
