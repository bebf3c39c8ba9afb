//! Finds the part of a lemma that survives in a form.

use std::ops::Range;

/// The search is quadratic, so longer words count only their common beginning.
const LONGEST_SEARCHED: usize = 400;

/// The longest text that both have, as its bytes in each. A common beginning of half the lemma will do.
pub fn shared_part(lemma: &str, form: &str) -> (Range<usize>, Range<usize>) {
    let run = |from: usize, to: usize| {
        let length =
            lemma.as_bytes()[from..].iter().zip(&form.as_bytes()[to..]).take_while(|(a, b)| a == b).count();
        lemma.floor_char_boundary(from + length) - from
    };
    let mut best = (run(0, 0), 0, 0);
    if best.0 * 2 < lemma.len() && lemma.len().max(form.len()) <= LONGEST_SEARCHED {
        for (from, letter) in lemma.char_indices() {
            if from + best.0 >= lemma.len() {
                break;
            }
            let runs = form.match_indices(letter).map(|(to, _)| (run(from, to), from, to));
            best = runs.fold(best, |best, other| if other.0 > best.0 { other } else { best });
        }
    }
    let (length, from, to) = best;
    (from..from + length, to..to + length)
}
