//! A change of a rule that mends the sentence but breaks examples may hold for only some words.

use unlc_runtime::probe::Node;

use super::Reach;
use super::case::Proposal;
use super::new_rules::headword;
use super::slots::{matched, slots};
use crate::debug::layout::names;
use crate::debug::learn::is_writable;
use crate::debug::sentence::Run;

const MOST_FEATURES: usize = 8;

fn conditions(node: &Node, written: &str) -> Vec<(String, Reach)> {
    let is_new =
        |feature: &&String| is_writable(feature) && !names(feature).all(|name| written.contains(name));
    let features = node
        .features
        .iter()
        .filter(is_new)
        .take(MOST_FEATURES)
        .map(|feature| (feature.clone(), Reach::General));
    features.chain([(headword(node), Reach::Word)]).collect()
}

/// The changed rule with one more condition, before the old one. A rule that was removed gets an exception.
pub fn narrowed(run: &Run, wide: &Proposal) -> Vec<Proposal> {
    let Some((site, (pass, step), text)) = &wide.revision else { return Vec::new() };
    let (steps, mut proposals) = (&run.probe.passes[*pass].steps, Vec::new());
    let (Some(rule), before) = (site.rule(), &steps[step - 1].state) else { return proposals };
    let changed = unlc_syntax::rules::parse_rule(text, 0, unlc_syntax::rules::DEFAULT_NESTING).ok();
    let mut seen = Vec::new();
    for (id, at, slot) in matched(rule, &steps[*step], before) {
        let Some(node) = before.node(id).filter(|_| !seen.contains(&id)) else { continue };
        seen.push(id);
        for (condition, reach) in conditions(node, &site.text[slot.bytes()]) {
            let (edit, title) = match changed
                .as_ref()
                .and_then(|(rule, _)| slots(&rule.left).get(at).map(|slot| slot.adding(&condition)))
            {
                Some((bytes, item)) => {
                    let text = [&text[..bytes.start], &item, &text[bytes.end..]].concat();
                    (site.predecessor(&text), format!("{}, in a copy for {condition}", wide.title))
                }
                None => {
                    let text = site.spliced(vec![slot.adding(&format!("^{condition}"))]);
                    (
                        text.and_then(|text| site.replacement(&text)),
                        format!(
                            "except {condition} from the rule at {}",
                            wide.source.as_ref().map(ToString::to_string).unwrap_or_default()
                        ),
                    )
                }
            };
            proposals.extend(edit.map(|edit| Proposal {
                edit,
                title,
                reach,
                revision: None,
                ..wide.clone()
            }));
        }
    }
    proposals
}
