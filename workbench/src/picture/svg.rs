//! The frame of an SVG picture. The font is monospaced, so that widths can be known without measuring it.

use std::fmt::{self, Display};

use unicode_width::UnicodeWidthStr;

use super::printable;

const CELL: f32 = 7.9;
const TITLE_HEIGHT: f32 = 52.0;
const MARGIN: f32 = 30.0;

const HEAD: &str = r##"<style>
text{font:13px "DejaVu Sans Mono",Menlo,Consolas,monospace;fill:#1c2430;text-anchor:middle;white-space:pre}
.title{font-weight:bold;text-anchor:start}.attributes{fill:#17663a}.label{fill:#1f4fa3}
.node{fill:#f3f6fb;stroke:#5b6b82}.scope{fill:#fff;stroke:#5b6b82;stroke-dasharray:4 3}
.arrow{fill:none;stroke:#5b6b82;marker-end:url(#tip)}.inside{fill:none;stroke:#8b97a8;stroke-dasharray:4 3}
.branch{fill:none;stroke:#5b6b82}.word{font-weight:bold}
</style>
<marker id="tip" viewBox="0 0 10 10" refX="10" refY="5" markerWidth="8" markerHeight="8" orient="auto"><path d="M0 0L10 5L0 10z" fill="#5b6b82"/></marker>
<rect width="100%" height="100%" fill="#fff"/>"##;

/// One drawing under its title.
#[derive(Clone, Debug)]
pub struct Figure {
    pub(super) title: String,
    pub(super) width: f32,
    pub(super) height: f32,
    /// SVG elements, whose origin is below the title.
    pub(super) body: String,
}

pub(super) fn width_of(text: &str) -> f32 {
    text.width() as f32 * CELL
}

pub(super) fn escaped(text: &str) -> String {
    html_escape::encode_text(&printable(text)).into_owned()
}

/// A label that hides the line behind it.
pub(super) fn label(text: &str, x: f32, y: f32) -> String {
    if text.is_empty() {
        return String::new();
    }
    let width = width_of(text) + 4.0;
    let (left, top, baseline, text) = (x - width / 2.0, y - 8.0, y + 4.0, escaped(text));
    format!(
        "<rect x=\"{left:.1}\" y=\"{top:.1}\" width=\"{width:.1}\" height=\"16\" fill=\"#fff\"/>\n\
         <text class=\"label\" x=\"{x:.1}\" y=\"{baseline:.1}\">{text}</text>"
    )
}

/// One picture with the figures one below the other.
pub fn svg(figures: &[Figure]) -> impl Display {
    fmt::from_fn(move |f| {
        let widths = figures.iter().map(|figure| figure.width.max(width_of(&figure.title)));
        let width = widths.fold(0.0, f32::max) + 2.0 * MARGIN;
        let height = figures.iter().map(|figure| TITLE_HEIGHT + figure.height).sum::<f32>().max(MARGIN);
        writeln!(
            f,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}">"#
        )?;
        writeln!(f, "{HEAD}")?;
        let mut top = 0.0;
        for Figure { title, height, body, .. } in figures {
            top += TITLE_HEIGHT;
            writeln!(f, "<g transform=\"translate({MARGIN} {top})\">")?;
            writeln!(f, "<text class=\"title\" y=\"-22\">{}</text>\n{body}</g>", escaped(title))?;
            top += height;
        }
        writeln!(f, "</svg>")
    })
}
