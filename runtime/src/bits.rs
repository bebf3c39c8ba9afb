//! Sets of small numbers, as words and as rows of words.

#[inline]
pub fn has(row: &[u64], member: u32) -> bool {
    row[member as usize / 64] & 1 << (member % 64) != 0
}

/// The numbers of the bits that are set, lowest first.
#[inline]
pub fn members(word: impl Into<u64>) -> impl Iterator<Item = u32> {
    let mut word = word.into();
    std::iter::from_fn(move || {
        let lowest = (word != 0).then(|| word.trailing_zeros())?;
        word &= word - 1;
        Some(lowest)
    })
}

#[inline]
pub fn members_of_row(row: &[u64]) -> impl Iterator<Item = u32> {
    (0_u32..).zip(row).flat_map(|(at, &word)| members(word).map(move |bit| at * 64 + bit))
}
