//! Aligns equal words in few chunks: runs that stand together, and in one order, on both sides.
//!
//! Finding the fewest is NP-hard, so long runs are taken before short ones.

use rustc_hash::FxHashMap;

/// Runs of this many words or more are taken in one pass, from the left, which keeps the time linear.
const LONG_RUN: usize = 8;

/// The words of one side, and which of them have a partner.
struct Side<'a> {
    words: &'a [&'a str],
    taken: Vec<bool>,
}

impl<'a> Side<'a> {
    fn new(words: &'a [&'a str]) -> Self {
        Self { words, taken: vec![false; words.len()] }
    }

    /// The run of `length` words from `start`, if none has a partner.
    fn free(&self, start: usize, length: usize) -> Option<&'a [&'a str]> {
        let run = start..start + length;
        self.taken.get(run.clone()).filter(|taken| !taken.contains(&true)).map(|_| &self.words[run])
    }
}

/// The length of each chunk. As many words as possible are matched, and none twice.
pub(super) fn lengths(hypothesis: &[&str], reference: &[&str]) -> Vec<usize> {
    let (mut hypothesis, mut reference) = (Side::new(hypothesis), Side::new(reference));
    let mut chunks = Vec::new();
    for least in (1..=LONG_RUN).rev() {
        // Where each run starts in the reference, with the leftmost place last.
        let mut places: FxHashMap<_, Vec<usize>> = FxHashMap::default();
        for place in (0..reference.words.len()).rev() {
            if let Some(run) = reference.free(place, least) {
                places.entry(run).or_default().push(place);
            }
        }
        for start in 0..hypothesis.words.len() {
            if let Some(places) = hypothesis.free(start, least).and_then(|run| places.get_mut(run))
                && let Some(place) =
                    std::iter::from_fn(|| places.pop()).find(|&place| reference.free(place, least).is_some())
            {
                let is_matched = |offset: &usize| {
                    let word = hypothesis.free(start + offset, 1);
                    word.is_some() && word == reference.free(place + offset, 1)
                };
                let length = (0..).take_while(is_matched).count();
                hypothesis.taken[start..start + length].fill(true);
                reference.taken[place..place + length].fill(true);
                chunks.push(length);
            }
        }
    }
    chunks
}

#[cfg(test)]
mod tests {
    fn lengths(hypothesis: &str, reference: &str) -> Vec<usize> {
        let [hypothesis, reference] = [hypothesis, reference].map(|text| text.split(' ').collect::<Vec<_>>());
        super::lengths(&hypothesis, &reference)
    }

    #[test]
    fn a_repeated_word_goes_with_its_neighbours() {
        assert_eq!(lengths("a x a y z", "a y z a x"), [3, 2]);
        assert_eq!(lengths("a q a b", "a b"), [2]);
    }

    #[test]
    fn no_word_is_matched_twice() {
        assert_eq!(lengths("a a a", "a b a"), [1, 1]);
        assert_eq!(lengths("a b a", "a a a"), [1, 1]);
        assert_eq!(lengths("a b q b c", "a b c"), [2, 1]);
    }

    #[test]
    fn a_long_run_is_one_chunk() {
        assert_eq!(lengths("q a b c d e f g h i j k", "a b c d e f g h i j k q"), [11, 1]);
    }
}
