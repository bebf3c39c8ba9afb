//! A graph in SVG.

use std::collections::HashMap;
use std::fmt::{self, Display, Formatter};

use unlc_runtime::unl::Graph;

use super::layout::{Layout, layout};
use super::svg::{Figure, escaped, label, width_of};
use super::{Arrow, Drawing};

const BOX_HEIGHT: f32 = 38.0;
const ROW_HEIGHT: f32 = 100.0;

struct LaidOut {
    drawing: Drawing,
    widths: Vec<f32>,
    layout: Layout,
}

impl Figure {
    /// A picture of a graph.
    pub fn of_graph(title: &str, graph: &Graph) -> Self {
        Self::of_drawing(title, Drawing::of(graph))
    }

    pub(crate) fn of_drawing(title: &str, drawing: Drawing) -> Self {
        let widths: Vec<f32> = drawing
            .boxes
            .iter()
            .map(|node| width_of(&node.name).max(width_of(&node.attributes)).max(44.0) + 18.0)
            .collect();
        let laid_out = LaidOut { layout: layout(&widths, &drawing.arrows), drawing, widths };
        let (width, height) = (laid_out.layout.width, laid_out.layout.rows as f32 * ROW_HEIGHT);
        Self { title: title.to_owned(), width, height, body: laid_out.to_string() }
    }
}

impl LaidOut {
    /// The middle of a box's top edge.
    fn top_of(&self, node: usize) -> (f32, f32) {
        let position = self.layout.positions[node];
        (position.centre, position.row as f32 * ROW_HEIGHT)
    }

    /// The four points of a curve. `twin` counts earlier arrows between the same two boxes.
    fn curve(&self, arrow: &Arrow, twin: f32) -> [(f32, f32); 4] {
        let ((x1, top1), (x2, top2)) = (self.top_of(arrow.from), self.top_of(arrow.to));
        let (bottom1, bottom2, shift) = (top1 + BOX_HEIGHT, top2 + BOX_HEIGHT, twin * 44.0);
        if top2 > top1 {
            [(x1, bottom1), (x1 + shift, bottom1 + 30.0), (x2 + shift, top2 - 34.0), (x2 + twin * 8.0, top2)]
        } else if top2 < top1 {
            [
                (x1 - 18.0, top1),
                (x1 - 50.0 - shift, top1 - 24.0),
                (x2 - 50.0 - shift, bottom2 + 24.0),
                (x2 - 18.0, bottom2),
            ]
        } else {
            let (side, sag) = (if x2 < x1 { -14.0 } else { 14.0 }, 40.0 + twin * 22.0);
            let spread = if arrow.from == arrow.to { 2.5 } else { 1.0 };
            [
                (x1 + side, bottom1),
                (x1 + side * spread, bottom1 + sag),
                (x2 - side * spread, bottom2 + sag),
                (x2 - side, bottom2),
            ]
        }
    }
}

impl Display for LaidOut {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut twins = HashMap::new();
        let mut labels = Vec::new();
        for arrow in &self.drawing.arrows {
            let twin = twins.entry((arrow.from, arrow.to)).and_modify(|twin| *twin += 1.0).or_insert(0.0);
            let [a, b, c, d] = self.curve(arrow, *twin);
            let class = if arrow.label.is_some() { "arrow" } else { "inside" };
            writeln!(
                f,
                r#"<path class="{class}" d="M{:.1} {:.1}C{:.1} {:.1} {:.1} {:.1} {:.1} {:.1}"/>"#,
                a.0, a.1, b.0, b.1, c.0, c.1, d.0, d.1
            )?;
            // The point at 0.7 along the curve, where arrows from one box have drawn apart.
            let along = |a: f32, b: f32, c: f32, d: f32| 0.027 * a + 0.189 * b + 0.441 * c + 0.343 * d;
            labels.extend(
                arrow
                    .label
                    .as_ref()
                    .map(|label| (label, along(a.0, b.0, c.0, d.0), along(a.1, b.1, c.1, d.1))),
            );
        }
        for (at, node) in self.drawing.boxes.iter().enumerate() {
            let ((x, y), width) = (self.top_of(at), self.widths[at]);
            let class = if node.is_scope { "scope" } else { "node" };
            writeln!(
                f,
                r#"<rect class="{class}" x="{:.1}" y="{y}" width="{width:.1}" height="{BOX_HEIGHT}" rx="7"/>"#,
                x - width / 2.0
            )?;
            writeln!(
                f,
                r#"<text x="{x:.1}" y="{}">{}</text>"#,
                y + if node.attributes.is_empty() { 23.0 } else { 16.0 },
                escaped(&node.name)
            )?;
            if !node.attributes.is_empty() {
                writeln!(
                    f,
                    r#"<text class="attributes" x="{x:.1}" y="{}">{}</text>"#,
                    y + 31.0,
                    escaped(&node.attributes)
                )?;
            }
        }
        labels.into_iter().try_for_each(|(text, x, y)| writeln!(f, "{}", label(text, x, y)))
    }
}
