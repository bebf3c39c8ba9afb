//! Which of two paths over the same text is the better reading.

use std::cmp::{Ordering, Reverse};

use smallvec::SmallVec;

use super::Path;
use crate::machine::words::lattice::Kind;
use crate::text_pattern::Searcher;

/// What a path has, from where it parts from its rival. Less is better, field by field.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct Merits {
    fused_separators: u32,
    /// Words turned into `TEMP` by themselves, which is done only where fusing does not help.
    lone_words: u32,
    fused_characters: usize,
    fused_stretches: SmallVec<[(usize, usize); 2]>,
    spans: Ranks,
    favours: Ranks,
    /// The entries, from the odometer's slowest wheel to its fastest.
    wheels: SmallVec<[Wheel; 8]>,
}

/// When `#PREFERRED` slowed the token, where it starts, and which of its entries is chosen.
type Wheel = (Reverse<Option<usize>>, usize, u32);

/// Sorted ranks. The list that holds the best rank more often is less.
#[derive(Default, PartialEq, Eq)]
struct Ranks(SmallVec<[u32; 8]>);

impl Ord for Ranks {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.iter().chain(&[u32::MAX]).cmp(other.0.iter().chain(&[u32::MAX]))
    }
}

impl PartialOrd for Ranks {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Merits {
    fn add(&mut self, path: &Path, slow: &[(usize, usize)]) {
        let stretch = (path.arc.token.start, path.arc.token.end);
        self.favours.0.extend_from_slice(&path.favours);
        match path.arc.kind {
            Kind::Gap => {}
            Kind::Word { span, choice } => {
                self.spans.0.push(span);
                self.wheels.push((
                    Reverse(slow.iter().rposition(|&slow| slow == stretch)),
                    stretch.0,
                    choice,
                ));
            }
            Kind::Fused { tokens, separators } => {
                self.fused_separators += separators;
                self.lone_words += u32::from(tokens == 1);
                self.fused_characters += stretch.1 - stretch.0;
                self.fused_stretches.push(stretch);
            }
        }
    }

    fn sorted(mut self) -> Self {
        self.fused_stretches.sort_unstable();
        self.spans.0.sort_unstable();
        self.favours.0.sort_unstable();
        self.wheels.sort_unstable();
        self
    }
}

pub(super) fn is_better(
    paths: &[Path],
    mut a: usize,
    mut b: usize,
    slow: &[(usize, usize)],
    searcher: &mut Searcher<'_>,
) -> bool {
    let (mut of_a, mut of_b) = (Merits::default(), Merits::default());
    // A path is stored after the one that it extends, so the later of the two is never shared.
    while a != b {
        let (at, merits) = if a > b { (&mut a, &mut of_a) } else { (&mut b, &mut of_b) };
        merits.add(&paths[*at], slow);
        *at = paths[*at].previous;
        searcher.spend(4 + slow.len());
    }
    of_a.sorted() < of_b.sorted()
}
