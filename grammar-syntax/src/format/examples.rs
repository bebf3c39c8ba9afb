//! One blank follows the mark of an input or a result, whose text stays as it is.

use super::page::{Gap, Page};
use super::{first_error, pieces};
use crate::{Span, SyntaxError, examples, lines};

pub fn write(page: &mut Page<'_>) -> Result<(), SyntaxError> {
    let text = page.text;
    first_error(examples::parse(text).errors)?;
    for line in text.lines().map(str::trim).filter(|line| line.starts_with(['[', '>', '='])) {
        let Span { start, end } = pieces::span_of(text, line);
        page.start(0);
        page.put(Gap::None, Span::new(start, start + 1));
        if line.starts_with('[') {
            for (count, word) in pieces::words(text, Span::new(start + 1, end - 1)).enumerate() {
                page.put(Gap::blank_unless(count == 0), word);
            }
            page.put(Gap::None, Span::new(end - 1, end));
        } else {
            page.put_each(Gap::Blank, [lines::trimmed(text, Span::new(start + 1, end))]);
        }
    }
    Ok(())
}
