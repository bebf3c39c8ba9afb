//! A rule whose left nodes all test a string also matches consecutive pieces of one `TEMP` node.
//! This makes the variant that does so.

use unlc_syntax::rules::Field;

use crate::variant::{Edit, Making, NodePattern, Pattern, Product, Slot, Split, Step, Test, Variant};

fn is_string_test(test: &Test) -> bool {
    match test {
        Test::Text(Field::String, text) => !text.is_empty(),
        Test::TextRegex(Field::String, _) => true,
        Test::Any(tests) => !tests.is_empty() && tests.iter().all(is_string_test),
        Test::All(tests) => matches!(&tests[..], [test] if is_string_test(test)),
        _ => false,
    }
}

/// Whether a test gives the same answer for a piece as for the whole node.
fn holds_for_whole(test: &Test) -> bool {
    !test.any_leaf(|leaf, _| {
        matches!(leaf, Test::Text(Field::String, _) | Test::TextRegex(Field::String, _))
            || matches!(leaf, Test::SameValue(..) | Test::SameText(..) | Test::Is(_) | Test::Contains(_))
    })
}

pub fn variant(plain: &Variant) -> Option<Variant> {
    let temporary = Test::Name("TEMP".to_owned());
    let (mut slots, mut pieces, mut shared) = (Vec::new(), Vec::new(), Vec::new());
    for step in &plain.pattern.0 {
        let Step::Node { context: false, node, .. } = step else { return None };
        let (mut strings, others): (Vec<Test>, Vec<Test>) =
            plain.tests[node.slot as usize].iter().cloned().partition(is_string_test);
        if strings.len() != 1
            || node.identity != node.slot
            || !node.contents.0.is_empty()
            || !others.iter().all(holds_for_whole)
        {
            return None;
        }
        slots.push(node.slot);
        pieces.append(&mut strings);
        shared.extend(others);
    }
    // Only a rule that asks for `TEMP` may cut a piece out of a word: others would maul unknown names.
    let must_cover = !shared.contains(&temporary);
    if slots.is_empty() || must_cover && slots.len() == 1 || !plain.tests[0].is_empty() {
        return None;
    }
    let mut variant = plain.clone();
    let whole = variant.new_slot();
    variant.tests[whole as usize] = shared.into_iter().chain(must_cover.then_some(temporary)).collect();
    variant.pattern = Pattern(vec![Step::Node {
        run: 0,
        context: false,
        node: NodePattern { slot: whole, identity: whole, contents: Pattern::default() },
    }]);
    variant.markers.clear();
    let marks = (0..=slots.len()).map(|_| variant.new_slot()).collect();
    variant.split = Some(Split { whole, must_cover, pieces, marks });
    read_values_from(whole, &mut variant);

    let mut list = result_list(plain, &slots);
    let mut made: Vec<(Slot, Making)> =
        slots.iter().enumerate().map(|(number, &slot)| (slot, Making::Piece(number))).collect();
    if !must_cover {
        let (before, after) = (variant.new_slot(), variant.new_slot());
        made.extend([(before, Making::RestBefore), (after, Making::RestAfter)]);
        list = [&[before], &list[..], &[after]].concat();
    }
    variant.products.splice(
        ..0,
        made.into_iter().map(|(slot, making)| Product { slot, making, query: Vec::new(), edits: Vec::new() }),
    );
    let top = variant.frames.last_mut()?;
    (top.is_signed, top.matched.runs, top.dropped.runs) = (false, vec![vec![whole]], Vec::new());
    top.made.runs = (!list.is_empty()).then_some(list).into_iter().collect();
    Some(variant)
}

/// Values are read from the state before the firing, in which the pieces were still one node.
fn read_values_from(whole: Slot, variant: &mut Variant) {
    for edit in variant.products.iter_mut().flat_map(|product| &mut product.edits) {
        if let Edit::CopyValues(_, from) | Edit::RemoveValues(_, from) | Edit::CopyText(_, from) = edit {
            *from = whole;
        }
    }
}

/// What the plain rule leaves in the list in place of `run`.
fn result_list(plain: &Variant, run: &[Slot]) -> Vec<Slot> {
    let Some(top) = plain.frames.last() else { return Vec::new() };
    let made = top.made.runs.concat();
    if top.is_signed {
        let kept = run.iter().filter(|slot| !top.dropped.runs.concat().contains(slot));
        kept.chain(made.iter().filter(|slot| !run.contains(slot))).copied().collect()
    } else if made.is_empty() {
        plain.survivor(run).into_iter().collect()
    } else {
        made
    }
}
