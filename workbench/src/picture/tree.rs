//! A parse tree in SVG: phrases above the words, and dependencies below them.

use std::fmt::{self, Formatter};

use unlc_runtime::tree::Tree;

use super::svg::{Figure, escaped, label, width_of};
use crate::trees;

const LEVEL_HEIGHT: f32 = 44.0;
const ARC_HEIGHT: f32 = 26.0;
const WORD_HEIGHT: f32 = 46.0;
const GAP: f32 = 22.0;

struct Drawing<'a> {
    tree: &'a Tree,
    labels: Vec<Option<String>>,
    /// The middle of each word. A phrase stands above its head, so no two labels of one level meet.
    centres: Vec<f32>,
    width: f32,
    /// How many labels stand between each phrase and its deepest word, its own included.
    levels: Vec<u32>,
    /// How many arcs lie within the arc of each word, its own included.
    arc_depths: Vec<u32>,
}

impl Figure {
    /// A picture of a parse tree.
    pub fn of_tree(title: &str, tree: &Tree) -> Self {
        let drawing = Drawing::new(tree);
        let deepest = drawing.arc_depths.iter().max().copied().unwrap_or(0);
        let height = drawing.words_top() + WORD_HEIGHT + (deepest + 1) as f32 * ARC_HEIGHT;
        Self { title: title.to_owned(), width: drawing.width, height, body: drawing.to_string() }
    }
}

impl<'a> Drawing<'a> {
    fn new(tree: &'a Tree) -> Self {
        let labels: Vec<_> = tree.phrases.iter().map(|phrase| trees::label(tree, phrase, false)).collect();
        let own_width = |word| width_of(trees::sense(word).unwrap_or_default()).max(width_of(&word.string));
        let mut widths: Vec<f32> = tree.words.iter().map(own_width).collect();
        let mut levels = vec![0; tree.phrases.len()];
        for (at, phrase) in tree.phrases.iter().enumerate().rev() {
            widths[phrase.head] = widths[phrase.head].max(labels[at].as_deref().map_or(0.0, width_of));
            levels[at] += u32::from(labels[at].is_some());
            phrase.parent.into_iter().for_each(|parent| levels[parent] = levels[parent].max(levels[at]));
        }
        let (mut centres, mut width) = (Vec::new(), 0.0);
        for (own, word) in widths.into_iter().zip(&tree.words) {
            let own = own.max(word.relation.as_deref().map_or(0.0, width_of)) + GAP;
            centres.push(width + own / 2.0);
            width += own;
        }
        let mut arcs: Vec<_> =
            tree.words.iter().enumerate().filter_map(|(at, word)| Some((at, word.head?))).collect();
        arcs.sort_by_key(|&(word, head)| word.abs_diff(head));
        let (mut arc_depths, mut gap_depths) = (vec![0; centres.len()], vec![0; centres.len()]);
        for (word, head) in arcs {
            let gaps = &mut gap_depths[word.min(head)..word.max(head)];
            arc_depths[word] = gaps.iter().max().map_or(1, |deepest| deepest + 1);
            gaps.fill(arc_depths[word]);
        }
        Self { tree, labels, centres, width, levels, arc_depths }
    }

    fn words_top(&self) -> f32 {
        self.levels.iter().max().copied().unwrap_or(0) as f32 * LEVEL_HEIGHT
    }

    /// The middle of the top edge of a phrase's label, or of its word if it has none.
    fn top_of(&self, phrase: usize) -> (f32, f32) {
        (
            self.centres[self.tree.phrases[phrase].head],
            self.words_top() - self.levels[phrase] as f32 * LEVEL_HEIGHT,
        )
    }
}

impl fmt::Display for Drawing<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (words_top, arcs_top) = (self.words_top(), self.words_top() + WORD_HEIGHT);
        for (at, (phrase, text)) in self.tree.phrases.iter().zip(&self.labels).enumerate() {
            let (x, y) = self.top_of(at);
            if let Some((parent_x, parent_y)) = phrase.parent.map(|parent| self.top_of(parent)) {
                let (from, bend) = (parent_y + 20.0, parent_y + LEVEL_HEIGHT - 4.0);
                writeln!(f, r#"<path class="branch" d="M{parent_x:.1} {from}L{x:.1} {bend}V{y}"/>"#)?;
            }
            if let Some(text) = text {
                writeln!(f, r#"<text class="label" x="{x:.1}" y="{}">{}</text>"#, y + 14.0, escaped(text))?;
            }
            if text.is_some() && phrase.rule.is_none() {
                writeln!(f, r#"<path class="inside" d="M{x:.1} {}V{words_top}"/>"#, y + 20.0)?;
            }
        }
        for ((word, &x), &depth) in self.tree.words.iter().zip(&self.centres).zip(&self.arc_depths) {
            writeln!(
                f,
                r#"<text class="word" x="{x:.1}" y="{}">{}</text>"#,
                words_top + 16.0,
                escaped(&word.string)
            )?;
            if let Some(sense) = trees::sense(word) {
                writeln!(
                    f,
                    r#"<text class="attributes" x="{x:.1}" y="{}">{}</text>"#,
                    words_top + 34.0,
                    escaped(sense)
                )?;
            }
            if let Some((head, relation)) =
                word.head.map(|head| self.centres[head]).zip(word.relation.as_ref())
            {
                let (from, bottom) = (head + 8_f32.copysign(x - head), arcs_top + depth as f32 * ARC_HEIGHT);
                let class = if word.is_dropped { "inside" } else { "arrow" };
                writeln!(
                    f,
                    r#"<path class="{class}" d="M{from:.1} {arcs_top}V{bottom}H{x:.1}V{arcs_top}"/>"#
                )?;
                if !word.is_dropped {
                    writeln!(f, "{}", label(relation, (from + x) / 2.0, bottom))?;
                }
            }
        }
        Ok(())
    }
}
