//! The frame of a section that is read in place: a body, key indexes, and a small header at the end.

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::container::Section;
use super::key_index::{KeyIndex, KeyIndexBuilder};
use super::wire::{self, Damaged};

/// A section starts with the offset of its header.
pub(super) const BODY: usize = 8;

/// Appends the indexes and the header to `bytes`, whose first [`BODY`] bytes were left free.
pub(super) fn finish(
    mut bytes: Vec<u8>,
    indexes: impl IntoIterator<Item = KeyIndexBuilder>,
    header: &impl Serialize,
) -> Result<Vec<u8>, fst::Error> {
    let mut directories = Vec::new();
    for index in indexes {
        let (directory, body) = index.finish()?;
        directories.push((directory, bytes.len()));
        bytes.extend_from_slice(&body);
    }
    let offset = bytes.len() as u64;
    bytes[..BODY].copy_from_slice(&offset.to_le_bytes());
    bytes.extend(wire::encode(&(directories, header)));
    Ok(bytes)
}

pub(super) fn open<H: DeserializeOwned, const N: usize>(
    section: &Section,
) -> Result<([KeyIndex; N], H), Damaged> {
    let offset = section.header_offset()?;
    let (directories, header): (Vec<(&[u8], usize)>, H) =
        wire::decode(section.get(offset, section.len().saturating_sub(offset))?)?;
    let indexes = directories.into_iter().map(|(directory, base)| KeyIndex::open(directory, base));
    Ok((indexes.collect::<Result<Vec<_>, _>>()?.try_into().map_err(|_| Damaged)?, header))
}
