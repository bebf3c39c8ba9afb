//! `accept "a" for "b"`: spellings that are read but never written.

use unlc_syntax::lines::Name;

use crate::Code;
use crate::finding::{Checked, Finding};

/// Each declaration that applies doubles a word's spellings, so they are cut off here.
const MOST_SPELLINGS: usize = 64;

pub fn check(typed: &Name, written: &Name) -> Checked<()> {
    match [typed, written].into_iter().find(|text| text.is_empty()) {
        Some(empty) => {
            Err(Box::new(Finding::new(Code::MalformedRule, empty.span, "this text needs a letter")))
        }
        None => Ok(()),
    }
}

/// The word, and then what may be typed for it.
pub fn accepted(word: String, pairs: &[(String, String)]) -> Vec<String> {
    let mut spellings = vec![word];
    for (typed, written) in pairs.iter().filter(|(typed, written)| !typed.is_empty() && !written.is_empty()) {
        let holders = spellings.iter().filter(|spelling| spelling.contains(written.as_str()));
        let more: Vec<String> = holders.map(|spelling| spelling.replace(written, typed)).collect();
        spellings.extend(more);
        spellings.truncate(MOST_SPELLINGS);
    }
    spellings
}
