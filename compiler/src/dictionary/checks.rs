//! The lints on a dictionary, and the tally of the tags that it produces.

use rustc_hash::{FxHashMap, FxHashSet};
use unlc_syntax::dictionary::{Entry, Feature, Form};
use unlc_syntax::{At, Span, SyntaxError};
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use super::Summary;
use super::entries::split_attributes;
use crate::finding::Finding;
use crate::tagset::Tagset;
use crate::{Code, lints};

/// Beyond this many findings of one kind in a file, the rest are only counted.
const MOST_FINDINGS: usize = 20_000;
const MOST_VALUES: usize = 4096;

pub struct Checks<'a> {
    text: &'a str,
    tagset: &'a Tagset,
    /// Each name, with the values that it has had as an attribute.
    values: FxHashMap<&'a str, FxHashSet<&'a str>>,
    set_names: FxHashSet<String>,
    /// A hash of what each entry says, and the span of its headword.
    fingerprints: Vec<(u64, Span)>,
    findings: Vec<Finding>,
    counts: FxHashMap<Code, usize>,
}

impl<'a> Checks<'a> {
    pub fn new(text: &'a str, tagset: &'a Tagset) -> Self {
        let (values, set_names, counts) = Default::default();
        Self { text, tagset, values, set_names, fingerprints: Vec::new(), findings: Vec::new(), counts }
    }

    pub fn report(&mut self, finding: Finding) {
        let count = self.counts.entry(finding.code).or_default();
        *count += 1;
        if *count <= MOST_FINDINGS {
            self.findings.push(finding);
        }
    }

    pub fn entry(&mut self, entry: &Entry<'a>, slips: Vec<SyntaxError>) {
        slips
            .into_iter()
            .for_each(|slip| self.report(Finding::new(Code::EntrySlip, slip.span, slip.message)));
        let mut hash = xxh3_64(self.text[entry.headword.span.range()].as_bytes());
        if let Some(uw) = &entry.uw {
            hash = xxh3_64_with_seed(self.text[uw.span.range()].as_bytes(), hash);
            if let Form::Literal(text) = uw.value {
                split_attributes(text).1.into_iter().for_each(|attribute| self.name(attribute, None));
            }
        }
        for feature in &entry.features {
            hash = hash.wrapping_add(xxh3_64(self.text[feature.span.range()].as_bytes()));
            self.feature(feature);
        }
        self.fingerprints.push((hash, entry.headword.span));
    }

    fn feature(&mut self, feature: &At<Feature<'a>>) {
        match &feature.value {
            Feature::Tag(name) | Feature::Pair(name, "") => self.name(name, None),
            Feature::Pair(name, value) => self.name(name, Some(value)),
            Feature::Part(_, own) => own.iter().for_each(|feature| self.feature(feature)),
            Feature::RuleSet(set) => {
                self.set_names.extend(set.attribute.iter().chain([&set.name]).cloned());
                let mentions = lints::mentions::in_rule_set(set, feature.span, self.text);
                let findings = mentions.iter().filter_map(|mention| mention.check(self.tagset));
                findings
                    .chain(lints::overlapping_clauses(set))
                    .collect::<Vec<_>>()
                    .into_iter()
                    .for_each(|finding| self.report(finding));
            }
        }
    }

    fn name(&mut self, name: &'a str, value: Option<&'a str>) {
        let values = self.values.entry(name).or_default();
        if let Some(value) = value.filter(|_| values.len() < MOST_VALUES) {
            values.insert(value);
        }
        let needs_check = self.tagset.is_declared() || value.unwrap_or(name).starts_with('@');
        if needs_check
            && let Some(finding) = self.tagset.check(self.placed(name), value.map(|value| self.placed(value)))
        {
            self.report(finding);
        }
    }

    /// A slice of the file, with its span.
    fn placed(&self, slice: &'a str) -> (&'a str, Span) {
        (slice, Span::of(slice, self.text).unwrap_or_default())
    }

    /// Adds the names that were met to the summary, and returns the findings.
    pub fn finish(mut self, summary: &mut Summary) -> Vec<Finding> {
        let mut fingerprints = std::mem::take(&mut self.fingerprints);
        fingerprints.sort_unstable();
        let repeats = fingerprints
            .chunk_by(|a, b| a.0 == b.0)
            .flat_map(|same| same[1..].iter().map(|repeat| (repeat.1, same[0].1)));
        let mut repeats: Vec<(Span, Span)> = repeats.collect();
        repeats.sort_unstable();
        for (repeat, first) in repeats {
            let finding = Finding::new(
                Code::DuplicateEntry,
                repeat,
                "this entry has the headword, the UW and the features of an earlier one",
            );
            self.report(finding.related(first, "the earlier entry"));
        }
        for (&code, &count) in self.counts.iter().filter(|&(_, &count)| count > MOST_FINDINGS) {
            let end = Span::new(self.text.len(), self.text.len());
            self.findings.push(Finding::new(
                code,
                end,
                format!("this file has {} more of this kind", count - MOST_FINDINGS),
            ));
        }
        let names = self
            .values
            .iter()
            .flat_map(|(name, values)| values.iter().chain([name]))
            .map(|&name| name.to_owned());
        let open = self
            .values
            .iter()
            .filter(|(_, values)| values.len() >= MOST_VALUES)
            .map(|(&name, _)| name.to_owned());
        summary.names.extend(names.chain(self.set_names));
        summary.open_attributes.extend(open);
        self.findings
    }
}
