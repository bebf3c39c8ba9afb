//! A UNL document loses only the blanks at the ends of its lines, and not those of its texts.
//!
//! Its reader trims every line, so a text that is misjudged here keeps its meaning all the same.

use super::page::{Gap, Page};
use super::pieces;

/// The tags that end a text, unless a backslash stands before them.
const ENDS_OF_TEXT: [&str; 3] = ["{/", "{unl", "[/S]"];

pub fn is_web_page(text: &str) -> bool {
    text.trim_start().starts_with('<')
}

pub fn write(page: &mut Page<'_>) {
    let text = page.text;
    let mut is_in_text = false;
    for mut line in text.split_terminator('\n') {
        if !is_in_text || ends_text(line.trim_start()) {
            line = line.trim_start();
        }
        let is_tag_alone = !is_in_text && line.trim_end().ends_with('}');
        is_in_text = leaves_text_open(line, is_in_text);
        if !is_in_text || is_tag_alone {
            line = line.trim_end();
        }
        if is_in_text || !line.is_empty() {
            page.start(0);
            page.put(Gap::None, pieces::span_of(text, line));
        }
    }
}

fn ends_text(rest: &str) -> bool {
    ENDS_OF_TEXT.iter().any(|tag| rest.starts_with(tag))
}

fn leaves_text_open(line: &str, was_open: bool) -> bool {
    let can_open = was_open || line.starts_with(['{', '[']);
    let tags = line.match_indices(['{', '[']).filter(|&(at, _)| !line[..at].ends_with('\\'));
    can_open
        && tags
            .fold(was_open, |is_open, (at, bracket)| !ends_text(&line[at..]) && (is_open || bracket == "{"))
}
