//! The tokens that a search for a reading may choose from, in four widening circles.

use rustc_hash::FxHashMap;

use super::Token;
use super::spans::SpanFinder;
use crate::error::Fault;
use crate::machine::state::{NIL, NodeId};
use crate::text_pattern::Searcher;

/// How many tokens of one word, and how many words, may be fused into one `TEMP` node.
const MOST_FUSED: usize = 64;
/// What one more arc counts as, in units of work. It stands for memory as well as time.
const ARC_WORK: usize = 200;

/// A reading from a narrower circle is always better, so a wider one is built only when needed.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Circle {
    BestSegmentation,
    AllSegmentations,
    FusingWithinWords,
    FusingAcrossWords,
}

impl Circle {
    pub const ALL: [Self; 4] =
        [Self::BestSegmentation, Self::AllSegmentations, Self::FusingWithinWords, Self::FusingAcrossWords];
}

#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub token: Token,
    pub kind: Kind,
    /// Made when the search first gets here.
    pub node: NodeId,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// `span` ranks the stretch of text among all others, and `choice` the entry within it.
    Word { span: u32, choice: u32 },
    /// A stretch that holds no entry, or an edge of the sentence.
    Gap,
    /// Tokens of the best segmentation, taken together as an unknown word.
    Fused { tokens: u32, separators: u32 },
}

impl Arc {
    pub fn new(token: Token, kind: Kind) -> Self {
        Self { token, kind, node: NIL }
    }

    fn unknown(start: usize, end: usize, kind: Kind) -> Self {
        Self::new(Token { start, end, entry: None }, kind)
    }
}

/// The arcs of a circle, ordered by where they start.
pub(super) fn arcs(
    circle: Circle,
    finder: &SpanFinder,
    text: &str,
    best: &[Token],
    searcher: &mut Searcher<'_>,
) -> Result<Vec<Arc>, Fault> {
    let mut arcs = Vec::new();
    let mut add = |arc| {
        arcs.push(arc);
        searcher.spend(ARC_WORK);
        searcher.check()
    };
    let is_best = |token: Token| {
        best.binary_search_by_key(&(token.start, token.end), |best| (best.start, best.end)).is_ok()
    };
    let mut stretches: FxHashMap<(usize, usize), (u32, u32)> = FxHashMap::default();
    for (rank, token) in (0..).zip(finder.spans.iter().map(|span| span.token())) {
        if circle > Circle::BestSegmentation || is_best(token) {
            let (span, choice) = stretches.entry((token.start, token.end)).or_insert((rank, 0));
            add(Arc::new(token, Kind::Word { span: *span, choice: *choice }))?;
            *choice += 1;
        }
    }
    if circle == Circle::BestSegmentation {
        best.iter()
            .filter(|token| token.entry.is_none())
            .try_for_each(|&token| add(Arc::new(token, Kind::Gap)))?;
    } else {
        gaps(finder, &mut add)?;
    }
    if circle >= Circle::FusingWithinWords {
        fusions(circle, finder, text, best, &mut add)?;
    }
    arcs.sort_by_key(|arc| arc.token.start);
    Ok(arcs)
}

/// Every stretch between two spans into which no span fits.
fn gaps(finder: &SpanFinder, add: &mut impl FnMut(Arc) -> Result<(), Fault>) -> Result<(), Fault> {
    let length = finder.characters();
    let (mut can_start, mut can_end) = (vec![false; length + 1], vec![false; length + 1]);
    let mut first_end_from = vec![usize::MAX; length + 1];
    for &cut in finder.cuts.iter().chain(&[0, length]) {
        (can_start[cut], can_end[cut]) = (true, true);
    }
    for span in &finder.spans {
        (can_start[span.end()], can_end[span.start()]) = (true, true);
        first_end_from[span.start()] = first_end_from[span.start()].min(span.end());
    }
    let ends: Vec<usize> = (0..=length).filter(|&end| can_end[end]).collect();
    for start in (0..length).rev() {
        first_end_from[start] = first_end_from[start].min(first_end_from[start + 1]);
        if can_start[start] {
            let last = finder.next_cut(start).min(first_end_from[start] - 1);
            let mut ends =
                ends[ends.partition_point(|&end| end <= start)..].iter().take_while(|&&end| end <= last);
            ends.try_for_each(|&end| add(Arc::unknown(start, end, Kind::Gap)))?;
        }
    }
    Ok(())
}

/// A separator is a token with no letter or digit. Any run of tokens without one may be fused; a run
/// with one must start and end with a whole word or a separator.
fn fusions(
    circle: Circle,
    finder: &SpanFinder,
    text: &str,
    best: &[Token],
    add: &mut impl FnMut(Arc) -> Result<(), Fault>,
) -> Result<(), Fault> {
    let separates: Vec<bool> = best
        .iter()
        .map(|token| !finder.slice(text, token.start, token.end).chars().any(char::is_alphanumeric))
        .collect();
    let is_word_edge = |at: usize| at == 0 || at == best.len() || separates[at - 1] || separates[at];
    for (first, opening) in best.iter().enumerate() {
        let mut separators = 0;
        let cut = finder.next_cut(opening.start);
        for (last, closing) in best.iter().enumerate().skip(first).take_while(|(_, token)| token.end <= cut) {
            separators += usize::from(separates[last]);
            let tokens = last - first + 1;
            if separators > 0
                && (circle < Circle::FusingAcrossWords || !is_word_edge(first) || separators >= MOST_FUSED)
            {
                break;
            }
            let is_whole = is_word_edge(first) && is_word_edge(last + 1);
            if (is_whole || separators == 0 && tokens <= MOST_FUSED)
                && (tokens > 1 || closing.entry.is_some())
            {
                add(Arc::unknown(
                    opening.start,
                    closing.end,
                    Kind::Fused { tokens: tokens as u32, separators: separators as u32 },
                ))?;
            }
        }
    }
    Ok(())
}
