//! What two multisets have in common, from which every score is made.

use std::hash::Hash;
use std::ops::AddAssign;

use rustc_hash::{FxBuildHasher, FxHashMap};

/// The sizes of two multisets and of their intersection.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Overlap {
    pub hypothesis: usize,
    pub reference: usize,
    pub shared: usize,
}

impl Overlap {
    pub fn of<T: Eq + Hash>(hypothesis: impl Iterator<Item = T>, reference: impl Iterator<Item = T>) -> Self {
        let mut overlap = Self::default();
        let mut unmatched = FxHashMap::with_capacity_and_hasher(reference.size_hint().0, FxBuildHasher);
        for item in reference {
            overlap.reference += 1;
            *unmatched.entry(item).or_insert(0_usize) += 1;
        }
        for item in hypothesis {
            overlap.hypothesis += 1;
            if let Some(count @ 1..) = unmatched.get_mut(&item) {
                *count -= 1;
                overlap.shared += 1;
            }
        }
        overlap
    }

    pub fn precision(self) -> f64 {
        self.shared as f64 / self.hypothesis.max(1) as f64
    }

    pub fn recall(self) -> f64 {
        self.shared as f64 / self.reference.max(1) as f64
    }
}

impl AddAssign for Overlap {
    fn add_assign(&mut self, other: Self) {
        self.hypothesis += other.hypothesis;
        self.reference += other.reference;
        self.shared += other.shared;
    }
}

/// The harmonic mean in which recall has `recall_weight` of the whole weight of 1.
pub(super) fn f_measure(precision: f64, recall: f64, recall_weight: f64) -> f64 {
    let divisor = recall_weight * precision + (1.0 - recall_weight) * recall;
    if divisor > 0.0 { precision * recall / divisor } else { 0.0 }
}
